//! `prove`, for a relation in a figure.

use serde_json::json;

use super::certify::{Proof, kernel_verdict};
use super::methods::{dissent, method_name, prover};
use super::scene::Scene;
use super::spell::math;
use super::{Posed, options};
use crate::geometry::cases::Cases;
use crate::geometry::certificate::implication;
use crate::geometry::examples::Effort;
use crate::geometry::figure::{Id, Predicate, Relation};
use crate::geometry::problem::Polynomial;
use crate::geometry::provers::Statement;
use crate::geometry::settle::{Depth, Settled};
use crate::geometry::translate::Need;
use crate::report::{Block, Outcome, Status, Step, Text, code, count, listing, text};
use crate::run::Stop;
use crate::session::polynomial::bases::qualified;
use crate::session::{Answer, Context, Failure};
use crate::syntax::geometry::Approach;

/// Once a statement has failed in a random figure, the general figure gets this much work.
const CONFIRMING_WORK: u64 = 150_000_000;

/// Also gives the derivation, for `explain`.
pub(super) fn prove(
    posed: &Posed,
    goal: &Relation,
    approach: Approach,
    context: &mut Context<'_>,
) -> Result<(Outcome, Option<Proof>, Vec<Step>), Failure> {
    let (budget, settings) = (context.budget, context.settings);
    let sample = posed.settled(Depth::Instance(settings.seed), budget)?;
    let sampled = sample.verdicts()?;
    let general = || match posed.settled(Depth::General, budget) {
        Ok(settled) => Ok(Ok((settled.verdicts()?, settled))),
        Err(Failure::Refused(error)) => Ok(Err(error)),
        Err(Failure::Stopped(stop)) => Err(stop),
    };
    let may_guess = sampled.contains(&false) && !settings.certify && prover(approach).is_none();
    let found = if may_guess { budget.within(CONFIRMING_WORK, general)? } else { Some(general()?) };
    let is_probabilistic = found.is_none();
    let (holds, settled) = found.transpose()?.unwrap_or((sampled, sample));
    let (scene, coordinates) = (Scene::new(&settled.coordinates, context.trace.level(), budget), &settled.coordinates);
    let mut steps = vec![Step::new("coordinates", scene.translation())];
    if !is_probabilistic {
        steps.extend(scene.speller.solution(&settled.solved.components, &holds));
    }
    scene.tell(context);
    for step in steps[1..].iter().filter(|_| prover(approach).is_none()) {
        context.trace.step(|| step.clone());
    }
    let needed: Vec<Polynomial> =
        settled.solved.needed.iter().map(|&own| coordinates.problem.nonzero[own].clone()).collect();
    let is_true = !holds.contains(&false);
    let statement = [&needed[..], &coordinates.conclusions];
    if let Some(outcome) = dissent(approach, &scene.speller, statement, is_true, options(settings), &mut context.trace)?
    {
        return Ok((outcome, None, steps));
    }
    let verdict = Verdict { settled: &settled, scene, goal, words: coordinates.figure.words(goal).holds };
    let (outcome, proof) = match (is_true, holds.contains(&true)) {
        (false, true) => (verdict.partly(&holds)?, None),
        _ if settled.set_aside.iter().any(|way| !way.is_degenerate) => (verdict.ambiguous(is_true), None),
        (false, false) => (verdict.disproved()?, None),
        (true, _) => {
            let proof = implication(
                &coordinates.problem,
                &settled.solved,
                &coordinates.conclusions,
                &verdict.scene.speller.names,
            );
            let conditions =
                if approach.is_simplest { verdict.simplest(needed, context)? } else { verdict.conditions()? };
            kernel_verdict(verdict.proved(conditions, approach.is_simplest), proof, budget)?
        }
    };
    let outcome = qualified(outcome, is_probabilistic);
    Ok((outcome.with("method", method_name(approach)).with("components", holds.len()), proof, steps))
}

/// The verdict, and the conditions after it.
pub(super) fn proved_if(words: Text, conditions: Vec<String>, is_simplest: bool) -> Outcome {
    let heading = match (conditions.is_empty(), is_simplest) {
        (true, _) => "No further condition is needed.",
        (false, true) => "The simplest condition under which it holds:",
        (false, false) => "It holds provided that",
    };
    (Outcome::verdict(Status::Proved, "Proved", text![": ", words, "."]).say(heading))
        .show(conditions.iter().map(|condition| Block::indented(2, condition.as_str())))
        .with("conditions", conditions)
}

struct Verdict<'a> {
    settled: &'a Settled<'a>,
    scene: Scene<'a>,
    goal: &'a Relation,
    words: String,
}

