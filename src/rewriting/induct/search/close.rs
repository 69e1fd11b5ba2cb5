//! Using hypotheses, and lemmas that do not orient, in both directions.

use super::case::Case;
use super::knowledge::Knowledge;
use crate::rewriting::derivation::{Chain, Fact, FactRef};
use crate::rewriting::induct::proof::{Argument, Reason};
use crate::rewriting::term::{Equation, Matcher, Term, TermBuf, TermExt, canonical, sum};
use crate::run::{Budget, Stop};

const MOST_FORMS: usize = 24;
const MATCHES_PER_PLACE: usize = 6;
const ROUNDS: usize = 3;

/// An equation, and whether it is used from right to left.
type Move = (FactRef, bool);

impl Case {
    /// The hypotheses without conditions, reduced, in each direction in which they can rewrite.
    fn hypothesis_moves(&self, knowledge: &mut Knowledge, budget: &Budget) -> Result<Vec<Move>, Stop> {
        let mut moves = Vec::new();
        for fact in self.hypotheses.general.iter().filter(|fact| !fact.is_conditional()) {
            let chain = self.reduce_ends(Chain::across(fact), knowledge, budget)?;
            if chain.first() != chain.last() {
                moves.extend(directions(
                    &Fact::derived("".into(), false, without_common_constructors(chain, knowledge), &[]),
                    knowledge,
                ));
            }
        }
        Ok(moves)
    }

    /// The reduced terms that one move makes of the end of `chain`, each with the longer chain.
    fn onward(
        &self,
        chain: &Chain,
        moves: &[Move],
        knowledge: &mut Knowledge,
        budget: &Budget,
    ) -> Result<Vec<Chain>, Stop> {
        let mut chains = Vec::new();
        for (fact, reversed) in moves {
            for after in results(chain.last(), fact, *reversed, budget)? {
                let rest = self.reduce(&after, knowledge, budget)?;
                if rest.last() != chain.last() {
                    let mut longer = chain.clone();
                    longer.push(fact, *reversed, after);
                    budget.spend(4 * longer.links().len())?;
                    chains.push(longer.then(rest));
                }
            }
        }
        Ok(chains)
    }

    /// Searches breadth first from both sides for a common term.
    pub fn close(&self, knowledge: &mut Knowledge, budget: &Budget) -> Result<Option<Argument>, Stop> {
        let mut moves = self.hypothesis_moves(knowledge, budget)?;
        moves.extend(knowledge.equations.iter().flat_map(|fact| directions(fact, knowledge)));
        moves.extend(knowledge.unfoldings.iter().map(|fact| (fact.clone(), false)));
        let mut forms = self.goal().map(|side| vec![Chain::at(side.to_vec())]);
        let (mut expanded, largest) = ([0, 0], 2 * (self.goal()[0].len() + self.goal()[1].len()) + 10);
        for side in [0, 1].into_iter().cycle().take(2 * ROUNDS) {
            for known in std::mem::replace(&mut expanded[side], forms[side].len())..forms[side].len() {
                for chain in self.onward(&forms[side][known], &moves, knowledge, budget)? {
                    if let Some(other) = forms[1 - side].iter().find(|other| other.last() == chain.last()) {
                        let [left, right] = if side == 0 { [chain, other.clone()] } else { [other.clone(), chain] };
                        let (left, right) = (self.sides[0].clone().then(left), self.sides[1].clone().then(right));
                        return Ok(Some(Argument::Equal(left.then(right.reversed()))));
                    }
                    if forms[side].len() < MOST_FORMS
                        && chain.last().len() <= largest
                        && forms[side].iter().all(|form| form.last() != chain.last())
                    {
                        forms[side].push(chain);
                    }
                }
            }
        }
        Ok(None)
    }

    /// This case after a hypothesis has rewritten one side as often as it can, or just once, in each way.
    /// What is left then no longer needs the hypothesis, and may be generalised.
    pub fn fertilized(&self, knowledge: &mut Knowledge, budget: &Budget) -> Result<Vec<Case>, Stop> {
        let (moves, mut cases) = (self.hypothesis_moves(knowledge, budget)?, Vec::<Case>::new());
        for (side, reversed) in [(0, false), (1, true), (1, false), (0, true)] {
            let moves: Vec<Move> = moves.iter().filter(|(_, direction)| *direction == reversed).cloned().collect();
            for once in self.onward(&self.sides[side], &moves, knowledge, budget)?.into_iter().take(3) {
                let mut often = once.clone();
                for _ in 0..4 {
                    let is_modest = |next: &Chain| next.last().len() <= 2 * once.last().len();
                    let Some(next) = self.onward(&often, &moves, knowledge, budget)?.into_iter().find(is_modest) else {
                        break;
                    };
                    often = next;
                }
                let often = Some(often).filter(|often| {
                    often.links().len() < once.links().len() + 24 && often.last().len() < once.last().len() + 12
                });
                for chain in often.into_iter().chain([once]) {
                    if cases.iter().all(|case| case.sides[side].last() != chain.last()) {
                        let mut case = self.clone();
                        case.sides[side] = chain;
                        cases.push(case);
                    }
                }
            }
        }
        Ok(cases)
    }
}

/// A hypothesis `s(a) = s(b)` is of use as `a = b`.
fn without_common_constructors(mut chain: Chain, knowledge: &mut Knowledge) -> Chain {
    while knowledge.program.constructor_of(chain.first()).is_some() && chain.first().root() == chain.last().root() {
        let mut differing = chain.first().args().zip(chain.last().args()).filter(|(left, right)| left != right);
        let (Some((left, right)), None) = (differing.next(), differing.next()) else { break };
        let equation = Equation::new(left.to_vec(), right.to_vec());
        chain = Chain::across(&knowledge.fact(&equation, Reason::Injective(chain.clone())));
    }
    chain
}

/// The directions in which an equation can rewrite. A side that is a variable or a bare constructor would fit too often.
fn directions(fact: &FactRef, knowledge: &Knowledge) -> impl Iterator<Item = Move> + use<> {
    let (left, right) = (&fact.equation.left, &fact.equation.right);
    let rewrites = |from: &Term, to: &Term| {
        (from.len() > 1 || knowledge.as_fixed(from).is_some()) && to.var_outside(from).is_none()
    };
    let usable = [rewrites(left, right).then_some(false), rewrites(right, left).then_some(true)];
    usable.map(|reversed| reversed.map(|reversed| (fact.clone(), reversed))).into_iter().flatten()
}

/// What one use of `fact` makes of `term`.
fn results(term: &Term, fact: &Fact, reversed: bool, budget: &Budget) -> Result<Vec<TermBuf>, Stop> {
    let (left, right) = (&fact.equation.left, &fact.equation.right);
    let (from, to) = if reversed { (right, left) } else { (left, right) };
    let (rest, mut found) = (fact.equation.var_limit(), Vec::new());
    budget.spend(2 + term.len() / 4)?;
    for offset in (0..term.len()).filter(|&offset| term[offset].head() == from[0].head()) {
        let before = found.len();
        Matcher::new(budget).each_extended(from, term.at(offset), rest, &mut |matcher| {
            let instance = matcher.instance(to);
            let replacement =
                matcher.value(rest).map_or_else(|| instance.clone(), |rest| sum(from[0], [&instance[..], rest]));
            found.push(canonical(&term.replaced(offset, &replacement)));
            Ok(found.len() >= before + MATCHES_PER_PLACE)
        })?;
    }
    Ok(found)
}
