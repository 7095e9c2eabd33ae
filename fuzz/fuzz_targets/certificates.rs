//! The decoders and the checker never panic, and the two encodings of a certificate fare alike.
#![no_main]

mod common;

use bisimcert::{Certificate, Checker, Encoding};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(certificate) = Certificate::from_bytes(bytes) else { return };
    let mut checker = Checker::default();
    checker.limits = common::limits();
    // No file lies under a file, so a claim cannot make this read anything.
    let is_valid = |certificate: &Certificate| checker.check(certificate, "/dev/null").is_ok();
    if is_valid(&certificate) {
        assert!(!certificate.claim().to_string().contains('\n'));
        for encoding in [Encoding::Json, Encoding::Binary] {
            let again = Certificate::from_bytes(&certificate.to_bytes(encoding));
            assert!(is_valid(&again.expect("what was encoded decodes")));
        }
    }
});
