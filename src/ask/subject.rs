//! From the words that name subjects to files and terms.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::question::Question;
use super::stream;
use crate::cert::claim::Claim;
use crate::cert::subject::{self, Subject};
use crate::check::subject::digest_of;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::print::rx::print;
use crate::prove::milner::script::Script;
use crate::syntax::dot;
use crate::syntax::graph_file::{Digesting, Format, Input};
use crate::syntax::rx::{self, Parser, Terms};
use crate::syntax::source::{Source, io_error, open};
use crate::syntax::term::{Language, Term};

const FORMATS: [(&str, Format); 5] = [
    ("aut", Format::Aut),
    ("lts", Format::Lts),
    ("fsm", Format::Fsm),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
];

/// Extensions of files that we do not read, and that nobody means as a last action.
const FOREIGN: [&str; 13] =
    ["bcg", "lps", "mcrl2", "txt", "json", "cert", "toml", "xml", "svg", "gz", "xz", "zip", "bz2"];

/// Where a subject comes from.
pub enum Origin {
    Term(Term),
    File {
        path: PathBuf,
        format: Format,
        start: Option<String>,
    },
    /// A graph that cannot be read again, or that is to be embedded.
    Text {
        source: Source,
        format: Format,
        start: Option<String>,
    },
}

/// The user's own derivation, if the question has one.
pub fn script(question: &Question) -> Result<Option<Script>> {
    let Some(path) = &question.proof else { return Ok(None) };
    let path = question.directory.join(path);
    let source = Source::read(&path.display().to_string(), open(&path)?, &question.limits)?;
    Ok(Some(Script { source, letters: question.letters }))
}

/// Finds the subjects of a question, followed by its witness.
pub fn locate(question: &Question, script: Option<&Script>) -> Result<Vec<Origin>> {
    match (script, question.subjects.len()) {
        (Some(script), 0) => {
            return Ok(script
                .conclusion(&question.limits)?
                .map(|side| term(Language::Rx, side))
                .into());
        }
        (Some(_), 1) => {
            return Err(Error::input("with --proof, give both sides of the equation or neither"));
        }
        _ => {}
    }
    let words = question.subjects.iter().chain(&question.witness);
    if words.clone().filter(|word| *word == "-").count() > 1 {
        return Err(Error::input("standard input can be only one of the subjects"));
    }
    let origins = words.zip(1..).map(|(word, number)| origin(word, number, question));
    let mut origins = origins.collect::<Result<Vec<Origin>>>()?;
    if let Some(witness) = &question.witness {
        match origins.last_mut() {
            Some(Origin::File { format, .. } | Origin::Text { format, .. })
                if *format == Format::Dot =>
            {
                *format = Format::Witness;
            }
            _ => return Err(Error::input(format!("{witness}: a witness must be a DOT file"))),
        }
    }
    assign_starts(&mut origins, question)?;
    spell_out(&mut origins, question)?;
    Ok(origins)
}

fn origin(word: &str, number: usize, question: &Question) -> Result<Origin> {
    let Question { directory, limits, .. } = question;
    let inline = |text: &str| Source::read(&format!("subject {number}"), text.as_bytes(), limits);
    if let Some((language, text)) = Language::split_prefix(word) {
        return Ok(term(language, inline(text)?));
    }
    if let Some((prefix, text)) = word.split_once(':')
        && let Some(format) = format_named(prefix)
    {
        return Ok(Origin::Text { source: inline(text)?, format, start: None });
    }
    if word == "-" {
        return sniff("standard input", io::stdin(), limits);
    }
    let path = directory.join(word);
    let name = path.display().to_string();
    let stream = || File::open(&path).map_err(|error| io_error(&name, error));
    let extension = extension(word);
    if let Some(format) = format_named(&extension) {
        if path.is_file() && !question.embed {
            return Ok(Origin::File { path, format, start: None });
        }
        let (source, _) = stream::read(&name, stream()?, limits)?;
        return Ok(Origin::Text { source, format, start: None });
    }
    if let Some(language) = language_of(&extension) {
        return Ok(term(language, Source::read(&name, stream()?, limits)?));
    }
    let unescaped = word.replace("\\\\", "\\_").replace("\\\"", "\\_");
    if unescaped.split('"').step_by(2).any(|outside| outside.contains(['/', '\\'])) {
        let hint = |error: Error| {
            Error::input(format!("{error}; if this is a term, it needs a prefix such as `letrec:`"))
        };
        return sniff(&name, stream().map_err(hint)?, limits);
    }
    if FOREIGN.contains(&extension.as_str()) || path.is_file() {
        return Err(Error::input(format!(
            "{word} looks like a file, but not one that we read ({READ}); \
             if it is an expression, write `rx:` before it"
        )));
    }
    Ok(term(Language::Rx, inline(word)?))
}

