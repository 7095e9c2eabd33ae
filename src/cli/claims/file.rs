//! Reads a claims file. A claim's keys are its command's flags, and are parsed as those are.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, CommandFactory, Parser, ValueEnum};
use serde::Deserialize;
use toml::{Spanned, Value};

use crate::ask::{Question, is_guided_by_witness};
use crate::cert::claim::Verdict;
use crate::cert::passivation::Lemma;
use crate::check::directory_of;
use crate::cli::arguments::LimitFlags;
use crate::cli::questions::ClaimCommand;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::ids::HashMap;
use crate::syntax::source::{Source, open};

/// What an entry may say of the answer besides its verdict, where a claim holds that, and its type.
pub const PINS: [(&str, &str, &str); 10] = [
    ("states", "/size/states", "integer"),
    ("transitions", "/size/transitions", "integer"),
    ("result", "/result", "string"),
    ("finest", "/finest", "string"),
    ("layered", "/layered", "boolean"),
    ("holding", "/holding", "array"),
    ("failing", "/failing", "array"),
    ("flaw", "/flaw", "string"),
    ("classes", "/classes", "table"),
    ("lemmas", "/lemmas", "array"),
];

pub struct Entry {
    pub name: String,
    pub about: Option<String>,
    pub line: usize,
    pub question: Question,
    pub expect: Verdict,
    /// Keys of [`PINS`], with their places and their expected values.
    pub pins: Vec<(&'static str, &'static str, serde_json::Value)>,
    pub certificate: PathBuf,
}

impl Entry {
    /// The key of a file that the prover follows, and that leaves no trace in the claim.
    pub fn guide(&self) -> Option<&'static str> {
        let witness = is_guided_by_witness(&self.question).then_some("witness");
        self.question.proof.as_ref().map(|_| "proof").or(witness)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: Option<Spanned<i64>>,
    certificates: Option<PathBuf>,
    #[serde(default)]
    claim: Vec<Spanned<Table>>,
}

type Table = BTreeMap<String, Spanned<Value>>;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_subcommand = true)]
pub struct Flags {
    #[command(subcommand)]
    command: ClaimCommand,
    #[command(flatten)]
    limits: LimitFlags,
}

/// The flags of a command that say what is asked, and not what becomes of the answer.
pub fn keys(command: &clap::Command) -> impl Iterator<Item = (&str, &Arg)> {
    let flags =
        command.get_arguments().filter_map(|argument| Some((argument.get_long()?, argument)));
    flags.filter(|(flag, _)| !["out", "format", "no-check", "cert", "help"].contains(flag))
}

pub fn commands() -> clap::Command {
    let mut commands = Flags::command();
    commands.build();
    commands
}

/// `limits` are those of the command line, which overrule the file's: an auditor may not trust it.
pub fn read(path: &Path, limits: &LimitFlags) -> Result<Vec<Entry>> {
    let name = path.display().to_string();
    let source = Source::read(&name, open(path)?, &limits.over(&Limits::default()))?;
    let document: Document = toml::from_str(&source.text).map_err(|error| {
        source.error(error.span().map_or(0, |span| span.start), error.message())
    })?;
    if let Some(format) = document.format.filter(|format| *format.get_ref() != 1) {
        return Err(source
            .error(format.span().start, format!("this is format {format}; this release reads 1")));
    }
    if document.claim.is_empty() {
        return Err(source.error(0, "there is no `[[claim]]`, and an audit of nothing would pass"));
    }
    let directory = directory_of(path);
    let folder = directory.join(document.certificates.unwrap_or_else(|| "proofs".into()));
    let line_ends = source.text.match_indices('\n').map(|(end, _)| end).collect();
    let reader =
        Reader { source: &source, directory, folder, line_ends, commands: commands(), limits };
    let (mut entries, mut taken) = (Vec::new(), HashMap::default());
    for table in document.claim {
        let offset = table.span().start;
        let entry = reader.entry(offset, table.into_inner())?;
        // Some file systems ignore case.
        let file = entry.certificate.to_string_lossy().to_lowercase();
        for (what, key) in [("name", entry.name.clone()), ("certificate file", file)] {
            if let Some(other) = taken.insert((what, key), entry.name.clone()) {
                return Err(
                    source.error(offset, format!("this claim has the same {what} as `{other}`"))
                );
            }
        }
        entries.push(entry);
    }
    Ok(entries)
}

struct Reader<'a> {
    source: &'a Source,
    directory: &'a Path,
    folder: PathBuf,
    line_ends: Vec<usize>,
    commands: clap::Command,
    limits: &'a LimitFlags,
}

