//! Polynomials as rules, and reduction by them.
//!
//! A step adds a multiple of an instance of a rule. It cancels a monomial and brings in only smaller ones.

use super::atoms::Ring;
use super::derivation::{Line, Summand};
use super::polynomial::{Atom, Monomial, Polynomial};
use crate::rewriting::term::{Bindings, Cell, TermBuf, TermExt, Var, matches};
use crate::run::{Budget, Stop};

/// Matching a set of atoms is NP-complete, so it gives up after this many attempts.
const MOST_ATTEMPTS: usize = 2000;

pub(super) struct Rule {
    pub line: usize,
    pub polynomial: Polynomial,
    pub variables: Var,
    pub heads: Vec<Head>,
    /// The atoms that no other is greater than.
    pub tops: Vec<Atom>,
}

pub(super) struct Head {
    pub monomial: Monomial,
    /// The other atoms that must be matched to give every variable a value.
    binders: Vec<Atom>,
    mask: u64,
}

/// A monomial has at least the bits of each one that matches a part of it.
fn mask(monomial: &Monomial, ring: &Ring) -> u64 {
    let key = |atom: Atom| if ring.is_propositional() { atom } else { ring.atom(atom)[0].head() };
    monomial.atoms().fold(0, |mask, atom| mask | 1 << (key(atom) % 64))
}

impl Rule {
    pub fn new(number: usize, line: &Line, ring: &Ring, budget: &Budget) -> Result<Self, Stop> {
        let atoms = line.polynomial.atoms();
        budget.spend(100 + (line.polynomial.size() + atoms.degree()) * atoms.degree())?;
        let head = |monomial: Monomial| {
            let mut bound: Vec<Var> = monomial.atoms().flat_map(|atom| ring.atom(atom).vars()).collect();
            let binders = atoms.atoms().filter(|&atom| {
                let is_open = ring.atom(atom).vars().any(|variable| !bound.contains(&variable));
                bound.extend(ring.atom(atom).vars());
                is_open
            });
            Head { binders: binders.collect(), mask: mask(&monomial, ring), monomial }
        };
        Ok(Self {
            line: number,
            polynomial: line.polynomial.clone(),
            variables: line.variables,
            heads: ring.heads(&line.polynomial).into_iter().map(head).collect(),
            tops: atoms.atoms().filter(|&low| !atoms.atoms().any(|high| ring.is_greater(high, low))).collect(),
        })
    }

    /// The ways to put `head` within `monomial`, and its binders among `others`, with no two atoms in one place.
    fn placings(
        &self,
        head: &Head,
        [monomial, others]: [&Monomial; 2],
        ring: &Ring,
        budget: &Budget,
    ) -> Result<Vec<(Monomial, Vec<TermBuf>)>, Stop> {
        if self.variables == 0 {
            let divides = head.monomial.atoms().all(|atom| monomial.has(atom));
            return Ok(Vec::from_iter(divides.then(|| (head.monomial.clone(), Vec::new()))));
        }
        let patterns: Vec<Atom> = head.monomial.atoms().chain(head.binders.iter().copied()).collect();
        let (mut open, mut found, mut attempts) = (vec![(Vec::new(), Bindings::default())], Vec::new(), 0);
        while let Some((images, bindings)) = open.pop().filter(|_| attempts < MOST_ATTEMPTS) {
            let Some(&pattern) = patterns.get(images.len()) else {
                // A variable of a clause may have cancelled out of its polynomial.
                let value = |variable| bindings.get(variable).map_or(vec![Cell::var(variable)], <[Cell]>::to_vec);
                let values = (0..self.variables).map(value).collect();
                found.push((images.into_iter().take(head.monomial.degree()).collect(), values));
                continue;
            };
            let pattern = ring.atom(pattern);
            for image in if images.len() < head.monomial.degree() { monomial } else { others }.atoms() {
                if ring.atom(image)[0].head() == pattern[0].head() && !images.contains(&image) {
                    let mut bindings = bindings.clone();
                    attempts += 1;
                    if matches(pattern, ring.atom(image), &mut bindings) {
                        open.push(([&images[..], &[image]].concat(), bindings));
                    }
                }
            }
        }
        budget.spend(15 + 8 * attempts).map(|()| found)
    }
}

/// The normal form of `polynomial`, and what was added to get there.
pub(super) fn reduce(
    polynomial: &Polynomial,
    rules: &[Rule],
    ring: &mut Ring,
    budget: &Budget,
) -> Result<(Polynomial, Vec<Summand>), Stop> {
    let (mut polynomial, mut summands) = (polynomial.clone(), Vec::new());
    loop {
        let (before, mut place) = (summands.len(), 0);
        while place < polynomial.monomials().len() {
            let Some((summand, product)) = step(&polynomial, place, rules, ring, budget)? else {
                place += 1;
                continue;
            };
            polynomial = polynomial.plus(&product);
            budget.spend(20 + 2 * polynomial.size())?;
            summands.push(summand);
        }
        // With variables, a smaller monomial may be stored before a greater one.
        if summands.len() == before || ring.is_propositional() {
            return Ok((polynomial, summands));
        }
    }
}

/// What cancels the monomial at `place`, and its value.
pub(super) fn step(
    polynomial: &Polynomial,
    place: usize,
    rules: &[Rule],
    ring: &mut Ring,
    budget: &Budget,
) -> Result<Option<(Summand, Polynomial)>, Stop> {
    let monomial = &polynomial.monomials()[place];
    let own = mask(monomial, ring);
    budget.spend(5 + monomial.degree() + rules.len() / 2)?;
    for rule in rules {
        for head in rule.heads.iter().filter(|it| it.mask & !own == 0 && it.monomial.degree() <= monomial.degree()) {
            let others = if head.binders.is_empty() { Monomial::default() } else { polynomial.atoms() };
            budget.spend(2 + if head.binders.is_empty() { 0 } else { polynomial.size() })?;
            for (image, values) in rule.placings(head, [monomial, &others], ring, budget)? {
                let times = Polynomial::from(monomial.without(&image));
                let product = ring.instance(&rule.polynomial, &values, budget)?.times(&times, budget)?;
                let is_harmless = |other: &Monomial| polynomial.has(other) || ring.is_above(monomial, other);
                if product.has(monomial) && product.monomials().iter().all(is_harmless) {
                    return Ok(Some((Summand { line: rule.line, values, times }, product)));
                }
            }
        }
    }
    Ok(None)
}
