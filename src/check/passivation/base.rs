//! The relation whose Howe's closure is taken: bisimilarity on open terms, or the user's own.

use super::bisimilarity::{Profiles, Relation};
use super::chain::Joined;
use super::game::Game;
use super::process::{Image, MAX_DEPTH, Name, ProcessId};
use crate::cert::passivation::ClassId;
use crate::check::congruence::Equations;
use crate::error::{Result, ensure};
use crate::syntax::ids::{HashSet, Id};
use crate::syntax::passivation::Calculus;
use crate::syntax::source::Source;

/// The least equivalence on normal forms that holds the claim's pairs.
pub fn given(game: &mut Game, pairs: &[[String; 2]]) -> Result<Equations<ProcessId>> {
    let mut read = |text| game.table.read_process(&Source::new("a given pair", text));
    let pairs = pairs.iter().map(|[left, right]| Ok([read(left)?, read(right)?]));
    Ok(Equations::generated(&pairs.collect::<Result<Vec<_>>>()?))
}

/// What shows that terms are bisimilar.
pub enum Likeness {
    /// A game on their instances.
    Relation(Relation<'static>),
    Chain(Joined),
}

/// The open extension of bisimilarity, as far as evidence shows it.
pub struct Bisimilar {
    likeness: Likeness,
    /// All that are free in the terms at hand.
    variables: Vec<Name>,
    /// Some pair was related only as far as the tests can tell.
    pub rests_on_tests: bool,
}

impl Bisimilar {
    pub fn new(game: &Game, likeness: Likeness, terms: &[ProcessId]) -> Result<Self> {
        let has_instances = game.table.calculus == Calculus::Hop || !game.inputs.is_empty();
        ensure!(has_instances, "claim-field", "there is no input test to put for a variable");
        let rests_on_tests = matches!(&likeness, Likeness::Relation(it) if it.rests_on_tests);
        Ok(Self { likeness, variables: game.table.variables(terms), rests_on_tests })
    }

    /// P R° Q  if  a chain joins them, or their instances are related.
    pub fn relates(&mut self, game: &mut Game, [left, right]: [ProcessId; 2]) -> Result<bool> {
        if left == right {
            return Ok(true);
        }
        let is_hopi = game.table.calculus == Calculus::Hopi;
        match &mut self.likeness {
            // Only the weak closure of HOP is by triggers, as its sentence says.
            Likeness::Chain(joined) if is_hopi || !game.weak => {
                return Ok(joined.has([left, right]));
            }
            _ => self.rests_on_tests |= is_hopi && !game.table.variables(&[left, right]).is_empty(),
        }
        for pair in self.instances(game, left)?.into_iter().zip(self.instances(game, right)?) {
            let is_related = match &mut self.likeness {
                Likeness::Relation(relation) => relation.relates(game, pair.into(), None)?,
                Likeness::Chain(joined) => joined.has(pair.into()),
            };
            if !is_related {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The closed instances of a term: in HOP the one with a trigger for each variable, and in HOπP
    /// all those with input tests.
    fn instances(&self, game: &mut Game, term: ProcessId) -> Result<Vec<ProcessId>> {
        if game.table.calculus == Calculus::Hop {
            return Ok(vec![game.table.with_triggers(term, &self.variables)?]);
        }
        let mut instances = vec![term];
        for &variable in &self.variables {
            game.spend(instances.len().saturating_mul(game.inputs.len()))?;
            for instance in std::mem::take(&mut instances) {
                for &value in &game.inputs {
                    let image = Image::Process(value);
                    instances.push(game.table.processes.replace(instance, variable, image)?);
                }
            }
        }
        Ok(instances)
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
