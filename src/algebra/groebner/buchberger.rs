//! Buchberger's algorithm, over a field or the integers, where it gives a strong basis.
//!
//! The elements generate the ideal, and every pair that is not waiting has a standard representation by them. See
//! Buchberger, "Gröbner bases: an algorithmic method in polynomial ideal theory", and for the integers Lichtblau,
//! "Effective computation of strong Gröbner bases over Euclidean domains".

use num_traits::{One, Signed};

use super::blocks::BlockBasis;
use super::divide::{Term, multipliers, reduce};
use super::pairs::{Lead, Pairs};
use super::{Engine, Groebner, Observer, Reduced, Step};
use crate::algebra::number::Integer;
use crate::algebra::poly::{Monomial, Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// A sum of terms, each times the polynomial with that number.
type Combination<E> = Vec<(usize, Term<E>)>;

/// An element is `unit` times a generator, or `unit` times a combination of earlier elements.
struct Origin<E> {
    unit: E,
    generator: Option<usize>,
    combination: Combination<E>,
}

/// Where a run departs from the plain algorithm.
#[derive(Clone, Copy, Default)]
pub(super) struct Tactics<'a> {
    /// Powers of these variables are divided out of each element, which enlarges the ideal.
    pub strippable: &'a [usize],
    pub ignores_sugar: bool,
}

struct Run<'a, D: Groebner> {
    ring: &'a Ring<D>,
    budget: &'a Budget,
    elements: Vec<Over<D>>,
    pairs: Pairs,
    /// Kept only if cofactors are wanted.
    origins: Option<Vec<Origin<D::Element>>>,
    nonzero: Vec<D::Element>,
    has_one: bool,
    strippable: &'a [usize],
    stripped: Vec<usize>,
    treated: usize,
}

