//! The table of the papers' results, against the claims that are certified.

use std::collections::BTreeSet;

const PAGE: &str = include_str!("../../docs/papers.md");

/// What stands in backticks and is spelt like a claim: words and numbers, with hyphens between.
fn named(text: &str) -> impl Iterator<Item = &str> {
    let is_word = |word: &str| {
        !word.is_empty() && word.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
    };
    let quoted = text.lines().flat_map(|line| line.split('`').skip(1).step_by(2));
    quoted.filter(move |it| it.contains('-') && it.split('-').all(is_word) && *it != "mil-usp")
}

#[test]
fn each_claim_that_the_page_names_exists() {
    let file: toml::Table = toml::from_str(include_str!("../../certs/claims.toml")).unwrap();
    let claims = file["claim"].as_array().unwrap().iter();
    let claims = BTreeSet::from_iter(claims.map(|claim| claim["name"].as_str().unwrap()));
    let missing = Vec::from_iter(named(PAGE).filter(|name| !claims.contains(name)));
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn each_row_names_a_claim_or_gives_a_reason() {
    let rows = PAGE.lines().filter_map(|line| Some(line.strip_prefix("| ")?.split_once(" | ")?.1));
    let rows =
        Vec::from_iter(rows.filter(|row| !row.starts_with("---") && !row.starts_with("claim")));
    assert!(rows.len() > 60);
    for row in rows {
        assert!(row.starts_with("None") || named(row).next().is_some(), "{row}");
    }
}
