//! Which symbols the session says something about. The signature also holds those of past goals and deleted axioms.

use rustc_hash::FxHashSet;

use super::Theory;
use crate::rewriting::induct::library::Type;
use crate::rewriting::term::{Connective, Equation, Sym};

impl Theory {
    /// Whether anything is assumed or declared.
    pub fn has_assumptions(&self) -> bool {
        !self.axioms.is_empty() || !self.meaningful_symbols().is_empty() || self.has_formulas()
    }

    /// Whether something is assumed that is not among the equations and rules.
    pub(in super::super) fn has_formulas(&self) -> bool {
        self.formula_axioms().next().is_some()
            || self.posed.as_ref().is_some_and(|posed| posed.has_set_aside() || !posed.inputs(false).is_empty())
    }

    /// A test of whether an axiom, a declaration or a loaded problem has a symbol of some name.
    pub fn meanings(&self) -> impl Fn(&str) -> bool + use<'_> {
        let meaningful = self.meaningful_symbols();
        move |name| self.signature.named(name).iter().any(|symbol| meaningful.contains(symbol))
    }

    fn meaningful_symbols(&self) -> FxHashSet<Sym> {
        let mut symbols: FxHashSet<Sym> = self.axioms.iter().flat_map(|axiom| axiom.equation.symbols()).collect();
        symbols.extend(self.library.declarations().map(|(symbol, _)| symbol));
        symbols.extend(self.formula_axioms().flat_map(|stated| stated.formula.symbols()));
        if let Some(posed) = &self.posed {
            symbols.extend(posed.goals.iter().flat_map(|goal| goal.equation.symbols()));
            posed.inputs(true).iter().for_each(|(_, input)| symbols.extend(input.formula.symbols()));
        }
        symbols
    }

    /// Frees the numerals and the names of connectives from symbols that nothing is assumed of, which would hide them.
    /// A theorem about such a symbol holds under any name.
    pub(in super::super) fn free_built_in_names(&mut self) {
        let hides = |symbol: &Sym| {
            let name = self.signature.name(*symbol);
            let is_numeral = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit());
            let is_connective = || Connective::ALL.iter().any(|each| each.sign() == name);
            is_numeral && self.signature.numerals.is_some() || name.starts_with(char::is_alphabetic) && is_connective()
        };
        let hiding: Vec<Sym> = self.signature.symbols().filter(hides).collect();
        let meaningful = if hiding.is_empty() { FxHashSet::default() } else { self.meaningful_symbols() };
        for symbol in hiding.into_iter().filter(|symbol| !meaningful.contains(symbol)) {
            let name = self.signature.unused_name(&format!("old_{}", self.signature.name(symbol)));
            self.signature.rename(symbol, &name);
        }
    }

    /// Whether axioms lead from a symbol of `goal`, through shared symbols, to one whose sort has a datatype in it.
    pub(in super::super) fn leads_to_datatype(&self, goal: &Equation) -> bool {
        let is_datatype = |name: &str| self.library.sort(name).is_some_and(|sort| !sort.constructors.is_empty());
        let is_data = |&symbol: &Sym| {
            let sorts = self.library.declaration(symbol).into_iter().flat_map(|known| known.scheme.types());
            sorts.flat_map(Type::parts).filter_map(Type::name).any(is_datatype)
        };
        let links = |symbol: &Sym| !matches!(self.signature.name(*symbol), "true" | "false");
        let mut reached: FxHashSet<Sym> = goal.symbols().filter(links).collect();
        let mut waiting: Vec<&Equation> = self.axioms.iter().map(|axiom| &axiom.equation).collect();
        while self.signature.has_sorts && !reached.iter().any(is_data) {
            let before = reached.len();
            waiting.retain(|axiom| {
                let is_linked = axiom.symbols().any(|symbol| reached.contains(&symbol));
                reached.extend(axiom.symbols().filter(|symbol| is_linked && links(symbol)));
                !is_linked
            });
            if reached.len() == before {
                return false;
            }
        }
        self.signature.has_sorts
    }
}
