//! Leftmost-innermost normalisation of flat terms.
//!
//! The normal form is written from left to right. When a redex is complete, the values of the rule's
//! variables are set aside and the right side is built in its place. Those values are in normal form
//! already, so only the right side's own symbols are looked at again.

use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::term::{Cell, MAX_SIZE, Term, TermBuf, TermExt, Var, close, substitute};
use crate::run::{Budget, Stop, deep};

/// Rules that can be looked up by the term they rewrite.
pub(crate) trait Rewriter {
    /// The key and right side of a rule that rewrites `term` at its root.
    /// `offsets` is left holding where in `term` the value of each variable starts.
    fn rule_for(&self, term: &Term, offsets: &mut Vec<u32>, budget: &Budget) -> Result<Option<(u32, &Term)>, Stop>;

    /// The fact behind a key, and whether the rule is that fact from right to left.
    fn cited(&self, key: u32) -> (&FactRef, bool);
}

struct Logged {
    key: u32,
    offset: usize,
    replacement: TermBuf,
}

/// Working memory. Keep one and reuse it, to avoid allocating.
#[derive(Default)]
pub(crate) struct Normalizer {
    out: TermBuf,
    /// The values of the variables of the rules being applied, and where each starts.
    held: TermBuf,
    starts: Vec<u32>,
    offsets: Vec<u32>,
    log: Option<Vec<Logged>>,
}

impl Clone for Normalizer {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// Where in `starts` the values of a right side's variables begin; none for the term that was given.
type Frame = Option<usize>;

impl Normalizer {
    pub fn normal_form(&mut self, rules: &impl Rewriter, term: &Term, budget: &Budget) -> Result<&Term, Stop> {
        self.out.clear();
        self.append(rules, term, budget)?;
        Ok(&self.out)
    }

    pub fn normal_forms(
        &mut self,
        rules: &impl Rewriter,
        (left, right): (&Term, &Term),
        budget: &Budget,
    ) -> Result<(&Term, &Term), Stop> {
        let middle = self.normal_form(rules, left, budget)?.len();
        self.append(rules, right, budget)?;
        Ok(self.out.split_at(middle))
    }

    pub fn joins(&mut self, rules: &impl Rewriter, sides: (&Term, &Term), budget: &Budget) -> Result<bool, Stop> {
        self.normal_forms(rules, sides, budget).map(|(left, right)| left == right)
    }

    pub fn is_reducible(&mut self, rules: &impl Rewriter, terms: &[Cell], budget: &Budget) -> Result<bool, Stop> {
        for offset in (0..terms.len()).filter(|&offset| !terms[offset].is_var()) {
            budget.spend(3)?;
            if rules.rule_for(terms.at(offset), &mut self.offsets, budget)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The steps from `term` to its normal form.
    pub fn chain(&mut self, rules: &impl Rewriter, term: &Term, budget: &Budget) -> Result<Chain, Stop> {
        self.log = Some(Vec::new());
        let finished = self.normal_form(rules, term, budget).map(|_| ());
        let log = self.log.take().unwrap_or_default();
        finished?;
        let mut chain = Chain::at(term.to_vec());
        for Logged { key, offset, replacement } in log {
            let (fact, reversed) = rules.cited(key);
            chain.push(fact, reversed, chain.last().replaced(offset, &replacement));
            budget.spend(10 + chain.last().len() / 4)?;
        }
        Ok(chain)
    }

    /// `chain`, extended at both ends to their normal forms.
    pub fn extend(&mut self, rules: &impl Rewriter, chain: Chain, budget: &Budget) -> Result<Chain, Stop> {
        let (before, after) = (self.chain(rules, chain.first(), budget)?, self.chain(rules, chain.last(), budget)?);
        Ok(before.reversed().then(chain).then(after))
    }

    fn append(&mut self, rules: &impl Rewriter, term: &Term, budget: &Budget) -> Result<(), Stop> {
        self.held.clear();
        self.starts.clear();
        self.build(rules, term, None, 0, budget)
    }

    fn build<'r>(
        &mut self,
        rules: &'r impl Rewriter,
        mut pattern: &'r Term,
        mut frame: Frame,
        depth: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (start, held, starts) = (self.out.len(), self.held.len(), self.starts.len());
        loop {
            match pattern.as_var() {
                Some(variable) => self.write_value(variable, frame),
                None => {
                    self.out.push(pattern[0]);
                    for argument in pattern.args() {
                        match argument.as_var() {
                            Some(variable) => self.write_value(variable, frame),
                            None if depth % 64 == 63 => deep(|| self.build(rules, argument, frame, depth + 1, budget))?,
                            None => self.build(rules, argument, frame, depth + 1, budget)?,
                        }
                    }
                    close(&mut self.out, start);
                }
            }
            self.held.truncate(held);
            self.starts.truncate(starts);
            budget.spend(4)?;
            if pattern[0].is_var() {
                return Ok(());
            }
            let Some((key, right)) = rules.rule_for(&self.out[start..], &mut self.offsets, budget)? else {
                return if self.out.len() > MAX_SIZE { Err(Stop::Size) } else { Ok(()) };
            };
            budget.spend(2 + (self.out.len() - start) / 16)?;
            self.set_aside(start, key, right);
            (pattern, frame) = (right, Some(starts));
        }
    }

    /// Takes the redex at `start` out of the result, keeping the values of its variables.
    fn set_aside(&mut self, start: usize, key: u32, right: &Term) {
        let redex = &self.out[start..];
        if let Some(log) = &mut self.log {
            let mut replacement = TermBuf::new();
            substitute(right, &mut replacement, |variable, out| {
                out.extend_from_slice(redex.at(self.offsets[variable as usize] as usize));
            });
            log.push(Logged { key, offset: start, replacement });
        }
        let base = self.held.len() as u32;
        self.starts.extend(self.offsets.iter().map(|offset| base + offset));
        self.held.extend_from_slice(redex);
        self.out.truncate(start);
    }

    #[inline]
    fn write_value(&mut self, variable: Var, frame: Frame) {
        match frame.map(|frame| self.held.at(self.starts[frame + variable as usize] as usize)) {
            Some(&[leaf]) => self.out.push(leaf),
            Some(value) => self.out.extend_from_slice(value),
            None => self.out.push(Cell::var(variable)),
        }
    }
}
