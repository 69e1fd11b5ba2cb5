//! Changing the order of a Gröbner basis.
//!
//! With finitely many zeros it is linear algebra. Otherwise the basis is homogenised, which lets the new one be found
//! degree by degree; setting the new variable to 1 in it gives a basis of the ideal, as in Cox, Little and O'Shea.

use num_traits::ToPrimitive;

use super::buchberger::interreduce;
use super::{Conversion, Groebner, Observer, Options, Reduced, Step, classroom, hilbert, unconverted};
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// Above this degree the dense matrices of FGLM take gigabytes.
const GREATEST_FGLM_DEGREE: usize = 12_000;

/// The reduced basis in the ring `to` from the reduced basis in `from`, which differs only in its order.
pub(crate) fn convert<D: Groebner>(
    from: &Ring<D>,
    basis: &Reduced<D::Element>,
    to: &Ring<D>,
    options: &Options,
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Reduced<D::Element>, Stop> {
    let mut polynomials = reordered(to, &basis.polynomials, budget)?;
    if polynomials.iter().zip(&basis.polynomials).all(|(new, old)| new.terms[0].0 == old.terms[0].0) {
        polynomials.sort_by(|a, b| to.order.compare(&a.terms[0].0, &b.terms[0].0));
        return Ok(Reduced { polynomials, nonzero: basis.nonzero.clone(), ..*basis });
    }
    let elements = polynomials.len();
    let finite = hilbert::measure(basis.leading_monomials(), budget)?.filter(|(own, _)| *own == from.variables());
    let degree_if_small = finite.and_then(|(_, degree)| degree.to_usize()).filter(|&own| own <= GREATEST_FGLM_DEGREE);
    if let (Some(fglm), Some(degree)) = (D::FGLM, degree_if_small) {
        observer.tell(Step::Converting { elements, method: Conversion::Fglm(degree) })?;
        let converted = fglm(from, &basis.polynomials, to, options, budget)?;
        return Ok(Reduced::new(converted, basis.engine).resting_on(basis));
    }
    observer.tell(Step::Converting { elements, method: Conversion::Homogenising })?;
    let order = MonomialOrder([&to.order.0[..], &[(Style::Lex, 1)]].concat());
    let homogeneous = Ring { domain: to.domain.clone(), order };
    let homogenise = |f: &Over<D>| {
        let top = f.total_degree();
        extended(&homogeneous, f, |monomial| u32::try_from(top - monomial.degree()).or(Err(Stop::Exponent)), budget)
    };
    let input = polynomials.iter().map(homogenise).collect::<Result<Vec<_>, _>>()?;
    // The steps of Buchberger's algorithm would show a variable that the caller has no name for.
    let observer = if D::F4.is_some() { observer } else { &mut Observer::none() };
    let mut converted = match classroom(&homogeneous, &input, &mut Observer::none(), budget)? {
        Some(small) => small,
        None => unconverted(&homogeneous, &input, options, observer, budget)?,
    };
    let affine = rearranged(to, &converted.polynomials, &(0..to.variables()).collect::<Vec<_>>(), budget)?;
    converted.polynomials = interreduce(to, &affine, &mut Observer::none(), budget)?;
    Ok(converted.resting_on(basis))
}

/// The same ring in grevlex, where bases are usually smallest.
pub(super) fn graded<D: Groebner>(ring: &Ring<D>) -> Ring<D> {
    Ring { domain: ring.domain.clone(), order: MonomialOrder::single(Style::Grevlex, ring.variables()) }
}

pub(super) fn reordered<D: Groebner>(to: &Ring<D>, system: &[Over<D>], budget: &Budget) -> Result<Vec<Over<D>>, Stop> {
    system.iter().map(|f| to.collect(f.terms.clone(), budget)).collect()
}

/// Variable `i` of `to` is variable `sources[i]` of the system, and any other is set to 1.
pub(crate) fn rearranged<D: Groebner>(
    to: &Ring<D>,
    system: &[Over<D>],
    sources: &[usize],
    budget: &Budget,
) -> Result<Vec<Over<D>>, Stop> {
    let moved = |(monomial, value): &(Monomial, D::Element)| {
        (Monomial(sources.iter().map(|&source| monomial.0[source]).collect()), value.clone())
    };
    system.iter().map(|f| to.collect(f.terms.iter().map(moved).collect(), budget)).collect()
}

/// `f` in a ring with one more variable, whose exponent in each term is given.
pub(super) fn extended<D: Groebner>(
    to: &Ring<D>,
    f: &Over<D>,
    exponent: impl Fn(&Monomial) -> Result<u32, Stop>,
    budget: &Budget,
) -> Result<Over<D>, Stop> {
    let Poly { mut terms } = f.clone();
    for (monomial, _) in &mut terms {
        let last = exponent(monomial)?;
        monomial.0 = monomial.0.iter().copied().chain([last]).collect();
    }
    to.collect(terms, budget)
}
