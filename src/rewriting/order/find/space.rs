//! The orders within a template: which choices are free, and the order that a set of choices stands for.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::circuit::{Choice, Circuit, Wire};
use crate::rewriting::order::{Family, Kbo, Order, PathOrder, Precedence, Status, Template};
use crate::rewriting::term::{Signature, Sym};

pub(super) const WEIGHT_BITS: u8 = 4;
pub(super) const MAX_WEIGHT: u32 = (1 << WEIGHT_BITS) - 1;

pub(super) struct Space {
    pub template: Template,
    /// The precedence that the template fixes.
    pub fixed: Precedence,
    pub natural: Precedence,
    /// The unary symbol to which the template gives the weight 0.
    pub fixed_top: Option<Sym>,
    statuses: BTreeMap<Sym, Status>,
    pub arities: Vec<usize>,
    /// For each symbol, whether the search chooses its weight.
    free_weights: Vec<bool>,
    /// For each symbol, whether it is unary and nothing in the template keeps it from having the weight 0.
    may_be_top: Vec<bool>,
}

impl Space {
    pub fn new(template: &Template, signature: &Signature, symbols: &[Sym]) -> Self {
        let arities: Vec<usize> = signature.symbols().map(|symbol| signature.arity(symbol)).collect();
        let mut free_weights = vec![false; arities.len()];
        if template.open && template.family == Family::Kbo {
            symbols.iter().for_each(|symbol| free_weights[symbol.index()] = !template.weights.contains_key(symbol));
        }
        let fixed_top = template.top(signature);
        let mut may_be_top: Vec<bool> = arities
            .iter()
            .zip(&free_weights)
            .map(|(&arity, &free)| free && arity == 1 && fixed_top.is_none())
            .collect();
        let equivalents = signature.symbols().map(|f| [f, template.pairs.leader(f)]).filter(|[f, g]| f != g);
        for symbol in equivalents.flatten().chain(template.pairs.steps().map(|(_, lower)| lower)) {
            may_be_top[symbol.index()] = false;
        }
        Self {
            template: template.clone(),
            fixed: template.pairs.closure(),
            natural: template.natural_precedence(signature),
            fixed_top,
            statuses: template.class_statuses(),
            arities,
            free_weights,
            may_be_top,
        }
    }

    pub fn symbols(&self) -> impl Iterator<Item = Sym> + Clone + use<> {
        (0..self.arities.len()).map(Sym::new)
    }

    pub fn leader(&self, symbol: Sym) -> Sym {
        self.template.pairs.leader(symbol)
    }

    /// Whether `f > g` in the precedence.
    pub fn above(&self, f: Sym, g: Sym, circuit: &mut Circuit) -> Wire {
        let (f, g) = (self.leader(f), self.leader(g));
        match (self.fixed.compare(f, g), self.natural.compare(f, g)) {
            (None, Some(Ordering::Greater)) => circuit.input(Choice::Above(f, g)),
            (None, Some(Ordering::Less)) => !circuit.input(Choice::Above(g, f)),
            (fixed, _) => Wire::constant(fixed == Some(Ordering::Greater)),
        }
    }

    /// Whether the class of `leader` has `status`.
    pub fn has_status(&self, leader: Sym, status: Status, circuit: &mut Circuit) -> Wire {
        if let Some(fixed) = self.fixed_status(leader) {
            return Wire::constant(fixed == status);
        }
        let multiset = match self.template.family {
            Family::Rpo => circuit.input(Choice::Multiset(leader)),
            _ => Wire::FALSE,
        };
        if status == Status::Multiset {
            return multiset;
        }
        let right = circuit.input(Choice::Right(leader));
        circuit.and(!multiset, right.negated_if(status == Status::Left))
    }

    pub fn fixed_weight(&self, symbol: Sym) -> Option<u32> {
        let free = self.free_weights.get(symbol.index()) == Some(&true);
        (!free).then(|| self.template.weights.get(&symbol).copied().unwrap_or(1))
    }

    pub fn may_be_top(&self, symbol: Sym) -> bool {
        self.may_be_top.get(symbol.index()) == Some(&true)
    }

    /// The least value of a free weight.
    pub fn least_weight(&self, symbol: Sym) -> u32 {
        u32::from(self.arities[symbol.index()] < 2 && !self.may_be_top(symbol))
    }

    /// How `near` makes a choice other than of precedence; without it, the default.
    pub fn preferred(&self, choice: Choice, near: Option<&Order>) -> bool {
        let status = |symbol| match near {
            Some(Order::Path(path)) => path.status(symbol),
            _ => self.template.family.default_status(),
        };
        match (choice, near) {
            (Choice::Above(..), _) => true,
            (Choice::Multiset(symbol), _) => self.template.family == Family::Rpo && status(symbol) == Status::Multiset,
            (Choice::Right(symbol), _) => status(symbol) == Status::Right,
            (Choice::WeightBit(symbol, bit), Some(Order::Kbo(kbo))) => {
                kbo.weight(symbol).clamp(self.least_weight(symbol), MAX_WEIGHT) >> bit & 1 == 1
            }
            (Choice::WeightBit(_, bit), _) => bit == 0,
        }
    }

    /// A total precedence with the pairs of the template, the `extra` ones and `top` first, otherwise like `near`.
    pub fn precedence(&self, extra: &[(Sym, Sym)], top: Option<Sym>, near: Option<&Order>) -> Precedence {
        let (near, top) = (near.and_then(Order::precedence), top.map(|top| self.leader(top)));
        let priority = |f| (Some(f) == top, near.map(|near| near.rank(f)), self.natural.rank(f));
        self.template.pairs.linear(self.arities.len(), extra, priority)
    }

    /// The order with the `extra` pairs in its precedence, and statuses and weights as `chosen`.
    pub fn order(&self, extra: &[(Sym, Sym)], chosen: impl Fn(Choice) -> bool, near: Option<&Order>) -> Order {
        match self.template.family {
            Family::Polynomial => Order::Polynomial(self.template.interpretation.clone()),
            Family::Kbo => {
                let bits = |f| (0..WEIGHT_BITS).map(|bit| u32::from(chosen(Choice::WeightBit(f, bit))) << bit).sum();
                let weights: Vec<u32> =
                    self.symbols().map(|f| self.fixed_weight(f).unwrap_or_else(|| bits(f))).collect();
                let top = self.symbols().find(|f| weights[f.index()] == 0 && self.arities[f.index()] == 1);
                Order::Kbo(Kbo { precedence: self.precedence(extra, top, near), weights, top })
            }
            family => Order::Path(PathOrder {
                precedence: self.precedence(extra, None, near),
                statuses: self.symbols().map(|symbol| self.status(self.leader(symbol), &chosen)).collect(),
                default_status: family.default_status(),
            }),
        }
    }

    pub fn status(&self, leader: Sym, chosen: impl Fn(Choice) -> bool) -> Status {
        match self.fixed_status(leader) {
            Some(fixed) => fixed,
            None if chosen(Choice::Multiset(leader)) => Status::Multiset,
            None if chosen(Choice::Right(leader)) => Status::Right,
            None => Status::Left,
        }
    }

    fn fixed_status(&self, leader: Sym) -> Option<Status> {
        let free = self.template.open && leader.index() < self.arities.len();
        self.statuses.get(&leader).copied().or((!free).then(|| self.template.family.default_status()))
    }
}
