//! Evidence that processes are bisimilar, and that they are not.

use super::contextual::{Action, Derivation};
use super::game::{ANY_DELAY, Game, Move, NamesId};
use super::process::{Head, ProcessId};
use crate::cert::passivation::{Attack, Challenge, Label, Pair};
use crate::check::congruence::Equations;
use crate::error::{Result, ensure, reject};
use crate::syntax::ids::{HashMap, HashSet, Interner, id_type};
use crate::syntax::passivation::NodeId;

/// A number of rounds. `None` is for ever.
type Rounds = Option<u32>;

/// A bisimulation, up to the normal form, identity, and renaming the triggers of a pair. In a chain
/// of HOP it is also up to strong bisimilarity, and perhaps up to `|`.
#[derive(Default)]
pub struct Relation<'e> {
    rounds: HashMap<[ProcessId; 2], Rounds>,
    /// What may rewrite the targets of a move.
    strong: Option<&'e mut Equations<ProcessId>>,
    /// Some pair of HOπP has a higher-order barb, so other tests might tell it apart.
    pub rests_on_tests: bool,
}

impl<'e> Relation<'e> {
    pub fn check(game: &mut Game, pairs: &[Pair]) -> Result<Self> {
        Self::up_to(game, pairs, None, &[])
    }

    /// P R Q for n + 1 rounds  only if  P and Q have one interface, and each move of either has
    /// an answer whose successors are in R for n rounds.
    pub fn up_to(
        game: &mut Game,
        pairs: &[Pair],
        strong: Option<&'e mut Equations<ProcessId>>,
        products: &[Vec<[NodeId; 2]>],
    ) -> Result<Self> {
        let mut relation = Self { strong, ..Self::default() };
        for pair in pairs {
            let terms = game.table.pair(pair.terms)?;
            if !products.is_empty() {
                sends_nothing(game, terms)?;
            }
            let key = relation.key(game, terms)?;
            relation.rounds.insert(key, pair.rounds);
        }
        for (index, factors) in products.iter().enumerate() {
            relation
                .product(game, factors)
                .map_err(|e| e.within(format_args!("product {index}")))?;
        }
        for (index, pair) in pairs.iter().enumerate() {
            relation
                .step(game, pair)
                .map_err(|error| error.within(format_args!("pair {index}")))?;
        }
        Ok(relation)
    }

    /// P1 | ... | Pn  R  Q1 | ... | Qn  if  each Pi R Qi. No process is ever sent, so a
    /// communication is two first-order moves, and each of them has its weak answer.
    fn product(&mut self, game: &mut Game, factors: &[[NodeId; 2]]) -> Result<()> {
        let mut whole = [game.table.processes.make(Head::Nil, &[])?; 2];
        for &factor in factors {
            let factor = game.table.pair(factor)?;
            sends_nothing(game, factor)?;
            ensure!(self.relates(game, factor, None)?, "product-factor", "a factor is not related");
            for (whole, part) in whole.iter_mut().zip(factor) {
                *whole = game.table.processes.make(Head::Par, &[*whole, part])?;
            }
        }
        let key = self.key(game, whole)?;
        self.rounds.insert(key, None);
        Ok(())
    }

    fn key(&mut self, game: &mut Game, pair: [ProcessId; 2]) -> Result<[ProcessId; 2]> {
        let mut key = game.table.processes.position(pair)?;
        if let Some(strong) = &mut self.strong {
            key = key.map(|process| strong.class(process));
            key.sort_unstable();
        }
        Ok(key)
    }

    fn step(&mut self, game: &mut Game, pair: &Pair) -> Result<()> {
        let [left, right] = game.table.pair(pair.terms)?;
        let is_closed = game.table.variables(&[left, right]).is_empty();
        ensure!(is_closed, "relation-open", "a game is played on closed processes");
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

    pub fn relates(
        &mut self,
        game: &mut Game,
        pair: [ProcessId; 2],
        rounds: Rounds,
    ) -> Result<bool> {
        if pair[0] == pair[1] || rounds == Some(0) {
            return Ok(true);
        }
        let key = self.key(game, pair)?;
        Ok(match (self.rounds.get(&key), rounds) {
            (Some(None), _) => true,
            (Some(&Some(granted)), Some(needed)) => granted >= needed,
            _ => key[0] == key[1],
        })
    }
}

fn sends_nothing(game: &mut Game, pair: [ProcessId; 2]) -> Result<()> {
    for process in pair {
        let sends = |head| matches!(head, Head::Output(_) | Head::Locality(_));
        ensure!(
            game.table.is_closed(process) && !game.table.processes.contains(process, sends)?,
            "product-output",
            "up to `|`, no process may have an output, a locality or a free variable"
        );
    }
    Ok(())
}

/// Whether each move of the attacker has an answer with all its successors related.
pub fn simulates(
    game: &mut Game,
    [attacker, defender]: [ProcessId; 2],
    delay: u32,
    mut related: impl FnMut(&mut Game, [ProcessId; 2]) -> Result<bool>,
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

/// P ⇒ P' -α->  and the prefix of α occurs nowhere in Q  ⊢  Q has no answer, since silent steps
/// create no prefix. Gives the side of P, and that prefix.
pub fn barb(game: &mut Game, path: &[NodeId], goal: [ProcessId; 2]) -> Result<(usize, Head)> {
    let path = path.iter().map(|&term| game.table.process(term)).collect::<Result<Vec<_>>>()?;
    let Some(side) = goal.iter().position(|subject| path.first() == Some(subject)) else {
        reject!("barb-start", "the path does not start at a subject")
    };
    let processes = &mut game.table.processes;
    let mut steps = Derivation::new(processes).steps(goal[side])?;
    for (index, &next) in path.iter().enumerate().skip(1) {
        let follows = steps.iter().any(|it| (it.action, it.continuation) == (Action::Tau, next));
        ensure!(follows, "barb-step", "no silent step leads to term {index} of the path");
        steps = Derivation::new(processes).steps(next)?;
    }
    for prefix in steps.iter().map(|step| step.action.head()).filter(|&head| head != Head::Tau) {
        let could_answer = |head| match head {
            Head::Locality(a) => Head::Output(a) == prefix,
            _ => head == prefix,
        };
        if !processes.contains(goal[1 - side], could_answer)? {
            return Ok((side, prefix));
        }
    }
    reject!(
        "barb-absent",
        "the defender has the prefix of each visible move at the end of the path"
    )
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
