//! The small additions to a template that orient one more equation, which `order ask` offers as RRL did
//! (Kapur and Zhang, "An overview of Rewrite Rule Laboratory", 1989).

use std::collections::BTreeMap;

use super::{Family, Finder, Interpretation, Order, Status, Template};
use crate::report::{Text, listing, text};
use crate::rewriting::term::{Equation, Signature, Sym, Term, TermExt};
use crate::run::{Budget, Stop};

const MAX_OFFERS: usize = 4;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Extension {
    pub(super) greater: Vec<(Sym, Sym)>,
    pub(super) equal: Option<(Sym, Sym)>,
    pub(super) statuses: BTreeMap<Sym, Status>,
    /// An order to take the place of the whole template.
    pub(super) interpretation: Option<Interpretation>,
}

impl Extension {
    /// Such as `i > *` or `* with left status`.
    pub fn describe(&self, signature: &Signature) -> Text {
        if let Some(interpretation) = &self.interpretation {
            return Order::Polynomial(interpretation.clone()).describe(signature, &|_| true);
        }
        let name = |symbol| signature.show_symbol(symbol);
        let greater = self.greater.iter().map(|&(f, g)| text![name(f), " > ", name(g)]);
        let equal = self.equal.map(|(f, g)| text![name(f), " ~ ", name(g)]);
        let statuses = self.statuses.iter().map(|(&f, status)| text![name(f), " with ", status.name(), " status"]);
        listing(greater.chain(equal).chain(statuses))
    }

    fn includes(&self, other: &Self) -> bool {
        self.statuses == other.statuses && other.greater.iter().all(|pair| self.greater.contains(pair))
    }
}

impl Template {
    /// The smallest extensions under which [`exact`](Self::exact) has `s > t` and still orients those of the `kept`
    /// rules that it orients now. A status is offered only where no pairs will do, and `~` only where neither will.
    /// If no such extension orients the equation either way, the offer is a polynomial interpretation that orients
    /// it and all of `kept`. There are none if `s > t` already.
    pub fn extensions(
        &self,
        signature: &Signature,
        s: &Term,
        t: &Term,
        kept: &[&Equation],
        budget: &Budget,
    ) -> Result<Vec<Extension>, Stop> {
        let (current, additions) = (self.exact(signature), self.additions(signature, s, t, kept, budget)?);
        if !additions.is_empty()
            || current.compare(s, t, budget)?.is_some_and(|found| found.is_ne())
            || !self.additions(signature, t, s, kept, budget)?.is_empty()
        {
            return Ok(additions);
        }
        let open = Self { open: true, ..Self::new(Family::Polynomial) };
        let mut finder = Finder::new(&open, signature, &[]);
        let goals = kept.iter().map(|rule| (&rule.left[..], &rule.right[..])).chain([(s, t)]);
        let required = goals.map(|(s, t)| finder.requirement(s, t, budget)).collect::<Result<Vec<_>, _>>()?;
        Ok(match finder.solve(&required, Some(&current), budget)? {
            Some(Order::Polynomial(found)) => vec![Extension { interpretation: Some(found), ..Extension::default() }],
            _ => Vec::new(),
        })
    }

    fn additions(
        &self,
        signature: &Signature,
        s: &Term,
        t: &Term,
        kept: &[&Equation],
        budget: &Budget,
    ) -> Result<Vec<Extension>, Stop> {
        let current = self.exact(signature);
        if current.precedence().is_none() || current.greater(s, t, budget)? {
            return Ok(Vec::new());
        }
        let mut goals = vec![(s, t)];
        for rule in kept {
            if current.greater(&rule.left, &rule.right, budget)? {
                goals.push((&rule.left, &rule.right));
            }
        }
        for open in [false, true].into_iter().filter(|&open| !open || self.family.is_path()) {
            let mut finder = Finder::new(&Self { open, ..self.clone() }, signature, &[]);
            let requirement = finder.requirement(s, t, budget)?;
            let mut offers = Vec::new();
            for candidate in finder.reasons(requirement, budget)? {
                if self.achieves(&candidate, &goals, signature, budget)? {
                    offers.push(self.pruned(candidate, &goals, signature, budget)?);
                }
            }
            if !offers.is_empty() {
                return Ok(smallest(offers));
            }
        }
        let roots = Extension { equal: s.root().zip(t.root()), ..Extension::default() };
        Ok(Vec::from_iter(self.achieves(&roots, &goals, signature, budget)?.then_some(roots)))
    }

    /// This template with one of its [`extensions`](Self::extensions).
    pub fn extended(&self, extension: &Extension) -> Self {
        self.try_extended(extension).unwrap_or_else(|| self.clone())
    }

    fn try_extended(&self, extension: &Extension) -> Option<Self> {
        if let Some(interpretation) = extension.interpretation.clone() {
            return Some(Self { interpretation, ..Self::new(Family::Polynomial) });
        }
        let mut extended = self.clone();
        extended.statuses.extend(&extension.statuses);
        let acyclic = extension.greater.iter().all(|&(f, g)| extended.pairs.add_greater(f, g))
            && extension.equal.is_none_or(|(f, g)| extended.pairs.add_equal(f, g));
        acyclic.then_some(extended)
    }

    fn achieves(
        &self,
        extension: &Extension,
        goals: &[(&Term, &Term)],
        signature: &Signature,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        budget.spend(100 + 20 * signature.len())?;
        let Some(extended) = self.try_extended(extension).filter(|template| template.validate(signature).is_ok())
        else {
            return Ok(false);
        };
        let order = extended.exact(signature);
        goals.iter().try_fold(true, |all, (s, t)| Ok(all && order.greater(s, t, budget)?))
    }

    /// Without the pairs that the others make needless, as by transitivity.
    fn pruned(
        &self,
        mut extension: Extension,
        goals: &[(&Term, &Term)],
        signature: &Signature,
        budget: &Budget,
    ) -> Result<Extension, Stop> {
        for index in (0..extension.greater.len()).rev() {
            let pair = extension.greater.remove(index);
            if !self.achieves(&extension, goals, signature, budget)? {
                extension.greater.insert(index, pair);
            }
        }
        Ok(extension)
    }
}

fn smallest(mut offers: Vec<Extension>) -> Vec<Extension> {
    offers.sort_by_key(|offer| offer.greater.len() + offer.statuses.len());
    let mut kept: Vec<Extension> = Vec::new();
    for offer in offers {
        if kept.len() < MAX_OFFERS && !kept.iter().any(|smaller| offer.includes(smaller)) {
            kept.push(offer);
        }
    }
    kept
}
