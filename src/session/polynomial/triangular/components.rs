//! How the components of a set of solutions are shown.

use serde_json::json;

use super::chains::Covering;
use crate::algebra::poly::{Over, Poly};
use crate::algebra::triangular::chains::initial;
use crate::report::{Block, Outcome, Text, code, count, listing, text};
use crate::run::{Stop, Trace, TraceLevel};
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::problem::Problem;

const MOST_SHOWN: usize = 30;
/// Conditions are shown as factors if that takes no more work than this.
const FACTORING_WORK: u64 = 1_000_000;

/// The zeros of a triangular set at which none of `nonzero` vanishes.
pub(in crate::session::polynomial) struct Component<E> {
    pub chain: Vec<Poly<E>>,
    pub nonzero: Vec<Poly<E>>,
}

type Line<'a, B> = &'a dyn Fn(&Over<B>) -> Result<Text, Stop>;

impl<B: Plain> Flat<'_, B> {
    /// The heading, and then each component with its equations, free variables and conditions.
    pub(in crate::session::polynomial) fn present_components(
        &self,
        heading: impl Into<Text>,
        components: &[Component<B::Element>],
    ) -> Result<Outcome, Stop> {
        self.laid_out(heading.into(), components, &|f| Ok(self.folding.math(&format!("{} = 0", self.print(f)?))))
    }

    fn laid_out(
        &self,
        heading: Text,
        components: &[Component<B::Element>],
        line: Line<'_, B>,
    ) -> Result<Outcome, Stop> {
        let (mut outcome, mut chains, mut inequations, mut frees) =
            (Outcome::ok().say(heading), Vec::new(), Vec::new(), Vec::new());
        for (index, Component { chain, nonzero }) in components.iter().enumerate() {
            let (free, nonzero) = (self.free_in(chain), self.print_all(nonzero)?);
            if index < MOST_SHOWN {
                let freedom = match free.len() {
                    0 => text![],
                    _ => text![", with ", self.listed(&free), " free"],
                };
                let end = if chain.is_empty() && nonzero.is_empty() { "." } else { ":" };
                outcome = outcome.say(text![format!("Component {}", index + 1), freedom, end]);
                for member in chain {
                    outcome = outcome.show([Block::indented(2, line(member)?)]);
                }
                let conditions = listing(nonzero.iter().map(|f| self.folding.math(&format!("{f} != 0"))));
                outcome = outcome.show((!nonzero.is_empty()).then(|| Block::indented(2, text!["where ", conditions])));
            }
            chains.push(self.print_all(chain)?);
            inequations.push(nonzero);
            frees.push(free.iter().map(|&variable| self.symbols[variable].clone()).collect::<Vec<_>>());
        }
        let more = components.len().saturating_sub(MOST_SHOWN);
        let rest = (more > 0).then(|| {
            Block::say(text![format!("... and {}, which ", count(more, "more component")), code("--json"), " gives."])
        });
        Ok(outcome.show(rest).with("components", chains).with("inequations", inequations).with("free", frees))
    }

    /// The unknowns that are the main variable of no member.
    pub(super) fn free_in(&self, chain: &[Over<B>]) -> Vec<usize> {
        let mains: Vec<usize> = chain.iter().filter_map(Poly::main_variable).collect();
        (0..self.names.variables.len()).filter(|variable| !mains.contains(variable)).collect()
    }

    /// Whether the chain says nothing of the parameters alone.
    pub(super) fn is_general(&self, chain: &[Over<B>]) -> bool {
        chain.first().and_then(Poly::main_variable).is_none_or(|least| least < self.names.variables.len())
    }

    /// The chain with those factors of its initials and of `nonzero` that could vanish on it.
    pub(super) fn component(&self, chain: Vec<Over<B>>, nonzero: &[Over<B>]) -> Result<Component<B::Element>, Stop> {
        let (mut conditions, engine) = (Vec::new(), self.chains(0));
        for f in chain.iter().map(initial).chain(nonzero.iter().cloned()).filter(|f| !f.is_constant()) {
            let factored =
                self.budget.within(FACTORING_WORK, || B::factor(&self.ring, &f, self.options.seed, self.budget))?;
            for own in factored.map_or(vec![f], |found| found.factors.into_iter().map(|own| own.0).collect()) {
                if !conditions.contains(&own) && !engine.is_finite(&chain, &own) {
                    conditions.push(own);
                }
            }
        }
        Ok(Component { chain, nonzero: conditions })
    }

    /// Systems with finitely many zeros each, which together are exactly the solutions, and whether they rest on
    /// chance. The problem has finitely many.
    pub(in crate::session::polynomial) fn triangular_systems(
        &self,
        problem: &Problem<B::Element>,
        trace: &mut Trace<'_>,
    ) -> Result<Covering<B::Element>, Stop> {
        let (chains, is_probabilistic) = self.regular_chains(problem, false, false, trace)?;
        for chain in chains.iter().take(trace.room()) {
            let line = text!["A triangular set: ", self.shown_chain(chain)?];
            trace.say("component", line);
        }
        Ok((chains, is_probabilistic))
    }

    /// `solve` with infinitely many solutions, or with parameters: none if there is no solution at all, and whether
    /// that rests on chance.
    pub(in crate::session::polynomial) fn solve_in_general(
        &self,
        problem: &Problem<B::Element>,
        trace: &mut Trace<'_>,
    ) -> Result<(Option<Outcome>, bool), Stop> {
        // The splits of several decompositions in a row teach little; `decompose` shows those of one.
        let (mut chains, is_probabilistic) = match trace.level() {
            TraceLevel::All => self.regular_chains(problem, true, true, trace)?,
            _ => self.regular_chains(problem, true, true, &mut Trace::new(TraceLevel::Off, &mut drop))?,
        };
        if chains.is_empty() {
            return Ok((None, is_probabilistic));
        }
        chains.sort_by_key(|chain| !self.is_general(chain));
        let general = chains.iter().filter(|chain| self.is_general(chain));
        let dimension = general.map(|chain| self.free_in(chain).len() as i64).max().unwrap_or(-1);
        let (has_parameters, parts) = (!self.names.parameters.is_empty(), count(chains.len(), "component"));
        let parameters = listing(self.names.parameters.iter().map(String::as_str));
        let heading = match (dimension, has_parameters) {
            (-1, _) => text!["There are solutions only for special values of ", parameters, format!(", in {parts}.")],
            (_, true) => text!["With ", parameters, format!(" given, the solutions are those of {parts}.")],
            (0, false) => text![format!("The solutions are those of {parts}.")],
            (_, false) => text![format!("There are infinitely many solutions, of dimension {dimension}, in {parts}.")],
        };
        let components = chains.iter().map(|chain| self.component(chain.clone(), &problem.nonzero));
        let components = components.collect::<Result<Vec<_>, _>>()?;
        let outcome = self.laid_out(heading, &components, &|f| self.solved(f))?.with("dimension", dimension);
        Ok((Some(outcome.with("parameters", json!(Vec::from_iter(&self.names.parameters)))), is_probabilistic))
    }

    /// A member of a chain, solved for its main variable if it is linear or quadratic.
    fn solved(&self, f: &Over<B>) -> Result<Text, Stop> {
        let (ring, budget) = (&self.ring, self.budget);
        let variable = f.main_variable().unwrap_or_default();
        let (name, part) = (&self.symbols[variable], |exponent| f.coefficient_in(variable, exponent));
        let number = |value: i32| ring.constant(ring.domain.integer(&value.into()));
        Ok(match f.degree_in(variable) {
            1 => self.folding.math(&format!("{name} = {}", self.print_over(&ring.neg(&part(0)), &part(1))?)),
            2 if !number(2).is_zero() => {
                // With an even middle coefficient, the formula needs no 2 and no 4.
                let (a, b, c) = match ring.divide_exactly(&part(1), &number(2), budget)? {
                    Some(half) => (part(2), half, part(0)),
                    None => (ring.mul(&part(2), &number(2), budget)?, part(1), ring.mul(&part(0), &number(2), budget)?),
                };
                let discriminant =
                    self.print(&ring.sub(&ring.mul(&b, &b, budget)?, &ring.mul(&a, &c, budget)?, budget)?)?;
                let (centre, below) = (self.print(&ring.neg(&b))?, self.print(&a)?);
                let root = |sign: &str| {
                    let above = match (b.is_zero(), sign) {
                        (true, _) => format!("{}sqrt({discriminant})", sign.trim_matches('+')),
                        (false, _) => format!("{centre} {sign} sqrt({discriminant})"),
                    };
                    let above = if below != "1" && !b.is_zero() { format!("({above})") } else { above };
                    self.folding.math(&match below.as_str() {
                        "1" => format!("{name} = {above}"),
                        _ if below.contains([' ', '*']) => format!("{name} = {above}/({below})"),
                        _ => format!("{name} = {above}/{below}"),
                    })
                };
                text![root("+"), " or ", root("-")]
            }
            _ => self.folding.math(&format!("{} = 0", self.print(f)?)),
        })
    }
}
