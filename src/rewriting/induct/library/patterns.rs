//! Whether the left sides of a definition overlap, and whether they leave a case out.
//!
//! The search for a missing case follows Maranget, "Warnings for pattern matching" (2007).

use super::Library;
use crate::rewriting::term::{Cell, Renumbering, Signature, Sym, Term, TermBuf, TermExt};
use crate::run::{Budget, Stop};

/// The patterns that are still to be matched: some that match anything, and then these.
#[derive(Clone, Copy)]
struct Row<'a> {
    any: usize,
    rest: &'a [Cell],
}

impl Row<'_> {
    fn constructor(self) -> Option<Sym> {
        self.rest.first().filter(|_| self.any == 0)?.as_sym()
    }

    /// What is left once the first value is known to start with `head`, if that can match.
    fn after(self, head: Option<Sym>, arity: usize) -> Option<Self> {
        match self.constructor() {
            Some(own) => (Some(own) == head).then(|| Self { any: 0, rest: &self.rest[1..] }),
            None if self.any > 0 => Some(Self { any: self.any - 1 + arity, ..self }),
            None => Some(Self { any: arity, rest: &self.rest[1..] }),
        }
    }
}

impl Library {
    /// The offset of the first thing in the arguments of `left` that is no constructor and no new variable.
    pub(super) fn misfit(&self, left: &Term) -> Option<usize> {
        let mut seen = vec![false; left.var_limit() as usize];
        (1..left.len()).find(|&offset| match left[offset].as_var() {
            Some(variable) => std::mem::replace(&mut seen[variable as usize], true),
            None => !left[offset].as_sym().is_some_and(|symbol| self.is_constructor(symbol)),
        })
    }

    /// A call of a defined function that none of its equations matches.
    pub fn missing_case(&self, signature: &Signature, symbol: Sym, budget: &Budget) -> Result<Option<TermBuf>, Stop> {
        let equations = self.declaration(symbol).into_iter().flat_map(|declaration| declaration.equations.iter());
        self.uncovered(signature, symbol, equations.map(|equation| &equation.left[..]), budget)
    }

    /// A call of `symbol` that none of the linear constructor patterns matches.
    pub(super) fn uncovered<'a>(
        &self,
        signature: &Signature,
        symbol: Sym,
        lefts: impl Iterator<Item = &'a Term>,
        budget: &Budget,
    ) -> Result<Option<TermBuf>, Stop> {
        let rows: Vec<Row<'_>> = lefts.map(|left| Row { any: 0, rest: &left[1..] }).collect();
        let (mut heads, mut waiting) = (Vec::new(), vec![(0, Some(symbol), rows, signature.arity(symbol))]);
        while let Some((depth, head, rows, width)) = waiting.pop() {
            heads.truncate(depth);
            heads.push(head);
            if rows.is_empty() {
                heads.extend(vec![None; width]);
                return Ok(Some(from_heads(&heads, signature)));
            }
            if rows.iter().any(|row| row.rest.iter().all(|cell| cell.is_var())) {
                continue;
            }
            let sort =
                rows.iter().find_map(|row| self.sort(self.declaration(row.constructor()?)?.scheme.result.name()?));
            let choices = sort.map_or(vec![None], |sort| sort.constructors.iter().copied().map(Some).collect());
            budget.spend(rows.len() * choices.len())?;
            for head in choices.into_iter().rev() {
                let arity = head.map_or(0, |constructor| signature.arity(constructor));
                let rest = rows.iter().filter_map(|row| row.after(head, arity)).collect();
                waiting.push((depth + 1, head, rest, width - 1 + arity));
            }
        }
        Ok(None)
    }
}

/// The most general term that two linear ones both match.
pub(super) fn overlap(first: &Term, second: &Term, signature: &Signature) -> Option<TermBuf> {
    let (mut one, mut other, mut heads) = (0, 0, Vec::new());
    while one < first.len() {
        let (a, b) = (first.at(one), second.at(other));
        let common = match (a.root(), b.root()) {
            (None, _) => b,
            (_, None) => a,
            (f, g) if f == g => {
                heads.push(f);
                (one, other) = (one + 1, other + 1);
                continue;
            }
            _ => return None,
        };
        heads.extend(common.iter().map(|cell| cell.as_sym()));
        (one, other) = (one + a.len(), other + b.len());
    }
    Some(from_heads(&heads, signature))
}

/// The term with these symbols in prefix order, and a variable of its own in each gap.
fn from_heads(heads: &[Option<Sym>], signature: &Signature) -> TermBuf {
    let (mut term, mut sizes) = (vec![Cell::var(0); heads.len()], Vec::new());
    for (offset, head) in heads.iter().enumerate().rev() {
        let arity = head.map_or(0, |symbol| signature.arity(symbol));
        let size = 1 + sizes.drain(sizes.len().saturating_sub(arity)..).sum::<usize>();
        term[offset] = head.map_or(Cell::var(offset as u32), |symbol| Cell::new(symbol, size));
        sizes.push(size);
    }
    Renumbering::default().apply(&term)
}
