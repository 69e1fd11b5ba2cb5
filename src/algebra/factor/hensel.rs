//! Hensel lifting over a finite field: factors at one value of a second variable become power series in it.
//!
//! Which series multiply to polynomials is a linear question about their logarithmic derivatives, as in Lecerf,
//! "Sharp precision in Hensel lifting for bivariate polynomial factorization" (2006).

use super::lattice::classes;
use crate::algebra::modular::{Bivariate, Dense, Univariate, room};
use crate::run::Stop;

/// Replaces the second variable y by y + `offset`.
fn shifted(line: Univariate, mut f: Bivariate, offset: u64) -> Result<Bivariate, Stop> {
    for first in 0..f.len() {
        for row in (first + 1..f.len()).rev() {
            let (lower, upper) = f.split_at_mut(row);
            line.add_multiple(&mut lower[row - 1], offset, &upper[0])?;
        }
    }
    Ok(f)
}

/// One row of the product of two series, whose missing rows count as zero.
fn product_row(line: Univariate, f: &[Dense], g: &[Dense], row: usize) -> Result<Dense, Stop> {
    let mut sum = Vec::new();
    for (index, own) in f.iter().enumerate().take(row + 1).skip((row + 1).saturating_sub(g.len())) {
        line.add_multiple(&mut sum, 1, &line.mul(own, &g[row - index])?)?;
    }
    Ok(sum)
}

/// The initial of `f`, and monic series with `precision` rows that multiply with it to `f`. None unless the
/// factors are coprime and the first row of `f` has the full degree.
fn lift(
    line: Univariate,
    f: &[Dense],
    factors: &[Dense],
    precision: usize,
) -> Result<Option<(Bivariate, Vec<Bivariate>)>, Stop> {
    let length = f[0].len();
    if length == 0 || f.iter().any(|row| row.len() > length) || factors.iter().any(|factor| factor.len() < 2) {
        return Ok(None);
    }
    room(precision, length * factors.len(), line.budget)?;
    let initial: Bivariate = f.iter().map(|row| Vec::from_iter(row.get(length - 1).copied())).collect();
    // `partial[i]` is the initial times the first `i` series.
    let (mut series, mut partial, mut inverses) = (Vec::new(), vec![initial], Vec::new());
    for (index, factor) in factors.iter().map(|factor| line.monic(factor)).enumerate() {
        let Some(inverse) = line.inverse_modulo(&line.divide(&f[0], &factor)?.0, &factor)? else { return Ok(None) };
        inverses.push(inverse);
        partial.push(vec![line.mul(&partial[index][0], &factor)?]);
        series.push(vec![factor]);
    }
    for row in 1..precision {
        for (index, own) in series.iter().enumerate() {
            let next = product_row(line, &partial[index], own, row)?;
            partial[index + 1].push(next);
        }
        let error = line.sub(f.get(row).map_or(&[], |row| row), &partial[series.len()][row]);
        let mut change = Vec::new();
        for (index, own) in series.iter_mut().enumerate() {
            let correction = line.mul_modulo(&line.divide(&error, &own[0])?.1, &inverses[index], &own[0])?;
            change = line.mul(&change, &own[0])?;
            line.add_multiple(&mut change, 1, &line.mul(&partial[index][0], &correction)?)?;
            line.add_multiple(&mut partial[index + 1][row], 1, &change)?;
            own.push(correction);
        }
    }
    Ok(Some((partial.swap_remove(0), series)))
}

/// The factors of `f` that are `factors` at `point`, each with the initial of `f`. None if they are seen to be
/// no polynomials.
pub(super) fn lift_exactly(
    line: Univariate,
    f: &Bivariate,
    factors: &[Dense],
    point: u64,
) -> Result<Option<Vec<Bivariate>>, Stop> {
    let Some((initial, series)) = lift(line, &shifted(line, f.clone(), point)?, factors, f.len() + 1)? else {
        return Ok(None);
    };
    let mut lifted = Vec::new();
    for own in series {
        let mut rows =
            (0..=f.len()).map(|row| product_row(line, &initial, &own, row)).collect::<Result<Vec<_>, _>>()?;
        while rows.pop_if(|row| row.is_empty()).is_some() {}
        if rows.len() > f.len() {
            return Ok(None);
        }
        lifted.push(shifted(line, rows, line.field.difference(0, point))?);
    }
    Ok(Some(lifted))
}

/// A basis of a space that holds, for each true factor, the vector that marks the series in it.
pub(super) struct Relations(Vec<Vec<u64>>);

impl Relations {
    /// For a true factor g, `f g' / g` has no more rows than `f`. This asks that of `extra` further rows.
    pub fn find(
        line: Univariate,
        f: &Bivariate,
        factors: &[Dense],
        point: u64,
        extra: usize,
    ) -> Result<Option<Self>, Stop> {
        let (f, precision, count) = (shifted(line, f.clone(), point)?, f.len() + extra, factors.len());
        let Some((_, series)) = lift(line, &f, factors, precision)? else { return Ok(None) };
        let mut tails = Vec::new();
        for own in &series {
            let mut cofactor = Vec::new();
            for row in 0..precision {
                let rest = line.sub(f.get(row).map_or(&[], |row| row), &product_row(line, &cofactor, own, row)?);
                cofactor.push(line.divide(&rest, &own[0])?.0);
            }
            let derivative: Bivariate = own.iter().map(|row| line.derivative(row)).collect();
            let tail = (f.len()..precision).map(|row| product_row(line, &cofactor, &derivative, row));
            tails.push(tail.collect::<Result<Vec<_>, _>>()?);
        }
        let mut relations = Self((0..count).map(|i| (0..count).map(|j| u64::from(i == j)).collect()).collect());
        for (row, column) in (0..extra).flat_map(|row| (0..f[0].len()).map(move |column| (row, column))) {
            let equation: Vec<u64> = tails.iter().map(|tail| tail[row].get(column).copied().unwrap_or(0)).collect();
            relations.impose(line, &equation)?;
        }
        Ok(Some(relations))
    }

    fn impose(&mut self, line: Univariate, equation: &[u64]) -> Result<(), Stop> {
        let field = line.field;
        line.charge(self.0.len() * equation.len())?;
        let Some(index) = self.0.iter().position(|vector| field.dot(vector, equation) != 0) else { return Ok(()) };
        let pivot = self.0.swap_remove(index);
        let inverse = field.inverse(field.dot(&pivot, equation));
        for vector in &mut self.0 {
            let factor = field.product(field.dot(vector, equation), inverse);
            vector.iter_mut().zip(&pivot).for_each(|(a, &b)| *a = field.difference(*a, field.product(factor, b)));
        }
        Ok(())
    }

    /// Sets of series that no true factor separates.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        classes(&self.0, self.0.first().map_or(0, Vec::len))
    }
}
