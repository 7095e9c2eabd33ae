//! mCRL2's names for the relations. They are taken wherever ours are, and never stored.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// These choose an algorithm in mCRL2, and the same relation.
const ALGORITHMS: &[&str] = &["", "-gj", "-gj-lazy-BLC", "-jgkw", "-gjkw", "-gv", "-sig"];

/// Our name, mCRL2's, and what may follow that.
const NAMES: [(&str, &str, &[&str]); 10] = [
    ("strong", "bisim", ALGORITHMS),
    ("branching", "branching-bisim", ALGORITHMS),
    ("dp-branching", "dpbranching-bisim", ALGORITHMS),
    ("weak", "weak-bisim", &[""]),
    ("dp-weak", "dpweak-bisim", &[""]),
    ("simulation", "sim", &[""]),
    ("ready-simulation", "ready-sim", &[""]),
    ("coupled-simulation", "coupled-sim", &[""]),
    ("trace", "trace-ac", &[""]),
    ("weak-trace", "weak-trace-ac", &[""]),
];

/// Each name of each relation of a kind. The help lists only ours.
fn names<T: ValueEnum>() -> Vec<(PossibleValue, T)> {
    let ours = T::value_variants().iter();
    let mut names = Vec::from_iter(ours.filter_map(|t| Some((t.to_possible_value()?, t.clone()))));
    for (ours, theirs, suffixes) in NAMES {
        if let Ok(relation) = T::from_str(ours, false) {
            let name = |suffix| PossibleValue::new(format!("{theirs}{suffix}")).hide(true);
            names.extend(suffixes.iter().map(|suffix| (name(suffix), relation.clone())));
        }
    }
    names
}

/// Parses a relation by either name, or gives back one of the `further` words.
pub fn or_one_of<T: ValueEnum + Send + Sync + 'static>(
    further: &[&'static str],
) -> impl TypedValueParser<Value = Result<T, String>> + use<T> {
    let names = names::<T>();
    let further = further.iter().map(|&word| PossibleValue::new(word).hide(true));
    let words = PossibleValuesParser::new(names.iter().map(|name| name.0.clone()).chain(further));
    words.map(move |word| {
        names.iter().find(|name| name.0.get_name() == word).map(|name| name.1.clone()).ok_or(word)
    })
}

/// Parses a relation by either name.
pub fn relation<T: ValueEnum + Send + Sync + 'static>() -> impl TypedValueParser<Value = T> {
    or_one_of(&[]).try_map(|found| found)
}
