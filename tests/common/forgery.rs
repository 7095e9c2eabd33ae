//! Alters certificates at random. Whatever the checker still accepts must still be true.

use std::collections::{BTreeSet, HashSet};

use bisimcert::{Certificate, Checker, Encoding, Limits};
use fastrand::Rng;
use serde_json::{Value, json};

const PER_FAMILY: usize = 100;
const MOST_RETURNED: usize = 50_000;

/// Tries `count` forgeries, or as many as BISIMCERT_FORGERIES says. Returns the first of them, each
/// with whether it was accepted.
///
/// `family` gives valid certificates about similar subjects, whose parts are mixed. `is_true` is a
/// naive decision of a stored claim, verdict included. The subjects and the result of such a claim
/// come from the family, but that a character of an `rx:` term may differ.
pub fn forge(
    count: usize,
    family: impl Fn(&mut Rng) -> Vec<Value>,
    is_true: impl Fn(&Value) -> bool,
) -> Vec<(Value, bool)> {
    let count = std::env::var("BISIMCERT_FORGERIES").map_or(count, |count| count.parse().unwrap());
    let mut limits = Limits::default();
    (limits.states, limits.steps) = (20_000, 500_000);
    let (mut accepted, mut rejected, mut kinds) = (0, 0, BTreeSet::new());
    let mut tried = Vec::new();
    for seed in 0..count.div_ceil(PER_FAMILY) {
        let mut rng = Rng::with_seed(seed as u64);
        let family = family(&mut rng);
        kinds.extend(family.iter().map(|valid| super::kind_of_evidence(valid).join(" ")));
        let mut known = HashSet::new();
        let mut confirm = |forged: &Value| {
            let is_new = known.insert(forged["claim"].to_string());
            assert!(
                !is_new || is_true(&forged["claim"]),
                "a false claim is accepted (seed {seed}): {forged}"
            );
        };
        family.iter().for_each(&mut confirm);
        for _ in 0..PER_FAMILY {
            let mut forged = rng.choice(&family).unwrap().clone();
            while family.contains(&forged) || rng.u8(..3) == 0 {
                alter(&mut rng, &mut forged, &family);
            }
            if rng.u8(..8) == 0 {
                forged = with_a_byte_changed(&mut rng, &forged, &limits).unwrap_or(forged);
            }
            let outcome = super::check_within(&forged, &limits);
            match &outcome {
                Ok(claim) => {
                    forged["claim"] = json!(claim);
                    confirm(&forged);
                    accepted += 1;
                }
                Err(error) => rejected += usize::from(error.rule().is_some()),
            }
            tried.extend((tried.len() < MOST_RETURNED).then_some((forged, outcome.is_ok())));
        }
    }
    println!(
        "forgeries of {kinds:?}: {count} tried, {rejected} rejected by a rule, {accepted} accepted and true"
    );
    assert!(rejected > count / 5, "the forgeries hardly reach the rules");
    tried
}

/// Changes the evidence in its binary form, and returns it if it is accepted so.
fn with_a_byte_changed(rng: &mut Rng, stored: &Value, limits: &Limits) -> Option<Value> {
    let mut bytes =
        Certificate::from_bytes(stored.to_string().as_bytes()).ok()?.to_bytes(Encoding::Binary);
    let claim_end = bytes.windows(2).position(|pair| pair == b"\n}")? + 2;
    let place = rng.usize(claim_end.min(bytes.len() - 1)..bytes.len());
    bytes[place] = *rng
        .choice(&[bytes[place] ^ 1, bytes[place].wrapping_add(1), 0, 251, 252, 253, 255])
        .unwrap();
    let certificate = Certificate::from_bytes(&bytes).ok()?;
    let mut checker = Checker::default();
    checker.limits = limits.clone();
    checker.check(&certificate, "").ok().map(|()| super::stored(&certificate))
}

fn alter(rng: &mut Rng, forged: &mut Value, family: &[Value]) {
    let donor = rng.choice(family).unwrap();
    match rng.u8(..10) {
        0 => forged["evidence"] = donor["evidence"].clone(),
        1..=4 => alter_claim(rng, &mut forged["claim"], &donor["claim"]),
        _ => alter_part(rng, &mut forged["evidence"], &donor["evidence"]),
    }
}

