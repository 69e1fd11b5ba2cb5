//! Theory exploration: small terms are classed by their values on random samples, and two terms in one
//! class make a conjecture. See Smallbone, Johansson, Claessen and Algehed, "Quick specifications for the
//! busy programmer" (2017).

use rustc_hash::{FxHashMap, FxHashSet};

use super::knowledge::Knowledge;
use super::prover::Prover;
use crate::rewriting::induct::program::{Clause, Kind, Role, SortId};
use crate::rewriting::induct::testing::{Tested, Value};
use crate::rewriting::term::{Cell, Equation, Renumbering, Sym, TermBuf, TermExt, Var, apply};
use crate::run::{Budget, Stop};

const SAMPLES: usize = 24;
const VARIABLES_PER_SORT: usize = 3;
const MOST_SYMBOLS: usize = 16;
/// No size is begun with more terms than this behind it, and none gets more.
const MOST_TERMS: usize = 40_000;

struct Entry {
    term: TermBuf,
    values: Vec<Option<Value>>,
}

pub(super) struct Explorer {
    symbols: Vec<Sym>,
    /// The sort of each variable.
    variables: Vec<SortId>,
    /// One term for each class, by sort and size.
    entries: FxHashMap<(SortId, usize), Vec<Entry>>,
    classes: FxHashMap<(SortId, Vec<Option<Value>>), Vec<TermBuf>>,
    seen: FxHashSet<TermBuf>,
    pub size: usize,
}

/// The functions and constructors that a goal is about, those nearest to it first.
fn vocabulary(goal: &Clause, knowledge: &Knowledge) -> Vec<Sym> {
    let program = &knowledge.program;
    let mut reached: Vec<Sym> = Vec::new();
    let mut next: Vec<Sym> = goal.equation.symbols().collect();
    while !next.is_empty() {
        for symbol in std::mem::take(&mut next) {
            if !reached.contains(&symbol) {
                reached.push(symbol);
                next.extend(
                    program.symbol(symbol).equations.iter().flat_map(Equation::terms).flat_map(TermExt::symbols),
                );
            }
        }
    }
    reached.retain(|&symbol| {
        let described = program.symbol(symbol);
        matches!(described.role, Role::Constructor | Role::Defined { .. })
            && !described.arguments.contains(&program.boolean)
    });
    reached.truncate(MOST_SYMBOLS);
    reached
}

/// The familiar laws that the goal's binary functions seem to obey, each after those that its proof may need.
pub(super) fn familiar_laws(goal: &Clause, prover: &mut Prover, budget: &Budget) -> Result<Vec<Clause>, Stop> {
    let (program, mut laws) = (&prover.knowledge.program, Vec::new());
    let mut operators = vocabulary(goal, &prover.knowledge);
    operators.retain(|&f| {
        program.symbol(f).role != Role::Constructor && program.symbol(f).arguments == [program.symbol(f).result; 2]
    });
    operators.sort_unstable();
    let [x, y, z] = [0, 1, 2].map(|variable| vec![Cell::var(variable)]);
    for (place, &f) in operators.iter().enumerate() {
        let (sort, of) = (program.symbol(f).result, |f: Sym, left: &TermBuf, right: &TermBuf| apply(f, [left, right]));
        let mut sides = vec![(of(f, &x, &y), of(f, &y, &x))];
        for &g in operators[..place].iter().filter(|&&g| program.symbol(g).result == sort) {
            sides.push((of(f, &x, &of(g, &y, &z)), of(g, &of(f, &x, &y), &of(f, &x, &z))));
            sides.push((of(f, &of(g, &x, &y), &z), of(g, &of(f, &x, &z), &of(f, &y, &z))));
        }
        sides.push((of(f, &of(f, &x, &y), &z), of(f, &x, &of(f, &y, &z))));
        for (left, right) in sides {
            let law = Clause { sorts: vec![sort; left.var_limit() as usize], equation: Equation::new(left, right) };
            laws.extend(matches!(prover.tester.test(&law, budget)?, Tested::Passed { hits: 1.. }).then_some(law));
        }
    }
    Ok(laws)
}

