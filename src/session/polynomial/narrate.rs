//! The steps of division, Buchberger's algorithm and F4, in words.

use std::mem;

use super::coefficients::Coefficients;
use super::evaluate::Work;
use super::print::Folding;
use crate::algebra::groebner::lift::Event;
use crate::algebra::groebner::{self, Conversion, Criterion, Observer, PairKind};
use crate::algebra::poly::{Over, Poly};
use crate::report::{Block, Piece, Step, Text, code, count, label, text};
use crate::run::{Stop, Trace, TraceLevel};

/// How many subtractions of one pair are shown, unless all steps are asked for.
const SUBTRACTIONS_SHOWN: usize = 5;

struct Narrator<'t, 'a> {
    trace: &'t mut Trace<'a>,
    /// The lines of the pair that is being reduced.
    pair: Vec<Block>,
    subtractions: usize,
    is_folded: bool,
    /// What the divisors are numbered after.
    letter: char,
}

pub(super) fn element(number: usize) -> Piece {
    label(&format!("f{}", number + 1))
}

/// A polynomial as a factor.
pub(super) fn bracketed(polynomial: &str) -> String {
    if polynomial.contains(' ') || polynomial.starts_with('-') { format!("({polynomial})") } else { polynomial.into() }
}

impl<D: Coefficients> Work<'_, D> {
    /// Runs `task` and shows its steps. Being watched slows it, so it starts again unwatched once they are too many.
    pub fn narrated<T>(
        &self,
        trace: &mut Trace<'_>,
        task: impl Fn(&mut Observer<'_, D::Element>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.narrated_with('f', trace, task)
    }

    /// Likewise for a division by polynomials that were listed under this letter.
    pub fn narrated_with<T>(
        &self,
        letter: char,
        trace: &mut Trace<'_>,
        task: impl Fn(&mut Observer<'_, D::Element>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if trace.room() == 0 {
            return task(&mut Observer::none());
        }
        let mut narrator = Narrator { trace, pair: Vec::new(), subtractions: 0, is_folded: false, letter };
        let result = task(&mut Observer::new(&mut |step| self.tell(step, &mut narrator)));
        narrator.close();
        match result {
            Err(Stop::Allowance) if narrator.is_folded => task(&mut Observer::none()),
            result => result,
        }
    }

    pub fn shown(&self, f: &Over<D>) -> Result<Text, Stop> {
        Ok(Folding::STEP.math(&self.print(f)?))
    }

    fn tell(&self, step: groebner::Step<'_, D::Element>, narrator: &mut Narrator<'_, '_>) -> Result<(), Stop> {
        use groebner::Step::*;
        if narrator.trace.room() == 0 && !matches!(step, F4(_) | Converting { .. }) {
            narrator.is_folded = true;
            return Err(Stop::Allowance);
        }
        let pair = |first: usize, second: usize| text![element(first.min(second)), ", ", element(first.max(second))];
        match step {
            Given { number, polynomial } => {
                narrator.show("given", Block::row(element(number), self.shown(polynomial)?, "given"));
            }
            Pair { first, second, kind, lcm, polynomial } => {
                let lcm = self.shown(&Poly { terms: vec![(lcm.clone(), self.ring.domain.one())] })?;
                let name = if kind == PairKind::S { "S-polynomial " } else { "gcd-polynomial " };
                narrator.subtractions = 0;
                narrator.pair = vec![
                    Block::say(text!["Pair ", pair(first, second), " overlaps in ", lcm]),
                    Block::indented(4, text![name, self.shown(polynomial)?]),
                ];
            }
            Subtracted { divisor, multiplier, rest } => {
                narrator.subtractions += 1;
                if narrator.pair.is_empty() || narrator.subtractions <= narrator.most_subtractions() {
                    let divisor = label(&format!("{}{}", narrator.letter, divisor + 1));
                    let multiple = match self.print(multiplier)?.as_str() {
                        term if term.starts_with('-') => text!["plus ", times(&term[1..], divisor)],
                        term => text!["minus ", times(term, divisor)],
                    };
                    narrator.subtracted(Block::indented(4, text![multiple, " leaves ", self.shown(rest)?]));
                }
            }
            Stripped { factor, rest } => {
                let factor = self.shown(&Poly { terms: vec![(factor.clone(), self.ring.domain.one())] })?;
                let line = text!["stripping the factor ", factor, " leaves ", self.shown(rest)?];
                narrator.subtracted(Block::indented(4, line));
            }
            Vanished => narrator.end_pair(Block::indented(4, "so it adds nothing")),
            Added { number, polynomial } => {
                narrator.end_pair(Block::row(element(number), self.shown(polynomial)?, "new"));
            }
            Discarded { first, second, criterion } => {
                let why = match criterion {
                    Criterion::Coprime => text!["the leading terms are coprime"],
                    Criterion::Chain(third) => text!["the pairs with ", element(third), " cover it (chain criterion)"],
                };
                narrator
                    .show("discard", Block::say(text!["Pair ", pair(first, second), " needs no S-polynomial: ", why]));
            }
            Redundant { number, by } => {
                let why = text![" is dropped: the leading term of ", element(by), " divides its own"];
                narrator.show("drop", Block::say(text![element(number), why]));
            }
            Interreduced { number, polynomial } => {
                let row = Block::row(element(number), self.shown(polynomial)?, "reduced by the others");
                narrator.show("interreduce", row);
            }
            F4(event) => narrator.matrix(event),
            Converting { elements, method } => narrator.converting(elements, method),
        }
        Ok(())
    }
}

