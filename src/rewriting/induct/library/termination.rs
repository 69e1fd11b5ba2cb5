//! Whether a group of definitions terminates.
//!
//! The first test is that of Lee, Jones and Ben-Amram, "The size-change principle for program termination" (2001),
//! which covers structural and lexicographic recursion. The size of a value is its number of constructors, and a
//! function such as `filter` is known never to enlarge an argument. The second test looks for a path ordering.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::groups::groups;
use super::{Flaw, Library};
use crate::report::Error;
use crate::rewriting::induct::program::Role;
use crate::rewriting::order::{Family, Finder, Template};
use crate::rewriting::term::{Bindings, Cell, Signature, Sym, Term, TermBuf, TermExt, Var, instance, renamed};
use crate::run::{Budget, Stop};

/// The work that each test may take.
const SHARE: u64 = 30_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Change {
    Unknown,
    NoLarger,
    Smaller,
}

/// One call, or several in a row.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    from: Sym,
    to: Sym,
    /// For each argument of `to`, how it compares with each argument of `from`.
    changes: Vec<Vec<Change>>,
}

impl Call {
    fn then(&self, next: &Call) -> Call {
        let width = self.changes.first().map_or(0, Vec::len);
        let through = |row: &Vec<Change>, source: usize| {
            let paths = row.iter().zip(&self.changes).map(|(&late, early)| (late, early[source]));
            let known = paths.filter(|&(late, early)| late.min(early) != Change::Unknown);
            known.map(|(late, early)| late.max(early)).max().unwrap_or(Change::Unknown)
        };
        let changes = next.changes.iter().map(|row| (0..width).map(|source| through(row, source)).collect());
        Call { from: self.from, to: next.to, changes: changes.collect() }
    }

    fn descends(&self) -> bool {
        self.changes.iter().enumerate().any(|(place, row)| row.get(place) == Some(&Change::Smaller))
    }
}

impl Library {
    /// Marks each of the functions of `group`, which all call each other, as terminating or not.
    pub(super) fn judge_termination(
        &mut self,
        signature: &Signature,
        group: &[Sym],
        budget: &Budget,
    ) -> Result<(), Flaw> {
        let (functions, helpers): (Vec<Sym>, Vec<Sym>) =
            group.iter().partition(|&symbol| matches!(self.symbols[symbol].role, Role::Defined { .. }));
        let called = |helper: &Sym| {
            let bodies = self.symbols[helper].equations.iter().flat_map(|equation| equation.right.symbols());
            bodies.filter_map(|symbol| helpers.iter().position(|&other| other == symbol)).collect()
        };
        let edges: Vec<Vec<usize>> = helpers.iter().map(called).collect();
        if groups(&edges).iter().any(|cycle| edges[cycle[0]].iter().any(|next| cycle.contains(next))) {
            return Err(Error::new("a `match` or a function value cannot be recursive by itself").into());
        }
        let passes = |test: &dyn Fn() -> Result<bool, Stop>| {
            budget.within(SHARE, test).map(|passed| passed == Some(true)).map_err(Flaw::stopped)
        };
        let terminates = passes(&|| self.sizes_decrease(group, &functions, budget))?
            || passes(&|| self.is_ordered(signature, group, budget))?;
        for &symbol in &functions {
            self.amend(symbol, |declaration| declaration.role = Role::Defined { terminates });
        }
        match (group, terminates) {
            (&[symbol], true) => {
                budget.within(SHARE, || self.find_bound(signature, symbol, budget)).map(drop).map_err(Flaw::stopped)
            }
            _ => Ok(()),
        }
    }

    fn sizes_decrease(&self, group: &[Sym], functions: &[Sym], budget: &Budget) -> Result<bool, Stop> {
        let calls = self.recursive_calls(group, functions, budget)?;
        let (mut paths, mut next) = (calls.clone(), 0);
        while let Some(path) = paths.get_index(next).cloned() {
            // A path through a constant has forgotten how wide it was, and shows no descent.
            let is_square = path.changes.iter().all(|row| row.len() == path.changes.len());
            if path.from == path.to && !path.descends() && (!is_square || path.then(&path) == path) {
                return Ok(false);
            }
            for call in calls.iter().filter(|call| call.from == path.to) {
                budget.spend(20 + call.changes.len() * path.changes.iter().map(Vec::len).sum::<usize>())?;
                paths.insert(path.then(call));
            }
            next += 1;
        }
        Ok(true)
    }

    /// The calls among `functions`, seen through the matches and closures of the group.
    fn recursive_calls(&self, group: &[Sym], functions: &[Sym], budget: &Budget) -> Result<IndexSet<Call>, Stop> {
        let equations = functions.iter().flat_map(|symbol| self.symbols[symbol].equations.iter());
        let mut waiting: Vec<(TermBuf, TermBuf)> =
            equations.map(|each| (each.left.clone(), each.right.clone())).collect();
        let mut calls = IndexSet::new();
        while let Some((left, body)) = waiting.pop() {
            budget.spend(body.len() * group.len())?;
            for call in (0..body.len()).map(|offset| body.at(offset)) {
                let (Some(from), Some(to)) = (left.root(), call.root().filter(|to| group.contains(to))) else {
                    continue;
                };
                if functions.contains(&to) {
                    let row = |argument| left.args().map(|pattern| self.change(argument, pattern, budget)).collect();
                    calls.insert(Call { from, to, changes: call.args().map(row).collect::<Result<_, _>>()? });
                    continue;
                }
                let shift = left.var_limit().max(body.var_limit());
                for equation in self.symbols[&to].equations.iter() {
                    budget.spend((left.len() + equation.size()) * (call.len() + equation.left.len()))?;
                    let head = if equation.left.root() == Some(to) { &equation.left } else { equation.left.at(1) };
                    let shifted = |term: &Term| renamed(term, |variable| variable + shift);
                    waiting.push(entered(&left, call, &shifted(head), &shifted(&equation.right)));
                }
            }
        }
        Ok(calls)
    }

