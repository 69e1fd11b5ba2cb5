//! Subterms filed by their top symbols, to rule out most failing unifications in a few instructions.
//!
//! After Schulz, "Fingerprint indexing for paramodulation and rewriting" (2012). Here the sixteen samples
//! are shared out among the arguments as the term unfolds, so words get as good a print as bushy terms.

use rustc_hash::FxHashMap;

use crate::rewriting::term::{Term, TermExt};

const SAMPLES: usize = 16;

#[derive(Clone, Copy, Default)]
struct Fingerprint {
    /// A byte for each sampled symbol.
    symbols: u128,
    /// Set in the bytes that hold a symbol.
    known: u128,
}

/// Fills the bytes of `symbols` and `known` from `start` up to `end`.
fn sample_arguments(term: &Term, mut start: usize, end: usize, samples: &mut [[u8; SAMPLES]; 2]) {
    if term[0].is_commutative() {
        return;
    }
    let mut arguments = term.args().take(SAMPLES).count();
    for argument in term.args().take(end - start) {
        let share = if arguments <= 2 {
            (end - start + arguments - 1) >> (arguments - 1)
        } else {
            (end - start).div_ceil(arguments)
        };
        if let Some(symbol) = argument.root() {
            (samples[0][start], samples[1][start]) = (symbol.index() as u8, 0xff);
            if argument.len() > 1 && share > 1 {
                sample_arguments(argument, start + 1, start + share, samples);
            }
        }
        start += share;
        arguments -= 1;
    }
}

impl Fingerprint {
    fn of(term: &Term) -> Self {
        let mut samples = [[0; SAMPLES]; 2];
        sample_arguments(term, 0, SAMPLES, &mut samples);
        Self { symbols: u128::from_le_bytes(samples[0]), known: u128::from_le_bytes(samples[1]) }
    }

    #[inline]
    fn may_unify(self, other: Self) -> bool {
        (self.symbols ^ other.symbols) & self.known & other.known == 0
    }

    #[inline]
    fn may_match(self, subject: Self) -> bool {
        ((self.symbols ^ subject.symbols) | !subject.known) & self.known == 0
    }
}

/// A subterm of the term with this key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub key: u32,
    pub offset: u32,
}

#[derive(Clone, Default)]
struct Shelf {
    prints: Vec<Fingerprint>,
    places: Vec<Place>,
}

#[derive(Clone, Default)]
pub(crate) struct Places {
    by_head: FxHashMap<u32, Shelf>,
}

impl Places {
    /// Files the subterm of `term` at `offset`, unless it is a variable.
    pub fn insert(&mut self, key: u32, term: &Term, offset: usize) {
        if !term[offset].is_var() {
            let shelf = self.by_head.entry(term[offset].head()).or_default();
            shelf.prints.push(Fingerprint::of(term.at(offset)));
            shelf.places.push(Place { key, offset: offset as u32 });
        }
    }

    pub fn insert_subterms(&mut self, key: u32, term: &Term) {
        (0..term.len()).for_each(|offset| self.insert(key, term, offset));
    }

    /// Forgets every place whose key is not wanted.
    pub fn retain(&mut self, wanted: impl Fn(u32) -> bool) {
        for shelf in self.by_head.values_mut() {
            let mut places = shelf.places.iter();
            shelf.prints.retain(|_| places.next().is_some_and(|place| wanted(place.key)));
            shelf.places.retain(|place| wanted(place.key));
        }
    }

    /// How many places a query for `term` looks at.
    pub fn load(&self, term: &Term) -> usize {
        self.by_head.get(&term[0].head()).map_or(0, |shelf| shelf.places.len())
    }

    /// Every place, in order.
    pub fn all(&self) -> Vec<Place> {
        let mut places: Vec<Place> = self.by_head.values().flat_map(|shelf| &shelf.places).copied().collect();
        places.sort_unstable();
        places
    }

    /// At least the places that unify with `term`.
    pub fn unifying(&self, term: &Term) -> impl Iterator<Item = Place> {
        self.passing(term, Fingerprint::may_unify)
    }

    /// At least the places that are instances of `pattern`.
    pub fn instances(&self, pattern: &Term) -> impl Iterator<Item = Place> {
        self.passing(pattern, Fingerprint::may_match)
    }

    fn passing(&self, term: &Term, test: impl Fn(Fingerprint, Fingerprint) -> bool) -> impl Iterator<Item = Place> {
        let shelf = self.by_head.get(&term[0].head());
        let query = shelf.map(|_| Fingerprint::of(term)).unwrap_or_default();
        let (prints, places) = shelf.map_or((&[][..], &[][..]), |shelf| (&shelf.prints, &shelf.places));
        prints.iter().zip(places).filter(move |(print, _)| test(query, **print)).map(|(_, place)| *place)
    }
}
