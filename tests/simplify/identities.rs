//! Random pairs of equal expressions, for the property tests and the benchmark. They hold for positive x and y.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Rational,
    Surds,
    Radicals,
    Nested,
    Exponential,
    Circular,
    Logarithmic,
}

use Family::*;

pub const FAMILIES: [Family; 7] = [Rational, Surds, Radicals, Nested, Exponential, Circular, Logarithmic];

pub struct Generator(pub u64);

impl Generator {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// Both sides of a law of the family. Neither is 0.
    fn law(&mut self, family: Family) -> [String; 2] {
        let (a, b) = (2 + self.below(3), 1 + self.below(4));
        let (p, q) = (self.pick(&[2, 3, 5]), self.pick(&[7, 11, 13]));
        let (u, v) = match family {
            Exponential | Circular => (self.pick(&["x", "(2*x)", "(x + y)"]), self.pick(&["y", "(3*x)", "1"])),
            _ => (self.pick(&["x", "(x + 1)", "(x^2 + 1)"]), self.pick(&["y", "(y + 2)", "(x + 3)"])),
        };
        let laws: &[&str] = match family {
            Rational => &[
                "(U^2 - V^2)/(U - V) = U + V",
                "1/U + A/V = (V + A*U)/(U*V)",
                "(U^3 + B^3)/(U + B) = U^2 - B*U + B^2",
                "1/(A + 1/V) = V/(A*V + 1)",
            ],
            Surds => &[
                "sqrt(P*Q*A^2) = A*sqrt(P)*sqrt(Q)",
                "1/(sqrt(Q) + sqrt(P)) = (sqrt(Q) - sqrt(P))/(Q - P)",
                "(P^2)^(1/4) + B = sqrt(P) + B",
                "(P + 1)/(P^(1/3) + 1) = P^(2/3) - P^(1/3) + 1",
                "sqrt(-P)*B = I*sqrt(P*B^2)",
            ],
            Radicals => &[
                "sqrt(A^2*U) = A*sqrt(U)",
                "(U - V)/(sqrt(U) + sqrt(V)) = sqrt(U) - sqrt(V)",
                "V^(3/2) = V*sqrt(V)",
                "(P/V)^(1/3) = (P*V^2)^(1/3)*V^(1/3)/V^(4/3)",
            ],
            Nested => &[
                "sqrt(P + Q + 2*sqrt(P*Q)) = sqrt(P) + sqrt(Q)",
                "sqrt(A^2 + P + 2*A*sqrt(P)) = A + sqrt(P)",
                "(B^3 + 3*B*P + (3*B^2 + P)*sqrt(P))^(1/3) = B + sqrt(P)",
                "sqrt(Q + sqrt(P))*sqrt(Q - sqrt(P)) = sqrt(Q^2 - P)",
            ],
            Exponential => &[
                "exp(U + V) = exp(U)*exp(V)",
                "(exp(2*U) - B^2)/(exp(U) + B) = exp(U) - B",
                "exp(U/A)^A = exp(U)",
                "cosh(U) - sinh(U) = 1/exp(U)",
            ],
            Circular => &[
                "sin(U + V) = sin(U)*cos(V) + cos(U)*sin(V)",
                "cos(2*U) = 1 - 2*sin(U)^2",
                "sin(3*U) = 3*sin(U) - 4*sin(U)^3",
                "tan(U) = sin(2*U)/(1 + cos(2*U))",
                "cos(U + pi/3) = cos(U)/2 - sqrt(3)*sin(U)/2",
            ],
            Logarithmic => &[
                "log(P*U^3) = log(P) + 3*log(U)",
                "log(sqrt(V)) = log(V)/2",
                "exp(A*log(U)) = U^A",
                "log(V*exp(x)) = x + log(V)",
            ],
        };
        let values = [("A", a), ("B", b), ("P", p), ("Q", q)];
        let law = self.pick(laws).replace('U', u).replace('V', v);
        let law = values.iter().fold(law, |law, (letter, value)| law.replace(letter, &value.to_string()));
        let (left, right) = law.split_once(" = ").unwrap();
        let sides = [format!("({left})"), format!("({right})")];
        if self.below(2) == 0 { sides } else { [sides[1].clone(), sides[0].clone()] }
    }

    /// Laws of the family, put together and rearranged by those of fields.
    pub fn identity(&mut self, family: Family, depth: u32) -> [String; 2] {
        if depth == 0 {
            return self.law(family);
        }
        let ([a, p], [b, q]) = (self.identity(family, depth - 1), self.law(family));
        let n = 2 + self.below(5);
        match self.below(6) {
            0 => [format!("({a} + {b})"), format!("({q} + {p})")],
            1 => [format!("({a}*{b})"), format!("({q}*{p})")],
            2 => [format!("({n}*({a} - {b}))"), format!("(-{n}*{q} + {p}*{n})")],
            3 => [format!("({a}*({b} + {n}))"), format!("({p}*{q} + {n}*{p})")],
            4 => [format!("(({a} + {n})/{b})"), format!("({p}/{q} + {n}/{q})")],
            _ => [format!("({a} - {b}^2)"), format!("({p} + {n} - ({q}*{q} + {n}))")],
        }
    }
}
