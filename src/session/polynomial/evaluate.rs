//! From expressions and names to the polynomials of one ring.

use super::coefficients::Coefficients;
use super::print::{Folding, push_sum};
use super::ring::{NamedRing, Numbers};
use super::state::{Named, Polynomials};
use crate::algebra::groebner::Options;
use crate::algebra::number::{Integer, Rationals};
use crate::algebra::poly::{Monomial, Over, Poly, Ring};
use crate::report::{Error, Span};
use crate::run::{Budget, Stop};
use crate::session::Failure;
use crate::syntax::polynomial::{Expression, Operation, System, parse_polynomial};

/// One product of larger numbers would run for seconds without a look at the clock.
const MOST_BITS: u64 = 1 << 23;

/// The ring of one command, and what its handler needs.
pub(super) struct Work<'a, D> {
    pub ring: Ring<D>,
    pub names: &'a NamedRing,
    pub state: &'a Polynomials,
    pub options: Options,
    pub folding: Folding,
    pub budget: &'a Budget,
}

/// Terms in any order, so that a long sum is sorted only once.
struct Sum<E> {
    terms: Vec<(Monomial, E)>,
    is_negated: bool,
}

impl<D: Coefficients> Work<'_, D> {
    pub fn print(&self, f: &Over<D>) -> Result<String, Stop> {
        let words = |(_, value): &(Monomial, D::Element)| (D::bits(value) / 64) as usize;
        self.budget.spend(f.terms.iter().map(|term| 8 + words(term).pow(2)).sum())?;
        let mut out = String::with_capacity(32 * f.terms.len());
        push_sum::<D>(&f.terms, false, &self.names.variables, &self.names.parameters, &mut out);
        out.shrink_to_fit();
        Ok(out)
    }

    pub fn print_all(&self, polynomials: &[Over<D>]) -> Result<Vec<String>, Stop> {
        polynomials.iter().map(|f| self.print(f)).collect()
    }

    pub fn system(&self, system: &System) -> Result<Vec<Over<D>>, Failure> {
        Ok(self.items(system, false)?.into_iter().map(|item| item.0).collect())
    }

    /// Each polynomial, and whether it is said not to be zero, which is refused unless it is allowed.
    pub fn items(&self, system: &System, allows_inequations: bool) -> Result<Vec<(Over<D>, bool)>, Failure> {
        let recall = |named: &Named, span: Option<Span>| {
            let items = self.recall(named, span)?;
            match !allows_inequations && items.iter().any(|item| item.1) {
                true => Err(span
                    .into_iter()
                    .fold(no_inequation(&format!("{} has a `!=`", named.name)), Error::or_at)
                    .into()),
                false => Ok(items),
            }
        };
        let listed = match system {
            System::Latest => return recall(self.state.latest()?, None),
            System::Named(name) => match self.symbol(&name.text) {
                Some(variable) => return Ok(vec![(variable, false)]),
                None => return recall(self.state.find(name)?, Some(name.span)),
            },
            System::Listed(items) => items,
        };
        let mut items = Vec::new();
        for item in listed {
            match item.as_name().and_then(|name| self.state.get(name)) {
                Some(named) => items.extend(recall(named, Some(item.span))?),
                None if allows_inequations => items.push((self.difference(item)?, item.inequation.is_some())),
                None => items.push((self.polynomial(item)?, false)),
            }
        }
        Ok(items)
    }

    /// Reads a named thing in this ring, which need not be the one in which it was made.
    fn recall(&self, named: &Named, span: Option<Span>) -> Result<Vec<(Over<D>, bool)>, Failure> {
        let refusal = |why: &str| {
            let (name, ring) = (&named.name, named.ring.brief());
            let error = Error::new(format!("{name} was made in {ring} and has no meaning here: {why}"))
                .with_hint("state it again, or go back to its ring");
            span.into_iter().fold(error, Error::or_at)
        };
        if ![0, self.names.characteristic()].contains(&named.ring.characteristic()) {
            return Err(refusal("the characteristic differs").into());
        }
        let read = |text: &String| {
            let expression = parse_polynomial(text)?;
            let f =
                self.difference(&expression).map_err(|failure| failure.map_error(|error| refusal(error.message())))?;
            Ok((f, expression.inequation.is_some()))
        };
        named.polynomials.iter().map(read).collect()
    }

    fn symbol(&self, name: &str) -> Option<Over<D>> {
        let parameter = || self.ring.domain.parameter(self.names.parameters.get_index_of(name)?);
        let variable = self.names.variables.get_index_of(name).map(|index| self.ring.variable(index));
        variable.or_else(|| Some(self.ring.constant(parameter()?)))
    }

    pub fn meaning(&self, name: &str, span: Span) -> Result<Over<D>, Failure> {
        match self.state.get(name) {
            Some(named) if named.is_system => {
                Err(Error::at(span, format!("{name} is a system, and one polynomial is needed here")).into())
            }
            Some(named) => Ok(self.recall(named, Some(span))?.remove(0).0),
            None => Ok(self.symbol(name).ok_or_else(|| self.names.lacks(name, span))?),
        }
    }

    pub fn polynomial(&self, expression: &Expression) -> Result<Over<D>, Failure> {
        match expression.inequation {
            Some(span) => Err(no_inequation("`!=` is none").or_at(span).into()),
            None => self.difference(expression),
        }
    }

    fn difference(&self, expression: &Expression) -> Result<Over<D>, Failure> {
        // Every monomial has room for all the variables.
        self.budget.reserve(expression.names.len() * self.ring.variables() * size_of::<u32>())?;
        let meanings = expression.names.iter().map(|(name, &span)| self.meaning(name, span));
        let meanings = meanings.collect::<Result<Vec<_>, _>>()?;
        let (mut stack, one) = (Vec::<Sum<D::Element>>::new(), self.ring.domain.one());
        let whole = |f: Over<D>| Sum { terms: f.terms, is_negated: false };
        let variables: Vec<_> = meanings.iter().map(|f| as_variable(f, &one)).collect();
        let mut operations = &expression.operations[..];
        while let Some(((operation, span), rest)) = operations.split_first() {
            self.budget.spend(5 + self.ring.variables() / 8)?;
            operations = rest;
            // Most of a long polynomial is terms times powers of variables, which need no arithmetic.
            if let Operation::Name(index, false) = *operation
                && let Some(variable) = variables[index]
                && let Some((exponent, after)) = power_as_factor(rest)
                && let Some([(monomial, _)]) = stack.last_mut().map(|sum| &mut sum.terms[..])
            {
                let own = &mut monomial.0[variable];
                (*own, operations) = (own.checked_add(exponent).ok_or(Stop::Exponent)?, after);
                continue;
            }
            let mut pop = || stack.pop().expect("the parser gives each operator its operands");
            let value = match *operation {
                Operation::Number(ref digits, decimals) => whole(self.number(digits, decimals, *span)?),
                Operation::Name(index, is_called) => {
                    if is_called {
                        self.check_call(expression.names.get_index(index).map_or("", |entry| entry.0), *span)?;
                    }
                    self.budget.spend(meanings[index].terms.len())?;
                    whole(meanings[index].clone())
                }
                Operation::Power(exponent) => whole(self.power(self.settled(pop())?, exponent, &one)?),
                Operation::Raise | Operation::Call(_) => unreachable!("a polynomial has no functions"),
                Operation::Negate => pop().negated(),
                Operation::Add => self.joined(pop(), pop()),
                Operation::Subtract => self.joined(pop().negated(), pop()),
                Operation::Multiply => whole(self.product(self.settled(pop())?, self.settled(pop())?, &one)?),
                Operation::Divide => {
                    let divisor = self.settled(pop())?;
                    whole(self.quotient(&self.settled(pop())?, &divisor, *span)?)
                }
            };
            stack.push(value);
        }
        Ok(self.settled(stack.pop().expect("an expression is never empty"))?)
    }

    /// `x(x + 1)` is a product, but `f(2)` and `sin(x)` are hardly meant as such.
    pub fn check_call(&self, name: &str, span: Span) -> Result<(), Error> {
        let is_word = name.chars().filter(|letter| letter.is_alphabetic()).count() > 1;
        if self.names.has(name) && (self.names.is_declared || !is_word) {
            return Ok(());
        }
        Err(Error::at(span, format!("`{name}` is used as a function, and a polynomial has none"))
            .with_hint(format!("for a product, write `{name}*(...)`")))
    }

    pub fn number(&self, digits: &str, decimals: u32, span: Span) -> Result<Over<D>, Failure> {
        let constant = |value: &Integer| self.ring.constant(self.ring.domain.integer(value));
        let value = integer(digits, self.budget)?;
        if decimals == 0 {
            return Ok(constant(&value));
        }
        let value = Rationals::ratio(&value, &Integer::from(10).pow(decimals), self.budget)?;
        self.quotient(&constant(value.numer()), &constant(value.denom()), span)
    }

    /// The shorter sum joins the longer, so that no way of bracketing takes quadratic time.
    fn joined(&self, first: Sum<D::Element>, second: Sum<D::Element>) -> Sum<D::Element> {
        let (mut long, short) = if first.terms.len() > second.terms.len() { (first, second) } else { (second, first) };
        let differ = long.is_negated != short.is_negated;
        let signed = |(monomial, value)| (monomial, if differ { self.ring.domain.neg(&value) } else { value });
        long.terms.extend(short.terms.into_iter().map(signed));
        long
    }

    fn settled(&self, Sum { terms, is_negated }: Sum<D::Element>) -> Result<Over<D>, Stop> {
        let f = if terms.len() > 1 { self.ring.collect(terms, self.budget)? } else { Poly { terms } };
        Ok(if is_negated { self.ring.neg(&f) } else { f })
    }

    fn product(&self, f: Over<D>, mut g: Over<D>, one: &D::Element) -> Result<Over<D>, Stop> {
        match (&f.terms[..], &mut g.terms[..]) {
            ([(powers, value)], [(monomial, _)]) if value == one => {
                *monomial = monomial.times(powers)?;
                Ok(g)
            }
            _ => self.ring.mul(&f, &g, self.budget),
        }
    }

    pub fn power(&self, mut f: Over<D>, exponent: u32, one: &D::Element) -> Result<Over<D>, Stop> {
        if let [(monomial, value)] = &mut f.terms[..]
            && value == one
        {
            for own in monomial.0.iter_mut() {
                *own = own.checked_mul(exponent).ok_or(Stop::Exponent)?;
            }
            return Ok(f);
        }
        let bits = f.terms.iter().map(|(_, value)| D::bits(value).saturating_sub(1)).max().unwrap_or(0);
        if bits.saturating_mul(exponent.into()) > MOST_BITS {
            return Err(Stop::Size);
        }
        self.ring.pow(&f, exponent, self.budget)
    }

    fn quotient(&self, f: &Over<D>, divisor: &Over<D>, span: Span) -> Result<Over<D>, Failure> {
        let refusal = |message: &str, hint: &str| Err(Error::at(span, message).with_hint(hint).into());
        match (divisor.is_zero(), self.names.numbers) {
            (true, Numbers::Modular(field)) => {
                let message = format!("this denominator is 0 modulo {}", field.prime());
                refusal(&message, "take a prime that divides no denominator")
            }
            (true, _) => refusal("this divides by zero", "a denominator is a number other than 0"),
            _ if !divisor.is_constant() => refusal(
                "a polynomial has no variable in a denominator",
                "`divide f by g` divides with remainder, and `ring QQ(a)[x]` makes `a` a parameter",
            ),
            _ => match self.ring.divide_exactly(f, divisor, self.budget)? {
                Some(quotient) => Ok(quotient),
                None => refusal("there are no fractions in ZZ", "declare the ring over QQ"),
            },
        }
    }
}

