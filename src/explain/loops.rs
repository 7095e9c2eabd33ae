//! Loop elimination, for a person: as eliminations and prunings, and as in the papers' figures.

mod peeling;

use std::borrow::Cow;

use super::bisimulation::{INVARIANCE, side_by_side};
use super::{DRAWN_STATES, Summary, listing};
use crate::cert::bisimulation::Quotient;
use crate::cert::loops::Evidence;
use crate::cert::sentence::count;
use crate::check::Context;
use crate::check::loops::witness::{self, Levelled, Loop};
use crate::check::loops::{both_interpretations, collapsed, labelling, result_graph, stuck};
use crate::error::Result;
use crate::export::View;
use crate::export::dot::{Attributes, Drawing, colour};
use crate::export::formula::readable;
use crate::prove::loops::attach::{Attachments, exit_and_dead};
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::Id;

/// How many states a sentence names.
const NAMED_STATES: usize = 8;
const STUCK: &str = "#C1121F";

/// The graph that evidence is about, and what it shows of that.
enum Shown<'a> {
    Layered(Cow<'a, Graph>, Cow<'a, [u32]>),
    Stuck(Cow<'a, Graph>, &'a [StateId]),
    Other,
}

fn shown<'a>(view: &View<'a>, evidence: &'a Evidence) -> Result<Shown<'a>> {
    let cx = &view.cx;
    Ok(match evidence {
        Evidence::Witness(levels) => Shown::Layered(cx.graph(0)?, levels.into()),
        Evidence::Audited { layered, .. } => {
            Shown::Layered(Cow::Borrowed(&labelling(cx)?.graph), layered.into())
        }
        Evidence::Readback { .. } | Evidence::Exact { .. } if !cx.claim.any => {
            let graph = result_graph(cx)?;
            let levels = Attachments::new(&graph, &[]).levels;
            Shown::Layered(Cow::Owned(graph), levels.into())
        }
        Evidence::Stuck(attached) => Shown::Stuck(cx.graph(0)?, attached),
        Evidence::Inexpressible { collapse, stuck } => {
            Shown::Stuck(Cow::Owned(named_collapse(cx, collapse)?), stuck)
        }
        _ => Shown::Other,
    })
}

/// Each state of the collapse is called after the first that it stands for.
fn named_collapse(cx: &Context, collapse: &Quotient) -> Result<Graph> {
    let (subject, mut graph) = (cx.graph(0)?, collapsed(cx, collapse)?);
    let mut names = vec![String::new(); graph.state_count()];
    subject.states().rev().for_each(|s| names[collapse.partition.class(s)] = subject.name(s));
    graph.names = crate::syntax::graph::Names::Words(names);
    Ok(graph)
}

fn names(graph: &Graph, states: &[StateId]) -> String {
    let name = |&state: &StateId| {
        if state.index() < graph.state_count() { graph.name(state) } else { "acceptance".into() }
    };
    let rest =
        (states.len() > NAMED_STATES).then(|| format!("and {} more", states.len() - NAMED_STATES));
    states.iter().take(NAMED_STATES).map(name).chain(rest).collect::<Vec<_>>().join(", ")
}

