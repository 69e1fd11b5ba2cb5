//! `resultant by dixon`.

mod steps;

use super::present::Eliminant;
use crate::algebra::poly::Poly;
use crate::algebra::resultant::dixon::{Cayley, RankSubmatrix, Uncovered};
use crate::algebra::resultant::{Computed, determinant};
use crate::report::{Block, Error, Outcome, code, listing, text};
use crate::run::{Stop, Trace};
use crate::session::Answer;
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};

/// What an empty entry and a share of the work on it take.
const BYTES_PER_ENTRY: usize = 64;

/// The determinant of a rank submatrix of a Dixon matrix.
pub(super) struct Minor<E> {
    pub determinant: Computed<E>,
    pub submatrix: RankSubmatrix,
    /// Whether the submatrix is the whole matrix.
    is_whole: bool,
}

impl<B: Plain> Flat<'_, B> {
    pub(super) fn dixon(&self, given: &Cleared<B::Element>, variables: &[usize], trace: &mut Trace<'_>) -> Answer {
        let (ring, budget) = (&self.ring, self.budget);
        let cayley = Cayley { ring, system: &given.polynomials, variables };
        if !cayley.is_within(self.most_dixon_lines(), budget)? {
            let most = self.most_dixon_lines();
            let message =
                format!("the Dixon matrix may have over {most} rows or columns, which does not fit in memory");
            return Err(Error::new(message)
                .with_hint("`eliminate` needs no matrix; `set memory MB` gives more room")
                .into());
        }
        if given.denominators.iter().any(|denominator| *denominator != ring.one()) {
            trace.say("given", "Each polynomial is first multiplied by its common denominator.");
        }
        let Minor { determinant, submatrix, is_whole } = self.dixon_minor(&cayley, trace)?;
        let size = submatrix.rows.len();
        let mut found = Eliminant {
            value: determinant.value,
            denominator: ring.one(),
            is_resultant: false,
            method: "dixon",
            is_probabilistic: determinant.is_probabilistic
                || submatrix.witnesses.iter().any(|witness| !witness.is_certain),
        };
        self.tell_precondition(&cayley, &submatrix, trace)?;
        if !submatrix.covers_all() {
            return Ok(self
                .repaired(&cayley, &submatrix, found, trace)?
                .with("rank", size)
                .with("precondition", false));
        }
        let degrees = cayley.shared_degrees(size).filter(|_| is_whole);
        if degrees.is_some() || cayley.is_linear() {
            found.is_resultant = true;
            let product = ring.product(&given.denominators, budget)?;
            found.denominator = ring.pow(&product, size as u32, budget)?;
            // The sign by which Bezout's determinant differs from Sylvester's.
            if variables.len() == 1 && size / 2 % 2 == 1 {
                found.value = ring.neg(&found.value);
            }
        }
        let remark = degrees.filter(|_| variables.len() > 1).map(|degrees| {
            let degree = |(degree, &variable): (&u32, &usize)| format!("{degree} in {}", self.symbols[variable]);
            let degrees = listing(degrees.iter().zip(variables).map(degree));
            Block::say(text!["Up to its sign, this is the resultant of polynomials of degree ", degrees, "."])
        });
        let outcome = self.present_eliminant(found, cayley.system, variables)?;
        Ok(outcome.show(remark).with("rank", size).with("precondition", true))
    }

    /// The side of the largest square matrix that can be kept.
    pub(super) fn most_dixon_lines(&self) -> usize {
        (self.budget.memory_limit() / BYTES_PER_ENTRY).min(1 << 28).isqrt()
    }

    pub(super) fn dixon_minor(&self, cayley: &Cayley<'_, B>, trace: &mut Trace<'_>) -> Result<Minor<B::Element>, Stop> {
        let doubled = self.with_copies(cayley);
        if trace.room() > 0 {
            doubled.tell_cancellation(cayley, trace)?;
        }
        let polynomial = cayley.polynomial(&self.options, self.budget)?;
        if trace.room() > 0 {
            doubled.tell_dixon_polynomial(cayley, &polynomial, trace)?;
        }
        let matrix = cayley.matrix(&polynomial, self.budget)?;
        drop(polynomial);
        let submatrix = RankSubmatrix::find(&self.ring, &matrix, &self.options, self.budget)?;
        let is_whole = matrix.rows.len().max(matrix.columns.len()) == submatrix.rows.len();
        if !matrix.rows.is_empty() {
            let row = |row: usize| doubled.print_copied(cayley, &matrix.rows[row]);
            let column = |column: usize| self.print_monomial(&matrix.columns[column]);
            self.show_matrix("The Dixon matrix of its coefficients", &matrix.entries, row, column, trace)?;
            trace.say("rank", self.rank_in_words(&doubled, cayley, &matrix, &submatrix)?);
        }
        let minor = matrix.entries.minor(&submatrix.rows, &submatrix.columns);
        drop(matrix);
        Ok(Minor { determinant: determinant(&self.ring, &minor, &self.options, self.budget)?, submatrix, is_whole })
    }

    /// The answer when the precondition leaves some roots uncovered.
    fn repaired(
        &self,
        cayley: &Cayley<'_, B>,
        submatrix: &RankSubmatrix,
        mut found: Eliminant<B::Element>,
        trace: &mut Trace<'_>,
    ) -> Answer {
        let (uncovered, is_probabilistic) = cayley.uncovered(submatrix, &self.options, self.budget)?;
        found.is_probabilistic |= is_probabilistic;
        let covers_some = !submatrix.witnesses.is_empty();
        let roots = if covers_some { "the other roots" } else { "the common roots" };
        let present = |found| self.present_eliminant(found, cayley.system, cayley.variables);
        let others = match uncovered {
            Uncovered::Where(conditions) => {
                let missing = cayley.missing_factor(&found.value, &conditions, &self.options, self.budget)?;
                let said = if conditions[0].is_constant() {
                    text![
                        "A Gröbner basis shows that there is no ",
                        if covers_some { "other" } else { "common" },
                        " root."
                    ]
                } else if missing.is_constant() {
                    text!["A Gröbner basis shows that the determinant vanishes at ", roots, "."]
                } else {
                    text!["For ", roots, ", a Gröbner basis adds the factor ", self.shown(&missing)?, "."]
                };
                trace.say("repair", said);
                found.value = self.ring.mul(&found.value, &missing, self.budget)?;
                return Ok(present(found)?);
            }
            Uncovered::Always if !covers_some || found.value.is_constant() => {
                trace.say("repair", "A Gröbner basis shows that there is a common root, with no condition.");
                return Ok(present(Eliminant { value: Poly::zero(), is_resultant: true, is_probabilistic, ..found })?);
            }
            Uncovered::Undecided if !covers_some => {
                let value = self.print(&found.value)?;
                let reason = "the precondition of Kapur, Saxena and Yang fails, and no Gröbner basis was found quickly";
                let advice = text![code("by gcp"), " and ", code("eliminate"), " have no precondition."];
                let outcome = Outcome::unknown(reason).say("This determinant may miss some common roots:");
                return Ok(outcome.show(self.folding.line("", &value)).say(advice).with("determinant", value));
            }
            Uncovered::Always => "There is always another common root, so the resultant itself is 0.",
            Uncovered::Undecided => "It may miss the others.",
        };
        self.conditional(found, &self.covered(submatrix)?, others, cayley.variables)
    }

    /// An answer that holds only for the roots that meet `condition`. It need not be a multiple of the resultant.
    fn conditional(&self, found: Eliminant<B::Element>, condition: &str, others: &str, variables: &[usize]) -> Answer {
        let value = self.print(&found.value)?;
        let heading =
            text!["This vanishes if there is a common root in ", self.listed(variables), " with ", condition, ":"];
        let outcome = (Outcome::ok().say(heading).show(self.folding.line("", &value)).say(others))
            .with("value", value)
            .with("method", found.method)
            .with("exact", false)
            .with("conditions", vec![condition]);
        Ok(qualified(outcome, found.is_probabilistic))
    }
}
