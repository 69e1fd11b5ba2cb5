//! Rewrite systems in the formats of other tools.

use std::path::Path;
use std::sync::Arc;

use super::checks::Provisos;
use super::laws::{Law, binary, build_in, describe};
use super::{tip, tptp};
use crate::report::{Block, Error, Outcome, code, count, listing, text};
use crate::rewriting::derivation::{Fact, FactRef};
use crate::rewriting::term::Laws;
use crate::session::terms::Reader;
use crate::session::{Answer, Context};
use crate::syntax::formats::{Problem, Theory as Declared, ari, wst};

/// More facts than this are counted, not listed.
pub(super) const FACTS_LISTED: usize = 40;

/// Reads a problem file. `None` means that `extension`, in lower case, is not that of a problem format.
pub(crate) fn load_problem(path: &Path, extension: &str, text: &str, context: &mut Context<'_>) -> Option<Answer> {
    let problem = match extension {
        "trs" => wst::read(text),
        "ari" => ari::read(text),
        "p" | "ax" | "tptp" => return Some(tptp::load(path, text, context)),
        "smt2" => return Some(tip::load(text, context)),
        _ => return None,
    };
    Some(problem.map_err(Into::into).and_then(|problem| add_problem(&problem, context)))
}

/// A file's rules rewrite in their direction, but completion may turn them round: the standard
/// collections write their equations as rules.
fn add_problem(problem: &Problem, context: &mut Context<'_>) -> Answer {
    let (budget, theory) = (context.budget, context.change());
    for (name, arity) in &problem.symbols {
        theory.signature.intern(&name.text, *arity).map_err(|other| {
            let before = count(theory.signature.arity(other), "argument");
            Error::at(name.span, format!("`{}` already has {before}", name.text))
                .with_hint("`reset` first, to start afresh")
        })?;
    }
    let (mut said, mut provisos) = (Vec::new(), Provisos::clone(&theory.provisos));
    for (kind, name) in &problem.theories {
        let symbol = binary(name, &mut theory.signature)?;
        let associative =
            problem.theories.iter().any(|(kind, other)| other.text == name.text && *kind != Declared::Commutative);
        match kind {
            Declared::Associative => {
                Law::Associative.state(symbol, theory);
                provisos.modulo.extend(Law::Associative.axiom(symbol, theory).map(|axiom| axiom.name.clone()));
            }
            _ => {
                build_in(symbol, Laws { associative, ..Laws::default() }, theory);
                said.push(Block::say(text![
                    theory.signature.show_symbol(symbol),
                    " is ",
                    describe(symbol, &theory.signature),
                    "."
                ]));
            }
        }
    }
    let mut added: Vec<FactRef> = Vec::new();
    for (number, tree) in problem.rules.iter().enumerate() {
        budget.spend(10 * tree.nodes().len())?;
        let mut reader = Reader::as_written(&mut theory.signature);
        let (equation, variables) = (reader.equation(tree, tree.root())?, reader.variable_names());
        let conclusion = tree.connective(tree.root(), "if").map_or(tree.root(), |parts| parts[0]);
        let has_arrow = tree.connective(conclusion, "->").is_some();
        let is_rule = has_arrow && equation.is_rule_shaped();
        let name = if is_rule { theory.counters.rule() } else { theory.counters.equation() };
        let fact = Fact::given(name, equation, is_rule, variables, &theory.signature);
        theory.add_axiom(&fact);
        let kinds = [
            (has_arrow && (!is_rule || fact.is_built_in()), &mut provisos.improper),
            (problem.relative.binary_search(&number).is_ok(), &mut provisos.relative),
            (!has_arrow, &mut provisos.modulo),
        ];
        kinds.into_iter().for_each(|(applies, names)| names.extend(applies.then(|| fact.name.clone())));
        added.push(fact);
    }
    if let Some(strategy) = problem.strategy {
        provisos.strategy = Some(strategy.to_owned());
        said.push(Block::say(text![
            "The file asks for ",
            strategy,
            " rewriting. Only ",
            code("check"),
            " heeds that."
        ]));
    }
    if let Some(kind) = problem.conditions.filter(|&kind| kind != "join") {
        provisos.conditions = Some(kind.to_owned());
        said.push(Block::say(text![
            "The file's conditions are ",
            kind,
            ". The verdicts of ",
            code("check"),
            " hold for that; other commands read each as an equation."
        ]));
    }
    if !problem.relative.is_empty() {
        let relative = count(problem.relative.len(), "relative rule");
        said.push(Block::say(text!["Only ", code("check termination"), " tells the ", relative, " from the others."]));
    }
    theory.provisos = Arc::new(provisos);
    let (rules, equations): (Vec<&FactRef>, Vec<&FactRef>) = added.iter().partition(|fact| fact.is_rule);
    let kinds = [(rules.len(), "rule"), (equations.len(), "equation")];
    let read = listing(
        kinds.iter().filter(|(number, noun)| *number > 0 || *noun == "rule").map(|&(number, noun)| count(number, noun)),
    );
    let rows = if added.len() <= FACTS_LISTED { theory.rows(&added) } else { Vec::new() };
    let outcome = Outcome::ok().show(said).show(rows).say(text!["Read ", read, "."]);
    Ok(outcome.with("rules", theory.statements(rules)).with("equations", theory.statements(equations)))
}
