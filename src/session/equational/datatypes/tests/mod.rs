//! What the tests of datatypes share.

mod definitions;
mod goals;
mod properties;

use num_bigint::BigInt;

use super::super::{Theory, saved_lines};
use super::{InductiveGoal, inductive_goal, show_clause};
use crate::report::{Outcome, Status};
use crate::rewriting::induct::library::{Function, Scheme, Type};
use crate::rewriting::induct::program::{Clause, Kind, Program, Role};
use crate::rewriting::term::{Equation, Term, TermExt};
use crate::run::{Budget, Limits};
use crate::session::terms::Reader;
use crate::session::{Failure, Session};
use crate::syntax::parse_formula;

const PRELUDE: &str = "set trace off
    datatype nat = 0 | s(nat)
    datatype list(a) = nil | cons(a, list(a))
    define { x + 0 = x; x + s(y) = s(x + y) }
    define { le(0, y) = true; le(s(x), 0) = false; le(s(x), s(y)) = le(x, y) }
    define { app(nil, ys) = ys; app(cons(x, xs), ys) = cons(x, app(xs, ys)) }
    define { len(nil) = 0; len(cons(x, xs)) = s(len(xs)) }\n";

fn budget() -> Budget {
    Budget::new(Limits { time: None, megabytes: None, interrupt: Default::default(), progress: None })
}

fn run(session: &mut Session, script: &str) -> Outcome {
    let mut outcomes = session.run(script);
    let last = outcomes.pop().unwrap();
    outcomes.iter().for_each(|outcome| assert!(outcome.error().is_none(), "{:?}", outcome.error()));
    last
}

fn session(script: &str) -> Session {
    let mut session = Session::new();
    run(&mut session, &format!("{PRELUDE}{script}\nshow"));
    session
}

fn last(script: &str) -> Outcome {
    run(&mut Session::new(), &format!("{PRELUDE}{script}"))
}

/// The message of the last command's error, and the text that it points at.
fn refusal(script: &str) -> (String, String) {
    let outcome = last(script);
    let error = outcome.error().unwrap_or_else(|| panic!("{script} is accepted"));
    (error.message().to_owned(), error.place().unwrap().culprit.clone())
}

fn try_goal(session: &mut Session, text: &str) -> Result<Option<InductiveGoal>, Failure> {
    let tree = parse_formula(text, &session.theory.signature.lexicon).unwrap();
    inductive_goal(&tree, &mut session.theory, &budget())
}

fn goal(session: &mut Session, text: &str) -> InductiveGoal {
    try_goal(session, text).unwrap().unwrap()
}

fn assume(session: &mut Session, name: &str, text: &str) {
    let goal = goal(session, text);
    session.theory.add_inductive_theorem(name.into(), &goal, [].into());
}

/// The goal's program, which is checked to be well sorted.
fn program(session: &mut Session, text: &str) -> (Program, Clause) {
    let (program, clause) = goal(session, text).program().unwrap();
    let check = |equation: &Equation, mut sorts: Vec<Option<usize>>| {
        sorts.resize(sorts.len().max(equation.var_limit() as usize), None);
        let mut sort = |term: &Term, wanted: usize| match term.as_var() {
            Some(variable) => assert_eq!(*sorts[variable as usize].get_or_insert(wanted), wanted),
            None => assert_eq!(program.sort_of(term, &[]), wanted),
        };
        for call in equation.terms().flat_map(|term| (0..term.len()).map(|offset| term.at(offset))) {
            let wanted = call.root().map_or(&[][..], |root| &program.symbol(root).arguments);
            call.args().zip(wanted).for_each(|(argument, &wanted)| sort(argument, wanted));
        }
        equation.left.root().inspect(|&root| sort(&equation.right, program.symbol(root).result));
    };
    program.symbols.iter().flat_map(|symbol| &symbol.equations).for_each(|equation| check(equation, Vec::new()));
    for clause in program.givens.iter().map(|given| &given.clause).chain([&clause]) {
        check(&clause.equation, clause.sorts.iter().copied().map(Some).collect());
    }
    (program, clause)
}

/// The name and result sort of each function.
fn functions(program: &Program) -> Vec<String> {
    let symbols = program.signature.symbols().filter(|&symbol| program.symbol(symbol).role != Role::Constructor);
    symbols
        .map(|symbol| {
            format!("{}: {}", program.signature.name(symbol), program.sorts[program.symbol(symbol).result].name)
        })
        .collect()
}

fn theorems(session: &Session) -> Vec<&str> {
    session.theory.inductive.iter().map(|theorem| &*theorem.name).collect()
}

fn reloaded(theory: &Theory) -> Session {
    let (lines, mut copy) = (saved_lines(theory), Session::new());
    run(&mut copy, &format!("{}\nshow", lines.join("\n")));
    assert_eq!(saved_lines(&copy.theory), lines);
    copy
}
