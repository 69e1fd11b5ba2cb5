//! What follows, with no choice, from a pair with a pattern on one side.
//!
//! A pattern is a free variable applied to distinct bound variables. The other side may be any term.

use super::{Head, Lambda};

pub(super) enum Consequence {
    /// The variable must have this value.
    Value(usize, Lambda),
    /// The variable can depend only on its arguments at these places.
    Prune(usize, Vec<usize>),
    /// The variable would have to contain itself.
    Cycle(usize),
    /// The variable would have to use a bound variable that it is not given.
    Escape(usize),
}

/// None if `flexible` is no pattern, or if only a search can tell. The sides differ.
pub(super) fn consequence(flexible: &Lambda, other: &Lambda) -> Option<Consequence> {
    let (variable, given) = as_pattern(flexible, 0)?;
    if other.flexible() == Some(variable) {
        let (_, others) = as_pattern(other, 0)?;
        let agreeing = (0..given.len()).filter(|&place| given[place] == others[place]);
        return Some(Consequence::Prune(variable, agreeing.collect()));
    }
    let side = Side { variable, given, outer: flexible.binders };
    side.obstacle(other, 0).or_else(|| {
        let value = side.abstracted(other)?;
        Some(Consequence::Value(variable, Lambda { binders: side.given.len(), ..value }))
    })
}

/// The variable and the levels of its arguments, if `term`, under `depth` binders, is a pattern.
fn as_pattern(term: &Lambda, depth: usize) -> Option<(usize, Vec<usize>)> {
    let (variable, mut levels) = (term.flexible()?, Vec::new());
    for argument in &term.arguments {
        levels.push(as_bound(argument, depth + term.binders).filter(|level| !levels.contains(level))?);
    }
    Some((variable, levels))
}

/// The level of the bound variable that `term` is the eta-long form of.
fn as_bound(term: &Lambda, depth: usize) -> Option<usize> {
    let Head::Bound(level) = term.head else { return None };
    let passes_on = |(own, argument)| as_bound(argument, depth + term.binders) == Some(own);
    (level < depth && term.arguments.len() == term.binders && (depth..).zip(&term.arguments).all(passes_on))
        .then_some(level)
}

/// The side that is a pattern.
struct Side {
    variable: usize,
    given: Vec<usize>,
    /// The number of binders that both sides start with.
    outer: usize,
}

impl Side {
    /// The level that a bound variable of the other side has in the variable's value.
    fn level_in_value(&self, level: usize) -> Option<usize> {
        match level.checked_sub(self.outer) {
            Some(inner) => Some(self.given.len() + inner),
            None => self.given.iter().position(|&given| given == level),
        }
    }

    /// Looks only at the parts of `term` that no substitution can remove.
    fn obstacle(&self, term: &Lambda, depth: usize) -> Option<Consequence> {
        match term.head {
            Head::Free(_) => {
                let (variable, levels) = as_pattern(term, depth)?;
                if variable == self.variable {
                    return Some(Consequence::Cycle(variable));
                }
                let kept: Vec<usize> =
                    (0..levels.len()).filter(|&place| self.level_in_value(levels[place]).is_some()).collect();
                (kept.len() < levels.len()).then_some(Consequence::Prune(variable, kept))
            }
            Head::Bound(level) if self.level_in_value(level).is_none() => Some(Consequence::Escape(self.variable)),
            _ => term.arguments.iter().find_map(|argument| self.obstacle(argument, depth + term.binders)),
        }
    }

    fn abstracted(&self, term: &Lambda) -> Option<Lambda> {
        let head = match term.head {
            Head::Bound(level) => Head::Bound(self.level_in_value(level)?),
            Head::Free(variable) if variable == self.variable => return None,
            head => head,
        };
        let mut arguments = Vec::new();
        for argument in &term.arguments {
            arguments.push(self.abstracted(argument)?);
        }
        Some(Lambda { binders: term.binders, head, arguments })
    }
}
