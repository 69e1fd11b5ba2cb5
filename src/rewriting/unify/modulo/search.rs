//! The steps that branch: swapping arguments, collapsing a sum, and choosing a subset of a basis.

use smallvec::SmallVec;

use super::collapse::{Collapses, Monoid};
use super::simplify::halves;
use super::subsets::Subsets;
use super::system::{Solution, System};
use super::{Event, Pair};
use crate::rewriting::term::{Cell, Term, TermBuf, TermExt, Var};
use crate::run::{Budget, Stop, deep};

/// Whether the caller has had enough unifiers.
pub(super) type Done = Result<bool, Stop>;

/// Receives a unifier, and whether the whole set is known to be minimal.
type Found<'a> = &'a mut dyn FnMut(&[TermBuf], bool) -> Done;

pub(super) struct Search<'a> {
    pub collapses: &'a Collapses,
    pub budget: &'a Budget,
    /// A value may hold variables that were bound later.
    pub values: Vec<Option<TermBuf>>,
    pub trail: Vec<Var>,
    pub observer: Option<&'a mut dyn FnMut(Event<'_>)>,
    variables: Var,
    fresh: Var,
    /// Sums that this branch takes not to collapse, since an earlier branch had them collapse.
    atoms: Vec<TermBuf>,
    /// Aliens that this branch takes to differ, since an earlier branch made them equal.
    distinct: Vec<Pair>,
    depth: usize,
    is_minimal: bool,
    found: Found<'a>,
}

impl<'a> Search<'a> {
    pub fn new(variables: Var, collapses: &'a Collapses, budget: &'a Budget, found: Found<'a>) -> Self {
        let (values, trail, atoms, distinct, observer) = Default::default();
        let (fresh, depth, is_minimal) = (variables, 0, false);
        Self { collapses, budget, values, trail, observer, variables, fresh, atoms, distinct, depth, is_minimal, found }
    }

    pub fn tell(&mut self, event: Event<'_>) {
        if let Some(observer) = &mut self.observer {
            observer(event);
        }
    }

    /// Reports the unifiers of `equations` that extend the bindings so far.
    pub fn solve(&mut self, equations: Vec<Pair>) -> Done {
        let (bound, fresh, atoms, distinct) = (self.trail.len(), self.fresh, self.atoms.len(), self.distinct.len());
        self.depth += 1;
        let done = match self.simplify(equations)? {
            Some(stuck) => deep(|| self.branch(stuck))?,
            None => false,
        };
        self.trail.drain(bound..).for_each(|variable| self.values[variable as usize] = None);
        self.atoms.truncate(atoms);
        self.distinct.truncate(distinct);
        (self.fresh, self.depth) = (fresh, self.depth - 1);
        Ok(done)
    }

    fn branch(&mut self, mut stuck: Vec<Pair>) -> Done {
        let distinct = self.distinct.iter().map(|[first, second]| Ok([self.resolve(first)?, self.resolve(second)?]));
        let distinct = distinct.collect::<Result<Vec<Pair>, Stop>>()?;
        if distinct.iter().any(|[first, second]| first == second) {
            return Ok(false);
        }
        if let Some(place) = stuck.iter().position(|equation| self.head_of(equation).is_none()) {
            let equation = stuck.remove(place);
            return self.commute(&equation, &stuck);
        }
        if let Some((place, side, alien)) = self.find_cycle(&stuck) {
            // A variable can be a sum with itself inside an alien only if one of the two collapses.
            let whole = &stuck[place][side];
            let monoid = self.collapses.monoid(whole[0]);
            return Ok(self.collapse(whole, None, &stuck)? || self.collapse(alien, Some(monoid), &stuck)?);
        }
        // Idempotence, and many variables among the arguments, make for many solutions. Those equations wait.
        let freedom = |equation: &&Pair| {
            let variables = |side: &TermBuf| side.args().filter(|part| part[0].is_var()).count();
            let is_set = self.head_of(equation).is_some_and(|head| self.collapses.monoid(head).idempotent);
            let is_open = |part: &Term| part.len() > 1 && !part.is_ground();
            let is_flat_set = is_set && !equation.iter().flat_map(|side| side.args()).any(is_open);
            (is_set, is_flat_set, (1 + variables(&equation[0])) * (1 + variables(&equation[1])))
        };
        let Some(head) = stuck.iter().min_by_key(freedom).and_then(|equation| self.head_of(equation)) else {
            return self.report();
        };
        let is_sum = |equation: &Pair| self.head_of(equation).is_some_and(|other| other.head() == head.head());
        stuck.sort_by_key(|equation| !is_sum(equation));
        let (sums, others) = stuck.split_at(stuck.partition_point(is_sum));
        let system = System::new(self.collapses.monoid(head), sums, self.collapses, self.budget)?;
        for alien in &system.columns[..system.aliens] {
            if self.collapses.may_collapse(alien[0]) && !alien.is_ground() && !self.is_atom(alien)? {
                if self.collapse(alien, Some(system.monoid), &stuck)? {
                    return Ok(true);
                }
                self.atoms.push(alien.to_vec());
            }
        }
        Ok(system.monoid.idempotent && self.identify(&system, &distinct, &stuck)?
            || self.share_atoms(&system, others)?)
    }

