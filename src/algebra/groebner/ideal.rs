//! Questions about ideals: membership, containment, dimension and elimination.
//!
//! A member comes with an identity that can be checked by multiplying out. Any other answer rests on a basis, and says
//! whether that is probabilistic. See Cox, Little and O'Shea, "Ideals, varieties, and algorithms".

use super::blocks::Blocked;
use super::convert::{extended, graded, rearranged, reordered};
use super::{
    Engine, Groebner, Observer, Options, Reduced, Step, buchberger, classroom, groebner, hilbert, normal_form,
    unconverted,
};
use crate::algebra::number::Integer;
use crate::algebra::poly::{MonomialOrder, Over, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// The question has an answer only over a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NeedsField;

#[derive(Debug)]
pub(crate) enum Membership<E> {
    /// `f^power` is the sum of each cofactor times its generator. The power is the least, and 1 from `member`.
    Member { power: u32, cofactors: Vec<Poly<E>> },
    /// The normal form of `f`, which is not zero.
    Outside { remainder: Poly<E>, is_probabilistic: bool },
}

/// How one ideal lies in another.
#[derive(Debug)]
pub(crate) struct Containment {
    /// Its first generator that is not in the other ideal; none if it is contained in it.
    pub outside: Option<usize>,
    /// Its first generator that is not in the other's radical; none if its variety contains the other's.
    pub outside_radical: Option<usize>,
    pub is_probabilistic: bool,
}

#[derive(Debug)]
pub(crate) struct Dimension {
    /// A largest set of variables with no relation among them, as many as the dimension; none if there is no zero.
    pub independent: Option<Vec<usize>>,
    /// In dimension zero, the number of zeros counted with multiplicity.
    pub degree: Integer,
    pub is_probabilistic: bool,
}

/// An ideal with a basis in whichever order was cheap.
struct Ideal<'a, D: Groebner> {
    ring: Ring<D>,
    basis: Reduced<D::Element>,
    options: &'a Options,
    budget: &'a Budget,
}

impl<'a, D: Groebner> Ideal<'a, D> {
    fn new(
        ring: &Ring<D>,
        generators: &[Over<D>],
        options: &'a Options,
        observer: &mut Observer<D::Element>,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        if let Some(basis) = classroom(ring, generators, observer, budget)? {
            return Ok(Self { ring: ring.clone(), basis, options, budget });
        }
        let ring = graded(ring);
        let basis = unconverted(&ring, &reordered(&ring, generators, budget)?, options, observer, budget)?;
        Ok(Self { ring, basis, options, budget })
    }

    /// The terms of `f` may be in any order.
    fn remainder(&self, f: &Over<D>) -> Result<Over<D>, Stop> {
        normal_form(&self.ring, &self.ring.collect(f.terms.clone(), self.budget)?, &self.basis.polynomials, self.budget)
    }

    /// Rabinowitsch: a power of `f` is in the ideal if and only if adding `1 - t*f` gives the whole ring.
    fn radical_has(&mut self, f: &Over<D>) -> Result<bool, Stop> {
        let (rest, budget, variables) = (self.remainder(f)?, self.budget, self.ring.variables());
        if rest.is_zero() {
            return Ok(true);
        }
        let ring =
            Ring { domain: self.ring.domain.clone(), order: MonomialOrder::single(Style::Grevlex, variables + 1) };
        let one = ring.one();
        let mut input = vec![ring.sub(&one, &extended(&ring, &rest, |_| Ok(1), budget)?, budget)?];
        for element in &self.basis.polynomials {
            input.push(extended(&ring, element, |_| Ok(0), budget)?);
        }
        let basis = groebner(&ring, &input, Engine::Auto, self.options, &mut Observer::none(), budget)?;
        self.basis.is_probabilistic |= basis.is_probabilistic;
        Ok(basis.polynomials == [one])
    }

    /// The least power of `f` in the ideal, by squaring and then bisecting. `f` is in the radical.
    fn least_power(&self, f: &Over<D>) -> Result<u32, Stop> {
        let product = |a: &Over<D>, b: &Over<D>| self.remainder(&self.ring.mul(a, b, self.budget)?);
        let (mut squares, mut square) = (Vec::new(), self.remainder(f)?);
        while !square.is_zero() {
            if squares.len() == 32 {
                return Err(Stop::Exponent);
            }
            let next = product(&square, &square)?;
            squares.push(std::mem::replace(&mut square, next));
        }
        let (mut outside, mut value) = (0_u32, self.ring.one());
        for (bit, square) in squares.iter().enumerate().rev() {
            let next = product(&value, square)?;
            if !next.is_zero() {
                (outside, value) = (outside | 1 << bit, next);
            }
        }
        outside.checked_add(1).ok_or(Stop::Exponent)
    }

