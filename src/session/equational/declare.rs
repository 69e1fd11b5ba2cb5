//! Stating axioms and rules, declaring names, and deleting.

use std::sync::Arc;

use super::datatypes::{Deletion, is_deletable};
use super::logic;
use crate::report::{Block, Error, Fixity, Outcome, Text, code, count, label, listing, text};
use crate::rewriting::derivation::{Fact, FactRef, Names};
use crate::rewriting::term::{Equation, Signature, Sym, Term, TermExt};
use crate::session::terms::{Reader, claim_head};
use crate::session::{Answer, Context};
use crate::syntax::{Tree, Word};

pub(super) fn axiom(name: Option<&Word>, formula: &Tree, context: &mut Context<'_>) -> Answer {
    if logic::is_formula(formula, &context.theory.signature) {
        return logic::axiom(name, formula, context);
    }
    let theory = context.change();
    let first_new = theory.signature.len();
    claim_head(formula, formula.root(), &mut theory.signature);
    let mut reader = Reader::as_written(&mut theory.signature);
    let (equation, variables) = (reader.equation(formula, formula.root())?, reader.variable_names());
    let axiom = Fact::given(theory.claim_name(name, Names::equation)?, equation, false, variables, &theory.signature);
    theory.add_axiom(&axiom);
    let mut outcome = stated(&axiom, &theory.signature);
    if has_bare_predicate(&axiom.equation, formula, &theory.signature)
        && let Some(typed) = logic::as_typed(formula, &theory.signature)
    {
        outcome.body = vec![Block::row(axiom.label(), typed, "")];
    }
    let knows_variables = || theory.axioms.iter().any(|earlier| !earlier.variables.is_empty());
    Ok(constants_note(&axiom.equation, first_new, &theory.signature)
        .filter(|_| !knows_variables())
        .into_iter()
        .fold(outcome, Outcome::say))
}

/// Whether reading `tree` put in an `= true` that was not typed.
fn has_bare_predicate(equation: &Equation, tree: &Tree, signature: &Signature) -> bool {
    let is_true = |side: &Term| side.root().is_some_and(|symbol| signature.name(symbol) == "true");
    equation.terms().any(is_true) && tree.nodes().iter().all(|node| &*node.name != "true")
}

pub(super) fn rule(name: Option<&Word>, formula: &Tree, context: &mut Context<'_>) -> Answer {
    let theory = context.change();
    claim_head(formula, formula.root(), &mut theory.signature);
    let mut reader = Reader::as_written(&mut theory.signature);
    let (equation, variables) = (reader.rule(formula, formula.root())?, reader.variable_names());
    let rule = Fact::given(theory.claim_name(name, Names::rule)?, equation, true, variables, &theory.signature);
    theory.add_axiom(&rule);
    theory.pin(&rule);
    Ok(stated(&rule, &theory.signature))
}

fn stated(fact: &Fact, signature: &Signature) -> Outcome {
    let statement = fact.show(signature).to_string();
    Outcome::ok()
        .show([fact.row(signature, if fact.is_built_in() { "is built in already" } else { "" })])
        .with("name", &*fact.name)
        .with("statement", statement)
}

/// A law that is written with new one-letter constants on both sides was probably meant with variables.
fn constants_note(equation: &Equation, first_new: usize, signature: &Signature) -> Option<Text> {
    let only_in = |side: &Term, other: &Term| {
        side.symbols()
            .filter(|&symbol| signature.arity(symbol) == 0 && !other.symbols().any(|seen| seen == symbol))
            .count()
    };
    if equation.var_limit() > 0
        || equation.size() > 100
        || only_in(&equation.left, &equation.right) + only_in(&equation.right, &equation.left) > 1
    {
        return None;
    }
    let looks_variable = |symbol: &Sym| {
        let name = signature.name(*symbol);
        signature.arity(*symbol) == 0
            && name.chars().count() == 1
            && name.starts_with(char::is_alphabetic)
            && !signature.lexicon.variables.contains_key(name)
            && [&equation.left, &equation.right].iter().all(|side| side.symbols().any(|other| other == *symbol))
    };
    let names: Vec<&str> = (first_new..signature.len())
        .map(Sym::new)
        .filter(looks_variable)
        .map(|symbol| signature.name(symbol))
        .collect();
    let verb = if names.len() == 1 { " is a constant" } else { " are constants" };
    (!names.is_empty()).then(|| {
        let remedy = code(format!("vars {}", names.join(", ")));
        let note = text!["Note: ", listing(names), verb, ". Variables are the letters u to z; to use others, "];
        text![note, code("undo"), " and declare ", remedy, " first."]
    })
}

