//! What the targets share.

use bisimcert::Limits;

/// Low, so that a slow run is a fault and not a large input.
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.states, limits.steps, limits.positions) = (300, 30_000, 100);
    (limits.depth, limits.term_size) = (4, 40);
    limits
}
