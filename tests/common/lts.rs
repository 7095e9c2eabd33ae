//! Small process graphs, and the equivalences straight from their definitions.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

pub type Transition = (usize, String, usize);

/// The label of the loop by which a state of an `.aut` file accepts.
pub const ACCEPT: &str = "done";

/// State 0 is the start.
#[derive(Clone, Debug, PartialEq)]
pub struct Lts {
    pub accepting: Vec<bool>,
    pub transitions: BTreeSet<Transition>,
}

impl Lts {
    /// From text such as `0 a 1, 1 b 0`, and the accepting states.
    pub fn new(transitions: &str, accepting: &[usize]) -> Self {
        let transition = |text: &str| {
            let words: Vec<&str> = text.split_whitespace().collect();
            (words[0].parse().unwrap(), words[1].to_owned(), words[2].parse().unwrap())
        };
        let transitions: BTreeSet<Transition> =
            transitions.split_terminator(',').map(transition).collect();
        let states = transitions.iter().map(|t| t.0.max(t.2)).max().unwrap_or(0) + 1;
        Self { accepting: (0..states).map(|s| accepting.contains(&s)).collect(), transitions }
    }

    /// Every state is reachable.
    pub fn random(rng: &mut Rng, most_states: usize, labels: &[&str]) -> Self {
        let (states, acceptance) = (rng.usize(1..=most_states), rng.choice([0, 2, 5]).unwrap());
        let accepting = (0..states).map(|_| rng.u8(..10) < acceptance).collect();
        let mut ends: Vec<(usize, usize)> =
            (1..states).map(|s| (rng.usize(s.saturating_sub(3)..s), s)).collect();
        ends.extend(
            (0..rng.usize(..=states + 1)).map(|_| (rng.usize(..states), rng.usize(..states))),
        );
        let transitions = ends
            .into_iter()
            .map(|(s, t)| (s, rng.choice(labels).unwrap().to_string(), t))
            .collect();
        Self { accepting, transitions }
    }

    /// A graph that is often equivalent in one sense and not in a finer one.
    pub fn relative(&self, rng: &mut Rng, labels: &[&str]) -> Self {
        let mut other = self.clone();
        for _ in 0..rng.usize(..4) {
            let (state, new) = (rng.usize(..other.len()), other.len());
            let label = rng.choice(labels).unwrap().to_string();
            let Some(old) = rng.choice(&other.transitions).cloned() else { break };
            let after: Vec<Transition> = other.from(old.2).cloned().collect();
            match rng.u8(..8) {
                // A copy of the target, or a step before it.
                choice @ 0..=3 => {
                    other.accepting.push(choice < 2 && other.accepting[old.2]);
                    match choice {
                        0 | 1 => {
                            other.transitions.extend(after.into_iter().map(|t| (new, t.1, t.2)))
                        }
                        _ => other.transitions.extend([(
                            new,
                            labels[labels.len() - 1].to_owned(),
                            old.2,
                        )]),
                    }
                    if rng.bool() {
                        other.transitions.remove(&old);
                    }
                    other.transitions.insert((old.0, old.1, new));
                }
                4 => other.transitions.extend(
                    after.into_iter().filter(|t| t.1 == "tau").map(|t| (old.0, old.1.clone(), t.2)),
                ),
                5 => other.transitions.extend([(
                    state,
                    label,
                    if rng.bool() { state } else { old.2 },
                )]),
                6 => other.transitions.retain(|t| *t != old),
                _ => other.accepting[state] ^= true,
            }
        }
        let mut order: Vec<usize> = other.closure([0], |_| true).into_iter().collect();
        rng.shuffle(&mut order[1..]);
        other.renumbered(&order)
    }

