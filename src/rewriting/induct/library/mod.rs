//! The polymorphic datatypes and functions of a session, over its untyped terms.
//!
//! Every datatype has a value, and every definition is well sorted, by the inference of Milner, "A theory of
//! type polymorphism in programming" (1978). [`Library::program`] gives each instance that a goal reaches a
//! symbol of its own.

mod axioms;
mod builtin;
mod conditions;
mod datatypes;
mod define;
mod givens;
mod groups;
mod infer;
mod instantiate;
mod patterns;
mod samples;
mod termination;
mod types;

use std::sync::Arc;

use indexmap::IndexMap;
use rpds::RedBlackTreeMapSync;

pub(crate) use datatypes::Datatype;
pub(crate) use define::{Function, brief};
pub(crate) use types::{LARGEST_TYPE, Scheme, Type};

use super::program::Role;
use crate::report::Error;
use crate::rewriting::term::{Equation, Signature, Sym, TermExt};
use crate::run::Stop;

/// Cloning it is cheap. After an operation has failed, it may hold a part of the change.
#[derive(Clone, Default)]
pub(crate) struct Library {
    sorts: Arc<IndexMap<Arc<str>, SortDeclaration>>,
    symbols: RedBlackTreeMapSync<Sym, Declaration>,
}

#[derive(Clone, Debug)]
pub(crate) struct SortDeclaration {
    pub parameters: usize,
    /// None for an uninterpreted sort.
    pub constructors: Vec<Sym>,
}

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub scheme: Scheme,
    pub role: Role,
    /// Plain and without conditions. A closure has the one equation that applies it.
    pub equations: Arc<[Equation]>,
    /// An argument that the result is never larger than.
    bound: Option<usize>,
}

impl Declaration {
    /// Each occurrence of a symbol in its equations.
    fn mentioned(&self) -> impl Iterator<Item = Sym> {
        self.equations.iter().flat_map(Equation::terms).flat_map(TermExt::symbols)
    }
}

/// An equation in plain session terms. Its conditions are all equations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TypedClause {
    pub equation: Equation,
    /// The sort of each variable. A type variable stands for any sort.
    pub types: Vec<Type>,
}

/// An axiom or an earlier theorem.
#[derive(Clone, Debug)]
pub(crate) struct Assumption {
    pub name: Arc<str>,
    pub clause: TypedClause,
    pub is_theorem: bool,
}

/// Why equations were refused.
#[derive(Debug)]
pub(crate) struct Flaw {
    pub error: Error,
    /// The place among all the equations that were given, of the one at fault.
    pub equation: Option<usize>,
    /// The subterm at fault: a place in [`Equation::terms`], and an offset.
    pub subterm: Option<(usize, usize)>,
}

impl Flaw {
    fn within(self, equation: usize) -> Self {
        Self { equation: Some(equation), ..self }
    }

    fn stopped(stop: Stop) -> Self {
        Error::new(format!("{stop} while the definition was checked")).into()
    }
}

impl From<Error> for Flaw {
    fn from(error: Error) -> Self {
        Self { error, equation: None, subterm: None }
    }
}

impl From<Flaw> for Error {
    fn from(flaw: Flaw) -> Self {
        flaw.error
    }
}

impl Library {
    pub fn is_empty(&self) -> bool {
        self.sorts.is_empty() && self.symbols.is_empty()
    }

    pub fn sort(&self, name: &str) -> Option<&SortDeclaration> {
        self.sorts.get(name)
    }

    /// In the order in which they were declared.
    pub fn sorts(&self) -> impl Iterator<Item = (&Arc<str>, &SortDeclaration)> {
        self.sorts.iter()
    }

    pub fn declaration(&self, symbol: Sym) -> Option<&Declaration> {
        self.symbols.get(&symbol)
    }

    pub fn declarations(&self) -> impl Iterator<Item = (Sym, &Declaration)> {
        self.symbols.iter().map(|(&symbol, declaration)| (symbol, declaration))
    }

    pub fn role(&self, symbol: Sym) -> Option<&Role> {
        self.declaration(symbol).map(|declaration| &declaration.role)
    }

    pub fn is_constructor(&self, symbol: Sym) -> bool {
        self.role(symbol) == Some(&Role::Constructor)
    }

