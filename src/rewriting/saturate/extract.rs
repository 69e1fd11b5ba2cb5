//! Takes what a run has derived back to the problem's own symbols and facts.

use rustc_hash::FxHashMap;

use super::problem::{Conjecture, Encoding, Meaning};
use crate::rewriting::derivation::{Chain, Fact, FactRef, Link, Origin, ancestry, unfolded};
use crate::rewriting::term::{Bindings, Cell, Signature, Term, TermBuf, TermExt, Var, close, matches};
use crate::run::{Budget, Stop};

/// A proof of a conjecture, in canonical terms.
pub(crate) struct Proof {
    /// From one side of the conjecture to the other, with the witnesses in.
    pub chain: Chain,
    /// A plain value for each existential variable.
    pub witnesses: Vec<TermBuf>,
}

pub(super) struct Extractor<'a> {
    encoding: &'a Encoding,
    signature: &'a Signature,
    /// The conjecture's variables are below this one, which stands for the least constant.
    spare: Var,
    /// What each fact has become, by its serial number. Those that say nothing have no entry.
    facts: FxHashMap<u64, FactRef>,
    budget: &'a Budget,
}

impl<'a> Extractor<'a> {
    pub fn new(encoding: &'a Encoding, signature: &'a Signature, budget: &'a Budget) -> Self {
        let variable = |meaning: &Meaning| if let Meaning::Variable(variable) = meaning { variable + 1 } else { 0 };
        let spare = encoding.meanings.iter().map(variable).max().unwrap_or(0);
        Self { encoding, signature, spare, facts: encoding.originals.clone(), budget }
    }

    /// `chain` links the sides of the goal that stands for `conjecture`.
    pub fn proof(&mut self, chain: Chain, conjecture: &Conjecture) -> Result<Proof, Stop> {
        self.spare = self.spare.max(conjecture.equation.var_limit());
        let chain = match &self.encoding.collapse {
            _ if conjecture.existentials.is_empty() => chain,
            Some(collapse) => return self.by_collapse(collapse, conjecture),
            None => self.without_devices(chain)?,
        };
        self.translate_ancestry(chain.links().iter().map(|link| &link.fact))?;
        let (sides, mut bindings) = ([self.decoded(chain.first()), self.decoded(chain.last())], Bindings::default());
        let _ = matches(&conjecture.equation.left, &sides[0], &mut bindings)
            && matches(&conjecture.equation.right, &sides[1], &mut bindings);
        let witnesses = conjecture
            .existentials
            .iter()
            .map(|&variable| bindings.get(variable).unwrap_or(&[Cell::var(self.spare)]).to_vec());
        Ok(Proof { witnesses: witnesses.collect(), chain: self.translated(&chain) })
    }

    /// The facts in the problem's own symbols, without those that then say nothing.
    pub fn facts<'f>(&mut self, facts: impl Iterator<Item = &'f FactRef> + Clone) -> Result<Vec<FactRef>, Stop> {
        self.translate_ancestry(facts.clone())?;
        Ok(facts.filter_map(|fact| self.facts.get(&fact.serial).cloned()).collect())
    }

    /// When all terms are equal, any witnesses will do.
    fn by_collapse(&mut self, collapse: &FactRef, conjecture: &Conjecture) -> Result<Proof, Stop> {
        self.translate_ancestry([collapse].into_iter())?;
        let anything = Cell::var(self.spare);
        let is_open = |cell: &Cell| cell.as_var().is_some_and(|variable| conjecture.existentials.contains(&variable));
        let goal = conjecture.equation.map(|side| {
            self.signature
                .canonical(&side.iter().map(|cell| if is_open(cell) { anything } else { *cell }).collect::<TermBuf>())
        });
        let mut chain = Chain::at(goal.left);
        if let Some(fact) = self.facts.get(&collapse.serial) {
            let middle: TermBuf =
                fact.equation.left.iter().map(|&cell| if cell.is_var() { anything } else { cell }).collect();
            chain.push(fact, true, self.signature.canonical(&middle));
            chain.push(fact, false, goal.right);
        }
        Ok(Proof { chain, witnesses: vec![vec![anything]; conjecture.existentials.len()] })
    }

    /// A chain from `yes` to `no` passes from some `same(w, w)` to some `same(s, t)`. Its steps within
    /// the two arguments link `s` to `w`, and `w` to `t`.
    fn without_devices(&self, mut chain: Chain) -> Result<Chain, Stop> {
        let is_derived_device =
            |link: &Link| !link.fact.is_given() && self.encoding.is_device(link.fact.equation.left[0]);
        while chain.links().iter().any(is_derived_device) {
            let expand = |link: &Link| match &link.fact.origin {
                Origin::Derived(steps) if is_derived_device(link) => Some(steps.clone()),
                _ => None,
            };
            chain = unfolded(&chain, &expand, None, self.budget)?.shortened();
        }
        let terms = chain.terms();
        let end = terms.iter().position(|term| term == chain.last()).unwrap_or(0);
        let start = terms[..end].iter().rposition(|term| term.len() == 1).map_or(0, |yes| yes + 1);
        let argument = |term: &Term, place: usize| term.args().nth(place).unwrap_or(term).to_vec();
        let [left, right] = [0, 1].map(|place| {
            let mut side = Chain::at(argument(&terms[start], place));
            for (_, link, after) in chain.steps().take(end.saturating_sub(1)).skip(start) {
                if argument(after, place) != side.last() {
                    side.push(&link.fact, link.reversed, argument(after, place));
                }
            }
            side
        });
        Ok(left.reversed().then(right))
    }

    fn translate_ancestry<'f>(&mut self, facts: impl Iterator<Item = &'f FactRef>) -> Result<(), Stop> {
        for fact in ancestry(facts) {
            if let Origin::Derived(chain) = &fact.origin {
                self.budget.spend(100 * chain.links().len())?;
                let chain = self.translated(chain);
                if chain.first() != chain.last() {
                    self.facts.insert(fact.serial, Fact::derived("".into(), false, chain, &[]));
                }
            }
        }
        Ok(())
    }

    /// Steps that only unfold a name, or use a built-in law, change nothing once they are decoded.
    fn translated(&self, chain: &Chain) -> Chain {
        let term = |term: &Term| self.signature.canonical(&self.decoded(term));
        let mut new = Chain::at(term(chain.first()));
        for (_, link, after) in chain.steps() {
            let after = term(after);
            if let Some(fact) = self.facts.get(&link.fact.serial).filter(|_| after != new.last()) {
                new.push(fact, link.reversed, after);
            }
        }
        new
    }

    /// No axiom mentions the prover's constants, so what holds of them holds of all values.
    fn decoded(&self, term: &Term) -> TermBuf {
        let (mut out, mut unfinished) = (TermBuf::new(), Vec::new());
        for (offset, &cell) in term.iter().enumerate() {
            unfinished.push((out.len(), offset + cell.size() - 1));
            match (cell.as_var(), self.encoding.meaning(cell)) {
                (Some(variable), _) => out.push(Cell::var(self.spare + 1 + variable)),
                (_, Some(Meaning::Anything | Meaning::Device)) if cell.size() == 1 => out.push(Cell::var(self.spare)),
                (_, Some(Meaning::Variable(variable))) => out.push(Cell::var(*variable)),
                (_, Some(Meaning::Name(named))) => out.extend(self.decoded(named)),
                _ => out.push(cell),
            }
            while let Some((start, _)) = unfinished.pop_if(|(_, last)| *last == offset) {
                close(&mut out, start);
            }
        }
        out
    }
}
