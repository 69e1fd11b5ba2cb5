//! The pairs that Buchberger's algorithm has still to treat.
//!
//! The syzygies of the pairs that are waiting or done generate those of all the leading terms. It follows Gebauer and
//! Möller, "On an installation of Buchberger's algorithm", with terms in place of monomials over the integers, and
//! selects as in Giovini and others, "One sugar cube, please".

use std::cmp::Ordering;

use num_integer::Integer as _;
use num_traits::One;

use super::{Criterion, Observer, PairKind, Step};
use crate::algebra::number::Integer;
use crate::algebra::poly::{Monomial, MonomialOrder};
use crate::run::{Budget, Stop};

/// A leading term up to a unit: over a field its size is 1.
#[derive(Clone, PartialEq)]
pub(super) struct Lead {
    pub monomial: Monomial,
    pub size: Integer,
}

impl Lead {
    pub fn divides(&self, other: &Self) -> bool {
        self.monomial.divides(&other.monomial) && (self.size.is_one() || other.size.is_multiple_of(&self.size))
    }

    fn lcm(&self, other: &Self) -> Self {
        let size = if self.size.is_one() { other.size.clone() } else { self.size.lcm(&other.size) };
        Self { monomial: self.monomial.lcm(&other.monomial), size }
    }

    fn is_coprime_to(&self, other: &Self) -> bool {
        self.monomial.0.iter().zip(&other.monomial.0).all(|(a, b)| *a == 0 || *b == 0)
            && self.size.gcd(&other.size).is_one()
    }
}

pub(super) struct Pair {
    pub first: usize,
    pub second: usize,
    pub kind: PairKind,
    /// The term that cancels, or the leading term of the gcd polynomial.
    pub lead: Lead,
    pub sugar: u64,
}

#[derive(Default)]
pub(super) struct Pairs {
    pub leads: Vec<Lead>,
    /// The degree that each element would have if the input were homogeneous.
    pub sugars: Vec<u64>,
    /// The elements whose leading term no later one divides.
    pub active: Vec<usize>,
    /// Whether the pair with the least lcm is next, whatever its sugar.
    pub ignores_sugar: bool,
    /// The next is last.
    waiting: Vec<Pair>,
}

impl Pairs {
    pub fn next(&mut self) -> Option<Pair> {
        loop {
            let pair = self.waiting.pop()?;
            if pair.kind == PairKind::S || !self.active.iter().any(|&other| self.leads[other].divides(&pair.lead)) {
                return Some(pair);
            }
        }
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    /// Pairs a new element with the others.
    pub fn insert<E>(
        &mut self,
        lead: Lead,
        sugar: u64,
        order: &MonomialOrder,
        observer: &mut Observer<E>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let number = self.leads.len();
        let cost = 1 + order.variables() / 8 + (lead.size.bits() as usize / 32).pow(2);
        budget.spend(4 * cost * (self.waiting.len() + self.active.len()))?;
        self.leads.push(lead.clone());
        self.sugars.push(sugar);
        let is_chained = |pair: &mut Pair| {
            pair.kind == PairKind::S
                && lead.divides(&pair.lead)
                && [pair.first, pair.second].iter().all(|&end| self.leads[end].lcm(&lead) != pair.lead)
        };
        for Pair { first, second, .. } in self.waiting.extract_if(.., is_chained) {
            observer.tell(Step::Discarded { first, second, criterion: Criterion::Chain(number) })?;
        }
        let mut fresh: Vec<_> = self.active.iter().map(|&old| Some(self.pair(old, number, PairKind::S))).collect();
        let is_coprime = |pair: &Pair| self.leads[pair.first].is_coprime_to(&lead);
        for place in 0..fresh.len() {
            let Some(pair) = fresh[place].take() else { continue };
            let criterion = if is_coprime(&pair) {
                Some(Criterion::Coprime)
            } else {
                budget.spend(cost * fresh.len())?;
                let third = fresh.iter().flatten().find(|other| other.lead.divides(&pair.lead));
                third.map(|other| Criterion::Chain(other.first))
            };
            if let Some(criterion) = criterion {
                observer.tell(Step::Discarded { first: pair.first, second: number, criterion })?;
            }
            // A coprime pair counts as done, so it still discards others.
            fresh[place] = Some(pair).filter(|_| !matches!(criterion, Some(Criterion::Chain(_))));
        }
        let mut fresh: Vec<_> = fresh.into_iter().flatten().filter(|pair| !is_coprime(pair)).collect();
        for &old in &self.active {
            let size = &self.leads[old].size;
            if !size.is_multiple_of(&lead.size) && !lead.size.is_multiple_of(size) {
                fresh.push(self.pair(old, number, PairKind::Gcd));
            }
        }
        self.waiting.append(&mut fresh);
        self.waiting.sort_by(|a, b| {
            let by_lead = || order.compare(&b.lead.monomial, &a.lead.monomial);
            let by_age = || (b.kind, b.second, b.first).cmp(&(a.kind, a.second, a.first));
            let by_sugar = if self.ignores_sugar { Ordering::Equal } else { b.sugar.cmp(&a.sugar) };
            by_sugar.then_with(by_lead).then_with(by_age)
        });
        self.active.retain(|&old| !lead.divides(&self.leads[old]));
        self.active.push(number);
        Ok(())
    }

    fn pair(&self, first: usize, second: usize, kind: PairKind) -> Pair {
        let mut lead = self.leads[first].lcm(&self.leads[second]);
        if kind == PairKind::Gcd {
            lead.size = self.leads[first].size.gcd(&self.leads[second].size);
        }
        let excess = |end: usize| self.sugars[end].saturating_sub(self.leads[end].monomial.degree());
        Pair { first, second, kind, sugar: lead.monomial.degree() + excess(first).max(excess(second)), lead }
    }
}
