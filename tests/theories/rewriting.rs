//! Rewriting by brute force, on terms as eqlab prints them. It shares no code with eqlab.

use std::collections::{BTreeMap, BTreeSet};

/// Larger terms are not followed.
const LARGEST: usize = 30;

/// Any name but f, g, a and b is a variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tree(String, Vec<Tree>);

pub type Rule = (Tree, Tree);
type Values<'a> = BTreeMap<&'a str, &'a Tree>;

impl Tree {
    pub fn read(text: &str) -> Self {
        let mut open = vec![Tree(String::new(), Vec::new()); 2];
        for character in text.chars().filter(|&character| character != ' ') {
            if matches!(character, ',' | ')') {
                let argument = open.pop().unwrap();
                open.last_mut().unwrap().1.push(argument);
            }
            match character {
                '(' | ',' => open.push(Tree(String::new(), Vec::new())),
                ')' => {}
                _ => open.last_mut().unwrap().0.push(character),
            }
        }
        open.pop().unwrap()
    }

    fn is_variable(&self) -> bool {
        !["f", "g", "a", "b"].contains(&self.0.as_str())
    }

    fn parts(&self) -> Vec<&Tree> {
        [self].into_iter().chain(self.1.iter().flat_map(Tree::parts)).collect()
    }

    pub fn variables(&self) -> BTreeSet<&str> {
        self.parts().into_iter().filter(|part| part.is_variable()).map(|part| part.0.as_str()).collect()
    }

    fn matches<'a>(&'a self, term: &'a Tree, values: &mut Values<'a>) -> bool {
        match self.is_variable() {
            true => *values.entry(&self.0).or_insert(term) == term,
            false => self.0 == term.0 && self.1.iter().zip(&term.1).all(|(own, part)| own.matches(part, values)),
        }
    }

    fn instance(&self, values: &Values<'_>) -> Tree {
        match values.get(self.0.as_str()) {
            Some(&value) => value.clone(),
            None => Tree(self.0.clone(), self.1.iter().map(|part| part.instance(values)).collect()),
        }
    }

    pub fn holds_instance_of(&self, pattern: &Tree) -> bool {
        self.parts().into_iter().any(|part| pattern.matches(part, &mut Values::new()))
    }

    /// All that one step makes of it.
    pub fn steps(&self, rules: &[Rule]) -> Vec<Tree> {
        let mut results = Vec::new();
        for (left, right) in rules {
            let mut values = Values::new();
            results.extend(left.matches(self, &mut values).then(|| right.instance(&values)));
        }
        for (place, argument) in self.1.iter().enumerate() {
            for result in argument.steps(rules) {
                results.push(self.clone());
                results.last_mut().unwrap().1[place] = result;
            }
        }
        results
    }
}

/// About `limit` of the terms that `starts` rewrite to in any number of steps, and whether that is all.
pub fn reducts(starts: Vec<Tree>, rules: &[Rule], limit: usize) -> (Vec<Tree>, bool) {
    let (mut seen, mut found, mut next) = (BTreeSet::from_iter(starts.clone()), starts, 0);
    while next < found.len() && found.len() < limit && found[next].parts().len() <= LARGEST {
        found.extend(found[next].steps(rules).into_iter().filter(|term| seen.insert(term.clone())));
        next += 1;
    }
    let is_all = next == found.len();
    (found, is_all)
}

/// The left sides, also with a small term or a left side for all their variables, or for one argument.
pub fn small_terms(rules: &[Rule]) -> BTreeSet<Tree> {
    let lefts = || rules.iter().map(|(left, _)| left.clone());
    let mut terms: BTreeSet<Tree> = lefts().collect();
    for value in ["a", "b", "g(a)", "f(a, b)"].map(Tree::read).into_iter().chain(lefts()) {
        for left in lefts() {
            terms.insert(left.instance(&left.variables().into_iter().map(|name| (name, &value)).collect()));
            for place in 0..left.1.len() {
                let mut term = left.clone();
                term.1[place] = value.clone();
                terms.insert(term);
            }
        }
    }
    terms
}
