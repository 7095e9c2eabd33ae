//! What ties the process that a theorem speaks of to the listed graph that the checkers see.

pub struct Link {
    /// A Coq term of type `process`: a name, or in brackets.
    pub process: String,
    /// A proof of `isomorphic process listing`, or else of `bisimilar process listing`.
    pub proof: String,
    pub is_isomorphism: bool,
}
