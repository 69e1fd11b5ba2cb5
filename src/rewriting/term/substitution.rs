//! Matching, substituting and renaming variables.

use smallvec::SmallVec;

use super::arrange::LARGEST_SORTED_IN_PLACE;
use super::{Cell, Term, TermBuf, TermExt, Var, canonical, close, close_arranged};

/// Values of variables, borrowed from the term that was matched.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bindings<'a>(SmallVec<[Option<&'a Term>; 8]>);

impl<'a> Bindings<'a> {
    #[inline]
    pub fn get(&self, variable: Var) -> Option<&'a Term> {
        self.0.get(variable as usize).copied().flatten()
    }

    /// Gives `variable` its value; false if it already has another.
    #[inline]
    pub fn bind(&mut self, variable: Var, value: &'a Term) -> bool {
        if self.0.len() <= variable as usize {
            self.0.resize(variable as usize + 1, None);
        }
        let slot = &mut self.0[variable as usize];
        slot.replace(value).is_none_or(|earlier| earlier == value)
    }
}

/// Extends `bindings` so that `pattern` becomes `subject`, whose variables count as constants.
/// The pattern has no commutative symbols; [`Matcher`](super::Matcher) deals with those.
pub(crate) fn matches<'a>(pattern: &Term, subject: &'a Term, bindings: &mut Bindings<'a>) -> bool {
    let mut offset = 0;
    pattern.len() <= subject.len()
        && pattern.iter().all(|cell| match cell.as_var() {
            Some(variable) => {
                let value = subject.at(offset);
                offset += value.len();
                bindings.bind(variable, value)
            }
            None => {
                offset += 1;
                subject[offset - 1].head() == cell.head()
            }
        })
}

/// Appends `term` to `out`, calling `write_variable` to append what stands for each variable.
/// The result is canonical if those values are.
pub(crate) fn substitute(term: &Term, out: &mut TermBuf, write_variable: impl FnMut(Var, &mut TermBuf)) {
    if term.len() <= LARGEST_SORTED_IN_PLACE || !term.has_laws() {
        return fill(term, out, write_variable, close_arranged);
    }
    let mut unsorted = TermBuf::new();
    fill(term, &mut unsorted, write_variable, close);
    out.extend(canonical(&unsorted));
}

/// [`substitute`], leaving every argument where `term` has it.
pub(crate) fn substitute_in_place(term: &Term, out: &mut TermBuf, mut write_variable: impl FnMut(Var, &mut TermBuf)) {
    let mut starts = [0_u32; 48];
    if term.len() >= starts.len() {
        return fill(term, out, write_variable, close);
    }
    // Where a subterm ends is hard for the processor to predict, so the sizes are mended in a pass of their own.
    let first = out.len();
    for (&cell, start) in term.iter().zip(&mut starts[1..]) {
        match cell.as_var() {
            Some(variable) => write_variable(variable, out),
            None => out.push(cell),
        }
        *start = (out.len() - first) as u32;
    }
    for (offset, cell) in term.iter().enumerate() {
        if let Some(root) = out.get_mut(first + starts[offset] as usize) {
            let size = (starts[offset + cell.size()] - starts[offset]) as usize;
            *root = root.resized(std::hint::select_unpredictable(cell.is_var(), root.size(), size));
        }
    }
}

fn fill(
    term: &Term,
    out: &mut TermBuf,
    mut write_variable: impl FnMut(Var, &mut TermBuf),
    close: impl Fn(&mut TermBuf, usize),
) {
    let mut unfinished: SmallVec<[(usize, usize); 24]> = SmallVec::new();
    for (offset, &cell) in term.iter().enumerate() {
        match cell.as_var() {
            Some(variable) => write_variable(variable, out),
            None => out.push(cell),
        }
        if cell.size() > 1 {
            unfinished.push((out.len() - 1, offset + cell.size() - 1));
        }
        while let Some(&(start, _)) = unfinished.last().filter(|(_, last)| *last == offset) {
            close(out, start);
            unfinished.pop();
        }
    }
}

/// `term` under `bindings`; a variable without a value stays.
pub(crate) fn instance(term: &Term, bindings: &Bindings<'_>) -> TermBuf {
    let mut out = TermBuf::with_capacity(2 * term.len());
    substitute(term, &mut out, |variable, out| {
        out.extend_from_slice(bindings.get(variable).unwrap_or(&[Cell::var(variable)]));
    });
    out
}

/// `term` with `values` for its variables. There is one for each.
pub(crate) fn with_values(term: &Term, values: &[impl AsRef<Term>]) -> TermBuf {
    let mut out = TermBuf::with_capacity(2 * term.len());
    substitute(term, &mut out, |variable, out| out.extend_from_slice(values[variable as usize].as_ref()));
    out
}

pub(crate) fn renamed(term: &Term, rename: impl Fn(Var) -> Var) -> TermBuf {
    let mut out = TermBuf::with_capacity(term.len());
    substitute(term, &mut out, |variable, out| out.push(Cell::var(rename(variable))));
    out
}

/// Numbers variables from 0 in the order in which it first meets them.
#[derive(Default)]
pub(crate) struct Renumbering {
    new_by_old: SmallVec<[Option<Var>; 24]>,
    old_by_new: SmallVec<[Var; 16]>,
}

impl Renumbering {
    pub fn apply(&mut self, term: &Term) -> TermBuf {
        let renumbered: TermBuf =
            term.iter().map(|&cell| cell.as_var().map_or(cell, |old| Cell::var(self.renumber(old)))).collect();
        if renumbered.has_laws() { canonical(&renumbered) } else { renumbered }
    }

    #[inline]
    pub fn renumber(&mut self, old: Var) -> Var {
        if self.new_by_old.len() <= old as usize {
            self.new_by_old.resize(old as usize + 1, None);
        }
        *self.new_by_old[old as usize].get_or_insert_with(|| {
            self.old_by_new.push(old);
            self.old_by_new.len() as Var - 1
        })
    }

    /// The variables met so far, by their old numbers.
    pub fn originals(&self) -> &[Var] {
        &self.old_by_new
    }
}
