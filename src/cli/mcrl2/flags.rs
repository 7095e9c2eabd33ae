//! What the two tools share: their formats, their logging, and how they name files.

use std::path::PathBuf;

use clap::{ArgAction, Args, ValueEnum};

use crate::ask::Question;
use crate::ask::subject::extension;
use crate::cert::claim::Kind;
use crate::check::command::warn;
use crate::cli::Reply;
use crate::cli::questions::Outputs;
use crate::error::{Error, Result};
use crate::explain::report::printable_lines;
use crate::limits::Limits;
use crate::syntax::graph_file::Format;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FileFormat {
    Aut,
    Lts,
    Fsm,
    Dot,
}

impl From<FileFormat> for Format {
    fn from(format: FileFormat) -> Self {
        match format {
            FileFormat::Aut => Self::Aut,
            FileFormat::Lts => Self::Lts,
            FileFormat::Fsm => Self::Fsm,
            FileFormat::Dot => Self::Dot,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Level {
    Quiet,
    Error,
    #[value(alias = "warning")]
    Warn,
    Info,
    Verbose,
    Debug,
    Trace,
}

#[derive(Args)]
pub struct Shared {
    /// Hide these actions, with any arguments: a,b
    #[arg(long, value_name = "ACTIONS")]
    tau: Vec<String>,
    /// Store the certificate: JSON if FILE ends in .json, and binary otherwise
    #[arg(long, value_name = "FILE")]
    pub cert: Option<PathBuf>,
    /// Do not run the checker on the evidence
    #[arg(long)]
    no_check: bool,
    /// Print nothing on standard error but errors
    #[arg(long, short)]
    quiet: bool,
    /// Print the whole report on standard error
    #[arg(long, short, alias = "debug", short_alias = 'd', action = ArgAction::Count)]
    verbose: u8,
    #[arg(long, value_name = "LEVEL", hide = true)]
    log_level: Option<Level>,
    #[arg(long, hide = true, num_args = 0..=1, require_equals = true, default_missing_value = "")]
    timings: Option<String>,
    #[arg(long, hide = true, action = ArgAction::HelpLong)]
    help_all: Option<bool>,
}

/// Refuses a flag of mCRL2's that we lack.
pub fn lacking(is_given: bool, flag: &str, cause: &str) -> Result<()> {
    if is_given {
        Err(Error::input(format!("bisimcert lacks mCRL2's {flag}: {cause}")))
    } else {
        Ok(())
    }
}

impl Shared {
    /// A question about files, each with the format that it is said to have.
    pub fn question(
        &self,
        kind: Kind,
        files: impl IntoIterator<Item = (String, Option<FileFormat>)>,
        limits: Limits,
    ) -> Result<Question> {
        lacking(self.timings.is_some(), "--timings", "use `time`")?;
        let (subjects, formats): (Vec<String>, Vec<_>) =
            files.into_iter().map(|(name, format)| (name, format.map(Format::from))).unzip();
        // Scripts pass a list of names that may be empty.
        let tau = self.tau.iter().map(|names| names.trim_matches(','));
        let tau = tau.filter(|names| !names.is_empty()).map(str::to_owned).collect();
        // mCRL2 knows no dialects, but neither does it read drawings.
        let is_drawing = |name: &String| ["dot", "gv"].contains(&extension(name).as_str());
        let plain = !subjects.iter().any(is_drawing) && !formats.contains(&Some(Format::Dot));
        Ok(Question {
            tau,
            plain,
            limits,
            as_mcrl2: Some(formats),
            ..Question::new(kind, subjects)
        })
    }

    pub fn outputs(&self) -> Outputs {
        Outputs { cert: self.cert.clone(), no_check: self.no_check, ..Outputs::default() }
    }

    /// Tells the report on standard error, if the log has `level`, or else just its notes. What is
    /// left for standard output is `printed`.
    pub fn finish(&self, reply: Reply, level: Level, printed: &str) -> Reply {
        let given = [(self.quiet, Level::Quiet), (self.verbose > 0, Level::Verbose)];
        let given = given.into_iter().filter_map(|(is_given, level)| is_given.then_some(level));
        let given = given.chain(self.log_level).max().unwrap_or(Level::Info);
        let is_told =
            |line: &&str| given >= if line.starts_with("note: ") { Level::Warn } else { level };
        printable_lines(&reply.text).lines().filter(is_told).for_each(warn);
        Reply::new(printed.to_owned(), reply.json)
    }
}
