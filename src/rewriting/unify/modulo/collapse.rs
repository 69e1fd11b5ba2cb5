//! Identities and idempotence: the laws by which a sum can collapse to one of its arguments.
//!
//! Two terms are equal modulo all the laws exactly when their [normal forms](Collapses::normal) are the same.

use smallvec::SmallVec;

use crate::rewriting::term::{Cell, Signature, Term, TermBuf, TermExt, Terms, Var, close, close_arranged, sum};

/// What holds of an AC symbol besides associativity and commutativity.
#[derive(Clone, Copy)]
pub(crate) struct Monoid {
    pub head: Cell,
    pub identity: Option<Cell>,
    pub idempotent: bool,
}

impl Monoid {
    /// The arguments of `term` as a sum: none if it is the identity.
    pub fn parts<'a>(&self, term: &'a Term) -> Terms<'a> {
        let skipped = term[0].head() == self.head.head() || Some(term[0]) == self.identity;
        Terms(&term[usize::from(skipped)..])
    }

    /// The sum of `parts`, unless it is empty and there is no identity.
    pub fn join<'a>(&self, parts: impl IntoIterator<Item = &'a Term>) -> Option<TermBuf> {
        let mut parts = parts.into_iter().peekable();
        if parts.peek().is_some() { Some(sum(self.head, parts)) } else { self.identity.map(|identity| vec![identity]) }
    }
}

/// The AC symbols of a problem that have an identity or are idempotent.
#[derive(Default)]
pub(crate) struct Collapses(Vec<Monoid>);

impl Collapses {
    pub fn of<'a>(terms: impl IntoIterator<Item = &'a Term>, signature: &Signature) -> Self {
        let mut found = Self::default();
        for &head in terms.into_iter().flatten().filter(|cell| cell.is_ac()) {
            let laws = head.as_sym().and_then(|symbol| signature.laws(symbol)).unwrap_or_default();
            if (laws.identity.is_some() || laws.idempotent) && !found.may_collapse(head) {
                let identity = laws.identity.map(|symbol| signature.cell(symbol));
                found.0.push(Monoid { head, identity, idempotent: laws.idempotent });
            }
        }
        found
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn identities(&self) -> impl Iterator<Item = Cell> {
        self.0.iter().filter_map(|monoid| monoid.identity)
    }

    pub fn may_collapse(&self, cell: Cell) -> bool {
        self.0.iter().any(|monoid| monoid.head.head() == cell.head())
    }

    /// The laws of any AC symbol.
    pub fn monoid(&self, head: Cell) -> Monoid {
        let known = self.0.iter().find(|monoid| monoid.head.head() == head.head());
        known.copied().unwrap_or(Monoid { head, identity: None, idempotent: false })
    }

    /// A canonical term without the identities and repetitions that its sums can lose.
    pub fn normal(&self, term: TermBuf) -> TermBuf {
        if !term.iter().any(|&cell| self.may_collapse(cell)) {
            return term;
        }
        let (mut out, mut unfinished) = (TermBuf::with_capacity(term.len()), Vec::new());
        for (offset, &cell) in term.iter().enumerate() {
            out.push(cell);
            unfinished.push((out.len() - 1, offset + cell.size() - 1));
            while let Some((start, _)) = unfinished.pop_if(|(_, last)| *last == offset) {
                close_arranged(&mut out, start);
                if self.may_collapse(out[start]) {
                    tidy(self.monoid(out[start]), &mut out, start);
                }
            }
        }
        out
    }

    /// Whether every instance of `term` is larger than the value of `variable`.
    pub fn encloses(&self, term: &Term, variable: Var) -> bool {
        let mut offset = 0;
        while let Some(&cell) = term.get(offset) {
            let is_rigid = !cell.is_var() && !self.may_collapse(cell);
            if is_rigid && term.at(offset).has_var(variable) {
                return true;
            }
            offset += if is_rigid { cell.size() } else { 1 };
        }
        false
    }

    /// A quick test that two terms in normal form have no unifier. False proves nothing.
    pub fn clash(&self, left: &Term, right: &Term) -> bool {
        let (mut here, mut there) = (0, 0);
        while here < left.len() {
            let (first, second) = (left.at(here), right.at(there));
            let is_open = |term: &Term| term[0].is_var() || self.may_collapse(term[0]);
            let either_open = is_open(first) || is_open(second);
            if !either_open && first[0].head() != second[0].head() {
                return true;
            }
            let whole = either_open || first[0].is_commutative();
            if whole && first.is_ground() && second.is_ground() && first != second {
                return true;
            }
            (here, there) = if whole { (here + first.len(), there + second.len()) } else { (here + 1, there + 1) };
        }
        false
    }
}

/// Normalises the last term of `out`, a canonical sum at `start` whose arguments are normal.
fn tidy(monoid: Monoid, out: &mut TermBuf, start: usize) {
    let mut kept: SmallVec<[&Term; 8]> = Terms(&out[start + 1..]).collect();
    let before = kept.len();
    kept.retain(|part| Some(part[0]) != monoid.identity);
    if monoid.idempotent {
        kept.dedup();
    }
    if kept.len() < before {
        let smaller = monoid.join(kept).unwrap_or_default();
        out.truncate(start);
        out.extend(smaller);
        close(out, start);
    }
}
