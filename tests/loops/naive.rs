//! Loops and witnesses, straight from their definitions.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use serde_json::Value;

use crate::common::lts::{Lts, Transition, relabelled};
use crate::common::rx::Rx;

pub type Levels = BTreeMap<Transition, u32>;

fn has_cycle(lts: &Lts, among: &BTreeSet<usize>, follows: impl Fn(&Transition) -> bool) -> bool {
    among.iter().any(|&s| {
        lts.closure(lts.from(s).filter(|t| follows(t)).map(|t| t.2), &follows).contains(&s)
    })
}

/// The states but for the head that the entries lead to, if they make a loop.
fn loop_body(
    lts: &Lts,
    head: usize,
    entries: &[&Transition],
    follows: impl Fn(&Transition) -> bool,
) -> Option<BTreeSet<usize>> {
    let follows = |t: &Transition| t.0 != head && follows(t);
    let mut states = lts.closure(entries.iter().map(|t| t.2), follows);
    let returns = states.remove(&head);
    (returns && !has_cycle(lts, &states, follows) && states.iter().all(|&s| !lts.accepting[s]))
        .then_some(states)
}

/// Tries every sequence of eliminations.
pub fn has_lee(lts: &Lts) -> bool {
    let (mut todo, mut seen) = (vec![lts.clone()], HashSet::new());
    while let Some(mut lts) = todo.pop() {
        let reached = lts.closure([0], |_| true);
        lts.transitions.retain(|t| reached.contains(&t.0));
        if !has_cycle(&lts, &reached, |_| true) {
            return true;
        } else if !seen.insert(lts.transitions.clone()) {
            continue;
        }
        for head in reached {
            let steps: Vec<&Transition> = lts.from(head).collect();
            for choice in 1..1_usize << steps.len() {
                let entries: Vec<&Transition> =
                    (0..steps.len()).filter(|i| choice >> i & 1 == 1).map(|i| steps[i]).collect();
                if loop_body(&lts, head, &entries, |_| true).is_some() {
                    let transitions =
                        lts.transitions.iter().filter(|t| !entries.contains(t)).cloned().collect();
                    todo.push(Lts { transitions, ..lts.clone() });
                }
            }
        }
    }
    false
}

/// Whether some star expression is bisimilar to the graph. By the least table, on the whole collapse
/// and with every subset of a state's moves as a place. Sets are bits, and acceptance is move 0.
pub fn has_expression(lts: &Lts) -> bool {
    let lts = lts.quotient("strong");
    let steps = Vec::from_iter(BTreeSet::from_iter(lts.transitions.iter().map(|t| (&t.1, t.2))));
    let bits = |is_in: &dyn Fn(&String, usize) -> bool| -> u128 {
        (0..steps.len()).filter(|&i| is_in(steps[i].0, steps[i].1)).map(|i| 2 << i).sum()
    };
    let mut rows = BTreeMap::from([(1, 0_u32)]);
    for state in 0..lts.len() {
        let own = bits(&|a, t| lts.transitions.contains(&(state, a.clone(), t)))
            | u128::from(lts.accepting[state]);
        for place in std::iter::successors(Some(own), |&place| Some(place.checked_sub(1)? & own)) {
            *rows.entry(place).or_default() |= u32::from(place == own) << state;
        }
    }
    let mut rows = Vec::from_iter(rows);
    loop {
        let before = rows.clone();
        let into = Vec::from_iter(rows.iter().map(|(_, row)| bits(&|_, t| row >> t & 1 == 1)));
        for (&(z, row), into_z) in before.iter().zip(&into).filter(|((_, row), _)| *row != 0) {
            for ((y, larger), into_y) in rows.iter_mut().zip(&into) {
                if z & !(into_y | into_z | if *y & !z == 0 { *y } else { 0 }) == 0 {
                    *larger |= row;
                }
            }
        }
        if rows == before {
            return rows.iter().any(|&(place, row)| place == 1 && row & 1 == 1);
        }
    }
}

