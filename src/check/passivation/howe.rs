//! The claim `howe`: whether Howe's closure adds a closed pair, on a fragment.

use super::base::{self, Bisimilar, Likeness};
use super::bisimilarity::{Relation, simulates, strategy};
use super::chain::Joined;
use super::closure::Closure;
use super::fragment;
use super::game::{ANY_DELAY, Game};
use super::process::ProcessId;
use crate::cert::claim::Verdict;
use crate::cert::passivation::{
    self as evidence, Attack, Chain, ClassId, Fragment, Inference, InferenceId, Lemma, Pair, Rule,
};
use crate::check::congruence::Equations;
use crate::error::{Result, ensure, reject};
use crate::syntax::ids::{HashSet, Id, Interner, ids};
use crate::syntax::passivation::{Node, NodeId};

pub fn closure(
    game: &mut Game,
    verdict: Verdict,
    fragment: &Fragment,
    lemmas: &[Lemma],
    evidence: &evidence::Closure,
    chain: Option<&Chain>,
) -> Result<()> {
    let evidence::Closure { classes, pairs, rounds, derivation, targets } = evidence;
    fragment::exactly(&mut game.table, &fragment.members, classes.len())?;
    let terms =
        ids(classes.len()).map(|term| game.table.process(term)).collect::<Result<Vec<_>>>()?;
    ensure!(
        numbered(classes) == *classes,
        "class-numbers",
        "classes are not numbered as they are met"
    );
    match &fragment.relation {
        // The relation answers each move of a closed pair with targets in the base, wherever they
        // lie. So does the closure, once it is known to add no closed pair.
        None => {
            ensure!(targets.is_empty(), "howe-base", "bisimilarity needs no targets");
            let likeness = match chain {
                Some(chain) => {
                    ensure!(pairs.is_empty(), "howe-base", "a chain has its own pairs");
                    Likeness::Chain(Joined::check(game, chain)?)
                }
                None => Likeness::Relation(Relation::check(game, pairs)?),
            };
            let mut base = Bisimilar::new(game, likeness, &terms)?;
            base.classes(game, &terms, classes, rounds)?;
            let is_honest = verdict == Verdict::Unknown || !base.rests_on_tests;
            ensure!(is_honest, "relation-tests", "a pair of the base rests on the tests");
        }
        Some(given) => {
            let is_bare = pairs.is_empty() && rounds.is_empty() && chain.is_none();
            ensure!(
                is_bare && verdict == Verdict::Holds,
                "howe-base",
                "a given relation needs no game, and has no bound"
            );
            let mut given = base::given(game, given)?;
            let roots: Vec<ProcessId> = terms.iter().map(|&term| given.class(term)).collect();
            ensure!(numbered(&roots) == *classes, "class-given", "these are not the given classes");
            if lemmas.contains(&Lemma::Simulation) {
                simulation(game, &mut given, &terms, targets)?;
            }
        }
    }

    let is_inside = |term: NodeId| term.index() < classes.len();
    derive(game, derivation, is_inside, |_, [left, right]| Ok(classes[left] == classes[right]))?;
    let closure = Closure::new(classes, derivation);
    if let Some([left, right]) = closure.compatible(&mut game.table)? {
        reject!("closure-complete", "the pair of terms {left} and {right} is left out");
    }
    let closed = ids::<NodeId>(terms.len()).filter(|&term| game.table.is_closed(terms[term]));
    let closed: Vec<NodeId> = closed.collect();
    let inhabited: HashSet<ClassId> = closed.iter().map(|&term| classes[term]).collect();
    for term in closed {
        let is_added = |class: &ClassId| *class != classes[term] && inhabited.contains(class);
        let adds = closure.above(term).iter().any(is_added);
        ensure!(!adds, "closure-adds", "the closure adds a closed pair for term {term}");
    }
    if lemmas.contains(&Lemma::Substitutive)
        && let Some([left, right]) = closure.substitutive(&mut game.table)?
    {
        reject!("lemma-substitutive", "the instances {left} and {right} are not related");
    }
    if lemmas.contains(&Lemma::Symmetric)
        && let Some([left, right]) = closure.symmetric(&mut game.table)?
    {
        reject!("lemma-symmetric", "no chain of pairs leads from term {left} back to {right}");
    }
    Ok(())
}

/// Numbers values in the order of first sight.
fn numbered<T: std::hash::Hash + Eq>(values: &[T]) -> Vec<ClassId> {
    let mut numbers = Interner::default();
    values.iter().map(|value| numbers.intern(value)).collect()
}

