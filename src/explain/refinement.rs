//! Tables, strategies and minimal automata, for a person. Paths are told in `paths`.

use super::{DRAWN_STATES, Summary, bisimulation, graph_listing, listing};
use crate::cert::bisimulation::{Different, Formula, Quotient};
use crate::cert::claim::{Equivalence, Preorder, Verdict};
use crate::cert::refinement::{
    Challenge, Comparison, Decision, Evidence, Inclusion, Refutation, Row,
};
use crate::cert::sentence::count;
use crate::cert::statement::Statement;
use crate::cert::statement::bisimulation::Placement;
use crate::check::bisimulation::partition;
use crate::check::refinement::subset_automaton;
use crate::error::Result;
use crate::export::View;
use crate::export::dot::Drawing;
use crate::export::formula::{Printer, readable};
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::Id;

/// A formula that is true of the first subject alone, if the last decision is a refutation.
pub fn formula(evidence: &Evidence) -> Option<Vec<Formula>> {
    let Evidence::Compared(Comparison { decisions, .. }) = evidence else { return None };
    let Decision::Refuted { reversed, refutation: Refutation::Formula(rows) } = decisions.last()?
    else {
        return None;
    };
    Some(
        rows.iter()
            .cloned()
            .chain(reversed.then(|| Formula::Not(Id::new(rows.len() - 1))))
            .collect(),
    )
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    let mut summary = match evidence {
        Evidence::Spectrum { chain, .. } => bisimulation::summary(view, chain)?,
        Evidence::Automaton { .. } => Summary::default(),
        Evidence::Compared(comparison) => match (formula(evidence), comparison.decisions.last()) {
            (Some(rows), _) => bisimulation::formula(view, &rows),
            (_, Some(Decision::MarkedDifferent(different))) => marked(different),
            (_, Some(Decision::Refuted { refutation: Refutation::Strategy(attacks), .. })) => {
                let attacks = count(attacks.len(), "attack");
                Summary::because(format!(
                    "no coupled simulation withstands {attacks}; `show` lists them"
                ))
            }
            _ => Summary::default(),
        },
    };
    match view.cx.statement {
        Statement::Spectrum(spectrum) => {
            place(&mut summary, spectrum.placement, &Equivalence::others())
        }
        Statement::Preorders(all) => {
            place(&mut summary, all.placement, &Preorder::EACH.map(Preorder::equivalence))
        }
        _ => {}
    }
    Ok(summary)
}

fn marked(different: &Different) -> Summary {
    const MARKED: &str = "with a visible loop `livelock` on each silent cycle";
    let Different::Formula(rows) = different else {
        return Summary::because(format!("{MARKED}, the starts are not weakly bisimilar"));
    };
    let printer = Printer::new(rows);
    Summary::because(match printer.words() {
        Some(words) => format!("{MARKED}, {words}"),
        None if rows.len() <= DRAWN_STATES => {
            format!("{MARKED}, only the first satisfies {}", printer.text())
        }
        None => format!("{MARKED}, only the first satisfies a formula of depth {}", printer.depth),
    })
}

/// Adds a line for each relation, and the field `spectrum` with all of them.
fn place(summary: &mut Summary, placement: Placement, relations: &[Equivalence]) {
    let mut table = summary.fields.get("equivalences").cloned().unwrap_or_default();
    for &relation in relations {
        let found = placement.relations().find(|&(placed, _)| placed == relation);
        let verdict = found.map_or(Verdict::Unknown, |(_, verdict)| verdict);
        summary.notes.push(format!("  {relation:21}{verdict}"));
        table[relation.to_string()] = verdict.to_string().into();
    }
    summary.fields.insert("spectrum".into(), table);
}

