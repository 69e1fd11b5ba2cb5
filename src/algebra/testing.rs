//! A tiny parser and a seeded generator of polynomials, for tests.

use super::number::{Domain, Integer};
use super::poly::{Monomial, MonomialOrder, Over, Ring, Style};
pub(crate) use super::random::Random;
use crate::run::{Budget, Limits};

pub(crate) fn budget() -> Budget {
    Budget::new(Limits::default())
}

pub(crate) fn ring<D>(domain: D, style: Style, variables: usize) -> Ring<D> {
    Ring { domain, order: MonomialOrder::single(style, variables) }
}

/// Reads integers, `+ - * / ^` and brackets. `names` lists the variables, as in `"x y z"`.
pub(crate) fn parse<D: Domain>(ring: &Ring<D>, names: &str, text: &str) -> Over<D> {
    let spaced: String =
        text.chars().map(|c| if "+-*/^()".contains(c) { format!(" {c} ") } else { c.to_string() }).collect();
    let mut parser = Parser { ring, names, tokens: spaced.split_whitespace().rev().collect(), budget: budget() };
    let sum = parser.sum();
    assert!(parser.tokens.is_empty(), "unread input in {text}");
    sum
}

/// At most `terms` terms, of total degree at most `degree`, with coefficients from `-height` to `height`.
pub(crate) fn random_poly<D: Domain>(
    ring: &Ring<D>,
    random: &mut Random,
    terms: usize,
    degree: u64,
    height: u64,
) -> Over<D> {
    let term = |_| {
        let mut monomial = Monomial::one(ring.variables());
        for _ in 0..random.below(degree + 1) {
            monomial.0[random.below(ring.variables() as u64) as usize] += 1;
        }
        (monomial, ring.domain.integer(&(Integer::from(random.below(2 * height + 1)) - height)))
    };
    ring.collect((0..terms).map(term).collect(), &budget()).unwrap()
}

struct Parser<'a, D> {
    ring: &'a Ring<D>,
    names: &'a str,
    /// The next one is last.
    tokens: Vec<&'a str>,
    budget: Budget,
}

impl<D: Domain> Parser<'_, D> {
    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn sum(&mut self) -> Over<D> {
        let mut terms = self.product().terms;
        while self.eat("+") || self.tokens.last() == Some(&"-") {
            terms.extend(self.product().terms);
        }
        self.ring.collect(terms, &self.budget).unwrap()
    }

    fn product(&mut self) -> Over<D> {
        let mut product = self.power();
        loop {
            if self.eat("*") {
                product = self.ring.mul(&product, &self.power(), &self.budget).unwrap();
            } else if self.eat("/") {
                product = self.ring.divide_exactly(&product, &self.power(), &self.budget).unwrap().unwrap();
            } else {
                return product;
            }
        }
    }

    fn power(&mut self) -> Over<D> {
        let base = match self.tokens.pop().unwrap() {
            "-" => return self.ring.neg(&self.power()),
            "(" => {
                let inner = self.sum();
                assert!(self.eat(")"));
                inner
            }
            token => match self.names.split_whitespace().position(|name| name == token) {
                Some(index) => self.ring.variable(index),
                None => self.ring.constant(self.ring.domain.integer(&token.parse().unwrap())),
            },
        };
        let exponent = if self.eat("^") { self.tokens.pop().unwrap().parse().unwrap() } else { 1 };
        self.ring.pow(&base, exponent, &self.budget).unwrap()
    }
}
