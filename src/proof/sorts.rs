//! Sorts, datatypes and equality as a function.
//!
//! No sort is empty. The values of a datatype are the finite terms of its constructors, all different.
//! Each word has one sort throughout a certificate. In a certificate without sorts, all have the same.

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Equation, Vocabulary, Word};
use super::{Fault, Poll, Sort, require};

#[derive(Default)]
pub(super) struct Sorts {
    /// For each word, the sorts of its arguments and then its own.
    pub profiles: Vec<Vec<usize>>,
    /// For each sort. Only a datatype has any.
    pub constructors: Vec<Vec<Word>>,
    pub all_constructors: FxHashSet<Word>,
    /// The value of each equality symbol for equal arguments, and for others.
    pub equalities: FxHashMap<Word, [Word; 2]>,
}

impl<'c> Vocabulary<'c> {
    pub fn declare(&mut self, sorts: &'c [Sort], poll: Poll) -> Result<(), Fault> {
        let numbers: FxHashMap<&str, usize> = sorts.iter().map(|sort| sort.name.as_str()).zip(0..).collect();
        require(numbers.len() == sorts.len(), "a sort is declared twice")?;
        if sorts.is_empty() {
            let is_unsorted = self.symbols.iter().all(|it| it.profile.is_empty() && it.equality.is_none());
            return require(is_unsorted, "a symbol needs sorts, and there are none");
        }
        let mut declared = Sorts::default();
        for symbol in self.symbols {
            let profile: Option<Vec<usize>> =
                symbol.profile.iter().map(|it| numbers.get(it.as_str()).copied()).collect();
            let profile = profile.filter(|profile| profile.len() == symbol.arity as usize + 1);
            declared.profiles.push(profile.ok_or("a symbol lacks a declared sort for each argument and its value")?);
        }
        for (number, sort) in sorts.iter().enumerate() {
            for variable in &sort.variables {
                require(self.word(variable)? as usize == declared.profiles.len(), "a variable is declared twice")?;
                declared.profiles.push(vec![number]);
            }
        }
        self.sorts = declared;
        for (number, sort) in sorts.iter().enumerate() {
            let own = sort.constructors.iter().flatten().map(|it| self.word(it)).collect::<Result<Vec<_>, _>>()?;
            for &word in &own {
                let fits = !self.is_variable(word) && self.sort(word) == number;
                require(
                    fits && self.sorts.all_constructors.insert(word),
                    "a constructor is repeated, or of another sort",
                )?;
            }
            self.sorts.constructors.push(own);
        }
        for (word, symbol) in (0..).zip(self.symbols) {
            let Some([yes, no]) = &symbol.equality else { continue };
            let values = [self.word(yes)?, self.word(no)?];
            let is_value =
                |&it: &Word| self.is_constructor(it) && self.arity(it) == 0 && self.sort(it) == self.sort(word);
            let compares =
                matches!(self.argument_sorts(word), [one, other] if one == other) && !self.is_constructor(word);
            require(
                compares && values[0] != values[1] && values.iter().all(is_value),
                "an equality must take two values of one sort to one of two constant constructors",
            )?;
            self.sorts.equalities.insert(word, values);
        }
        let mut has_value: Vec<bool> = sorts.iter().map(|sort| sort.constructors.is_none()).collect();
        while has_value.contains(&false) {
            poll(self.sorts.profiles.iter().map(Vec::len).sum())?;
            let is_ready = |&word: &Word| self.argument_sorts(word).iter().all(|&sort| has_value[sort]);
            let next = (0..sorts.len()).find(|&it| !has_value[it] && self.sorts.constructors[it].iter().any(is_ready));
            has_value[next.ok_or("a datatype has no values")?] = true;
        }
        Ok(())
    }

    pub fn is_sorted(&self) -> bool {
        !self.sorts.profiles.is_empty() || !self.sorts.constructors.is_empty()
    }

    pub fn sort(&self, word: Word) -> usize {
        self.sorts.profiles.get(word as usize).map_or(0, |profile| profile[profile.len() - 1])
    }

    pub fn argument_sorts(&self, word: Word) -> &[usize] {
        &self.sorts.profiles[word as usize][..self.arity(word)]
    }

    pub fn is_constructor(&self, word: Word) -> bool {
        self.sorts.all_constructors.contains(&word)
    }

    pub fn is_well_sorted(&self, term: &[Word]) -> bool {
        let mut expected = vec![self.sort(term[0])];
        term.iter().all(|&word| {
            let fits = expected.pop() == Some(self.sort(word));
            expected.extend(self.argument_sorts(word).iter().rev());
            fits
        })
    }

    pub fn arguments<'t>(&self, term: &'t [Word]) -> Vec<&'t [Word]> {
        let mut rest = &term[1..];
        std::iter::from_fn(|| self.first(rest).ok().inspect(|argument| rest = &rest[argument.len()..])).collect()
    }

    /// Whether `left = right` follows from the meaning of the equality symbol that `left` starts with.
    /// `choices` are facts that may show a symbol to be an if-then-else.
    pub fn is_about_equality(
        &self,
        left: &[Word],
        right: &[Word],
        choices: &[&Equation],
        poll: Poll,
    ) -> Result<bool, Fault> {
        let Some(&[yes, no]) = self.sorts.equalities.get(&left[0]) else { return Ok(false) };
        let compares = |term: &[Word], pair: [&[Word]; 2]| {
            self.sorts.equalities.get(&term[0]) == Some(&[yes, no]) && term[1..] == pair.concat()
        };
        let [one, other] = self.arguments(left)[..] else { return Ok(false) };
        if one == other && right == [yes] || compares(right, [other, one]) {
            return Ok(true);
        }
        if !self.is_constructor(one[0]) || !self.is_constructor(other[0]) {
            return Ok(false);
        }
        if one[0] != other[0] {
            return Ok(right == [no]);
        }
        let picks = |symbol: Word, test: Word, branch: usize| {
            choices.iter().any(|fact| match fact.left[..] {
                [f, c, x, y] if [f, c] == [symbol, test] && self.variables(&[x, y]).len() == 2 => {
                    fact.conditions.is_empty() && fact.right == [[x, y][branch]]
                }
                _ => false,
            })
        };
        let (mut rest, pairs) = (right, self.arguments(one).into_iter().zip(self.arguments(other)));
        for (number, pair) in (1..).zip(pairs) {
            poll(rest.len() / 4 + 4 * choices.len())?;
            match self.arguments(rest)[..] {
                _ if number == self.arity(one[0]) && compares(rest, pair.into()) => return Ok(true),
                [test, then, otherwise] if compares(test, pair.into()) && otherwise == [no] => {
                    if !picks(rest[0], yes, 0) || !picks(rest[0], no, 1) {
                        return Ok(false);
                    }
                    rest = then;
                }
                _ => return Ok(false),
            }
        }
        Ok(rest == [yes])
    }
}
