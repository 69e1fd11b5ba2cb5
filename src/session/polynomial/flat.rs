//! A command's ring with its fractions cleared and its parameters made variables, as elimination needs it.

use super::coefficients::Coefficients;
use super::evaluate::Work;
use super::flatten::Flatten;
use super::print::{Folding, push_sum};
use super::ring::{NamedRing, Names};
use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::number::Domain;
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Ring, Style};
use crate::report::{Error, Text, listing};
use crate::run::{Budget, Stop};
use crate::session::Failure;
use crate::syntax::Word;

/// ZZ or GF(p), which can be printed, as can its fractions.
pub(super) trait Plain: Ground<Field: Coefficients> + Coefficients {}

impl<B: Ground<Field: Coefficients> + Coefficients> Plain for B {}

#[derive(Clone)]
pub(super) struct Flat<'a, B> {
    pub ring: Ring<B>,
    /// The ring as the user knows it.
    pub names: &'a NamedRing,
    /// The user's variables, then their parameters, and then those that the command added.
    pub symbols: Names,
    pub options: Options,
    pub folding: Folding,
    pub budget: &'a Budget,
}

/// What the user gave is each polynomial over its denominator, which is 1 unless fractions were cleared.
#[derive(Clone)]
pub(super) struct Cleared<E> {
    pub polynomials: Vec<Poly<E>>,
    pub denominators: Vec<Poly<E>>,
}

impl<'a, D: Flatten> Work<'a, D> {
    pub fn flat(&self) -> Flat<'a, D::Ground> {
        let symbols = self.names.variables.iter().chain(&self.names.parameters).cloned().collect();
        let Self { names, options, folding, budget, .. } = *self;
        Flat { ring: D::flat_ring(&self.ring), names, symbols, options, folding, budget }
    }

    pub fn cleared(&self, system: &[Over<D>]) -> Result<Cleared<<D::Ground as Domain>::Element>, Stop> {
        let parts = system.iter().map(|f| D::flattened(&self.ring, f, self.budget));
        let (polynomials, denominators) = parts.collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
        Ok(Cleared { polynomials, denominators })
    }
}

