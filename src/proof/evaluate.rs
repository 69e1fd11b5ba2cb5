//! Innermost evaluation, which remembers the normal form of every term that it meets.
//!
//! A term is only ever replaced by one that the rules make equal to it. Matching modulo AC tries one summand
//! for each variable but the last: a match that it misses can lose a proof, and cannot make one.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::store::{Node, Nodes, Store};
use super::term::{Equation, Word};
use super::{Fault, Poll, require};

const UNSEEN: Node = Node::MAX;
const BEGUN: Node = Node::MAX - 1;
/// The variable for the part of a sum that a rule leaves alone.
const REST: Word = Word::MAX;

#[derive(Clone, Default)]
struct Match {
    /// Patterns with their subjects.
    pending: SmallVec<[(Node, Node); 8]>,
    values: SmallVec<[(Word, Node); 8]>,
}

enum Next {
    /// These must be evaluated first.
    Needs(Nodes),
    Becomes(Node),
}

struct Evaluator<'a> {
    store: Store<'a>,
    normal: Vec<Node>,
    has_assumed: bool,
    poll: Poll<'a>,
}

type Rules<'r> = FxHashMap<Word, Vec<(Node, &'r Equation)>>;

/// Checks that both sides have one normal form. True if that took different normal forms to be unequal.
pub(super) fn evaluate(claim: &Equation, given: &[&Equation], mut store: Store, poll: Poll) -> Result<bool, Fault> {
    let mut rules = Rules::default();
    for &rule in given {
        poll(rule.left.len())?;
        let (left, head) = (store.instance(&rule.left, &[])?, rule.left[0]);
        rules.entry(head).or_default().push((left, rule));
        if store.is_ac(head) {
            let rest = store.apply(REST, &[])?;
            rules.entry(head).or_default().push((store.apply(head, &[left, rest])?, rule));
        }
    }
    let (left, right) = (store.instance(&claim.left, &[])?, store.instance(&claim.right, &[])?);
    let mut evaluator = Evaluator { store, normal: Vec::new(), has_assumed: false, poll };
    let agree = evaluator.normalize(left, &rules)? == evaluator.normalize(right, &rules)?;
    require(agree, "the sides have different normal forms")?;
    Ok(evaluator.has_assumed)
}

