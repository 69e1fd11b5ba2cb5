//! The rules of the calculus. The search and the replay of a proof both draw their conclusions here.

use super::Id;
use super::order::{ClauseOrder, placed};
use crate::rewriting::logic::{Clause, Literal, Logical};
use crate::rewriting::saturate::{Side, Slots, Unifier};
use crate::rewriting::term::{Cell, Term, TermBuf, TermExt, close, substitute_in_place};

/// A larger clause is not kept.
pub(super) const LARGEST_CLAUSE: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// Unifies an atom of each premise, of opposite signs, and keeps the other literals.
    Resolution,
    /// Unifies two atoms of one premise.
    Factoring,
    /// Unifies a side of an equation in the first premise with a subterm of the second, and puts in the other side.
    Superposition,
    /// Unifies the sides of `s != t`, and drops it.
    EqualityResolution,
    /// From `s = t or s' = t'`, with s and s' unified, infers `t != t' or s = t'`.
    EqualityFactoring,
    /// Superposition from a lone equation by matching, which makes the second premise redundant.
    Rewriting,
}

/// The subterms or atoms at the offsets `at` are unified. A rule with one premise has it twice.
#[derive(Clone, Copy)]
pub(super) struct Inference {
    pub rule: Rule,
    pub parents: [Id; 2],
    pub at: [u32; 2],
}

/// Why an inference has no conclusion.
#[derive(PartialEq, Eq)]
pub(super) enum Failure {
    /// The calculus does not call for it.
    Needless,
    TooLarge,
}

/// Space that inferences use again and again.
#[derive(Default)]
pub(super) struct Workshop {
    slots: Slots,
    instances: [Clause; 2],
    pub conclusion: Clause,
}

/// The literal that an offset lies in.
#[derive(Clone, Copy)]
struct Site {
    number: usize,
    /// In an equation, whether it lies in the right side.
    is_right: bool,
}

impl Site {
    fn of(clause: &Clause, offset: usize) -> Self {
        let around = placed(clause).enumerate().find(|(_, (at, literal))| offset < at + literal.0.len());
        around.map_or(Self { number: 0, is_right: false }, |(number, (at, literal))| Self {
            number,
            is_right: literal.sides().is_some_and(|[_, right]| offset >= at + literal.0.len() - right.len()),
        })
    }

    fn literal(self, clause: &Clause) -> Literal<'_> {
        clause.literals().nth(self.number).unwrap_or(Literal(&clause.0))
    }

    /// The side that it lies in, and then the other.
    fn sides(self, clause: &Clause) -> Option<[&Term; 2]> {
        self.literal(clause).sides().map(|[left, right]| if self.is_right { [right, left] } else { [left, right] })
    }

    fn others(self, clause: &Clause) -> impl Iterator<Item = &Term> {
        clause.literals().enumerate().filter(move |(number, _)| *number != self.number).map(|(_, literal)| literal.0)
    }
}

impl Rule {
    pub(super) fn premises(self) -> usize {
        if matches!(self, Self::Resolution | Self::Superposition | Self::Rewriting) { 2 } else { 1 }
    }
}

/// Appends the instance of `terms`, or stops short once `out` is too large.
fn write(unifier: &Unifier<'_>, terms: &Term, side: Side, out: &mut TermBuf) {
    substitute_in_place(terms, out, |variable, out| match unifier.value(variable, side) {
        Some((value, side)) if out.len() <= LARGEST_CLAUSE => unifier.deep(|| write(unifier, value, side, out)),
        _ => out.push(Cell::var(2 * variable + side as u32)),
    });
}

impl Workshop {
    /// Leaves the conclusion in `self`. With an `order`, and for each premise whether its literal is selected, the
    /// inference must be one that the ordering calls for.
    pub fn conclude(
        &mut self,
        Inference { rule, at, .. }: Inference,
        premises: [&Clause; 2],
        order: Option<(&ClauseOrder, [bool; 2])>,
    ) -> Result<(), Failure> {
        let (at, last) = (at.map(|offset| offset as usize), rule.premises() - 1);
        let variables = premises[0].0.var_limit().max(premises[1].0.var_limit());
        let terms = premises.map(|premise| &premise.0[..]);
        let Some(unifier) = Unifier::between(terms, [(at[0], 0), (at[1], last)], variables, &mut self.slots) else {
            return Err(if self.slots.gave_up() { Failure::TooLarge } else { Failure::Needless });
        };
        for (side, instance) in self.instances[..=last].iter_mut().enumerate() {
            instance.0.clear();
            write(&unifier, terms[side], side, &mut instance.0);
            if instance.0.len() > LARGEST_CLAUSE {
                return Err(Failure::TooLarge);
            }
        }
        let (sites, instances) =
            ([0, 1].map(|it| Site::of(premises[it], at[it])), [0, last].map(|it| &self.instances[it]));
        if let Some((order, selected)) = order {
            for side in 0..=last {
                let is_smaller = |[own, other]: [&Term; 2]| own == other || order.greater(other, own);
                if rule != Rule::EqualityResolution && sites[side].sides(instances[side]).is_some_and(is_smaller)
                    || !selected[side] && !order.is_maximal(sites[side].literal(instances[side]), instances[side])
                {
                    return Err(Failure::Needless);
                }
            }
        }
        let out = &mut self.conclusion;
        out.0.clear();
        match (rule, sites[0].sides(instances[0]), sites[1].sides(instances[1])) {
            (Rule::Resolution, ..) => {
                sites[1].others(instances[1]).for_each(|literal| out.0.extend_from_slice(literal))
            }
            (Rule::Superposition, Some([old, new]), _) => replace_all(&instances[1].0, old, new, &mut out.0),
            (Rule::EqualityFactoring, Some([_, one]), Some([_, other])) => {
                out.push(false, &Logical::Equal.apply(&[one, other]));
            }
            _ => {}
        }
        sites[0].others(instances[0]).for_each(|literal| out.0.extend_from_slice(literal));
        out.tidy();
        if out.0.len() > LARGEST_CLAUSE { Err(Failure::TooLarge) } else { Ok(()) }
    }

    /// After [`conclude`](Self::conclude): the premise on this side, under the unifier.
    pub fn instance(&self, side: Side) -> &Clause {
        &self.instances[side]
    }
}

/// Appends `terms` with `new` for each `old`, or stops short once `out` is too large.
fn replace_all(terms: &Term, old: &Term, new: &Term, out: &mut TermBuf) {
    let (mut open, mut offset) = (smallvec::SmallVec::<[(usize, usize); 16]>::new(), 0);
    while let Some(&cell) = terms.get(offset) {
        if cell == old[0] && terms.at(offset) == old && out.len() <= LARGEST_CLAUSE {
            out.extend_from_slice(new);
            offset += old.len();
        } else {
            open.push((out.len(), offset + cell.size()));
            out.push(cell);
            offset += 1;
        }
        while let Some(&(start, _)) = open.last().filter(|(_, end)| *end == offset) {
            close(out, start);
            open.pop();
        }
    }
}
