//! The session as a TPTP problem.

use super::super::Theory;
use super::super::logic::{Asked, gather};
use super::load::universals;
use super::writer::{Formula, Words, Writer};
use crate::report::Error;
use crate::rewriting::logic::Role;
use crate::syntax::formats::tptp::Force;

/// The axioms, among which are the built-in laws, then the goals, and then what is set aside.
pub(in crate::session::equational) fn exported(theory: &Theory) -> Result<String, Error> {
    if theory.formula_axioms().next().is_some() {
        return as_formulas(theory);
    }
    let (mut writer, mut names, mut out) = (Writer::new(theory), Words::default(), String::new());
    for axiom in theory.axioms.iter() {
        let clause = writer.clause(axiom.written().unwrap_or(&axiom.equation));
        let Formula { dialect, text } = clause.ok_or_else(|| unwritable(&axiom.name))?;
        out += &format!("{dialect}({}, axiom, {text}).\n", names.fresh(&axiom.name));
    }
    let Some(posed) = &theory.posed else { return Ok(out) };
    for (goal, source) in posed.goals.iter().zip(&posed.goal_sources) {
        let formula = &posed.statements[*source].formula;
        let (dialect, text) = match formula.force {
            _ if posed.set_aside.binary_search(source).is_ok() => continue,
            Force::Conjectured => ("fof", writer.goal(goal)),
            _ if universals(goal).is_empty() => ("cnf", writer.denial(goal)),
            _ => ("fof", writer.goal(goal).map(|goal| format!("~ {goal}"))),
        };
        let text = text.ok_or_else(|| unwritable(&formula.name.text))?;
        out += &format!("{dialect}({}, {}, {text}).\n", names.fresh(&formula.name.text), formula.role);
    }
    // A conjecture that is `$false` gives no goal, and is not set aside.
    let is_idle = |source: usize| {
        posed.statements[source].formula.force == Force::Conjectured && !posed.goal_sources.contains(&source)
    };
    for (source, statement) in posed.statements.iter().enumerate() {
        if posed.set_aside.binary_search(&source).is_ok() || is_idle(source) {
            out += &(statement.line(&names.fresh(&statement.formula.name.text), "") + "\n");
        }
    }
    Ok(out)
}

fn unwritable(name: &str) -> Error {
    Error::new(format!("{name} uses a predicate as a term, which TPTP does not allow"))
        .with_hint("delete it, or export to `.trs`")
}

/// The problem that `prove` would see, so that an atom is one in the equations too.
fn as_formulas(theory: &Theory) -> Result<String, Error> {
    let (gathered, mut extended) = (gather(theory, Asked::Posed), theory.clone());
    if let Some(lost) = gathered.set_aside.first() {
        let error = Error::new(format!("beside formulas, a TPTP file cannot hold {lost}"));
        return Err(error.with_hint("`save FILE` keeps the whole session"));
    }
    extended.signature = gathered.problem.signature;
    let (writer, mut names, mut out) = (Writer::new(&extended), Words::default(), String::new());
    for input in &gathered.problem.inputs {
        let role = match input.role {
            Role::Axiom | Role::Lemma => "axiom",
            Role::Denial => "negated_conjecture",
            Role::Goal | Role::Question => "conjecture",
        };
        let text = writer.formula(&input.formula.closed().cells).ok_or_else(|| unwritable(&input.name))?;
        out += &format!("fof({}, {role}, {text}).\n", names.fresh(&input.name));
    }
    Ok(out)
}
