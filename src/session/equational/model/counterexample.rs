//! The search for a finite model in which a goal fails, which takes turns with the search for its proof.

use serde_json::Value;

use super::super::Theory;
use super::super::logic::{Asked, Gathered, Rival, Turn, gather, read_formula};
use super::super::theory::Latest;
use super::certify::{Accepted, accept};
use super::finder;
use super::tables::with_model;
use crate::report::{Outcome, Piece, Status, Text, count, listing, text};
use crate::rewriting::logic::{View, view};
use crate::rewriting::model::{Ending, Finder};
use crate::run::{Budget, Stop};
use crate::session::{Context, Failure};
use crate::syntax::Tree;

/// What the kernel says of a model, and the search that found it.
type Judged = (Result<Accepted, Outcome>, Finder);

/// It keeps pace with the proof search for this much work, which finds most small models.
const EVEN_WORK: u64 = 8_000_000;
/// After that it does one part for this many of the proof search.
const SHARE: u64 = 20;
/// The work for a counterexample to a goal that is already disproved.
const ILLUSTRATION_WORK: u64 = 5_000_000;
/// The kernel may take this many times the work that the search was offered.
const CHECK_FACTOR: u64 = 10;

pub(in super::super) struct Countermodels {
    /// None once it can do no more.
    finder: Option<Finder>,
    /// What is left of [`EVEN_WORK`].
    even: u64,
    offered: u64,
}

impl Countermodels {
    /// It is spent from the start if a model of the gathered formulas would disprove nothing.
    pub fn new(gathered: &Gathered, theory: &Theory) -> Self {
        Self { finder: finder(gathered, 1..=usize::MAX, theory).ok(), even: EVEN_WORK, offered: 0 }
    }

    /// Against a goal whose symbols are in the signature. None if it is no first-order formula.
    pub fn against(goal: &Tree, theory: &Theory) -> Option<Self> {
        let formula = read_formula(goal, &mut theory.signature.clone()).ok()?;
        Some(Self::new(&gather(theory, Asked::Goal(&formula)), theory))
    }

    pub fn is_spent(&self) -> bool {
        self.finder.is_none()
    }

    /// Takes its turn beside `work` of the proof search, and gives the verdict if it finds one.
    pub fn beside(&mut self, work: u64, context: &mut Context<'_>) -> Result<Option<Outcome>, Stop> {
        let even = self.even.min(work);
        self.even -= even;
        self.alone(even + (work - even) / SHARE, context)
    }

    /// Does this much `work` of its own.
    pub fn alone(&mut self, work: u64, context: &mut Context<'_>) -> Result<Option<Outcome>, Stop> {
        let Some((accepted, finder)) = self.advance(work, context.budget)? else { return Ok(None) };
        let accepted = match accepted {
            Ok(accepted) => accepted,
            Err(rejected) => return Ok(Some(rejected)),
        };
        let size = count(accepted.model.size, "element");
        let (failure, values) = failure(&accepted, &finder);
        let opening = match finder.problem().inputs.iter().any(|input| input.role.is_goal()) {
            true => text![verdict("Disproved"), ": it fails in a model with ", size, failure],
            false => text![verdict("Satisfiable"), ": the formulas have a model with ", size, "."],
        };
        context.theory.drop_search();
        context.theory.latest = Latest::Nothing;
        let outcome = Outcome { status: Status::Disproved, ..Outcome::ok() };
        let outcome = with_model(outcome, opening, &accepted, &finder.problem().signature, &mut context.theory);
        Ok(Some(outcome.with("counterexample", values).with("method", "model")))
    }

    /// Adds a small counterexample to a disproof that has none, if one is found at once.
    pub fn illustrate(&mut self, outcome: Outcome, context: &mut Context<'_>) -> Outcome {
        let work = ILLUSTRATION_WORK.saturating_sub(self.offered);
        let found = (outcome.status() == Status::Disproved).then(|| self.advance(work, context.budget));
        let Some(Ok(Some((Ok(accepted), finder)))) = found else { return outcome };
        let (failure, values) = failure(&accepted, &finder);
        let which = if accepted.satisfied.goal.is_some() { "in which it fails " } else { "" };
        let opening = text!["The smallest model ", which, "has ", count(accepted.model.size, "element"), failure];
        with_model(outcome, opening, &accepted, &finder.problem().signature, &mut context.theory)
            .with("counterexample", values)
    }

    /// What the kernel says of a model, if `work` more finds one.
    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<Judged>, Stop> {
        let Some(mut finder) = self.finder.take() else { return Ok(None) };
        self.offered += work;
        match finder.advance(work, budget)? {
            None => self.finder = Some(finder),
            Some(Ending::Exhausted | Ending::TooLarge) => {}
            Some(Ending::Found(model)) => {
                let (budget, work) = (budget.overtime(), CHECK_FACTOR * self.offered.max(EVEN_WORK));
                let judged = budget.within(work, || accept(model, finder.problem(), &budget))?;
                return Ok(judged.map(|judged| (judged, finder)));
            }
        }
        Ok(None)
    }
}

impl Rival for &mut Countermodels {
    fn turn(&mut self, work: u64, context: &mut Context<'_>) -> Result<Turn, Failure> {
        Ok(match self.beside(work, context)? {
            Some(outcome) => Turn::Settled(Box::new(outcome.into())),
            None if self.is_spent() => Turn::Spent,
            None => Turn::Going,
        })
    }
}

fn verdict(word: &'static str) -> Piece {
    Piece::Verdict(Status::Disproved, word)
}

/// The end of a sentence that says where the goal fails, and the same for JSON.
fn failure(accepted: &Accepted, finder: &Finder) -> (Text, Value) {
    let (problem, satisfied, mut values) = (finder.problem(), &accepted.satisfied, Vec::new());
    if let Some(goal) = problem.inputs.iter().find(|input| input.role.is_goal()) {
        let (mut scope, mut body) = (problem.signature.scope(&goal.formula.variables), &goal.formula.cells[..]);
        for &(_, value) in &satisfied.values {
            let View::Quantified(_, variable, rest) = view(body) else { break };
            values.push((scope.variable(variable).to_string(), value));
            body = rest;
        }
    }
    let at = listing(values.iter().map(|(name, value)| format!("{name} := {value}")));
    let sides = satisfied.sides.map(|[left, right]| format!(" the left side is {left} and the right side is {right}"));
    let said = match (values.is_empty(), sides) {
        (true, None) => text!["."],
        (true, Some(sides)) => text![", where", sides, "."],
        (false, None) => text![". Take ", at, "."],
        (false, Some(sides)) => text![". For ", at, ",", sides, "."],
    };
    (said, values.into_iter().collect())
}
