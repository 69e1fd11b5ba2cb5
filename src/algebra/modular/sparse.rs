//! Sparse interpolation, one variable at a time, after Zippel (1979) and Chen and Monagan (2020).
//!
//! The unknown polynomials are known with the later variables set to a point. Freeing the next variable is
//! assumed to bring no new monomial in the earlier ones, so a few images in two variables determine them. A point
//! at which that fails is nearly always noticed, but callers must verify what they get.

use std::collections::BTreeMap;

use super::{Dense, Galois, Univariate, room, trimmed};
use crate::algebra::poly::{Monomial, Poly, Ring};
use crate::algebra::random::Random;
use crate::run::Stop;

const MOST_POWERS: usize = 64;

/// For each power of a second variable, a polynomial in the main one.
pub(crate) type Bivariate = Vec<Dense>;

/// A main variable, and a value for each of the others.
pub(crate) struct Anchor<'a> {
    pub line: Univariate<'a>,
    pub ring: &'a Ring<Galois>,
    pub main: usize,
    pub point: Vec<u64>,
}

/// A polynomial's images at the points of a geometric progression.
struct Progression {
    /// The second and the main exponent, the present value, and its ratio.
    terms: Vec<(usize, usize, u64, u64)>,
    shape: (usize, usize),
}

impl Progression {
    fn image(&self, line: Univariate) -> Result<Bivariate, Stop> {
        line.charge(8 * self.terms.len() + self.shape.0 * self.shape.1)?;
        let mut rows = vec![vec![0; self.shape.1]; self.shape.0];
        for &(row, column, value, _) in &self.terms {
            rows[row][column] = line.field.sum(rows[row][column], value);
        }
        Ok(rows.into_iter().map(trimmed).collect())
    }

    fn advance(&mut self, line: Univariate) -> Result<Bivariate, Stop> {
        self.terms.iter_mut().for_each(|(_, _, value, ratio)| *value = line.field.product(*value, *ratio));
        self.image(line)
    }
}

