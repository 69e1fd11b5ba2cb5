//! From expressions to values, with a step for each function, root and division on the way.

use super::print::Printer;
use super::steps::Steps;
use crate::algebra::number::Rationals;
use crate::algebra::simplify::{Atom, Found, HALF, MOST_BITS, MOST_EXPONENT, Obstacle, Sum, Value};
use crate::report::{Error, Outcome, Span, clipped};
use crate::session::Failure;
use crate::session::polynomial::evaluate::Work;
use crate::syntax::polynomial::{Expression, Function, Operation};

/// Functions and powers inside each other.
const MOST_NESTING: usize = 40;

/// Why there is no value.
pub(super) enum Halt {
    Failed(Failure),
    Unknown(String),
}

impl<T: Into<Failure>> From<T> for Halt {
    fn from(failure: T) -> Self {
        Self::Failed(failure.into())
    }
}

impl Halt {
    pub fn of(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::Stopped(stop) => stop.into(),
            Obstacle::Undecided(reason) => Self::Unknown(reason.to_owned()),
            Obstacle::Zero => Error::new("this divides by zero").into(),
            Obstacle::TooLarge => Error::new("this power is too large")
                .with_hint(format!("the limits are {MOST_BITS} bits for a number and {MOST_EXPONENT} for an exponent"))
                .into(),
        }
    }

    pub fn answer(self) -> Result<Outcome, Failure> {
        match self {
            Self::Failed(failure) => Err(failure),
            Self::Unknown(reason) => Ok(Outcome::unknown(reason)),
        }
    }
}

/// Whether a name is a number, unless the ring or `let` gives it another meaning.
pub(super) fn is_constant(name: &str) -> bool {
    matches!(name, "I" | "pi" | "π" | "e")
}

struct Operand {
    value: Value,
    span: Span,
    nesting: usize,
}

pub(super) struct Reader<'a> {
    pub work: &'a Work<'a, Rationals>,
    pub printer: Printer<'a>,
    pub source: &'a str,
}

