//! Terms and the engines that work on them.

pub(crate) mod evaluate;
pub(crate) mod order;
pub(crate) mod term;
pub(crate) mod unify;
