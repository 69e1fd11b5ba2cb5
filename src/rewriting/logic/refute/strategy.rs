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

pub(super) static STRATEGIES: [Strategy; 1] = [PLAIN];

pub(super) fn experiment() -> &'static [Strategy] {
    let Ok(all) = std::env::var("FOL") else { return &STRATEGIES };
    let one = |text: &str| {
        let n: Vec<u32> = text.split(',').map(|it| it.parse().unwrap()).collect();
        Strategy {
            naming: Naming(n[0].into()),
            depth: (n[1] > 0).then_some(n[1] as usize),
            precedence: [Precedence::Rarity, Precedence::Arity, Precedence::Appearance][n[2] as usize],
            is_lpo: n[3] == 2,
            is_layered: n[3] == 1,
            selection: [
                Selection::Largest,
                Selection::Ground,
                Selection::Maximal,
                Selection::Ambiguous,
                Selection::Guard,
            ][n[4] as usize],
            turns: [n[5], n[6], n[7], n[8]],
            is_eager: n[9] == 1,
            solves: n[10] == 1,
            needs_support: n[11] == 1,
            share: 1,
        }
    };
    all.split(' ').map(one).collect::<Vec<_>>().leak()
}
