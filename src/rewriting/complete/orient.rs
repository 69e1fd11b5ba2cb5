//! Deciding which way an equation becomes a rule.

use std::cmp::Ordering;
use std::sync::Arc;

use super::beyond::Beyond;
use crate::rewriting::derivation::FactRef;
use crate::rewriting::order::{Finder, Order, Template};
use crate::rewriting::term::{Equation, Signature, Sym, Term, TermExt, plain};
use crate::rewriting::unify::Unifier;
use crate::run::{Budget, Stop};

/// Why no reduction ordering at all orients an equation, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstruction {
    /// Each side has a variable that the other lacks.
    Variables,
    /// The sides have a common instance, which would rewrite to itself.
    Loop,
}

pub(crate) fn obstruction(left: &Term, right: &Term) -> Option<Obstruction> {
    if left.var_outside(right).is_some() && right.var_outside(left).is_some() {
        return Some(Obstruction::Variables);
    }
    let mut unifier = Unifier::default();
    let (left, right) = (unifier.add(&plain(left), 0), unifier.add(&plain(right), 0));
    unifier.unify(left, right).then_some(Obstruction::Loop)
}

/// The ordering of a run, and the room there is to change it.
#[derive(Clone)]
pub(crate) struct Orienter {
    pub order: Arc<Order>,
    /// Where other orderings may be taken from; none if the user decides.
    pub template: Option<Arc<Template>>,
    pub signature: Signature,
    /// The symbols in play.
    pub symbols: Arc<[Sym]>,
    /// Present if the termination prover may orient what the ordering does not.
    pub beyond: Option<Arc<Beyond>>,
}

impl Orienter {
    /// Whether the left side is the greater, in an ordering that also orients `kept`. It changes the
    /// ordering if it must, and gives none if that does not help.
    pub(super) fn orient<'a>(
        &mut self,
        (left, right): (&Term, &Term),
        kept: impl Iterator<Item = &'a FactRef>,
        budget: &Budget,
    ) -> Result<Option<bool>, Stop> {
        let kept = kept.map(|rule| &rule.equation);
        if let Some(beyond) = self.beyond.clone() {
            return self.orient_beyond(&beyond, (left, right), &kept.collect::<Vec<_>>(), budget);
        }
        match self.order.compare(left, right, budget)? {
            Some(Ordering::Greater) => return Ok(Some(true)),
            Some(Ordering::Less) => return Ok(Some(false)),
            _ if self.template.is_none() || obstruction(left, right).is_some() => return Ok(None),
            _ => {}
        }
        self.reorder((left, right), &kept.collect::<Vec<_>>(), budget)
    }

    /// Changes the ordering to one that orients the sides, either way, and `kept`.
    pub(super) fn reorder(
        &mut self,
        (left, right): (&Term, &Term),
        kept: &[&Equation],
        budget: &Budget,
    ) -> Result<Option<bool>, Stop> {
        for forward in [left.len() >= right.len(), left.len() < right.len()] {
            if let Some(order) = self.alternative(if forward { (left, right) } else { (right, left) }, kept, budget)? {
                self.order = Arc::new(order);
                return Ok(Some(forward));
            }
        }
        Ok(None)
    }

    /// An ordering close to this one that orients `wanted` and `kept` from left to right.
    pub fn alternative(
        &self,
        wanted: (&Term, &Term),
        kept: &[&Equation],
        budget: &Budget,
    ) -> Result<Option<Order>, Stop> {
        let Some(template) = &self.template else { return Ok(None) };
        if wanted.0.as_var().is_some() || wanted.1.var_outside(wanted.0).is_some() {
            return Ok(None);
        }
        let wanted = Equation::new(wanted.0.to_vec(), wanted.1.to_vec());
        let rules: Vec<&Equation> = [&wanted].into_iter().chain(kept.iter().copied()).collect();
        order_for(&rules, template, &self.order, &self.signature, &self.symbols, budget)
    }
}

/// An ordering within `template`, close to `near`, that orients all `rules`.
///
/// Most rules are oriented by any ordering that is close, so the solver hears only of those that fail.
pub(crate) fn order_for(
    rules: &[&Equation],
    template: &Template,
    near: &Order,
    signature: &Signature,
    symbols: &[Sym],
    budget: &Budget,
) -> Result<Option<Order>, Stop> {
    let (mut finder, mut required, mut order) = (None, Vec::new(), near.clone());
    loop {
        let known = required.len();
        for rule in rules {
            if required.len() < 2 * known + 4 && !order.greater(&rule.left, &rule.right, budget)? {
                let finder = finder.get_or_insert_with(|| Finder::new(template, signature, symbols));
                required.push(finder.requirement(&rule.left, &rule.right, budget)?);
            }
        }
        let Some(finder) = finder.as_mut().filter(|_| required.len() > known) else { return Ok(Some(order)) };
        match finder.solve(&required, Some(near), budget)? {
            Some(found) => order = found,
            None => return Ok(None),
        }
    }
}
