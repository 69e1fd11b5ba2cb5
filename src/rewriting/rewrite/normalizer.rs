//! Leftmost-innermost normalisation of flat terms.
//!
//! The normal form is written from left to right. When a redex is complete, the values of the rule's
//! variables are set aside and the right side is built in its place. Those values are in normal form
//! already, so only the right side's own symbols are looked at again.

use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::term::{
    Cell, MAX_SIZE, Term, TermBuf, TermExt, Var, arrange, canonical, close, substitute_in_place,
};
use crate::run::{Budget, Stop, deep};

/// Rules that can be looked up by the term they rewrite.
pub(crate) trait Rewriter {
    /// The key and right side of a rule that rewrites `term` at its root. It leaves the match in `found`.
    fn rule_for(&self, term: &Term, found: &mut Match, budget: &Budget) -> Result<Option<(u32, &Term)>, Stop>;
}

/// Rules that a proof can cite.
pub(crate) trait Citing: Rewriter {
    /// The fact behind a key, and whether the rule is that fact from right to left.
    fn cited(&self, key: u32) -> (&FactRef, bool);
}

/// The values of a rule's variables.
#[derive(Default)]
pub(crate) struct Match {
    /// Where each value starts: in `values`, or in the redex if that is empty.
    offsets: Vec<u32>,
    values: TermBuf,
}

impl Match {
    /// The offsets, to be filled with places in the redex.
    #[inline]
    pub fn in_redex(&mut self) -> &mut Vec<u32> {
        self.values.clear();
        &mut self.offsets
    }

    /// Keeps values that need not be subterms of the redex.
    pub fn hold<'a>(&mut self, values: impl Iterator<Item = &'a Term>) {
        self.in_redex().clear();
        for value in values {
            self.offsets.push(self.values.len() as u32);
            self.values.extend_from_slice(value);
        }
    }

    /// `right` with the values in the places of its variables. It is not made canonical.
    pub fn instance(&self, right: &Term, redex: &Term) -> TermBuf {
        let mut out = TermBuf::new();
        substitute_in_place(right, &mut out, |variable, out| {
            out.extend_from_slice(self.source(redex).at(self.offsets[variable as usize] as usize));
        });
        out
    }

    fn source<'a>(&'a self, redex: &'a Term) -> &'a [Cell] {
        if self.values.is_empty() { redex } else { &self.values }
    }
}

struct Logged {
    /// None if arguments were only flattened and sorted.
    key: Option<u32>,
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
    found: Match,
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
            if rules.rule_for(terms.at(offset), &mut self.found, budget)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The steps from `term` to its normal form.
    pub fn chain(&mut self, rules: &impl Citing, term: &Term, budget: &Budget) -> Result<Chain, Stop> {
        self.log = Some(Vec::new());
        let finished = self.normal_form(rules, term, budget).map(|_| ());
        let log = self.log.take().unwrap_or_default();
        finished?;
        let (mut chain, mut current) = (Chain::at(term.to_vec()), term.to_vec());
        for Logged { key, offset, replacement } in log {
            current = current.replaced(offset, &replacement);
            if let Some((fact, reversed)) = key.map(|key| rules.cited(key)) {
                chain.push(fact, reversed, if current.has_laws() { canonical(&current) } else { current.clone() });
            }
            budget.spend(10 + current.len() / 2)?;
        }
        Ok(chain)
    }

    /// `chain`, extended at both ends to their normal forms.
    pub fn extend(&mut self, rules: &impl Citing, chain: Chain, budget: &Budget) -> Result<Chain, Stop> {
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
            let is_normal = match pattern.as_var() {
                Some(variable) => self.write_value(variable, frame),
                None => {
                    self.out.push(pattern[0]);
                    for argument in pattern.args() {
                        match argument.as_var() {
                            Some(variable) if self.stays_normal(variable, frame, pattern[0]) => {
                                _ = self.write_value(variable, frame)
                            }
                            _ if depth % 64 == 63 => deep(|| self.build(rules, argument, frame, depth + 1, budget))?,
                            _ => self.build(rules, argument, frame, depth + 1, budget)?,
                        }
                    }
                    close(&mut self.out, start);
                    if pattern[0].is_commutative() {
                        self.arrange(start, budget)?;
                    }
                    false
                }
            };
            self.held.truncate(held);
            self.starts.truncate(starts);
            budget.spend(4)?;
            if is_normal {
                return Ok(());
            }
            let Some((key, right)) = rules.rule_for(&self.out[start..], &mut self.found, budget)? else {
                return if self.out.len() > MAX_SIZE { Err(Stop::Size) } else { Ok(()) };
            };
            budget.spend(2 + (self.out.len() - start) / 16)?;
            self.set_aside(start, key, right);
            (pattern, frame) = (right, Some(starts));
        }
    }

    fn arrange(&mut self, start: usize, budget: &Budget) -> Result<(), Stop> {
        if arrange(&mut self.out, start)
            && let Some(log) = &mut self.log
        {
            log.push(Logged { key: None, offset: start, replacement: self.out[start..].to_vec() });
        }
        budget.spend(2 + (self.out.len() - start) / 2)
    }

    /// Takes the redex at `start` out of the result, keeping the values of its variables.
    fn set_aside(&mut self, start: usize, key: u32, right: &Term) {
        let redex = &self.out[start..];
        if let Some(log) = &mut self.log {
            log.push(Logged { key: Some(key), offset: start, replacement: self.found.instance(right, redex) });
        }
        let base = self.held.len() as u32;
        self.starts.extend(self.found.offsets.iter().map(|offset| base + offset));
        self.held.extend_from_slice(self.found.source(redex));
        self.out.truncate(start);
    }

    /// A sum may be a part of the redex that has not been looked at by itself. Under the same symbol it need not be.
    #[inline]
    fn stays_normal(&self, variable: Var, frame: Frame, parent: Cell) -> bool {
        let root = frame.map(|frame| self.held[self.starts[frame + variable as usize] as usize]);
        root.is_none_or(|root| !root.is_ac() || root.head() == parent.head())
    }

    /// Appends the value of a variable, and says whether that is sure to be in normal form.
    #[inline]
    fn write_value(&mut self, variable: Var, frame: Frame) -> bool {
        let start = self.out.len();
        match frame.map(|frame| self.held.at(self.starts[frame + variable as usize] as usize)) {
            Some(&[leaf]) => self.out.push(leaf),
            Some(value) => self.out.extend_from_slice(value),
            None => self.out.push(Cell::var(variable)),
        }
        !self.out[start].is_ac()
    }
}
