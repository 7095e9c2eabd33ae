//! `graph`, which makes no claim.

use std::path::Path;

use serde_json::json;

use super::arguments::GraphArguments;
use super::graph_output::{self, GraphFormat};
use super::output::{self, Batch};
use super::questions::Outputs;
use super::{Reply, answer, present, terminal};
use crate::ask::{Asked, Question, tests};
use crate::cert::claim::{Claim, Equivalence, Kind};
use crate::cert::sentence::count;
use crate::cert::subject::Subject;
use crate::error::Result;
use crate::explain::{self, Sketch};
use crate::limits::Limits;
use crate::prove::bisimulation;
use crate::prove::progress::Progress;
use crate::syntax::term::Language;

pub fn graph(arguments: GraphArguments, limits: Limits, json: bool) -> Result<Reply> {
    let GraphArguments { subject, out, format, collapse, full, cert, reading } = arguments;
    // The subject is read as `reduce` would read it.
    let question = Question { limits, ..reading.question(Kind::Reduce, [subject]) };
    let written: Vec<&Path> = out.iter().chain(&cert).map(|path| path.as_path()).collect();
    output::refuse_conflicts(&written, &answer::input_paths(&question), json)?;
    let format = out
        .as_deref()
        .map(|path| GraphFormat::choose(path, format, GraphFormat::Dot))
        .transpose()?;
    let out = out.as_deref().zip(format);

    let mut batch = Batch::default();
    let (sketch, claim, notes) =
        terminal::with_progress(|progress| sketch(&question, collapse, progress))?;
    let (states, transitions, mut text, cut) = match sketch {
        Sketch::Graph(graph) => {
            if let Some(out) = out {
                graph_output::stage(&mut batch, out, &graph, (&question, &claim), None)?;
            }
            let listing = if out.is_none() && !json {
                explain::graph_listing(&graph, full)
            } else {
                String::new()
            };
            (graph.state_count(), graph.transition_count(), listing, None)
        }
        Sketch::Picture { drawing, listing, states, transitions, cut } => {
            if let Some((path, format)) = out {
                let bytes =
                    format.render(&drawing).map_err(|error| error.within(path.display()))?;
                batch.stage_bytes(path, &bytes)?;
            }
            (states, transitions, if out.is_none() { listing } else { String::new() }, cut)
        }
    };
    if cert.is_some() {
        let compact = Question { kind: Kind::Compact, compact: false, ..question };
        text += &answer::answer(compact, &Outputs { cert, ..Outputs::default() }, json)?.text;
    }
    batch.commit()?;
    let text = format!("{}, {}\n{text}", count(states, "state"), count(transitions, "transition"));
    let mut reply = Reply::new(text, json!({"states": states, "transitions": transitions}));
    notes.into_iter().for_each(|note| present::add_note(&mut reply, note));
    if let Some(cut) = cut {
        reply.text += &format!("cut short: {cut}\n");
        (reply.status, reply.json["verdict"], reply.json["reason"]) =
            (3, "unknown".into(), cut.into());
    }
    Ok(reply)
}

fn sketch(
    question: &Question,
    collapse: bool,
    progress: &Progress,
) -> Result<(Sketch, Claim, Vec<String>)> {
    let mut asked = Asked::load(question, progress)?;
    if asked.claim.mentions(&[Language::Hopi]) {
        asked.claim.tests = Some(tests::choose(question, &asked.claim)?);
    }
    let cx = asked.context(&question.limits, progress);
    let sketch = match explain::sketch(&cx, collapse)? {
        Sketch::Graph(graph) if collapse => {
            Sketch::Graph(bisimulation::collapse(cx.effort(), &graph, Equivalence::Strong)?.1)
        }
        sketch => sketch,
    };
    let readings = asked.claim.subjects.iter().filter_map(|subject| match subject {
        Subject::File(file) => Some(format!("{} is {}", file.path, file.reading.as_ref()?)),
        Subject::Term(_) => None,
    });
    let notes = readings.chain(asked.notes.clone()).collect();
    Ok((sketch, asked.claim, notes))
}
