//! `unify` and `match`.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::unifiers;
use crate::report::{Block, Expr, Outcome, Step, Text, text};
use crate::rewriting::term::{Bindings, Equation, Scope, Signature, TermBuf, TermExt, Var, matches};
use crate::rewriting::unify::{Node, Obstacle, Unifier};
use crate::session::terms::Reader;
use crate::session::{Answer, Context, Failure};
use crate::syntax::Tree;

/// A unifier with more cells than this, and than the problem, is given in triangular form.
const LARGEST_WRITTEN: usize = 10_000;
/// Larger terms are left out of the trace.
const LARGEST_TRACED: usize = 200;

fn read(trees: &[Tree], signature: &mut Signature) -> Result<(Vec<Equation>, Vec<Arc<str>>), Failure> {
    let mut reader = Reader::new(signature);
    let equations = trees.iter().map(|tree| reader.equation(tree, tree.root())).collect::<Result<_, _>>()?;
    Ok((equations, reader.variable_names()))
}

pub(super) fn unify(trees: &[Tree], context: &mut Context<'_>) -> Answer {
    let mut signature = context.theory.signature.clone();
    let (equations, names) = read(trees, &mut signature)?;
    if equations.iter().flat_map(Equation::terms).any(TermExt::has_laws) {
        return Ok(unifiers::unify(&equations, &names, &signature, context));
    }
    let (mut scope, mut unifier) = (signature.scope(&names), Unifier::default());
    let sides: Vec<(Node, Node)> =
        equations.iter().map(|equation| (unifier.add(&equation.left, 0), unifier.add(&equation.right, 0))).collect();
    let merged = sides.into_iter().try_for_each(|(left, right)| {
        unifier.merge(left, right, |left, right| {
            if left.len() + right.len() <= LARGEST_TRACED && left != right {
                let (kind, note) = match left.root().and(right.root()) {
                    Some(_) => ("decompose", "same symbol: unify the arguments"),
                    None => ("bind", "bind the variable"),
                };
                context.trace.step(|| Step::new(kind, [Block::row("", scope.relation(left, "=", right), note)]));
            }
        })
    });
    match merged.and_then(|()| unifier.finish()) {
        Ok(()) => {}
        Err(Obstacle::Clash(left, right)) => {
            let [left, right] = [left, right].map(|node| scope.term(unifier.subterm(node)));
            return Ok(none(text!["No unifier: ", left, " and ", right, " start with different symbols."]));
        }
        Err(Obstacle::Cycle(node)) => {
            let term = scope.term(unifier.subterm(node));
            return Ok(none(text!["No unifier: ", term, " would have to be a part of itself (the occurs check)."]));
        }
    }
    let nodes: Vec<(Var, Node)> =
        (0..names.len() as Var).filter_map(|variable| Some((variable, unifier.node_of(variable)?))).collect();
    let size: usize = nodes.iter().map(|&(_, node)| unifier.instance_size(node)).sum();
    let triangular = size > LARGEST_WRITTEN + equations.iter().map(Equation::size).sum::<usize>();
    let mut values = Vec::new();
    for (variable, node) in nodes {
        let class = unifier.find(node);
        let value = if triangular { unifier.subterm(class).to_vec() } else { unifier.instance(node)? };
        context.budget.spend(value.len())?;
        values.push((variable, value));
    }
    let heading = match triangular {
        true => {
            "The most general unifier is too large to write out. In triangular form, where a value may use the others:"
        }
        false => "The most general unifier:",
    };
    Ok(one(heading, &values, &mut scope).with("triangular", triangular))
}

pub(super) fn match_patterns(trees: &[Tree], context: &mut Context<'_>) -> Answer {
    let mut signature = context.theory.signature.clone();
    let (equations, names) = read(trees, &mut signature)?;
    if equations.iter().flat_map(Equation::terms).any(TermExt::has_laws) {
        return Ok(unifiers::match_patterns(&equations, &names, &signature, context));
    }
    let (mut scope, mut bindings) = (signature.scope(&names), Bindings::default());
    for Equation { left: pattern, right: subject, .. } in &equations {
        let mut offset = 0;
        for (index, cell) in pattern.iter().enumerate() {
            let (part, met) = (pattern.at(index), subject.at(offset));
            let earlier = cell.as_var().and_then(|variable| bindings.get(variable));
            let fits = if cell.is_var() { matches(part, met, &mut bindings) } else { cell.head() == met[0].head() };
            if !fits {
                let (part, met) = (scope.term(part), scope.term(met));
                return Ok(none(match earlier {
                    Some(earlier) => {
                        text!["No match: ", part, " would have to be both ", scope.term(earlier), " and ", met, "."]
                    }
                    None => {
                        text!["No match: ", part, " cannot become ", met, ". Only the pattern's variables take values."]
                    }
                }));
            }
            offset += if cell.is_var() { met.len() } else { 1 };
        }
    }
    let values = (0..names.len() as Var).filter_map(|variable| Some((variable, bindings.get(variable)?.to_vec())));
    Ok(one("The pattern matches, with:", &values.collect::<Vec<_>>(), &mut scope))
}

fn none(reason: Text) -> Outcome {
    Outcome::ok().say(reason).with("unifiers", Vec::<Value>::new())
}

fn one(heading: &str, values: &[(Var, TermBuf)], scope: &mut Scope<'_>) -> Outcome {
    let moved = values.iter().filter(|(variable, value)| value.as_var() != Some(*variable));
    let shown: Vec<(Arc<str>, Expr)> =
        moved.map(|(variable, value)| (scope.variable(*variable), scope.term(value))).collect();
    let object: Map<String, Value> =
        shown.iter().map(|(name, value)| (name.to_string(), value.to_string().into())).collect();
    let outcome = Outcome::ok().with("unifiers", vec![Value::Object(object)]);
    if shown.is_empty() {
        return outcome.say("The sides are the same already: no variable needs a value.");
    }
    outcome.say(heading).show(shown.into_iter().map(|(name, value)| Block::indented(2, text![&*name, " := ", value])))
}
