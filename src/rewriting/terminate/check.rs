//! Checks a proof of termination from the rules alone. It uses no solver, and nothing that the search has noted.

use super::graph::{Graph, Sides, usable_rules};
use super::measure::{Measure, Relation};
use super::{Decrease, Ending, Proof, Role, System};
use crate::rewriting::order::Order;
use crate::rewriting::term::{Equation, Term, TermExt, plain};
use crate::run::{Budget, Stop};

impl System<'_> {
    pub(super) fn plain_rules(&self) -> Vec<Equation> {
        self.rules.iter().map(|(rule, _)| rule.map(plain)).collect()
    }

    pub(super) fn has(&self, role: Role, alive: &[usize]) -> bool {
        alive.iter().any(|&rule| self.rules[rule].1 == role)
    }

    /// What an ordering must orient: it respects the laws by itself.
    pub(super) fn without_laws(&self, alive: &[usize]) -> Vec<&Equation> {
        alive
            .iter()
            .map(|&rule| &self.rules[rule])
            .filter(|(_, role)| *role != Role::Law)
            .map(|(rule, _)| rule)
            .collect()
    }
}

pub(super) fn is_proof(proof: &Proof, system: &System<'_>, budget: &Budget) -> Result<bool, Stop> {
    let rules = system.plain_rules();
    if !rules.iter().all(Equation::is_rule_shaped) {
        return Ok(false);
    }
    let mut alive: Vec<usize> = (0..rules.len()).collect();
    for claim in &proof.removals {
        if !confirms(claim, rule_removal(claim.measure.clone(), &rules, &alive, budget)?) {
            return Ok(false);
        }
        alive.retain(|rule| !claim.removed.contains(rule));
    }
    match &proof.ending {
        Ending::NoStrictRules => Ok(!system.has(Role::Strict, &alive)),
        Ending::Order(order) => orients(order, &system.without_laws(&alive), budget),
        Ending::Pairs(pairs, claims) => {
            let (graph, lefts) = (Graph::new(&rules, &alive, budget)?, Sides::lefts(&rules, &alive));
            let mut open = graph.all_cycles(budget)?;
            for claim in claims {
                let Some(place) = open.iter().position(|cycle| *cycle == claim.among) else { return Ok(false) };
                let cycle = open.remove(place);
                if !confirms(claim, pair_removal(claim.measure.clone(), &graph, &cycle, (&rules, &lefts), budget)?) {
                    return Ok(false);
                }
                open.extend(graph.cycles(&cycle, &claim.removed, budget)?);
            }
            Ok(open.is_empty() && graph.pairs == *pairs)
        }
    }
}

fn confirms(claim: &Decrease, found: Option<Decrease>) -> bool {
    found.is_some_and(|found| {
        found.among == claim.among && found.usable == claim.usable && found.removed == claim.removed
    })
}

pub(super) fn orients(order: &Order, rules: &[&Equation], budget: &Budget) -> Result<bool, Stop> {
    rules.iter().try_fold(true, |all, rule| Ok(all && order.greater(&rule.left, &rule.right, budget)?))
}

/// The rules that `measure` removes: it must decrease with every argument, and no rule may increase it.
pub(super) fn rule_removal(
    measure: Measure,
    rules: &[Equation],
    alive: &[usize],
    budget: &Budget,
) -> Result<Option<Decrease>, Stop> {
    let Measure::Algebra(algebra) = &measure else { return Ok(None) };
    let sides: Vec<&Equation> = alive.iter().map(|&rule| &rules[rule]).collect();
    let is_monotone = |term: &Term| {
        term.root().is_none_or(|root| (0..term.args().count()).all(|argument| algebra.is_monotone(root, argument)))
    };
    let mut terms = sides.iter().flat_map(|rule| rule.terms());
    if !terms.all(|term| (0..term.len()).all(|offset| is_monotone(term.at(offset)))) {
        return Ok(None);
    }
    decrease(measure, alive, &sides, (rules, Vec::new()), budget)
}

/// The pairs that `measure` removes from `cycle`: neither a pair of it nor a usable rule may increase.
pub(super) fn pair_removal(
    measure: Measure,
    graph: &Graph,
    cycle: &[usize],
    (rules, lefts): (&[Equation], &Sides<'_>),
    budget: &Budget,
) -> Result<Option<Decrease>, Stop> {
    let sides = graph.sides(cycle);
    let usable = usable_rules(&sides, (rules, lefts), &|symbol, argument| measure.regards(symbol, argument), budget)?;
    decrease(measure, cycle, &sides, (rules, usable), budget)
}

fn decrease(
    mut measure: Measure,
    among: &[usize],
    sides: &[&Equation],
    (rules, usable): (&[Equation], Vec<usize>),
    budget: &Budget,
) -> Result<Option<Decrease>, Stop> {
    let compared = || sides.iter().copied().chain(usable.iter().map(|&rule| &rules[rule]));
    measure.restrict(compared().flat_map(Equation::terms).collect());
    if !measure.is_admissible() {
        return Ok(None);
    }
    let mut removed = Vec::new();
    for (place, Equation { left, right, .. }) in compared().enumerate() {
        match measure.compare(left, right, budget)? {
            Relation::Unrelated => return Ok(None),
            Relation::AtLeast => {}
            Relation::Greater => removed.extend(among.get(place)),
        }
    }
    Ok((!removed.is_empty()).then(|| Decrease { among: among.to_vec(), measure, usable, removed }))
}
