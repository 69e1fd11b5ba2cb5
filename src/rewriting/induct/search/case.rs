//! One case of a proof: the two sides as far as they have been simplified, and what may be assumed.
//!
//! Ground assumptions are kept as rules that are reduced by each other, which is congruence closure by
//! completion. Constructors are injective and distinct.

use std::sync::Arc;

use super::hypotheses::Hypotheses;
use super::knowledge::Knowledge;
use crate::rewriting::derivation::{Chain, Fact, FactRef};
use crate::rewriting::induct::program::{Role, SortId};
use crate::rewriting::induct::proof::{Argument, Reason};
use crate::rewriting::rewrite::{Citing, Match, Rewriter, RuleModulo, RuleSet, SymbolSet, rewrites};
use crate::rewriting::term::{Equation, Sym, Term, TermExt};
use crate::run::{Budget, Stop};

/// Marks the key of an assumption among those of the rules.
const LOCAL: u32 = 1 << 31;
/// Assumptions modulo AC need not complete, so only this many are taken in at a time.
const MOST_ASSUMED: usize = 200;

#[derive(Clone)]
pub(super) struct Assumption {
    pub fact: FactRef,
    rule: Arc<RuleModulo>,
}

#[derive(Clone)]
pub(super) struct Case {
    /// From each side of the lemma to what it has become.
    pub sides: [Chain; 2],
    pub assumptions: Vec<Assumption>,
    /// Ground equations that cannot be rules, such as `x = s(x)`.
    pub idle: Vec<FactRef>,
    /// Ground equations that are yet to be taken in.
    pub pending: Vec<FactRef>,
    pub hypotheses: Hypotheses,
    /// How many constants of each sort are in use.
    used: Vec<usize>,
    /// How many lemmas there were when the assumptions were last reduced.
    pub lemmas_seen: usize,
}

/// The rules that hold in a case.
pub(super) struct Rules<'a> {
    pub global: &'a RuleSet,
    pub local: &'a [Assumption],
}

impl Rewriter for Rules<'_> {
    fn rule_for(&self, term: &Term, found: &mut Match, budget: &Budget) -> Result<Option<(u32, &Term)>, Stop> {
        for (Assumption { fact, rule }, key) in self.local.iter().zip(LOCAL..) {
            let left = &fact.equation.left;
            if left[0].head() == term[0].head()
                && left.len() <= term.len()
                && rule.may_apply(term, SymbolSet::of(term))
                && let Some(right) = rule.apply(term, found, budget, |_| Ok(true))?
            {
                return Ok(Some((key, right)));
            }
        }
        self.global.rule_for(term, found, budget)
    }
}

impl Citing for Rules<'_> {
    fn cited(&self, key: u32) -> (&FactRef, bool) {
        key.checked_sub(LOCAL).map_or_else(|| self.global.cited(key), |place| (&self.local[place as usize].fact, false))
    }
}

impl Case {
    pub fn new(knowledge: &Knowledge) -> Self {
        Self {
            sides: [(); 2].map(|()| Chain::at(Vec::new())),
            assumptions: Vec::new(),
            idle: Vec::new(),
            pending: Vec::new(),
            hypotheses: Hypotheses::default(),
            used: vec![0; knowledge.constants.len()],
            lemmas_seen: knowledge.lemmas.len(),
        }
    }

    /// A constant that is not in use, if any is left.
    pub fn fresh(&mut self, sort: SortId, knowledge: &Knowledge) -> Option<Sym> {
        self.used[sort] += 1;
        knowledge.constants[sort].get(self.used[sort] - 1).copied()
    }

    pub fn goal(&self) -> [&Term; 2] {
        [self.sides[0].last(), self.sides[1].last()]
    }

    /// The assumptions that still say something: all but those that give a constant its value.
    pub fn constraints<'a>(&'a self, knowledge: &'a Knowledge) -> impl Iterator<Item = &'a Equation> {
        let assumed = self.assumptions.iter().map(|assumption| &assumption.fact.equation);
        assumed
            .filter(|equation| knowledge.as_fixed(&equation.left).is_none())
            .chain(self.idle.iter().map(|fact| &fact.equation))
    }

    /// The steps from `term` to its normal form.
    pub fn reduce(&self, term: &Term, knowledge: &mut Knowledge, budget: &Budget) -> Result<Chain, Stop> {
        let rules = Rules { global: &knowledge.rules, local: &self.assumptions };
        let normalizer = &mut knowledge.normalizer;
        // Lemmas may loop modulo AC, and terms may explode; such a term is left as it is.
        let chain = budget.within(60_000 + 200 * term.len() as u64, || normalizer.chain(&rules, term, budget))?;
        Ok(chain.unwrap_or_else(|| Chain::at(term.to_vec())))
    }

