//! Tests that show an equation to add nothing to the active ones.

use super::active::Active;
use super::order::Assumed;
use crate::rewriting::index::Discrimination;
use crate::rewriting::rewrite::Normalizer;
use crate::rewriting::term::{Cell, Equation, Term, TermBuf, TermExt};
use crate::run::{Budget, Stop};

/// A test of ground joinability gives up after this many cases.
const MOST_CASES: usize = 600;

/// Whether one use of an equation in `index` makes the sides equal.
pub(super) fn is_subsumed(index: &Discrimination, (mut left, mut right): (&Term, &Term)) -> bool {
    let (mut both, mut offsets) = (TermBuf::new(), Vec::new());
    loop {
        for (first, second) in [(left, right), (right, left)] {
            both.clear();
            both.extend(first.iter().chain(second));
            if index.find(&both, &mut offsets, |_, _| true).is_some() {
                return true;
            }
        }
        let mut differing = left.args().zip(right.args()).filter(|(left, right)| left != right);
        match (left[0].head() == right[0].head()).then(|| (differing.next(), differing.next())) {
            Some((Some(only), None)) => (left, right) = only,
            _ => return false,
        }
    }
}

pub(super) struct Redundancy<'a> {
    pub active: &'a Active,
    pub normalizer: &'a mut Normalizer,
    pub budget: &'a Budget,
}

impl Redundancy<'_> {
    /// Whether the sides are linked by terms that are all smaller than the overlap they came from. Then the
    /// pair joins if the smaller ones do (Winkler and Buchberger, 1983). Any fixed order of the variables
    /// serves to look for such a link.
    pub fn is_connected(&mut self, Equation { left, right, .. }: &Equation, peak: &Term) -> Result<bool, Stop> {
        for descending in [true, false] {
            let rules = self.active.under(Assumed::total(descending));
            if self.normalizer.joins(&rules, (left, right), self.budget)? {
                let chains = [
                    self.normalizer.chain(&rules, left, self.budget)?,
                    self.normalizer.chain(&rules, right, self.budget)?,
                ];
                if chains
                    .iter()
                    .flat_map(|chain| chain.terms())
                    .all(|term| self.active.order.always_greater(peak, term))
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether every ground instance joins. It splits into cases by the order of two variables, wherever that
    /// holds rewriting up (Martin and Nipkow, 1990).
    pub fn is_ground_joinable(&mut self, equation: &Equation) -> Result<bool, Stop> {
        let mut cases = vec![(equation.clone(), Assumed::default())];
        for _ in 0..MOST_CASES {
            let Some((Equation { left, right, .. }, assumed)) = cases.pop() else { return Ok(true) };
            let mut rules = self.active.under(assumed);
            rules.seeks_doubt = true;
            let (left, right) = self.normalizer.normal_forms(&rules, (&left, &right), self.budget)?;
            self.budget.spend(20 + left.len() + right.len())?;
            if left == right || is_subsumed(&self.active.equations, (left, right)) {
                continue;
            }
            let Some((x, y)) = rules.undecided.get() else { return Ok(false) };
            let normal = Equation::new(left.to_vec(), right.to_vec());
            let merged = normal
                .map(|side| side.iter().map(|&cell| if cell == Cell::var(y) { Cell::var(x) } else { cell }).collect());
            cases.extend([
                (merged, assumed.with_equal(x, y)),
                (normal.clone(), assumed.with_greater(y, x)),
                (normal, assumed.with_greater(x, y)),
            ]);
        }
        Ok(false)
    }
}