impl<B: Plain> Flat<'_, B> {
    pub fn print(&self, f: &Over<B>) -> Result<String, Stop> {
        self.print_terms::<B>(f)
    }

    pub fn print_fractional(&self, f: &Over<B::Field>) -> Result<String, Stop> {
        self.print_terms::<B::Field>(f)
    }

    /// Within a term the parameters come first, as coefficients do.
    fn print_terms<D: Coefficients>(&self, f: &Over<D>) -> Result<String, Stop> {
        let words = |(_, value): &(Monomial, D::Element)| (D::bits(value) / 64) as usize;
        self.budget.spend(f.terms.iter().map(|term| 8 + words(term).pow(2)).sum())?;
        let (mut out, none) = (String::new(), Names::default());
        let (variables, parameters) = (self.names.variables.len(), self.names.parameters.len());
        if parameters == 0 {
            push_sum::<D>(&f.terms, false, &self.symbols, &none, &mut out);
            return Ok(out);
        }
        let (mut terms, mut symbols) = (f.terms.clone(), Vec::from_iter(self.symbols.iter().cloned()));
        terms.iter_mut().for_each(|(monomial, _)| monomial.0[..variables + parameters].rotate_left(variables));
        symbols[..variables + parameters].rotate_left(variables);
        push_sum::<D>(&terms, false, &symbols.into_iter().collect(), &none, &mut out);
        Ok(out)
    }

    pub fn print_all(&self, polynomials: &[Over<B>]) -> Result<Vec<String>, Stop> {
        polynomials.iter().map(|f| self.print(f)).collect()
    }

    /// The fraction in lowest terms. The denominator is not zero.
    pub fn print_over(&self, f: &Over<B>, denominator: &Over<B>) -> Result<String, Stop> {
        let (ring, budget) = (&self.ring, self.budget);
        if *denominator == ring.one() || f.is_zero() {
            return self.print(f);
        }
        let common = match denominator.is_constant() {
            true => ring.one(),
            false => B::gcd(ring, f, denominator, self.options.seed, budget)?,
        };
        let (f, denominator) = (ring.quotient(f, &common, budget)?, ring.quotient(denominator, &common, budget)?);
        let (content, denominator) = B::normalize(ring, &denominator, budget)?;
        let divisor = ring.with_fractions(&ring.constant(content));
        let numerator =
            self.print_fractional(&ring.fractional().quotient(&ring.with_fractions(&f), &divisor, budget)?)?;
        let bracketed = |text: String, signs: &[char]| if text.contains(signs) { format!("({text})") } else { text };
        Ok(match denominator.is_constant() {
            true => numerator,
            false => format!("{}/{}", bracketed(numerator, &[' ']), bracketed(self.print(&denominator)?, &[' ', '*'])),
        })
    }

    /// A polynomial in a step, shortened if it is long.
    pub fn shown(&self, f: &Over<B>) -> Result<Text, Stop> {
        Ok(Folding::STEP.math(&self.print(f)?))
    }

    pub fn print_monomial(&self, monomial: &Monomial) -> Result<String, Stop> {
        self.print(&Poly { terms: vec![(monomial.clone(), self.ring.domain.one())] })
    }

    pub fn index(&self, word: &Word) -> Result<usize, Error> {
        self.symbols.get_index_of(&word.text).ok_or_else(|| self.names.lacks(&word.text, word.span))
    }

    /// The variables that `words` name. Each must occur in the system.
    pub fn occurring(&self, words: &[Word], system: &[Over<B>]) -> Result<Vec<usize>, Failure> {
        let present = self.present_in(system);
        let index = |word: &Word| match self.symbols.get_index_of(&word.text).filter(|index| present.contains(index)) {
            Some(index) => Ok(index),
            None => {
                let error = Error::at(word.span, format!("`{}` does not occur in these polynomials", word.text));
                let names: Vec<&str> = present.iter().take(12).map(|&index| &*self.symbols[index]).collect();
                Err(match names.is_empty() {
                    true => error.with_hint("they are all constants"),
                    false => error.with_hint(format!("their variables are {}", names.join(", "))),
                })
            }
        };
        Ok(words.iter().map(index).collect::<Result<_, _>>()?)
    }

    /// The symbols that occur in the system, in ascending order of their numbers.
    pub fn present_in(&self, system: &[Over<B>]) -> Vec<usize> {
        let mut present: Vec<usize> = system.iter().flat_map(|f| self.ring.occurring(f)).collect();
        present.sort_unstable();
        present.dedup();
        present
    }

    /// The names of these symbols, as in `x, y and z`.
    pub fn listed(&self, variables: &[usize]) -> Text {
        listing(variables.iter().map(|&variable| &*self.symbols[variable]))
    }

    /// A name like `wish` that is none of its symbols.
    pub fn fresh(&self, wish: &str) -> String {
        let mut name = wish.to_owned();
        while self.symbols.contains(&name) {
            name.push('_');
        }
        name
    }

    /// The ring with those of `names` that it lacks as a last block, and the number of each of `names` there.
    pub fn widened(&self, names: impl IntoIterator<Item = String>) -> (Self, Vec<usize>) {
        let mut symbols = self.symbols.clone();
        let indices = names.into_iter().map(|name| symbols.insert_full(name).0).collect();
        let added = Some((Style::Grevlex, symbols.len() - self.symbols.len())).filter(|block| block.1 > 0);
        let order = MonomialOrder(self.ring.order.0.iter().copied().chain(added).collect());
        (Self { ring: Ring { domain: self.ring.domain, order }, symbols, ..*self }, indices)
    }

    /// Takes `f` from a ring that this one widens.
    pub fn embedded(&self, f: &Over<B>) -> Over<B> {
        let padded =
            |own: &Monomial| own.0.iter().copied().chain(std::iter::repeat(0)).take(self.symbols.len()).collect();
        Poly { terms: f.terms.iter().map(|(own, value)| (Monomial(padded(own)), value.clone())).collect() }
    }
}
