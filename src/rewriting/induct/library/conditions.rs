//! Turns the conditional equations of one left side into a tree of `if`s, by splitting on one test at a time.

use super::{Flaw, Library};
use crate::report::{Error, Expr};
use crate::rewriting::term::{Connective, Equation, Signature, Sym, Term, TermBuf, TermExt, apply};
use crate::run::{Budget, deep};

const MOST_TESTS: usize = 64;

/// That a Boolean term holds, or that two terms are equal.
#[derive(Clone, Copy)]
struct Test<'a>(&'a Term, Option<&'a Term>);

pub(super) struct Merger<'a> {
    pub library: &'a mut Library,
    pub signature: &'a mut Signature,
    /// With their places in the definition. They have the same left side.
    pub equations: &'a [(usize, Equation)],
    pub budget: &'a Budget,
}

impl<'a> Merger<'a> {
    pub fn merged(mut self) -> Result<Equation, Flaw> {
        let booleans = self.library.add_booleans(self.signature)?;
        Ok(Equation::new(self.equations[0].1.left.clone(), self.right_side(booleans, &mut Vec::new())?))
    }

    fn right_side(&mut self, booleans: [Sym; 2], known: &mut Vec<(Test<'a>, bool)>) -> Result<TermBuf, Flaw> {
        let (mut applying, mut undecided) = (Vec::new(), None);
        for entry @ (_, equation) in self.equations {
            self.budget.spend(equation.terms().map(<[_]>::len).sum()).map_err(Flaw::stopped)?;
            match (Case { signature: self.signature, booleans, known }).applies(equation) {
                Ok(true) => applying.push(entry),
                Ok(false) => {}
                Err(test) => undecided = undecided.or(Some(test)),
            }
        }
        match (&applying[..], undecided) {
            ([_, (second, _), ..], _) => Err(self.flaw(*second, "two equations apply to", known)),
            ([(_, only)], None) => Ok(only.right.clone()),
            ([], None) => Err(self.flaw(self.equations[0].0, "no equation applies to", known)),
            _ if known.len() >= MOST_TESTS => Err(Error::new("these equations have too many conditions").into()),
            (_, Some(test)) => {
                let mut branch = |holds| {
                    known.push((test, holds));
                    self.right_side(booleans, known).inspect(|_| known.truncate(known.len() - 1))
                };
                let (yes, no) = (branch(true)?, branch(false)?);
                if yes == no {
                    return Ok(yes);
                }
                let condition = match test {
                    Test(left, Some(right)) => {
                        apply(self.library.connective(self.signature, Connective::Equal)?, [left, right])
                    }
                    Test(term, None) => term.to_vec(),
                };
                Ok(apply(self.library.connective(self.signature, Connective::If)?, [condition, yes, no]))
            }
        }
    }

    fn flaw(&self, equation: usize, problem: &str, known: &[(Test<'_>, bool)]) -> Flaw {
        let mut scope = self.signature.scope(&[]);
        let left = scope.term(&self.equations[0].1.left);
        let mut shown = |&(test, holds): &(Test<'_>, bool)| match test {
            Test(left, Some(right)) => scope.relation(left, if holds { "=" } else { "!=" }, right),
            Test(term, None) if holds => scope.term(term),
            Test(term, None) => Expr::apply("not", crate::report::Notation::Call, [scope.term(term)]),
        };
        let case = if known.is_empty() {
            String::new()
        } else {
            format!(" when {}", Expr::connect("and", known.iter().map(&mut shown)))
        };
        let error = Error::new(format!("{problem} {left}{case}")).with_hint(
            "exactly one must: pair each condition with its negation, or write `if c then a else b` on the right",
        );
        Flaw { error, equation: Some(equation), subterm: None }
    }
}

/// What is known of the tests. Each method gives a truth value, or the first test that it depends on.
struct Case<'c, 'a> {
    signature: &'c Signature,
    booleans: [Sym; 2],
    known: &'c [(Test<'a>, bool)],
}

impl<'a> Case<'_, 'a> {
    fn applies(&self, equation: &'a Equation) -> Result<bool, Test<'a>> {
        let mut undecided = None;
        for condition in &equation.conditions {
            match self.equal(&condition.left, &condition.right) {
                Ok(equal) if equal != condition.equal => return Ok(false),
                other => undecided = undecided.or(other.err()),
            }
        }
        undecided.map_or(Ok(true), Err)
    }

    fn constant(&self, term: &Term) -> Option<bool> {
        term.root().filter(|root| self.booleans.contains(root)).map(|root| root == self.booleans[0])
    }

    fn equal(&self, left: &'a Term, right: &'a Term) -> Result<bool, Test<'a>> {
        match (self.constant(left), self.constant(right)) {
            (_, Some(value)) => Ok(self.holds(left)? == value),
            (Some(value), _) => Ok(self.holds(right)? == value),
            _ => self.outcome(Test(left, Some(right))),
        }
    }

    fn holds(&self, term: &'a Term) -> Result<bool, Test<'a>> {
        let operands: Vec<&Term> = term.args().collect();
        deep(|| match (term.root().and_then(|root| self.signature.as_connective(root)), &operands[..]) {
            (Some(Connective::Equal), &[left, right]) => self.equal(left, right),
            (Some(Connective::Not), &[only]) => Ok(!self.holds(only)?),
            (Some(Connective::And), &[first, second]) => Ok(self.holds(first)? && self.holds(second)?),
            (Some(Connective::Or), &[first, second]) => Ok(self.holds(first)? || self.holds(second)?),
            (Some(Connective::Implies), &[first, second]) => Ok(!self.holds(first)? || self.holds(second)?),
            (Some(Connective::Xor), &[first, second]) => Ok(self.holds(first)? != self.holds(second)?),
            _ => self.constant(term).map_or_else(|| self.outcome(Test(term, None)), Ok),
        })
    }

    fn outcome(&self, test: Test<'a>) -> Result<bool, Test<'a>> {
        let same = |other: Test<'_>| {
            (other.0, other.1) == (test.0, test.1) || (Some(other.0), other.1) == (test.1, Some(test.0))
        };
        self.known.iter().find(|known| same(known.0)).map(|known| known.1).ok_or(test)
    }
}
