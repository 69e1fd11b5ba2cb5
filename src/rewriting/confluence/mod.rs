//! Whether any two reducts of a term have a common reduct.
//!
//! The criteria are orthogonality (Rosen, 1973), Newman's lemma with the critical pair lemma, and strongly or
//! parallel closed critical pairs (Huet, "Confluent reductions", 1980; Toyama, 1988). A term with two normal forms
//! refutes confluence. Every rewrite step in a verdict has been replayed.

mod closing;
mod reducts;

use std::collections::BTreeSet;

use self::reducts::Reducts;
use super::complete::{Overlap, check_complete, overlaps};
use super::derivation::{Chain, FactRef};
use super::rewrite::{Normalizer, RuleSet, locate, rewrites};
use super::term::{Term, TermBuf, TermExt, canonical, substitute};
use super::terminate::{self, Effort, Proof, System};
use crate::run::{Budget, Stop};

/// How many reducts of one term are looked at, at first and at last.
const REDUCTS: [usize; 2] = [150, 5000];
/// The work for each reduct that is allowed.
const WORK_PER_REDUCT: u64 = 3000;
/// How many terms other than overlaps are tried as peaks.
const MOST_GUESSES: usize = 200;

#[derive(Clone)]
pub(crate) struct CriticalPair {
    pub outer: FactRef,
    pub inner: FactRef,
    pub overlap: Overlap,
}

/// A critical pair, with chains that lead up from a term to its peak and down to that term again.
pub(crate) struct Closed {
    pub pair: CriticalPair,
    pub chains: Vec<Chain>,
}

pub(crate) enum Criterion {
    /// With conditions, each compares a term with a ground normal form (Bergstra and Klop, 1986).
    Orthogonal,
    WeaklyOrthogonal,
    Newman(Proof),
    StronglyClosed,
    ParallelClosed,
}

pub(crate) enum Verdict {
    Confluent(Criterion, Vec<Closed>),
    /// Two ways from one term to different normal forms.
    Peak([Chain; 2]),
    /// No criterion applies. It says whether the rules are known to loop.
    Open {
        loops: bool,
    },
}

pub(crate) fn is_linear(term: &Term) -> bool {
    let mut seen = BTreeSet::new();
    term.vars().all(|variable| seen.insert(variable))
}

struct Checker<'a> {
    /// With those that have conditions.
    all: &'a [FactRef],
    /// The rules without conditions, which alone make steps here.
    rules: Vec<FactRef>,
    indexed: RuleSet,
    /// An overlap at the root is there twice, once from either rule.
    pairs: Vec<CriticalPair>,
    budget: &'a Budget,
}

/// `system` is the same `rules`, as the termination prover takes them.
pub(crate) fn decide(all: &[FactRef], system: &System<'_>, budget: &Budget) -> Result<Verdict, Stop> {
    let mut pairs = Vec::new();
    for (inner, outer) in all.iter().flat_map(|inner| all.iter().map(move |outer| (inner, outer))) {
        let pair = |overlap| CriticalPair { outer: outer.clone(), inner: inner.clone(), overlap };
        pairs.extend(overlaps(outer, inner, budget)?.into_iter().map(pair));
    }
    let rules: Vec<FactRef> = all.iter().filter(|rule| !rule.is_conditional()).cloned().collect();
    let checker = Checker { all, indexed: rules.iter().collect(), rules, pairs, budget };
    let verdict = checker.decide(system)?;
    let is_sound = checker.replays(&verdict)?;
    debug_assert!(is_sound, "a step in a verdict on confluence does not replay");
    Ok(if is_sound { verdict } else { Verdict::Open { loops: false } })
}

impl CriticalPair {
    /// The chain through the peak, with the given ways onward from its left and its right end.
    fn chain(&self, left: Chain, right: Chain) -> Chain {
        left.reversed().then(self.overlap.chain(&self.outer, &self.inner)).then(right)
    }

    fn is_mirror_image(&self) -> bool {
        self.overlap.offset == 0 && self.outer.serial > self.inner.serial
    }
}

