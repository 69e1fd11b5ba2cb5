//! Values as text that reads back as the same value: with sines and cosines, `abs`, and radicals under one sign.

use std::collections::BTreeMap;

use num_traits::{One, Signed, Zero};

use crate::algebra::number::Rational;
use crate::algebra::simplify::{Atom, Base, Exponent, Found, HALF, Product, Simplifier, Sum, Value};
use crate::run::Budget;
use crate::session::polynomial::ring::Names;

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    pub simplifier: &'a Simplifier<'a>,
    pub variables: &'a Names,
    /// Whether imaginary exponents become sines and cosines.
    pub has_waves: bool,
    pub budget: &'a Budget,
}

/// A term without its coefficient. The greatest is written first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    is_real: bool,
    growth: Value,
    /// The atoms but for the variables, if any of them is a function of the variables.
    functions: Product,
    angle: Value,
    is_sine: bool,
    product: Product,
}

impl Term {
    /// The same without its variables, if that leaves a function of them.
    fn function(&self) -> Option<Self> {
        let is_function = !self.functions.0.is_empty() || self.growth.has_variables() || self.angle.has_variables();
        is_function.then(|| Self { product: Product::default(), ..self.clone() })
    }

    fn plain(product: Product) -> Self {
        let (growth, angle) = (Value::zero(), Value::zero());
        Self { is_real: true, growth, functions: Product::default(), angle, is_sine: false, product }
    }
}

fn is_sign(atom: &Atom) -> bool {
    matches!(atom, Atom::Sign(_))
}

fn is_variable(atom: &Atom) -> bool {
    matches!(atom, Atom::Variable(_))
}

fn raised(base: String, exponent: Exponent) -> String {
    let is_call = base.ends_with(')') && ["abs(", "log("].iter().any(|call| base.starts_with(call));
    let is_bare = base.chars().all(|own| own.is_alphanumeric() || matches!(own, '_' | '\''));
    let is_one_call = is_call && !base[..base.len() - 1].contains(')');
    match exponent {
        _ if exponent.is_one() => base,
        _ if exponent == HALF => format!("sqrt({base})"),
        _ if exponent.is_integer() => format!("{base}^{exponent}"),
        _ if is_bare || is_one_call => format!("{base}^({exponent})"),
        _ => format!("({base})^({exponent})"),
    }
}

/// Whether one of these signs stands outside all brackets.
fn has_outside(text: &str, signs: &[char]) -> bool {
    let mut depth = 0;
    text.chars().any(|own| {
        depth += i32::from(own == '(') - i32::from(own == ')');
        depth == 0 && signs.contains(&own)
    })
}

