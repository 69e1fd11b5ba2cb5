//! `u-resultant`, and how its factors are read as solutions.

use serde_json::{Map, Value, json};

use super::quotient::Lowest;
use crate::algebra::poly::{Over, Poly};
use crate::algebra::resultant::dialytic::monomial_at;
use crate::report::{Block, Error, Outcome, Text, count, listing, text};
use crate::run::{Stop, Trace};
use crate::session::Answer;
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};

/// A product of one form `u0 + a1*u1 + ...` for each solution `(a1, ...)`, and one without `u0` for each at infinity.
pub(super) struct UResultant<'a, E> {
    /// The result is `value`, which is not zero, over `denominator`.
    pub value: Poly<E>,
    pub denominator: Poly<E>,
    pub unknowns: &'a [usize],
    /// The symbols `u0`, `u1`, ...: one more than the unknowns.
    pub weights: &'a [usize],
    /// As it is written after `by`.
    pub method: &'static str,
    pub is_probabilistic: bool,
}

impl<B: Plain> Flat<'_, B> {
    pub(super) fn u_resultant(&self, given: &Cleared<B::Element>, trace: &mut Trace<'_>) -> Answer {
        let mut unknowns = self.present_in(&given.polynomials);
        unknowns.retain(|&symbol| symbol < self.names.variables.len());
        self.check_square(&given.polynomials, &unknowns)?;
        let (wide, weights, form) = self.with_linear_form(&unknowns)?;
        let embedded = |all: &[Over<B>], last| all.iter().map(|f| wide.embedded(f)).chain([last]).collect();
        let (polynomials, denominators) =
            (embedded(&given.polynomials, form), embedded(&given.denominators, wide.ring.one()));
        let extended = Cleared { polynomials, denominators };
        let construction = wide.macaulay_construction(&extended, &unknowns, trace)?;
        let plain = wide.macaulay_quotient(&construction, &extended.polynomials, trace)?;
        let (found, reason): (Lowest<_>, _) = match plain.filter(|found| !found.value.is_zero()) {
            Some(found) => (found.into(), None),
            None => {
                let found = wide.characteristic(&construction, &extended, trace)?;
                let reason = match found.power {
                    0 => {
                        "The minor vanishes, so the u-resultant is found as the constant term of the generalised \
                        characteristic polynomial."
                    }
                    _ => {
                        "Macaulay's u-resultant is 0: there are infinitely many zeros, if only at infinity. The lowest \
                        coefficient of the generalised characteristic polynomial takes its place."
                    }
                };
                (found, Some(Block::say(reason)))
            }
        };
        let Lowest { power, coefficient: value, is_probabilistic } = found;
        let denominator = wide.scale_of(&construction.layout, &extended.denominators)?;
        let method = if power == 0 { "macaulay" } else { "gcp" };
        let found = UResultant { value, denominator, unknowns: &unknowns, weights: &weights, method, is_probabilistic };
        let caveat = "Every isolated solution is here, with its multiplicity. Of a curve or surface of zeros only a few \
            points are, and they are counted above; `dimension` tells whether the finite zeros include one.";
        let symbols: Vec<_> = weights.iter().map(|&weight| wide.symbols[weight].clone()).collect();
        let outcome = wide.present_u_resultant(found)?.after(reason).with("symbols", symbols);
        Ok(outcome.show((power > 0).then(|| Block::say(caveat))).with("complete", power == 0))
    }

    fn check_square(&self, system: &[Over<B>], unknowns: &[usize]) -> Result<(), Error> {
        if unknowns.is_empty() {
            return Err(Error::new("this system has no unknowns").with_hint("try `u-resultant { x^2 = 1, y = x }`"));
        }
        if let Some(index) = system.iter().position(|f| unknowns.iter().all(|&unknown| f.degree_in(unknown) == 0)) {
            let hint = match system[index].is_zero() {
                true => "it is 0 and says nothing, so leave it out",
                false => "it is not 0, so the system has no solution",
            };
            return Err(Error::new(format!("polynomial {} has none of the unknowns", index + 1)).with_hint(hint));
        }
        let hint = match system.len().cmp(&unknowns.len()) {
            std::cmp::Ordering::Equal => return Ok(()),
            std::cmp::Ordering::Less => {
                "declare the symbols that are not unknowns as parameters, as in `ring QQ(a)[x, y]`"
            }
            std::cmp::Ordering::Greater => "`u-resultant by sasaki` takes more polynomials than unknowns",
        };
        let (has, of) = (count(system.len(), "polynomial"), count(unknowns.len(), "unknown"));
        Err(Error::new(format!("a u-resultant needs as many polynomials as unknowns, not {has} in {of}"))
            .with_hint(hint))
    }

    /// The ring with new symbols `u0`, `u1`, ..., their numbers, and `u0 + u1*x1 + ...` for these unknowns.
    pub(super) fn with_linear_form(&self, unknowns: &[usize]) -> Result<(Self, Vec<usize>, Over<B>), Stop> {
        let (wide, weights) = self.widened((0..=unknowns.len()).map(|index| self.fresh(&format!("u{index}"))));
        let product =
            |(&weight, &unknown)| (monomial_at(&wide.ring, &[weight, unknown], &[1, 1]), self.ring.domain.one());
        let terms = weights[1..].iter().zip(unknowns).map(product).chain(wide.ring.variable(weights[0]).terms);
        let form = wide.ring.collect(terms.collect(), self.budget)?;
        Ok((wide, weights, form))
    }

    /// The answer to `u-resultant`, in the ring that has the weights.
    pub(super) fn present_u_resultant(&self, found: UResultant<'_, B::Element>) -> Result<Outcome, Stop> {
        let value = self.print_over(&found.value, &found.denominator)?;
        let (mut blocks, mut factors, mut points) = (Vec::new(), Vec::new(), Vec::new());
        let (mut finite, mut infinite) = (0, 0);
        for (factor, multiplicity) in B::factor(&self.ring, &found.value, self.options.seed, self.budget)?.factors {
            let degree = found.weights.iter().map(|&weight| factor.degree_in(weight)).max().unwrap_or(0);
            if degree == 0 {
                continue;
            }
            let is_finite = factor.degree_in(found.weights[0]) > 0;
            *(if is_finite { &mut finite } else { &mut infinite }) += u64::from(degree);
            let meaning = match (degree, is_finite) {
                (1, true) => {
                    let point = self.point_of(&factor, &found)?;
                    let equations = point.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>();
                    let point: Map<_, _> = point.into_iter().map(|(name, value)| (name, Value::from(value))).collect();
                    points.push(json!({ "point": point, "multiplicity": multiplicity }));
                    text![equations.join(", ")]
                }
                (1, false) => {
                    let parts: Vec<_> =
                        found.weights[1..].iter().map(|&weight| factor.coefficient_in(weight, 1)).collect();
                    text![format!("at infinity, in the direction ({})", self.print_all(&parts)?.join(", "))]
                }
                (_, true) => {
                    text![format!("{degree} conjugate solutions, with "), self.coordinates_of(&factor, &found)?]
                }
                (_, false) => text![format!("{degree} conjugate points at infinity")],
            };
            let repeated = if multiplicity > 1 { format!(" (multiplicity {multiplicity})") } else { String::new() };
            let printed = self.print(&factor)?;
            blocks.extend([
                Block::indented(2, self.folding.math(&printed)),
                Block::indented(6, text![meaning, repeated]),
            ]);
            factors.push(json!([printed, multiplicity]));
        }
        let heading = (!blocks.is_empty()).then(|| Block::say("Its factors, and the zeros that they stand for:"));
        let solutions = if finite == 0 { "No solution".to_owned() } else { count(finite, "distinct solution") };
        let beyond =
            if infinite == 0 { String::new() } else { format!(", and {} at infinity", count(infinite, "point")) };
        let is_generic = self.ring.occurring(&found.value).iter().any(|symbol| !found.weights.contains(symbol));
        let proviso = if is_generic { ", for general values of the parameters" } else { "" };
        let outcome = (Outcome::ok().say(text!["The u-resultant in ", self.listed(found.unknowns), ":"]))
            .show(self.folding.line("", &value))
            .show(heading.into_iter().chain(blocks))
            .say(format!("{solutions}{beyond}{proviso}."))
            .with("value", value)
            .with("method", found.method)
            .with("factors", factors)
            .with("solutions", finite)
            .with("at_infinity", infinite)
            .with("points", points);
        Ok(qualified(outcome, found.is_probabilistic))
    }

    /// Each unknown and its value at the solution that a linear factor stands for.
    fn point_of(&self, factor: &Over<B>, found: &UResultant<'_, B::Element>) -> Result<Vec<(String, String)>, Stop> {
        let scale = factor.coefficient_in(found.weights[0], 1);
        let coordinate = |(&unknown, &weight): (&usize, &usize)| {
            Ok((self.symbols[unknown].clone(), self.print_over(&factor.coefficient_in(weight, 1), &scale)?))
        };
        found.unknowns.iter().zip(&found.weights[1..]).map(coordinate).collect()
    }

    /// The minimal equation of each coordinate: put the unknown for `u0`, -1 for its own weight and 0 for the others.
    fn coordinates_of(&self, factor: &Over<B>, found: &UResultant<'_, B::Element>) -> Result<Text, Stop> {
        let mut equations = Vec::new();
        for (&unknown, &own) in found.unknowns.iter().zip(&found.weights[1..]) {
            let mut terms = Vec::new();
            for (mut monomial, value) in factor.terms.iter().cloned() {
                monomial.0[unknown] = std::mem::take(&mut monomial.0[found.weights[0]]);
                let is_odd = std::mem::take(&mut monomial.0[own]) % 2 == 1;
                if found.weights.iter().all(|&weight| monomial.0[weight] == 0) {
                    terms.push((monomial, if is_odd { self.ring.domain.neg(&value) } else { value }));
                }
            }
            let power = self.ring.collect(terms, self.budget)?;
            for (minimal, _) in B::factor(&self.ring, &power, self.options.seed, self.budget)?.factors {
                if minimal.degree_in(unknown) > 0 {
                    equations.push(text![self.shown(&minimal)?, " = 0"]);
                }
            }
        }
        Ok(listing(equations))
    }
}
