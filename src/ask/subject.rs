//! From the words that name subjects to files and terms.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::file::{Content, GraphFile};
use super::question::Question;
use super::{dialect, formula, spelling, stream};
use crate::cert::claim::{Claim, Kind};
use crate::cert::subject::Subject;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::prove::milner::script::Script;
use crate::syntax::graph_file::{Format, Input};
use crate::syntax::source::{Source, Stream, io_error, open};
use crate::syntax::term::{Language, Term};

const FORMATS: [(&str, Format); 5] = [
    ("aut", Format::Aut),
    ("lts", Format::Lts),
    ("fsm", Format::Fsm),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
];

/// Extensions that tell nothing of a format, and that nobody means as a last action.
const VAGUE: [&str; 14] = [
    "txt", "json", "cert", "toml", "xml", "svg", "gz", "xz", "zip", "bz2", "zst", "lz4", "7z",
    "tgz",
];

/// Formats that we do not read, each with the way to one that we do.
const FOREIGN: [(&str, &str); 8] = [
    ("bcg", "convert it with CADP: `bcg_io FILE.bcg FILE.aut`"),
    ("lnt", "generate its graph with CADP, and convert that with `bcg_io FILE.bcg FILE.aut`"),
    ("lps", "generate its graph with mCRL2: `lps2lts FILE.lps FILE.aut`"),
    ("mcrl2", "generate its graph with mCRL2: `mcrl22lps FILE.mcrl2 | lps2lts - FILE.aut`"),
    ("gcf", "convert it with LTSmin: `ltsmin-convert FILE.gcf FILE.aut`"),
    ("tla", "dump its graph with TLC: `tlc -dump dot,actionlabels FILE.dot FILE.tla`"),
    ("hoa", "automata on infinite words are not supported"),
    ("jff", "export the automaton as DOT"),
];

/// Where a subject comes from.
pub enum Origin {
    Term(Term),
    Graph(GraphFile),
}

/// The user's own derivation, if the question has one.
pub fn script(question: &Question) -> Result<Option<Script>> {
    let Some(path) = &question.proof else { return Ok(None) };
    let path = question.directory.join(path);
    let source = Source::read(&path.display().to_string(), open(&path)?, &question.limits)?;
    Ok(Some(Script { source, letters: question.letters }))
}

/// Finds the subjects of a question, followed by its witness, and decides how each is read. Gives
/// notes on what was in doubt.
pub fn locate(
    question: &Question,
    claim: &Claim,
    script: Option<&Script>,
) -> Result<(Vec<Origin>, Vec<String>)> {
    match (script, question.subjects.len()) {
        (Some(script), 0) => {
            let sides = script.conclusion(&question.limits)?;
            return Ok((sides.map(|side| term(Language::Rx, side)).into(), Vec::new()));
        }
        (Some(_), 1) => {
            return Err(Error::input("with --proof, give both sides of the equation or neither"));
        }
        _ => {}
    }
    let words = question.words();
    if words.clone().filter(|word| *word == "-").count() > 1 {
        return Err(Error::input("standard input can be only one of the subjects"));
    }
    let origins = words.zip(1..).map(|(word, number)| origin(word, number, question));
    let mut origins = origins.collect::<Result<Vec<Origin>>>()?;
    if let Some(witness) = &question.witness {
        match origins.last_mut() {
            Some(Origin::Graph(file)) if file.format == Format::Dot => {
                file.format = Format::Witness
            }
            _ => return Err(Error::input(format!("{witness}: a witness must be a DOT file"))),
        }
    }
    assign_starts(&mut origins, question)?;
    let terms = origins.iter_mut().filter_map(|origin| match origin {
        Origin::Term(term) => Some(term),
        Origin::Graph(_) => None,
    });
    let mut notes = spelling::spell_out(terms.collect(), claim, question)?;
    notes.extend(dialect::choose(&mut origins, claim, question)?);
    notes.extend(
        question
            .subjects
            .iter()
            .filter(|word| word.len() > 1 && question.as_mcrl2.is_none())
            .find_map(|word| {
                let file = file_beside(word, &question.directory, |_| {
                    word.chars().all(char::is_alphanumeric)
                })?;
                let is_meant = !question.subjects.contains(&file);
                is_meant
                    .then(|| format!("`{word}` is read as an action, and not as the file {file}"))
            }),
    );
    Ok((origins, notes))
}

