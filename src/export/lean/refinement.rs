//! The preorders, with the prover's tables and refutations as `Check/Refinement.lean` has them.

use super::common::{Common, Pair};
use super::net::{ACCEPTS, place};
use super::package::{KERNEL, Package, refuse};
use super::set::Set;
use crate::cert::claim::{Equivalence, Preorder};
use crate::cert::refinement::{Attack, Challenge, Inclusion, Link, Refutation, Table};
use crate::check::refinement::keeping;
use crate::check::refinement::moves::Fault;
use crate::error::Result;
use crate::prove::replay::{self, Ending, Refuted, Trail};
use crate::syntax::ids::{HashMap, Id};

/// `weak-trace` is `.weakTrace`.
fn name(preorder: Preorder) -> String {
    let text = preorder.to_string();
    let mut words = text.split('-');
    let first = format!(".{}", words.next().unwrap_or_default());
    words.fold(first, |name, word| name + &word[..1].to_uppercase() + &word[1..])
}

impl Pair {
    /// States that a preorder holds, both ways if this is `mutual`, or that it fails.
    pub fn refines(
        &mut self,
        package: &mut Package,
        preorder: Preorder,
        mutual: bool,
        holds: bool,
    ) -> Result<()> {
        package.import("Refinement");
        let (common, limits) =
            (self.common(package, keeping(preorder.is_weak()))?, package.view.cx.limits);
        common.net.refuse_large()?;
        let (name, [first, second]) = (name(preorder), common.starts);
        let whole = format!(
            "{} {name} {}",
            if mutual { "BothWays" } else { "Refines" },
            self.processes(false)
        );
        let reach = common.net.reach(package, preorder.is_weak());
        let closes = package.lemma(
            "closes",
            format!("{}.closes {} {reach}", common.net.name, common.mode),
            KERNEL,
        );
        let (mut proofs, mut stopped) = (Vec::new(), None);
        for &(is_turned, starts) in
            &[(false, [first, second]), (true, [second, first])][..1 + usize::from(mutual)]
        {
            let statement = format!("Refines {name} {}", self.processes(is_turned));
            let premises = format!("{} {closes} {KERNEL}", common.ordered(is_turned).1);
            let (proof, told) = match replay::refines(&common.graph, preorder, starts, limits) {
                Ok(Ok(inclusion)) if holds => {
                    let tables = tables(package, &common, preorder, &inclusion);
                    proofs.push(package.lemma(
                        "refines",
                        statement,
                        format!("Check.refines {tables} {premises}"),
                    ));
                    continue;
                }
                Ok(Ok(_)) => continue,
                // One direction is enough to refute.
                Err(error) => {
                    stopped = Some(error);
                    continue;
                }
                Ok(Err(Refuted::Linear(trail))) => (
                    format!("Check.refuted {} {premises}", path(package, &common, preorder, trail)),
                    None,
                ),
                Ok(Err(Refuted::Game(Refutation::Strategy(attacks)))) => {
                    let attacks = strategy(package, &common, &attacks, starts.map(place));
                    (format!("Check.uncoupled {attacks} {premises}"), None)
                }
                Ok(Err(Refuted::Game(Refutation::Formula(rows)))) => {
                    let told = self.tell(package, Equivalence::Strong, Some(&rows), is_turned)?;
                    let ready = preorder == Preorder::ReadySimulation;
                    let (rows, proof, written) = (&told.rows, &told.proof, &told.written);
                    (
                        format!("Check.unsimulated {ready} {rows} {proof} {written} {KERNEL}"),
                        Some(told),
                    )
                }
                Ok(Err(Refuted::Game(Refutation::Path { .. }))) => {
                    return refuse("this refutation");
                }
            };
            let proof = package.lemma("refuted", format!("¬ {statement}"), proof);
            let side = if is_turned { "And.right" } else { "And.left" };
            package.state(
                format!("¬ {whole}"),
                if mutual { format!("mt {side} {proof}") } else { proof },
            );
            if let Some(told) = told {
                package.state(told.statement, format!("{}.2", told.proof));
            }
            return Ok(());
        }
        if let Some(error) = stopped {
            return Err(error);
        }
        package.state(
            whole,
            if mutual { format!("⟨{}⟩", proofs.join(", ")) } else { proofs.concat() },
        );
        Ok(())
    }
}

fn rows(links: impl IntoIterator<Item = Link>) -> Vec<usize> {
    links.into_iter().flatten().map(Id::index).collect()
}

