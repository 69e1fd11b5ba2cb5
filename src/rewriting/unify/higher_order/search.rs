//! Huet's tree of problems: simplify, then branch on imitation and the projections.

use std::collections::VecDeque;

use super::pattern::{Consequence, consequence};
use super::{Head, Lambda, Pair, Type};
use crate::rewriting::unify::reach::{Ending, Reach};
use crate::run::{Budget, Stop};

/// A substitution that unifies the problem once the remaining pairs are unified, which is always possible.
#[derive(Clone)]
pub(crate) struct Solution {
    /// The variables of the problem that have a value. New variables have greater numbers than those.
    pub values: Vec<(usize, Lambda)>,
    /// In a finished solution both sides of each are flexible.
    pub pairs: Vec<Pair>,
}

/// Why a variable gets a value.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    Imitate,
    /// On the argument at this place.
    Project(usize),
    Solve,
    Prune,
}

pub(crate) enum Event<'a> {
    /// A variable gets a value, which leaves these pairs. The path lists the choices that led here, from 1.
    Bound {
        path: &'a [usize],
        why: Move,
        variable: usize,
        value: &'a Lambda,
        pairs: &'a [Pair],
    },
    Simplified(&'a [Pair]),
    Clash(&'a Pair),
    Cycle(usize),
    Escape(usize),
    /// The solution with this number, from 1, was reached.
    Solved(usize),
}

/// The pre-unifiers that need at most `limit` imitations and projections. Both lists of types are by number.
pub(crate) fn solve(
    pairs: Vec<Pair>,
    (variables, constants): (&[Type], &[Type]),
    limit: Option<usize>,
    budget: &Budget,
    observe: &mut dyn FnMut(Event<'_>),
) -> (Vec<Solution>, Ending) {
    let (given, variables) = (variables.len(), variables.to_vec());
    let (waiting, solutions) = (VecDeque::new(), Vec::new());
    let mut search = Search { variables, constants, given, waiting, solutions, budget, observe };
    let ending = search.run(pairs, limit).unwrap_or_else(Ending::Stopped);
    (search.solutions, ending)
}

#[derive(Clone)]
struct Branch {
    path: Vec<usize>,
    state: Solution,
}

struct Search<'a> {
    variables: Vec<Type>,
    constants: &'a [Type],
    /// How many of the variables are the problem's own.
    given: usize,
    /// Each with the variable and the rigid head of the pair to branch on.
    waiting: VecDeque<(Branch, usize, Head)>,
    solutions: Vec<Solution>,
    budget: &'a Budget,
    observe: &'a mut dyn FnMut(Event<'_>),
}

