//! The options that choose a fragment and the tests of HOπP, and what they put into a claim.

use std::path::{Path, PathBuf};

use super::testing::choose;
use crate::ask::Question;
use crate::cert::claim::{Claim, Equivalence, Kind};
use crate::cert::passivation::{Construct, Fragment, Grammar, Members};
use crate::error::{Error, Result};
use crate::syntax::passivation::{Calculus, Role, Terms, is_name, is_variable, parse};
use crate::syntax::source::{Source, open};
use crate::syntax::term::Language;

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

/// Puts the question's tests and fragment into its claim, or refuses them where they do not apply.
pub fn complete(question: &Question, claim: &mut Claim) -> Result<()> {
    let is_howe = claim.kind == Kind::Howe;
    let is_game = is_howe || claim.kind == Kind::Equiv && claim.is_higher_order();
    if is_howe {
        claim.fragment = Some(fragment(question)?);
    } else if question.fragment != FragmentOptions::default() {
        return Err(Error::input(format!("a fragment does not apply to `{}`", claim.kind)));
    }
    if is_game {
        refuse_graph_options(claim)?;
    }
    let is_hopi = match &claim.fragment {
        Some(fragment) => fragment.calculus == Calculus::Hopi,
        None => claim.mentions(&[Language::Hopi]) && is_game,
    };
    if is_hopi {
        claim.tests = Some(choose(question, claim)?);
    } else if question.tests != TestOptions::default() {
        return Err(Error::input("tests apply only to processes of HOπP"));
    }
    Ok(())
}

fn refuse_graph_options(claim: &Claim) -> Result<()> {
    let cause = match claim.equivalence {
        _ if claim.mentions(&[Language::Hop]) && claim.mentions(&[Language::Hopi]) => {
            "`hop:` and `hopi:` are different calculi; write both processes in one of them"
        }
        _ if !claim.tau.is_empty() || claim.accept.is_some() || claim.compact => {
            "--tau, --accept and --compact do not apply to two higher-order processes"
        }
        Some(Equivalence::Strong | Equivalence::Weak) => return Ok(()),
        _ => "higher-order processes are compared by `-e strong` or `-e weak`",
    };
    Err(Error::input(cause))
}

fn fragment(question: &Question) -> Result<Fragment> {
    let options = &question.fragment;
    let calculus = options.calculus.unwrap_or(Calculus::Hop);
    let read = |path, role, width| rows(question, path, calculus, role, width);
    let pairs = options.relation.as_deref().map(|path| read(path, Role::Process, 2)).transpose()?;
    let members = match (options.size, &options.terms, &pairs) {
        (Some(_), Some(_), _) => return Err(Error::input("give --size or --terms, but not both")),
        (Some(size), ..) => Members::All(grammar(size, options)?),
        (None, None, None) => {
            return Err(Error::input("`howe` needs a fragment: give --size, or --terms"));
        }
        (None, terms, _) => {
            let FragmentOptions { channels, names, variables, without, .. } = options;
            if channels.len() + names.len() + variables.len() + without.len() > 0 {
                return Err(Error::input(
                    "--channels, --names, --variables and --without need --size",
                ));
            }
            let listed = terms.as_deref().map(|path| read(path, Role::Open, 1)).transpose()?;
            Members::Subterms(listed.iter().chain(&pairs).flatten().cloned().collect())
        }
    };
    let relation = pairs.map(|texts| texts.as_chunks().0.to_vec());
    Ok(Fragment { calculus, members, relation })
}

fn grammar(size: u32, options: &FragmentOptions) -> Result<Grammar> {
    if size == 0 {
        return Err(Error::input("--size must be at least 1"));
    }
    let words = |flag: &str, given: &[String], fits: fn(&str) -> bool, start: &str| {
        let mut words: Vec<String> = given.iter().map(|word| word.trim().to_owned()).collect();
        words.retain(|word| !word.is_empty());
        words.sort_unstable();
        words.dedup();
        match words.iter().find(|word| !fits(word)) {
            Some(word) => Err(Error::input(format!(
                "--{flag} cannot have `{word}`; each is a word that starts with a {start} letter, \
                 and no keyword"
            ))),
            None => Ok(words),
        }
    };
    let variables =
        if options.variables.is_empty() { &["X".to_owned()] } else { &options.variables[..] };
    let mut without = options.without.clone();
    without.sort_by_key(Construct::to_string);
    without.dedup();
    Ok(Grammar {
        size,
        channels: words("channels", &options.channels, is_name, "small")?,
        names: words("names", &options.names, is_name, "small")?,
        variables: words("variables", variables, is_variable, "capital")?,
        without,
    })
}

/// The terms of a file that has `width` of them on each line, between `~`.
fn rows(
    question: &Question,
    path: &Path,
    calculus: Calculus,
    role: Role,
    width: usize,
) -> Result<Vec<String>> {
    let path = question.directory.join(path);
    let file = Source::read(&path.display().to_string(), open(&path)?, &question.limits)?;
    let (mut terms, mut texts, mut next) = (Terms::default(), Vec::new(), 0);
    for line in file.text.split_inclusive('\n') {
        let mut start = next;
        next += line.len();
        let end = [line.find(['#', '%']), line.find("//")].into_iter().flatten().min();
        let line = line[..end.unwrap_or(line.len())].trim_end();
        let cells: Vec<&str> = line.split('~').collect();
        if cells.len() != width && !line.is_empty() {
            let expected = if width == 1 { "one term" } else { "one pair `P ~ Q`" };
            return Err(file.error(start, format!("expected {expected} on this line")));
        }
        for cell in cells.into_iter().filter(|_| !line.is_empty()) {
            let mut read = |text| {
                parse(&Source::new(&file.name, text), calculus, role, &mut terms, &question.limits)
            };
            // Read again behind blanks, so that an error has its place in the file.
            let term = read(cell.to_owned()).or_else(|_| {
                let blank = |c| if c == '\n' { c } else { ' ' };
                read(file.text[..start].chars().map(blank).chain(cell.chars()).collect())
            })?;
            texts.push(terms.print(term));
            start += cell.len() + 1;
        }
    }
    if texts.is_empty() {
        return Err(file.error(0, "there is no term in this file"));
    }
    Ok(texts)
}
