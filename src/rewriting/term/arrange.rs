//! The canonical form of terms with commutative and associative-commutative (AC) symbols.
//!
//! Nested applications of an AC symbol are flattened into one with many arguments, and the arguments of every
//! commutative symbol are sorted. Terms are then equal modulo these laws exactly when their cells are equal.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Cell, Term, TermBuf, TermExt, Terms, VARIABLE, close};

/// Sorting in place moves a subterm once for each level above it, which is quadratic in a deep term.
pub(super) const LARGEST_SORTED_IN_PLACE: usize = 1000;

fn cell_order(cell: Cell) -> (u32, usize) {
    (cell.head() ^ VARIABLE, cell.size())
}

/// The order of arguments. Variables come first, as people write them.
pub(crate) fn argument_order(first: &Term, second: &Term) -> Ordering {
    first.iter().copied().map(cell_order).cmp(second.iter().copied().map(cell_order))
}

/// Flattens and sorts the arguments of the last term in `out`, which starts at `start` and has canonical
/// arguments. True if that changed anything.
pub(crate) fn arrange(out: &mut TermBuf, start: usize) -> bool {
    let root = out[start];
    let is_nested = |argument: &Term| root.is_ac() && argument[0].head() == root.head();
    let arguments = || Terms(&out[start + 1..]);
    if !arguments().any(is_nested) && arguments().is_sorted_by(|first, second| argument_order(first, second).is_le()) {
        return false;
    }
    let old: SmallVec<[Cell; 64]> = SmallVec::from_slice(&out[start + 1..]);
    let mut flat: SmallVec<[&Term; 16]> = SmallVec::new();
    for argument in Terms(&old) {
        if is_nested(argument) { flat.extend(argument.args()) } else { flat.push(argument) }
    }
    flat.sort_by(|first, second| argument_order(first, second));
    out.truncate(start + 1);
    flat.into_iter().for_each(|argument| out.extend_from_slice(argument));
    close(out, start);
    true
}

/// [`close`], keeping the term canonical.
#[inline]
pub(crate) fn close_arranged(out: &mut TermBuf, start: usize) {
    close(out, start);
    if out[start].is_commutative() {
        arrange(out, start);
    }
}

/// The canonical form of any term whose cells carry their laws.
pub(crate) fn canonical(term: &Term) -> TermBuf {
    if term.len() > LARGEST_SORTED_IN_PLACE {
        return Tree::of(term).cells(0).collect();
    }
    let (mut out, mut unfinished) = (TermBuf::with_capacity(term.len()), Vec::<(usize, usize)>::new());
    for (offset, &cell) in term.iter().enumerate() {
        // Leaving a nested symbol out at once keeps a long sum from being sorted at every level.
        if cell.is_ac() && unfinished.last().is_some_and(|&(start, _)| out[start].head() == cell.head()) {
            continue;
        }
        out.push(cell);
        unfinished.push((out.len() - 1, offset + cell.size() - 1));
        while let Some((start, _)) = unfinished.pop_if(|(_, last)| *last == offset) {
            close_arranged(&mut out, start);
        }
    }
    out
}

/// A term's canonical form as links between its offsets, so that sorting moves no cells.
struct Tree {
    cells: TermBuf,
    arguments: Vec<SmallVec<[u32; 2]>>,
}

impl Tree {
    fn of(term: &Term) -> Self {
        let mut tree = Self { cells: term.to_vec(), arguments: vec![SmallVec::new(); term.len()] };
        // The offset of each open subterm's end, and of the cell that gets its arguments.
        let mut open: Vec<(usize, usize)> = Vec::new();
        for (offset, cell) in term.iter().enumerate() {
            while open.pop_if(|(end, _)| *end == offset).is_some() {}
            let parent = open.last().map(|&(_, parent)| parent);
            let merged = parent.filter(|&parent| cell.is_ac() && term[parent].head() == cell.head());
            if let (Some(parent), None) = (parent, merged) {
                tree.arguments[parent].push(offset as u32);
            }
            open.push((offset + cell.size(), merged.unwrap_or(offset)));
        }
        for offset in (0..term.len()).rev() {
            let mut arguments = std::mem::take(&mut tree.arguments[offset]);
            if term[offset].is_commutative() {
                arguments.sort_by(|&first, &second| {
                    tree.cells(first).map(cell_order).cmp(tree.cells(second).map(cell_order))
                });
            }
            tree.cells[offset] =
                term[offset].resized(1 + arguments.iter().map(|&part| tree.cells[part as usize].size()).sum::<usize>());
            tree.arguments[offset] = arguments;
        }
        tree
    }