/// Whether the levels are a witness, and if so whether it is layered.
pub fn witness(lts: &Lts, levels: &Levels) -> Option<bool> {
    let mut is_layered = true;
    for (head, level) in
        levels.iter().filter(|(_, level)| **level > 0).map(|(t, &level)| (t.0, level))
    {
        let entries: Vec<&Transition> = lts.from(head).filter(|t| levels[*t] == level).collect();
        let body = loop_body(lts, head, &entries, |t| levels[t] == 0 || levels[t] > level)?;
        for inner in body.iter().flat_map(|&s| lts.from(s)).map(|t| levels[t]) {
            (inner != level).then_some(())?;
            is_layered &= inner < level;
        }
    }
    (!has_cycle(lts, &(0..lts.len()).collect(), |t| levels[t] == 0)).then_some(is_layered)
}

pub fn labelled(lts: &Lts, levels: &Levels) -> String {
    let level = |(s, a, t): &Transition| (*s, format!("{a}[{}]", levels[&(*s, a.clone(), *t)]), *t);
    Lts { transitions: lts.transitions.iter().map(level).collect(), ..lts.clone() }.subject()
}

fn unlabelled(text: &str) -> Option<(Lts, Levels)> {
    let lts = Lts::of_dot(text);
    let split = |(s, a, t): &Transition| {
        a.trim_end_matches(']')
            .split_once('[')
            .map(|(a, n)| ((*s, a.to_owned(), *t), n.parse().unwrap()))
    };
    let levels: Levels = lts.transitions.iter().map(split).collect::<Option<_>>()?;
    Some((Lts { transitions: levels.keys().cloned().collect(), ..lts }, levels))
}

/// Whether some map from the states is a functional bisimulation, given its first images.
pub fn maps_onto(from: &Lts, to: &Lts, images: &[usize]) -> bool {
    let classes = from.beside(to).classes("strong").pop().unwrap();
    let fits = |s: usize| {
        let steps: Option<BTreeSet<Transition>> =
            from.from(s).map(|t| Some((images[s], t.1.clone(), *images.get(t.2)?))).collect();
        classes[s] == classes[from.len() + images[s]]
            && steps.is_none_or(|steps| steps.iter().eq(to.from(images[s])))
    };
    (0..images.len()).all(fits)
        && (images.len() == from.len()
            || (0..to.len()).any(|image| maps_onto(from, to, &[images, &[image]].concat())))
}

/// A witness is renamed and hidden as its subject is.
fn read_witness(claim: &Value, text: &str) -> (Lts, Levels) {
    let relabel = |line: &str| match line.split_once("label=\"") {
        Some((edge, label)) => {
            let (action, level) = label.split_once('[').unwrap();
            format!("{edge}label=\"{}[{level}\n", relabelled(claim, action))
        }
        None => format!("{line}\n"),
    };
    unlabelled(&text.lines().map(relabel).collect::<String>()).unwrap()
}

pub fn is_true(claim: &Value) -> bool {
    let verdict = |holds: bool| claim["verdict"] == if holds { "holds" } else { "fails" };
    let mut lts = Lts::of_subject(claim, 0);
    if claim["subjects"][0]["format"] == "witness" {
        lts = read_witness(claim, claim["subjects"][0]["text"].as_str().unwrap()).0;
    }
    match (
        claim["kind"].as_str().unwrap(),
        claim["subjects"][1]["text"].as_str(),
        claim["result"].as_str(),
    ) {
        ("lee", None, _) => verdict(has_lee(&lts)),
        ("lee", Some(text), _) => {
            let (theirs, levels) = read_witness(claim, text);
            let found =
                witness(&theirs, &levels).filter(|_| lts.is_equivalent(&theirs, "isomorphism"));
            verdict(found.is_some()) && claim["layered"].as_bool() == found
        }
        ("readback", _, None) if claim["any"] == true => verdict(false) && !has_expression(&lts),
        ("readback" | "derive", _, None) => verdict(false) && !has_lee(&lts.quotient("strong")),
        ("readback", _, Some(result)) => {
            let result = Rx::parse(result);
            let is_exact = claim["exact"] != true
                || result.graph(true).is_equivalent(&lts.quotient("strong"), "isomorphism");
            verdict(true)
                && is_exact
                && (claim["any"] == true || result.starred().iter().all(|e| e.is_one_free()))
                && result.graph(true).is_equivalent(&lts, "strong")
        }
        ("compact", ..) => verdict(maps_onto(
            &lts,
            &Rx::parse(claim["subjects"][0].as_str().unwrap()).graph(true),
            &[0],
        )),
        _ => false,
    }
}
