//! Guesses how the tool that wrote a graph file meant it, and refuses what it cannot tell.
//!
//! The guess is a reading, which stands in the claim. A file that format 1 reads rightly gets none.

mod edges;
mod foreign;
mod fsm;
mod marks;
mod nodes;
mod survey;

use std::cell::OnceCell;

pub use self::edges::is_silent_spelling;
pub use self::foreign::{AS_ACTIONS, is_rate};
use self::survey::{Survey, Tool};
use super::file::GraphFile;
use super::question::{Question, ReadAs};
use super::subject::Origin;
use super::warnings::sees_silence;
use crate::cert::claim::{Claim, Equivalence, Kind};
use crate::error::{Error, Result};
use crate::export::dot::MOORE;
use crate::limits::Limits;
use crate::syntax::builder::Builder;
use crate::syntax::dialect::{Dialect, Root, split};
use crate::syntax::dot::drawing::Drawing;
use crate::syntax::dot::{self, parser};
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::{Format, Input, Reading};
use crate::syntax::label::TAU;
use crate::syntax::source::Source;

/// The other subject of a claim. What it spells alike is meant alike.
struct Peer<'a> {
    exists: bool,
    /// If it is a drawing.
    survey: Option<&'a Survey<'a>>,
    /// If it is not. They are read only on demand, since it may be large.
    labels: &'a dyn Fn() -> &'a [String],
}

impl Peer<'_> {
    fn has(&self, wanted: impl Fn(&str) -> bool) -> bool {
        match self.survey {
            Some(survey) => survey.texts().any(wanted),
            None => (self.labels)().iter().any(|label| wanted(label)),
        }
    }

    /// The same, among labels that are taken as they stand.
    fn has_verbatim(&self, wanted: impl Fn(&str) -> bool) -> bool {
        self.survey.is_none_or(|survey| survey.tool != Tool::Other) && self.has(wanted)
    }

    fn spells(&self, label: &str) -> bool {
        match self.survey {
            Some(survey) => survey.tool != Tool::Other && survey.labels.find(label).is_some(),
            None => (self.labels)().binary_search_by(|other| other.as_str().cmp(label)).is_ok(),
        }
    }
}

/// Gives each graph file its reading, and returns notes on what was in doubt.
pub fn choose(origins: &mut [Origin], claim: &Claim, question: &Question) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    if !question.plain {
        let readings = readings(origins, claim, question, &mut notes)?;
        for (origin, reading) in origins.iter_mut().zip(readings) {
            if let Origin::Graph(file) = origin {
                file.reading = reading;
            }
        }
    }
    Ok(notes)
}

