//! A path ordering with an unknown precedence and argument filter, and perhaps weights, after Codish, Giesl,
//! Schneider-Kamp and Thiemann, "SAT solving for termination proofs with recursive path orders and dependency
//! pairs" (2012).

use std::collections::BTreeMap;

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::Decreases;
use super::algebra::AlgebraEncoder;
use super::gates::{Gates, Number};
use crate::rewriting::term::{Sym, Term, TermExt};
use crate::rewriting::terminate::measure::{Filter, Path};
use crate::run::{Stop, deep};

struct Choices {
    rank: Number,
    kept: Vec<Lit>,
    /// A term counts as its one kept argument.
    collapses: Lit,
    /// Arguments are compared from right to left.
    reversed: Lit,
}

pub(super) struct PathEncoder<'a> {
    pub weights: Option<AlgebraEncoder<'a>>,
    symbols: BTreeMap<Sym, Choices>,
    known: FxHashMap<(&'a Term, &'a Term), Decreases>,
}

/// Each argument of a term, and whether it is kept.
type Arguments<'a> = Vec<(&'a Term, Lit)>;

impl<'a> PathEncoder<'a> {
    pub fn new(weights: Option<AlgebraEncoder<'a>>, arities: &BTreeMap<Sym, usize>, gates: &mut Gates<'_>) -> Self {
        let (bits, mut symbols) = ((arities.len().max(1).ilog2() as usize + 1).min(4), BTreeMap::new());
        for (&symbol, &arity) in arities {
            let kept = gates.number(arity).to_vec();
            let collapses = if arity > 0 && weights.is_none() { gates.choice() } else { !gates.yes };
            let reversed = if arity > 1 { gates.choice() } else { !gates.yes };
            let candidates: Vec<Lit> = kept.iter().map(|&kept| gates.and(collapses, kept)).collect();
            gates.at_most_one(&candidates);
            gates.require(&[&kept[..], &[!collapses]].concat());
            for (argument, &kept) in kept.iter().enumerate() {
                let is_simple =
                    weights.as_ref().map_or(gates.yes, |weights| weights.is_simple(symbol, argument, gates));
                gates.require(&[!kept, is_simple]);
            }
            symbols.insert(symbol, Choices { rank: gates.number(bits), kept, collapses, reversed });
        }
        Self { weights, symbols, known: FxHashMap::default() }
    }

    pub fn regards(&self, symbol: Sym, argument: usize, gates: &mut Gates<'_>) -> Lit {
        let kept = self.symbols[&symbol].kept[argument];
        self.weights.as_ref().map_or(kept, |weights| weights.regards(symbol, argument, gates))
    }

