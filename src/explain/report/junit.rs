//! JUnit's XML, which CI services show as a list of tests.

use super::{Outcome, Status, escape};

pub fn write(suite: &str, outcomes: &[Outcome]) -> String {
    let suite = escape(suite);
    let errors = outcomes.iter().filter(|outcome| outcome.status == Status::Error).count();
    let failures = outcomes.iter().filter(|outcome| !outcome.status.is_good()).count() - errors;
    let counts = format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, outcomes.len());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  \
         <testsuite name=\"{suite}\" {counts}>\n"
    );
    for outcome in outcomes {
        let (name, status) = (escape(&outcome.name), outcome.status);
        let notes = outcome.notes.iter().map(|note| format!("\nnote: {note}"));
        let message = escape(&(outcome.message() + &notes.collect::<String>()));
        let body = match status {
            Status::Proved | Status::Valid => format!("<system-out>{message}</system-out>"),
            Status::Error => format!(r#"<error type="{status}" message="{message}"/>"#),
            _ => format!(r#"<failure type="{status}" message="{message}"/>"#),
        };
        let time = outcome.time.as_secs_f64();
        xml += &format!(
            "    <testcase classname=\"{suite}\" name=\"{name}\" time=\"{time:.3}\">{body}</testcase>\n"
        );
    }
    xml + "  </testsuite>\n</testsuites>\n"
}
