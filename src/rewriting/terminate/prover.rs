//! The order in which the methods are tried.
//!
//! Each round gives every method that has not failed for good five times the work of the round before. Work is
//! counted, not timed, so the same proof is found on every machine.

use super::check::{is_proof, orients, pair_removal, rule_removal};
use super::graph::{Graph, Pair, Sides};
use super::loops::Loop;
use super::search::{Form, Method, Shape, find};
use super::unfold::{Reach, Unfolder};
use super::{Decrease, Ending, Proof, Remainder, Role, System, Verdict};
use crate::report::count;
use crate::rewriting::complete::order_for;
use crate::rewriting::order::{Family, Order, Template};
use crate::rewriting::term::{Equation, Renumbering};
use crate::run::{Budget, Stop};

/// About twenty milliseconds.
const FIRST_ALLOWANCE: u64 = 2_000_000;
/// A longer search for a loop would mostly fill the memory.
const LONGEST_UNFOLDING: u64 = 60_000_000;

const fn shape(form: Form, dimension: usize, [coefficient_bits, constant_bits, width]: [usize; 3]) -> Shape {
    Shape { form, dimension, coefficient_bits, constant_bits, width, negative: false }
}

const SUMS: Method = Method::Algebra(shape(Form::Sums, 1, [1, 2, 6]));
const LINEAR: Method = Method::Algebra(shape(Form::Sums, 1, [2, 3, 6]));
const PRODUCTS: Method = Method::Algebra(shape(Form::Products, 1, [1, 2, 5]));
const PAIRS: Method = Method::Algebra(shape(Form::Sums, 2, [1, 1, 3]));
const LARGER_PAIRS: Method = Method::Algebra(shape(Form::Sums, 2, [2, 2, 4]));
const TRIPLES: Method = Method::Algebra(shape(Form::Sums, 3, [1, 1, 3]));

/// Each method, with the round in which it starts. The cheap ones, whose proofs are the easiest to read, come first.
const FOR_RULES: [(Method, u32); 6] =
    [(SUMS, 0), (LINEAR, 1), (PRODUCTS, 1), (PAIRS, 1), (LARGER_PAIRS, 2), (TRIPLES, 2)];
const FOR_PAIRS: [(Method, u32); 15] = [
    (Method::Subterm, 0),
    (SUMS, 0),
    (Method::Path(None), 0),
    (LINEAR, 0),
    (Method::Algebra(shape(Form::Maxima, 1, [1, 2, 5])), 1),
    (Method::Algebra(Shape { negative: true, ..shape(Form::Sums, 1, [1, 2, 5]) }), 1),
    (PAIRS, 1),
    (Method::Algebra(Shape { negative: true, ..shape(Form::Mixed, 1, [1, 2, 5]) }), 1),
    (Method::Path(Some(shape(Form::Mixed, 1, [1, 2, 5]))), 1),
    (Method::Path(Some(shape(Form::Maxima, 1, [1, 2, 5]))), 1),
    (Method::Algebra(Shape { negative: true, ..shape(Form::Sums, 1, [2, 3, 6]) }), 2),
    (PRODUCTS, 2),
    (LARGER_PAIRS, 2),
    (TRIPLES, 2),
    (Method::Algebra(shape(Form::Sums, 4, [1, 1, 2])), 3),
];
const REACHES: [Reach; 3] = [
    Reach { forwards: true, backwards: false, at_variables: false },
    Reach { forwards: false, backwards: true, at_variables: false },
    Reach { forwards: true, backwards: true, at_variables: true },
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Only dependency pairs with the cheapest measures, for a caller that asks often and shows no proof.
    Glance,
    /// All that takes a fraction of a second.
    Brief,
    Full,
}

/// The methods that are not worth another try on one set of rules or pairs: each with the first round in which it is.
#[derive(Default)]
struct Attempts(Vec<u32>);

impl Attempts {
    /// Runs `task` unless it has failed in this round or for good. It fails for good by ending without a result.
    fn make<T>(
        &mut self,
        (method, round): (usize, u32),
        budget: &Budget,
        task: &mut dyn FnMut() -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.0.resize(self.0.len().max(method + 1), 0);
        if self.0[method] > round {
            return Ok(None);
        }
        let result = budget.within(FIRST_ALLOWANCE * 5u64.pow(round), task)?;
        self.0[method] = if result.is_some() { u32::MAX } else { round + 1 };
        Ok(result.flatten())
    }
}