    /// Tries to make each two aliens equal, and then takes them to differ. Left to the subsets, the same
    /// attempt would be made for each of the many ways to spread them over sets.
    fn identify(&mut self, system: &System<'_>, distinct: &[Pair], equations: &[Pair]) -> Done {
        for (first, second) in (0..system.aliens).flat_map(|second| (0..second).map(move |first| (first, second))) {
            let mut aliens = [system.columns[first], system.columns[second]];
            let is_known = |[left, right]: &Pair| aliens.contains(&&left[..]) && aliens.contains(&&right[..]);
            if system.differ(first, second)? || distinct.iter().any(is_known) {
                continue;
            }
            aliens.sort_by_key(|alien| !alien.is_ground());
            self.tell(Event::Identify(aliens));
            let mut next = vec![aliens.map(<[Cell]>::to_vec)];
            next.extend(replaced(equations, Some(system.monoid), aliens[1], aliens[0]));
            if self.solve(next)? {
                return Ok(true);
            }
            self.distinct.push(aliens.map(<[Cell]>::to_vec));
        }
        Ok(false)
    }

    /// The AC symbol whose sums the sides are read as.
    fn head_of(&self, [left, right]: &Pair) -> Option<Cell> {
        let collapsing = [left[0], right[0]].into_iter().find(|&cell| self.collapses.may_collapse(cell));
        collapsing.or(left[0].is_ac().then_some(left[0]))
    }

