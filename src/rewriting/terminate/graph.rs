//! Dependency pairs, the estimate of which may follow which, and the rules that may apply in between.
//!
//! The estimates are those of Giesl, Thiemann and Schneider-Kamp, "Proving and disproving termination of higher-order
//! functions" (2005). They may allow too much, but never too little. All terms are plain.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rewriting::term::{Cell, Equation, Sym, Term, TermBuf, TermExt, Var, close, occurs};
use crate::rewriting::unify::Unifier;
use crate::run::{Budget, Stop, deep_over};

/// Added to the number of a symbol at the root of a pair, where no rule rewrites it.
const MARK: usize = 1 << 28;

/// The left side of a rule, and the call at `offset` in its right side, with their roots marked.
#[derive(Clone, PartialEq)]
pub(crate) struct Pair {
    pub rule: usize,
    pub offset: usize,
    pub sides: Equation,
}

/// The symbol of which `symbol` is the marked copy, if it is one.
pub(crate) fn unmarked(symbol: Sym) -> Option<Sym> {
    symbol.index().checked_sub(MARK).map(Sym::new)
}

pub(super) fn marked(term: &Term) -> TermBuf {
    let mut out = term.to_vec();
    out[0] = term.root().map_or(term[0], |root| Cell::new(Sym::new(root.index() + MARK), term.len()));
    out
}

/// Whether the terms would unify if no variable occurred twice.
pub(super) fn may_unify(s: &Term, t: &Term) -> bool {
    let (mut i, mut j) = (0, 0);
    while i < s.len() {
        if s[i].is_var() || t[j].is_var() {
            (i, j) = (i + s[i].size(), j + t[j].size());
        } else if s[i].head() == t[j].head() {
            (i, j) = (i + 1, j + 1);
        } else {
            return false;
        }
    }
    true
}

/// Whether the terms have a common instance, their variables being kept apart.
fn unify_apart(s: &Term, t: &Term, budget: &Budget) -> Result<bool, Stop> {
    budget.spend(2)?;
    if !may_unify(s, t) {
        return Ok(false);
    }
    budget.spend(20 + 2 * (s.len() + t.len()))?;
    let mut unifier = Unifier::default();
    let (first, second) = (unifier.add(s, 0), unifier.add(t, s.var_limit()));
    Ok(unifier.unify(first, second))
}

/// One side of each of some rules, to tell where in a term they may come to apply.
pub(super) struct Sides<'a> {
    by_head: FxHashMap<u32, Vec<(usize, &'a Term)>>,
    has_variable: bool,
}

