//! Overlaps of rules with commutative or AC symbols.
//!
//! A left side that is a sum also overlaps through its extension `left + rest`. See Peterson and Stickel,
//! "Complete sets of reductions for some equational theories" (1981).

use super::overlap::Overlap;
use crate::rewriting::term::{
    Cell, Equation, Term, TermBuf, TermExt, Var, canonical, renamed, substitute, sum, summands, with_values,
};
use crate::rewriting::unify::each_unifier;
use crate::run::{Budget, Stop};

/// A unifier of a subterm of the outer rule with the inner rule, both perhaps extended.
pub(super) struct Superposition<'a> {
    outer: &'a Equation,
    inner: &'a Equation,
    offset: usize,
    /// The inner rule's left side without its extension.
    core: &'a Term,
    /// The outer rule's variables, the inner rule's, and the two extensions.
    pub values: &'a [TermBuf],
    symmetric: &'a [(Var, Var)],
}

/// Calls `found` with each superposition of `inner` on the subterm of `outer`'s left side at `offset`.
/// It leaves out those in which the inner rule works within the value of a variable, since they always join.
pub(super) fn each_superposition(
    outer: &Equation,
    offset: usize,
    inner: &Equation,
    budget: &Budget,
    found: &mut dyn FnMut(&Superposition<'_>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (shift, is_self) = (outer.var_limit(), outer == inner);
    let inner = inner.map(|term| renamed(term, |variable| variable + shift));
    let rest = shift.max(inner.var_limit());
    let symmetric =
        [symmetric_pairs(outer).into_iter().filter(|_| offset == 0).collect(), symmetric_pairs(&inner)].concat();
    let outers = [Some(outer.clone()), extension(outer, rest).filter(|_| offset == 0)];
    let inners = [Some(inner.clone()), extension(&inner, rest + 1)];
    for (outer, outer_is_extended) in outers.iter().flatten().zip([false, true]) {
        for (extended, inner_is_extended) in inners.iter().flatten().zip([false, true]) {
            if is_self && outer_is_extended && !inner_is_extended {
                continue;
            }
            each_unifier(&[(outer.left.at(offset), &extended.left)], rest + 2, budget, &mut |values| {
                let superposition =
                    Superposition { outer, inner: extended, offset, core: &inner.left, values, symmetric: &symmetric };
                budget.spend(10 + values.iter().map(Vec::len).sum::<usize>())?;
                if !superposition.is_within_variable() {
                    found(&superposition)?;
                }
                Ok(false)
            })?;
        }
    }
    Ok(())
}

/// `left + rest -> right + rest`, unless the left side is no sum or one of its variables can take the rest.
fn extension(rule: &Equation, rest: Var) -> Option<Equation> {
    let head = Some(rule.left[0]).filter(|head| head.is_ac())?;
    let extended = rule.map(|side| sum(head, [side, &[Cell::var(rest)]]));
    let absorbs = |variable: Var| {
        let widened = |side: &Term| {
            let mut out = TermBuf::new();
            substitute(side, &mut out, |other, out| match other == variable {
                true => out.extend(sum(head, [[Cell::var(variable)], [Cell::var(rest)]])),
                false => out.push(Cell::var(other)),
            });
            out
        };
        rule.map(widened) == extended
    };
    (!rule.left.args().filter_map(TermExt::as_var).any(absorbs)).then_some(extended)
}

/// Neighbouring variables that can be swapped without changing the rule.
fn symmetric_pairs(rule: &Equation) -> Vec<(Var, Var)> {
    let mut variables: Vec<Var> = rule.left.vars().take(32).collect();
    variables.sort_unstable();
    variables.dedup();
    let is_symmetric = |&(x, y): &(Var, Var)| {
        let swap = |variable| {
            if variable == x {
                y
            } else if variable == y {
                x
            } else {
                variable
            }
        };
        rule.map(|side| renamed(side, swap)) == *rule
    };
    variables.windows(2).map(|pair| (pair[0], pair[1])).filter(is_symmetric).collect()
}

impl Superposition<'_> {
    fn instance(&self, term: &Term) -> TermBuf {
        with_values(term, self.values)
    }

    /// The whole subterm that the inner rule, or its extension, rewrites.
    pub fn redex(&self) -> TermBuf {
        self.instance(&self.inner.left)
    }

    fn is_within_variable(&self) -> bool {
        let place = self.outer.left.at(self.offset);
        if !place[0].is_ac() || !place[1].is_var() {
            return false;
        }
        let core = self.instance(self.core);
        place.args().filter_map(TermExt::as_var).any(|variable| {
            let mut parts = summands(place[0], &self.values[variable as usize]);
            core.args().all(|part| parts.any(|other| other == part))
        })
    }

    /// Whether swapping two symmetric variables gives a superposition that is taken in its place.
    pub fn is_mirror_image(&self) -> bool {
        self.symmetric.iter().any(|&(x, y)| self.values[x as usize].len() > self.values[y as usize].len())
    }

    pub fn overlap(&self) -> Overlap {
        let (peak, redex) = (self.instance(&self.outer.left), self.redex());
        Overlap {
            offset: (0..peak.len()).find(|&offset| peak.at(offset) == redex).unwrap_or(0),
            peak,
            left: self.instance(&self.outer.right),
            right: self.instance(&canonical(&self.outer.left.replaced(self.offset, &self.inner.right))),
            unifier: Vec::new(),
        }
    }
}
