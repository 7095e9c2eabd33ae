//! `ltscompare`: prints `true` or `false`, and ends with status 0 for both.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::{FileFormat, Level, Shared, lacking};
use crate::ask::Question;
use crate::cert::claim::{Equivalence, Kind, Preorder};
use crate::cli::output::{self, Batch};
use crate::cli::relation_names::or_one_of;
use crate::cli::{Reply, answer, present};
use crate::error::{Error, Result};
use crate::export::View;
use crate::limits::Limits;
use crate::syntax::source::Source;

#[derive(Args)]
#[command(
    version,
    after_help = "Examples:\n  bisimcert ltscompare -ebranching-bisim spec.aut impl.aut\n  \
    bisimcert ltscompare -pweak-failures --tau=send,ack -c --cert proof.json impl.aut spec.aut\n\n\
    Exit status: 0 for both answers, and 1 if there is none."
)]
pub struct Arguments {
    /// The two files; with only one, the first comes from standard input
    #[arg(value_name = "FILE", num_args = 1..=2, required = true, action = clap::ArgAction::Append)]
    files: Vec<String>,
    /// Whether they are equivalent, by our name of the relation or mCRL2's
    #[arg(long, short, value_name = "NAME", value_parser = or_one_of::<Equivalence>(&["none"]))]
    #[arg(hide_possible_values = true)]
    equivalence: Option<Result<Equivalence, String>>,
    /// Whether the first refines the second
    #[arg(long, short, value_name = "NAME", value_parser = or_one_of::<Preorder>(&["unknown"]))]
    #[arg(hide_possible_values = true)]
    preorder: Option<Result<Preorder, String>>,
    /// If not, write a formula or a trace that shows it
    #[arg(long, short)]
    counter_example: bool,
    /// Where to write that [default: as mCRL2 names it]
    #[arg(long, value_name = "FILE")]
    counter_example_file: Option<PathBuf>,
    /// The format of the first file
    #[arg(long, short = 'i', value_name = "FORMAT")]
    in1: Option<FileFormat>,
    /// The format of the second file
    #[arg(long, short = 'j', value_name = "FORMAT")]
    in2: Option<FileFormat>,
    #[command(flatten)]
    shared: Shared,
    // These two change how mCRL2 searches, and no answer.
    #[arg(long, short, hide = true, value_parser = ["b", "breadth", "d", "depth"])]
    strategy: Option<String>,
    #[arg(long, hide = true)]
    no_preprocessing: bool,
    #[arg(long, hide = true)]
    structured_output: bool,
}

pub fn run(arguments: Arguments, limits: Limits, json: bool) -> Result<Reply> {
    let Arguments { files, counter_example, counter_example_file, in1, in2, shared, .. } =
        arguments;
    lacking(arguments.structured_output, "--structured-output", "use --json")?;
    let equivalence = arguments.equivalence.and_then(Result::ok);
    let preorder = arguments.preorder.and_then(Result::ok);
    let kind = match (equivalence, preorder) {
        (Some(_), None) => Kind::Equiv,
        (None, Some(_)) => Kind::Refines,
        _ => return Err(Error::input("give either -e/--equivalence or -p/--preorder")),
    };
    let files = match &files[..] {
        [second] => ["-".to_owned(), second.clone()],
        [first, second] => [first.clone(), second.clone()],
        _ => return Err(Error::input("there are more than two files")),
    };
    let is_piped = files == ["-", "-"];
    let mut question = shared.question(kind, files.into_iter().zip([in1, in2]), limits)?;
    (question.equivalence, question.preorder) = (equivalence, preorder);
    if is_piped {
        split_standard_input(&mut question)?;
    }
    let outputs = shared.outputs();
    if let Some(path) = &outputs.cert {
        output::refuse_conflicts(&[path], &[], true)?;
    }
    let more = |view: &View, reply: &mut Reply, batch: &mut Batch| {
        if !counter_example || reply.json["verdict"] != "fails" {
            return Ok(());
        }
        let Some((name, bytes)) = counterexample(view, reply, preorder) else {
            reply.text +=
                "note: this evidence is neither a formula nor a trace; --cert stores it\n";
            return Ok(());
        };
        let path = counter_example_file.as_deref().unwrap_or(Path::new(&name));
        let written = Vec::from_iter(outputs.cert.as_deref().into_iter().chain([path]));
        output::refuse_conflicts(&written, &[], true)?;
        reply.text += &format!("counterexample: {}\n", path.display());
        batch.stage_bytes(path, &bytes)
    };
    let reply = answer::answer_with(question, &outputs, json, &more)?;
    let printed = match reply.status {
        0 => "true\n",
        1 => "false\n",
        _ => return Err(Error::limit(reply.json["statement"].as_str().unwrap_or_default())),
    };
    Ok(shared.finish(reply, Level::Info, printed))
}

/// Two `.aut` files may come through one pipe, with the character EOT between them.
fn split_standard_input(question: &mut Question) -> Result<()> {
    let source = Source::read("standard input", io::stdin(), &question.limits)?;
    let (first, second) = source.text.split_once('\u{4}').ok_or_else(|| {
        Error::input(
            "two files on standard input must be .aut, with the character EOT between them",
        )
    })?;
    let second = second.trim_end().trim_end_matches('\u{4}');
    question.subjects = vec![format!("aut:{first}"), format!("aut:{second}")];
    question.as_mcrl2 = Some(Vec::new());
    Ok(())
}

/// A file's name and its bytes. Where mCRL2 writes a trace, so do we; elsewhere a formula comes first.
fn counterexample(
    view: &View,
    reply: &Reply,
    preorder: Option<Preorder>,
) -> Option<(String, Vec<u8>)> {
    let trace = |name: &str| {
        let steps = reply.json["paths"][0].as_array()?.iter();
        let labels = steps.filter_map(|step| step["label"].as_str());
        let text = String::from_iter(labels.map(|label| format!("{label}\n")));
        Some((format!("{name}.trc"), text.into_bytes()))
    };
    let formula = |name: &str| {
        let name = format!("{name}.mcf");
        present::artefact(view, Path::new(&name)).ok()?.ok().map(|bytes| (name, bytes))
    };
    let name = match preorder {
        Some(Preorder::Trace) => return trace("counter_example_trace_preorder"),
        Some(Preorder::WeakTrace) => return trace("counter_example_weak_trace_preorder"),
        Some(Preorder::Failures) => return trace("counter_example_failures_refinement"),
        Some(Preorder::WeakFailures) => return trace("counter_example_weak_failures_refinement"),
        Some(Preorder::FailuresDivergence) => {
            return trace("counter_example_failures_divergence_refinement");
        }
        Some(Preorder::ImpossibleFutures) => "counter_example_impossible_futures",
        _ => "Counterexample",
    };
    formula(name).or_else(|| trace(name))
}