impl<'a> Sides<'a> {
    fn new(sides: impl Iterator<Item = (usize, &'a Term)>) -> Self {
        let mut all = Self { by_head: FxHashMap::default(), has_variable: false };
        for (rule, side) in sides {
            all.has_variable |= side[0].is_var();
            all.by_head.entry(side[0].head()).or_default().push((rule, side));
        }
        all
    }

    pub fn lefts(rules: &'a [Equation], alive: &[usize]) -> Self {
        Self::new(alive.iter().map(|&rule| (rule, &rules[rule].left[..])))
    }

    pub fn starting_like(&self, term: &Term) -> &[(usize, &'a Term)] {
        self.by_head.get(&term[0].head()).map_or(&[], Vec::as_slice)
    }

    /// What rewriting below the root leaves of every instance of `term`, with a new variable for each other part.
    pub fn cap(&self, term: &Term, budget: &Budget) -> Result<TermBuf, Stop> {
        let mut out = TermBuf::new();
        self.cap_arguments(term, &mut out, &mut 0, budget).map(|()| out)
    }

    fn cap_arguments(&self, term: &Term, out: &mut TermBuf, fresh: &mut Var, budget: &Budget) -> Result<(), Stop> {
        budget.spend(4)?;
        let start = out.len();
        out.push(term[0]);
        for argument in term.args() {
            let (place, mut may_change) = (out.len(), self.has_variable || argument[0].is_var());
            if !may_change {
                deep_over(term.len(), || self.cap_arguments(argument, out, fresh, budget))?;
                for (_, side) in self.starting_like(argument) {
                    may_change = may_change || unify_apart(side, &out[place..], budget)?;
                }
            }
            if may_change {
                out.truncate(place);
                out.push(Cell::var(*fresh));
                *fresh += 1;
            }
        }
        close(out, start);
        Ok(())
    }

    /// The rules that may be the first to apply at the root of an instance of `term`.
    pub fn rules_at(&self, term: &Term, budget: &Budget) -> Result<Vec<usize>, Stop> {
        let (candidates, mut rules) = (self.starting_like(term), Vec::new());
        if !candidates.is_empty() {
            let cap = self.cap(term, budget)?;
            for &(rule, side) in candidates {
                rules.extend(unify_apart(side, &cap, budget)?.then_some(rule));
            }
        }
        Ok(rules)
    }
}

/// The rules that may rewrite the right sides of `pairs`, in the arguments that are `regarded`.
pub(super) fn usable_rules(
    pairs: &[&Equation],
    (rules, lefts): (&[Equation], &Sides<'_>),
    regarded: &dyn Fn(Sym, usize) -> bool,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let (mut usable, mut seen) = (vec![false; rules.len()], FxHashSet::default());
    let mut pending: Vec<&Term> = pairs.iter().map(|pair| &pair.right[..]).collect();
    while let Some(term) = pending.pop() {
        budget.spend(4 + term.len() / 4)?;
        let Some(root) = term.root().filter(|_| seen.insert(term)) else { continue };
        pending.extend(term.args().enumerate().filter(|&(place, _)| regarded(root, place)).map(|(_, part)| part));
        for rule in lefts.rules_at(term, budget)? {
            usable[rule] = true;
            pending.push(&rules[rule].right);
        }
    }
    Ok((0..rules.len()).filter(|&rule| usable[rule]).collect())
}

pub(super) struct Graph {
    pub pairs: Vec<Pair>,
    successors: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
}

impl Graph {
    /// A call that is a proper part of the left side terminates already, and makes no pair (Dershowitz, 2004).
    pub fn new(rules: &[Equation], alive: &[usize], budget: &Budget) -> Result<Self, Stop> {
        let (lefts, mut pairs) = (Sides::lefts(rules, alive), Vec::new());
        for &rule in alive {
            let (Equation { left, right, .. }, mut seen) = (&rules[rule], FxHashSet::default());
            for offset in (0..right.len()).filter(|&offset| !lefts.starting_like(right.at(offset)).is_empty()) {
                let call = right.at(offset);
                budget.spend(10 + left.len() + call.len())?;
                if !occurs(call, &left[1..]) && seen.insert(call) {
                    pairs.push(Pair { rule, offset, sides: Equation::new(marked(left), marked(call)) });
                }
            }
        }
        let rights = Sides::new(alive.iter().map(|&rule| (rule, &rules[rule].right[..])));
        let starts = Sides::new(pairs.iter().map(|pair| &pair.sides.left[..]).enumerate());
        let origins: Vec<TermBuf> =
            pairs.iter().map(|pair| rights.cap(&pair.sides.left, budget)).collect::<Result<_, _>>()?;
        let (mut successors, mut predecessors) = (vec![Vec::new(); pairs.len()], vec![Vec::new(); pairs.len()]);
        for (from, Pair { sides, .. }) in pairs.iter().enumerate() {
            let cap = lefts.cap(&sides.right, budget)?;
            for &(to, start) in starts.starting_like(&cap) {
                if unify_apart(start, &cap, budget)? && unify_apart(&sides.right, &origins[to], budget)? {
                    successors[from].push(to);
                    predecessors[to].push(from);
                }
            }
        }
        Ok(Self { pairs, successors, predecessors })
    }

    pub fn sides(&self, pairs: &[usize]) -> Vec<&Equation> {
        pairs.iter().map(|&pair| &self.pairs[pair].sides).collect()
    }

    pub fn all_cycles(&self, budget: &Budget) -> Result<Vec<Vec<usize>>, Stop> {
        self.cycles(&(0..self.pairs.len()).collect::<Vec<_>>(), &[], budget)
    }

    /// The strongly connected components that hold a cycle, `among` some pairs but for the `removed` ones.
    /// Each is sorted, and the one with the first pair comes last. This is Kosaraju's algorithm.
    pub fn cycles(&self, among: &[usize], removed: &[usize], budget: &Budget) -> Result<Vec<Vec<usize>>, Stop> {
        budget
            .spend(self.pairs.len() / 8 + among.iter().map(|&pair| 4 + self.successors[pair].len()).sum::<usize>())?;
        let mut unseen = vec![false; self.pairs.len()];
        among.iter().for_each(|&pair| unseen[pair] = true);
        removed.iter().for_each(|&pair| unseen[pair] = false);
        let mut unplaced = unseen.clone();
        let finished: Vec<usize> = among.iter().flat_map(|&pair| walk(pair, &self.successors, &mut unseen)).collect();
        let mut components: Vec<Vec<usize>> =
            finished.iter().rev().map(|&pair| walk(pair, &self.predecessors, &mut unplaced)).collect();
        components.retain(|pairs| pairs.len() > 1 || pairs.iter().any(|pair| self.successors[*pair].contains(pair)));
        components.iter_mut().for_each(|pairs| pairs.sort_unstable());
        components.sort_unstable();
        components.reverse();
        Ok(components)
    }
}

/// The `unseen` nodes that `start` leads to, in the order in which a depth-first search finishes them.
fn walk(start: usize, edges: &[Vec<usize>], unseen: &mut [bool]) -> Vec<usize> {
    let (mut finished, mut path) = (Vec::new(), Vec::new());
    path.extend(std::mem::take(&mut unseen[start]).then(|| (start, edges[start].iter())));
    while let Some((node, onward)) = path.last_mut() {
        match onward.find(|&&next| std::mem::take(&mut unseen[next])) {
            Some(&next) => path.push((next, edges[next].iter())),
            None => {
                finished.push(*node);
                path.pop();
            }
        }
    }
    finished
}
