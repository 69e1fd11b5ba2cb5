//! The resultant of two polynomials.
