//! `load` for a TIP file.

use std::sync::Arc;

use super::super::Theory;
use super::super::problems::FACTS_LISTED;
use super::posed::describe;
use super::reader::Reader;
use crate::report::{Error, Fixity, Grouping, Lexicon, Outcome, binding, count, is_plain_name, listing, text};
use crate::rewriting::derivation::{Fact, FactRef};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Signature, Sym};
use crate::session::{Answer, Context};
use crate::syntax::formats::tip;

pub(in super::super) fn load(text: &str, context: &mut Context<'_>) -> Answer {
    let file = tip::read(text)?;
    let commands = file.commands();
    if commands.is_empty() {
        return Err(Error::new("this file has no commands").with_hint("a goal looks like `(prove (= 1 1))`").into());
    }
    let (budget, theory) = (context.budget, context.change());
    let earlier = theory.signature.len();
    let mut problem = Reader::new(&file, &mut theory.signature, &mut theory.library, budget)?.problem(&commands)?;
    let symbols: Vec<Sym> = theory.signature.symbols().skip(earlier).collect();
    symbols.iter().for_each(|&symbol| choose_notation(symbol, &mut theory.signature));
    for statement in problem.goal.iter_mut().flatten().chain(&mut problem.axioms) {
        statement.variables = as_variables(&statement.variables, &mut theory.signature);
    }
    let is_function = |symbol: &Sym| {
        matches!(theory.library.role(*symbol), Some(Role::Defined { .. } | Role::Match))
            && theory.signature.as_connective(*symbol).is_none()
    };
    let functions: Vec<Sym> = symbols.into_iter().filter(is_function).collect();
    let rules: Vec<FactRef> = functions.iter().flat_map(|&function| add_rules(function, theory)).collect();
    let mut axioms = Vec::new();
    for axiom in problem.axioms {
        let name = theory.counters.equation();
        axioms.push(Fact::given(name, axiom.clause.equation, false, axiom.variables, &theory.signature));
    }
    axioms.iter().for_each(|axiom| theory.add_axiom(axiom));
    let goals = usize::from(problem.goal.is_some());
    theory.tip_goal = problem.goal.map(Arc::new).or(theory.tip_goal.take());
    let is_short = rules.len() + axioms.len() <= FACTS_LISTED;
    let mut outcome = Outcome::ok()
        .show(theory.rows(rules.iter().chain(&axioms).filter(|_| is_short)))
        .with("rules", theory.statements(&rules))
        .with("equations", theory.statements(&axioms));
    let is_doubtful = |symbol: &&Sym| theory.library.role(**symbol) == Some(&Role::Defined { terminates: false });
    let doubtful: Vec<_> =
        functions.iter().filter(is_doubtful).map(|&symbol| theory.signature.show_symbol(symbol)).collect();
    outcome = outcome.with("terminates", doubtful.is_empty());
    if !doubtful.is_empty() {
        outcome = outcome.say(text!["Note: the recursion of ", listing(doubtful), " is not known to end."]);
    }
    let read = listing([count(functions.len(), "function"), count(axioms.len(), "axiom"), count(goals, "goal")]);
    Ok(describe(outcome, theory).say(text!["Read ", read, "."]))
}

fn add_rules(function: Sym, theory: &mut Theory) -> Vec<FactRef> {
    let equations = theory.library.declaration(function).map(|declared| declared.equations.to_vec());
    let add = |equation| {
        let rule = Fact::given(theory.counters.rule(), equation, true, Vec::new(), &theory.signature);
        theory.add_axiom(&rule);
        theory.pin(&rule);
        rule
    };
    equations.into_iter().flatten().map(add).collect()
}

/// Spares the quotes of a constant such as `Z`, and of an operator such as `++`.
fn choose_notation(symbol: Sym, signature: &mut Signature) {
    let (name, arity) = (signature.name(symbol).to_owned(), signature.arity(symbol));
    if arity == 0 && signature.lexicon.is_variable(&name) {
        Arc::make_mut(&mut signature.lexicon).variables.insert(name, false);
    } else if arity == 2 && name.len() > 1 && name.bytes().all(|byte| byte == b'+') {
        let fixity = Fixity { binding: binding::SUM, grouping: Grouping::Left };
        Arc::make_mut(&mut signature.lexicon).infixes.entry(name).or_insert(fixity);
    }
}

/// The file's names, which become variables of the session, unless one of them cannot.
fn as_variables(names: &[Arc<str>], signature: &mut Signature) -> Vec<Arc<str>> {
    let is_free = |name: &Arc<str>| {
        is_plain_name(name)
            && signature.named(name).iter().all(|&symbol| signature.arity(symbol) > 0)
            && !signature.lexicon.infixes.contains_key(&**name)
            && !Lexicon::KEYWORDS.contains(&&**name)
            && !matches!(&**name, "_" | "then" | "else")
    };
    let mut seen = rustc_hash::FxHashSet::default();
    if !names.iter().all(|name| is_free(name) && seen.insert(name)) {
        let mut scope = signature.scope(&[]);
        return (0..).take(names.len()).map(|variable| scope.variable(variable)).collect();
    }
    for name in names {
        if !signature.lexicon.is_variable(name) {
            Arc::make_mut(&mut signature.lexicon).variables.insert(name.to_string(), true);
        }
    }
    names.to_vec()
}
