//! The commands about figures.

pub(super) mod certify;
mod consequence;
mod discover;
mod methods;
mod prove;
mod read;
mod relations;
mod scene;
mod spell;
mod vocabulary;

use std::sync::Arc;

use certify::Proof;
use read::Reader;
use scene::Scene;

use super::evaluate::Work;
use super::print::Folding;
use super::ring::Numbers;
use super::{Polynomials, options};
use crate::algebra::number::{Fractions, Rationals};
use crate::algebra::poly::Ring;
use crate::geometry::figure::Relation;
use crate::geometry::problem::Polynomial;
use crate::geometry::settle::{Depth, Flaw, Settled, settle};
use crate::report::picture::{Drawing, Picture};
use crate::report::{Block, Error, Outcome, Span, Status, Step, count};
use crate::run::{Budget, Stop, TraceLevel};
use crate::session::{Answer, Context, Failure};
use crate::syntax::geometry::{Approach, GeometryCommand, Line};
use crate::syntax::polynomial::Query;
use crate::syntax::{Command, Tree};

/// The figure of a session.
#[derive(Clone)]
pub(super) struct Stated {
    /// As they were typed.
    lines: Vec<String>,
    figure: Posed,
    /// The figure with the last goal.
    latest: Posed,
    /// The hypotheses that a derivation last showed.
    told: Option<Vec<Polynomial>>,
}

/// A figure, and perhaps a goal, which may have added items to it.
#[derive(Clone)]
struct Posed {
    reader: Reader,
    goal: Option<Relation>,
}

impl Posed {
    fn settled<'a>(&'a self, depth: Depth, budget: &'a Budget) -> Result<Settled<'a>, Failure> {
        settle(&self.reader.figure, self.goal.as_ref(), depth, budget)?.map_err(|Flaw { item, message, hint }| {
            let span = self.reader.spans.get(item).copied().flatten();
            span.into_iter().fold(Error::new(message).with_hint(hint), Error::or_at).into()
        })
    }
}

impl Stated {
    pub fn saved(&self) -> String {
        format!("figure {{\n{}}}", String::from_iter(self.lines.iter().map(|line| format!("  {line}\n"))))
    }

    pub fn shown(&self) -> Outcome {
        let figure = &self.figure.reader.figure;
        let points = Vec::from_iter(figure.named_points().into_iter().map(|point| figure.name(point)));
        Outcome::ok().show([Block::Verbatim(self.saved())]).with("figure", self.lines.clone()).with("points", points)
    }
}

fn stated(state: &Polynomials) -> Result<Arc<Stated>, Error> {
    let hint = "state one first, as in `figure { free A, B; M = midpoint(A, B) }`";
    state.figure.clone().ok_or_else(|| Error::new("there is no figure").with_hint(hint))
}

/// None if the command is not about geometry.
pub(super) fn run(command: &Command, context: &mut Context<'_>) -> Option<Answer> {
    Some(match command {
        Command::Geometry(GeometryCommand::Figure { lines, source }) => figure(lines, source, context),
        Command::Geometry(GeometryCommand::Prove(goal, approach)) => judge(goal, *approach, context),
        Command::Geometry(GeometryCommand::ProveFrom(query, approach)) => judge_consequence(query, *approach, context),
        Command::Geometry(GeometryCommand::Discover(goal)) => {
            pose(goal, context).and_then(|(posed, goal)| discover::discover(&posed, &goal, context)).map(about_figure)
        }
        Command::Prove { goal: Some(goal), method, .. } if is_geometric(goal, context) => {
            let is_refutation = method.as_ref().map(|method| method.text == "refutation");
            judge(
                goal,
                Approach {
                    is_refutation: is_refutation.map_or(Some(false), |it| it.then_some(true))?,
                    ..Approach::default()
                },
                context,
            )
        }
        Command::Show(Some(what)) if what.text.eq_ignore_ascii_case("figure") && !is_taken(&what.text, context) => {
            stated(&context.theory.polynomials).map(|stated| stated.shown()).map_err(Failure::from)
        }
        Command::Show(Some(what))
            if what.text.eq_ignore_ascii_case("coordinates") && !is_taken(&what.text, context) =>
        {
            coordinates(context)
        }
        _ => return None,
    })
}

fn is_taken(name: &str, context: &Context<'_>) -> bool {
    context.theory.polynomials.get(name).is_some() || context.theory.named(name).is_some()
}

/// A goal that names a point is about the figure, unless the axioms know its symbols.
fn is_geometric(goal: &Tree, context: &Context<'_>) -> bool {
    let (figure, root) = (context.theory.polynomials.figure.as_ref(), &goal[goal.root()]);
    let is_relation = vocabulary::is_relation(&root.name) && !root.operands.is_empty();
    if figure.is_none() && !is_relation {
        return false;
    }
    let has_meaning = context.theory.meanings();
    let calls =
        || goal.nodes().iter().filter(|node| !node.operands.is_empty() && node.name.starts_with(char::is_alphabetic));
    if calls().any(|node| has_meaning(&node.name)) {
        return false;
    }
    let has_measure = calls().any(|node| vocabulary::MEASURES.iter().any(|measure| measure.0 == &*node.name));
    let is_point = |name: &str| figure.is_some_and(|stated| stated.figure.reader.has(name));
    let mut leaves = goal.nodes().iter().filter(|node| node.operands.is_empty());
    is_relation || leaves.any(|node| is_point(&node.name) && (has_measure || !has_meaning(&node.name)))
}

