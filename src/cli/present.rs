//! Tells a certificate: with a verdict and by `show`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::Reply;
use super::arguments::ShowArguments;
use super::graph_output::GraphFormat;
use super::output::{self, Batch};
use crate::ask::subject::{extension, language_of};
use crate::ask::warnings;
use crate::cert::claim::{Kind, Size};
use crate::cert::subject::Subject;
use crate::cert::{Certificate, Evidence};
use crate::check::command::{checked, refuse_unused, without_embedded_text};
use crate::check::{Checker, directory_of};
use crate::error::{Error, Result};
use crate::explain;
use crate::export::aut::Aut;
use crate::export::formula::Printer;
use crate::export::{Place, View};
use crate::limits::Limits;
use crate::syntax::label::TAU;
use crate::syntax::term::Language;

/// The verdict, the claim in words, and what the theory has to say in brief.
pub fn report(view: &View, notes: &[String]) -> Result<Reply> {
    let (claim, summary) = (view.cx.claim, explain::summary(view)?);
    let sentence = view.sentence()?;
    let mut text = summary.text();
    // There the table is the answer, and "holds" would add nothing.
    if claim.kind != Kind::Classify {
        text.insert_str(0, &format!("{}: {sentence}\n", claim.verdict));
    }
    let mut json = json!({"verdict": claim.verdict, "statement": sentence});
    if let Some(reason) = summary.reason {
        json["reason"] = reason.into();
    }
    if let Some(result) = &claim.result {
        text += &format!("result: {result}\n");
        json["result"] = json!(result);
    }
    if let Some(Size { states, transitions }) = claim.size {
        (json["states"], json["transitions"]) = (states.into(), transitions.into());
    }
    if let Some(system) = claim.system {
        json["system"] = json!(system);
    }
    summary.fields.into_iter().for_each(|(key, value)| json[key] = value);
    json["claim"] = json!(without_embedded_text(claim.clone()));
    let mut reply = Reply::new(text, json);
    notes.iter().for_each(|note| add_note(&mut reply, note.clone()));
    Ok(reply)
}

pub fn add_note(reply: &mut Reply, note: String) {
    reply.text += &format!("note: {note}\n");
    let earlier = reply.json["notes"].as_array().into_iter().flatten().cloned();
    reply.json["notes"] = earlier.chain([note.into()]).collect();
}

/// What a file's name asks for, or what this evidence lacks for that.
pub fn artefact(view: &View, path: &Path) -> Result<Result<Vec<u8>, String>> {
    let view = View { full: true, ..*view };
    if GraphFormat::of(path) == Some(GraphFormat::Aut)
        && let Some(story) = explain::paths::story(&view)?
    {
        let Some(chain) = story.leading().map(|walk| walk.chain()) else {
            return Ok(Err("no path shows this difference".to_owned()));
        };
        let mut bytes = Vec::new();
        let written = Aut::new(&chain, None, TAU)?.write(&mut bytes);
        return Ok(written.map(|()| bytes).map_err(|error| error.to_string()));
    }
    if let Some(format) = GraphFormat::of(path) {
        format.refuse_table().map_err(|error| error.within(path.display()))?;
        // A picture that cannot be drawn is no reason to withhold a verdict.
        let picture = explain::picture(&view)
            .and_then(|drawing| drawing.map(|drawing| format.render(&drawing)).transpose());
        return Ok(picture
            .map_err(|error| error.to_string())
            .and_then(|picture| picture.ok_or_else(|| "this evidence has no picture".to_owned())));
    }
    let (claim, extension) = (view.cx.claim, extension(&path.to_string_lossy()));
    let text = match (extension.as_str(), view.evidence) {
        ("mcf", evidence) => match explain::formula(evidence) {
            Some(rows) => Ok(format!(
                "% True of the first and false of the second: {claim}\n{}\n",
                Printer::new(&rows).mcf(&view.cx).map_err(|error| error.within(path.display()))?
            )),
            None => Err("this evidence is no formula"),
        },
        ("mil", Evidence::Milner(evidence)) => {
            explain::milner::script(evidence).ok_or("there is no derivation")
        }
        ("mil", _) => Err("there is no derivation"),
        _ => match claim.result.as_deref().and_then(Language::split_prefix) {
            Some((language, text)) if language_of(&extension) == Some(language) => {
                Ok(format!("{text}\n"))
            }
            Some((language, text)) if output::is_stream(path) => {
                Ok(format!("{}:{text}\n", language.name()))
            }
            Some((language, _)) => {
                let (path, name) = (path.display(), language.name());
                return Err(Error::input(format!("{path}: the result belongs in a .{name} file")));
            }
            None => {
                Err("there is no result; a picture is .svg, .png, .pdf or .dot, and a formula .mcf")
            }
        },
    };
    Ok(text.map(String::into_bytes).map_err(str::to_owned))
}

/// Evidence is told only once the checker has accepted it.
pub fn with_view<T>(
    checker: &Checker,
    path: &Path,
    full: bool,
    tell: impl FnOnce(&View) -> Result<T>,
) -> Result<T> {
    let (Certificate { claim, evidence }, inputs) = checked(checker, path)?;
    refuse_unused(checker, std::slice::from_ref(&claim))?;
    output::protect(checker.subjects.iter().map(PathBuf::as_path).chain([path]));
    output::protect(claim.subjects.iter().filter_map(|subject| match subject {
        Subject::File(file) => Some(directory_of(path).join(&file.path)),
        Subject::Term(_) => None,
    }));
    let cx = crate::check::Context::new(&claim, &inputs, &checker.limits)?;
    let place = Place { directory: directory_of(path), moved: &checker.subjects, words: &[] };
    tell(&View { cx, evidence: &evidence, full, place })
}

pub fn show(arguments: &ShowArguments, limits: Limits, json: bool) -> Result<Reply> {
    let ShowArguments { certificate, full, out, moved } = arguments;
    output::refuse_conflicts(out.as_deref().as_slice(), std::slice::from_ref(certificate), json)?;
    with_view(&moved.checker(limits), certificate, *full, |view| {
        let mut reply = report(view, &warnings::about_answer(view.cx.claim, view.cx.inputs))?;
        if let Some(path) = out {
            let lacking = |lack: String| Error::input(format!("{}: {lack}", path.display()));
            let (bytes, mut batch) = (artefact(view, path)?.map_err(lacking)?, Batch::default());
            batch.stage_bytes(path, &bytes)?;
            return batch.commit().map(|()| reply);
        }
        let explanation = explain::abridged(view) + &explain::explain(view)?;
        if !explanation.is_empty() {
            reply.text += &format!("\n{explanation}");
        }
        reply.json["explanation"] = explanation.into();
        Ok(reply)
    })
}
