//! One run of the given-clause loop.
//!
//! Invariant: every inference between active clauses has been made, or `has_dropped` is set. Only active clauses
//! simplify others (the DISCOUNT loop), so a waiting clause whose parent has been simplified can be forgotten.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Id;
use super::active::{Active, Sites};
use super::generate::candidates;
use super::inference::{Failure, Inference, Rule, Workshop};
use super::order::{ClauseOrder, placed};
use super::passive::Passive;
use super::simplify::{Simplification, Simplifier};
use super::strategy::Strategy;
use super::subsume::{Effect, Test, keys};
use crate::rewriting::logic::{Clausal, Clause, Problem};
use crate::rewriting::term::TermExt;
use crate::run::{Budget, Stop};

/// With more clauses than this, the input waits its turn like any other clause.
const URGENT_INPUTS: usize = 600;
/// What a waiting clause takes beside its cells, counted in cells.
const OVERHEAD: usize = 20;

#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// By its place among the problem's clauses.
    Input(u32),
    Inferred(Inference),
    /// An active clause, which a later one has made simpler.
    Revised(Id),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// `is_needed` if it stands for a copy of itself too, and so does not go with its parents.
    Waiting {
        is_needed: bool,
    },
    Active,
    Gone,
}

pub(super) struct Record {
    /// Empty unless it waits.
    clause: Clause,
    pub origin: Origin,
    pub simplifications: Box<[Simplification]>,
    state: State,
    /// Whether it descends from the negated goal.
    is_supposed: bool,
}

pub(super) enum Progress {
    Going,
    /// This is the empty clause.
    Refuted(Id),
    Exhausted,
}

pub(super) struct Prover {
    pub clausal: Arc<Clausal>,
    pub records: Vec<Record>,
    pub active: Active,
    /// Whether the run has lost a clause that may matter, so that its end shows nothing.
    pub has_dropped: bool,
    pub waiting: usize,
    strategy: &'static Strategy,
    order: ClauseOrder,
    passive: Passive,
    /// The waiting clauses, by their hashes.
    by_hash: FxHashMap<u64, Id>,
    cells: usize,
    empty: Option<Id>,
    workshop: Workshop,
    log: Vec<Simplification>,
    offsets: Vec<u32>,
}

impl Prover {
    /// A run on the `chosen` clauses.
    pub fn new(
        problem: &Problem,
        clausal: Arc<Clausal>,
        chosen: &[usize],
        strategy: &'static Strategy,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let is_supposed = |index: usize| problem.inputs[clausal.clauses[index].input].role.is_supposed();
        let mut is_in_goal = vec![false; clausal.signature.len()];
        for &index in chosen.iter().filter(|&&index| is_supposed(index)) {
            for symbol in clausal.clauses[index].clause.0.symbols() {
                is_in_goal.get_mut(symbol.index()).into_iter().for_each(|is_near| *is_near = true);
            }
        }
        let clauses: Vec<&Clause> = chosen.iter().map(|&index| &clausal.clauses[index].clause).collect();
        let (records, active, by_hash, workshop, log, offsets) = Default::default();
        let mut prover = Self {
            order: ClauseOrder::new(strategy, &clauses, &clausal.signature, problem.signature.len()),
            passive: Passive::new(strategy.turns, is_in_goal),
            clausal: clausal.clone(),
            has_dropped: false,
            waiting: 0,
            cells: 0,
            empty: None,
            strategy,
            records,
            active,
            by_hash,
            workshop,
            log,
            offsets,
        };
        for (&index, clause) in chosen.iter().zip(clauses) {
            let is_urgent = is_supposed(index) || chosen.len() <= URGENT_INPUTS;
            prover.offer(
                &mut clause.renumbered(),
                Origin::Input(index as u32),
                [is_supposed(index), is_urgent],
                budget,
            )?;
        }
        Ok(prover)
    }

    /// Takes one more clause. The waiting ones may fill `room` cells. After a stop the run can go on.
    pub fn advance(&mut self, room: usize, budget: &Budget) -> Result<Progress, Stop> {
        if self.cells > room {
            self.forget_some();
        }
        if self.empty.is_none() {
            let Some(id) = self.next() else { return Ok(Progress::Exhausted) };
            match self.process(id, budget) {
                Err(Stop::Size) => self.has_dropped = true,
                other => other.inspect_err(|_| self.has_dropped = true)?,
            }
        }
        Ok(self.empty.map_or(Progress::Going, Progress::Refuted))
    }

