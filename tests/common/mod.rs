//! What the test targets share.
#![allow(dead_code, reason = "each target uses its own part")]

pub mod folder;
pub mod forgery;
pub mod lake;
pub mod lts;
pub mod rx;

use bisimcert::{Certificate, Checker, Claim, Encoding, Error, Kind, Limits, Question};
use serde_json::Value;

/// The checked answer to a question whose options `adjust` sets.
pub fn ask<S: AsRef<str>>(
    kind: Kind,
    subjects: &[S],
    adjust: impl FnOnce(&mut Question),
) -> Certificate {
    let mut question = Question::new(kind, subjects.iter().map(AsRef::as_ref));
    adjust(&mut question);
    bisimcert::prove(&question).unwrap_or_else(|error| panic!("{error}\nfor {question:?}"))
}

/// A certificate as its JSON, which a test can alter.
pub fn stored(certificate: &Certificate) -> Value {
    serde_json::from_slice(&certificate.to_bytes(Encoding::Json)).unwrap()
}

/// Checks a certificate in both encodings, and insists that they fare alike.
pub fn check_within(stored: &Value, limits: &Limits) -> Result<Claim, Error> {
    let from_json = Certificate::from_bytes(stored.to_string().as_bytes())?;
    let from_binary = Certificate::from_bytes(&from_json.to_bytes(Encoding::Binary)).unwrap();
    let mut checker = Checker::default();
    checker.limits = limits.clone();
    let [json, binary] = [from_json, from_binary]
        .map(|certificate| checker.check(&certificate, "").map(|()| certificate.claim().clone()));
    let outcome = |result: &Result<Claim, Error>| result.clone().map_err(|error| error.kind());
    assert_eq!(outcome(&json), outcome(&binary), "the encodings differ on {stored}");
    json
}

pub fn check(stored: &Value) -> Result<Claim, Error> {
    check_within(stored, &Limits::default())
}

#[track_caller]
pub fn accepts(stored: &Value) {
    if let Err(error) = check(stored) {
        panic!("{error}\nin {stored}");
    }
}

/// The certificate is valid, and once altered is rejected under exactly this rule.
#[track_caller]
pub fn rejects(valid: &Value, rule: &str, alter: impl FnOnce(&mut Value)) {
    accepts(valid);
    let mut altered = valid.clone();
    alter(&mut altered);
    is_rejected(&altered, rule);
}

#[track_caller]
pub fn is_rejected(stored: &Value, rule: &str) {
    match check(stored) {
        Ok(claim) => panic!("accepted, though it breaks {rule}: {claim}\nin {stored}"),
        Err(error) => assert_eq!(error.rule(), Some(rule), "{error}\nin {stored}"),
    }
}

/// Runs a test once for each seed, and names the seed if it fails.
pub fn for_seeds(count: u64, test: impl Fn(&mut fastrand::Rng)) {
    struct Named(u64);
    impl Drop for Named {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("with seed {}", self.0);
            }
        }
    }
    // A longer run: BISIMCERT_SEEDS=100 multiplies every count.
    let factor = std::env::var("BISIMCERT_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..count * factor {
        let _named = Named(seed);
        test(&mut fastrand::Rng::with_seed(seed));
    }
}

/// The theory of a stored certificate's evidence, and its variant.
pub fn kind_of_evidence(stored: &Value) -> [String; 2] {
    let theory = variant(&stored["evidence"]).unwrap();
    let evidence = &stored["evidence"][&theory];
    [theory, variant(evidence.get("argument").unwrap_or(evidence)).unwrap()]
}

/// The name of the variant that a value of an enum is stored under.
pub fn variant(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned).or_else(|| value.as_object()?.keys().next().cloned())
}
