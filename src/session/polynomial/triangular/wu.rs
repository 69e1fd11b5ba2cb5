//! `charset`, and `decompose` by Wu's method.

use super::components::Component;
use crate::algebra::poly::{Over, Poly};
use crate::algebra::triangular::charset::{self, Observer, Strategy, Wu};
use crate::algebra::triangular::wu::{Unfactored, Zeros};
use crate::report::{Block, Outcome, Step, Text, code, count, label, listing, text};
use crate::run::{Stop, Trace, TraceLevel};
use crate::session::Answer;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::problem::Problem;

type Observed<'t, E> = dyn FnMut(&mut Observer<E>) -> Result<(), Stop> + 't;

/// The polynomials of a derivation, numbered as they first appear.
struct Numbered<E> {
    known: Vec<Poly<E>>,
    /// The latest basic set.
    basic: Vec<Poly<E>>,
}

impl<E: Clone + PartialEq> Numbered<E> {
    /// Its name, and whether that is new.
    fn name(&mut self, f: &Poly<E>) -> (Text, bool) {
        let place = self.known.iter().position(|own| own == f);
        self.known.extend(place.is_none().then(|| f.clone()));
        (label(&format!("f{}", place.map_or(self.known.len(), |place| place + 1))).into(), place.is_none())
    }
}

