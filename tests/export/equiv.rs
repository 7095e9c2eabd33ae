//! Both verdicts of `equiv`, in Coq.

use crate::coq::Export;

const ONCE: (&str, &str) = ("once.aut", "des (0,1,1)\n(0,\"a\",0)\n");
const TWICE: (&str, &str) = ("twice.aut", "des (0,2,2)\n(0,\"a\",1)\n(1,\"a\",0)\n");

#[test]
fn bisimilar_files() {
    Export::with_files(&[ONCE, TWICE], &["equiv", "once.aut", "twice.aut"])
        .assert_proves("bisimilar g h")
        .assert_refuses("Claim.v", "(1, \"a\", 0)", "(1, \"b\", 0)")
        .assert_refuses("Claim.v", "accepting := []", "accepting := [0]")
        .assert_refuses("Evidence.v", "[0; 0]", "[0; 1]");
}
