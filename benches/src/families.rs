//! Generated transition systems, each with about as many transitions as is asked.

use std::io::{Result, Write};

use fastrand::Rng;

pub use crate::shapes::Transition;

pub type Family = fn(usize) -> Vec<Transition>;

/// State 0 is the start.
pub fn write_aut(transitions: &[Transition], out: &mut dyn Write) -> Result<()> {
    let states = transitions.iter().map(|(from, _, to)| *from.max(to)).max().unwrap_or(0) + 1;
    writeln!(out, "des (0,{},{states})", transitions.len())?;
    transitions.iter().try_for_each(|(from, label, to)| writeln!(out, "({from},\"{label}\",{to})"))
}

/// Takes the transitions of a system that is too large to hold.
pub type Visitor<'a> = &'a mut dyn FnMut(usize, &str, usize);

fn listed(visit_all: fn(usize, Visitor), size: usize) -> Vec<Transition> {
    let mut transitions = Vec::new();
    visit_all(size, &mut |from, label, to| transitions.push((from, label.to_owned(), to)));
    transitions
}

pub fn protocol(size: usize) -> Vec<Transition> {
    listed(visit_protocol, size)
}

pub fn silent_cube(size: usize) -> Vec<Transition> {
    listed(visit_silent_cube, size)
}

/// Interleaved senders. Each reads, sends, silently succeeds or tries again, and delivers; they
/// come in pairs with the same labels. A counter beside them brings the size to the mark.
pub fn visit_protocol(size: usize, visit: Visitor) {
    const MOVES: [(usize, &str, usize); 6] = [
        (0, "read", 1),
        (1, "send", 2),
        (2, "tau", 1),
        (2, "tau", 3),
        (3, "tau", 4),
        (4, "deliver", 0),
    ];
    let senders = 6;
    let product = 5_usize.pow(senders);
    let counter = size.div_ceil(product * (senders as usize * MOVES.len() + 5) / 5);
    let labels = [0, 1, 2].map(|pair| {
        MOVES.map(|(_, action, _)| match action {
            "tau" => action.to_owned(),
            _ => format!("{action}(d{pair}, true)"),
        })
    });
    for state in 0..product * counter {
        for sender in 0..senders {
            let (weight, labels) = (5_usize.pow(sender), &labels[sender as usize / 2]);
            let local = state / weight % 5;
            for ((from, _, to), label) in MOVES.iter().zip(labels) {
                if *from == local {
                    visit(state, label, state - from * weight + to * weight);
                }
            }
        }
        let label = if state < product { "reset" } else { "tick" };
        visit(state, label, (state + product) % (product * counter));
    }
}

/// As many rounds of refinement as states.
pub fn chain(size: usize) -> Vec<Transition> {
    (0..size).map(|state| (state, "a".to_owned(), state + 1)).collect()
}

pub fn silent_chain(size: usize) -> Vec<Transition> {
    (0..size)
        .map(|state| (state, (if state + 1 == size { "a" } else { "tau" }).to_owned(), state + 1))
        .collect()
}

/// Four states with a step to every state of a chain, so that each round would revisit them.
pub fn hubs(size: usize) -> Vec<Transition> {
    let (length, first) = (size / 5, 5);
    let mut transitions: Vec<Transition> =
        (1..first).map(|hub| (0, format!("go{}", hub % 2), hub)).collect();
    transitions.extend(
        (1..first)
            .flat_map(|hub| (0..length).map(move |state| (hub, "b".to_owned(), first + state))),
    );
    transitions.extend((first..first + length).map(|state| (state, "a".to_owned(), state + 1)));
    transitions
}

/// Ten copies of a random system, whose steps go to any copy, with the states shuffled.
pub fn shuffled(size: usize) -> Vec<Transition> {
    const LABELS: [&str; 6] = ["a", "b", "c", "d", "e", "tau"];
    let (copies, degree, mut rng) = (10, 5, Rng::with_seed(1));
    let base = size / copies / degree;
    let mut place: Vec<usize> = (0..base * copies).collect();
    rng.shuffle(&mut place[1..]);
    let mut transitions = Vec::new();
    for state in 0..base {
        for step in 0..degree {
            // The first steps form a cycle, so that all is reachable.
            let (target, label) = (
                if step == 0 { (state + 1) % base } else { rng.usize(..base) },
                rng.usize(..LABELS.len()),
            );
            for copy in 0..copies {
                let to = if step == 0 {
                    (copy + usize::from(target == 0)) % copies
                } else {
                    rng.usize(..copies)
                };
                transitions.push((
                    place[copy * base + state],
                    LABELS[label].to_owned(),
                    place[to * base + target],
                ));
            }
        }
    }
    transitions.sort_by_key(|transition| transition.0);
    transitions
}

/// One silent component: a cube of silent steps, with a visible loop on each state.
pub fn visit_silent_cube(size: usize, visit: Visitor) {
    let dimensions = (1..).find(|d| (d + 1) << d >= size).unwrap_or(1);
    let labels: Vec<String> = (0..48).map(|word| format!("say({word})")).collect();
    for state in 0..1 << dimensions {
        (0..dimensions).for_each(|bit| visit(state, "tau", state ^ (1 << bit)));
        visit(state, &labels[state % labels.len()], state);
    }
}