impl<B: Plain> Flat<'_, B> {
    pub(super) fn charset(&self, problem: &Problem<B::Element>, is_depth_first: bool, trace: &mut Trace<'_>) -> Answer {
        let wu = Wu::new(&self.ring, self.options, self.budget);
        let strategy = if is_depth_first { Strategy::DepthFirst } else { Strategy::BreadthFirst };
        let mut chain = Vec::new();
        self.narrate_wu(problem, trace, &mut |observer| {
            chain = wu.characteristic_set(&problem.equations, &problem.nonzero, strategy, observer)?;
            Ok(())
        })?;
        let (basis, initials) = (self.print_all(&chain)?, self.print_all(&wu.initials(&chain)?)?);
        let zeros = if problem.nonzero.is_empty() { "zeros" } else { "zeros, where the inequations hold" };
        let meaning = match (chain.first(), initials.len()) {
            (None, _) => "No equation restricts the variables.".to_owned(),
            (Some(first), _) if first.is_constant() => "The system has no solution.".to_owned(),
            (_, 0) => format!("Its initials are numbers, so it and the system have the same {zeros}."),
            _ => format!("Except where one of these initials is 0, it and the system have the same {zeros}:"),
        };
        Ok((Outcome::ok().say(format!("Characteristic set, {}:", count(basis.len(), "polynomial"))))
            .show(self.folding.rows("c", &basis))
            .say(meaning)
            .show(initials.iter().flat_map(|initial| self.folding.line("", initial)))
            .with("polynomials", basis.len())
            .with("basis", basis)
            .with("initials", initials))
    }

    pub(super) fn decompose_by_wu(&self, problem: &Problem<B::Element>, trace: &mut Trace<'_>) -> Answer {
        self.zero_decomposition(problem, false, trace)
    }

    pub(super) fn decompose_irreducibly(&self, problem: &Problem<B::Element>, trace: &mut Trace<'_>) -> Answer {
        self.zero_decomposition(problem, true, trace)
    }

    fn zero_decomposition(&self, problem: &Problem<B::Element>, is_irreducible: bool, trace: &mut Trace<'_>) -> Answer {
        let (wu, mut found) = (Wu::new(&self.ring, self.options, self.budget), Ok(Vec::new()));
        self.narrate_wu(problem, trace, &mut |observer| {
            found = wu.decompose(&problem.equations, &problem.nonzero, is_irreducible, observer)?;
            Ok(())
        })?;
        let components: Vec<_> = match found {
            Ok(found) => found.into_iter().map(|Zeros { chain, nonzero }| Component { chain, nonzero }).collect(),
            Err(Unfactored(f)) => {
                let why = " factors over the chain below it is not decided: in this characteristic no norm tells";
                let advice = text![code("by wu"), " and ", code("by chains"), " do not need to know."];
                return Ok(Outcome::unknown(text!["whether ", self.shown(&f)?, why]).say(advice));
            }
        };
        let noun = if is_irreducible { "irreducible component" } else { "component" };
        Ok(self.present_components(heading(components.len(), noun), &components)?)
    }

    /// Runs `task` and shows its steps.
    pub(in crate::session::polynomial) fn narrate_wu(
        &self,
        problem: &Problem<B::Element>,
        trace: &mut Trace<'_>,
        task: &mut Observed<'_, B::Element>,
    ) -> Result<(), Stop> {
        let (mut names, mut is_folded) = (Numbered { known: Vec::new(), basic: Vec::new() }, false);
        if trace.room() > 0 && problem.equations.iter().any(|f| !f.is_zero()) {
            let order = Vec::from_iter(self.symbols.iter().map(String::as_str)).join(" > ");
            let mut blocks = vec![Block::say(format!("With {order}, and up to constant factors, the equations are"))];
            for f in problem.equations.iter().filter(|f| !f.is_zero()).take(trace.room()) {
                let f = self.ring.normal(f, self.budget)?;
                if let (name, true) = names.name(&f) {
                    blocks.push(Block::row(name, self.shown(&f)?, ""));
                }
            }
            trace.remark(|| Step::new("given", blocks));
        }
        task(&mut |step| {
            is_folded |= trace.room() == 0;
            if !is_folded && let Some((kind, indent, line)) = self.wu_step(step, &mut names)? {
                trace.step(|| Step::new(kind, [Block::indented(indent, line)]));
            }
            Ok(())
        })?;
        remark_on_folding(is_folded, trace);
        Ok(())
    }

    /// The name of `f`, and its value the first time.
    fn introduced(&self, f: &Over<B>, names: &mut Numbered<B::Element>) -> Result<Text, Stop> {
        if f.is_constant() {
            return if f.is_zero() { self.shown(f) } else { Ok("a number that is not 0".into()) };
        }
        let (name, is_new) = names.name(f);
        Ok(if is_new { text![name, " = ", self.shown(f)?] } else { name })
    }

    fn all_introduced(&self, all: &[Over<B>], names: &mut Numbered<B::Element>) -> Result<Text, Stop> {
        Ok(listing(all.iter().map(|f| self.introduced(f, names)).collect::<Result<Vec<_>, _>>()?))
    }

    /// Its kind, its indent and its words.
    fn wu_step(
        &self,
        step: charset::Step<'_, B::Element>,
        names: &mut Numbered<B::Element>,
    ) -> Result<Option<(&'static str, usize, Text)>, Stop> {
        use charset::Step::*;
        Ok(Some(match step {
            Basic(chain) if chain == names.basic => return Ok(None),
            Basic(chain) => {
                names.basic = chain.to_vec();
                ("basic-set", 2, text!["Basic set: ", self.all_introduced(chain, names)?, "."])
            }
            Remainder { of, rest } => {
                ("remainder", 4, text![self.introduced(of, names)?, " leaves ", self.introduced(rest, names)?])
            }
            Simplified { from, to } => {
                let (from, to) = (self.introduced(from, names)?, self.introduced(to, names)?);
                ("simplify", 4, text![from, " without repeated or non-zero factors is ", to])
            }
            Characteristic => ("characteristic", 2, "Every equation leaves 0, so this is a characteristic set.".into()),
            Contradiction => ("contradiction", 2, "That is a contradiction, so there is no solution.".into()),
            Factored { f, factors, tower } => {
                let field = match tower {
                    [] => text![],
                    _ => text!["Over the roots of ", self.all_introduced(tower, names)?, ", "],
                };
                let verb = if factors.len() == 1 { " is a power of " } else { " is 0 only with one of its factors, " };
                ("split", 2, text![field, self.introduced(f, names)?, verb, self.all_introduced(factors, names)?, "."])
            }
            Initials(factors) => {
                let opening = "It says nothing where an initial is 0, so there is a case for ";
                ("split", 2, text![opening, self.all_introduced(factors, names)?, "."])
            }
            Case { path, zero, nonzero } => {
                names.basic.clear();
                let number = path.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
                let line = text![format!("Case {number}: "), self.shown(zero)?, " = 0"];
                let others = match nonzero.len() {
                    0 => text![],
                    1 => text![", and ", self.all_introduced(nonzero, names)?, " is not 0"],
                    _ => text![", and ", self.all_introduced(nonzero, names)?, " are not 0"],
                };
                ("case", 0, text![line, others, "."])
            }
            Excluded(f) => {
                ("excluded", 2, text!["It gives no component: ", self.shown(f)?, " must not be 0, but leaves 0."])
            }
            Component => ("component", 2, "It gives a component.".into()),
            Redundant { chain, within } => {
                let why = match within {
                    None => text!["an initial or an inequation is 0 at each of its zeros"],
                    Some(other) => text!["it lies in that of ", self.all_introduced(other, names)?],
                };
                ("redundant", 0, text!["The component of ", self.all_introduced(chain, names)?, " goes: ", why, "."])
            }
        }))
    }
}

pub(super) fn remark_on_folding(is_folded: bool, trace: &mut Trace<'_>) {
    let advice = match trace.level() {
        TraceLevel::All => text!["."],
        _ => text!["; ", code("set trace all"), " shows more."],
    };
    if is_folded {
        trace.remark(|| Step::new("folded", [Block::say(text!["... the other steps are left out", advice])]));
    }
}

pub(super) fn heading(components: usize, noun: &str) -> String {
    match components {
        0 => "The system has no solution.".to_owned(),
        _ => format!("The solutions form {}.", count(components, noun)),
    }
}
