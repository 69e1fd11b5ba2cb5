//! `introduce`: a new symbol for both sides of an equation, or for a term.

use super::Theory;
use crate::report::{Error, Outcome, Text, text};
use crate::rewriting::complete::{Obstruction, obstruction};
use crate::rewriting::derivation::{Chain, Fact, FactRef, Origin};
use crate::rewriting::term::{Equation, TermExt};
use crate::session::terms::Reader;
use crate::session::{Answer, Context};
use crate::syntax::{Tree, Word};

pub(super) fn introduce(symbol: &Word, meaning: Option<&Tree>, context: &mut Context<'_>) -> Answer {
    let theory = context.change();
    let (definitions, meant): (Vec<FactRef>, Text) = match meaning {
        Some(tree)
            if tree.nodes().len() > 1
                || (theory.named(&tree[0].name).is_none() && !theory.signature.named(&tree[0].name).is_empty()) =>
        {
            let mut reader = Reader::new(&mut theory.signature);
            let (term, variables) = (reader.term(tree, tree.root())?, reader.variable_names());
            require_new(symbol, theory)?;
            let meant = theory.signature.scope(&variables).term(&term).into();
            let equation = naming(&symbol.text, &Equation::new(term.clone(), term), theory);
            let definition =
                Fact::new(theory.counters.equation(), equation, false, variables, Origin::Definition(None));
            theory.add_axiom(&definition);
            (vec![definition], meant)
        }
        _ => {
            let name = meaning.map(|tree| Word { text: tree[0].name.to_string(), span: tree[0].span });
            let fact = equation_for(symbol, name.as_ref(), theory)?.clone();
            require_new(symbol, theory)?;
            (define(&symbol.text, &fact, theory), text!["both sides of ", fact.label()])
        }
    };
    let new = theory.signature.scope(&definitions[0].variables).term(&definitions[0].equation.right);
    let outcome = Outcome::ok().say(text![new, " stands for ", meant, ":"]);
    Ok(outcome.show(theory.rows(&definitions)).with("equations", theory.statements(&definitions)))
}

fn require_new(symbol: &Word, theory: &Theory) -> Result<(), Error> {
    if theory.signature.named(&symbol.text).is_empty() {
        return Ok(());
    }
    let error = Error::at(symbol.span, format!("the symbol `{}` is in use", symbol.text));
    Err(error.with_hint(format!("`{}` is free", theory.signature.unused_name("f"))))
}

/// The named equation, or else the smallest that needs a new symbol.
fn equation_for<'a>(symbol: &Word, name: Option<&Word>, theory: &'a Theory) -> Result<&'a FactRef, Error> {
    let Some(name) = name else {
        let splits = |fact: &&FactRef| {
            !fact.is_conditional()
                && obstruction(&fact.equation.left, &fact.equation.right) == Some(Obstruction::Variables)
        };
        return theory.equations().filter(splits).min_by_key(|fact| fact.equation.size()).ok_or_else(|| {
            let hint = format!("as in `introduce {0} for e3`, or `introduce {0} for g(f(x))`", symbol.text);
            Error::at(symbol.span, "say what the symbol stands for").with_hint(hint)
        });
    };
    match theory.find_current(name)? {
        fact if fact.is_conditional() => {
            Err(Error::at(name.span, format!("{} has a condition", fact.name))
                .with_hint("choose an equation without one"))
        }
        fact => Ok(fact),
    }
}

fn naming(name: &str, equation: &Equation, theory: &mut Theory) -> Equation {
    equation.naming(theory.signature.intern(name, equation.shared_vars().len()).expect("the name is new"))
}

/// Replaces `s = t` by `s = f(...)` and `t = f(...)`, where `f` is the new symbol `name`.
pub(super) fn define(name: &str, fact: &FactRef, theory: &mut Theory) -> Vec<FactRef> {
    let equation = naming(name, &fact.equation, theory);
    let variables = fact.variables.iter().take(equation.left.var_limit() as usize).cloned().collect();
    let definition =
        Fact::new(theory.counters.equation(), equation, false, variables, Origin::Definition(Some(fact.clone())));
    let (mut chain, mut counters) = (Chain::across(fact).reversed(), theory.counters);
    chain.push(&definition, false, definition.equation.right.clone());
    let other = Fact::derived(counters.equation(), false, chain, &fact.variables);
    theory.exchange(Some(fact), None);
    theory.add_axiom(&definition);
    if other.equation == definition.equation {
        return vec![definition];
    }
    theory.counters = counters;
    theory.exchange(None, Some(&other));
    vec![definition, other]
}
