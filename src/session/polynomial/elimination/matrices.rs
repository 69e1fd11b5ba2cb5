//! How matrices are shown, and refused when they are too large.

use unicode_width::UnicodeWidthStr;

use crate::algebra::resultant::Matrix;
use crate::report::{Block, Error, Step, Text, label, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::flat::{Flat, Plain};

/// A matrix is printed if it has no more rows and columns than this.
const LARGEST_SHOWN: usize = 16;
const LINE: usize = 78;
/// What an empty entry and a share of the work on it take.
const BYTES_PER_ENTRY: u128 = 64;

impl<B: Plain> Flat<'_, B> {
    /// Refuses a matrix of this shape if it could not be kept. `what` is like `Macaulay's matrix`.
    pub(super) fn check_room(&self, what: &str, rows: u128, columns: u128, hint: &str) -> Result<(), Error> {
        let bytes = rows.saturating_mul(columns).saturating_mul(BYTES_PER_ENTRY);
        if bytes <= (self.budget.memory_limit() as u128).min(1 << 36) {
            return Ok(());
        }
        let message = format!("{what} would have {rows} rows and {columns} columns, which does not fit in memory");
        Err(Error::new(message).with_hint(hint))
    }

    /// Shows a small matrix under `title`, with a label for each row and column; of a large one, only its size.
    pub(super) fn show_matrix(
        &self,
        title: impl Into<Text>,
        matrix: &Matrix<B::Element>,
        row_label: impl Fn(usize) -> Result<String, Stop>,
        column_label: impl Fn(usize) -> Result<String, Stop>,
        trace: &mut Trace<'_>,
    ) -> Result<(), Stop> {
        if trace.room() == 0 {
            return Ok(());
        }
        let (height, width) = (matrix.rows.len(), matrix.width());
        let title = text![title, format!(" is {height} by {width}")];
        let terms: usize = matrix.rows.iter().flatten().map(|entry| entry.terms.len()).sum();
        if height == 0 || height.max(width) > LARGEST_SHOWN || terms > 1000 {
            trace.step(|| Step::new("matrix", [Block::say(text![title, "."])]));
            return Ok(());
        }
        let heading = [Ok(String::new())].into_iter().chain((0..width).map(column_label));
        let mut cells = vec![heading.collect::<Result<Vec<_>, _>>()?];
        for (index, row) in matrix.rows.iter().enumerate() {
            let entries = row.iter().map(|entry| if entry.is_zero() { Ok(".".to_owned()) } else { self.print(entry) });
            cells.push([row_label(index)].into_iter().chain(entries).collect::<Result<_, _>>()?);
        }
        let blocks = self.table(cells);
        trace.step(|| Step::new("matrix", [Block::say(text![title, ":"])].into_iter().chain(blocks)));
        Ok(())
    }

    /// If the table is too wide, its longest entries get names, which are explained below it.
    fn table(&self, mut cells: Vec<Vec<String>>) -> Vec<Block> {
        let widths = |cells: &[Vec<String>]| -> Vec<usize> {
            (0..cells[0].len()).map(|column| cells.iter().map(|row| row[column].width()).max().unwrap_or(0)).collect()
        };
        let fits =
            |cells: &[Vec<String>], gap: usize| widths(cells).iter().map(|width| width + gap).sum::<usize>() <= LINE;
        let entries =
            |cells: &[Vec<String>]| -> Vec<String> { cells[1..].iter().flat_map(|row| row[1..].to_vec()).collect() };
        let mut limit = entries(&cells).iter().map(|entry| entry.width()).max().unwrap_or(0);
        let shortened = |limit: usize| {
            let (mut table, mut long) = (cells.clone(), indexmap::IndexSet::new());
            for entry in table[1..].iter_mut().flat_map(|row| &mut row[1..]).filter(|entry| entry.width() > limit) {
                *entry = self.fresh(&format!("m{}", long.insert_full(entry.clone()).0 + 1));
            }
            (table, long)
        };
        while limit > 4 && !fits(&shortened(limit).0, 2) {
            limit = (limit - 1).min(LINE);
        }
        let long;
        (cells, long) = shortened(limit);
        let (widths, gap) = (widths(&cells), if fits(&cells, 2) { 2 } else { 1 });
        let line = |row: &Vec<String>| {
            let pad = |column: usize| " ".repeat(widths[column] - row[column].width());
            let rest: String =
                (1..row.len()).map(|column| format!("{}{}{}", " ".repeat(gap), pad(column), row[column])).collect();
            Block::Verbatim(format!("  {}{}{rest}", row[0], pad(0)))
        };
        let meaning = |(index, entry): (usize, &String)| {
            Block::indented(4, text![label(&self.fresh(&format!("m{}", index + 1))), " = ", self.folding.math(entry)])
        };
        cells.iter().map(line).chain(long.iter().enumerate().map(meaning)).collect()
    }
}
