//! `ltsconvert`: converts a file, and with `-e` or `-D` reduces it on the way.

use std::path::{Path, PathBuf};

use clap::{ArgAction, Args};
use serde_json::json;

use super::flags::{FileFormat, Level, Shared, lacking};
use crate::ask::{Asked, Question};
use crate::cert::claim::{Equivalence, Kind};
use crate::cert::sentence::count;
use crate::cli::graph_output::{self, GraphFormat};
use crate::cli::output::{self, Batch};
use crate::cli::questions::Outputs;
use crate::cli::relation_names::or_one_of;
use crate::cli::{Reply, answer, present, terminal};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// What mCRL2's `-e` takes beside equivalences.
const REDUCTIONS: [&str; 4] = ["none", "determinisation", "tau-star", "tau-scc"];

#[derive(Args)]
#[command(
    version,
    after_help = "Examples:\n  bisimcert ltsconvert model.aut model.fsm\n  \
    bisimcert ltsconvert -ebranching-bisim --tau=send,ack --cert proof.json model.aut small.aut\n\n\
    Exit status: 0, or 1 after an error."
)]
pub struct Arguments {
    /// The file to read
    #[arg(value_name = "IN", default_value = "-")]
    input: String,
    /// The file to write
    #[arg(value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Reduce by this equivalence, by our name or mCRL2's
    #[arg(long, short, value_name = "NAME", value_parser = or_one_of::<Equivalence>(&REDUCTIONS))]
    #[arg(hide_possible_values = true)]
    equivalence: Option<Result<Equivalence, String>>,
    /// Make it deterministic, and minimal: the same as -e trace
    #[arg(long, short = 'D')]
    determinise: bool,
    /// The format of IN
    #[arg(long = "in", short = 'i', value_name = "FORMAT")]
    input_format: Option<FileFormat>,
    /// The format of OUT
    #[arg(long = "out", short = 'o', value_name = "FORMAT")]
    output_format: Option<FileFormat>,
    #[command(flatten)]
    shared: Shared,
    // We never write the labels of states.
    #[arg(long, short, hide = true, action = ArgAction::Count)]
    no_state: u8,
    #[arg(long, hide = true)]
    no_reach: bool,
    #[arg(long, short, hide = true)]
    lps: Option<String>,
    #[arg(long, hide = true)]
    add_state_as_state_label: bool,
}

impl Arguments {
    fn reduction(&self) -> Result<Option<Equivalence>> {
        let named = match &self.equivalence {
            Some(Ok(equivalence)) => Some(*equivalence),
            Some(Err(word)) if word == "determinisation" => Some(Equivalence::Trace),
            Some(Err(word)) if word != "none" => {
                let way_out = "branching-bisim and weak-trace also remove silent steps";
                return lacking(true, &format!("-e {word}"), way_out).map(|()| None);
            }
            _ => None,
        };
        if self.determinise && named.is_some() {
            return Err(Error::input("give either -e/--equivalence or -D/--determinise"));
        }
        Ok(named.or(self.determinise.then_some(Equivalence::Trace)))
    }

    /// As in mCRL2, a name that does not tell gets `.lts`, and standard output `.aut`.
    fn format(&self) -> GraphFormat {
        match self.output_format {
            Some(FileFormat::Aut) => GraphFormat::Aut,
            Some(FileFormat::Lts) => GraphFormat::Lts,
            Some(FileFormat::Fsm) => GraphFormat::Fsm,
            Some(FileFormat::Dot) => GraphFormat::Dot,
            None if output::is_stream(&self.output) => {
                GraphFormat::of(&self.output).unwrap_or(GraphFormat::Aut)
            }
            None => GraphFormat::of(&self.output).unwrap_or(GraphFormat::Lts),
        }
    }
}

pub fn run(arguments: Arguments, limits: Limits, json: bool) -> Result<Reply> {
    let no_labels = "it writes no labels of states";
    lacking(arguments.no_reach, "--no-reach", "it keeps only the states that are reachable")?;
    lacking(arguments.lps.is_some(), "--lps", "it reads no linear processes")?;
    lacking(arguments.add_state_as_state_label, "--add-state-as-state-label", no_labels)?;
    let (equivalence, format) = (arguments.reduction()?, arguments.format());
    let Arguments { input, output, input_format, shared, .. } = arguments;
    let mut question = shared.question(Kind::Reduce, [(input, input_format)], limits)?;
    question.equivalence = equivalence;
    let outputs = Outputs { out: Some(output.clone()), format: Some(format), ..shared.outputs() };
    let reply = match equivalence {
        Some(_) => answer::answer(question, &outputs, json)?,
        None if outputs.cert.is_none() => convert(&question, (&output, format), json)?,
        None => {
            return Err(Error::input("--cert needs -e or -D, since a conversion claims nothing"));
        }
    };
    Ok(shared.finish(reply, Level::Verbose, ""))
}

fn convert(question: &Question, out: (&Path, GraphFormat), json: bool) -> Result<Reply> {
    output::refuse_conflicts(&[out.0], &answer::input_paths(question), json)?;
    terminal::with_progress(|progress| {
        let (asked, mut batch) = (Asked::load(question, progress)?, Batch::default());
        let graph = asked.context(&question.limits, progress).graph(0)?;
        graph_output::stage(&mut batch, out, &graph, (question, &asked.claim), None)?;
        batch.commit()?;
        let (states, transitions) = (graph.state_count(), graph.transition_count());
        let text = format!("{}, {}\n", count(states, "state"), count(transitions, "transition"));
        let mut reply = Reply::new(text, json!({"states": states, "transitions": transitions}));
        asked.notes.iter().for_each(|note| present::add_note(&mut reply, note.clone()));
        Ok(reply)
    })
}
