//! Formulas as lists of words in prefix order. The first words of the vocabulary are those of logic.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::super::term::{Term, Vocabulary, Word};
use super::super::{Fault, Poll, require};
use crate::report::{Expr, Node, Notation};

/// With their arities. A quantifier takes a variable and a formula.
pub(crate) const LOGICAL: [(&str, u32); 11] = [
    ("$true", 0),
    ("$false", 0),
    ("$not", 1),
    ("$and", 2),
    ("$or", 2),
    ("$=>", 2),
    ("$<=>", 2),
    ("$xor", 2),
    ("$forall", 2),
    ("$exists", 2),
    ("$=", 2),
];
pub(in crate::proof) const TRUE: Word = 0;
pub(in crate::proof) const FALSE: Word = 1;
pub(in crate::proof) const NOT: Word = 2;
pub(in crate::proof) const AND: Word = 3;
pub(in crate::proof) const OR: Word = 4;
pub(in crate::proof) const IMPLIES: Word = 5;
pub(in crate::proof) const IFF: Word = 6;
pub(in crate::proof) const XOR: Word = 7;
pub(in crate::proof) const FORALL: Word = 8;
pub(in crate::proof) const EXISTS: Word = 9;
pub(in crate::proof) const EQUAL: Word = 10;

/// A sign and an atom, or any other formula without quantifiers, which most rules treat as an atom.
pub(super) type Literal = (bool, Term);

pub(super) fn is_open(formula: &[Word]) -> bool {
    !formula.iter().any(|word| matches!(*word, FORALL | EXISTS))
}

pub(in crate::proof) struct Language<'c> {
    pub vocabulary: Vocabulary<'c>,
    /// For each symbol that has been used.
    pub is_predicate: FxHashMap<Word, bool>,
}

impl<'c> Language<'c> {
    /// Reads a formula, or else a term. No symbol may be used as a predicate and as a function.
    pub fn read(&mut self, text: &'c str, is_formula: bool) -> Result<Term, Fault> {
        let (words, mut expected) = (self.vocabulary.term(text)?, vec![is_formula]);
        for (at, &word) in words.iter().enumerate() {
            let is_formula = expected.pop() == Some(true);
            let fits = match word {
                FORALL | EXISTS => is_formula && self.vocabulary.is_variable(words[at + 1]),
                TRUE..=EQUAL => is_formula,
                _ if self.vocabulary.is_variable(word) => !is_formula,
                _ => *self.is_predicate.entry(word).or_insert(is_formula) == is_formula,
            };
            require(fits, "a term stands for a formula, or a formula for a term")?;
            let has_formula = |place: usize| word <= XOR || word <= EXISTS && place == 1;
            expected.extend((0..self.vocabulary.arity(word)).rev().map(has_formula));
        }
        Ok(words)
    }

    pub fn terms(&mut self, texts: &'c [String]) -> Result<Vec<Term>, Fault> {
        texts.iter().map(|text| self.read(text, false)).collect()
    }

    /// Reads a formula without quantifiers.
    pub fn open(&mut self, text: &'c str) -> Result<Term, Fault> {
        let words = self.read(text, true)?;
        require(is_open(&words), "a quantifier is not allowed here").map(|()| words)
    }

    pub fn literal(&mut self, text: &'c str) -> Result<Literal, Fault> {
        let words = self.open(text)?;
        Ok((words[0] != NOT, words.strip_prefix(&[NOT]).unwrap_or(&words).to_vec()))
    }

    /// The operands of a binary connective, or the sides of an equation.
    pub fn operands<'t>(&self, formula: &'t [Word]) -> Result<[&'t [Word]; 2], Fault> {
        Ok(formula[1..].split_at(self.vocabulary.first(&formula[1..])?.len()).into())
    }

    /// In order of appearance.
    pub fn free_variables(&self, formula: &[Word], poll: Poll) -> Result<Vec<Word>, Fault> {
        // For each variable, where the last scope of it that has begun ends.
        let (mut ends, mut free) = (FxHashMap::<Word, usize>::default(), IndexSet::new());
        for (at, &word) in formula.iter().enumerate() {
            if matches!(word, FORALL | EXISTS) {
                let (size, end) =
                    (self.vocabulary.first(&formula[at..])?.len(), ends.entry(formula[at + 1]).or_default());
                *end = (*end).max(at + size);
                poll(size / 8)?;
            } else if self.vocabulary.is_variable(word) && ends.get(&word).is_none_or(|&end| end <= at) {
                free.insert(word);
            }
        }
        poll(formula.len()).map(|()| free.into_iter().collect())
    }

    pub fn show(&self, formula: &[Word]) -> Result<Expr, Fault> {
        let (mut nodes, mut words) = (Vec::new(), formula.iter().copied());
        let mut known = FxHashMap::default();
        while let Some(word) = words.next() {
            let mut node = known.entry(word).or_insert_with(|| self.vocabulary.node(word)).clone();
            let sign = LOGICAL.get(word as usize).map_or("", |(word, _)| &word[1..]);
            let (name, notation) = match word {
                TRUE | FALSE => (sign.to_owned(), Notation::Call),
                NOT => ("not ".to_owned(), Notation::Negation),
                FORALL | EXISTS => {
                    node.arity = 1;
                    let variable = words.next().map_or("", |it| self.vocabulary.spellings[it as usize]);
                    (format!("{sign} {variable}. "), Notation::Quantifier)
                }
                AND..=EQUAL => (sign.to_owned(), Expr::connect(sign, []).nodes[0].notation),
                _ if matches!(&*node.name, "true" | "false") => (node.name.to_string(), Notation::Quoted),
                _ => (node.name.to_string(), node.notation),
            };
            self.vocabulary.shown.add(&name)?;
            nodes.push(Node { name: name.into(), notation, ..node });
        }
        Ok(Expr { nodes, marked: None })
    }
}
