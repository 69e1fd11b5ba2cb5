//! Evaluates the text of an expression in complex floating point, with nothing taken from eqlab.

use std::f64::consts::PI;

#[derive(Clone, Copy, Debug)]
pub struct Complex(pub f64, pub f64);

impl Complex {
    pub fn size(self) -> f64 {
        self.0.hypot(self.1)
    }

    pub fn plus(self, other: Self, factor: f64) -> Self {
        Self(self.0 + factor * other.0, self.1 + factor * other.1)
    }

    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }

    fn over(self, other: Self) -> Self {
        self.times(Self(other.0 / other.size().powi(2), -other.1 / other.size().powi(2)))
    }

    fn exp(self) -> Self {
        Self(self.0.exp() * self.1.cos(), self.0.exp() * self.1.sin())
    }

    /// What rounding has moved off the real line is put back on it, since the cut lies there.
    fn log(self) -> Self {
        let im = if self.1.abs() < 1e-11 * self.0.abs() { 0.0 } else { self.1 };
        Self(self.size().ln(), im.atan2(self.0))
    }

    fn power(self, exponent: Self) -> Self {
        if self.size() == 0.0 { self } else { self.log().times(exponent).exp() }
    }

    fn call(self, function: &str) -> Self {
        let Self(re, im) = self;
        match function {
            "sqrt" => self.power(Self(0.5, 0.0)),
            "abs" => Self(self.size(), 0.0),
            "sign" => self.over(self.call("abs")),
            "exp" => self.exp(),
            "log" => self.log(),
            "sin" => Self(re.sin() * im.cosh(), re.cos() * im.sinh()),
            "cos" => Self(re.cos() * im.cosh(), -re.sin() * im.sinh()),
            "tan" => self.call("sin").over(self.call("cos")),
            "sinh" => Self(re.sinh() * im.cos(), re.cosh() * im.sin()),
            "cosh" => Self(re.cosh() * im.cos(), re.sinh() * im.sin()),
            _ => panic!("no function {function}"),
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
    point: [f64; 2],
}

impl Reader<'_> {
    fn eat(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> Complex {
        let mut sum = self.product();
        while let Some((_, factor)) = [('+', 1.0), ('-', -1.0)].into_iter().find(|own| self.eat(own.0)) {
            sum = sum.plus(self.product(), factor);
        }
        sum
    }

    fn product(&mut self) -> Complex {
        let mut product = self.factor();
        while let Some(sign) = ['*', '/'].into_iter().find(|own| self.eat(*own)) {
            product = if sign == '*' { product.times(self.factor()) } else { product.over(self.factor()) };
        }
        product
    }

    fn factor(&mut self) -> Complex {
        if self.eat('-') {
            return Complex(0.0, 0.0).plus(self.factor(), -1.0);
        }
        let word;
        (word, self.rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
        let base = match word {
            _ if self.eat('(') => {
                let inner = self.sum();
                assert!(self.eat(')'));
                if word.is_empty() { inner } else { inner.call(word) }
            }
            "x" => Complex(self.point[0], 0.0),
            "y" => Complex(self.point[1], 0.0),
            "pi" => Complex(PI, 0.0),
            "I" => Complex(0.0, 1.0),
            _ => Complex(word.parse().unwrap(), 0.0),
        };
        if self.eat('^') { base.power(self.factor()) } else { base }
    }
}

/// The value for these x and y.
pub fn evaluate(text: &str, point: [f64; 2]) -> Complex {
    let text = text.replace(' ', "");
    let mut reader = Reader { rest: &text, point };
    let value = reader.sum();
    assert_eq!(reader.rest, "", "{text}");
    value
}

/// Whether a condition holds with room to spare.
pub fn holds(condition: &str, point: [f64; 2]) -> bool {
    let sign = [" != ", " > ", " < "].into_iter().find(|sign| condition.contains(sign)).unwrap();
    let (left, right) = condition.split_once(sign).unwrap();
    let gap = evaluate(left, point).plus(evaluate(right, point), -1.0);
    0.05 < if sign == " != " {
        gap.size()
    } else if sign == " > " {
        gap.0
    } else {
        -gap.0
    }
}
