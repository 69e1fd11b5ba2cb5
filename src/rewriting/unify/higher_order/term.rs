//! Lambda terms in eta-long normal form, and substitution that keeps them so.

use std::ops::Range;

use super::Type;
use crate::run::{Budget, Stop, deep};

/// Substitution stops at terms beyond these, so all other code may recurse on depth.
const DEEPEST: usize = 500;
const LARGEST: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    /// Binders are numbered from the root of the whole term (de Bruijn levels).
    Bound(usize),
    Constant(usize),
    Free(usize),
}

/// `fun x1, ..., xn. head(arguments)`, where the head has all the arguments that its type allows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lambda {
    pub binders: usize,
    pub head: Head,
    pub arguments: Vec<Lambda>,
}

/// An equation between closed terms of one type.
pub(crate) type Pair = [Lambda; 2];

impl Lambda {
    /// The bound variable at `level` in eta-long form, to stand under `depth` binders.
    pub fn bound(level: usize, its_type: &Type, depth: usize) -> Self {
        let (binders, head) = (its_type.0.len(), Head::Bound(level));
        let arguments = (depth..).zip(&its_type.0).map(|(level, part)| Self::bound(level, part, depth + binders));
        Self { binders, head, arguments: arguments.collect() }
    }

    /// The variable at its head, if it is flexible.
    pub fn flexible(&self) -> Option<usize> {
        if let Head::Free(variable) = self.head { Some(variable) } else { None }
    }

    pub(super) fn mentions(&self, variable: usize) -> bool {
        self.head == Head::Free(variable) || self.arguments.iter().any(|argument| argument.mentions(variable))
    }

    pub(super) fn size(&self) -> usize {
        1 + self.arguments.iter().map(Self::size).sum::<usize>()
    }

    /// The normal form of this closed term with the closed `value` for `variable`.
    pub(super) fn substituted(&self, variable: usize, value: &Lambda, budget: &Budget) -> Result<Self, Stop> {
        Evaluator { variable, value, slots: Vec::new(), room: LARGEST, budget }.normal_form(self, 0..0, 0, 0)
    }
}

/// The meanings of the binders around a subterm, as a range of slots.
type Environment = Range<usize>;

#[derive(Clone)]
enum Meaning<'a> {
    /// A binder of the result.
    Level(usize),
    /// An argument that has not been evaluated.
    Delayed(&'a Lambda, Environment),
}

/// Arguments are passed unevaluated, so no variable is ever renumbered twice or captured.
struct Evaluator<'a> {
    variable: usize,
    value: &'a Lambda,
    slots: Vec<Meaning<'a>>,
    room: usize,
    budget: &'a Budget,
}

impl<'a> Evaluator<'a> {
    fn normal_form(
        &mut self,
        mut term: &'a Lambda,
        outer: Environment,
        depth: usize,
        nesting: usize,
    ) -> Result<Lambda, Stop> {
        if nesting > DEEPEST {
            return Err(Stop::Size);
        }
        let binders = term.binders;
        let mut environment = self.extend(outer, (depth..depth + binders).map(Meaning::Level))?;
        let head = loop {
            let (function, outer) = match term.head {
                Head::Free(variable) if variable == self.variable => (self.value, 0..0),
                Head::Bound(level) => match self.slots[environment.start + level].clone() {
                    Meaning::Level(level) => break Head::Bound(level),
                    Meaning::Delayed(function, outer) => (function, outer),
                },
                head => break head,
            };
            let arguments = term.arguments.iter().map(|argument| Meaning::Delayed(argument, environment.clone()));
            (term, environment) = (function, self.extend(outer, arguments)?);
        };
        let mut arguments = Vec::with_capacity(term.arguments.len());
        for argument in &term.arguments {
            arguments.push(deep(|| self.normal_form(argument, environment.clone(), depth + binders, nesting + 1))?);
        }
        Ok(Lambda { binders, head, arguments })
    }

    fn extend(
        &mut self,
        outer: Environment,
        more: impl ExactSizeIterator<Item = Meaning<'a>>,
    ) -> Result<Environment, Stop> {
        self.room = self.room.checked_sub(1).ok_or(Stop::Size)?;
        self.budget.spend(10 + outer.len() + more.len())?;
        if more.len() == 0 {
            return Ok(outer);
        }
        let start = self.slots.len();
        self.slots.extend_from_within(outer);
        self.slots.extend(more);
        Ok(start..self.slots.len())
    }
}
