//! Workflow commands, which GitHub Actions shows beside the lines of a claims file.

use super::{Outcome, printable_lines};

pub fn write(file: &str, outcomes: &[Outcome]) -> String {
    let data = |text: &str| printable_lines(text).replace('%', "%25").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let command = |outcome: &Outcome| {
        let Outcome { name, line, finding, .. } = outcome;
        let level = if outcome.is_good() { "warning" } else { "error" };
        let (file, title) = (property(file), property(&format!("{name} ({})", finding.status)));
        format!("::{level} file={file},line={line},title={title}::{}\n", data(&finding.text()))
    };
    let is_notable = |outcome: &&Outcome| !outcome.is_good() || !outcome.finding.notes.is_empty();
    outcomes.iter().filter(is_notable).map(command).collect()
}
