//! Square roots of algebraic numbers that need no deeper root (Borodin, Fagin, Hopcroft and Tompa, 1985).
//!
//! With `n^2 = a^2 - b^2` and `h^2 = (a + n)/2`, a square root of `a + b` is `h + b/(2*h)`. Here `b` is the part that
//! changes sign with one of the radicals, so the two roots are sought in a smaller field.

use std::collections::BTreeMap;

use num_integer::Integer as _;

use super::quotient::graded;
use super::sum::as_rational;
use super::{Atom, Exponent, Found, HALF, Product, Simplifier, Sum, Value};

const DENESTING_WORK: u64 = 3_000_000;
/// A nested square root is compared with the products of at most so many others.
const MOST_RELATED: usize = 4;

/// A bound on the degree of the field that the atoms of `sum` generate over those below them.
pub(super) fn degree(sum: &Sum) -> u64 {
    let mut degrees = BTreeMap::<&Atom, u64>::new();
    for (atom, exponent) in sum.atoms() {
        let (degree, own) = (degrees.entry(atom).or_insert(1), exponent.denom().unsigned_abs());
        *degree = degree.saturating_mul(own / degree.gcd(&own));
    }
    degrees.into_values().fold(1, u64::saturating_mul)
}

impl Simplifier<'_> {
    /// The principal square root of a number with several terms, if one is found with no new nested radical.
    pub(super) fn denested(&self, sum: &Sum) -> Found<Option<Sum>> {
        if sum.0.len() < 2 || !sum.is_algebraic_number() {
            return Ok(None);
        }
        self.attempt(DENESTING_WORK, || {
            // After a factor such as sqrt(2), the root may be found among fourth roots.
            let is_simple = |atom: &Atom| matches!(atom, Atom::Root(base) if base.depth == 0);
            let radicals = sum.0.keys().filter(|own| !own.0.is_empty() && own.powers().all(|own| is_simple(own.0)));
            for factor in std::iter::once(&Product::default()).chain(radicals) {
                let factor = Sum::from(factor.clone());
                if let Some(root) = self.square_root(&self.times(sum, &factor)?)? {
                    return self.principal(self.times(&root, &self.split_power(&factor.into(), -HALF)?.above)?);
                }
            }
            Ok(None)
        })
    }

    /// That one of `root` and `-root` which is a principal square root.
    fn principal(&self, root: Sum) -> Found<Option<Sum>> {
        let Some(conjugate) = self.conjugate(&root.clone().into())? else { return Ok(None) };
        let mut deciding = self.settled(&self.plus(root.clone(), conjugate.above)?.into())?.above;
        if deciding.is_zero() {
            deciding = self.times(&root, &Sum::power(Atom::Phase, HALF))?.negated();
        }
        Ok(Some(if self.is_negative_number(&deciding)? { root.negated() } else { root }))
    }

    /// Either of the two.
    fn square_root(&self, sum: &Sum) -> Found<Option<Sum>> {
        if sum.0.len() < 2 {
            let is_simple = |sum: &Sum| !sum.atoms().any(Atom::is_dependent);
            let root = is_simple(sum).then(|| self.split_power(&sum.clone().into(), HALF)).transpose()?;
            return Ok(root.map(|root| root.above).filter(is_simple));
        }
        let Some((atom, _)) = sum.atoms().filter(|(_, exponent)| exponent.denom().is_even()).max() else {
            return Ok(None);
        };
        let (odd, even) = graded(sum, atom, 2);
        let norm = self.plus(self.times(&even, &even)?, self.times(&odd, &odd)?.negated())?;
        let is_smaller = |other: &Sum| {
            let rank = |sum: &Sum| {
                (sum.atoms().filter(|own| Atom::is_dependent(*own)).max().map(|own| own.0.clone()), degree(sum))
            };
            rank(other) < rank(sum)
        };
        let Some(root) = is_smaller(&norm).then(|| self.square_root(&norm)).transpose()?.flatten() else {
            return Ok(None);
        };
        let square = self.scaled(&self.plus(even, root)?, &as_rational(HALF))?;
        let is_fit = !square.is_zero() && is_smaller(&square);
        let Some(half) = is_fit.then(|| self.square_root(&square)).transpose()?.flatten() else { return Ok(None) };
        let rest = self.scale(&self.over(&odd.into(), &half.clone().into())?, HALF)?;
        self.plus(half, rest.above).map(Some)
    }

    /// `value` without those nested square roots that are found in the field of the lesser ones.
    pub(super) fn without_related_roots(&self, mut value: Value) -> Found<Value> {
        let is_candidate = |own: &(&Atom, &Exponent)| {
            *own.1 == HALF && Atom::is_dependent(*own) && matches!(own.0, Atom::Root(base) if base.is_real)
        };
        let roots: std::collections::BTreeSet<Atom> =
            value.above.atoms().filter(is_candidate).map(|own| own.0.clone()).collect();
        let mut kept: Vec<Atom> = Vec::new();
        'roots: for root in roots {
            for subset in 1..1usize << kept.len().min(MOST_RELATED) {
                let chosen = kept.iter().take(MOST_RELATED).enumerate().filter(|(index, _)| subset >> index & 1 == 1);
                let others = Sum::from(Product(chosen.map(|(_, atom)| (atom.clone(), HALF)).collect()));
                let product = self.times(&others, &Sum::power(root.clone(), HALF))?;
                let square = self.times(&product, &product)?;
                let found = if square.0.len() > 1 {
                    self.denested(&square)?
                } else {
                    self.quietly(|| self.square_root(&square))?
                };
                // The product is positive, and so is the root of a single positive term.
                if let Some(found) = found {
                    let image = self.quietly(|| self.over(&found.into(), &others.into()))?;
                    let replace =
                        |atom: &Atom, exponent| Ok((*atom == root && exponent == HALF).then(|| image.clone()));
                    value = self.substituted_in(&value, &replace)?;
                    continue 'roots;
                }
            }
            kept.push(root);
        }
        Ok(value)
    }
}