    /// How the value of `term` compares with that of `pattern`, whatever their variables are.
    fn change(&self, term: &Term, pattern: &Term, budget: &Budget) -> Result<Change, Stop> {
        let mut spare: FxHashMap<Var, usize> = FxHashMap::default();
        pattern.vars().for_each(|variable| *spare.entry(variable).or_default() += 1);
        // There is one of these for each way through the `if`s.
        let (mut ways, mut worst) = (vec![(vec![term], spare, 0)], Change::Smaller);
        while let Some((mut parts, mut spare, mut size)) = ways.pop() {
            budget.spend(pattern.len())?;
            while let Some(part) = parts.pop() {
                budget.spend(1)?;
                let declaration = part.root().and_then(|root| self.declaration(root));
                match (part.as_var(), declaration.map(|known| (&known.role, known.bound))) {
                    (Some(variable), _) => match spare.get_mut(&variable) {
                        Some(count @ 1..) => (*count, size) = (*count - 1, size + 1),
                        _ => return Ok(Change::Unknown),
                    },
                    (_, Some((Role::Constructor, _))) => {
                        size += 1;
                        parts.extend(part.args());
                    }
                    (_, Some((Role::If, _))) => {
                        budget.spend(parts.len() + spare.len())?;
                        ways.push((parts.iter().copied().chain(part.args().nth(2)).collect(), spare.clone(), size));
                        parts.extend(part.args().nth(1));
                    }
                    (_, Some((_, Some(bound)))) => parts.extend(part.args().nth(bound)),
                    _ => return Ok(Change::Unknown),
                }
            }
            if size > pattern.len() {
                return Ok(Change::Unknown);
            }
            worst = worst.min(if size < pattern.len() { Change::Smaller } else { Change::NoLarger });
        }
        Ok(worst)
    }

    /// Notes an argument that the result is never larger than. That may be assumed of the recursive calls.
    fn find_bound(&mut self, signature: &Signature, symbol: Sym, budget: &Budget) -> Result<(), Stop> {
        let own = self.symbols[&symbol].clone();
        if own.role == Role::Closure || self.missing_case(signature, symbol, budget)?.is_some() {
            return Ok(());
        }
        for place in (0..own.scheme.arguments.len()).filter(|&place| own.scheme.arguments[place] == own.scheme.result) {
            let (mut assuming, mut holds) = (self.clone(), true);
            assuming.amend(symbol, |declaration| declaration.bound = Some(place));
            for equation in own.equations.iter() {
                let pattern = equation.left.args().nth(place).unwrap_or_default();
                holds = holds && assuming.change(&equation.right, pattern, budget)? != Change::Unknown;
            }
            if holds {
                *self = assuming;
                break;
            }
        }
        Ok(())
    }

    /// Whether one path ordering orients the equations of the group and of all that it calls. That says nothing
    /// about the arguments of a call unless they can be computed, so every function must cover every case.
    fn is_ordered(&self, signature: &Signature, group: &[Sym], budget: &Budget) -> Result<bool, Stop> {
        let reached: Vec<Sym> = self.reached(group.iter().copied()).into_iter().collect();
        let mut pairs: Vec<(TermBuf, TermBuf)> = Vec::new();
        for (&symbol, declaration) in reached.iter().map(|symbol| (symbol, &self.symbols[symbol])) {
            match declaration.role {
                Role::Constructor => {}
                Role::Equal => {
                    let call = crate::rewriting::term::apply(symbol, [0, 1].map(|variable| [Cell::var(variable)]));
                    let values = self.sort(super::Type::BOOLEAN).into_iter().flat_map(|sort| &sort.constructors);
                    pairs.extend(values.map(|&value| (call.clone(), vec![Cell::new(value, 1)])));
                }
                Role::Defined { .. } | Role::Match | Role::If
                    if self.missing_case(signature, symbol, budget)?.is_none() =>
                {
                    pairs.extend(declaration.equations.iter().map(|each| (each.left.clone(), each.right.clone())));
                }
                _ => return Ok(false),
            }
        }
        for family in [Family::Lpo, Family::Rpo] {
            let mut finder = Finder::new(&Template::new(family), signature, &reached);
            let required = pairs.iter().map(|(left, right)| finder.requirement(left, right, budget));
            let required = required.collect::<Result<Vec<_>, _>>()?;
            if finder.solve(&required, None, budget)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The caller's left side and the helper's `body`, when `call` takes the case `head`. A match on a variable
/// tells the caller what that variable is. Any other variable of the helper stays unknown.
fn entered(left: &Term, call: &Term, head: &Term, body: &Term) -> (TermBuf, TermBuf) {
    let (mut arguments, mut learnt) = (Bindings::default(), Bindings::default());
    for (place, (pattern, argument)) in head.args().zip(call.args()).enumerate() {
        match (pattern.as_var(), argument.as_var()) {
            (Some(parameter), _) => arguments.bind(parameter, argument),
            (None, Some(variable)) if place == 0 => learnt.bind(variable, pattern),
            _ => continue,
        };
    }
    (instance(left, &learnt), instance(&instance(body, &arguments), &learnt))
}
