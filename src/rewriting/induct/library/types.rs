//! Sorts with variables, and the sorts of polymorphic symbols.

use std::fmt;
use std::sync::Arc;

use crate::report::{is_plain_name, quote};

/// The most names in one sort. It bounds every recursion over sorts.
pub(crate) const LARGEST_TYPE: usize = 128;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Variable(u32),
    /// A datatype, an uninterpreted sort or a built-in one, with its arguments.
    Named(Arc<str>, Vec<Type>),
}

/// The sort of a symbol, for all values of its type variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Scheme {
    pub arguments: Vec<Type>,
    pub result: Type,
}

impl Type {
    pub const BOOLEAN: &str = "bool";
    pub const INTEGER: &str = "Int";
    /// Its arguments are those of the function, and then the result.
    pub const FUNCTION: &str = "->";

    pub fn named(name: &str, arguments: Vec<Type>) -> Self {
        Self::Named(name.into(), arguments)
    }

    pub fn boolean() -> Self {
        Self::named(Self::BOOLEAN, Vec::new())
    }

    pub fn integer() -> Self {
        Self::named(Self::INTEGER, Vec::new())
    }

    pub fn function(mut arguments: Vec<Type>, result: Type) -> Self {
        arguments.push(result);
        Self::named(Self::FUNCTION, arguments)
    }

    pub fn name(&self) -> Option<&str> {
        if let Self::Named(name, _) = self { Some(name) } else { None }
    }

    pub fn arguments(&self) -> &[Type] {
        if let Self::Named(_, arguments) = self { arguments } else { &[] }
    }

    /// This sort and all those within it.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|part| waiting.extend(part.arguments().iter().rev())))
    }

    /// This sort with each part replaced for which `change` has a replacement.
    pub fn replacing(&self, change: &mut impl FnMut(&Type) -> Option<Type>) -> Self {
        change(self).unwrap_or_else(|| match self {
            Self::Variable(_) => self.clone(),
            Self::Named(name, parts) => {
                Self::Named(name.clone(), parts.iter().map(|part| part.replacing(change)).collect())
            }
        })
    }

    /// This sort with `values` for its first variables.
    pub fn instance(&self, values: &[Type]) -> Self {
        self.replacing(&mut |part| match part {
            Self::Variable(variable) => values.get(*variable as usize).cloned(),
            Self::Named(..) => None,
        })
    }
}

impl Scheme {
    pub fn new(arguments: Vec<Type>, result: Type) -> Self {
        Self { arguments, result }
    }

    /// The arguments, then the result.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.arguments.iter().chain([&self.result])
    }

    pub fn map(&self, mut change: impl FnMut(&Type) -> Type) -> Self {
        Self::new(self.arguments.iter().map(&mut change).collect(), change(&self.result))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(variable) => {
                let (letter, round) = (char::from(b'a' + (variable % 5) as u8), variable / 5);
                if round == 0 { write!(formatter, "{letter}") } else { write!(formatter, "{letter}{round}") }
            }
            Self::Named(name, parts) => {
                let shown = if is_plain_name(name) { name.to_string() } else { quote(name) };
                match parts.split_last() {
                    None => formatter.write_str(&shown),
                    Some((result, arguments)) if &**name == Self::FUNCTION => {
                        write!(formatter, "({} -> {result})", joined(arguments))
                    }
                    Some(_) => write!(formatter, "{shown}({})", joined(parts)),
                }
            }
        }
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.arguments.is_empty() {
            true => write!(formatter, "{}", self.result),
            false => write!(formatter, "{} -> {}", joined(&self.arguments), self.result),
        }
    }
}

fn joined(types: &[Type]) -> String {
    types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ")
}