/// The dependency pair method under way.
struct Cycles {
    graph: Graph,
    open: Vec<(Vec<usize>, Attempts)>,
    steps: Vec<Decrease>,
}

struct Prover<'a> {
    system: &'a System<'a>,
    rules: Vec<Equation>,
    /// The rules that have not been removed.
    alive: Vec<usize>,
    removals: Vec<Decrease>,
    orderings: Attempts,
    interpretations: Attempts,
    cycles: Option<Cycles>,
    effort: Effort,
    budget: &'a Budget,
}

pub(crate) fn prove(system: &System<'_>, effort: Effort, budget: &Budget) -> Verdict {
    let (rules, alive) = (system.plain_rules(), (0..system.rules.len()).collect());
    let (removals, orderings, interpretations, cycles) = Default::default();
    let mut prover = Prover { system, rules, alive, removals, orderings, interpretations, cycles, effort, budget };
    match prover.run() {
        Ok(Some(verdict)) => verdict,
        unsettled => Verdict::Open(prover.remainder(), unsettled.err()),
    }
}

impl Prover<'_> {
    fn run(&mut self) -> Result<Option<Verdict>, Stop> {
        if !self.rules.iter().all(Equation::is_rule_shaped) {
            return Ok(self.improper_loop()?.map(Verdict::Loops));
        }
        let rounds = match self.effort {
            Effort::Glance => 1,
            Effort::Brief => 2,
            Effort::Full => 5,
        };
        for round in 0..rounds {
            if let Some(ending) = self.ending(round)? {
                let proof = Proof { removals: std::mem::take(&mut self.removals), ending };
                let is_sound = is_proof(&proof, self.system, self.budget)?;
                debug_assert!(is_sound, "the check refuses a proof of termination");
                return Ok(is_sound.then_some(Verdict::Terminates(proof)));
            }
            if let Some(found) = self.find_loop(round)? {
                return Ok(Some(Verdict::Loops(found)));
            }
        }
        Ok(None)
    }

    /// A left side that is a variable, or lacks a variable of the right side, loops in one step.
    fn improper_loop(&self) -> Result<Option<Loop>, Stop> {
        for (number, rule) in self.rules.iter().enumerate().filter(|(_, rule)| !rule.is_rule_shaped()) {
            let (start, steps) = (Renumbering::default().apply(&rule.left), [(number, Vec::new())]);
            if let Some(found) = Loop::replay(start, &steps, (self.system, &self.rules), self.budget)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn ending(&mut self, round: u32) -> Result<Option<Ending>, Stop> {
        while self.effort != Effort::Glance {
            if !self.system.has(Role::Strict, &self.alive) {
                return Ok(Some(Ending::NoStrictRules));
            } else if let Some(order) = self.find_order(round)? {
                return Ok(Some(Ending::Order(order)));
            }
            let Some(removal) = self.remove_rules(round)? else { break };
            self.alive.retain(|rule| !removal.removed.contains(rule));
            self.removals.push(removal);
            (self.orderings, self.interpretations, self.cycles) = Default::default();
        }
        self.break_cycles(round)
    }

    fn find_order(&mut self, round: u32) -> Result<Option<Order>, Stop> {
        let (System { signature, suggested, .. }, budget) = (self.system, self.budget);
        let rules = self.system.without_laws(&self.alive);
        for (number, order) in suggested.iter().enumerate() {
            let mut task = || Ok(orients(order, &rules, budget)?.then(|| order.clone()));
            if let Some(order) = self.orderings.make((4 + number, round), budget, &mut task)? {
                return Ok(Some(order));
            }
        }
        let symbols = signature.used_in(rules.iter().copied());
        let polynomial = self.system.has(Role::Law, &self.alive).then_some(Family::Polynomial);
        for (number, family) in [Family::Lpo, Family::Kbo, Family::Rpo].into_iter().chain(polynomial).enumerate() {
            let mut template = Template::new(family);
            template.open = true;
            let mut task = || {
                let natural = template.total(signature, rules.iter().copied());
                order_for(&rules, &template, &natural, signature, &symbols, budget)
            };
            if let Some(order) = self.orderings.make((number, round), budget, &mut task)? {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }

    /// Dependency pairs are the better use of time, unless there are relative rules, which they take for strict.
    fn remove_rules(&mut self, round: u32) -> Result<Option<Decrease>, Stop> {
        let Self { rules, alive, budget, system, .. } = self;
        let delay = if system.has(Role::Relative, alive) || system.has(Role::Law, alive) { 0 } else { 1 };
        let sides: Vec<&Equation> = alive.iter().map(|&rule| &rules[rule]).collect();
        for (number, &(method, first)) in FOR_RULES.iter().enumerate() {
            let Some(round) = round.checked_sub(delay).filter(|&round| round >= first) else { continue };
            let mut task = || match find(method, &sides, None, true, budget)? {
                Some(measure) => rule_removal(measure, rules, alive, budget),
                None => Ok(None),
            };
            if let Some(removal) = self.interpretations.make((number, round), budget, &mut task)? {
                return Ok(Some(removal));
            }
        }
        Ok(None)
    }

    fn break_cycles(&mut self, round: u32) -> Result<Option<Ending>, Stop> {
        let Self { rules, alive, budget, .. } = self;
        let Cycles { graph, open, steps } = match &mut self.cycles {
            Some(cycles) => cycles,
            none => {
                let graph = Graph::new(rules, alive, budget)?;
                let open = graph.all_cycles(budget)?.into_iter().map(|cycle| (cycle, Attempts::default())).collect();
                none.insert(Cycles { graph, open, steps: Vec::new() })
            }
        };
        // A law rewrites for ever by itself, so its cycle could never be broken.
        if self.system.has(Role::Law, alive) {
            return Ok(None);
        }
        let (lefts, for_a_reader, mut place) = (Sides::lefts(rules, alive), self.effort != Effort::Glance, open.len());
        while place > 0 {
            place -= 1;
            budget.report(|| format!("termination: {} of dependency pairs left", count(open.len(), "cycle")));
            let ((cycle, attempts), mut found) = (&mut open[place], None);
            for (number, &(method, _)) in FOR_PAIRS.iter().enumerate().filter(|(_, (_, first))| *first <= round) {
                let mut task = || find(method, &graph.sides(cycle), Some((rules, &lefts)), for_a_reader, budget);
                if let Some(measure) = attempts.make((number, round), budget, &mut task)? {
                    let task = || pair_removal(measure, graph, cycle, (rules, &lefts), budget);
                    let checked = budget.within(FIRST_ALLOWANCE * 5u64.pow(round + 1), task)?;
                    debug_assert!(!matches!(checked, Some(None)), "the check refuses a measure of the solver");
                    found = checked.flatten();
                }
                if found.is_some() {
                    break;
                }
            }
            match found {
                Some(step) => {
                    let smaller = graph.cycles(&step.among, &step.removed, budget)?;
                    let added = smaller.len();
                    open.splice(place..=place, smaller.into_iter().map(|cycle| (cycle, Attempts::default())));
                    steps.push(step);
                    place += added;
                }
                None if !for_a_reader => break,
                None => {}
            }
        }
        Ok(open.is_empty().then(|| Ending::Pairs(graph.pairs.clone(), std::mem::take(steps))))
    }

    /// A loop must run through a cycle that is still open.
    fn find_loop(&self, round: u32) -> Result<Option<Loop>, Stop> {
        let allowance = FIRST_ALLOWANCE / 5 * 5u64.pow(round);
        let Some(Cycles { graph, open, .. }) = &self.cycles else { return Ok(None) };
        if self.effort == Effort::Glance || allowance > LONGEST_UNFOLDING {
            return Ok(None);
        }
        self.budget.report(|| "termination: looking for a loop".to_owned());
        for reach in REACHES {
            for (cycle, _) in open.iter().rev() {
                let pairs: Vec<&Pair> = cycle.iter().map(|&pair| &graph.pairs[pair]).collect();
                let unfolder = Unfolder::new((self.system, &self.rules), &self.alive, &pairs, self.budget);
                let share = (allowance / open.len() as u64).max(FIRST_ALLOWANCE / 20);
                if let Some(found) = self.budget.within(share, || unfolder.search(reach))?.flatten() {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    fn remainder(&self) -> Remainder {
        let is_relative = self.system.has(Role::Relative, &self.alive) || self.system.has(Role::Law, &self.alive);
        match self.cycles.as_ref().filter(|cycles| !is_relative && !cycles.open.is_empty()) {
            Some(Cycles { graph, open, .. }) => {
                let pairs = open.iter().rev().flat_map(|(cycle, _)| cycle);
                Remainder::Pairs(pairs.map(|&pair| graph.pairs[pair].clone()).collect())
            }
            None => Remainder::Rules(
                self.alive.iter().copied().filter(|&rule| self.system.has(Role::Strict, &[rule])).collect(),
            ),
        }
    }
}
