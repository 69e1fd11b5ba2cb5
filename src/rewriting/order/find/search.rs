//! One search: values of the choices under which given wires hold, with few departures from the wanted values.

use super::circuit::{Choice, Circuit, Gate, Wire};
use super::sat::Sat;
use super::space::{Space, WEIGHT_BITS};
use crate::rewriting::order::Order;
use crate::rewriting::term::Sym;
use crate::run::{Budget, Stop};

const CONFLICTS_TO_DECIDE: usize = 4000;
const CONFLICTS_TO_APPROACH: usize = 100;
/// In this many rounds a contradiction costs one wanted value; in the later ones, half of those that it blames.
const CAREFUL_ROUNDS: usize = 8;
const ROUNDS: usize = 24;

pub(super) struct Search<'a> {
    circuit: &'a Circuit,
    space: &'a Space,
    near: Option<&'a Order>,
    budget: &'a Budget,
    roots: &'a [Wire],
    cone: Vec<usize>,
    inputs: Vec<(usize, Choice)>,
    /// The value of each gate of the cone under `near`.
    wanted: Vec<bool>,
    values: Vec<bool>,
}

impl<'a> Search<'a> {
    pub fn new(
        circuit: &'a Circuit,
        space: &'a Space,
        roots: &'a [Wire],
        near: Option<&'a Order>,
        budget: &'a Budget,
    ) -> Self {
        let cone = circuit.cone(roots);
        let input =
            |&gate: &usize| if let Gate::Input(choice) = circuit.gate(gate) { Some((gate, choice)) } else { None };
        let inputs: Vec<_> = cone.iter().filter_map(input).collect();
        let precedence = space.precedence(&[], space.fixed_top, near);
        let mut wanted = vec![false; circuit.len()];
        for &(gate, choice) in &inputs {
            wanted[gate] = match choice {
                Choice::Above(f, g) => precedence.rank(f) > precedence.rank(g),
                _ => space.preferred(choice, near),
            };
        }
        circuit.evaluate(&cone, &mut wanted);
        Self { circuit, space, near, budget, roots, cone, inputs, values: wanted.clone(), wanted }
    }

    /// Uses and keeps the solver in `kept`, unless that is mostly filled with gates of earlier searches.
    pub fn run(mut self, kept: &mut Option<Sat>) -> Result<Option<Order>, Stop> {
        self.budget.spend(100 + 3 * self.cone.len() + 15 * self.space.arities.len() + self.circuit.len() / 100)?;
        if !self.holds() {
            let mut sat = kept.take().filter(|sat| sat.loaded < 500 + 4 * self.cone.len()).unwrap_or_else(Sat::new);
            sat.load(self.roots, self.circuit, self.space, self.budget)?;
            let sat = kept.insert(sat);
            if sat.solve(self.roots, CONFLICTS_TO_DECIDE, self.budget)? != Some(true) {
                return Ok(None);
            }
            self.read(sat);
            self.approach(sat)?;
            self.lighten()?;
        }
        Ok(Some(self.order()))
    }

    fn holds(&self) -> bool {
        self.roots.iter().all(|root| root.holds(&self.values))
    }

    fn read(&mut self, sat: &Sat) {
        self.inputs.iter().for_each(|&(gate, _)| self.values[gate] = sat.value(Wire::output(gate)));
    }

    /// Assumes the wanted values too, and gives up those that stand in the way, the least important first.
    fn approach(&mut self, sat: &mut Sat) -> Result<(), Stop> {
        self.inputs.sort_by_key(|&(_, choice)| match choice {
            Choice::WeightBit(_, bit) => WEIGHT_BITS - bit,
            Choice::Right(_) => 0,
            Choice::Multiset(_) => 1,
            Choice::Above(..) => u8::MAX,
        });
        let wishes = self.inputs.iter().map(|&(gate, _)| Wire::output(gate).negated_if(!self.wanted[gate]));
        let mut assumed: Vec<Wire> = self.roots.iter().copied().chain(wishes).collect();
        for round in 0..ROUNDS {
            match sat.solve(&assumed, CONFLICTS_TO_APPROACH, self.budget)? {
                Some(false) => {}
                Some(true) => {
                    self.read(sat);
                    break;
                }
                None => break,
            }
            let blamed: Vec<usize> = (self.roots.len()..assumed.len()).filter(|&at| sat.blames(assumed[at])).collect();
            let dropped = if round < CAREFUL_ROUNDS { 1 } else { blamed.len().div_ceil(2) };
            blamed.iter().rev().take(dropped).for_each(|&at| _ = assumed.remove(at));
        }
        Ok(())
    }

    /// Gives each weight its wanted value if that will do, and otherwise the least positive one that will.
    fn lighten(&mut self) -> Result<(), Stop> {
        let mut weights = std::collections::BTreeMap::<Sym, Vec<(usize, u8)>>::new();
        for &(gate, choice) in &self.inputs {
            if let Choice::WeightBit(symbol, bit) = choice {
                weights.entry(symbol).or_default().push((gate, bit));
            }
        }
        for bits in weights.values() {
            let weight = |values: &[bool]| bits.iter().map(|&(gate, bit)| u32::from(values[gate]) << bit).sum::<u32>();
            let (wanted, found) = (weight(&self.wanted), weight(&self.values));
            for weight in [wanted].into_iter().chain(1..found.min(4)).chain([found]) {
                bits.iter().for_each(|&(gate, bit)| self.values[gate] = weight >> bit & 1 == 1);
                if weight == found || self.evaluate()? {
                    break;
                }
            }
        }
        self.evaluate().map(drop)
    }

    fn evaluate(&mut self) -> Result<bool, Stop> {
        self.budget.spend(self.cone.len() / 2)?;
        self.circuit.evaluate(&self.cone, &mut self.values);
        Ok(self.holds())
    }

    /// The order with the weights that were found, and only those pairs and statuses that the roots rest on.
    fn order(&self) -> Order {
        let mut needed = vec![false; self.circuit.len()];
        let (mut pairs, mut pending) = (Vec::new(), self.roots.to_vec());
        while let Some(wire) = pending.pop() {
            if std::mem::replace(&mut needed[wire.gate()], true) {
                continue;
            }
            match self.circuit.gate(wire.gate()) {
                Gate::Input(Choice::Above(f, g)) => pairs.push(if self.values[wire.gate()] { (f, g) } else { (g, f) }),
                Gate::And(both) if self.values[wire.gate()] => pending.extend(both),
                Gate::And(both) => {
                    let failing = both.into_iter().filter(|operand| !operand.holds(&self.values));
                    pending.extend(failing.min_by_key(|wire| (wire.holds(&self.wanted), !needed[wire.gate()])));
                }
                _ => {}
            }
        }
        self.inputs.iter().for_each(|&(gate, choice)| needed[gate] |= matches!(choice, Choice::WeightBit(..)));
        let chosen = |choice| match self.circuit.find(choice) {
            Some(gate) if needed[gate] => self.values[gate],
            _ => self.space.preferred(choice, self.near),
        };
        self.space.order(&pairs, chosen, self.near)
    }
}
