//! What the theorem rests on. `Soundness.lean` pins its axioms, so the build tests those.

use crate::common::lake::PACKAGE;
use crate::folder;

fn in_package(line: &str) -> String {
    folder().shell(&format!("cd '{PACKAGE}' && {line}")).stdout
}

#[test]
fn nothing_passes_the_kernel_by() {
    let words =
        "sorry|admit|axiom|native_decide|bv_decide|implemented_by|extern|csimp|unsafe|\\+native";
    let sources = "Main.lean Bisimcert";
    assert_eq!(in_package(&format!("grep -rnwE '{words}' {sources}")), "");
    assert!(in_package(&format!("grep -rnwE 'guard_msgs' {sources}")).contains("axioms soundness"));
}

#[test]
fn the_specification_is_short_and_stands_alone() {
    let text = in_package("cat Bisimcert/Spec/*");
    assert!((100..=400).contains(&text.lines().count()));
    for line in text.lines() {
        let is_foreign = line.starts_with("import") && !line.starts_with("import Bisimcert.Spec.");
        assert!(line.chars().count() <= 100 && !is_foreign && !line.contains("partial"), "{line}");
    }
}
