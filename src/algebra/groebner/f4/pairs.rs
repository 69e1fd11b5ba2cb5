//! The critical pairs that remain, pruned as in Gebauer and Möller, "On an installation of Buchberger's algorithm".

use super::shapes::Shapes;
use crate::run::{Budget, Stop};

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub members: [u32; 2],
    pub lcm: u32,
    mask: u64,
    /// Its sugar (Giovini and others, "One sugar cube, please").
    degree: u64,
}

#[derive(Default)]
pub(super) struct Pairs {
    waiting: Vec<Pair>,
    /// For each member, by how much its sugar exceeds the degree of its leading monomial.
    surplus: Vec<u64>,
}

/// A partner of the new member, for which that member is multiplied by a monomial with this signature.
struct Candidate {
    signature: u64,
    position: usize,
    is_coprime: bool,
}

impl Pairs {
    pub fn least_degree(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.degree).min()
    }

    pub fn take(&mut self, degree: u64) -> Vec<Pair> {
        self.waiting.extract_if(.., |pair| pair.degree == degree).collect()
    }

    /// Adds a member to the basis. No leading monomial there divides its own.
    pub fn update(&mut self, shapes: &mut Shapes, member: u32, sugar: u64, budget: &Budget) -> Result<(), Stop> {
        self.surplus.resize(shapes.members.len(), 0);
        self.surplus[member as usize] = sugar.saturating_sub(shapes.packing.degree(shapes.lead(member)));
        budget.spend(self.waiting.len() / 4)?;
        self.drop_chained(shapes, member);
        for (lcm, partner) in &mut partners(shapes, member, budget)? {
            let members = [*partner, member];
            let surplus = self.surplus[*partner as usize].max(self.surplus[member as usize]);
            shapes.packing.fill_degrees(lcm)?;
            let (mask, degree) = (shapes.packing.mask(lcm), shapes.packing.degree(lcm) + surplus);
            self.waiting.push(Pair { members, lcm: shapes.table.intern(lcm, budget)?, mask, degree });
        }
        shapes.activate(member);
        Ok(())
    }

    /// Drops each pair that follows from two smaller pairs with the new member.
    fn drop_chained(&mut self, shapes: &Shapes, member: u32) {
        let (packing, lead) = (&shapes.packing, shapes.lead(member));
        let mask = packing.mask(lead);
        let is_chained = |pair: &Pair| {
            let lcm = shapes.table.get(pair.lcm);
            let is_smaller = |&other: &u32| {
                let mut words = shapes.lead(other).iter().zip(lead).zip(lcm).zip(&packing.exponents);
                words.any(|(((&a, &b), whole), fields)| ((b + packing.excess(a, b)) ^ whole) & fields != 0)
            };
            packing.divides(lead, lcm) && pair.members.iter().all(is_smaller)
        };
        self.waiting.retain(|pair| mask & !pair.mask != 0 || !is_chained(pair));
    }
}

/// One partner for each minimal least common multiple, unless a coprime partner has that multiple too.
fn partners(shapes: &Shapes, member: u32, budget: &Budget) -> Result<Vec<(Vec<u64>, u32)>, Stop> {
    let (packing, lead, width) = (&shapes.packing, shapes.lead(member), shapes.packing.words());
    let mut multipliers = Vec::with_capacity(shapes.minimal.len() * width);
    for &(_, other) in &shapes.minimal {
        let words = shapes.lead(other).iter().zip(lead).zip(&packing.exponents);
        multipliers.extend(words.map(|((&a, &b), fields)| packing.excess(a, b) & fields));
    }
    let multiplier = |position: usize| &multipliers[position * width..][..width];
    let mut kept: Vec<Candidate> = Vec::new();
    for (position, &(_, other)) in shapes.minimal.iter().enumerate() {
        budget.spend(1 + (width + kept.len()) / 8)?;
        let (own, signature) = (multiplier(position), packing.signature(multiplier(position)));
        let is_coprime = || {
            shapes
                .lead(other)
                .iter()
                .zip(&packing.exponents)
                .map(|(word, fields)| word & fields)
                .eq(own.iter().copied())
        };
        let divides =
            |old: &&mut Candidate| old.signature & !signature == 0 && packing.divides(multiplier(old.position), own);
        if let Some(old) = kept.iter_mut().find(divides) {
            old.is_coprime |=
                old.signature == signature && packing.divides(own, multiplier(old.position)) && is_coprime();
        } else {
            kept.retain(|old| signature & !old.signature != 0 || !packing.divides(own, multiplier(old.position)));
            kept.push(Candidate { signature, position, is_coprime: is_coprime() });
        }
    }
    let with_lcm = |candidate: &Candidate| {
        let words = multiplier(candidate.position).iter().zip(lead).zip(&packing.exponents);
        (words.map(|((a, b), fields)| a + (b & fields)).collect(), shapes.minimal[candidate.position].1)
    };
    Ok(kept.iter().filter(|candidate| !candidate.is_coprime).map(with_lcm).collect())
}
