//! The reader of mCRL2's binary format never panics.
#![no_main]

mod common;

use std::fmt::Write;

use bisimcert::{ErrorKind, Kind, Question, prove};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut subject = "lts:".to_owned();
    bytes.iter().for_each(|byte| write!(subject, "{byte:02x}").unwrap());
    let mut question = Question::new(Kind::Reduce, [subject]);
    question.limits = common::limits();
    question.limits.text_bytes = 1 << 20;
    if let Err(error) = prove(&question) {
        assert_ne!(error.kind(), ErrorKind::Rejected, "{error}");
    }
});
