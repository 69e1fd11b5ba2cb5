//! The primes that a system is reduced by.

use rustc_hash::FxHashSet;

use super::remainders::Reducer;
use crate::algebra::number::{Integer, PrimeField};
use crate::algebra::poly::{MonomialOrder, Poly, Ring};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// A prime that divides no coefficient of the input, and those coefficients modulo it.
pub(crate) struct Prime {
    pub field: PrimeField,
    pub coefficients: Vec<Vec<u64>>,
}

/// Distinct random primes of 31 bits. They depend on the input too, so that none is built against them by accident.
pub(crate) fn random_primes(seed: u64, input: &[Poly<Integer>]) -> impl FnMut() -> PrimeField + use<> {
    let words = input.iter().flat_map(|f| &f.terms).flat_map(|(_, value)| value.iter_u64_digits());
    let mut random = Random::new(words.fold(seed, |state, word| Random::new(state ^ word).below(u64::MAX)));
    let mut used = FxHashSet::default();
    move || loop {
        if let Some(field) = PrimeField::new(random.below(1 << 30) | 1 << 30 | 1)
            && used.insert(field.prime())
        {
            return field;
        }
    }
}

impl Prime {
    pub fn next(
        fields: &mut dyn FnMut() -> PrimeField,
        input: &[Poly<Integer>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        loop {
            budget.spend(1000)?;
            let mut reducer = Reducer::new(fields());
            let mut residue =
                |value: &Integer| budget.spend(4 + value.bits() as usize / 256).map(|()| reducer.residue(value));
            let residues = input.iter().map(|f| f.terms.iter().map(|(_, value)| residue(value)).collect());
            let coefficients: Vec<Vec<u64>> = residues.collect::<Result<_, Stop>>()?;
            if !coefficients.iter().any(|values| values.contains(&0)) {
                return Ok(Self { field: reducer.field, coefficients });
            }
        }
    }

    pub fn system(&self, order: &MonomialOrder, input: &[Poly<Integer>]) -> (Ring<PrimeField>, Vec<Poly<u64>>) {
        let image = |(f, values): (&Poly<Integer>, &Vec<u64>)| Poly {
            terms: f.terms.iter().zip(values).map(|((monomial, _), &value)| (monomial.clone(), value)).collect(),
        };
        (Ring { domain: self.field, order: order.clone() }, input.iter().zip(&self.coefficients).map(image).collect())
    }
}