    /// Looks for the identity that puts `f^power` in the ideal; without a power `f` is known to be outside.
    fn membership(
        &self,
        ring: &Ring<D>,
        f: &Over<D>,
        power: Option<u32>,
        generators: &[Over<D>],
    ) -> Result<Membership<D::Element>, Stop> {
        let budget = self.budget;
        if let Some(power) = power {
            let target = self.ring.collect(ring.pow(f, power, budget)?.terms, budget)?;
            let generators = reordered(&self.ring, generators, budget)?;
            if let Some(cofactors) = buchberger::cofactors(&self.ring, &target, &generators, budget)? {
                return Ok(Membership::Member { power, cofactors: reordered(ring, &cofactors, budget)? });
            }
            // Only a probabilistic basis that was wrong leads here.
            let basis = buchberger::basis(&self.ring, &generators, &mut Observer::none(), budget)?;
            return Self { basis, ring: self.ring.clone(), ..*self }.outside(ring, f, true);
        }
        self.outside(ring, f, self.basis.is_probabilistic)
    }

    fn outside(&self, ring: &Ring<D>, f: &Over<D>, is_probabilistic: bool) -> Result<Membership<D::Element>, Stop> {
        Ok(Membership::Outside { remainder: ring.collect(self.remainder(f)?.terms, self.budget)?, is_probabilistic })
    }
}

/// The observer sees the basis being computed.
pub(crate) fn member<D: Groebner>(
    ring: &Ring<D>,
    f: &Over<D>,
    generators: &[Over<D>],
    options: &Options,
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Membership<D::Element>, Stop> {
    let ideal = Ideal::new(ring, generators, options, observer, budget)?;
    ideal.membership(ring, f, ideal.remainder(f)?.is_zero().then_some(1), generators)
}

/// Whether some power of `f` is a member: over a field, whether `f` vanishes at every zero in its algebraic closure.
pub(crate) fn radical_member<D: Groebner>(
    ring: &Ring<D>,
    f: &Over<D>,
    generators: &[Over<D>],
    options: &Options,
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Membership<D::Element>, Stop> {
    let mut ideal = Ideal::new(ring, generators, options, observer, budget)?;
    let power = if ideal.radical_has(f)? { Some(ideal.least_power(f)?) } else { None };
    ideal.membership(ring, f, power, generators)
}

/// How the ideal of `inner` lies in that of `outer`.
pub(crate) fn containment<D: Groebner>(
    ring: &Ring<D>,
    inner: &[Over<D>],
    outer: &[Over<D>],
    options: &Options,
    budget: &Budget,
) -> Result<Containment, Stop> {
    let mut ideal = Ideal::new(ring, outer, options, &mut Observer::none(), budget)?;
    let (mut outside, mut outside_radical) = (None, None);
    for (number, f) in inner.iter().enumerate() {
        if !ideal.remainder(f)?.is_zero() {
            outside = outside.or(Some(number));
            if !ideal.radical_has(f)? {
                outside_radical = Some(number);
                break;
            }
        }
    }
    Ok(Containment { outside, outside_radical, is_probabilistic: ideal.basis.is_probabilistic })
}

/// The degree is that of the leading ideal in a graded order, whatever the order of the ring.
pub(crate) fn dimension<D: Groebner>(
    ring: &Ring<D>,
    generators: &[Over<D>],
    options: &Options,
    budget: &Budget,
) -> Result<Result<Dimension, NeedsField>, Stop> {
    if !D::IS_FIELD {
        return Ok(Err(NeedsField));
    }
    let ring = graded(ring);
    let generators = reordered(&ring, generators, budget)?;
    let basis = groebner(&ring, &generators, Engine::Auto, options, &mut Observer::none(), budget)?;
    let (independent, degree) = match hilbert::measure(basis.leading_monomials(), budget)? {
        Some((codimension, degree)) => {
            (Some(hilbert::independent(basis.leading_monomials(), ring.variables(), codimension, budget)?), degree)
        }
        None => (None, Integer::ZERO),
    };
    Ok(Ok(Dimension { independent, degree, is_probabilistic: basis.is_probabilistic }))
}

/// The reduced basis, in the order of `ring`, of the members in which none of `variables` occurs.
pub(crate) fn eliminate<D: Groebner>(
    ring: &Ring<D>,
    generators: &[Over<D>],
    variables: &[usize],
    options: &Options,
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Reduced<D::Element>, Stop> {
    let (gone, kept): (Vec<_>, Vec<_>) = (0..ring.variables()).partition(|variable| variables.contains(variable));
    let Blocked { ring: blocked, sources, places } = Blocked::new(ring, &kept, Style::Grevlex);
    let input = rearranged(&blocked, generators, &sources, budget)?;
    let is_watched = observer.is_watching();
    let mut relay = |step: Step<'_, D::Element>| observer.tell_from(step, &places);
    let relay = &mut if is_watched { Observer::new(&mut relay) } else { Observer::none() };
    let mut whole = groebner(&blocked, &input, Engine::Auto, options, relay, budget)?;
    whole.polynomials.retain(|element| element.terms[0].0.0[..gone.len()].iter().all(|&exponent| exponent == 0));
    let eliminants = rearranged(ring, &whole.polynomials, &places, budget)?;
    Ok(groebner(ring, &eliminants, Engine::Auto, options, &mut Observer::none(), budget)?.resting_on(&whole))
}
