//! The quotient ring as a vector space, with the monomials that no leading monomial divides as its basis.
//!
//! Only the products that are asked for are worked out. For a generic system in grevlex and the last variable, which
//! is most of what lex needs, they can all be read off the Gröbner basis.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::vector::Sum;
use crate::algebra::number::PrimeField;
use crate::algebra::poly::{Monomial, Poly};
use crate::run::{Budget, Stop, deep};

#[derive(Clone)]
enum Product {
    Standard(usize),
    /// Minus its normal form, without the zeros at the end.
    Reducible(Rc<[u64]>),
}

pub(super) struct Quotient<'a> {
    field: PrimeField,
    budget: &'a Budget,
    standard: IndexSet<Monomial, FxBuildHasher>,
    /// The reducible monomials met so far, each with minus its normal form.
    border: FxHashMap<Monomial, Rc<[u64]>>,
    /// By variable and standard monomial.
    products: Vec<Vec<Option<Product>>>,
}

impl<'a> Quotient<'a> {
    pub fn new(field: PrimeField, basis: &[Poly<u64>], variables: usize, budget: &'a Budget) -> Result<Self, Stop> {
        let mut standard = IndexSet::from_iter([Monomial::one(variables)]);
        let mut done = 0;
        while done < standard.len() {
            for variable in 0..variables {
                budget.spend(10 + basis.len())?;
                let mut next = Monomial::clone(&standard[done]);
                next.0[variable] += 1;
                if !standard.contains(&next) && !basis.iter().any(|element| element.terms[0].0.divides(&next)) {
                    standard.insert(next);
                }
            }
            done += 1;
        }
        let mut border = FxHashMap::default();
        for element in basis {
            budget.spend(4 * element.terms.len() + standard.len() / 8)?;
            let mut tail = vec![0; standard.len()];
            for (monomial, value) in &element.terms[1..] {
                tail[standard.get_index_of(monomial).expect("the basis is reduced")] = *value;
            }
            border.insert(element.terms[0].0.clone(), trimmed(&tail));
        }
        Ok(Self { field, budget, products: vec![vec![None; standard.len()]; variables], standard, border })
    }

    pub fn degree(&self) -> usize {
        self.standard.len()
    }

    pub fn one(&self) -> Vec<u64> {
        (0..self.degree()).map(|place| u64::from(place == 0)).collect()
    }

    pub fn times(&mut self, variable: usize, vector: &[u64]) -> Result<Vec<u64>, Stop> {
        self.budget.spend(self.degree())?;
        let mut sum = Sum::new(self.field, vec![0; self.degree()]);
        for (place, &value) in vector.iter().enumerate().filter(|(_, value)| **value != 0) {
            match self.product(variable, place)? {
                Product::Standard(target) => sum.add_at(target, value),
                Product::Reducible(row) => sum.subtract(0, value, &row, self.budget)?,
            }
        }
        Ok(sum.finish())
    }

    fn product(&mut self, variable: usize, place: usize) -> Result<Product, Stop> {
        if let Some(known) = &self.products[variable][place] {
            return Ok(known.clone());
        }
        let mut monomial = self.standard[place].clone();
        monomial.0[variable] += 1;
        let product = match self.standard.get_index_of(&monomial) {
            Some(target) => Product::Standard(target),
            None => Product::Reducible(self.reducible(monomial)?),
        };
        Ok(self.products[variable][place].insert(product).clone())
    }

    /// Unless it leads an element, it is a variable times a smaller reducible monomial.
    fn reducible(&mut self, monomial: Monomial) -> Result<Rc<[u64]>, Stop> {
        if let Some(known) = self.border.get(&monomial) {
            return Ok(known.clone());
        }
        let mut divisors = (0..monomial.0.len()).rev().filter(|&variable| monomial.0[variable] > 0).map(|variable| {
            let mut smaller = monomial.clone();
            smaller.0[variable] -= 1;
            (variable, smaller)
        });
        let (variable, smaller) =
            divisors.find(|(_, smaller)| !self.standard.contains(smaller)).expect("a leading monomial divides it");
        let row = trimmed(&deep(|| self.reducible(smaller).and_then(|row| self.times(variable, &row)))?);
        self.border.insert(monomial, row.clone());
        Ok(row)
    }
}

fn trimmed(vector: &[u64]) -> Rc<[u64]> {
    vector[..vector.iter().rposition(|&value| value != 0).map_or(0, |last| last + 1)].into()
}