pub(super) fn basis<D: Groebner>(
    ring: &Ring<D>,
    input: &[Over<D>],
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Reduced<D::Element>, Stop> {
    let mut run = Run::start(ring, input, None, Tactics::default(), observer, budget)?;
    while run.grow(observer)? {}
    let polynomials = interreduce(ring, &run.elements, observer, budget)?;
    Ok(Reduced { polynomials, is_probabilistic: false, nonzero: run.nonzero, engine: Engine::Buchberger })
}

/// The algorithm with Sasaki's devices: it strips monomial factors, and stops at a leading monomial that `suffices`.
pub(super) fn with_devices<D: Groebner>(
    ring: &Ring<D>,
    input: &[Over<D>],
    tactics: Tactics<'_>,
    suffices: impl Fn(&Monomial) -> bool,
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<BlockBasis<D::Element>, Stop> {
    let mut run = Run::start(ring, input, None, tactics, observer, budget)?;
    let mut is_enough = run.elements.iter().any(|element| suffices(&element.terms[0].0));
    while !is_enough && run.grow(observer)? {
        is_enough = run.elements.last().is_some_and(|element| suffices(&element.terms[0].0));
    }
    let is_truncated = run.pairs.len() > 0 && !run.has_one;
    let polynomials = if is_truncated { run.elements } else { interreduce(ring, &run.elements, observer, budget)? };
    let (stripped, pairs) = (run.stripped, Some(run.treated));
    Ok(BlockBasis { polynomials, is_truncated, stripped, pairs, is_probabilistic: false })
}

/// Polynomials `c` with `f = c[0]*input[0] + c[1]*input[1] + ...`, if there are any. The basis is completed only
/// until it reduces `f` to zero, and only the elements that this needs are traced back to the input.
pub(super) fn cofactors<D: Groebner>(
    ring: &Ring<D>,
    f: &Over<D>,
    input: &[Over<D>],
    budget: &Budget,
) -> Result<Option<Vec<Over<D>>>, Stop> {
    let silent = &mut Observer::none();
    let mut run = Run::start(ring, input, Some(Vec::new()), Tactics::default(), silent, budget)?;
    let mut combination = Vec::new();
    let mut rest = run.reduce(f, &mut combination, silent)?;
    while !rest.is_zero() {
        if !run.grow(silent)? {
            return Ok(None);
        }
        rest = run.reduce(&rest, &mut combination, silent)?;
    }
    let mut weights = vec![Poly::zero(); run.elements.len()];
    let mut cofactors = vec![Poly::zero(); input.len()];
    let minus_one = ring.neg(&ring.one());
    distribute(ring, &minus_one, combination, &mut weights, budget)?;
    for origin in run.origins.into_iter().flatten().rev() {
        let weight = ring.mul(&ring.constant(origin.unit), &weights.pop().unwrap_or_else(Poly::zero), budget)?;
        match origin.generator {
            Some(generator) => cofactors[generator] = weight,
            None if weight.is_zero() => (),
            None => distribute(ring, &weight, origin.combination, &mut weights, budget)?,
        }
    }
    Ok(Some(cofactors))
}

/// Adds `weight` times a combination to the weights of the elements in it.
fn distribute<D: Groebner>(
    ring: &Ring<D>,
    weight: &Over<D>,
    mut combination: Combination<D::Element>,
    weights: &mut [Over<D>],
    budget: &Budget,
) -> Result<(), Stop> {
    combination.sort_by_key(|(number, _)| *number);
    for uses in combination.chunk_by(|a, b| a.0 == b.0) {
        let factor = ring.collect(uses.iter().map(|(_, term)| term.clone()).collect(), budget)?;
        let total = &mut weights[uses[0].0];
        *total = ring.add(total, &ring.mul(&factor, weight, budget)?, budget)?;
    }
    Ok(())
}

impl<'a, D: Groebner> Run<'a, D> {
    fn start(
        ring: &'a Ring<D>,
        input: &[Over<D>],
        origins: Option<Vec<Origin<D::Element>>>,
        Tactics { strippable, ignores_sugar }: Tactics<'a>,
        observer: &mut Observer<D::Element>,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let (elements, pairs, nonzero, stripped) = (Vec::new(), Pairs::default(), Vec::new(), Vec::new());
        let mut run =
            Self { ring, budget, elements, pairs, origins, nonzero, has_one: false, strippable, stripped, treated: 0 };
        run.pairs.ignores_sugar = ignores_sugar;
        for (generator, f) in input.iter().enumerate().filter(|(_, f)| !f.is_zero()) {
            let f = run.strip(f.clone(), observer)?;
            let number = run.keep(&f, Some(generator), Vec::new())?;
            observer.tell(Step::Given { number, polynomial: &run.elements[number] })?;
        }
        for element in &run.elements {
            run.pairs.insert(lead::<D>(element), element.total_degree(), &ring.order, observer, budget)?;
        }
        Ok(run)
    }

    /// Treats pairs until one gives a new element. False if none does: the basis is complete.
    fn grow(&mut self, observer: &mut Observer<D::Element>) -> Result<bool, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        while let Some(pair) = self.pairs.next().filter(|_| !self.has_one) {
            budget.report(|| format!("{} polynomials, {} pairs left", self.elements.len(), self.pairs.len()));
            self.treated += 1;
            let (first, second, kind) = (pair.first, pair.second, pair.kind);
            let (f, g) = (&self.elements[first], &self.elements[second]);
            let [left, right] = multipliers(ring, f, g, kind, budget)?;
            let polynomial = &ring.add(&ring.mul(&left, f, budget)?, &ring.mul(&right, g, budget)?, budget)?;
            observer.tell(Step::Pair { first, second, kind, lcm: &pair.lead.monomial, polynomial })?;
            let ends = [(first, left), (second, right)].into_iter();
            let mut combination = ends.filter_map(|(number, mut term)| Some((number, term.terms.pop()?))).collect();
            let remainder = self.reduce(polynomial, &mut combination, observer)?;
            if remainder.is_zero() {
                observer.tell(Step::Vanished)?;
                continue;
            }
            let sugars = combination.iter().map(|(number, (shift, _))| self.pairs.sugars[*number] + shift.degree());
            let sugar = sugars.fold(pair.sugar, u64::max);
            let remainder = self.strip(remainder, observer)?;
            let number = self.keep(&remainder, None, combination)?;
            let polynomial = &self.elements[number];
            observer.tell(Step::Added { number, polynomial })?;
            if !self.has_one {
                self.pairs.insert(lead::<D>(polynomial), sugar, &ring.order, observer, budget)?;
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// The remainder is `f` plus what this appends to `combination`.
    fn reduce(
        &self,
        f: &Over<D>,
        combination: &mut Combination<D::Element>,
        observer: &mut Observer<D::Element>,
    ) -> Result<Over<D>, Stop> {
        let mut divisors: Vec<_> = self.elements.iter().enumerate().collect();
        // Over a field the oldest divisor tends to have the smallest coefficients. Over the integers the one with
        // the least leading coefficient does in one step what the others would do in several.
        if !D::IS_FIELD {
            divisors.sort_by_key(|(_, divisor)| D::as_integer(&divisor.terms[0].1));
        }
        let record = |number, (shift, factor)| combination.push((number, (shift, self.ring.domain.neg(&factor))));
        reduce(self.ring, f, &divisors, record, observer, self.budget)
    }

    /// Divides a polynomial that is not zero by its greatest monomial factor in the strippable variables.
    fn strip(&mut self, mut f: Over<D>, observer: &mut Observer<D::Element>) -> Result<Over<D>, Stop> {
        let mut factor = Monomial::one(self.ring.variables());
        for &variable in self.strippable {
            let least = f.terms.iter().map(|(monomial, _)| monomial.0[variable]).min().unwrap_or(0);
            if least > 0 {
                factor.0[variable] = least;
                f.terms.iter_mut().for_each(|(monomial, _)| monomial.0[variable] -= least);
                if !self.stripped.contains(&variable) {
                    self.stripped.push(variable);
                }
            }
        }
        if !factor.is_one() {
            observer.tell(Step::Stripped { factor: &factor, rest: &f })?;
        }
        Ok(f)
    }

    /// Stores a polynomial that is not zero, made monic or positive, and gives its number.
    fn keep(
        &mut self,
        f: &Over<D>,
        generator: Option<usize>,
        combination: Combination<D::Element>,
    ) -> Result<usize, Stop> {
        let (domain, leading) = (&self.ring.domain, &f.terms[0].1);
        let unit = match D::as_integer(leading) {
            Some(whole) => domain.integer(&whole.signum()),
            None => domain.div(&domain.one(), leading, self.budget)?.unwrap_or_else(|| domain.one()),
        };
        if domain.may_vanish(leading) && !self.nonzero.contains(leading) {
            self.nonzero.push(leading.clone());
        }
        let element = self.ring.mul(&self.ring.constant(unit.clone()), f, self.budget)?;
        self.has_one |= element == self.ring.one();
        self.elements.push(element);
        if let Some(origins) = &mut self.origins {
            origins.push(Origin { unit, generator, combination });
        }
        Ok(self.elements.len() - 1)
    }
}

/// The reduced basis, by increasing leading monomial, from a Gröbner basis whose elements are monic or positive.
pub(super) fn interreduce<D: Groebner>(
    ring: &Ring<D>,
    basis: &[Over<D>],
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Vec<Over<D>>, Stop> {
    let mut leads: Vec<_> = basis.iter().map(lead::<D>).enumerate().collect();
    leads.sort_by(|(_, a), (_, b)| ring.order.compare(&a.monomial, &b.monomial).then_with(|| a.size.cmp(&b.size)));
    let mut kept: Vec<(usize, Lead, Over<D>)> = Vec::new();
    for (number, lead) in leads {
        budget.spend(2 * kept.len())?;
        if let Some(&(by, ..)) = kept.iter().find(|(_, other, _)| other.divides(&lead)) {
            observer.tell(Step::Redundant { number, by })?;
            continue;
        }
        // Only elements with a smaller leading monomial can reduce the tail.
        let divisors: Vec<_> = kept.iter().map(|(number, _, element)| (*number, element)).collect();
        let tail = Poly { terms: basis[number].terms[1..].to_vec() };
        let mut element = reduce(ring, &tail, &divisors, |_, _| (), &mut Observer::none(), budget)?;
        element.terms.insert(0, basis[number].terms[0].clone());
        if element != basis[number] {
            observer.tell(Step::Interreduced { number, polynomial: &element })?;
        }
        kept.push((number, lead, element));
    }
    Ok(kept.into_iter().map(|(.., element)| element).collect())
}

fn lead<D: Groebner>(element: &Over<D>) -> Lead {
    let (monomial, value) = &element.terms[0];
    Lead { monomial: monomial.clone(), size: D::as_integer(value).map_or_else(Integer::one, Integer::clone) }
}
