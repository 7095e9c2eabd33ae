//! Each relation straight from its definition, with no reduction and no antichain.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::common::lts::Lts;

pub const LINEAR: [&str; 7] = [
    "trace",
    "failures",
    "weak-trace",
    "language",
    "weak-failures",
    "failures-divergence",
    "impossible-futures",
];
pub const SIMULATIONS: [&str; 3] = ["simulation", "ready-simulation", "coupled-simulation"];
const CHAIN: [&str; 6] = ["isomorphism", "strong", "dp-branching", "branching", "weak", "language"];

type States = BTreeSet<usize>;

fn offers(lts: &Lts, state: usize) -> BTreeSet<&str> {
    lts.from(state).map(|t| &*t.1).chain(lts.accepting[state].then_some("(accepts)")).collect()
}

fn is_on_silent_cycle(lts: &Lts, state: usize) -> bool {
    lts.silently(lts.after(&[state].into(), "tau")).contains(&state)
}

fn letters(lts: &Lts, is_weak: bool) -> BTreeSet<&str> {
    lts.transitions.iter().map(|t| &*t.1).filter(|&a| !is_weak || a != "tau").collect()
}

/// The length of a shortest word after which the first state does what the second forbids.
pub fn shortest(lts: &Lts, preorder: &str, starts: [usize; 2]) -> Option<usize> {
    let is_weak = !matches!(preorder, "trace" | "failures");
    let close = |states: States| if is_weak { lts.silently(states) } else { states };
    let diverges = |states: &States| {
        preorder == "failures-divergence" && states.iter().any(|&s| is_on_silent_cycle(lts, s))
    };
    let accepts = |states: &States| states.iter().any(|&s| lts.accepting[s]);
    let is_stable = |&&s: &&usize| !is_weak || !offers(lts, s).contains("tau");
    let is_wrong = |[ours, theirs]: &[States; 2]| {
        let refuses = |&s: &usize| {
            theirs.iter().filter(is_stable).any(|&t| offers(lts, t).is_subset(&offers(lts, s)))
        };
        let foresees =
            |&s: &usize| theirs.iter().any(|&t| shortest(lts, "weak-trace", [t, s]).is_none());
        accepts(ours) && !accepts(theirs)
            || preorder != "language" && theirs.is_empty()
            || diverges(ours)
            || preorder.contains("failures") && !ours.iter().filter(is_stable).all(refuses)
            || preorder == "impossible-futures" && !ours.iter().all(foresees)
    };
    let (mut level, mut seen) = (vec![starts.map(|s| close([s].into()))], BTreeSet::new());
    for length in 0.. {
        level
            .retain(|pair| !pair[0].is_empty() && !diverges(&pair[1]) && seen.insert(pair.clone()));
        if level.is_empty() {
            break;
        } else if level.iter().any(is_wrong) {
            return Some(length);
        }
        let next =
            |pair: &[States; 2], a| pair.each_ref().map(|states| close(lts.after(states, a)));
        level = level
            .iter()
            .flat_map(|pair| letters(lts, is_weak).into_iter().map(|a| next(pair, a)))
            .collect();
    }
    None
}

/// The greatest simulation of its kind, from above.
fn simulates(lts: &Lts, preorder: &str, [s, t]: [usize; 2]) -> bool {
    let is_coupled = preorder == "coupled-simulation";
    let close = |states: States| if is_coupled { lts.silently(states) } else { states };
    let mut pairs: BTreeSet<[usize; 2]> =
        (0..lts.len()).flat_map(|s| (0..lts.len()).map(move |t| [s, t])).collect();
    loop {
        let keeps = |&[s, t]: &[usize; 2]| {
            let later = close([t].into());
            let answers = |a: &str| {
                if is_coupled && a == "tau" { later.clone() } else { close(lts.after(&later, a)) }
            };
            lts.from(s).all(|step| answers(&step.1).iter().any(|&u| pairs.contains(&[step.2, u])))
                && (!lts.accepting[s] || later.iter().any(|&u| lts.accepting[u]))
                && (preorder != "ready-simulation" || offers(lts, s) == offers(lts, t))
                && (!is_coupled || later.iter().any(|&u| pairs.contains(&[u, s])))
        };
        let kept: BTreeSet<[usize; 2]> = pairs.iter().copied().filter(keeps).collect();
        if kept == pairs {
            return pairs.contains(&[s, t]);
        }
        pairs = kept;
    }
}

pub fn refines(left: &Lts, right: &Lts, preorder: &str) -> bool {
    let (both, starts) = (left.beside(right), [0, left.len()]);
    if SIMULATIONS.contains(&preorder) {
        simulates(&both, preorder, starts)
    } else {
        shortest(&both, preorder, starts).is_none()
    }
}

