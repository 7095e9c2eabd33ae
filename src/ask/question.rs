//! What a user asks.

use std::path::PathBuf;

use crate::cert::claim::{Equivalence, Kind, Preorder, System};
use crate::cert::passivation::Construct;
use crate::limits::Limits;
use crate::syntax::graph_file::Format;
use crate::syntax::passivation::Calculus;

/// A question for [`prove`](crate::prove). Its fields are the options of the command line.
///
/// ```
/// use bisimcert::{Equivalence, Kind, Question, prove};
///
/// let mut question = Question::new(Kind::Reduce, ["rx:(read.send.deliver)*"]);
/// question.equivalence = Some(Equivalence::Branching);
/// question.tau = vec!["send".to_owned()];
/// assert_eq!(prove(&question)?.claim().size(), Some((2, 2)));
///
/// let readback = prove(&Question::new(Kind::Readback, ["rx:1 + a.a*"]))?;
/// assert_eq!(readback.claim().result(), Some("rx:a*"));
/// # Ok::<(), bisimcert::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// What is asked.
    pub kind: Kind,
    /// Files, or text behind a prefix such as `rx:` or `aut:`.
    pub subjects: Vec<String>,
    /// Where relative paths start. Empty for the current directory.
    pub directory: PathBuf,
    /// Where the certificate will lie, if not in `directory`. It names graph files from there.
    pub certificate_directory: Option<PathBuf>,
    /// Strong bisimilarity if absent.
    pub equivalence: Option<Equivalence>,
    /// The actions to hide. One item may have several, with commas between them.
    pub tau: Vec<String>,
    /// If there are any: the actions that stay visible, listed as in `tau`.
    pub keep: Vec<String>,
    /// Items `old=new`, listed as in `tau`. Actions are renamed all at once, and before hiding.
    pub rename: Vec<String>,
    /// For `refines`, which needs one.
    pub preorder: Option<Preorder>,
    /// For `reduce`: a quotient from elsewhere, which is audited.
    pub claimed: Option<String>,
    /// The label that marks acceptance in graph files.
    pub accept: Option<String>,
    /// The start state of the graph files, or one for each of them.
    pub start: Vec<String>,
    /// In regular expressions, each letter is an action.
    pub letters: bool,
    /// Regular expressions stand for their compact interpretation.
    pub compact: bool,
    /// Graph files are stored inside the certificate.
    pub embed: bool,
    /// For `lee` and `readback`: a DOT file with the user's own levels.
    pub witness: Option<String>,
    /// For `readback`: the result's compact graph must be isomorphic to the collapse.
    pub exact: bool,
    /// For `readback`: the result may be any star expression, and `fails` says that there is none.
    pub any: bool,
    /// For `readback`: also derive that the result solves the collapse's equations.
    pub derive: bool,
    /// For `derive`. If absent: `mil`, or `mil-usp` where no derivation in `mil` is found.
    pub system: Option<System>,
    /// For `derive`: a file with the user's own derivation.
    pub proof: Option<PathBuf>,
    /// For `kleene`: use sequencing and the binary star.
    pub sequencing: bool,
    /// For `equiv` and `howe` in HOπP: the tests.
    pub tests: TestOptions,
    /// For `howe`: the fragment.
    pub fragment: FragmentOptions,
    /// Guess no dialect: a label is one action as it stands, and the label of a node is its name.
    pub plain: bool,
    /// What is meant where a graph file leaves doubt.
    pub read_as: Vec<ReadAs>,
    /// Bounds on input and work.
    pub limits: Limits,
    /// For mCRL2's command lines: the first subjects are files, with any formats that were given.
    pub(crate) as_mcrl2: Option<Vec<Option<Format>>>,
}

impl Question {
    /// The words that name what is read as a subject, in order.
    pub(crate) fn words(&self) -> impl Iterator<Item = &String> + Clone {
        self.subjects.iter().chain(&self.claimed).chain(&self.witness)
    }

    /// A question with the default of every option.
    pub fn new(kind: Kind, subjects: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            kind,
            subjects: subjects.into_iter().map(Into::into).collect(),
            directory: PathBuf::new(),
            certificate_directory: None,
            equivalence: None,
            tau: Vec::new(),
            keep: Vec::new(),
            rename: Vec::new(),
            preorder: None,
            claimed: None,
            accept: None,
            start: Vec::new(),
            letters: false,
            compact: false,
            embed: false,
            witness: None,
            exact: false,
            any: false,
            derive: false,
            system: None,
            proof: None,
            sequencing: false,
            tests: TestOptions::default(),
            fragment: FragmentOptions::default(),
            plain: false,
            read_as: Vec::new(),
            limits: Limits::default(),
            as_mcrl2: None,
        }
    }
}

/// Settles a doubt about the graph files of a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ReadAs {
    /// The label of a node, or the vector of a state, is only its name
    Names,
    /// It is the state's output, as in a Moore machine
    Outputs,
    /// The label of an edge is one action, whatever it looks like
    Actions,
    /// It lists several actions
    Lists,
    /// It is an input and an output, with a bar, a colon, a comma or a line end between them
    Mealy,
    /// `peripheries=2` marks the start
    RingStart,
    /// `peripheries=2` marks acceptance
    RingAccepts,
    /// Several starts stand for their sum
    Sum,
    /// Unknown attributes, broken lines and titles mean nothing
    Decoration,
}

/// The flags of `equiv` and `howe` that choose the tests of HOπP.
#[derive(Clone, Debug, Default, PartialEq, Eq, clap::Args)]
#[non_exhaustive]
pub struct TestOptions {
    /// HOπP: also give this process to every input
    #[arg(long = "input", value_name = "PROCESS")]
    pub inputs: Vec<String>,
    /// HOπP: also send messages to this process
    #[arg(long = "receiver", value_name = "PROCESS")]
    pub receivers: Vec<String>,
    /// HOπP: also put a sender in this evaluation context, whose hole is `_`
    #[arg(long = "context", value_name = "CONTEXT")]
    pub contexts: Vec<String>,
    /// HOπP: use only the tests that are given, and the empty context
    #[arg(long)]
    pub no_default_tests: bool,
}

/// The flags of `howe` that choose the fragment.
#[derive(Clone, Debug, Default, PartialEq, Eq, clap::Args)]
#[non_exhaustive]
pub struct FragmentOptions {
    /// All terms of at most N syntax nodes, open ones too
    #[arg(long, value_name = "N")]
    pub size: Option<u32>,
    /// The higher-order names of those terms
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    pub channels: Vec<String>,
    /// Their first-order names
    #[arg(long, value_name = "m,n", value_delimiter = ',')]
    pub names: Vec<String>,
    /// Their variables [default: X]
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    pub variables: Vec<String>,
    /// The operators that they do not use
    #[arg(long, value_name = "OPERATORS", value_delimiter = ',')]
    pub without: Vec<Construct>,
    /// The calculus [default: hop]
    #[arg(long)]
    pub calculus: Option<Calculus>,
    /// In place of --size: the subterms of the terms in this file, one on each line
    #[arg(long, value_name = "FILE")]
    pub terms: Option<PathBuf>,
    /// In place of bisimilarity: the equivalence of the pairs `P ~ Q` in this file, one on each line
    #[arg(long, value_name = "FILE")]
    pub relation: Option<PathBuf>,
}
