//! Datatypes, sorts and clauses as they are shown.

use std::sync::Arc;

use super::super::Theory;
use crate::report::{Block, Expr, Notation, Outcome, text};
use crate::rewriting::induct::library::Type;
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Connective, Equation, Signature, Sym, Term, TermExt};

pub(in super::super) fn show_datatypes(theory: &Theory) -> Outcome {
    let datatypes =
        theory.library.sorts().filter(|(name, sort)| &***name != Type::BOOLEAN && !sort.constructors.is_empty());
    let lines: Vec<String> = datatypes.map(|(name, _)| datatype_line(name, theory)).collect();
    let outcome = Outcome::ok().show(lines.iter().map(|line| Block::row("", line.clone(), "")));
    if lines.is_empty() { outcome.say("There are no datatypes.") } else { outcome }.with("datatypes", lines)
}

/// As `datatype` takes it.
pub(super) fn datatype_line(name: &str, theory: &Theory) -> String {
    let Some(sort) = theory.library.sort(name) else { return String::new() };
    let constructor = |&symbol: &Sym| {
        let fields = theory.library.declaration(symbol).into_iter().flat_map(|known| &known.scheme.arguments);
        let (fields, name): (Vec<String>, _) = (fields.map(Type::to_string).collect(), theory.signature.name(symbol));
        match (&fields[..], theory.signature.show_symbol(symbol)) {
            ([], shown) => shown.to_string(),
            ([left, right], _) if theory.signature.lexicon.term_operator(name).is_some() => {
                format!("{left} {name} {right}")
            }
            (_, shown) => format!("{shown}({})", fields.join(", ")),
        }
    };
    let head = Type::named(name, (0..sort.parameters as u32).map(Type::Variable).collect());
    format!("{head} = {}", sort.constructors.iter().map(constructor).collect::<Vec<_>>().join(" | "))
}

/// The sort of a declared symbol, and what kind of symbol it is.
pub(in super::super) fn sort_of(symbol: Sym, theory: &Theory) -> Option<(String, &'static str)> {
    let declaration = theory.library.declaration(symbol)?;
    let kind = match declaration.role {
        Role::Constructor => "constructor",
        Role::Defined { terminates: false } => "defined, not known to terminate",
        Role::Defined { .. } | Role::Match | Role::Closure => "defined",
        Role::Free => "",
        _ => "built in",
    };
    Some((declaration.scheme.to_string(), kind))
}

/// As `symbol` takes it.
pub(in super::super) fn show_name(symbol: Sym, signature: &Signature) -> Expr {
    match signature.lexicon.term_operator(signature.name(symbol)) {
        Some(_) => Expr::apply(signature.name(symbol), Notation::Call, []),
        None => signature.show_symbol(symbol),
    }
}

pub(super) fn sort_row(symbol: Sym, theory: &Theory) -> Block {
    let sort = sort_of(symbol, theory).unwrap_or_default().0;
    Block::row("", text![show_name(symbol, &theory.signature), " : ", sort], "")
}

/// A clause as a formula: `p` for `p = true`, and `s != t` for `(s = t) = false`. The signature may be a program's.
pub(in super::super) fn show_clause(equation: &Equation, variables: &[Arc<str>], signature: &Signature) -> Expr {
    let mut scope = signature.scope(variables);
    let mut literal = |left: &Term, right: &Term| {
        let connective = left.root().and_then(|root| signature.as_connective(root));
        match (right.root().map(|root| signature.name(root)), connective, &left.args().collect::<Vec<_>>()[..]) {
            (Some("false"), Some(Connective::Equal), [first, second]) => scope.relation(first, "!=", second),
            (Some("false"), ..) if signature.named("not").is_empty() => {
                Expr::apply("not", Notation::Call, [scope.term(left)])
            }
            (Some("true"), ..) => scope.term(left),
            _ => scope.relation(left, "=", right),
        }
    };
    let conclusion = literal(&equation.left, &equation.right);
    let conditions: Vec<Expr> = equation.conditions.iter().map(|each| literal(&each.left, &each.right)).collect();
    if conditions.is_empty() { conclusion } else { Expr::connect("if", [conclusion, Expr::connect("and", conditions)]) }
}
