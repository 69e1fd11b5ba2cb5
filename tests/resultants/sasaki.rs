//! Sasaki's algorithms.
