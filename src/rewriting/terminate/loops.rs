//! A loop: a term that rewrites to one that holds an instance of it. One is made only by replaying its steps.

use super::{Role, System};
use crate::rewriting::term::{Bindings, Cell, Equation, Term, TermBuf, TermExt, Var, instance, matches};
use crate::run::{Budget, Stop};

/// The numbers of the arguments that lead to a subterm. Unlike an offset, it is the same in every instance.
pub(super) type Position = Vec<usize>;

pub(crate) struct Loop {
    pub start: TermBuf,
    /// Each rule, and the term that it gives. At least one is strict.
    pub steps: Vec<(usize, TermBuf)>,
    /// Where the last term holds the instance.
    pub offset: usize,
    /// The variables of `start` that change in that instance, with their values.
    pub substitution: Vec<(Var, TermBuf)>,
}

pub(super) fn position(term: &Term, offset: usize) -> Position {
    let (mut position, mut here) = (Position::new(), 0);
    while here < offset {
        let (mut place, mut child) = (0, here + 1);
        while child + term[child].size() <= offset {
            (place, child) = (place + 1, child + term[child].size());
        }
        position.push(place);
        here = child;
    }
    position
}

fn offset(term: &Term, position: &[usize]) -> Option<usize> {
    position.iter().try_fold(0, |here, &place| {
        let arguments = || term.at(here).args();
        arguments().nth(place).map(|_| here + 1 + arguments().take(place).map(<[Cell]>::len).sum::<usize>())
    })
}

impl Loop {
    /// The loop that these steps make from `start`, if they are steps of the plain `rules` and do make one.
    pub(super) fn replay(
        start: TermBuf,
        steps: &[(usize, Position)],
        (system, rules): (&System<'_>, &[Equation]),
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut taken: Vec<(usize, TermBuf)> = Vec::new();
        for (rule, position) in steps {
            let (term, mut bindings) = (taken.last().map_or(&start, |(_, term)| term), Bindings::default());
            budget.spend(term.len() * rules[*rule].right.len())?;
            let Some(offset) = offset(term, position) else { return Ok(None) };
            if !matches(&rules[*rule].left, term.at(offset), &mut bindings) {
                return Ok(None);
            }
            // A variable that only the right side has may be given any value.
            rules[*rule].right.vars().for_each(|free| _ = bindings.get(free).is_none() && bindings.bind(free, &start));
            let next = term.replaced(offset, &instance(&rules[*rule].right, &bindings));
            drop(bindings);
            taken.push((*rule, next));
        }
        let is_strict = taken.iter().any(|(rule, _)| system.rules[*rule].1 == Role::Strict);
        let Some((_, last)) = taken.last().filter(|_| is_strict) else { return Ok(None) };
        budget.spend(last.len() * start.len() / 4)?;
        let found = (0..last.len()).find_map(|offset| {
            let mut bindings = Bindings::default();
            matches(&start, last.at(offset), &mut bindings).then(|| {
                let values = (0..start.var_limit()).filter_map(|x| Some((x, bindings.get(x)?.to_vec())));
                (offset, values.filter(|(x, value)| value.as_var() != Some(*x)).collect())
            })
        });
        Ok(found.map(|(offset, substitution)| Self { start, steps: taken, offset, substitution }))
    }
}
