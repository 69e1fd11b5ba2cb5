//! Symbolic preprocessing: from the rows to reduce, a matrix with a reducer for every column that can have one.
//!
//! A row holds no coefficients: it names a member of the basis. Rows that multiply one support by one monomial share
//! their column numbers too, so on dense systems few products of monomials are ever formed.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::lanes::BUNDLE;
use super::pairs::Pair;
use super::shapes::Shapes;
use super::table::Table;
use crate::run::{Budget, Stop};

/// A multiple of a member. Its tail lies in the `length` column numbers before `end`.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub lead: u32,
    pub member: u32,
    pub end: u32,
    pub length: u32,
}

/// Columns are numbered from the greatest monomial down.
pub(super) struct Matrix {
    pub width: usize,
    columns: Vec<u32>,
    /// No reducer has an entry in the leading column of an earlier one.
    pub reducers: Vec<Row>,
    /// The sizes of the runs of reducers that share columns and can be applied at once, the longest row first.
    pub bundles: Vec<u8>,
    pub rows: Vec<Row>,
    /// The columns that have no reducer.
    pub free: Vec<u32>,
}

/// The monomial of each column.
pub(super) struct Headings {
    table: Table,
    ids: Vec<u32>,
}

pub(super) struct Builder<'a> {
    shapes: &'a Shapes,
    budget: &'a Budget,
    table: Table,
    multipliers: Table,
    multiplier: Vec<u64>,
    /// For a support and a multiplier, where their columns end and how many of them are known.
    shared: FxHashMap<(u32, u32), (u32, u32)>,
    columns: Vec<u32>,
    reducers: Vec<Row>,
    rows: Vec<Row>,
}

impl Headings {
    pub fn get(&self, column: u32) -> &[u64] {
        self.table.get(self.ids[column as usize])
    }
}

