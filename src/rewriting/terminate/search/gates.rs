//! Boolean gates and binary arithmetic as clauses in a SAT solver. Equal gates are shared and constants are folded.
//!
//! Gates charge the budget but do not fail; the loops that build them poll it.

use batsat::callbacks::AsyncInterrupt;
use batsat::{Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::rewriting::order::solve_metered;
use crate::run::{Budget, Stop};

const CLAUSE_WORK: usize = 15;

/// A natural number, lowest bit first. Zero has no bits.
pub(super) type Number = SmallVec<[Lit; 8]>;

pub(super) struct Gates<'a> {
    solver: Solver<AsyncInterrupt>,
    pub yes: Lit,
    /// By whether it is `xor`, and by its operands. `and` is the majority with a false operand.
    shared: FxHashMap<(bool, [Lit; 3]), Lit>,
    clause: Vec<Lit>,
    /// No result of arithmetic may need more bits.
    width: usize,
    pub budget: &'a Budget,
}

impl<'a> Gates<'a> {
    pub fn new(width: usize, budget: &'a Budget) -> Self {
        let mut solver = Solver::new(SolverOpts::default(), AsyncInterrupt::default());
        let yes = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![yes]);
        Self { solver, yes, shared: FxHashMap::default(), clause: Vec::new(), width, budget }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.yes } else { !self.yes }
    }

    pub fn choice(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Makes one of `literals` hold.
    pub fn require(&mut self, literals: &[Lit]) {
        _ = self.budget.spend(CLAUSE_WORK);
        self.clause.clear();
        self.clause.extend(literals);
        self.solver.add_clause_reuse(&mut self.clause);
    }

    pub fn at_most_one(&mut self, literals: &[Lit]) {
        let mut earlier = !self.yes;
        for &literal in literals {
            self.require(&[!earlier, !literal]);
            earlier = self.or(earlier, literal);
        }
    }

    /// Whether all that is required can hold, with the `assumed` literals.
    pub fn solve(&mut self, assumed: &[Lit]) -> Result<bool, Stop> {
        self.budget.check()?;
        Ok(solve_metered(&mut self.solver, assumed, usize::MAX, self.shared.len() / 8, self.budget)? == Some(true))
    }

    pub fn holds(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    pub fn value(&self, number: &[Lit]) -> i64 {
        number.iter().rev().fold(0, |value, &bit| 2 * value + i64::from(self.holds(bit)))
    }

    /// The output of a gate, and whether it has yet to be defined.
    fn output(&mut self, is_xor: bool, mut operands: [Lit; 3]) -> (Lit, bool) {
        _ = self.budget.spend(4);
        operands.sort_unstable();
        if let Some(&known) = self.shared.get(&(is_xor, operands)) {
            return (known, false);
        }
        let new = self.choice();
        self.shared.insert((is_xor, operands), new);
        (new, true)
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        if a == self.yes || b == !self.yes || a == b {
            return b;
        } else if b == self.yes || a == !self.yes {
            return a;
        } else if a == !b {
            return !self.yes;
        }
        let (out, is_new) = self.output(false, [a, b, !self.yes]);
        if is_new {
            [&[!out, a][..], &[!out, b], &[out, !a, !b]].into_iter().for_each(|clause| self.require(clause));
        }
        out
    }

    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    pub fn any(&mut self, literals: &[Lit]) -> Lit {
        literals.iter().fold(!self.yes, |any, &literal| self.or(any, literal))
    }

    /// `a or (b and c)`.
    pub fn or_both(&mut self, a: Lit, b: Lit, c: Lit) -> Lit {
        let both = self.and(b, c);
        self.or(a, both)
    }

    pub fn select(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            return then;
        }
        let first = self.and(condition, then);
        self.or_both(first, !condition, otherwise)
    }

    fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        for (a, b) in [(a, b), (b, a)] {
            if a.var() == self.yes.var() {
                return if a == self.yes { !b } else { b };
            }
        }
        if a.var() == b.var() {
            return self.constant(a != b);
        }
        let (out, is_new) = self.output(true, [a, b, !self.yes]);
        if is_new {
            [[!out, a, b], [!out, !a, !b], [out, !a, b], [out, a, !b]].iter().for_each(|clause| self.require(clause));
        }
        out
    }

    fn majority(&mut self, a: Lit, b: Lit, c: Lit) -> Lit {
        for (a, b, c) in [(a, b, c), (b, c, a), (c, a, b)] {
            if a.var() == self.yes.var() {
                return if a == self.yes { self.or(b, c) } else { self.and(b, c) };
            } else if a.var() == b.var() {
                return if a == b { a } else { c };
            }
        }
        let (out, is_new) = self.output(false, [a, b, c]);
        for (a, b) in [(a, b), (b, c), (c, a)].into_iter().filter(|_| is_new) {
            self.require(&[out, !a, !b]);
            self.require(&[!out, a, b]);
        }
        out
    }

    pub fn number(&mut self, bits: usize) -> Number {
        (0..bits).map(|_| self.choice()).collect()
    }

    fn bit(&self, number: &[Lit], place: usize) -> Lit {
        number.get(place).copied().unwrap_or(!self.yes)
    }

    fn trimmed(&mut self, mut number: Number) -> Number {
        while let Some(&top) = number.last().filter(|&&top| top == !self.yes || number.len() > self.width) {
            self.require(&[!top]);
            number.pop();
        }
        number
    }

    pub fn add(&mut self, a: &[Lit], b: &[Lit]) -> Number {
        let (mut sum, mut carry) = (Number::new(), !self.yes);
        for place in 0..a.len().max(b.len()) {
            let (a, b) = (self.bit(a, place), self.bit(b, place));
            let half = self.xor(a, b);
            sum.push(self.xor(half, carry));
            carry = self.majority(a, b, carry);
        }
        sum.push(carry);
        self.trimmed(sum)
    }

    pub fn multiply(&mut self, a: &[Lit], b: &[Lit]) -> Number {
        let mut product = Number::new();
        for (shift, &factor) in a.iter().enumerate() {
            let mut row = Number::from_elem(!self.yes, shift);
            row.extend(b.iter().map(|&bit| self.and(factor, bit)));
            let row = self.trimmed(row);
            product = self.add(&product, &row);
        }
        product
    }

    /// `a >= b`, or `a > b` if it is `strict`.
    pub fn exceeds(&mut self, a: &[Lit], b: &[Lit], strict: bool) -> Lit {
        (0..a.len().max(b.len()))
            .fold(self.constant(!strict), |below, place| self.majority(self.bit(a, place), !self.bit(b, place), below))
    }
}
