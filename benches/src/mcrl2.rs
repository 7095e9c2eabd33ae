//! What users of mCRL2 bring: modal formulas, and binary `.lts` files.

use anyhow::Result;

use crate::families::{self, Family, Transition};
use crate::harness::{Harness, row, table};
use crate::reference::binary_lts::{Encoder, multi_action, parse};

const FAMILIES: [(&str, Family); 2] =
    [("protocol", families::protocol), ("shuffled", families::shuffled)];
const FORMULAS: [&str; 2] = ["[true*]<true>true", "[true*]<true*.!tau>true"];
const TRANSITIONS: usize = 1_000_000;

fn binary(transitions: &[Transition]) -> Vec<u8> {
    let (mut file, mut known) = (Encoder::new(), std::collections::HashMap::new());
    let time = file.store(&parse("DataVarId(@undefined_real, SortId(Real))"));
    for (from, label, to) in transitions {
        let actions = *known.entry(label).or_insert_with(|| {
            let name = format!("a{}", file.stored);
            file.store(parse(&multi_action(&[(&name, "%1, $true")])).argument(0))
        });
        file.packet(0b10, "transition", &[]);
        file.bits(0b11, 2).integer(*from as u64).packet(0b10, "TimedMultAct", &[actions, time]);
        file.bits(0b11, 2).integer(*to as u64);
    }
    file.from(0)
}

pub fn run(harness: &Harness) -> Result<()> {
    let columns = FORMULAS.map(|formula| format!("`{formula}` / reduce"));
    table(
        "Formulas and .lts files, on a million transitions and with the check",
        &["input", "reduce, s", &columns[0], &columns[1], "reduce of .lts / reduce"],
    );
    let program = harness.binary("bisimcert");
    for (name, family) in FAMILIES {
        let transitions = family(TRANSITIONS);
        harness.generate("in.aut", |out| families::write_aut(&transitions, out))?;
        harness.generate("in.lts", |out| out.write_all(&binary(&transitions)))?;
        let [reduce, others @ ..] = harness.race([
            (&program, &["reduce", "in.aut"]),
            (&program, &["satisfies", "in.aut", FORMULAS[0]]),
            (&program, &["satisfies", "in.aut", FORMULAS[1]]),
            (&program, &["reduce", "in.lts"]),
        ])?;
        let has_answered =
            others.iter().chain([&reduce]).all(|run| matches!(run.status, Some(0 | 1)));
        anyhow::ensure!(has_answered, "{name}: a run has no verdict");
        let ratios = others.map(|run| format!("{:.2}", run.seconds / reduce.seconds));
        row(&[&[name.to_owned(), format!("{:.2}", reduce.seconds)], &ratios[..]].concat());
    }
    Ok(())
}
