//! How far the form of a value is known to be the only one.

use super::{Atom, Found, Simplifier, Sum, Value};

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    /// The atoms are independent, by the theorems of Besicovitch, Lindemann, Baker and Ax.
    Canonical,
    /// It has nested radicals of numbers or roots of unity. It is not 0, but may have other forms.
    Algebraic,
    /// It has signs of factors, which may depend on each other.
    Piecewise,
    /// The atoms are independent if Schanuel's conjecture holds.
    Conjectural,
    /// It has this kind of atom, for which no test for zero is known.
    Outside(&'static str),
}

/// The kinds of transcendental constants in a value.
#[derive(Default)]
struct Constants {
    pi: bool,
    exponentials: bool,
    logarithms: Vec<Atom>,
    /// Whether logarithms of numbers are multiplied with each other.
    is_nonlinear: bool,
}

impl Simplifier<'_> {
    pub fn class(&self, value: &Value) -> Found<Class> {
        let mut constants = Constants::default();
        let class = self.class_of(&value.above, &mut constants)?.max(self.class_of(&value.below, &mut constants)?);
        let is_constant_log = |(atom, _): (&Atom, _)| matches!(atom, Atom::Log(_)) && !atom.has_variables();
        let is_nonlinear = constants.is_nonlinear || value.below.atoms().any(is_constant_log);
        let kinds = [constants.pi, constants.exponentials, !constants.logarithms.is_empty()];
        let is_mixed = kinds.iter().filter(|own| **own).count() > 1 || is_nonlinear && constants.logarithms.len() > 1;
        Ok(if is_mixed { class.max(Class::Conjectural) } else { class })
    }

    fn class_of(&self, sum: &Sum, constants: &mut Constants) -> Found<Class> {
        let mut class = Class::Canonical;
        for product in sum.0.keys() {
            self.budget.spend(10 + 10 * product.0.len())?;
            let logarithms = product.split(|atom| matches!(atom, Atom::Log(_)) && !atom.has_variables()).0;
            constants.is_nonlinear |= logarithms.powers().map(|own| own.1.numer()).sum::<i64>() > 1;
            for (atom, exponent) in product.powers() {
                class = class.max(match atom {
                    _ if Atom::is_dependent((atom, exponent)) => Class::Algebraic,
                    _ => self.class_of_atom(atom, constants)?,
                });
            }
            for (atom, _) in logarithms.0 {
                if !constants.logarithms.contains(&atom) {
                    constants.logarithms.push(atom);
                }
            }
        }
        Ok(class)
    }

    fn class_of_atom(&self, atom: &Atom, constants: &mut Constants) -> Found<Class> {
        let is_rational = |sum: &Sum| sum.atoms().all(|own| matches!(own.0, Atom::Variable(_) | Atom::Pi));
        Ok(match atom {
            Atom::Phase | Atom::Variable(_) => Class::Canonical,
            Atom::Pi => {
                constants.pi = true;
                Class::Canonical
            }
            Atom::Sign(factor) if is_rational(factor) => Class::Piecewise,
            Atom::Sign(_) => Class::Outside("the sign of something that is no polynomial"),
            Atom::Log(base) if base.depth > 0 || !base.factor.is_polynomial() => {
                Class::Outside("a logarithm of something that is no product of rational functions and radicals")
            }
            Atom::Root(base) if base.depth > 0 || !is_rational(&base.factor) => {
                Class::Outside("a root of something that is neither a rational function nor an algebraic number")
            }
            // The sign in the base is not applied to anything, and on each side of 0 the atoms are independent.
            Atom::Root(base) | Atom::Log(base) => self.class_of(&base.factor, constants)?,
            Atom::Exp(argument) => {
                let inner = self.class_of(&argument.above, constants)?.max(self.class_of(&argument.below, constants)?);
                let is_plain = |own: (&Atom, _)| own.0.is_algebraic() || matches!(own.0, Atom::Variable(_));
                // An exponent with a denominator may hide a constant, as x/(x + 1) + 1/(x + 1) does.
                constants.exponentials |= !argument.above.has_variables() || !argument.below.is_one();
                match inner {
                    Class::Algebraic => Class::Outside("a nested radical in an exponent"),
                    _ if !argument.atoms().all(is_plain) => inner.max(Class::Conjectural),
                    _ => inner,
                }
            }
        })
    }
}
