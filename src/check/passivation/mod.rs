//! The claims `equiv` and `howe`, about processes of HOP and HOπP.

mod base;
mod bisimilarity;
pub mod closure;
mod contextual;
mod fragment;
pub mod game;
mod graph;
mod howe;
pub mod process;
pub mod table;

use self::bisimilarity::Relation;
use self::game::Game;
pub use self::graph::graph;
use self::process::ProcessId;
use self::table::Table;
use super::Context;
use crate::cert::claim::{Equivalence, Kind, Verdict};
use crate::cert::passivation::{Argument, Evidence, Tests};
use crate::error::{Result, ensure, reject};
use crate::syntax::passivation::Calculus;
use crate::syntax::term::Language;

const SENSE: [&str; 2] = ["equivalence", "tests"];

pub fn check(cx: &Context, evidence: &Evidence) -> Result<()> {
    let claim = cx.claim;
    // Evidence for `holds` also shows the weaker fact of an `unknown`.
    let is_bounded = claim.verdict == Verdict::Unknown;
    let positive = if is_bounded { Verdict::Unknown } else { Verdict::Holds };
    match &evidence.argument {
        Argument::Relation { pairs, .. } => {
            let bound: &[&str] = if is_bounded { &["depth"] } else { &[] };
            claim.expect(Kind::Equiv, positive, 2, &[&SENSE, bound])?;
            let (mut game, subjects) = subjects(cx, evidence)?;
            let relation = Relation::check(&mut game, pairs)?;
            let is_related = relation.relates(&mut game, subjects, claim.depth)?;
            ensure!(
                is_related,
                "relation-goal",
                "the claim's processes are not related for so long"
            );
            let is_honest = is_bounded || !relation.rests_on_tests;
            ensure!(
                is_honest,
                "relation-tests",
                "a pair has a higher-order barb, so rests on tests"
            );
            Ok(())
        }
        Argument::Strategy(attacks) => {
            claim.expect(Kind::Equiv, Verdict::Fails, 2, &[&SENSE])?;
            let (mut game, subjects) = subjects(cx, evidence)?;
            bisimilarity::strategy(&mut game, attacks, subjects)
        }
        Argument::Closure(closure) => {
            claim.expect(Kind::Howe, positive, 0, &[&SENSE, &["fragment", "lemmas"]])?;
            let Some(fragment) = &claim.fragment else { reject!("claim-field", "no fragment") };
            howe::closure(&mut game(cx, fragment.calculus, evidence)?, claim, fragment, closure)
        }
        Argument::Counterexample { pairs, derivation, strategy } => {
            claim.expect(Kind::Howe, Verdict::Fails, 0, &[&SENSE, &["fragment"]])?;
            let Some(fragment) = &claim.fragment else { reject!("claim-field", "no fragment") };
            let mut game = game(cx, fragment.calculus, evidence)?;
            howe::counterexample(&mut game, fragment, pairs, derivation, strategy)
        }
    }
}

/// The game of a claim about two processes, and the position where it starts.
fn subjects<'a>(cx: &Context<'a>, evidence: &Evidence) -> Result<(Game<'a>, [ProcessId; 2])> {
    let left = cx.term(0, &[Language::Hop, Language::Hopi])?;
    let right = cx.term(1, &[left.language])?;
    let mut game = game(cx, Calculus::of(left.language), evidence)?;
    let start = [game.table.read_process(&left.source)?, game.table.read_process(&right.source)?];
    Ok((game, start))
}

fn game<'a>(cx: &Context<'a>, calculus: Calculus, evidence: &Evidence) -> Result<Game<'a>> {
    let weak = match cx.claim.equivalence {
        Some(Equivalence::Strong) => false,
        Some(Equivalence::Weak) => true,
        _ => reject!("claim-equivalence", "higher-order bisimilarity is strong or weak"),
    };
    let tests = cx.claim.tests.as_ref();
    let fits = tests.is_some() == (calculus == Calculus::Hopi);
    ensure!(fits, "claim-field", "a claim has tests just if it is about HOπP");
    let table = Table::new(calculus, &evidence.symbols, &evidence.terms, cx.limits)?;
    Game::new(table, weak, tests.unwrap_or(&Tests::default()))
}