fn are_equivalent(left: &Lts, right: &Lts, equivalence: &str) -> bool {
    let marked = |lts: &Lts| {
        let mut marked = lts.clone();
        let loops = (0..lts.len()).filter(|&s| is_on_silent_cycle(lts, s));
        marked.transitions.extend(loops.map(|s| (s, "(diverges)".to_owned(), s)));
        marked
    };
    match equivalence {
        "dp-weak" => marked(left).is_equivalent(&marked(right), "weak"),
        _ if CHAIN.contains(&equivalence) => left.is_equivalent(right, equivalence),
        _ => refines(left, right, equivalence) && refines(right, left, equivalence),
    }
}

/// The smallest deterministic graph, without a sink.
pub fn automaton(lts: &Lts, equivalence: &str) -> Lts {
    let close = |states: States| if equivalence == "trace" { states } else { lts.silently(states) };
    let accepts = |states: &States| states.iter().any(|&s| lts.accepting[s]);
    let is_live = |states: &States| match equivalence {
        "language" => accepts(&lts.closure(states.iter().copied(), |_| true)),
        _ => !states.is_empty(),
    };
    let mut sets = vec![close([0].into())];
    let (mut found, mut numbers) = (Lts::new("", &[]), BTreeMap::from([(sets[0].clone(), 0)]));
    let mut next = 0;
    while let Some(set) = sets.get(next).cloned() {
        for letter in letters(lts, equivalence != "trace") {
            let after = close(lts.after(&set, letter));
            if is_live(&after) {
                let target = *numbers.entry(after.clone()).or_insert_with(|| {
                    sets.push(after);
                    sets.len() - 1
                });
                found.transitions.insert((next, letter.to_owned(), target));
            }
        }
        next += 1;
    }
    found.accepting = sets.iter().map(accepts).collect();
    found.quotient("strong")
}

/// Whether some functional bisimulation begins with these images.
fn maps(from: &Lts, onto: &Lts, images: &[usize]) -> bool {
    if images.len() < from.len() {
        return (0..onto.len()).any(|state| maps(from, onto, &[images, &[state]].concat()));
    }
    images.iter().enumerate().all(|(state, &image)| {
        let ours: BTreeSet<_> = from.from(state).map(|t| (&t.1, images[t.2])).collect();
        from.accepting[state] == onto.accepting[image]
            && ours == onto.from(image).map(|t| (&t.1, t.2)).collect()
    })
}

/// All that the sentence of a stored claim says.
pub fn is_true(claim: &Value) -> bool {
    let verdict = |holds: bool| claim["verdict"] == if holds { "holds" } else { "fails" };
    let (whole, kind) = (Lts::of_subject(claim, 0), claim["kind"].as_str().unwrap());
    let reached = |lts: &Lts| lts.renumbered(&Vec::from_iter(lts.closure([0], |_| true)));
    let written = claim["subjects"].get(1).map(|_| Lts::of_subject(claim, 1));
    let (left, right) = (reached(&whole), reached(written.as_ref().unwrap_or(&whole)));
    let holds = |relation: &str| match kind {
        "refines" => refines(&left, &right, relation),
        _ => are_equivalent(&left, &right, relation),
    };
    let names =
        |key: &str| claim[key].as_array().into_iter().flatten().map(|name| name.as_str().unwrap());
    let is_placed = names("holding").all(holds) && !names("failing").any(holds);
    match (
        kind,
        claim
            .get("preorder")
            .or(claim.get("equivalence"))
            .map_or("", |name| name.as_str().unwrap()),
    ) {
        ("maps", _) => verdict(maps(&left, &right, &[0])),
        ("reduce", equivalence) if claim["claimed"] == true => {
            let flaws = [
                ("inequivalent", !holds(equivalence)),
                ("unreachable", written.unwrap().transitions.len() != right.transitions.len()),
                ("redundant", right.quotient(equivalence).len() != right.len()),
            ];
            let flaw = flaws.into_iter().find(|flaw| flaw.1).map(|flaw| flaw.0);
            verdict(flaw.is_none()) && claim["flaw"].as_str() == flaw
        }
        ("reduce", equivalence) => {
            let found = automaton(&left, equivalence);
            verdict(true)
                && claim["size"]["states"] == found.len()
                && claim["size"]["transitions"] == found.transitions.len()
                && written.is_none_or(|_| right.is_equivalent(&found, "isomorphism"))
        }
        ("refines", "all") => {
            is_placed && verdict(LINEAR.into_iter().chain(SIMULATIONS).all(holds))
        }
        ("equiv", "all") => {
            let finest = CHAIN.into_iter().find(|&equivalence| holds(equivalence));
            is_placed
                && claim["finest"].as_str() == finest
                && verdict(finest == Some("isomorphism"))
        }
        (_, relation) => verdict(holds(relation)),
    }
}