/// Each move of a related process has an answer, and the targets are in the closure beyond the
/// fragment, up to the normal form. Their own moves are not compared, and the sentence says so.
fn simulation(
    game: &mut Game,
    given: &mut Equations<ProcessId>,
    terms: &[ProcessId],
    targets: &[Inference],
) -> Result<()> {
    derive(game, targets, |_| true, |game, pair| Ok(given.equates(game.table.pair(pair)?)))?;
    let derived = targets.iter().map(|row| game.table.pair(row.terms));
    let derived = derived.collect::<Result<HashSet<_>>>()?;
    let mut members: Vec<_> = terms.iter().map(|&term| (given.class(term), term)).collect();
    members.sort_unstable();
    members.dedup();
    // Only closed terms share a class with another normal form.
    for class in members.chunk_by(|one, next| one.0 == next.0) {
        for pair in class.iter().flat_map(|p| class.iter().map(|q| [p.1, q.1])) {
            game.spend(1)?;
            let related = |_: &mut Game, pair| Ok(given.equates(pair) || derived.contains(&pair));
            let is_answered = pair[0] == pair[1] || simulates(game, pair, ANY_DELAY, related)?;
            ensure!(is_answered, "lemma-simulation", "a move of a related process has no answer");
        }
    }
    Ok(())
}

pub fn counterexample(
    game: &mut Game,
    fragment: &Fragment,
    pairs: &[Pair],
    derivation: &[Inference],
    attacks: &[Attack],
) -> Result<()> {
    let Some(last) = derivation.last() else { reject!("howe-goal", "the derivation is empty") };
    let goal = game.table.pair(last.terms)?;
    let is_closed = goal.iter().all(|&process| game.table.is_closed(process));
    ensure!(is_closed, "howe-goal", "the last pair is not closed");
    let inside = fragment::membership(&mut game.table, &fragment.members)?;
    let is_inside = |term: NodeId| inside.get(term.index()) == Some(&true);
    match &fragment.relation {
        None => {
            let terms = derivation.iter().flat_map(|row| row.terms);
            let terms = terms.map(|term| game.table.process(term)).collect::<Result<Vec<_>>>()?;
            let likeness = Likeness::Relation(Relation::check(game, pairs)?);
            let mut base = Bisimilar::new(game, likeness, &terms)?;
            derive(game, derivation, is_inside, |game, pair| {
                let pair = game.table.pair(pair)?;
                base.relates(game, pair)
            })?;
            ensure!(
                !base.rests_on_tests,
                "relation-tests",
                "a pair of the base rests on the tests"
            );
            strategy(game, attacks, goal)
        }
        Some(given) => {
            let is_bare = pairs.is_empty() && attacks.is_empty();
            ensure!(is_bare, "howe-base", "a given relation needs no game");
            let mut given = base::given(game, given)?;
            derive(game, derivation, is_inside, |game, pair| {
                Ok(given.equates(game.table.pair(pair)?))
            })?;
            ensure!(!given.equates(goal), "howe-goal", "the last pair is in the given relation");
            Ok(())
        }
    }
}

/// Confirms that Howe's closure of `base` has each row, by a derivation among the terms inside.
fn derive(
    game: &mut Game,
    rows: &[Inference],
    is_inside: impl Fn(NodeId) -> bool,
    mut base: impl FnMut(&mut Game, [NodeId; 2]) -> Result<bool>,
) -> Result<()> {
    for (index, &Inference { terms: [left, right], ref rule }) in rows.iter().enumerate() {
        game.table.pair([left, right])?;
        let stays = is_inside(left) && is_inside(right);
        ensure!(stays, "howe-fragment", "inference {index} leaves the fragment");
        let premise = |row: &InferenceId| match rows[..index].get(row.index()) {
            Some(premise) => Ok(premise.terms),
            None => reject!("howe-premise", "inference {index} cites {row}, which is not earlier"),
        };
        match rule {
            // P R• Q  if  P R° Q
            Rule::Base => {
                ensure!(
                    base(game, [left, right])?,
                    "howe-base",
                    "inference {index} is not in the base"
                );
            }
            // P R• R  if  P R• Q  and  Q R° R
            Rule::Compose(row) => {
                let [first, middle] = premise(row)?;
                let follows = first == left && base(game, [middle, right])?;
                ensure!(follows, "howe-compose", "inference {index} does not follow from {row}");
            }
            // op(P̃) R• op(Q̃)  if  P̃ R• Q̃
            Rule::Operator(premises) => {
                let premises = premises.iter().map(premise).collect::<Result<Vec<_>>>()?;
                let operator = game.table.terms.nodes[left].0;
                let built =
                    |side: usize| Node(operator, premises.iter().map(|p| p[side]).collect());
                let nodes = &game.table.terms.nodes;
                let follows = nodes[left] == built(0) && nodes[right] == built(1);
                ensure!(follows, "howe-operator", "inference {index} does not apply one operator");
            }
        }
    }
    Ok(())
}
