//! Proof logs, against the oracle.
#![no_main]
#![allow(dead_code, reason = "the modules are the test suite's")]

#[path = "../../tests/suite/fuzz_checks.rs"]
mod fuzz_checks;
#[path = "../../tests/suite/oracle.rs"]
mod oracle;
#[rustfmt::skip]
#[path = "../../src/bin/polycheck-replay/main.rs"]
mod replayer;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzz_checks::any_log(bytes));