fn transition(graph: &Graph, state: StateId, step: Step) -> String {
    format!(
        "{} -{}-> {}",
        graph.name(state),
        readable(&graph.labels[step.label]),
        graph.name(step.target)
    )
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    let cx = &view.cx;
    Ok(match evidence {
        Evidence::Stuck(_) | Evidence::Inexpressible { .. } => {
            let Shown::Stuck(graph, attached) = shown(view, evidence)? else {
                return Ok(Summary::default());
            };
            let roots: Vec<StateId> =
                stuck::check(&graph, attached)?.into_iter().map(|(root, _)| root).collect();
            let roots = names(&graph, &roots);
            Summary::because(format!(
                "elimination gets stuck at states {roots}: a cycle remains, but no loop"
            ))
        }
        Evidence::Unpeeled { .. } | Evidence::Table { .. } => Summary {
            reason: peeling::told(view, evidence)?.map(|told| told.reason),
            ..Summary::default()
        },
        Evidence::Witness(levels) => {
            let mut summary = Summary::default();
            summary
                .fields
                .insert("levels".into(), levels.iter().copied().max().unwrap_or(0).into());
            summary
        }
        Evidence::Audited { layered, .. } => {
            let (given, mut summary) = (labelling(cx)?, Summary::default());
            summary.fields.insert("layered".into(), cx.claim.layered.into());
            if let Some(cause) = witness::audit(&given.graph, &given.levels, cx.limits)? {
                let graph = &given.graph;
                let steps =
                    graph.states().flat_map(|s| graph.steps(s).iter().map(move |&step| (s, step)));
                let entries = steps.zip(layered).filter(|(_, level)| **level > 0);
                let entries: Vec<String> = entries
                    .map(|((s, step), n)| format!("{} [{n}]", transition(graph, s, step)))
                    .collect();
                let entries = listing(view.full, entries.into_iter());
                summary.notes.push(format!("not layered: {cause}"));
                summary
                    .notes
                    .push(format!("these entries are a layered witness:\n{}", entries.trim_end()));
            }
            summary
        }
        Evidence::Faulty { .. } => {
            let given = labelling(cx)?;
            let fault = witness::audit(&given.graph, &given.levels, cx.limits).err();
            Summary { reason: fault.map(|fault| fault.to_string()), ..Summary::default() }
        }
        Evidence::Foreign(_) => {
            Summary::because("the witness's graph is not isomorphic to the subject's")
        }
        Evidence::StartNotReentered => Summary::because(
            "the graph returns to its start, but the compact one drops the start's dead tail and does not",
        ),
        Evidence::Readback { .. } | Evidence::Exact { .. } | Evidence::Compact(_) => {
            Summary::default()
        }
    })
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    let cx = &view.cx;
    if let Some(told) = peeling::told(view, evidence)? {
        return Ok(told.text);
    }
    Ok(match (shown(view, evidence)?, evidence) {
        (Shown::Other, Evidence::Readback { .. } | Evidence::Exact { .. }) => format!(
            "The result's compact graph has {}, and is bisimilar to the subject.\n",
            count(result_graph(cx)?.state_count(), "state"),
        ),
        (Shown::Layered(graph, levels), Evidence::Readback { .. } | Evidence::Exact { .. }) => {
            format!(
                "The result's compact graph has {}, and is {} the collapse of the subject.\n{}",
                count(graph.state_count(), "state"),
                if cx.claim.exact { "isomorphic to" } else { "bisimilar to" },
                eliminations(view, &graph, &levels)?,
            )
        }
        (Shown::Layered(graph, levels), _) => eliminations(view, &graph, &levels)?,
        (Shown::Stuck(graph, attached), _) => {
            let stuck = stuck::check(&graph, attached)?;
            let line = |(root, ways): &(StateId, Vec<StateId>)| {
                format!("{} leads to {}", graph.name(*root), names(&graph, ways))
            };
            format!(
                "{}Each of these states has two ways out or more, so none of their cycles is a loop:\n{}",
                if attached.is_empty() {
                    String::new()
                } else {
                    format!(
                        "Eliminating loops, and merging each state with one way out into that, removes {}.\n",
                        count(attached.len(), "state")
                    )
                },
                listing(view.full, stuck.iter().map(line)),
            )
        }
        (_, Evidence::Compact(image)) => {
            let lines =
                image.iter().enumerate().map(|(state, image)| format!("{state} -> {image}"));
            format!("The image of each state in the compact graph:\n{}", listing(view.full, lines))
        }
        _ => String::new(),
    })
}

fn eliminations(view: &View, graph: &Graph, levels: &[u32]) -> Result<String> {
    let levelled = Levelled::new(graph, levels)?;
    let loops: Vec<Loop> = levelled.loops().collect();
    if loops.is_empty() {
        return Ok("There is no cycle, so nothing to eliminate.\n".to_owned());
    }
    // In a layered witness, the states that an elimination cuts off have no cycle left among them.
    let mut incoming = vec![0_u32; graph.state_count()];
    incoming[graph.start] = 1;
    graph.states().flat_map(|state| graph.steps(state)).for_each(|step| incoming[step.target] += 1);
    let eliminate = |(Loop { level, head, targets }, number): (Loop, usize)| {
        let steps = graph.steps(head).iter().zip(levelled.steps(head));
        let entries = steps
            .filter(|(_, (inner, _))| *inner == level)
            .map(|(&step, _)| transition(graph, head, step));
        let entries = entries.collect::<Vec<_>>().join(", ");
        let (mut cut, mut pruned): (Vec<StateId>, Vec<StateId>) =
            (targets.iter().map(|entry| entry.2).collect(), Vec::new());
        while let Some(state) = cut.pop() {
            incoming[state] -= 1;
            if incoming[state] == 0 {
                pruned.push(state);
                cut.extend(levelled.steps(state).filter(|step| step.0 == 0).map(|step| step.1));
            }
        }
        pruned.sort_unstable();
        let pruning = if pruned.is_empty() {
            String::new()
        } else {
            format!("; prune {}", names(graph, &pruned))
        };
        format!(
            "{number}. eliminate the loop at {}, of level {level}: remove {entries}{pruning}",
            graph.name(head)
        )
    };
    let numbers = 1..loops.len() + 1;
    let lines = listing(view.full, loops.into_iter().zip(numbers).map(eliminate));
    Ok(format!("These eliminations leave no infinite path:\n{lines}"))
}

pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    let cx = &view.cx;
    let is_drawn = |graph: &Graph| view.full || graph.state_count() <= DRAWN_STATES;
    if let Some(told) = peeling::told(view, evidence)? {
        return Ok(is_drawn(&told.graph).then(|| told.draw()));
    }
    Ok(match (shown(view, evidence)?, evidence) {
        (Shown::Layered(graph, levels), _) if is_drawn(&graph) => {
            Some(draw_witness(&graph, &levels))
        }
        (Shown::Stuck(graph, attached), _) if is_drawn(&graph) => {
            Some(draw_stuck(&graph, attached)?)
        }
        (Shown::Other, Evidence::Readback { blocks }) => side_by_side(
            view,
            [("subject", &*cx.graph(0)?), ("result", &result_graph(cx)?)],
            Some(blocks),
        ),
        (_, Evidence::Faulty { .. }) => {
            let given = labelling(cx)?;
            is_drawn(&given.graph).then(|| draw_witness(&given.graph, &given.levels))
        }
        (_, Evidence::Foreign(_)) => side_by_side(
            view,
            [("subject", &*cx.graph(0)?), ("witness", &labelling(cx)?.graph)],
            None,
        ),
        (_, Evidence::Compact(image)) => {
            let [plain, compact] = both_interpretations(cx)?;
            let classes: Vec<StateId> = image.iter().copied().chain(compact.states()).collect();
            side_by_side(view, [("plain", &plain), ("compact", &compact)], Some(&classes))
        }
        _ => None,
    })
}

/// Entries are bold and carry their level. A loop's body has its colour. It reads back as a witness.
fn draw_witness(graph: &Graph, levels: &[u32]) -> Drawing {
    let mut inside = vec![0; graph.state_count()];
    witness::layered(graph, levels)
        .into_iter()
        .flatten()
        .for_each(|(state, level)| inside[state] = level);
    let paint = |level: u32| -> Attributes {
        let colour = (level > 0).then(|| colour(level as usize - 1));
        colour
            .into_iter()
            .flat_map(|colour| [("color", colour.into()), ("fontcolor", colour.into())])
            .collect()
    };
    let on_step = |state: StateId, step: Step, index: usize| match levels[index] {
        0 => paint(inside[state]),
        level => {
            let label = format!("{} [{level}]", graph.labels[step.label]);
            [paint(level), vec![("label", label), ("penwidth", "2.4".into())]].concat()
        }
    };
    let mut drawing = Drawing::new("LR");
    drawing.graph("", graph, |state| paint(inside[state]), on_step);
    drawing
}

/// The stuck states and their ways out stand out, and the rest is grey.
fn draw_stuck(graph: &Graph, attached: &[StateId]) -> Result<Drawing> {
    let mut is_stuck = vec![false; graph.state_count()];
    stuck::check(graph, attached)?.into_iter().for_each(|(root, _)| is_stuck[root] = true);
    let mut roots = Attachments::new(graph, attached).parents;
    attached.iter().rev().for_each(|&state| roots[state] = roots[roots[state]]);
    let style = |colour: &str, width: &str| -> Attributes {
        vec![("color", colour.into()), ("fontcolor", colour.into()), ("penwidth", width.into())]
    };
    let paint = |is_shown: bool| if is_shown { style(STUCK, "2.2") } else { style("gray55", "1") };
    let dead = exit_and_dead(graph)[1];
    let leaves = |state: StateId, step: &Step| {
        is_stuck[state] && ![state, dead].contains(&roots[step.target])
    };
    // The merged states through which a way out goes on.
    let ways = graph
        .states()
        .flat_map(|state| graph.steps(state).iter().filter(move |step| leaves(state, step)));
    let (mut todo, mut is_passed): (Vec<&Step>, _) =
        (ways.collect(), vec![false; graph.state_count()]);
    while let Some(&Step { target, .. }) = todo.pop() {
        if !is_stuck[target]
            && roots[target] != dead
            && !std::mem::replace(&mut is_passed[target], true)
        {
            todo.extend(graph.steps(target));
        }
    }
    let on_step =
        |state: StateId, step: Step, _| match is_passed[state] && roots[step.target] != dead {
            true => style(STUCK, "1"),
            false => paint(leaves(state, &step)),
        };
    let mut drawing = Drawing::new("LR");
    drawing.graph("", graph, |state| paint(is_stuck[state]), on_step);
    Ok(drawing)
}

pub fn trusts(_view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    const ATTACHING: &str = "Attaching a state to its one way out preserves LEE (docs/loops.md).";
    const COMPACT: &str =
        "The compact interpretation of an expression is bisimilar to the plain one (Grabmayer).";
    const COLLAPSE: &str = "Graphs of under-star-1-free expressions, and their collapses, have LEE \
                            (Grabmayer, theorems (I) and (C)).";
    Ok(match evidence {
        Evidence::Witness(_) => {
            vec!["A graph with a layered witness has LEE (Grabmayer and Fokkink)."]
        }
        Evidence::Stuck(_) => vec![ATTACHING],
        Evidence::Inexpressible { .. } => vec![ATTACHING, COLLAPSE],
        Evidence::Readback { .. } | Evidence::Exact { .. } => vec![COMPACT],
        Evidence::Foreign(_) => vec![INVARIANCE],
        Evidence::Unpeeled { .. } => vec![
            "In the collapse of a star expression, every normed component peels (coq/proofs/PeelingCheck.v).",
        ],
        Evidence::Table { .. } => vec![
            "A closed table leaves out no state of the collapse of a star expression (coq/proofs/PlacesCheck.v).",
        ],
        _ => Vec::new(),
    })
}
