//! What a proof by induction rests on.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::program::{Clause, Program, Role, SortId};
use super::proof::{Argument, Lemma, Proof, Reason};
use crate::rewriting::derivation::{Chain, Fact, FactRef, Origin};
use crate::rewriting::term::{Equation, Sym, TermExt};

#[derive(Default)]
pub(crate) struct Uses<'p> {
    /// In their order, so the goal is last. They include the laws that terms are canonical in.
    pub lemmas: Vec<&'p Lemma>,
    /// The symbols whose equations are cited.
    pub definitions: BTreeSet<Sym>,
    /// Places in [`Program::givens`].
    pub givens: BTreeSet<usize>,
}

impl Proof {
    pub fn needed(&self) -> Vec<&Lemma> {
        self.uses().lemmas
    }

    pub fn uses(&self) -> Uses<'_> {
        let mut uses = Uses::default();
        let mut wanted: FxHashSet<usize> = self.lemmas.last().map(|goal| goal.id).into_iter().collect();
        for (place, lemma) in self.lemmas.iter().enumerate().rev() {
            if !wanted.contains(&lemma.id) {
                continue;
            }
            uses.lemmas.push(lemma);
            let mut chains = lemma.argument.chains();
            for fact in self.support(&chains) {
                chains.extend(self.grounds(fact).0);
                match self.reasons.get(&fact.serial) {
                    Some(Reason::Definition(symbol, _)) => _ = uses.definitions.insert(*symbol),
                    Some(Reason::Given(given)) => _ = uses.givens.insert(*given),
                    Some(Reason::Lemma(id)) => _ = wanted.insert(*id),
                    _ => {}
                }
            }
            for (symbol, is_ac) in self.laws_in(&chains) {
                let laws = [Equation::is_commutativity, Equation::is_associativity];
                for is_law in &laws[..1 + usize::from(is_ac)] {
                    let states = |Clause { equation, .. }: &Clause| {
                        equation.left.root() == Some(symbol) && equation.conditions.is_empty() && is_law(equation)
                    };
                    match self.lemmas[..place].iter().find(|earlier| states(&earlier.clause)) {
                        Some(earlier) => _ = wanted.insert(earlier.id),
                        None => uses.givens.extend(self.program.givens.iter().position(|given| states(&given.clause))),
                    }
                }
            }
        }
        uses.lemmas.reverse();
        uses
    }

    /// The commutative symbols in `chains` that owe this to a lemma or a given, and whether each is AC.
    fn laws_in(&self, chains: &[&Chain]) -> BTreeSet<(Sym, bool)> {
        let cells = chains.iter().flat_map(|chain| chain.terms()).flatten().filter(|cell| cell.is_commutative());
        let laws = cells.filter_map(|cell| Some((cell.as_sym()?, cell.is_ac())));
        laws.filter(|&(symbol, _)| self.program.symbol(symbol).role != Role::Equal).collect()
    }

    /// The chains from which a fact follows, and the fact of which it is an instance.
    pub fn grounds<'p>(&'p self, fact: &'p Fact) -> (&'p [Chain], Option<&'p FactRef>) {
        match (&fact.origin, self.reasons.get(&fact.serial)) {
            (Origin::Derived(chain), _) | (_, Some(Reason::Injective(chain, _) | Reason::Reflection(chain))) => {
                (std::slice::from_ref(chain), None)
            }
            (_, Some(Reason::Instance { of, conditions, .. })) => (conditions, Some(of)),
            _ => (&[], None),
        }
    }

    /// The facts that `chains` rest on within their lemma, each after those that it cites.
    pub fn support<'p>(&'p self, chains: &[&'p Chain]) -> Vec<&'p FactRef> {
        let cited = |chain: &'p Chain| chain.links().iter().map(|link| &link.fact);
        let mut pending: Vec<&FactRef> = chains.iter().copied().flat_map(cited).collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(fact) = pending.pop() {
            if seen.insert(fact.serial) {
                let (chains, general) = self.grounds(fact);
                pending.extend(chains.iter().flat_map(cited).chain(general));
                found.push(fact);
            }
        }
        found.sort_by_key(|fact| fact.serial);
        found
    }
}

impl Argument {
    /// The chain that ends each case.
    pub fn chains(&self) -> Vec<&Chain> {
        let (mut pending, mut chains) = (vec![self], Vec::new());
        while let Some(argument) = pending.pop() {
            match argument {
                Self::Equal(chain) | Self::Absurd(chain) => chains.push(chain),
                Self::Cases(_, cases) => pending.extend(cases.iter().map(|case| &case.1)),
            }
        }
        chains
    }
}

impl Program {
    /// Whether people would call its values `xs`: a constructor puts one thing of another sort before one of this.
    pub fn is_list(&self, sort: SortId) -> bool {
        let prepends =
            |&it: &Sym| matches!(self.symbol(it).arguments[..], [head, tail] if head != sort && tail == sort);
        self.constructors(sort).iter().any(prepends)
    }
}
