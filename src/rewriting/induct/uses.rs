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
        // The search may have proved the goal itself on the way, as a lemma.
        let goal = self.lemmas.last().and_then(|goal| self.lemmas.iter().find(|lemma| lemma.clause == goal.clause));
        let mut wanted: FxHashSet<usize> = goal.map(|goal| goal.id).into_iter().collect();
        for lemma in self.lemmas.iter().rev() {
            if !wanted.contains(&lemma.id) {
                continue;
            }
            uses.lemmas.push(lemma);
            let (facts, laws) = (self.support(&lemma.argument.chains()), self.laws(lemma));
            for reason in
                facts.iter().filter_map(|fact| self.reasons.get(&fact.serial)).chain(laws.iter().map(|law| &law.1))
            {
                match *reason {
                    Reason::Definition(symbol, _) => _ = uses.definitions.insert(symbol),
                    Reason::Given(given) => _ = uses.givens.insert(given),
                    Reason::Lemma(id) => _ = wanted.insert(id),
                    _ => {}
                }
            }
        }
        uses.lemmas.reverse();
        uses
    }

    /// The earlier lemmas and the givens that make symbols commutative or AC in the proof of `lemma`.
    pub fn laws(&self, lemma: &Lemma) -> Vec<(Sym, Reason)> {
        let mut chains = lemma.argument.chains();
        for fact in self.support(&chains) {
            chains.extend(self.grounds(fact).0);
        }
        let cells = chains.iter().flat_map(|chain| chain.terms()).flatten().filter(|cell| cell.is_commutative());
        let marked: BTreeSet<(Sym, bool)> = cells.filter_map(|cell| Some((cell.as_sym()?, cell.is_ac()))).collect();
        let mut laws = Vec::new();
        for (symbol, is_ac) in marked.into_iter().filter(|it| self.program.symbol(it.0).role != Role::Equal) {
            for is_law in &[Equation::is_commutativity, Equation::is_associativity][..1 + usize::from(is_ac)] {
                let states = |Clause { equation, .. }: &Clause| {
                    equation.left.root() == Some(symbol) && equation.conditions.is_empty() && is_law(equation)
                };
                let proved = self.lemmas.iter().take_while(|it| it.id != lemma.id).find(|it| states(&it.clause));
                let given = || self.program.givens.iter().position(|given| states(&given.clause)).map(Reason::Given);
                laws.extend(proved.map(|it| Reason::Lemma(it.id)).or_else(given).map(|reason| (symbol, reason)));
            }
        }
        laws
    }

    /// The chains from which a fact follows, and the fact of which it is an instance.
    pub fn grounds<'p>(&'p self, fact: &'p Fact) -> (&'p [Chain], Option<&'p FactRef>) {
        match (&fact.origin, self.reasons.get(&fact.serial)) {
            (Origin::Derived(chain), _) | (_, Some(Reason::Injective(chain) | Reason::Reflection(chain))) => {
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
