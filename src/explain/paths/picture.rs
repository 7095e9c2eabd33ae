//! Draws both paths with what lies round them, however large the graphs are.

use super::story::Story;
use crate::export::dot::{Drawing, colour};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{HashMap, Id, Interner};

/// Of a long path, only so many last steps are drawn.
const PATH_STEPS: usize = 16;
/// A graph with no more transitions is drawn whole.
const WHOLE: usize = 40;
/// Otherwise, so many further steps leave a state on the path, and its last one.
const SIDE_STEPS: [usize; 2] = [2, 8];

impl Story<'_> {
    pub fn draw(&self) -> Drawing {
        let mut drawing = Drawing::new("TB");
        for side in [0, 1] {
            let title = format!(
                "{}: the last state {}",
                self.scene.roles[side],
                self.outlook(side).words()
            );
            drawing.cluster(&wrap(&title), |drawing| self.draw_side(drawing, side));
        }
        drawing
    }

    fn draw_side(&self, drawing: &mut Drawing, side: usize) {
        let (graph, walk, prefix) = (&*self.scene.sides[side], &self.walks[side], ["l", "r"][side]);
        let (path, difference, faint) = (colour(0), colour(5), "gray60");
        let (skipped, is_whole) =
            (walk.hops.len().saturating_sub(PATH_STEPS), graph.transition_count() <= WHOLE);
        let hops = &walk.hops[if is_whole { 0 } else { skipped }..];
        let first = hops.first().map_or(walk.start, |hop| hop.from);

        // Each edge once, with its colour.
        let mut edges: Interner<StateId, (StateId, String, StateId)> = Interner::default();
        let mut colours = HashMap::default();
        for hop in hops {
            let label = if hop.is_hidden { format!("({})", hop.label) } else { hop.label.clone() };
            let is_edit =
                self.edits.iter().any(|e| (e.side, e.from, e.to) == (side, hop.from, hop.to));
            colours.insert(
                edges.intern((hop.from, label, hop.to)),
                if is_edit { difference } else { path },
            );
        }
        let on_path: Vec<StateId> =
            [first].into_iter().chain(hops.iter().map(|hop| hop.to)).collect();
        let is_walked =
            |from, to| hops.iter().any(|hop| (hop.from, hop.to) == (from, to) && hop.is_hidden);
        let edits =
            self.edits.iter().filter(|edit| edit.side == side && on_path.contains(&edit.from));
        for edit in edits.filter(|edit| !is_walked(edit.from, edit.to)).take(SIDE_STEPS[1]) {
            colours.insert(edges.intern((edit.from, edit.label.clone(), edit.to)), difference);
        }
        let (other, other_end) = (&self.scene.sides[1 - side], self.walks[1 - side].end());
        for state in if is_whole { graph.states().collect() } else { on_path.clone() } {
            let is_end = state == walk.end();
            let room = if is_whole { WHOLE } else { SIDE_STEPS[usize::from(is_end)] };
            let is_own = |label: &str| other.steps_by(other_end, other.label_id(label)).is_empty();
            let steps =
                graph.steps(state).iter().map(|step| (&graph.labels[step.label], step.target));
            let mut steps: Vec<_> = steps.map(|(a, to)| (!(is_end && is_own(a)), a, to)).collect();
            steps.sort_by_key(|step| step.0);
            let is_drawn = |to| edges.iter().any(|edge| (edge.0, edge.2) == (state, to));
            steps.retain(|&(_, label, to)| graph.label_id(label) != graph.tau() || !is_drawn(to));
            for (is_common, label, to) in steps.into_iter().take(room) {
                let edge = edges.intern((state, label.clone(), to));
                colours.entry(edge).or_insert(if is_common { faint } else { difference });
            }
        }

        let id = |state: StateId| format!("{prefix}s{state}");
        let mut states: Interner<StateId, StateId> = Interner::default();
        for state in on_path.iter().copied().chain(edges.iter().flat_map(|edge| [edge.0, edge.2])) {
            states.intern(state);
        }
        for &state in states.iter() {
            let (name, fill) = (graph.name(state), format!("{difference}55"));
            let shape = if graph.accepting[state] { "doublecircle" } else { "circle" };
            let ink = if on_path.contains(&state) { "black" } else { faint };
            let mut attributes =
                vec![("label", &*name), ("shape", shape), ("color", ink), ("fontcolor", ink)];
            attributes.extend(
                [("style", "filled"), ("fillcolor", &*fill)]
                    .into_iter()
                    .filter(|_| state == walk.end()),
            );
            drawing.node(&id(state), &attributes);
        }
        if hops.len() == walk.hops.len() {
            drawing.start(prefix, &id(first));
        } else {
            let (before, label) = (format!("{prefix}before"), format!("{skipped} earlier steps"));
            drawing.node(&before, &[("shape", "none"), ("label", &label)]);
            drawing.edge(&before, &id(first), &[("style", "dashed"), ("color", path)]);
        }
        for (index, (from, label, to)) in edges.iter().enumerate() {
            let ink = colours[&StateId::new(index)];
            let (width, weight) = if ink == faint { ("1", "1") } else { ("2.5", "8") };
            let attributes = [
                ("label", &**label),
                ("color", ink),
                ("fontcolor", ink),
                ("penwidth", width),
                ("weight", weight),
            ];
            drawing.edge(&id(*from), &id(*to), &attributes);
        }
    }
}

/// A title in short lines, so that it does not widen its cluster.
fn wrap(title: &str) -> String {
    let (mut text, mut line) = (String::new(), 0);
    for word in title.split(' ') {
        let is_full = line > 0 && line + word.len() > 44;
        text += if is_full {
            "\n"
        } else if text.is_empty() {
            ""
        } else {
            " "
        };
        line = word.len() + if is_full { 0 } else { line + 1 };
        text += word;
    }
    text
}