impl Reader<'_> {
    /// `span` with the brackets that it lacks at either end.
    fn balanced(&self, mut span: Span) -> Span {
        let (mut open, mut unopened) = (0, 0);
        for byte in self.source[span.start..span.end].bytes() {
            match byte {
                b'(' => open += 1,
                b')' if open > 0 => open -= 1,
                b')' => unopened += 1,
                _ => {}
            }
        }
        for _ in 0..unopened {
            span.start = self.source[..span.start].rfind('(').unwrap_or(span.start);
        }
        for _ in 0..open {
            span.end += self.source[span.end..].find(')').map_or(0, |offset| offset + 1);
        }
        span
    }

    /// What was typed, on one line.
    pub fn typed(&self, span: Span) -> String {
        let span = self.balanced(span);
        let lines = self.source[span.start..span.end].lines().map(|line| line.split('#').next().unwrap_or(line));
        lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }

    fn meaning(&self, name: &str, span: Span) -> Result<Value, Halt> {
        Ok(match name {
            _ if !is_constant(name) || self.work.names.has(name) || self.work.state.get(name).is_some() => {
                Sum::of_polynomial(&self.work.meaning(name, span)?).into()
            }
            "I" => Value::imaginary_unit(),
            "e" => self.printer.simplifier.exp(&Value::one()).map_err(Halt::of)?,
            _ => Value::atom(Atom::Pi),
        })
    }

    pub fn value(&self, expression: &Expression, steps: &mut Steps) -> Result<Value, Halt> {
        let meanings = expression.names.iter().map(|(name, &span)| self.meaning(name, span));
        let (meanings, mut stack) = (meanings.collect::<Result<Vec<_>, _>>()?, Vec::<Operand>::new());
        for &(ref operation, span) in &expression.operations {
            self.work.budget.spend(20)?;
            let leaf = |value| Operand { value, span, nesting: 0 };
            let mut pop = || stack.pop().expect("the parser gives each operator its operands");
            let operand = match *operation {
                Operation::Number(ref digits, decimals) => {
                    leaf(Sum::of_polynomial(&self.work.number(digits, decimals, span)?).into())
                }
                Operation::Name(index, _) => leaf(meanings[index].clone()),
                Operation::Power(exponent) => {
                    self.applied(&Operation::Raise, span, pop(), leaf(Sum::integer(exponent).into()), steps)?
                }
                Operation::Negate | Operation::Call(_) => {
                    self.applied(operation, span, pop(), leaf(Value::zero()), steps)?
                }
                _ => {
                    let second = pop();
                    self.applied(operation, span, pop(), second, steps)?
                }
            };
            stack.push(operand);
        }
        Ok(stack.pop().expect("an expression is never empty").value)
    }

    /// An operation with one operand ignores the second.
    fn applied(
        &self,
        operation: &Operation,
        sign: Span,
        a: Operand,
        b: Operand,
        steps: &mut Steps,
    ) -> Result<Operand, Halt> {
        let cover = |all: Span, own: Span| Span::new(all.start.min(own.start), all.end.max(own.end));
        let (own, spans, span) = (self.printer.simplifier, [a.span, b.span], cover(cover(sign, a.span), b.span));
        let number = b.value.as_sum().and_then(Sum::as_number);
        let is_natural = number.is_some_and(|number| number.is_integer() && *number.numer() > 0.into());
        let is_function =
            matches!(operation, Operation::Call(_)) || matches!(operation, Operation::Raise) && !is_natural;
        let nesting = a.nesting.max(b.nesting) + usize::from(is_function);
        if nesting > MOST_NESTING {
            let error = Error::at(sign, "functions are nested too deeply here");
            return Err(error.with_hint(format!("the limit is {MOST_NESTING} levels")).into());
        }
        let is_plain = |own: &Operand| own.value.above.is_polynomial();
        let is_notable = steps.has_room()
            && match operation {
                Operation::Divide => number.is_none(),
                Operation::Multiply => !is_plain(&a) && !is_plain(&b),
                Operation::Raise => is_function || !is_plain(&a),
                _ => is_function,
            };
        let (found, events) = own.watching(steps.has_room(), || match *operation {
            Operation::Negate => Ok(a.value.negated()),
            Operation::Add => own.add(a.value, b.value),
            Operation::Subtract => own.add(a.value, b.value.negated()),
            Operation::Multiply => own.mul(&a.value, &b.value),
            Operation::Divide => own.divide(&a.value, &b.value),
            Operation::Call(function) => self.called(function, &a.value),
            _ => own.power(&a.value, &b.value),
        });
        let shown = found.as_ref().ok().filter(|_| is_notable || !events.is_empty());
        steps.record(self.printer, shown.map(|value| (self.typed(span), value)), &events).map_err(Halt::of)?;
        match found {
            Ok(value) => Ok(Operand { value, span, nesting }),
            Err(Obstacle::Zero) => Err(self.zero(operation, spans, span).into()),
            Err(obstacle) => Err(match Halt::of(obstacle) {
                Halt::Failed(failure) => failure.map_error(|error| error.or_at(self.balanced(span))).into(),
                Halt::Unknown(reason) => Halt::Unknown(format!("in `{}`, {reason}", self.brief(span))),
            }),
        }
    }

    fn called(&self, function: Function, argument: &Value) -> Found<Value> {
        let own = self.printer.simplifier;
        let [cosine, sine] = match function {
            Function::Sqrt => return own.rational_power(argument, HALF),
            Function::Cbrt => return own.cube_root(argument),
            Function::Abs => return own.abs(argument),
            Function::Sign => return own.sign(argument),
            Function::Exp => return own.exp(argument),
            Function::Log => return own.log(argument),
            Function::Sinh | Function::Cosh | Function::Tanh => own.hyperbolic(argument)?,
            _ => own.circular(argument)?,
        };
        match function {
            Function::Sin | Function::Sinh => Ok(sine),
            Function::Cos | Function::Cosh => Ok(cosine),
            Function::Cot => own.divide(&cosine, &sine),
            Function::Sec => own.divide(&Value::one(), &cosine),
            Function::Csc => own.divide(&Value::one(), &sine),
            _ => own.divide(&sine, &cosine),
        }
    }

    fn brief(&self, span: Span) -> String {
        clipped(&self.typed(span), 60, " ...")
    }

    fn zero(&self, operation: &Operation, [first, second]: [Span; 2], whole: Span) -> Error {
        let (fault, span, call) = match operation {
            Operation::Call(Function::Log) => ("0 has no logarithm", first, None),
            Operation::Call(Function::Cot | Function::Csc) => ("this divides by zero", whole, Some("sin")),
            Operation::Call(Function::Tan | Function::Sec) => ("this divides by zero", whole, Some("cos")),
            Operation::Call(Function::Tanh) => ("this divides by zero", whole, Some("cosh")),
            Operation::Divide => ("this divides by zero", second, None),
            _ => ("this divides by zero", first, None),
        };
        let zero = call.map_or_else(|| self.brief(span), |call| format!("{call}({})", self.brief(first)));
        let message = if zero == "0" { fault.to_owned() } else { format!("{fault}: `{zero}` is 0") };
        let hint = match self.printer.simplifier.has_relations() {
            true => "it is 0 at every solution of the side relations",
            false => "`simplify` on that part alone shows the steps to 0",
        };
        Error::at(self.balanced(span), message).with_hint(if zero == "0" {
            "0 has no inverse and no logarithm"
        } else {
            hint
        })
    }
}
