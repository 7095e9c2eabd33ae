//! The usual slips behind a failed comparison.

use std::collections::{BTreeMap, BTreeSet};

use super::Scene;
use super::story::{Walk, list};
use crate::cert::claim::{Claim, Equivalence};
use crate::cert::subject::Subject;
use crate::export::formula::readable;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::{HashMap, HashSet, Interner};
use crate::syntax::label::TAU;
use crate::syntax::scanner::quote;

/// A transition that one version of a graph has and the other lacks.
pub struct Edit {
    pub side: usize,
    pub from: StateId,
    pub label: String,
    pub to: StateId,
}

/// If two files look like versions of one graph, by the names of their states: their edits at the
/// paths, and at the states that silent steps lead to from there.
pub fn edits(claim: &Claim, graphs: [&Graph; 2], walks: &[Walk; 2]) -> Vec<Edit> {
    /// One state in so many may differ, and silent steps are followed to so many states.
    const SHARE: usize = 4;
    const NEAR: usize = 10_000;
    let is_file = |subject: &Subject| matches!(subject, Subject::File(_));
    if !claim.subjects.iter().all(is_file)
        || graphs[0].name(graphs[0].start) != graphs[1].name(graphs[1].start)
    {
        return Vec::new();
    }
    let relabelling = claim.relabelling().function();
    let names: HashSet<String> = (0..2)
        .flat_map(|side| {
            let mut near: Interner<StateId, StateId> = Interner::default();
            let graph = graphs[side];
            let is_silent: Vec<bool> = graph.labels.iter().map(|l| relabelling(l) == TAU).collect();
            walks[side].states().rev().for_each(|state| _ = near.intern(state));
            let mut next = 0;
            while let Some(&state) = near.get(StateId(next)).filter(|_| near.len() < NEAR) {
                let steps = graph.steps(state).iter().filter(|step| is_silent[step.label]);
                steps.for_each(|step| _ = near.intern(step.target));
                next += 1;
            }
            Vec::from_iter(near.iter().map(|&state| graph.name(state)))
        })
        .collect();
    let [first, second] = graphs.map(|graph| -> HashMap<String, StateId> {
        graph
            .states()
            .map(|s| (graph.name(s), s))
            .filter(|(name, _)| names.contains(name))
            .collect()
    });
    let mut common: Vec<[StateId; 2]> =
        first.iter().filter_map(|(name, &state)| Some([state, *second.get(name)?])).collect();
    // In the order of the paths, from their ends.
    let to_go = walks.each_ref().map(|walk| -> HashMap<StateId, usize> {
        walk.states().zip((0..=walk.hops.len()).rev()).collect()
    });
    let order = |pair: &[StateId; 2]| (0..2).filter_map(|side| to_go[side].get(&pair[side])).min();
    common.sort_by_cached_key(|pair| (order(pair).map_or(usize::MAX, |&steps| steps), *pair));
    let (mut edits, mut edited) = (Vec::new(), 0);
    for pair in &common {
        let steps = [0, 1].map(|side| -> BTreeMap<(&str, String), StateId> {
            let (graph, steps) = (graphs[side], graphs[side].steps(pair[side]).iter());
            steps
                .map(|step| ((&*graph.labels[step.label], graph.name(step.target)), step.target))
                .collect()
        });
        let before = edits.len();
        for side in [0, 1] {
            let own = steps[side].iter().filter(|(step, _)| !steps[1 - side].contains_key(step));
            edits.extend(own.map(|(step, &to)| Edit {
                side,
                from: pair[side],
                label: step.0.into(),
                to,
            }));
        }
        edited += usize::from(edits.len() > before);
    }
    let sizes = graphs.map(Graph::transition_count);
    let is_alike = SHARE * edited <= common.len()
        || edits.len() <= 2
            && SHARE * sizes[0].abs_diff(sizes[1]) < sizes[0]
            && sizes[0] > SHARE * 2;
    if is_alike { edits } else { Vec::new() }
}

pub fn about_edits(edits: &[Edit], graphs: [&Graph; 2], roles: [&str; 2]) -> Vec<String> {
    let only = |side: usize| {
        let name = |state| graphs[side].name(state);
        let own = edits.iter().filter(|edit| edit.side == side);
        let own: Vec<String> = own
            .map(|e| format!("{} -{}-> {}", name(e.from), readable(&e.label), name(e.to)))
            .collect();
        (!own.is_empty()).then(|| format!("only the {} has {}", roles[side], list(own.into_iter())))
    };
    let parts: Vec<String> = (0..2).filter_map(only).collect();
    let hint = format!(
        "the files look like versions of one graph; at these paths, {}",
        parts.join(", and ")
    );
    Vec::from_iter((!parts.is_empty()).then_some(hint))
}

pub(super) fn about_labels(claim: &Claim, relation: Equivalence, scene: &Scene) -> Vec<String> {
    let used = scene.sides.each_ref().map(|graph| {
        let mut is_used = vec![false; graph.labels.len()];
        graph.states().flat_map(|s| graph.steps(s)).for_each(|step| is_used[step.label] = true);
        let labels = graph.labels.iter().zip(is_used).filter(|(label, is)| *is && *label != TAU);
        BTreeSet::from_iter(labels.map(|(label, _)| label.as_str()))
    });
    let mut own =
        [0, 1].map(|side| BTreeSet::from_iter(used[side].difference(&used[1 - side]).copied()));
    let mut hints = Vec::new();
    for slip in ["blanks", "case"] {
        let key = |label: &str| {
            let squeezed = label.replace(char::is_whitespace, "");
            if slip == "case" { squeezed.to_lowercase() } else { squeezed }
        };
        let theirs: HashMap<String, &str> =
            own[1].iter().map(|&label| (key(label), label)).collect();
        let pairs: Vec<[&str; 2]> =
            own[0].iter().filter_map(|&label| Some([label, theirs.get(&key(label))?])).collect();
        if let Some([one, other]) = pairs.first().map(|pair| pair.map(quote)) {
            let more = if pairs.len() > 1 {
                format!(", as do {} more", pairs.len() - 1)
            } else {
                String::new()
            };
            hints.push(format!(
                "the labels {one} and {other} differ only in {slip}{more}; see --rename"
            ));
        }
        for pair in pairs {
            (0..2).for_each(|side| _ = own[side].remove(pair[side]));
        }
    }
    // Whoever writes both terms on one line sees their actions.
    if claim.subjects.iter().any(|subject| matches!(subject, Subject::File(_))) {
        for (role, own) in scene.roles.iter().zip(own).filter(|(_, own)| !own.is_empty()) {
            let actions = list(own.into_iter().map(readable));
            hints.push(format!(
                "only the {role} has the actions {actions}; see --tau, --keep and --rename"
            ));
        }
    }
    if !relation.is_weak() && (!claim.tau.is_empty() || !claim.keep.is_empty()) {
        let weak = if claim.preorder.is_some() { "-p weak-trace" } else { "-e branching" };
        hints.push(format!(
            "hidden steps become `tau`, which `{relation}` still sees; `{weak}` does not"
        ));
    }
    hints
}
