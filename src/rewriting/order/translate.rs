//! Moving a template to another signature.

use std::collections::{BTreeMap, BTreeSet};

use super::{Family, Order, Status, Template};
use crate::rewriting::term::{Signature, Sym};

impl Template {
    /// The symbols that it says something about, some of them more than once.
    pub fn symbols(&self) -> impl Iterator<Item = Sym> {
        let described = self.statuses.keys().chain(self.weights.keys()).chain(self.interpretation.polynomials.keys());
        self.pairs.symbols().chain(described.copied())
    }

    /// A template of `family` that fixes the same statuses and nothing else.
    pub fn statuses_only(&self, family: Family) -> Self {
        Self { statuses: self.statuses.clone(), ..Self::new(family) }
    }

    /// The same template with the symbols of `signature` renamed, or left out where `rename` gives none.
    pub fn translated(&self, signature: &Signature, rename: impl Fn(Sym) -> Option<Sym>) -> Self {
        let mut new = Self { open: self.open, ..Self::new(self.family) };
        let mut classes: BTreeMap<Sym, Sym> = BTreeMap::new();
        for (symbol, renamed) in signature.symbols().filter_map(|symbol| Some((symbol, rename(symbol)?))) {
            let first = *classes.entry(self.pairs.leader(symbol)).or_insert(renamed);
            if first != renamed {
                new.pairs.add_equal(first, renamed);
            }
            new.statuses.extend(self.statuses.get(&symbol).map(|&status| (renamed, status)));
            new.weights.extend(self.weights.get(&symbol).map(|&weight| (renamed, weight)));
            let polynomial = self.interpretation.polynomials.get(&symbol);
            new.interpretation.polynomials.extend(polynomial.map(|polynomial| (renamed, polynomial.clone())));
        }
        let mut below: BTreeMap<Sym, Vec<Sym>> = BTreeMap::new();
        self.pairs.steps().for_each(|(upper, lower)| below.entry(upper).or_default().push(lower));
        for (&leader, &upper) in &classes {
            // What follows through a symbol that is left out still holds.
            let (mut pending, mut seen) = (vec![leader], BTreeSet::new());
            while let Some(class) = pending.pop() {
                for &lower in below.get(&class).into_iter().flatten().filter(|&&lower| seen.insert(lower)) {
                    match classes.get(&lower) {
                        Some(&renamed) => _ = new.pairs.add_greater(upper, renamed),
                        None => pending.push(lower),
                    }
                }
            }
        }
        new
    }
}

impl Order {
    /// A different number for each of `symbols`, if its precedence orders them strictly.
    pub fn strict_ranks(&self, symbols: &[Sym]) -> Option<Vec<u32>> {
        let precedence = self.precedence().filter(|_| self.ranks_all(symbols))?;
        let ranks: Vec<u32> = symbols.iter().map(|&symbol| precedence.rank(symbol) as u32).collect();
        (ranks.iter().collect::<BTreeSet<_>>().len() == ranks.len()).then_some(ranks)
    }

    /// None unless it is a path ordering.
    pub fn status_of(&self, symbol: Sym) -> Option<Status> {
        if let Self::Path(path) = self { Some(path.status(symbol)) } else { None }
    }

    /// Whether its precedence, if it has one, relates all of `symbols`.
    pub fn ranks_all(&self, symbols: &[Sym]) -> bool {
        let Some(precedence) = self.precedence() else { return true };
        let mut ranked = symbols.to_vec();
        ranked.sort_by_key(|&symbol| precedence.rank(symbol));
        ranked.windows(2).all(|pair| precedence.compare(pair[0], pair[1]).is_some())
    }
}
