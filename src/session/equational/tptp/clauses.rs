//! A refutation by superposition as a TSTP derivation.

use std::collections::BTreeMap;

use super::super::Theory;
use super::posed::Posed;
use super::writer::{Words, Writer};
use crate::rewriting::logic::Problem;
use crate::rewriting::logic::refute::{Reason, Refutation, Rule};
use crate::rewriting::term::TermExt;
use crate::syntax::formats::tptp::{Force, quoted, word};

/// `problem` is what `posed` asks, with the axioms of `theory`.
pub(super) fn derivation(posed: &Posed, problem: &Problem, refutation: &Refutation, theory: &Theory) -> String {
    let (clausal, mut extended) = (&refutation.clausal, theory.clone());
    extended.signature = clausal.signature.clone();
    let (writer, mut words, mut out) = (Writer::new(&extended), Words::default(), String::new());
    let mut step = |dialect: &str, name: &str, role: &str, text: &str, source: &str| {
        let name = words.fresh(name);
        out += &format!("{dialect}({name}, {role}, {text}, {source}).\n");
        name
    };
    let inference = |rule: &str, status: &str, parents: &[&str]| {
        format!("inference({rule}, [status({status})], [{}])", parents.join(", "))
    };
    // The equations come first among the inputs, and then the formulas.
    let equations = theory.axioms.iter().filter_map(|axiom| posed.source(axiom));
    let sources: Vec<usize> = equations.chain(posed.inputs(true).into_iter().map(|(source, _)| source)).collect();
    let (mut leaves, mut origins) = (BTreeMap::new(), BTreeMap::new());
    for input in refutation.inputs() {
        let is_goal = problem.inputs[input].role.is_goal();
        let conjectures =
            (0..posed.statements.len()).filter(|&it| posed.statements[it].formula.force == Force::Conjectured);
        let (mut names, mut texts) = (Vec::new(), Vec::new());
        for source in if is_goal { conjectures.collect() } else { Vec::from_iter(sources.get(input).copied()) } {
            let (statement, formula) = (&posed.statements[source], &posed.statements[source].formula);
            let file = format!("file({}, {})", quoted(&statement.file.path), word(&formula.name.text));
            let quotation = || step(formula.dialect, &formula.name.text, formula.role, &statement.text(), &file);
            names.push(leaves.entry(source).or_insert_with(quotation).clone());
            texts.push(format!("{}({})", posed.closure(source), statement.text()));
        }
        if is_goal {
            let source = inference("negate_conjecture", "cth", &names.iter().map(String::as_str).collect::<Vec<_>>());
            names =
                vec![step("fof", "negated_goal", "negated_conjecture", &format!("~ ({})", texts.join(" & ")), &source)];
        }
        origins.insert(input, names.concat());
    }
    let mut names: Vec<String> = Vec::new();
    for (each, number) in refutation.steps.iter().zip(refutation.numbers()) {
        let source = match &each.reason {
            &Reason::Input(index) => {
                let given = &clausal.clauses[index];
                let is_new = given
                    .clause
                    .0
                    .symbols()
                    .any(|symbol| (problem.signature.len()..clausal.signature.len()).contains(&symbol.index()));
                inference("clausify", if is_new { "esa" } else { "thm" }, &[&origins[&given.input]])
            }
            Reason::Inferred(rule, premises) => {
                let rule = match rule {
                    Rule::Resolution => "resolution",
                    Rule::Factoring => "factoring",
                    Rule::Superposition => "superposition",
                    Rule::EqualityResolution => "equality_resolution",
                    Rule::EqualityFactoring => "equality_factoring",
                    Rule::Rewriting => "rewriting",
                };
                inference(rule, "thm", &premises.iter().map(|it| names[it.step].as_str()).collect::<Vec<_>>())
            }
        };
        names.push(step("cnf", &format!("c{number}"), "plain", &writer.disjunction(&each.clause), &source));
    }
    out
}
