//! The settings that the runs of a schedule differ in.

use super::passive::QUEUES;
use crate::rewriting::logic::Naming;

/// Which negative literal, if any, is used in the place of the maximal ones. Any choice keeps the calculus complete.
#[derive(Clone, Copy)]
pub(super) enum Selection {
    /// The one with the most symbols.
    Largest,
    /// A ground one, or else a maximal one, or else any.
    Ground,
    /// Only a maximal one.
    Maximal,
    /// A maximal one, or any if several literals are maximal.
    Ambiguous,
    /// One that is more than a predicate on variables, or else a maximal one.
    Guard,
}

/// Which symbols are the greater.
#[derive(Clone, Copy)]
pub(super) enum Precedence {
    /// The rare ones.
    Rarity,
    /// Those with many arguments.
    Arity,
    /// Those that were introduced later, as a definition's are.
    Appearance,
}

pub(super) struct Strategy {
    pub naming: Naming,
    /// If given, only the axioms within this many steps of the goal are used.
    pub depth: Option<usize>,
    pub precedence: Precedence,
    /// The lexicographic path ordering, in the place of Knuth and Bendix's.
    pub is_lpo: bool,
    /// Whether atoms are compared by their predicates first.
    pub is_layered: bool,
    pub selection: Selection,
    pub turns: [u32; QUEUES],
    /// Whether every new clause is tested for subsumption, and not just the chosen ones.
    pub is_eager: bool,
    /// Whether `x != t` is resolved away in every clause.
    pub solves: bool,
    /// Whether each inference must have a premise that descends from the goal.
    pub needs_support: bool,
    /// Its part of the work.
    pub share: u64,
}

const PLAIN: Strategy = Strategy {
    naming: Naming(24),
    depth: None,
    precedence: Precedence::Rarity,
    is_lpo: false,
    is_layered: false,
    selection: Selection::Largest,
    turns: [1, 2, 4, 3],
    is_eager: false,
    solves: false,
    needs_support: false,
    share: 1,
};

pub(super) static STRATEGIES: [Strategy; 5] = [
    PLAIN,
    Strategy { selection: Selection::Ambiguous, is_layered: true, is_eager: true, ..PLAIN },
    Strategy { selection: Selection::Ground, precedence: Precedence::Arity, solves: true, depth: Some(3), ..PLAIN },
    Strategy {
        selection: Selection::Guard,
        naming: Naming(4),
        precedence: Precedence::Appearance,
        is_lpo: true,
        ..PLAIN
    },
    Strategy { selection: Selection::Maximal, needs_support: true, solves: true, ..PLAIN },
];
