//! The theory as a problem file, and what such a file cannot say of it.

use super::checks::lists;
use super::laws::Law;
use super::{Theory, tptp};
use crate::report::{Error, Text, label, listing, text};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::term::{TermExt, plain};
use crate::session::formats::{System, write_ari, write_wst};
use crate::syntax::formats::Theory as Declared;

/// The rules and equations alone.
pub(super) fn as_wst(theory: &Theory) -> String {
    write_wst(&theory.signature, &System { strategy: None, ..system(theory) })
}

/// `theory` in the format that `extension`, in lower case, stands for, and what is omitted. A comment repeats that.
pub(crate) fn exported(extension: &str, theory: &Theory) -> Result<(String, Vec<Text>), Error> {
    let (mut file, [open, close], omitted) = match extension {
        "p" | "ax" | "tptp" => (tptp::exported(theory)?, ["% ", ""], beyond_tptp(theory)),
        "trs" | "ari" => {
            if let Some(stated) = theory.formula_axioms().next() {
                let error =
                    Error::new(format!("{} is a formula, which a `.{extension}` file cannot hold", stated.name));
                return Err(error.with_hint("export to `.p`, or delete it first"));
            }
            let mut system = system(theory);
            let omitted = beyond_rewriting(&mut system, extension == "ari", theory);
            match extension {
                "ari" => (write_ari(&theory.signature, &system), ["; ", ""], omitted),
                _ => (write_wst(&theory.signature, &system), ["(COMMENT ", ")"], omitted),
            }
        }
        _ => {
            return Err(Error::new(format!("cannot export to `.{extension}`"))
                .with_hint("the formats are `.html`, `.tex`, `.md`, `.dot`, `.p`, `.trs`, `.ari` and `.ms`"));
        }
    };
    let omitted = [beyond_equations(theory), omitted].concat();
    if !omitted.is_empty() {
        let all = listing(omitted.clone()).to_string().replace(|next: char| next.is_control(), " ");
        file += &format!("{open}This file omits {}.{close}\n", all.replace(['(', ')'], " "));
    }
    Ok((file, omitted))
}

/// Each fact of a loaded file has the part again that it had there.
fn system(theory: &Theory) -> System<'_> {
    let (signature, provisos) = (&theory.signature, &theory.provisos);
    let declared = |symbol| {
        signature.laws(symbol).map(|laws| (if laws.associative { Declared::Ac } else { Declared::Commutative }, symbol))
    };
    let mut system = System {
        theories: signature.symbols().filter_map(declared).collect(),
        strategy: provisos.strategy.as_deref(),
        conditions: provisos.conditions.as_deref(),
        ..System::default()
    };
    let built_in = theory.axioms.iter().filter(|axiom| axiom.is_built_in() && lists(&provisos.improper, axiom));
    for fact in theory.rules().chain(theory.equations()).chain(built_in) {
        let stated = fact.written().filter(|_| fact.is_built_in()).unwrap_or(&fact.equation);
        let (equation, is_rule) = (stated.map(plain), fact.is_rule || lists(&provisos.improper, fact));
        let is_modulo = !is_rule && lists(&provisos.modulo, fact);
        match equation.left.root().filter(|&root| is_modulo && Law::Associative.is(root, &equation)) {
            Some(symbol) => system.theories.push((Declared::Associative, symbol)),
            None if is_modulo => system.modulo.push(equation),
            None if !is_rule => system.equations.push(equation),
            None if lists(&provisos.relative, fact) => system.relative.push(equation),
            None => system.rules.push(equation),
        }
    }
    system
}

/// What no format here can say.
fn beyond_equations(theory: &Theory) -> Vec<Text> {
    let has_connectives = theory.axioms.iter().any(|axiom| theory.signature.has_connectives(&axiom.equation));
    let all = [
        (theory.signature.has_sorts, "the sorts and datatypes"),
        (has_connectives, "the meaning of `if` and of connectives within terms"),
        (theory.tip_goal.is_some(), "the goal"),
    ];
    all.into_iter().filter(|(applies, _)| *applies).map(|(_, what)| text![what]).collect()
}

fn beyond_tptp(theory: &Theory) -> Vec<Text> {
    let compares = |axiom: &&FactRef| axiom.is_rule && axiom.equation.conditions.iter().any(|it| !it.equal);
    let first = theory.axioms.iter().find(compares);
    Vec::from_iter(first.map(|rule| text!["that != compares normal forms in a rule such as ", label(&rule.name)]))
}

/// Takes a strategy out of `system` if it cannot be written. A replacement map is not kept, so it never can.
fn beyond_rewriting(system: &mut System<'_>, is_ari: bool, theory: &Theory) -> Vec<Text> {
    let lost = system.strategy.take_if(|strategy| is_ari || !matches!(*strategy, "innermost" | "outermost"));
    let mut omitted = Vec::from_iter(lost.map(|strategy| text!["the ", strategy, " strategy"]));
    if is_ari && !system.equations.is_empty() {
        omitted.push(text!["that the equations hold in both directions"]);
    }
    if let Some(posed) = &theory.posed {
        omitted.extend((!posed.goals.is_empty() && !posed.is_first_order()).then(|| text!["the goal"]));
        let has_formulas = posed.is_first_order().then(|| text!["the formulas that are no equations"]);
        omitted.extend(has_formulas.or_else(|| posed.has_set_aside().then(|| posed.list_set_aside())));
    }
    omitted
}
