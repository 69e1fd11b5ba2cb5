//! `decompose by lazard`.

use super::components::Component;
use super::wu::{heading, remark_on_folding};
use crate::algebra::groebner::{Engine, Observer, convert, groebner};
use crate::algebra::number::Domain;
use crate::algebra::poly::{MonomialOrder, Over, Poly, Ring, Style};
use crate::algebra::triangular::lazard::{self, Lazard};
use crate::report::{Block, Error, Step, Text, label, listing, text};
use crate::run::{Stop, Trace};
use crate::session::Answer;
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::print::Folding;
use crate::session::polynomial::problem::Problem;

impl<B: Plain> Flat<'_, B> {
    /// Parameters that do not occur are left out, or they would be free.
    pub(super) fn decompose_by_lazard(&self, problem: &Problem<B::Element>, trace: &mut Trace<'_>) -> Answer {
        self.with_unknowns(&[], problem, |flat, problem| flat.lazard_sets(problem, trace))
    }

    fn lazard_sets(&self, problem: &Problem<B::Element>, trace: &mut Trace<'_>) -> Answer {
        let (budget, symbols) = (self.budget, self.ring.variables());
        let [graded, lex] = [Style::Grevlex, Style::Lex]
            .map(|style| Ring { domain: self.ring.domain.field(), order: MonomialOrder::single(style, symbols) });
        let moved = |ring: &Ring<B::Field>, system: &[Over<B>]| -> Result<Vec<_>, Stop> {
            system.iter().map(|f| ring.collect(self.ring.with_fractions(f).terms, budget)).collect()
        };
        let input = moved(&graded, &problem.equations)?;
        let basis = groebner(&graded, &input, Engine::Auto, &self.options, &mut Observer::none(), budget)?;
        let leading: Vec<_> = basis.polynomials.iter().filter_map(Poly::leading).collect();
        if !(0..symbols).all(|symbol| leading.iter().any(|(own, _)| own.degree() == u64::from(own.0[symbol]))) {
            let counted = if self.names.parameters.is_empty() { "" } else { ", with its parameters as unknowns" };
            let message =
                format!("Lazard's method needs finitely many zeros, but these equations have infinitely many{counted}");
            return Err(Error::new(message).with_hint("write `by chains`, `by wu` or `by irreducible`").into());
        }
        let basis = convert(&graded, &basis, &lex, &self.options, &mut Observer::none(), budget)?;
        if trace.room() > 0 {
            let texts = basis.polynomials.iter().map(|g| self.print_fractional(g)).collect::<Result<Vec<_>, _>>()?;
            let opening = Block::say("The Gröbner basis in lex order is");
            trace.remark(|| Step::new("given", [opening].into_iter().chain(Folding::STEP.rows("g", &texts))));
        }
        let (engine, mut is_folded) = (Lazard { ring: &lex, budget }, false);
        let sets = engine.sets(&basis.polynomials, &moved(&lex, &problem.nonzero)?, &mut |step| {
            is_folded |= trace.room() == 0;
            if !is_folded {
                let (kind, line) = self.lazard_step(step, &lex.one())?;
                trace.step(|| Step::new(kind, [Block::indented(2, line)]));
            }
            Ok(())
        })?;
        remark_on_folding(is_folded, trace);
        let cleared = |f: &Over<B::Field>| self.ring.collect(B::cleared(f, budget)?.1.terms, budget);
        let component = |set: &Vec<_>| {
            Ok(Component { chain: set.iter().map(cleared).collect::<Result<_, _>>()?, nonzero: Vec::new() })
        };
        let components = sets.iter().map(component).collect::<Result<Vec<_>, Stop>>()?;
        Ok(qualified(
            self.present_components(heading(sets.len(), "triangular set"), &components)?,
            basis.is_probabilistic,
        ))
    }

    fn lazard_step(
        &self,
        step: lazard::Step<'_, <B::Field as Domain>::Element>,
        one: &Over<B::Field>,
    ) -> Result<(&'static str, Text), Stop> {
        let shown = |f: &Over<B::Field>| Ok(Folding::STEP.math(&self.print_fractional(f)?));
        let listed = |all: &[Over<B::Field>]| Ok(listing(all.iter().map(shown).collect::<Result<Vec<_>, Stop>>()?));
        let modulo = |set: &[Over<B::Field>]| -> Result<Text, Stop> {
            Ok(if set.is_empty() { text![] } else { text!["Modulo ", listed(set)?, ", "] })
        };
        let name = |element: usize| label(&format!("g{}", element + 1));
        Ok(match step {
            lazard::Step::Split { value, member, factors } => {
                let verb = if factors.len() == 1 { "has the same zeros as " } else { "splits into " };
                let opening = text!["Inverting ", shown(value)?, " meets a factor of ", shown(member)?, ", which "];
                ("split", text![opening, verb, listed(factors)?, "."])
            }
            lazard::Step::Skipped { element, set } => {
                ("skip", text![modulo(set)?, "the initial of ", name(element), " is 0, so it is passed over."])
            }
            lazard::Step::Joined { element, set: [], .. } => ("join", text![name(element), " starts the set."]),
            lazard::Step::Joined { element, set, inverse, member } => {
                let scaled = match inverse == one {
                    true => text![name(element), " gives "],
                    false => {
                        text!["the initial of ", name(element), " has the inverse ", shown(inverse)?, ", which gives "]
                    }
                };
                ("join", text![modulo(set)?, scaled, shown(member)?, "."])
            }
            lazard::Step::Excluded { value, set } => {
                ("excluded", text![modulo(set)?, shown(value)?, " is 0, which it must not be, so the set goes."])
            }
        })
    }
}