impl Printer<'_> {
    pub fn value(&self, value: &Value) -> Found<String> {
        if value.below.is_one() {
            return self.sum(&value.above);
        }
        let own = self.simplifier;
        let [above, below] =
            if self.has_waves { own.presented(value)? } else { [value.above.clone(), value.below.clone()] };
        let (above, below) = (self.terms(&above)?, self.terms(&below)?);
        let content = own.content(above.values().chain(below.values()))?;
        let scale =
            if below.values().next_back().is_some_and(Signed::is_negative) { -content } else { content }.recip();
        let bracketed = |text: String, signs| if has_outside(&text, signs) { format!("({text})") } else { text };
        let [above, below] = [self.written(&above, &scale)?, self.written(&below, &scale)?];
        Ok(format!("{}/{}", bracketed(above, &[' ']), bracketed(below, &[' ', '*'])))
    }

    pub fn sum(&self, sum: &Sum) -> Found<String> {
        self.written(&self.terms(sum)?, &Rational::one())
    }

    /// `sum` compared with 0, or for a linear one its variable compared with a number.
    pub fn condition(&self, sum: &Sum, signs: [&str; 2]) -> Found<String> {
        let number = sum.0.get(&Product::default()).cloned().unwrap_or_default();
        match sum.leading() {
            Some((Product(powers), slope))
                if sum.0.len() == 1 + usize::from(!number.is_zero())
                    && matches!(powers[..], [(Atom::Variable(_), exponent)] if exponent.is_one()) =>
            {
                let variable = self.sum(&Product(powers.clone()).into())?;
                Ok(format!("{variable} {} {}", signs[usize::from(slope.is_negative())], -number / slope))
            }
            _ => Ok(format!("{} {} 0", self.sum(sum)?, signs[0])),
        }
    }

    /// `sum` with `abs(p)`, as a first root, for each `p*sign(p)` that divides all terms with that sign.
    fn with_absolute_values(&self, sum: &Sum) -> Found<Vec<(Product, Rational)>> {
        let mut terms = Vec::new();
        for (signs, mut rest) in sum.coefficients(|atom| !is_sign(atom)) {
            let mut factors = Product::default();
            for (mut atom, mut exponent) in signs.0 {
                if let Atom::Sign(factor) = &atom
                    && let Some(quotient) = self.simplifier.exact_quotient(&rest, factor)?
                {
                    let value = self.simplifier.times(factor, &Sum::power(atom.clone(), HALF))?;
                    let base = Base { depth: 0, factor: Sum::clone(factor), value, is_real: true };
                    (rest, atom, exponent) = (quotient, Atom::Root(base.into()), Exponent::ONE);
                }
                factors = factors.joined(&Product::of(atom, exponent))?;
            }
            for (product, coefficient) in rest.0 {
                terms.push((product.joined(&factors)?, coefficient));
            }
        }
        Ok(terms)
    }

    fn terms(&self, sum: &Sum) -> Found<BTreeMap<Term, Rational>> {
        let (own, mut terms) = (self.simplifier, BTreeMap::<Term, Rational>::new());
        for (product, coefficient) in self.with_absolute_values(sum)? {
            self.budget.spend(100)?;
            let (mut turn, exponent) = (product.exponent(&Atom::Phase), own.exponent_of(&product)?);
            let parts = (self.has_waves && !exponent.is_zero()).then(|| own.parts(&exponent)).transpose()?.flatten();
            let [growth, mut angle] = parts.unwrap_or([exponent, Value::zero()]);
            let is_real = turn != HALF;
            if !is_real {
                turn = Exponent::ZERO;
            }
            // The angle is made positive, and the multiple of pi in it small.
            let is_mirrored =
                if angle.is_zero() { turn > HALF } else { own.primitive_wave(&angle.above)?.0.is_negative() };
            let mut coefficient = coefficient;
            if is_mirrored {
                angle = angle.negated();
                if !turn.is_zero() {
                    (turn, coefficient) = (Exponent::ONE - turn, -coefficient);
                }
            }
            let angle = own.add(angle, own.scale(&Value::atom(Atom::Pi), turn)?)?;
            let product = product.split(|atom| matches!(atom, Atom::Phase | Atom::Exp(_))).1;
            let has_function = product.powers().any(|own| !is_variable(own.0) && own.0.has_variables());
            let (product, functions) = match has_function {
                true => product.split(is_variable),
                false => (product, Product::default()),
            };
            let cosine = Term { is_real, growth, functions, product, angle, is_sine: false };
            if !cosine.angle.is_zero() {
                let signed = if is_mirrored == is_real { -&coefficient } else { coefficient.clone() };
                *terms.entry(Term { is_real: !is_real, is_sine: true, ..cosine.clone() }).or_default() += signed;
            }
            *terms.entry(cosine).or_default() += coefficient;
        }
        terms.retain(|_, coefficient| !coefficient.is_zero());
        Ok(terms)
    }

    fn written(&self, terms: &BTreeMap<Term, Rational>, scale: &Rational) -> Found<String> {
        let (mut out, terms) = (String::new(), Vec::from_iter(terms.iter().rev()));
        // A polynomial that multiplies a function is written once, in brackets.
        for run in terms.chunk_by(|a, b| a.0.function().is_some_and(|own| Some(own) == b.0.function())) {
            let (term, coefficient) = run[0];
            let words = (coefficient.numer().bits() + coefficient.denom().bits()) as usize / 64;
            self.budget.spend(50 + words.pow(2) / 8)?;
            let mut coefficient = if scale.is_one() { coefficient.clone() } else { coefficient * scale };
            let mut factors = match term.function().filter(|_| run.len() > 1) {
                Some(function) => {
                    coefficient = coefficient.signum();
                    let polynomial =
                        run.iter().map(|own| (Term::plain(own.0.product.clone()), own.1.clone())).collect();
                    let polynomial = self.written(&polynomial, &(scale * &coefficient))?;
                    [vec![format!("({polynomial})")], self.factors(&function)?].concat()
                }
                None => self.factors(term)?,
            };
            out += match (out.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            if factors.is_empty() || !coefficient.abs().is_one() {
                factors.insert(0, coefficient.abs().to_string());
            }
            out += &factors.join("*");
        }
        Ok(if out.is_empty() { "0".to_owned() } else { out })
    }

    fn factors(&self, term: &Term) -> Found<Vec<String>> {
        let (mut numbers, mut variables, mut functions) = (Vec::new(), Vec::new(), Vec::new());
        // Roots of primes join under one sign if their exponents agree, and so do roots of polynomials.
        let (mut joined, mut nested) = (BTreeMap::<(bool, Exponent), Sum>::new(), Vec::new());
        for (atom, &exponent) in term.product.joined(&term.functions)?.powers() {
            match atom {
                Atom::Pi => variables.push(raised("pi".to_owned(), exponent)),
                Atom::Variable(index) => variables.push(raised(self.variables[*index].clone(), exponent)),
                Atom::Sign(factor) => functions.push(format!("sign({})", self.sum(factor)?)),
                Atom::Log(base) => functions.push(raised(format!("log({})", self.positive(&base.value)?), exponent)),
                Atom::Root(base) if base.depth == 0 && base.factor.is_polynomial() && exponent < Exponent::ONE => {
                    let all = joined.entry((base.factor.has_variables(), exponent)).or_insert_with(|| Sum::integer(1));
                    *all = self.simplifier.times(all, &base.value)?;
                }
                Atom::Root(base) => nested.push(((base.factor.has_variables(), exponent), base.value.clone())),
                Atom::Phase | Atom::Exp(_) => {}
            }
        }
        let mut roots = Vec::new();
        for ((has_variables, exponent), radicand) in joined.into_iter().chain(nested) {
            if has_variables { &mut roots } else { &mut numbers }.push(raised(self.positive(&radicand)?, exponent));
        }
        if !term.growth.is_zero() {
            functions.push(format!("exp({})", self.value(&term.growth)?));
        }
        if !term.angle.is_zero() {
            functions.push(format!("{}({})", if term.is_sine { "sin" } else { "cos" }, self.value(&term.angle)?));
        }
        numbers.extend((!term.is_real).then(|| "I".to_owned()));
        Ok([numbers, variables, roots, functions].concat())
    }

    /// What stands under a root or logarithm. Signs that multiply all of it make it positive, as `abs` does.
    fn positive(&self, sum: &Sum) -> Found<String> {
        let mut parts = sum.coefficients(|atom| !is_sign(atom));
        let is_absolute = parts.len() == 1 && parts.keys().all(|signs| !signs.0.is_empty());
        match parts.pop_first().filter(|_| is_absolute) {
            Some((_, rest)) if self.simplifier.is_real(&rest.clone().into())? => Ok(format!(
                "abs({})",
                self.sum(&if self.simplifier.primitive_wave(&rest)?.0.is_negative() { rest.negated() } else { rest })?
            )),
            _ => self.sum(sum),
        }
    }
}
