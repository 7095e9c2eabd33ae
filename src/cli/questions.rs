//! The commands that make a claim. Their flags are also the keys of a claims file.

use std::path::PathBuf;

use clap::{Arg, Args, Subcommand};

use super::graph_output::GraphFormat;
use super::relation_names::relation;
use crate::ask::{FragmentOptions, Question, ReadAs, TestOptions};
use crate::cert::claim::{Equivalence, Kind, Preorder, System};

#[derive(Subcommand)]
pub enum ClaimCommand {
    /// Decide whether two processes are equivalent
    #[command(
        after_help = "Examples:\n  bisimcert equiv 'a.(b + c)' 'a.b + a.c' --out why.mcf\n  \
        bisimcert equiv spec.aut impl.aut -e branching --tau send,ack --cert proof.json\n  \
        bisimcert equiv spec.aut impl.aut -e all"
    )]
    Equiv {
        /// A graph file (.aut, .fsm, .dot), a regular expression, or another term or its file
        #[arg(value_name = "A")]
        left: String,
        /// Another, of any of these kinds
        #[arg(value_name = "B")]
        right: String,
        #[command(flatten)]
        sense: Sense,
        #[command(flatten)]
        outputs: Outputs,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten, next_help_heading = "Higher-order processes")]
        tests: TestOptions,
    },
    /// Decide whether an implementation refines its specification
    #[command(after_help = "Examples:\n  \
        bisimcert refines impl.aut spec.aut -p weak-failures --keep put,get --cert proof.json\n  \
        bisimcert refines impl.aut spec.aut -p all")]
    Refines {
        /// A graph file, or a term with a finite graph
        #[arg(value_name = "IMPL")]
        implementation: String,
        /// Another, which says what is allowed
        #[arg(value_name = "SPEC")]
        specification: String,
        /// The preorder
        #[arg(long, short, value_parser = relation::<Preorder>())]
        preorder: Preorder,
        #[command(flatten)]
        outputs: Outputs,
        #[command(flatten)]
        reading: Reading,
    },
    /// Decide whether a process satisfies a modal formula
    #[command(after_help = "Examples:\n  bisimcert satisfies model.aut '[true*]<true>true'\n  \
        bisimcert satisfies model.aut '[true*.send.(!ack)*.send]false' --cert proof.json")]
    Satisfies {
        /// A graph file, or a term with a finite graph
        #[arg(value_name = "A")]
        subject: String,
        /// A file with a formula in mCRL2's syntax, or the formula itself
        #[arg(value_name = "F.mcf")]
        formula: String,
        #[command(flatten)]
        outputs: Outputs,
        #[command(flatten)]
        reading: Reading,
    },
    /// Find the smallest equivalent graph, or audit one
    #[command(mut_arg(
        "equivalence",
        one_of("strong, branching, dp-branching, weak, trace, weak-trace or language")
    ))]
    #[command(after_help = "Example:\n  \
        bisimcert reduce model.aut -e branching --out small.aut --cert proof.cert")]
    Reduce {
        #[command(flatten)]
        sense: Sense,
        /// Audit this quotient: is it equivalent to A, and minimal?
        #[arg(long, value_name = "Q", conflicts_with = "format")]
        claimed: Option<String>,
        /// The format of --out, where its name does not tell [default for `-`: aut]
        #[arg(long, requires = "out")]
        format: Option<GraphFormat>,
        #[command(flatten)]
        process: Process,
    },
    /// Decide whether a functional bisimulation maps one graph onto another
    #[command(after_help = "Example:\n  bisimcert maps impl.aut spec.aut --cert proof.json")]
    Maps {
        /// A graph file, or a term with a finite graph
        #[arg(value_name = "A")]
        from: String,
        /// Another, which may be a quotient of that
        #[arg(value_name = "B")]
        onto: String,
        #[command(flatten)]
        outputs: Outputs,
        #[command(flatten)]
        reading: Reading,
    },
    /// Decide whether a graph satisfies loop existence and elimination
    #[command(after_help = "Examples:\n  bisimcert lee '(a.(b.c)*.d)*' --out loops.svg\n  \
        bisimcert lee graph.dot --witness levels.dot")]
    Lee {
        /// Audit your own witness: a DOT file whose entries have `level=N`, or labels `a [N]`
        #[arg(long, value_name = "FILE")]
        witness: Option<String>,
        #[command(flatten)]
        process: Process,
    },
    /// Write a graph as a regular expression, under-star-1-free unless --any, or show that there is none
    #[command(after_help = "Example:\n  bisimcert readback graph.dot --exact --cert proof.json")]
    Readback {
        /// Make the result's compact graph isomorphic to the collapse
        #[arg(long)]
        exact: bool,
        /// Allow any star expression, or show that there is none at all
        #[arg(long, conflicts_with_all = ["exact", "witness"])]
        any: bool,
        /// Also derive that the result solves the equations of the collapse: in mil-minus, or with --any in mil
        #[arg(long, conflicts_with_all = ["exact", "witness"])]
        derive: bool,
        /// Read back from your own witness, as for `lee`
        #[arg(long, value_name = "FILE")]
        witness: Option<String>,
        #[command(flatten)]
        process: Process,
    },
    /// Map the graph of an expression onto its compact graph
    #[command(after_help = "Example:\n  bisimcert compact '(a.0).b + (a.0).c' --out map.svg")]
    Compact {
        /// A regular expression, or an .rx file
        expression: String,
        /// Each letter is an action
        #[arg(long)]
        letters: bool,
        #[command(flatten)]
        outputs: Outputs,
    },
    /// Say which classes of Grabmayer's a regular expression is in
    #[command(after_help = "Example:\n  bisimcert classify '(a.(1 + b))*'")]
    Classify {
        /// A regular expression, or an .rx file
        expression: String,
        /// Each letter is an action
        #[arg(long)]
        letters: bool,
        #[command(flatten)]
        outputs: Outputs,
    },
    /// Derive an equation between regular expressions from Milner's axioms
    #[command(after_help = "Examples:\n  bisimcert derive 'a*.a*' 'a*' --cert stars.json\n  \
        bisimcert derive 'a.(b + c)' 'a.b + a.c' --system salomaa\n  \
        bisimcert derive --proof mine.mil")]
    Derive {
        /// A regular expression, or an .rx file
        #[arg(value_name = "E", required_unless_present = "proof")]
        left: Option<String>,
        /// Another [default: the readback of E]
        #[arg(value_name = "F")]
        right: Option<String>,
        /// The proof system [default: mil, or mil-usp where no derivation in mil is found]
        #[arg(long)]
        system: Option<System>,
        /// Audit your own derivation; without E and F, its last line is the claim
        #[arg(long, value_name = "FILE")]
        proof: Option<PathBuf>,
        /// Take no spelling from textbooks: `ε` is an action, and digits are constants
        #[arg(long)]
        plain: bool,
        /// Each letter is an action
        #[arg(long)]
        letters: bool,
        #[command(flatten)]
        outputs: Outputs,
    },
    /// Write any finite graph as a term with signals and guards
    #[command(after_help = "Example:\n  bisimcert kleene graph.dot --out graph.tsp")]
    Kleene {
        /// Use sequencing and the binary star
        #[arg(long)]
        sequencing: bool,
        #[command(flatten)]
        process: Process,
    },
    /// Turn a specification into a pushdown automaton, or back
    #[command(after_help = "Example:\n  bisimcert pushdown stack.tsp --out stack.pda")]
    Pushdown {
        /// A .tsp or .pda file, or text behind `tsp:` or `pda:`
        subject: String,
        #[command(flatten)]
        outputs: Outputs,
    },
    /// Share a lambda term with letrec maximally
    #[command(after_help = "Example:\n  bisimcert share 'letrec:\\f. let r = f (f r) in r'")]
    Share {
        /// A .letrec or .l file, or text behind `letrec:`
        term: String,
        #[command(flatten)]
        outputs: Outputs,
    },
    /// Show that, on a fragment, Howe's closure of bisimilarity adds no closed pair
    #[command(mut_arg("equivalence", one_of("strong or weak")))]
    #[command(after_help = "Example:\n  bisimcert howe --size 3 --channels a --names m")]
    Howe {
        #[command(flatten)]
        sense: Sense,
        #[command(flatten)]
        outputs: Outputs,
        #[command(flatten, next_help_heading = "The fragment")]
        fragment: FragmentOptions,
        #[command(flatten)]
        tests: TestOptions,
    },
}

