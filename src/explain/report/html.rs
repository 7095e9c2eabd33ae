//! An audit as one page that needs no other file and runs no script.

use super::{Outcome, Status, escape};
use crate::cert::sentence::count;
use crate::cert::subject::Subject;
use crate::error::Result;
use crate::explain;
use crate::export::View;

pub const HEAD: &str = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
                        <meta name=\"generator\" content=\"bisimcert\">\n";
const STYLE: &str = include_str!("page.css");
/// A longer explanation is cut here, so that the page stays quick to open.
const EXPLAINED_LINES: usize = 400;

/// What the page says about a valid certificate, beyond its claim.
pub struct Details {
    sentence: String,
    summary: String,
    /// What the sentence leaves out.
    abridged: String,
    explanation: String,
    trusts: Vec<&'static str>,
    /// As HTML.
    picture: String,
}

impl Details {
    pub fn new(view: &View, sentence: String, summary: &explain::Summary) -> Result<Self> {
        let picture = match explain::picture(view)?.map(|drawing| drawing.render("svg")) {
            // As an image, whatever is in the drawing can neither run nor load anything.
            Some(Ok(svg)) => format!(
                "<figure><img alt=\"A picture of the evidence\" src=\"data:image/svg+xml,{}\"></figure>",
                percent_encode(&svg)
            ),
            Some(Err(error)) => {
                format!("<p class=\"quiet\">No picture: {}</p>", escape(&error.to_string()))
            }
            None => String::new(),
        };
        let explanation = explain::explain(view)?;
        let mut lines: Vec<&str> = explanation.lines().collect();
        if lines.len() > EXPLAINED_LINES {
            lines.splice(EXPLAINED_LINES.., ["… `bisimcert show` prints the rest"]);
        }
        let (summary, trusts) = (summary.text(), explain::trusts(view)?);
        let abridged = explain::abridged(&View { full: true, ..*view });
        Ok(Self { sentence, summary, abridged, explanation: lines.join("\n"), trusts, picture })
    }
}

fn percent_encode(bytes: &[u8]) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.,:/=()".contains(&byte);
    let encode =
        |&byte: &u8| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") };
    bytes.iter().map(encode).collect::<Vec<String>>().concat()
}

/// Sentences mark their terms with backticks.
fn prose(text: &str) -> String {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => escape(piece),
        _ => format!("<code>{}</code>", escape(piece)),
    };
    text.split('`').enumerate().map(piece).collect()
}

pub fn write(title: &str, outcomes: &[Outcome]) -> String {
    let faults = outcomes.iter().filter(|outcome| !outcome.is_good()).count();
    let (class, headline) = match faults {
        0 => (
            "good",
            format!(
                "Audit passed: {}, each with a valid certificate",
                count(outcomes.len(), "claim")
            ),
        ),
        _ => (
            "bad",
            format!("Audit failed: {faults} of {} not confirmed", count(outcomes.len(), "claim")),
        ),
    };
    let rows: String = outcomes.iter().enumerate().map(row).collect();
    let sections: String = outcomes.iter().enumerate().map(section).collect();
    let is_fresh = outcomes.iter().any(|outcome| outcome.finding.status == Status::Proved);
    let made = if is_fresh {
        "some certificates were made in the same run"
    } else {
        "no certificate was made in this run"
    };
    let (title, version) = (escape(title), env!("CARGO_PKG_VERSION"));
    format!(
        "{HEAD}\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
         <title>Audit of {title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <h1>{title}</h1>\n<p id=\"headline\" class=\"{class}\">{headline}</p>\n\
         <p class=\"quiet\">Checked by bisimcert {version}; {made}. A verdict of “fails” is \
         certified too: it says that a statement is false.</p>\n\
         <table>\n<tr><th>Claim</th><th>Kind</th><th>Verdict</th><th>Certificate</th></tr>\n{rows}</table>\n\
         {sections}</body>\n</html>\n"
    )
}

fn badge(outcome: &Outcome) -> String {
    let class = if outcome.is_good() { "good" } else { "bad" };
    format!(
        "<span class=\"badge {class}\">{}</span>{}",
        outcome.finding.status,
        escape(&outcome.finding.verification())
    )
}

fn row((index, outcome): (usize, &Outcome)) -> String {
    let claim = outcome.finding.claim.as_ref();
    let (kind, verdict) =
        claim.map(|claim| (claim.kind.to_string(), claim.verdict.to_string())).unwrap_or_default();
    let (name, badge) = (escape(&outcome.name), badge(outcome));
    format!(
        "<tr><td><a href=\"#claim-{index}\">{name}</a></td><td>{kind}</td><td>{verdict}</td><td>{badge}</td></tr>\n"
    )
}

fn section((index, outcome): (usize, &Outcome)) -> String {
    let mut html = format!(
        "<section id=\"claim-{index}\">\n<h2>{} {}</h2>\n",
        escape(&outcome.name),
        badge(outcome)
    );
    html.extend(
        outcome.about.iter().map(|about| format!("<p class=\"quiet\">{}</p>\n", prose(about))),
    );
    if !outcome.is_good() {
        html += &format!("<pre class=\"cause bad\">{}</pre>\n", escape(&outcome.finding.message));
    }
    if let (Some(claim), Some(details)) = (&outcome.finding.claim, &outcome.finding.details) {
        html += &format!(
            "<p class=\"claim\"><b>{}:</b> {}</p>\n",
            claim.verdict,
            prose(&details.sentence)
        );
        let note = |note: &String| format!("<p><b>note:</b> {}</p>\n", prose(note));
        html.extend(outcome.finding.notes.iter().map(note));
        if !details.summary.is_empty() {
            html += &format!("<pre>{}</pre>\n", escape(&details.summary));
        }
        html += &details.picture;
        let folded = [("The claim in full", &details.abridged), ("Evidence", &details.explanation)];
        for (title, text) in folded.into_iter().filter(|(_, text)| !text.is_empty()) {
            let text = escape(text);
            html += &format!("<details><summary>{title}</summary><pre>{text}</pre></details>\n");
        }
        html += "<h3>What this trusts</h3>\n<ul>\n<li>The checker and its readers of files and terms.</li>\n";
        for subject in &claim.subjects {
            if let Subject::File(file) = subject {
                let (path, digest) = (escape(&file.path), escape(&file.sha256));
                html += &format!(
                    "<li>That <code>{path}</code> is the file with SHA-256 <code>{digest}</code>.</li>\n"
                );
            }
        }
        html.extend(details.trusts.iter().map(|theorem| format!("<li>{}</li>\n", prose(theorem))));
        html += "</ul>\n";
    }
    html + &format!(
        "<p class=\"quiet\">Certificate: <code>{}</code></p>\n</section>\n",
        escape(&outcome.certificate)
    )
}