    /// `chain` extended at both ends to normal forms.
    pub fn reduce_ends(&self, chain: Chain, knowledge: &mut Knowledge, budget: &Budget) -> Result<Chain, Stop> {
        let (before, after) =
            (self.reduce(chain.first(), knowledge, budget)?, self.reduce(chain.last(), knowledge, budget)?);
        Ok(before.reversed().then(chain).then(after))
    }

    /// Takes in what is pending and reduces the sides, using conditional facts where their conditions hold.
    /// Gives the argument if that closes the case.
    pub fn simplify(&mut self, knowledge: &mut Knowledge, budget: &Budget) -> Result<Option<Argument>, Stop> {
        if std::mem::replace(&mut self.lemmas_seen, knowledge.lemmas.len()) != knowledge.lemmas.len() {
            self.reopen(|fact| Ok(fact.equation.left.len() > 1))?;
        }
        for _ in 0..6 {
            if let Some(absurd) = self.take_in_pending(knowledge, budget)? {
                return Ok(Some(absurd));
            }
            for side in 0..2 {
                let onward = self.reduce(self.sides[side].last(), knowledge, budget)?;
                if !onward.links().is_empty() {
                    self.sides[side] = self.sides[side].clone().then(onward);
                }
            }
            if self.sides[0].last() == self.sides[1].last() {
                return Ok(Some(Argument::Equal(self.sides[0].clone().then(self.sides[1].clone().reversed()))));
            }
            self.use_hypotheses(knowledge, budget)?;
            if self.pending.is_empty() {
                break;
            }
        }
        Ok(None)
    }

    fn take_in_pending(&mut self, knowledge: &mut Knowledge, budget: &Budget) -> Result<Option<Argument>, Stop> {
        for _ in 0..MOST_ASSUMED {
            let Some(fact) = self.pending.pop() else { break };
            let chain = self.reduce_ends(Chain::across(&fact), knowledge, budget)?;
            if let Some(absurd) = self.assume(chain, knowledge, budget)? {
                return Ok(Some(absurd));
            }
        }
        self.pending.clear();
        Ok(None)
    }

    /// Assumes that the ends of `chain`, which are ground and reduced, are equal.
    fn assume(&mut self, chain: Chain, knowledge: &mut Knowledge, budget: &Budget) -> Result<Option<Argument>, Stop> {
        budget.spend(30)?;
        let rank = |term: &Term, other: &Term| match (knowledge.as_fixed(term), knowledge.program.constructor_of(term))
        {
            (Some(constant), _) if !other.contains(&term[0]) => (2, constant.index()),
            (_, Some(_)) => (0, 0),
            _ => (1, term.len()),
        };
        let (first, last) = (chain.first(), chain.last());
        let chain = match (rank(first, last), first).cmp(&(rank(last, first), last)) {
            std::cmp::Ordering::Equal => return Ok(None),
            std::cmp::Ordering::Less => chain.reversed(),
            std::cmp::Ordering::Greater => chain,
        };
        let (left, right, program) = (chain.first(), chain.last(), &knowledge.program);
        if program.constructor_of(left).is_some() {
            if left.root() != right.root() {
                return Ok(Some(Argument::Absurd(chain)));
            }
            for (one, other) in left.args().zip(right.args()).filter(|(one, other)| one != other) {
                self.pending.push(
                    knowledge.fact(&Equation::new(one.to_vec(), other.to_vec()), Reason::Injective(chain.clone())),
                );
            }
        } else if right.root() == Some(program.truth)
            && left.root().is_some_and(|symbol| program.symbol(symbol).role == Role::Equal)
        {
            let (one, other) = left[1..].split_at(left[1].size());
            self.pending
                .push(knowledge.fact(&Equation::new(one.to_vec(), other.to_vec()), Reason::Reflection(chain.clone())));
        } else if rewrites(left, right, budget)? {
            self.idle.push(Fact::derived("".into(), false, chain, &[]));
        } else {
            let fact = Fact::derived("".into(), true, chain, &[]);
            let left = &fact.equation.left;
            self.reopen(|old| {
                Ok(rewrites(left, &old.equation.left, budget)?
                    || (old.equation.left.len() > 1 && rewrites(left, &old.equation.right, budget)?))
            })?;
            self.assumptions.push(Assumption { rule: Arc::new(RuleModulo::new(&fact.equation)), fact });
        }
        Ok(None)
    }

    /// Makes the assumptions that have gone stale pending again.
    fn reopen(&mut self, is_stale: impl Fn(&Fact) -> Result<bool, Stop>) -> Result<(), Stop> {
        for assumption in std::mem::take(&mut self.assumptions) {
            if is_stale(&assumption.fact)? {
                self.pending.push(assumption.fact)
            } else {
                self.assumptions.push(assumption)
            }
        }
        for fact in std::mem::take(&mut self.idle) {
            if is_stale(&fact)? { self.pending.push(fact) } else { self.idle.push(fact) }
        }
        Ok(())
    }
}
