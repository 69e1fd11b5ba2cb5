//! The critical pairs of rules, each as a sum of multiples of them.
//!
//! Without variables they are Buchberger's: the heads cancel. With variables an instance may have another head, so
//! the sum cancels a greatest atom altogether, which is complete for the reason that ordered resolution is.

use super::atoms::Ring;
use super::derivation::{Origin, Summand, identity};
use super::polynomial::{Atom, Monomial, Polynomial};
use super::reduce::Rule;
use crate::rewriting::saturate::{Slots, Unifier};
use crate::rewriting::term::{Cell, TermBuf};
use crate::run::{Budget, Stop};

/// A unifier with a larger value is not used.
const LARGEST_VALUE: usize = 200;

pub(super) type Pair = (Origin, Vec<Summand>);

/// Those of `rule` with itself, and with the law `a * a -> a`.
pub(super) fn alone(rule: &Rule, ring: &mut Ring, budget: &Budget) -> Result<Vec<Pair>, Stop> {
    let multiple = |atom: Atom, times: Polynomial| {
        let summand = Summand { line: rule.line, values: identity(rule.variables), times };
        (Origin::Idempotence(Polynomial::atom(atom)), vec![summand])
    };
    if ring.is_propositional() {
        return Ok(rule.heads[0].monomial.atoms().map(|it| multiple(it, Polynomial::atom(it).negated())).collect());
    }
    let mut pairs: Vec<Pair> =
        rule.tops.iter().map(|&top| multiple(top, rule.polynomial.coefficient(top).negated())).collect();
    for (number, &one) in rule.tops.iter().enumerate() {
        for &other in &rule.tops[..number] {
            if let Some([values, _]) = unifier([one, other], [rule, rule], 0, ring, budget)? {
                let merged = ring.instance(&Polynomial::atom(one), &values, budget)?;
                pairs.push((
                    Origin::Merging(merged),
                    vec![Summand { line: rule.line, values, times: Polynomial::one() }],
                ));
            }
        }
    }
    Ok(pairs)
}

/// Those of two rules, or of two copies of one.
pub(super) fn between(rules: [&Rule; 2], ring: &mut Ring, budget: &Budget) -> Result<Vec<Pair>, Stop> {
    let summand = |side: usize, values, times| Summand { line: rules[side].line, values, times };
    let mut pairs = Vec::new();
    if ring.is_propositional() {
        let heads = rules.map(|rule| &rule.heads[0].monomial);
        budget.spend(2 + heads[0].degree())?;
        if heads[0] != heads[1] && heads[0].atoms().any(|atom| heads[1].has(atom)) {
            let multiple: Monomial = heads[0].atoms().chain(heads[1].atoms()).collect();
            let summands = [0, 1].map(|side| summand(side, Vec::new(), multiple.without(heads[side]).into()));
            pairs.push((Origin::Superposition(multiple.into()), summands.into()));
        }
        return Ok(pairs);
    }
    for (&one, &other) in rules[0].tops.iter().flat_map(|one| rules[1].tops.iter().map(move |other| (one, other))) {
        let Some([first, second]) = unifier([one, other], rules, 1, ring, budget)? else { continue };
        let site = ring.instance(&Polynomial::atom(one), &first, budget)?;
        let instances = [
            ring.instance(&rules[0].polynomial, &first, budget)?,
            ring.instance(&rules[1].polynomial, &second, budget)?,
        ];
        let Some(atom) = site.atoms().atoms().next() else { continue };
        if !instances.iter().any(|it| it.atoms().atoms().any(|high| ring.is_greater(high, atom))) {
            let [own, others] = instances.map(|instance| instance.coefficient(atom));
            pairs.push((Origin::Superposition(site), vec![summand(0, first, others), summand(1, second, own)]));
        }
    }
    Ok(pairs)
}

/// The values of the variables of each rule. The second atom has those of the rule on this `side`.
fn unifier(
    atoms: [Atom; 2],
    rules: [&Rule; 2],
    side: usize,
    ring: &Ring,
    budget: &Budget,
) -> Result<Option<[Vec<TermBuf>; 2]>, Stop> {
    let (atoms, mut slots) = (atoms.map(|atom| ring.atom(atom)), Slots::default());
    budget.spend(2)?;
    if atoms[0][0].head() != atoms[1][0].head() {
        return Ok(None);
    }
    let (both, variables) = (atoms.concat(), rules[0].variables.max(rules[1].variables));
    budget.spend(30 + 2 * both.len() + 10 * variables as usize)?;
    let unifier = Unifier::between([&both, &both], [(0, 0), (atoms[0].len(), side)], variables, &mut slots);
    let values = |side: usize| {
        let unifier = unifier.as_ref()?;
        let value = |variable| {
            let mut value = TermBuf::new();
            unifier.write(&[Cell::var(variable)], side, LARGEST_VALUE, &mut value).then_some(value)
        };
        (0..rules[side].variables).map(value).collect::<Option<Vec<_>>>()
    };
    Ok(values(0).zip(values(1)).map(Into::into))
}
