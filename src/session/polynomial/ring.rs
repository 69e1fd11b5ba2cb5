//! A ring as the user knows it, with names for its variables.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::algebra::number::PrimeField;
use crate::algebra::poly::{MonomialOrder, Style};
use crate::report::{Error, Span};
use crate::syntax::Word;
use crate::syntax::polynomial::{OrderName, RingSpec, Scalars};

pub(super) type Names = IndexSet<String, FxBuildHasher>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbers {
    Rationals,
    Integers,
    Modular(PrimeField),
}

#[derive(Clone, Debug)]
pub(super) struct NamedRing {
    pub numbers: Numbers,
    pub parameters: Names,
    /// The greatest first.
    pub variables: Names,
    pub order: MonomialOrder,
    pub is_declared: bool,
}

impl NamedRing {
    pub fn declared(spec: &RingSpec) -> Result<Self, Error> {
        let (numbers, parameters) = match &spec.scalars {
            Scalars::Rationals(parameters) => (Numbers::Rationals, &parameters[..]),
            Scalars::Integers => (Numbers::Integers, &[][..]),
            Scalars::Modular(digits) => (Numbers::Modular(field(digits)?), &[][..]),
        };
        let mut seen = Names::default();
        let mut words = parameters.iter().chain(spec.blocks.iter().flatten());
        if let Some(twice) = words.find(|word| !seen.insert(word.text.clone())) {
            return Err(Error::at(twice.span, format!("`{}` is listed twice", twice.text)));
        }
        Ok(Self {
            numbers,
            parameters: parameters.iter().map(|word| word.text.clone()).collect(),
            variables: spec.blocks.iter().rev().flatten().map(|word| word.text.clone()).collect(),
            order: MonomialOrder(spec.blocks.iter().rev().map(|block| (style(spec.order), block.len())).collect()),
            is_declared: true,
        })
    }

    /// QQ over these names in alphabetical order, where `x2` comes before `x10`.
    pub fn implicit(mut variables: Names) -> Self {
        variables.sort_by_cached_key(|name| {
            let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
            (stem.to_lowercase(), stem.to_owned(), name.len(), name.clone())
        });
        let order = MonomialOrder::single(Style::Grevlex, variables.len());
        Self { numbers: Numbers::Rationals, parameters: Names::default(), variables, order, is_declared: false }
    }

    /// The ring with those of `names` that it lacks as its least variables.
    pub fn with_variables<'a>(self: &Arc<Self>, names: impl Iterator<Item = &'a str>) -> Arc<Self> {
        let added: Names = names.filter(|name| !self.has(name)).map(str::to_owned).collect();
        if added.is_empty() {
            return self.clone();
        }
        let mut ring = Self::clone(self);
        ring.order.0.last_mut().into_iter().for_each(|block| block.1 += added.len());
        ring.variables.extend(added);
        Arc::new(if ring.is_declared { ring } else { Self::implicit(ring.variables) })
    }

    /// The same variables in one block.
    pub fn reordered(&self, order: OrderName) -> Self {
        Self { order: MonomialOrder::single(style(order), self.variables.len()), ..self.clone() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.variables.contains(name) || self.parameters.contains(name)
    }

    pub fn characteristic(&self) -> u64 {
        if let Numbers::Modular(field) = self.numbers { field.prime() } else { 0 }
    }

    pub fn order_name(&self) -> &'static str {
        match self.order.0[0].0 {
            Style::Lex => "lex",
            Style::Grlex => "grlex",
            Style::Grevlex => "grevlex",
        }
    }

    /// The variables of each block, the greatest first.
    pub fn blocks(&self) -> Vec<Vec<&str>> {
        let mut names = self.variables.iter().map(String::as_str);
        self.order.0.iter().map(|&(_, length)| names.by_ref().take(length).collect()).collect()
    }

    /// `name` as a product of other names of the ring, such as `x*y` for `xy`.
    pub fn as_product(&self, name: &str) -> Option<String> {
        const LONGEST_NAME: usize = 24;
        if name.len() > LONGEST_NAME {
            return None;
        }
        // The products that spell the first so many bytes.
        let mut products: Vec<Option<String>> = vec![None; name.len() + 1];
        products[0] = Some(String::new());
        for (start, end) in (0..name.len()).flat_map(|start| (start + 1..=name.len()).map(move |end| (start, end))) {
            let factor = name.get(start..end).filter(|part| *part != name && self.has(part));
            if let (Some(before), Some(factor)) = (&products[start], factor) {
                products[end] = Some(format!("{before}*{factor}"));
            }
        }
        products.pop().flatten().map(|product| product[1..].to_owned())
    }

    pub fn lacks(&self, name: &str, span: Span) -> Error {
        let error = Error::at(span, format!("`{name}` is no variable of {}", self.brief()));
        let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
        match self.as_product(name) {
            Some(product) => error.with_hint(format!("for the product, write `{product}`")),
            None if self.has(stem) && stem != name => {
                error.with_hint(format!("for the power, write `{stem}^{}`", &name[stem.len()..]))
            }
            None => {
                let fallback = "`ring` declares the variables, and `let` names a polynomial";
                error.suggesting(name, self.variables.iter().map(String::as_str), fallback)
            }
        }
    }

    /// Its name without the order, kept short.
    pub fn brief(&self) -> String {
        match self.variables.len() + self.parameters.len() {
            0 => "QQ".to_owned(),
            1..=12 => self.to_string().trim_end_matches(self.order_name()).trim_end().to_owned(),
            _ => {
                let (first, last) = (&self.variables[0], &self.variables[self.variables.len() - 1]);
                format!("{}[{first}, ..., {last}]", self.scalars())
            }
        }
    }

    fn scalars(&self) -> String {
        match self.numbers {
            Numbers::Rationals if self.parameters.is_empty() => "QQ".to_owned(),
            Numbers::Rationals => format!("QQ({})", self.parameters.iter().cloned().collect::<Vec<_>>().join(", ")),
            Numbers::Integers => "ZZ".to_owned(),
            Numbers::Modular(field) => format!("GF({})", field.prime()),
        }
    }
}

/// As `ring` reads it.
impl fmt::Display for NamedRing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let blocks: Vec<String> = self.blocks().iter().rev().map(|block| block.join(", ")).collect();
        write!(formatter, "{}[{}] {}", self.scalars(), blocks.join("]["), self.order_name())
    }
}

fn style(order: OrderName) -> Style {
    match order {
        OrderName::Lex => Style::Lex,
        OrderName::Grlex => Style::Grlex,
        OrderName::Grevlex => Style::Grevlex,
    }
}

fn field(digits: &Word) -> Result<PrimeField, Error> {
    let Some(number) = digits.text.parse::<u64>().ok().filter(|&number| number < 1 << 63) else {
        return Err(Error::at(digits.span, "this characteristic is too large").with_hint("take a prime below 2^63"));
    };
    PrimeField::new(number).ok_or_else(|| {
        let hint = match (2..number).rev().find_map(PrimeField::new) {
            Some(below) => format!("the nearest prime below it is {}", below.prime()),
            None => "take a prime such as 7, or QQ for characteristic 0".to_owned(),
        };
        Error::at(digits.span, format!("the characteristic {number} is not a prime")).with_hint(hint)
    })
}
