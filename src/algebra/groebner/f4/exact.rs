//! The matrices of F4 reduced over the rationals, with no primes and no chance.
//!
//! A polynomial with integer coefficients stands for its monic multiple. None is zero.

use num_integer::Integer as _;
use num_traits::{One, Zero};

use super::matrix::{Builder, Matrix, Row};
use super::nonzero;
use super::packing::widening;
use super::pairs::Pairs;
use super::parallel::map_in_parallel;
use super::shapes::Shapes;
use crate::algebra::number::{Domain, Integer, Integers, gcd};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly};
use crate::run::{Budget, Stop};

type Terms<'a> = &'a [(Monomial, Integer)];

/// A multiple of the row, dense, with every column cleared that has a reducer.
fn reduce(matrix: &Matrix, row: &Row, members: &[Terms], budget: &Budget) -> Result<Vec<Integer>, Stop> {
    budget.reserve(matrix.width * size_of::<Integer>())?;
    budget.spend(matrix.width)?;
    let mut dense = vec![Integer::zero(); matrix.width];
    for (&column, (_, value)) in [row.lead].iter().chain(matrix.tail(row)).zip(members[row.member as usize]) {
        dense[column as usize] = value.clone();
    }
    for reducer in &matrix.reducers {
        let (value, terms) = (std::mem::take(&mut dense[reducer.lead as usize]), members[reducer.member as usize]);
        if value.is_zero() {
            continue;
        }
        let (mut factor, remainder) = (-&value).div_rem(&terms[0].1);
        if !remainder.is_zero() {
            let common = gcd(&terms[0].1, &remainder, budget)?;
            let scale = &terms[0].1 / &common;
            factor = -value / common;
            budget.spend(matrix.width / 8)?;
            for entry in dense.iter_mut().filter(|entry| !entry.is_zero()) {
                *entry = Integers.mul(entry, &scale, budget)?;
            }
        }
        for (&column, (_, coefficient)) in matrix.tail(reducer).iter().zip(&terms[1..]) {
            dense[column as usize] += Integers.mul(&factor, coefficient, budget)?;
        }
    }
    Ok(dense)
}

/// Whether `basis`, in which no leading monomial divides another, is a Gröbner basis whose ideal holds `input`.
pub(crate) fn generates(
    order: &MonomialOrder,
    basis: &[Poly<Integer>],
    input: &[Poly<Integer>],
    threads: usize,
    budget: &Budget,
) -> Result<bool, Stop> {
    let members = [nonzero(basis), nonzero(input)].concat();
    let all_vanish = |builder: Builder| {
        let (matrix, _) = builder.finish()?;
        let vanishes = |row, budget: &Budget| Ok(reduce(&matrix, row, &members, budget)?.iter().all(Zero::is_zero));
        Ok(!map_in_parallel(matrix.rows.iter().collect(), threads, budget, vanishes)?.contains(&false))
    };
    widening(order, |packing| {
        let (mut shapes, mut pairs) = (Shapes::new(packing, &members, budget)?, Pairs::default());
        (0..basis.len() as u32).try_for_each(|member| pairs.update(&mut shapes, member, 0, budget))?;
        let mut builder = Builder::new(&shapes, budget);
        (basis.len()..members.len()).try_for_each(|member| builder.add_member(member as u32))?;
        let mut holds = all_vanish(builder)?;
        while let Some(degree) = pairs.least_degree().filter(|_| holds) {
            budget.report(|| format!("checking the pairs of degree {degree}"));
            let mut builder = Builder::new(&shapes, budget);
            builder.add_pairs(&pairs.take(degree))?;
            holds = all_vanish(builder)?;
        }
        Ok(holds)
    })
}

/// The reduced form of a Gröbner basis that is sorted by increasing leading monomial.
pub(crate) fn interreduce(
    order: &MonomialOrder,
    basis: &[Poly<Integer>],
    threads: usize,
    budget: &Budget,
) -> Result<Vec<Poly<Integer>>, Stop> {
    let members = nonzero(basis);
    widening(order, |packing| {
        let mut shapes = Shapes::new(packing, &members, budget)?;
        for member in 0..members.len() as u32 {
            budget.spend(1 + shapes.minimal.len() / 8)?;
            if shapes.divisor(shapes.lead(member)).is_none() {
                shapes.activate(member);
            }
        }
        let mut builder = Builder::new(&shapes, budget);
        shapes.minimal.iter().try_for_each(|&(_, member)| builder.add_member(member))?;
        let (mut matrix, headings) = builder.finish()?;
        // The last column stands in for each row's own leading term, which must not be reduced.
        matrix.width += 1;
        map_in_parallel(matrix.rows.clone(), threads, budget, |row, budget| {
            let mut dense = reduce(&matrix, &Row { lead: matrix.width as u32 - 1, ..row }, &members, budget)?;
            dense[row.lead as usize] = dense.pop().unwrap_or_else(Integer::one);
            let terms = dense.into_iter().zip(0..).filter(|(value, _)| !value.is_zero());
            Ok(Poly {
                terms: terms.map(|(value, column)| (shapes.packing.unpack(headings.get(column)), value)).collect(),
            })
        })
    })
}