impl<'a> Builder<'a> {
    pub fn new(shapes: &'a Shapes, budget: &'a Budget) -> Self {
        Self {
            shapes,
            budget,
            table: Table::new(&shapes.packing),
            multipliers: Table::new(&shapes.packing),
            multiplier: Vec::new(),
            shared: FxHashMap::default(),
            columns: Vec::new(),
            reducers: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Of the halves of pairs with one leading monomial, the shortest reduces the others.
    pub fn add_pairs(&mut self, pairs: &[Pair]) -> Result<(), Stop> {
        let half = |lcm: u32, member: u32| (lcm, self.shapes.members[member as usize].length, member);
        let mut halves: Vec<_> =
            pairs.iter().flat_map(|pair| pair.members.map(|member| half(pair.lcm, member))).collect();
        halves.sort_unstable();
        halves.dedup();
        for group in halves.chunk_by(|a, b| a.0 == b.0) {
            let lead = self.table.intern(self.shapes.table.get(group[0].0), self.budget)?;
            for (position, &(_, _, member)) in group.iter().enumerate() {
                let row = self.multiple(member, lead)?;
                if position == 0 { &mut self.reducers } else { &mut self.rows }.push(row);
            }
        }
        Ok(())
    }

    pub fn add_member(&mut self, member: u32) -> Result<(), Stop> {
        let lead = self.table.intern(self.shapes.lead(member), self.budget)?;
        let row = self.multiple(member, lead)?;
        self.rows.push(row);
        Ok(())
    }

    fn multiple(&mut self, member: u32, lead: u32) -> Result<Row, Stop> {
        let shape = self.shapes.members[member as usize];
        let support = &self.shapes.supports[shape.support as usize];
        self.multiplier.clear();
        self.multiplier.extend(self.table.get(lead).iter().zip(self.shapes.lead(member)).map(|(a, b)| a - b));
        let mut alone = (0, 0);
        // A short row is multiplied out sooner than it is looked up.
        let (end, known) = match support.len() < 12 {
            true => &mut alone,
            false => {
                let key = (shape.support, self.multipliers.intern(&self.multiplier, self.budget)?);
                self.shared.entry(key).or_default()
            }
        };
        if *end == 0 {
            *end = u32::try_from(self.columns.len() + support.len()).map_err(|_| Stop::Size)?;
            if *end as usize > self.columns.capacity() {
                self.budget.reserve(4 * *end as usize)?;
            }
            self.columns.resize(*end as usize, 0);
        }
        if *known < shape.length {
            let monomials = &support[support.len() - shape.length as usize..support.len() - *known as usize];
            let ids = &mut self.columns[(*end - shape.length) as usize..];
            self.table.products(&self.multiplier, (&self.shapes.table, monomials), ids, self.budget)?;
            *known = shape.length;
        }
        Ok(Row { lead, member, end: *end, length: shape.length })
    }

    /// The rows to reduce come out with the smallest leading monomial first.
    pub fn finish(mut self) -> Result<(Matrix, Headings), Stop> {
        let mut is_covered = vec![false; self.table.len()];
        self.reducers.iter().for_each(|row| is_covered[row.lead as usize] = true);
        let (mut free, mut next) = (Vec::new(), 0);
        while (next as usize) < self.table.len() {
            self.budget.spend(4 + self.shapes.minimal.len() / 16)?;
            if is_covered.get(next as usize) != Some(&true) {
                match self.shapes.divisor(self.table.get(next)) {
                    Some(member) => self.multiple(member, next).map(|row| self.reducers.push(row))?,
                    None => free.push(next),
                }
            }
            next += 1;
        }
        let ids = self.sorted_monomials()?;
        let Self { table, mut columns, mut reducers, mut rows, budget, .. } = self;
        let mut column_of = vec![0; ids.len()];
        ids.iter().zip(0..).for_each(|(&id, column)| column_of[id as usize] = column);
        for chunk in columns.chunks_mut(1 << 16).chain([&mut free[..]]) {
            budget.spend(chunk.len() / 8)?;
            chunk.iter_mut().for_each(|id| *id = column_of[*id as usize]);
        }
        reducers.iter_mut().chain(&mut rows).for_each(|row| row.lead = column_of[row.lead as usize]);
        free.sort_unstable();
        rows.sort_by_key(|row| Reverse(row.lead));
        let mut matrix = Matrix { width: ids.len(), columns, reducers, bundles: Vec::new(), rows, free };
        matrix.schedule(budget)?;
        Ok((matrix, Headings { table, ids }))
    }

    fn sorted_monomials(&self) -> Result<Vec<u32>, Stop> {
        self.budget.reserve(64 * self.table.len())?;
        let (packing, table) = (&self.shapes.packing, &self.table);
        let keyed = |id: u32| (packing.key(table.get(id), 0), packing.key(table.get(id), 1), id);
        let mut keys: Vec<_> = (0..table.len() as u32).map(keyed).collect();
        let descending = |a: &(u64, u64, u32), b: &(u64, u64, u32)| {
            (b.0, b.1).cmp(&(a.0, a.1)).then_with(|| packing.compare(table.get(b.2), table.get(a.2)))
        };
        // Sorting in pieces lets the budget be polled.
        let mut pieces = vec![&mut keys[..]];
        while let Some(piece) = pieces.pop() {
            self.budget.spend(4 * piece.len())?;
            if piece.len() < 1 << 17 {
                piece.sort_unstable_by(descending);
            } else {
                let (before, _, after) = piece.select_nth_unstable_by(piece.len() / 2, descending);
                pieces.extend([before, after]);
            }
        }
        Ok(keys.iter().map(|key| key.2).collect())
    }
}

impl Matrix {
    #[inline]
    pub fn tail(&self, row: &Row) -> &[u32] {
        &self.columns[(row.end - row.length) as usize..row.end as usize]
    }

    pub fn entries(&self) -> usize {
        self.reducers.iter().chain(&self.rows).map(|row| 1 + row.length as usize).sum()
    }

    /// Whether dense rows outgrow the cache, and sweeping them costs about as much as adding to them.
    pub fn is_wide_and_sparse(&self) -> bool {
        self.width > 1 << 14 && self.entries() < 128 * self.width
    }

    /// Bundles the reducers. One may wait for a later one as long as the sweep has not reached its tail.
    fn schedule(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut reducers = std::mem::take(&mut self.reducers);
        reducers.sort_unstable_by_key(|row| u64::from(row.end) << 32 | u64::from(row.lead));
        budget.spend(4 * reducers.len())?;
        let (mut bundles, mut start) = (Vec::new(), 0);
        while let Some(first) = reducers.get(start) {
            let mut deadline = u32::MAX;
            let joins = |row: &&Row| {
                let is_in_time = row.end == first.end && row.lead < deadline;
                deadline = deadline.min(self.tail(row).first().copied().unwrap_or(u32::MAX));
                is_in_time
            };
            let size = reducers[start..].iter().take(BUNDLE).take_while(joins).count();
            bundles.push((reducers[start + size - 1].lead, start as u32, size as u8));
            start += size;
        }
        bundles.sort_unstable_by_key(|bundle| bundle.0);
        self.reducers.reserve_exact(reducers.len());
        for &(_, start, size) in &bundles {
            let bundle = &mut reducers[start as usize..][..size.into()];
            bundle.sort_by_key(|row| Reverse(row.length));
            self.reducers.extend_from_slice(bundle);
        }
        self.bundles = bundles.iter().map(|bundle| bundle.2).collect();
        budget.spend(4 * reducers.len())
    }

    /// The same matrix with only these rows to reduce, and only the reducers that they can reach.
    pub fn restricted(&self, mut rows: Vec<Row>, budget: &Budget) -> Result<Self, Stop> {
        let mut is_reached = vec![false; self.width];
        let mut lengths: FxHashMap<u32, u32> = FxHashMap::default();
        let mut reducers = Vec::new();
        for (position, row) in rows.iter().chain(&self.reducers).enumerate() {
            if position < rows.len() || is_reached[row.lead as usize] {
                let known = lengths.entry(row.end).or_default();
                let unseen = &self.tail(row)[..row.length.saturating_sub(*known) as usize];
                budget.spend(2 + unseen.len() / 8)?;
                unseen.iter().chain([&row.lead]).for_each(|&column| is_reached[column as usize] = true);
                *known = row.length.max(*known);
                reducers.extend((position >= rows.len()).then_some(*row));
            }
        }
        let size = lengths.values().map(|&length| length as usize).sum();
        budget.reserve(4 * size)?;
        let (mut columns, mut ends) = (Vec::with_capacity(size), FxHashMap::default());
        for row in rows.iter_mut().chain(&mut reducers) {
            row.end = *ends.entry(row.end).or_insert_with(|| {
                columns.extend_from_slice(self.tail(&Row { length: lengths[&row.end], ..*row }));
                columns.len() as u32
            });
        }
        let free = self.free.iter().copied().filter(|&column| is_reached[column as usize]).collect();
        let mut matrix = Self { width: self.width, columns, reducers, bundles: Vec::new(), rows, free };
        matrix.schedule(budget)?;
        Ok(matrix)
    }
}
