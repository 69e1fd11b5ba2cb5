//! Finding, among many terms, the few that can match or unify with a given one.

mod discrimination;
mod fingerprint;

pub(crate) use discrimination::Discrimination;
pub(crate) use fingerprint::{Place, Places};
