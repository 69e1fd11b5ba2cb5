//! The rules that `normalize` computes with, in which `if` evaluates only the branch that it takes.
//!
//! Each `if c then a else b` becomes a call of a new symbol on `c` and the variables of the branches, with one
//! rule for each branch. Terms are turned back before they are shown.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Theory;
use crate::report::Error;
use crate::rewriting::derivation::{Fact, FactRef};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{
    Cell, Connective, Equation, MAX_SIZE, Signature, Sym, Term, TermBuf, TermExt, Var, apply, close,
    substitute_in_place,
};
use crate::run::{Budget, Stop, deep};
use crate::session::Failure;

#[derive(Default)]
pub(in super::super) struct Evaluation {
    /// The fact to name for each rule.
    pub facts: Vec<FactRef>,
    /// The rules, where they differ from those facts.
    rules: Vec<Option<Equation>>,
    pub term: TermBuf,
    /// For each new symbol, the `if` that it stands for, over the variables that follow the condition.
    branches: FxHashMap<Sym, (Vec<Var>, TermBuf)>,
}

impl Evaluation {
    pub fn new(theory: &Theory, signature: &mut Signature, term: TermBuf, budget: &Budget) -> Result<Self, Failure> {
        let facts = theory.rules().cloned().chain(unstated(theory, signature)?).collect::<Vec<_>>();
        let mut evaluation = Self { rules: vec![None; facts.len()], facts, term, ..Self::default() };
        let Some(conditional) = signature.connective(Connective::If) else { return Ok(evaluation) };
        let is_case =
            |fact: &&FactRef| &*fact.name == Connective::If.sign() && fact.equation.left.root() == Some(conditional);
        let cases: Vec<FactRef> = evaluation.facts.iter().filter(is_case).cloned().collect();
        for place in 0..evaluation.facts.len() {
            let rule = evaluation.facts[place].equation.clone();
            let lifted = rule.terms().skip(1).map(|term| evaluation.lifted(term, &cases, signature, budget));
            let mut lifted = [rule.left.clone()].into_iter().chain(lifted.collect::<Result<Vec<_>, _>>()?);
            evaluation.rules[place] = Some(rule.map(|_| lifted.next().unwrap_or_default()));
        }
        evaluation.term = evaluation.lifted(&evaluation.term.clone(), &cases, signature, budget)?;
        Ok(evaluation)
    }

    pub fn rules(&self) -> Vec<&Equation> {
        self.rules.iter().zip(&self.facts).map(|(rule, fact)| rule.as_ref().unwrap_or(&fact.equation)).collect()
    }

    /// Whether `symbol` stands for an `if`.
    pub fn is_branch(&self, symbol: Sym) -> bool {
        self.branches.contains_key(&symbol)
    }

    /// `cases` are the two equations of `if`.
    fn lifted(
        &mut self,
        term: &Term,
        cases: &[FactRef],
        signature: &mut Signature,
        budget: &Budget,
    ) -> Result<TermBuf, Stop> {
        let mut out = TermBuf::new();
        self.lift(term, &mut out, cases, signature, budget)?;
        Ok(signature.canonical(&out))
    }

    fn lift(
        &mut self,
        term: &Term,
        out: &mut TermBuf,
        cases: &[FactRef],
        signature: &mut Signature,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let start = out.len();
        out.push(term[0]);
        if cases.first().is_none_or(|case| case.equation.left.root() != term.root()) {
            term.args().try_for_each(|argument| deep(|| self.lift(argument, out, cases, signature, budget)))?;
            close(out, start);
            return Ok(());
        }
        budget.spend(8 * term.len())?;
        let (condition, branches) = term[1..].split_at(term[1].size());
        let variables: Vec<Var> = branches.vars().collect::<BTreeSet<_>>().into_iter().collect();
        let symbol = signature.add_namesake(Connective::If.sign(), 1 + variables.len());
        let cells = || variables.iter().map(|&variable| vec![Cell::var(variable)]);
        for (case, branch) in cases.iter().zip(term.args().skip(1)) {
            let left = apply(symbol, [case.equation.left.at(1).to_vec()].into_iter().chain(cells()));
            let right = deep(|| self.lifted(branch, cases, signature, budget))?;
            self.rules.push(Some(Equation::new(left, right).renumbered()));
            self.facts.push(case.clone());
        }
        out[start] = Cell::new(symbol, 1);
        deep(|| self.lift(condition, out, cases, signature, budget))?;
        out.extend(cells().flatten());
        close(out, start);
        self.branches.insert(symbol, (variables, [&term[..1], branches].concat()));
        Ok(())
    }

    /// The term with its `if`s back in place, and where the subterm at `offset` lies in that.
    pub fn shown<'t>(&self, term: &'t Term, offset: usize) -> (Cow<'t, Term>, usize) {
        if self.branches.is_empty() {
            return (term.into(), offset);
        }
        let (mut out, mut moved) = (TermBuf::new(), 0);
        self.unfold(term, &mut out, (&term[offset], &mut moved));
        (out.into(), moved)
    }

    fn unfold(&self, term: &Term, out: &mut TermBuf, (marked, moved): (&Cell, &mut usize)) {
        let start = out.len();
        if std::ptr::eq(&term[0], marked) {
            *moved = start;
        }
        let folded = term.root().and_then(|root| self.branches.get(&root)).filter(|_| start < MAX_SIZE);
        out.push(folded.map_or(term[0], |(_, branches)| branches[0]));
        let arguments: Vec<&Term> = term.args().collect();
        for argument in &arguments[..if folded.is_some() { 1 } else { arguments.len() }] {
            deep(|| self.unfold(argument, out, (marked, moved)));
        }
        if let Some((variables, branches)) = folded {
            substitute_in_place(&branches[1..], out, |variable, out| {
                let value = arguments[1 + variables.partition_point(|&other| other < variable)];
                deep(|| self.unfold(value, out, (marked, moved)));
            });
        }
        close(out, start);
    }
}

/// The equations of the built-in functions that are in use, and of those that a problem file defined.
fn unstated(theory: &Theory, signature: &mut Signature) -> Result<Vec<FactRef>, Error> {
    if theory.library.is_empty() && signature.connective(Connective::If).is_none() {
        return Ok(Vec::new());
    }
    let (mut library, mut equations) = (theory.library.clone(), Vec::new());
    if let Some(equal) = signature.connective(Connective::Equal) {
        library.add_connectives(signature)?;
        for sort in library.clone().sorts() {
            equations.extend(library.comparisons(signature, sort.0)?.into_iter().map(|equation| (equal, equation)));
        }
    }
    library.add_connectives(signature)?;
    let stated: FxHashSet<Sym> = theory.axioms.iter().filter_map(|axiom| axiom.equation.left.root()).collect();
    let is_unstated = |symbol: Sym, role: &Role| {
        !stated.contains(&symbol) || signature.as_connective(symbol).is_some() || *role == Role::Closure
    };
    let own = library.declarations().filter(|(symbol, declaration)| is_unstated(*symbol, &declaration.role));
    let own =
        own.flat_map(|(symbol, declaration)| declaration.equations.iter().map(move |each| (symbol, each.clone())));
    let fact = |(symbol, equation): (Sym, Equation)| {
        let name = signature.as_connective(symbol).map_or(signature.name(symbol), |connective| connective.sign());
        Fact::given(name.into(), equation, true, Vec::new(), signature)
    };
    Ok(own.chain(equations).map(fact).collect())
}
