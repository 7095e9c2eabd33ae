//! The commands and their flags, apart from the commands that make a claim.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Args, FromArgMatches, Parser, Subcommand, ValueEnum, value_parser};

use super::graph_output::GraphFormat;
use super::mcrl2;
use super::questions::{ClaimCommand, Reading};
use crate::check::Checker;
use crate::limits::Limits;

const AFTER_HELP: &str = "\
Examples:
  bisimcert equiv spec.aut impl.aut -e branching --cert proof.json
  bisimcert-check proof.json
  bisimcert derive 'a*.a*' 'a*' --cert proof.json && bisimcert show proof.json

A subject is a file (.aut, .lts, .fsm, .dot, .rx, .tsp, .pda, .hop, .hopi, .letrec or .l, perhaps
with .gz), `-` for standard input, or text behind a prefix (rx:, tsp:, pda:, hop:, hopi:,
letrec:). Text with no prefix is a regular expression.

Exit status: 0 holds, 1 fails, 2 bad input or usage, 3 unknown (a limit was reached).
`--help` after a command shows its examples, and the limits.";

/// Decides whether two processes behave alike, and proves it
#[derive(Parser)]
#[command(name = "bisimcert", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON object
    #[arg(long, global = true, help_heading = "General")]
    pub json: bool,
    /// How many threads to use [default: one per core]
    #[arg(long, global = true, value_name = "N", help_heading = "General")]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Claim(Box<ClaimCommand>),
    /// List, write or draw the graph of a subject
    #[command(after_help = "Examples:\n  bisimcert graph '(a.b)*.c' --out graph.svg\n  \
        bisimcert graph model.fsm --out model.aut")]
    Graph(GraphArguments),
    /// Prove every claim of a file, and store the certificates
    #[command(after_help = "Example:\n  bisimcert prove claims.toml --shard 1/4 --junit prove.xml")]
    Prove(ClaimsArguments),
    /// Confirm, without any prover, that every claim of a file has a valid certificate
    #[command(after_help = "Example:\n  bisimcert audit claims.toml --html audit.html")]
    Audit {
        #[command(flatten)]
        claims: ClaimsArguments,
        /// Also run bisimcert-verify, the checker that is proved correct, on each claim that it covers
        #[arg(long)]
        verified: bool,
    },
    /// Check certificates, as bisimcert-check does
    #[command(after_help = "Example:\n  bisimcert reduce model.aut --cert proof.json\n  \
        bisimcert check proof.json --subject moved/model.aut")]
    Check {
        /// Certificates in either encoding; `-` is standard input
        #[arg(required = true, value_name = "CERT")]
        certificates: Vec<PathBuf>,
        #[command(flatten)]
        moved: Moved,
    },
    /// Check a certificate, and tell its claim and evidence
    #[command(after_help = "Examples:\n  bisimcert show proof.json\n  \
        bisimcert show proof.json --out evidence.svg")]
    Show(ShowArguments),
    /// Check a certificate or a claims file, and write it for a proof assistant or a paper
    #[command(after_help = "Example:\n  bisimcert export proof.json --to coq --out proof\n  \
        cd proof && coq_makefile -f _CoqProject -o Makefile && make")]
    Export(ExportArguments),
    /// Compare two files, with the flags and output of mCRL2's ltscompare
    Ltscompare(mcrl2::compare::Arguments),
    /// Convert or reduce a file, with the flags of mCRL2's ltsconvert
    Ltsconvert(mcrl2::convert::Arguments),
    /// Print completions for a shell
    #[command(after_help = "Example:\n  source <(bisimcert completions bash)")]
    Completions {
        /// Whose completions
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  bisimcert man | man -l -")]
    Man,
    /// Print the JSON Schema of certificates or of claims files
    #[command(after_help = "Example:\n  bisimcert schema claims > claims.schema.json")]
    Schema {
        /// The kind of file
        of: Schema,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Schema {
    Certificate,
    Claims,
}

#[derive(Args)]
pub struct GraphArguments {
    /// A graph file, or a term
    pub subject: String,
    /// Write the graph (.aut, .fsm, .dot, also .gz) or draw it (.svg, .png, .pdf); `-` is standard output
    #[arg(long, short, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// The format of --out, where its name does not tell [default for `-`: dot]
    #[arg(long, requires = "out")]
    pub format: Option<GraphFormat>,
    /// Merge strongly bisimilar states first
    #[arg(long)]
    pub collapse: bool,
    /// List every state, however many there are
    #[arg(long)]
    pub full: bool,
    /// With --compact: store the functional bisimulation from the plain graph, as `compact` does
    #[arg(long, value_name = "FILE", requires = "compact")]
    pub cert: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct ClaimsArguments {
    /// The claims file
    #[arg(value_name = "CLAIMS.toml", default_value = "claims.toml")]
    pub file: PathBuf,
    /// Take only the claims of this name, or those that begin so if it ends in `*`
    #[arg(long, value_name = "NAME")]
    pub only: Vec<String>,
    /// Take every Nth claim, from the Ith on; I counts from 1
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "1/1")]
    pub shard: (usize, usize),
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Write a page with each claim, its evidence and what it trusts
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    numbers
        .filter(|(i, n)| (1..=*n).contains(i))
        .ok_or("expected I/N with I from 1 to N, such as 2/4")
}

#[derive(Args)]
pub struct Moved {
    /// A graph file, wherever it lies now, that a claim must be about
    #[arg(long = "subject", value_name = "FILE")]
    subjects: Vec<PathBuf>,
}

impl Moved {
    pub fn checker(&self, limits: Limits) -> Checker {
        Checker { subjects: self.subjects.clone(), limits }
    }
}

#[derive(Args)]
pub struct ShowArguments {
    /// A certificate in either encoding; `-` is standard input
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Leave nothing out, however routine or long
    #[arg(long)]
    pub full: bool,
    /// Write the picture (.svg, .png, .pdf, .dot), formula (.mcf), derivation (.mil) or result
    #[arg(long, short, value_name = "FILE")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub moved: Moved,
}

#[derive(Args)]
pub struct ExportArguments {
    /// A certificate in either encoding, or a claims file (.toml); `-` is standard input
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Who will read it
    #[arg(long)]
    pub to: Target,
    /// The folder to write
    #[arg(long, short, value_name = "DIR")]
    pub out: PathBuf,
    /// The theorem's module, in place of `Claim`, so that several exports can share a folder. For a
    /// claims file, the beginning of each module's name
    #[arg(long)]
    pub name: Option<crate::export::project::Name>,
    /// Replace files of the folder that have other contents
    #[arg(long)]
    pub force: bool,
    /// For LaTeX: keep the routine steps
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    pub moved: Moved,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    /// A folder whose Claim.v proves the theorem `claim`
    Coq,
    /// A Lake package whose Claim.lean proves the theorem `claim`
    Lean,
    /// claim.mm, for a derivation
    Metamath,
    /// claim.tex, for a derivation
    Latex,
}

/// The limits that were given, by their flags.
#[derive(Default)]
pub struct LimitFlags(Vec<(&'static str, u64)>);

impl LimitFlags {
    pub fn over(&self, defaults: &Limits) -> Limits {
        let mut limits = defaults.clone();
        for &(flag, value) in &self.0 {
            limits.by_flag(flag).into_iter().for_each(|limit| *limit = value);
        }
        limits
    }
}

impl Args for LimitFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(Limits::FLAGS.iter().map(|&(flag, help, default)| {
            let limit = Arg::new(flag).long(flag).value_name("N").value_parser(value_parser!(u64));
            let help = format!("{} [default: {default}]", help.trim());
            limit.help(help).help_heading("Limits").hide_short_help(true).global(true)
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LimitFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |&(flag, ..): &(&'static str, &str, u64)| Some((flag, *matches.get_one(flag)?));
        Ok(Self(Limits::FLAGS.iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| self.0.extend(given.0))
    }
}
