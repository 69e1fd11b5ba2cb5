//! One attempt at a clause, with a bound on case splits and on lemmas within lemmas.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::blockers::{Need, blockers};
use super::case::Case;
use super::generalize::{Candidate, Generalizer, needs};
use super::hypotheses::{Scheme, instantiated};
use super::knowledge::Knowledge;
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::induct::program::{Clause, Role};
use crate::rewriting::induct::proof::{Argument, Lemma, Reason};
use crate::rewriting::induct::testing::Tester;
use crate::rewriting::term::{Cell, Equation, Sym, Term, TermBuf, TermExt, Var, apply};
use crate::run::{Budget, Stop, deep};

const VARIABLES_TRIED: usize = 4;
const MOST_BRANCHES: usize = 14;
const CANDIDATES_TRIED: usize = 8;

/// How hard to try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Effort {
    /// How deep lemmas may nest.
    pub lemmas: usize,
    /// How many more splits a case may have, beside those on conditions.
    pub splits: usize,
}

pub(super) struct Prover {
    pub knowledge: Knowledge,
    pub tester: Tester,
    /// The clauses whose proofs are under way.
    open: Vec<TermBuf>,
    /// For each clause that has failed: the effort, and how many lemmas there were then.
    failed: FxHashMap<TermBuf, (Effort, usize)>,
    proved: FxHashMap<TermBuf, usize>,
    candidates: FxHashMap<TermBuf, Vec<Candidate>>,
    /// The first case of the outermost clause that could not be closed.
    pub stuck: Option<Equation>,
}

fn key(equation: &Equation) -> TermBuf {
    equation.terms().flatten().copied().collect()
}

impl Prover {
    pub fn new(knowledge: Knowledge, tester: Tester) -> Self {
        let (open, failed, proved, candidates, stuck) = Default::default();
        Self { knowledge, tester, open, failed, proved, candidates, stuck }
    }

    /// Proves a clause with at most this much work, and keeps it. `on` fixes the variable of the induction.
    pub fn attempt(
        &mut self,
        clause: &Clause,
        on: Option<Var>,
        effort: Effort,
        work: u64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.knowledge.adopt_laws(budget)?;
        (self.open, self.stuck) = (vec![key(&clause.equation)], None);
        let lemma = budget.within(work, || self.prove(clause, on, effort, budget))?.flatten();
        lemma.map_or(Ok(false), |lemma| self.learn(lemma, budget).map(|_| true))
    }

    /// Whether a clause follows from what is known by rewriting alone.
    pub fn is_obvious(&mut self, clause: &Clause, budget: &Budget) -> Result<bool, Stop> {
        let Some((mut case, _)) = self.begin(clause) else { return Ok(false) };
        let knowledge = &mut self.knowledge;
        Ok(budget.within(50_000, || {
            Ok(case.simplify(knowledge, budget)?.is_some() || case.close(knowledge, budget)?.is_some())
        })? == Some(true))
    }

    fn learn(&mut self, lemma: Lemma, budget: &Budget) -> Result<FactRef, Stop> {
        let id = self.knowledge.lemmas.len();
        self.proved.insert(key(&lemma.clause.equation), id);
        self.knowledge.learn(Lemma { id, ..lemma }, budget)
    }

    /// The first case of a clause, and the constants for its variables.
    fn begin(&mut self, clause: &Clause) -> Option<(Case, Vec<Sym>)> {
        let mut case = Case::new(&self.knowledge);
        let fixed: Vec<Sym> =
            clause.sorts.iter().map(|&sort| case.fresh(sort, &self.knowledge)).collect::<Option<_>>()?;
        let ground = instantiated(
            &clause.equation,
            &fixed.iter().map(|&constant| vec![Cell::new(constant, 1)]).collect::<Vec<_>>(),
        );
        case.sides = [&ground.left, &ground.right].map(|side| Chain::at(self.knowledge.canonical(side)));
        for (place, condition) in ground.conditions.into_iter().enumerate().rev() {
            case.pending
                .push(self.knowledge.fact(&Equation::new(condition.left, condition.right), Reason::Condition(place)));
        }
        Some((case, fixed))
    }

