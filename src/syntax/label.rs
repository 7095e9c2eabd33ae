//! Action labels: their normal form, their order, and hiding.

use std::cmp::Ordering;

use super::ids::id_type;

id_type! {
    /// An action, by its place in a table of labels.
    LabelId
}

/// The silent action.
pub const TAU: &str = "tau";

/// Labels are ordered by their bytes, with `tau` last.
pub fn compare(left: &str, right: &str) -> Ordering {
    (left == TAU, left).cmp(&(right == TAU, right))
}

/// Sorts the parts of a multi-action, reads `τ` as `tau`, and leaves any other label alone.
pub fn normalise(label: &str) -> String {
    match multi_action(label) {
        Some(mut parts) => {
            parts.iter_mut().filter(|part| **part == "τ").for_each(|part| *part = TAU);
            parts.sort_unstable();
            parts.join("|")
        }
        None => label.to_owned(),
    }
}

/// Names of actions. Each stands for its action with any arguments.
pub struct ActionNames<'a>(Vec<&'a str>);

impl<'a> ActionNames<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a String>) -> Self {
        let mut names: Vec<&str> = names.into_iter().map(String::as_str).collect();
        names.sort_unstable();
        names.dedup();
        Self(names)
    }

    /// Those that name this action, shortest first. The sorted names are walked as a trie, since there may be many.
    pub fn naming(&self, action: &str) -> Vec<&'a str> {
        let (mut candidates, mut found) = (&self.0[..], Vec::new());
        for length in 0..=action.len() {
            let Some(&shortest) = candidates.first() else { break };
            if shortest.len() == length {
                // mCRL2 writes `send(1)`, and CADP `SEND !1`.
                let arguments = &action[length..];
                let fits = arguments.is_empty() || is_bracketed(arguments) || is_offer(arguments);
                found.extend(fits.then_some(shortest));
                candidates = &candidates[1..];
            }
            let order =
                |name: &&str| Some(&name.as_bytes()[length]).cmp(&action.as_bytes().get(length));
            candidates = &candidates[candidates.partition_point(|name| order(name).is_lt())..];
            candidates = &candidates[..candidates.partition_point(|name| order(name).is_eq())];
        }
        found
    }

    /// Removes the named actions from a label. What is left keeps its time, or is `tau`.
    /// Hiding again changes nothing, so it does not matter how often a subject passes through here.
    pub fn hide(&self, label: &str) -> String {
        let is_hidden = |action: &str| !self.naming(action).is_empty();
        let (actions, time) = without_time(label);
        let mut parts = multi_action(actions).unwrap_or_else(|| vec![actions]);
        parts.retain(|part| !is_hidden(part));
        let left = parts.join("|");
        let timed = format!("{left}{time}");
        let is_gone =
            parts.is_empty() || [label, actions, &left, &timed].into_iter().any(is_hidden);
        if is_gone { TAU.to_owned() } else { timed }
    }
}

fn is_offer(text: &str) -> bool {
    text.starts_with(' ') && text.trim_start().starts_with(['!', '?']) || text.starts_with('!')
}

/// The parts of `p|q(1)`, if each is a name with optional arguments.
pub fn multi_action(label: &str) -> Option<Vec<&str>> {
    let parts: Vec<&str> = label.split(outside_brackets('|')).collect();
    parts.iter().all(|part| is_action(part)).then_some(parts)
}

/// Splits `a(1) @ 2` into `a(1)` and ` @ 2`. The time is empty if there is none.
pub fn without_time(label: &str) -> (&str, &str) {
    let actions = label.find(outside_brackets('@')).map(|at| label[..at].trim_end_matches(' '));
    label.split_at(actions.filter(|text| multi_action(text).is_some()).unwrap_or(label).len())
}

/// Whether the next character is the separator, with as many `(` as `)` before it.
fn outside_brackets(separator: char) -> impl FnMut(char) -> bool {
    let mut depth = 0_i64;
    move |c| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        c == separator && depth == 0
    }
}

fn is_action(text: &str) -> bool {
    let arguments = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_'".contains(c));
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && (arguments.is_empty() || is_bracketed(arguments))
}

/// Whether the text opens with a bracket that its last character closes.
fn is_bracketed(text: &str) -> bool {
    if !text.starts_with('(') {
        return false;
    }
    let mut depth = 0_i64;
    let closing = text.find(|c: char| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        depth == 0
    });
    closing == Some(text.len() - 1)
}
