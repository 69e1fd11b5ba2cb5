//! A goal, and the inferences that lead on from it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::system::System;
use super::var_limit;
use crate::rewriting::derivation::FactRef;
use crate::rewriting::term::{
    Cell, Equation, MAX_SIZE, Renumbering, Term, TermBuf, TermExt, Var, canonical, substitute,
};
use crate::run::Stop;

#[derive(Clone)]
pub(super) struct Goal {
    pub equations: Vec<Equation>,
    /// What the variables of the problem have become.
    pub values: Vec<TermBuf>,
    /// Terms that, like the values, stay irreducible under the solutions that this goal is to find.
    blocked: Vec<TermBuf>,
    /// The first variable that has not been used on the way here.
    unused: Var,
}

/// Where a rule was applied.
pub(crate) struct Place {
    pub rule: FactRef,
    pub is_extension: bool,
    pub on_right: bool,
    /// The side of the equation, before the step.
    pub side: TermBuf,
    pub offset: usize,
}

/// One step of a derivation. The first one only simplifies the problem.
pub(crate) struct Inference {
    /// None if the sides of an equation were unified.
    pub place: Option<Place>,
    /// The unifier, on the variables of the goal.
    pub unifier: Vec<(Var, TermBuf)>,
    pub result: Vec<Equation>,
    /// The result in normal form, without the constructors that both sides start with.
    pub simplified: Vec<Equation>,
}

type Successor = (Goal, Inference);

impl Goal {
    pub fn start(equations: &[Equation], system: &mut System<'_>) -> Result<Option<Successor>, Stop> {
        let unused = var_limit(equations);
        let values: Vec<TermBuf> = (0..unused).map(|variable| vec![Cell::var(variable)]).collect();
        Self { equations: equations.to_vec(), values: values.clone(), blocked: Vec::new(), unused }
            .under(&values, None, system)
    }

    /// The same for goals that differ only in the names of their variables.
    pub fn key(&self) -> (usize, TermBuf) {
        let terms = self.values.iter().chain(&self.blocked).map(Vec::as_slice);
        let mut renumbering = Renumbering::default();
        let terms = terms.chain(self.equations.iter().flat_map(Equation::terms));
        (self.blocked.len(), terms.flat_map(|term| renumbering.apply(term)).collect())
    }

    /// If each equation has on one side a variable that occurs nowhere else, they are their own most general
    /// solution, whatever the rules.
    pub fn read_off(&self, system: &mut System<'_>) -> Result<Option<Successor>, Stop> {
        let mut occurrences = vec![0_usize; self.unused as usize];
        let variables = self.equations.iter().flat_map(Equation::terms).flat_map(TermExt::vars);
        variables.for_each(|variable| occurrences[variable as usize] += 1);
        let mut unifier = Vec::new();
        for Equation { left, right, .. } in &self.equations {
            let lone = |side: &Term| side.as_var().filter(|&variable| occurrences[variable as usize] == 1);
            match (lone(left), lone(right)) {
                (Some(first), Some(second)) => unifier.push((first.max(second), vec![Cell::var(first.min(second))])),
                (Some(variable), _) => unifier.push((variable, right.clone())),
                (_, Some(variable)) => unifier.push((variable, left.clone())),
                _ => return Ok(None),
            }
        }
        let mut table: Vec<TermBuf> = (0..self.unused).map(|variable| vec![Cell::var(variable)]).collect();
        unifier.iter().for_each(|(variable, value)| table[*variable as usize].clone_from(value));
        let values = self.values.iter().map(|value| system.normal_form(&instance(value, &table, system)?));
        let values = values.collect::<Result<_, _>>()?;
        let solved = Self { equations: Vec::new(), values, blocked: Vec::new(), unused: self.unused };
        Ok(Some((solved, Inference { place: None, unifier, result: Vec::new(), simplified: Vec::new() })))
    }

    /// All the ways to go on with one equation: unify its sides, or narrow in one of them.
    pub fn successors(&self, index: usize, system: &mut System<'_>) -> Result<Vec<Successor>, Stop> {
        let (equation, mut found) = (&self.equations[index], Vec::new());
        for unifier in system.unifiers(&equation.left, &equation.right, self.unused)? {
            let mut rest = self.clone();
            rest.equations.remove(index);
            found.extend(rest.under(&unifier, None, system)?);
        }
        for (on_right, side) in [(false, &equation.left), (true, &equation.right)] {
            for (offset, &cell) in side.iter().enumerate() {
                if system.is_defined(cell) {
                    self.narrow_at(index, on_right, offset, system, &mut found)?;
                }
            }
        }
        Ok(found)
    }

    fn narrow_at(
        &self,
        index: usize,
        on_right: bool,
        offset: usize,
        system: &mut System<'_>,
        found: &mut Vec<Successor>,
    ) -> Result<(), Stop> {
        let Equation { left, right, .. } = &self.equations[index];
        let side = if on_right { right } else { left };
        system.budget.spend(system.rules.len())?;
        for number in 0..system.rules.len() {
            let rule = &system.rules[number];
            if rule.equation.left[0].head() != side[offset].head() {
                continue;
            }
            let (fact, is_extension) = (rule.fact.clone(), rule.is_extension);
            let rule = rule.equation.map(|term| renamed(term, |variable| variable + self.unused));
            for unifier in system.unifiers(&rule.left, side.at(offset), rule.var_limit().max(self.unused))? {
                let mut next = self.clone();
                let changed = &mut next.equations[index];
                *(if on_right { &mut changed.right } else { &mut changed.left }) = side.replaced(offset, &rule.right);
                // Rules that loop may have no innermost redex, and modulo AC a redex may be a part of a sum.
                if system.is_complete && !system.has_laws {
                    next.blocked.extend(on_right.then(|| left.clone()));
                    next.blocked.extend(before(side, offset).chain(side.at(offset).args()).map(<[Cell]>::to_vec));
                }
                let place = Place { rule: fact.clone(), is_extension, on_right, side: side.clone(), offset };
                found.extend(next.under(&unifier, Some(place), system)?);
            }
        }
        Ok(())
    }