const READ: &str =
    ".aut, .lts, .fsm, .dot, .rx, .tsp, .pda, .hop, .hopi, .letrec or .l, perhaps with .gz";

/// In lower case, and looking through `.gz`.
pub fn extension(name: &str) -> String {
    let name = name.trim_end().to_lowercase();
    let inner = name.strip_suffix(".gz").filter(|inner| inner.contains('.')).unwrap_or(&name);
    inner.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

pub fn language_of(extension: &str) -> Option<Language> {
    let name = if extension == "l" { "letrec" } else { extension };
    Language::ALL.into_iter().find(|language| language.name() == name)
}

fn format_named(name: &str) -> Option<Format> {
    FORMATS.iter().find(|(known, _)| *known == name).map(|&(_, format)| format)
}

fn term(language: Language, mut source: Source) -> Origin {
    // Only at the end: layout and the places of errors depend on the beginning.
    source.text.truncate(source.text.trim_end().len());
    Origin::Term(Term { language, source })
}

/// Tells the format of a stream from its text.
fn sniff(name: &str, stream: impl Read + Send, limits: &Limits) -> Result<Origin> {
    let (source, is_binary) = stream::read(name, stream, limits)?;
    if is_binary {
        return Ok(Origin::Text { source, format: Format::Lts, start: None });
    }
    let text = source.text.trim_start();
    if let Some((language, text)) = Language::split_prefix(text) {
        return Ok(term(language, Source::new(name, text)));
    }
    let format = if text.strip_prefix("des").is_some_and(|rest| rest.trim_start().starts_with('('))
    {
        Format::Aut
    } else if text.lines().any(|line| line.trim() == "---") {
        Format::Fsm
    } else if text.split_once('{').is_some_and(|(head, _)| head.to_lowercase().contains("digraph"))
    {
        Format::Dot
    } else {
        return Err(Error::input(format!(
            "{name}: this is not .aut, .lts, .fsm or DOT, nor a term behind a prefix such as `rx:`; \
             a file is known by its extension ({READ})"
        )));
    };
    Ok(Origin::Text { source, format, start: None })
}

/// One `--start` goes to the files that mark none, or else to all. Several go to the files in turn.
fn assign_starts(origins: &mut [Origin], question: &Question) -> Result<()> {
    if question.start.is_empty() {
        return Ok(());
    }
    let mut files = Vec::new();
    for origin in origins {
        let needs_start = origin.needs_start(&question.limits)?;
        if let Origin::File { start, .. } | Origin::Text { start, .. } = origin {
            files.push((start, needs_start));
        }
    }
    if question.start.len() == 1 && files.iter().any(|&(_, needs_start)| needs_start) {
        files.retain(|&(_, needs_start)| needs_start);
    }
    let (given, count) = (question.start.len(), files.len());
    if given > count {
        return Err(Error::input(format!(
            "--start is given {given} times, for {count} graph files"
        )));
    }
    for ((start, _), given) in files.into_iter().zip(question.start.iter().cycle()) {
        *start = Some(given.clone());
    }
    Ok(())
}

/// Writes expressions so that they mean the same without `--letters`, or refuses ambiguous ones.
fn spell_out(origins: &mut [Origin], question: &Question) -> Result<()> {
    let mut sources: Vec<&mut Source> = (origins.iter_mut())
        .filter_map(|origin| match origin {
            Origin::Term(Term { language: Language::Rx, source }) => Some(source),
            _ => None,
        })
        .collect();
    if !question.letters {
        return match &sources[..] {
            [left, right] => rx::refuse_ambiguous_pair([left, right], &question.limits),
            _ => Ok(()),
        };
    }
    for source in &mut sources {
        let (mut parser, mut terms) = (Parser::new(source, &question.limits), Terms::default());
        parser.letters = true;
        let root = parser.parse(&mut terms)?;
        source.text = print(&terms, root);
    }
    Ok(())
}

impl Origin {
    fn needs_start(&self, limits: &Limits) -> Result<bool> {
        let lacks_start = |source: &Source| {
            dot::read(source, None, limits)
                .is_err_and(|error| error.to_string().ends_with(dot::ASK_FOR_START))
        };
        Ok(match self {
            Self::File { path, format: Format::Dot | Format::Witness, .. } => {
                lacks_start(&Source::read(&path.display().to_string(), open(path)?, limits)?)
            }
            Self::Text { source, format: Format::Dot | Format::Witness, .. } => lacks_start(source),
            _ => false,
        })
    }

    /// The subject as a claim names it, without parsing it.
    pub fn describe(&self, question: &Question) -> Result<Subject> {
        match self {
            Self::File { path, .. } => self.subject(question, digest_of(path, &question.limits)?),
            _ => self.subject(question, String::new()),
        }
    }

    /// `digest` is that of a file, and unused otherwise.
    pub fn subject(&self, question: &Question, digest: String) -> Result<Subject> {
        let (path, format, start, sha256, text) = match self {
            Self::Term(Term { language, source }) => {
                return Ok(Subject::Term(format!("{}:{}", language.name(), source.text)));
            }
            Self::File { path, format, start } => {
                let base = question.certificate_directory.as_ref().unwrap_or(&question.directory);
                (relative(path, base)?, format, start, digest, None)
            }
            Self::Text { source: Source { name, text }, format, start } => {
                let digest = Digesting::new(text.as_bytes()).finish(name, &question.limits)?;
                let name = Path::new(name).file_name().unwrap_or_default().display().to_string();
                (name, format, start, digest, Some(text.clone()))
            }
        };
        Ok(Subject::File(subject::File {
            path,
            format: *format,
            sha256,
            start: start.clone(),
            text,
        }))
    }

    /// Reads the subject by the options of a claim.
    pub fn load(&self, claim: &Claim, question: &Question) -> Result<(Subject, Input)> {
        let limits = &question.limits;
        let (input, digest) = match self {
            Self::Term(term) => (Input::Term(term.clone()), String::new()),
            Self::File { path, format, start } => {
                let (name, mut stream) = (path.display().to_string(), Digesting::new(open(path)?));
                let input =
                    claim.reading(*format, start.as_deref()).read(&name, &mut stream, limits)?;
                (input, stream.finish(&name, limits)?)
            }
            Self::Text { source, format, start } => {
                let reading = claim.reading(*format, start.as_deref());
                (reading.read(&source.name, source.text.as_bytes(), limits)?, String::new())
            }
        };
        Ok((self.subject(question, digest)?, input))
    }
}

/// The way from a directory to a file, with `/` on every system. Neither needs to exist yet.
fn relative(file: &Path, directory: &Path) -> Result<String> {
    let from = real_path(directory)?;
    let to =
        real_path(crate::check::directory_of(file))?.join(file.file_name().unwrap_or_default());
    let no_way =
        || Error::input(format!("{}: no relative path leads there; use --embed", file.display()));
    let way = pathdiff::diff_paths(to, from).filter(|way| way.is_relative()).ok_or_else(no_way)?;
    let parts: Option<Vec<&str>> = way.iter().map(|part| part.to_str()).collect();
    Ok(parts.ok_or_else(no_way)?.join("/"))
}

/// A path that may not exist yet, without links, since `..` would leave a link's target and not the link.
pub fn real_path(path: &Path) -> Result<PathBuf> {
    match (Path::new(".").join(path).canonicalize(), path.parent(), path.file_name()) {
        (Ok(real), ..) => Ok(real),
        (Err(_), Some(parent), Some(name)) => Ok(real_path(parent)?.join(name)),
        (Err(error), ..) => Err(io_error(path.display(), error)),
    }
}
