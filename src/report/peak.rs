//! A term that is rewritten in two ways, and what becomes of each.

use super::{Expr, Text, label, text};

/// How a link is crossed, from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    Forward,
    Backward,
    Equal,
}

impl Arrow {
    /// As in `-r1->  term`.
    pub fn leading_to(self, name: &str, term: Expr) -> Text {
        let (before, after) = match self {
            Self::Equal => ("=", "="),
            Self::Backward => ("<-", "-"),
            Self::Forward => ("-", "->"),
        };
        text![before, label(name), after, "  ", term]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Peak {
    pub terms: Vec<Expr>,
    /// One between each two terms, with the name of its fact.
    pub links: Vec<(Arrow, String)>,
    /// Which term is the overlap.
    pub top: usize,
}

/// A step down from the overlap. `Forward` points away from it.
pub(crate) type Descent<'a> = (Arrow, &'a str, &'a Expr);

impl Peak {
    /// On one line, from left to right.
    pub fn items(&self) -> Vec<Text> {
        let links = self.links.iter().zip(&self.terms[1..]);
        let rest = links.map(|((arrow, name), term)| arrow.leading_to(name, term.clone()));
        [self.terms[0].clone().into()].into_iter().chain(rest).collect()
    }

    pub fn sides(&self) -> [Vec<Descent<'_>>; 2] {
        let turned = |arrow| match arrow {
            Arrow::Forward => Arrow::Backward,
            Arrow::Backward => Arrow::Forward,
            Arrow::Equal => Arrow::Equal,
        };
        let left = (0..self.top).rev().map(|at| (turned(self.links[at].0), &*self.links[at].1, &self.terms[at]));
        let right = (self.top..self.links.len()).map(|at| (self.links[at].0, &*self.links[at].1, &self.terms[at + 1]));
        [left.collect(), right.collect()]
    }

    pub fn joins(&self) -> bool {
        self.terms.first() == self.terms.last()
    }
}
