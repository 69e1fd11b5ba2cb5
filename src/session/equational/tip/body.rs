//! The checked terms of one command. Each bound variable has a number of its own, so nothing is ever captured.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::rewriting::induct::library::Type;
use crate::rewriting::term::{Sym, Var};
use crate::run::{Budget, Stop, deep};

/// A place in [`Body::nodes`].
pub(super) type NodeId = usize;

#[derive(Clone)]
pub(super) enum Form {
    Variable(Var),
    Call(Sym, Vec<NodeId>),
    /// A selector, its constructor and the place of its field, and the argument.
    Select(Sym, Sym, usize, NodeId),
    /// The first case that fits counts. With one case and no constructor, it is a `let` that is not inlined.
    Match(NodeId, Vec<Case>),
    Lambda(Vec<Var>, NodeId),
}

#[derive(Clone)]
pub(super) struct Case {
    pub constructor: Option<Sym>,
    /// The fields, or without a constructor the whole value.
    pub variables: Vec<Var>,
    pub body: NodeId,
}

pub(super) struct Node {
    pub form: Form,
    pub sort: Type,
    /// With every `let` inlined.
    pub size: usize,
}

pub(super) struct Variable {
    pub name: String,
    pub sort: Type,
    /// What a `let` binds it to.
    pub value: Option<NodeId>,
    pub uses: usize,
    pub is_matched: bool,
}

#[derive(Default)]
pub(super) struct Body {
    pub nodes: Vec<Node>,
    pub variables: Vec<Variable>,
}

impl Form {
    fn parts(&self) -> Vec<NodeId> {
        match self {
            Self::Variable(_) => Vec::new(),
            Self::Call(_, arguments) => arguments.clone(),
            Self::Select(.., inner) | Self::Lambda(_, inner) => vec![*inner],
            Self::Match(matched, cases) => [*matched].into_iter().chain(cases.iter().map(|case| case.body)).collect(),
        }
    }
}

impl Body {
    pub fn add(&mut self, form: Form, sort: Type) -> NodeId {
        let size =
            self.parts(&form).into_iter().fold(1, |size: usize, part| size.saturating_add(self.nodes[part].size));
        self.nodes.push(Node { form, sort, size });
        self.nodes.len() - 1
    }

    pub fn add_variable(&mut self, name: &str, sort: Type) -> Var {
        self.variables.push(Variable { name: name.to_owned(), sort, value: None, uses: 0, is_matched: false });
        self.variables.len() as Var - 1
    }

    pub fn variable(&self, variable: Var) -> &Variable {
        &self.variables[variable as usize]
    }

    /// The node itself, or what it stands for if it is the variable of a `let`.
    pub fn inlined(&self, mut node: NodeId) -> NodeId {
        while let Form::Variable(variable) = self.nodes[node].form {
            let Some(value) = self.variable(variable).value else { break };
            node = value;
        }
        node
    }

    /// The nodes in these, each once.
    pub fn within(&self, mut pending: Vec<NodeId>, budget: &Budget) -> Result<Vec<&Form>, Stop> {
        let (mut seen, mut forms) = (FxHashSet::default(), Vec::new());
        while let Some(node) = pending.pop() {
            budget.spend(5)?;
            if seen.insert(node) {
                forms.push(&self.nodes[node].form);
                pending.extend(self.parts(&self.nodes[node].form));
            }
        }
        Ok(forms)
    }

    /// The variables of `roots` that neither they nor `bound` bind.
    pub fn free(&self, roots: Vec<NodeId>, mut bound: Vec<Var>, budget: &Budget) -> Result<Vec<Var>, Stop> {
        let mut used = BTreeSet::new();
        for form in self.within(roots, budget)? {
            match form {
                Form::Variable(variable) if self.variable(*variable).value.is_none() => drop(used.insert(*variable)),
                Form::Match(_, cases) => bound.extend(cases.iter().flat_map(|case| &case.variables)),
                Form::Lambda(parameters, _) => bound.extend(parameters),
                _ => {}
            }
        }
        for variable in bound {
            used.remove(&variable);
        }
        Ok(used.into_iter().collect())
    }

    /// How often one evaluation of `node` may need the variable. `conditional` is the symbol of `if`.
    pub fn needs(&self, node: NodeId, variable: Var, conditional: Sym, budget: &Budget) -> Result<usize, Stop> {
        budget.spend(5)?;
        let form = &self.nodes[node].form;
        if matches!(form, Form::Variable(other) if *other == variable) {
            return Ok(1);
        }
        // What was read before the variable was bound cannot hold it.
        let later = |part: NodeId| self.variable(variable).value.is_none_or(|value| part > value);
        let need = |part| if later(part) { deep(|| self.needs(part, variable, conditional, budget)) } else { Ok(0) };
        let parts = self.parts(form).into_iter().map(need).collect::<Result<Vec<_>, _>>()?;
        let chooses =
            matches!(form, Form::Match(..)) || matches!(form, Form::Call(symbol, _) if *symbol == conditional);
        Ok(if chooses { parts[0] + parts[1..].iter().max().unwrap_or(&0) } else { parts.iter().sum() })
    }

    fn parts(&self, form: &Form) -> Vec<NodeId> {
        match form {
            Form::Variable(variable) => self.variable(*variable).value.into_iter().collect(),
            _ => form.parts(),
        }
    }
}
