//! The smallest sets of choices that are enough for a requirement: its disjunctive normal form, cut short.

use rustc_hash::FxHashMap;

use super::circuit::{Choice, Gate, Wire};
use super::{Finder, Requirement};
use crate::rewriting::order::Extension;
use crate::run::{Budget, Stop, deep};

/// How many sets are kept for each wire.
const WIDTH: usize = 16;

/// Inputs and negated inputs, in ascending order.
type Reason = Vec<Wire>;

impl Finder {
    /// Additions to the template that would meet `requirement`, smallest first. Some may contain a cycle.
    /// The weights must be fixed.
    pub(in super::super) fn reasons(&self, requirement: Requirement, budget: &Budget) -> Result<Vec<Extension>, Stop> {
        let reasons = self.reasons_for(requirement.wire, &mut FxHashMap::default(), budget)?;
        Ok(reasons.iter().map(|reason| self.extension(reason)).collect())
    }

    fn reasons_for(
        &self,
        wire: Wire,
        known: &mut FxHashMap<Wire, Vec<Reason>>,
        budget: &Budget,
    ) -> Result<Vec<Reason>, Stop> {
        if let Some(reasons) = known.get(&wire) {
            return Ok(reasons.clone());
        }
        let mut all = match self.circuit.gate(wire.gate()) {
            Gate::Input(_) => vec![vec![wire]],
            Gate::And(operands) => {
                let [first, second] = operands
                    .map(|operand| deep(|| self.reasons_for(operand.negated_if(wire.is_negated()), known, budget)));
                let (first, second) = (first?, second?);
                match wire.is_negated() {
                    true => [first, second].concat(),
                    false => first.iter().flat_map(|a| second.iter().filter_map(|b| union(a, b))).collect(),
                }
            }
            _ => Vec::from_iter((wire == Wire::TRUE).then(Vec::new)),
        };
        budget.spend(20 + 30 * all.len())?;
        all.sort_by_key(Vec::len);
        let mut minimal: Vec<Reason> = Vec::new();
        for reason in all {
            if minimal.len() < WIDTH && !minimal.iter().any(|kept| kept.iter().all(|input| reason.contains(input))) {
                minimal.push(reason);
            }
        }
        known.insert(wire, minimal.clone());
        Ok(minimal)
    }

    fn extension(&self, reason: &Reason) -> Extension {
        let chosen = |choice| match self.circuit.find(choice).map(Wire::output) {
            Some(input) if reason.contains(&input) || reason.contains(&!input) => reason.contains(&input),
            _ => self.space.preferred(choice, None),
        };
        let mut extension = Extension::default();
        for input in reason {
            match self.circuit.gate(input.gate()) {
                Gate::Input(Choice::Above(f, g)) => {
                    extension.greater.push(if input.is_negated() { (g, f) } else { (f, g) });
                }
                Gate::Input(Choice::Multiset(f) | Choice::Right(f)) => {
                    let status = self.space.status(f, chosen);
                    if status != self.space.template.family.default_status() {
                        extension.statuses.insert(f, status);
                    }
                }
                _ => {}
            }
        }
        extension
    }
}

/// `None` if they disagree on an input.
fn union(first: &Reason, second: &Reason) -> Option<Reason> {
    let mut both = [first.as_slice(), second].concat();
    both.sort_unstable();
    both.dedup();
    both.windows(2).all(|pair| pair[0] != !pair[1]).then_some(both)
}