    /// Keeps the listed states, in that order.
    pub fn renumbered(&self, order: &[usize]) -> Self {
        let place = |state: usize| order.iter().position(|&s| s == state);
        let transitions =
            self.transitions.iter().filter_map(|t| Some((place(t.0)?, t.1.clone(), place(t.2)?)));
        Self {
            accepting: order.iter().map(|&s| self.accepting[s]).collect(),
            transitions: transitions.collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn from(&self, state: usize) -> impl Iterator<Item = &Transition> {
        self.transitions.range((state, String::new(), 0)..(state + 1, String::new(), 0))
    }

    pub fn closure(
        &self,
        starts: impl IntoIterator<Item = usize>,
        follows: impl Fn(&Transition) -> bool,
    ) -> BTreeSet<usize> {
        let (mut reached, mut todo) = (BTreeSet::new(), Vec::from_iter(starts));
        while let Some(state) = todo.pop() {
            if reached.insert(state) {
                todo.extend(self.from(state).filter(|t| follows(t)).map(|t| t.2));
            }
        }
        reached
    }

    pub fn silently(&self, starts: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        self.closure(starts, |t| t.1 == "tau")
    }

    pub fn after(&self, states: &BTreeSet<usize>, label: &str) -> BTreeSet<usize> {
        states.iter().flat_map(|&s| self.from(s)).filter(|t| t.1 == label).map(|t| t.2).collect()
    }

    pub fn dot(&self) -> String {
        let shape = |s: usize| if self.accepting[s] { "doublecircle" } else { "circle" };
        let nodes = (0..self.len()).map(|s| format!("{s} [shape={}];\n", shape(s)));
        let edges =
            self.transitions.iter().map(|(s, a, t)| format!("{s} -> {t} [label=\"{a}\"];\n"));
        format!("digraph {{\n{}__start0 -> 0;\n}}", nodes.chain(edges).collect::<String>())
    }

    /// As inline text, which a certificate embeds.
    pub fn subject(&self) -> String {
        format!("dot:{}", self.dot())
    }

    /// As an inline `.aut` file, which has no acceptance.
    pub fn aut(&self) -> String {
        let lines: String =
            self.transitions.iter().map(|(s, a, t)| format!("({s},{a},{t})\n")).collect();
        format!("aut:des (0,{},{})\n{lines}", self.transitions.len(), self.len())
    }

    /// The same, for `--accept` with [`ACCEPT`].
    pub fn accepting_aut(&self) -> String {
        let mut marked = self.clone();
        let accepting = (0..self.len()).filter(|&s| self.accepting[s]);
        marked.transitions.extend(accepting.map(|s| (s, ACCEPT.to_owned(), s)));
        marked.aut()
    }

    fn of_aut(text: &str, accept: &Value) -> Self {
        let steps = text.lines().skip(1).map(|line| line.replace(['(', ',', ')'], " ") + ",");
        let mut lts = Self::new(&String::from_iter(steps), &[]);
        lts.transitions.retain(|(source, label, _)| {
            lts.accepting[*source] |= accept == label;
            accept != label
        });
        lts
    }

    /// The graph of a claim's subject: an expression, or text that `dot` or `aut` wrote.
    pub fn of_subject(claim: &Value, index: usize) -> Self {
        let subject = &claim["subjects"][index];
        let mut lts = match subject.as_str() {
            Some(term) => super::rx::Rx::parse(term).graph(claim["compact"] == true),
            None if subject["format"] == "aut" => {
                Self::of_aut(subject["text"].as_str().unwrap(), &claim["accept"])
            }
            None => Self::of_dot(subject["text"].as_str().unwrap()),
        };
        let hide = |(s, a, t): Transition| (s, relabelled(claim, &a), t);
        lts.transitions = lts.transitions.into_iter().map(hide).collect();
        lts
    }

    pub fn of_dot(text: &str) -> Self {
        let mut lts = Self { accepting: Vec::new(), transitions: BTreeSet::new() };
        for line in text.lines() {
            match line.split([' ', '"']).collect::<Vec<_>>()[..] {
                [_, shape] if shape.starts_with("[shape") => {
                    lts.accepting.push(shape.contains("double"))
                }
                [s, "->", t, _, a, ..] => {
                    lts.transitions.extend([(s.parse().unwrap(), a.into(), t.parse().unwrap())])
                }
                _ => {}
            }
        }
        lts
    }

    /// Both graphs in one. The other's start is `self.len()`.
    pub fn beside(&self, other: &Self) -> Self {
        let shifted =
            other.transitions.iter().map(|(s, a, t)| (s + self.len(), a.clone(), t + self.len()));
        let transitions = self.transitions.iter().cloned().chain(shifted).collect();
        Self { accepting: [&self.accepting[..], &other.accepting].concat(), transitions }
    }

    pub fn is_equivalent(&self, other: &Self, equivalence: &str) -> bool {
        match equivalence {
            "isomorphism" => self.len() == other.len() && self.extends(other, &[0]),
            "language" => self.shortest_difference(other, true).is_none(),
            _ => {
                let classes = self.beside(other).classes(equivalence).pop().unwrap();
                classes[0] == classes[self.len()]
            }
        }
    }

    /// Whether some isomorphism begins with these images.
    fn extends(&self, other: &Self, images: &[usize]) -> bool {
        if self.renumbered(&Vec::from_iter(0..images.len())) != other.renumbered(images) {
            return false;
        }
        let free: Vec<usize> = (0..other.len()).filter(|state| !images.contains(state)).collect();
        free.is_empty()
            || free.into_iter().any(|state| self.extends(other, &[images, &[state]].concat()))
    }

    /// The length of a shortest word that just one of the two accepts.
    pub fn shortest_difference(&self, other: &Self, is_tau_silent: bool) -> Option<usize> {
        let both = self.beside(other);
        let close =
            |states: BTreeSet<usize>| if is_tau_silent { both.silently(states) } else { states };
        let letters: BTreeSet<&str> = both
            .transitions
            .iter()
            .map(|t| &*t.1)
            .filter(|&a| !is_tau_silent || a != "tau")
            .collect();
        let (mut level, mut seen) =
            (vec![[0, self.len()].map(|s| close([s].into()))], BTreeSet::new());
        for length in 0.. {
            level.retain(|pair| seen.insert(pair.clone()));
            let accepts = |states: &BTreeSet<usize>| states.iter().any(|&s| both.accepting[s]);
            if level.iter().any(|[left, right]| accepts(left) != accepts(right)) {
                return Some(length);
            } else if level.is_empty() {
                break;
            }
            let next = |pair: &[BTreeSet<usize>; 2], a: &str| {
                pair.each_ref().map(|states| close(both.after(states, a)))
            };
            level = level.iter().flat_map(|pair| letters.iter().map(|a| next(pair, a))).collect();
        }
        None
    }

    /// The greatest fixed point from above: the class of each state, round after round.
    pub fn classes(&self, equivalence: &str) -> Vec<Vec<usize>> {
        let mut rounds = vec![vec![0; self.len()]];
        loop {
            let class = rounds.last().unwrap();
            let seen: Vec<_> = (0..self.len())
                .map(|s| (class[s], self.observations(equivalence, class, s)))
                .collect();
            let next: Vec<usize> = seen
                .iter()
                .map(|own| seen.iter().position(|other| other == own).unwrap())
                .collect();
            if next == *class {
                return rounds;
            }
            rounds.push(next);
        }
    }

    /// What a state can do, up to the classes so far.
    fn observations(
        &self,
        equivalence: &str,
        class: &[usize],
        state: usize,
    ) -> BTreeSet<(String, usize)> {
        let is_inert = |t: &Transition| t.1 == "tau" && class[t.2] == class[state];
        let before = match equivalence {
            "strong" => [state].into(),
            "weak" => self.silently([state]),
            _ => self.closure([state], is_inert),
        };
        let mut seen = BTreeSet::new();
        for &s in &before {
            seen.extend(self.accepting[s].then(|| ("(accepts)".to_owned(), 0)));
            seen.extend((equivalence == "weak").then(|| ("tau".to_owned(), class[s])));
            for t in self.from(s) {
                match equivalence {
                    "weak" => {
                        seen.extend(self.silently([t.2]).iter().map(|&u| (t.1.clone(), class[u])))
                    }
                    _ if equivalence == "strong" || !is_inert(t) => {
                        seen.extend([(t.1.clone(), class[t.2])])
                    }
                    "dp-branching" if self.closure([t.2], is_inert).contains(&s) => {
                        seen.extend([("(diverges)".to_owned(), 0)])
                    }
                    _ => {}
                }
            }
        }
        seen
    }

    /// The minimal quotient. A silent loop stays only where it matters.
    pub fn quotient(&self, equivalence: &str) -> Self {
        let class = self.classes(equivalence).pop().unwrap();
        let mut merged = Self { accepting: vec![false; self.len()], transitions: BTreeSet::new() };
        (0..self.len()).for_each(|s| merged.accepting[class[s]] |= self.accepting[s]);
        for (s, a, t) in &self.transitions {
            let diverges = equivalence == "dp-branching" && self.silently([*t]).contains(s);
            if equivalence == "strong" || a != "tau" || class[*s] != class[*t] || diverges {
                merged.transitions.insert((class[*s], a.clone(), class[*t]));
            }
        }
        merged.renumbered(&Vec::from_iter(BTreeSet::from_iter(class)))
    }
}

/// A label without arguments, once a claim has renamed and hidden.
pub fn relabelled(claim: &Value, label: &str) -> String {
    let pair = claim["rename"].as_array().into_iter().flatten().find(|pair| pair[0] == label);
    let label = pair.map_or(label, |pair| pair[1].as_str().unwrap());
    let names = |key: &str| claim[key].as_array().map(|names| names.contains(&label.into()));
    (if names("tau") == Some(true) || names("keep") == Some(false) { "tau" } else { label })
        .to_owned()
}