fn origin(word: &str, number: usize, question: &Question) -> Result<Origin> {
    let Question { directory, limits, .. } = question;
    let inline = |text: &str| Source::read(&format!("subject {number}"), text.as_bytes(), limits);
    if (question.kind, number) == (Kind::Satisfies, 2) {
        return Ok(term(Language::Mcf, formula::read(word, question)?));
    }
    if let Some(&format) = question.as_mcrl2.iter().flatten().nth(number - 1) {
        return graph_file(word, format.or_else(|| format_named(&extension(word))), question);
    }
    if let Some((language, text)) = Language::split_prefix(word) {
        return Ok(term(language, inline(text)?));
    }
    if let Some((prefix, text)) = word.split_once(':')
        && let Some(format) = format_named(prefix)
    {
        return Ok(Origin::text(inline(text)?, format));
    }
    if word == "-" {
        return sniff("standard input", io::stdin(), limits);
    }
    let path = directory.join(word);
    let name = path.display().to_string();
    let stream = || File::open(&path).map_err(|error| io_error(&name, error));
    // Mail and forums add `.txt` to an attachment.
    let inner = word.rsplit_once('.').filter(|(_, last)| last.eq_ignore_ascii_case("txt"));
    let inner = inner
        .map(|(inner, _)| extension(inner))
        .filter(|inner| known().any(|known| known == inner));
    let extension = inner.unwrap_or_else(|| extension(word));
    if let Some(format) = format_named(&extension) {
        return graph_file(word, Some(format), question);
    }
    if let Some(language) = language_of(&extension) {
        return Ok(term(language, Source::read(&name, stream()?, limits)?));
    }
    if let Some((_, way_out)) = FOREIGN.iter().find(|(known, _)| *known == extension) {
        return Err(Error::input(format!(
            "{word}: we do not read .{extension} files; {way_out}; if this is an expression, write `rx:` before it"
        )));
    } else if VAGUE.contains(&extension.as_str()) && path.is_file() {
        return sniff(&name, stream()?, limits);
    }
    let unescaped = word.replace("\\\\", "\\_").replace("\\\"", "\\_");
    if unescaped.split('"').step_by(2).any(|outside| outside.contains(['/', '\\'])) {
        let hint = |error: Error| {
            Error::input(format!("{error}; if this is a term, it needs a prefix such as `letrec:`"))
        };
        return sniff(&name, stream().map_err(hint)?, limits);
    }
    if VAGUE.contains(&extension.as_str()) || path.is_file() {
        return Err(Error::input(format!(
            "{word} looks like a file, but not one that we read ({READ}); \
             if it is an expression, write `rx:` before it"
        )));
    }
    let stem = word.rsplit_once('.').map_or(word, |(stem, _)| stem);
    if let Some(file) = file_beside(stem, directory, |known| is_slip(&extension, known)) {
        return Err(Error::input(format!(
            "there is no file {word}, but there is {file}; if this is an expression, write `rx:` before it"
        )));
    }
    Ok(term(Language::Rx, inline(word)?))
}

/// A file or standard input. Without a format, its content tells.
fn graph_file(word: &str, format: Option<Format>, question: &Question) -> Result<Origin> {
    let (path, limits) = (question.directory.join(word), &question.limits);
    let (name, raw): (_, Stream) = match format {
        _ if word == "-" => ("standard input".to_owned(), Box::new(io::stdin())),
        Some(format) if path.is_file() && !question.embed => {
            return Ok(Origin::Graph(GraphFile::new(Content::Stored(path), format)));
        }
        _ => {
            let file = File::open(&path).map_err(|error| io_error(path.display(), error))?;
            (path.display().to_string(), Box::new(file))
        }
    };
    match format {
        Some(format) => Ok(Origin::text(stream::read(&name, raw, limits)?.0, format)),
        None => sniff(&name, raw, limits),
    }
}

/// The extensions that we read.
fn known() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().map(|format| format.0).chain(Language::ALL.map(Language::name)).chain(["l"])
}

fn file_beside(stem: &str, directory: &Path, is_likely: impl Fn(&str) -> bool) -> Option<String> {
    let mut files = known().filter(|known| is_likely(known)).map(|known| format!("{stem}.{known}"));
    files.find(|file| directory.join(file).is_file())
}

/// Whether one letter is wrong, added or left out, or two have changed places.
fn is_slip(typed: &str, known: &str) -> bool {
    let (typed, known) = (typed.as_bytes(), known.as_bytes());
    let same = typed.iter().zip(known).take_while(|(a, b)| a == b).count();
    match (&typed[same..], &known[same..]) {
        _ if typed.len() < 2 || known.len() < 3 => false,
        ([a, b, typed @ ..], [c, d, known @ ..]) if (a, b) == (d, c) => typed == known,
        (typed, known) => [(1, 1), (0, 1), (1, 0)]
            .iter()
            .any(|&(t, k)| typed.get(t..).is_some_and(|rest| Some(rest) == known.get(k..))),
    }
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
        return Ok(Origin::text(source, Format::Lts));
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
    Ok(Origin::text(source, format))
}

/// One `--start` goes to the files that mark none, or else to all. Several go to the files in turn.
fn assign_starts(origins: &mut [Origin], question: &Question) -> Result<()> {
    if question.start.is_empty() {
        return Ok(());
    }
    let mut files = Vec::new();
    for origin in origins {
        if let Origin::Graph(file) = origin {
            let needs_start = file.format.is_drawing() && dialect::lacks_start(file, question)?;
            files.push((&mut file.start, needs_start));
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

impl Origin {
    fn text(source: Source, format: Format) -> Self {
        Self::Graph(GraphFile::new(Content::Text(source), format))
    }

    pub fn graph(&self) -> Option<&GraphFile> {
        match self {
            Self::Graph(file) => Some(file),
            Self::Term(_) => None,
        }
    }

    /// Reads the subject. Nothing is hidden yet, but in a witness, whose levels belong to its steps.
    pub fn load(self, claim: &Claim, question: &Question) -> Result<(Subject, Input)> {
        let file = match self {
            Self::Graph(file) => file,
            Self::Term(term) => {
                let text = format!("{}:{}", term.language.name(), term.source.text);
                return Ok((Subject::Term(text), Input::Term(term)));
            }
        };
        let unhidden = claim.without_relabelling();
        let options = if file.format == Format::Witness { claim } else { &unhidden };
        let (input, digest) = file.load(options, &question.limits)?;
        Ok((file.subject(question, digest)?, input))
    }
}
