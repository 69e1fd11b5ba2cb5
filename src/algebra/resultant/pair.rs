//! The resultant of two polynomials in one variable. Every method gives the determinant of Sylvester's matrix.

use super::determinant::by_minors;
use super::subresultant::{Subresultant, subresultants};
use super::{Computed, Matrix};
use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::interpolate::{Bounds, Probe, fastest, interpolate, norm};
use crate::algebra::modular::{Montgomery, room};
use crate::algebra::number::Integer;
use crate::algebra::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// Subresultants, and the resultant that they end in.
type Sequence<E> = (Vec<Subresultant<E>>, Poly<E>);

/// Up to this degree, the minors of Bezout's matrix are the best direct method.
const LARGEST_FOR_BEZOUT: u32 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Bezout,
    Subresultants,
    Modular,
}

/// Two polynomials that are not zero, the first of no lower degree in the variable.
pub(crate) struct Pair<'a, B: Ground> {
    ring: &'a Ring<B>,
    pub high: &'a Over<B>,
    pub low: &'a Over<B>,
    variable: usize,
    pub degrees: (u32, u32),
    /// Whether they were exchanged, and that changes the sign.
    pub is_negated: bool,
    budget: &'a Budget,
}

/// The rows are the multiples of `f` and then of `g`, and both they and the columns descend.
pub(crate) fn sylvester<E: Clone>(f: &Poly<E>, g: &Poly<E>, variable: usize) -> Matrix<E> {
    let (f, g) = (f.coefficients(variable), g.coefficients(variable));
    let (size, mut rows) = (f.len() + g.len() - 2, Vec::new());
    for (own, other) in [(&f, &g), (&g, &f)] {
        for shift in 0..other.len() - 1 {
            let mut row = vec![Poly::zero(); shift];
            row.extend(own.iter().rev().cloned());
            row.resize(size, Poly::zero());
            rows.push(row);
        }
    }
    Matrix { rows }
}

/// By the fastest method.
pub(crate) fn resultant<B: Ground>(
    ring: &Ring<B>,
    f: &Over<B>,
    g: &Over<B>,
    variable: usize,
    options: &Options,
    budget: &Budget,
) -> Result<Computed<B::Element>, Stop> {
    match Pair::new(ring, f, g, variable, budget) {
        Some(pair) => Ok(pair.fastest(options)?.0),
        None => Ok(Computed::exact(Poly::zero())),
    }
}

impl<'a, B: Ground> Pair<'a, B> {
    /// None if one of them is zero.
    pub fn new(ring: &'a Ring<B>, f: &'a Over<B>, g: &'a Over<B>, variable: usize, budget: &'a Budget) -> Option<Self> {
        let (m, n) = (f.degree_in(variable), g.degree_in(variable));
        let (high, low, is_negated) = if m < n { (g, f, m & n & 1 == 1) } else { (f, g, false) };
        let degrees = (m.max(n), m.min(n));
        (!f.is_zero() && !g.is_zero()).then_some(Self { ring, high, low, variable, degrees, is_negated, budget })
    }

    fn signed(&self, value: Over<B>, is_negated: bool) -> Over<B> {
        if is_negated != self.is_negated { self.ring.neg(&value) } else { value }
    }

    /// Entry (i, j) is the coefficient of `x^i * a^j` in Cayley's quotient `(f(x)*g(a) - f(a)*g(x))/(x - a)`.
    pub fn bezout(&self) -> Result<Matrix<B::Element>, Stop> {
        let (ring, budget, size) = (self.ring, self.budget, self.degrees.0 as usize);
        let (f, mut g) = (self.high.coefficients(self.variable), self.low.coefficients(self.variable));
        g.resize(size + 1, Poly::zero());
        let mut rows = vec![vec![Poly::zero(); size]; size];
        for (i, j) in (0..size).rev().flat_map(|i| (0..=i).map(move |j| (i, j))) {
            budget.spend(4)?;
            let mut entry =
                ring.sub(&ring.mul(&f[i + 1], &g[j], budget)?, &ring.mul(&f[j], &g[i + 1], budget)?, budget)?;
            if i + 1 < size && j > 0 {
                entry = ring.add(&entry, &rows[i + 1][j - 1], budget)?;
            }
            (rows[j][i], rows[i][j]) = (entry.clone(), entry);
        }
        Ok(Matrix { rows })
    }

    /// The determinant of Bezout's matrix over the resultant.
    pub fn bezout_excess(&self) -> Result<Over<B>, Stop> {
        let (m, n) = self.degrees;
        Ok(self.signed(self.ring.pow(&self.high.initial(self.variable), m - n, self.budget)?, m % 4 >= 2))
    }

    /// The subresultants of `high` and `low`, and the resultant.
    pub fn by_subresultants(&self) -> Result<Sequence<B::Element>, Stop> {
        if self.degrees.1 == 0 {
            return Ok((Vec::new(), self.ring.pow(self.low, self.degrees.0, self.budget)?));
        }
        room(self.degrees.0 as usize, 4, self.budget)?;
        let chain = subresultants(self.ring, self.high, self.low, self.variable, self.budget)?;
        let last = chain.last().filter(|last| last.index == 0).map_or(Poly::zero(), |last| last.value.clone());
        Ok((chain, self.signed(last, false)))
    }