impl Explorer {
    pub fn new(goal: &Clause, prover: &mut Prover) -> Self {
        let symbols = vocabulary(goal, &prover.knowledge);
        let program = &prover.knowledge.program;
        let mut sorts: Vec<SortId> =
            symbols.iter().flat_map(|&symbol| program.symbol(symbol).arguments.iter().copied()).collect();
        sorts.sort_unstable();
        sorts.dedup();
        let count = |sort: SortId| match program.sorts[sort].kind {
            Kind::Datatype(_) => VARIABLES_PER_SORT,
            Kind::Function(_) => 1,
            _ => 2,
        };
        let variables: Vec<SortId> = sorts.into_iter().flat_map(|sort| vec![sort; count(sort)]).collect();
        let (entries, classes, seen) = Default::default();
        let mut explorer = Self { symbols, variables: variables.clone(), entries, classes, seen, size: 0 };
        for (sort, variable) in variables.into_iter().zip(0..) {
            let values = (0..SAMPLES).map(|_| Some(prover.tester.sample(sort))).collect();
            explorer.add(sort, Entry { term: vec![Cell::var(variable)], values });
        }
        explorer
    }

    /// The conjectures whose larger side has the next size, the most general first. None when there would be too many terms.
    pub fn next_size(&mut self, prover: &mut Prover, budget: &Budget) -> Result<Option<Vec<Clause>>, Stop> {
        if self.classes.len() > MOST_TERMS {
            return Ok(None);
        }
        self.size += 1;
        let mut conjectures = Vec::new();
        for symbol in self.symbols.clone() {
            let (described, mut made) = (prover.knowledge.program.symbol(symbol).clone(), Vec::new());
            self.each_tuple(&described.arguments, self.size - 1, &mut Vec::new(), &mut |arguments| {
                budget.spend(20)?;
                let (term, knowledge) =
                    (apply(symbol, arguments.iter().map(|entry| &entry.term)), &mut prover.knowledge);
                if made.len() * self.symbols.len() < 4 * MOST_TERMS
                    && !knowledge.normalizer.is_reducible(
                        &knowledge.rules,
                        &knowledge.program.signature.canonical(&term),
                        budget,
                    )?
                {
                    let mut value = |sample: usize| {
                        let given: Option<Vec<Value>> = arguments.iter().map(|entry| entry.values[sample]).collect();
                        given.map_or(Ok(None), |given| prover.tester.call(symbol, &given, budget))
                    };
                    made.push(Entry { values: (0..SAMPLES).map(&mut value).collect::<Result<_, _>>()?, term });
                }
                Ok(())
            })?;
            for entry in made.into_iter().filter(|entry| 2 * entry.values.iter().flatten().count() > SAMPLES) {
                conjectures.extend(self.classify(described.result, entry, prover, budget)?);
            }
        }
        conjectures.sort_by_key(|Clause { equation, sorts }| {
            (equation.size() - 2 * sorts.len().min(equation.size() / 2), equation.size())
        });
        Ok(Some(conjectures))
    }

    fn each_tuple<'a>(
        &'a self,
        sorts: &[SortId],
        size: usize,
        chosen: &mut Vec<&'a Entry>,
        found: &mut dyn FnMut(&[&Entry]) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let Some((&sort, rest)) = sorts.split_first() else { return if size == 0 { found(chosen) } else { Ok(()) } };
        for first in if rest.is_empty() { size..=size } else { 1..=size.saturating_sub(rest.len()) } {
            for entry in self.entries.get(&(sort, first)).into_iter().flatten() {
                chosen.push(entry);
                self.each_tuple(rest, size - first, chosen, found)?;
                chosen.pop();
            }
        }
        Ok(())
    }

    /// Gives the conjecture that a term equals an earlier one, or else makes a class of it.
    fn classify(
        &mut self,
        sort: SortId,
        entry: Entry,
        prover: &mut Prover,
        budget: &Budget,
    ) -> Result<Option<Clause>, Stop> {
        for other in self.classes.get(&(sort, entry.values.clone())).into_iter().flatten().take(4) {
            let mut renumbering = Renumbering::default();
            let equation = Equation::new(renumbering.apply(&entry.term), renumbering.apply(other));
            let sorts =
                renumbering.originals().iter().map(|&variable: &Var| self.variables[variable as usize]).collect();
            let key = [&equation.left[..], &equation.right].concat();
            if self.seen.contains(&key) {
                return Ok(None);
            }
            let clause = Clause { equation, sorts };
            // Samples tell predicates apart badly, so a class may hold several terms.
            if matches!(prover.tester.test(&clause, budget)?, Tested::Passed { hits: 1.. }) {
                self.seen.insert(key);
                return Ok(Some(clause));
            }
        }
        self.add(sort, entry);
        Ok(None)
    }

    fn add(&mut self, sort: SortId, entry: Entry) {
        self.classes.entry((sort, entry.values.clone())).or_default().push(entry.term.clone());
        self.entries.entry((sort, entry.term.len())).or_default().push(entry);
    }
}
