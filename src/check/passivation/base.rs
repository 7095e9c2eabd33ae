//! The relation whose Howe's closure is taken: bisimilarity on open terms, or the user's own.

use super::bisimilarity::{Profiles, Relation};
use super::game::Game;
use super::process::{Image, MAX_DEPTH, Name, ProcessId};
use crate::cert::passivation::{ClassId, Pair};
use crate::check::forest::Forest;
use crate::error::{Result, ensure};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{HashSet, Id, Interner, ids};
use crate::syntax::passivation::Calculus;
use crate::syntax::source::Source;

/// The least equivalence on normal forms that holds the claim's pairs.
pub struct Given {
    processes: Interner<StateId, ProcessId>,
    roots: Vec<StateId>,
}

impl Given {
    pub fn read(game: &mut Game, pairs: &[[String; 2]]) -> Result<Self> {
        let (mut processes, mut forest) = (Interner::default(), Forest::new(2 * pairs.len()));
        for [left, right] in pairs {
            let mut root = |text| {
                let process = game.table.read_process(&Source::new("a given pair", text))?;
                Result::Ok(forest.root(processes.intern(process)))
            };
            let (left, right) = (root(left)?, root(right)?);
            forest.attach(left, right);
        }
        let roots = ids(processes.len()).map(|process| forest.root(process)).collect();
        Ok(Self { processes, roots })
    }

    /// One process of the class, the same for all its members.
    pub fn root(&self, process: ProcessId) -> ProcessId {
        self.processes.find(&process).map_or(process, |id| self.processes[self.roots[id]])
    }

    pub fn relates(&self, [left, right]: [ProcessId; 2]) -> bool {
        self.root(left) == self.root(right)
    }
}

/// The open extension of bisimilarity, as far as a relation shows it.
pub struct Bisimilar {
    relation: Relation,
    /// All that are free in the terms at hand.
    variables: Vec<Name>,
    /// Some pair was related only as far as the tests can tell.
    pub rests_on_tests: bool,
}

impl Bisimilar {
    pub fn check(game: &mut Game, pairs: &[Pair], terms: &[ProcessId]) -> Result<Self> {
        let has_instances = game.table.calculus == Calculus::Hop || !game.inputs.is_empty();
        ensure!(has_instances, "claim-field", "there is no input test to put for a variable");
        let mut variables: Vec<Name> =
            terms.iter().flat_map(|&term| game.table.variables(term)).collect();
        variables.sort_unstable();
        variables.dedup();
        let relation = Relation::check(game, pairs)?;
        Ok(Self { rests_on_tests: relation.rests_on_tests, relation, variables })
    }

    /// The closed instances of a term: in HOP the one with a trigger for each variable, and in HOπP
    /// all those with input tests.
    fn instances(&self, game: &mut Game, term: ProcessId) -> Result<Vec<ProcessId>> {
        let mut instances = vec![term];
        for (number, &variable) in (0..).zip(&self.variables) {
            let values = match game.table.calculus {
                Calculus::Hop => vec![game.table.processes.trigger(2 * number)?],
                Calculus::Hopi => game.inputs.clone(),
            };
            game.spend(instances.len().saturating_mul(values.len()))?;
            for instance in std::mem::take(&mut instances) {
                for &value in &values {
                    let image = Image::Process(value);
                    instances.push(game.table.processes.replace(instance, variable, image)?);
                }
            }
        }
        Ok(instances)
    }

    /// P R° Q  if  their instances are related.
    pub fn relates(&mut self, game: &mut Game, [left, right]: [ProcessId; 2]) -> Result<bool> {
        if left == right {
            return Ok(true);
        }
        let is_closed = game.table.is_closed(left) && game.table.is_closed(right);
        self.rests_on_tests |= game.table.calculus == Calculus::Hopi && !is_closed;
        for pair in self.instances(game, left)?.into_iter().zip(self.instances(game, right)?) {
            if !self.relation.relates(game, pair.into(), None)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Confirms that terms are bisimilar just if they are in one class.
    pub fn classes(
        &mut self,
        game: &mut Game,
        terms: &[ProcessId],
        classes: &[ClassId],
        rounds: &[u32],
    ) -> Result<()> {
        let mut firsts = Vec::new();
        for (index, (&term, &class)) in terms.iter().zip(classes).enumerate() {
            firsts.extend((class.index() == firsts.len()).then_some(term));
            let is_alike = self.relates(game, [firsts[class], term])?;
            ensure!(
                is_alike,
                "class-member",
                "term {index} is not related to the first of its class"
            );
        }
        ensure!(rounds.len() == firsts.len(), "class-rounds", "each class needs its rounds");
        // Two classes are compared after the rounds of the one that has fewer.
        let (mut profiles, mut pending) = (Profiles::default(), Vec::from_iter(0..firsts.len()));
        for round in 0..=MAX_DEPTH {
            if pending.iter().all(|&class| rounds[class] != round) {
                continue;
            }
            pending.sort_by_key(|&class| rounds[class] == round);
            let mut seen = HashSet::default();
            for &class in &pending {
                let instances = self.instances(game, firsts[class])?.into_iter();
                let profile = instances.map(|instance| profiles.of(game, instance, round));
                let is_new = seen.insert(profile.collect::<Result<Vec<_>>>()?);
                ensure!(
                    is_new || rounds[class] != round,
                    "class-distinct",
                    "{round} rounds do not tell class {class} from all others"
                );
            }
            pending.retain(|&class| rounds[class] != round);
        }
        ensure!(pending.is_empty(), "class-rounds", "a class has more than {MAX_DEPTH} rounds");
        Ok(())
    }
}
