//! How often `derive` stays within `mil`, and how its proofs grow.

#[path = "../../tests/milner/twins.rs"]
mod twins;

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;

use crate::harness::{Harness, row, table};
use crate::reference::rx::{Rx, product, star, sum};

const BATCH: usize = 5_000;

type Pairs = fn(usize) -> Vec<(Rx, Rx)>;
type Sides = fn(&mut Rng) -> Vec<Rx>;

pub fn run(harness: &Harness) -> Result<()> {
    table(
        "Derivations in pure `mil`, where the collapse lacks LEE",
        &["pairs", "count", "in `mil`"],
    );
    let returning: Sides = |rng| {
        let depth = rng.usize(..3);
        vec![twins::returning(rng, depth)]
    };
    rate(harness, "an expression, and the peeling of its collapse", 40_000, returning)?;
    rate(harness, "twin-crystals, solved in both orders", 30_000, |rng| {
        twins::twins(rng, false).into()
    })?;
    rate(harness, "their mutants", 30_000, |rng| twins::twins(rng, true).into())?;

    table("Growth of derivations", &["pair", "size", "steps", "`derive` with its check, s"]);
    let families: [(&str, Pairs); 3] = [
        ("random, the worst of 10", |size| (0..10).map(|seed| random_pair(seed, size)).collect()),
        ("`a*.b*.a*…`", |size| vec![stars(size)]),
        ("nested loops", |size| vec![nested(size)]),
    ];
    for (name, family) in families {
        for size in [250, 1_000, 4_000] {
            let (mut steps, mut seconds) = (0, 0.0_f64);
            for (left, right) in family(size) {
                harness.write("left.rx", &left.to_string())?;
                harness.write("right.rx", &right.to_string())?;
                let measure =
                    harness.run(&["derive", "left.rx", "right.rx", "--system", "mil"], 0)?;
                (steps, seconds) = (
                    steps.max(measure.json["steps"].as_u64().unwrap_or(0)),
                    seconds.max(measure.seconds),
                );
            }
            row(&[name.to_owned(), size.to_string(), steps.to_string(), format!("{seconds:.3}")]);
        }
    }
    Ok(())
}

/// Prints a row, and every miss, so that it can be kept as a test. A single side is paired with
/// its `readback --any`.
fn rate(harness: &Harness, name: &str, count: usize, sides: Sides) -> Result<()> {
    let (mut rng, mut seen, mut tried, mut pure) = (Rng::with_seed(0), HashSet::new(), 0, 0);
    while tried < count {
        let texts =
            std::iter::repeat_with(|| Vec::from_iter(sides(&mut rng).iter().map(Rx::subject)));
        let mut pairs = Vec::from_iter(texts.filter(|pair| seen.insert(pair.clone())).take(BATCH));
        let firsts =
            |pairs: &[Vec<String>]| Vec::from_iter(pairs.iter().map(|pair| pair[..1].to_vec()));
        let mut plain = answers(harness, "kind = 'readback'", &firsts(&pairs))?.into_iter();
        pairs.retain(|_| plain.next().is_some_and(|claim| claim["verdict"] == "fails"));
        pairs.truncate(count - tried);
        if pairs.iter().any(|pair| pair.len() == 1) {
            let peeled = answers(harness, "kind = 'readback'\nany = true", &pairs)?;
            for (pair, claim) in pairs.iter_mut().zip(peeled) {
                let result = claim["result"]
                    .as_str()
                    .with_context(|| format!("{pair:?} is not read back"))?;
                pair.push(result.to_owned());
            }
        }
        for (pair, claim) in pairs.iter().zip(answers(harness, "kind = 'derive'", &pairs)?) {
            ensure!(claim["verdict"] == "holds", "{pair:?} is not derived");
            match claim["system"].as_str() {
                Some("mil") => pure += 1,
                _ => eprintln!("miss: {} = {}", pair[0], pair[1]),
            }
        }
        tried += pairs.len();
    }
    let percent = 100.0 * f64::from(pure) / count as f64;
    row(&[name.to_owned(), count.to_string(), format!("{pure} ({percent:.2}%)")]);
    Ok(())
}

/// The checked claim that answers one question for each list of subjects.
fn answers(harness: &Harness, question: &str, subjects: &[Vec<String>]) -> Result<Vec<Value>> {
    let claim = |(subjects, name): (&Vec<String>, usize)| {
        format!(
            "[[claim]]\nname = '{name}'\n{question}\nsubjects = {subjects:?}\ncert = 'proofs/{name}'\n"
        )
    };
    harness.write("claims.toml", &subjects.iter().zip(0..).map(claim).collect::<String>())?;
    let mut report =
        harness.once(harness.binary("bisimcert"), &["prove", "claims.toml", "--json"])?;
    ensure!(report.json["claims"].is_array(), "`prove` ends with {:?}", report.status);
    std::fs::remove_dir_all(harness.path("proofs"))?;
    Ok((0..subjects.len()).map(|index| report.json["claims"][index]["claim"].take()).collect())
}

/// Two rewritings of one expression, of which the larger has about this size.
fn random_pair(seed: u64, size: usize) -> (Rx, Rx) {
    let mut rng = Rng::with_seed(seed);
    let mut base = size;
    loop {
        let term = Rx::random(&mut rng, base);
        let pair = (term.rewritten(&mut rng), term.rewritten(&mut rng));
        if pair.0.size().max(pair.1.size()) <= size {
            return pair;
        }
        base = (base * 9 / 10).max(1);
    }
}

/// Its graph has quadratically many transitions.
fn stars(size: usize) -> (Rx, Rx) {
    let action = |index: usize| Rx::parse(["a", "b"][index % 2]);
    let chain = |body: &dyn Fn(usize) -> Rx| {
        (0..size / 4).map(|index| star(body(index))).reduce(product).expect("it is long")
    };
    (chain(&action), chain(&|index| star(action(index))))
}

fn nested(size: usize) -> (Rx, Rx) {
    let [a, b] = ["a", "b"].map(Rx::parse);
    let nest = |core: Rx| {
        (0..size / 5).fold(core, |inner, _| star(product(product(a.clone(), inner), b.clone())))
    };
    (nest(star(a.clone())), nest(star(star(a.clone()))))
}