impl Checker<'_> {
    fn decide(&self, system: &System<'_>) -> Result<Verdict, Stop> {
        let equations = || self.all.iter().map(|rule| &rule.equation);
        // The criteria that need no termination do not hold modulo laws.
        let is_left_linear = equations().all(|rule| is_linear(&rule.left) && !rule.terms().any(TermExt::has_laws));
        let is_plain = self.rules.len() == self.all.len();
        if is_left_linear && self.pairs.is_empty() && self.has_normal_conditions()? {
            return Ok(Verdict::Confluent(Criterion::Orthogonal, Vec::new()));
        }
        if is_left_linear
            && is_plain
            && let Some(closed) = self.close_all(false, &closing::trivially)?
        {
            return Ok(Verdict::Confluent(Criterion::WeaklyOrthogonal, closed));
        }
        let mut loops = false;
        for (effort, limit) in [Effort::Brief, Effort::Full].into_iter().zip(REDUCTS) {
            if let Some(ways) = self.find_peak(limit)? {
                return Ok(Verdict::Peak(ways));
            }
            if effort == Effort::Brief
                && is_plain
                && let Some(verdict) = self.by_termination(system, effort, &mut loops)?
            {
                return Ok(verdict);
            }
            if is_left_linear
                && is_plain
                && let Some(verdict) = self.by_closing(limit)?
            {
                return Ok(verdict);
            }
        }
        let last = if is_plain && !loops { self.by_termination(system, Effort::Full, &mut loops)? } else { None };
        Ok(last.unwrap_or(Verdict::Open { loops }))
    }

    /// Whether no rule applies, even if its conditions are ignored.
    fn is_normal(&self, term: &Term) -> Result<bool, Stop> {
        self.budget.spend(self.all.len() * term.len() / 2)?;
        self.all.iter().try_fold(true, |normal, rule| Ok(normal && !rewrites(&rule.equation.left, term, self.budget)?))
    }

    fn has_normal_conditions(&self) -> Result<bool, Stop> {
        let mut conditions = self.all.iter().flat_map(|rule| &rule.equation.conditions);
        conditions.try_fold(true, |all, each| {
            Ok(all && each.equal && each.right.is_ground() && self.is_normal(&each.right)?)
        })
    }

    /// Every pair with what `close` makes of it, if that is something for all.
    fn close_all(&self, with_mirror_images: bool, close: closing::Closer<'_>) -> Result<Option<Vec<Closed>>, Stop> {
        let pairs = self.pairs.iter().filter(|pair| with_mirror_images || !pair.is_mirror_image());
        pairs.map(|pair| Ok(close(pair)?.map(|chains| Closed { pair: pair.clone(), chains }))).collect()
    }

    fn by_closing(&self, limit: usize) -> Result<Option<Verdict>, Stop> {
        let (rules, budget) = (&self.rules[..], self.budget);
        if rules.iter().all(|rule| is_linear(&rule.equation.right))
            && let Some(closed) = self.close_all(false, &|pair| closing::strongly(pair, rules, limit, budget))?
        {
            return Ok(Some(Verdict::Confluent(Criterion::StronglyClosed, closed)));
        }
        let closed = self.close_all(true, &|pair| closing::in_parallel(pair, rules, limit, budget))?;
        Ok(closed.map(|closed| Verdict::Confluent(Criterion::ParallelClosed, closed)))
    }

    fn by_termination(&self, system: &System<'_>, effort: Effort, loops: &mut bool) -> Result<Option<Verdict>, Stop> {
        let proof = match terminate::prove(system, effort, self.budget) {
            terminate::Verdict::Terminates(proof) => proof,
            terminate::Verdict::Open(_, Some(stop)) => return Err(stop),
            other => {
                *loops = matches!(other, terminate::Verdict::Loops(_));
                return Ok(None);
            }
        };
        let mut closed = Vec::new();
        for pair in self.pairs.iter().filter(|pair| !pair.is_mirror_image()) {
            let [left, right] = self.normalized(pair)?;
            if left.last() != right.last() {
                return Ok(Some(Verdict::Peak([left, right])));
            }
            closed.push(Closed { pair: pair.clone(), chains: vec![left.reversed().then(right)] });
        }
        // Modulo laws the pairs above lack some mirror images, which this does not.
        let is_complete = check_complete(&self.rules, &[], self.budget)?;
        Ok(is_complete.then_some(Verdict::Confluent(Criterion::Newman(proof), closed)))
    }

    /// The two ways from the peak to normal forms.
    fn normalized(&self, pair: &CriticalPair) -> Result<[Chain; 2], Stop> {
        let way = |rule: &FactRef, side: &TermBuf| {
            let mut first = Chain::at(pair.overlap.peak.clone());
            first.push(rule, false, side.clone());
            Ok(first.then(Normalizer::default().chain(&self.indexed, side, self.budget)?))
        };
        Ok([way(&pair.outer, &pair.overlap.left)?, way(&pair.inner, &pair.overlap.right)?])
    }

    fn find_peak(&self, limit: usize) -> Result<Option<[Chain; 2]>, Stop> {
        let mut starts = Vec::new();
        let is_plain = |pair: &&CriticalPair| !pair.outer.is_conditional() && !pair.inner.is_conditional();
        for pair in self.pairs.iter().filter(is_plain).filter(|pair| !pair.is_mirror_image()) {
            match self.budget.within(WORK_PER_REDUCT * limit as u64 / 4, || self.normalized(pair))? {
                Some([left, right]) if left.last() == right.last() && limit == REDUCTS[0] => {}
                Some(ways) if self.is_peak(&ways)? => return Ok(Some(ways)),
                _ => starts.push(pair.overlap.peak.clone()),
            }
        }
        // A repeated variable makes a peak without an overlap, when one copy of its value is rewritten.
        let repeating = self.rules.iter().filter(|rule| !is_linear(&rule.equation.left));
        let guesses = repeating.flat_map(|rule| self.rules.iter().map(move |value| (rule, value)));
        starts.extend(guesses.take(MOST_GUESSES).map(|(rule, value)| {
            let mut start = TermBuf::new();
            substitute(&rule.equation.left, &mut start, |_, out| out.extend_from_slice(&value.equation.left));
            canonical(&start)
        }));
        let share = (limit * 8 / starts.len().max(8)).max(REDUCTS[0] / 4);
        for start in starts {
            let (reducts, mut ways) = (Reducts::of(start, &self.rules, share, self.budget)?, Vec::new());
            for &number in &reducts.irreducible {
                if ways.len() < 2 && self.is_normal(reducts.term(number))? {
                    ways.push(reducts.chain(number));
                }
            }
            if let Ok(ways) = <[Chain; 2]>::try_from(ways) {
                return Ok(Some(ways));
            }
        }
        Ok(None)
    }

    fn is_peak(&self, [left, right]: &[Chain; 2]) -> Result<bool, Stop> {
        let diverges = left.first() == right.first() && left.last() != right.last();
        Ok(diverges && self.is_normal(left.last())? && self.is_normal(right.last())?)
    }

    fn replays(&self, verdict: &Verdict) -> Result<bool, Stop> {
        let chains: Vec<&Chain> = match verdict {
            Verdict::Confluent(_, closed) => closed.iter().flat_map(|each| &each.chains).collect(),
            Verdict::Peak(ways) if self.is_peak(ways)? => ways.iter().collect(),
            Verdict::Peak(_) => return Ok(false),
            Verdict::Open { .. } => Vec::new(),
        };
        for (before, link, after) in chains.iter().flat_map(|chain| chain.steps()) {
            let is_step = before == after || locate(link.sides(), before, after, self.budget)?.is_some();
            if !is_step || link.fact.is_conditional() {
                return Ok(false);
            }
        }
        Ok(matches!(verdict, Verdict::Peak(_)) || chains.iter().all(|chain| chain.first() == chain.last()))
    }
}