    fn next(&mut self) -> Option<Id> {
        let (records, mut orphans) = (&self.records, Vec::new());
        let id = self.passive.pop(&mut |id| match (records[id as usize].state, records[id as usize].origin) {
            (State::Waiting { is_needed: false }, Origin::Inferred(Inference { parents, .. }))
                if parents.iter().any(|&parent| records[parent as usize].state == State::Gone) =>
            {
                orphans.push(id);
                false
            }
            (state, _) => matches!(state, State::Waiting { .. }),
        });
        orphans.into_iter().for_each(|orphan| drop(self.release(orphan)));
        id
    }

    /// Takes the clause of a waiting record.
    fn release(&mut self, id: Id) -> Clause {
        let record = &mut self.records[id as usize];
        let clause = std::mem::take(&mut record.clause);
        record.state = State::Gone;
        self.by_hash.remove(&FxBuildHasher.hash_one(&clause));
        (self.waiting, self.cells) = (self.waiting - 1, self.cells - clause.0.len() - OVERHEAD);
        clause
    }

    fn forget_some(&mut self) {
        let is_waiting = |record: &Record| matches!(record.state, State::Waiting { .. });
        let kept = self.passive.shorten(self.waiting / 8, &|id| is_waiting(&self.records[id as usize]));
        for id in (0..self.records.len() as Id).filter(|id| kept.binary_search(id).is_err()) {
            if is_waiting(&self.records[id as usize]) {
                self.release(id);
                self.records[id as usize].simplifications = Box::default();
            }
        }
        self.has_dropped = true;
    }

    fn simplifier<'a>(&'a mut self, budget: &'a Budget) -> Simplifier<'a> {
        Simplifier { active: &self.active, order: &self.order, budget, log: &mut self.log, offsets: &mut self.offsets }
    }

    fn process(&mut self, id: Id, budget: &Budget) -> Result<(), Stop> {
        let mut clause = self.release(id);
        self.log.clear();
        if !self.simplifier(budget).simplify(&mut clause, true)? {
            return Ok(());
        }
        let record = &mut self.records[id as usize];
        record.simplifications = [&record.simplifications[..], &self.log].concat().into();
        if clause.0.is_empty() {
            self.empty = Some(id);
            return Ok(());
        }
        record.state = State::Active;
        let clause = clause.renumbered();
        budget.spend(300 + clause.0.len() * (40 + 2 * clause.literals().count()))?;
        let eligible = self.order.eligible(&clause);
        let sites = Sites::of(&clause, &eligible, &self.order);
        let given = self.active.insert(id, clause, eligible.is_selected, &sites, &self.order);
        self.simplify_others(given, budget)?;
        let (inferences, work) = candidates(&self.active, given, &sites);
        budget.spend(work)?;
        for inference in inferences {
            if self.empty.is_none() {
                self.infer(inference, budget)?;
            }
        }
        Ok(())
    }

    fn infer(&mut self, inference: Inference, budget: &Budget) -> Result<(), Stop> {
        let parents = inference.parents.map(|member| &self.active.members[member as usize]);
        let is_supposed = parents.iter().any(|parent| self.records[parent.id as usize].is_supposed);
        if self.strategy.needs_support && !is_supposed {
            self.has_dropped = true;
            return budget.spend(2);
        }
        let (premises, selected) = (parents.map(|parent| &parent.clause), parents.map(|parent| parent.is_selected));
        budget.spend(10 + (premises[0].0.len() + premises[1].0.len()) / 2)?;
        if let Err(failure) = self.workshop.conclude(inference, premises, Some((&self.order, selected))) {
            self.has_dropped |= failure == Failure::TooLarge;
            return budget.spend(if failure == Failure::TooLarge { 10_000 } else { 0 });
        }
        let origin = Origin::Inferred(Inference { parents: parents.map(|parent| parent.id), ..inference });
        let mut conclusion = std::mem::take(&mut self.workshop.conclusion);
        self.log.clear();
        self.offer(&mut conclusion, origin, [is_supposed, false], budget)?;
        self.workshop.conclusion = conclusion;
        Ok(())
    }

