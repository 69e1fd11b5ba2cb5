//! The `restore` lines of a saved session.
//!
//! Only theorems by induction or refutation are taken on trust: each derivation is replayed, and completeness is checked again.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::checks::{Provisos, terminates};
use super::choice::OrderChoice;
use super::evaluation::evaluates_alike;
use super::laws::unsupported;
use super::ordering::apply_order_command;
use super::{Theory, datatypes, logic, tip, tptp};
use crate::report::{Error, Outcome, Span};
use crate::rewriting::complete::check_complete;
use crate::rewriting::derivation::{Chain, Fact, FactRef, Link, Names, Origin};
use crate::rewriting::rewrite::locate;
use crate::rewriting::term::{Equation, Laws, Matcher, Sym, TermBuf, TermExt, Var};
use crate::run::Budget;
use crate::session::terms::Reader;
use crate::session::{Answer, Context, Failure};
use crate::syntax::{Splitter, Tree, Word, parse};

pub(super) fn restore(keyword: &Word, items: &[Tree], context: &mut Context<'_>) -> Answer {
    let (budget, theory) = (context.budget, context.change());
    let facts = |theory: &Theory, items: &[Tree]| -> Result<Vec<FactRef>, Error> {
        items.iter().map(|item| theory.find(&word(item)).cloned()).collect()
    };
    match (keyword.text.as_str(), items) {
        ("begin", []) => *theory = Theory::default(),
        ("symbols", _) => {
            let mut reader = Reader::new(&mut theory.signature);
            items.iter().try_for_each(|item| reader.term(item, item.root()).map(drop))?;
        }
        (kind @ ("commutative" | "ac" | "aci"), [_] | [_, _]) if theory.axioms.is_empty() => {
            let mut reader = Reader::new(&mut theory.signature);
            let terms: Vec<TermBuf> =
                items.iter().map(|item| reader.term(item, item.root())).collect::<Result<_, _>>()?;
            let with_arity = |index: usize, arity: usize| {
                terms.get(index)?.root().filter(|&symbol| theory.signature.arity(symbol) == arity)
            };
            let symbol =
                with_arity(0, 2).ok_or_else(|| damaged(span(&items[0]), "this symbol does not have two arguments"))?;
            let laws =
                Laws { associative: kind != "commutative", identity: with_arity(1, 0), idempotent: kind == "aci" };
            theory.change_laws(&[(symbol, Some(laws))]);
        }
        ("given", [name, statement]) => {
            let axiom = stated(name, statement, None, theory)?;
            theory.add_axiom(&axiom);
        }
        ("definition", [name, statement, source @ ..]) if source.len() < 2 => {
            let source = facts(theory, source)?.pop();
            let definition = stated(name, statement, Some(Origin::Definition(source.clone())), theory)?;
            if !is_definition(&definition.equation, source.as_ref().map(|source| &source.equation), theory, budget)? {
                return Err(damaged(span(statement), "this does not define a new symbol"));
            }
            theory.add_axiom(&definition);
        }
        ("evaluated", [name, statement, rules @ ..]) => {
            let rules = facts(theory, rules)?;
            let fact = stated(name, statement, Some(Origin::Evaluated(rules.clone())), theory)?;
            if !rules.iter().all(|rule| rule.equation.is_rule_shaped())
                || !evaluates_alike(&fact.equation, &rules, budget)?
            {
                return Err(damaged(span(statement), "the rules do not prove this"));
            }
            theory.remember([&fact]);
        }
        (kind @ ("rule" | "equation"), [name, first, steps @ ..]) if steps.len() % 2 == 0 => {
            let fact = derived(name, first, steps, kind == "rule", theory, budget)?;
            theory.remember([&fact]);
        }
        ("formula", [name, statement]) => logic::restore(&word(name), statement, None, theory)?,
        ("consequence", [name, statement, basis @ ..]) => {
            logic::restore(&word(name), statement, Some(basis.iter().map(word).collect()), theory)?
        }
        ("problem", [name, truth, files @ ..]) if files.len() % 2 == 0 => {
            tptp::restore([name, truth], files, theory, budget)?
        }
        ("goal", _) => tip::restore(items, theory).ok_or_else(|| damaged(keyword.span, "this is no goal"))?,
        ("current", _) if !unsupported(theory).is_empty() => {
            return Err(damaged(keyword.span, "no axiom states a built-in law"));
        }
        ("current", _) => theory.set_current(&facts(theory, items)?),
        ("pinned", _) => facts(theory, items)?.iter().for_each(|rule| theory.pin(rule)),
        ("theorems", _) => facts(theory, items)?.iter().for_each(|theorem| theory.add_theorem(theorem)),
        ("names", _) => items.iter().for_each(|item| theory.counters.reserve(&word(item).text)),
        (kind @ ("strategy" | "conditions" | "improper" | "relative" | "modulo"), _) => {
            Provisos::restore(kind, items.iter().map(|item| word(item).text.into()).collect(), theory);
        }
        ("choice", _) => {
            let choice = choice(items, theory)?;
            theory.set_choice(choice);
        }
        ("ordering", _) => {
            let template = choice(items, theory)?.template(&theory.signature)?;
            theory.set_found_order(Arc::new(template.exact(&theory.signature)));
        }
        ("complete", []) if is_complete(theory, budget)? => theory.mark_complete(),
        ("complete", []) => return Err(damaged(keyword.span, "the rules are not complete")),
        (other, _) => datatypes::restore(other, items, theory, budget)
            .ok_or_else(|| damaged(keyword.span, "this line is not as `save` writes it"))??,
    }
    Ok(Outcome::ok())
}

