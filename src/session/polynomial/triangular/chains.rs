//! The commands that work on regular chains.

use serde_json::json;

use crate::algebra::groebner::{self, Engine, Observer};
use crate::algebra::poly::{MonomialOrder, Over, Poly, Ring, Style};
use crate::algebra::triangular::chains::{self, Chain, Chains, Goal, initial};
use crate::report::{Block, Error, Outcome, Status, Step, Text, code, count, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::print::Folding;
use crate::session::polynomial::problem::Problem;
use crate::session::{Answer, Failure};

/// Regular chains, and whether they rest on chance.
pub(super) type Covering<E> = (Vec<Chain<E>>, bool);

/// After this much work on the equations as they are, their lex basis gets a turn. Each later turn is longer.
const FIRST_TURN: u64 = 2_000_000;

impl<B: Plain> Flat<'_, B> {
    pub(in crate::session::polynomial) fn chains(&self, room: usize) -> Chains<'_, B> {
        Chains::new(&self.ring, self.options.seed, room, self.budget)
    }

    pub(in crate::session::polynomial) fn shown_chain(&self, chain: &[Over<B>]) -> Result<Text, Stop> {
        Ok(Folding::STEP.math(&format!("{{{}}}", self.print_all(chain)?.join(", "))))
    }

    /// Chains for the problem, and whether they rest on chance. With `covers` no solution is only a limit of zeros.
    pub(super) fn regular_chains(
        &self,
        problem: &Problem<B::Element>,
        covers: bool,
        factors: bool,
        trace: &mut Trace<'_>,
    ) -> Result<Covering<B::Element>, Stop> {
        let codimension = problem.equations.len();
        let goal = Goal { nonzero: &problem.nonzero, codimension, first_parameter: self.ring.variables(), factors };
        let engine = self.chains(trace.room());
        let run = |equations: &[Over<B>]| {
            engine.take_steps();
            if covers { engine.cover(equations, &goal) } else { engine.decompose(equations, &goal) }
        };
        let (mut turn, mut basis) = (FIRST_TURN, None);
        loop {
            if let Some(found) = self.budget.within(turn, || run(&problem.equations))? {
                return self.tell_chain_steps(&engine, trace).map(|()| (found, false));
            }
            if basis.is_none() {
                basis = self.budget.within(4 * turn, || self.lex_basis(&problem.equations))?;
            }
            if let Some((equations, is_probabilistic)) = &basis
                && let Some(found) = self.budget.within(4 * turn, || run(equations))?
            {
                let said = format!(
                    "The equations are replaced by their lex basis of {}.",
                    count(equations.len(), "polynomial")
                );
                trace.say("given", said);
                return self.tell_chain_steps(&engine, trace).map(|()| (found, *is_probabilistic));
            }
            // Turns that end at once, on polynomials too large to keep, would otherwise go on for ever.
            turn = turn.checked_mul(4).filter(|&turn| turn < 1 << 50).ok_or(Stop::Size)?;
        }
    }

    pub(in crate::session::polynomial) fn lex_basis(
        &self,
        equations: &[Over<B>],
    ) -> Result<(Vec<Over<B>>, bool), Stop> {
        let lex =
            Ring { domain: self.ring.domain.field(), order: MonomialOrder::single(Style::Lex, self.ring.variables()) };
        let system = equations.iter().map(|f| lex.collect(self.ring.with_fractions(f).terms, self.budget));
        let (system, options) =
            (system.collect::<Result<Vec<_>, _>>()?, groebner::Options { threads: 1, ..self.options });
        let basis = groebner::groebner(&lex, &system, Engine::Auto, &options, &mut Observer::none(), self.budget)?;
        let cleared =
            basis.polynomials.iter().map(|f| self.ring.collect(B::cleared(f, self.budget)?.1.terms, self.budget));
        Ok((cleared.collect::<Result<_, _>>()?, basis.is_probabilistic))
    }

    pub(in crate::session::polynomial) fn tell_chain_steps(
        &self,
        engine: &Chains<'_, B>,
        trace: &mut Trace<'_>,
    ) -> Result<(), Stop> {
        let on = |chain: &[Over<B>]| {
            Ok::<_, Stop>(if chain.is_empty() { text!["In general"] } else { text!["On ", self.shown_chain(chain)?] })
        };
        let (steps, room) = (engine.take_steps(), trace.room());
        for step in &steps {
            let (kind, indent, line) = match step {
                chains::Step::Gcd { chain, variable, gcd } => {
                    let said = match gcd.degree_in(*variable) {
                        0 if gcd.is_zero() => text![" all vanish."],
                        0 => text![" have no common root: they give ", self.shown(gcd)?, " = 0."],
                        _ => text![" have the gcd ", self.shown(gcd)?, "."],
                    };
                    ("gcd", 2, text![on(chain)?, ", the equations in ", self.listed(&[*variable]), said])
                }
                chains::Step::Split { by, member, parts: [common, rest] } => {
                    let said = text![self.shown(by)?, " vanishes at some roots of ", self.shown(member)?];
                    (
                        "split",
                        2,
                        text![said, ", which splits into ", self.shown(common)?, " and ", self.shown(rest)?, "."],
                    )
                }
                chains::Step::Exception { chain, polynomial } => {
                    let place = if chain.is_empty() { text![] } else { text![" on ", self.shown_chain(chain)?] };
                    ("case", 4, text!["The case ", self.shown(polynomial)?, " = 0", place, " is treated separately."])
                }
                chains::Step::Redundant(chain) => {
                    ("redundant", 2, text![self.shown_chain(chain)?, " lies within the others, and is dropped."])
                }
            };
            trace.step(|| Step::new(kind, [Block::indented(indent, line)]));
        }
        if room > 0 && steps.len() >= room {
            trace.remark(|| {
                Step::new("folded", [Block::indented(2, text!["... ", code("set trace all"), " shows more steps."])])
            });
        }
        Ok(())
    }

    pub(super) fn decompose_by_chains(&self, problem: &Problem<B::Element>, trace: &mut Trace<'_>) -> Answer {
        let (chains, is_probabilistic) = self.regular_chains(problem, false, false, trace)?;
        let components =
            chains.into_iter().map(|chain| self.component(chain, &problem.nonzero)).collect::<Result<Vec<_>, _>>()?;
        let has_limits = components
            .iter()
            .any(|own| own.chain.iter().any(|member| !initial(member).is_constant()) && !own.nonzero.is_empty());
        let heading = match (components.len(), has_limits) {
            (0, _) => "There is no solution.".to_owned(),
            (size, false) => format!("The solutions are the zeros of {}.", count(size, "regular chain")),
            (size, true) => {
                format!("The solutions are the zeros of {}, and limits of those.", count(size, "regular chain"))
            }
        };
        Ok(qualified(self.present_components(heading, &components)?.with("method", "chains"), is_probabilistic))
    }

    pub(super) fn dimension_by_chains(&self, problem: &Problem<B::Element>, trace: &mut Trace<'_>) -> Answer {
        let (chains, is_probabilistic) = self.regular_chains(problem, false, false, trace)?;
        let largest = chains.iter().filter(|chain| self.is_general(chain)).min_by_key(|chain| chain.len());
        let free = largest.map(|chain| self.free_in(chain));
        let said = match (largest, free.as_deref()) {
            (Some(_), Some([])) => text!["there are finitely many solutions."],
            (Some(chain), Some(free)) => text![
                "the shortest regular chain, ",
                self.shown_chain(chain)?,
                ", leaves ",
                self.listed(free),
                " free."
            ],
            _ => text!["there is no solution."],
        };
        let dimension = free.as_ref().map_or(-1, |free| free.len() as i64);
        let independent: Vec<&str> = free.iter().flatten().map(|&variable| &*self.symbols[variable]).collect();
        let outcome =
            Outcome::ok().say(text![format!("Dimension {dimension}: "), said]).with("value", dimension.to_string());
        Ok(qualified(outcome.with("dimension", dimension).with("independent", independent), is_probabilistic))
    }

    pub(super) fn vanishes_by_chains(
        &self,
        problem: &Problem<B::Element>,
        f: &Over<B>,
        trace: &mut Trace<'_>,
    ) -> Answer {
        let (mut chains, is_probabilistic) = self.regular_chains(problem, false, false, trace)?;
        chains.retain(|chain| self.is_general(chain));
        let (engine, shown) = (self.chains(0), self.shown(f)?);
        for chain in &chains {
            if let Some(part) = engine.separate(chain, f)?.first() {
                let said = text![
                    ": ",
                    shown,
                    " is not 0 at the generic zeros of the regular chain ",
                    self.shown_chain(part)?,
                    "."
                ];
                let outcome = Outcome::verdict(Status::Disproved, "Disproved", said)
                    .with("counterexample", self.print_all(part)?);
                return Ok(qualified(outcome.with("method", "chains"), is_probabilistic));
            }
            let line = text!["On ", self.shown_chain(chain)?, " it vanishes."];
            trace.step(|| Step::new("vanishes", [Block::indented(2, line)]));
        }
        let said = text![": ", shown, " vanishes on every regular chain of the system."];
        Ok(Outcome::verdict(Status::Proved, "Proved", said).with("method", "chains"))
    }

    /// The user's polynomials in the order of a chain, if they are a regular one.
    fn given_chain(&self, problem: &Problem<B::Element>) -> Result<Chain<B::Element>, Failure> {
        let refusal = |why: Text| {
            Err(Error::new(format!("this is no regular chain: {why}"))
                .with_hint("`decompose` turns a system into regular chains")
                .into())
        };
        if problem
            .nonzero
            .iter()
            .any(|f| f.is_zero() || f.main_variable().is_some_and(|own| own < self.names.variables.len()))
        {
            return refusal(text!["it has an inequation"]);
        }
        let mut chain = problem.equations.clone();
        chain.sort_by_cached_key(|member| std::cmp::Reverse(member.main_variable()));
        for (place, member) in chain.iter().enumerate() {
            match member.main_variable() {
                None => return refusal(text!["it has a constant"]),
                Some(own) if place > 0 && chain[place - 1].main_variable() == Some(own) => {
                    return refusal(text!["two of its polynomials have the main variable ", self.listed(&[own])]);
                }
                _ if !self.chains(0).common(&chain[..place], &initial(member))?.is_empty() => {
                    return refusal(text!["the initial ", self.shown(&initial(member))?, " vanishes on a part of it"]);
                }
                _ => {}
            }
        }
        Ok(chain)
    }

    pub(super) fn split_chain(&self, problem: &Problem<B::Element>, f: &Over<B>, trace: &mut Trace<'_>) -> Answer {
        let (chain, engine) = (self.given_chain(problem)?, self.chains(trace.room()));
        let parts = engine.split(&chain, f)?;
        self.tell_chain_steps(&engine, trace)?;
        let mut outcome = Outcome::ok();
        for (key, is_zero, deed) in [("common", true, " is 0"), ("separate", false, " is nonzero")] {
            let own = parts.iter().filter(|part| part.1 == is_zero).map(|part| part.0.clone()).collect();
            let own = engine.irredundant(own)?;
            let end = if own.is_empty() { " at no generic zero." } else { " at the generic zeros of" };
            outcome = outcome.say(text![self.shown(f)?, deed, end]);
            let texts = own.iter().map(|part| self.print_all(part)).collect::<Result<Vec<_>, _>>()?;
            let line = |part: &Vec<String>| Block::indented(2, self.folding.math(&format!("{{{}}}", part.join(", "))));
            outcome = outcome.show(texts.iter().map(line)).with(key, texts.clone());
        }
        Ok(outcome)
    }

    pub(super) fn gcd_modulo(
        &self,
        problem: &Problem<B::Element>,
        polynomials: &[Over<B>],
        trace: &mut Trace<'_>,
    ) -> Answer {
        let (chain, engine) = (self.given_chain(problem)?, self.chains(trace.room()));
        let greatest = polynomials.iter().filter_map(Poly::main_variable).min();
        let Some(variable) = greatest.filter(|&own| chain.iter().all(|member| member.main_variable() > Some(own)))
        else {
            let error = Error::new("a gcd modulo a chain is in a variable greater than all those of the chain");
            return Err(error.with_hint("`ring QQ[y, x]` makes y greater than x").into());
        };
        let cases = engine.gcd(&chain, polynomials, variable)?;
        self.tell_chain_steps(&engine, trace)?;
        let (mut outcome, mut listed) =
            (Outcome::ok().say(text!["The gcd in ", self.listed(&[variable]), " is"]), Vec::new());
        for (part, gcd) in &cases {
            let gcd = match gcd.degree_in(variable) {
                0 if gcd.is_zero() => Poly::zero(),
                0 => self.ring.one(),
                _ => engine.normalized(&[&part[..], std::slice::from_ref(gcd)].concat())?.swap_remove(part.len()),
            };
            let gcd = self.print(&gcd)?;
            outcome =
                outcome.show([Block::indented(2, text![self.folding.math(&gcd), " on ", self.shown_chain(part)?])]);
            outcome = if cases.len() == 1 { outcome.with("value", &*gcd) } else { outcome };
            listed.push(json!({"chain": self.print_all(part)?, "gcd": gcd}));
        }
        Ok(outcome.with("cases", listed))
    }
}
