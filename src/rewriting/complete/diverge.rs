//! Recognising the usual way in which completion goes on for ever.

use crate::rewriting::derivation::FactRef;
use crate::rewriting::term::Term;

const FEWEST_MEMBERS: usize = 5;
const RULES_LOOKED_AT: usize = 300;

/// The longest family of rules whose left sides grow by the same amount, each containing the one before.
pub(crate) fn growing_family<'a>(rules: impl Iterator<Item = &'a FactRef>) -> Option<Vec<&'a FactRef>> {
    let mut rules: Vec<&FactRef> = rules.collect();
    rules.sort_by_key(|rule| (rule.equation.left.len(), rule.serial));
    rules.truncate(RULES_LOOKED_AT);
    let grows = |small: &FactRef, large: &FactRef, by: usize| {
        let (small, large) = (&small.equation, &large.equation);
        large.left.len() == small.left.len() + by
            && large.left[0].head() == small.left[0].head()
            && is_scattered_in(&small.left, &large.left)
            && is_scattered_in(&small.right, &large.right)
    };
    let mut longest: Vec<&FactRef> = Vec::new();
    for &first in rules.iter().take(RULES_LOOKED_AT / 4) {
        for by in 1..=12 {
            let mut family = vec![first];
            for &rule in &rules {
                if grows(family[family.len() - 1], rule, by) {
                    family.push(rule);
                }
            }
            if family.len() > longest.len() {
                longest = family;
            }
        }
    }
    (longest.len() >= FEWEST_MEMBERS).then_some(longest)
}

/// Whether the symbols of `small` occur in `large` in the same order.
fn is_scattered_in(small: &Term, large: &Term) -> bool {
    let mut rest = large.iter();
    small.iter().all(|cell| rest.any(|other| other.as_sym() == cell.as_sym()))
}