    fn arguments(&self, term: &'a Term) -> Arguments<'a> {
        term.root().map_or(Vec::new(), |root| term.args().zip(self.symbols[&root].kept.iter().copied()).collect())
    }

    pub fn compare(&mut self, s: &'a Term, t: &'a Term, gates: &mut Gates<'_>) -> Result<Decreases, Stop> {
        gates.budget.spend(5 + (s.len() + t.len()) / 4)?;
        if s == t {
            return Ok(Decreases { weakly: gates.yes, strictly: !gates.yes });
        } else if let Some(&known) = self.known.get(&(s, t)) {
            return Ok(known);
        }
        let mut result = deep(|| self.by_structure(s, t, gates))?;
        if let Some(weights) = &mut self.weights {
            result = weights.compare(s, t, gates)?.then(result, gates);
        }
        self.known.insert((s, t), result);
        Ok(result)
    }

    fn by_structure(&mut self, s: &'a Term, t: &'a Term, gates: &mut Gates<'_>) -> Result<Decreases, Stop> {
        let (left, right, never) = (self.arguments(s), self.arguments(t), Decreases::never(gates));
        // How some kept argument of `s` compares with `t`, and how `s` compares with all those of `t`.
        let (mut some, mut all) = (never, Decreases { weakly: gates.yes, strictly: gates.yes });
        for &(argument, kept) in &left {
            let part = self.compare(argument, t, gates)?;
            some = some.combine(part, |any, part| gates.or_both(any, kept, part));
        }
        for &(argument, kept) in &right {
            let part = self.compare(s, argument, gates)?;
            all = all.combine(part, |all, part| !gates.or_both(!all, kept, !part));
        }
        let mut result = match (s.root(), t.root()) {
            (None, None) => never,
            (None, Some(g)) => {
                let Choices { rank, kept, .. } = &self.symbols[&g];
                Decreases { weakly: !gates.any(&[&rank[..], kept].concat()), ..never }
            }
            (Some(_), None) => Decreases { weakly: some.weakly, strictly: some.weakly },
            (Some(f), Some(g)) => {
                let lexical = self.by_arguments((f, left), (g, right), gates)?;
                let (high, low) = (&self.symbols[&f].rank, &self.symbols[&g].rank);
                let ranks =
                    Decreases { weakly: gates.exceeds(high, low, false), strictly: gates.exceeds(high, low, true) };
                let ahead = ranks.then(lexical, gates);
                ahead.combine(ahead, |ahead, _| gates.or_both(some.weakly, all.strictly, ahead))
            }
        };
        for (root, collapsed) in [(t.root(), all), (s.root(), some)] {
            let collapses = root.map_or(!gates.yes, |root| self.symbols[&root].collapses);
            result = collapsed.combine(result, |then, otherwise| gates.select(collapses, then, otherwise));
        }
        Ok(result)
    }

    /// The lexicographic comparison, in the directions that the symbols choose.
    fn by_arguments(
        &mut self,
        (f, mut left): (Sym, Arguments<'a>),
        (g, mut right): (Sym, Arguments<'a>),
        gates: &mut Gates<'_>,
    ) -> Result<Decreases, Stop> {
        let (mut first, mut second) = (self.symbols[&f].reversed, self.symbols[&g].reversed);
        let mut any = Decreases::never(gates);
        for _ in 0..2 {
            for _ in 0..2 {
                let chosen = gates.and(first, second);
                if chosen != !gates.yes {
                    let reversed = [&left, &right].map(|arguments| arguments.iter().rev().copied().collect::<Vec<_>>());
                    let case = self.lexicographic(&reversed[0], &reversed[1], f == g, gates)?;
                    any = any.combine(case, |any, case| gates.or_both(any, chosen, case));
                }
                right.reverse();
                second = !second;
            }
            left.reverse();
            first = !first;
        }
        Ok(any)
    }

    fn lexicographic(
        &mut self,
        left: &[(&'a Term, Lit)],
        right: &[(&'a Term, Lit)],
        is_aligned: bool,
        gates: &mut Gates<'_>,
    ) -> Result<Decreases, Stop> {
        let level = Decreases { weakly: gates.yes, strictly: !gates.yes };
        if is_aligned {
            return left.iter().zip(right).try_rfold(level, |later, (&(a, kept), &(b, _))| {
                let here = self.compare(a, b, gates)?.then(later, gates);
                Ok(here.combine(later, |here, later| gates.select(kept, here, later)))
            });
        }
        // For each rest of `right`, how the rest of `left` that has been gone through compares with it.
        let mut rests = vec![level; right.len() + 1];
        for (place, &(_, kept)) in right.iter().enumerate().rev() {
            rests[place].weakly = gates.and(!kept, rests[place + 1].weakly);
        }
        for &(a, is_kept) in left.iter().rev() {
            let mut with_a = vec![Decreases { weakly: gates.yes, strictly: gates.yes }; right.len() + 1];
            for (place, &(b, kept)) in right.iter().enumerate().rev() {
                let here = self.compare(a, b, gates)?.then(rests[place + 1], gates);
                with_a[place] = here.combine(with_a[place + 1], |here, later| gates.select(kept, here, later));
            }
            for (rest, with_a) in rests.iter_mut().zip(with_a) {
                *rest = with_a.combine(*rest, |with, without| gates.select(is_kept, with, without));
            }
        }
        Ok(rests[0])
    }

    pub fn read(&self, gates: &Gates<'_>) -> Path {
        let read = |choices: &Choices| {
            let mut kept: Vec<usize> =
                (0..choices.kept.len()).filter(|&place| gates.holds(choices.kept[place])).collect();
            if gates.holds(choices.reversed) {
                kept.reverse();
            }
            let filter = if gates.holds(choices.collapses) { Filter::Collapse(kept[0]) } else { Filter::Keep(kept) };
            (gates.value(&choices.rank) as u32, filter)
        };
        Path {
            weights: self.weights.as_ref().map(|weights| weights.read(gates)),
            symbols: self.symbols.iter().map(|(&symbol, choices)| (symbol, read(choices))).collect(),
        }
    }
}
