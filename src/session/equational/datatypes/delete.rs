//! What `delete` does to datatypes, definitions and inductive theorems.

use std::sync::Arc;

use super::super::Theory;
use crate::report::Error;
use crate::rewriting::derivation::FactRef;
use crate::rewriting::term::{Equation, Sym, TermExt};
use crate::syntax::Word;

/// Whether `name` is that of an inductive theorem, a sort or a declared symbol, and of no rule or equation.
pub(in super::super) fn is_deletable(name: &Word, theory: &Theory) -> bool {
    theory.named(&name.text).is_none()
        && (theory.inductive_theorem(&name.text).is_some()
            || theory.library.sort(&name.text).is_some()
            || declared(name, theory).next().is_some())
}

fn declared<'a>(name: &Word, theory: &'a Theory) -> impl Iterator<Item = Sym> + use<'a> {
    theory.signature.named(&name.text).iter().copied().filter(|&symbol| theory.library.declaration(symbol).is_some())
}

/// The deletion of some names for which [`is_deletable`] holds, and of any rules and equations.
pub(in super::super) struct Deletion<'a> {
    names: Vec<&'a Word>,
    /// The functions among the names.
    symbols: Vec<Sym>,
    before: Theory,
}

impl<'a> Deletion<'a> {
    pub fn new(names: Vec<&'a Word>, theory: &Theory) -> Self {
        let is_function =
            |name: &&&Word| theory.inductive_theorem(&name.text).is_none() && theory.library.sort(&name.text).is_none();
        let symbols = names.iter().filter(is_function).flat_map(|name| declared(name, theory)).collect();
        Self { names, symbols, before: theory.clone() }
    }

    /// The rules that define the functions.
    pub fn rules(&self) -> impl Iterator<Item = &FactRef> {
        let defines = |written: &Equation| {
            written.left.root().is_some_and(|root| self.symbols.contains(&root)) && self.is_defining(written)
        };
        self.before.axioms.iter().filter(move |axiom| axiom.written().is_some_and(defines))
    }

    /// A conditional rule may have become a branch of an `if`.
    fn is_defining(&self, axiom: &Equation) -> bool {
        let left = axiom.renumbered().left;
        let own = left.root().and_then(|root| self.before.library.declaration(root));
        self.before.library.has_equation(axiom)
            || !axiom.conditions.is_empty() && own.is_some_and(|own| own.equations.iter().any(|each| each.left == left))
    }

    /// Call it once the rules and equations are gone. Gives the theorems that went with them.
    pub fn finish(&self, theory: &mut Theory) -> Result<Vec<Arc<str>>, Error> {
        let lost = self.before.axioms.iter().filter(|axiom| theory.named(&axiom.name).is_none());
        let broken = lost.filter_map(|axiom| axiom.written()).filter(|axiom| self.is_defining(axiom));
        let broken: Vec<Sym> = broken.filter_map(|axiom| axiom.left.root()).collect();
        theory.library.undefine([&broken[..], &self.symbols].concat());
        let mut forgotten = self.symbols.clone();
        let others = || self.names.iter().filter(|name| self.before.inductive_theorem(&name.text).is_none());
        for name in others().filter(|name| self.before.library.sort(&name.text).is_none()) {
            for symbol in declared(name, &self.before) {
                theory.library.forget(&theory.signature, symbol).map_err(|error| error.or_at(name.span))?;
            }
        }
        for (name, sort) in others().filter_map(|name| Some((name, self.before.library.sort(&name.text)?))) {
            forgotten.extend(&sort.constructors);
            theory.library.forget_sort(&mut theory.signature, &name.text).map_err(|error| error.or_at(name.span))?;
        }
        theory.withdraw_posed_goal(&forgotten);
        let is_named = |name: &str| self.names.iter().any(|word| word.text == name);
        let mut gone = theory.withdraw_theorems(|theorem, theory| {
            let mut basis = theorem.basis.iter().filter_map(|name| theory.named(name)).map(|fact| &fact.equation);
            let mentions = |equation: &Equation| {
                let reached = self.before.library.reached(equation.symbols());
                forgotten.iter().any(|symbol| reached.contains(symbol))
            };
            is_named(&theorem.name)
                || theorem.clause.types.iter().any(|sort| theory.library.check_type(sort).is_err())
                || mentions(&theorem.clause.equation)
                || basis.any(mentions)
        });
        gone.retain(|name| !is_named(name));
        Ok(gone)
    }
}
