//! The rule for a finite model: by its tables, every axiom is true and the goal is false.

use rustc_hash::FxHashMap;

use super::refutation::formula::{AND, EQUAL, EXISTS, FALSE, FORALL, IFF, IMPLIES, Language, NOT, OR, TRUE, XOR};
use super::refutation::with_logic;
use super::shown::shown_name;
use super::term::{Term, Vocabulary, Word};
use super::theorem::Named;
use super::{Certificate, Fault, Poll, Statement, require};
use crate::report::Expr;

/// What the goal of such a certificate cites.
pub(crate) const BY_MODEL: &str = "model";

/// What an accepted model shows.
pub(crate) struct Satisfied {
    pub axioms: Vec<Named>,
    /// None if it is `$false`, which fails in every model.
    pub goal: Option<Expr>,
    /// Values for the variables of the goal's leading `forall`s, at which the rest of it fails.
    pub values: Vec<(String, usize)>,
    /// If that rest is an equation, the values of its sides.
    pub sides: Option<[usize; 2]>,
}

/// Some quantifiers around a subformula, with a bit for each depth. The last bit is for all that are deeper.
type Quantifiers = u128;
const DEEPER: Quantifiers = 1 << 127;

struct Evaluator<'a> {
    size: usize,
    vocabulary: &'a Vocabulary<'a>,
    tables: &'a [&'a [usize]],
    formula: &'a [Word],
    /// For each place in the formula, where what starts there ends.
    ends: Vec<usize>,
    /// For each variable in scope, its value and its quantifier.
    values: FxHashMap<Word, (usize, Quantifiers)>,
    poll: Poll<'a>,
}

pub(crate) fn check_model(certificate: &Certificate, poll: Poll) -> Result<Satisfied, Fault> {
    let Certificate { sorts, symbols, axioms, goal, preparations, lemmas, model, .. } = certificate;
    let model = model.as_ref().ok_or("it has no model")?;
    let is_bare = sorts.is_empty() && goal.exists.is_empty() && preparations.is_empty() && lemmas.is_empty();
    require(is_bare && goal.by == BY_MODEL, "a model comes with no sorts, witnesses or proofs")?;
    require(model.size > 0, "the model has no elements")?;
    require(model.tables.len() == symbols.len(), "the tables are not as many as the symbols")?;
    let all = with_logic(symbols)?;
    let mut language = Language { vocabulary: Vocabulary::new(&all)?, is_predicate: FxHashMap::default() };
    let place = |id: &str| format!("axiom {}", id.escape_debug());
    let mut stated = Vec::new();
    for axiom in axioms {
        stated.push(read(&axiom.states, &mut language, poll).map_err(|fault| fault.within(place(&axiom.id)))?);
    }
    let denied = read(&goal.states, &mut language, poll).map_err(|fault| fault.within("the goal"))?;
    let mut tables: Vec<&[usize]> = vec![&[]; all.len() - symbols.len()];
    for (symbol, table) in symbols.iter().zip(&model.tables) {
        let limit = if language.is_predicate.get(&(tables.len() as Word)) == Some(&true) { 2 } else { model.size };
        require(table.of == symbol.word, "it is out of order")
            .and(require(model.size.checked_pow(symbol.arity) == Some(table.values.len()), "it has the wrong length"))
            .and(require(table.values.iter().all(|&value| value < limit), "a value is out of range"))
            .map_err(|fault| fault.within(format_args!("the table of {:?}", table.of)))?;
        tables.push(&table.values);
    }
    let closed = |formula: &Term| -> Result<Term, Fault> {
        let quantifiers = language.free_variables(formula, poll)?.into_iter().flat_map(|variable| [FORALL, variable]);
        Ok(quantifiers.chain(formula.iter().copied()).collect())
    };
    let mut shown = Vec::new();
    for (axiom, formula) in axioms.iter().zip(&stated) {
        let (holds, _) = Evaluator::new(&closed(formula)?, model.size, &tables, &language, poll).truth(0, 0)?;
        require(holds, "it is false in the model").map_err(|fault| fault.within(place(&axiom.id)))?;
        shown.push((shown_name(&axiom.id, &axiom.name), language.show(formula)?));
    }
    let (goal, formula) = ((denied != [FALSE]).then(|| language.show(&denied)).transpose()?, closed(&denied)?);
    let satisfied = Satisfied { axioms: shown, goal, values: Vec::new(), sides: None };
    Evaluator::new(&formula, model.size, &tables, &language, poll).falsify(satisfied)
}

