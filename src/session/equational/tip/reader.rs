//! The names that a file has declared so far.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::Row;
use super::sorts::Aliases;
use crate::report::Error;
use crate::rewriting::induct::library::{Function, Library, Scheme, Type};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Cell, Connective, Equation, Signature, Sym, Var, apply};
use crate::run::Budget;
use crate::session::Failure;
use crate::syntax::formats::tip::{File, Item};

#[derive(Clone)]
pub(super) struct Known {
    pub symbol: Sym,
    pub scheme: Scheme,
    /// The number of its type variables.
    pub parameters: usize,
    /// For a selector, the constructor and the place of the field.
    pub selects: Option<(Sym, usize)>,
}

pub(super) struct Reader<'a> {
    pub signature: &'a mut Signature,
    pub library: &'a mut Library,
    pub budget: &'a Budget,
    pub aliases: Aliases<'a>,
    /// False and true.
    pub booleans: [Sym; 2],
    /// By their kind, sort and equations.
    pub helpers: FxHashMap<(&'static str, Scheme, Vec<Row>), Sym>,
    /// The functions that have got their equations, helpers among them.
    pub defined: Vec<Sym>,
    /// The selectors in use whose datatypes have other constructors too, with the sorts that they are applied to.
    pub partial_selectors: FxHashMap<Sym, FxHashSet<Type>>,
    /// Whether a type variable has been read as `Int`.
    pub has_specialized: bool,
    known: IndexMap<&'a str, Known>,
    /// Every word of the file.
    reserved: FxHashSet<&'a str>,
    /// How far each stem of a fresh name has been counted.
    counts: FxHashMap<String, usize>,
}

impl<'a> Reader<'a> {
    pub fn new(
        file: &'a File<'a>,
        signature: &'a mut Signature,
        library: &'a mut Library,
        budget: &'a Budget,
    ) -> Result<Self, Error> {
        let booleans = [library.boolean(signature, false)?, library.boolean(signature, true)?];
        let constant =
            |symbol| Known { symbol, scheme: Scheme::new(Vec::new(), Type::boolean()), parameters: 0, selects: None };
        let known = ["false", "true"].into_iter().zip(booleans.map(constant)).collect();
        let (aliases, helpers, defined, partial_selectors, counts) = Default::default();
        Ok(Self {
            signature,
            library,
            budget,
            aliases,
            booleans,
            helpers,
            defined,
            partial_selectors,
            has_specialized: false,
            known,
            reserved: file.names().collect(),
            counts,
        })
    }

    pub fn declares(&self, name: &str) -> bool {
        self.known.contains_key(name)
    }

    /// Whether `head` is a function of the file here, though it could begin an annotation or a `lambda`. TIP does not
    /// reserve `!`, and SMT-LIB 2.6 does not reserve `lambda`.
    pub fn is_own_call(&self, head: Item<'_>, rest: &[Item<'_>]) -> bool {
        let is_binder = |item: &Item<'_>| item.items().is_some() && item.after("_").or(item.after("as")).is_none();
        match (head.text(), rest) {
            ("!", [_, attribute, ..]) if attribute.is_keyword() => false,
            ("lambda", [list, _]) if list.items().is_some_and(|items| items.first().is_some_and(is_binder)) => false,
            (word, _) => matches!(word, "!" | "lambda") && self.declares(word),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.known.keys().copied()
    }

    pub fn constructor(&self, name: &str) -> Option<Known> {
        self.known.get(name).filter(|known| self.library.is_constructor(known.symbol)).cloned()
    }

    /// The constructors of the same datatype.
    pub fn siblings(&self, constructor: Sym) -> &[Sym] {
        let name = self.library.declaration(constructor).and_then(|declared| declared.scheme.result.name());
        name.and_then(|name| self.library.sort(name)).map_or(&[], |sort| &sort.constructors)
    }

    pub fn connective(&mut self, connective: Connective) -> Result<Sym, Error> {
        self.library.connective(self.signature, connective)
    }

    /// What a name stands for. A selector gets its symbol and its equation when it is first used.
    pub fn function(&mut self, item: Item<'_>) -> Result<Option<Known>, Failure> {
        let name = item.word().filter(|_| item.name("a name").is_ok()).unwrap_or_default();
        let Some(mut known) = self.known.get(name).cloned() else { return Ok(None) };
        if let Some((constructor, field)) = known.selects.filter(|selects| selects.0 == known.symbol) {
            known.symbol = self.symbol(item, 1)?;
            let fields = (0..self.signature.arity(constructor) as Var).map(|variable| [Cell::var(variable)]);
            let equation =
                Equation::new(apply(known.symbol, [apply(constructor, fields)]), vec![Cell::var(field as Var)]);
            let (scheme, role) = (Some(known.scheme.clone()), Role::Defined { terminates: true });
            self.define(item, &[Function { symbol: known.symbol, scheme, role, equations: vec![equation] }])?;
            self.known[name] = known.clone();
        }
        Ok(Some(known))
    }

    /// The symbol for a name that is being declared.
    pub fn symbol(&mut self, item: Item<'_>, arity: usize) -> Result<Sym, Error> {
        let name = item.name("a name")?;
        let is_internal = |&symbol: &Sym| matches!(self.library.role(symbol), Some(Role::Apply | Role::Arithmetic));
        let is_built_in = name.bytes().all(|byte| byte.is_ascii_digit())
            || Connective::ALL.iter().any(|connective| connective.name() == name);
        if is_built_in || self.signature.named(name).iter().any(is_internal) {
            return self.fresh(&format!("{name}_"), arity);
        }
        if !self.signature.named(name).is_empty() && !self.declares(name) {
            let error = item.error(format!("`{}` is in use already", item.shown()));
            return Err(error.with_hint("`reset` first, to start afresh"));
        }
        self.signature.intern(name, arity).map_err(|_| twice(item))
    }

    pub fn add(&mut self, item: Item<'a>, known: Known) -> Result<(), Error> {
        self.known.insert(item.name("a name")?, known).map_or(Ok(()), |_| Err(twice(item)))
    }

    /// Like [`add`](Self::add), for a function that may have been known while its body was read.
    pub fn update(&mut self, item: Item<'a>, known: Known) -> Result<(), Error> {
        self.known.insert(item.name("a name")?, known);
        Ok(())
    }

    /// A symbol with a name that neither the file nor the session uses.
    pub fn fresh(&mut self, stem: &str, arity: usize) -> Result<Sym, Error> {
        let count = self.counts.entry(stem.to_owned()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { stem.to_owned() } else { format!("{stem}{count}") };
            if !self.reserved.contains(name.as_str()) && self.signature.named(&name).is_empty() {
                return self.signature.intern(&name, arity).map_err(|_| Error::new(format!("`{name}` is in use")));
            }
        }
    }

    pub fn define(&mut self, place: Item<'_>, group: &[Function]) -> Result<(), Failure> {
        if group.is_empty() {
            return Ok(());
        }
        self.defined.extend(group.iter().map(|function| function.symbol));
        let defined = self.library.define(self.signature, group, self.budget);
        self.budget.check()?;
        Ok(defined.map_err(|flaw| flaw.error.or_at(place.span()))?)
    }
}

fn twice(name: Item<'_>) -> Error {
    name.error(format!("`{}` is declared twice", name.shown())).with_hint("rename one of them")
}