impl Anchor<'_> {
    /// The variables of `f` but the main one.
    pub fn others(&self, f: &Poly<u64>) -> Vec<usize> {
        self.ring.occurring(f).into_iter().filter(|&variable| variable != self.main).collect()
    }

    /// `f` with only the main variable free.
    pub fn univariate(&self, f: &Poly<u64>) -> Result<Dense, Stop> {
        Ok(self.progression(f, None, &[])?.image(self.line)?.swap_remove(0))
    }

    pub fn bivariate(&self, f: &Poly<u64>, second: usize) -> Result<Bivariate, Stop> {
        self.progression(f, Some(second), &[])?.image(self.line)
    }

    /// A variable with a ratio starts at one, and the rest stay at the point.
    fn progression(&self, f: &Poly<u64>, second: Option<usize>, ratios: &[Option<u64>]) -> Result<Progression, Stop> {
        let field = self.line.field;
        let shape = (second.map_or(0, |second| f.degree_in(second)) as usize + 1, f.degree_in(self.main) as usize + 1);
        room(shape.0, shape.1, self.line.budget)?;
        // For each variable, the powers of its ratio or its value, as far as they have been needed.
        let mut powers = vec![Vec::new(); self.point.len()];
        let mut terms = Vec::with_capacity(f.terms.len());
        for (Monomial(exponents), value) in &f.terms {
            self.line.charge(8 * exponents.len())?;
            let (mut value, mut ratio) = (*value, 1);
            for (variable, &exponent) in exponents.iter().enumerate() {
                if exponent > 0 && variable != self.main && Some(variable) != second {
                    let (target, base) = match ratios.get(variable) {
                        Some(&Some(base)) => (&mut ratio, base),
                        _ => (&mut value, self.point[variable]),
                    };
                    *target = field.product(*target, remembered_power(field, base, exponent, &mut powers[variable]));
                }
            }
            let row = second.map_or(0, |second| exponents[second]);
            terms.push((row as usize, exponents[self.main] as usize, value, ratio));
        }
        Ok(Progression { terms, shape })
    }

    /// Finds the polynomials whose images at the point are `start`. `solve` gets images of the inputs in two
    /// variables, images of the unknowns in the main one, and the second variable's value in those; it gives the
    /// unknowns' images in both variables.
    pub fn interpolate(
        &self,
        inputs: &[&Poly<u64>],
        start: &[Dense],
        random: &mut Random,
        solve: impl Fn(&[Bivariate], &[Dense], u64, &mut Random) -> Result<Option<Vec<Bivariate>>, Stop>,
    ) -> Result<Option<Vec<Poly<u64>>>, Stop> {
        let mut known: Vec<_> = start.iter().map(|f| self.ring.sparse(f, self.main)).collect();
        let mut variables: Vec<usize> = inputs.iter().flat_map(|f| self.others(f)).collect();
        variables.sort_unstable();
        variables.dedup();
        let mut ratios = vec![None; self.point.len()];
        for (stage, &second) in variables.iter().enumerate() {
            for &earlier in &variables[..stage] {
                ratios[earlier] = Some(self.line.field.random_unit(random));
            }
            let progression = |f, second| self.progression(f, second, &ratios);
            let mut given = inputs.iter().map(|f| progression(*f, Some(second))).collect::<Result<Vec<_>, _>>()?;
            let mut guides = known.iter().map(|f| progression(f, None)).collect::<Result<Vec<_>, _>>()?;
            let Some(groups) = guides.iter().map(groups).collect::<Option<Vec<_>>>() else { return Ok(None) };
            // One image more than the equations need tests the assumption.
            let count = groups.iter().flatten().map(BTreeMap::len).max().unwrap_or(0) + usize::from(stage > 0);
            let mut images = vec![Vec::new(); known.len()];
            for _ in 0..count {
                let given = given.iter_mut().map(|f| f.advance(self.line)).collect::<Result<Vec<_>, _>>()?;
                let guides = guides.iter_mut().map(|f| Ok(f.advance(self.line)?.swap_remove(0)));
                let guides = guides.collect::<Result<Vec<_>, Stop>>()?;
                let Some(solved) = solve(&given, &guides, self.point[second], random)? else { return Ok(None) };
                images.iter_mut().zip(solved).for_each(|(list, image)| list.push(image));
            }
            for ((f, groups), images) in known.iter_mut().zip(&groups).zip(&images) {
                let Some(freed) = self.free(f, second, groups, images)? else { return Ok(None) };
                *f = freed;
            }
        }
        Ok(Some(known))
    }

    /// Solves a transposed Vandermonde system for each power of the main and the second variable.
    fn free(
        &self,
        f: &Poly<u64>,
        second: usize,
        groups: &[BTreeMap<u64, usize>],
        images: &[Bivariate],
    ) -> Result<Option<Poly<u64>>, Stop> {
        let (line, field, mut terms) = (self.line, self.line.field, Vec::new());
        let rows = images.iter().map(Vec::len).max().unwrap_or(0);
        for (column, group) in groups.iter().enumerate() {
            line.charge(rows * images.len())?;
            let at = |image: &Bivariate, row: usize| image.get(row).and_then(|row| row.get(column)).map_or(0, |c| *c);
            let values: Vec<Vec<u64>> = (0..rows).map(|row| images.iter().map(|f| at(f, row)).collect()).collect();
            let master =
                group.keys().try_fold(vec![1], |all, &node| line.mul(&all, &[field.difference(0, node), 1]))?;
            if images.len() > group.len() && values.iter().any(|values| field.dot(&master, values) != 0) {
                return Ok(None);
            }
            for (&node, &index) in group {
                line.charge(rows * group.len())?;
                let others = line.divide(&master, &[field.difference(0, node), 1])?.0;
                let scale = field.inverse(field.product(line.value(&others, node), node));
                for (values, exponent) in values.iter().zip(0..) {
                    let value = field.dot(&others, values);
                    if value != 0 {
                        let mut monomial = f.terms[index].0.clone();
                        monomial.0[second] = exponent;
                        terms.push((monomial, field.product(value, scale)));
                    }
                }
            }
        }
        self.ring.collect(terms, line.budget).map(Some)
    }
}

/// `known` holds the first powers of `base`, from the first up.
#[inline]
fn remembered_power(field: Galois, base: u64, exponent: u32, known: &mut Vec<u64>) -> u64 {
    while known.len() < (exponent as usize).min(MOST_POWERS) {
        known.push(known.last().map_or(base, |&last| field.product(last, base)));
    }
    known.get(exponent as usize - 1).copied().unwrap_or_else(|| field.power(base, exponent.into()))
}

/// For each power of the main variable, its terms by their ratios. None if two of them have the same.
fn groups(progression: &Progression) -> Option<Vec<BTreeMap<u64, usize>>> {
    let mut groups = vec![BTreeMap::new(); progression.shape.1];
    let mut terms = progression.terms.iter().enumerate();
    terms.all(|(index, &(_, column, _, ratio))| groups[column].insert(ratio, index).is_none()).then_some(groups)
}
