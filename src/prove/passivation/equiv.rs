//! Decides the claim `equiv`.

use super::arena::{Arena, stop};
use super::chain::Joiner;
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
use crate::syntax::passivation::Calculus;
use crate::syntax::term::Language;

struct Decision {
    verdict: Verdict,
    depth: Option<u32>,
    argument: Argument,
}

impl Prove for statement::Game<'_> {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { bisimilarity, verdict: _, depth: _ } = self;
        let share = |positions: u64, steps: u64| Limits {
            positions: cx.limits.positions / positions,
            steps: cx.limits.steps / steps,
            ..cx.limits.clone()
        };
        // Tests multiply the positions, and many games of HOπP are decided with few of them. The inputs
        // keep their numbers, so such evidence fits the whole claim.
        let decided = |inputs: &[String], limits: &Limits| {
            let tests = Tests { inputs: inputs.to_vec(), outputs: Vec::new() };
            let few = Bisimilarity { tests: bisimilarity.tests.and(Some(&tests)), ..bisimilarity };
            attempt(cx, few, limits).ok().filter(|it| it.claim.verdict != Verdict::Unknown)
        };
        let bare = Bisimilarity { tests: None, ..bisimilarity };
        let (arena, subjects) = open(cx, bare, cx.limits)?;
        // A finite relation comes first, since it trusts least. In weak HOP, nothing else exports to Coq.
        let first = match (bisimilarity.calculus, bisimilarity.weak) {
            (Calculus::Hop, _) if max_depth(&arena, subjects) == u64::MAX => share(1, 16),
            (Calculus::Hop, true) => share(8, 64),
            _ => share(32, 256),
        };
        if let Some(certificate) = decided(&[], &first) {
            return Ok(certificate);
        }
        if let Some(certificate) = barb(cx, bare, &share(1, 64)).or_else(|| chain(cx, bare)) {
            return Ok(certificate);
        }
        let Some(tests) = bisimilarity.tests else { return attempt(cx, bisimilarity, cx.limits) };
        let few = decided(&[], &share(4, 8)).or_else(|| decided(&tests.inputs, &share(4, 8)));
        // The searches above may have taken nearly half of all steps.
        few.map_or_else(|| attempt(cx, bisimilarity, &share(1, 2)), Ok)
    }
}

/// An arena with the subjects, and with an empty table of terms.
fn open<'a>(
    cx: &Context,
    bisimilarity: Bisimilarity,
    limits: &'a Limits,
) -> Result<(Arena<'a>, [Process; 2])> {
    let left = cx.term(0, &[Language::Hop, Language::Hopi])?;
    let right = cx.term(1, &[left.language])?;
    let mut arena = Arena::new(bisimilarity, Ledger::default(), limits)?;
    let subjects = [arena.subject(&left.source)?, arena.subject(&right.source)?];
    // Beside a closed process, a free variable is a slip of the pen: the parser says where.
    if subjects.iter().any(|&term| arena.variables(&[term]).is_empty()) {
        arena.read(&left.source).and(arena.read(&right.source))?;
    }
    arena.ledger.clear();
    Ok((arena, subjects))
}

fn chain(cx: &Context, bisimilarity: Bisimilarity) -> Option<Certificate> {
    let (mut arena, subjects) = open(cx, bisimilarity, cx.limits).ok()?;
    let mut joiner = Joiner::default();
    joiner.join(&mut arena, subjects, cx.limits.steps / 8).then(|| {
        let argument = Argument::Chain(joiner.write(&mut arena));
        cx.certificate(Verdict::Holds, arena.ledger.evidence(argument))
    })
}

fn barb(cx: &Context, bisimilarity: Bisimilarity, limits: &Limits) -> Option<Certificate> {
    [[0, 1], [1, 0]].into_iter().filter(|_| bisimilarity.weak).find_map(|sides| {
        let (mut arena, subjects) = open(cx, bisimilarity, limits).ok()?;
        let path = arena.unanswered(sides.map(|side| subjects[side])).ok()??;
        let argument = Argument::Barb(path.into_iter().map(|term| arena.write(term)).collect());
        Some(cx.certificate(Verdict::Fails, arena.ledger.evidence(argument)))
    })
}

fn attempt(cx: &Context, bisimilarity: Bisimilarity, limits: &Limits) -> Result<Certificate> {
    let (mut arena, subjects) = open(cx, bisimilarity, limits)?;
    let decision = arena.start(subjects).and_then(|start| decide(&mut arena, start));
    let Decision { mut verdict, depth, argument } =
        decision.map_err(|bound| stop(bound, cx.limits))?;
    // Triggers are just one instance of open terms.
    if verdict == Verdict::Holds && !arena.variables(&subjects).is_empty() {
        verdict = Verdict::Unknown;
    }
    let mut certificate = cx.certificate(verdict, arena.ledger.evidence(argument));
    certificate.claim.depth = depth;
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
