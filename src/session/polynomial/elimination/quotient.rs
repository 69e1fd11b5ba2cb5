//! What Macaulay's and the sparse resultant share: a quotient of determinants, and a perturbation where that fails.

use super::present::Eliminant;
use crate::algebra::poly::{Over, Poly};
use crate::algebra::resultant::Matrix;
use crate::algebra::resultant::dialytic::{Layout, Quotient, lowest, monomial_at};
use crate::report::{Block, Outcome, Step, Text, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::session::polynomial::print::Folding;

/// The matrix of a system, and what to call it.
pub(super) struct Construction<'a> {
    pub title: &'static str,
    pub layout: Layout,
    pub variables: &'a [usize],
}

/// The first coefficient that is not zero in the resultant of a perturbed system.
pub(super) struct Lowest<E> {
    /// If it is zero, the coefficient is the resultant of the system itself.
    pub power: u32,
    pub coefficient: Poly<E>,
    pub is_probabilistic: bool,
}

impl<B: Plain> Flat<'_, B> {
    pub(super) fn show_system(
        &self,
        heading: impl Into<Text>,
        letter: &str,
        system: &[Over<B>],
        trace: &mut Trace<'_>,
    ) -> Result<(), Stop> {
        if trace.room() > 0 {
            let rows = Folding::STEP.rows(letter, &self.print_all(system)?);
            trace.step(|| Step::new("given", [Block::say(heading)].into_iter().chain(rows)));
        }
        Ok(())
    }

    pub(super) fn show_given(&self, given: &Cleared<B::Element>, trace: &mut Trace<'_>) -> Result<(), Stop> {
        let is_cleared = given.denominators.iter().any(|denominator| *denominator != self.ring.one());
        let heading =
            if is_cleared { "With their denominators cleared, the polynomials are" } else { "The polynomials are" };
        self.show_system(heading, "f", &given.polynomials, trace)
    }

    /// The matrix of the system, which is shown with its minor.
    pub(super) fn shown_matrix(
        &self,
        construction: &Construction<'_>,
        system: &[Over<B>],
        trace: &mut Trace<'_>,
    ) -> Result<Matrix<B::Element>, Stop> {
        let Construction { title, layout, variables } = construction;
        let matrix = layout.matrix(&self.ring, system, variables, self.budget)?;
        let monomial = |point: &[u32]| self.print_monomial(&monomial_at(&self.ring, variables, point));
        let row = |row: usize| {
            let (multiplier, number) = (monomial(&layout.rows[row].multiplier)?, layout.rows[row].polynomial + 1);
            Ok(if multiplier == "1" { format!("f{number}") } else { format!("{multiplier}*f{number}") })
        };
        let (column, kept) = (|column: usize| monomial(&layout.columns[column]), &layout.minor);
        self.show_matrix(*title, &matrix, row, column, trace)?;
        if !kept.is_empty() {
            self.show_matrix("The minor", &matrix.minor(kept, kept), |at| row(kept[at]), |at| column(kept[at]), trace)?;
        }
        Ok(matrix)
    }

    /// The resultant as the determinant over its minor. None if the minor vanishes.
    pub(super) fn divide_determinants(
        &self,
        construction: &Construction<'_>,
        system: &[Over<B>],
        trace: &mut Trace<'_>,
    ) -> Result<Option<Quotient<B::Element>>, Stop> {
        let (matrix, layout) = (self.shown_matrix(construction, system, trace)?, &construction.layout);
        let found = layout.quotient(&self.ring, &matrix, &self.options, self.budget)?;
        match &found {
            None => trace.note("determinant", "The minor's determinant is 0, so the quotient is undefined."),
            Some(_) if layout.minor.is_empty() => {
                trace.note("determinant", "The minor is empty, so nothing is divided out.")
            }
            Some(found) if trace.room() > 0 => {
                let lines = [("matrix:", &found.whole), ("minor:", &found.minor)];
                let lines = lines.map(|(lead, value)| Ok(Block::row(lead, self.shown(value)?, "")));
                let lines = lines.into_iter().collect::<Result<Vec<_>, Stop>>()?;
                let heading = Block::say("The resultant is the quotient of the two determinants:");
                trace.step(|| Step::new("determinant", [heading].into_iter().chain(lines)));
            }
            Some(_) => {}
        }
        Ok(found)
    }

    /// The ring with a new last variable for a perturbation, and the number of that variable.
    pub(super) fn with_lambda(&self) -> (Self, usize) {
        let (wide, added) = self.widened([self.fresh("lambda")]);
        (wide, added[0])
    }

    /// For a system that was perturbed by this ring's last variable. The coefficient is in the ring without it.
    pub(super) fn lowest_coefficient(
        &self,
        construction: &Construction<'_>,
        perturbed: &[Over<B>],
        name: &str,
        trace: &mut Trace<'_>,
    ) -> Result<Lowest<B::Element>, Stop> {
        let (Construction { layout, variables, .. }, lambda) = (construction, self.symbols.len() - 1);
        let symbol = &*self.symbols[lambda];
        self.show_system(
            text!["Perturbed by a new variable ", symbol, ", the polynomials are"],
            "g",
            perturbed,
            trace,
        )?;
        let matrix = layout.matrix(&self.ring, perturbed, variables, self.budget)?;
        let found = layout.quotient(&self.ring, &matrix, &self.options, self.budget)?.ok_or(Stop::Size)?;
        let (power, mut coefficient) = lowest(&found.value, lambda);
        if trace.room() > 0 {
            let opening = text!["For these neither determinant is 0. Their quotient is ", name, ". By powers of "];
            let mut blocks = vec![Block::say(text![opening, symbol, " it begins"])];
            for exponent in (power..=found.value.degree_in(lambda)).take(2) {
                let coefficient = self.shown(&found.value.coefficient_in(lambda, exponent))?;
                blocks.push(Block::row(format!("{symbol}^{exponent}:"), coefficient, ""));
            }
            blocks.push(Block::say(match power {
                0 => "The constant term is the resultant of the polynomials as given.",
                _ => "The constant term is 0, and so is the resultant of the polynomials as given.",
            }));
            trace.step(|| Step::new("perturb", blocks));
        }
        coefficient.terms.iter_mut().for_each(|(monomial, _)| monomial.0 = monomial.0[..lambda].into());
        Ok(Lowest { power, coefficient, is_probabilistic: found.is_probabilistic })
    }

    /// What clearing the denominators multiplied the resultant by.
    pub(super) fn scale_of(&self, layout: &Layout, denominators: &[Over<B>]) -> Result<Over<B>, Stop> {
        denominators.iter().enumerate().try_fold(self.ring.one(), |product, (index, denominator)| {
            self.ring.mul(&product, &self.ring.pow(denominator, layout.degree_in(index), self.budget)?, self.budget)
        })
    }

    /// Whether the system has symbols besides `variables`, on which a condition could be put.
    pub(super) fn has_other_symbols(&self, system: &[Over<B>], variables: &[usize]) -> bool {
        self.present_in(system).iter().any(|symbol| !variables.contains(symbol))
    }

    /// The answer, where `found` is the resultant or else stands in for one that vanishes identically.
    pub(super) fn present_lowest(
        &self,
        found: Lowest<B::Element>,
        construction: &Construction<'_>,
        given: &Cleared<B::Element>,
        method: &'static str,
    ) -> Result<Outcome, Stop> {
        let Lowest { power, coefficient: value, is_probabilistic } = found;
        let denominator = self.scale_of(&construction.layout, &given.denominators)?;
        let (system, variables) = (&given.polynomials, construction.variables);
        let what = match (power, method) {
            (0, "sparse") => "The sparse resultant in ",
            (0, _) => "The resultant in ",
            _ => "That coefficient, free of ",
        };
        // A number rules out only the zeros that the method can see.
        let meaning = match (power, method) {
            _ if !value.is_constant() => None,
            _ if value.is_zero() => {
                (system.len() == variables.len()).then_some("It is 0, so they have a common zero besides the origin.")
            }
            (0, "sparse") => Some("It is not 0, so each common zero, if there is one, has a coordinate 0."),
            (0, _) => {
                (system.len() == variables.len()).then_some("It is not 0, so their only common zero is the origin.")
            }
            _ => Some("It is a number, so it gives no condition."),
        };
        let heading = Block::say(text![what, self.listed(variables), ":"]);
        let printed = meaning.map(|_| self.print_over(&value, &denominator)).transpose()?;
        let eliminant = Eliminant { value, denominator, is_resultant: power == 0, method, is_probabilistic };
        let mut outcome = self.present_eliminant(eliminant, system, variables)?;
        outcome.body[0] = heading;
        if let Some((meaning, printed)) = meaning.zip(printed) {
            outcome.body.truncate(1);
            outcome = qualified(outcome.show(self.folding.line("", &printed)).say(meaning), is_probabilistic);
        }
        Ok(outcome.with("size", construction.layout.rows.len()).with("order", power))
    }
}

impl<E> From<Quotient<E>> for Lowest<E> {
    fn from(found: Quotient<E>) -> Self {
        Self { power: 0, coefficient: found.value, is_probabilistic: found.is_probabilistic }
    }
}

impl<E> Lowest<E> {
    /// The resultant of the system as given.
    pub fn unperturbed(self) -> Self {
        if self.power == 0 { self } else { Self { power: 0, coefficient: Poly::zero(), ..self } }
    }
}
