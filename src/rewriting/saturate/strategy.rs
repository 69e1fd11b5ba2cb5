//! The ways in which a run can be set up, and which of them are tried.

use super::order::{Family, GroundOrder};
use crate::rewriting::term::{Equation, Sym, TermExt};

/// The weight of a symbol, and of a subterm that is repeated.
pub(super) const SYMBOL: usize = 7;

/// How critical pairs are weighed and filtered.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    pub variable: usize,
    /// For a symbol that is known to be AC. Its terms have many variants, which can crowd out the others.
    pub sum: usize,
    /// How many times the larger side counts.
    pub larger: usize,
    /// Added for each overlap in the derivation, which makes the search a little breadth first.
    pub depth: usize,
    /// Scales the weight of what comes of an existential goal.
    pub goal_percent: usize,
    /// Whether connected pairs are dropped. They are redundant, but may be short cuts.
    pub connectedness: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// KBO with all weights 1.
    Size,
    /// LPO, which unfolds definitions and multiplies out by distributive laws.
    Path,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    pub style: Style,
    /// Whether each ground subterm of the goal gets a constant as its name. Terms that look like the goal then weigh less.
    pub names_goal: bool,
    pub weights: Weights,
    /// Its part of the work.
    pub share: u64,
}

const USUAL: Weights =
    Weights { variable: 6, sum: SYMBOL, larger: 4, depth: 16, goal_percent: 60, connectedness: true };
const DEEP: Weights = Weights { depth: 4, ..USUAL };

pub(super) const PLAIN: Strategy = Strategy { style: Style::Size, names_goal: false, weights: USUAL, share: 3 };

/// No one strategy is best, and a problem that one finds hard another often solves at once. So these differ widely.
pub(super) const STRATEGIES: [Strategy; 6] = [
    Strategy { names_goal: true, weights: Weights { variable: 10, sum: 14, connectedness: false, ..DEEP }, ..PLAIN },
    PLAIN,
    Strategy { weights: Weights { variable: 10, goal_percent: 100, ..DEEP }, ..PLAIN },
    Strategy { weights: Weights { sum: 21, ..DEEP }, share: 4, ..PLAIN },
    Strategy { style: Style::Path, share: 1, ..PLAIN },
    Strategy { style: Style::Path, names_goal: true, weights: Weights { depth: 2, larger: 1, ..USUAL }, share: 1 },
];

/// An ordering on symbols with these arities. Those from `least` on are the prover's own.
///
/// Unary symbols come first and constants last; among the others, the rarer symbol is the greater, so that
/// what is defined is rewritten to what it is defined by.
pub(super) fn ordering(style: Style, arities: &[usize], least: Sym, axioms: &[&Equation]) -> GroundOrder {
    let mut uses = vec![0_usize; arities.len()];
    axioms
        .iter()
        .flat_map(|axiom| axiom.terms())
        .flat_map(TermExt::symbols)
        .for_each(|symbol| uses[symbol.index()] += 1);
    let (family, heights) = match style {
        Style::Size => (Family::Kbo(Vec::new()), vec![0; arities.len()]),
        Style::Path => (Family::Lpo(vec![false; arities.len()]), heights(arities.len(), axioms)),
    };
    let mut symbols: Vec<usize> = (0..arities.len()).collect();
    symbols.sort_by_key(|&f| {
        let is_name = f >= least.index() && arities[f] == 0;
        (f != least.index(), !is_name, heights[f], arities[f] == 1, arities[f] > 0, std::cmp::Reverse(uses[f]))
    });
    let mut ranks = vec![0; arities.len()];
    symbols.iter().zip(0..).for_each(|(&symbol, rank)| ranks[symbol] = rank);
    GroundOrder { family, ranks, least }
}

/// For each symbol, how many others it must be above for definitions to unfold and products to multiply out.
fn heights(symbols: usize, axioms: &[&Equation]) -> Vec<usize> {
    let sides = axioms.iter().flat_map(|axiom| [(&axiom.left, &axiom.right), (&axiom.right, &axiom.left)]);
    let mut above: Vec<(Sym, Sym)> = Vec::new();
    for (left, right) in sides {
        let Some(f) = left.root().filter(|_| right.var_outside(left).is_none()) else { continue };
        let is_definition = left.len() > 1
            && left.len() == 1 + left.var_limit() as usize
            && left[1..].iter().all(|cell| cell.is_var())
            && right.symbols().all(|g| g != f);
        let distributed = right.root().filter(|&g| {
            g != f && left.args().any(|part| part.root() == Some(g)) && right.args().all(|part| part.root() == Some(f))
        });
        match is_definition {
            true => above.extend(right.symbols().map(|g| (f, g))),
            false => above.extend(distributed.filter(|&g| !above.contains(&(g, f))).map(|g| (f, g))),
        }
    }
    let mut heights = vec![0; symbols];
    for _ in 0..symbols.min(8) {
        above.iter().for_each(|(f, g)| heights[f.index()] = heights[f.index()].max(heights[g.index()] + 1));
    }
    heights
}