impl Reader<'_> {
    fn entry(&self, offset: usize, mut table: Table) -> Result<Entry> {
        let mut text = |key: &str| match table
            .remove(key)
            .map(|value| (value.span().start, value.into_inner()))
        {
            Some((offset, Value::String(text))) if !text.is_empty() => Ok(Some((offset, text))),
            Some((offset, _)) => Err(self
                .source
                .error(offset, format!("`{key}` must be a string that is not empty"))),
            None => Ok(None),
        };
        let mut needed = |key: &str| {
            text(key)?
                .ok_or_else(|| self.source.error(offset, format!("this claim has no `{key}`")))
        };
        let ((name_offset, name), kind) = (needed("name")?, needed("kind")?);
        // A line end would let a name pass for further lines of the report.
        if name.contains(char::is_control) {
            return Err(self.source.error(name_offset, "`name` has a control character"));
        }
        let expect = match text("expect")? {
            None => Verdict::Holds,
            Some((_, word)) if word == "holds" => Verdict::Holds,
            Some((_, word)) if word == "fails" => Verdict::Fails,
            Some((offset, _)) => {
                return Err(self.source.error(offset, "`expect` is \"holds\" or \"fails\""));
            }
        };
        let about = text("about")?.map(|(_, about)| about);
        let certificate = match text("cert")? {
            Some((_, path)) => self.directory.join(path),
            None => self
                .folder
                .join(name.replace(|c: char| !c.is_alphanumeric() && c != '_', "-") + ".json"),
        };
        // A certificate that leaves a lemma out is valid, and says less.
        if kind.1 == "howe" && expect == Verdict::Holds {
            let all = Lemma::value_variants().iter().map(|lemma| Value::String(lemma.to_string()));
            table
                .entry("lemmas".to_owned())
                .or_insert_with(|| Spanned::new(offset..offset, Value::Array(all.collect())));
        }
        let mut pins = Vec::new();
        for (key, place, expected) in PINS {
            let Some(value) = table.remove(key) else { continue };
            let found = value.get_ref().type_str();
            let has_strings = value.get_ref().as_array().into_iter().flatten().all(Value::is_str);
            if found != expected || !has_strings {
                let of = if expected == "array" { " of strings" } else { "" };
                let cause = format!("`{key}` must be of type {expected}{of}");
                return Err(self.source.error(value.span().start, cause));
            }
            pins.push((key, place, serde_json::json!(value.into_inner())));
        }
        let mut question = self.question(offset, kind, table)?;
        question.directory = self.directory.to_owned();
        question.certificate_directory = Some(directory_of(&certificate).to_owned());
        let line = self.line_ends.partition_point(|&end| end < offset) + 1;
        Ok(Entry { name, about, line, question, expect, pins, certificate })
    }

    fn question(
        &self,
        offset: usize,
        (kind_offset, kind): (usize, String),
        table: Table,
    ) -> Result<Question> {
        let Some(command) = self.commands.find_subcommand(&kind) else {
            let kinds: Vec<&str> =
                self.commands.get_subcommands().map(clap::Command::get_name).collect();
            return Err(self
                .source
                .error(kind_offset, format!("`kind` is one of {}", kinds.join(", "))));
        };
        let (mut words, mut subjects, mut offsets) = (vec![kind.clone()], Vec::new(), Vec::new());
        for (key, value) in &table {
            let refuse = |cause: String| self.source.error(value.span().start, cause);
            let values = || {
                scalars(value.get_ref())
                    .ok_or_else(|| refuse(format!("`{key}` takes strings or numbers")))
            };
            offsets.push((format!("--{key} "), value.span().start));
            match (keys(command).find(|(flag, _)| flag == key), value.get_ref()) {
                _ if key == "subjects" => subjects = values()?,
                (Some((_, flag)), given) if matches!(flag.get_action(), ArgAction::SetTrue) => {
                    let is_set = given
                        .as_bool()
                        .ok_or_else(|| refuse(format!("`{key}` is true or false")))?;
                    words.extend(is_set.then(|| format!("--{key}")));
                }
                (Some(_), _) => {
                    words.extend(values()?.iter().map(|value| format!("--{key}={value}")))
                }
                (None, _) => {
                    let known: Vec<&str> = keys(command).map(|(flag, _)| flag).collect();
                    let known = known.join(", ");
                    return Err(refuse(format!(
                        "`{kind}` has no key `{key}`; it has subjects, expect, about, cert, {known}"
                    )));
                }
            }
        }
        if subjects.iter().any(|subject| subject == "-") {
            return Err(self.source.error(offset, "a stored claim cannot be about standard input"));
        }
        words.push("--".to_owned());
        let flags = Flags::try_parse_from(words.into_iter().chain(subjects)).map_err(|error| {
            let text = error.to_string();
            let lines = text.trim_start_matches("error: ").lines().map(str::trim);
            let cause = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
            let blamed = offsets.iter().find(|(flag, _)| cause.contains(flag));
            self.source.error(blamed.map_or(offset, |&(_, offset)| offset), cause)
        })?;
        let limits = self.limits.over(&flags.limits.over(&Limits::default()));
        Ok(Question { limits, ..flags.command.split().0 })
    }
}

/// A string or a number, or a list of them, as words.
fn scalars(value: &Value) -> Option<Vec<String>> {
    let scalar = |value: &Value| match value {
        Value::String(text) => Some(text.clone()),
        Value::Integer(number) => Some(number.to_string()),
        _ => None,
    };
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(scalar).collect()
}
