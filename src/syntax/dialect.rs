//! A reading of a graph file: what its tool's habits mean. Nothing is guessed here.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::graph::Graph;
use super::label::{self, ActionNames};
use super::scanner::quote;
use crate::error::Result;
use crate::limits::Budget;

/// A state with the output `x` has a loop labelled `moore_output(x)`.
pub const OUTPUT: &str = "moore_output";

/// How a graph file is read. A DOT file that has a reading is also parsed just as Graphviz does.
///
/// A mark is `key=value`: an attribute of a node in DOT, or a parameter of a state in `.fsm`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "Reading"))]
#[serde(default, deny_unknown_fields)]
pub struct Dialect {
    /// The marks of a start, besides an arrow from nowhere.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub starts: Vec<String>,
    /// How a new state joins the starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub root: Option<Root>,
    /// The marks of acceptance, besides a double circle or octagon.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub accepting: Vec<String>,
    /// An arrow to nowhere marks acceptance too.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub exits: bool,
    /// What follows this text in a node's label is its output. In `.fsm`: the parameter that is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outputs: Option<String>,
    /// The nodes in the subgraph of this name are no states.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub legend: Option<String>,
    /// Parallel edges count, though the graph is `strict`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub parallel: bool,
    /// Blanks at the ends of an edge's label are dropped.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub trim: bool,
    /// Each of these characters separates the actions that share an edge.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub lists: String,
    /// `[x-z]` and `x-z` stand for each character, or number, in that range.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ranges: bool,
    /// This character separates an input from an output. With the blanks round it, it becomes `/`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mealy: Option<char>,
    /// In `.fsm`, a transition has two labels: its input and its output.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub columns: bool,
    /// These actions are silent, with any arguments and at any time.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub silent: Vec<String>,
}

/// The one start of a graph that marks several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Root {
    /// It has a silent step to each marked start.
    Silent,
    /// It has all their steps, and accepts if one of them does.
    Sum,
}

impl Dialect {
    /// The options that apply to `.aut`, which has nothing but labels.
    pub fn for_aut(&self) -> Self {
        Self { mealy: self.mealy, silent: self.silent.clone(), ..Self::default() }
    }

    /// The options that apply to `.fsm`.
    pub fn for_fsm(&self) -> Self {
        let Self { accepting, outputs, columns, .. } = self.clone();
        Self { accepting, outputs, columns, ..self.for_aut() }
    }

    /// The actions on an edge of a drawing. A list may have whole steps, as in `a/0, b/1`, or
    /// inputs that share an output, as in `a, b / 0`.
    pub fn actions(&self, label: &str, budget: &mut Budget) -> Result<Vec<String>> {
        let label = if self.trim && !label.trim().is_empty() { label.trim() } else { label };
        let items = self.items(label);
        let mut actions = Vec::new();
        let mut add = |action: String| {
            budget.spend_bytes(2 * size_of::<String>() + action.len())?;
            actions.push(action);
            Ok(())
        };
        let steps =
            if items.iter().all(|item| self.sides(item).len() > 1) { items } else { vec![label] };
        for step in steps {
            let sides = self.sides(step);
            let outputs: String = sides[1..].iter().flat_map(|side| ["/", side]).collect();
            for input in self.items(sides[0]) {
                match range(input).filter(|_| self.ranges) {
                    Some(mut letters) => letters.try_for_each(|letter| add(letter + &outputs))?,
                    None => add(format!("{input}{outputs}"))?,
                }
            }
        }
        Ok(actions)
    }

