//! Critical pairs: the two results of rewriting a term on which two rules overlap.

use super::modulo::each_superposition;
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::rewrite::{Normalizer, Rewriter};
use crate::rewriting::term::{Equation, Renumbering, Term, TermBuf, TermExt, Var, canonical};
use crate::rewriting::unify::{Node, Unifier};
use crate::run::{Budget, Stop};

/// The outer rule rewrites all of `peak` to `left`; the inner rule rewrites a part of it, giving `right`.
#[derive(Clone, Default)]
pub(crate) struct Overlap {
    pub peak: TermBuf,
    /// Where in `peak` the inner rule applies.
    pub offset: usize,
    pub left: TermBuf,
    pub right: TermBuf,
    /// The values of the outer rule's variables, then of the inner rule's. Only [`overlaps`] fills it.
    pub unifier: Vec<TermBuf>,
}

/// Builds overlaps, reusing its memory.
#[derive(Clone, Default)]
pub(crate) struct Overlapper {
    unifier: Unifier,
    replacement: TermBuf,
    overlap: Overlap,
}

impl Overlapper {
    /// The overlap of `inner` with the subterm of `outer`'s left side at `offset`, if they unify.
    /// Neither left side has laws.
    pub fn at(
        &mut self,
        outer: &Equation,
        offset: usize,
        inner: &Equation,
        budget: &Budget,
    ) -> Result<Option<&Overlap>, Stop> {
        budget.spend(5 + outer.left.len() + inner.left.len())?;
        let (unifier, overlap, shift) = (&mut self.unifier, &mut self.overlap, outer.var_limit());
        unifier.clear();
        let (outer_left, inner_left) = (unifier.add(&outer.left, 0), unifier.add(&inner.left, shift));
        if unifier.merge(outer_left + offset as Node, inner_left, |_, _| {}).is_err() {
            return Ok(None);
        }
        let (outer_right, inner_right) = (unifier.add(&outer.right, 0), unifier.add(&inner.right, shift));
        if unifier.finish().is_err() {
            return Ok(None);
        }
        let results = [&mut overlap.peak, &mut overlap.left, &mut self.replacement];
        for (node, out) in [outer_left, outer_right, inner_right].into_iter().zip(results) {
            out.clear();
            budget.reserve(8 * unifier.instance_size(node))?;
            unifier.write(node, out)?;
            budget.spend(2 * out.len())?;
        }
        let width = |node: usize| if outer.left[node].is_var() { unifier.instance_size(node as Node) } else { 1 };
        overlap.offset = (0..offset).map(width).sum();
        overlap.right = overlap.peak.replaced(overlap.offset, &self.replacement);
        for side in [&mut overlap.left, &mut overlap.right].into_iter().filter(|side| side.has_laws()) {
            *side = canonical(side);
        }
        Ok(Some(overlap))
    }

    fn value_of(&mut self, variable: Var) -> Result<TermBuf, Stop> {
        self.unifier.node_of(variable).map_or(Ok(TermBuf::new()), |node| self.unifier.instance(node))
    }
}

impl Overlap {
    pub fn sides(&self) -> (&Term, &Term) {
        (&self.left, &self.right)
    }

    /// From `left` up to the peak and down to `right`.
    pub fn chain(&self, outer: &FactRef, inner: &FactRef) -> Chain {
        let mut chain = Chain::at(self.left.clone());
        chain.push(outer, true, self.peak.clone());
        chain.push(inner, false, self.right.clone());
        chain
    }

    /// An overlap whose inner redex has a reducible argument joins if the others do.
    /// See Kapur, Musser and Narendran, "Only prime superpositions need be considered" (1988).
    pub fn is_prime(&self, rules: &impl Rewriter, normalizer: &mut Normalizer, budget: &Budget) -> Result<bool, Stop> {
        Ok(!normalizer.is_reducible(rules, &self.peak.at(self.offset)[1..], budget)?)
    }

    /// The same overlap with its variables numbered in order of appearance in the peak.
    pub fn renumbered(&self) -> Self {
        let mut renumbering = Renumbering::default();
        let [peak, left, right] = [&self.peak, &self.left, &self.right].map(|term| renumbering.apply(term));
        let unifier = self.unifier.iter().map(|value| renumbering.apply(value)).collect();
        Self { peak, offset: self.offset, left, right, unifier }
    }
}

/// Every overlap of `inner` into `outer`, but for those of a rule with itself that give one term twice.
pub(crate) fn overlaps(outer: &FactRef, inner: &FactRef, budget: &Budget) -> Result<Vec<Overlap>, Stop> {
    let (mut overlapper, mut found) = (Overlapper::default(), Vec::new());
    let (into, from) = (&outer.equation, &inner.equation);
    let variables = into.var_limit() + from.var_limit();
    budget.spend(into.left.len())?;
    for offset in (0..into.left.len()).filter(|&offset| into.left[offset].head() == from.left[0].head()) {
        let mut keep = |overlap: Overlap, unifier: Vec<TermBuf>| {
            if offset > 0 || outer.serial != inner.serial || overlap.left != overlap.right {
                found.push(Overlap { unifier, ..overlap }.renumbered());
            }
        };
        if into.left.has_laws() || from.left.has_laws() {
            each_superposition(into, offset, from, budget, &mut |superposition| {
                if !superposition.is_mirror_image() {
                    keep(superposition.overlap(), superposition.values[..variables as usize].to_vec());
                }
                Ok(())
            })?;
        } else if let Some(overlap) = overlapper.at(into, offset, from, budget)?.cloned() {
            keep(overlap, (0..variables).map(|variable| overlapper.value_of(variable)).collect::<Result<_, _>>()?);
        }
    }
    Ok(found)
}
