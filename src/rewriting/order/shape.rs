//! The small polynomials among which a search chooses.

use smallvec::{SmallVec, smallvec};

use super::Polynomial;
use super::polynomial::Monomial;
use crate::rewriting::term::{Laws, Var};

/// For an AC symbol, the `[a, b, c]` of `a*x*y + b*(x + y) + c`. Each has b^2 = b + a*c.
const ASSOCIATIVE: [[u32; 3]; 14] = [
    [0, 1, 0],
    [0, 1, 1],
    [0, 1, 2],
    [0, 1, 3],
    [0, 1, 5],
    [0, 1, 9],
    [1, 0, 0],
    [2, 0, 0],
    [3, 0, 0],
    [1, 1, 0],
    [2, 1, 0],
    [1, 2, 2],
    [2, 2, 1],
    [1, 3, 6],
];
const CONSTANTS: [u32; 10] = [2, 2, 3, 3, 4, 5, 7, 10, 20, 50];
const OFFSETS: [u32; 8] = [0, 0, 1, 1, 2, 3, 5, 9];
const FACTORS: [u32; 8] = [0, 1, 1, 1, 2, 2, 3, 4];
const QUADRATIC: [u32; 4] = [0, 0, 1, 2];

/// It grows with each argument from 2 up.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Shape {
    /// The coefficient of `x^2` for a unary symbol and of `x*y` for a binary one.
    pub quadratic: u32,
    pub linear: SmallVec<[u32; 4]>,
    pub constant: u32,
}

impl Shape {
    /// Sums, products and negation in these shapes orient the laws of rings.
    pub fn usual(arity: usize, laws: Option<Laws>, is_product: bool) -> Self {
        let (quadratic, factor, constant) = match arity {
            0 => (0, 0, 2),
            1 => (0, 2, 1),
            2 if is_product => (1, 0, 0),
            _ => (0, 1, 1 + u32::from(laws.is_some())),
        };
        Self { quadratic, linear: smallvec![factor; arity], constant }
    }

    /// The shape of `polynomial`, if it has one.
    pub fn of(polynomial: &Polynomial, arity: usize) -> Option<Self> {
        let coefficient = |monomial: Monomial| u32::try_from(polynomial.coefficient(&monomial)).ok();
        let shape = Self {
            quadratic: quadratic(arity).map_or(Some(0), coefficient)?,
            linear: (0..arity as Var).map(|x| coefficient(smallvec![(x, 1)])).collect::<Option<_>>()?,
            constant: coefficient(Monomial::new())?,
        };
        (shape.polynomial() == *polynomial && (arity > 0 || shape.constant >= 2)).then_some(shape)
    }

    pub fn polynomial(&self) -> Polynomial {
        let linear = self.linear.iter().zip(0..).map(|(&factor, x)| (smallvec![(x, 1)], factor));
        let quadratic = quadratic(self.linear.len()).map(|monomial| (monomial, self.quadratic));
        Polynomial::from_parts(linear.chain(quadratic).chain([(Monomial::new(), self.constant)]))
    }

    /// A shape much like this one that obeys `laws`. `pick(n)` gives a number below `n`.
    pub fn varied(&self, laws: Option<Laws>, mut pick: impl FnMut(usize) -> usize) -> Self {
        if laws.is_some_and(|laws| laws.associative) {
            let [quadratic, factor, constant] = ASSOCIATIVE[pick(ASSOCIATIVE.len())];
            return Self { quadratic, linear: smallvec![factor; 2], constant };
        }
        let (mut shape, arity) = (self.clone(), self.linear.len());
        for _ in 0..1 + pick(2) {
            match pick(arity + 1 + usize::from(quadratic(arity).is_some())) {
                _ if arity == 0 => shape.constant = CONSTANTS[pick(CONSTANTS.len())],
                place if place < arity && laws.is_some() => shape.linear.fill(FACTORS[pick(FACTORS.len())]),
                place if place < arity => shape.linear[place] = FACTORS[pick(FACTORS.len())],
                place if place == arity => shape.constant = OFFSETS[pick(OFFSETS.len())],
                _ => shape.quadratic = QUADRATIC[pick(QUADRATIC.len())],
            }
        }
        let least = u32::from(shape.quadratic == 0);
        shape.linear.iter_mut().for_each(|factor| *factor = least.max(*factor));
        shape
    }
}

fn quadratic(arity: usize) -> Option<Monomial> {
    match arity {
        1 => Some(smallvec![(0, 2)]),
        2 => Some(smallvec![(0, 1), (1, 1)]),
        _ => None,
    }
}