pub(super) fn infix(operator: &Word, fixity: Fixity, context: &mut Context<'_>) -> Answer {
    let signature = &mut context.change().signature;
    let namesakes = signature.named(&operator.text);
    if let Some(&symbol) = namesakes.iter().find(|&&symbol| signature.arity(symbol) != 2 && operator.text != "-") {
        let message =
            format!("`{}` has {}, so it cannot be infix", operator.text, count(signature.arity(symbol), "argument"));
        return Err(Error::at(operator.span, message).with_hint("choose another name").into());
    }
    let lexicon = Arc::make_mut(&mut signature.lexicon);
    lexicon.variables.shift_remove(&operator.text);
    lexicon.infixes.insert(operator.text.clone(), fixity);
    Ok(Outcome::ok())
}

/// `vars` or `constants`.
pub(super) fn names(names: &[Word], are_variables: bool, context: &mut Context<'_>) -> Answer {
    let signature = &mut context.change().signature;
    for name in names {
        if signature.lexicon.infixes.contains_key(&name.text) {
            let error = Error::at(name.span, format!("`{}` is an infix operator", name.text));
            return Err(error.with_hint("choose another name").into());
        }
        Arc::make_mut(&mut signature.lexicon).variables.insert(name.text.clone(), are_variables);
    }
    let is_constant = |name: &&Word| signature.named(&name.text).iter().any(|&symbol| signature.arity(symbol) == 0);
    let shadowed = names.iter().filter(|_| are_variables).filter(is_constant);
    Ok(shadowed.fold(Outcome::ok(), |outcome, Word { text: name, .. }| {
        outcome.say(format!(
            "Note: {name} is a constant in what was stated before. That constant is now written '{name}'."
        ))
    }))
}

pub(super) fn delete(names: &[Word], context: &mut Context<'_>) -> Answer {
    let theory = context.change();
    let (formulas, names): (Vec<&Word>, Vec<&Word>) =
        names.iter().partition(|name| theory.formula(&name.text).is_some());
    let (declared, facts): (Vec<&Word>, Vec<&Word>) = names.into_iter().partition(|name| is_deletable(name, theory));
    let mut unwanted: Vec<FactRef> = facts.iter().map(|name| theory.find(name).cloned()).collect::<Result<_, _>>()?;
    let deletion = Deletion::new(declared.clone(), theory);
    unwanted.extend(deletion.rules().cloned());
    let (mut dependants, mut reinstated) = theory.delete(&unwanted);
    let weakened = super::laws::unsupported(theory);
    if !weakened.is_empty() {
        dependants.extend(theory.change_laws(&weakened));
        reinstated = theory.current().iter().cloned().collect();
    }
    let name = |fact: &FactRef| fact.name.to_string();
    let asked: Vec<String> =
        declared.iter().chain(&formulas).map(|word| word.text.clone()).chain(unwanted.iter().map(name)).collect();
    let mut withdrawn = deletion.finish(theory)?;
    withdrawn.extend(theory.withdraw_formulas(&formulas));
    theory.free_built_in_names();
    let dependants: Vec<String> =
        dependants.iter().map(name).chain(withdrawn.iter().map(|name| name.to_string())).collect();
    let labels = |names: &[String]| match names.len() {
        0..=12 => listing(names.iter().map(|name| label(name))),
        many => count(many, "fact").into(),
    };
    let also =
        if dependants.is_empty() { text![] } else { text![", and what was derived from that: ", labels(&dependants)] };
    let outcome =
        Outcome::ok().say(text!["Deleted ", labels(&asked), also, "."]).with("deleted", [asked, dependants].concat());
    Ok(match reinstated.is_empty() {
        true => outcome,
        false => outcome.say("These axioms still hold, so they are back in use:").show(theory.rows(&reinstated)),
    })
}
