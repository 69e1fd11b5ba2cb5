//! From expressions to quotients of polynomials, for the commands that take rational functions.

use super::evaluate::Work;
use super::flat::Cleared;
use super::flatten::Flatten;
use crate::algebra::factor::Factorial;
use crate::algebra::number::Domain;
use crate::algebra::poly::Over;
use crate::report::Error;
use crate::session::Failure;
use crate::syntax::polynomial::{Expression, Operation};

/// A numerator and a denominator that is not zero.
type Quotient<D> = (Over<D>, Over<D>);

impl<D: Flatten> Work<'_, D> {
    /// Each expression in lowest terms.
    pub fn fractions(&self, expressions: &[Expression]) -> Result<Cleared<<D::Ground as Domain>::Element>, Failure> {
        let (ring, budget) = (D::flat_ring(&self.ring), self.budget);
        let mut cleared = Cleared { polynomials: Vec::new(), denominators: Vec::new() };
        for expression in expressions {
            let (above, below) = self.fraction(expression)?;
            let ((a, b), (c, d)) =
                (D::flattened(&self.ring, &above, budget)?, D::flattened(&self.ring, &below, budget)?);
            let (above, below) = (ring.mul(&a, &d, budget)?, ring.mul(&b, &c, budget)?);
            let common = Factorial::gcd(&ring, &above, &below, self.options.seed, budget)?;
            cleared.polynomials.push(ring.quotient(&above, &common, budget)?);
            cleared.denominators.push(ring.quotient(&below, &common, budget)?);
        }
        Ok(cleared)
    }

    fn fraction(&self, expression: &Expression) -> Result<Quotient<D>, Failure> {
        let (ring, budget) = (&self.ring, self.budget);
        if !expression.operations.iter().any(|(operation, _)| matches!(operation, Operation::Divide)) {
            return Ok((self.polynomial(expression)?, ring.one()));
        }
        let (mut stack, one) = (Vec::<Quotient<D>>::new(), ring.domain.one());
        let times = |f: &Over<D>, g: &Over<D>| ring.mul(f, g, budget);
        for (operation, span) in &expression.operations {
            budget.spend(20)?;
            let mut pop = || stack.pop().expect("the parser gives each operator its operands");
            let value = match *operation {
                Operation::Number(ref digits, decimals) => (self.number(digits, decimals, *span)?, ring.one()),
                Operation::Name(index, is_called) => {
                    let name = expression.names.get_index(index).map_or("", |entry| entry.0);
                    is_called.then(|| self.check_call(name, *span)).transpose()?;
                    (self.meaning(name, *span)?, ring.one())
                }
                Operation::Power(exponent) => {
                    let (a, b) = pop();
                    (self.power(a, exponent, &one)?, self.power(b, exponent, &one)?)
                }
                Operation::Negate => {
                    let (a, b) = pop();
                    (ring.neg(&a), b)
                }
                _ => match (pop(), pop(), operation) {
                    ((c, _), _, Operation::Divide) if c.is_zero() => {
                        return Err(Error::at(*span, "this divides by zero").into());
                    }
                    ((c, d), (a, b), Operation::Divide) => (times(&a, &d)?, times(&b, &c)?),
                    ((c, d), (a, b), Operation::Multiply) => (times(&a, &c)?, times(&b, &d)?),
                    ((c, d), (a, b), _) => {
                        let c = if matches!(operation, Operation::Subtract) { ring.neg(&c) } else { c };
                        match b == d {
                            true => (ring.add(&a, &c, budget)?, b),
                            false => (ring.add(&times(&a, &d)?, &times(&c, &b)?, budget)?, times(&b, &d)?),
                        }
                    }
                },
            };
            stack.push(value);
        }
        Ok(stack.pop().expect("an expression is never empty"))
    }
}
