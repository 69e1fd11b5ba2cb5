//! Cutting a derivation into a few lemmas that a person can follow.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Chain, Fact, FactRef, Link, Names, Origin};
use crate::rewriting::rewrite::locate;
use crate::rewriting::term::{Bindings, Cell, Signature, TermBuf, TermExt, Var, matches, plain, substitute};
use crate::run::{Budget, Stop};

/// A fact that is used once is written out in place if its chain has at most this many links.
const LONGEST_INLINED: usize = 8;

/// `chain` with each link for which `expand` gives a chain replaced by an instance of that chain.
/// With a signature, the terms are canonical in it.
pub(crate) fn unfolded(
    chain: &Chain,
    expand: &dyn Fn(&Link) -> Option<Chain>,
    signature: Option<&Signature>,
    budget: &Budget,
) -> Result<Chain, Stop> {
    let fresh: Var = chain.terms().iter().map(|term| term.var_limit()).max().unwrap_or(0);
    let mut new = Chain::at(chain.first().to_vec());
    for (before, link, after) in chain.steps() {
        let steps = expand(link).map(|steps| if link.reversed { steps.reversed() } else { steps });
        let place =
            steps.as_ref().map_or(Ok(None), |steps| locate((steps.first(), steps.last()), before, after, budget))?;
        let Some((steps, place)) = steps.zip(place) else {
            new.push(&link.fact, link.reversed, after.to_vec());
            continue;
        };
        let mut bindings = Bindings::default();
        for (side, term) in [(steps.first(), &place.before), (steps.last(), &place.after)] {
            matches(&plain(side), term.at(place.offset), &mut bindings);
        }
        let own = steps.first().var_limit().max(steps.last().var_limit());
        for (_, inner, term) in steps.steps() {
            let mut part = TermBuf::new();
            substitute(&plain(term), &mut part, |variable, out| {
                out.extend_from_slice(
                    bindings.get(variable).unwrap_or(&[Cell::var(fresh + variable.saturating_sub(own))]),
                );
            });
            let whole = place.before.replaced(place.offset, &part);
            budget.spend(20 + 2 * whole.len())?;
            new.push(
                &inner.fact,
                inner.reversed,
                signature.map_or_else(|| whole.clone(), |signature| signature.canonical(&whole)),
            );
        }
    }
    Ok(new)
}

/// The same proof with only those derived facts that earn a name, and those lemmas in order.
/// A fact that `is_known` is cited as it is.
pub(crate) fn condensed(
    chain: &Chain,
    is_known: &dyn Fn(&Fact) -> bool,
    signature: &Signature,
    names: &mut Names,
    budget: &Budget,
) -> Result<(Chain, Vec<FactRef>), Stop> {
    let (mut uses, mut pending, mut derived) = (FxHashMap::<u64, usize>::default(), vec![chain], Vec::new());
    while let Some(chain) = pending.pop() {
        for Link { fact, .. } in chain.links() {
            let count = uses.entry(fact.serial).or_default();
            *count += 1;
            if let (Origin::Derived(steps), 1, false) = (&fact.origin, *count, is_known(fact)) {
                pending.push(steps);
                derived.push((fact.serial, steps));
            }
        }
    }
    derived.sort_by_key(|&(serial, _)| serial);
    let mut replacements: FxHashMap<u64, Chain> = FxHashMap::default();
    let rewritten = |chain: &Chain, replacements: &FxHashMap<u64, Chain>| {
        unfolded(chain, &|link| replacements.get(&link.fact.serial).cloned(), Some(signature), budget)
            .map(Chain::shortened)
    };
    // A restatement of one fact passes its uses on to that fact.
    for &(serial, steps) in derived.iter().rev() {
        if let [only] = steps.links() {
            *uses.entry(only.fact.serial).or_default() += uses[&serial] - 1;
        }
    }
    for (serial, steps) in derived {
        let steps = rewritten(steps, &replacements)?;
        let (length, used) = (steps.links().len(), uses[&serial]);
        let is_inlined = length <= 1 || (used == 1 && length <= LONGEST_INLINED) || length * used <= 6;
        replacements.insert(
            serial,
            if is_inlined { steps } else { Chain::across(&Fact::derived("".into(), false, steps, &[])) },
        );
    }
    let mut chain = rewritten(chain, &replacements)?;
    let own_steps = |link: &Link| match &link.fact.origin {
        Origin::Derived(steps) if !is_known(&link.fact) => Some(steps.clone()),
        _ => None,
    };
    if chain.links().len() == 1 {
        chain = unfolded(&chain, &own_steps, Some(signature), budget)?;
    }
    let cited: Vec<FactRef> = chain.links().iter().map(|link| link.fact.clone()).collect();
    let named = with_names(&cited, is_known, &mut |_| (names.lemma(), false));
    let mut lemmas: Vec<FactRef> = named.values().cloned().collect();
    lemmas.sort_by_key(|lemma| lemma.serial);
    Ok((citing(&chain, &named), lemmas))
}

/// A copy with a name of each derived fact that `facts` rest on and that is not known, by its serial number.
/// `name` also says whether the copy is a rule.
pub(crate) fn with_names(
    facts: &[FactRef],
    is_known: &dyn Fn(&Fact) -> bool,
    name: &mut dyn FnMut(&Fact) -> (Arc<str>, bool),
) -> FxHashMap<u64, FactRef> {
    let mut named = FxHashMap::default();
    for fact in super::ancestry(facts) {
        if let (Origin::Derived(steps), false) = (&fact.origin, is_known(fact)) {
            let ((name, is_rule), origin) = (name(fact), Origin::Derived(citing(steps, &named)));
            named.insert(fact.serial, Fact::new(name, fact.equation.clone(), is_rule, Vec::new(), origin));
        }
    }
    named
}

fn citing(chain: &Chain, copies: &FxHashMap<u64, FactRef>) -> Chain {
    let mut new = Chain::at(chain.first().to_vec());
    for (_, link, after) in chain.steps() {
        new.push(copies.get(&link.fact.serial).unwrap_or(&link.fact), link.reversed, after.to_vec());
    }
    new
}
