//! An audit as one page that needs no other file and runs no script.

use super::{Outcome, escape};
use crate::cert::sentence::count;
use crate::cert::subject::Subject;
use crate::error::Result;
use crate::explain;
use crate::export::View;

const STYLE: &str = include_str!("page.css");
/// A longer explanation is cut here, so that the page stays quick to open.
const EXPLAINED_LINES: usize = 400;

/// What the page says about a valid certificate, beyond its claim.
pub struct Details {
    summary: String,
    /// What the sentence leaves out.
    abridged: String,
    explanation: String,
    trusts: Vec<&'static str>,
    /// As HTML.
    picture: String,
}

impl Details {
    pub fn new(view: &View) -> Result<Self> {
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
        let (summary, trusts) = (explain::summary(view)?.text(), explain::trusts(view)?);
        let abridged = explain::abridged(&View { full: true, ..*view });
        Ok(Self { summary, abridged, explanation: lines.join("\n"), trusts, picture })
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
    let faults = outcomes.iter().filter(|outcome| !outcome.status.is_good()).count();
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
    let (title, version) = (escape(title), env!("CARGO_PKG_VERSION"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
         <title>Audit of {title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <h1>{title}</h1>\n<p id=\"headline\" class=\"{class}\">{headline}</p>\n\
         <p class=\"quiet\">Checked by bisimcert {version}; no prover ran. A verdict of “fails” is \
         certified too: it says that a statement is false.</p>\n\
         <table>\n<tr><th>Claim</th><th>Kind</th><th>Verdict</th><th>Certificate</th></tr>\n{rows}</table>\n\
         {sections}</body>\n</html>\n"
    )
}

fn badge(outcome: &Outcome) -> String {
    let class = if outcome.status.is_good() { "good" } else { "bad" };
    format!("<span class=\"badge {class}\">{}</span>", outcome.status)
}

fn row((index, outcome): (usize, &Outcome)) -> String {
    let claim = outcome.claim.as_ref();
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
    if !outcome.cause.is_empty() {
        html += &format!("<pre class=\"cause bad\">{}</pre>\n", escape(&outcome.cause));
    }
    if let (Some(claim), Some(details)) = (&outcome.claim, &outcome.details) {
        html += &format!(
            "<p class=\"claim\"><b>{}:</b> {}</p>\n",
            claim.verdict,
            prose(&claim.to_string())
        );
        let note = |note: &String| format!("<p><b>note:</b> {}</p>\n", prose(note));
        html.extend(outcome.notes.iter().map(note));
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