    /// Declares an uninterpreted sort.
    pub fn declare_sort(&mut self, name: &str, parameters: usize) -> Result<(), Error> {
        if self.parameters(name).is_some() || name == Type::FUNCTION {
            return Err(Error::new(format!("there is a sort `{name}` already")).with_hint("choose another name"));
        }
        Arc::make_mut(&mut self.sorts).insert(name.into(), SortDeclaration { parameters, constructors: Vec::new() });
        Ok(())
    }

    /// Gives its sort to a symbol that may be any function, until it is defined.
    pub fn declare(&mut self, signature: &mut Signature, symbol: Sym, scheme: Scheme) -> Result<(), Error> {
        self.add_booleans(signature)?;
        self.check_scheme(signature, symbol, &scheme)?;
        match self.declaration(symbol) {
            Some(earlier) if earlier.scheme == scheme => {}
            Some(_) => return Err(self.taken(signature, symbol)),
            None => self.put(symbol, scheme, Role::Free, Vec::new()),
        }
        Ok(())
    }

    /// How many arguments the sort of this name takes, if there is one.
    pub fn parameters(&self, name: &str) -> Option<usize> {
        let built_in = matches!(name, Type::BOOLEAN | Type::INTEGER).then_some(0);
        built_in.or_else(|| Some(self.sort(name)?.parameters))
    }

    fn put(&mut self, symbol: Sym, scheme: Scheme, role: Role, equations: Vec<Equation>) {
        self.symbols.insert_mut(symbol, Declaration { scheme, role, equations: equations.into(), bound: None });
    }

    fn amend(&mut self, symbol: Sym, change: impl FnOnce(&mut Declaration)) {
        self.symbols.get_mut(&symbol).map(change);
    }

    /// Takes away the sort of a function that nothing defined mentions.
    pub fn forget(&mut self, signature: &Signature, symbol: Sym) -> Result<(), Error> {
        if self.role(symbol).is_some_and(|role| *role != Role::Free) {
            return Err(self.taken(signature, symbol).with_hint("`delete` takes a function or a whole datatype"));
        }
        if let Some((user, _)) = self.declarations().find(|(_, other)| other.mentioned().any(|seen| seen == symbol)) {
            return Err(in_use(signature.name(symbol), signature.name(user)));
        }
        self.symbols.remove_mut(&symbol);
        Ok(())
    }

    fn check_scheme(&self, signature: &Signature, symbol: Sym, scheme: &Scheme) -> Result<(), Error> {
        if scheme.arguments.len() != signature.arity(symbol) {
            return Err(Error::new(format!("`{}` has another number of arguments elsewhere", signature.name(symbol))));
        }
        scheme.types().try_for_each(|sort| self.check_type(sort))
    }

    /// Whether each sort in it is known, and has its arguments.
    pub fn check_type(&self, sort: &Type) -> Result<(), Error> {
        for (size, part) in sort.parts().enumerate() {
            let (Some(name), given) = (part.name(), part.arguments().len()) else { continue };
            return Err(Error::new(match self.parameters(name) {
                _ if size >= LARGEST_TYPE => "this sort is too large".to_owned(),
                _ if name == Type::FUNCTION && given > 0 => continue,
                Some(wanted) if wanted == given => continue,
                Some(wanted) => format!("the sort `{name}` takes {}", crate::report::count(wanted, "argument")),
                None => format!("there is no sort `{name}`"),
            }));
        }
        Ok(())
    }

    fn taken(&self, signature: &Signature, symbol: Sym) -> Error {
        let what = match self.declaration(symbol) {
            Some(Declaration { role: Role::Constructor, scheme, .. }) => format!("a constructor of {}", scheme.result),
            Some(Declaration { role: Role::Free, scheme, .. }) => format!("of the sort {scheme}"),
            Some(Declaration { role: Role::Defined { .. }, .. }) => "defined".to_owned(),
            _ => "built in".to_owned(),
        };
        Error::new(format!("`{}` is {what} already", signature.name(symbol)))
            .with_hint("choose another name, or `delete` or `undo` the earlier one")
    }
}

fn in_use(name: &str, user: &str) -> Error {
    Error::new(format!("`{user}` needs `{name}`")).with_hint(format!("delete `{user}` too, or its datatype"))
}

/// Finds or adds a symbol.
fn intern(signature: &mut Signature, name: &str, arity: usize) -> Result<Sym, Error> {
    signature.intern(name, arity).map_err(|_| {
        Error::new(format!("`{name}` has another number of arguments elsewhere")).with_hint("choose another name")
    })
}
