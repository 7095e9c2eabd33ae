//! Decides the claim `equiv`.

use super::arena::{Arena, stop};
use super::game::{Doubt, Game, Outcome};
use super::ledger::Ledger;
use super::store::{Bounded, Process};
use super::witness;
use crate::cert::Certificate;
use crate::cert::claim::Verdict;
use crate::cert::passivation::{Argument, Bound, Tests};
use crate::cert::statement::passivation::{self as statement, Bisimilarity};
use crate::error::Result;
use crate::limits::Limits;
use crate::prove::{Context, Prove};
use crate::syntax::term::Language;

struct Decision {
    verdict: Verdict,
    depth: Option<u32>,
    argument: Argument,
}

impl Prove for statement::Game<'_> {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { bisimilarity, verdict: _, depth: _ } = self;
        // Tests multiply the positions, and many games of HOπP are decided with few of them. The inputs
        // keep their numbers, so such evidence fits the whole claim.
        if let Some(tests) = bisimilarity.tests {
            let mut limits = cx.limits.clone();
            (limits.positions, limits.steps) = (limits.positions / 4, limits.steps / 8);
            for inputs in [Vec::new(), tests.inputs.clone()] {
                let tests = Some(&Tests { inputs, outputs: Vec::new() });
                if let Ok(certificate) =
                    attempt(cx, Bisimilarity { tests, ..bisimilarity }, &limits)
                    && certificate.claim.verdict != Verdict::Unknown
                {
                    return Ok(certificate);
                }
            }
        }
        attempt(cx, bisimilarity, cx.limits)
    }
}

fn attempt(cx: &Context, bisimilarity: Bisimilarity, limits: &Limits) -> Result<Certificate> {
    let left = cx.term(0, &[Language::Hop, Language::Hopi])?;
    let right = cx.term(1, &[left.language])?;
    let mut arena = Arena::new(bisimilarity, Ledger::default(), limits)?;
    let start = [arena.read(&left.source)?, arena.read(&right.source)?];
    arena.ledger.clear();
    let decision = decide(&mut arena, start).map_err(|bound| stop(bound, limits))?;
    let mut certificate =
        cx.certificate(decision.verdict, arena.ledger.evidence(decision.argument));
    certificate.claim.depth = decision.depth;
    Ok(certificate)
}

/// `--max-depth` is for games that may go on for ever, so a long finite process is not cut short.
pub fn max_depth(arena: &Arena, pair: [Process; 2]) -> u64 {
    let replicates = pair.iter().any(|&process| arena.semantics.store.facts(process).replicates);
    if replicates { arena.limits.depth } else { u64::MAX }
}

fn decide(arena: &mut Arena, start: [Process; 2]) -> Bounded<Decision> {
    // A context `b[□]` makes a new output of every output.
    let depth =
        if arena.tests.outputs.is_empty() { max_depth(arena, start) } else { arena.limits.depth };
    let first = play(arena, start, Game::new(Doubt::FavoursDefender), depth);
    let stopped = match &first {
        Ok(Decision { argument: Argument::Relation { stopped, .. }, .. }) => *stopped,
        Ok(_) => None,
        Err(bound) => Some(*bound),
    };
    if matches!(stopped, Some(Bound::Silence | Bound::TermSize | Bound::Shape)) {
        // The defender may still win with the answers that are known.
        let mut game = Game::new(Doubt::FavoursAttacker);
        if let Some(root) = game.position(arena, start)?
            && let Outcome::Won = game.solve(arena, root, depth)
        {
            arena.ledger.clear();
            return play(arena, start, game, depth);
        }
    }
    first
}

fn play(arena: &mut Arena, start: [Process; 2], mut game: Game, depth: u64) -> Bounded<Decision> {
    let root = game.position(arena, start)?;
    let roots = root.as_slice();
    let (verdict, depth, stopped) = match root.map(|root| (root, game.solve(arena, root, depth))) {
        Some((root, Outcome::Lost)) => {
            let argument = Argument::Strategy(witness::strategy(arena, &mut game, root)?);
            return Ok(Decision { verdict: Verdict::Fails, depth: None, argument });
        }
        Some((_, Outcome::Stopped(0, bound) | Outcome::Stopped(1, bound @ Bound::Steps))) => {
            return Err(bound);
        }
        // The checker has no more steps than we had, so it is spared the last round.
        Some((_, Outcome::Stopped(rounds, Bound::Steps))) => {
            (Verdict::Unknown, Some(rounds - 1), Some(Bound::Steps))
        }
        Some((_, Outcome::Stopped(rounds, bound))) => (Verdict::Unknown, Some(rounds), Some(bound)),
        _ if witness::rests_on_tests(arena, &game, roots)? => (Verdict::Unknown, None, None),
        _ => (Verdict::Holds, None, None),
    };
    let pairs = witness::relation(arena, &game, roots, depth);
    Ok(Decision { verdict, depth, argument: Argument::Relation { pairs, stopped } })
}
