//! Eight dense rows: loading them, reducing them by sparse rows, and reading them back.

use super::lanes::{Arithmetic, BUNDLE, Cell, LANES};
use super::matrix::{Matrix, Row};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// Up to eight monic rows over the same columns, among which none of them leads.
pub(super) struct Block<W> {
    pub leads: Vec<u32>,
    pub columns: Vec<u32>,
    pub tails: Vec<Vec<W>>,
}

/// A monic row with no zero in its tail.
pub(super) struct Sparse<W> {
    pub lead: u32,
    pub columns: Vec<u32>,
    pub values: Vec<W>,
}

/// Its cells are all zero between one reading and the next loading.
pub(super) struct Dense<'a, A: Arithmetic> {
    pub arithmetic: A,
    pub matrix: &'a Matrix,
    /// The coefficients of each member of the basis.
    pub tails: &'a [Vec<A::Word>],
    pub cells: Vec<Cell>,
    /// False where a cell is surely zero, which spares reading it. It is empty if that would not pay.
    pub touched: Vec<bool>,
    pub budget: &'a Budget,
}

impl<A: Arithmetic> Dense<'_, A> {
    #[inline]
    fn touch(&mut self, columns: &[u32]) {
        if !self.touched.is_empty() {
            let touched = &mut self.touched[..];
            columns.iter().for_each(|&column| touched[column as usize] = true);
        }
    }

    /// Adds multiples of tails that end where `columns` does, the longest first.
    #[inline]
    fn add(&mut self, columns: &[u32], tails: &[&[A::Word]], factors: &[Cell]) -> Result<(), Stop> {
        self.touch(columns);
        for count in 1..=tails.len() {
            let (length, rest) = (tails[count - 1].len(), tails.get(count).map_or(0, |tail| tail.len()));
            if length > rest {
                let (cells, columns) = (&mut self.cells[..], &columns[columns.len() - length..columns.len() - rest]);
                let end = |row: usize| &tails[row][tails[row].len() - length..];
                match count {
                    1 => self.arithmetic.add(cells, columns, [end(0)], factors),
                    2 => self.arithmetic.add(cells, columns, [end(0), end(1)], factors),
                    3 => self.arithmetic.add(cells, columns, [end(0), end(1), end(2)], factors),
                    _ => self.arithmetic.add(cells, columns, [end(0), end(1), end(2), end(3)], factors),
                }
            }
        }
        self.budget.spend(2 + columns.len() * (1 + tails.len()) / 16)
    }

    fn put(&mut self, lane: usize, columns: &[u32], tail: &[A::Word]) {
        self.touch(columns);
        columns.iter().zip(tail).for_each(|(&column, &value)| self.cells[column as usize].0[lane] = value.into());
    }

    pub fn load_tails(&mut self, rows: &[Row]) {
        for (lane, row) in rows.iter().enumerate() {
            self.put(lane, self.matrix.tail(row), &self.tails[row.member as usize]);
        }
    }

    pub fn load_rows(&mut self, rows: &[Row]) {
        self.load_tails(rows);
        rows.iter().enumerate().for_each(|(lane, row)| self.put(lane, &[row.lead], &[A::word(1)]));
    }

    pub fn load_block(&mut self, block: &Block<A::Word>) {
        block.tails.iter().enumerate().for_each(|(lane, tail)| self.put(lane, &block.columns, tail));
    }

    /// Loads random combinations of rows, among which those that share columns are adjacent, the longest first.
    pub fn load_random(&mut self, rows: &[Row], random: &mut Random) -> Result<(), Stop> {
        let (prime, one) = (self.arithmetic.field().prime(), [A::word(1)]);
        let (mut tails, mut factors) = ([&one[..0]; BUNDLE], [Cell::default(); BUNDLE]);
        for bundle in rows.chunk_by(|a, b| a.end == b.end).flat_map(|group| group.chunks(BUNDLE)) {
            for (index, row) in bundle.iter().enumerate() {
                tails[index] = &self.tails[row.member as usize];
                factors[index].0.fill_with(|| random.below(prime));
                self.add(&[row.lead], &[&one], &factors[index..])?;
            }
            self.add(self.matrix.tail(&bundle[0]), &tails[..bundle.len()], &factors)?;
        }
        Ok(())
    }

    /// Clears a column, and says whether a reducer must make up for it, with these factors.
    #[inline]
    fn take(&mut self, column: u32, factors: &mut Cell) -> bool {
        let cell = &mut self.cells[column as usize];
        if self.touched.get_mut(column as usize).is_some_and(|mark| !std::mem::take(mark)) || cell.is_zero() {
            return false;
        }
        *factors = self.arithmetic.negated(cell);
        *cell = Cell::default();
        !factors.is_zero()
    }

    /// Clears every column that has a reducer, and says how many entries of the matrix that took.
    pub fn reduce(&mut self) -> Result<usize, Stop> {
        let (matrix, mut entries) = (self.matrix, 0);
        let (mut tails, mut factors) = ([&[][..]; BUNDLE], [Cell::default(); BUNDLE]);
        let mut reducers = matrix.reducers.iter();
        for &size in &matrix.bundles {
            let (mut count, mut columns) = (0, &[][..]);
            for row in reducers.by_ref().take(size.into()) {
                if self.take(row.lead, &mut factors[count]) {
                    columns = if count == 0 { matrix.tail(row) } else { columns };
                    tails[count] = &self.tails[row.member as usize];
                    (count, entries) = (count + 1, entries + 1 + row.length as usize);
                }
            }
            if count > 0 {
                self.add(columns, &tails[..count], &factors)?;
            }
        }
        self.budget.spend(matrix.reducers.len() / 4).map(|()| entries)
    }

    pub fn reduce_by(&mut self, block: &Block<A::Word>) -> Result<(), Stop> {
        let (mut tails, mut factors, mut count) = ([&[][..]; LANES], [Cell::default(); LANES], 0);
        for (&lead, tail) in block.leads.iter().zip(&block.tails) {
            if self.take(lead, &mut factors[count]) {
                tails[count] = tail;
                count += 1;
            }
        }
        let mut bundles = tails[..count].chunks(BUNDLE).zip(factors.chunks(BUNDLE));
        bundles.try_for_each(|(tails, factors)| self.add(&block.columns, tails, factors))
    }

    /// Those of `columns` that are not zero, which it leaves reduced and negated.
    fn negate(&mut self, columns: &[u32]) -> Result<Vec<u32>, Stop> {
        self.budget.spend(columns.len() / 2)?;
        let is_occupied = |&column: &u32| {
            let cell = &mut self.cells[column as usize];
            let mut mark = true;
            let mark = self.touched.get_mut(column as usize).unwrap_or(&mut mark);
            if *mark {
                *cell = if cell.is_zero() { *cell } else { self.arithmetic.negated(cell) };
                *mark = !cell.is_zero();
            }
            *mark
        };
        Ok(columns.iter().copied().filter(is_occupied).collect())
    }

    /// Reads the first lanes as the tails of rows with these leading columns.
    pub fn read_rows(&mut self, leads: &[u32]) -> Result<Vec<Sparse<A::Word>>, Stop> {
        let (columns, prime) = (self.negate(&self.matrix.free)?, self.arithmetic.field().prime());
        let read = |(lane, &lead): (usize, &u32)| {
            let (mut own, mut values, mut count) = (vec![0; columns.len()], vec![A::word(0); columns.len()], 0);
            for &column in &columns {
                let negative = std::mem::take(&mut self.cells[column as usize].0[lane]);
                (own[count], values[count]) = (column, A::word(prime - negative));
                count += usize::from(negative != 0);
            }
            own.truncate(count);
            values.truncate(count);
            Sparse { lead, columns: own, values }
        };
        Ok(leads.iter().enumerate().map(read).collect())
    }

    /// Reduces the lanes by each other. Gives the rows that remain, and their lanes.
    pub fn read_block(&mut self) -> Result<(Block<A::Word>, Vec<usize>), Stop> {
        let (arithmetic, field) = (self.arithmetic, self.arithmetic.field());
        let columns = self.negate(&self.matrix.free)?;
        let (mut leads, mut lanes, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for lane in 0..LANES {
            let value = |&column: &u32| arithmetic.residue(self.cells[column as usize].0[lane]);
            let Some(first) = columns.iter().position(|column| value(column) != 0) else { continue };
            values.clear();
            values.extend(columns[first..].iter().map(|column| A::word(value(column))));
            let inverse = field.inverse(values[0].into());
            let mut factors = arithmetic.negated(&self.cells[columns[first] as usize]);
            factors.0.iter_mut().for_each(|factor| *factor = arithmetic.product(*factor, inverse));
            // The lane itself comes to lead with -1, which the last negation turns into 1.
            factors.0[lane] = field.difference(factors.0[lane], inverse);
            self.add(&columns, &[&values], &[factors])?;
            leads.push(columns[first]);
            lanes.push(lane);
        }
        leads.iter().for_each(|&lead| self.cells[lead as usize] = Cell::default());
        let columns = self.negate(&columns)?;
        let take = |&lane: &usize| {
            let cells = &mut self.cells;
            columns.iter().map(|&column| A::word(std::mem::take(&mut cells[column as usize].0[lane]))).collect()
        };
        let tails = lanes.iter().map(take).collect();
        Ok((Block { leads, columns, tails }, lanes))
    }
}