impl Verdict<'_> {
    fn proved(&self, conditions: Vec<String>, is_simplest: bool) -> Outcome {
        let outcome = proved_if(self.words.as_str().into(), conditions, is_simplest);
        match self.settled.solved.components.iter().map(|own| own.degree()).sum() {
            1 => outcome,
            all => outcome.say(format!(
                "The construction can be done in {all} ways, over the complex numbers, and it holds in each."
            )),
        }
    }

    /// That `f` is not zero, in geometric words where there are some.
    fn denial(&self, f: &Polynomial, relation: Option<&Relation>) -> String {
        match relation {
            Some(relation) => self.settled.coordinates.figure.words(relation).fails,
            None => format!("{} != 0", self.scene.speller.print(f)),
        }
    }

    fn conditions(&self) -> Result<Vec<String>, Stop> {
        let (mut all, figure) = (self.settled.conditions(self.goal)?, self.settled.coordinates.figure);
        for way in &self.settled.set_aside {
            let words = self.denial(&way.polynomial, way.relation.as_ref());
            // The corners of a proper triangle are distinct.
            let is_side = |third: Id| {
                let Some(Relation::Among(Predicate::Same, ends)) = &way.relation else { return false };
                let mut corners = [&ends[..], &[third]].concat();
                corners.sort_unstable();
                all.contains(&figure.words(&Relation::Among(Predicate::Collinear, corners)).fails)
            };
            let is_new = !all.contains(&words) && !figure.named_points().into_iter().any(is_side);
            all.extend(is_new.then_some(words));
        }
        Ok(all)
    }

    fn simplest(&self, mut nonzero: Vec<Polynomial>, context: &Context<'_>) -> Result<Vec<String>, Stop> {
        let (coordinates, mut all) = (&self.settled.coordinates, Vec::new());
        for condition in &coordinates.conditions {
            let Some(f) = &condition.polynomial else { continue };
            match (condition.need, nonzero.contains(f)) {
                (Need::Assumed, false) => nonzero.push(f.clone()),
                (Need::Assumed, true) | (_, false) => {}
                (_, true) => all.push(condition.words.holds.clone()),
            }
        }
        for conclusion in &coordinates.conclusions {
            let statement =
                Statement::new(&coordinates.problem, &nonzero, conclusion, options(context.settings), context.budget)?;
            for factor in statement.simplest_condition(statement.exceptions()?)? {
                let f = statement.exported(&factor, &coordinates.problem)?;
                let words = match self.settled.relation_for(&f)? {
                    Some(relation) => format!("{} ({})", self.denial(&f, None), self.denial(&f, Some(&relation))),
                    None => self.denial(&f, None),
                };
                all.extend((!all.contains(&words)).then_some(words));
            }
        }
        Ok(all)
    }

    /// An assumption holds in several ways, with different free coordinates, and only one has been examined.
    fn ambiguous(&self, is_true: bool) -> Outcome {
        let others = self.settled.set_aside.iter().filter(|way| !way.is_degenerate);
        let unless = listing(others.map(|way| self.denial(&way.polynomial, way.relation.as_ref())));
        let found = format!(
            ", the statement is {}. Assume that, or the opposite, to choose.",
            if is_true { "true" } else { "false" }
        );
        Outcome::unknown("an assumption can hold in quite different ways").say(text!["If ", unless, found])
    }

    fn with_counterexample(&self, outcome: Outcome) -> Result<Outcome, Stop> {
        let coordinates = &self.settled.coordinates;
        let Some(example) = coordinates.example(Effort { least: 8, most: 150 }, &|own| !own.holds)? else {
            return Ok(outcome);
        };
        let (blocks, listed) = self.scene.places(&example, &coordinates.figure.named_points())?;
        let heading = match example.decimals {
            Some(_) => "A counterexample:",
            None => "The algebra is over the complex numbers, and no real counterexample turned up. A complex one:",
        };
        Ok(outcome.say(heading).show(blocks).with("counterexample", listed).with("real", example.decimals.is_some()))
    }

    fn disproved(&self) -> Result<Outcome, Stop> {
        let fails = self.settled.coordinates.figure.words(self.goal).fails;
        let outcome = Outcome::verdict(Status::Disproved, "Disproved", text![": in general ", fails, "."]);
        Ok(self.with_counterexample(outcome)?.say(text![code("discover"), " finds what is missing."]))
    }

    fn partly(&self, holds: &[bool]) -> Answer {
        let components = || self.settled.solved.components.iter().zip(holds);
        let ways = [false, true]
            .map(|wanted| components().filter(|own| *own.1 == wanted).map(|own| own.0.degree()).sum::<usize>());
        let share = format!(
            ": {} in {} of the {} in which the construction can be done.",
            self.words,
            ways[1],
            count(ways[0] + ways[1], "way")
        );
        let outcome = Outcome::verdict(Status::Partly, "Partly true", share);
        let Some(Cases { example, shared, rows }) = self.settled.coordinates.cases(ways)? else {
            let (speller, mut outcome) = (&self.scene.speller, outcome);
            if let Some((component, _)) = components().find(|own| *own.1 && own.0.is_general(speller.problem)) {
                outcome = outcome
                    .say("No real figure turned up that has ways of both kinds. It holds where")
                    .show(speller.component(component));
            }
            return Ok(self.with_counterexample(outcome)?);
        };
        let (blocks, _) = self.scene.places(&example, &shared)?;
        let mut outcome = outcome.say("For example, with").show(blocks);
        for (wanted, heading) in [(true, "it holds if"), (false, "and fails if")] {
            let (own, most) = (Vec::from_iter(rows.iter().filter(|row| row.1 == wanted)), 8);
            let line = |(place, row): (usize, &&(Vec<String>, bool))| {
                Block::indented(
                    2,
                    text![if place == 0 { "" } else { "or " }, listing(row.0.iter().map(String::as_str))],
                )
            };
            let rest = (own.len() > most)
                .then(|| Block::indented(2, text!["or in ", math(&count(own.len() - most, "more case"))]));
            outcome = outcome.say(heading).show(own.iter().take(most).enumerate().map(line)).show(rest);
        }
        Ok(outcome.with("cases", Vec::from_iter(rows.iter().map(|row| json!({"choices": row.0, "holds": row.1})))))
    }
}
