//! Terms of the theory.
