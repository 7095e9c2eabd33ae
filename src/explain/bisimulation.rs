//! Bisimulations, quotients, formulas and words, for a person.

use super::{DRAWN_STATES, Summary, listing};
use crate::cert::Text;
use crate::cert::bisimulation::{Different, Equivalent, Evidence, Formula};
use crate::cert::claim::Equivalence;
use crate::cert::sentence::count;
use crate::check::bisimulation::{as_claimed, language, partition};
use crate::error::Result;
use crate::export::View;
use crate::export::dot::{Drawing, colour};
use crate::export::formula::{Printer, readable};
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::Id;

/// A longer formula or word is left to `show`.
const SUMMARY_SIZE: usize = 400;
/// How many states of one class are named, unless the view is full.
const NAMED_STATES: usize = 12;

fn parts(evidence: &Evidence) -> (Option<&Equivalent>, Option<&Different>) {
    match evidence {
        Evidence::Equivalent(evidence) => (Some(evidence), None),
        Evidence::Different(evidence) => (None, Some(evidence)),
        Evidence::Spectrum { finest, failing } => (finest.as_ref(), failing.as_ref()),
        Evidence::Quotient(_) => (None, None),
    }
}

/// The evidence that two graphs differ, if there is any.
pub fn difference(evidence: &Evidence) -> Option<&Different> {
    parts(evidence).1
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    let claim = view.cx.claim;
    let mut summary = match difference(evidence) {
        Some(different) => differ(view, different, language::Tau::Silent)?,
        None => Summary::default(),
    };
    if let Evidence::Spectrum { .. } = evidence {
        let mut table = serde_json::Map::new();
        let mut holds = false;
        for equivalence in Equivalence::SPECTRUM {
            holds |= claim.finest == Some(equivalence);
            let verdict = if holds { "holds" } else { "fails" };
            summary.notes.push(format!("  {equivalence:21}{verdict}"));
            table.insert(equivalence.to_string(), verdict.into());
        }
        summary.fields.insert("equivalences".into(), table.into());
    }
    Ok(summary)
}

pub fn only_one_accepts(view: &View, is_first: bool, word: &[Text]) -> Summary {
    let which = if is_first { "first" } else { "second" };
    let letters: Vec<String> = word.iter().map(|letter| readable(&letter.0)).collect();
    let mut summary = Summary::because(match letters.len() {
        0 => format!("only the {which} accepts the empty word"),
        n if n <= SUMMARY_SIZE || view.full => {
            format!("only the {which} accepts {}", letters.join("."))
        }
        n => format!("only the {which} accepts a word of {n} letters; `show --full` prints it"),
    });
    summary.is_worded = true;
    summary.fields.insert("word".into(), word.iter().map(|letter| &*letter.0).collect());
    summary
}

/// Why the first two subjects differ.
pub fn differ(view: &View, different: &Different, tau: language::Tau) -> Result<Summary> {
    Ok(match different {
        Different::Formula(rows) => formula(view, rows),
        Different::Word(word) => {
            let is_first = language::accepts(&*view.cx.graph(0)?, word, tau, view.cx.limits)?;
            only_one_accepts(view, is_first, word)
        }
        Different::Apart(quotient) => {
            let (left, right) = (view.cx.graph(0)?, view.cx.graph(1)?);
            let starts = [left.start, StateId::new(left.state_count() + right.start.index())];
            let [one, other] = starts.map(|start| quotient.partition.class(start).index());
            let round = quotient.depths[one.min(other)..one.max(other)].iter().min().unwrap_or(&0);
            Summary::because(format!(
                "round {round} of refinement separates the starts; for a formula, raise --max-steps"
            ))
        }
        Different::Choices(_) => {
            let size = |graph: &Graph| (graph.state_count(), graph.transition_count());
            let (left, right) = (size(&*view.cx.graph(0)?), size(&*view.cx.graph(1)?));
            Summary::because(if left == right {
                "the graphs have the same size, but no pairing of their states keeps the transitions".into()
            } else {
                let words = |(n, m): (usize, usize)| {
                    format!("{} and {}", count(n, "state"), count(m, "transition"))
                };
                format!("the first has {}, and the second {}", words(left), words(right))
            })
        }
    })
}

/// A formula that holds for the first subject and not for the second.
pub fn formula(view: &View, rows: &[Formula]) -> Summary {
    let printer = Printer::new(rows);
    let is_shown = view.full || rows.len() <= SUMMARY_SIZE;
    let text = if is_shown { printer.text() } else { String::new() };
    let is_one_line = is_shown && text.len() <= SUMMARY_SIZE && !text.contains('\n');
    let size =
        format!("a formula of depth {} with {}", printer.depth, count(rows.len(), "operator"));
    let mut summary = Summary::because(match printer.words() {
        Some(words) => words,
        None if is_one_line => format!("only the first satisfies {text}"),
        None if is_shown => format!("only the first satisfies {size}"),
        None => format!("only the first satisfies {size}; `show --full` prints it"),
    });
    summary.is_worded = printer.words().is_some();
    summary.fields.insert("depth".into(), printer.depth.into());
    if is_shown {
        if printer.words().is_some() || !is_one_line {
            summary.notes.push(format!("formula, true of the first only: {text}"));
        }
        if let Ok(mcf) = printer.mcf(&view.cx) {
            summary.notes.extend((mcf != text && is_one_line).then(|| format!("mcf: {mcf}")));
            summary.fields.insert("mcf".into(), mcf.into());
        }
        summary.fields.insert("formula".into(), text.into());
    }
    summary
}