    /// The goal under a unifier and simplified, unless it then has no solutions to find.
    fn under(
        self,
        unifier: &[TermBuf],
        place: Option<Place>,
        system: &mut System<'_>,
    ) -> Result<Option<Successor>, Stop> {
        let (unifier, unused) = tidied(unifier, self.unused);
        let all = |terms: &[TermBuf]| -> Result<Vec<TermBuf>, Stop> {
            terms.iter().map(|term| instance(term, &unifier, system)).collect()
        };
        let (values, mut blocked) = (all(&self.values)?, all(&self.blocked)?);
        for term in values.iter().chain(&blocked) {
            if system.is_reducible(term)? {
                return Ok(None);
            }
        }
        let mut result = Vec::new();
        for Equation { left, right, .. } in &self.equations {
            result.push(Equation::new(instance(left, &unifier, system)?, instance(right, &unifier, system)?));
        }
        let Some(equations) = simplified(&result, system)? else { return Ok(None) };
        let mut distinct = FxHashSet::default();
        blocked.retain(|term| !term.is_ground() && distinct.insert(term.clone()));
        let moved = (0..self.unused).zip(unifier).filter(|(variable, value)| value.as_var() != Some(*variable));
        let inference = Inference { place, unifier: moved.collect(), result, simplified: equations.clone() };
        Ok(Some((Self { equations, values, blocked, unused }, inference)))
    }
}

/// The largest subterms that end before `offset`.
fn before(term: &Term, offset: usize) -> impl Iterator<Item = &Term> {
    let mut next = 0;
    std::iter::from_fn(move || {
        next = (next..offset).find(|&start| start + term[start].size() <= offset)?;
        let subterm = term.at(next);
        next += subterm.len();
        Some(subterm)
    })
}

fn renamed(term: &Term, mut rename: impl FnMut(Var) -> Var) -> TermBuf {
    canonical(&term.iter().map(|&cell| cell.as_var().map_or(cell, |old| Cell::var(rename(old)))).collect::<TermBuf>())
}

/// The unifier with the goal's variables kept where they are only renamed, and the new ones numbered from
/// `unused` on. Also gives the first number that is then unused.
fn tidied(unifier: &[TermBuf], mut unused: Var) -> (Vec<TermBuf>, Var) {
    let mut names = FxHashMap::default();
    for (variable, value) in (0..unused).zip(unifier) {
        if let Some(other) = value.as_var() {
            names.entry(other).or_insert(variable);
        }
    }
    let mut name = |old| {
        *names.entry(old).or_insert_with(|| {
            unused += 1;
            unused - 1
        })
    };
    (unifier.iter().map(|value| renamed(value, &mut name)).collect(), unused)
}

fn instance(term: &Term, unifier: &[TermBuf], system: &System<'_>) -> Result<TermBuf, Stop> {
    let size = term.len() + term.vars().map(|variable| unifier[variable as usize].len()).sum::<usize>();
    if size > MAX_SIZE {
        return Err(Stop::Size);
    }
    system.budget.spend(30 + 3 * size)?;
    system.budget.reserve(size * size_of::<Cell>())?;
    let mut out = TermBuf::with_capacity(size);
    substitute(term, &mut out, |variable, out| out.extend_from_slice(&unifier[variable as usize]));
    Ok(if out.has_laws() { canonical(&out) } else { out })
}

/// Normalises, and takes off the constructors that both sides start with. None if constructors rule out a solution.
fn simplified(equations: &[Equation], system: &mut System<'_>) -> Result<Option<Vec<Equation>>, Stop> {
    let mut kept = Vec::new();
    for equation in equations {
        let (left, right) = (system.normal_form(&equation.left)?, system.normal_form(&equation.right)?);
        let mut pending = vec![(&left[..], &right[..])];
        while let Some((left, right)) = pending.pop() {
            let are_rigid = system.is_constructor(left[0]) && system.is_constructor(right[0]);
            if are_rigid && left[0].head() != right[0].head()
                || encloses(left, right, system)
                || encloses(right, left, system)
            {
                return Ok(None);
            }
            if are_rigid && !left[0].is_commutative() {
                let start = pending.len();
                pending.extend(left.args().zip(right.args()));
                pending[start..].reverse();
            } else if left != right {
                kept.push(Equation::new(left.to_vec(), right.to_vec()));
            }
        }
    }
    Ok(Some(kept))
}

/// Whether `part` is a variable that lies in `whole` below constructors alone, where no rule can remove it.
fn encloses(whole: &Term, part: &Term, system: &System<'_>) -> bool {
    if !part[0].is_var() || whole[0].is_var() {
        return false;
    }
    let mut offset = 0;
    while let Some(&cell) = whole.get(offset).filter(|&&cell| cell != part[0]) {
        offset += if system.is_constructor(cell) { 1 } else { cell.size() };
    }
    offset < whole.len()
}
