//! Writes terms as text. Untrusted: whatever goes into a claim is parsed again by the checker.

mod passivation;
pub mod rx;
pub mod values;
