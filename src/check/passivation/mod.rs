//! The claims `equiv` and `howe`, about processes of HOP and HOπP.

mod base;
mod bisimilarity;
mod chain;
pub mod closure;
pub mod congruence;
mod contextual;
mod fragment;
pub mod game;
mod graph;
mod howe;
pub mod process;
pub mod table;

use self::bisimilarity::Relation;
use self::chain::Joined;
use self::game::Game;
pub use self::graph::graph;
use self::process::ProcessId;
use self::table::Table;
use super::{Check, Context, other_kind};
use crate::cert::claim::Verdict;
use crate::cert::passivation::{Argument, Evidence, Tests};
use crate::cert::statement::Statement;
use crate::cert::statement::passivation::{self as statement, Bisimilarity, Howe};
use crate::cert::{self, Evidence::Passivation};
use crate::error::{Result, ensure};
use crate::syntax::passivation::Calculus;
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
        let terms = subjects(cx, bisimilarity, &mut game.table)?;
        let variables = game.table.variables(&terms);
        // One instance can tell open terms apart, but only a base speaks for all instances.
        let mut instance = |term| game.table.with_triggers(term, &variables);
        let subjects = [instance(terms[0])?, instance(terms[1])?];
        match &evidence.argument {
            // R is a bisimulation, P R Q, no pair of R needs a test  ⊢  P ~ Q
            Argument::Relation { pairs, .. } => {
                positive(verdict)?;
                let is_whole = verdict == Verdict::Unknown || variables.is_empty();
                ensure!(is_whole, "relation-open", "a game on triggers does not prove open terms");
                let mut relation = Relation::check(&mut game, pairs)?;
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
            // each link relates bisimilar terms, the links lead from P to Q  ⊢  P ~ Q
            Argument::Chain(chain) => {
                verdict.must_be(Verdict::Holds)?;
                let is_joined = Joined::check(&mut game, chain)?.has(terms);
                ensure!(is_joined, "chain-goal", "nothing leads from one subject to the other");
                Ok(())
            }
            // P silently reaches a move whose prefix Q lacks  ⊢  P ≁ Q
            Argument::Barb(path) => {
                verdict.must_be(Verdict::Fails)?;
                bisimilarity::barb(&mut game, path, subjects).map(drop)
            }
            Argument::Closure(_)
            | Argument::Counterexample { .. }
            | Argument::ChainedClosure { .. } => other_kind(),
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
                howe::closure(&mut game, verdict, fragment, lemmas, closure, None)
            }
            Argument::ChainedClosure { closure, chain } => {
                verdict.must_be(Verdict::Holds)?;
                howe::closure(&mut game, verdict, fragment, lemmas, closure, Some(chain))
            }
            // P R• Q is derived, P and Q are closed, not P R Q  ⊢  R• adds a closed pair
            Argument::Counterexample { pairs, derivation, strategy } => {
                verdict.must_be(Verdict::Fails)?;
                howe::counterexample(&mut game, fragment, pairs, derivation, strategy)
            }
            Argument::Relation { .. }
            | Argument::Strategy(_)
            | Argument::Chain(_)
            | Argument::Barb(_) => other_kind(),
        }
    }
}

fn game<'a>(cx: &Context<'a>, bisimilarity: Bisimilarity, evidence: &Evidence) -> Result<Game<'a>> {
    let Bisimilarity { calculus, weak, tests } = bisimilarity;
    let table = Table::new(calculus, &evidence.symbols, &evidence.terms, cx.limits)?;
    Game::new(table, weak, tests.unwrap_or(&Tests::default()))
}

fn subjects(cx: &Context, bisimilarity: Bisimilarity, table: &mut Table) -> Result<[ProcessId; 2]> {
    let mut read = |index: usize| {
        let source = &cx.term(index, &[Language::Hop, Language::Hopi])?.source;
        let term = table.read(source, bisimilarity.role())?;
        table.process(term)
    };
    Ok([read(0)?, read(1)?])
}

/// The end of the sentence: what free variables stand for, and what the evidence trusts.
pub fn remarks(cx: &Context, evidence: &Evidence) -> Result<String> {
    let mut text = String::new();
    let bisimilarity = match cx.statement {
        Statement::Game(statement::Game { bisimilarity, verdict, .. }) => {
            let mut table = Table::new(bisimilarity.calculus, &[], &[], cx.limits)?;
            let terms = subjects(cx, bisimilarity, &mut table)?;
            if !table.variables(&terms).is_empty() {
                text += match verdict {
                    Verdict::Holds => ", whatever processes their free variables stand for",
                    Verdict::Fails => ", if each free variable stands for a trigger",
                    Verdict::Unknown => "; in that game each free variable stands for a trigger",
                };
            }
            bisimilarity
        }
        Statement::Howe(Howe { bisimilarity, .. }) => {
            let is_exact = matches!(evidence.argument, Argument::ChainedClosure { .. });
            if is_exact && bisimilarity.calculus == Calculus::Hop && !bisimilarity.weak {
                text += "; terms of the fragment that triggers do not tell apart are bisimilar in \
                    all instances";
            }
            bisimilarity
        }
        _ => return Ok(text),
    };
    let mut trusted = vec!["the laws of the normal form"];
    trusted.extend(match &evidence.argument {
        Argument::Chain(chain) | Argument::ChainedClosure { chain, .. } => {
            chain.trusted(bisimilarity.calculus)
        }
        Argument::Barb(_) => vec!["that silent steps create no prefix"],
        _ => return Ok(text),
    });
    if bisimilarity.calculus == Calculus::Hopi {
        trusted.push("that complementary moves are contextual ones under a test");
    }
    Ok(format!("{text}; trusted: {}", trusted.join(", ")))
}
