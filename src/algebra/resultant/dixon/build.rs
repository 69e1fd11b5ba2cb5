//! The Dixon polynomial, and the matrix of its coefficients.
//!
//! Both live in a doubled ring: the variables of the given ring, then a copy of each one that is eliminated.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Ring, Style};
use crate::algebra::resultant::{Matrix, determinant};
use crate::run::{Budget, Stop};

/// Expansion by minors never divides, but it keeps a minor for each set of columns.
const MOST_EXPANDED: usize = 12;

/// A Dixon polynomial as a bilinear form. Its monomials are in the given ring, in ascending order.
pub(crate) struct DixonMatrix<E> {
    /// Each stands for the same monomial in the copies.
    pub rows: Vec<Monomial>,
    pub columns: Vec<Monomial>,
    pub entries: Matrix<E>,
}

/// One polynomial more than there are variables to eliminate.
pub(crate) struct Cayley<'a, B: Ground> {
    pub ring: &'a Ring<B>,
    pub system: &'a [Over<B>],
    pub variables: &'a [usize],
}

impl<B: Ground> Cayley<'_, B> {
    pub fn doubled(&self) -> Ring<B> {
        let order = MonomialOrder::single(Style::Lex, self.ring.variables() + self.variables.len());
        Ring { domain: self.ring.domain, order }
    }

    /// The terms of `f` with the first `count` variables replaced by their copies.
    fn replaced(&self, f: &Over<B>, count: usize) -> Vec<(Monomial, B::Element)> {
        let (own, copies) = (self.ring.variables(), self.variables.len());
        let widen = |(monomial, value): &(Monomial, B::Element)| {
            let mut wide = Monomial(monomial.0.iter().copied().chain(std::iter::repeat_n(0, copies)).collect());
            self.variables[..count].iter().enumerate().for_each(|(copy, &variable)| wide.0.swap(variable, own + copy));
            (wide, value.clone())
        };
        f.terms.iter().map(widen).collect()
    }

    /// Row `k` is the system with the first `k` variables replaced.
    pub fn cancellation(&self, budget: &Budget) -> Result<Vec<Vec<Over<B>>>, Stop> {
        let doubled = self.doubled();
        let row = |count| self.system.iter().map(|f| doubled.collect(self.replaced(f, count), budget)).collect();
        (0..=self.variables.len()).map(row).collect()
    }

    /// Row `place + 1` less row `place` of the cancellation matrix, over the variable less its copy.
    fn divided_difference(&self, f: &Over<B>, place: usize, budget: &Budget) -> Result<Over<B>, Stop> {
        let (variable, copy) = (self.variables[place], self.ring.variables() + place);
        let mut terms = Vec::new();
        for (monomial, value) in self.replaced(f, place) {
            for moved in 0..monomial.0[variable] {
                budget.spend(4)?;
                let mut part = monomial.clone();
                part.0[variable] -= moved + 1;
                part.0[copy] = moved;
                terms.push((part, self.ring.domain.neg(&value)));
            }
        }
        self.doubled().collect(terms, budget)
    }

    /// The determinant of the cancellation matrix over the product of each variable less its copy. The rows are
    /// divided first, so no large polynomial ever is.
    pub fn polynomial(&self, options: &Options, budget: &Budget) -> Result<Over<B>, Stop> {
        let doubled = self.doubled();
        let first = self.system.iter().map(|f| doubled.collect(self.replaced(f, 0), budget));
        let mut rows = vec![first.collect::<Result<Vec<_>, _>>()?];
        for place in 0..self.variables.len() {
            rows.push(self.system.iter().map(|f| self.divided_difference(f, place, budget)).collect::<Result<_, _>>()?);
        }
        if rows.len() <= MOST_EXPANDED {
            return expand_by_minors(&doubled, &rows, budget);
        }
        Ok(determinant(&doubled, &Matrix { rows }, &Options { certify: true, ..*options }, budget)?.value)
    }

    pub fn matrix(&self, polynomial: &Over<B>, budget: &Budget) -> Result<DixonMatrix<B::Element>, Stop> {
        let own = self.ring.variables();
        let mut cells = FxHashMap::<_, Vec<_>>::default();
        for (monomial, value) in &polynomial.terms {
            budget.spend(8 + own)?;
            let (mut row, mut column) = (Monomial::one(own), Monomial::one(own));
            let mut rest = Monomial(monomial.0[..own].into());
            for (place, &variable) in self.variables.iter().enumerate() {
                row.0[variable] = monomial.0[own + place];
                column.0[variable] = std::mem::take(&mut rest.0[variable]);
            }
            cells.entry([row, column]).or_default().push((rest, value.clone()));
        }
        let graded = MonomialOrder::single(Style::Grlex, own);
        let [rows, columns] = [0, 1].map(|side| {
            let mut monomials = Vec::from_iter(cells.keys().map(|cell| cell[side].clone()).collect::<FxHashSet<_>>());
            monomials.sort_by(|a, b| graded.compare(a, b));
            monomials
        });
        budget.reserve((rows.len() * columns.len()).saturating_mul(size_of::<Over<B>>()))?;
        let mut entry = |row: &Monomial, column: &Monomial| {
            self.ring.collect(cells.remove(&[row.clone(), column.clone()]).unwrap_or_default(), budget)
        };
        let entries = rows.iter().map(|row| columns.iter().map(|column| entry(row, column)).collect());
        let entries: Vec<Vec<_>> = entries.collect::<Result<_, Stop>>()?;
        Ok(DixonMatrix { rows, columns, entries: Matrix { rows: entries } })
    }

    /// The degree in each variable, if all the polynomials share it and the matrix has the full size for it. The
    /// determinant is then the resultant of polynomials of those degrees (Dixon, 1908).
    pub fn shared_degrees(&self, size: usize) -> Option<Vec<u32>> {
        let degrees = |f: &Over<B>| self.variables.iter().map(|&variable| f.degree_in(variable)).collect::<Vec<_>>();
        let first = degrees(&self.system[0]);
        let full =
            first.iter().zip(1..).try_fold(1_usize, |full, (&degree, place)| full.checked_mul(degree as usize * place));
        (full == Some(size) && self.system.iter().all(|f| degrees(f) == first)).then_some(first)
    }

    /// If so, the Dixon polynomial is the determinant of the coefficients.
    pub fn is_linear(&self) -> bool {
        let degree = |monomial: &Monomial| self.variables.iter().map(|&variable| u64::from(monomial.0[variable])).sum();
        self.system.iter().all(|f| f.terms.iter().map(|term| degree(&term.0)).max() == Some(1_u64))
    }

    /// Whether the supports alone show that the matrix has at most `most` rows and at most as many columns.
    pub fn is_within(&self, most: usize, budget: &Budget) -> Result<bool, Stop> {
        let exponents = |monomial: &Monomial| self.variables.iter().map(|&variable| monomial.0[variable]).collect();
        let support = |f: &Over<B>| f.terms.iter().map(|term| Monomial(exponents(&term.0))).collect::<Vec<_>>();
        let degrees = self.system.iter().map(|f| support(f).iter().map(Monomial::degree).max().unwrap_or(0));
        let (sum, least) = (degrees.clone().sum::<u64>(), degrees.min().unwrap_or(0));
        let degree = sum.saturating_sub(least + self.variables.len() as u64);
        let union: FxHashSet<_> = self.system.iter().flat_map(support).collect();
        let mirrored = union.iter().map(|monomial| Monomial(monomial.0.iter().rev().copied().collect())).collect();
        Ok(has_few_columns(&union, degree, most, budget)? && has_few_columns(&mirrored, degree, most, budget)?)
    }
}

