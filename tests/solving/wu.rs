//! Wu's and Lazard's triangular sets.
