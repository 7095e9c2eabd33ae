//! Formulas as trees, with the sets of states that their definitions give.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::common::lts::Lts;

type States = BTreeSet<usize>;
pub const LABELS: [&str; 3] = ["a", "b", "tau"];

/// An operator or an atom, and its operands. Action, regular and state formulas are all of this type.
#[derive(Clone)]
pub struct Tree(&'static str, Vec<Tree>);

impl Tree {
    fn action(rng: &mut Rng, depth: usize) -> Self {
        match rng.u8(..8) {
            0 if depth > 0 => Self("!", vec![Self::action(rng, depth - 1)]),
            1 if depth > 0 => {
                Self::binary(rng, &["&&", "||", "=>"], |rng| Self::action(rng, depth - 1))
            }
            _ => Self(
                rng.choice(["a", "a", "b", "b", "tau", "true", "true", "false", "Terminate"])
                    .unwrap(),
                Vec::new(),
            ),
        }
    }

    fn binary(rng: &mut Rng, signs: &[&'static str], part: impl Fn(&mut Rng) -> Self) -> Self {
        Self(rng.choice(signs).unwrap(), vec![part(rng), part(rng)])
    }

    fn path(rng: &mut Rng, depth: usize) -> Self {
        match rng.u8(..5) {
            0 if depth > 0 => {
                Self(rng.choice(["*", "*", "+"]).unwrap(), vec![Self::path(rng, depth - 1)])
            }
            1 if depth > 0 => Self::binary(rng, &[".", "+"], |rng| Self::path(rng, depth - 1)),
            _ => Self::action(rng, 2),
        }
    }

    /// It is closed, and may be alternating or not monotone.
    pub fn random(rng: &mut Rng, depth: usize, bound: &[&'static str]) -> Self {
        let part = |rng: &mut Rng| Self::random(rng, depth - 1, bound);
        match if depth == 0 { 10 } else { rng.u8(..10) } {
            0 => Self("!", vec![part(rng)]),
            1..4 => Self::binary(rng, &["&&", "&&", "||", "||", "=>"], part),
            4..8 => Self(rng.choice(["<>", "[]"]).unwrap(), vec![Self::path(rng, 2), part(rng)]),
            8..10 => {
                let (kind, variable) =
                    (rng.choice(["mu", "nu"]).unwrap(), rng.choice(["X", "Y"]).unwrap());
                let body = Self::random(rng, depth - 1, &[bound, &[variable]].concat());
                Self(kind, vec![Self(variable, Vec::new()), body])
            }
            _ => Self(rng.choice([&["true", "false"], bound, bound].concat()).unwrap(), Vec::new()),
        }
    }

    pub fn text(&self) -> String {
        let parts = Vec::from_iter(self.1.iter().map(Self::text));
        match (self.0, &parts[..]) {
            ("!", [x]) => format!("(!{x})"),
            (sign, [x]) => format!("({x}{sign})"),
            ("<>", [path, f]) => format!("(<{path}>{f})"),
            ("[]", [path, f]) => format!("([{path}]{f})"),
            ("mu" | "nu", [variable, f]) => format!("({} {variable}. {f})", self.0),
            (sign, [x, y]) => format!("({x} {sign} {y})"),
            (atom, _) => atom.to_owned(),
        }
    }

    fn matches(&self, label: &str) -> bool {
        match (self.0, &self.1[..]) {
            ("!", [x]) => !x.matches(label),
            ("&&", [x, y]) => x.matches(label) && y.matches(label),
            ("||", [x, y]) => x.matches(label) || y.matches(label),
            ("=>", [x, y]) => !x.matches(label) || y.matches(label),
            (atom, _) => atom == "true" || atom == label,
        }
    }

    /// The states with such a path into `goal`.
    fn before(&self, lts: &Lts, goal: &States) -> States {
        match (self.0, &self.1[..]) {
            (".", [r, s]) => r.before(lts, &s.before(lts, goal)),
            ("+", [r, s]) => &r.before(lts, goal) | &s.before(lts, goal),
            ("*", [r]) => iterate(States::new(), |set| goal | &r.before(lts, set)),
            ("+", [r]) => iterate(States::new(), |set| r.before(lts, &(goal | set))),
            _ => lts
                .transitions
                .iter()
                .filter(|(_, a, t)| self.matches(a) && goal.contains(t))
                .map(|t| t.0)
                .collect(),
        }
    }

    fn states(&self, lts: &Lts, bound: &[(&str, States)]) -> States {
        let (all, of) = (States::from_iter(0..lts.len()), |f: &Self| f.states(lts, bound));
        match (self.0, &self.1[..]) {
            ("true", _) => all,
            ("false", _) => States::new(),
            ("!", [f]) => &all - &of(f),
            ("&&", [f, g]) => &of(f) & &of(g),
            ("||", [f, g]) => &of(f) | &of(g),
            ("=>", [f, g]) => &(&all - &of(f)) | &of(g),
            ("<>", [path, f]) => path.before(lts, &of(f)),
            ("[]", [path, f]) => &all - &path.before(lts, &(&all - &of(f))),
            (kind, [variable, f]) => {
                iterate(if kind == "mu" { States::new() } else { all }, |set| {
                    f.states(lts, &[bound, &[(variable.0, set.clone())]].concat())
                })
            }
            (variable, _) => bound.iter().rfind(|known| known.0 == variable).unwrap().1.clone(),
        }
    }

    /// At the start, with acceptance as a step into a deadlock.
    pub fn holds(&self, lts: &Lts, termination: &str) -> bool {
        let (mut lts, end) = (lts.clone(), lts.len());
        let accepting = (0..end).filter(|&state| lts.accepting[state]);
        lts.transitions
            .extend(Vec::from_iter(accepting.map(|state| (state, termination.to_owned(), end))));
        lts.accepting.push(false);
        self.states(&lts, &[]).contains(&0)
    }
}

fn iterate(mut set: States, next: impl Fn(&States) -> States) -> States {
    loop {
        let following = next(&set);
        if following == set {
            return set;
        }
        set = following;
    }
}
