//! Evidence about higher-order processes, for a person.

mod chain;
mod howe;
mod sketch;
mod strategy;
mod words;

use std::fmt::Write as _;

pub use self::sketch::sketch;
use self::strategy::Story;
use super::Summary;
use crate::cert::claim::{Claim, Verdict};
use crate::cert::passivation::{Argument, Evidence, Fragment, Members, OutputTest, Pair, Tests};
use crate::cert::sentence::count;
use crate::cert::statement::Statement;
use crate::cert::statement::passivation::Bisimilarity;
use crate::error::Result;
use crate::export::View;
use crate::export::dot::Drawing;
use crate::prove::passivation::arena::{Arena, stop};
use crate::prove::passivation::ledger::Ledger;
use crate::prove::passivation::store::Process;
use crate::syntax::passivation::Calculus;
use crate::syntax::term::Language;

/// How many rows of a table are told, unless the view is full.
const SHOWN_ROWS: usize = 30;

fn bisimilarity<'a>(view: &View<'a>) -> Bisimilarity<'a> {
    match view.cx.statement {
        Statement::Game(game) => game.bisimilarity,
        Statement::Howe(howe) => howe.bisimilarity,
        _ => unreachable!("no other statement has this evidence"),
    }
}

fn arena<'a>(view: &View<'a>, evidence: &Evidence) -> Result<Arena<'a>> {
    Arena::new(bisimilarity(view), Ledger::of(evidence), view.cx.limits)
}

/// The game that a strategy wins against the claim's subjects.
fn story(view: &View, evidence: &Evidence) -> Result<Option<Story>> {
    let Argument::Strategy(attacks) = &evidence.argument else { return Ok(None) };
    let mut arena = arena(view, evidence)?;
    let start = start(view, &mut arena)?;
    Story::replay(&mut arena, attacks, start).map(Some)
}

/// The subjects, with triggers for their free variables.
fn start(view: &View, arena: &mut Arena) -> Result<[Process; 2]> {
    let mut read =
        |index| arena.subject(&view.cx.term(index, &[Language::Hop, Language::Hopi])?.source);
    let subjects = [read(0)?, read(1)?];
    arena.start(subjects).map_err(|bound| stop(bound, view.cx.limits))
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    Ok(match &evidence.argument {
        Argument::Relation { stopped: Some(bound), .. } if view.cx.claim.depth.is_some() => {
            Summary::because(stop(*bound, view.cx.limits).to_string())
        }
        Argument::Relation { .. } if view.cx.claim.verdict == Verdict::Unknown => {
            Summary::because(match bisimilarity(view).calculus {
                Calculus::Hop => "no base was found that speaks for every instance",
                Calculus::Hopi => {
                    "no base was found, and no finite set of tests is known to be enough for HOπP; \
                 add your own with --input, --receiver and --context"
                }
            })
        }
        Argument::Relation { .. } | Argument::Chain(_) => Summary::default(),
        Argument::Barb(path) => Summary::because(chain::barb(view, evidence, path)?),
        Argument::Strategy(_) => Summary {
            reason: story(view, evidence)?.map(|story| story.gist()),
            ..Summary::default()
        },
        Argument::Closure(closure) | Argument::ChainedClosure { closure, .. } => {
            howe::closure_summary(view, evidence, closure)?
        }
        Argument::Counterexample { derivation, .. } => {
            howe::counterexample_summary(view, evidence, derivation)?
        }
    })
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    let shown = if view.full { usize::MAX } else { SHOWN_ROWS };
    Ok(match &evidence.argument {
        Argument::Relation { pairs, .. } => relation(evidence, pairs, shown),
        Argument::Strategy(_) => {
            story(view, evidence)?.map(|story| story.tell(shown)).unwrap_or_default()
        }
        Argument::Chain(found) => chain::tell(evidence, found, shown),
        Argument::Barb(path) => chain::path(evidence, path, shown),
        Argument::Closure(closure) => howe::closure(evidence, closure, shown),
        Argument::ChainedClosure { closure, chain } => format!(
            "{}\nWhat joins the members of each class:\n{}",
            howe::closure(evidence, closure, shown),
            chain::tell(evidence, chain, shown)
        ),
        Argument::Counterexample { derivation, strategy, .. } => {
            howe::counterexample(&mut arena(view, evidence)?, derivation, strategy, shown)?
        }
    })
}

fn relation(evidence: &Evidence, pairs: &[Pair], shown: usize) -> String {
    if pairs.is_empty() {
        return "The two processes have the same normal form.\n".to_owned();
    }
    let terms = Ledger::of(evidence).terms;
    let mut text = format!(
        "In {}, each move has an answer that leads to a listed pair or to equal processes.\n\
         Processes are in normal form, and $0, $1, ... are the names of triggers.\n",
        count(pairs.len(), "pair")
    );
    for pair in pairs.iter().take(shown) {
        let [left, right] = pair.terms.map(|term| terms.print(term));
        let rounds = pair.rounds.map(|rounds| format!("  (for {})", count(rounds, "round")));
        let _ = writeln!(text, "  {left}  ~  {right}{}", rounds.unwrap_or_default());
    }
    text + &words::rest(pairs.len(), shown)
}

pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    let story = story(view, evidence)?;
    Ok(story
        .filter(|story| view.full || story.len() <= super::DRAWN_STATES)
        .map(|story| story.draw()))
}

pub fn trusts(view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    let mut trusted = vec![
        "Processes with one normal form are bisimilar: the laws of structural congruence in \
         Lenglet, Schmitt and Stefani, \"Normal Bisimulations in Calculi with Passivation\", and \
         the laws of replication in docs/passivation.md",
    ];
    if bisimilarity(view).calculus == Calculus::Hopi {
        trusted.push(
            "The complementary transitions are those of the contextual semantics under a test: \
             Lenglet, Schmitt and Stefani, \"Howe's Method for Calculi with Passivation\", Section 4.1",
        );
    }
    match &evidence.argument {
        Argument::Chain(chain) | Argument::ChainedClosure { chain, .. } => {
            trusted.extend(chain.trusted(bisimilarity(view).calculus));
        }
        Argument::Barb(_) => trusted.push("that silent steps create no prefix"),
        _ => {}
    }
    Ok(trusted)
}

/// The lists of a claim that its sentence only counts, each with its title.
pub fn counted(claim: &Claim) -> Vec<(&'static str, Vec<String>)> {
    let mut lists = Vec::new();
    if let Some(Fragment { members, relation, .. }) = &claim.fragment {
        if let Members::Subterms(terms) = members {
            lists.push(("terms", terms.clone()));
        }
        lists.push(("pairs", relation.iter().flatten().map(|pair| pair.join(" ~ ")).collect()));
    }
    // That two processes are bisimilar never rests on a test.
    let is_exact = claim.verdict == Verdict::Holds && claim.fragment.is_none();
    if let Some(Tests { inputs, outputs }) = claim.tests.as_ref().filter(|_| !is_exact) {
        let output =
            |test: &OutputTest| format!("receiver {}, context {}", test.receiver, test.context);
        lists.push(("test inputs", inputs.clone()));
        lists.push(("output tests", outputs.iter().map(output).collect()));
    }
    lists
}
