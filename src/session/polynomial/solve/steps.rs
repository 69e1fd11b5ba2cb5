//! How a Gröbner basis leads to a representation of the solutions, in words.

use serde_json::{Map, Value, json};

use crate::algebra::groebner::{Engine, Observer, groebner, normal_form};
use crate::algebra::number::{Integer, Integers, Rationals, gcd};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::algebra::solve::Representation;
use crate::algebra::solve::rur::Zeros;
use crate::report::{Block, Step, count, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::print::{Folding, push_sum};
use crate::session::polynomial::ring::Names;

/// A basis with more terms, or a representation with more bits, is only mentioned.
const MOST_TERMS: usize = 300;
const MOST_BITS: u64 = 4000;
/// The work that may go into writing a coordinate without a denominator.
const INVERSION_WORK: u64 = 100_000;

fn printed(f: &Poly<Integer>, symbols: &Names) -> String {
    let mut out = String::new();
    push_sum::<Integers>(&f.terms, false, symbols, &Names::default(), &mut out);
    out
}

/// The coefficients go from the constant up.
fn printed_in(coefficients: &[Integer], name: &str) -> String {
    let terms = coefficients.iter().zip(0..).filter(|term| *term.0 != Integer::ZERO);
    let mut terms =
        Vec::from_iter(terms.map(|(value, power)| (Monomial([power].into_iter().collect()), value.clone())));
    terms.reverse();
    printed(&Poly { terms }, &Names::from_iter([name.to_owned()]))
}

impl<B: Plain> Flat<'_, B> {
    pub(super) fn tell_groebner(
        &self,
        zeros: &Zeros,
        basis: Option<&[Poly<Integer>]>,
        trace: &mut Trace<'_>,
    ) -> Result<(), Stop> {
        let Some((distinct, degree)) = zeros.counts().filter(|counts| counts.0 > 0 && trace.room() > 0) else {
            return Ok(());
        };
        if self.symbols.len() == 1 {
            self.tell_single(zeros, trace);
            return Ok(());
        }
        let subject = match basis.filter(|basis| basis.iter().map(|f| f.terms.len()).sum::<usize>() <= MOST_TERMS) {
            Some(basis) => {
                let rows = Folding::STEP.rows("g", &Vec::from_iter(basis.iter().map(|f| printed(f, &self.symbols))));
                let heading = Block::say("The Gröbner basis in grevlex is");
                trace.step(|| Step::new("given", [heading].into_iter().chain(rows)));
                "Its leading terms"
            }
            None => "The leading terms of a Gröbner basis",
        };
        let (monomials, solutions) = (count(degree, "monomial"), count(degree, "solution"));
        let apart = if distinct < degree { format!(", and {distinct} without") } else { String::new() };
        let said = format!(
            "{subject} divide all but {monomials}. So the system has {solutions} when counted with multiplicity{apart}."
        );
        trace.say("count", said);
        if let Zeros::Represented { form, parts } = zeros {
            return self.tell_representation(&Vec::from_iter(form.iter().map(|&own| own.into())), parts, trace);
        }
        let said = "From the last unknown to the first, each root in the field of an unknown's minimal polynomial \
            is put back into the system.";
        trace.say("descent", said);
        Ok(())
    }

    fn tell_single(&self, zeros: &Zeros, trace: &mut Trace<'_>) {
        let Zeros::Represented { parts, .. } = zeros else { return };
        for part in parts.iter().filter(|part| is_small(part) && (parts.len() > 1 || part.multiplicity > 1)) {
            let minimal = Folding::STEP.math(&printed_in(&part.minimal, &self.symbols[0]));
            trace.say(
                "roots",
                text![format!("The roots of multiplicity {} are those of ", part.multiplicity), minimal, "."],
            );
        }
    }

    pub(super) fn tell_representation(
        &self,
        form: &[Integer],
        parts: &[Representation],
        trace: &mut Trace<'_>,
    ) -> Result<(), Stop> {
        if trace.room() == 0 {
            return Ok(());
        }
        let weights = form.iter().enumerate().filter(|term| *term.1 != Integer::ZERO);
        let terms = weights.map(|(variable, value)| (self.ring.variable(variable).terms.remove(0).0, value.clone()));
        let form = printed(&Poly { terms: terms.collect() }, &self.symbols);
        let (root, form) = match self.symbols.contains(&form) {
            true => (form.clone(), form),
            false => (self.fresh("t"), format!("{} = {form}", self.fresh("t"))),
        };
        let said = " differs from one solution to the next, so it determines them.";
        trace.say("form", text!["The value of ", Folding::STEP.math(&form), said]);
        for part in parts {
            let those = match (parts.len(), part.multiplicity) {
                (1, 1) => "There is one solution".to_owned(),
                (_, multiplicity) => format!("There is one solution of multiplicity {multiplicity}"),
            };
            if !is_small(part) {
                trace.say(
                    "representation",
                    format!("{those} for each root of a polynomial of degree {}.", part.minimal.len() - 1),
                );
                continue;
            }
            let mut lines = vec![format!("{} = 0", printed_in(&part.minimal, &root))];
            for (variable, name) in self.symbols.iter().enumerate().filter(|(_, name)| **name != root) {
                let fraction = self.coordinate(part, variable, &root)?;
                let polynomial = self.budget.within(INVERSION_WORK, || self.as_polynomial(part, variable, &root))?;
                let shorter = polynomial.filter(|own| own.len() <= fraction.len()).unwrap_or(fraction);
                lines.push(format!("{name} = {shorter}"));
            }
            let lines = lines.iter().map(|line| Block::indented(2, Folding::STEP.math(line)));
            let heading = Block::say(format!("{those} for each root {root}:"));
            trace.step(|| Step::new("representation", [heading].into_iter().chain(lines)));
        }
        Ok(())
    }

    /// The exact description for JSON.
    pub(super) fn representations(&self, parts: &[Representation]) -> Result<Vec<Value>, Stop> {
        let root = self.fresh("t");
        let entry = |part: &Representation| {
            let coordinate =
                |(variable, name): (usize, &String)| Ok((name.clone(), self.coordinate(part, variable, &root)?.into()));
            let coordinates: Map<_, _> =
                self.symbols.iter().enumerate().map(coordinate).collect::<Result<_, Stop>>()?;
            let minimal = printed_in(&part.minimal, &root);
            Ok(json!({"root": root, "minimal": minimal, "coordinates": coordinates, "multiplicity": part.multiplicity}))
        };
        parts.iter().map(entry).collect()
    }

    /// A coordinate as a polynomial in the root, from the lex basis of its equation and the minimal polynomial.
    fn as_polynomial(&self, part: &Representation, variable: usize, root: &str) -> Result<String, Stop> {
        let (ring, budget) = (Ring { domain: Integers, order: MonomialOrder::single(Style::Lex, 2) }, self.budget);
        let scaled = ring.mul(&ring.variable(0), &ring.sparse(&denominator(part, variable), 1), budget)?;
        let equation = ring.sub(&scaled, &ring.sparse(&part.numerators[variable], 1), budget)?;
        let input = [ring.sparse(&part.minimal, 1), equation].map(|f| ring.with_fractions(&f));
        let (ring, silent) = (ring.fractional(), &mut Observer::none());
        let basis = groebner(&ring, &input, Engine::Buchberger, &self.options, silent, budget)?;
        let (value, mut out) = (normal_form(&ring, &ring.variable(0), &basis.polynomials, budget)?, String::new());
        let names = Names::from_iter([self.symbols[variable].clone(), root.to_owned()]);
        push_sum::<Rationals>(&value.terms, false, &names, &Names::default(), &mut out);
        Ok(out)
    }

    /// A coordinate as a fraction in the root, with no common number above and below.
    fn coordinate(&self, part: &Representation, variable: usize, root: &str) -> Result<String, Stop> {
        let (above, below) = (&part.numerators[variable], denominator(part, variable));
        self.budget.spend(above.iter().chain(&below).map(|own| 8 + (own.bits() as usize / 64).pow(2)).sum())?;
        let common = above.iter().chain(&below).try_fold(Integer::ZERO, |all, own| gcd(&all, own, self.budget))?;
        let [above, below] =
            [above, &below].map(|f| printed_in(&Vec::from_iter(f.iter().map(|own| own / &common)), root));
        let bracketed = |text: String, signs: &[char]| if text.contains(signs) { format!("({text})") } else { text };
        Ok(match above == "0" || below == "1" {
            true => above,
            false => format!("{}/{}", bracketed(above, &[' ']), bracketed(below, &[' ', '*'])),
        })
    }
}

fn is_small(part: &Representation) -> bool {
    part.minimal.iter().map(|value| 8 + value.bits()).sum::<u64>() <= MOST_BITS
}

fn denominator(part: &Representation, variable: usize) -> Vec<Integer> {
    part.minimal.iter().zip(0_usize..).skip(1).map(|(value, power)| value * power * &part.scales[variable]).collect()
}
