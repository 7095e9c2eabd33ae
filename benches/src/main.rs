//! The benchmarks. Each suite prints Markdown tables; `docs/benchmarks.md` has the method.

#[path = "../../tests/values/alike.rs"]
mod alike;
#[path = "../../tests/passivation/equal.rs"]
mod equal;
mod export;
mod families;
mod harness;
mod large;
mod loops;
mod mcrl2;
mod milner;
mod passivation;
mod reduction;
/// The tests' naive definitions and generators.
#[path = "../../tests/common"]
#[allow(dead_code)]
mod reference {
    pub mod binary_lts;
    pub mod lts;
    pub mod rx;
}
mod refinement;
#[path = "../../tests/bisimulation/shapes.rs"]
mod shapes;
mod sharing;
mod silent;
mod values;
mod verified;

use anyhow::{Result, bail};

use self::harness::Harness;

type Suite = fn(&Harness) -> Result<()>;

const SUITES: [(&str, Suite); 17] = [
    ("strong", reduction::strong),
    ("branching", reduction::branching),
    ("weak", reduction::weak),
    ("silent", silent::run),
    ("large", large::run),
    ("verified", verified::run),
    ("refinement", refinement::run),
    ("mcrl2", mcrl2::run),
    ("loops", loops::run),
    ("milner", milner::run),
    ("passivation", passivation::run),
    ("higher-order-bases", passivation::equal_pairs),
    ("values", values::run),
    ("recursion", values::bases),
    ("sharing", sharing::run),
    ("export", export::run),
    ("export-lean", export::lean),
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let Some(command) = arguments.strip_prefix(&[harness::MEASURE.to_owned()]) {
        return harness::measure(command);
    }
    let (files, names): (Vec<String>, Vec<String>) =
        arguments.into_iter().partition(|word| word.ends_with(".aut"));
    let known = SUITES.map(|(name, _)| name);
    if names.iter().any(|name| !known.contains(&name.as_str())) {
        bail!("usage: bisimcert-bench [{}]... [FILE.aut]...", known.join("|"));
    }
    let harness = Harness::new(&files)?;
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|chosen| chosen == name);
    SUITES.iter().filter(|(name, _)| is_chosen(name)).try_for_each(|(_, suite)| suite(&harness))
}
