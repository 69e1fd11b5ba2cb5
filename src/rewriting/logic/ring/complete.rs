//! The completion loop.
//!
//! Invariant: no rule reduces another, and every critical pair of the rules is waiting or has been reduced.

use std::collections::BTreeSet;

use super::atoms::Ring;
use super::derivation::{Derivation, Line, Origin, Summand, identity};
use super::equality::laws;
use super::polynomial::{Atom, Monomial, Polynomial};
use super::reduce::{Rule, reduce, step};
use super::superpose::{Pair, alone, between};
use crate::report::count;
use crate::rewriting::logic::{Clausal, Grain, Naming, Problem};
use crate::rewriting::term::TermExt;
use crate::run::{Budget, Stop};

/// One choice in this many takes the oldest polynomial, so that each is chosen in the end.
const CYCLE: usize = 8;
const FIRST_TURN: u64 = 1_000_000;

pub(crate) enum Ending {
    /// Its last line is 1.
    Refuted(Derivation),
    /// The reduced Gröbner basis in descending order, and the true atoms at one of its zeros.
    Basis(Vec<Polynomial>, Monomial),
    /// Nothing new follows, though there are variables, or something was too large to keep.
    Exhausted { has_dropped: bool },
}

struct Completion<'a> {
    ring: &'a mut Ring,
    budget: &'a Budget,
    lines: Vec<Line>,
    rules: Vec<Rule>,
    /// The waiting lines with their weights, by weight and by age.
    queues: [BTreeSet<(usize, usize)>; 2],
    has_dropped: bool,
}

/// Few names give the plainer proof, and many give short polynomials. The two take turns, each time with more work.
pub(crate) fn complete(problem: &Problem, budget: &Budget) -> Result<(Clausal, Ring, Ending), Stop> {
    let plain = problem.clausify_to(Grain::Sums, Naming::default(), budget)?;
    let named = problem.clausify_to(Grain::Sums, Naming(1), budget)?;
    let mut work = if named.preparations.iter().all(|done| done.names.is_empty()) { u64::MAX } else { FIRST_TURN };
    loop {
        for clausal in [&plain, &named] {
            let mut ring = Ring::new(clausal, problem.signature.len());
            if let Some(ending) = budget.within(work, || run(clausal, &mut ring, budget))? {
                return Ok((clausal.clone(), ring, ending));
            }
        }
        work = work.saturating_mul(4);
    }
}

fn run(clausal: &Clausal, ring: &mut Ring, budget: &Budget) -> Result<Ending, Stop> {
    let mut state = Completion {
        ring,
        budget,
        lines: Vec::new(),
        rules: Vec::new(),
        queues: Default::default(),
        has_dropped: false,
    };
    let inputs = clausal.clauses.iter().enumerate().map(|(index, it)| (it.clause.renumbered(), Origin::Input(index)));
    for (clause, origin) in inputs.chain(laws(clausal).into_iter().map(|law| (law.clone(), Origin::Equality(law)))) {
        state.attempt(|state| {
            let (polynomial, variables) = (state.ring.falsity(&clause, budget)?, clause.0.var_limit());
            state.offer(Line { polynomial, variables, origin, summands: Vec::new() })
        })?;
    }
    for turn in 1.. {
        let by_age = usize::from(turn % CYCLE == 0 && state.queues[0].first().is_some_and(|it| it.0 > 0));
        let Some((key, other)) = state.queues[by_age].pop_first() else { break };
        state.queues[1 - by_age].remove(&(other, key));
        let line = [other, key][by_age];
        if state.lines[line].polynomial.is_one() {
            return Ok(Ending::Refuted(Derivation(state.lines).pruned(&[line])));
        }
        budget.report(|| {
            format!("completing: {} and {} waiting", count(state.rules.len(), "rule"), state.queues[0].len())
        });
        state.attempt(|state| state.process(line))?;
    }
    if state.has_dropped || !state.ring.is_propositional() {
        return Ok(Ending::Exhausted { has_dropped: state.has_dropped });
    }
    let mut basis: Vec<Polynomial> = state.rules.into_iter().map(|rule| rule.polynomial).collect();
    basis.sort_by(|p, q| q.monomials().cmp(p.monomials()));
    let zero = zero_of(&basis);
    Ok(Ending::Basis(basis, zero))
}

