//! `define`.

use std::sync::Arc;

use indexmap::IndexMap;

use super::super::Theory;
use super::goal::plain_axioms;
use super::read::{Statement, equation_within, split, statement};
use super::show::sort_row;
use crate::report::{Error, Outcome, listing, text};
use crate::rewriting::derivation::Fact;
use crate::rewriting::induct::library::{Function, brief};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Equation, Sym, TermExt};
use crate::run::Budget;
use crate::session::terms::{Reader, claim_head};
use crate::session::{Answer, Context, Failure};
use crate::syntax::Tree;

/// The equations of each function, with the names of their variables.
type Sources = IndexMap<Sym, Vec<(Statement, Vec<Arc<str>>)>>;

pub(in super::super) fn define(items: &[Tree], context: &mut Context<'_>) -> Answer {
    let (budget, theory) = (context.budget, context.change());
    let sources = read(items, theory)?;
    let new: Vec<Sym> =
        sources.keys().copied().filter(|&symbol| theory.library.declaration(symbol).is_none()).collect();
    check(&sources, theory, budget)?;
    let (mut rules, mut sorts) = (Vec::new(), serde_json::Map::new());
    for (&symbol, stated) in &sources {
        let Some(declaration) = theory.library.declaration(symbol).cloned() else { continue };
        sorts.insert(theory.signature.name(symbol).to_owned(), declaration.scheme.to_string().into());
        for equation in declaration.equations.iter() {
            let source = stated.iter().find(|(source, _)| source.equation.left == equation.left);
            let variables = source.map(|(_, names)| names.clone()).unwrap_or_default();
            let rule = Fact::given(theory.counters.rule(), equation.clone(), true, variables, &theory.signature);
            theory.add_axiom(&rule);
            theory.pin(&rule);
            rules.push(rule);
        }
    }
    let is_doubtful = |symbol: &&Sym| theory.library.role(**symbol) == Some(&Role::Defined { terminates: false });
    let doubtful: Vec<_> =
        sources.keys().filter(is_doubtful).map(|&symbol| theory.signature.show_symbol(symbol)).collect();
    let mut outcome = Outcome::ok()
        .show(sources.keys().map(|&symbol| sort_row(symbol, theory)))
        .show(theory.rows(&rules))
        .with("rules", theory.statements(&rules))
        .with("sorts", sorts)
        .with("terminates", doubtful.is_empty());
    if !doubtful.is_empty() {
        outcome = outcome.say(text![
            "Warning: the recursion of ",
            listing(doubtful),
            " is not known to end. No induction will follow it, and a verdict that needs it will assume that it ends."
        ]);
    }
    Ok(theory.withdraw_theorems_on(&new, outcome))
}

fn read(items: &[Tree], theory: &mut Theory) -> Result<Sources, Error> {
    theory.library.add_connectives(&mut theory.signature)?;
    for item in items {
        if let Some((equation, _)) = equation_within(item, split(item, item.root()).0) {
            claim_head(item, equation, &mut theory.signature);
        }
    }
    let mut sources = Sources::new();
    for item in items {
        let mut reader = Reader::as_written(&mut theory.signature);
        let (stated, names) = (statement(item, item.root(), true, &mut reader)?, reader.variable_names());
        let head = stated.equation.left.root().filter(|&head| theory.signature.as_connective(head).is_none());
        let head = head.ok_or_else(|| {
            Error::at(item[item.root()].span, "this does not start with the function that it defines")
                .with_hint("write it like `double(s(x)) = s(s(double(x)))`; a letter from u to z alone is a variable")
        })?;
        sources.entry(head).or_default().push((stated, names));
    }
    Ok(sources)
}

/// Puts the functions into the library, if they are well sorted and cover each case once.
fn check(sources: &Sources, theory: &mut Theory, budget: &Budget) -> Result<(), Failure> {
    let statements: Vec<&Statement> = sources.values().flatten().map(|(stated, _)| stated).collect();
    theory.library.add_connectives(&mut theory.signature)?;
    // Functions that plain rules define may be called too.
    let mut used = statements.iter().flat_map(|stated| stated.equation.symbols());
    if used.any(|symbol| !sources.contains_key(&symbol) && theory.library.declaration(symbol).is_none()) {
        let axioms = plain_axioms(theory);
        let is_other = |axiom: &&Equation| axiom.left.root().is_none_or(|root| !sources.contains_key(&root));
        let others: Vec<&Equation> = axioms.iter().map(|(_, axiom)| axiom).filter(is_other).collect();
        theory.library.adopt(&mut theory.signature, &others, budget)?;
    }
    let functions = sources.iter().map(|(&symbol, stated)| Function {
        symbol,
        scheme: None,
        role: Role::Defined { terminates: true },
        equations: stated.iter().map(|(stated, _)| stated.equation.clone()).collect(),
    });
    if let Err(flaw) = theory.library.define(&mut theory.signature, &functions.collect::<Vec<_>>(), budget) {
        budget.check()?;
        return Err(statements[flaw.equation.unwrap_or(0)].blame(flaw).into());
    }
    for (&symbol, stated) in sources {
        if let Some(case) = theory.library.missing_case(&theory.signature, symbol, budget)? {
            let case = brief(&theory.signature, &case);
            let error = Error::new(format!("no equation applies to {case}"))
                .with_hint(format!("add `{case} = ...` in the same braces, or use `rule` for a partial function"));
            return Err(stated[0].0.blame(error.into()).into());
        }
    }
    Ok(())
}
