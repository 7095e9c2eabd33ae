//! Derivations in Metamath.

use std::collections::BTreeSet;

use crate::common::for_seeds;
use crate::common::rx::Rx;
use crate::coq::{Export, run};
use crate::{AWKWARD, awkward_sum, doubling, graph};

struct Database(Export);

impl Database {
    fn new(command: &[&str]) -> Self {
        Self(Export::attempt("metamath", &[], command).unwrap())
    }

    fn derive(system: &str, left: &str, right: &str) -> Self {
        Self::new(&["derive", left, right, "--system", system])
    }

    /// On one line, and without comments.
    fn text(&self) -> String {
        let text = self.0.read("claim.mm").split_whitespace().collect::<Vec<_>>().join(" ");
        text.split("$( ").map(|part| part.split_once("$) ").map_or(part, |cut| cut.1)).collect()
    }

    /// Metamath's exit status is 0 whatever it finds.
    fn verify(&self) -> Result<(), String> {
        let commands = ["set scroll continuous", "read claim.mm", "verify proof *", "exit"];
        let output = run(&self.0.path(), "metamath", &commands)?;
        let is_clean = !output.contains("?Error") && !output.contains("Warning");
        if is_clean && output.contains("All proofs in the database were verified") {
            Ok(())
        } else {
            Err(output)
        }
    }

    #[track_caller]
    fn assert_verifies(&self) -> &Self {
        self.verify().unwrap_or_else(|output| panic!("{output:.3000}"));
        self
    }

    #[track_caller]
    fn assert_refuses(&self, old: &str, new: &str) -> &Self {
        let (stored, text) = (self.0.read("claim.mm"), self.text());
        assert!(text.contains(old), "no `{old}` in {text:.3000}");
        self.0.write("claim.mm", &format!("{}\n", text.replacen(old, new, 1)));
        assert!(
            self.verify().is_err_and(|output| output.contains("?Error")),
            "`{new}` is accepted"
        );
        self.0.write("claim.mm", &stored);
        self
    }
}

#[test]
fn a_derivation_is_a_compressed_proof_from_the_axioms() {
    let database = Database::derive("mil", "a*.a*", "a*");
    let claim = "claim $p |- ( ( 'a' * ) . ( 'a' * ) ) = ( 'a' * ) $= (";
    database
        .assert_verifies()
        .assert_refuses(claim, "claim $p |- ( ( 'a' * ) . ( 'a' * ) ) = 'a' $= (")
        .assert_refuses("star-unfold $a |- ( e * ) = ( 1 +", "star-unfold $a |- ( e * ) = ( 0 +")
        .assert_refuses("guarded-act $a |- guarded a", "guarded-act $a |- guarded ( a * )");
    let text = database.text();
    let letters = text.rsplit_once(" ) ").unwrap().1;
    database.assert_refuses(letters, &letters.replacen('Z', "", 1));
    // Written back unchanged, it passes: what was refused was the change.
    database.0.write("claim.mm", &format!("{text}\n"));
    database.assert_verifies();
}

#[test]
fn a_database_has_the_rules_of_its_system_only() {
    let rules = |system: &str| {
        let text = Database::derive(system, "(a + b)*", "(a*.b*)*").assert_verifies().text();
        ["left-dist $a", "right-zero $a", "|- x0 = y0", "rsp $a"].map(|rule| text.contains(rule))
    };
    assert_eq!(rules("mil"), [false, false, false, true]);
    assert_eq!(rules("mil-usp"), [false, false, true, true]);
    assert_eq!(rules("salomaa"), [true, true, false, true]);
}

#[test]
fn each_state_of_a_solution_has_its_theorem() {
    let database = Database::new(&["readback", &graph("0 a 1, 1 b 0, 1 c 2", &[2]), "--derive"]);
    let text = database.assert_verifies().text();
    assert_eq!(text.matches(" $p ").count(), 3);
    assert!(!text.contains("rsp"));
}

#[test]
fn labels_stay_data_and_stay_distinct() {
    let sum = awkward_sum();
    let database = Database::derive("mil", &format!("rx:({sum})* + 0"), &format!("rx:({sum})*"));
    let text = database.assert_verifies().text();
    let actions: BTreeSet<&str> = text.split(' ').filter(|token| token.starts_with('\'')).collect();
    assert_eq!(actions.len(), AWKWARD.len());
}

#[test]
fn terms_that_are_small_only_with_sharing_get_names() {
    let [left, right] = doubling(60).map(|sum| sum.replace(" in ", " in c*.c*.(") + ")");
    for system in ["mil", "mil-usp"] {
        let database = Database::derive(system, &left, &right.replace("c*.c*", "c*"));
        assert!(database.assert_verifies().text().len() < 200_000);
        database.assert_refuses(" := ( ( ( (", " := ( 1 . ( ( (");
    }
}

#[test]
fn a_long_derivation_still_states_its_claim_in_full() {
    let nest = |core: &str| (0..40).fold(core.to_owned(), |inner, _| format!("(a.{inner}.b)*"));
    let text = Database::derive("mil", &nest("a*"), &nest("a**")).assert_verifies().text();
    let (before, theorem) = text.split_once("claim $p").unwrap();
    assert!(before.contains(" := ") && !theorem.split_once("$=").unwrap().0.contains('T'));
}

#[test]
fn random_derivations() {
    for_seeds(60, |rng| {
        let term = Rx::random(rng, 25);
        let system = rng.choice(["mil", "mil-usp", "salomaa"]).unwrap();
        Database::derive(system, &term.subject(), &term.unfolded().rewritten(rng).subject())
            .assert_verifies();
    });
}

#[test]
fn other_claims_are_refused() {
    for command in [["equiv", "a", "a"], ["derive", "a", "b"]] {
        let error = Export::attempt("metamath", &[], &command).err().unwrap();
        assert!(error.contains("only a derivation has an export to Metamath"), "{error}");
    }
}