    /// Simplifies a new clause, whose history so far is in the log, and lets it wait unless it is redundant.
    fn offer(
        &mut self,
        clause: &mut Clause,
        origin: Origin,
        [is_supposed, is_urgent]: [bool; 2],
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.spend(30 + clause.0.len() * (3 + clause.literals().count() / 8))?;
        self.solve(clause, matches!(origin, Origin::Input(_)), budget)?;
        let is_eager = self.strategy.is_eager;
        let is_kept = self.simplifier(budget).simplify(clause, is_eager)?;
        let simplifications = if is_kept { self.log[..].into() } else { Box::default() };
        self.log.clear();
        if !is_kept {
            return Ok(());
        }
        let (clause, id) = (clause.renumbered(), self.records.len() as Id);
        budget.spend(60 + 2 * clause.0.len())?;
        let twin = self.by_hash.entry(FxBuildHasher.hash_one(&clause)).or_insert(id);
        if let Some(twin) = self.records.get_mut(*twin as usize).filter(|twin| twin.clause == clause) {
            (twin.state, twin.is_supposed) = (State::Waiting { is_needed: true }, twin.is_supposed || is_supposed);
            return Ok(());
        }
        self.empty = self.empty.or(clause.0.is_empty().then_some(id));
        self.passive.push(id, &clause, is_supposed, is_urgent);
        (self.waiting, self.cells) = (self.waiting + 1, self.cells + clause.0.len() + OVERHEAD);
        let state = State::Waiting { is_needed: false };
        self.records.push(Record { clause, origin, simplifications, state, is_supposed });
        Ok(())
    }

    /// Resolves each `x != t` away. After the input that may lose proofs, unless t is a variable too: see Waldmann,
    /// "On the (in-)completeness of destructive equality resolution in the superposition calculus" (2024).
    fn solve(&mut self, clause: &mut Clause, is_input: bool, budget: &Budget) -> Result<(), Stop> {
        loop {
            let solvable = placed(clause).filter(|(_, literal)| !literal.is_positive()).find_map(|(at, literal)| {
                let [s, t] = literal.sides()?;
                let is_safe = is_input || s[0].is_var() && t[0].is_var();
                let is_solved = [(s, t), (t, s)].iter().any(|(x, t)| x.as_var().is_some_and(|x| !t.has_var(x)));
                (is_solved && (is_safe || self.strategy.solves)).then_some((at as u32 + 2, is_safe))
            });
            let Some((at, is_safe)) = solvable else { return Ok(()) };
            budget.spend(20 + 3 * clause.0.len())?;
            if self.workshop.conclude(solution(clause, at), [clause, clause], None).is_err() {
                return Ok(());
            }
            self.has_dropped |= !is_safe;
            self.log.push(Simplification::Solve { at });
            *clause = self.workshop.conclusion.renumbered();
        }
    }

    /// Takes out the active clauses that `given` subsumes or makes simpler. The latter wait again.
    fn simplify_others(&mut self, given: u32, budget: &Budget) -> Result<(), Stop> {
        let (active, mut affected) = (&self.active, Vec::new());
        let general = &active.members[given as usize];
        for key in keys(&general.clause) {
            budget.spend(active.parts.load(&key) / 3)?;
            let fits = |member: &u32| general.sketch.may_simplify(&active.members[*member as usize].sketch);
            affected.extend(active.with_instance(&key).map(|place| place.key).filter(fits));
        }
        let mut rewritten = Vec::new();
        for rewriter in active.rewriters_of(given) {
            let left = &rewriter.equation.left;
            budget.spend(active.parts.load(left) / 2)?;
            rewritten.extend(active.with_instance(left).filter_map(|place| {
                let clause = &active.members[place.key as usize].clause;
                rewriter.rewrites(clause, place.offset as usize, &self.order).then_some(place.key)
            }));
        }
        rewritten.sort_unstable();
        affected.extend(&rewritten);
        affected.sort_unstable();
        affected.dedup();
        for member in affected.into_iter().filter(|&member| member != given) {
            let [general, special] = [given, member].map(|it| &self.active.members[it as usize]);
            let (mut test, id) = (Test::new(), special.id);
            let effect = test.effect(&general.clause, &special.clause);
            budget.spend(12 + 3 * test.attempts)?;
            drop(test);
            if effect.is_none() && rewritten.binary_search(&member).is_err() {
                continue;
            }
            let (mut clause, by) = (special.clause.clone(), general.id);
            self.log.clear();
            match effect {
                Some(Effect::Subsumes) => {
                    self.records[by as usize].is_supposed |= self.records[id as usize].is_supposed
                }
                Some(Effect::Cuts(at)) => {
                    self.log.push(Simplification::Cut { by, at: at as u32 });
                    clause.0.drain(at..at + clause.0[at].size());
                }

                None => {}
            }
            self.active.remove(member);
            self.records[id as usize].state = State::Gone;
            if effect != Some(Effect::Subsumes) {
                let is_supposed = self.records[id as usize].is_supposed;
                self.offer(&mut clause, Origin::Revised(id), [is_supposed, true], budget)?;
            }
        }
        Ok(())
    }
}

/// Equality resolution on the literal whose left side is at `at`.
pub(super) fn solution(clause: &Clause, at: u32) -> Inference {
    Inference { rule: Rule::EqualityResolution, parents: [0, 0], at: [at, at + clause.0[at as usize].size() as u32] }
}
