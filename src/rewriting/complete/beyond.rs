//! Orienting with the termination prover, where no ordering will do. See Wehrman, Stump and Westbrook, "Slothrop:
//! Knuth-Bendix completion with a modern termination checker" (2006).
//!
//! That paper keeps the union of all rules ever oriented terminating. Here most directions are guessed, and the prover
//! sees only the rules of the moment, so rewriting is given a limit. A run is complete only once its final rules have
//! been checked from scratch: that they terminate, that their critical pairs join, and that they join the axioms.

use std::cmp::Ordering;
use std::sync::Arc;

use super::orient::{Orienter, obstruction};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::order::{Family, Template};
use crate::rewriting::term::{Cell, Equation, Renumbering, Signature, Term, TermBuf};
use crate::rewriting::terminate::{Effort, Role, System, Verdict, prove};
use crate::run::{Budget, Stop};

const MOST_WEIGHTLESS: usize = 12;

/// The leave to orient against the ordering.
#[derive(Clone, Default)]
pub(crate) struct Beyond {
    /// The left sides of the user's rules that no ordering orients.
    pub(super) pinned: Arc<[TermBuf]>,
    /// The left sides that the search has chosen.
    pub(super) chosen: Vec<TermBuf>,
}

impl Beyond {
    pub(super) fn choose(&mut self, left: &Term) {
        self.chosen.push(Renumbering::default().apply(left));
    }

    /// Whether the last of `decisions` may be turned round, and the others kept.
    pub(super) fn may_turn(&self, decisions: &[FactRef], signature: &Signature, budget: &Budget) -> Result<bool, Stop> {
        let Some((last, kept)) = decisions.split_last() else { return Ok(false) };
        let turned = last.equation.flipped();
        let is_free = !self.pinned.iter().chain(&self.chosen).any(|left| *left == last.equation.left);
        let rules: Vec<&Equation> = kept.iter().map(|rule| &rule.equation).chain([&turned]).collect();
        Ok(is_free && turned.is_rule_shaped() && terminates(&rules, signature, Effort::Glance, budget)?)
    }
}

/// Whether `rules`, which have no laws, are proved to terminate.
pub(super) fn terminates(
    rules: &[&Equation],
    signature: &Signature,
    effort: Effort,
    budget: &Budget,
) -> Result<bool, Stop> {
    let rules = rules.iter().map(|&rule| (rule.clone(), Role::Strict)).collect();
    match prove(&System { signature, rules, suggested: Vec::new() }, effort, budget) {
        Verdict::Open(_, Some(stop)) => Err(stop),
        verdict => Ok(matches!(verdict, Verdict::Terminates(_))),
    }
}

/// The same term with one variable for all.
fn skeleton(term: &Term) -> TermBuf {
    term.iter().map(|&cell| if cell.is_var() { Cell::var(0) } else { cell }).collect()
}

impl Orienter {
    /// This Knuth-Bendix ordering with weight 0 for one unary symbol, for each of the first few. That is the one choice
    /// in such an ordering that small changes of weights do not lead to.
    pub(super) fn with_each_weightless(&self) -> impl Iterator<Item = Self> {
        let unary = self.symbols.iter().filter(|&&symbol| self.signature.arity(symbol) == 1);
        unary.take(MOST_WEIGHTLESS).map(|&symbol| {
            let mut template = Template::new(Family::Kbo);
            template.set_weight(symbol, 0);
            Self { order: Arc::new(template.total(&self.signature, [])), ..self.clone() }
        })
    }

    /// Those of `rules` that the ordering orients.
    pub(super) fn oriented<'a>(&self, rules: &[&'a Equation], budget: &Budget) -> Result<Vec<&'a Equation>, Stop> {
        let mut oriented = Vec::new();
        for &rule in rules {
            oriented.extend(self.order.greater(&rule.left, &rule.right, budget)?.then_some(rule));
        }
        Ok(oriented)
    }

    /// Whether the left side is to be rewritten to the right one, beside the rules that are `kept`.
    ///
    /// A direction that was chosen comes first, then that of the ordering, then the one that the ordering would give
    /// if all variables were the same. While no direction is chosen, these guesses are trusted without the prover.
    pub(super) fn orient_beyond(
        &mut self,
        beyond: &Beyond,
        (left, right): (&Term, &Term),
        kept: &[&Equation],
        budget: &Budget,
    ) -> Result<Option<bool>, Stop> {
        let rules = [(left, right), (right, left)].map(|(from, to)| Equation::new(from.to_vec(), to.to_vec()));
        let starts = [left, right].map(|side| Renumbering::default().apply(side));
        let among = |lefts: &[TermBuf]| {
            lefts.iter().find_map(|own| (0..2).find(|&side| starts[side] == *own && rules[side].is_rule_shaped()))
        };
        if let Some(side) = among(&beyond.pinned) {
            return Ok(Some(side == 0));
        }
        let is_trusted = beyond.pinned.is_empty() && beyond.chosen.is_empty();
        let mut ordered = match self.order.compare(left, right, budget)? {
            Some(Ordering::Greater) => Some(true),
            Some(Ordering::Less) => Some(false),
            _ if obstruction(left, right).is_some() => return Ok(None),
            _ => None,
        };
        if is_trusted && ordered.is_none() {
            ordered = self.reorder((left, right), &self.oriented(kept, budget)?, budget)?;
        }
        if ordered.is_none() {
            let guess = self.order.compare(&skeleton(left), &skeleton(right), budget)?;
            ordered = guess.filter(|guess| guess.is_ne()).map(Ordering::is_gt);
        }
        let first = among(&beyond.chosen).unwrap_or(usize::from(ordered == Some(false)));
        if is_trusted && ordered.is_some() && rules[first].is_rule_shaped() {
            return Ok(Some(first == 0));
        }
        let effort = if beyond.pinned.is_empty() { Effort::Glance } else { Effort::Brief };
        for side in [first, 1 - first].into_iter().filter(|&side| rules[side].is_rule_shaped()) {
            if terminates(&[kept, &[&rules[side]]].concat(), &self.signature, effort, budget)? {
                return Ok(Some(side == 0));
            }
        }
        Ok(None)
    }
}
