//! A play in the user's own names, as text and as JSON.

use serde_json::{Value, json};

use super::play::{Choice, Ending, Play};
use super::{Scene, hints};
use crate::cert::claim::Equivalence;
use crate::cert::refinement::Future;
use crate::cert::sentence::count;
use crate::check::bisimulation::closure::SilentCloser;
use crate::check::refinement::moves::{Fault, offers};
use crate::explain::Summary;
use crate::export::View;
use crate::export::formula::readable;
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::label::TAU;

/// So many steps stand on one line. A longer path has a line for each.
const INLINE_STEPS: usize = 4;
/// Of a longer path, so many first and last steps are printed, unless the view is full.
const SHOWN_STEPS: [usize; 2] = [10, 70];
/// How many actions or states are named in a list.
const NAMED: usize = 8;

/// A path of one subject, by its own states.
pub struct Walk {
    pub start: StateId,
    pub hops: Vec<Hop>,
}

#[derive(Clone)]
pub struct Hop {
    pub from: StateId,
    /// As the subject has it, before renaming and hiding.
    pub label: String,
    pub is_hidden: bool,
    pub to: StateId,
}

impl Walk {
    /// `plain` is the graph as it was written, and `seen` turns its labels into those of the steps.
    pub fn new<'s>(
        plain: &Graph,
        seen: &impl Fn(&str) -> String,
        steps: impl Iterator<Item = (&'s str, StateId)>,
    ) -> Self {
        let mut walk = Self { start: plain.start, hops: Vec::new() };
        for (seen_as, to) in steps {
            let from = walk.end();
            let own = plain.steps(from).iter().filter(|step| step.target == to);
            let mut labels = own.map(|step| &*plain.labels[step.label]);
            let label = labels.find(|label| seen(label) == seen_as).unwrap_or(seen_as).to_owned();
            walk.hops.push(Hop { from, is_hidden: seen_as == TAU && label != TAU, label, to });
        }
        walk
    }

    pub fn end(&self) -> StateId {
        self.hops.last().map_or(self.start, |hop| hop.to)
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> {
        [self.start].into_iter().chain(self.hops.iter().map(|hop| hop.to))
    }

    pub fn json(&self, graph: &Graph) -> Value {
        let hop = |hop: &Hop| json!({"from": graph.name(hop.from), "label": hop.label, "to": graph.name(hop.to)});
        self.hops.iter().map(hop).collect()
    }

    /// The path under a title, followed by what is to be said of its last state.
    pub fn lines(&self, title: &str, graph: &Graph, end: &str, full: bool) -> Vec<String> {
        let arrow = |hop: &Hop| {
            let hidden = if hop.is_hidden { " (hidden)" } else { "" };
            format!(" -{}{hidden}-> {}", readable(&hop.label), graph.name(hop.to))
        };
        if self.hops.len() <= INLINE_STEPS {
            let arrows: String = self.hops.iter().map(arrow).collect();
            return vec![format!("{title}: {}{arrows}, which {end}", graph.name(self.start))];
        }
        let line = |hop: &Hop| format!("  {}{}", graph.name(hop.from), arrow(hop));
        let mut lines: Vec<String> = self.hops.iter().map(line).collect();
        let [head, tail] = SHOWN_STEPS;
        if !full && lines.len() > head + tail + 1 {
            let gap = format!("  ({} more; `show --full` prints them)", lines.len() - head - tail);
            lines.splice(head..lines.len() - tail, [gap]);
        }
        lines.insert(0, format!("{title}:"));
        lines.push(format!("  state {} {end}", graph.name(self.end())));
        lines
    }

    /// As a graph of its own: a chain, whose states count its steps.
    pub fn chain(&self) -> Graph {
        let (labels, ids) = sort_labels(self.hops.iter().map(|hop| hop.label.clone()).collect());
        let rows = Rows::build(ids.len() + 1, |state, row| {
            row.extend(
                ids.get(state.0 as usize)
                    .map(|&label| Step { label, target: StateId(state.0 + 1) }),
            );
        });
        Graph {
            labels,
            accepting: vec![false; rows.len()],
            rows,
            start: StateId(0),
            names: Names::Ids,
        }
    }
}

/// What can be seen at a state.
pub struct Outlook {
    offers: Vec<String>,
    accepts: bool,
    kind: Option<&'static str>,
    /// Silent steps come first, or may.
    is_unstable: bool,
}

impl Outlook {
    pub fn new(graph: &Graph, state: StateId, is_weak: bool) -> Self {
        let silent = graph.tau().filter(|_| is_weak);
        let mut closer = SilentCloser::new(graph);
        closer.tau = silent;
        let later = closer.close(vec![state]);
        let mut labels: Vec<_> = later.iter().flat_map(|&s| offers(graph, s)).collect();
        labels.retain(|&label| Some(label) != silent);
        labels.sort_unstable();
        labels.dedup();
        let accepts = later.iter().any(|&s| graph.accepting[s]);
        let kind = match later.iter().any(|&s| graph.steps(s).is_empty()) {
            _ if accepts || !labels.is_empty() => None,
            true => Some("deadlock"),
            false => Some("livelock"),
        };
        let offers = labels.into_iter().map(|label| graph.labels[label].clone()).collect();
        Self { offers, accepts, kind, is_unstable: !graph.steps_by(state, silent).is_empty() }
    }

