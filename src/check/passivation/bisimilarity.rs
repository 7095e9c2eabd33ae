//! Evidence that processes are bisimilar, and that they are not.

use super::game::{ANY_DELAY, Game, Move, NamesId};
use super::process::ProcessId;
use crate::cert::passivation::{Attack, Challenge, Label, Pair};
use crate::error::{Result, ensure, reject};
use crate::syntax::ids::{HashMap, HashSet, Interner, id_type};

/// A number of rounds. `None` is for ever.
type Rounds = Option<u32>;

/// A bisimulation, up to the normal form, identity, and renaming the triggers of a pair.
pub struct Relation {
    rounds: HashMap<[ProcessId; 2], Rounds>,
    /// Some pair of HOπP has a higher-order barb, so other tests might tell it apart.
    pub rests_on_tests: bool,
}

impl Relation {
    /// P R Q for n + 1 rounds  only if  P and Q have one interface, and each move of either has
    /// an answer whose successors are in R for n rounds.
    pub fn check(game: &mut Game, pairs: &[Pair]) -> Result<Self> {
        let mut relation = Self { rounds: HashMap::default(), rests_on_tests: false };
        for pair in pairs {
            let position = game.table.processes.position(game.table.pair(pair.terms)?)?;
            relation.rounds.insert(position, pair.rounds);
        }
        for (index, pair) in pairs.iter().enumerate() {
            relation
                .step(game, pair)
                .map_err(|error| error.within(format_args!("pair {index}")))?;
        }
        Ok(relation)
    }

    fn step(&mut self, game: &mut Game, pair: &Pair) -> Result<()> {
        let [left, right] = game.table.pair(pair.terms)?;
        let alike = game.interface(left) == game.interface(right);
        ensure!(alike, "relation-names", "the processes have different free names");
        self.rests_on_tests |= game.needs_tests(left)? || game.needs_tests(right)?;
        let rounds = pair.rounds.map(|rounds| rounds.saturating_sub(1));
        for (side, processes) in [("first", [left, right]), ("second", [right, left])] {
            let related = |game: &mut Game, pair| self.relates(game, pair, rounds);
            let is_answered = simulates(game, processes, pair.delay, related)?;
            ensure!(is_answered, "relation-answer", "a move of the {side} process has no answer");
        }
        Ok(())
    }

    pub fn relates(&self, game: &mut Game, pair: [ProcessId; 2], rounds: Rounds) -> Result<bool> {
        if pair[0] == pair[1] || rounds == Some(0) {
            return Ok(true);
        }
        Ok(match (self.rounds.get(&game.table.processes.position(pair)?), rounds) {
            (Some(None), _) => true,
            (Some(&Some(granted)), Some(needed)) => granted >= needed,
            _ => false,
        })
    }
}

/// Whether each move of the attacker has an answer with all its successors related.
pub fn simulates(
    game: &mut Game,
    [attacker, defender]: [ProcessId; 2],
    delay: u32,
    related: impl Fn(&mut Game, [ProcessId; 2]) -> Result<bool>,
) -> Result<bool> {
    let answers = game.answers(defender, delay)?;
    'challenges: for challenge in game.moves(attacker)?.iter() {
        'answers: for &answer in challenge.among(&answers) {
            game.spend(1)?;
            for successor in challenge.successors(answer) {
                if !related(game, successor)? {
                    continue 'answers;
                }
            }
            continue 'challenges;
        }
        return Ok(false);
    }
    Ok(true)
}

/// Confirms that the attacker wins from `goal`.
pub fn strategy(game: &mut Game, attacks: &[Attack], goal: [ProcessId; 2]) -> Result<()> {
    let mut won = HashSet::default();
    for (index, row) in attacks.iter().enumerate() {
        let pair = game.table.pair([row.attacker, row.defender])?;
        attack(game, pair, row.challenge.as_ref(), &won)
            .map_err(|error| error.within(format_args!("attack {index}")))?;
        won.insert(game.table.processes.position(pair)?);
    }
    let goal = game.table.processes.position(goal)?;
    ensure!(won.contains(&goal), "strategy-goal", "no attack is on the claim's processes");
    Ok(())
}

/// The attacker wins (P, Q)  if  their interfaces differ, or P has a move such that every answer
/// of Q has a successor that the attacker has won before.
fn attack(
    game: &mut Game,
    [attacker, defender]: [ProcessId; 2],
    challenge: Option<&Challenge>,
    won: &HashSet<[ProcessId; 2]>,
) -> Result<()> {
    let Some(&Challenge { label, message, target }) = challenge else {
        let differ = game.interface(attacker) != game.interface(defender);
        ensure!(differ, "strategy-names", "free names do not tell the processes apart");
        return Ok(());
    };
    let message = message.map(|term| game.table.process(term)).transpose()?;
    let named = (label, message, game.table.process(target)?);
    let (moves, answers) = (game.moves(attacker)?, game.answers(defender, ANY_DELAY)?);
    game.spend(moves.len())?;
    // Moves of HOπP may differ just in the names that they could extrude. Any of them will do.
    let mut is_move = false;
    for &challenge in moves.iter().filter(|m| (m.label, m.message, m.target) == named) {
        is_move = true;
        if refutes(game, challenge, &answers, won)? {
            return Ok(());
        }
    }
    ensure!(is_move, "strategy-move", "the attacker has no such move");
    reject!("strategy-answer", "the defender has an answer that no earlier attack refutes")
}

fn refutes(
    game: &mut Game,
    challenge: Move,
    answers: &[Move],
    won: &HashSet<[ProcessId; 2]>,
) -> Result<bool> {
    for &answer in challenge.among(answers) {
        let mut is_refuted = false;
        for successor in challenge.successors(answer) {
            is_refuted |= won.contains(&game.table.processes.position(successor)?);
        }
        if !is_refuted {
            return Ok(false);
        }
    }
    Ok(true)
}

id_type!(ProfileId);

/// A move, with the profiles of its message and of its target.
type Observation = (Label, Option<NamesId>, Option<ProfileId>, ProfileId);

/// All that some rounds of the game can see of a process. Bisimilar processes have equal profiles,
/// so profiles tell many processes apart at once.
#[derive(Default)]
pub struct Profiles {
    profiles: Interner<ProfileId, (Option<NamesId>, Vec<Observation>)>,
    known: HashMap<(ProcessId, u32), ProfileId>,
}

impl Profiles {
    /// It recurses on `rounds`, so callers keep that small.
    pub fn of(&mut self, game: &mut Game, process: ProcessId, rounds: u32) -> Result<ProfileId> {
        game.spend(1)?;
        if let Some(&known) = self.known.get(&(process, rounds)) {
            return Ok(known);
        }
        let mut seen = Vec::new();
        if let Some(fewer) = rounds.checked_sub(1) {
            for step in game.answers(process, ANY_DELAY)?.iter() {
                let message = step.message.map(|sent| self.of(game, sent, fewer)).transpose()?;
                let target = self.of(game, step.target, fewer)?;
                seen.push((step.label, step.extrudable, message, target));
            }
        }
        seen.sort_unstable();
        seen.dedup();
        let profile = self.profiles.intern((game.interface(process), seen));
        self.known.insert((process, rounds), profile);
        Ok(profile)
    }
}
