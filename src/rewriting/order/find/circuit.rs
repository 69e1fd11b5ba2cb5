//! Boolean circuits over the choices that make an order. Equal gates are shared and constants are folded.
//!
//! A gate comes after its operands, so ascending order is an order of evaluation.

use std::ops::Not;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::rewriting::term::Sym;

/// One bit of an order. Precedence and status belong to the leader of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Choice {
    /// The first is above the second, as in the natural precedence; if not, it is below.
    Above(Sym, Sym),
    Multiset(Sym),
    /// Right rather than left status, unless it is multiset.
    Right(Sym),
    WeightBit(Sym, u8),
}

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Wire(u32);

impl Wire {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self::FALSE.negated_if(value)
    }

    pub fn output(gate: usize) -> Self {
        Self(2 * gate as u32)
    }

    pub fn gate(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    /// Its value, given those of the gates.
    pub fn holds(self, values: &[bool]) -> bool {
        values[self.gate()] != self.is_negated()
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    True,
    Input(Choice),
    And([Wire; 2]),
    Xor([Wire; 2]),
    Majority([Wire; 3]),
}

impl Gate {
    pub fn operands(&self) -> &[Wire] {
        match self {
            Self::True | Self::Input(_) => &[],
            Self::And(operands) | Self::Xor(operands) => operands,
            Self::Majority(operands) => operands,
        }
    }
}

pub(super) struct Circuit(IndexSet<Gate, FxBuildHasher>);

impl Circuit {
    pub fn new() -> Self {
        Self([Gate::True].into_iter().collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn gate(&self, index: usize) -> Gate {
        self.0[index]
    }

    pub fn input(&mut self, choice: Choice) -> Wire {
        self.share(Gate::Input(choice))
    }

    /// The gate of `choice`, if anything has asked for it.
    pub fn find(&self, choice: Choice) -> Option<usize> {
        self.0.get_index_of(&Gate::Input(choice))
    }

    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        match (a.min(b), a.max(b)) {
            (a, b) if a == Wire::TRUE || a == b => b,
            (a, b) if a == Wire::FALSE || a == !b => Wire::FALSE,
            (a, b) => self.share(Gate::And([a, b])),
        }
    }

    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        let plain = match (a.gate().min(b.gate()), a.gate().max(b.gate())) {
            (low, high) if low == high => Wire::FALSE,
            (0, high) => !Wire::output(high),
            (low, high) => self.share(Gate::Xor([Wire::output(low), Wire::output(high)])),
        };
        plain.negated_if(a.is_negated() != b.is_negated())
    }

    pub fn majority(&mut self, mut operands: [Wire; 3]) -> Wire {
        operands.sort_unstable();
        match operands {
            [Wire::TRUE, b, c] => self.or(b, c),
            [Wire::FALSE, b, c] => self.and(b, c),
            [a, b, c] if a == b || b == c => b,
            [a, b, c] if a == !b => c,
            [a, b, c] if b == !c => a,
            _ => self.share(Gate::Majority(operands)),
        }
    }

    /// The gates that `roots` depend on, in ascending order.
    pub fn cone(&self, roots: &[Wire]) -> Vec<usize> {
        let mut seen = vec![false; self.len()];
        let (mut cone, mut pending) = (Vec::new(), [roots, &[Wire::TRUE]].concat());
        while let Some(wire) = pending.pop() {
            if !std::mem::replace(&mut seen[wire.gate()], true) {
                cone.push(wire.gate());
                pending.extend_from_slice(self.0[wire.gate()].operands());
            }
        }
        cone.sort_unstable();
        cone
    }

    /// Computes the `values` of the gates in `cone` from those of its inputs.
    pub fn evaluate(&self, cone: &[usize], values: &mut [bool]) {
        for &gate in cone {
            values[gate] = match self.0[gate] {
                Gate::True => true,
                Gate::Input(_) => continue,
                Gate::And([a, b]) => a.holds(values) & b.holds(values),
                Gate::Xor([a, b]) => a.holds(values) ^ b.holds(values),
                Gate::Majority(operands) => operands.iter().filter(|wire| wire.holds(values)).count() > 1,
            };
        }
    }

    fn share(&mut self, gate: Gate) -> Wire {
        Wire::output(self.0.insert_full(gate).0)
    }
}
