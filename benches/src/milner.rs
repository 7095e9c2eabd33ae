//! How often `derive` stays within `mil`, and how its proofs grow.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::harness::{Harness, row, table};
use crate::reference::rx::{Rx, product, star, sum};

const EXHAUSTIVE_SIZE: usize = 8;
const RANDOM_PAIRS: u64 = 10_000;

type Pairs = fn(usize) -> Vec<(Rx, Rx)>;

pub fn run(harness: &Harness) -> Result<()> {
    table("Derivations in pure `mil`", &["pairs", "count", "in `mil`"]);
    rate(
        harness,
        &format!("each expression up to size {EXHAUSTIVE_SIZE}, and the smallest bisimilar one"),
        exhaustive(),
    )?;
    rate(
        harness,
        "random pairs up to size 200",
        (0..RANDOM_PAIRS).map(|seed| random_pair(seed, 5 + seed as usize % 196)),
    )?;
    let readbacks = (0..RANDOM_PAIRS / 5).map(|seed| {
        let term = Rx::random(&mut Rng::with_seed(seed), 5 + seed as usize % 196);
        (term.clone(), term.unfolded())
    });
    rate(harness, "a random expression up to size 200, and the sum of its moves", readbacks)?;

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

/// Prints a row, and every miss, so that it can be kept as a test.
fn rate(harness: &Harness, name: &str, pairs: impl IntoIterator<Item = (Rx, Rx)>) -> Result<()> {
    let (pairs, mut pure) = (Vec::from_iter(pairs), 0);
    for batch in pairs.chunks(5_000) {
        let claim = |((left, right), name): (&(Rx, Rx), usize)| {
            format!(
                "[[claim]]\nname = '{name}'\nkind = 'derive'\nsubjects = ['{left}', '{right}']\ncert = 'proofs/{name}'\n"
            )
        };
        harness.write("claims.toml", &batch.iter().zip(0..).map(claim).collect::<String>())?;
        let report =
            harness.once(harness.binary("bisimcert"), &["prove", "claims.toml", "--json"])?;
        ensure!(report.status == Some(0), "a bisimilar pair is not derived");
        for (index, (left, right)) in batch.iter().enumerate() {
            match report.json["claims"][index]["claim"]["system"].as_str() {
                Some("mil") => pure += 1,
                _ => eprintln!("miss: {left} = {right}"),
            }
        }
        std::fs::remove_dir_all(harness.path("proofs"))?;
    }
    let percent = 100.0 * f64::from(pure) / pairs.len() as f64;
    row(&[name.to_owned(), pairs.len().to_string(), format!("{pure} ({percent:.2}%)")]);
    Ok(())
}

fn exhaustive() -> Vec<(Rx, Rx)> {
    let mut by_size: Vec<Vec<Rx>> = vec![Vec::new(), ["0", "1", "a", "b"].map(Rx::parse).into()];
    for size in 2..=EXHAUSTIVE_SIZE {
        let mut terms: Vec<Rx> = by_size[size - 1].iter().cloned().map(star).collect();
        for left in 1..size - 1 {
            for (e, f) in by_size[left]
                .iter()
                .flat_map(|e| by_size[size - 1 - left].iter().map(move |f| (e, f)))
            {
                terms.extend([sum(e.clone(), f.clone()), product(e.clone(), f.clone())]);
            }
        }
        by_size.push(terms);
    }
    // The smallest of each class, among those whose collapses look alike.
    let mut smallest: HashMap<_, Vec<_>> = HashMap::new();
    let pair = |term: Rx| {
        let graph = term.graph(true).quotient("strong");
        let mut labels: Vec<String> =
            graph.transitions.iter().map(|transition| transition.1.clone()).collect();
        labels.sort();
        let alike: &mut Vec<(Rx, _)> =
            smallest.entry((graph.len(), graph.accepting[0], labels)).or_default();
        let place = alike
            .iter()
            .position(|(_, other)| graph.is_equivalent(other, "isomorphism"))
            .unwrap_or(alike.len());
        alike.extend((place == alike.len()).then(|| (term.clone(), graph)));
        (term, alike[place].0.clone())
    };
    by_size.into_iter().flatten().map(pair).collect()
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
