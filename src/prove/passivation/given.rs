//! A base relation that the user gives, and the search for a proof that its closure simulates.

use super::arena::Arena;
use super::closure::Derivation;
use super::store::{Bounded, Edit, Head, Name, Process};
use crate::cert::passivation::{Inference, InferenceId, Rule};
use crate::error::Result;
use crate::prove::deeply;
use crate::syntax::ids::{HashMap, Id};
use crate::syntax::passivation::{NodeId, Operator};
use crate::syntax::source::Source;

/// The least equivalence on normal forms with the user's pairs.
#[derive(Default)]
pub struct Given {
    /// Towards the root of a class.
    parents: HashMap<Process, Process>,
}

/// What the search for Lemma 2 finds.
pub enum Simulation {
    Holds(Vec<Inference>),
    /// It found no answer of the second process to a move of the first.
    Unanswered([Process; 2]),
}

impl Given {
    pub fn read(arena: &mut Arena, pairs: &[[String; 2]]) -> Result<Self> {
        let mut given = Self::default();
        for pair in pairs {
            let [left, right] =
                pair.each_ref().map(|text| arena.read(&Source::new("--relation", text)));
            let (left, right) = (given.root(left?), given.root(right?));
            given.parents.extend((left != right).then_some((left.max(right), left.min(right))));
        }
        Ok(given)
    }

    pub fn root(&self, mut process: Process) -> Process {
        while let Some(&parent) = self.parents.get(&process) {
            process = parent;
        }
        process
    }

    /// Looks for derivations that relate the targets of each move of related terms and an answer.
    pub fn simulation(&self, arena: &mut Arena, terms: &[Process]) -> Bounded<Simulation> {
        let mut classes: std::collections::BTreeMap<Process, Vec<Process>> = Default::default();
        for &term in terms {
            let class = classes.entry(self.root(term)).or_default();
            class.extend((!class.contains(&term)).then_some(term));
        }
        let mut derivation = Derivation::default();
        for class in classes.values() {
            for pair in class.iter().flat_map(|&p| class.iter().map(move |&q| [p, q])) {
                if pair[0] != pair[1] && !self.simulates(arena, pair, &mut derivation)? {
                    return Ok(Simulation::Unanswered(pair));
                }
            }
        }
        Ok(Simulation::Holds(derivation.rows))
    }

    fn simulates(
        &self,
        arena: &mut Arena,
        [left, right]: [Process; 2],
        derivation: &mut Derivation,
    ) -> Bounded<bool> {
        let answers = arena.answers(right)?;
        answers.cut.map_or(Ok(()), Err)?;
        'challenges: for &challenge in arena.moves(left)?.iter() {
            'answers: for &(answer, _) in answers.to(challenge) {
                for pair in challenge.against(answer) {
                    if self.lift(arena, pair, derivation)?.is_none() {
                        continue 'answers;
                    }
                }
                continue 'challenges;
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// Derives a pair from the base by operators alone.
    fn lift(
        &self,
        arena: &mut Arena,
        pair: [Process; 2],
        derivation: &mut Derivation,
    ) -> Bounded<Option<InferenceId>> {
        arena.store().spend(1)?;
        if self.root(pair[0]) == self.root(pair[1]) {
            return Ok(Some(derivation.add(pair.map(|process| arena.write(process)), Rule::Base)));
        }
        let heads = pair.map(|process| arena.store().head(process));
        for (joint, operator) in [(Head::Par, Operator::Par), (Head::Sum, Operator::Sum)] {
            if heads.contains(&joint)
                && let Some(premises) = deeply(|| self.match_parts(arena, joint, pair, derivation))?
            {
                return Ok(Some(apply(arena, operator, premises, derivation)));
            }
        }
        if heads[0] != heads[1] || matches!(heads[0], Head::Par | Head::Sum) {
            return Ok(None);
        }
        // It names the binder, and is fresh for both sides.
        let symbol = format!(
            "{}{}",
            if heads[0] == Head::New(()) { "x" } else { "X" },
            arena.ledger.terms.symbols.len()
        );
        let binder = heads[0].binder().map(|()| arena.ledger.terms.symbol(&symbol));
        let (lefts, rights) = (arena.store().operands(pair[0]), arena.store().operands(pair[1]));
        let mut premises = Vec::new();
        for (&left, &right) in lefts.iter().zip(rights.iter()) {
            let mut open = |body| {
                binder.map_or(Ok(body), |x| arena.store().edit(body, Edit::Open(Name::Free(x))))
            };
            let operands = [open(left)?, open(right)?];
            let Some(premise) = deeply(|| self.lift(arena, operands, derivation))? else {
                return Ok(None);
            };
            premises.push(premise);
        }
        let operator = match heads[0] {
            Head::Prefix(Name::Trigger(number)) => Operator::Trigger(number),
            head => head.map(
                |name| if let Name::Free(symbol) = name { symbol } else { Id::new(0) },
                |()| binder.unwrap_or_default(),
            ),
        };
        Ok(Some(apply(arena, operator, premises, derivation)))
    }

    /// Pairs off the parts of two compositions or sums. What is left must be related as a whole.
    fn match_parts(
        &self,
        arena: &mut Arena,
        joint: Head,
        pair: [Process; 2],
        derivation: &mut Derivation,
    ) -> Bounded<Option<Vec<InferenceId>>> {
        let [mut lefts, mut rights] = pair.map(|side| arena.store().parts(joint, &side).to_vec());
        let mut premises = Vec::new();
        // Equal parts go first, so that they are not used up for others.
        for is_exact in [true, false] {
            for left in lefts.clone() {
                for (index, &right) in
                    rights.iter().enumerate().filter(|&(_, &right)| !is_exact || left == right)
                {
                    let Some(premise) = self.lift(arena, [left, right], derivation)? else {
                        continue;
                    };
                    premises.push(premise);
                    rights.remove(index);
                    lefts.remove(lefts.partition_point(|&part| part < left));
                    break;
                }
                let rest =
                    [arena.store().make(joint, &lefts)?, arena.store().make(joint, &rights)?];
                if !premises.is_empty() && self.root(rest[0]) == self.root(rest[1]) {
                    premises.extend(self.lift(arena, rest, derivation)?);
                    return Ok(Some(premises));
                }
            }
        }
        Ok(None)
    }
}

fn apply(
    arena: &mut Arena,
    operator: Operator,
    premises: Vec<InferenceId>,
    derivation: &mut Derivation,
) -> InferenceId {
    let terms = [0, 1].map(|side| {
        let operands: Vec<NodeId> =
            premises.iter().map(|&row| derivation.rows[row].terms[side]).collect();
        arena.ledger.terms.add(operator, operands)
    });
    derivation.add(terms, Rule::Operator(premises))
}
