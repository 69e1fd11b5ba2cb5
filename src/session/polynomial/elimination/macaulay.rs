//! `resultant by macaulay` and `by gcp`.

use super::present::Eliminant;
use super::quotient::{Construction, Lowest};
use crate::algebra::poly::{Over, Poly};
use crate::algebra::resultant::dialytic::{Quotient, seems_always_solvable};
use crate::algebra::resultant::macaulay::{critical_degree, degree, layout, perturbed, sheared, size};
use crate::report::{Block, Error, Outcome, Text, listing, text};
use crate::run::{Stop, Trace, TraceLevel};
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::session::{Answer, Failure};

/// Up to this many rows the characteristic polynomial costs little, and keeps the user's coordinates.
const SMALL: usize = 16;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn macaulay(
        &self,
        given: &Cleared<B::Element>,
        variables: &[usize],
        is_perturbed: bool,
        trace: &mut Trace<'_>,
    ) -> Answer {
        let (system, method) = (&given.polynomials, if is_perturbed { "gcp" } else { "macaulay" });
        let are_forms = self.check_shape(given, variables)?;
        if system.iter().any(Poly::is_zero) {
            return Ok(self.present_zero(system, variables, method)?);
        }
        let construction = self.macaulay_construction(given, variables, trace)?;
        let plain = match is_perturbed {
            true => self.shown_matrix(&construction, system, trace).map(|_| None)?,
            false => self.macaulay_quotient(&construction, system, trace)?,
        };
        let has_minor = plain.is_some();
        let mut found = match plain {
            Some(found) => found.into(),
            None => self.characteristic(&construction, given, trace)?,
        };
        if found.power == 0 && !found.coefficient.is_zero() {
            let remark =
                "The minor vanishes, so this is the constant term of the generalised characteristic polynomial.";
            let remark = (!has_minor && !is_perturbed && trace.level() == TraceLevel::Off).then(|| Block::say(remark));
            return Ok(self.present_lowest(found, &construction, given, method)?.show(remark));
        }
        let is_parametric = self.has_other_symbols(system, variables);
        if is_parametric
            && !are_forms
            && !seems_always_solvable(&self.ring, system, variables, false, &self.options, self.budget)?
        {
            if has_minor {
                found = self.characteristic(&construction, given, trace)?;
            }
            let reason = "Macaulay's resultant vanishes identically: there is always a common zero, if only at \
                infinity. The lowest coefficient of the generalised characteristic polynomial takes its place, and \
                vanishes wherever an isolated common zero appears.";
            return Ok(self.present_lowest(found, &construction, given, "gcp")?.after([Block::say(reason)]));
        }
        let mut remarks = Vec::new();
        if is_parametric && is_perturbed {
            let scale = self.scale_of(&construction.layout, &given.denominators)?;
            remarks.push(Block::say("The lowest coefficient of the generalised characteristic polynomial is"));
            remarks.extend(self.folding.line("", &self.print_over(&found.coefficient, &scale)?));
        }
        Ok(self.present_lowest(found.unperturbed(), &construction, given, method)?.show(remarks))
    }

    /// None if the minor vanishes, and for a large matrix does so in other coordinates too.
    pub(super) fn macaulay_quotient(
        &self,
        construction: &Construction<'_>,
        system: &[Over<B>],
        trace: &mut Trace<'_>,
    ) -> Result<Option<Quotient<B::Element>>, Stop> {
        let (found, layout) = (self.divide_determinants(construction, system, trace)?, &construction.layout);
        if found.is_some() || layout.rows.len() <= SMALL {
            return Ok(found);
        }
        let moved = sheared(&self.ring, system, layout, construction.variables, self.options.seed, self.budget)?;
        let Some(moved) = moved else { return Ok(None) };
        let heading = "A linear change of the homogeneous coordinates with determinant 1 keeps the resultant. It gives";
        self.show_system(heading, "f", &moved, trace)?;
        self.divide_determinants(construction, &moved, trace)
    }

    /// The resultant of a system with a zero among its polynomials.
    pub(super) fn present_zero(
        &self,
        system: &[Over<B>],
        variables: &[usize],
        method: &'static str,
    ) -> Result<Outcome, Stop> {
        let (value, denominator) = (Poly::zero(), self.ring.one());
        let found = Eliminant { value, denominator, is_resultant: true, method, is_probabilistic: false };
        Ok(self.present_eliminant(found, system, variables)?.after([Block::say("One of the polynomials is 0.")]))
    }

    /// Whether the polynomials are as many forms as there are variables. Otherwise there must be one more.
    fn check_shape(&self, given: &Cleared<B::Element>, variables: &[usize]) -> Result<bool, Error> {
        if given.polynomials.len() != variables.len() {
            return self.check_count(given, variables).map(|()| false);
        }
        match self.are_forms(given, variables) {
            true => Ok(true),
            false => self.check_count(given, variables).map(|()| false).map_err(|error| {
                error.with_hint("as many polynomials as variables must be homogeneous; to solve, use `u-resultant`")
            }),
        }
    }

    /// Checks that the matrix can be made, and says how it is.
    pub(super) fn macaulay_construction<'v>(
        &self,
        given: &Cleared<B::Element>,
        variables: &'v [usize],
        trace: &mut Trace<'_>,
    ) -> Result<Construction<'v>, Failure> {
        let degrees: Vec<_> = given.polynomials.iter().map(|f| degree(f, variables)).collect();
        if let [first, second, ..] =
            (1..=degrees.len()).filter(|number| degrees[number - 1] == 0).collect::<Vec<_>>()[..]
        {
            let error =
                Error::new(format!("polynomials {first} and {second} are both free of {}", self.listed(variables)));
            return Err(error
                .with_hint("Macaulay's matrix needs those variables; `eliminate` takes any system")
                .into());
        }
        let (title, hint) = ("Macaulay's matrix", "try `by dixon` or `by sparse`, or a Gröbner basis with `eliminate`");
        let Some(rows) = size(&degrees) else {
            let error = Error::new("Macaulay's matrix would have too many rows to count, and does not fit in memory");
            return Err(error.with_hint(hint).into());
        };
        self.check_room(title, rows, rows, hint)?;
        self.show_given(given, trace)?;
        let layout = layout(&degrees, variables.len(), self.budget)?;
        trace.note("construction", self.macaulay_recipe(&degrees, variables, !layout.minor.is_empty()));
        Ok(Construction { title, layout, variables })
    }

    fn macaulay_recipe(&self, degrees: &[u64], variables: &[usize], has_minor: bool) -> Text {
        let (critical, extra, monomial) = (critical_degree(degrees), self.fresh("h"), self.fresh("m"));
        let names = variables.iter().map(|&variable| &self.symbols[variable]).chain([&extra]);
        let row = |(number, (name, &degree)): (usize, (&String, &u64))| match degree {
            1 => format!("({monomial}/{name})*f{number}"),
            _ => format!("({monomial}/{name}^{degree})*f{number}"),
        };
        let homogenised = match degrees.len() > variables.len() {
            true => format!("; a hidden variable {extra} makes them homogeneous"),
            false => String::new(),
        };
        text![
            text!["Their degrees in ", self.listed(variables), " are ", listing(degrees.iter().map(u64::to_string))],
            format!(
                "{homogenised}. Each monomial {monomial} of degree {critical} has a column, and as its row the first of "
            ),
            listing((1..).zip(names.zip(degrees)).map(row)),
            " whose division is exact.",
            if has_minor { " The minor keeps the monomials for which several are." } else { "" }
        ]
    }

    /// The lowest coefficient of Canny's generalised characteristic polynomial.
    pub(super) fn characteristic(
        &self,
        construction: &Construction<'_>,
        given: &Cleared<B::Element>,
        trace: &mut Trace<'_>,
    ) -> Result<Lowest<B::Element>, Stop> {
        let (wide, lambda) = self.with_lambda();
        let [system, weights] = [&given.polynomials, &given.denominators]
            .map(|all| all.iter().map(|f| wide.embedded(f)).collect::<Vec<_>>());
        let moved = perturbed(&wide.ring, &system, &weights, construction.variables, lambda, self.budget)?;
        wide.lowest_coefficient(construction, &moved, "the generalised characteristic polynomial", trace)
    }
}
