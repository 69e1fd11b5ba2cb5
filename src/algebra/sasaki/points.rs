//! The zeros of a reduced system whose coordinates lie in the field of coefficients.

use super::Sasaki;
use crate::algebra::factor::Factorial;
use crate::algebra::groebner::{Groebner, normal_form};
use crate::algebra::poly::{Over, Poly};
use crate::run::Stop;

impl<D: Groebner + Factorial> Sasaki<'_, D> {
    /// Each is a constant for every variable. `basis` is a lex basis with finitely many zeros.
    pub fn rational_zeros(&self, basis: &[Over<D>]) -> Result<Vec<Vec<Over<D>>>, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        // A partial zero is `x - a` for each of the later variables.
        let mut partial: Vec<Vec<Over<D>>> = vec![Vec::new()];
        for variable in (0..ring.variables()).rev() {
            let level: Vec<_> = basis.iter().filter(|f| ring.occurring(f).first() == Some(&variable)).collect();
            for known in std::mem::take(&mut partial) {
                let mut common = Poly::zero();
                for f in &level {
                    common = D::gcd(ring, &common, &normal_form(ring, f, &known, budget)?, self.options.seed, budget)?;
                }
                for (factor, _) in self.factors(&common)?.into_iter().filter(|(factor, _)| factor.total_degree() == 1) {
                    partial.push([&known[..], &[factor]].concat());
                }
            }
        }
        let coordinates = |zero: &Vec<Over<D>>| {
            (0..ring.variables()).map(|variable| normal_form(ring, &ring.variable(variable), zero, budget)).collect()
        };
        partial.iter().map(coordinates).collect()
    }
}
