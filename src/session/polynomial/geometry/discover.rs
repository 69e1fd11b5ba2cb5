//! `discover`: the hypothesis under which a relation holds.

use super::Posed;
use super::scene::Scene;
use super::spell::math;
use crate::geometry::discover::Hypothesis;
use crate::geometry::figure::Relation;
use crate::geometry::settle::Depth;
use crate::report::{Block, Outcome, code, text};
use crate::session::{Answer, Context};

pub(super) fn discover(posed: &Posed, goal: &Relation, context: &mut Context<'_>) -> Answer {
    let settled = posed.settled(Depth::General, context.budget)?;
    let (scene, figure) =
        (Scene::new(&settled.coordinates, context.trace.level(), context.budget), &posed.reader.figure);
    scene.tell(context);
    let (missing, words) = (settled.missing_hypotheses()?, figure.words(goal).holds);
    let outcome = |lines: Vec<String>, equations: Vec<String>| {
        Outcome::ok().with("hypotheses", lines).with("polynomials", equations)
    };
    if missing.is_empty() {
        return Ok(outcome(Vec::new(), Vec::new()).say(text![
            "Nothing is missing: ",
            words,
            ", as ",
            code("prove"),
            " shows."
        ]));
    }
    if missing.iter().any(Vec::is_empty) {
        return Ok(outcome(Vec::new(), Vec::new()).say(format!("Only in a degenerate figure is it so that {words}.")));
    }
    let (mut blocks, mut lines, mut equations) = (Vec::new(), Vec::new(), Vec::new());
    for (number, ways) in missing.iter().enumerate() {
        blocks.push(Block::say(if number == 0 { format!("If {words}, then necessarily") } else { "and".to_owned() }));
        for (place, way) in ways.iter().enumerate() {
            let (named, equation) = match way {
                Hypothesis::Zero(f) => {
                    (settled.relation_for(f)?.map(|own| figure.locus(&own)), Some(scene.speller.print(f)))
                }
                Hypothesis::Opposite(point) => {
                    (Some(format!("{} is opposite the point that defines its circle", figure.name(*point))), None)
                }
            };
            let (or, spelled) =
                (if place == 0 { "" } else { "or " }, equation.as_ref().map(|own| text![math(own), " = 0"]));
            blocks.extend(named.iter().map(|named| Block::indented(2, format!("{or}{named}"))));
            blocks.extend(spelled.map(|own| {
                if named.is_some() {
                    Block::indented(4, text!["that is, ", own])
                } else {
                    Block::indented(2, text![or, own])
                }
            }));
            lines.extend(named.or_else(|| equation.as_ref().map(|own| format!("{own} = 0"))));
            equations.extend(equation);
        }
    }
    let remark = match settled.solved.components.iter().map(|own| own.degree()).sum::<usize>() {
        1 => "Unless the figure is degenerate, that is also enough.",
        _ => {
            "Unless the figure is degenerate, it then holds for one of the ways, real or complex, to do the construction."
        }
    };
    let is_enough = missing.len() == 1 || settled.solved.components.iter().map(|own| own.degree()).sum::<usize>() == 1;
    let value = if let [only] = &equations[..] { Some(only.clone()) } else { None };
    let outcome = outcome(lines, equations).show(blocks).show(is_enough.then(|| Block::say(remark)));
    Ok(value.into_iter().fold(outcome, |outcome, value| outcome.with("value", value)))
}