    /// A label with an empty item, such as a lone comma, is no list.
    fn items<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let items = split(text, |c| self.lists.contains(c));
        let items: Vec<&str> = items.into_iter().map(str::trim).collect();
        if items.len() == 1 || items.contains(&"") { vec![text] } else { items }
    }

    /// The input and the output, without the blanks between them.
    fn sides<'a>(&self, step: &'a str) -> Vec<&'a str> {
        let mut sides = split(step, |c| Some(c) == self.mealy);
        for index in 1..sides.len() {
            (sides[index - 1], sides[index]) =
                (sides[index - 1].trim_end(), sides[index].trim_start());
        }
        sides
    }

    /// Applies `silent` to a label, and `mealy` where `actions` has not done so.
    pub fn renaming(&self, joins_sides: bool) -> impl Fn(&str) -> String {
        let silent = ActionNames::new(&self.silent);
        move |label| {
            let label = if joins_sides { self.sides(label).join("/") } else { label.to_owned() };
            silent.hide(&label)
        }
    }

    /// The same for a whole graph.
    pub fn relabel(&self, graph: Graph, joins_sides: bool) -> Graph {
        graph.map_labels(self.renaming(joins_sides))
    }
}

/// The label of the loop that shows an output, unless it could be taken for another one.
pub fn output_label(output: &str) -> Result<String, &'static str> {
    let label = format!("{OUTPUT}({output})");
    let is_one_action = label::multi_action(&label).is_some_and(|parts| parts.len() == 1);
    is_one_action.then_some(label).ok_or("the brackets in this output do not match")
}

/// Splits at the separators outside brackets. Brackets that do not match are ordinary characters.
pub fn split(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let step = |c: char| i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
    let last =
        text.chars().try_fold(0, |depth, c| Some(depth + step(c)).filter(|&depth| depth >= 0));
    let mut depth = 0;
    let is_outer_separator = |c: char| {
        depth += if last == Some(0) { step(c) } else { 0 };
        depth == 0 && is_separator(c)
    };
    text.split(is_outer_separator).collect()
}

/// The members of `[x-z]`, `x-z` or `[10-12]`.
pub fn range(text: &str) -> Option<Box<dyn Iterator<Item = String>>> {
    let inner = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let (low, high) = inner.split_once('-')?;
    if let (Ok(low), Ok(high)) = (low.parse::<char>(), high.parse::<char>()) {
        return (low <= high).then(|| Box::new((low..=high).map(String::from)) as _);
    }
    let (low, high) = (low.parse::<u32>().ok()?, high.parse::<u32>().ok()?);
    (low <= high).then(|| Box::new((low..=high).map(|number| number.to_string())) as _)
}

/// The reading in words. Each field is named, so that the compiler finds one that is left out.
impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            starts,
            root,
            accepting,
            exits,
            outputs,
            legend,
            parallel,
            trim,
            lists,
            ranges,
            mealy,
            columns,
            silent,
        } = self;
        let all = |words: &[String], role: &str| {
            let quoted: Vec<String> = words.iter().map(|word| quote(word)).collect();
            (!words.is_empty()).then(|| format!("{} as {role}", quoted.join(" or ")))
        };
        let if_set = |is_set: &bool, text: &str| is_set.then(|| text.to_owned());
        let separators: Vec<String> = lists.chars().map(String::from).collect();
        let phrases = [
            all(starts, "start"),
            root.map(|root| match root {
                Root::Silent => "a new start that steps silently to each marked one".to_owned(),
                Root::Sum => "the sum of the marked starts as start".to_owned(),
            }),
            all(accepting, "acceptance"),
            if_set(exits, "arrows to nowhere as acceptance"),
            outputs.as_ref().map(|after| match after.as_str() {
                "" => format!("each state's label as a loop {OUTPUT}(…)"),
                after => {
                    format!("each state's output after {} as a loop {OUTPUT}(…)", quote(after))
                }
            }),
            legend.as_ref().map(|name| format!("the subgraph {} as a legend", quote(name))),
            if_set(parallel, "parallel edges kept"),
            if_set(trim, "blanks round labels dropped"),
            all(&separators, "a separator of actions"),
            if_set(ranges, "ranges spelt out"),
            mealy.map(|c| format!("{} between input and output", quote(&c.to_string()))),
            if_set(columns, "two labels as input and output"),
            all(silent, "silent"),
        ];
        let phrases: Vec<String> = phrases.into_iter().flatten().collect();
        if phrases.is_empty() {
            return f.write_str("read as Graphviz draws it");
        }
        write!(f, "read with {}", phrases.join("; "))
    }
}
