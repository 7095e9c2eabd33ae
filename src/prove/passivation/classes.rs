//! Sorts terms into classes of bisimilarity. Profiles tell them apart, one round at a time, and a
//! group becomes a class once the defender has won the game between its members, or a chain joins them.

use super::arena::{Arena, NamesId, stop};
use super::chain::Joiner;
use super::equiv::max_depth;
use super::game::{Doubt, Game, Outcome, Position};
use super::store::{Bounded, Edit, Name, Process};
use crate::cert::passivation::{Bound, ClassId, Label};
use crate::cert::sentence::mention;
use crate::check::passivation::process::MAX_DEPTH;
use crate::error::{Error, Result};
use crate::prove::deeply;
use crate::prove::progress::Progress;
use crate::syntax::ids::{HashMap, Id, Interner, id_type, ids};
use crate::syntax::passivation::Calculus;

/// What the search for a chain may take for one term, in each round.
const JOIN_STEPS: u64 = 20_000;

/// Terms that no chain joins must differ within these rounds, and one more for each of their nodes.
const SPARE_ROUNDS: u32 = 4;

id_type!(Profile);

id_type! {
    /// A normal form among the terms.
    Form
}

type Observation = (Label, Option<NamesId>, Option<Profile>, Profile);

pub struct Classifier {
    /// Sorted.
    variables: Vec<Name>,
    pub game: Game,
    /// It takes the place of the game, if there is one.
    pub joiner: Option<Joiner>,
    profiles: Interner<Profile, (Option<NamesId>, Box<[Observation]>)>,
    known: HashMap<(Process, u32), Profile>,
}

pub struct Classes {
    /// Each term's class, numbered as they are met.
    pub of: Vec<ClassId>,
    /// For each class, the rounds that tell it from the others.
    pub rounds: Vec<u32>,
    /// The games between each term and the first of its class.
    pub roots: Vec<Position>,
}

impl Classifier {
    pub fn new(variables: Vec<Name>, joiner: Option<Joiner>) -> Self {
        let (profiles, known) = Default::default();
        Self { variables, game: Game::new(Doubt::FavoursDefender), joiner, profiles, known }
    }

    pub fn classify(
        &mut self,
        arena: &mut Arena,
        terms: &[Process],
        progress: &Progress,
    ) -> Result<Classes> {
        let mut forms: Interner<Form, Process> = Interner::default();
        let form_of: Vec<Form> = terms.iter().map(|&term| forms.intern(term)).collect();
        progress.stage("classifying", forms.len());
        // For each form, the first of its class and that class's rounds.
        let mut settled = vec![(Form(0), 0); forms.len()];
        let mut groups = vec![(ids::<Form>(forms.len()).collect::<Vec<_>>(), 0)];
        let (mut roots, mut done) = (Vec::new(), 0);
        for round in 1..=MAX_DEPTH {
            for (group, since) in std::mem::take(&mut groups) {
                let parts = self.split(arena, &forms, group, round)?;
                let since = if parts.len() > 1 { round } else { since };
                for part in parts {
                    let members: Vec<Process> = part.iter().map(|&form| forms[form]).collect();
                    let Some(won) = self.unite(arena, &members, round)? else {
                        groups.push((part, since));
                        continue;
                    };
                    roots.extend(won);
                    part.iter().for_each(|&form| settled[form] = (part[0], since));
                    done += part.len();
                    progress.reach(done);
                }
            }
        }
        if !groups.is_empty() {
            return Err(stop(Bound::Shape, arena.limits));
        }
        let mut classes: Interner<ClassId, (Form, u32)> = Interner::default();
        let of = form_of.into_iter().map(|form| classes.intern(settled[form])).collect();
        Ok(Classes { of, rounds: classes.iter().map(|&(_, rounds)| rounds).collect(), roots })
    }

    fn split(
        &mut self,
        arena: &mut Arena,
        forms: &Interner<Form, Process>,
        group: Vec<Form>,
        round: u32,
    ) -> Result<Vec<Vec<Form>>> {
        let (mut keys, mut parts) = (Interner::<ClassId, _>::default(), Vec::new());
        for form in group {
            let key = self.instances(arena, forms[form]).and_then(|instances| {
                let profile = |mut instance| {
                    // Its silent closure may be finite where that of the instance is not.
                    if let Some(joiner) = self.joiner.as_mut().filter(|_| arena.weak) {
                        instance = joiner.reduce(arena, instance, JOIN_STEPS);
                    }
                    self.profile(arena, instance, round)
                };
                instances.into_iter().map(profile).collect::<Bounded<Vec<_>>>()
            });
            let part = keys.intern(key.map_err(|bound| undecided(arena, &[forms[form]], bound))?);
            parts.resize(keys.len(), Vec::new());
            parts[part.index()].push(form);
        }
        Ok(parts)
    }

