//! What a claim does to the labels of every subject: it renames actions, and then hides some.

use super::graph::Graph;
use super::label::{ActionNames, TAU, multi_action, normalise, without_time};

#[derive(Clone, Copy, Default)]
pub struct Relabelling<'a> {
    /// Old and new names, in the order of the old ones.
    pub renamed: &'a [[String; 2]],
    pub hidden: &'a [String],
    /// If there are any, all other actions are hidden.
    pub kept: &'a [String],
}

impl<'a> Relabelling<'a> {
    pub fn is_identity(self) -> bool {
        self.renamed.is_empty() && self.hidden.is_empty() && self.kept.is_empty()
    }

    /// States keep their numbers.
    pub fn apply(self, graph: Graph) -> Graph {
        if self.is_identity() { graph } else { graph.map_labels(self.function()) }
    }

    pub fn function(self) -> impl Fn(&str) -> String + use<'a> {
        let Self { renamed, hidden, kept } = self;
        let old = ActionNames::new(renamed.iter().map(|[old, _]| old));
        let (hides, keeps) = (ActionNames::new(hidden), ActionNames::new(kept));
        // The longest name that fits counts, and the arguments stay.
        let rename = move |action: &str| {
            let name = old.naming(action).pop()?;
            let [_, new] =
                &renamed[renamed.binary_search_by(|pair| pair[0].as_str().cmp(name)).ok()?];
            Some(format!("{new}{}", &action[name.len()..]))
        };
        move |label: &str| {
            let mut label = label.to_owned();
            if !renamed.is_empty() {
                label = by_parts(
                    &label,
                    |whole| rename(whole),
                    |part| rename(part).or(Some(part.to_owned())),
                );
            }
            if !hidden.is_empty() {
                label = hides.hide(&label);
            }
            if !kept.is_empty() {
                let keep =
                    |action: &str| (!keeps.naming(action).is_empty()).then(|| action.to_owned());
                // What is left of a multi-action may be hidden as a whole.
                label = hides.hide(&by_parts(&label, keep, keep));
            }
            label
        }
    }
}

/// What `whole` makes of a label, or else what `part` leaves of each part of its multi-action. A
/// time stays on what is visible.
fn by_parts(
    label: &str,
    whole: impl Fn(&str) -> Option<String>,
    part: impl Fn(&str) -> Option<String>,
) -> String {
    let (actions, time) = without_time(label);
    match (multi_action(actions), whole(label)) {
        (_, Some(label)) => normalise(&label),
        (parts, None) => {
            let parts: Vec<String> =
                parts.unwrap_or(vec![actions]).into_iter().filter_map(part).collect();
            if parts.is_empty() { TAU.to_owned() } else { normalise(&(parts.join("|") + time)) }
        }
    }
}
