//! `check completeness`: whether every term without variables reduces to constructors.

use super::super::Theory;
use super::goal::Setting;
use super::lazy::Evaluation;
use crate::report::{Error, Outcome, Status, Text, code, listing, text};
use crate::rewriting::evaluate::{Strategy, evaluate};
use crate::rewriting::induct::library::Type;
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Sym, TermBuf, TermExt};
use crate::run::Budget;
use crate::session::{Answer, Failure};

pub(in super::super) fn completeness(theory: &Theory, budget: &Budget) -> Answer {
    if theory.library.is_empty() {
        let error = Error::new("there are no constructors to reduce terms to");
        return Err(error.with_hint("declare them first, as in `datatype nat = 0 | s(nat)`").into());
    }
    let (setting, _) = Setting::new(theory, None, budget)?;
    let (library, signature) = (&setting.library, &setting.signature);
    let defined = library.declarations().filter(|(_, known)| !known.equations.is_empty()).map(|(symbol, _)| symbol);
    let used = library.reached(defined.chain(theory.symbols().iter().copied()));
    let has_rule = |symbol: Sym| theory.axioms.iter().any(|axiom| axiom.equation.left.root() == Some(symbol));
    // A symbol of an uninterpreted sort that has no rule is a value itself.
    let needs_value = |&symbol: &Sym| {
        let Some(declaration) = library.declaration(symbol) else { return false };
        let is_open = |name: &str| library.sort(name).is_some_and(|sort| sort.constructors.is_empty());
        matches!(declaration.role, Role::Defined { .. } | Role::Match | Role::Free)
            && signature.as_connective(symbol).is_none()
            && !(declaration.role == Role::Free
                && !has_rule(symbol)
                && declaration.scheme.result.name().is_some_and(is_open))
    };
    let functions: Vec<Sym> = signature.symbols().filter(|symbol| used.contains(symbol)).filter(needs_value).collect();
    let (mut doubtful, mut endless) = (Vec::new(), Vec::new());
    for &symbol in &functions {
        let has_gap = library.missing_case(signature, symbol, budget)?.is_some();
        if has_gap && let Some(stuck) = stuck_call(symbol, &setting, theory, budget)? {
            let shown = signature.with_numerals(signature.show(&stuck));
            let reason = text![": ", shown.clone(), " is no constructor term, and no rule applies to it."];
            return Ok(
                Outcome::verdict(Status::Disproved, "Disproved", reason).with("counterexample", shown.to_string())
            );
        }
        doubtful.extend(has_gap.then_some(symbol));
        endless.extend((library.role(symbol) == Some(&Role::Defined { terminates: false })).then_some(symbol));
    }
    let names =
        |symbols: &[Sym]| -> Text { listing(symbols.iter().take(12).map(|&symbol| signature.show_symbol(symbol))) };
    Ok(match (&doubtful[..], &endless[..]) {
        ([], []) => {
            let reason =
                ": every function covers every case and terminates, so each term without variables has a value.";
            Outcome::verdict(Status::Proved, "Proved", reason).with("functions", functions.len())
        }
        ([], _) => Outcome::unknown(text!["the recursion of ", names(&endless), " is not known to end"]),
        _ => Outcome::unknown(text!["what is stated of ", names(&doubtful), " is not known to be a definition"])
            .say(text![code("define"), " says what keeps equations from being one."]),
    })
}

/// A call on values to which no rule applies. An equation that is no rule might still give it a value.
fn stuck_call(symbol: Sym, setting: &Setting, theory: &Theory, budget: &Budget) -> Result<Option<TermBuf>, Failure> {
    let Setting { library, signature, .. } = setting;
    if theory.equations().any(|fact| fact.equation.symbols().any(|other| other == symbol)) {
        return Ok(None);
    }
    let evaluation = Evaluation::new(theory, &mut signature.clone(), vec![signature.cell(symbol)], budget)?;
    let rules = evaluation.rules();
    let lefts: Vec<_> = rules.iter().filter(|rule| rule.conditions.is_empty()).map(|rule| &rule.left[..]).collect();
    // Any sort will do for a type variable.
    for call in library.sample_calls(signature, symbol, &lefts, &Type::boolean(), budget)? {
        let call = signature.canonical(&call);
        let run = || Ok(evaluate(&rules, &call, Strategy::Innermost, 0, &mut |_| {}, budget).ok());
        let result = budget.within(1_000_000, run)?.flatten();
        budget.check()?;
        if result.is_some_and(|result| result.term == call) {
            return Ok(Some(call));
        }
    }
    Ok(None)
}
