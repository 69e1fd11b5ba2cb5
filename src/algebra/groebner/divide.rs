//! Division by several polynomials, and the polynomials of a pair.
//!
//! The dividend is always the sum of quotient times divisor, the remainder so far, and what is still to be divided.
//! The last is kept in Yan's geobuckets. Over the integers a coefficient is left at its least remainder that is not
//! negative, after Kandri-Rody and Kapur, "Computing a Gröbner basis of a polynomial ideal over a Euclidean domain".

use std::cmp::Ordering;

use num_integer::Integer as _;
use num_traits::Euclid;

use super::{Groebner, Observer, PairKind, Step};
use crate::algebra::poly::{Monomial, Over, Poly, Ring};
use crate::run::{Budget, Stop};

pub(super) type Term<E> = (Monomial, E);

pub(crate) struct Division<E> {
    /// One for each divisor.
    pub quotients: Vec<Poly<E>>,
    pub remainder: Poly<E>,
}

/// Each term is divided by the first divisor that can. Divisors may be zero.
pub(crate) fn divide<D: Groebner>(
    ring: &Ring<D>,
    f: &Over<D>,
    divisors: &[Over<D>],
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Division<D::Element>, Stop> {
    let mut quotients = vec![Poly::zero(); divisors.len()];
    let numbered: Vec<_> = divisors.iter().enumerate().collect();
    let remainder = reduce(ring, f, &numbered, |number, term| quotients[number].terms.push(term), observer, budget)?;
    let quotients = quotients.into_iter().map(|sum| ring.collect(sum.terms, budget)).collect::<Result<_, _>>()?;
    Ok(Division { quotients, remainder })
}

/// The remainder alone. By a Gröbner basis it is the same for all polynomials that are equal modulo the ideal.
pub(crate) fn normal_form<D: Groebner>(
    ring: &Ring<D>,
    f: &Over<D>,
    basis: &[Over<D>],
    budget: &Budget,
) -> Result<Over<D>, Stop> {
    reduce(ring, f, &basis.iter().enumerate().collect::<Vec<_>>(), |_, _| (), &mut Observer::none(), budget)
}

/// The remainder by numbered divisors. `record` gets each term of each quotient.
pub(super) fn reduce<D: Groebner>(
    ring: &Ring<D>,
    f: &Over<D>,
    divisors: &[(usize, &Over<D>)],
    mut record: impl FnMut(usize, Term<D::Element>),
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Over<D>, Stop> {
    let domain = &ring.domain;
    let mut rest = Buckets { ring, budget, buckets: Vec::new() };
    rest.add(f.terms.clone())?;
    let mut remainder = Poly::zero();
    while let Some((monomial, mut value)) = rest.pop()? {
        budget.spend(2 + divisors.len())?;
        // One pass is enough: a remainder only shrinks, so a divisor that is done with it stays so.
        for &(number, divisor) in divisors {
            let Some((lead, leading)) = divisor.leading().filter(|(lead, _)| lead.divides(&monomial)) else { continue };
            let (factor, left) = divide_coefficient(domain, &value, leading, budget)?;
            let Some(shift) = monomial.over(lead).filter(|_| !domain.is_zero(&factor)) else { continue };
            let negated = domain.neg(&factor);
            let product =
                |(own, value): &Term<D::Element>| Ok((own.times(&shift)?, domain.mul(value, &negated, budget)?));
            rest.add(divisor.terms[1..].iter().map(product).collect::<Result<_, Stop>>()?)?;
            value = left;
            if observer.is_watching() {
                let terms =
                    [&remainder.terms[..], &[(monomial.clone(), value.clone())], &rest.buckets.concat()].concat();
                let multiplier = &Poly { terms: vec![(shift.clone(), factor.clone())] };
                observer.tell(Step::Subtracted { divisor: number, multiplier, rest: &ring.collect(terms, budget)? })?;
            }
            record(number, (shift, factor));
            if domain.is_zero(&value) {
                break;
            }
        }
        if !domain.is_zero(&value) {
            remainder.terms.push((monomial, value));
        }
    }
    Ok(remainder)
}

/// Quotient and remainder; `b` is not zero.
fn divide_coefficient<D: Groebner>(
    domain: &D,
    a: &D::Element,
    b: &D::Element,
    budget: &Budget,
) -> Result<(D::Element, D::Element), Stop> {
    if let (Some(whole), Some(divisor)) = (D::as_integer(a), D::as_integer(b)) {
        let quotient = domain.integer(&whole.div_euclid(divisor));
        let remainder = domain.sub(a, &domain.mul(&quotient, b, budget)?, budget)?;
        return Ok((quotient, remainder));
    }
    let quotient = if *b == domain.one() { Some(a.clone()) } else { domain.div(a, b, budget)? };
    Ok(quotient.map_or_else(|| (domain.zero(), a.clone()), |quotient| (quotient, domain.zero())))
}

/// The least combination of two polynomials in which their leading terms cancel; zero if either is zero.
pub(crate) fn s_polynomial<D: Groebner>(
    ring: &Ring<D>,
    f: &Over<D>,
    g: &Over<D>,
    budget: &Budget,
) -> Result<Over<D>, Stop> {
    let [left, right] = multipliers(ring, f, g, PairKind::S, budget)?;
    ring.add(&ring.mul(&left, f, budget)?, &ring.mul(&right, g, budget)?, budget)
}

/// The terms `[a, b]` for which `a*f + b*g` is the pair's polynomial.
pub(crate) fn multipliers<D: Groebner>(
    ring: &Ring<D>,
    f: &Over<D>,
    g: &Over<D>,
    kind: PairKind,
    budget: &Budget,
) -> Result<[Over<D>; 2], Stop> {
    let (Some((first, a)), Some((second, b))) = (f.leading(), g.leading()) else {
        return Ok([Poly::zero(), Poly::zero()]);
    };
    let domain = &ring.domain;
    let (left, right) = if let (Some(a), Some(b)) = (D::as_integer(a), D::as_integer(b)) {
        budget.spend((a.bits() * b.bits() / 64) as usize)?;
        let (left, right) = match kind {
            PairKind::S => (a.lcm(b) / a, -a.lcm(b) / b),
            PairKind::Gcd => {
                let bezout = a.extended_gcd(b);
                (bezout.x, bezout.y)
            }
        };
        (domain.integer(&left), domain.integer(&right))
    } else {
        let one = domain.one();
        (divide_coefficient(domain, &one, a, budget)?.0, domain.neg(&divide_coefficient(domain, &one, b, budget)?.0))
    };
    let lcm = first.lcm(second);
    Ok([(first, left), (second, right)].map(|(lead, value)| {
        let shift = lcm.over(lead).filter(|_| !domain.is_zero(&value));
        Poly { terms: shift.map(|shift| (shift, value)).into_iter().collect() }
    }))
}

/// A sum of polynomials, each in ascending order; the one at place `i` has about `4^i` terms.
struct Buckets<'a, D: Groebner> {
    ring: &'a Ring<D>,
    budget: &'a Budget,
    buckets: Vec<Vec<Term<D::Element>>>,
}

impl<D: Groebner> Buckets<'_, D> {
    fn add(&mut self, mut terms: Vec<Term<D::Element>>) -> Result<(), Stop> {
        terms.reverse();
        while !terms.is_empty() {
            let place = terms.len().ilog2() as usize / 2;
            self.buckets.resize_with(self.buckets.len().max(place + 1), Vec::new);
            if self.buckets[place].is_empty() {
                self.buckets[place] = terms;
                break;
            }
            let held = std::mem::take(&mut self.buckets[place]);
            terms = self.merge(held, terms)?;
        }
        Ok(())
    }

    fn merge(
        &self,
        first: Vec<Term<D::Element>>,
        second: Vec<Term<D::Element>>,
    ) -> Result<Vec<Term<D::Element>>, Stop> {
        self.budget.spend((first.len() + second.len()) * (2 + self.ring.variables() / 8))?;
        let mut merged = Vec::with_capacity(first.len() + second.len());
        let (mut first, mut second) = (first.into_iter(), second.into_iter());
        while let (Some(a), Some(b)) = (first.as_slice().first(), second.as_slice().first()) {
            match self.ring.order.compare(&a.0, &b.0) {
                Ordering::Less => merged.extend(first.next()),
                Ordering::Greater => merged.extend(second.next()),
                Ordering::Equal => {
                    let sum = self.ring.domain.add(&a.1, &b.1, self.budget)?;
                    let both = first.next().and(second.next()).filter(|_| !self.ring.domain.is_zero(&sum));
                    merged.extend(both.map(|(monomial, _)| (monomial, sum)));
                }
            }
        }
        merged.extend(first.chain(second));
        Ok(merged)
    }

    /// Takes out the leading term.
    fn pop(&mut self) -> Result<Option<Term<D::Element>>, Stop> {
        let Ring { domain, order } = self.ring;
        loop {
            let tops = self.buckets.iter().enumerate().filter_map(|(place, terms)| Some((place, &terms.last()?.0)));
            let greatest = tops.max_by(|a, b| order.compare(a.1, b.1)).map(|(place, _)| place);
            let Some((monomial, mut sum)) = greatest.and_then(|place| self.buckets[place].pop()) else {
                return Ok(None);
            };
            for bucket in &mut self.buckets {
                if let Some((_, value)) = bucket.pop_if(|term| term.0 == monomial) {
                    sum = domain.add(&sum, &value, self.budget)?;
                }
            }
            if !domain.is_zero(&sum) {
                return Ok(Some((monomial, sum)));
            }
        }
    }
}