impl Evaluator<'_> {
    fn known(&self, node: Node) -> Option<Node> {
        self.normal.get(node as usize).copied().filter(|&normal| normal < BEGUN)
    }

    fn normalize(&mut self, term: Node, rules: &Rules) -> Result<Node, Fault> {
        // Each term waits with what it has become, once that is known.
        let mut waiting: Vec<(Node, Option<Node>)> = vec![(term, None)];
        while let Some((node, reduct)) = waiting.pop() {
            (self.poll)(8 + self.store.arguments(node).len())?;
            require(self.store.ground.len() < 1 << 31, "the evaluation has too many terms")?;
            self.normal.resize(self.store.ground.len(), UNSEEN);
            if self.known(node).is_some() {
                continue;
            }
            self.normal[node as usize] = BEGUN;
            let (reduct, needed) = match reduct.map_or_else(|| self.next(node, rules), |it| Ok(Next::Becomes(it)))? {
                Next::Becomes(reduct) => match self.known(reduct) {
                    Some(normal) => {
                        self.normal[node as usize] = normal;
                        continue;
                    }
                    None => (Some(reduct), smallvec![reduct]),
                },
                Next::Needs(needed) => (None, needed),
            };
            let loops = needed.iter().any(|&other| self.normal.get(other as usize) == Some(&BEGUN));
            require(!loops, "the evaluation never ends")?;
            waiting.push((node, reduct));
            waiting.extend(needed.into_iter().map(|other| (other, None)));
        }
        Ok(self.normal[term as usize])
    }

    fn next(&mut self, node: Node, rules: &Rules) -> Result<Next, Fault> {
        let (head, arguments) = (self.store.head(node), self.store.arguments(node));
        let Some(normal) = arguments.iter().map(|&argument| self.known(argument)).collect::<Option<Nodes>>() else {
            return Ok(Next::Needs(arguments.iter().copied().filter(|&it| self.known(it).is_none()).collect()));
        };
        if normal[..] != *arguments {
            return Ok(Next::Becomes(self.store.apply(head, &normal)?));
        }
        for &(left, rule) in rules.get(&head).into_iter().flatten() {
            let mut attempts: SmallVec<[Match; 1]> = smallvec![Match::default()];
            attempts[0].pending.push((left, node));
            'matches: while let Some(mut attempt) = attempts.pop() {
                while let Some((pattern, subject)) = attempt.pending.pop() {
                    (self.poll)(2 + attempt.values.len())?;
                    if !self.advance(pattern, subject, &mut attempt, &mut attempts)? {
                        continue 'matches;
                    }
                }
                (self.poll)(8 * rule.words().count())?;
                for (left, right, equal) in &rule.conditions {
                    let sides =
                        [self.store.instance(left, &attempt.values)?, self.store.instance(right, &attempt.values)?];
                    let [Some(left), Some(right)] = sides.map(|side| self.known(side)) else {
                        return Ok(Next::Needs(Nodes::from_slice(&sides)));
                    };
                    let differ = left != right && self.store.ground[left as usize] && self.store.ground[right as usize];
                    if if *equal { left != right } else { !differ } {
                        continue 'matches;
                    }
                    require(*equal || self.store.laws.is_empty(), "`!=` is not decided modulo laws")?;
                    self.has_assumed |= !equal;
                }
                let right = self.store.instance(&rule.right, &attempt.values)?;
                let rest = attempt.values.iter().find(|value| value.0 == REST);
                return Ok(Next::Becomes(rest.map_or(Ok(right), |rest| self.store.apply(head, &[right, rest.1]))?));
            }
        }
        self.normal[node as usize] = node;
        Ok(Next::Becomes(node))
    }

    /// Takes one pair apart. False if `attempt` cannot go on; other ways to go on are added to `others`.
    fn advance(
        &mut self,
        pattern: Node,
        subject: Node,
        attempt: &mut Match,
        others: &mut SmallVec<[Match; 1]>,
    ) -> Result<bool, Fault> {
        let (head, store) = (self.store.head(pattern), &mut self.store);
        let value = |word: Word| attempt.values.iter().find(|value| value.0 == word).map(|value| value.1);
        if store.vocabulary.is_variable(head) {
            let earlier = value(head);
            attempt.values.extend(earlier.is_none().then_some((head, subject)));
            return Ok(earlier.is_none_or(|earlier| earlier == subject));
        }
        let (patterns, subjects) = (store.arguments(pattern), store.arguments(subject));
        if head != store.head(subject) || patterns.len() > subjects.len() {
            return Ok(false);
        }
        (self.poll)(subjects.len() / 4)?;
        if !store.laws.contains_key(&head) {
            attempt.pending.extend(patterns.iter().copied().zip(subjects.iter().copied()));
            return Ok(true);
        }
        let (mut patterns, subjects) = (patterns.to_vec(), subjects.to_vec());
        let is_open = |word: Word| store.vocabulary.is_variable(word) && value(word).is_none();
        patterns.sort_by_key(|&part| (is_open(store.head(part)), store.head(part)));
        let first = patterns.remove(0);
        let choices: Vec<Nodes> = match value(store.head(first)) {
            Some(sum) if store.is_ac(head) && store.head(sum) == head => vec![store.arguments(sum).into()],
            Some(known) => vec![smallvec![known]],
            None => subjects.chunk_by(PartialEq::eq).map(|copies| smallvec![copies[0]]).collect(),
        };
        let mut join = |parts: &[Node]| if let [only] = parts { Ok(*only) } else { store.apply(head, parts) };
        for taken in choices.into_iter().rev() {
            (self.poll)(8 * subjects.len() + attempt.pending.len())?;
            let (mut unmet, mut rest) = (taken.iter().peekable(), subjects.clone());
            rest.retain(|part| unmet.next_if_eq(&part).is_none());
            if unmet.peek().is_none() && !rest.is_empty() {
                let mut other = attempt.clone();
                other.pending.insert(0, (join(&patterns)?, join(&rest)?));
                other.pending.push((first, join(&taken)?));
                others.push(other);
            }
        }
        Ok(false)
    }
}
