//! Square matrices whose rows are monomial multiples of the polynomials, and whose columns are monomials.
//!
//! Macaulay's and Canny and Emiris's are of this kind. The determinant of each is the resultant times a principal
//! minor, for all values of the coefficients. Where the minor vanishes, a perturbed system takes the place of the given.

use rustc_hash::FxHashMap;

use super::Matrix;
use super::condensed::condensed_determinant;
use crate::algebra::groebner::{Engine, Observer, Options, groebner};
use crate::algebra::ground::Ground;
use crate::algebra::number::Domain;
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Ring, Style};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// An exponent for each variable that is eliminated.
pub(crate) type Point = Vec<u32>;

pub(crate) struct Row {
    pub polynomial: usize,
    pub multiplier: Point,
}

/// The shape of a matrix, which depends only on the exponents. Each row belongs to the column with its number.
pub(crate) struct Layout {
    pub rows: Vec<Row>,
    pub columns: Vec<Point>,
    /// The rows and columns of the minor.
    pub minor: Vec<usize>,
}

/// `value` is `whole` over `minor`.
pub(crate) struct Quotient<E> {
    pub whole: Poly<E>,
    pub minor: Poly<E>,
    pub value: Poly<E>,
    pub is_probabilistic: bool,
}

impl Row {
    pub fn column_of(&self, term: &[u32]) -> Point {
        self.multiplier.iter().zip(term).map(|(a, b)| a + b).collect()
    }
}

impl Layout {
    /// From each column, its row, and whether they lie outside the minor.
    pub fn new(mut lines: Vec<(Point, Row, bool)>) -> Self {
        lines.sort_unstable_by(|a, b| a.1.polynomial.cmp(&b.1.polynomial).then_with(|| b.0.cmp(&a.0)));
        let minor = (0..lines.len()).filter(|&line| !lines[line].2).collect();
        let (columns, rows) = lines.into_iter().map(|(column, row, _)| (column, row)).unzip();
        Self { rows, columns, minor }
    }

    /// The system has no exponents but those that the layout was made for.
    pub fn matrix<D: Domain>(
        &self,
        ring: &Ring<D>,
        system: &[Over<D>],
        variables: &[usize],
        budget: &Budget,
    ) -> Result<Matrix<D::Element>, Stop> {
        budget.reserve(self.rows.len().saturating_pow(2).saturating_mul(size_of::<Over<D>>()))?;
        let places: FxHashMap<&Point, usize> = self.columns.iter().zip(0..).collect();
        let fill = |row: &Row| {
            let f = &system[row.polynomial];
            budget.spend(self.columns.len() + f.terms.len() * ring.variables())?;
            let mut entries = vec![Poly::zero(); self.columns.len()];
            // Terms that agree in the variables keep their order when those are taken out.
            for (mut rest, value) in f.terms.iter().cloned() {
                let term: Point = variables.iter().map(|&own| std::mem::take(&mut rest.0[own])).collect();
                entries[*places.get(&row.column_of(&term)).ok_or(Stop::Size)?].terms.push((rest, value));
            }
            Ok(entries)
        };
        Ok(Matrix { rows: self.rows.iter().map(fill).collect::<Result<_, Stop>>()? })
    }

    /// None if the minor vanishes.
    pub fn quotient<B: Ground>(
        &self,
        ring: &Ring<B>,
        matrix: &Matrix<B::Element>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Quotient<B::Element>>, Stop> {
        let minor = condensed_determinant(ring, &matrix.minor(&self.minor, &self.minor), options, budget)?;
        if minor.value.is_zero() {
            return Ok(None);
        }
        let whole = condensed_determinant(ring, matrix, options, budget)?;
        let value = ring.quotient(&whole.value, &minor.value, budget)?;
        let is_probabilistic = whole.is_probabilistic || minor.is_probabilistic;
        Ok(Some(Quotient { whole: whole.value, minor: minor.value, value, is_probabilistic }))
    }

    /// The degree of the resultant in the coefficients of one polynomial.
    pub fn degree_in(&self, polynomial: usize) -> u32 {
        let all = self.rows.iter().filter(|row| row.polynomial == polynomial).count();
        (all - self.minor.iter().filter(|&&row| self.rows[row].polynomial == polynomial).count()) as u32
    }
}

/// The power product with these exponents of `variables`.
pub(crate) fn monomial_at<D: Domain>(ring: &Ring<D>, variables: &[usize], point: &[u32]) -> Monomial {
    let mut monomial = Monomial::one(ring.variables());
    variables.iter().zip(point).for_each(|(&variable, &exponent)| monomial.0[variable] = exponent);
    monomial
}

/// The least power of the variable in `f`, and its coefficient.
pub(crate) fn lowest<E: Clone>(f: &Poly<E>, variable: usize) -> (u32, Poly<E>) {
    let power = f.terms.iter().map(|(monomial, _)| monomial.0[variable]).min().unwrap_or(0);
    (power, f.coefficient_in(variable, power))
}

/// Whether the system has a common root at random values of its other symbols; with `is_toric`, one with no zero
/// coordinate. This is only a guide to which of two true answers is the more useful.
pub(crate) fn seems_always_solvable<B: Ground>(
    ring: &Ring<B>,
    system: &[Over<B>],
    variables: &[usize],
    is_toric: bool,
    options: &Options,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (field, mut random) = (ring.domain.field(), Random::new(options.seed));
    let small = Ring { domain: field, order: MonomialOrder::single(Style::Grevlex, variables.len() + 1) };
    let mut draw = |_| small.constant(field.integer(&(2 + random.below(1 << 16)).into()));
    let mut images: Vec<_> = (0..ring.variables()).map(&mut draw).collect();
    variables.iter().enumerate().for_each(|(index, &variable)| images[variable] = small.variable(index));
    let image = |f: &Over<B>| {
        let mut terms = Vec::new();
        for (monomial, value) in &f.terms {
            let mut term = small.constant(B::as_fraction(value));
            for (base, &exponent) in images.iter().zip(&monomial.0) {
                term = small.mul(&term, &small.pow(base, exponent, budget)?, budget)?;
            }
            terms.extend(term.terms);
        }
        small.collect(terms, budget)
    };
    let mut special = system.iter().map(image).collect::<Result<Vec<_>, _>>()?;
    if is_toric {
        let product = Poly { terms: vec![(Monomial((0..small.variables()).map(|_| 1).collect()), field.one())] };
        special.push(small.sub(&product, &small.one(), budget)?);
    }
    let options = Options { certify: false, ..*options };
    let basis = groebner(&small, &special, Engine::Auto, &options, &mut Observer::none(), budget)?;
    Ok(!basis.polynomials.iter().any(Poly::is_constant))
}
