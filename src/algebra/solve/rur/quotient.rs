//! The quotient ring modulo a prime, as a vector space on the standard monomials.
//!
//! All that depends on monomials alone is worked out once for all primes. A normal form is computed only when it is
//! asked for; in general coordinates those that the last variable needs are tails of the basis (Faugère and Mou,
//! "Sparse FGLM algorithms").

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::modular::{Galois, trimmed};
use crate::algebra::number::PrimeField;
use crate::algebra::poly::{Monomial, MonomialOrder, Style};
use crate::algebra::vectors::widest;
use crate::run::{Budget, Stop, deep};

type Monomials = IndexSet<Monomial, FxBuildHasher>;

/// A variable times a standard monomial.
#[derive(Clone, Copy)]
pub(super) enum Product {
    Standard(usize),
    Border(usize),
}

#[derive(Clone, Copy)]
enum Recipe {
    /// It leads this element of the basis.
    Lead(usize),
    /// It is this variable times this smaller monomial of the border.
    Multiple(usize, usize),
}

pub(super) struct Staircase {
    /// In ascending order, so 1 is the first.
    pub standard: Monomials,
    /// By variable and standard monomial.
    pub products: Vec<Vec<Product>>,
    border: Vec<Recipe>,
    /// For each element of the basis, the standard monomials of its tail.
    places: Vec<Vec<usize>>,
}

pub(super) struct Quotient<'a> {
    pub staircase: &'a Staircase,
    pub field: PrimeField,
    pub budget: &'a Budget,
    tails: &'a dyn Fn(usize) -> Vec<u64>,
    /// Minus the normal forms of the border, without the zeros at their ends.
    rows: Vec<Option<Vec<u64>>>,
}

/// The monomials that none of `leads` divides, in ascending order. They are finitely many, and 1 is among them.
pub(super) fn standard(leads: &[Monomial], variables: usize, budget: &Budget) -> Result<Monomials, Stop> {
    let (mut standard, mut done) = (Monomials::from_iter([Monomial::one(variables)]), 0);
    while done < standard.len() {
        // Each monomial is reached once, by its last variable.
        for variable in standard[done].0.iter().rposition(|&exponent| exponent > 0).unwrap_or(0)..variables {
            budget.spend(10 + leads.len())?;
            let mut next = Monomial::clone(&standard[done]);
            next.0[variable] += 1;
            if !leads.iter().any(|lead| lead.divides(&next)) {
                standard.insert(next);
            }
        }
        done += 1;
    }
    let order = MonomialOrder::single(Style::Grevlex, variables);
    standard.sort_unstable_by(|first, second| order.compare(first, second));
    Ok(standard)
}

/// The sums need not be reduced. Modulo a prime below 2^31 they stay below 2^63.
fn subtract_multiple(field: PrimeField, sums: &mut [u64], factor: u64, row: &[u64]) {
    let (prime, pairs) = (field.prime(), sums.iter_mut().zip(row));
    if prime >= 1 << 31 {
        let factor = field.multiplier(prime - factor);
        return pairs.for_each(|(sum, &entry)| *sum = field.sum(field.sum(*sum, 0), factor.times(entry)));
    }
    widest(
        #[inline(always)]
        || {
            for (sum, &entry) in pairs {
                let rest = sum.wrapping_sub(u64::from(entry as u32) * u64::from(factor as u32));
                *sum = rest.wrapping_add((rest as i64 >> 63) as u64 & (prime * prime));
            }
        },
    );
}

impl Staircase {
    /// The basis is reduced, in grevlex, and has finitely many zeros but at least one.
    pub fn new(leads: &[Monomial], tails: &[Vec<&Monomial>], budget: &Budget) -> Result<Self, Stop> {
        let variables = leads[0].0.len();
        let (standard, mut border) = (standard(leads, variables, budget)?, Monomials::default());
        let mut products = Vec::new();
        for variable in 0..variables {
            budget.spend(standard.len() * (10 + variables))?;
            let product = |monomial: &Monomial| {
                let mut next = monomial.clone();
                next.0[variable] += 1;
                let place = standard.get_index_of(&next);
                place.map_or_else(|| Product::Border(border.insert_full(next).0), Product::Standard)
            };
            products.push(standard.iter().map(product).collect());
        }
        let elements: FxHashMap<&Monomial, usize> = leads.iter().zip(0..).collect();
        let recipe = |monomial: &Monomial| {
            let multiple = |variable: usize| {
                let mut smaller = monomial.clone();
                smaller.0[variable] = smaller.0[variable].checked_sub(1)?;
                Some(Recipe::Multiple(variable, border.get_index_of(&smaller)?))
            };
            let lead = elements.get(monomial).map(|&element| Recipe::Lead(element));
            lead.or_else(|| (0..variables).rev().find_map(multiple)).expect("a leading monomial divides it")
        };
        let place = |monomial: &&Monomial| standard.get_index_of(*monomial).expect("the basis is reduced");
        let places = tails.iter().map(|tail| tail.iter().map(place).collect()).collect();
        Ok(Self { border: border.iter().map(recipe).collect(), places, products, standard })
    }