    pub fn fastest(&self, options: &Options) -> Result<(Computed<B::Element>, Way), Stop> {
        let (m, n) = self.degrees;
        let way = if n > 2 && m <= LARGEST_FOR_BEZOUT { Way::Bezout } else { Way::Subresultants };
        let direct = || match way {
            Way::Bezout => {
                let determinant = by_minors(self.ring, &self.bezout()?, self.budget)?;
                self.ring.quotient(&determinant, &self.bezout_excess()?, self.budget)
            }
            _ => Ok(self.by_subresultants()?.1),
        };
        if n <= 1 {
            return Ok((Computed::exact(direct()?), way));
        }
        let (found, is_modular) =
            self.probed(|probe, bounds| fastest(self.ring, probe, bounds, &direct, options, self.budget))?;
        Ok((found, if is_modular { Way::Modular } else { way }))
    }

    /// Collins's method (1971). None if the resultant has too many terms for it.
    pub fn modular(&self, options: &Options) -> Result<Option<Computed<B::Element>>, Stop> {
        self.probed(|probe, bounds| interpolate(self.ring, probe, bounds, options, self.budget))
    }

    fn probed<T>(&self, task: impl FnOnce(&Probe<'_>, &Bounds) -> Result<T, Stop>) -> Result<T, Stop> {
        room(self.degrees.0 as usize, 4, self.budget)?;
        let (f, g) = (self.high.coefficients(self.variable), self.low.coefficients(self.variable));
        let (length, is_negated) = (f.len(), self.is_negated);
        let formula = |field: Montgomery, values: &mut [u64], budget: &Budget| {
            let (f, g) = values.split_at_mut(length);
            let (above, below) = of_numbers(field, f, g, budget)?;
            Ok((if is_negated { field.negative(above) } else { above }, below))
        };
        let products = 2 * (f.len() + 8) * g.len();
        task(
            &Probe::new::<B>(&f.iter().chain(&g).collect::<Vec<_>>(), &formula, products, self.budget)?,
            &self.bounds(&f, &g),
        )
    }

    /// Each term of the resultant has `n` coefficients of `high` and `m` of `low`, whose indices sum to `m * n`.
    fn bounds(&self, f: &[Over<B>], g: &[Over<B>]) -> Bounds {
        let (m, n) = (i128::from(self.degrees.0), i128::from(self.degrees.1));
        let most = |measure: &dyn Fn(&[u32]) -> i128| {
            let with_weight = |weight: i128| {
                let own = |exponents: &[u32]| measure(exponents) + weight * i128::from(exponents[self.variable]);
                let top = |f: &Over<B>| f.terms.iter().map(|term| own(&term.0.0)).max().unwrap_or(0);
                n * top(self.high) + m * top(self.low) - weight * m * n
            };
            (-2..=2).map(with_weight).min().unwrap_or(0)
        };
        let clamped = |bound: i128| bound.clamp(0, 1 << 62) as u64;
        let degree = |other: usize| if other == self.variable { 0 } else { clamped(most(&|own| own[other].into())) };
        let rest = |own: &[u32]| own.iter().copied().map(i128::from).sum::<i128>() - i128::from(own[self.variable]);
        let squared_length = |f: &[Over<B>]| f.iter().map(|own| norm::<B>(own).pow(2)).sum::<Integer>().bits();
        Bounds {
            degrees: (0..self.ring.variables()).map(degree).collect(),
            total: clamped(most(&rest)),
            is_homogeneous: most(&rest) == -most(&|own| -rest(own)),
            bits: (n as u64 * squared_length(f) + m as u64 * squared_length(g)).div_ceil(2),
        }
    }
}

/// The determinant of Sylvester's matrix as a fraction, by Euclid's algorithm. Leading coefficients may be zero.
fn of_numbers<'v>(
    field: Montgomery,
    mut f: &'v mut [u64],
    mut g: &'v mut [u64],
    budget: &Budget,
) -> Result<(u64, u64), Stop> {
    let (mut above, mut below) = (field.one, field.one);
    loop {
        let (m, n) = (f.len() - 1, g.len() - 1);
        budget.spend(1 + m / 4)?;
        if n == 0 {
            return Ok((field.product(above, field.power(g[0], m as u64)), below));
        }
        if m < n || (g[n] == 0 && f[m] != 0) {
            if m == 0 {
                return Ok((field.product(above, field.power(f[0], n as u64)), below));
            }
            if g[n] == 0 {
                (above, g) = (field.product(above, f[m]), &mut g[..n]);
                continue;
            }
            above = if m & n & 1 == 1 { field.negative(above) } else { above };
            std::mem::swap(&mut f, &mut g);
            continue;
        }
        // Clears the first column with the first row of `g`, and expands along it.
        let (pivot, factor) = (g[n], field.negative(f[m]));
        if factor != 0 && m > 2 * n + 64 {
            let factor = field.product(factor, field.inverse(pivot));
            f[m - n..m]
                .iter_mut()
                .zip(&*g)
                .for_each(|(own, &other)| *own = field.sum(*own, field.product(factor, other)));
        } else if factor != 0 {
            f[..m - n].iter_mut().for_each(|own| *own = field.product(*own, pivot));
            f[m - n..m]
                .iter_mut()
                .zip(&*g)
                .for_each(|(own, &other)| *own = field.two_products(*own, pivot, factor, other));
            below = field.product(below, field.power(pivot, n as u64));
        }
        above = field.product(above, if n % 2 == 1 { field.negative(pivot) } else { pivot });
        f = &mut f[..m];
    }
}