fn read<'c>(statement: &'c Statement, language: &mut Language<'c>, poll: Poll) -> Result<Term, Fault> {
    let Statement::Formula { formula } = statement else { return Err("it is no formula".into()) };
    poll(formula.len())?;
    language.read(formula, true)
}

impl<'a> Evaluator<'a> {
    fn new(formula: &'a [Word], size: usize, tables: &'a [&[usize]], language: &'a Language, poll: Poll<'a>) -> Self {
        let (vocabulary, mut ends) = (&language.vocabulary, vec![0; formula.len()]);
        for (at, &word) in formula.iter().enumerate().rev() {
            ends[at] = (0..vocabulary.arity(word)).fold(at + 1, |operand, _| ends[operand]);
        }
        Self { size, vocabulary, tables, formula, ends, values: FxHashMap::default(), poll }
    }

    /// Checks that the formula is false, and notes where.
    fn falsify(mut self, mut satisfied: Satisfied) -> Result<Satisfied, Fault> {
        require(!self.truth(0, 0)?.0, "the goal: it is true in the model")?;
        let mut at = 0;
        while let [FORALL, variable, ..] = self.formula[at..] {
            at += 2;
            for value in 0..self.size {
                self.values.insert(variable, (value, 0));
                if !self.truth(at, 0)?.0 {
                    satisfied.values.push((self.vocabulary.spellings[variable as usize].to_owned(), value));
                    break;
                }
            }
        }
        if self.formula[at] == EQUAL {
            satisfied.sides = Some([self.value(at + 1)?.0, self.value(self.ends[at + 1])?.0]);
        }
        Ok(satisfied)
    }

    /// The truth of the subformula at `at`, and the quantifiers whose variables it rests on. Other values for other
    /// variables would give the same, so they need not be tried.
    fn truth(&mut self, at: usize, depth: u32) -> Result<(bool, Quantifiers), Fault> {
        (self.poll)(1)?;
        stacker::maybe_grow(64 << 10, 1 << 20, || match self.formula[at] {
            word @ (TRUE | FALSE) => Ok((word == TRUE, 0)),
            NOT => self.truth(at + 1, depth).map(|(holds, reasons)| (!holds, reasons)),
            word @ (AND | OR | IMPLIES) => {
                let (left, first) = self.truth(at + 1, depth)?;
                if left == (word == OR) {
                    return Ok((word != AND, first));
                }
                let (right, second) = self.truth(self.ends[at + 1], depth)?;
                Ok((right, if right == (word != AND) { second } else { first | second }))
            }
            word @ (IFF | XOR) => {
                let ((left, first), (right, second)) =
                    (self.truth(at + 1, depth)?, self.truth(self.ends[at + 1], depth)?);
                Ok(((left == right) == (word == IFF), first | second))
            }
            word @ (FORALL | EXISTS) => self.quantify(at, word == EXISTS, depth),
            _ => self.value(at).map(|(value, reasons)| (value == 1, reasons)),
        })
    }

    /// Looks for an element at which the body has the truth value `sought`.
    fn quantify(&mut self, at: usize, sought: bool, depth: u32) -> Result<(bool, Quantifiers), Fault> {
        let (variable, own) = (self.formula[at + 1], 1 << depth.min(127));
        let (outer, mut result) = (self.values.get(&variable).copied(), (!sought, 0));
        for value in 0..self.size {
            self.values.insert(variable, (value, own));
            let (holds, reasons) = self.truth(at + 2, depth + 1)?;
            if holds == sought || reasons & own == 0 {
                result = (holds, reasons);
                break;
            }
            result.1 |= reasons;
        }
        self.values.extend(outer.map(|outer| (variable, outer)));
        Ok((result.0, result.1 & (!own | DEEPER)))
    }

    /// The value of the term or atom at `at`.
    fn value(&self, at: usize) -> Result<(usize, Quantifiers), Fault> {
        let (mut stack, mut reasons) = (Vec::new(), 0);
        for &word in self.formula[at..self.ends[at]].iter().rev() {
            let value = if self.vocabulary.is_variable(word) {
                let (value, quantifier) = self.values[&word];
                reasons |= quantifier;
                value
            } else if word == EQUAL {
                usize::from(stack.pop() == stack.pop())
            } else {
                let arguments = stack.drain(stack.len() - self.vocabulary.arity(word)..).rev();
                self.tables[word as usize][arguments.fold(0, |index, argument| index * self.size + argument)]
            };
            stack.push(value);
        }
        (self.poll)(4 + self.ends[at] - at).map(|()| (stack[0], reasons))
    }
}
