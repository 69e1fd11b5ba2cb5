//! Terms as lists of words in prefix order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::shown::Length;
use super::sorts::Sorts;
use super::{Fault, Statement, Symbol, require};
use crate::report::Lexicon;

/// The symbols are numbered first, and then the variables.
pub(super) type Word = u32;
pub(super) type Term = Vec<Word>;
pub(super) type Substitution<'t> = FxHashMap<Word, &'t [Word]>;

#[derive(Clone)]
pub(super) struct Equation {
    pub left: Term,
    pub right: Term,
    /// Two sides, and whether they must be equal or unequal.
    pub conditions: Vec<(Term, Term, bool)>,
}

pub(super) struct Vocabulary<'c> {
    pub symbols: &'c [Symbol],
    pub spellings: Vec<&'c str>,
    pub sorts: Sorts,
    pub shown: Length,
    words: FxHashMap<&'c str, Word>,
}

impl Equation {
    /// Both sides, then the sides of each condition.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.left, &self.right].into_iter().chain(self.conditions.iter().flat_map(|(left, right, _)| [left, right]))
    }

    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        let conditions = self.conditions.iter_mut().flat_map(|(left, right, _)| [left, right]);
        [&mut self.left, &mut self.right].into_iter().chain(conditions)
    }

    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.terms().flatten().copied()
    }
}

impl<'c> Vocabulary<'c> {
    pub fn new(symbols: &'c [Symbol]) -> Result<Self, Fault> {
        let (mut words, mut names) = (FxHashMap::default(), FxHashSet::default());
        for (number, Symbol { word, arity, name, .. }) in (0..).zip(symbols) {
            let is_new =
                words.insert(word.as_str(), number).is_none() && names.insert((name.as_ref().unwrap_or(word), arity));
            let is_word = !word.is_empty() && !word.contains(' ') && !Lexicon::default().is_variable(word);
            require(is_new, "it is declared twice")
                .and(require(is_word, "its word is empty, has a space, or is a variable"))
                .map_err(|fault| fault.within(format_args!("symbol {word:?}")))?;
        }
        let spellings = symbols.iter().map(|symbol| symbol.word.as_str()).collect();
        Ok(Self { symbols, spellings, sorts: Sorts::default(), shown: Length::default(), words })
    }

    pub fn is_variable(&self, word: Word) -> bool {
        word as usize >= self.symbols.len()
    }

    pub fn arity(&self, word: Word) -> usize {
        self.symbols.get(word as usize).map_or(0, |symbol| symbol.arity as usize)
    }

    pub fn variables(&self, term: &[Word]) -> FxHashSet<Word> {
        term.iter().copied().filter(|&word| self.is_variable(word)).collect()
    }

    pub fn word(&mut self, spelling: &'c str) -> Result<Word, Fault> {
        if let Some(&word) = self.words.get(spelling) {
            return Ok(word);
        }
        if self.is_sorted() || !Lexicon::default().is_variable(spelling) {
            return Err(Fault::Rejected(format!("{spelling:?} is neither a symbol nor a variable")));
        }
        self.words.insert(spelling, self.spellings.len() as Word);
        self.spellings.push(spelling);
        Ok(self.words[spelling])
    }

    pub fn term(&mut self, text: &'c str) -> Result<Term, Fault> {
        let term = text.split(' ').map(|spelling| self.word(spelling)).collect::<Result<Term, _>>()?;
        require(self.first(&term)?.len() == term.len(), "a term has too many arguments")?;
        require(!self.is_sorted() || self.is_well_sorted(&term), "an argument has the wrong sort")?;
        Ok(term)
    }

    pub fn equation(&mut self, statement: &'c Statement) -> Result<Equation, Fault> {
        let Statement::Equation { left, right, conditions } = statement else { return Err("it is no equation".into()) };
        let (left, right) = (self.term(left)?, self.term(right)?);
        let conditions = conditions.iter().map(|it| Ok((self.term(&it.left)?, self.term(&it.right)?, it.equal)));
        let equation = Equation { left, right, conditions: conditions.collect::<Result<_, Fault>>()? };
        let sorts: Vec<usize> = equation.terms().map(|term| self.sort(term[0])).collect();
        require(sorts.chunks(2).all(|sides| sides[0] == sides[1]), "the sides have different sorts").map(|()| equation)
    }

    /// The term that `words` begin with.
    pub fn first<'t>(&self, words: &'t [Word]) -> Result<&'t [Word], Fault> {
        let mut missing = 1;
        let last = words.iter().position(|&word| {
            missing = missing - 1 + self.arity(word);
            missing == 0
        });
        Ok(&words[..=last.ok_or("a term has too few arguments")?])
    }

    /// Extends `values` so that `pattern` becomes the term `subject`.
    pub fn matches<'t>(&self, pattern: &[Word], mut subject: &'t [Word], values: &mut Substitution<'t>) -> bool {
        pattern.iter().all(|&word| {
            if !self.is_variable(word) {
                return subject.split_off_first() == Some(&word);
            }
            self.first(subject).is_ok_and(|value| {
                subject = &subject[value.len()..];
                *values.entry(word).or_insert(value) == value && self.sort(word) == self.sort(value[0])
            })
        })
    }

    /// Extends `values` so that `general` becomes `special`, conditions and all.
    pub fn specializes<'t>(&self, general: &Equation, special: &'t Equation, values: &mut Substitution<'t>) -> bool {
        general.conditions.iter().map(|it| it.2).eq(special.conditions.iter().map(|it| it.2))
            && general.terms().zip(special.terms()).all(|(pattern, subject)| self.matches(pattern, subject, values))
    }

    /// Whether one substitution makes both `patterns` into `subjects`.
    pub fn is_instance(&self, patterns: [&[Word]; 2], subjects: [&[Word]; 2]) -> bool {
        let mut values = Substitution::default();
        self.matches(patterns[0], subjects[0], &mut values) && self.matches(patterns[1], subjects[1], &mut values)
    }
}
