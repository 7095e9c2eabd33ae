//! The checker numbers states as `schemas/README.md` says. The references here follow its words.

mod hop;
mod tsp;

use bisimcert::{Equivalence, Kind, Question};
use serde_json::{Value, json};

use crate::common::lts::Lts;
use crate::common::rx::Rx;
use crate::common::{accepts, ask, for_seeds, stored};

/// The identity is an isomorphism from the subject to this graph.
#[track_caller]
fn is_numbered(subject: &str, graph: &Lts, adjust: impl FnOnce(&mut Question)) {
    let mut stored = stored(&ask(Kind::Equiv, &[subject, &graph.subject()], |question| {
        question.equivalence = Some(Equivalence::Isomorphism);
        adjust(question);
    }));
    let identity = Vec::from_iter(0..graph.len());
    stored["evidence"] = json!({"bisimulation": {"equivalent": {"bijection": identity}}});
    accepts(&stored);
}

/// Breadth first, from whether a state accepts and its moves. Gives up at 60 states, or if told to.
fn explore<S: Clone + PartialEq>(
    start: S,
    mut behaviour: impl FnMut(&S) -> Option<(bool, Vec<(String, S)>)>,
) -> Option<Lts> {
    let (mut states, mut lts) =
        (vec![start], Lts { accepting: Vec::new(), transitions: [].into() });
    while let Some(state) = states.get(lts.len()).cloned() {
        let (accepts, moves) = behaviour(&state).filter(|_| states.len() < 60)?;
        for (label, next) in moves {
            let target = states.iter().position(|known| *known == next).unwrap_or(states.len());
            states.extend((target == states.len()).then_some(next));
            lts.transitions.insert((lts.len(), label, target));
        }
        lts.accepting.push(accepts);
    }
    Some(lts)
}

/// The evidence that a file is isomorphic to a cycle whose labels count its states.
fn places(subject: &str, adjust: impl FnOnce(&mut Question)) -> Value {
    let cycle = "aut:des (0,3,3)\n(0,s0,1)\n(1,s1,2)\n(2,s2,0)";
    let stored = stored(&ask(Kind::Equiv, &[subject, cycle], |question| {
        question.equivalence = Some(Equivalence::Isomorphism);
        adjust(question);
    }));
    stored["evidence"]["bisimulation"]["equivalent"]["bijection"].clone()
}

#[test]
fn files_keep_their_order_without_what_is_unreachable() {
    let aut = "aut:des (90,5,99)\n(90,s0,7)\n(7,s1,40)\n(40,s2,90)\n(8,x,7)\n(0,x,0)";
    assert_eq!(places(aut, |_| {}), json!([1, 2, 0]));
    assert_eq!(places("fsm:---\n---\n4 2 s0\n2 9 s1\n9 4 s2\n---\n4", |_| {}), json!([1, 0, 2]));
    let dot = "dot:digraph { z; __start0 -> b; x -> b [label=x]; a -> z [label=s1]; \
               z -> b [label=s2]; b -> a [label=s0] }";
    assert_eq!(places(dot, |_| {}), json!([2, 0, 1]));
    // Only the step of acceptance reaches state 1.
    let aut = "aut:des (0,3,4)\n(0,a,3)\n(3,b,2)\n(2,done,1)";
    is_numbered(aut, &Lts::new("0 a 2, 2 b 1", &[1]), |q| q.accept = Some("done".into()));
}

#[test]
fn transitions_go_by_source_label_and_target_after_hiding() {
    // Each loop is an entry, and the other steps are not.
    let aut =
        "aut:des (0,7,2)\n(0,tau,0)\n(0,z,1)\n(0,é,0)\n(0,h(1),0)\n(0,Z,1)\n(0,z,0)\n(0,b|h|a,1)";
    let valid = stored(&ask(Kind::Lee, &[aut], |question| question.tau = vec!["h".into()]));
    let levels = valid["evidence"]["loops"]["witness"].as_array().unwrap();
    let are_loops = Vec::from_iter(levels.iter().map(|level| *level != 0));
    // Z, a|b, z to 0, z to 1, é, tau
    assert_eq!(are_loops, [false, false, true, false, true, true]);
}

#[test]
fn hiding_names_actions_and_offers() {
    for (label, left) in [
        ("h", "tau"),
        ("h(1)|h", "tau"),
        ("b|h(f(1|2))|a", "a|b"),
        ("h !1", "tau"),
        ("h  ?x", "tau"),
        ("h!1", "tau"),
        ("q|p|h", "tau"),
        ("h?x", "h?x"),
        ("h(1)(2)", "h(1)(2)"),
        ("hh|τ", "hh|tau"),
        ("b | h", "b | h"),
    ] {
        let graph = Lts { accepting: vec![false; 2], transitions: [(0, left.into(), 1)].into() };
        let tau = vec!["h".into(), "p|q".into()];
        is_numbered(&format!("aut:des (0,1,2)\n(0,\"{label}\",1)"), &graph, |q| q.tau = tau);
    }
}

#[test]
fn expressions() {
    for_seeds(100, |rng| {
        let (expression, compact) = (Rx::random(rng, 14), rng.bool());
        is_numbered(&expression.subject(), &expression.graph(compact), |q| q.compact = compact);
    });
}

#[test]
fn automata_and_equations() {
    let automaton = "pda:set D = {y, x}  accept r  for d in D, e in D: p [] -a(d,e)-> q [d e] \
                     q [x] -b-> r []  init p";
    let moves = ["a(y, y)", "a(y, x)", "a(x, y)", "a(x, x)"].into_iter().zip(1..);
    let mut graph = Lts::new("3 b 5, 4 b 6", &[5, 6]);
    graph.transitions.extend(moves.map(|(label, target)| (0, label.into(), target)));
    is_numbered(automaton, &graph, |_| {});
    let equations = "tsp:X(d in {q, p}) = d.X(d)  init z.0 + sum d in {q, p}. a.X(d)";
    is_numbered(equations, &Lts::new("0 z 1, 0 a 2, 0 a 3, 2 q 2, 3 p 3", &[]), |_| {});
}

#[test]
fn configurations() {
    // The subterms are 1, T, S, and so on; the value is d.
    let term = "tsp:S = 1 + push.(T . S)  T = d ^ (pop.1 + push.(T . T))  init S";
    let automaton = "pda:accept e  n [x] -push-> n [x x]  n [x] -pop-> n []  n [y] -pop-> e [] \
                     n [y] -push-> n [x y]  e [] -push-> n [y]  init e";
    let stored = stored(&ask(Kind::Equiv, &[term, automaton], |_| {}));
    let pairs = stored["evidence"]["values"]["schema"]["pairs"].as_array().unwrap();
    let top = |control: u32, stack: &[u32]| json!({"control": control, "stack": stack});
    for tops in [[top(0, &[4]), top(1, &[])], [top(1, &[2, 5]), top(0, &[1])]] {
        assert!(pairs.iter().any(|pair| pair["tops"] == json!(tops)), "{tops:?} in {stored}");
    }
}

#[test]
fn vertices() {
    // \x, \y, the outer application, `x c`, `y h`, x, c, y and the black hole.
    let term = r"letrec:\x y. let h = h; f = x c in f (y h)";
    let stored = stored(&ask(Kind::Equiv, &[term, term], |_| {}));
    let scopes = &stored["evidence"]["sharing"]["equal"]["scopes"][0];
    assert_eq!(*scopes, json!([null, 0, 1, 0, 1, 0, null, 1, null]));
}
