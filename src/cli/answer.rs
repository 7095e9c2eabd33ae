//! Answers one question: proves, checks, writes the files, and reports.

use std::path::{Path, PathBuf};

use serde_json::json;
use sha2::{Digest, Sha256};

use super::graph_output::{self, GraphFormat};
use super::output::{self, Batch};
use super::questions::{ClaimCommand, Outputs};
use super::{Reply, present, terminal};
use crate::ask::file::{Content, GraphFile};
use crate::ask::subject::extension;
use crate::ask::{Asked, Question, dialect};
use crate::cert::claim::{Kind, Verdict};
use crate::cert::statement::Statement;
use crate::cert::statement::refinement::Automaton;
use crate::cert::{Certificate, Encoding};
use crate::check::{Context, directory_of};
use crate::error::{Error, ErrorKind, Result};
use crate::export::dot::Drawing;
use crate::export::{Place, View};
use crate::limits::Limits;
use crate::prove;
use crate::prove::progress::Progress;
use crate::syntax::dialect::Dialect;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Format;

pub fn run(command: ClaimCommand, limits: Limits, json: bool) -> Result<Reply> {
    let (question, outputs) = command.split();
    answer(Question { limits, ..question }, &outputs, json)
}

pub fn answer(question: Question, outputs: &Outputs, json: bool) -> Result<Reply> {
    answer_with(question, outputs, json, &|_, _, _| Ok(()))
}

/// Adds to the report of a checked answer, and to the files that are written with it.
type More<'a> = &'a dyn Fn(&View, &mut Reply, &mut Batch) -> Result<()>;

pub fn answer_with(
    mut question: Question,
    outputs: &Outputs,
    json: bool,
    more: More,
) -> Result<Reply> {
    let written: Vec<&Path> =
        outputs.cert.iter().chain(&outputs.out).map(PathBuf::as_path).collect();
    output::refuse_conflicts(&written, &input_paths(&question), json)?;
    let stored = outputs.cert.as_deref().filter(|path| !output::is_stream(path));
    question.certificate_directory = stored.map(|path| directory_of(path).to_owned());
    terminal::with_progress(|progress| work(&question, outputs, more, progress))
}

/// The files that a question may read.
pub fn input_paths(question: &Question) -> Vec<PathBuf> {
    let words = question.words().map(Path::new);
    let files = [&question.proof, &question.fragment.terms, &question.fragment.relation];
    let files = files.into_iter().filter_map(Option::as_deref);
    words.chain(files).map(|path| question.directory.join(path)).collect()
}

fn work(question: &Question, outputs: &Outputs, more: More, progress: &Progress) -> Result<Reply> {
    let quotient_out = outputs
        .out
        .as_deref()
        .filter(|_| question.kind == Kind::Reduce && question.claimed.is_none());
    let format = quotient_out
        .map(|path| GraphFormat::choose(path, outputs.format, GraphFormat::Aut))
        .transpose()?;
    let mut asked = Asked::load(question, progress)?;
    let mut batch = Batch::default();
    let cx = asked.context(&question.limits, progress);
    let certificate = match (quotient_out.zip(format), cx.statement()?) {
        (
            Some((path, format)),
            Statement::Reduce(reduce) | Statement::Automaton(Automaton(reduce)),
        ) => {
            let (mut certificate, graph) = match cx.statement()? {
                Statement::Automaton(statement) => prove::refinement::automaton(&cx, statement)?,
                _ => prove::bisimulation::reduce(&cx, reduce)?,
            };
            progress.stage("writing", 0);
            let quotient = Quotient { graph, path, format };
            quotient.stage(&mut batch, question, outputs, &mut certificate, &mut asked)?;
            certificate
        }
        _ => cx.prove()?,
    };
    let Certificate { claim, evidence } = &certificate;
    let cx = Context::new(claim, &asked.inputs, &question.limits).map_err(own_evidence)?;
    let written = quotient_out.map(|path| path.display().to_string());
    let words: Vec<String> = question.words().cloned().chain(written).collect();
    let directory = question.certificate_directory.as_ref().unwrap_or(&question.directory);
    let view =
        View { cx, evidence, full: false, place: Place { directory, moved: &[], words: &words } };
    if !outputs.no_check {
        progress.stage("checking", 0);
        view.cx.check(evidence).map_err(own_evidence)?;
    }
    let mut reply = present::report(&view, &asked.notes(claim))?;
    if let Some(path) = outputs.out.as_deref().filter(|_| quotient_out.is_none()) {
        match present::artefact(&view, path)? {
            Ok(bytes) => batch.stage_bytes(path, &bytes)?,
            Err(lack) => {
                present::add_note(&mut reply, format!("{} is not written: {lack}", path.display()))
            }
        }
    }
    more(&view, &mut reply, &mut batch)?;
    if let Some(path) = &outputs.cert {
        store(&mut batch, path, &certificate)?;
        reply.text += &format!("certificate: {}\n", path.display());
        reply.json["certificate"] = json!(path.to_string_lossy());
    }
    batch.commit()?;
    if outputs.no_check {
        reply.text += "note: the evidence was not checked\n";
    }
    reply.json["checked"] = json!(!outputs.no_check);
    reply.status = match claim.verdict {
        Verdict::Holds => 0,
        Verdict::Fails => 1,
        Verdict::Unknown => 3,
    };
    // The process ends next, and freeing large graphs takes time.
    std::mem::forget(asked);
    Ok(reply)
}

