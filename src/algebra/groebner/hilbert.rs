//! The dimension and degree of a monomial ideal, from the numerator of its Hilbert series.
//!
//! A pivot `p` splits the numerator as `N(I) = N(I + p) + t^deg(p) N(I : p)`; see Bigatti, "Computation of
//! Hilbert-Poincaré series". Numerators are sparse, so large exponents cost nothing.

use std::collections::BTreeMap;

use num_traits::{One, Signed, Zero};

use crate::algebra::number::Integer;
use crate::algebra::poly::Monomial;
use crate::run::{Budget, Stop, deep};

/// The coefficient of each power of `t`.
type Numerator = BTreeMap<u64, Integer>;

/// The codimension and the degree; none for the whole ring.
pub(crate) fn measure(generators: Vec<Monomial>, budget: &Budget) -> Result<Option<(usize, Integer)>, Stop> {
    // Each coefficient is kept times `binomial(power, codimension)`: their sum is a Taylor coefficient at 1.
    let mut terms = numerator(generators, budget)?;
    let mut codimension = 0;
    while !terms.is_empty() {
        budget.spend(terms.len() * (10 + codimension))?;
        let sum: Integer = terms.values().sum();
        if !sum.is_zero() {
            return Ok(Some((codimension, sum.abs())));
        }
        terms.retain(|&power, _| power > codimension as u64);
        for (power, value) in &mut terms {
            *value = &*value * (power - codimension as u64) / (codimension + 1);
        }
        codimension += 1;
    }
    Ok(None)
}

/// A largest set of variables in which no generator can be written, with the last variables preferred.
pub(super) fn independent(
    mut generators: Vec<Monomial>,
    variables: usize,
    codimension: usize,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    generators
        .iter_mut()
        .flat_map(|monomial| monomial.0.iter_mut())
        .for_each(|exponent| *exponent = (*exponent).min(1));
    let mut chosen = Vec::new();
    for variable in (0..variables).rev() {
        if chosen.len() + codimension == variables {
            break;
        }
        // Setting it to 1 keeps the components on which it is free.
        let mut localised = generators.clone();
        localised.iter_mut().for_each(|monomial| monomial.0[variable] = 0);
        if localised == generators || measure(localised.clone(), budget)?.is_some_and(|(own, _)| own == codimension) {
            generators = localised;
            chosen.insert(0, variable);
        }
    }
    Ok(chosen)
}

fn numerator(mut generators: Vec<Monomial>, budget: &Budget) -> Result<Numerator, Stop> {
    generators.sort_by_cached_key(Monomial::degree);
    let mut minimal: Vec<Monomial> = Vec::new();
    for monomial in generators {
        budget.spend(10 + monomial.0.len() + minimal.len())?;
        if !minimal.iter().any(|other| other.divides(&monomial)) {
            minimal.push(monomial);
        }
    }
    let mut product = Numerator::from([(0, Integer::one())]);
    while let Some(component) = take_component(&mut minimal, budget)? {
        let factor = deep(|| connected_numerator(component, budget))?;
        let mut next = Numerator::new();
        for (power, value) in &factor {
            add_multiple(&mut next, &product, *power, value, budget)?;
        }
        product = next;
    }
    Ok(product)
}

/// Takes out generators that share no variable with the others.
fn take_component(generators: &mut Vec<Monomial>, budget: &Budget) -> Result<Option<Vec<Monomial>>, Stop> {
    let Some(mut support) = generators.pop() else { return Ok(None) };
    let mut component = vec![support.clone()];
    loop {
        budget.spend(generators.len() * (1 + support.0.len() / 4))?;
        let known = component.len();
        component.extend(generators.extract_if(.., |other| other.0.iter().zip(&support.0).any(|(a, b)| *a.min(b) > 0)));
        if component.len() == known {
            return Ok(Some(component));
        }
        support = component[known..].iter().fold(support, |support, other| support.lcm(other));
    }
}

/// The generators are minimal.
fn connected_numerator(mut generators: Vec<Monomial>, budget: &Budget) -> Result<Numerator, Stop> {
    let (one, variables) = (Integer::one(), generators[0].0.len());
    if let [only] = &generators[..] {
        return Ok(if only.is_one() { Numerator::new() } else { [(0, one.clone()), (only.degree(), -one)].into() });
    }
    let uses = |variable: usize| generators.iter().map(move |monomial| monomial.0[variable]).filter(|&power| power > 0);
    let counts: Vec<_> = (0..variables).map(|variable| uses(variable).count()).collect();
    let most = counts.iter().max();
    // The middle one of the commonest variables tends to cut a chain of generators in half.
    let commonest: Vec<_> = (0..variables).filter(|&variable| Some(&counts[variable]) == most).collect();
    let variable = commonest[commonest.len() / 2];
    let mut powers: Vec<_> = uses(variable).collect();
    powers.sort_unstable();
    // The lower median is below any pure power of the variable, so the pivot is not in the ideal.
    let power = powers[(powers.len() - 1) / 2];
    let mut quotient = generators.clone();
    quotient.iter_mut().for_each(|monomial| monomial.0[variable] = monomial.0[variable].saturating_sub(power));
    let mut pivot = Monomial::one(variables);
    pivot.0[variable] = power;
    generators.push(pivot);
    let mut sum = numerator(generators, budget)?;
    add_multiple(&mut sum, &numerator(quotient, budget)?, power.into(), &one, budget)?;
    Ok(sum)
}

fn add_multiple(sum: &mut Numerator, f: &Numerator, shift: u64, factor: &Integer, budget: &Budget) -> Result<(), Stop> {
    budget.spend(10 * f.len())?;
    for (power, value) in f {
        *sum.entry(power + shift).or_default() += value * factor;
    }
    Ok(())
}