    pub fn degree(&self) -> usize {
        self.standard.len()
    }

    /// The variable and the smaller standard monomial whose product is the one at this place, which is not 1.
    fn parent(&self, place: usize) -> (usize, usize) {
        let mut smaller = self.standard[place].clone();
        let variable = smaller.0.iter().rposition(|&exponent| exponent > 0).expect("it is not 1");
        smaller.0[variable] -= 1;
        (variable, self.standard.get_index_of(&smaller).expect("a divisor of a standard monomial is standard"))
    }
}

impl<'a> Quotient<'a> {
    /// `tails` gives the coefficients of an element of the basis after its leading 1.
    pub fn new(
        staircase: &'a Staircase,
        field: PrimeField,
        tails: &'a dyn Fn(usize) -> Vec<u64>,
        budget: &'a Budget,
    ) -> Self {
        Self { staircase, field, budget, tails, rows: vec![None; staircase.border.len()] }
    }

    /// Works out the row for this monomial of the border.
    pub fn prepare(&mut self, border: usize) -> Result<(), Stop> {
        if self.rows[border].is_some() {
            return Ok(());
        }
        let row = match self.staircase.border[border] {
            Recipe::Lead(element) => {
                let places = &self.staircase.places[element];
                self.budget.spend(1 + places.len())?;
                let mut row = vec![0; places.iter().max().map_or(0, |last| last + 1)];
                places.iter().zip((self.tails)(element)).for_each(|(&place, value)| row[place] = value);
                row
            }
            Recipe::Multiple(variable, smaller) => deep(|| {
                self.prepare(smaller)?;
                let row = self.row(smaller).to_vec();
                self.times(variable, &row)
            })?,
        };
        self.rows[border] = Some(trimmed(row));
        Ok(())
    }

    /// Minus the normal form of a monomial of the border that has been prepared.
    pub fn row(&self, border: usize) -> &[u64] {
        self.rows[border].as_deref().expect("it was prepared")
    }

    /// The product of a variable and an element.
    pub fn times(&mut self, variable: usize, element: &[u64]) -> Result<Vec<u64>, Stop> {
        let (field, staircase) = (self.field, self.staircase);
        self.budget.spend(4 * staircase.degree())?;
        let mut sums = vec![0; staircase.degree()];
        for (&product, &value) in staircase.products[variable].iter().zip(element).filter(|term| *term.1 != 0) {
            match product {
                Product::Standard(place) => sums[place] += value,
                Product::Border(border) => {
                    self.prepare(border)?;
                    self.budget.spend(1 + self.row(border).len() / 2)?;
                    subtract_multiple(field, &mut sums, value, self.row(border));
                }
            }
        }
        Ok(sums.into_iter().map(|sum| field.residue(sum.into())).collect())
    }

    /// The value of a linear functional at a product.
    pub fn value(&mut self, functional: &[u64], product: Product) -> Result<u64, Stop> {
        match product {
            Product::Standard(place) => Ok(functional[place]),
            Product::Border(border) => {
                self.prepare(border)?;
                self.budget.spend(4 + self.row(border).len() / 2)?;
                Ok(self.field.difference(0, Galois::from(self.field).dot(self.row(border), functional)))
            }
        }
    }

    /// The functional that multiplies by the variable first.
    pub fn composed(&mut self, functional: &[u64], variable: usize) -> Result<Vec<u64>, Stop> {
        self.budget.spend(functional.len())?;
        self.staircase.products[variable].iter().map(|&product| self.value(functional, product)).collect()
    }

    /// The functional that gives the trace of multiplication by an element: the sum, over the standard monomials
    /// `b`, of the coefficient of `b` in the product with `b`. It is summed by Horner's rule.
    pub fn trace(&mut self) -> Result<Vec<u64>, Stop> {
        let (degree, field) = (self.staircase.degree(), self.field);
        let mut sums = vec![Vec::new(); degree];
        loop {
            let (mut sum, place) = (sums.pop().unwrap_or_default(), sums.len());
            sum.resize(degree, 0);
            sum[place] = field.sum(sum[place], 1);
            if place == 0 {
                return Ok(sum);
            }
            let (variable, parent) = self.staircase.parent(place);
            let mut share = self.composed(&sum, variable)?;
            share.iter_mut().zip(&sums[parent]).for_each(|(own, &other)| *own = field.sum(*own, other));
            sums[parent] = share;
        }
    }
}
