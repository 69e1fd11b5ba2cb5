//! `implicitize`.

use crate::algebra::poly::{Monomial, Over, Poly};
use crate::algebra::resultant::dixon::Cayley;
use crate::algebra::resultant::implicit::{Image, Map, Sifted};
use crate::algebra::resultant::pair;
use crate::report::{Block, Error, Outcome, Step, count, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::session::polynomial::print::Folding;
use crate::session::{Answer, Failure};
use crate::syntax::Word;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn implicitize(
        &self,
        names: &[Word],
        given: &Cleared<B::Element>,
        parameters: &[Word],
        trace: &mut Trace<'_>,
    ) -> Answer {
        let parameters = self.map_parameters(names, given, parameters)?;
        let (wide, coordinates) = self.widened(names.iter().map(|name| name.text.clone()));
        let [numerators, denominators] =
            [&given.polynomials, &given.denominators].map(|all| Vec::from_iter(all.iter().map(|f| wide.embedded(f))));
        let map = Map {
            ring: &wide.ring,
            coordinates: &coordinates,
            parameters: &parameters,
            numerators: &numerators,
            denominators: &denominators,
        };
        Ok(wide.image(&map, trace)?.with("symbols", Vec::from_iter(names.iter().map(|name| name.text.clone()))))
    }

    /// The variables that the user named, or else all that occur.
    fn map_parameters(
        &self,
        names: &[Word],
        given: &Cleared<B::Element>,
        words: &[Word],
    ) -> Result<Vec<usize>, Failure> {
        let parts = [&given.polynomials[..], &given.denominators].concat();
        let mut present = self.present_in(&parts);
        let is_taken = |name: &&Word| {
            self.names.parameters.contains(&name.text)
                || present.iter().any(|&symbol| self.symbols[symbol] == name.text)
        };
        if let Some(name) = names.iter().find(is_taken) {
            let message = format!("`{}` is a parameter, so it cannot be a coordinate too", name.text);
            return Err(Error::at(name.span, message).with_hint("give the left sides new names").into());
        }
        if !words.is_empty() {
            return self.occurring(words, &parts);
        }
        present.retain(|&symbol| symbol < self.names.variables.len());
        if present.is_empty() {
            let error = Error::new("these coordinates depend on no variable");
            return Err(error.with_hint("write a map such as `{ x = t^2, y = t^3 } in t`").into());
        }
        Ok(present)
    }

    fn image(&self, map: &Map<'_, B>, trace: &mut Trace<'_>) -> Result<Outcome, Stop> {
        let (dimension, space) = (map.least_dimension(self.options.seed, self.budget)?, map.coordinates.len());
        if dimension == space {
            trace.say("jacobian", format!("The Jacobian matrix has rank {space}, so the coordinates are independent."));
            return self.present_image(map, Image { basis: Vec::new(), is_probabilistic: false }, "jacobian");
        }
        let system = map.system(self.budget)?;
        if trace.room() > 0 {
            let heading = Block::say(text!["Eliminating ", self.listed(map.parameters), " from"]);
            let rows = Folding::STEP.rows("f", &self.print_all(&system)?);
            trace.step(|| Step::new("given", [heading].into_iter().chain(rows)));
        }
        if dimension == map.parameters.len()
            && dimension + 1 == space
            && let Some(Sifted { equation, is_probabilistic, .. }) = self.by_resultant(map, &system, trace)?
        {
            let method = if dimension == 1 { "resultant" } else { "dixon" };
            return self.present_image(map, Image { basis: vec![equation.0], is_probabilistic }, method);
        }
        let is_rational = map.denominators.iter().any(|denominator| !denominator.is_constant());
        let saturation = if is_rational { ", with one more equation to say that no denominator is 0" } else { "" };
        trace.say("groebner", format!("A Gröbner basis does this{saturation}."));
        self.present_image(map, map.image(&self.options, self.budget)?, "groebner")
    }

    /// None if the matrix is too large, or if no factor of its determinant vanishes on the image.
    fn by_resultant(
        &self,
        map: &Map<'_, B>,
        system: &[Over<B>],
        trace: &mut Trace<'_>,
    ) -> Result<Option<Sifted<B::Element>>, Stop> {
        let cayley = Cayley { ring: &self.ring, system, variables: map.parameters };
        if !cayley.is_within(self.most_dixon_lines(), self.budget)? {
            return Ok(None);
        }
        let (resultant, is_multiple) = if let ([f, g], &[parameter]) = (system, map.parameters) {
            (pair::resultant(&self.ring, f, g, parameter, &self.options, self.budget)?, true)
        } else {
            // Any witness will do, since no monomial vanishes for general values of the parameters.
            let minor = self.dixon_minor(&cayley, trace)?;
            (minor.determinant, minor.submatrix.witnesses.iter().any(|witness| witness.is_certain))
        };
        let sifted = map.sift(&resultant, is_multiple, &self.options, self.budget)?;
        let what = if system.len() == 2 { "Their resultant" } else { "The determinant" };
        match &sifted {
            None => trace.say("factors", format!("{what} has no factor that vanishes on the image.")),
            Some(sifted) if trace.room() > 0 => self.tell_factors(what, sifted, trace)?,
            Some(_) => {}
        }
        Ok(sifted)
    }

    fn tell_factors(&self, what: &str, sifted: &Sifted<B::Element>, trace: &mut Trace<'_>) -> Result<(), Stop> {
        if sifted.extraneous.is_empty() && sifted.equation.1 == 1 {
            trace.say("factors", format!("{what} is irreducible, and vanishes on the image."));
            return Ok(());
        }
        let row = |(factor, power): &(Poly<B::Element>, u32), note: &str| {
            let factor = match (power, factor.terms.len()) {
                (1, _) => self.shown(factor)?,
                (_, 1) => text![self.shown(factor)?, format!("^{power}")],
                _ => text!["(", self.shown(factor)?, format!(")^{power}")],
            };
            Ok(Block::indented(2, text![note, factor]))
        };
        let mut blocks = vec![Block::say(format!("{what} has these irreducible factors:"))];
        blocks.push(row(&sifted.equation, "zero on the image: ")?);
        blocks.extend(
            sifted.extraneous.iter().map(|factor| row(factor, "extraneous: ")).collect::<Result<Vec<_>, Stop>>()?,
        );
        trace.step(|| Step::new("factors", blocks));
        Ok(())
    }

    fn present_image(&self, map: &Map<'_, B>, image: Image<B::Element>, method: &str) -> Result<Outcome, Stop> {
        let texts = self.print_all(&image.basis)?;
        let outcome = match &texts[..] {
            [] => Outcome::ok().say("The image is dense in the whole space, so it satisfies no equation."),
            [equation] => {
                let degree = |term: &(Monomial, _)| map.coordinates.iter().map(|&own| u64::from(term.0.0[own])).sum();
                let degree: u64 = image.basis[0].terms.iter().map(degree).max().unwrap_or(0);
                (Outcome::ok().say(format!("The implicit equation, of degree {degree}:")))
                    .show(self.folding.line("0 = ", equation))
                    .with("value", equation.as_str())
                    .with("degree", degree)
            }
            _ => {
                let size = count(texts.len(), "polynomial");
                let heading = format!("The image has no single equation. Its equations are generated by {size}:");
                Outcome::ok().say(heading).show(self.folding.rows("g", &texts))
            }
        };
        let outcome = outcome.with("method", method).with("polynomials", texts.len());
        Ok(qualified(if texts.len() == 1 { outcome } else { outcome.with("basis", texts) }, image.is_probabilistic))
    }
}
