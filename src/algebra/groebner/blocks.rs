//! Gröbner bases over a ring of polynomials K[u], which are bases over K in a block order, with two shortcuts.
//!
//! Stripping keeps the ideal between that of the input and its saturation by the stripped variables: no zero is
//! gained, and one that is lost has a stripped coordinate that is 0. It follows Sasaki, "Some algebraic algorithms
//! based on head term elimination over polynomial rings".

use super::buchberger::Tactics;
use super::convert::rearranged;
use super::{Engine, Groebner, Observer, Options, Step, buchberger, groebner};
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// The work that Buchberger's algorithm may do before F4 is tried.
const FIRST_TURN: u64 = 1_500_000;

/// When to stop before the basis is complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Early {
    Never,
    AtEliminant,
    /// At the first eliminant in which this variable, the greatest of those kept, occurs.
    AtEliminantIn(usize),
}

pub(crate) struct Elimination {
    /// The variables of the coefficients, the greatest first. All others are eliminated, in a graded order.
    pub kept: Vec<usize>,
    pub style: Style,
    pub early: Early,
    pub strippable: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct BlockBasis<E> {
    /// The reduced basis by increasing leading monomial, or if it is truncated the elements as they arose.
    pub polynomials: Vec<Poly<E>>,
    pub is_truncated: bool,
    /// The variables that were divided by.
    pub stripped: Vec<usize>,
    /// How many S-polynomials were formed; none if F4 did the work.
    pub pairs: Option<usize>,
    pub is_probabilistic: bool,
}

/// A ring whose variables are those of another in a new order, with the ones to eliminate in a first, graded block.
pub(super) struct Blocked<D> {
    pub ring: Ring<D>,
    /// For each of its variables, that of the original ring.
    pub sources: Vec<usize>,
    /// For each original variable, its own.
    pub places: Vec<usize>,
}

impl<D: Groebner> Blocked<D> {
    /// The second block holds the `kept` variables, in this order and style.
    pub fn new(original: &Ring<D>, kept: &[usize], style: Style) -> Self {
        let gone: Vec<_> = (0..original.variables()).filter(|variable| !kept.contains(variable)).collect();
        let sources = [&gone[..], kept].concat();
        let mut places = vec![0; sources.len()];
        sources.iter().enumerate().for_each(|(place, &source)| places[source] = place);
        let blocks = [(Style::Grevlex, gone.len()), (style, kept.len())];
        let order = MonomialOrder(blocks.into_iter().filter(|(_, length)| *length > 0).collect());
        Self { ring: Ring { domain: original.domain.clone(), order }, sources, places }
    }
}

impl Elimination {
    /// The elements of the basis that lie in K[u].
    pub fn eliminants<D: Groebner>(
        &self,
        ring: &Ring<D>,
        input: &[Over<D>],
        options: &Options,
        observer: &mut Observer<D::Element>,
        budget: &Budget,
    ) -> Result<BlockBasis<D::Element>, Stop> {
        let mut basis = self.basis(ring, input, options, observer, budget)?;
        basis.polynomials.retain(|f| ring.occurring(f).iter().all(|variable| self.kept.contains(variable)));
        Ok(basis)
    }

    /// The terms of each element are in the order of `ring`, which need not be the block order.
    pub fn basis<D: Groebner>(
        &self,
        ring: &Ring<D>,
        input: &[Over<D>],
        options: &Options,
        observer: &mut Observer<D::Element>,
        budget: &Budget,
    ) -> Result<BlockBasis<D::Element>, Stop> {
        let Blocked { ring: blocked, sources, places } = Blocked::new(ring, &self.kept, self.style);
        let input = rearranged(&blocked, input, &sources, budget)?;
        let is_watched = observer.is_watching();
        // With so many variables, the pairs that are skipped would crowd out the steps that eliminate.
        let mut relay = |step: Step<'_, D::Element>| match step {
            Step::Discarded { .. } => Ok(()),
            step => observer.tell_from(step, &places),
        };
        let relay = &mut if is_watched { Observer::new(&mut relay) } else { Observer::none() };
        let mut basis = self.race(&blocked, &input, &places, options, relay, budget)?;
        basis.polynomials = rearranged(ring, &basis.polynomials, &places, budget)?;
        basis.stripped.iter_mut().for_each(|place| *place = sources[*place]);
        basis.stripped.sort_unstable();
        Ok(basis)
    }

    /// Only Buchberger's algorithm has the devices, but F4 may complete the basis sooner than they cut it short. So
    /// the two take ever longer turns, and the observer sees the one that finishes.
    fn race<D: Groebner>(
        &self,
        ring: &Ring<D>,
        input: &[Over<D>],
        places: &[usize],
        options: &Options,
        observer: &mut Observer<D::Element>,
        budget: &Budget,
    ) -> Result<BlockBasis<D::Element>, Stop> {
        let strippable: Vec<_> = self.strippable.iter().map(|&variable| places[variable]).collect();
        let is_eliminant = |lead: &Monomial| lead.0[..places.len() - self.kept.len()].iter().all(|&power| power == 0);
        let suffices = |lead: &Monomial| match self.early {
            Early::Never => false,
            Early::AtEliminant => is_eliminant(lead),
            Early::AtEliminantIn(variable) => is_eliminant(lead) && lead.0[places[variable]] > 0,
        };
        // Sasaki takes the lowest pair first. That is the quicker way to one eliminant, but not to a whole basis, nor
        // to the eliminants of a system in two of its variables.
        let tactics = Tactics { strippable: &strippable, ignores_sugar: self.early == Early::AtEliminant };
        let by_pairs = |observer: &mut Observer<D::Element>| {
            buchberger::with_devices(ring, input, tactics, suffices, observer, budget)
        };
        let by_matrices = |options: &Options, observer: &mut Observer<D::Element>| {
            groebner(ring, input, Engine::F4, options, observer, budget).map(|basis| BlockBasis {
                polynomials: basis.polynomials,
                is_truncated: false,
                stripped: Vec::new(),
                pairs: None,
                is_probabilistic: basis.is_probabilistic,
            })
        };
        let has_devices = self.early != Early::Never || !strippable.is_empty();
        if has_devices && D::F4.is_none() {
            return by_pairs(observer);
        }
        // The work of other threads is not counted, and who wins must not depend on their number.
        let alone = Options { threads: 1, ..*options };
        for turn in (0..16).map(|round| FIRST_TURN << (2 * round)) {
            if let Some(basis) = budget.within(turn, || by_pairs(&mut Observer::none()))? {
                return if observer.is_watching() { by_pairs(observer) } else { Ok(basis) };
            }
            if !has_devices {
                break;
            }
            if let Some(basis) = budget.within(turn, || by_matrices(&alone, &mut Observer::none()))? {
                return if observer.is_watching() { by_matrices(options, observer) } else { Ok(basis) };
            }
        }
        by_matrices(options, observer)
    }
}
