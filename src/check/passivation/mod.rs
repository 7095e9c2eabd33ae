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
use super::{Check, Context, other_kind};
use crate::cert::claim::Verdict;
use crate::cert::passivation::{Argument, Evidence, Tests};
use crate::cert::statement::passivation::{self as statement, Bisimilarity, Howe};
use crate::cert::{self, Evidence::Passivation};
use crate::error::{Result, ensure};
use crate::syntax::term::Language;

/// Evidence for `holds` also shows the weaker fact of an `unknown`.
fn positive(verdict: Verdict) -> Result<()> {
    if verdict == Verdict::Unknown { Ok(()) } else { verdict.must_be(Verdict::Holds) }
}

impl Check for statement::Game<'_> {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, bisimilarity, depth } = self;
        let Passivation(evidence) = evidence else { return other_kind() };
        let mut game = game(cx, bisimilarity, evidence)?;
        let mut read = |index: usize| -> Result<ProcessId> {
            game.table.read_process(&cx.term(index, &[Language::Hop, Language::Hopi])?.source)
        };
        let subjects = [read(0)?, read(1)?];
        match &evidence.argument {
            // R is a bisimulation, P R Q, no pair of R needs a test  ⊢  P ~ Q
            Argument::Relation { pairs, .. } => {
                positive(verdict)?;
                let relation = Relation::check(&mut game, pairs)?;
                let is_related = relation.relates(&mut game, subjects, depth)?;
                ensure!(is_related, "relation-goal", "the processes are not related for so long");
                ensure!(
                    verdict == Verdict::Unknown || !relation.rests_on_tests,
                    "relation-tests",
                    "a pair has a higher-order barb, so rests on tests"
                );
                Ok(())
            }
            // the attacker wins from (P, Q)  ⊢  P ≁ Q
            Argument::Strategy(attacks) => {
                verdict.must_be(Verdict::Fails)?;
                bisimilarity::strategy(&mut game, attacks, subjects)
            }
            Argument::Closure(_) | Argument::Counterexample { .. } => other_kind(),
        }
    }
}

impl Check for Howe<'_> {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, bisimilarity, fragment, lemmas } = self;
        let Passivation(evidence) = evidence else { return other_kind() };
        let mut game = game(cx, bisimilarity, evidence)?;
        match &evidence.argument {
            // a relation is closed under Howe's rules, and has no new closed pair  ⊢  so has R•
            Argument::Closure(closure) => {
                positive(verdict)?;
                howe::closure(&mut game, verdict, fragment, lemmas, closure)
            }
            // P R• Q is derived, P and Q are closed, not P R Q  ⊢  R• adds a closed pair
            Argument::Counterexample { pairs, derivation, strategy } => {
                verdict.must_be(Verdict::Fails)?;
                howe::counterexample(&mut game, fragment, pairs, derivation, strategy)
            }
            Argument::Relation { .. } | Argument::Strategy(_) => other_kind(),
        }
    }
}

fn game<'a>(cx: &Context<'a>, bisimilarity: Bisimilarity, evidence: &Evidence) -> Result<Game<'a>> {
    let Bisimilarity { calculus, weak, tests } = bisimilarity;
    let table = Table::new(calculus, &evidence.symbols, &evidence.terms, cx.limits)?;
    Game::new(table, weak, tests.unwrap_or(&Tests::default()))
}