#[derive(Args)]
pub struct Sense {
    /// The equivalence [default: strong]
    #[arg(long, short, value_name = "EQ", value_parser = relation::<Equivalence>())]
    equivalence: Option<Equivalence>,
}

/// The help of `-e` for a command that takes only some equivalences.
fn one_of(names: &'static str) -> impl FnOnce(Arg) -> Arg {
    move |flag| flag.hide_possible_values(true).help(format!("One of {names} [default: strong]"))
}

/// One subject that has a graph.
#[derive(Args)]
pub struct Process {
    /// A graph file (.aut, .fsm, .dot), or a term with a finite graph
    #[arg(value_name = "A")]
    subject: String,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    reading: Reading,
}

/// What becomes of an answer.
#[derive(Args, Default)]
pub struct Outputs {
    /// Store the certificate: JSON if FILE ends in .json, and binary otherwise
    #[arg(long, value_name = "FILE")]
    pub cert: Option<PathBuf>,
    /// Write the quotient or result; or the picture (.svg, .png, .pdf, .dot), formula (.mcf), path
    /// of a counterexample (.aut) or derivation (.mil)
    #[arg(long, short, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Do not run the checker on the evidence
    #[arg(long)]
    pub no_check: bool,
    #[arg(skip)]
    pub format: Option<GraphFormat>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading subjects")]
pub struct Reading {
    /// Hide these actions, with any arguments: a,b
    #[arg(long, value_name = "ACTIONS")]
    tau: Vec<String>,
    /// Hide all actions but these, with any arguments: a,b
    #[arg(long, value_name = "ACTIONS")]
    keep: Vec<String>,
    /// Rename actions, all at once and before hiding: a=b,c=d
    #[arg(long, value_name = "PAIRS")]
    rename: Vec<String>,
    /// In graph files, a step with this label means that its source accepts
    #[arg(long, value_name = "LABEL")]
    accept: Option<String>,
    /// The start state of the graph files; give it twice for two different ones
    #[arg(long, value_name = "STATE", allow_negative_numbers = true)]
    start: Vec<String>,
    /// In regular expressions, each letter is an action
    #[arg(long)]
    letters: bool,
    /// Regular expressions stand for their compact interpretation
    #[arg(long)]
    compact: bool,
    /// Store graph files inside the certificate
    #[arg(long)]
    embed: bool,
    /// Say what a graph file means where that is in doubt; the refusal names the choices
    #[arg(long, value_name = "WHAT", value_delimiter = ',', hide_possible_values = true)]
    read_as: Vec<ReadAs>,
    /// Guess no dialect: each label is one action as it stands, and nodes are only names
    #[arg(long)]
    plain: bool,
}

impl Reading {
    pub fn question(self, kind: Kind, subjects: impl IntoIterator<Item = String>) -> Question {
        let Self { tau, keep, rename, accept, start, letters, compact, embed, read_as, plain } =
            self;
        Question {
            tau,
            keep,
            rename,
            accept,
            start,
            letters,
            compact,
            embed,
            read_as,
            plain,
            ..Question::new(kind, subjects)
        }
    }
}

impl Process {
    fn split(self, kind: Kind, add: impl FnOnce(Question) -> Question) -> (Question, Outputs) {
        (add(self.reading.question(kind, [self.subject])), self.outputs)
    }
}

impl ClaimCommand {
    pub fn split(self) -> (Question, Outputs) {
        match self {
            Self::Equiv { left, right, sense: Sense { equivalence }, outputs, reading, tests } => (
                Question { equivalence, tests, ..reading.question(Kind::Equiv, [left, right]) },
                outputs,
            ),
            Self::Reduce { sense: Sense { equivalence }, claimed, format, mut process } => {
                process.outputs.format = format;
                process.split(Kind::Reduce, |question| Question {
                    equivalence,
                    claimed,
                    ..question
                })
            }
            Self::Refines { implementation, specification, preorder, outputs, reading } => {
                let question = reading.question(Kind::Refines, [implementation, specification]);
                (Question { preorder: Some(preorder), ..question }, outputs)
            }
            Self::Satisfies { subject, formula, outputs, reading } => {
                (reading.question(Kind::Satisfies, [subject, formula]), outputs)
            }
            Self::Maps { from, onto, outputs, reading } => {
                (reading.question(Kind::Maps, [from, onto]), outputs)
            }
            Self::Classify { expression, letters, outputs } => {
                (Question { letters, ..Question::new(Kind::Classify, [expression]) }, outputs)
            }
            Self::Lee { witness, process } => {
                process.split(Kind::Lee, |question| Question { witness, ..question })
            }
            Self::Readback { exact, any, derive, witness, process } => {
                process.split(Kind::Readback, |question| Question {
                    exact,
                    any,
                    derive,
                    witness,
                    ..question
                })
            }
            Self::Compact { expression, letters, outputs } => {
                (Question { letters, ..Question::new(Kind::Compact, [expression]) }, outputs)
            }
            Self::Derive { left, right, system, proof, plain, letters, outputs } => {
                let question = Question::new(Kind::Derive, left.into_iter().chain(right));
                (Question { system, proof, plain, letters, ..question }, outputs)
            }
            Self::Kleene { sequencing, process } => {
                process.split(Kind::Kleene, |question| Question { sequencing, ..question })
            }
            Self::Pushdown { subject, outputs } => {
                (Question::new(Kind::Pushdown, [subject]), outputs)
            }
            Self::Share { term, outputs } => (Question::new(Kind::Share, [term]), outputs),
            Self::Howe { sense: Sense { equivalence }, outputs, fragment, tests } => {
                let question = Question::new(Kind::Howe, [""; 0]);
                (Question { equivalence, fragment, tests, ..question }, outputs)
            }
        }
    }
}
