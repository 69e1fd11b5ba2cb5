//! `s > t` in a Knuth-Bendix ordering as a circuit, with weights in binary, after Zankl, Hirokawa and Middeldorp,
//! "KBO orientability" (2009).
//!
//! A unary symbol of weight 0 overrides the precedence that is chosen, and is moved to its top afterwards.
//! A tie is broken by the first arguments that are not identical, even if `~` makes them equivalent, which is safe.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::circuit::{Choice, Circuit, Wire};
use super::space::{MAX_WEIGHT, Space, WEIGHT_BITS};
use crate::rewriting::order::kbo::occurrences;
use crate::rewriting::order::sums::{Id, Ids, Judge, cancel};
use crate::rewriting::term::{Sym, Term, TermExt};
use crate::run::{Budget, Stop, deep};

/// Bits, the lowest first.
type Number = SmallVec<[Wire; 8]>;

/// The weight of one term less that of another: a constant plus multiples of the free weights.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Difference {
    constant: i64,
    multiples: Vec<(Sym, i64)>,
}

/// For each difference that has been encoded, whether it is positive and whether it is at least 0.
pub(super) type Signs = FxHashMap<Difference, [Wire; 2]>;

pub(super) struct KboEncoder<'a> {
    pub signs: &'a mut Signs,
    pub space: &'a Space,
    pub circuit: &'a mut Circuit,
}

impl KboEncoder<'_> {
    /// Whether no weight is below its least value, and at most one unary symbol weighs 0.
    pub fn admissible(&mut self) -> Wire {
        let (space, mut broken, mut has_top) = (self.space, Wire::FALSE, Wire::FALSE);
        for symbol in space.symbols().filter(|&f| space.fixed_weight(f).is_none() && space.arities[f.index()] < 2) {
            let mut fault = self.is_weightless(symbol);
            if space.may_be_top(symbol) {
                (fault, has_top) = (self.circuit.and(has_top, fault), self.circuit.or(has_top, fault));
            }
            broken = self.circuit.or(broken, fault);
        }
        !broken
    }

    pub fn encode<'t>(&mut self, mut s: &'t Term, mut t: &'t Term, budget: &Budget) -> Result<Wire, Stop> {
        let mut levels: Vec<[Wire; 2]> = Vec::new();
        let tie_break = loop {
            let gates = self.circuit.len();
            let Some(difference) = self.difference(s, t) else { break Wire::FALSE };
            let signs @ [positive, at_least_zero] = self.signs(difference);
            budget.spend(20 + s.len() + t.len() + 5 * (self.circuit.len() - gates))?;
            if !levels.contains(&signs) {
                levels.push(signs);
            }
            match (s.root(), t.root()) {
                _ if positive == at_least_zero => break Wire::FALSE,
                (Some(f), Some(g)) if f == g && s[0].is_commutative() => {
                    break deep(|| self.unordered(f, s, t, budget))?;
                }
                (Some(f), Some(g)) if self.space.fixed.equivalent(f, g) => {}
                (Some(f), Some(g)) => break self.above(f, g),
                (f, _) => break Wire::constant(f.is_some()),
            }
            let Some(pair) = s.args().zip(t.args()).find(|(a, b)| a != b) else { break Wire::FALSE };
            (s, t) = pair;
        };
        Ok(levels.into_iter().rfold(tie_break, |inner, [positive, at_least_zero]| {
            let decided = self.circuit.or(positive, inner);
            if positive == at_least_zero { positive } else { self.circuit.and(at_least_zero, decided) }
        }))
    }

    /// Breaks a tie between two applications of the commutative symbol `root`.
    fn unordered(&mut self, root: Sym, s: &Term, t: &Term, budget: &Budget) -> Result<Wire, Stop> {
        let mut terms = IndexSet::default();
        let [mut left, mut right] = [s, t].map(|term| {
            let mut ids: Ids = term.args().map(|argument| terms.insert_full(argument).0 as Id).collect();
            ids.sort_unstable();
            ids
        });
        cancel(&mut left, &mut right);
        let mut arguments = Arguments { encoder: self, terms, known: FxHashMap::default(), budget };
        match s[0].is_ac() {
            _ if left.is_empty() => Ok(Wire::FALSE),
            true => arguments.outranks(root, &left, &right),
            false => arguments.dominates(&left, &right),
        }
    }

    /// `None` if some variable is more frequent in `t`.
    fn difference(&self, s: &Term, t: &Term) -> Option<Difference> {
        let mut counts = BTreeMap::new();
        for (term, sign) in [(s, 1), (t, -1)] {
            occurrences(term)
                .for_each(|(cell, count)| *counts.entry(cell.resized(1)).or_insert(0) += sign * count as i64);
        }
        let mut difference = Difference { constant: 0, multiples: Vec::new() };
        for (head, count) in counts.into_iter().filter(|&(_, count)| count != 0) {
            match head.as_sym().map(|symbol| (symbol, self.space.fixed_weight(symbol))) {
                None if count < 0 => return None,
                None => difference.constant += count,
                Some((_, Some(weight))) => difference.constant += count * i64::from(weight),
                Some((symbol, None)) => difference.multiples.push((symbol, count)),
            }
        }
        Some(difference)
    }

    fn signs(&mut self, difference: Difference) -> [Wire; 2] {
        if let Some(&known) = self.signs.get(&difference) {
            return known;
        }
        let (mut least, mut most) = (difference.constant, difference.constant);
        for &(symbol, count) in &difference.multiples {
            let (light, heavy) = (count * i64::from(self.space.least_weight(symbol)), count * i64::from(MAX_WEIGHT));
            (least, most) = (least + light.min(heavy), most + light.max(heavy));
        }
        let mut sides = None;
        let signs = [1, 0].map(|bound| {
            if least >= bound || most < bound {
                return Wire::constant(least >= bound);
            }
            let [plus, minus] = &*sides.get_or_insert_with(|| [1, -1].map(|sign| self.side(&difference, sign)));
            (0..plus.len().max(minus.len())).fold(Wire::constant(bound == 0), |lower, index| {
                self.circuit.majority([bit(plus, index), !bit(minus, index), lower])
            })
        });
        self.signs.insert(difference, signs);
        signs
    }

    /// The sum of the parts of `difference` that have this `sign`.
    fn side(&mut self, difference: &Difference, sign: i64) -> Number {
        let mut sum = Number::new();
        for &(symbol, count) in &difference.multiples {
            for shift in binary(sign * count).enumerate().filter_map(|(shift, set)| set.then_some(shift)) {
                let shifted: Number = std::iter::repeat_n(Wire::FALSE, shift).chain(self.weight(symbol)).collect();
                sum = self.add(&sum, &shifted);
            }
        }
        self.add(&sum, &binary(sign * difference.constant).map(Wire::constant).collect())
    }

    fn add(&mut self, first: &Number, second: &Number) -> Number {
        let (mut sum, mut carry) = (Number::new(), Wire::FALSE);
        for index in 0..first.len().max(second.len()) {
            let (a, b) = (bit(first, index), bit(second, index));
            let half = self.circuit.xor(a, b);
            sum.push(self.circuit.xor(half, carry));
            carry = self.circuit.majority([a, b, carry]);
        }
        sum.extend((carry != Wire::FALSE).then_some(carry));
        sum
    }

    fn weight(&mut self, symbol: Sym) -> Number {
        (0..WEIGHT_BITS).map(|bit| self.circuit.input(Choice::WeightBit(symbol, bit))).collect()
    }

    fn is_weightless(&mut self, symbol: Sym) -> Wire {
        self.weight(symbol).into_iter().fold(Wire::TRUE, |all, bit| self.circuit.and(all, !bit))
    }

    fn is_top(&mut self, symbol: Sym) -> Wire {
        match self.space.may_be_top(symbol) {
            true => self.is_weightless(symbol),
            false => Wire::constant(self.space.fixed_top.is_some_and(|top| self.space.fixed.equivalent(top, symbol))),
        }
    }

    fn above(&mut self, f: Sym, g: Sym) -> Wire {
        let (f_is_top, g_is_top) = (self.is_top(f), self.is_top(g));
        let chosen = self.space.above(f, g, self.circuit);
        let stands = self.circuit.and(chosen, !g_is_top);
        self.circuit.or(f_is_top, stands)
    }
}

