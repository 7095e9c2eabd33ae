//! The base rule: a bisimulation up to congruence proves strong bisimilarity.
//!
//! Let ~k mean that k rounds see no difference. It is an equivalence, and a theory's normal form
//! and rules preserve it. So if the pairs lie in ~k, then so does all that is equated; the targets
//! of their moves are equated, and so the pairs lie in ~(k+1). A term has finitely many moves up to
//! the laws, so what lies in every ~k is bisimilar. None of this holds for a weak equivalence.

use std::hash::Hash;

use super::forest::Forest;
use crate::cert::congruence::{Base, Row};
use crate::error::{Result, ensure};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{HashSet, Interner};

pub trait Theory {
    /// A term, as the evidence names it.
    type Written: Copy;
    /// A term in normal form.
    type Term: Copy + Eq + Hash;
    /// Why a row holds: by an operator, by a law, or as an instance.
    type Rule;
    type Label: Eq + Hash;

    fn term(&mut self, written: Self::Written) -> Result<Self::Term>;

    /// Rejects a row that does not fit its rule. Otherwise gives equations such that, for every
    /// k, the row lies in ~k if they do.
    fn premises(&mut self, row: &Row<Self::Written, Self::Rule>) -> Result<Vec<[Self::Term; 2]>>;

    /// Rejects a pair that is not in ~0, or whose moves do not tell all that it can do. Otherwise
    /// gives every move of each side, with the same fresh names on both.
    fn moves(&mut self, pair: [Self::Term; 2]) -> Result<[Vec<Move<Self>>; 2]>;

    fn spend(&mut self, steps: usize) -> Result<()>;
}

pub struct Move<T: Theory + ?Sized> {
    pub label: T::Label,
    /// An output has its message, and then its continuation.
    pub targets: Vec<T::Term>,
    /// It may answer, but needs no answer: it is another listed move, with its fresh names in
    /// another order.
    pub is_variant: bool,
}

/// An equivalence on terms, such as what a base equates.
pub struct Equations<Term> {
    terms: Interner<StateId, Term>,
    forest: Forest,
}

impl<Term: Copy + Eq + Hash> Equations<Term> {
    /// Each row follows, and in each pair every move has an answer with the same label and equated
    /// targets  ⊢  equated terms are strongly bisimilar
    pub fn check<T: Theory<Term = Term>>(
        theory: &mut T,
        Base { pairs, rows }: &Base<T::Written, T::Rule>,
    ) -> Result<Self> {
        let count = 2 * (pairs.len() + rows.len());
        theory.spend(count)?;
        let mut equations = Self { terms: Interner::default(), forest: Forest::new(count) };
        let read = |theory: &mut T, [left, right]: [T::Written; 2]| -> Result<[Term; 2]> {
            Ok([theory.term(left)?, theory.term(right)?])
        };
        let pairs = pairs.iter().map(|&pair| read(theory, pair)).collect::<Result<Vec<_>>>()?;
        pairs.iter().for_each(|&pair| equations.join(pair));
        for (index, row) in rows.iter().enumerate() {
            let terms = read(theory, row.terms)?;
            let premises = theory.premises(row).map_err(|e| e.within(format!("row {index}")))?;
            theory.spend(premises.len())?;
            let follows = premises.into_iter().all(|premise| equations.equates(premise));
            ensure!(follows, "base-premise", "row {index} has a premise that is not equated yet");
            equations.join(terms);
        }
        for (index, &pair) in pairs.iter().enumerate() {
            let sides = theory.moves(pair).map_err(|e| e.within(format!("pair {index}")))?;
            theory.spend(sides.iter().flatten().map(|step| 1 + step.targets.len()).sum())?;
            let [left, right] = &sides;
            ensure!(
                equations.answers(left, right) && equations.answers(right, left),
                "base-answer",
                "a move of pair {index} has no answer with equated targets"
            );
        }
        Ok(equations)
    }

    /// The least equivalence that holds these pairs. It says nothing of bisimilarity.
    pub fn generated(pairs: &[[Term; 2]]) -> Self {
        let mut equations =
            Self { terms: Interner::default(), forest: Forest::new(2 * pairs.len()) };
        pairs.iter().for_each(|&pair| equations.join(pair));
        equations
    }

    /// One term of the class, the same for all its members.
    pub fn class(&mut self, term: Term) -> Term {
        self.terms.find(&term).map_or(term, |id| self.terms[self.forest.root(id)])
    }

    pub fn equates(&mut self, [left, right]: [Term; 2]) -> bool {
        self.class(left) == self.class(right)
    }

    fn join(&mut self, terms: [Term; 2]) {
        let [left, right] = terms.map(|term| self.forest.root(self.terms.intern(term)));
        self.forest.attach(left, right);
    }

    fn answers<T: Theory<Term = Term>>(&mut self, moves: &[Move<T>], answers: &[Move<T>]) -> bool {
        let mut classes =
            |step: &Move<T>| Vec::from_iter(step.targets.iter().map(|&t| self.class(t)));
        let offered: HashSet<_> = answers.iter().map(|step| (&step.label, classes(step))).collect();
        moves.iter().all(|step| step.is_variant || offered.contains(&(&step.label, classes(step))))
    }
}
