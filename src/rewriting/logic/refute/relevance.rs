//! Which clauses a run starts from.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rewriting::logic::{Clausal, Literal, Problem};
use crate::rewriting::term::Sym;

/// An axiom is taken when a symbol is that occurs in at most this many times as many axioms as its rarest one.
const TOLERANCE: f64 = 1.5;

/// For each input, whether the goal leads to it in at most `depth` steps, each by one of its rarest symbols.
/// See Hoder and Voronkov, "Sine qua non for large theory reasoning" (2011).
pub(super) fn near_goal(problem: &Problem, depth: usize) -> Vec<bool> {
    let symbols: Vec<FxHashSet<Sym>> = problem.inputs.iter().map(|input| input.formula.symbols().collect()).collect();
    let mut uses = vec![0_u32; problem.signature.len()];
    symbols.iter().flatten().for_each(|symbol| uses[symbol.index()] += 1);
    let mut triggered: FxHashMap<Sym, Vec<usize>> = FxHashMap::default();
    for (input, own) in symbols.iter().enumerate() {
        let fewest = own.iter().map(|symbol| uses[symbol.index()]).min().unwrap_or(0);
        for &symbol in own.iter().filter(|it| f64::from(uses[it.index()]) <= TOLERANCE * f64::from(fewest.max(2))) {
            triggered.entry(symbol).or_default().push(input);
        }
    }
    let mut is_taken: Vec<bool> =
        problem.inputs.iter().zip(&symbols).map(|(input, own)| input.role.is_supposed() || own.is_empty()).collect();
    let mut latest: Vec<usize> = (0..is_taken.len()).filter(|&input| is_taken[input]).collect();
    for _ in 0..depth {
        let reached = latest.iter().flat_map(|&input| &symbols[input]).filter_map(|symbol| triggered.remove(symbol));
        latest = reached.flatten().filter(|&input| !std::mem::replace(&mut is_taken[input], true)).collect();
    }
    is_taken
}

/// The clauses of the inputs that are taken, without those that have a predicate which occurs with one sign only.
/// Making such a predicate always true, or always false, turns a model of the rest into a model of all.
pub(super) fn impure_clauses(clausal: &Clausal, is_taken: &[bool]) -> Vec<usize> {
    let key = |literal: Literal<'_>| 2 * literal.atom()[0].head() as usize + usize::from(literal.is_positive());
    let keys = |index: usize| clausal.clauses[index].clause.literals().filter(|it| it.sides().is_none()).map(key);
    let mut is_kept: Vec<bool> = clausal.clauses.iter().map(|clause| is_taken[clause.input]).collect();
    let mut holders = vec![Vec::new(); 2 * clausal.signature.len()];
    for index in (0..is_kept.len()).filter(|&index| is_kept[index]) {
        keys(index).for_each(|key| holders[key].push(index));
    }
    let mut counts: Vec<usize> = holders.iter().map(Vec::len).collect();
    let mut absent: Vec<usize> = (0..counts.len()).filter(|&key| counts[key] == 0).collect();
    while let Some(key) = absent.pop() {
        for &index in holders[key ^ 1].iter().filter(|&&index| std::mem::take(&mut is_kept[index])) {
            for key in keys(index) {
                counts[key] -= 1;
                absent.extend((counts[key] == 0).then_some(key));
            }
        }
    }
    (0..is_kept.len()).filter(|&index| is_kept[index]).collect()
}
