//! Coq proves what a strong base of HOP shows, and refuses it once it is altered.

use fastrand::Rng;

use crate::coq::Export;
use crate::equal::Laws;

const STRONGLY: &str = "normal_bisimilar Strongly t u";

/// So few positions that no finite game is won first.
fn export(left: &str, right: &str) -> Export {
    Export::new(&["equiv", left, right, "--max-positions", "30", "--max-depth", "2"])
}

#[test]
fn a_base_proves_bisimilarity() {
    export("hop:!m.m", "hop:!m")
        .assert_proves(STRONGLY)
        .assert_refuses("Claim.v", "! \"m\" · ∅", "! \"n\" · ∅")
        .assert_refuses("Evidence.v", "Replicated", "Silent");
}

#[test]
fn variables_run_and_communicate() {
    let export = export("hop:a(X).b(Y).!(X + Y)", "hop:a(X).b(Y).(!X | !Y)");
    export.assert_proves(STRONGLY).assert_refuses("Evidence.v", "Choice", "Parallel");
    assert!(export.read("Claim.v").contains("HopBaseCheck"));
}

#[test]
fn an_open_claim_is_exported_for_its_triggers() {
    let holding = export("hop:!a[X] | !(X + X)", "hop:!X | !a[X]");
    assert!(holding.assert_proves(STRONGLY).read("Claim.v").contains("stands for a trigger"));
    export("hop:Y | a[X]", "hop:X | a[Y]").assert_proves(&format!("~ {STRONGLY}"));
}

#[test]
fn random_bases() {
    let mut rng = Rng::with_seed(1);
    let count = std::env::var("BISIMCERT_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    for _ in 0..8 * count {
        let [left, right] = Laws { hopi: false, weak: false }.subjects(&mut rng, 3);
        export(&left, &right).assert_proves(STRONGLY);
    }
}
