//! The ring, the figure, and the polynomials and systems that have names.
//!
//! A named thing is kept as the text of its polynomials, and is read afresh in the ring of each command that
//! uses it, so nothing can be out of date. No name is a variable of any ring that is kept here.

use std::sync::Arc;

use rpds::{HashTrieSetSync, RedBlackTreeMapSync};

use super::certify::Proof;
use super::geometry::Stated;
use super::ring::{NamedRing, Names};
use crate::report::{Error, Span};
use crate::syntax::Word;
use crate::syntax::polynomial::{Expression, Query, System};

/// Cloning it is cheap.
#[derive(Clone, Default)]
pub(crate) struct Polynomials {
    pub(super) ring: Option<Arc<NamedRing>>,
    named: RedBlackTreeMapSync<String, Arc<Named>>,
    definitions: u64,
    /// Every variable that a named thing has had, so that a new name needs no look at them all.
    used_variables: HashTrieSetSync<String>,
    /// The undeclared ring that the output last named.
    pub(super) announced: Option<Arc<NamedRing>>,
    /// The proof of the last verdict, if it is about polynomials.
    pub proof: Option<Arc<Proof>>,
    pub(super) figure: Option<Arc<Stated>>,
    /// How many definitions came before the figure.
    before_figure: u64,
}

pub(super) struct Named {
    pub name: String,
    /// Where it was made.
    pub ring: Arc<NamedRing>,
    pub is_system: bool,
    pub polynomials: Vec<String>,
    serial: u64,
}