/// The class of each state of the first graph, and then of the second.
fn classes(evidence: &Equivalent, states: usize) -> Vec<StateId> {
    match evidence {
        Equivalent::Partition(partition) => {
            (0..states).map(|s| partition.class(StateId::new(s))).collect()
        }
        Equivalent::Bijection(image) => {
            image.iter().copied().chain((0..image.len()).map(StateId::new)).collect()
        }
        Equivalent::Subsets { blocks, .. } => blocks.clone(),
    }
}

/// For each class, the names of its states in each graph.
pub fn members(view: &View, graphs: &[&Graph], classes: &[StateId]) -> Vec<String> {
    let total = classes.iter().max().map_or(0, |last| last.index() + 1);
    let mut members: Vec<Vec<Vec<StateId>>> = vec![vec![Vec::new(); graphs.len()]; total];
    let states =
        graphs.iter().enumerate().flat_map(|(side, graph)| graph.states().map(move |s| (side, s)));
    states.zip(classes).for_each(|((side, state), &class)| members[class][side].push(state));
    let set = |(states, graph): (&Vec<StateId>, &&Graph)| {
        let shown = if view.full { states.len() } else { NAMED_STATES };
        let mut names: Vec<String> =
            states.iter().take(shown).map(|&state| graph.name(state)).collect();
        names.extend((states.len() > shown).then(|| format!("and {} more", states.len() - shown)));
        format!("{{{}}}", names.join(", "))
    };
    members
        .iter()
        .map(|sides| sides.iter().zip(graphs).map(set).collect::<Vec<_>>().join(" ~ "))
        .collect()
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    let left = view.cx.graph(0)?;
    if let Evidence::Quotient(quotient) = evidence {
        let classes: Vec<StateId> =
            left.states().map(|state| quotient.partition.class(state)).collect();
        let members = members(view, &[&left], &classes).into_iter().enumerate();
        let rounds = quotient.depths.iter().copied().max().unwrap_or(0);
        return Ok(format!(
            "The states of the quotient, and those that each stands for:\n{}\
             Any two of them differ within {} of refinement.\n",
            listing(view.full, members.map(|(class, states)| format!("{class} = {states}"))),
            count(rounds, "round"),
        ));
    }
    let Some(equivalent) = parts(evidence).0 else { return Ok(String::new()) };
    let right = view.cx.graph(1)?;
    let classes = classes(equivalent, left.state_count() + right.state_count());
    let members = members(view, &[&left, &right], &classes).into_iter();
    Ok(match equivalent {
        Equivalent::Partition(_) => format!(
            "These classes are a bisimulation, with states of the first subject on the left:\n{}",
            listing(view.full, members)
        ),
        Equivalent::Bijection(_) => {
            format!("These states correspond:\n{}", listing(view.full, members))
        }
        Equivalent::Subsets { pairs, .. } => {
            let set = |set: &[StateId]| {
                set.iter().map(|b| format!("B{b}")).collect::<Vec<_>>().join(", ")
            };
            let pairs =
                pairs.iter().map(|[left, right]| format!("{{{}}} = {{{}}}", set(left), set(right)));
            format!(
                "These blocks are a bisimulation:\n{}These sets of blocks accept the same words:\n{}",
                listing(
                    view.full,
                    members.enumerate().map(|(block, states)| format!("B{block}: {states}"))
                ),
                listing(view.full, pairs),
            )
        }
    })
}

pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    if let Evidence::Quotient(quotient) = evidence {
        if quotient.depths.len() >= DRAWN_STATES && !view.full {
            return Ok(None);
        }
        let equivalence = view.cx.claim.equivalence.unwrap_or(Equivalence::Strong);
        let (subject, limits) = (view.cx.graph(0)?, view.cx.limits);
        let graph = partition::quotient(&subject, equivalence, &quotient.partition, limits)?;
        let graph = as_claimed(graph, equivalence, view.cx.claim.size, limits)?;
        return Ok(Some(Drawing::of(&graph)));
    }
    let (left, right) = (view.cx.graph(0)?, view.cx.graph(1)?);
    let states = left.state_count() + right.state_count();
    let classes = parts(evidence).0.map(|evidence| classes(evidence, states));
    Ok(side_by_side(view, [("first", &left), ("second", &right)], classes.as_deref()))
}

/// Two graphs, with the states of one class in one colour.
pub fn side_by_side(
    view: &View,
    graphs: [(&str, &Graph); 2],
    classes: Option<&[StateId]>,
) -> Option<Drawing> {
    let shift = graphs[0].1.state_count();
    if shift + graphs[1].1.state_count() > DRAWN_STATES && !view.full {
        return None;
    }
    let mut drawing = Drawing::new("LR");
    // Graphviz stacks clusters from the bottom.
    for ((title, graph), (prefix, shift)) in graphs.into_iter().zip([("l", 0), ("r", shift)]).rev()
    {
        let on_state = |state: StateId| match classes.map(|classes| classes[shift + state.index()])
        {
            None => Vec::new(),
            Some(class) => vec![
                ("style", "filled".to_owned()),
                ("fillcolor", format!("{}55", colour(class.index()))),
                ("tooltip", format!("class {class}")),
            ],
        };
        drawing
            .cluster(title, |drawing| drawing.graph(prefix, graph, on_state, |_, _, _| Vec::new()));
    }
    Some(drawing)
}

pub fn trusts(_view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    let is_formula = matches!(difference(evidence), Some(Different::Formula(_)));
    Ok(is_formula.then_some(INVARIANCE).into_iter().collect())
}

pub const INVARIANCE: &str =
    "Equivalent states satisfy the same formulas of their equivalence's logic.";