/// A multiple of the polynomial with this name.
pub(super) fn times(multiplier: &str, name: Piece) -> Text {
    match multiplier {
        "1" => name.into(),
        _ => text![Folding::STEP.math(&bracketed(multiplier)), "*", name],
    }
}

impl Narrator<'_, '_> {
    fn show(&mut self, kind: &'static str, block: Block) {
        self.is_folded |= self.trace.room() == 0;
        self.trace.step(|| Step::new(kind, [block]));
    }

    fn most_subtractions(&self) -> usize {
        if self.trace.level() == TraceLevel::All { 200 } else { SUBTRACTIONS_SHOWN }
    }

    fn subtracted(&mut self, line: Block) {
        if self.pair.is_empty() { self.show("subtract", line) } else { self.pair.push(line) }
    }

    fn end_pair(&mut self, end: Block) {
        let hidden = self.subtractions.saturating_sub(self.most_subtractions());
        let hidden = (hidden > 0).then(|| Block::indented(4, format!("and {}", count(hidden, "more subtraction"))));
        let lines = mem::take(&mut self.pair).into_iter().chain(hidden).chain([end]);
        self.trace.step(|| Step::new("pair", lines));
    }

    fn matrix(&mut self, event: Event) {
        match event {
            Event::Round(round) => {
                let line = format!(
                    "degree {}: {}, matrix {} x {} ({:.1}% full), {} new, {} zero",
                    round.degree,
                    count(round.pairs, "pair"),
                    round.rows,
                    round.columns,
                    100.0 * round.density,
                    round.new,
                    round.zero
                );
                self.show("matrix", Block::indented(2, line));
            }
            Event::Lifted { primes } => {
                let line = format!("The rational coefficients were recovered from {}.", count(primes, "prime"));
                self.trace.note("lift", line);
            }
        }
    }

    fn converting(&mut self, elements: usize, method: Conversion) {
        let how = match method {
            Conversion::Fglm(dimension) => format!("linear algebra in dimension {dimension} (FGLM)"),
            Conversion::Homogenising => "homogenising it".to_owned(),
        };
        let line = format!("The basis of {} is converted by {how}.", count(elements, "polynomial"));
        self.trace.note("convert", line);
    }

    fn close(&mut self) {
        if self.is_folded {
            let advice = match self.trace.level() {
                TraceLevel::All => text![],
                _ => text!["; ", code("set trace all"), " shows more"],
            };
            self.trace.remark(|| Step::new("fold", [Block::say(text!["The later steps are not shown", advice, "."])]));
        }
    }
}