    /// The games between the first member and the others, if the defender wins them all.
    fn unite(
        &mut self,
        arena: &mut Arena,
        members: &[Process],
        round: u32,
    ) -> Result<Option<Vec<Position>>> {
        let mut roots = Vec::new();
        for pair in members[1..].iter().map(|&member| [members[0], member]) {
            if let Some(joiner) = &mut self.joiner {
                let mut goal = pair;
                if arena.weak && arena.calculus == Calculus::Hop {
                    for term in &mut goal {
                        *term = arena
                            .with_triggers(*term, &self.variables)
                            .map_err(|bound| stop(bound, arena.limits))?;
                    }
                }
                if joiner.join(arena, goal, JOIN_STEPS * u64::from(round)) {
                    continue;
                } else if round <= SPARE_ROUNDS + arena.size(pair[0]).max(arena.size(pair[1])) {
                    return Ok(None);
                }
                let [left, right] = pair.map(|term| mention(&arena.print(term)));
                return Err(Error::limit(format!(
                    "cannot classify {left} against {right}: {round} rounds do not tell them apart, \
                     and no proof was found that they are bisimilar"
                )));
            }
            let Some(won) =
                self.compare(arena, pair).map_err(|bound| undecided(arena, &pair, bound))?
            else {
                return Ok(None);
            };
            roots.extend(won);
        }
        Ok(Some(roots))
    }

    /// The games between the instances of two terms, if the defender wins them all.
    pub fn compare(
        &mut self,
        arena: &mut Arena,
        pair: [Process; 2],
    ) -> Bounded<Option<Vec<Position>>> {
        let mut roots = Vec::new();
        for instance in
            self.instances(arena, pair[0])?.into_iter().zip(self.instances(arena, pair[1])?)
        {
            let Some(root) = self.game.position(arena, instance.into())? else { continue };
            match self.game.solve(arena, root, max_depth(arena, pair)) {
                Outcome::Won => roots.push(root),
                Outcome::Lost => return Ok(None),
                Outcome::Stopped(_, bound) => return Err(bound),
            }
        }
        Ok(Some(roots))
    }

    /// A term with triggers for its variables in HOP, and with all input tests for them in HOπP.
    fn instances(&self, arena: &mut Arena, term: Process) -> Bounded<Vec<Process>> {
        if arena.calculus == Calculus::Hop {
            return Ok(vec![arena.with_triggers(term, &self.variables)?]);
        }
        let (mut instances, values) = (vec![term], arena.inputs.clone());
        for &variable in &self.variables {
            let store = arena.store();
            store.spend(instances.len() * values.len())?;
            let choices =
                instances.iter().flat_map(|&p| values.iter().map(move |&value| (p, value)));
            let put = |(p, value)| store.edit(p, Edit::Substitute(variable, value));
            instances = choices.map(put).collect::<Bounded<_>>()?;
        }
        Ok(instances)
    }

    fn profile(&mut self, arena: &mut Arena, process: Process, rounds: u32) -> Bounded<Profile> {
        arena.store().spend(1)?;
        if let Some(&known) = self.known.get(&(process, rounds)) {
            return Ok(known);
        }
        let mut observations = Vec::new();
        if rounds > 0 {
            let answers = arena.answers(process)?;
            answers.cut.map_or(Ok(()), Err)?;
            for (step, _) in &answers.found {
                let mut after = |next| deeply(|| self.profile(arena, next, rounds - 1));
                let message = step.message.map(&mut after).transpose()?;
                observations.push((step.label, step.extrudable, message, after(step.target)?));
            }
            observations.sort_unstable();
            observations.dedup();
        }
        let profile = self.profiles.intern((arena.interface(process), observations.into()));
        self.known.insert((process, rounds), profile);
        Ok(profile)
    }
}

fn undecided(arena: &mut Arena, terms: &[Process], bound: Bound) -> Error {
    let error = stop(bound, arena.limits);
    if bound == Bound::Steps {
        return error;
    }
    let hint = if terms.iter().any(|&term| arena.store().facts(term).replicates) {
        " (`--without replication` leaves such terms out)"
    } else {
        ""
    };
    let terms: Vec<String> = terms.iter().map(|&term| mention(&arena.print(term))).collect();
    error.within(format!("cannot classify {}{hint}", terms.join(" against ")))
}