struct Quotient<'a> {
    graph: Graph,
    path: &'a Path,
    format: GraphFormat,
}

impl Quotient<'_> {
    /// Writes the quotient. A stored certificate is then about that very file too.
    fn stage(
        self,
        batch: &mut Batch,
        question: &Question,
        outputs: &Outputs,
        certificate: &mut Certificate,
        asked: &mut Asked,
    ) -> Result<()> {
        let Self { graph, path, format } = self;
        let is_named = outputs.cert.is_some() && !question.embed && !output::is_stream(path);
        let readable = match format {
            GraphFormat::Aut | GraphFormat::Cadp if is_named => Some(Format::Aut),
            GraphFormat::Lts if is_named => Some(Format::Lts),
            GraphFormat::Fsm if is_named => Some(Format::Fsm),
            GraphFormat::Dot if is_named => Some(Format::Dot),
            _ => None,
        };
        let mut hasher = readable.map(|_| Sha256::new());
        if matches!(format, GraphFormat::Svg | GraphFormat::Png | GraphFormat::Pdf) {
            match format.render(&Drawing::of(&graph)) {
                Ok(bytes) => batch.stage_bytes(path, &bytes)?,
                Err(error) => {
                    asked.notes.push(format!("{} is not written: {error}", path.display()))
                }
            }
            return Ok(());
        }
        let origin = (question, &certificate.claim);
        let place = graph_output::stage(batch, (path, format), &graph, origin, hasher.as_mut())?;
        drop(graph);
        let Some((format, hasher)) = readable.zip(hasher) else { return Ok(()) };
        let mut file = GraphFile::new(Content::Stored(place), format);
        file.reading = match self.format {
            GraphFormat::Cadp => {
                Some(Dialect { silent: vec!["i".to_owned()], ..Dialect::default() })
            }
            _ => dialect::of_ours(&file, &question.limits)?,
        };
        if !outputs.no_check {
            let options = certificate.claim.for_written_quotient();
            let options = options.as_ref().unwrap_or(&certificate.claim);
            asked.inputs.push(file.load(options, &question.limits)?.0);
        }
        file.content = Content::Stored(path.to_owned());
        certificate
            .claim
            .subjects
            .push(file.subject(question, format!("{:x}", hasher.finalize()))?);
        Ok(())
    }
}

pub fn store(batch: &mut Batch, path: &Path, certificate: &Certificate) -> Result<()> {
    let is_json = extension(&path.to_string_lossy()) == "json" || output::is_standard_output(path);
    let bytes = certificate.to_bytes(if is_json { Encoding::Json } else { Encoding::Binary });
    batch.stage_bytes(path, &bytes)
}

/// Status 1 says that a claim is false, so a fault of our own must not end with it.
pub fn own_evidence(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Rejected => Error::input(format!(
            "the checker refuses our own evidence, so there is no verdict; this is a fault in bisimcert: {error}"
        )),
        _ => error,
    }
}
