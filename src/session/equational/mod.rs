//! The commands about equations and rules.

mod ask;
mod by_hand;
mod certify;
mod certify_induction;
mod checks;
mod choice;
mod complete;
mod datatypes;
mod declare;
mod evaluation;
mod explain;
mod export;
mod first_order;
mod goal;
mod higher_order;
mod induction;
mod interpretation;
mod introduce;
mod laws;
mod logic;
mod model;
mod narrow;
mod normalize;
mod ordered;
mod ordering;
mod pairs;
mod plain_steps;
mod problems;
mod prove;
mod restore;
mod save;
mod settle;
mod show;
mod solutions;
mod sorting;
mod theory;
mod tip;
mod tptp;
mod unifier_trace;
mod unifiers;
mod unify;
mod verdict;

pub(crate) use export::exported;
pub(crate) use problems::load_problem;
pub(crate) use save::saved_lines;
pub(crate) use theory::Theory;

use super::terms::Reader;
use super::{Answer, Context};
use crate::report::Error;
use crate::syntax::{Command, Tree, parse_formula};

pub(crate) fn run(command: &Command, context: &mut Context<'_>) -> Answer {
    match command {
        Command::Axiom { name, formula } => declare::axiom(name.as_ref(), formula, context),
        Command::Rule { name, formula } => declare::rule(name.as_ref(), formula, context),
        Command::Laws { symbols, associative } => laws::declare(symbols, *associative, context),
        Command::Datatype(specs) => datatypes::datatypes(specs, context),
        Command::Symbol { names, sort } => datatypes::symbols(names, sort, context),
        Command::Define(equations) => datatypes::define(equations, context),
        Command::Check(what) => checks::check(what, context),
        Command::Infix { operator, fixity } => declare::infix(operator, *fixity, context),
        Command::Vars(names) => declare::names(names, true, context),
        Command::Constants(names) => declare::names(names, false, context),
        Command::Delete(names) => declare::delete(names, context),
        Command::Show(what) => show::show(what.as_ref(), context),
        Command::Explain(name) => explain::explain(name.as_ref(), context),
        Command::Order(_) | Command::Status { .. } => ordering::choose_order(command, context),
        Command::Compare(left, right) => ordering::compare(left, right, context),
        Command::Normalize { term, outermost } => normalize::normalize(term, *outermost, context),
        Command::Unify(equations, limit) | Command::Match(equations, limit)
            if higher_order::is_higher_order(equations, &context.theory.signature) =>
        {
            let is_matching = matches!(command, Command::Match(..));
            higher_order::unify(equations, is_matching, limit.map(|limit| limit.value), context)
        }
        Command::Unify(_, Some(limit)) | Command::Match(_, Some(limit)) => {
            let error = Error::at(limit.span, "this problem is first-order, so it needs no limit");
            Err(error.with_hint("leave the limit out, or declare a function variable, as in `vars F`").into())
        }
        Command::Narrow(equations, limit) => narrow::narrow(equations, limit.map(|limit| limit.value), context),
        Command::Unify(equations, None) => unify::unify(equations, context),
        Command::Match(equations, None) => unify::match_patterns(equations, context),
        Command::CriticalPairs(rules) => pairs::critical_pairs(rules, context),
        Command::Deduce(first, second) => pairs::deduce(first, second, context),
        Command::Complete { ordered: false } => complete::complete(context),
        Command::Complete { ordered: true } => ordered::complete_ordered(context),
        Command::Step(steps) => ask::step(*steps, context),
        Command::Choose(number) => ask::choose(*number, context),
        Command::Orient { name, reverse } => by_hand::orient(name, *reverse, context),
        Command::Interreduce => by_hand::interreduce(context),
        Command::Introduce { symbol, meaning } => introduce::introduce(symbol, meaning.as_ref(), context),
        Command::Prove { name, goal, method, on } => {
            prove::prove(name.as_ref(), goal.as_ref(), method.as_ref(), on.as_ref(), context)
        }
        Command::Model(size) => model::model(*size, context),
        Command::Restore { keyword, items } => restore::restore(keyword, items, context),
        _ => Err(Error::new("this command does not apply to terms").into()),
    }
}

/// Whether `actual`, the value of a result, is the term `expected`.
pub(crate) fn same_value(theory: &Theory, expected: &Tree, actual: &str) -> bool {
    let Ok(actual) = parse_formula(actual, &theory.signature.lexicon) else { return false };
    let mut signature = theory.signature.clone();
    let mut reader = Reader::new(&mut signature);
    match (reader.term(expected, expected.root()), reader.term(&actual, actual.root())) {
        (Ok(expected), Ok(actual)) => expected == actual,
        _ => false,
    }
}