    /// An equation between a variable and a sum, the side of the sum, and an alien in it that has the variable.
    fn find_cycle<'s>(&self, stuck: &'s [Pair]) -> Option<(usize, usize, &'s Term)> {
        (0..stuck.len()).flat_map(|place| [(place, 0), (place, 1)]).find_map(|(place, side)| {
            let variable = stuck[place][1 - side].as_var()?;
            let alien = stuck[place][side].args().find(|part| part.len() > 1 && part.has_var(variable))?;
            Some((place, side, alien))
        })
    }

    fn is_atom(&self, alien: &Term) -> Result<bool, Stop> {
        for atom in self.atoms.iter().filter(|atom| atom[0].head() == alien[0].head()) {
            if self.resolve(atom)? == alien {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn report(&mut self) -> Done {
        let values = (0..self.variables).map(|variable| self.resolve(&[Cell::var(variable)]));
        let values = values.collect::<Result<SmallVec<[TermBuf; 8]>, Stop>>()?;
        self.tell(Event::Unifier(&values));
        (self.found)(&values, self.is_minimal)
    }

    fn commute(&mut self, [left, right]: &Pair, others: &[Pair]) -> Done {
        let ((a, b), (c, d)) = (halves(left), halves(right));
        for way in [[[a, c], [b, d]], [[a, d], [b, c]]] {
            let mut equations: Vec<Pair> = way.iter().map(|pair| pair.map(<[Cell]>::to_vec)).collect();
            self.tell(Event::Commute { equation: [left, right], into: &equations });
            equations.extend_from_slice(others);
            if self.solve(equations)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries each way for `sum` to equal one of its arguments, the others being the identity or the same again.
    /// That argument takes its place in `equations`: see [`replaced`].
    fn collapse(&mut self, sum: &Term, outer: Option<Monoid>, equations: &[Pair]) -> Done {
        let Monoid { identity, idempotent, .. } = self.collapses.monoid(sum[0]);
        let parts: Vec<&Term> = sum.args().collect();
        for (place, &kept) in parts.iter().enumerate().take(if identity.is_some() { parts.len() } else { 1 }) {
            let may_repeat = |other: usize| idempotent && other > place;
            let mut repeats: Vec<bool> = (0..parts.len()).map(may_repeat).collect();
            loop {
                self.budget.spend(sum.len() + parts.len() * kept.len())?;
                let target =
                    |other: usize| identity.filter(|_| !repeats[other]).map_or(kept.to_vec(), |cell| vec![cell]);
                let others = (0..parts.len()).filter(|&other| other != place);
                let mut next: Vec<Pair> = others.map(|other| [parts[other].to_vec(), target(other)]).collect();
                if !next.iter().any(|[part, target]| self.collapses.clash(part, target)) {
                    self.tell(Event::Collapse { sum, kept, conditions: &next });
                    next.extend(replaced(equations, outer, sum, kept));
                    if self.solve(next)? {
                        return Ok(true);
                    }
                }
                let Some(last) = repeats.iter().rposition(|&repeat| repeat && identity.is_some()) else { break };
                repeats[last] = false;
                repeats[last + 1..].fill(true);
            }
        }
        Ok(false)
    }

    /// Solves a system whose aliens do not collapse. Each chosen solution stands for one atom: an alien that it
    /// uses, or else a fresh variable.
    fn share_atoms(&mut self, system: &System<'_>, others: &[Pair]) -> Done {
        let basis = system.basis()?;
        if self.depth == 1 && others.is_empty() && self.atoms.is_empty() {
            self.is_minimal = gives_minimal_set(system, &basis, self.budget)?;
        }
        let first = self.fresh;
        self.fresh += basis.len() as Var;
        let fresh: SmallVec<[Cell; 16]> = (first..self.fresh).map(Cell::var).collect();
        self.tell(Event::Basis { system, basis: &basis, first });
        let mut subsets = Subsets::new(system, &basis);
        let mut shares: Vec<SmallVec<[&Term; 4]>> = vec![SmallVec::new(); system.columns.len()];
        while let Some(chosen) = subsets.next(self.budget)? {
            self.tell(Event::Subset { chosen, first });
            let mut equations: Vec<Pair> = Vec::with_capacity(system.columns.len() + others.len());
            for &index in chosen {
                let leader = basis[index][0].0 as usize;
                let atom = if leader < system.aliens { system.columns[leader] } else { &fresh[index..=index] };
                for &(column, copies) in &basis[index] {
                    let (column, cells) = (column as usize, atom.len() * copies as usize);
                    self.budget.reserve(8 * cells)?;
                    self.budget.spend(cells)?;
                    if column >= system.aliens {
                        shares[column].extend(std::iter::repeat_n(atom, copies as usize));
                    } else if column != leader {
                        equations.push([atom.to_vec(), system.columns[column].to_vec()]);
                    }
                }
            }
            let values = system.columns.iter().zip(&mut shares).skip(system.aliens);
            let values =
                values.filter_map(|(variable, share)| Some([variable.to_vec(), system.monoid.join(share.drain(..))?]));
            // The variables go first: the search ends only because they are bound before the next choice.
            equations.splice(0..0, values);
            equations.extend_from_slice(others);
            if self.solve(equations)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The equations with `new` for `old`, where that is a side or an argument of a side that is a sum of `outer`.
fn replaced(equations: &[Pair], outer: Option<Monoid>, old: &Term, new: &Term) -> Vec<Pair> {
    let replace = |side: &TermBuf| match outer.filter(|outer| outer.head.head() == side[0].head()) {
        Some(outer) => outer.join(side.args().map(|part| if part == old { new } else { part })),
        None => (side == old).then(|| new.to_vec()),
    };
    equations.iter().map(|pair| pair.each_ref().map(|side| replace(side).unwrap_or_else(|| side.clone()))).collect()
}

/// Whether no subset's unifier is an instance of another's. While atoms stay distinct, an instance makes each
/// solution of one subset a sum of solutions of the other, which the least solutions are not.
fn gives_minimal_set(system: &System<'_>, basis: &[Solution], budget: &Budget) -> Result<bool, Stop> {
    if system.monoid.idempotent {
        // A union may have a part in the basis, unless all are of one size.
        return Ok(system.aliens == 0 && basis.windows(2).all(|pair| pair[0].len() == pair[1].len()));
    }
    for first in 0..system.aliens {
        budget.spend(first)?;
        for second in 0..first {
            if !system.differ(first, second)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
