//! The ordering on literals, and which literals of a clause take part in inferences.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::strategy::{Precedence, Selection, Strategy};
use crate::rewriting::logic::{Clause, Literal};
use crate::rewriting::saturate::{Family, GroundOrder};
use crate::rewriting::term::{Signature, Sym, Term, TermExt};

/// Total on ground literals. An atom with a predicate is above every equation.
pub(super) struct ClauseOrder {
    terms: GroundOrder,
    /// Whether the precedence alone decides between different predicates.
    is_layered: bool,
    selection: Selection,
}

/// The literals that inferences may use, by their offsets.
pub(super) struct Eligible {
    pub offsets: SmallVec<[usize; 4]>,
    /// Whether that is one negative literal, which need not be maximal.
    pub is_selected: bool,
}

/// Each literal with its offset.
pub(super) fn placed(clause: &Clause) -> impl Iterator<Item = (usize, Literal<'_>)> + Clone {
    clause.literals().scan(0, |end, literal| {
        *end += literal.0.len();
        Some((*end - literal.0.len(), literal))
    })
}

impl ClauseOrder {
    /// The symbols from `first_new` on are Skolem functions and names.
    pub fn new(strategy: &Strategy, clauses: &[&Clause], signature: &Signature, first_new: usize) -> Self {
        let mut uses = vec![0_i64; signature.len()];
        for symbol in clauses.iter().flat_map(|clause| clause.0.symbols()) {
            uses.get_mut(symbol.index()).into_iter().for_each(|count| *count += 1);
        }
        let key = |index: usize| {
            let (arity, uses) = (signature.arity(Sym::new(index)) as i64, uses[index]);
            match strategy.precedence {
                Precedence::Rarity => [arity.min(1), -uses, arity],
                Precedence::Arity => [arity, -uses, 0],
                Precedence::Appearance => [i64::from(index < first_new), arity.min(1), index as i64],
            }
        };
        let mut ascending: Vec<([i64; 3], usize)> = (0..signature.len()).map(|index| (key(index), index)).collect();
        ascending.sort_unstable();
        let mut ranks = vec![0; signature.len()];
        (0..).zip(ascending).for_each(|(rank, (_, index))| ranks[index] = rank);
        let family = if strategy.is_lpo { Family::Lpo(vec![false; ranks.len()]) } else { Family::Kbo(Vec::new()) };
        let terms = GroundOrder { family, ranks, least: Sym::new(0) };
        Self { terms, is_layered: strategy.is_layered || strategy.is_lpo, selection: strategy.selection }
    }

    #[inline]
    pub fn greater(&self, s: &Term, t: &Term) -> bool {
        self.terms.always_greater(s, t)
    }

    /// `s = t` counts as the multiset {s, t}, and `s != t` as {s, s, t, t}.
    fn is_above(&self, one: Literal<'_>, other: Literal<'_>) -> bool {
        let (first, second) = match (one.sides(), other.sides()) {
            (Some(first), Some(second)) => (first, second),
            (None, None) => {
                let (p, q) = (one.atom(), other.atom());
                return match self.is_layered && p[0].head() != q[0].head() {
                    true => self.terms.ranks[p[0].head() as usize] > self.terms.ranks[q[0].head() as usize],
                    false if p == q => !one.is_positive() && other.is_positive(),
                    false => self.greater(p, q),
                };
            }
            (first, _) => return first.is_none(),
        };
        let [mut own, mut others] = [one, other].map(|literal| [2 - u8::from(literal.is_positive()); 2]);
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|&(i, j)| first[i] == second[j]) {
            let common = own[i].min(others[j]);
            (own[i], others[j]) = (own[i] - common, others[j] - common);
        }
        let is_covered = |j: usize| others[j] == 0 || (0..2).any(|i| own[i] > 0 && self.greater(first[i], second[j]));
        own != [0, 0] && is_covered(0) && is_covered(1)
    }

    pub fn is_maximal(&self, literal: Literal<'_>, clause: &Clause) -> bool {
        !clause.literals().any(|other| !std::ptr::eq(other.0, literal.0) && self.is_above(other, literal))
    }

    pub fn eligible(&self, clause: &Clause) -> Eligible {
        let maximal: SmallVec<[usize; 4]> =
            placed(clause).filter(|&(_, literal)| self.is_maximal(literal, clause)).map(|(at, _)| at).collect();
        let negative = || placed(clause).filter(|(_, literal)| !literal.is_positive());
        // A literal with many symbols and few variables has few partners.
        let quality = |literal: Literal<'_>| {
            let variables = literal.0.vars().count();
            let bare = literal.sides().map_or(0, |sides| sides.iter().filter(|side| side[0].is_var()).count());
            (
                literal.atom().len() - variables - usize::from(literal.sides().is_some()),
                Reverse(bare),
                Reverse(variables),
            )
        };
        let best = |wanted: &dyn Fn(usize, Literal<'_>) -> bool| {
            negative().filter(|&(at, literal)| wanted(at, literal)).max_by_key(|&(_, literal)| quality(literal))
        };
        let best_maximal = || best(&|at, _| maximal.contains(&at));
        let selected = match self.selection {
            Selection::Largest => best(&|_, _| true),
            Selection::Ground => {
                best(&|_, literal| literal.0.is_ground()).or_else(best_maximal).or_else(|| best(&|_, _| true))
            }
            Selection::Maximal => best_maximal(),
            Selection::Ambiguous => best_maximal().or_else(|| best(&|_, _| maximal.len() > 1)),
            Selection::Guard => {
                let is_open = |literal: Literal<'_>| literal.sides().is_none() && quality(literal).0 == 1;
                best(&|_, literal| !is_open(literal) || literal.0.is_ground()).or_else(best_maximal)
            }
        };
        match selected {
            Some((at, _)) => Eligible { offsets: [at].into_iter().collect(), is_selected: true },
            None => Eligible { offsets: maximal, is_selected: false },
        }
    }
}
