//! The ways in which a run can be set up, and which of them are tried.

use super::order::{Family, GroundOrder};
use crate::rewriting::term::{Equation, Sym, TermExt};

/// How critical pairs are weighed and filtered.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    pub symbol: usize,
    pub constant: usize,
    pub variable: usize,
    /// Added for each different variable of a side.
    pub distinct: usize,
    /// For a symbol that is known to be AC. Its terms have many variants, which would crowd out the others.
    pub sum: usize,
    /// For a function symbol that is not in the goal.
    pub foreign: usize,
    /// Scales the weight of what comes of an existential goal.
    pub goal_percent: usize,
    /// The factors for the larger and the smaller side.
    pub larger: usize,
    pub smaller: usize,
    /// Added for each overlap in the derivation, which makes the search a little breadth first.
    pub depth: usize,
    /// Whether a repeated subterm counts as one symbol.
    pub shares: bool,
    /// Whether an overlap whose inner redex has a reducible argument is dropped.
    pub prime_only: bool,
    pub connectedness: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// KBO with all weights 1.
    Size,
    /// KBO with the weight 0 for one unary symbol, which pushes an inverse inwards.
    FreeInverse,
    /// LPO, which multiplies out by distributive laws.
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

const USUAL: Weights = Weights {
    symbol: 7,
    constant: 7,
    variable: 6,
    distinct: 0,
    sum: 7,
    foreign: 7,
    goal_percent: 60,
    larger: 4,
    smaller: 1,
    depth: 16,
    shares: true,
    prime_only: false,
    connectedness: true,
};

pub(super) const PLAIN: Strategy = Strategy { style: Style::Size, names_goal: false, weights: USUAL, share: 3 };

pub(super) fn strategies() -> Vec<Strategy> {
    if let Ok(spec) = std::env::var("STRAT") {
        return spec
            .split(';')
            .map(|one| {
                let mut s = Strategy { style: Style::Size, names_goal: false, weights: USUAL, share: 4 };
                for kv in one.split(',') {
                    let (k, v) = kv.split_once('=').unwrap_or((kv, "1"));
                    let n: usize = v.parse().unwrap();
                    match k {
                        "lpo" => s.style = Style::Path,
                        "inv" => s.style = Style::FreeInverse,
                        "kbo" => {}
                        "flat" => s.names_goal = n > 0,
                        "const" => s.weights.constant = n,
                        "goal" => s.weights.goal_percent = n,

                        "dist" => s.weights.distinct = n,
                        "sum" => s.weights.sum = n,
                        "for" => s.weights.foreign = n,
                        "sym" => s.weights.symbol = n,
                        "var" => s.weights.variable = n,
                        "lg" => s.weights.larger = n,
                        "sm" => s.weights.smaller = n,
                        "depth" => s.weights.depth = n,
                        "dup" => s.weights.shares = n > 0,
                        "prime" => s.weights.prime_only = n > 0,
                        "conn" => s.weights.connectedness = n > 0,

                        "share" => s.share = n as u64,
                        _ => panic!(),
                    }
                }
                s
            })
            .collect();
    }
    let deep = Weights { depth: 4, ..USUAL };
    vec![
        Strategy {
            names_goal: true,
            weights: Weights { variable: 10, sum: 14, connectedness: false, ..deep },
            ..PLAIN
        },
        PLAIN,
        Strategy { weights: Weights { variable: 10, goal_percent: 100, ..deep }, ..PLAIN },
        Strategy { weights: Weights { sum: 21, foreign: 10, ..deep }, share: 4, ..PLAIN },
        Strategy { style: Style::Path, share: 1, ..PLAIN },
        Strategy { style: Style::Path, names_goal: true, weights: Weights { depth: 2, larger: 1, ..USUAL }, share: 1 },
    ]
}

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
    let heights = if style == Style::Path { heights(arities.len(), axioms) } else { vec![0; arities.len()] };
    let v: u32 = std::env::var("PREC").map_or(0, |v| v.parse().unwrap());
    let mut symbols: Vec<usize> = (0..arities.len()).collect();
    symbols.sort_by_key(|&f| {
        let is_name = f >= least.index() && arities[f] == 0;
        (
            f != least.index(),
            !is_name,
            if v & 8 > 0 && arities[f] == 1 { 99 } else { heights[f] },
            arities[f] == 1 && v & 2 == 0,
            (arities[f] > 0) != (v & 4 > 0),
            if v & 1 > 0 { uses[f] as i64 } else { -(uses[f] as i64) },
        )
    });
    let mut ranks = vec![0; arities.len()];
    symbols.iter().zip(0..).for_each(|(&symbol, rank)| ranks[symbol] = rank);
    let top = symbols[symbols.len() - 1];
    let family = match style {
        Style::Size => Family::Kbo(Vec::new()),
        Style::Path => Family::Lpo(vec![false; arities.len()]),
        _ => Family::Kbo((0..arities.len()).map(|f| u32::from(f != top || arities[f] != 1)).collect()),
    };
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