fn automaton(view: &View, evidence: &Evidence) -> Result<Option<Graph>> {
    let (Statement::Automaton(statement), Evidence::Automaton { reduction, minimal }) =
        (view.cx.statement, evidence)
    else {
        return Ok(None);
    };
    let Quotient { partition, .. } = minimal;
    partition::strong(&subset_automaton(&view.cx, statement, reduction)?, &partition.blocks)
        .map(Some)
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    let (comparison, is_weak) = match (evidence, view.cx.statement) {
        (Evidence::Spectrum { chain, .. }, _) => return bisimulation::explain(view, chain),
        (Evidence::Compared(comparison), Statement::Refines(one)) => {
            (comparison, one.preorder.is_weak())
        }
        (Evidence::Compared(comparison), Statement::DpWeak(_)) => (comparison, true),
        _ => {
            let listed = |graph| format!("The automaton:\n{}", graph_listing(&graph, view.full));
            return Ok(automaton(view, evidence)?.map(listed).unwrap_or_default());
        }
    };
    let (sides, mut text) = ([view.cx.graph(0)?, view.cx.graph(1)?], String::new());
    let reduction = if is_weak { &comparison.silent } else { &comparison.strong };
    if let Some(partition) = reduction {
        let members = bisimulation::members(view, &[&sides[0], &sides[1]], &partition.blocks);
        let lines =
            members.into_iter().enumerate().map(|(block, states)| format!("B{block}: {states}"));
        text += "These blocks are a bisimulation, with states of the first subject on the left:\n";
        text += &listing(view.full, lines);
    }
    let name = |state: StateId| match state.index().checked_sub(sides[0].state_count()) {
        _ if reduction.is_some() => format!("B{state}"),
        None => sides[0].name(state),
        Some(index) => format!("{}'", sides[1].name(StateId::new(index))),
    };
    let table = |Inclusion { table, .. }: &Inclusion| {
        let row = |row: &Row| {
            let set: Vec<String> = table.sets[row.set].iter().copied().map(name).collect();
            format!("{} within {{{}}}", name(row.state), set.join(", "))
        };
        let primes = if reduction.is_none() { " States of the second have a prime." } else { "" };
        match table.rows.len() {
            0 => "Both starts are in one block, or silent steps lead from one to the other's.\n"
                .into(),
            _ => format!(
                "Each state does only what its set allows, and each step leads to a listed pair or \
                 to a state of the set.{primes}\n{}",
                listing(view.full, table.rows.iter().map(row))
            ),
        }
    };
    match comparison.decisions.first() {
        Some(Decision::Refines(inclusions)) => text.extend(inclusions.iter().map(table)),
        Some(Decision::Refuted { refutation: Refutation::Strategy(attacks), .. }) => {
            let lines = attacks.iter().rev().map(|attack| {
                let [state, other] = attack.pair.map(name);
                let how = match &attack.challenge {
                    Challenge::Acceptance => "it accepts".to_owned(),
                    Challenge::Step(label, to) => {
                        format!("its step {} to {}", readable(&label.0), name(*to))
                    }
                    Challenge::Coupling => "the coupling".to_owned(),
                };
                format!("{other} does not simulate {state}: {how}")
            });
            text += &format!(
                "Each answer to an attack leads to a later one:\n{}",
                listing(view.full, lines)
            );
        }
        Some(Decision::MarkedEquivalent(_)) => {
            text += "With their silent loops made visible, the blocks of the starts are weakly bisimilar.\n";
        }
        _ => {}
    }
    Ok(text)
}

pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    match evidence {
        Evidence::Spectrum { chain, .. } => bisimulation::picture(view, chain),
        Evidence::Automaton { minimal, .. }
            if minimal.depths.len() >= DRAWN_STATES && !view.full =>
        {
            Ok(None)
        }
        Evidence::Automaton { .. } => {
            Ok(automaton(view, evidence)?.map(|graph| Drawing::of(&graph)))
        }
        Evidence::Compared(_) => {
            let (first, second) = (view.cx.graph(0)?, view.cx.graph(1)?);
            Ok(bisimulation::side_by_side(view, [("first", &first), ("second", &second)], None))
        }
    }
}

pub fn trusts(view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    const KEPT: &str = "Strong bisimilarity keeps every preorder, and divergence-preserving \
                        branching bisimilarity the weak ones (Laveaux, Groote and Willemse).";
    const COUPLED: &str = "Coupled similarity is transitive, and holds from a state to one that \
                           leads to it silently (Bisping and Nestmann).";
    const SMALLEST: &str = "A deterministic graph without a sink and without bisimilar states is \
                            the smallest with its words (Myhill and Nerode).";
    let comparison = match evidence {
        Evidence::Automaton { .. } => return Ok(vec![KEPT, SMALLEST]),
        Evidence::Compared(comparison) | Evidence::Spectrum { others: comparison, .. } => {
            comparison
        }
    };
    let claim = view.cx.claim;
    let relations = [claim.equivalence, claim.preorder.map(Preorder::equivalence)];
    let is_coupled = relations.contains(&Some(Equivalence::CoupledSimulation))
        || claim.holding.contains(&Equivalence::CoupledSimulation);
    let has_formula = matches!(evidence, Evidence::Spectrum { .. })
        || comparison.decisions.iter().any(|decision| {
            matches!(
                decision,
                Decision::Refuted { refutation: Refutation::Formula(_), .. }
                    | Decision::MarkedDifferent(_)
            )
        });
    let is_reduced = comparison.strong.is_some() || comparison.silent.is_some();
    let theorems =
        [(is_reduced, KEPT), (is_coupled, COUPLED), (has_formula, bisimulation::INVARIANCE)];
    Ok(theorems.into_iter().filter_map(|(is_used, theorem)| is_used.then_some(theorem)).collect())
}
