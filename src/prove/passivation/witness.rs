//! Evidence from a game that has been played.

use super::arena::Arena;
use super::game::{Game, Position, State};
use super::store::Bounded;
use crate::cert::passivation::{Attack, Challenge, Pair};
use crate::syntax::ids::HashSet;

/// The relation that the defender holds from `roots`: for ever, or for some rounds.
pub fn relation(
    arena: &mut Arena,
    game: &Game,
    roots: &[Position],
    rounds: Option<u32>,
) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (position, depth) in game.survey(roots, true) {
        if let State::Open { delay, .. } = game.states[position]
            && rounds.is_none_or(|rounds| depth < rounds)
        {
            let terms = game.pairs[position].map(|process| arena.write(process));
            pairs.push(Pair { terms, delay, rounds: rounds.map(|rounds| rounds - depth) });
        }
    }
    pairs
}

/// Whether some pair that the defender holds is related only as far as the tests can tell.
pub fn rests_on_tests(arena: &mut Arena, game: &Game, roots: &[Position]) -> Bounded<bool> {
    for (position, _) in game.survey(roots, true) {
        let [left, right] = game.pairs[position];
        if arena.needs_tests(left)? || arena.needs_tests(right)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The attacker's strategy from a lost position, which comes last.
pub fn strategy(arena: &mut Arena, game: &mut Game, root: Position) -> Bounded<Vec<Attack>> {
    let (mut needed, mut seen, mut next) = (vec![root], HashSet::from_iter([root]), 0);
    while let Some(&position) = needed.get(next) {
        next += 1;
        if let State::Lost { threat: Some((side, challenge)), .. } = game.states[position] {
            let refutations = game.refutations(arena, position, side, challenge)?;
            needed.extend(refutations.into_iter().filter(|&later| seen.insert(later)));
        }
    }
    needed.sort_by_key(|&position| game.height(position));
    let attack = |position: Position| {
        let State::Lost { threat, .. } = game.states[position] else { return None };
        let (side, pair) = (threat.map_or(0, |(side, _)| side), game.pairs[position]);
        let challenge = threat.map(|(_, step)| Challenge {
            label: step.label,
            message: step.message.map(|message| arena.write(message)),
            target: arena.write(step.target),
        });
        let (attacker, defender) = (arena.write(pair[side]), arena.write(pair[1 - side]));
        Some(Attack { attacker, defender, challenge })
    };
    Ok(needed.into_iter().filter_map(attack).collect())
}
