//! JUnit's XML, which CI services show as a list of tests.

use super::{Outcome, Status, escape};

pub const HEAD: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites";

pub fn write(suite: &str, outcomes: &[Outcome]) -> String {
    let suite = escape(suite);
    let errors = outcomes.iter().filter(|outcome| outcome.finding.status == Status::Error).count();
    let failures = outcomes.iter().filter(|outcome| !outcome.is_good()).count() - errors;
    let counts = format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, outcomes.len());
    let mut xml = format!(
        "{HEAD} {counts}>\n  \
         <testsuite name=\"{suite}\" {counts}>\n"
    );
    for outcome in outcomes {
        let (name, status) = (escape(&outcome.name), outcome.finding.status);
        let text = escape(&outcome.finding.text());
        let reason = outcome.finding.summary.as_ref().and_then(|summary| summary.reason.as_ref());
        let reason = reason.map_or_else(String::new, |reason| format!("\nreason: {reason}"));
        // In an attribute, a parser would turn a bare line end into a blank.
        let message = escape(&(outcome.finding.message.clone() + &reason)).replace('\n', "&#10;");
        let tag = if status == Status::Error { "error" } else { "failure" };
        let body = if status.is_good() {
            format!("<system-out>{text}</system-out>")
        } else {
            format!(r#"<{tag} type="{status}" message="{message}">{text}</{tag}>"#)
        };
        let time = outcome.time.as_secs_f64();
        xml += &format!(
            "    <testcase classname=\"{suite}\" name=\"{name}\" time=\"{time:.3}\">{body}</testcase>\n"
        );
    }
    xml + "  </testsuite>\n</testsuites>\n"
}
