//! Systems with finitely many solutions: an exact description in one variable, and numbers from it.

pub(crate) mod roots;
pub(crate) mod rur;

use super::number::Integer;

/// A rational univariate representation (Rouillier, 1999). There is one solution for each root `t` of `minimal`,
/// and its coordinate `i` is `numerators[i](t) / (scales[i] * minimal'(t))`. Coefficients go from the constant up.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Representation<E = Integer> {
    /// Square-free, and of positive degree.
    pub minimal: Vec<E>,
    /// Each is of lower degree than `minimal`.
    pub numerators: Vec<Vec<E>>,
    /// None is zero.
    pub scales: Vec<E>,
    /// That of each of its solutions.
    pub multiplicity: usize,
}
