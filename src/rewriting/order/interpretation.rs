//! Polynomial interpretations over the natural numbers from some least value up (Lankford, 1979).
//!
//! `s > t` when, with each variable shifted by the least value, the difference of their polynomials has
//! no negative coefficient and a positive constant: the absolute positiveness of Hong and Jakuš (1998).

use std::cmp::Ordering;
use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::Zero;

use super::Polynomial;
use crate::report::Error;
use crate::rewriting::term::{Signature, Sym, Term, TermExt, Var};
use crate::run::{Budget, Stop};

/// Where the numbers start if no constant has a value: the first at which products exceed their factors.
const DEFAULT_LEAST: u32 = 2;

/// A symbol without a polynomial stands for 1 plus the sum of its arguments, and a constant for the least value.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Interpretation {
    pub(super) polynomials: BTreeMap<Sym, Polynomial>,
}

impl Interpretation {
    /// The least value of a constant. Only constants have a polynomial without variables.
    pub(super) fn least(&self) -> BigUint {
        let constants = self.polynomials.values().filter(|value| value.monomials().all(|factors| factors.is_empty()));
        constants.map(Polynomial::constant_part).min().unwrap_or_else(|| DEFAULT_LEAST.into())
    }

    /// Checks that each polynomial grows strictly with each argument, and obeys the laws of its symbol.
    pub(super) fn validate(&self, signature: &Signature) -> Result<(), Error> {
        let from_zero = self.least().is_zero();
        for (&symbol, polynomial) in &self.polynomials {
            let (name, arity) = (signature.show_symbol(symbol), signature.arity(symbol));
            // For each argument that occurs, whether some monomial has no other.
            let mut alone = vec![None; arity];
            for monomial in polynomial.monomials() {
                for &(variable, _) in monomial {
                    let Some(slot) = alone.get_mut(variable as usize) else {
                        return Err(Error::new(format!("the polynomial for `{name}` has a variable of its own"))
                            .with_hint("use only the variables on the left of `=`"));
                    };
                    *slot = (*slot).max(Some(monomial.len() == 1));
                }
            }
            let flat = |index: usize| format!("the polynomial for `{name}` does not grow with argument {}", index + 1);
            if let Some(index) = alone.iter().position(Option::is_none) {
                return Err(Error::new(flat(index)).with_hint("use every argument in the polynomial"));
            }
            if let Some(index) = alone.iter().position(|&alone| from_zero && alone == Some(false)) {
                return Err(Error::new(flat(index) + " when another is 0")
                    .with_hint("give every constant a value of 1 or more, or add that argument on its own"));
            }
            let Some(laws) = signature.laws(symbol) else { continue };
            if !polynomial.is_symmetric() {
                return Err(Error::new(format!("`{name}` is commutative, but its polynomial is not"))
                    .with_hint("treat both arguments alike, as in `x + y + 1` or `2*x*y`"));
            }
            if laws.associative && !polynomial.is_associative() {
                return Err(Error::new(format!("`{name}` is associative, but its polynomial is not")).with_hint(
                    "use the form `a*x*y + b*(x + y) + c` with b^2 = b + a*c, as in `x + y + 1`, `2*x*y` or `x*y + x + y`",
                ));
            }
        }
        Ok(())
    }

    /// The polynomial of `term`, with `x + shift` for each variable `x`.
    pub(super) fn value(&self, term: &Term, shift: &BigUint, budget: &Budget) -> Result<Polynomial, Stop> {
        let (shift, least) = (Polynomial::constant(shift.clone()), Polynomial::constant(self.least()));
        // The values of the arguments still to be used, the first on top.
        let mut values: Vec<Polynomial> = Vec::new();
        for (offset, cell) in term.iter().enumerate().rev() {
            let start = values.len() - term.at(offset).args().count();
            let arguments = &values[start..];
            budget.spend(arguments.iter().fold(10, |work, argument| work + 5 * argument.monomials().count()))?;
            let value = match (cell.as_var(), cell.as_sym().and_then(|symbol| self.polynomials.get(&symbol))) {
                (Some(variable), _) => Polynomial::variable(variable).add(&shift),
                (_, Some(given)) if cell.is_ac() => arguments[1..]
                    .iter()
                    .try_fold(arguments[0].clone(), |sum, next| given.compose(|x| [&sum, next][x as usize], budget))?,
                (_, Some(given)) => given.compose(|x: Var| &arguments[arguments.len() - 1 - x as usize], budget)?,
                _ if arguments.is_empty() => least.clone(),
                _ if cell.is_ac() => arguments.iter().fold(Polynomial::constant(arguments.len() - 1), Polynomial::add),
                _ => arguments.iter().fold(Polynomial::constant(1_u32), Polynomial::add),
            };
            values.truncate(start);
            values.push(value);
        }
        Ok(values.pop().unwrap_or_default())
    }

    pub(super) fn compare(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Option<Ordering>, Stop> {
        let least = self.least();
        let (left, right) = (self.value(s, &least, budget)?, self.value(t, &least, budget)?);
        Ok(match left.constant_part().cmp(&right.constant_part()) {
            Ordering::Greater => right.excess(&left).is_zero().then_some(Ordering::Greater),
            Ordering::Less => left.excess(&right).is_zero().then_some(Ordering::Less),
            Ordering::Equal => (left == right).then_some(Ordering::Equal),
        })
    }
}
