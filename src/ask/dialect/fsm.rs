//! The habits of `.fsm` files from AutomataLib and LTSmin, which mCRL2 does not have.

use super::foreign::AS_ACTIONS;
use super::{ReadAs, marks};
use crate::error::Result;
use crate::syntax::dialect::Dialect;
use crate::syntax::fsm::{parameter, quoted_words};
use crate::syntax::source::Source;

pub fn guess(source: &Source, hints: &[ReadAs]) -> Result<Dialect> {
    let error = |part: &str, cause: &str| {
        source.error(part.as_ptr().addr() - source.text.as_ptr().addr(), cause)
    };
    let lines: Vec<&str> =
        source.text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let mut sections = lines.split(|line| *line == "---");
    let (parameters, transitions) =
        (sections.next().unwrap_or_default(), sections.nth(1).unwrap_or_default());
    let mut dialect = Dialect::default();
    for line in parameters.iter().filter(|_| !hints.contains(&ReadAs::Names)) {
        let (name, values) = parameter(line);
        let is_alone = parameters.len() == 1;
        let is_verdict = |value: &&str| {
            let value = value.to_lowercase();
            marks::means_acceptance(&value)
                || value.starts_with("reject")
                || value.starts_with("non")
        };
        let is_flag =
            marks::means_acceptance(name) && values.iter().all(|v| marks::truth(v).is_some());
        let accepts =
            |value: &&&str| marks::means_acceptance(value) || marks::truth(value) == Some(true);
        let is_output = ["label", "out", "output", "outputs"].contains(&&*name.to_lowercase());
        if !values.is_empty() && (values.iter().all(is_verdict) || is_flag) {
            if !is_alone && name != "label" && !name.to_lowercase().contains("accept") {
                let cause = "this parameter may mark acceptance; call it `accepting` if it does, \
                             and pass `--read-as names` if it does not";
                return Err(error(line, cause));
            }
            dialect
                .accepting
                .extend(values.iter().filter(accepts).map(|value| format!("{name}={value}")));
        } else if is_alone && (is_output || hints.contains(&ReadAs::Outputs))
            || hints.contains(&ReadAs::Outputs) && is_output
        {
            dialect.outputs = Some(format!("{name}="));
        }
    }
    if hints.contains(&ReadAs::Outputs) && dialect.outputs.is_none() && parameters.len() > 1 {
        return Err(error(parameters[0], "which parameter is the output? Call it `output`"));
    }
    if hints.contains(&ReadAs::Actions) {
        return Ok(dialect);
    }
    let labels = transitions.iter().filter_map(|line| {
        let (_, rest) = line.split_once(char::is_whitespace)?;
        // A distribution has its own message.
        let (to, label) = rest.trim_start().split_once(char::is_whitespace)?;
        (!to.starts_with('[')).then_some(label.trim())
    });
    let columns = |label: &str| match quoted_words(label) {
        Some(words) => words.len(),
        None => usize::from(label.starts_with('"') || !label.contains([' ', '\t', '"'])),
    };
    dialect.columns = labels.clone().next().is_some_and(|label| columns(label) == 2);
    match labels.into_iter().find(|label| columns(label) != 1 + usize::from(dialect.columns)) {
        Some(label) => Err(error(
            label,
            &format!(
                "expected `from to \"label\"`, or `from to \"input\" \"output\"` on every line; {AS_ACTIONS}"
            ),
        )),
        None => Ok(dialect),
    }
}
