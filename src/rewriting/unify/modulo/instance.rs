//! Whether one unifier is an instance of another, modulo all the laws.
//!
//! No law adds or removes a variable, nor a symbol other than an identity and its sum. So an instance has each of
//! them in just the values where the general unifier has it or has a variable that brings it. This test on bits
//! settles most pairs, and matching settles the rest.

use rustc_hash::FxHashMap;

use super::Pair;
use super::collapse::Collapses;
use super::search::{Done, Search};
use crate::rewriting::term::{
    Cell, Matcher, Renumbering, Sym, Term, TermBuf, TermExt, Terms, Var, canonical, lonely_vars,
};
use crate::run::Budget;

/// The values of a unifier, and where things occur in them. A bit stands for every 64th value.
pub(super) struct Outline {
    /// The values in a row, with variables numbered from 0.
    pub values: TermBuf,
    /// A hash of each symbol with each of its places.
    summary: u64,
    variables: Vec<u64>,
    symbols: Vec<(u32, u64)>,
}

impl Outline {
    pub fn new<'a>(values: impl IntoIterator<Item = &'a Term>, collapses: &Collapses) -> Self {
        let (values, mut symbols, mut summary) = (renumbered(values), FxHashMap::default(), 0);
        let mut variables = vec![0; values.var_limit() as usize];
        for (place, value) in Terms(&values).enumerate() {
            for &cell in value {
                if let Some(variable) = cell.as_var() {
                    variables[variable as usize] |= 1 << (place % 64);
                } else if !collapses.may_collapse(cell) && collapses.identities().all(|identity| identity != cell) {
                    *symbols.entry(cell.head()).or_default() |= 1 << (place % 64);
                    summary |= 1 << ((place + 9 * cell.head() as usize) % 64);
                }
            }
        }
        Self { values, summary, variables, symbols: symbols.into_iter().collect() }
    }

    fn places(&self, symbol: u32) -> u64 {
        self.symbols.iter().find(|(known, _)| *known == symbol).map_or(0, |&(_, places)| places)
    }

    fn may_subsume(&self, other: &Self, collapses: &Collapses) -> bool {
        let brought =
            |places: u64| self.variables.iter().fold(0, |all, &own| all | if own & !places == 0 { own } else { 0 });
        let others = || other.variables.iter().copied().chain(other.symbols.iter().map(|&(_, places)| places));
        let survives = |&own: &u64| others().any(|places| own & !places == 0);
        let sizes = || Terms(&self.values).zip(Terms(&other.values));
        self.summary & !other.summary == 0
            && (!collapses.is_empty() || sizes().all(|(general, special)| general.len() <= special.len()))
            && other.variables.iter().all(|&places| brought(places) == places)
            && other.symbols.iter().all(|&(symbol, places)| self.places(symbol) | brought(places) == places)
            && (collapses.identities().next().is_some() || self.variables.iter().all(survives))
    }

    /// Whether `other` is an instance of this.
    pub fn subsumes(&self, other: &Self, collapses: &Collapses, budget: &Budget) -> Done {
        budget.spend(2 + (self.values.len() + other.values.len()) / 8)?;
        if !self.may_subsume(other, collapses) {
            return Ok(false);
        }
        if collapses.is_empty() {
            let lonely = lonely_vars(&self.values);
            return Matcher::skipping(lonely, budget).each(&self.values, &other.values, &mut |_| Ok(true));
        }
        let pairs: Vec<_> = Terms(&self.values).zip(Terms(&other.values)).collect();
        each_match(&pairs, self.variables.len() as Var, collapses, budget, &mut |_| Ok(true))
    }
}

/// The terms in a row, with their variables numbered from 0.
pub(super) fn renumbered<'a>(values: impl IntoIterator<Item = &'a Term>) -> TermBuf {
    let mut renumbering = Renumbering::default();
    values.into_iter().flat_map(|value| renumbering.apply(value)).collect()
}

/// Matches by unifying, with a new constant for each variable of the subjects. A match may come more than once.
pub(super) fn each_match(
    pairs: &[(&Term, &Term)],
    variables: Var,
    collapses: &Collapses,
    budget: &Budget,
    found: &mut dyn FnMut(&[TermBuf]) -> Done,
) -> Done {
    let symbols = pairs.iter().flat_map(|(pattern, subject)| pattern.symbols().chain(subject.symbols()));
    let first = symbols.chain(collapses.identities().filter_map(Cell::as_sym)).max().map_or(0, |last| last.index() + 1);
    let freeze =
        |&cell: &Cell| cell.as_var().map_or(cell, |variable| Cell::new(Sym::new(first + variable as usize), 1));
    let thaw = |&cell: &Cell| match cell.as_sym().and_then(|symbol| symbol.index().checked_sub(first)) {
        Some(variable) => Cell::var(variable as Var),
        None => cell,
    };
    let changed =
        |term: &Term, change: &dyn Fn(&Cell) -> Cell| canonical(&term.iter().map(change).collect::<TermBuf>());
    let equations: Vec<Pair> =
        pairs.iter().map(|(pattern, subject)| [pattern.to_vec(), changed(subject, &freeze)]).collect();
    let mut thawed =
        |values: &[TermBuf], _| found(&values.iter().map(|value| changed(value, &thaw)).collect::<Vec<_>>());
    Search::new(variables, collapses, budget, &mut thawed).solve(equations)
}
