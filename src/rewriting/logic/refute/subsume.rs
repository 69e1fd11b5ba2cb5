//! Subsumption and subsumption resolution.
//!
//! A clause subsumes another if an instance of it is a part of that. If the instance is such a part but for the sign
//! of one literal, resolution gives the other clause without that literal, which is then cut off.

use smallvec::SmallVec;

use super::Id;
use super::order::placed;
use crate::rewriting::index::Discrimination;
use crate::rewriting::logic::{Clause, Literal};
use crate::rewriting::term::{Renumbering, Term, TermBuf, TermExt};
use crate::run::deep_over;

/// The problem is NP-complete, so a test gives up after this many attempts to match a literal.
const MOST_ATTEMPTS: usize = 3000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    Subsumes,
    /// The literal at this offset.
    Cuts(usize),
}

/// The literals that one literal matches: by number and offset, and whether the sides are to be swapped.
type Targets<'a> = SmallVec<[(usize, usize, Literal<'a>, bool); 4]>;

pub(super) struct Test<'a> {
    /// By variable of the general clause.
    pub values: SmallVec<[Option<&'a Term>; 16]>,
    trail: SmallVec<[u32; 16]>,
    is_used: SmallVec<[bool; 32]>,
    pub attempts: usize,
}

impl<'a> Test<'a> {
    pub fn new() -> Self {
        Self { values: SmallVec::new(), trail: SmallVec::new(), is_used: SmallVec::new(), attempts: 0 }
    }

    /// What `general` does to `special`. Each literal of the latter serves once, so no clause subsumes its factors.
    pub fn effect(&mut self, general: &Clause, special: &'a Clause) -> Option<Effect> {
        self.effect_at(general, special, None)
    }

    /// The same, but if `cut` is given, only the literal at that offset may be cut off.
    pub fn effect_at(&mut self, general: &Clause, special: &'a Clause, cut: Option<usize>) -> Option<Effect> {
        self.values.clear();
        self.values.resize(general.0.var_limit() as usize, None);
        self.trail.clear();
        let (mut choices, mut must_cut) = (SmallVec::<[(Literal<'_>, Targets<'a>); 8]>::new(), false);
        for pattern in general.literals() {
            let mut targets = Targets::new();
            for (number, (at, target)) in placed(special).enumerate() {
                if target.atom()[0].head() != pattern.atom()[0].head()
                    || cut.is_some_and(|cut| cut != at && target.is_positive() != pattern.is_positive())
                {
                    continue;
                }
                for is_swapped in [false, true].into_iter().take(1 + usize::from(pattern.sides().is_some())) {
                    if self.bind(pattern, target, is_swapped) {
                        targets.push((number, at, target, is_swapped));
                    }
                    self.undo(0);
                }
            }
            let is_opposed = targets.iter().all(|target| target.2.is_positive() != pattern.is_positive());
            if targets.is_empty() || is_opposed && must_cut {
                return None;
            }
            must_cut |= is_opposed;
            choices.push((pattern, targets));
        }
        choices.sort_by_key(|(_, targets)| targets.len());
        self.is_used.clear();
        self.is_used.resize(special.literals().count(), false);
        let limit = self.attempts + MOST_ATTEMPTS * if cut.is_some() { 1000 } else { 1 };
        let whole = if must_cut { None } else { self.extend(&choices, Effect::Subsumes, false, limit) };
        whole.or_else(|| self.extend(&choices, Effect::Subsumes, true, limit))
    }

    fn extend(
        &mut self,
        choices: &[(Literal<'_>, Targets<'a>)],
        so_far: Effect,
        may_cut: bool,
        limit: usize,
    ) -> Option<Effect> {
        let Some(((pattern, targets), rest)) = choices.split_first() else { return Some(so_far) };
        for &(number, at, target, is_swapped) in targets {
            let cuts = target.is_positive() != pattern.is_positive();
            if self.is_used[number] || cuts && !may_cut || self.attempts > limit {
                continue;
            }
            let (mark, effect) = (self.trail.len(), if cuts { Effect::Cuts(at) } else { so_far });
            if self.bind(*pattern, target, is_swapped) {
                self.is_used[number] = true;
                let found = deep_over(choices.len(), || self.extend(rest, effect, may_cut && !cuts, limit));
                if found.is_some() {
                    return found;
                }
                self.is_used[number] = false;
            }
            self.undo(mark);
        }
        None
    }

    fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|variable| self.values[variable as usize] = None);
    }

    fn bind(&mut self, pattern: Literal<'_>, target: Literal<'a>, is_swapped: bool) -> bool {
        self.attempts += 1;
        match (pattern.sides(), target.sides()) {
            (Some([s, t]), Some([left, right])) if is_swapped => self.matches(s, right) && self.matches(t, left),
            _ => self.matches(pattern.atom(), target.atom()),
        }
    }

    fn matches(&mut self, pattern: &Term, subject: &'a Term) -> bool {
        let mut offset = 0;
        pattern.len() <= subject.len()
            && pattern.iter().all(|cell| {
                let Some(variable) = cell.as_var() else {
                    offset += 1;
                    return subject[offset - 1].head() == cell.head();
                };
                let value = subject.at(offset);
                offset += value.len();
                let slot = &mut self.values[variable as usize];
                self.trail.extend(slot.is_none().then_some(variable));
                *slot.get_or_insert(value) == value
            })
    }
}

/// What a clause must not exceed if it is to simplify another.
#[derive(Clone, Copy, Default)]
pub(super) struct Sketch {
    /// A bit for each symbol, and for each symbol under each other.
    symbols: u128,
    /// A bit for the predicate of each literal, with its sign.
    signs: u64,
    literals: u32,
}

impl Sketch {
    pub fn of(clause: &Clause) -> Self {
        let mut sketch = Self::default();
        for literal in clause.literals() {
            let atom = literal.atom();
            sketch.literals += 1;
            sketch.signs |= 1 << ((2 * atom[0].head() + u32::from(literal.is_positive())) % 64);
            for at in (0..atom.len()).filter(|&at| !atom[at].is_var()) {
                let head = atom[at].head();
                sketch.symbols |= 1 << (head % 48);
                for (place, below) in (0..).zip(atom.at(at).args()).filter(|(_, below)| !below[0].is_var()) {
                    let place = if at == 0 && literal.sides().is_some() { 0 } else { place };
                    let pair = (head.wrapping_mul(613) ^ below[0].head().wrapping_mul(97)).wrapping_add(29 * place);
                    sketch.symbols |= 1 << (48 + pair % 79);
                }
            }
        }
        sketch
    }

    #[inline]
    pub fn may_simplify(&self, special: &Self) -> bool {
        self.literals <= special.literals
            && self.symbols & !special.symbols == 0
            && (self.signs & !special.signs).count_ones() <= 1
    }
}

/// The atom of `clause` that the fewest others are likely to be instances of, in each order of its sides.
pub(super) fn keys(clause: &Clause) -> SmallVec<[TermBuf; 2]> {
    let rarity = |literal: &Literal<'_>| (literal.atom().symbols().count(), literal.sides().is_none());
    let Some(literal) = clause.literals().max_by_key(rarity) else { return SmallVec::new() };
    let swapped = literal.sides().map(|[left, right]| [&literal.atom()[..1], right, left].concat());
    [literal.atom().to_vec()].into_iter().chain(swapped).map(|atom| Renumbering::default().apply(&atom)).collect()
}

/// Clauses, each filed under one of its atoms.
#[derive(Default)]
pub(super) struct Generalisations(Discrimination);

impl Generalisations {
    pub fn insert(&mut self, id: Id, clause: &Clause) {
        keys(clause).iter().for_each(|key| self.0.insert(key, id));
    }

    pub fn remove(&mut self, id: Id, clause: &Clause) {
        keys(clause).iter().for_each(|key| self.0.remove(key, id));
    }

    /// The first clause that `accept` takes, among those whose key matches `atom`.
    pub fn find(&self, atom: &Term, offsets: &mut Vec<u32>, accept: &mut dyn FnMut(Id) -> bool) -> Option<Id> {
        self.0.find(atom, offsets, |id, _| accept(id))
    }
}
