//! Dixon's resultant and implicit equations.