impl Search<'_> {
    fn run(&mut self, pairs: Vec<Pair>, limit: Option<usize>) -> Result<Ending, Stop> {
        self.settle(Branch { path: Vec::new(), state: Solution { values: Vec::new(), pairs } })?;
        let reach = Reach::new(limit, self.budget);
        while let Some((branch, variable, rigid)) = self.waiting.pop_front() {
            if branch.path.len() >= reach.steps || reach.is_spent(self.budget) {
                return Ok(Ending::CutOff(branch.path.len()));
            }
            let imitation = matches!(rigid, Head::Constant(_)).then_some((Move::Imitate, rigid));
            let projections =
                (0..self.variables[variable].0.len()).map(|place| (Move::Project(place), Head::Bound(place)));
            for (number, (why, head)) in (1..).zip(imitation.into_iter().chain(projections)) {
                let (mut child, value) = (branch.clone(), self.partial_value(variable, head));
                child.path.push(number);
                self.bind(&mut child, why, variable, value)?;
                self.settle(child)?;
            }
        }
        Ok(Ending::Exhausted)
    }

    /// Takes all the steps that need no choice, and files the branch as solved or waiting unless it fails.
    fn settle(&mut self, mut branch: Branch) -> Result<(), Stop> {
        while self.simplify(&mut branch.state.pairs)? {
            let (why, variable, value) = match branch.state.pairs.iter().find_map(forced) {
                Some(Consequence::Value(variable, value)) => (Move::Solve, variable, value),
                Some(Consequence::Prune(variable, kept)) => (Move::Prune, variable, self.pruned(variable, &kept)),
                Some(Consequence::Cycle(variable)) => return self.tell(Event::Cycle(variable)),
                Some(Consequence::Escape(variable)) => return self.tell(Event::Escape(variable)),
                None => return self.file(branch),
            };
            self.bind(&mut branch, why, variable, value)?;
        }
        Ok(())
    }

    fn file(&mut self, branch: Branch) -> Result<(), Stop> {
        let flex_rigid =
            branch.state.pairs.iter().find_map(|[left, right]| match (left.flexible(), right.flexible()) {
                (Some(variable), None) => Some((variable, right.head)),
                (None, Some(variable)) => Some((variable, left.head)),
                _ => None,
            });
        let Some((variable, rigid)) = flex_rigid else {
            self.solutions.push(branch.state);
            return self.tell(Event::Solved(self.solutions.len()));
        };
        self.waiting.push_back((branch, variable, rigid));
        Ok(())
    }

    fn tell(&mut self, event: Event<'_>) -> Result<(), Stop> {
        (self.observe)(event);
        self.budget.spend(20)
    }

    /// Takes apart the pairs whose sides are both rigid, and drops those whose sides are the same. False on a clash.
    fn simplify(&mut self, pairs: &mut Vec<Pair>) -> Result<bool, Stop> {
        let mut pending: Vec<Pair> = pairs.drain(..).rev().collect();
        let mut decomposed = false;
        while let Some([left, right]) = pending.pop() {
            self.budget.spend(10 + left.size() + right.size())?;
            if left == right {
                continue;
            }
            if left.flexible().or(right.flexible()).is_some() {
                pairs.push([left, right]);
            } else if left.head != right.head {
                return self.tell(Event::Clash(&[left, right])).map(|()| false);
            } else {
                let closed = |argument: Lambda| Lambda { binders: left.binders + argument.binders, ..argument };
                let arguments = left.arguments.into_iter().zip(right.arguments).rev();
                pending.extend(arguments.map(|(left, right)| [closed(left), closed(right)]));
                decomposed = true;
            }
        }
        if decomposed {
            self.tell(Event::Simplified(pairs))?;
        }
        Ok(true)
    }

    fn bind(&mut self, branch: &mut Branch, why: Move, variable: usize, value: Lambda) -> Result<(), Stop> {
        let Solution { values, pairs } = &mut branch.state;
        for term in pairs.iter_mut().flatten().chain(values.iter_mut().map(|(_, term)| term)) {
            self.budget.spend(5 * term.size())?;
            if term.mentions(variable) {
                *term = term.substituted(variable, &value, self.budget)?;
            }
        }
        self.tell(Event::Bound { path: &branch.path, why, variable, value: &value, pairs })?;
        if variable < self.given {
            values.insert(values.partition_point(|&(earlier, _)| earlier < variable), (variable, value));
        }
        Ok(())
    }

    /// The most general value of `variable` that starts with `head`: `fun xs. head(Z1(xs), ..., Zn(xs))`.
    fn partial_value(&mut self, variable: usize, head: Head) -> Lambda {
        let parameters = self.variables[variable].0.clone();
        let head_type = match head {
            Head::Bound(place) => &parameters[place],
            Head::Constant(constant) => &self.constants[constant],
            Head::Free(_) => unreachable!("only a rigid head is imitated"),
        };
        let arguments = head_type.0.iter().map(|wanted| {
            let visible = [&parameters[..], &wanted.0].concat();
            Lambda { binders: wanted.0.len(), ..self.new_function(&visible, &Vec::from_iter(0..visible.len())) }
        });
        Lambda { binders: parameters.len(), head, arguments: arguments.collect() }
    }

    fn pruned(&mut self, variable: usize, kept: &[usize]) -> Lambda {
        self.new_function(&self.variables[variable].0.clone(), kept)
    }

    /// `fun parameters. Z(those at the kept places)`, for a new variable Z.
    fn new_function(&mut self, parameters: &[Type], kept: &[usize]) -> Lambda {
        self.variables.push(Type(kept.iter().map(|&place| parameters[place].clone()).collect()));
        let arguments = kept.iter().map(|&place| Lambda::bound(place, &parameters[place], parameters.len()));
        Lambda { binders: parameters.len(), head: Head::Free(self.variables.len() - 1), arguments: arguments.collect() }
    }
}

/// Pruning comes last, since it brings in a new variable.
fn forced([left, right]: &Pair) -> Option<Consequence> {
    let both = consequence(left, right).into_iter().chain(consequence(right, left));
    both.min_by_key(|consequence| matches!(consequence, Consequence::Prune(..)))
}