    fn prove(
        &mut self,
        clause: &Clause,
        on: Option<Var>,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Option<Lemma>, Stop> {
        let Some((mut case, fixed)) = self.begin(clause) else { return Ok(None) };
        let lemma = |measure: Vec<Var>, argument: Argument| {
            Some(Lemma { id: 0, clause: clause.clone(), fixed: fixed.clone(), measure, argument })
        };
        let closed = case.simplify(&mut self.knowledge, budget)?;
        let without_induction = || self.solve(case.clone(), Effort { lemmas: 0, splits: 0 }, 0, budget);
        if on.is_none()
            && let Some(argument) = closed.map_or_else(without_induction, |closed| Ok(Some(closed)))?
        {
            return Ok(lemma(Vec::new(), argument));
        }
        let measures = on.map_or_else(|| self.measures(&case, &fixed), |variable| vec![vec![variable]]);
        for lemmas in 0..=effort.lemmas {
            if self.open.len() == 1 {
                self.stuck = None;
            }
            for measure in &measures {
                let mut case = case.clone();
                case.hypotheses.scheme =
                    Some(Arc::new(Scheme { clause: clause.clone(), fixed: fixed.clone(), measure: measure.clone() }));
                let variable = [Cell::new(fixed[measure[0] as usize], 1)];
                if let Some(argument) = self.split(&case, &variable, Effort { lemmas, ..effort }, 0, budget)? {
                    return Ok(lemma(measure.clone(), argument));
                }
            }
            // The clause may be easier in a more general form.
            if lemmas > 0
                && on.is_none()
                && self.open.len() == 1
                && let Some(argument) = self.solve(case.clone(), Effort { lemmas, splits: 0 }, 0, budget)?
            {
                return Ok(lemma(Vec::new(), argument));
            }
        }
        Ok(None)
    }

    /// The variables to induct on, those that most calls wait for first; then pairs, where a function needs two.
    fn measures(&self, case: &Case, fixed: &[Sym]) -> Vec<Vec<Var>> {
        let mut waited = blockers(case, &self.knowledge);
        waited.sort_by_key(|blocker| std::cmp::Reverse(blocker.votes));
        let variables = waited
            .iter()
            .filter_map(|blocker| fixed.iter().position(|&constant| blocker.term == [Cell::new(constant, 1)]));
        let mut variables: Vec<Var> = variables.take(VARIABLES_TRIED).map(|variable| variable as Var).collect();
        if waited.is_empty() {
            // No definition suggests a scheme, which leaves the structure of the datatypes.
            let is_in_goal = |constant: &Sym| case.goal().iter().any(|side| side.contains(&Cell::new(*constant, 1)));
            variables.extend(
                (0..)
                    .zip(fixed)
                    .filter(|(_, constant)| is_in_goal(constant))
                    .map(|(variable, _): (Var, _)| variable)
                    .take(2),
            );
        }
        let mut symbols = case
            .goal()
            .into_iter()
            .chain(case.constraints(&self.knowledge).flat_map(Equation::terms))
            .flat_map(TermExt::symbols);
        let pairs = match (&variables[..], symbols.any(|symbol| self.needs_two(symbol))) {
            ([first, second, ..], true) => vec![vec![*first, *second], vec![*second, *first]],
            _ => Vec::new(),
        };
        pairs.into_iter().chain(variables.iter().map(|&variable| vec![variable])).collect()
    }

    /// Whether no one argument gets smaller in all the recursive calls of a function.
    fn needs_two(&self, symbol: Sym) -> bool {
        let described = self.knowledge.program.symbol(symbol);
        let shrinks = |place: usize| {
            described.equations.iter().all(|Equation { left, right, .. }| {
                let calls = (0..right.len()).filter(|&offset| right[offset].as_sym() == Some(symbol));
                calls.into_iter().all(|offset| {
                    right.at(offset).args().nth(place).map(<[Cell]>::len) < left.args().nth(place).map(<[Cell]>::len)
                })
            })
        };
        described.role == Role::Defined { terminates: true }
            && described.arguments.len() > 1
            && !(0..described.arguments.len()).any(shrinks)
    }

    /// `branches` counts the splits on conditions above this case.
    fn solve(
        &mut self,
        mut case: Case,
        effort: Effort,
        branches: usize,
        budget: &Budget,
    ) -> Result<Option<Argument>, Stop> {
        if let Some(argument) = self.settle(&mut case, budget)? {
            return Ok(Some(argument));
        }
        let waited = blockers(&case, &self.knowledge);
        if let Some(branch) = waited.first().filter(|first| first.need == Need::Branch && branches < MOST_BRANCHES) {
            return self.split(&case, &branch.term, effort, branches + 1, budget);
        }
        let mut choices: Vec<TermBuf> = waited.into_iter().take(3).map(|blocker| blocker.term).collect();
        choices.extend(self.open_conditions(&case, budget)?);
        let fewer = |lemmas: usize| effort.splits.checked_sub(1).map(|splits| Effort { lemmas, splits });
        for (choice, effort) in choices.iter().filter_map(|choice| Some((choice, fewer(0)?))) {
            if let Some(argument) = self.split(&case, choice, effort, branches, budget)? {
                return Ok(Some(argument));
            }
        }
        if effort.lemmas > 0 {
            if let Some(argument) = self.speculate(&case, effort, branches, budget)? {
                return Ok(Some(argument));
            }
            for (choice, effort) in choices.iter().take(2).filter_map(|choice| Some((choice, fewer(effort.lemmas)?))) {
                if let Some(argument) = self.split(&case, choice, effort, branches, budget)? {
                    return Ok(Some(argument));
                }
            }
        }
        Ok(None)
    }

    fn settle(&mut self, case: &mut Case, budget: &Budget) -> Result<Option<Argument>, Stop> {
        budget.spend(200)?;
        case.simplify(&mut self.knowledge, budget)?
            .map_or_else(|| case.close(&mut self.knowledge, budget), |closed| Ok(Some(closed)))
    }

    /// Boolean terms whose values would tell something: a condition that holds a hypothesis back, or a side of the goal.
    fn open_conditions(&mut self, case: &Case, budget: &Budget) -> Result<Vec<TermBuf>, Stop> {
        let mut terms: Vec<TermBuf> = Vec::new();
        for condition in case.hypotheses.waiting.iter().take(2).flat_map(|fact| &fact.equation.conditions) {
            terms.push(case.reduce(&condition.left, &mut self.knowledge, budget)?.last().to_vec());
        }
        let program = &self.knowledge.program;
        let is_telling = |side: &&Term| {
            !terms.is_empty() || side.root().is_some_and(|symbol| program.symbol(symbol).role == Role::Equal)
        };
        let sides: Vec<TermBuf> = case.goal().into_iter().filter(is_telling).map(<[Cell]>::to_vec).collect();
        terms.extend(sides);
        terms.retain(|term| program.sort_of(term, &[]) == program.boolean && program.constructor_of(term).is_none());
        terms.dedup();
        terms.truncate(2);
        Ok(terms)
    }

    /// Proves a case for each constructor that the ground `term` may start with.
    fn split(
        &mut self,
        case: &Case,
        term: &Term,
        effort: Effort,
        branches: usize,
        budget: &Budget,
    ) -> Result<Option<Argument>, Stop> {
        let constructors = self.knowledge.program.constructors(self.knowledge.program.sort_of(term, &[])).to_vec();
        let mut cases = Vec::new();
        for &constructor in &constructors {
            let mut case = case.clone();
            let sorts = &self.knowledge.program.symbol(constructor).arguments;
            let Some(parts) = sorts.iter().map(|&sort| case.fresh(sort, &self.knowledge)).collect::<Option<Vec<Sym>>>()
            else {
                return Ok(None);
            };
            let pattern = apply(constructor, parts.iter().map(|&part| [Cell::new(part, 1)]));
            let fact = self.knowledge.fact(&Equation::new(term.to_vec(), pattern), Reason::Case);
            case.pending.push(fact.clone());
            if let Some(whole) = self.knowledge.as_fixed(term) {
                case.note_parts(whole, &parts, &mut self.knowledge);
            }
            let Some(argument) = deep(|| self.solve(case.clone(), effort, branches, budget))? else {
                self.note_stuck(case, budget)?;
                return Ok(None);
            };
            cases.push((fact, argument));
        }
        Ok((!cases.is_empty()).then(|| Argument::Cases(term.to_vec(), cases)))
    }

    /// Remembers a failed case of the outermost clause. The last call, for the outermost split, has the last word.
    fn note_stuck(&mut self, mut case: Case, budget: &Budget) -> Result<(), Stop> {
        if self.open.len() == 1
            && self.stuck.is_none()
            && case.hypotheses.scheme.is_some()
            && case.assumptions.iter().all(|it| it.fact.equation.left.len() > 1)
        {
            case.simplify(&mut self.knowledge, budget)?;
            let case = case.fertilized(&mut self.knowledge, budget)?.into_iter().next().unwrap_or(case);
            let [left, right] = case.goal().map(<[Cell]>::to_vec);
            let conditions =
                needs(&case, &self.knowledge).into_iter().next().map(|need| need.conditions).unwrap_or_default();
            self.stuck = Some(Equation { left, right, conditions });
        }
        Ok(())
    }

    /// Looks for a lemma that closes the case, or a part of it.
    fn speculate(
        &mut self,
        case: &Case,
        effort: Effort,
        branches: usize,
        budget: &Budget,
    ) -> Result<Option<Argument>, Stop> {
        let mut variants = case.fertilized(&mut self.knowledge, budget)?;
        variants.truncate(5);
        variants.push(case.clone());
        let mut options: Vec<(usize, Candidate)> = Vec::new();
        for (place, variant) in variants.iter().enumerate() {
            for need in needs(variant, &self.knowledge) {
                let new = self
                    .candidates_for(&need, budget)?
                    .into_iter()
                    .filter(|new| options.iter().all(|(_, old)| old.clause != new.clause));
                options.extend(new.map(|candidate| (place, candidate)).collect::<Vec<_>>());
            }
        }
        options.sort_by_key(|(_, Candidate { clause, .. })| {
            2 * clause.equation.terms().map(<[Cell]>::len).sum::<usize>() - clause.sorts.len()
        });
        options.retain(|(_, candidate)| !self.open.contains(&key(&candidate.clause.equation)));
        for (place, Candidate { clause, values }) in options.into_iter().take(CANDIDATES_TRIED) {
            let Some(lemma) = self.lemma(&clause, Effort { lemmas: effort.lemmas - 1, splits: 2 }, budget)? else {
                continue;
            };
            let (mut variant, values): (Case, Vec<TermBuf>) =
                (variants[place].clone(), values.iter().map(|value| self.knowledge.canonical(value)).collect());
            let before = variant.goal().map(<[Cell]>::len);
            // The instance goes in first, while the case is still in the form that it was made for.
            variant.lemmas_seen = self.knowledge.lemmas.len();
            let instance = variant.discharged(&lemma, &values, &mut self.knowledge, budget)?;
            variant.pending.extend(instance);
            variant.lemmas_seen = 0;
            if let Some(argument) = self.settle(&mut variant, budget)? {
                return Ok(Some(argument));
            }
            let has_helped = variant.goal().map(<[Cell]>::len) != before && branches < MOST_BRANCHES;
            if has_helped
                && let Some(argument) = self.solve(variant, Effort { splits: 0, ..effort }, branches + 4, budget)?
            {
                return Ok(Some(argument));
            }
        }
        Ok(None)
    }

    fn candidates_for(&mut self, need: &Equation, budget: &Budget) -> Result<Vec<Candidate>, Stop> {
        if let Some(known) = self.candidates.get(&key(need)) {
            return Ok(known.clone());
        }
        let found = Generalizer { knowledge: &self.knowledge, tester: &mut self.tester, budget }.candidates(need)?;
        if self.candidates.len() > 100_000 {
            self.candidates.clear();
        }
        self.candidates.insert(key(need), found.clone());
        Ok(found)
    }

    /// The fact that states `clause`, if it is proved already or can be.
    fn lemma(&mut self, clause: &Clause, effort: Effort, budget: &Budget) -> Result<Option<FactRef>, Stop> {
        let (key, known) = (key(&clause.equation), self.knowledge.lemmas.len());
        if let Some(&id) = self.proved.get(&key) {
            return Ok(Some(self.knowledge.fact(&clause.equation, Reason::Lemma(id))));
        }
        if self.failed.get(&key).is_some_and(|&(tried, then)| tried.lemmas >= effort.lemmas && known <= then + then / 4)
        {
            return Ok(None);
        }
        let depth = self.open.len();
        self.open.push(key.clone());
        let lemma = budget.within(300_000 << (2 * effort.lemmas), || self.prove(clause, None, effort, budget));
        self.open.truncate(depth);
        match lemma?.flatten() {
            Some(lemma) => self.learn(lemma, budget).map(Some),
            None => {
                self.failed.insert(key, (effort, self.knowledge.lemmas.len()));
                Ok(None)
            }
        }
    }
}
