//! Unification of two left sides in place, for weighing critical pairs by the million.
//!
//! A variable is bound to a subterm where it lies, and nothing is copied. That can take exponential time,
//! so it gives up after a fixed number of steps; what is claimed of a saturated set does not rest on it.

use crate::rewriting::term::{Cell, Term, TermBuf, TermExt, Var, close};
use crate::run::deep_over;

const MOST_STEPS: u32 = 600;
/// Each variable of an instance may be found only at the end of a chain of so many.
const MOST_BOUND: usize = 1 << 12;

/// Which of the two rules a variable belongs to: 0 for the outer, 1 for the inner.
pub(crate) type Side = usize;

#[derive(Default)]
pub(crate) struct Bindings {
    /// The offset and side of each variable's value, plus one; 0 if it has none.
    slots: Vec<u32>,
    steps: u32,
    bound: usize,
}

impl Bindings {
    /// Whether the last unification failed only because it took too many steps.
    pub fn gave_up(&self) -> bool {
        self.steps >= MOST_STEPS || self.bound > MOST_BOUND
    }
}

pub(crate) struct Unifier<'a> {
    lefts: [&'a Term; 2],
    bindings: &'a mut Bindings,
}

impl<'a> Unifier<'a> {
    /// The most general unifier of the outer left side's subterm at `offset` with the inner left side.
    pub fn find(lefts: [&'a Term; 2], offset: usize, variables: Var, bindings: &'a mut Bindings) -> Option<Self> {
        Self::between(lefts, [(offset, 0), (0, 1)], variables, bindings)
    }

    /// The same for any two subterms, each given by its offset and side.
    #[inline]
    pub fn between(
        lefts: [&'a Term; 2],
        [first, second]: [(usize, Side); 2],
        variables: Var,
        bindings: &'a mut Bindings,
    ) -> Option<Self> {
        bindings.slots.clear();
        bindings.slots.resize(2 * variables as usize, 0);
        (bindings.steps, bindings.bound) = (0, 0);
        let mut unifier = Self { lefts, bindings };
        unifier.unify(first, second).then_some(unifier)
    }

    /// The subterm that a variable is bound to, and the side of the variables in it.
    #[inline]
    pub fn value(&self, variable: Var, side: Side) -> Option<(&'a Term, Side)> {
        self.place(variable, side).map(|(offset, side)| (self.lefts[side].at(offset), side))
    }

    /// Runs one level of a recursion that goes from variables to their values.
    #[inline]
    pub fn deep<R>(&self, level: impl FnOnce() -> R) -> R {
        deep_over(self.bindings.bound, level)
    }

    /// Appends the instance of `term`; false if `out` would get longer than `limit`.
    pub fn write(&self, term: &Term, side: Side, limit: usize, out: &mut TermBuf) -> bool {
        let start = out.len();
        match term.as_var().map(|variable| (variable, self.value(variable, side))) {
            Some((_, Some((value, side)))) => return self.deep(|| self.write(value, side, limit, out)),
            Some((variable, None)) => out.push(Cell::var(2 * variable + side as Var)),
            None => out.push(term[0]),
        }
        let fits = out.len() <= limit && term.args().all(|argument| self.write(argument, side, limit, out));
        close(out, start);
        fits
    }

    #[inline]
    fn place(&self, variable: Var, side: Side) -> Option<(usize, Side)> {
        let slot = self.bindings.slots[2 * variable as usize + side].checked_sub(1)? as usize;
        Some((slot >> 1, slot & 1))
    }

    #[inline]
    fn resolve(&self, mut place: (usize, Side)) -> ((usize, Side), Cell) {
        loop {
            let cell = self.lefts[place.1][place.0];
            match cell.as_var().and_then(|variable| self.place(variable, place.1)) {
                Some(bound) => place = bound,
                None => return (place, cell),
            }
        }
    }

    fn unify(&mut self, (mut first, first_side): (usize, Side), (mut second, second_side): (usize, Side)) -> bool {
        let end = first + self.lefts[first_side][first].size();
        while first < end {
            let (left, right) = (self.lefts[first_side][first], self.lefts[second_side][second]);
            if !left.is_var() && !right.is_var() {
                if left.head() != right.head() {
                    return false;
                }
                (first, second) = (first + 1, second + 1);
                continue;
            }
            let ((one, one_cell), (other, other_cell)) =
                (self.resolve((first, first_side)), self.resolve((second, second_side)));
            let fits = match (one_cell.as_var(), other_cell.as_var()) {
                (Some(x), Some(y)) if x == y && one.1 == other.1 => true,
                (_, Some(y)) => self.bind(y, other.1, one),
                (Some(x), None) => self.bind(x, one.1, other),
                (None, None) => self.tick() && self.unify(one, other),
            };
            if !fits {
                return false;
            }
            (first, second) = (first + left.size(), second + right.size());
        }
        true
    }

    fn bind(&mut self, variable: Var, side: Side, value: (usize, Side)) -> bool {
        let is_free = self.lacks(value, variable, side);
        self.bindings.slots[2 * variable as usize + side] = (value.0 << 1 | value.1) as u32 + 1;
        self.bindings.bound += 1;
        is_free && self.bindings.bound <= MOST_BOUND
    }

    /// The occurs check.
    fn lacks(&mut self, (offset, side): (usize, Side), variable: Var, variable_side: Side) -> bool {
        let term = self.lefts[side].at(offset);
        term.vars().all(|other| match self.place(other, side) {
            Some(bound) => self.tick() && self.lacks(bound, variable, variable_side),
            None => other != variable || side != variable_side,
        })
    }

    fn tick(&mut self) -> bool {
        self.bindings.steps += 1;
        self.bindings.steps < MOST_STEPS
    }
}
