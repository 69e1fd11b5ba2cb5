//! Finds an order within a template under which given terms are greater than others.
//!
//! Each `s > t` becomes a wire of one shared circuit over the free choices, and a SAT solver makes the wires hold,
//! as in Klein and Hirokawa, "Maximal completion" (2011). Every order is checked on the terms before it is returned.
//! Polynomials have a search of their own.

mod circuit;
mod kbo;
mod path;
mod polynomial;
mod reasons;
mod sat;
mod search;
mod space;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use self::circuit::{Circuit, Wire};
use self::kbo::{KboEncoder, Signs};
use self::path::{PathEncoder, Subterms};
use self::polynomial::Annealer;
use self::sat::Sat;
pub(crate) use self::sat::solve_metered;
use self::search::Search;
use self::space::Space;
use super::{Family, Order, Template};
use crate::rewriting::term::{Signature, Sym, Term, TermBuf, TermExt};
use crate::run::{Budget, Stop};

/// Beyond this product of the two sizes, or this sum, a pair is not encoded.
const MAX_PAIRS: usize = 1 << 18;
const MAX_CELLS: usize = 1 << 13;

/// That one term is greater than another. It has meaning only for the [`Finder`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Requirement {
    wire: Wire,
    pair: usize,
}

impl Requirement {
    /// Whether it is plain without a search that no order will be found for it.
    pub fn is_impossible(self) -> bool {
        self.wire == Wire::FALSE
    }
}

pub(crate) struct Finder {
    space: Space,
    circuit: Circuit,
    subterms: Subterms,
    signs: Signs,
    /// What every order must satisfy.
    admissible: Wire,
    /// The wire for each pair of terms, which lie one after the other.
    pairs: IndexMap<TermBuf, Wire, FxBuildHasher>,
    sat: Option<Sat>,
    annealer: Option<Annealer>,
}

impl Finder {
    /// A finder for the symbols that `signature` has now. Only those in `symbols` get weights other than 1.
    pub fn new(template: &Template, signature: &Signature, symbols: &[Sym]) -> Self {
        let (space, mut circuit, mut signs) =
            (Space::new(template, signature, symbols), Circuit::new(), Signs::default());
        let admissible = KboEncoder { signs: &mut signs, space: &space, circuit: &mut circuit }.admissible();
        let (subterms, pairs) = Default::default();
        let annealer = template.searches_polynomials().then(|| Annealer::new(signature, symbols));
        Self { space, circuit, subterms, signs, admissible, pairs, sat: None, annealer }
    }

    /// The requirement that `s > t`. It is impossible if the terms are too large.
    pub fn requirement(&mut self, s: &Term, t: &Term, budget: &Budget) -> Result<Requirement, Stop> {
        if s.len() + t.len() > MAX_CELLS || s.len() * t.len() > MAX_PAIRS {
            return Ok(Requirement { wire: Wire::FALSE, pair: usize::MAX });
        }
        budget.spend(8 + (s.len() + t.len()) / 4)?;
        let key = [s, t].concat();
        if let Some((pair, _, &wire)) = self.pairs.get_full(&key) {
            return Ok(Requirement { wire, pair });
        }
        let Self { space, circuit, subterms, signs, annealer, .. } = self;
        let wire = match space.template.family {
            Family::Lpo | Family::Rpo => PathEncoder { subterms, space, circuit, budget }.encode(s, t)?,
            Family::Kbo => KboEncoder { signs, space, circuit }.encode(s, t, budget)?,
            Family::Polynomial if annealer.is_some() => {
                Wire::constant(annealer.iter().all(|search| search.admits(s, t)))
            }
            Family::Polynomial => match space.template.interpretation.compare(s, t, budget) {
                Err(Stop::Size) => Wire::FALSE,
                ordering => Wire::constant(ordering? == Some(std::cmp::Ordering::Greater)),
            },
        };
        Ok(Requirement { wire, pair: self.pairs.insert_full(key, wire).0 })
    }

    /// An order with a total precedence that meets all that is `required` and differs little from `near`,
    /// or else from [`Template::total`]. `None` if there is none or if it is too hard to find.
    pub fn solve(
        &mut self,
        required: &[Requirement],
        near: Option<&Order>,
        budget: &Budget,
    ) -> Result<Option<Order>, Stop> {
        if required.iter().any(|requirement| requirement.is_impossible()) {
            return Ok(None);
        }
        let both = required.iter().filter_map(|requirement| self.pairs.get_index(requirement.pair));
        let pairs: Vec<(&Term, &Term)> = both.map(|(both, _)| both.split_at(both.at(0).len())).collect();
        if let Some(annealer) = &mut self.annealer {
            return annealer.solve(&pairs, near, budget);
        }
        let mut roots: Vec<Wire> = required.iter().map(|each| each.wire).chain([self.admissible]).collect();
        roots.sort_unstable();
        roots.dedup();
        let search = Search::new(&self.circuit, &self.space, &roots, near, budget);
        let Some(order) = search.run(&mut self.sat)? else { return Ok(None) };
        for (s, t) in pairs {
            if !order.greater(s, t, budget)? {
                debug_assert!(false, "the circuit accepts {s:?} > {t:?}, but {order:?} does not");
                return Ok(None);
            }
        }
        Ok(Some(order))
    }
}