impl<E> Sum<E> {
    fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

fn as_variable<E: PartialEq>(f: &Poly<E>, one: &E) -> Option<usize> {
    let [(monomial, value)] = &f.terms[..] else { return None };
    monomial.0.iter().position(|&exponent| exponent == 1).filter(|_| value == one && monomial.degree() == 1)
}

/// If the operations multiply by a power of the operand before them, its exponent and the operations after that.
fn power_as_factor(operations: &[(Operation, Span)]) -> Option<(u32, &[(Operation, Span)])> {
    match operations {
        [(Operation::Multiply, _), after @ ..] => Some((1, after)),
        [(Operation::Power(exponent), _), (Operation::Multiply, _), after @ ..] => Some((*exponent, after)),
        _ => None,
    }
}

fn no_inequation(fault: &str) -> Error {
    Error::new(format!("an ideal is given by equations, and {fault}"))
        .with_hint("`solve` and `decompose` take inequations; with a new variable t, `p != 0` is also `t*p = 1`")
}

/// A long number is read by halves, which is faster and can be interrupted.
fn integer(digits: &str, budget: &Budget) -> Result<Integer, Stop> {
    if let Ok(small) = digits.parse::<u64>() {
        return Ok(small.into());
    }
    budget.spend(digits.len())?;
    if digits.len() as u64 > MOST_BITS / 3 {
        return Err(Stop::Size);
    }
    if digits.len() <= 4000 {
        return Ok(digits.parse().expect("the parser gives only digits"));
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Ok(integer(high, budget)? * Integer::from(10).pow(low.len() as u32) + integer(low, budget)?)
}