/// The column monomials are among the products of one monomial from each row of divided differences, and one from
/// the system with every variable replaced. With the variables reversed, the same holds of the row monomials.
fn has_few_columns(support: &FxHashSet<Monomial>, degree: u64, most: usize, budget: &Budget) -> Result<bool, Stop> {
    let count = support.iter().next().map_or(0, |monomial| monomial.0.len());
    let mut products = FxHashSet::from_iter([Monomial::one(count)]);
    for place in 0..count {
        let mut row = FxHashSet::default();
        for monomial in support {
            if monomial.0[place] as usize > most {
                return Ok(false);
            }
            let mut part = monomial.clone();
            part.0[..place].fill(0);
            for exponent in 0..monomial.0[place] {
                budget.spend(4)?;
                part.0[place] = exponent;
                row.insert(part.clone());
            }
        }
        let mut next = FxHashSet::default();
        for first in &products {
            budget.spend(4 * row.len())?;
            for second in row.iter().filter(|second| first.degree() + second.degree() <= degree) {
                next.insert(first.times(second)?);
            }
            if next.len() > most {
                return Ok(false);
            }
        }
        products = next;
    }
    Ok(true)
}

/// From the last row up. A minor is known by the set of its columns, as bits.
fn expand_by_minors<B: Ground>(ring: &Ring<B>, rows: &[Vec<Over<B>>], budget: &Budget) -> Result<Over<B>, Stop> {
    let mut minors = FxHashMap::from_iter([(0_u32, ring.one())]);
    for row in rows.iter().rev() {
        let mut larger = FxHashMap::default();
        for (columns, minor) in minors {
            for (column, entry) in row.iter().enumerate().filter(|(column, _)| columns >> column & 1 == 0) {
                let is_odd = (columns & ((1 << column) - 1)).count_ones() % 2 == 1;
                let product = ring.mul(&if is_odd { ring.neg(entry) } else { entry.clone() }, &minor, budget)?;
                let sum = larger.entry(columns | 1 << column).or_insert_with(Poly::zero);
                sum.terms.extend(product.terms);
                *sum = ring.collect(std::mem::take(&mut sum.terms), budget)?;
            }
        }
        larger.retain(|_, minor| !minor.is_zero());
        minors = larger;
    }
    Ok(minors.into_values().next().unwrap_or_else(Poly::zero))
}
