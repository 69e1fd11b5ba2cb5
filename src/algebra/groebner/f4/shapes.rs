//! The monomials of a growing basis. Its coefficients are kept apart, so one set of shapes serves any field.

use super::packing::Packing;
use super::table::Table;
use crate::algebra::poly::Monomial;
use crate::run::{Budget, Stop};

/// Where the terms of a polynomial lie. Its tail, all but the leading term, is the end of a support that others
/// may share; a coefficient may therefore be zero.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub lead: u32,
    pub support: u32,
    pub length: u32,
}

pub(super) struct Shapes {
    pub packing: Packing,
    pub table: Table,
    /// Lists of monomials, each in descending order.
    pub supports: Vec<Vec<u32>>,
    pub members: Vec<Shape>,
    /// The members that generate the leading ideal minimally, each with the mask of its leading monomial.
    pub minimal: Vec<(u64, u32)>,
}

impl Shape {
    pub fn tail(self, supports: &[Vec<u32>]) -> &[u32] {
        let support = &supports[self.support as usize];
        &support[support.len() - self.length as usize..]
    }
}

impl Shapes {
    /// Starts with these polynomials, none of them zero, as members that reduce nothing yet.
    pub fn new<E>(packing: Packing, input: &[&[(Monomial, E)]], budget: &Budget) -> Result<Self, Stop> {
        let (mut table, mut packed) = (Table::new(&packing), vec![0; packing.words()]);
        let (mut supports, mut members) = (Vec::new(), Vec::new());
        for terms in input {
            let intern = |(monomial, _): &(Monomial, E)| {
                packing.pack(monomial, &mut packed)?;
                table.intern(&packed, budget)
            };
            let mut tail = terms.iter().map(intern).collect::<Result<Vec<u32>, Stop>>()?;
            members.push(Shape { lead: tail.remove(0), support: supports.len() as u32, length: tail.len() as u32 });
            supports.push(tail);
        }
        Ok(Self { packing, table, supports, members, minimal: Vec::new() })
    }

    #[inline]
    pub fn lead(&self, member: u32) -> &[u64] {
        self.table.get(self.members[member as usize].lead)
    }

    /// Lets a member reduce, in place of those whose leading monomials are multiples of its own.
    pub fn activate(&mut self, member: u32) {
        let mut minimal = std::mem::take(&mut self.minimal);
        let (lead, mask) = (self.lead(member), self.packing.mask(self.lead(member)));
        minimal.retain(|&(bits, other)| mask & !bits != 0 || !self.packing.divides(lead, self.lead(other)));
        minimal.push((mask, member));
        self.minimal = minimal;
    }

    /// The oldest member whose leading monomial divides this one: it tends to be short and to need few reducers.
    pub fn divisor(&self, monomial: &[u64]) -> Option<u32> {
        let absent = !self.packing.mask(monomial);
        let divides =
            |&&(bits, member): &&(u64, u32)| bits & absent == 0 && self.packing.divides(self.lead(member), monomial);
        self.minimal.iter().find(divides).map(|&(_, member)| member)
    }
}