/// The order is lexicographic, so a zero of the polynomials in the lesser atoms extends to the next atom.
fn zero_of(basis: &[Polynomial]) -> Monomial {
    let mut true_atoms = BTreeSet::<Atom>::new();
    for polynomial in basis.iter().rev() {
        if polynomial.value(&|atom| true_atoms.contains(&atom)) {
            true_atoms.extend(polynomial.monomials()[0].atoms().next());
        }
    }
    true_atoms.into_iter().collect()
}

impl Completion<'_> {
    /// Gives up on the `task` if something gets too large.
    fn attempt(&mut self, task: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        match task(self) {
            Err(Stop::Size) => self.has_dropped = true,
            other => other?,
        }
        Ok(())
    }

    fn process(&mut self, waiting: usize) -> Result<(), Stop> {
        let Some(line) = self.reduced(waiting)? else { return Ok(()) };
        if self.lines[line].polynomial.is_one() {
            self.wait(line);
            return Ok(());
        }
        let new = [Rule::new(line, &self.lines[line], self.ring, self.budget)?];
        for number in (0..self.rules.len()).rev() {
            let old = &self.rules[number].polynomial;
            let mut steps = (0..old.monomials().len()).map(|place| step(old, place, &new, self.ring, self.budget));
            if steps.find_map(Result::transpose).transpose()?.is_some() {
                let line = self.rules.remove(number).line;
                self.wait(line);
            }
        }
        let mut pairs = alone(&new[0], self.ring, self.budget)?;
        for old in self.rules.iter().chain(&new) {
            pairs.extend(between([old, &new[0]], self.ring, self.budget)?);
        }
        self.rules.extend(new);
        pairs.into_iter().try_for_each(|pair| self.attempt(|state| state.deduce(pair)))
    }

    fn deduce(&mut self, (origin, summands): Pair) -> Result<(), Stop> {
        let mut sum = Polynomial::default();
        for Summand { line, values, times } in &summands {
            let instance = self.ring.instance(&self.lines[*line].polynomial, values, self.budget)?;
            sum = sum.plus(&instance.times(times, self.budget)?);
        }
        if sum.is_zero() {
            return Ok(());
        }
        let line = Line::new(&sum, origin, summands, self.ring, self.budget)?;
        self.offer(line)
    }

    /// Lets the normal form of a new line wait, unless it is 0.
    fn offer(&mut self, line: Line) -> Result<(), Stop> {
        self.lines.push(line);
        match self.reduced(self.lines.len() - 1)? {
            Some(line) => self.wait(line),
            None => drop(self.lines.pop()),
        }
        Ok(())
    }

    /// The line that has the normal form of this one, unless that is 0.
    fn reduced(&mut self, line: usize) -> Result<Option<usize>, Stop> {
        let Line { polynomial, variables, .. } = &self.lines[line];
        let (normal, mut summands) = reduce(polynomial, &self.rules, self.ring, self.budget)?;
        if normal.is_zero() || summands.is_empty() {
            return Ok((!normal.is_zero()).then_some(line));
        }
        summands.insert(0, Summand { line, values: identity(*variables), times: Polynomial::one() });
        self.lines.push(Line::new(&normal, Origin::Reduction, summands, self.ring, self.budget)?);
        Ok(Some(self.lines.len() - 1))
    }

    fn wait(&mut self, line: usize) {
        let polynomial = &self.lines[line].polynomial;
        let cells: usize = polynomial.atoms().atoms().map(|atom| self.ring.atom(atom).len()).sum();
        let weight = 4 * cells + polynomial.monomials().len() - 1;
        self.queues[0].insert((weight, line));
        self.queues[1].insert((line, weight));
    }
}