fn readings(
    origins: &[Origin],
    claim: &Claim,
    question: &Question,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Dialect>>> {
    let (limits, files) = (&question.limits, origins.iter().map(Origin::graph).collect::<Vec<_>>());
    let drawn = files
        .iter()
        .map(|file| file.filter(|file| file.format.is_drawing()).map(|file| file.source(limits)));
    let sources = drawn.map(Option::transpose).collect::<Result<Vec<_>>>()?;
    let parse = |source| {
        let document = parser::parse(source, true, limits)?;
        let tool = Tool::of(source, &document);
        Ok((source, tool.base(&document), tool, document))
    };
    let parsed = sources.iter().map(|source| source.as_deref().map(parse).transpose());
    let parsed = parsed.collect::<Result<Vec<_>>>()?;
    let mut surveys = Vec::new();
    for (parsed, file) in parsed.iter().zip(&files) {
        let survey = parsed.as_ref().zip(*file).map(|((source, base, tool, document), file)| {
            let drawing = Drawing::new(source, document, Some(base))?;
            let survey = Survey::new(
                drawing,
                *tool,
                file.format == Format::Witness,
                &question.read_as,
                limits,
            )?;
            let mut dialect = base.clone();
            marks::evident(&survey, &mut dialect);
            marks::rings(&survey, file.start.as_deref(), &mut dialect, notes)?;
            Ok((survey, dialect))
        });
        surveys.push(survey.transpose()?);
    }
    let starts = |index: usize| {
        let (survey, dialect) = surveys.get(index)?.as_ref()?;
        files[index]?.start.is_none().then(|| survey.drawing.starts(&dialect.starts).len())
    };
    let mut readings = Vec::new();
    for (index, file) in files.iter().enumerate() {
        let (other, cache) = (origins.get(index ^ 1), OnceCell::new());
        let labels =
            || &cache.get_or_init(|| other.map_or_else(Vec::new, |o| labels_of(o, question)))[..];
        let survey = surveys.get(index ^ 1).and_then(Option::as_ref).map(|(survey, _)| survey);
        let peer = Peer { exists: other.is_some(), survey, labels: &labels };
        readings.push(match (file, &surveys[index]) {
            (Some(file), Some((survey, marks))) => {
                let root = root([starts(index), starts(index ^ 1)], survey, &peer, claim)?;
                let dialect =
                    of_drawing(survey, Dialect { root, ..marks.clone() }, &peer, claim, notes)?;
                (!is_read_alike(file, survey.drawing.source, &dialect, limits)).then_some(dialect)
            }
            (Some(file), None) => Some(of_table(file, &origins[index], &peer, question)?)
                .filter(|d| *d != Dialect::default()),
            (None, _) => None,
        });
    }
    Ok(readings)
}

fn of_drawing(
    survey: &Survey,
    mut dialect: Dialect,
    peer: &Peer,
    claim: &Claim,
    notes: &mut Vec<String>,
) -> Result<Dialect> {
    let drawing = &survey.drawing;
    let is_acceptor = dialect.exits
        || !dialect.accepting.is_empty()
        || drawing.states().any(|s| drawing.is_double(s));
    foreign::refuse(survey, is_acceptor)?;
    dialect.outputs = nodes::outputs(survey, peer, notes)?;
    edges::actions(survey, peer, is_acceptor, &mut dialect)?;
    notes.extend(marks::about_shapes(survey));
    // `--tau tau` says that nothing else is silent.
    if survey.tool == Tool::Other
        && !survey.is_told(ReadAs::Actions)
        && !claim.tau.iter().any(|name| name == TAU)
    {
        let items = survey
            .texts()
            .flat_map(|label| split(label, |c| dialect.lists.contains(c)))
            .map(str::trim);
        let is_silent = |item: &&str| {
            is_silent_spelling(item) || is_acceptor && item.trim_start_matches('\\') == "lambda"
        };
        dialect
            .silent
            .extend(items.filter(is_silent).filter(|item| !peer.spells(item)).map(str::to_owned));
        dialect.silent.sort_unstable();
        dialect.silent.dedup();
    }
    Ok(dialect)
}

/// The reading of a file that is no drawing.
fn of_table(
    file: &GraphFile,
    origin: &Origin,
    peer: &Peer,
    question: &Question,
) -> Result<Dialect> {
    let mut dialect = match file.format {
        Format::Fsm => fsm::guess(&*file.source(&question.limits)?, &question.read_as)?,
        _ => Dialect::default(),
    };
    // A drawing loses the blanks in `in / out`, so what it is compared with must lose them too.
    let is_spaced = |label: &str| {
        split(label, |c| c == '/').windows(2).any(|w| w[0].ends_with(' ') || w[1].starts_with(' '))
    };
    if peer.survey.is_some_and(|survey| {
        survey.tool == Tool::Other && survey.texts().any(|label| label.contains('/'))
    }) && labels_of(origin, question).iter().any(|label| is_spaced(label))
    {
        dialect.mealy = Some('/');
    }
    Ok(dialect)
}

/// How the starts of a drawing are joined. `starts` has their number in it and in its peer, if that
/// is a drawing whose marks count.
fn root(
    starts: [Option<usize>; 2],
    survey: &Survey,
    peer: &Peer,
    claim: &Claim,
) -> Result<Option<Root>> {
    let [Some(own @ 1..), other] = starts else { return Ok(None) };
    let is_sum = survey.is_told(ReadAs::Sum)
        || matches!(claim.kind, Kind::Lee | Kind::Readback | Kind::Kleene);
    let shows_root = !sees_silence(claim) || claim.equivalence == Some(Equivalence::All);
    match (own, other) {
        (2.., _) if is_sum => Ok(Some(Root::Sum)),
        (2.., None) if shows_root && peer.exists => Err(Error::input(format!(
            "{}: {own} states are marked as start; name one with --start, or pass `--read-as sum` to \
             start with the steps of them all",
            survey.drawing.source.name
        ))),
        (2.., _) => Ok(Some(Root::Silent)),
        // Where the silent steps of a root show, both subjects need one.
        (_, Some(2..)) if shows_root && !is_sum => Ok(Some(Root::Silent)),
        _ => Ok(None),
    }
}

/// Whether format 1 reads a drawing as the same graph. Then a claim about it stays what it was.
fn is_read_alike(file: &GraphFile, source: &Source, dialect: &Dialect, limits: &Limits) -> bool {
    let start = file.start.as_deref();
    let read = |dialect: Option<&Dialect>| {
        let graph = dot::read(source, start, dialect, limits).and_then(|b: Builder| b.finish(None));
        graph.ok()
    };
    let is_same = |one: &Graph, other: &Graph| {
        (&one.labels, &one.accepting, one.start) == (&other.labels, &other.accepting, other.start)
            && one.states().all(|state| one.steps(state) == other.steps(state))
    };
    dialect.silent.is_empty()
        && dialect.outputs.is_none()
        && read(None)
            .is_some_and(|plain| read(Some(dialect)).is_some_and(|graph| is_same(&plain, &graph)))
}

/// The labels of a subject that is no drawing, sorted. Of a term, those in quotes and its words.
fn labels_of(origin: &Origin, question: &Question) -> Vec<String> {
    let mut labels = match origin {
        Origin::Term(term) => {
            let text = &term.source.text;
            let words = text
                .split('"')
                .step_by(2)
                .flat_map(|code| code.split(|c: char| !c.is_alphanumeric()));
            text.split('"').skip(1).step_by(2).chain(words).map(str::to_owned).collect()
        }
        Origin::Graph(file) => match file.read(Reading::plain(file.format), &question.limits) {
            Ok((Input::Graph(graph), _)) => graph.labels,
            // It is reported when the subject is loaded.
            _ => Vec::new(),
        },
    };
    labels.sort_unstable();
    labels
}

/// Whether a drawing leaves its start to `--start`.
pub fn lacks_start(file: &GraphFile, question: &Question) -> Result<bool> {
    let (source, limits) = (file.source(&question.limits)?, &question.limits);
    let document = parser::parse(&source, true, limits)?;
    let tool = Tool::of(&source, &document);
    let (base, mut dialect) = (tool.base(&document), Dialect::default());
    let survey = Survey::new(
        Drawing::new(&source, &document, Some(&base))?,
        tool,
        false,
        &question.read_as,
        limits,
    )?;
    marks::evident(&survey, &mut dialect);
    Ok(survey.drawing.starts(&dialect.starts).len() != 1
        && !marks::starts_at_ring(&survey, &dialect))
}

/// The reading of a file that we have just written.
pub fn of_ours(file: &GraphFile, limits: &Limits) -> Result<Option<Dialect>> {
    if !file.format.is_drawing() {
        return Ok(None);
    }
    let source = file.source(limits)?;
    let dialect = Dialect {
        outputs: source.text.contains(MOORE).then(|| "|".to_owned()),
        ..Dialect::default()
    };
    Ok((!is_read_alike(file, &source, &dialect, limits)).then_some(dialect))
}
