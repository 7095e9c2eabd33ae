//! The command line. Untrusted, but for `check`, which is the trusted command itself.

mod answer;
mod arguments;
mod claims;
mod describe;
mod export;
mod graph_output;
mod inspect;
mod mcrl2;
mod output;
mod present;
mod questions;
mod relation_names;
mod terminal;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Context;
use clap::{CommandFactory, Parser};
use serde_json::Value;

use self::arguments::{Arguments, Command};
use crate::check::command::{self, fail, finish};
use crate::error::Error;
use crate::explain::report::printable_lines;

/// What a command has to say once it is done.
struct Reply {
    status: u8,
    text: String,
    json: Value,
}

impl Reply {
    fn new(text: String, json: Value) -> Self {
        Self { status: 0, text, json }
    }
}

/// The `main` of `bisimcert`.
pub fn main() -> ExitCode {
    let words = mcrl2::arguments();
    let status = run_words(&words);
    // mCRL2's tools have one status for all that goes wrong.
    if status != ExitCode::SUCCESS && mcrl2::is_asked(Arguments::command(), &words) {
        return ExitCode::FAILURE;
    }
    status
}

fn run_words(words: &[OsString]) -> ExitCode {
    let arguments = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments,
        Err(error) => return usage(&error),
    };
    let json = arguments.json;
    run(arguments).unwrap_or_else(|error| {
        fail(&error.downcast().unwrap_or_else(|other| Error::input(format!("{other:#}"))), json)
    })
}

fn run(Arguments { command, json, threads, limits }: Arguments) -> anyhow::Result<ExitCode> {
    if let Some(threads) = threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().with_context(|| format!("--threads {threads}"))?;
    }
    let (flags, limits) = (&limits, limits.over(&crate::Limits::default()));
    let reply = match command {
        Command::Check { certificates, moved } => {
            return Ok(command::run(&moved.checker(limits), &certificates, json));
        }
        Command::Claim(claim) => answer::run(*claim, limits, json)?,
        Command::Graph(graph) => inspect::graph(graph, limits, json)?,
        Command::Prove(claims) => claims::prove(&claims, flags)?,
        Command::Audit { claims, verified } => claims::audit(&claims, verified, flags)?,
        Command::Show(show) => present::show(&show, limits, json)?,
        Command::Export(arguments) => export::run(&arguments, flags)?,
        Command::Ltscompare(arguments) => mcrl2::compare::run(arguments, limits, json)?,
        Command::Ltsconvert(arguments) => mcrl2::convert::run(arguments, limits, json)?,
        Command::Completions { shell } => describe::completions(shell),
        Command::Man => describe::man().context("the manual page")?,
        Command::Schema { of } => describe::schema(of),
    };
    Ok(if json {
        finish(&format!("{}\n", reply.json), reply.status)
    } else if output::has_used_standard_output() {
        printable_lines(&reply.text).lines().for_each(command::warn);
        ExitCode::from(reply.status)
    } else {
        finish(&printable_lines(&reply.text), reply.status)
    })
}

/// Prints the help, or what is wrong with the arguments.
fn usage(error: &clap::Error) -> ExitCode {
    // A closed pipe is no reason for another status.
    let _ = error.print();
    if !error.use_stderr() {
        return ExitCode::SUCCESS;
    }
    let report = serde_json::json!({"verdict": "error", "error": error.to_string().trim_end()});
    let is_json = std::env::args_os().any(|word| word == "--json");
    finish(&if is_json { format!("{report}\n") } else { String::new() }, 2)
}
