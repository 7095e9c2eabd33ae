//! Formulas and claims, decided straight from the definitions.

use serde_json::Value;

use crate::common::lts::Lts;

pub const SPECTRUM: [&str; 6] =
    ["isomorphism", "strong", "dp-branching", "branching", "weak", "language"];

/// An operator's name, and the rest of its row.
fn operator(row: &Value) -> (&str, &Value) {
    row.as_str().map_or_else(
        || row.as_object().unwrap().iter().map(|(key, rest)| (&**key, rest)).next().unwrap(),
        |name| (name, row),
    )
}

/// Whether the last row holds at the start.
pub fn satisfies(lts: &Lts, rows: &[Value]) -> bool {
    let mut values: Vec<Vec<bool>> = Vec::new();
    for row in rows {
        let (name, rest) = operator(row);
        let at = |operand: &Value, state: usize| values[operand.as_u64().unwrap() as usize][state];
        let after = |s: usize, action: &Value| lts.after(&[s].into(), action.as_str().unwrap());
        let holds = |s: usize| match (name, lts.silently([s])) {
            ("and", _) => rest.as_array().unwrap().iter().all(|f| at(f, s)),
            ("not", _) => !at(rest, s),
            ("accepts", _) => lts.accepting[s],
            ("diamond", _) => after(s, &rest[0]).iter().any(|&t| at(&rest[1], t)),
            ("until", later) => later.iter().filter(|&&t| at(&rest["before"], t)).any(|&t| {
                let stays = (rest["action"] == "tau").then_some(t);
                after(t, &rest["action"]).into_iter().chain(stays).any(|u| at(&rest["after"], u))
            }),
            ("until-accepts", later) => later.iter().any(|&t| lts.accepting[t] && at(rest, t)),
            ("diverges", later) => later.iter().any(|&t| {
                let next = after(t, &"tau".into()).into_iter().filter(|&u| at(rest, u));
                lts.closure(next, |step| step.1 == "tau" && at(rest, step.2)).contains(&t)
            }),
            ("weak-diamond", later) if rest[0] == "tau" => later.iter().any(|&t| at(&rest[1], t)),
            ("weak-diamond", later) => lts
                .silently(lts.after(&later, rest[0].as_str().unwrap()))
                .iter()
                .any(|&t| at(&rest[1], t)),
            ("weak-accepts", later) => later.iter().any(|&t| lts.accepting[t]),
            _ => panic!("{row}"),
        };
        values.push((0..lts.len()).map(holds).collect());
    }
    values.last().unwrap()[0]
}

/// Of a formula of Hennessy and Milner's.
pub fn depth(rows: &[Value], row: usize) -> usize {
    let of = |operand: &Value| depth(rows, operand.as_u64().unwrap() as usize);
    match operator(&rows[row]) {
        ("and", operands) => operands.as_array().unwrap().iter().map(of).max().unwrap_or(0),
        ("not", operand) => of(operand),
        ("diamond", rest) => 1 + of(&rest[1]),
        _ => 1,
    }
}

/// Drops one transition after another, if a weak step can stand in for it.
pub fn without_spare_transitions(mut lts: Lts) -> Lts {
    for transition in lts.transitions.clone() {
        lts.transitions.remove(&transition);
        let (source, label, target) = &transition;
        let before = lts.silently([*source]);
        let after = if label == "tau" { before } else { lts.silently(lts.after(&before, label)) };
        if !after.contains(target) {
            lts.transitions.insert(transition);
        }
    }
    lts
}

pub fn is_true(claim: &Value) -> bool {
    let (left, equivalence) = (Lts::of_subject(claim, 0), claim["equivalence"].as_str().unwrap());
    let verdict = |holds: bool| claim["verdict"] == if holds { "holds" } else { "fails" };
    let second = claim["subjects"].get(1).map(|_| Lts::of_subject(claim, 1));
    if claim["kind"] == "reduce" {
        let mut quotient = left.quotient(equivalence);
        if equivalence == "weak" && claim["size"]["transitions"] != quotient.transitions.len() {
            quotient = without_spare_transitions(quotient);
        }
        let has_size = claim["size"]["states"] == quotient.len()
            && claim["size"]["transitions"] == quotient.transitions.len();
        return verdict(true)
            && has_size
            && second.is_none_or(|written| written.is_equivalent(&quotient, "isomorphism"));
    }
    let holds = |equivalence: &&str| left.is_equivalent(second.as_ref().unwrap(), equivalence);
    claim["kind"] == "equiv"
        && match (equivalence, SPECTRUM.into_iter().find(holds)) {
            ("all", finest) => {
                claim["finest"].as_str() == finest && verdict(finest == Some("isomorphism"))
            }
            _ => verdict(holds(&equivalence)),
        }
}