fn tables(
    package: &mut Package,
    common: &Common,
    preorder: Preorder,
    inclusion: &Inclusion,
) -> String {
    let mut define = |Table { sets, rows: all }: &Table| {
        let close = |set: &Vec<_>| {
            let set = Set::from_iter(set.iter().copied().map(place));
            if preorder.is_weak() { common.net.close(set) } else { set }
        };
        let (closed, script) = (Vec::from_iter(sets.iter().map(close)), &mut package.evidence);
        let state = script.numbers("state", all.iter().map(|row| place(row.state)));
        let (set, closed) = (
            script.numbers("set", all.iter().map(|row| row.set.index())),
            script.sets("closed", &closed),
        );
        let links = script
            .lists("links", &Vec::from_iter(all.iter().map(|row| rows(row.next.iter().copied()))));
        let mut fields = vec![
            format!("count := {}, state := {state}, links := {links}", all.len()),
            format!("set := fun k => {closed} ({set} k)"),
        ];
        if preorder.is_simulation() {
            fields.push(format!(
                "other := {}",
                script.numbers("other", all.iter().map(|row| place(sets[row.set][0])))
            ));
        }
        if all.iter().any(|row| row.converse.is_some()) {
            let converses = || {
                all.iter()
                    .map(|row| row.converse.map_or((0, None), |(state, link)| (place(state), link)))
            };
            let back =
                script.lists("back", &Vec::from_iter(converses().map(|(_, link)| rows([link]))));
            let partner = script.numbers("partner", converses().map(|(state, _)| state));
            fields.push(format!("partner := {partner}, backLinks := {back}"));
        }
        script.fresh("table", "Table", format!("{{ {} }}", fields.join(",\n    ")))
    };
    let table = define(&inclusion.table);
    let traces = if preorder == Preorder::ImpossibleFutures {
        define(&inclusion.traces)
    } else {
        table.clone()
    };
    format!("{table} {traces} {:?}", rows([inclusion.start]))
}

/// The steps and the futures. Acceptance is a step or a letter, but for the preorder of languages.
fn path(
    package: &mut Package,
    common: &Common,
    preorder: Preorder,
    Trail { steps, ending, .. }: Trail,
) -> String {
    let step = |step: &crate::syntax::graph::Step| {
        [package.code(&common.graph.labels[step.label]), place(step.target)]
    };
    let (mut steps, mut words) = (Vec::from_iter(steps.iter().map(step)), Vec::new());
    match ending {
        Ending::Fault(Fault::Acceptance) if preorder != Preorder::Language => steps.push(ACCEPTS),
        Ending::Fault(_) => {}
        Ending::Futures(futures) => {
            for future in futures {
                let letters = future.word.iter().map(|letter| package.code(&letter.0));
                words.push(letters.chain(future.accepts.then_some(ACCEPTS[0])).collect());
            }
        }
    }
    let (steps, futures) =
        (package.evidence.pairs("path", &[steps]), package.evidence.lists("futures", &words));
    format!("({steps} 0) ((List.range {}).map {futures})", words.len())
}

fn strategy(
    package: &mut Package,
    common: &Common,
    attacks: &[Attack],
    goal: [usize; 2],
) -> String {
    let (mut won, mut steps, mut links) = (HashMap::default(), Vec::new(), Vec::new());
    for (index, Attack { pair, challenge }) in attacks.iter().enumerate() {
        let [state, other] = pair.map(place);
        let step = match challenge {
            Challenge::Acceptance => Some(ACCEPTS),
            Challenge::Step(label, target) => Some([package.code(&label.0), place(*target)]),
            Challenge::Coupling => None,
        };
        let answers =
            common.net.weak_post(step.map_or(0, |step| step[0]), &Set::from_iter([other]));
        let pairs =
            answers.iter().map(|answer| step.map_or([answer, state], |step| [step[1], answer]));
        links.push(pairs.filter_map(|pair| won.get(&pair).copied()).collect());
        steps.push(Vec::from_iter(step));
        won.entry([state, other]).or_insert(index);
    }
    let script = &mut package.evidence;
    let [state, other] = [0, 1]
        .map(|side| script.numbers("side", attacks.iter().map(|attack| place(attack.pair[side]))));
    let (steps, links) = (script.pairs("attack", &steps), script.lists("links", &links));
    format!("{state} {other} {steps} {links} {}", won.get(&goal).unwrap_or(&0))
}
