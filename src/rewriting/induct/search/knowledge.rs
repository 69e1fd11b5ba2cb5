//! What holds in every case: the definitions, the givens and the lemmas proved so far.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use crate::rewriting::derivation::{Chain, Fact, FactRef, Origin};
use crate::rewriting::induct::program::{Clause, Program, Role, SortId, Symbol};
use crate::rewriting::induct::proof::{Lemma, Proof, Reason};
use crate::rewriting::order::{Family, Order, Template};
use crate::rewriting::rewrite::{Normalizer, RuleSet};
use crate::rewriting::term::{Equation, Laws, Sym, Term, TermBuf, TermExt};
use crate::run::{Budget, Stop};

/// A proof has at most this many constants of one sort in use at a time.
const CONSTANTS_PER_SORT: usize = 40;

pub(super) struct Knowledge {
    pub program: Program,
    /// The fixed constants of each sort. They come after the program's own symbols.
    pub constants: Vec<Vec<Sym>>,
    own_symbols: usize,
    order: Order,
    pub rules: RuleSet,
    /// What does not orient, to be tried in both directions.
    pub equations: Vec<FactRef>,
    /// Recursive equations that would unfold for ever as rules.
    pub unfoldings: Vec<FactRef>,
    pub conditionals: Vec<FactRef>,
    pub lemmas: Vec<Lemma>,
    reasons: FxHashMap<u64, (Weak<Fact>, Reason)>,
    reasons_kept: usize,
    pub normalizer: Normalizer,
}

impl Knowledge {
    pub fn new(mut program: Program, budget: &Budget) -> Result<Self, Stop> {
        let (own_symbols, order) = (program.symbols.len(), ordering(&program));
        let sorts = 0..program.sorts.len();
        let mut fixed = |result: SortId| {
            program.add("c", Symbol { arguments: Vec::new(), result, role: Role::Free, equations: Vec::new() })
        };
        let constants = sorts.map(|sort| (0..CONSTANTS_PER_SORT).map(|_| fixed(sort)).collect()).collect();
        for symbol in program.signature.symbols().filter(|symbol| program.symbols[symbol.index()].role == Role::Equal) {
            program.signature.set_laws(symbol, Some(Laws::default()));
        }
        let (rules, equations, unfoldings, conditionals, lemmas, reasons, normalizer) = Default::default();
        let mut knowledge = Self {
            program,
            constants,
            own_symbols,
            order,
            rules,
            equations,
            unfoldings,
            conditionals,
            lemmas,
            reasons,
            reasons_kept: 0,
            normalizer,
        };
        knowledge.rebuild(budget).map(|()| knowledge)
    }

    pub fn is_fixed(&self, symbol: Sym) -> bool {
        symbol.index() >= self.own_symbols
    }

    /// The fixed constant that `term` is, if it is one.
    pub fn as_fixed(&self, term: &Term) -> Option<Sym> {
        term.root().filter(|&symbol| self.is_fixed(symbol))
    }

    pub fn own_symbols(&self) -> impl Iterator<Item = Sym> + use<> {
        (0..self.own_symbols).map(Sym::new)
    }

    pub fn canonical(&self, term: &Term) -> TermBuf {
        self.program.signature.canonical(term)
    }

    /// The fact that `reason` gives; `equation` need not be canonical.
    pub fn fact(&mut self, equation: &Equation, reason: Reason) -> FactRef {
        let fact = Fact::new(
            "".into(),
            equation.map(|term| self.canonical(term)),
            false,
            Vec::new(),
            Origin::Axiom { written: None },
        );
        self.reasons.insert(fact.serial, (Arc::downgrade(&fact), reason));
        if self.reasons.len() > 2 * self.reasons_kept + 4096 {
            self.reasons.retain(|_, (fact, _)| fact.strong_count() > 0);
            self.reasons_kept = self.reasons.len();
        }
        fact
    }

    /// Adds a lemma, and gives the fact that states it.
    pub fn learn(&mut self, lemma: Lemma, budget: &Budget) -> Result<FactRef, Stop> {
        let fact = self.fact(&lemma.clause.equation, Reason::Lemma(lemma.id));
        self.lemmas.push(lemma);
        self.file(&fact, budget).map(|()| fact)
    }

