//! Seeded terms and templates.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::super::{Family, Polynomial, Status, Template};
use super::{SYMBOLS, budget, signature, symbol};
use crate::rewriting::term::{Cell, Signature, Sym, Term, TermBuf, TermExt, apply};

pub(super) const STATUSES: [Status; 3] = [Status::Left, Status::Right, Status::Multiset];

pub(super) struct Random(TestRng);

impl Random {
    pub fn new() -> Self {
        Self(TestRng::from_seed(RngAlgorithm::XorShift, b"orderings, fixed"))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit)
    }

    /// A term over the first `symbols` symbols.
    pub fn term(&mut self, symbols: usize, depth: usize) -> TermBuf {
        loop {
            let index = self.below(symbols + 2);
            if index >= symbols {
                return vec![Cell::var((index - symbols) as u32)];
            }
            if depth > 0 || SYMBOLS[index].1 == 0 {
                return apply(Sym::new(index), (0..SYMBOLS[index].1).map(|_| self.term(symbols, depth - 1)));
            }
        }
    }

    /// Two to four terms under `+` or `*`.
    pub fn sum(&mut self, symbols: usize, depth: usize) -> TermBuf {
        let root = symbol(['+', '+', '*'][self.below(3)]);
        (0..1 + self.below(3)).fold(self.term(symbols, depth), |sum, _| {
            let depth = self.below(depth + 1);
            apply(root, [sum, self.term(symbols, depth)])
        })
    }

    /// A term much like `term`, so that comparing the two goes deep.
    pub fn variant(&mut self, term: &Term, symbols: usize) -> TermBuf {
        let offset = self.below(term.len());
        let mut arguments: Vec<&Term> = term.at(offset).args().collect();
        let heads: Vec<usize> = (0..symbols).filter(|&index| SYMBOLS[index].1 == arguments.len()).collect();
        let head = Sym::new(heads[self.below(heads.len())]);
        let replacement = match self.below(5) {
            0 => self.term(symbols, 2),
            1 => term.at(self.below(term.len())).to_vec(),
            2 => apply(head, arguments),
            _ => {
                arguments.reverse();
                apply(term.at(offset).root().unwrap_or(head), arguments)
            }
        };
        let changed = term.replaced(offset, &replacement);
        if self.below(2) == 0 { self.variant(&changed, symbols) } else { changed }
    }

    /// A valid template, after trying `changes` additions.
    pub fn template(&mut self, family: Family, symbols: usize, changes: usize) -> Template {
        self.template_over(family, &signature(symbols), changes)
    }

    pub fn template_over(&mut self, family: Family, signature: &Signature, changes: usize) -> Template {
        let (mut template, symbols) = (Template::new(family), signature.len());
        for _ in 0..changes {
            let (f, g) = (Sym::new(self.below(symbols)), Sym::new(self.below(symbols)));
            let mut changed = template.clone();
            match (family, self.below(6)) {
                (Family::Polynomial, _) if signature.laws(f).is_some() => changed.interpret(f, self.symmetric()),
                (Family::Polynomial, _) => changed.interpret(f, self.polynomial(signature.arity(f))),
                (_, 0) => _ = changed.add_equal(f, g, signature),
                (Family::Kbo, 1 | 2) => changed.set_weight(f, self.below(3) as u32),
                (_, 1) => changed.set_status(f, STATUSES[self.below(3)]),
                _ => _ = changed.add_greater(f, g, signature),
            }
            if changed.validate(signature).is_ok() {
                template = changed;
            }
        }
        template
    }

    fn symmetric(&mut self) -> Polynomial {
        let [x, y] = [0, 1].map(Polynomial::variable);
        let parts = [x.mul(&y, &budget()).unwrap(), x.add(&y), Polynomial::constant(1_u32)];
        let multiples = parts.map(|part| part.mul(&Polynomial::constant(self.below(3)), &budget()).unwrap());
        multiples.iter().fold(Polynomial::default(), Polynomial::add)
    }

    fn polynomial(&mut self, arity: usize) -> Polynomial {
        let mut sum = Polynomial::constant(self.below(3));
        for variable in (0..arity as u32).map(Polynomial::variable) {
            let factor = match self.below(5) {
                0 => Polynomial::variable(self.below(arity) as u32),
                _ => Polynomial::constant(1 + self.below(2)),
            };
            sum = sum.add(&variable.mul(&factor, &budget()).unwrap());
        }
        sum
    }
}