/// Whether the right side is a new symbol, applied to distinct variables on which alone the left side depends.
fn is_definition(
    Equation { left, right, conditions }: &Equation,
    source: Option<&Equation>,
    theory: &Theory,
    budget: &Budget,
) -> Result<bool, Failure> {
    let named = source.cloned().unwrap_or_else(|| Equation::new(left.clone(), left.clone()));
    let parameters: BTreeSet<Var> = right.vars().collect();
    let is_new = |symbol: Sym| {
        !theory.symbols().contains(&symbol)
            && named.terms().chain([&left[..]]).flat_map(TermExt::symbols).all(|other| other != symbol)
    };
    let is_call = right.root().is_some_and(is_new) && parameters.len() + 1 == right.len();
    let mut is_function = |matcher: &mut Matcher<'_>| {
        Ok(named
            .shared_vars()
            .into_iter()
            .filter_map(|shared| matcher.value(shared))
            .flat_map(TermExt::vars)
            .all(|variable| parameters.contains(&variable)))
    };
    Ok(is_call
        && conditions.is_empty()
        && named.conditions.is_empty()
        && Matcher::new(budget).each(&named.left, left, &mut is_function)?)
}

fn damaged(span: Span, message: &str) -> Failure {
    edited(span, message).into()
}

/// The error for a line that `save` cannot have written.
pub(super) fn edited(span: Span, message: &str) -> Error {
    Error::at(span, message).with_hint("`restore` belongs to saved sessions; this one may have been edited")
}

fn span(item: &Tree) -> Span {
    item[item.root()].span
}

/// The name that an item is, or that it negates.
fn word(item: &Tree) -> Word {
    Word { text: item[0].name.to_string(), span: span(item) }
}

/// The fact of this origin, or else the axiom, that a statement makes.
fn stated(name: &Tree, statement: &Tree, origin: Option<Origin>, theory: &mut Theory) -> Result<FactRef, Error> {
    let root = statement.root();
    let conclusion = statement.connective(root, "if").map_or(root, |parts| parts[0]);
    let is_rule = statement.connective(conclusion, "->").is_some();
    let mut reader = Reader::as_written(&mut theory.signature);
    let equation = if is_rule { reader.rule(statement, root)? } else { reader.equation(statement, root)? };
    let variables = reader.variable_names();
    let (name, signature) = (theory.claim_name(Some(&word(name)), Names::equation)?, &theory.signature);
    Ok(match origin {
        Some(origin) => Fact::new(name, equation.map(|term| signature.canonical(term)), is_rule, variables, origin),
        None => Fact::given(name, equation, is_rule, variables, signature),
    })
}

fn derived(
    name: &Tree,
    first: &Tree,
    steps: &[Tree],
    is_rule: bool,
    theory: &mut Theory,
    budget: &Budget,
) -> Result<FactRef, Failure> {
    let mut signature = theory.signature.clone();
    let mut reader = Reader::new(&mut signature);
    let mut chain = Chain::at(reader.term(first, first.root())?);
    for step in steps.chunks(2) {
        let link = Link { fact: theory.find(&word(&step[0]))?.clone(), reversed: step[0].nodes().len() > 1 };
        let after = reader.term(&step[1], step[1].root())?;
        budget.spend(after.len())?;
        if link.fact.is_conditional() || locate(link.sides(), chain.last(), &after, budget)?.is_none() {
            return Err(damaged(span(&step[1]), &format!("{} does not lead to this term", link.fact.name)));
        }
        chain.push(&link.fact, link.reversed, after);
    }
    let variables = reader.variable_names();
    theory.signature = signature;
    let fact = Fact::derived(theory.claim_name(Some(&word(name)), Names::equation)?, is_rule, chain, &variables);
    match is_rule && !fact.equation.is_rule_shaped() {
        true => Err(damaged(span(first), "this cannot be a rule")),
        false => Ok(fact),
    }
}

/// Each item holds a command that fixes a part of the ordering.
fn choice(items: &[Tree], theory: &mut Theory) -> Result<OrderChoice, Failure> {
    let mut choice = OrderChoice::default();
    for item in items {
        let mut splitter = Splitter::default();
        splitter.push_line(&word(item).text);
        splitter.finish();
        let command = splitter.next_command().and_then(|source| parse(&source, &theory.signature.lexicon).ok());
        let applied = command.and_then(|command| apply_order_command(&command, &choice, &mut theory.signature).ok());
        choice = applied.ok_or_else(|| damaged(span(item), "this is no ordering"))?;
    }
    Ok(choice)
}

fn is_complete(theory: &Theory, budget: &Budget) -> Result<bool, Failure> {
    let rules: Vec<FactRef> = theory.current().iter().cloned().collect();
    for rule in &rules {
        let Equation { left, right, .. } = &rule.equation;
        let decreases = theory.found_order().map_or(Ok(true), |order| order.greater(left, right, budget))?;
        if !rule.is_rule || rule.is_conditional() || !decreases {
            return Ok(false);
        }
    }
    if theory.has_set_aside() || (theory.found_order().is_none() && !terminates(theory, budget)?) {
        return Ok(false);
    }
    Ok(check_complete(&rules, &theory.axioms.iter().cloned().collect::<Vec<_>>(), budget)?)
}