    pub fn words(&self) -> String {
        let offers = format!("offers {}", list(self.offers.iter().map(|label| readable(label))));
        let later = if self.is_unstable { ", perhaps after silent steps" } else { "" };
        match (self.kind, self.accepts) {
            (Some("livelock"), _) => {
                "is a livelock: it can only take silent steps, for ever".into()
            }
            (Some(_), _) if self.is_unstable => "can only take silent steps, to a deadlock".into(),
            (Some(_), _) => "is a deadlock".to_owned(),
            (None, true) if self.offers.is_empty() => format!("accepts{later}"),
            (None, true) => format!("accepts and {offers}{later}"),
            (None, false) => offers + later,
        }
    }
}

pub fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = (items.len() > NAMED + 1).then(|| format!("and {} more", items.len() - NAMED));
    let shown = if more.is_some() { NAMED } else { items.len() };
    items.take(shown).chain(more).collect::<Vec<_>>().join(", ")
}

pub struct Story<'a> {
    pub(super) scene: Scene<'a>,
    pub(super) play: Play,
    pub walks: [Walk; 2],
    pub(super) edits: Vec<hints::Edit>,
    hints: Vec<String>,
}

impl<'a> Story<'a> {
    pub(super) fn new(view: &View, scene: Scene<'a>, relation: Equivalence, play: Play) -> Self {
        let (plain, seen) = (view.plain_graphs(), view.cx.claim.relabelling().function());
        let plain = [0, 1].map(|side| plain.get(side).unwrap_or(&*scene.sides[side]));
        let labels = &scene.union.graph.labels;
        let walks = [0, 1].map(|side| {
            let step = |step: &Step| (&*labels[step.label], scene.place(step.target).1);
            Walk::new(plain[side], &seen, play.paths[side].iter().map(step))
        });
        let edits = hints::edits(view.cx.claim, plain, &walks);
        let mut hints = hints::about_edits(&edits, plain, scene.roles);
        hints.extend(hints::about_labels(view.cx.claim, relation, &scene));
        Self { scene, play, walks, edits, hints }
    }

    /// The path of the side that does what the other cannot, if one is known.
    pub fn leading(&self) -> Option<&Walk> {
        (!matches!(self.play.ending, Ending::Unknown)).then(|| &self.walks[self.play.leader])
    }

    pub(super) fn outlook(&self, side: usize) -> Outlook {
        Outlook::new(&self.scene.sides[side], self.walks[side].end(), self.scene.is_weak)
    }

    /// For how many steps the two paths read alike.
    fn shared_steps(&self) -> usize {
        let [first, second] = [0, 1].map(|side| {
            let name = move |state| self.scene.sides[side].name(state);
            self.walks[side].hops.iter().map(move |hop| (name(hop.from), &hop.label, name(hop.to)))
        });
        first.zip(second).take_while(|(one, other)| one == other).count()
    }

    /// The letters of the leader's path.
    fn word(&self) -> Vec<String> {
        let labels = self.play.paths[self.play.leader].iter();
        let labels = labels.map(|step| &self.scene.union.graph.labels[step.label]);
        labels.filter(|label| !self.scene.is_weak || *label != TAU).cloned().collect()
    }

