//! Lambda terms as they are shown.

use rustc_hash::{FxHashMap, FxHashSet};

use super::read::Problem;
use crate::report::{Expr, Node, Notation};
use crate::rewriting::term::{Signature, variable_name};
use crate::rewriting::unify::higher_order::{Head, Lambda, Pair};

/// Names bound variables `x`, `y`, ... and new free ones `Z1`, `Z2`, ..., apart from every other name.
pub(super) struct Printer<'a> {
    problem: &'a Problem,
    signature: &'a Signature,
    taken: FxHashSet<&'a str>,
    bound: Vec<String>,
    bound_tried: usize,
    new: FxHashMap<usize, String>,
    new_tried: usize,
}

impl<'a> Printer<'a> {
    pub fn new(problem: &'a Problem, signature: &'a Signature) -> Self {
        let taken = problem.variables.names.iter().chain(&problem.constants.names).map(String::as_str).collect();
        Self { problem, signature, taken, bound: Vec::new(), bound_tried: 0, new: FxHashMap::default(), new_tried: 0 }
    }

    /// Names the new variables from `Z1` again.
    pub fn restart(&mut self) {
        (self.new, self.new_tried) = (FxHashMap::default(), 0);
    }

    pub fn variable(&mut self, variable: usize) -> String {
        if let Some(name) = self.problem.variables.names.get(variable).or(self.new.get(&variable)) {
            return name.clone();
        }
        loop {
            self.new_tried += 1;
            let name = format!("Z{}", self.new_tried);
            if self.is_free(&name) {
                self.new.insert(variable, name.clone());
                return name;
            }
        }
    }

    pub fn term(&mut self, term: &Lambda) -> Expr {
        let mut expr = Expr::default();
        self.write(term, 0, &mut expr.nodes);
        expr
    }

    pub fn pair(&mut self, [left, right]: &Pair) -> Expr {
        Expr::connect("=", [self.term(left), self.term(right)])
    }

    fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name) && self.signature.named(name).is_empty() && self.signature.lexicon.is_variable(name)
    }

    fn bound(&mut self, level: usize) -> String {
        while self.bound.len() <= level {
            let name = variable_name(self.bound_tried);
            self.bound_tried += 1;
            self.bound.extend(self.is_free(&name).then_some(name));
        }
        self.bound[level].clone()
    }

    fn write(&mut self, term: &Lambda, depth: usize, nodes: &mut Vec<Node>) {
        self.write_head(term, depth, nodes);
        for argument in &term.arguments {
            self.write(argument, depth + term.binders, nodes);
        }
    }

    fn write_head(&mut self, term: &Lambda, depth: usize, nodes: &mut Vec<Node>) {
        if term.binders > 0 {
            let names: Vec<String> = (depth..depth + term.binders).map(|level| self.bound(level)).collect();
            let name = format!("fun {}. ", names.join(", ")).into();
            nodes.push(Node { name, notation: Notation::Binder, arity: 1 });
        }
        let arity = term.arguments.len();
        let (name, notation) = match term.head {
            Head::Bound(level) => (self.bound(level), Notation::Variable),
            Head::Free(variable) => (self.variable(variable), Notation::Variable),
            Head::Constant(constant) => {
                (self.problem.constants.names[constant].clone(), self.notation(constant, arity))
            }
        };
        nodes.push(Node { name: name.into(), notation, arity: arity as u32 });
    }

    fn notation(&self, constant: usize, arity: usize) -> Notation {
        let (name, lexicon) = (&self.problem.constants.names[constant], &self.signature.lexicon);
        match (lexicon.term_operator(name), arity) {
            _ if self.problem.frozen.contains(&constant) => Notation::Variable,
            (Some(fixity), 2) => Notation::Infix(fixity.binding),
            (_, 1) if name == "-" => Notation::Prefix,
            _ if lexicon.needs_quotes(name, arity) || lexicon.is_variable(name) => Notation::Quoted,
            _ => Notation::Call,
        }
    }
}
