//! The part of a circuit that has been asked about, as clauses in a SAT solver.
//!
//! A wire implies its definition but not the reverse (Plaisted and Greenbaum, 1986), so the solver need only
//! decide the inputs: falsity propagates up from them. The pairs of the precedence are kept free of cycles by
//! making their graph chordal and forbidding cyclic triangles (Rankooh and Rintanen, 2022).

use batsat::callbacks::{AsyncInterrupt, AsyncInterruptHandle};
use batsat::{Lit, Solver, SolverInterface, SolverOpts, Theory, TheoryArg, lbool};
use rustc_hash::FxHashMap;

use super::circuit::{Choice, Circuit, Gate, Wire};
use super::space::Space;
use crate::rewriting::term::Sym;
use crate::run::{Budget, Stop};

const CLAUSE_WORK: usize = 15;
const PROPAGATION_WORK: usize = 6;
const CONFLICT_WORK: usize = 200;

pub(super) struct Sat {
    solver: Solver<AsyncInterrupt>,
    truth: Lit,
    /// For each gate that is loaded, its literal, and whether it and its negation have their clauses.
    gates: Vec<Option<(Lit, [bool; 2])>>,
    pub loaded: usize,
    /// The literal for each pair of leaders, the naturally higher first.
    edges: FxHashMap<(Sym, Sym), Lit>,
    /// For each symbol of the graph, the naturally higher ones that it is joined to.
    higher: indexmap::IndexMap<Sym, Vec<Sym>, rustc_hash::FxBuildHasher>,
    /// Edges whose triangles are still to be made.
    unjoined: Vec<(Sym, Sym)>,
    clause: Vec<Lit>,
}

impl Sat {
    pub fn new() -> Self {
        let mut solver = Solver::new(SolverOpts::default(), AsyncInterrupt::default());
        let truth = Lit::new(solver.new_var(lbool::TRUE, false), true);
        solver.add_clause_reuse(&mut vec![truth]);
        let (edges, higher, unjoined, clause) = Default::default();
        Self { solver, truth, gates: vec![Some((truth, [true; 2]))], loaded: 0, edges, higher, unjoined, clause }
    }

    /// Adds the clauses that `roots` need. After a failure the solver must be dropped.
    pub fn load(&mut self, roots: &[Wire], circuit: &Circuit, space: &Space, budget: &Budget) -> Result<(), Stop> {
        self.gates.resize(circuit.len(), None);
        let mut pending = roots.to_vec();
        while let Some(wire) = pending.pop() {
            let this = self.literal(wire, circuit, space);
            let Some((_, defined)) = &mut self.gates[wire.gate()] else { continue };
            if std::mem::replace(&mut defined[usize::from(wire.is_negated())], true) {
                continue;
            }
            let clauses: &[&[Wire]] = match (circuit.gate(wire.gate()), wire.is_negated()) {
                (Gate::True | Gate::Input(_), _) => &[],
                (Gate::And([a, b]), false) => &[&[a], &[b]],
                (Gate::And([a, b]), true) => &[&[!a, !b]],
                (Gate::Xor([a, b]), false) => &[&[a, b], &[!a, !b]],
                (Gate::Xor([a, b]), true) => &[&[a, !b], &[!a, b]],
                (Gate::Majority([a, b, c]), false) => &[&[a, b], &[a, c], &[b, c]],
                (Gate::Majority([a, b, c]), true) => &[&[!a, !b], &[!a, !c], &[!b, !c]],
            };
            for &wires in clauses {
                let [first, last] = [wires[0], wires[wires.len() - 1]].map(|wire| self.literal(wire, circuit, space));
                self.add([!this, first, last], budget)?;
                pending.extend_from_slice(wires);
            }
        }
        self.triangulate(space, budget)
    }

    /// Whether the loaded wires `assumed` can all hold; `None` if that takes too many `conflicts` to tell.
    pub fn solve(&mut self, assumed: &[Wire], conflicts: usize, budget: &Budget) -> Result<Option<bool>, Stop> {
        let assumptions: Vec<Lit> = assumed.iter().filter_map(|&wire| self.known(wire)).collect();
        solve_metered(&mut self.solver, &assumptions, conflicts, self.loaded / 8, budget)
    }

    /// The value of an input in the last solution.
    pub fn value(&self, input: Wire) -> bool {
        self.known(input).is_some_and(|literal| self.solver.value_lit(literal) == lbool::TRUE)
    }

    /// Whether an assumption took part in the last contradiction.
    pub fn blames(&self, assumed: Wire) -> bool {
        self.known(assumed).is_some_and(|literal| self.solver.unsat_core_contains_var(literal.var()))
    }

    fn known(&self, wire: Wire) -> Option<Lit> {
        self.gates[wire.gate()].map(|(literal, _)| if wire.is_negated() { !literal } else { literal })
    }