    /// The difference in one sentence, if a single path shows it.
    fn gist(&self) -> Option<String> {
        let (leader, mut word) = (self.play.leader, self.word());
        let [role, other] = [leader, 1 - leader].map(|side| self.scene.roles[side]);
        let state = self.scene.sides[leader].name(self.walks[leader].end());
        let outlook = self.outlook(leader);
        let what = match &self.play.ending {
            Ending::Unknown | Ending::Game => return None,
            Ending::Fault(Fault::Trace) => {
                format!("only the {role} can do {}", readable(&word.pop()?))
            }
            Ending::Fault(Fault::Acceptance) => format!("only the {role} can accept"),
            Ending::Fault(Fault::Divergence) => format!(
                "only the {role} can take silent steps for ever: a livelock through state {state}"
            ),
            Ending::Fault(Fault::Refusal) => match outlook.kind {
                Some(kind) => format!("only the {role} can be in a {kind}, at state {state}"),
                None => format!(
                    "the {role} can be at state {state}, which only {}; wherever the {other} \
                     settles, it offers something else",
                    outlook.words()
                ),
            },
            Ending::Futures(futures) => format!(
                "the {role} can be at state {state}, which has none of these futures, while each \
                 state of the {other} has one: {}",
                list(futures.iter().map(future))
            ),
        };
        Some(match word.len().checked_sub(NAMED + 1) {
            _ if word.is_empty() => format!("at the start, {what}"),
            None => format!("after {}, {what}", spelt(&word)),
            Some(_) => format!("after the {} below, {what}", count(word.len(), "action")),
        })
    }

    fn choice(&self, Choice { states, label, target, ways, answers }: &Choice) -> String {
        let (scene, labels) = (&self.scene, &self.scene.union.graph.labels);
        let [(role, from), (other, at)] =
            states.map(|s| (scene.roles[scene.place(s).0], scene.name(s)));
        let how =
            label.map_or("silently".into(), |label| format!("by {}", readable(&labels[label])));
        let among = if *ways > 1 { format!(", one of {ways} ways") } else { String::new() };
        let names = list(answers.iter().map(|&answer| scene.name(answer)));
        let answers = match answers.len() {
            1 => format!("can only answer with {names}, which does not match"),
            _ => format!("can answer with {names}, and none matches"),
        };
        let goes = match label {
            None if *target == states[0] => format!("stays at {from}"),
            _ => format!("goes {how} from {from} to {}{among}", scene.name(*target)),
        };
        format!("the {role} {goes}; from {at} the {other} {answers}")
    }

    /// Adds the paths to what the evidence itself says. Words for a short formula stay the reason.
    pub fn tell(&self, summary: &mut Summary, full: bool) {
        let mut lines = Vec::new();
        match self.gist() {
            Some(gist) if summary.is_worded => lines.push(format!("shortest difference: {gist}")),
            Some(gist) => {
                summary
                    .notes
                    .splice(0..0, summary.reason.replace(gist).map(|old| format!("also: {old}")));
            }
            None => {}
        }
        let choices: Vec<String> = self.play.choices.iter().map(|c| self.choice(c)).collect();
        let shown = if full { choices.len() } else { NAMED / 2 };
        lines.extend(
            choices.iter().take(shown).map(|choice| format!("the game branches: {choice}")),
        );
        let mut ends = Vec::new();
        for (side, walk) in self.walks.iter().enumerate() {
            let (graph, outlook) = (&*self.scene.sides[side], self.outlook(side));
            let title = format!("path of the {}", self.scene.roles[side]);
            let shared = if side == 0 || full { 0 } else { self.shared_steps() };
            if shared > INLINE_STEPS {
                let rest =
                    Walk { start: walk.hops[shared - 1].to, hops: walk.hops[shared..].into() };
                let title = format!("{title}, after the same {shared} steps");
                lines.extend(rest.lines(&title, graph, &outlook.words(), full));
            } else if self.leading().is_some() {
                lines.extend(walk.lines(&title, graph, &outlook.words(), full));
            }
            let Outlook { offers, accepts, kind, .. } = outlook;
            ends.push(json!({"state": graph.name(walk.end()), "offers": offers, "accepts": accepts, "stuck": kind}));
        }
        lines.extend(self.hints.iter().map(|hint| format!("hint: {hint}")));
        summary.notes.extend(lines);
        let paths = [0, 1].map(|side| self.walks[side].json(&self.scene.sides[side]));
        summary.fields.insert("paths".into(), json!(paths));
        summary.fields.insert("ends".into(), ends.into());
        for (key, items) in [("choices", &choices), ("hints", &self.hints)] {
            summary.fields.extend((!items.is_empty()).then(|| (key.to_owned(), json!(items))));
        }
        if let Some(gist) = self.gist() {
            summary.fields.insert("difference".into(), gist.into());
            summary.fields.entry("word").or_insert(json!(self.word()));
        }
    }
}

fn spelt(word: &[String]) -> String {
    word.iter().map(|letter| readable(letter)).collect::<Vec<_>>().join(".")
}

fn future(Future { word, accepts }: &Future) -> String {
    let word: Vec<String> = word.iter().map(|letter| letter.0.clone()).collect();
    match (word.is_empty(), accepts) {
        (true, _) => "acceptance".to_owned(),
        (_, true) => spelt(&word) + " and then acceptance",
        _ => spelt(&word),
    }
}
