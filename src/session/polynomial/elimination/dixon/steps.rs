//! The steps of Dixon's method, in words.

use crate::algebra::poly::{Monomial, Over};
use crate::algebra::resultant::Matrix;
use crate::algebra::resultant::dixon::{Cayley, DixonMatrix, RankSubmatrix, Side, radical};
use crate::report::{Block, Step, Text, listing, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::flat::{Flat, Plain};

/// Larger systems and polynomials are not printed in the steps.
const MOST_TERMS_SHOWN: usize = 60;
const MOST_LINES_LISTED: usize = 16;

impl<B: Plain> Flat<'_, B> {
    /// The doubled ring, in which the copy of `x` is `x'`.
    pub(super) fn with_copies(&self, cayley: &Cayley<'_, B>) -> Self {
        let mut doubled = self.clone();
        for &variable in cayley.variables {
            let mut name = format!("{}'", self.symbols[variable]);
            while doubled.symbols.contains(&name) {
                name.push('\'');
            }
            doubled.symbols.insert(name);
        }
        Self { ring: cayley.doubled(), ..doubled }
    }

    /// In the doubled ring: a monomial of the given ring, with each variable replaced by its copy.
    pub(super) fn print_copied(&self, cayley: &Cayley<'_, B>, monomial: &Monomial) -> Result<String, Stop> {
        let copies = cayley.variables.iter().map(|&variable| monomial.0[variable]);
        self.print_monomial(&Monomial(std::iter::repeat_n(0, monomial.0.len()).chain(copies).collect()))
    }

    /// In the doubled ring.
    pub(super) fn tell_cancellation(&self, cayley: &Cayley<'_, B>, trace: &mut Trace<'_>) -> Result<(), Stop> {
        let (variables, own) = (cayley.variables, cayley.ring.variables());
        let copies = Vec::from_iter(own..own + variables.len());
        let manner = if variables.len() == 1 { "" } else { ", one at a time" };
        let said = text!["Replace ", self.listed(variables), " by ", self.listed(&copies), manner, "."];
        trace.say("cancellation", said);
        if cayley.system.iter().map(|f| f.terms.len()).sum::<usize>() > MOST_TERMS_SHOWN {
            return Ok(());
        }
        let row = |count: usize| {
            let names = copies[..count].iter().chain(&variables[count..]).map(|&symbol| &*self.symbols[symbol]);
            Ok(format!("({})", Vec::from_iter(names).join(", ")))
        };
        let matrix = Matrix { rows: cayley.cancellation(self.budget)? };
        self.show_matrix("The cancellation matrix", &matrix, row, |column| Ok(format!("f{}", column + 1)), trace)
    }

    /// In the doubled ring.
    pub(super) fn tell_dixon_polynomial(
        &self,
        cayley: &Cayley<'_, B>,
        polynomial: &Over<B>,
        trace: &mut Trace<'_>,
    ) -> Result<(), Stop> {
        let difference = |(copy, &variable): (usize, &usize)| {
            format!("({} - {})", self.symbols[variable], self.symbols[cayley.ring.variables() + copy])
        };
        let divisor = Vec::from_iter(cayley.variables.iter().enumerate().map(difference)).join("*");
        let opening =
            text!["The cancellation determinant over ", self.folding.math(&divisor), " is the Dixon polynomial"];
        let blocks = match polynomial.terms.len() {
            terms if terms > MOST_TERMS_SHOWN => vec![Block::say(text![opening, format!(", with {terms} terms.")])],
            _ => vec![Block::say(text![opening, ":"]), Block::indented(2, self.shown(polynomial)?)],
        };
        trace.step(|| Step::new("dixon", blocks));
        Ok(())
    }

    pub(super) fn rank_in_words(
        &self,
        doubled: &Self,
        cayley: &Cayley<'_, B>,
        matrix: &DixonMatrix<B::Element>,
        submatrix: &RankSubmatrix,
    ) -> Result<Text, Stop> {
        let (rank, longer) = (submatrix.rows.len(), matrix.rows.len().max(matrix.columns.len()));
        if rank == longer {
            return Ok(format!("It has the full rank {rank}, so take its determinant.").into());
        }
        let opening = format!("Its rank is {rank}, so take the determinant of a submatrix of that size and rank");
        if longer > MOST_LINES_LISTED {
            return Ok(text![opening, "."]);
        }
        let dropped = |all: usize, kept: &[usize]| Vec::from_iter((0..all).filter(|line| !kept.contains(line)));
        let rows = dropped(matrix.rows.len(), &submatrix.rows).into_iter();
        let rows = rows.map(|row| doubled.print_copied(cayley, &matrix.rows[row])).collect::<Result<Vec<_>, _>>()?;
        let columns = dropped(matrix.columns.len(), &submatrix.columns).into_iter();
        let columns = columns.map(|column| self.print_monomial(&matrix.columns[column])).collect::<Result<_, _>>()?;
        let part = |(noun, names): (&str, Vec<String>)| {
            text![format!("the {noun}{} of ", if names.len() == 1 { "" } else { "s" }), listing(names)]
        };
        let parts = [("row", rows), ("column", columns)].into_iter().filter(|(_, names)| !names.is_empty()).map(part);
        let parts = parts.reduce(|first, second| text![first, ", and ", second]).unwrap_or_default();
        Ok(text![opening, ": leave out ", parts, "."])
    }

    pub(super) fn tell_precondition(
        &self,
        cayley: &Cayley<'_, B>,
        submatrix: &RankSubmatrix,
        trace: &mut Trace<'_>,
    ) -> Result<(), Stop> {
        let (doubled, mut lines) = (self.with_copies(cayley), Vec::new());
        for witness in &submatrix.witnesses {
            lines.push(match witness.side {
                Side::Column => format!("the column of {}", self.print_monomial(&witness.monomial)?),
                Side::Row => format!("the row of {}", doubled.print_copied(cayley, &witness.monomial)?),
            });
        }
        let independent =
            if lines.len() == 1 { " is independent of the others" } else { " are each independent of the others" };
        let said = if lines.is_empty() {
            "The precondition fails: no row or column is independent of the others. A Gröbner basis must decide.".into()
        } else if submatrix.covers_all() {
            text![
                "The precondition holds: ",
                listing(lines),
                independent,
                ", so the determinant vanishes at every common root."
            ]
        } else {
            let covered = text![", so the determinant vanishes at the common roots with ", self.covered(submatrix)?];
            text!["The precondition holds in part: ", listing(lines), independent, covered, "."]
        };
        trace.say("precondition", said);
        Ok(())
    }

    /// The roots that the witnesses cover, as in `x != 0 or y != 0`.
    pub(super) fn covered(&self, submatrix: &RankSubmatrix) -> Result<String, Stop> {
        let condition = |monomial: &Monomial| Ok(format!("{} != 0", self.print_monomial(&radical(monomial))?));
        let conditions = submatrix.witnesses.iter().map(|witness| condition(&witness.monomial));
        Ok(conditions.collect::<Result<Vec<_>, Stop>>()?.join(" or "))
    }
}