impl Polynomials {
    /// The names of its polynomials, systems and variables.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let variables = self.ring.iter().flat_map(|ring| ring.variables.iter().chain(&ring.parameters));
        self.named.keys().chain(variables).cloned()
    }

    pub(super) fn of(ring: NamedRing) -> Self {
        Self { ring: Some(Arc::new(ring)), ..Self::default() }
    }

    pub(super) fn get(&self, name: &str) -> Option<&Named> {
        self.named.get(name).map(|named| &**named)
    }

    /// The oldest first.
    pub(super) fn all(&self) -> Vec<&Named> {
        let mut all: Vec<&Named> = self.named.values().map(|named| &**named).collect();
        all.sort_by_key(|named| named.serial);
        all
    }

    pub(super) fn latest(&self) -> Result<&Named, Error> {
        let systems = self.named.values().map(|named| &**named).filter(|named| named.is_system);
        systems.max_by_key(|named| named.serial).ok_or_else(|| {
            Error::new("no system has been named yet")
                .with_hint("name one, as in `system S = { x^2 - y, x*y - 1 }`, or give one here in braces")
        })
    }

    pub(super) fn state_figure(&mut self, figure: Stated) {
        (self.figure, self.before_figure) = (Some(Arc::new(figure)), self.definitions);
    }

    /// Whether no system has been named since the figure was stated.
    pub(super) fn is_figure_latest(&self) -> bool {
        self.latest().ok().is_none_or(|system| system.serial <= self.before_figure)
    }

    pub(super) fn find(&self, name: &Word) -> Result<&Named, Error> {
        self.get(&name.text).ok_or_else(|| {
            let error = Error::at(name.span, format!("no system is named `{}`", name.text));
            let fallback = "`show systems` lists them; polynomials in braces are a system too";
            error.suggesting(&name.text, self.named.keys().map(String::as_str), fallback)
        })
    }

    pub(super) fn declare(&mut self, ring: NamedRing) -> Result<(), Error> {
        if let Some(name) = self.named.keys().find(|name| ring.has(name)) {
            let error = Error::new(format!("`{name}` cannot be a variable, since it names a polynomial or system"));
            return Err(error.with_hint(format!("`delete {name}` first")));
        }
        self.ring = Some(Arc::new(ring));
        Ok(())
    }

    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.ring.as_ref().is_some_and(|ring| ring.has(name))
            || self.used_variables.contains(name) && self.named.values().any(|named| named.ring.has(name))
    }

    /// Refuses to give a value the name of a variable, of `ring` or of the session.
    pub(super) fn require_free(&self, name: &Word, ring: &NamedRing) -> Result<(), Error> {
        if ring.has(&name.text) || self.is_variable(&name.text) {
            let error = Error::at(name.span, format!("`{}` is a variable, so it cannot name anything else", name.text));
            return Err(error.with_hint("choose another name"));
        }
        Ok(())
    }

    pub(super) fn define(&mut self, name: &str, ring: &Arc<NamedRing>, is_system: bool, polynomials: Vec<String>) {
        // What a system says depends on the variables that it leaves free, too.
        let ring = if ring.is_declared || is_system {
            ring.clone()
        } else {
            let words = polynomials.iter().flat_map(|text| text.split([' ', '-', '*', '^', '(', ')']));
            Arc::new(NamedRing::implicit(words.filter(|word| ring.has(word)).map(str::to_owned).collect()))
        };
        for variable in ring.variables.iter().chain(&ring.parameters) {
            if !self.used_variables.contains(variable) {
                self.used_variables.insert_mut(variable.clone());
            }
        }
        self.definitions += 1;
        let named = Named { name: name.to_owned(), ring, is_system, polynomials, serial: self.definitions };
        self.named.insert_mut(name.to_owned(), Arc::new(named));
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.named.remove_mut(name);
    }

    /// The declared ring, or else QQ over the names that `query` uses.
    pub(super) fn ring_for(&self, query: &Query) -> Result<Arc<NamedRing>, Error> {
        if let Some(ring) = &self.ring {
            return Ok(ring.clone());
        }
        let (mut expressions, mut used): (Vec<&Expression>, _) = (query.operands.iter().collect(), Vec::new());
        for system in &query.systems {
            match system {
                System::Latest => used.push(self.latest()?),
                System::Named(name) if !self.is_variable_in(query, &name.text) => used.push(self.find(name)?),
                System::Named(_) => {}
                System::Listed(items) => expressions.extend(items),
            }
        }
        let typed: Vec<(&String, &Span)> = expressions.iter().flat_map(|expression| &expression.names).collect();
        let mut variables = Names::default();
        for (name, _) in &typed {
            match self.get(name) {
                Some(named) => used.push(named),
                None => variables.extend([(*name).clone()]),
            }
        }
        variables.extend(used.iter().flat_map(|named| named.ring.variables.iter().cloned()));
        let ring = NamedRing::implicit(variables);
        let Some((name, product)) = ring.variables.iter().find_map(|name| Some((name, ring.as_product(name)?))) else {
            return Ok(Arc::new(ring));
        };
        let error = Error::new(format!("`{name}` looks like a product, but would be a variable of its own"))
            .with_hint(format!("write `{product}`, or declare the variables with `ring`"));
        Err(typed.iter().filter(|typed| typed.0 == name).fold(error, |error, typed| error.or_at(*typed.1)))
    }

    /// Whether a name that stands for a system, as in `divide x^2 by x`, is a variable of an operand.
    fn is_variable_in(&self, query: &Query, name: &str) -> bool {
        let mut names = query.operands.iter().flat_map(|operand| operand.names.keys());
        self.get(name).is_none()
            && names.any(|used| used == name || self.get(used).is_some_and(|named| named.ring.has(name)))
    }

    /// The commands that restore it.
    pub fn saved_lines(&self) -> Vec<String> {
        let (mut lines, mut current) = (Vec::new(), String::new());
        let mut enter = |ring: &NamedRing| {
            let line = format!("ring {ring}");
            (ring.is_declared && std::mem::replace(&mut current, line.clone()) != line).then_some(line)
        };
        for Named { name, ring, is_system, polynomials, .. } in self.all() {
            lines.extend(enter(ring));
            // The brackets keep a variable from being read as a command word.
            lines.push(match is_system {
                true => format!("system {name} = {{ {} }}", mentioning_all(ring, polynomials)),
                false => format!("let {name} = ({})", polynomials[0]),
            });
        }
        lines.extend(self.ring.as_deref().and_then(enter));
        let place = if self.is_figure_latest() { lines.len() } else { 0 };
        lines.splice(place..place, self.figure.iter().map(|figure| figure.saved()));
        lines
    }
}

/// The polynomials in a list, with a term `0*y` for each variable of an undeclared ring that they lack.
fn mentioning_all(ring: &NamedRing, polynomials: &[String]) -> String {
    let listed = polynomials.join(", ");
    let used: Names =
        listed.split([' ', ',', '-', '*', '^', '(', ')']).filter(|word| ring.has(word)).map(str::to_owned).collect();
    let lacking =
        ring.variables.iter().filter(|name| !ring.is_declared && !used.contains(*name)).map(|name| format!("0*{name}"));
    (!listed.is_empty()).then(|| listed.clone()).into_iter().chain(lacking).collect::<Vec<_>>().join(" + ")
}