/// The arguments of two applications of one commutative symbol.
struct Arguments<'a, 'e> {
    encoder: &'a mut KboEncoder<'e>,
    terms: IndexSet<&'a Term, FxBuildHasher>,
    known: FxHashMap<(Id, Id), Wire>,
    budget: &'a Budget,
}

impl Judge for Arguments<'_, '_> {
    type Truth = Wire;
    const YES: Wire = Wire::TRUE;
    const NO: Wire = Wire::FALSE;

    fn and(&mut self, a: Wire, b: Wire) -> Wire {
        self.encoder.circuit.and(a, b)
    }

    fn or(&mut self, a: Wire, b: Wire) -> Wire {
        self.encoder.circuit.or(a, b)
    }

    fn spend(&self, work: usize) -> Result<(), Stop> {
        self.budget.spend(2 * work)
    }

    fn root(&self, term: Id) -> Option<Sym> {
        self.terms[term as usize].root()
    }

    fn same_rank(&self, f: Sym, g: Sym) -> bool {
        self.encoder.space.fixed.equivalent(f, g)
    }

    fn above(&mut self, f: Sym, g: Sym) -> Wire {
        if self.same_rank(f, g) { Wire::FALSE } else { self.encoder.above(f, g) }
    }

    fn greater(&mut self, s: Id, t: Id) -> Result<Wire, Stop> {
        if let Some(&known) = self.known.get(&(s, t)) {
            return Ok(known);
        }
        let wire = self.encoder.encode(self.terms[s as usize], self.terms[t as usize], self.budget)?;
        self.known.insert((s, t), wire);
        Ok(wire)
    }
}

fn bit(number: &Number, index: usize) -> Wire {
    number.get(index).copied().unwrap_or(Wire::FALSE)
}

/// The bits of `value`, the lowest first; none if it is not positive.
fn binary(value: i64) -> impl Iterator<Item = bool> {
    (0..i64::BITS - value.max(0).leading_zeros()).map(move |index| value >> index & 1 == 1)
}
