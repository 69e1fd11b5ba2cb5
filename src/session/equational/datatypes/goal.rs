//! A goal about datatypes, with all that its proof may use.

use std::sync::Arc;

use super::super::Theory;
use super::read::statement;
use crate::report::{Error, Lexicon};
use crate::rewriting::induct::library::{Assumption, Flaw, Library, Type, TypedClause};
use crate::rewriting::induct::program::{Clause, Program};
use crate::rewriting::induct::satisfiable::are_satisfiable;
use crate::rewriting::term::{Connective, Equation, Signature, Sym, TermExt, plain};
use crate::run::Budget;
use crate::session::Failure;
use crate::session::terms::Reader;
use crate::syntax::{Form, Tree};

#[derive(Clone)]
pub(in super::super) struct InductiveGoal {
    pub clause: TypedClause,
    /// What the user called its variables.
    pub variables: Vec<Arc<str>>,
    setting: Setting,
    is_from_file: bool,
}

/// The library with what plain rules and axioms add to it.
#[derive(Clone)]
pub(super) struct Setting {
    pub library: Library,
    pub signature: Signature,
    /// The axioms that belong to no definition, and the inductive theorems.
    pub givens: Vec<Assumption>,
    /// Whether there are axioms that are no equations, which induction does not use.
    has_formulas: bool,
}

/// Each axiom with its name, in the terms in which it was written.
pub(super) fn plain_axioms(theory: &Theory) -> Vec<(Arc<str>, Equation)> {
    let axioms = theory.axioms.iter();
    axioms
        .map(|axiom| (axiom.name.clone(), axiom.written().cloned().unwrap_or_else(|| axiom.equation.map(plain))))
        .collect()
}

impl Setting {
    /// Gives the sorts of the goal's variables too, or why it has none.
    pub fn new(
        theory: &Theory,
        goal: Option<&Equation>,
        budget: &Budget,
    ) -> Result<(Self, Result<Vec<Type>, Flaw>), Failure> {
        let (mut library, mut signature) = (theory.library.clone(), theory.signature.clone());
        library.add_connectives(&mut signature)?;
        let mut axioms = plain_axioms(theory);
        axioms.retain(|(_, axiom)| !library.has_equation(axiom));
        let mut adopt = |library: &mut Library, signature: &mut Signature| -> Result<Vec<Equation>, Failure> {
            let taken = library.adopt(signature, &axioms.iter().map(|(_, axiom)| axiom).collect::<Vec<_>>(), budget)?;
            axioms.retain(|(_, axiom)| !taken.contains(&axiom.renumbered()));
            Ok(axioms.iter().map(|(_, axiom)| axiom.clone()).collect())
        };
        let rest = adopt(&mut library, &mut signature)?;
        let rest: Vec<&Equation> = rest.iter().collect();
        let types = library.infer_symbols(&signature, &rest, goal);
        if types.is_err() {
            library.infer_symbols(&signature, &rest, None).map_err(Error::from)?;
        }
        // Rules that call an undeclared function can be a definition now that it has a sort.
        adopt(&mut library, &mut signature)?;
        let mut givens = Vec::new();
        for (name, axiom) in axioms {
            let equation = library.without_inequations(&mut signature, &axiom)?;
            givens.push(Assumption { name, clause: TypedClause { equation, types: Vec::new() }, is_theorem: false });
        }
        givens.extend(theory.inductive.iter().map(|theorem| Assumption {
            name: theorem.name.clone(),
            clause: theorem.clause.clone(),
            is_theorem: true,
        }));
        Ok((Self { library, signature, givens, has_formulas: theory.has_formulas() }, types))
    }

    /// Whether a datatype or the integers occur in its sort. Booleans count only if the user said so.
    pub fn is_about_data(&self, symbol: Sym, theory: &Theory) -> bool {
        let is_declared = theory.library.declaration(symbol).is_some() && !self.library.is_constructor(symbol);
        let is_data = |name: &str| match name {
            Type::BOOLEAN => is_declared,
            _ => self.library.sort(name).is_none_or(|sort| !sort.constructors.is_empty()),
        };
        let sorts = self.library.declaration(symbol).into_iter().flat_map(|declaration| declaration.scheme.types());
        sorts.flat_map(Type::parts).filter_map(Type::name).any(is_data)
    }
}

