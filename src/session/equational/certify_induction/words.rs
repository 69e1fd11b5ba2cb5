//! The words of a certificate with sorts, declared as they are first used.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::super::certify::usable;
use crate::proof::{Sort, Symbol};
use crate::report::Lexicon;
use crate::rewriting::induct::program::{Kind, Program, Role, SortId};
use crate::rewriting::term::{Sym, Term, TermExt, Var, variable_name};
use crate::run::deep;

pub(super) struct Words<'p> {
    program: &'p Program,
    pub sorts: BTreeMap<SortId, Sort>,
    pub symbols: BTreeMap<Sym, Symbol>,
    /// The variables, and the names of symbols and of sorts. Instances of one symbol need names of their own.
    taken: [FxHashSet<String>; 3],
}

impl<'p> Words<'p> {
    /// The goal's variables have these `names` and `sorts`.
    pub fn new(program: &'p Program, names: &[Arc<str>], sorts: &[SortId]) -> Self {
        let mut words = Self { program, sorts: BTreeMap::new(), symbols: BTreeMap::new(), taken: Default::default() };
        for (name, &sort) in usable(names, 0).iter().zip(sorts) {
            words.taken[0].insert(name.to_string());
            words.sort(sort).variables.push(name.to_string());
        }
        words
    }

    fn sort(&mut self, sort: SortId) -> &mut Sort {
        let declared = &self.program.sorts[sort];
        if !self.sorts.contains_key(&sort) {
            let name = distinct(&declared.name, &mut self.taken[2]);
            self.sorts.insert(sort, Sort { name, variables: Vec::new(), constructors: None });
            if let Kind::Datatype(constructors) = &declared.kind {
                let constructors = constructors.iter().map(|&it| deep(|| self.symbol(it))).collect();
                self.sort(sort).constructors = Some(constructors);
            }
        }
        self.sorts.get_mut(&sort).expect("it has been declared")
    }

    pub fn symbol(&mut self, symbol: Sym) -> String {
        if let Some(known) = self.symbols.get(&symbol) {
            return known.word.clone();
        }
        let (program, declared) = (self.program, self.program.symbol(symbol));
        let name = distinct(program.signature.name(symbol), &mut self.taken[1]);
        let is_word = name.starts_with(|first| first != '#')
            && !name.contains(char::is_whitespace)
            && !Lexicon::default().is_variable(&name);
        let word = if is_word { name.clone() } else { format!("#{}", symbol.index()) };
        // Its sorts may have it as a constructor, so its word comes first.
        self.symbols.insert(symbol, Symbol { word: word.clone(), ..Symbol::default() });
        let sorts = declared.arguments.iter().chain([&declared.result]);
        let profile = sorts.map(|&sort| self.sort(sort).name.clone()).collect();
        let equality =
            (declared.role == Role::Equal).then(|| [program.truth, program.falsity].map(|it| self.symbol(it)));
        let (arity, name) = (declared.arguments.len() as u32, (!is_word).then_some(name));
        self.symbols.insert(symbol, Symbol { word: word.clone(), arity, name, profile, equality });
        word
    }

    /// A clause with these `sorts` takes the first variables of each sort. Without them, the numbers are kept.
    pub fn variable(&mut self, variable: Var, sort: SortId, sorts: &[SortId]) -> String {
        let earlier = sorts.get(..variable as usize);
        let rank = earlier.map_or(variable as usize, |earlier| earlier.iter().filter(|&&it| it == sort).count());
        let mut candidates = 0..;
        while self.sort(sort).variables.len() <= rank {
            let mut name = variable_name(candidates.next().unwrap_or(0));
            if self.program.is_list(sort) {
                name.insert(1, 's');
            }
            if self.taken[0].insert(name.clone()) {
                self.sort(sort).variables.push(name);
            }
        }
        self.sort(sort).variables[rank].clone()
    }

    /// The subterm at `at` of a plain term of this sort. `sorts` is as for a [`variable`](Self::variable).
    pub fn subterm(&mut self, term: &Term, sort: SortId, at: usize, sorts: &[SortId]) -> String {
        let (mut expected, mut words) = (vec![sort], Vec::new());
        for (offset, cell) in term[..at + term.at(at).len()].iter().enumerate() {
            let sort = expected.pop().unwrap_or(sort);
            expected.extend(cell.as_sym().into_iter().flat_map(|it| self.program.symbol(it).arguments.iter().rev()));
            match cell.as_sym() {
                _ if offset < at => {}
                Some(symbol) => words.push(self.symbol(symbol)),
                None => words.push(self.variable(cell.as_var().unwrap_or(0), sort, sorts)),
            }
        }
        words.join(" ")
    }
}

/// `name`, or `name` with the first number that makes it new.
fn distinct(name: &str, taken: &mut FxHashSet<String>) -> String {
    let mut candidates = std::iter::once(name.to_owned()).chain((2..).map(|number| format!("{name}_{number}")));
    candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
}