    /// Builds in the commutativity and associativity that the lemmas show. No proof may be under way.
    pub fn adopt_laws(&mut self, budget: &Budget) -> Result<(), Stop> {
        let clauses = || {
            self.lemmas.iter().map(|lemma| &lemma.clause).chain(self.program.givens.iter().map(|given| &given.clause))
        };
        let laws_of = |symbol: Sym, is_law: fn(&Equation) -> bool| {
            clauses().any(|Clause { equation, .. }| {
                equation.left.root() == Some(symbol) && equation.conditions.is_empty() && is_law(equation)
            })
        };
        let commutative = self.own_symbols().filter(|&symbol| laws_of(symbol, Equation::is_commutativity));
        let laws = commutative.map(|symbol| {
            (symbol, Laws { associative: laws_of(symbol, Equation::is_associativity), ..Laws::default() })
        });
        let new: Vec<(Sym, Laws)> =
            laws.filter(|&(symbol, laws)| self.program.signature.laws(symbol) != Some(laws)).collect();
        new.iter().for_each(|&(symbol, laws)| self.program.signature.set_laws(symbol, Some(laws)));
        if new.is_empty() { Ok(()) } else { self.rebuild(budget) }
    }

    pub fn proof(&self) -> Proof {
        let reasons = self.reasons.iter().map(|(&serial, (_, reason))| (serial, reason.clone()));
        Proof { program: self.program.clone(), lemmas: self.lemmas.clone(), reasons: reasons.collect() }
    }

    fn rebuild(&mut self, budget: &Budget) -> Result<(), Stop> {
        (self.rules, self.equations, self.unfoldings, self.conditionals) = Default::default();
        for symbol in self.own_symbols() {
            let Symbol { role, equations, .. } = self.program.symbol(symbol).clone();
            for (place, equation) in equations.iter().enumerate() {
                budget.spend(100)?;
                let fact = self.fact(equation, Reason::Definition(symbol, place));
                let is_unguarded = equation.left[1..].iter().all(|cell| cell.is_var())
                    && equation.right.symbols().any(|called| called.index() >= symbol.index());
                match role {
                    Role::Defined { terminates: false } if is_unguarded => self.unfoldings.push(fact),
                    _ => _ = self.rules.insert(fact),
                }
            }
        }
        let givens = self
            .program
            .givens
            .iter()
            .zip(0..)
            .map(|(given, place)| (given.clause.equation.clone(), Reason::Given(place)));
        let lemmas = self.lemmas.iter().map(|lemma| (lemma.clause.equation.clone(), Reason::Lemma(lemma.id)));
        for (equation, reason) in givens.chain(lemmas).collect::<Vec<_>>() {
            let fact = self.fact(&equation, reason);
            self.file(&fact, budget)?;
        }
        Ok(())
    }

    /// Puts a fact where it will be used: in normal form and oriented, if it has no conditions.
    fn file(&mut self, fact: &FactRef, budget: &Budget) -> Result<(), Stop> {
        if fact.is_conditional() {
            self.conditionals.push(fact.clone());
            return Ok(());
        }
        let normal = budget.within(100_000, || self.normalizer.extend(&self.rules, Chain::across(fact), budget))?;
        let Some(chain) = normal.filter(|chain| chain.first() != chain.last()) else { return Ok(()) };
        match self.order.compare(chain.first(), chain.last(), budget)? {
            Some(std::cmp::Ordering::Greater) => _ = self.rules.insert(Fact::derived("".into(), true, chain, &[])),
            Some(std::cmp::Ordering::Less) => {
                _ = self.rules.insert(Fact::derived("".into(), true, chain.reversed(), &[]))
            }
            _ => self.equations.push(Fact::derived("".into(), false, chain, &[])),
        }
        Ok(())
    }
}

/// The path ordering in which a function is above those that it calls, and all are above the constructors.
fn ordering(program: &Program) -> Order {
    let mut symbols: Vec<Sym> = program.signature.symbols().collect();
    symbols.sort_by_key(|&symbol| match program.symbol(symbol).role {
        Role::Constructor | Role::Numeral(_) | Role::Closure => (0, program.signature.arity(symbol)),
        Role::If => (1, 0),
        Role::Equal => (2, 0),
        _ => (3, 0),
    });
    let mut template = Template::new(Family::Lpo);
    symbols.windows(2).for_each(|pair| _ = template.add_greater(pair[1], pair[0], &program.signature));
    template.exact(&program.signature)
}