fn alter_claim(rng: &mut Rng, claim: &mut Value, donor: &Value) {
    let equivalences =
        ["isomorphism", "strong", "dp-branching", "branching", "weak", "language", "all"];
    let preorders = [
        "simulation",
        "ready-simulation",
        "coupled-simulation",
        "trace",
        "failures",
        "weak-trace",
        "language",
        "weak-failures",
        "failures-divergence",
        "impossible-futures",
    ];
    let is_beyond = claim.get("preorder").is_some()
        || preorders.iter().any(|name| claim["equivalence"] == *name && *name != "language");
    let subjects = |claim: &Value| claim["subjects"].as_array().cloned().unwrap_or_default();
    let (mut ours, theirs) = (subjects(claim), subjects(donor));
    let mut pick = |words: &[&str]| json!(rng.choice(words));
    let fields = [
        ("verdict", pick(&["holds", "fails", "unknown"])),
        ("equivalence", pick(if is_beyond { &preorders } else { &equivalences })),
        ("preorder", pick(&preorders)),
        ("flaw", pick(&["inequivalent", "unreachable", "redundant"])),
        ("keep", json!([pick(&["a", "b"])])),
        ("rename", json!([[pick(&["a", "b"]), pick(&["a", "b", "c"])]])),
        ("finest", pick(&equivalences)),
        ("system", pick(&["mil-minus", "mil", "mil-usp", "salomaa"])),
        ("kind", donor["kind"].clone()),
        ("tau", json!([pick(&["a", "b"])])),
        (
            *rng.choice(&["compact", "exact", "any", "sequencing", "layered"]).unwrap(),
            json!(rng.bool()),
        ),
        ("depth", json!(rng.u8(..30))),
        ("lemmas", json!(["substitutive", "symmetric", "simulation"][rng.usize(..3)..])),
    ];
    match rng.u8(..10) {
        0..=2 => {
            let (key, value) = rng.choice(fields).unwrap();
            claim[key] = value;
        }
        3 => {
            let (key, value) = rng.choice(donor.as_object().unwrap()).unwrap();
            claim[key] = value.clone();
        }
        4 => {
            let key = rng.choice(claim.as_object().unwrap().keys()).unwrap().clone();
            match &mut claim[&key] {
                Value::String(text) if text.starts_with("rx:") => edit_expression(rng, text),
                value
                    if value.is_object()
                        || value.is_number()
                        || ["holding", "failing"].contains(&&*key) =>
                {
                    alter_part(rng, value, &donor[&key])
                }
                _ if ["kind", "verdict", "subjects"].contains(&key.as_str()) => {}
                _ => drop(claim.as_object_mut().unwrap().remove(&key)),
            }
        }
        _ if ours.is_empty() || theirs.is_empty() => {}
        choice => {
            let place = rng.usize(..ours.len());
            match (choice, &mut ours[place]) {
                (5, _) => ours.reverse(),
                (6, Value::String(text)) if text.starts_with("rx:") => edit_expression(rng, text),
                (7, _) if rng.u8(..4) == 0 => ours.truncate(1),
                (_, subject) => *subject = rng.choice(theirs).unwrap(),
            }
            claim["subjects"] = ours.into();
        }
    }
}

fn edit_expression(rng: &mut Rng, text: &mut String) {
    let Some(place) =
        rng.choice(text.match_indices(['a', 'b', '0', '1', '+', '.', '*']).collect::<Vec<_>>())
    else {
        return;
    };
    let (place, old) = (place.0, place.1.to_owned());
    let new = match old.as_str() {
        "+" => ".",
        "." => "+",
        "*" => "",
        _ => rng.choice(["a", "b", "0", "1", "a*"]).unwrap(),
    };
    let is_in_word = |c: Option<char>| c.is_some_and(char::is_alphanumeric);
    if "+.*".contains(&old)
        || !is_in_word(text[..place].chars().last())
            && !is_in_word(text[place + 1..].chars().next())
    {
        text.replace_range(place..=place, new);
    }
}

/// Every part of a value, by its JSON pointer.
fn parts<'a>(value: &'a Value, pointer: String, found: &mut Vec<(String, &'a Value)>) {
    match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(i, item)| parts(item, format!("{pointer}/{i}"), found)),
        Value::Object(fields) => {
            fields.iter().for_each(|(key, item)| parts(item, format!("{pointer}/{key}"), found))
        }
        _ => {}
    }
    found.push((pointer, value));
}

fn alter_part(rng: &mut Rng, whole: &mut Value, donor: &Value) {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    parts(whole, String::new(), &mut ours);
    parts(donor, String::new(), &mut theirs);
    let pointer = rng.choice(&ours).unwrap().0.clone();
    // The same column of another row holds something of the same type.
    let column = |pointer: &str| pointer.replace(|c: char| c.is_ascii_digit(), "");
    let wanted = column(&pointer);
    let alike: Vec<&Value> = ours
        .iter()
        .chain(&theirs)
        .filter(|part| column(&part.0) == wanted)
        .map(|part| part.1)
        .collect();
    let alike = (*rng.choice(alike).unwrap()).clone();
    match (whole.pointer_mut(&pointer).unwrap(), rng.u8(..8)) {
        (part, 0..=2) => *part = alike,
        (Value::Bool(flag), _) => *flag = !*flag,
        (part @ Value::Number(_), _) => {
            let number = part.as_u64().unwrap_or(0);
            let large = rng
                .choice([(1 << 31) - 1, 1 << 31, u64::from(u32::MAX), 1 << 32, u64::MAX])
                .unwrap();
            *part = json!(rng.choice([
                0,
                1,
                number.wrapping_add(1),
                number.wrapping_add(1),
                number.saturating_sub(1),
                number.saturating_sub(1),
                large
            ]));
        }
        (Value::Array(items), choice) if !items.is_empty() => {
            let (one, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match choice {
                3 => items.truncate(one),
                4 => items.insert(one, items[other].clone()),
                5 => items.swap(one, other),
                _ => drop(items.remove(one)),
            }
        }
        (part, _) => *part = alike,
    }
}
