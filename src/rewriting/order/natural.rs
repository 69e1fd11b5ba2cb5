//! The order that a search starts from: the one under which completion most often ends.

use super::shape::Shape;
use super::{Family, Order, Precedence, Template};
use crate::rewriting::term::{Equation, Signature, Sym, Term, TermExt};

impl Template {
    /// The order with the precedence made total: unary symbols highest, then by arity, and later symbols first.
    /// Commutative symbols come just above the constants.
    ///
    /// Where there are commutative symbols it also multiplies out: a symbol is above those
    /// over which the `axioms` distribute it, and a binary one is then above the unary ones too, as in `* > - > +`.
    pub fn total<'a>(&self, signature: &Signature, axioms: impl IntoIterator<Item = &'a Equation>) -> Order {
        let (mut template, mut is_product) = (self.clone(), vec![false; signature.len()]);
        let axioms = axioms.into_iter().filter(|_| signature.has_laws() && self.family != Family::Kbo);
        for Equation { left, right, .. } in axioms {
            if let Some((f, g)) = distribution(left, right).or_else(|| distribution(right, left))
                && template.pairs.add_greater(f, g)
            {
                is_product[f.index()] = signature.arity(f) > 1;
            }
        }
        if self.searches_polynomials() {
            for f in signature.symbols() {
                let shape = Shape::usual(signature.arity(f), signature.laws(f), is_product[f.index()]);
                template.interpret(f, shape.polynomial());
            }
        }
        template.with_defaults(template.precedence_with(signature, |f| is_product[f.index()]), signature)
    }

    pub(super) fn natural_precedence(&self, signature: &Signature) -> Precedence {
        self.precedence_with(signature, |_| false)
    }

    fn precedence_with(&self, signature: &Signature, is_product: impl Fn(Sym) -> bool) -> Precedence {
        let top = self.top(signature).map(|top| self.pairs.leader(top));
        self.pairs.linear(signature.len(), &[], |f| {
            let arity = signature.arity(f);
            (Some(f) == top, is_product(f), arity == 1, arity, signature.laws(f).is_none())
        })
    }
}

/// `f` and `g`, if the sides have the form `f(.., g(..), ..)` and `g(f(..), f(..), ..)`.
fn distribution(factored: &Term, expanded: &Term) -> Option<(Sym, Sym)> {
    let (f, g) = (factored.root()?, expanded.root()?);
    let spreads = expanded.args().count() > 1 && expanded.args().all(|argument| argument.root() == Some(f));
    (spreads && factored.args().any(|argument| argument.root() == Some(g))).then_some((f, g))
}