fn figure(lines: &[(Line, Span)], source: &str, context: &mut Context<'_>) -> Answer {
    let mut posed = Posed { reader: Reader::default(), goal: None };
    lines.iter().try_for_each(|(line, span)| posed.reader.line(line, *span))?;
    if posed.reader.figure.items.is_empty() {
        return Err(Error::new("this figure is empty").with_hint("start with points, as in `free A, B, C`").into());
    }
    // What fails at random numbers all but surely fails in general, but only the general figure may refuse.
    let sampled = match posed.settled(Depth::Instance(context.settings.seed), context.budget) {
        Err(Failure::Refused(_)) => posed.settled(Depth::General, context.budget)?,
        other => other?,
    };
    let ways: usize = sampled.solved.components.iter().map(|own| own.degree()).sum();
    let points = posed.reader.figure.named_points().len();
    let choice = if ways == 1 { String::new() } else { format!(" Its construction can be done in {ways} ways.") };
    let outcome = Outcome::ok()
        .say(format!("The figure has {}.{choice}", count(points, "point")))
        .with("points", points)
        .with("ways", ways);
    let lines = lines.iter().map(|(_, span)| source[span.start..span.end].to_owned()).collect();
    let figure = Posed { reader: posed.reader.without_spans(), goal: None };
    context.change().polynomials.state_figure(Stated { lines, latest: figure.clone(), figure, told: None });
    Ok(outcome)
}

/// Reads a goal, and keeps it for `draw`.
fn pose(goal: &Tree, context: &mut Context<'_>) -> Result<(Posed, Relation), Failure> {
    let stated = stated(&context.theory.polynomials)?;
    let mut reader = stated.figure.reader.clone();
    let relation = reader.relation(goal, goal.root())?;
    let latest = Posed { reader: reader.clone().without_spans(), goal: Some(relation.clone()) };
    context.theory.polynomials.figure = Some(Arc::new(Stated { latest, ..Stated::clone(&stated) }));
    reader.spans.push(Some(goal[goal.root()].span));
    Ok((Posed { reader, goal: Some(relation.clone()) }, relation))
}

fn judge(goal: &Tree, approach: Approach, context: &mut Context<'_>) -> Answer {
    let (posed, goal) = pose(goal, context)?;
    let judged = prove::prove(&posed, &goal, approach, context);
    conclude(judged, context).map(about_figure)
}

fn about_figure(outcome: Outcome) -> Outcome {
    Outcome { is_about_figure: true, ..outcome }
}

fn judge_consequence(query: &Query, approach: Approach, context: &mut Context<'_>) -> Answer {
    let state = context.theory.polynomials.clone();
    let names = state.ring_for(query)?;
    let (options, folding, budget) = (options(context.settings), Folding::at(context.settings.trace), context.budget);
    macro_rules! over {
        ($domain:expr) => {
            Work {
                ring: Ring { domain: $domain, order: names.order.clone() },
                names: &names,
                state: &state,
                options,
                folding,
                budget,
            }
            .consequence(query, approach, &mut context.trace)
        };
    }
    let judged = match names.numbers {
        Numbers::Rationals if names.parameters.is_empty() => over!(Rationals),
        Numbers::Rationals => over!(Fractions::new(names.parameters.len())),
        _ => Err(Error::new("geometry needs rational coefficients")
            .with_hint("use `ring QQ(u)[x, y]`, or `member f in radical S`")
            .into()),
    };
    conclude(judged.map(|(outcome, proof)| (outcome, proof, Vec::new())), context)
}

/// Even a verdict that was not reached takes the place of the last one.
fn conclude(judged: Result<(Outcome, Option<Proof>, Vec<Step>), Failure>, context: &mut Context<'_>) -> Answer {
    let (outcome, proof, steps) = match judged {
        Err(stopped @ Failure::Stopped(_)) => (stopped.into(), None, Vec::new()),
        other => other?,
    };
    (context.theory.certificate, context.theory.polynomials.proof) = (None, proof.map(Arc::new));
    if outcome.status != Status::Unknown {
        context.theory.account_for(&outcome.clone().after(steps.into_iter().flat_map(|step| step.blocks)));
    }
    Ok(outcome)
}

fn coordinates(context: &Context<'_>) -> Answer {
    let stated = stated(&context.theory.polynomials)?;
    let settled = stated.latest.settled(Depth::Instance(context.settings.seed), context.budget)?;
    Ok(Scene::new(&settled.coordinates, TraceLevel::All, context.budget).shown())
}

/// The figure with its last goal, as it was at one moment.
#[derive(Clone)]
pub(crate) struct Illustration {
    stated: Arc<Stated>,
    seed: u64,
}

impl Illustration {
    pub(super) fn latest(state: &Polynomials, seed: u64) -> Option<Self> {
        Some(Self { stated: state.figure.clone()?, seed })
    }

    /// None unless `outcome` answers a question about the figure.
    pub fn of(outcome: &Outcome, state: &Polynomials, seed: u64) -> Option<Self> {
        Self::latest(state, seed).filter(|_| outcome.is_about_figure)
    }

    /// None if no real figure turns up.
    pub fn drawn(&self, budget: &Budget) -> Result<Option<Drawing>, Stop> {
        let (posed, goal) = (&self.stated.latest, self.stated.latest.goal.as_ref());
        let Ok(settled) = settle(&posed.reader.figure, goal, Depth::Instance(self.seed), budget)? else {
            return Ok(None);
        };
        Ok(settled.coordinates.picture(goal)?.map(|(picture, holds)| {
            let words = goal.map(|goal| posed.reader.figure.words(goal));
            let caption = words.map(|words| if holds { words.holds } else { words.fails }).unwrap_or_default();
            Drawing::Figure(Picture { caption, ..picture })
        }))
    }
}