    fn literal(&mut self, wire: Wire, circuit: &Circuit, space: &Space) -> Lit {
        if let Some(literal) = self.known(wire) {
            return literal;
        }
        let literal = match circuit.gate(wire.gate()) {
            Gate::Input(Choice::Above(f, g)) => {
                self.enter(f, space);
                self.enter(g, space);
                self.edge(f, g, space)
            }
            Gate::Input(choice) => self.decision(space.preferred(choice, None)),
            _ => Lit::new(self.solver.new_var(lbool::FALSE, false), true),
        };
        self.gates[wire.gate()] = Some((literal, [false; 2]));
        self.loaded += 1;
        if wire.is_negated() { !literal } else { literal }
    }

    fn decision(&mut self, preferred: bool) -> Lit {
        Lit::new(self.solver.new_var(lbool::new(preferred), true), true)
    }

    fn add(&mut self, literals: [Lit; 3], budget: &Budget) -> Result<(), Stop> {
        self.clause.clear();
        self.clause.extend(literals);
        self.solver.add_clause_reuse(&mut self.clause);
        budget.spend(CLAUSE_WORK)
    }

    /// Puts `symbol` in the graph, with the edges that the template fixes, since a cycle may run through those.
    fn enter(&mut self, symbol: Sym, space: &Space) {
        if self.higher.contains_key(&symbol) {
            return;
        }
        let related: Vec<Sym> = match space.fixed.rank(symbol) {
            0 => Vec::new(),
            _ => self.higher.keys().copied().filter(|&other| space.fixed.compare(symbol, other).is_some()).collect(),
        };
        self.higher.insert(symbol, Vec::new());
        related.into_iter().for_each(|other| _ = self.edge(symbol, other, space));
    }

    /// The literal for `f > g`.
    fn edge(&mut self, f: Sym, g: Sym, space: &Space) -> Lit {
        if space.natural.rank(f) < space.natural.rank(g) {
            return !self.edge(g, f, space);
        }
        if let Some(&known) = self.edges.get(&(f, g)) {
            return known;
        }
        let literal = if space.fixed.compare(f, g).is_some() { self.truth } else { self.decision(true) };
        self.edges.insert((f, g), literal);
        self.unjoined.push((f, g));
        literal
    }

    /// Joins the higher neighbours of each symbol. The lowest symbol of any cycle then has a shortcut past it.
    fn triangulate(&mut self, space: &Space, budget: &Budget) -> Result<(), Stop> {
        while let Some((f, low)) = self.unjoined.pop() {
            for index in 0..self.higher[&low].len() {
                let g = self.higher[&low][index];
                let cycle = [(low, f), (f, g), (g, low)].map(|(from, to)| self.edge(from, to, space));
                self.add(cycle, budget)?;
                self.add(cycle.map(|literal| !literal), budget)?;
            }
            self.higher[&low].push(f);
        }
        Ok(())
    }
}

/// Solves under `budget`, which also pays the `overhead`. `None` if it takes too many `conflicts` to tell.
pub(crate) fn solve_metered(
    solver: &mut Solver<AsyncInterrupt>,
    assumptions: &[Lit],
    conflicts: usize,
    overhead: usize,
    budget: &Budget,
) -> Result<Option<bool>, Stop> {
    let interrupt = solver.cb().get_handle();
    let mut meter = Meter { budget, interrupt, conflicts, levels: 0, assigned: 0, charged: 0 };
    let before = solver.num_propagations();
    let answer = solver.solve_limited_th(&mut meter, assumptions);
    let unseen = ((solver.num_propagations() - before) as usize).saturating_sub(meter.charged);
    budget.spend(50 + overhead + PROPAGATION_WORK * unseen)?;
    Ok((answer != lbool::UNDEF).then(|| answer == lbool::TRUE))
}

/// A theory that accepts every model. It is there to be called during the search, which it charges and stops.
struct Meter<'a> {
    budget: &'a Budget,
    interrupt: AsyncInterruptHandle,
    /// How many more are allowed.
    conflicts: usize,
    levels: usize,
    assigned: usize,
    /// How many propagations have been paid for.
    charged: usize,
}

impl Meter<'_> {
    fn spend(&self, work: usize) {
        if self.budget.spend(work).is_err() || self.conflicts == 0 {
            self.interrupt.interrupt_async();
        }
    }
}

impl Theory for Meter<'_> {
    fn partial_check(&mut self, search: &mut TheoryArg) {
        let assigned = search.model().len();
        let new = assigned.saturating_sub(std::mem::replace(&mut self.assigned, assigned));
        self.charged += new;
        self.spend(2 + PROPAGATION_WORK * new);
    }

    fn final_check(&mut self, _: &mut TheoryArg) {}

    fn create_level(&mut self) {
        self.levels += 1;
    }

    fn pop_levels(&mut self, count: usize) {
        self.levels -= count;
        self.conflicts = self.conflicts.saturating_sub(1);
        self.spend(CONFLICT_WORK);
    }

    fn n_levels(&self) -> usize {
        self.levels
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        &[]
    }
}
