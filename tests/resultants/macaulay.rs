//! Macaulay's and sparse resultants.
