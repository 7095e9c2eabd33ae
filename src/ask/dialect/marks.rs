//! How a drawing marks its starts and its accepting states.

use std::collections::BTreeSet;

use super::ReadAs;
use super::survey::{Survey, Tool};
use crate::error::Result;
use crate::syntax::dialect::Dialect;
use crate::syntax::dot::drawing::Role;
use crate::syntax::graph::StateId;
use crate::syntax::ids::HashMap;

const STARTS: [&str; 6] = ["start", "initial", "init", "startstate", "initialstate", "entry"];
const ACCEPTS: [&str; 7] =
    ["final", "accepting", "accept", "accepted", "finalstate", "acceptingstate", "terminal"];
const RING: &str = "peripheries=2";

/// `is_final`, `isFinal` and `final` are one key.
fn is_among(key: &str, keys: &[&str]) -> bool {
    let key = key.to_lowercase().replace(['_', '-'], "");
    keys.contains(&key.strip_prefix("is").unwrap_or(&key))
}

pub fn means_acceptance(key: &str) -> bool {
    is_among(key, &ACCEPTS)
}

pub fn truth(value: &str) -> Option<bool> {
    match value.to_lowercase().as_str() {
        "true" | "t" | "yes" | "1" => Some(true),
        "false" | "f" | "no" | "0" => Some(false),
        _ => None,
    }
}

pub fn is_mark(key: &str, value: &str) -> bool {
    (is_among(key, &STARTS) || means_acceptance(key)) && truth(value).is_some()
}

/// The marks that leave no doubt. What a ring means is decided later.
pub fn evident(survey: &Survey, dialect: &mut Dialect) {
    let (drawing, document) = (&survey.drawing, survey.drawing.document);
    let (mut starts, mut accepting) = (BTreeSet::new(), BTreeSet::new());
    for state in drawing.states() {
        for (key, value) in document.pairs(document.nodes[state].attributes) {
            let mark = || format!("{key}={}", value.raw);
            if is_mark(key, &value.raw) && truth(&value.raw) == Some(true) {
                if means_acceptance(key) {
                    accepting.insert(mark())
                } else {
                    starts.insert(mark())
                };
            }
        }
    }
    if survey.tool == Tool::Tlc && drawing.starts(&[]).is_empty() {
        // It colours the states that a constraint cuts off, and fills the starts with plain grey.
        let is_coloured = |state: StateId| {
            !document.raw(document.nodes[state].attributes, "fillcolor").is_empty()
        };
        starts.extend((!drawing.states().any(is_coloured)).then(|| "style=filled".to_owned()));
    }
    (dialect.starts, dialect.accepting) =
        (starts.into_iter().collect(), accepting.into_iter().collect());
    if drawing.starts(&dialect.starts) == drawing.starts(&[]) {
        dialect.starts.clear();
    }
    dialect.exits = drawing.roles.contains(&Role::Exit);
    dialect.parallel = survey.tool == Tool::Tlc && document.strict;
}

fn ringed(survey: &Survey) -> Vec<StateId> {
    let drawing = &survey.drawing;
    drawing.states().filter(|&s| drawing.has(s, RING) && !drawing.is_double(s)).collect()
}

/// Whether a lone ring is the start, as in mCRL2: the drawing begins there, and has no other marks.
pub fn starts_at_ring(survey: &Survey, dialect: &Dialect) -> bool {
    let drawing = &survey.drawing;
    let [ring] = ringed(survey)[..] else { return false };
    if survey.is_told(ReadAs::RingStart) || survey.is_told(ReadAs::RingAccepts) {
        return survey.is_told(ReadAs::RingStart);
    }
    let has_marks = !drawing.starts(&dialect.starts).is_empty()
        || !dialect.accepting.is_empty()
        || drawing.states().any(|state| drawing.is_double(state));
    let is_first = survey.steps.first().is_some_and(|step| step.0.from == ring);
    !has_marks && (survey.tool == Tool::Mcrl2 || is_first && reaches_all(survey, ring))
}

fn reaches_all(survey: &Survey, start: StateId) -> bool {
    let mut targets: HashMap<StateId, Vec<StateId>> =
        survey.states.iter().map(|s| (s.0, Vec::new())).collect();
    survey.steps.iter().for_each(|(edge, _)| targets.entry(edge.from).or_default().push(edge.to));
    let mut todo = vec![start];
    while let Some(state) = todo.pop() {
        todo.extend(targets.remove(&state).into_iter().flatten());
    }
    targets.is_empty()
}

/// mCRL2 rings the start, and most others ring the states that accept.
pub fn rings(
    survey: &Survey,
    start: Option<&str>,
    dialect: &mut Dialect,
    notes: &mut Vec<String>,
) -> Result<()> {
    let (drawing, document) = (&survey.drawing, survey.drawing.document);
    let is_odd = |&state: &StateId| {
        !matches!(
            document.raw(document.nodes[state].attributes, "peripheries"),
            "" | "0" | "1" | "2"
        ) || drawing.has(state, "shape=tripleoctagon")
    };
    if let Some(state) =
        drawing.states().find(is_odd).filter(|_| !survey.is_told(ReadAs::Decoration))
    {
        let cause = "we do not know what three rings mean; mark acceptance with \
                     `shape=doublecircle`, or pass `--read-as decoration`";
        return Err(survey.at_node(state, cause));
    }
    let ringed = ringed(survey);
    let Some(&ring) = ringed.first() else { return Ok(()) };
    let is_told = survey.is_told(ReadAs::RingStart) || survey.is_told(ReadAs::RingAccepts);
    let is_start = starts_at_ring(survey, dialect);
    let is_sure = is_told || survey.tool == Tool::Mcrl2;
    let has_start = !drawing.starts(&dialect.starts).is_empty();
    if survey.is_told(ReadAs::RingStart) || is_start && (is_sure || start.is_none()) {
        dialect.starts.push(RING.to_owned());
        notes.extend((!is_sure).then(|| {
            format!(
                "the ringed state of {} is read as its start; if it accepts, pass `--read-as ring-accepts`",
                drawing.source.name
            )
        }));
    } else if is_told
        || has_start
        || ringed.len() > 1
        || start.is_some_and(|name| name != document.names[ring])
    {
        let is_marked =
            |&state: &StateId| dialect.accepting.iter().any(|mark| drawing.has(state, mark));
        if !ringed.iter().all(is_marked) {
            dialect.accepting.push(RING.to_owned());
        }
    } else {
        let cause = "this ring may mean start or acceptance; pass `--read-as ring-start`, or \
                     `--read-as ring-accepts` and --start";
        return Err(survey.at_node(ring, cause));
    }
    Ok(())
}

/// A note if states have different shapes, which we take for decoration.
pub fn about_shapes(survey: &Survey) -> Option<String> {
    let (drawing, document) = (&survey.drawing, survey.drawing.document);
    let shape = |state: StateId| match document.raw(document.nodes[state].attributes, "shape") {
        "" | "ellipse" | "oval" => "circle",
        shape => shape,
    };
    let mut shapes = drawing.states().filter(|&state| !drawing.is_double(state)).map(shape);
    let first = shapes.next()?;
    let other = shapes.find(|&shape| shape != first)?;
    (survey.tool == Tool::Other && !survey.is_told(ReadAs::Decoration)).then(|| {
        format!(
            "the shapes `{first}` and `{other}` in {} are read as decoration",
            drawing.source.name
        )
    })
}
