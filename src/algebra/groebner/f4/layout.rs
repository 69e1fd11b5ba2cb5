//! How the rows that a matrix yields are stored.

use super::dense::Sparse;
use super::shapes::Shape;
use crate::run::{Budget, Stop};

/// Shapes and supports in column numbers.
pub(super) struct Layout {
    width: usize,
    shapes: Vec<Shape>,
    supports: Vec<Vec<u32>>,
}

impl Layout {
    /// Rows that fill a third of the union of all supports share that union, at the price of some zeros.
    pub fn new<W>(rows: &[Sparse<W>], width: usize, budget: &Budget) -> Result<Self, Stop> {
        let mut is_used = vec![false; width];
        for row in rows {
            budget.spend(1 + row.columns.len() / 8)?;
            row.columns.iter().for_each(|&column| is_used[column as usize] = true);
        }
        let union: Vec<u32> = (0..width as u32).filter(|&column| is_used[column as usize]).collect();
        let (mut shapes, mut supports, mut longest) = (Vec::new(), vec![Vec::new()], 0);
        for row in rows {
            let length = row.columns.first().map_or(0, |first| union.len() - union.partition_point(|own| own < first));
            if 3 * row.columns.len() >= length {
                shapes.push(Shape { lead: row.lead, support: 0, length: length as u32 });
                longest = longest.max(length);
            } else {
                shapes.push(Shape { lead: row.lead, support: supports.len() as u32, length: row.columns.len() as u32 });
                supports.push(row.columns.clone());
            }
        }
        supports[0] = union[union.len() - longest..].to_vec();
        Ok(Self { width, shapes, supports })
    }

    /// The supports and shapes under other numbers. It asks for that of each column once.
    pub fn renumbered(
        &self,
        mut number: impl FnMut(u32) -> Result<u32, Stop>,
    ) -> Result<(Vec<Vec<u32>>, Vec<Shape>), Stop> {
        let mut known = vec![None; self.width];
        let mut renumber = |&column: &u32| match known[column as usize] {
            Some(id) => Ok(id),
            None => number(column).inspect(|&id| known[column as usize] = Some(id)),
        };
        let mut supports = self.supports.clone();
        supports.iter_mut().flatten().try_for_each(|column| renumber(column).map(|id| *column = id))?;
        let shapes = self.shapes.iter().map(|shape| renumber(&shape.lead).map(|lead| Shape { lead, ..*shape }));
        Ok((supports, shapes.collect::<Result<_, Stop>>()?))
    }

    /// The coefficients of the rows' tails, or none if the rows do not have this layout.
    pub fn fill<W: Copy + Default>(&self, rows: Vec<Sparse<W>>, budget: &Budget) -> Result<Option<Vec<Vec<W>>>, Stop> {
        if !rows.iter().map(|row| row.lead).eq(self.shapes.iter().map(|shape| shape.lead)) {
            return Ok(None);
        }
        let fill = |(mut row, shape): (Sparse<W>, &Shape)| {
            let columns = shape.tail(&self.supports);
            budget.spend(1 + columns.len() / 8)?;
            if row.columns == columns {
                row.values.shrink_to_fit();
                return Ok(Some(row.values));
            }
            let mut terms = row.columns.iter().zip(row.values).peekable();
            let value = |column| terms.next_if(|term| term.0 == column).map_or(W::default(), |term| term.1);
            let tail = columns.iter().map(value).collect();
            Ok(terms.next().is_none().then_some(tail))
        };
        rows.into_iter().zip(&self.shapes).map(fill).collect()
    }
}