    /// The cells of the canonical subterm that comes of the one at `offset`.
    fn cells(&self, offset: u32) -> impl Iterator<Item = Cell> {
        let mut pending: SmallVec<[u32; 16]> = SmallVec::from_elem(offset, 1);
        std::iter::from_fn(move || {
            let next = pending.pop()? as usize;
            pending.extend(self.arguments[next].iter().rev().copied());
            Some(self.cells[next])
        })
    }
}

/// The same term with no laws in its cells, and two arguments for each AC symbol, nested to the right.
pub(crate) fn plain(term: &Term) -> TermBuf {
    let (mut out, mut unfinished) = (TermBuf::with_capacity(term.len()), Vec::<(usize, usize, Cell)>::new());
    for (offset, &cell) in term.iter().enumerate() {
        let last = offset + cell.size() - 1;
        if let Some(&(start, end, parent)) = unfinished.last()
            && parent.is_ac()
            && out.len() > start + 1
            && last < end
        {
            out.push(out[start]);
            unfinished.push((out.len() - 1, end, parent));
        }
        out.push(cell.as_sym().map_or(cell, |symbol| Cell::new(symbol, 1)));
        unfinished.push((out.len() - 1, last, cell));
        while let Some((start, ..)) = unfinished.pop_if(|(_, last, _)| *last == offset) {
            close(&mut out, start);
        }
    }
    out
}

/// The canonical sum of one or more canonical terms under the AC symbol of `head`. The sum of one is itself.
pub(crate) fn sum<T: AsRef<Term>>(head: Cell, terms: impl IntoIterator<Item = T>) -> TermBuf {
    let mut out = vec![head];
    terms.into_iter().for_each(|term| out.extend_from_slice(term.as_ref()));
    if out[1].size() == out.len() - 1 {
        _ = out.remove(0)
    } else {
        close_arranged(&mut out, 0)
    }
    out
}

/// The parts of `term` as a sum under the AC symbol of `head`: its arguments, or else itself.
pub(crate) fn summands(head: Cell, term: &Term) -> Terms<'_> {
    if term[0].head() == head.head() { term.args() } else { Terms(term) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewriting::term::{Laws, Signature, apply};

    #[test]
    fn large_and_small_terms_are_sorted_alike() {
        let mut signature = Signature::default();
        let [plus, both, pair] = ["+", "both", "pair"].map(|name| signature.intern(name, 2).unwrap());
        signature.set_laws(plus, Some(Laws { associative: true, ..Laws::default() }));
        signature.set_laws(both, Some(Laws::default()));
        let mut terms: Vec<TermBuf> = (0..3).map(|variable| vec![Cell::var(variable)]).collect();
        for step in 0..40 {
            let symbol = [plus, both, plus, pair][step % 4];
            terms.push(apply(symbol, [&terms[terms.len() - 1 - step % 3], &terms[step * 7 % terms.len().min(12)]]));
        }
        for term in terms.iter().filter(|term| term.len() <= LARGEST_SORTED_IN_PLACE) {
            let marked: TermBuf = term
                .iter()
                .map(|&cell| cell.as_sym().map_or(cell, |f| signature.cell(f).resized(cell.size())))
                .collect();
            assert_eq!(Tree::of(&marked).cells(0).collect::<TermBuf>(), canonical(&marked));
            assert_eq!(signature.canonical(&plain(&canonical(&marked))), canonical(&marked));
        }
    }
}