/// None, with the theory as it was, unless the goal is about datatypes. Otherwise its symbols join the signature.
pub(in super::super) fn inductive_goal(
    tree: &Tree,
    theory: &mut Theory,
    budget: &Budget,
) -> Result<Option<InductiveGoal>, Failure> {
    let has_conditional = tree.nodes().iter().any(|node| &*node.name == Lexicon::CONDITIONAL);
    if !theory.signature.has_sorts && !has_conditional && theory.signature.connective(Connective::If).is_none() {
        return Ok(None);
    }
    let (mut root, mut bound) = (tree.root(), Vec::new());
    while let (Form::Binder, "forall", [names @ .., body]) =
        (tree[root].form, &*tree[root].name, &tree[root].operands[..])
    {
        bound.extend(names.iter().map(|&name| &*tree[name].name));
        root = *body;
    }
    let mut extended = theory.clone();
    if let Some(binder) = tree.nodes()[..=root as usize].iter().find(|node| node.form == Form::Binder) {
        let (setting, _) = Setting::new(theory, None, budget)?;
        let mut symbols = tree.nodes().iter().flat_map(|node| theory.signature.named(&node.name));
        let error = Error::at(binder.head, format!("induction cannot prove a goal with `{}` here", binder.name))
            .with_hint("put every `forall` first, and write a function for what is to exist");
        return if symbols.any(|&symbol| setting.is_about_data(symbol, theory)) { Err(error.into()) } else { Ok(None) };
    }
    let mut reader = Reader::as_written(&mut extended.signature).binding(bound.into_iter());
    let (stated, variables) = (statement(tree, root, false, &mut reader)?, reader.variable_names());
    let (setting, types) = Setting::new(&extended, Some(&stated.equation), budget)?;
    let counts =
        |symbol: Sym| setting.signature.as_connective(symbol).is_some() || setting.is_about_data(symbol, theory);
    // A definition or an axiom may lead from the goal's symbols to a datatype.
    let unsorted = TypedClause { equation: stated.equation.clone(), types: Vec::new() };
    let constrains = setting.library.constrains(&setting.signature, &unsorted);
    let axioms = setting.givens.iter().map(|given| &given.clause.equation).filter(|axiom| constrains(axiom));
    let mentioned = axioms.chain([&stated.equation]).flat_map(Equation::terms).flat_map(TermExt::symbols);
    let is_reached = setting.library.reached(mentioned).into_iter().any(counts);
    drop(constrains);
    if !is_reached {
        return Ok(None);
    }
    let types = types.map_err(|flaw| stated.blame(flaw))?;
    theory.signature = setting.signature.clone();
    Ok(Some(InductiveGoal {
        clause: TypedClause { equation: stated.equation, types },
        variables,
        setting,
        is_from_file: false,
    }))
}

impl InductiveGoal {
    /// The goal of a problem file, all of whose symbols are in the theory's library.
    pub fn new(
        clause: TypedClause,
        variables: Vec<Arc<str>>,
        theory: &Theory,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        Ok(Self { clause, variables, setting: Setting::new(theory, None, budget)?.0, is_from_file: true })
    }

    pub fn program(&self) -> Result<(Program, Clause), Error> {
        self.setting.library.program(&self.setting.signature, &self.clause, &self.setting.givens)
    }

    /// Whether an axiom may say more about the goal's symbols than their definitions do. If so, a
    /// counterexample is no disproof.
    pub fn is_constrained(&self) -> bool {
        let constrains = self.setting.library.constrains(&self.setting.signature, &self.clause);
        self.setting.has_formulas
            || self.setting.givens.iter().any(|given| !given.is_theorem && constrains(&given.clause.equation))
    }

    /// Whether it is the goal of a file whose assertions may contradict each other. It would then follow from them.
    pub fn may_be_vacuous(&self, seed: u64, budget: &Budget) -> bool {
        let Setting { library, signature, givens, .. } = &self.setting;
        let axioms: Vec<_> = givens.iter().filter(|given| !given.is_theorem).collect();
        self.is_from_file && !axioms.is_empty() && !are_satisfiable(library, signature, &axioms, seed, budget)
    }
}
