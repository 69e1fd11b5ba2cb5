//! What narrowing asks of the rules.

use rustc_hash::FxHashSet;

use crate::rewriting::derivation::FactRef;
use crate::rewriting::rewrite::{Normalizer, RuleSet};
use crate::rewriting::term::{Cell, Equation, Matcher, Term, TermBuf, TermExt, Var, sum};
use crate::rewriting::unify::{Unifier, each_unifier};
use crate::run::{Budget, Stop};

/// The work allowed for one normal form under rules that may loop, beyond reading the term.
const PATIENCE: u64 = 50_000;

pub(super) struct Rule {
    pub fact: FactRef,
    pub equation: Equation,
    /// Whether it is `l + z -> r + z`, which rewrites a part of a sum.
    pub is_extension: bool,
}

pub(super) struct System<'a> {
    pub rules: Vec<Rule>,
    pub is_complete: bool,
    pub has_laws: bool,
    pub budget: &'a Budget,
    /// The heads of the left sides. Every other symbol is a constructor.
    defined: FxHashSet<u32>,
    set: RuleSet,
    normalizer: Normalizer,
}

impl<'a> System<'a> {
    pub fn new(facts: &[&FactRef], problem: &[Equation], is_complete: bool, budget: &'a Budget) -> Self {
        let mut rules = Vec::new();
        for &fact in facts {
            let (equation, root) = (&fact.equation, fact.equation.left[0]);
            rules.push(Rule { fact: fact.clone(), equation: equation.clone(), is_extension: false });
            if root.is_ac() {
                let rest = [Cell::var(equation.var_limit())];
                let equation = equation.map(|side| sum(root, [side, &rest]));
                rules.push(Rule { fact: fact.clone(), equation, is_extension: true });
            }
        }
        let equations = facts.iter().map(|fact| &fact.equation).chain(problem);
        Self {
            rules,
            is_complete,
            has_laws: equations.flat_map(Equation::terms).any(TermExt::has_laws),
            budget,
            defined: facts.iter().map(|fact| fact.equation.left[0].head()).collect(),
            set: facts.iter().copied().collect(),
            normalizer: Normalizer::default(),
        }
    }

    pub fn is_defined(&self, cell: Cell) -> bool {
        self.defined.contains(&cell.head())
    }

    pub fn is_constructor(&self, cell: Cell) -> bool {
        !cell.is_var() && !self.is_defined(cell)
    }

    /// The term itself if the rules seem to loop on it.
    pub fn normal_form(&mut self, term: &Term) -> Result<TermBuf, Stop> {
        let mut normalize = || self.normalizer.normal_form(&self.set, term, self.budget).map(<[Cell]>::to_vec);
        if self.is_complete {
            return normalize();
        }
        Ok(self.budget.within(PATIENCE + 20 * term.len() as u64, normalize)?.unwrap_or_else(|| term.to_vec()))
    }

    pub fn is_reducible(&mut self, term: &Term) -> Result<bool, Stop> {
        self.normalizer.is_reducible(&self.set, term, self.budget)
    }

    /// A complete set of unifiers, each with a term for every variable below `variables`.
    pub fn unifiers(&self, left: &Term, right: &Term, variables: Var) -> Result<Vec<Vec<TermBuf>>, Stop> {
        self.budget.spend(30 + 2 * (left.len() + right.len()) + variables as usize)?;
        if left.has_laws() || right.has_laws() {
            let mut all = Vec::new();
            each_unifier(&[(left, right)], variables, self.budget, &mut |values| {
                all.push(values.to_vec());
                Ok(false)
            })?;
            return Ok(all);
        }
        let mut unifier = Unifier::default();
        let (left, right) = (unifier.add(left, 0), unifier.add(right, 0));
        if !unifier.unify(left, right) {
            return Ok(Vec::new());
        }
        let value = |variable| match unifier.node_of(variable) {
            Some(node) => unifier.instance(node).and_then(|value| self.budget.spend(value.len()).map(|()| value)),
            None => Ok(vec![Cell::var(variable)]),
        };
        Ok(vec![(0..variables).map(value).collect::<Result<_, _>>()?])
    }

    /// Whether `special` is seen to be an instance of `general`: as it stands, or after rewriting.
    pub fn subsumes(&mut self, general: &[TermBuf], special: &[TermBuf]) -> Result<bool, Stop> {
        let budget = self.budget;
        budget.spend(20 + general.iter().chain(special).map(Vec::len).sum::<usize>() / 4)?;
        if Matcher::new(budget).each(&general.concat(), &special.concat(), &mut |_| Ok(true))? {
            return Ok(true);
        }
        let (open, fixed): (Vec<_>, Vec<_>) =
            general.iter().zip(special).partition(|(value, _)| value.iter().any(|&cell| self.is_defined(cell)));
        let (patterns, subjects): (Vec<&Term>, Vec<&Term>) =
            fixed.into_iter().map(|(pattern, subject)| (&pattern[..], &subject[..])).unzip();
        let mut agrees = |matcher: &mut Matcher<'_>| {
            for &(value, wanted) in &open {
                if self.normal_form(&matcher.instance(value))? != *wanted {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        Ok(!open.is_empty() && Matcher::new(budget).each(&patterns.concat(), &subjects.concat(), &mut agrees)?)
    }
}
