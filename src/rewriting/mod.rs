//! Terms and the engines that work on them.

pub(crate) mod complete;
pub(crate) mod confluence;
pub(crate) mod derivation;
pub(crate) mod evaluate;
pub(crate) mod index;
pub(crate) mod induct;
pub(crate) mod logic;
pub(crate) mod model;
pub(crate) mod order;
pub(crate) mod rewrite;
pub(crate) mod saturate;
pub(crate) mod term;
pub(crate) mod terminate;
pub(crate) mod unify;
