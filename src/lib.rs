//! Proves or refutes, in exact arithmetic, identities between Minkowski sums of polytopes,
//! max/min expressions and ReLU networks.
//!
//! ```
//! use polycheck::{Claim, Monitor, Verdict};
//!
//! let claim = Claim::read("certificates/max7.yaml")?;
//! assert_eq!(claim.check(&Monitor::new())?, Verdict::Proved);
//! # Ok::<(), polycheck::Error>(())
//! ```
//!
//! [`Claim`] has a method for each job. The library returns values and never prints.
#![warn(missing_docs)]

// Data flows down this list: a module imports only from those above it.
mod base;

mod claim;

mod read;

mod fan;

mod minkowski;

mod decision;

mod proof;

mod system;

mod solver;

mod write;

mod answer;

mod report;

mod api;

mod cli;

pub use api::{Audit, Claim, Evaluation, Number, Solution, Verdict, Worker, solve};
pub use base::error::{Error, InputError, Place};
pub use base::job::{Accept, Job, Workers};
pub use base::monitor::{Monitor, Progress};
pub use system::column::Rows;
pub use write::{Format, Side};

/// The entry point of the `polycheck` binary. It is not part of the library's interface.
#[doc(hidden)]
pub use cli::main as command_line;

/// The readers that only the command line reaches, for the fuzzer.
#[cfg(fuzzing)]
#[doc(hidden)]
pub fn fuzz_latex_and_points(bytes: &[u8]) {
    let Ok(text) = read::text::decode(bytes) else { return };
    let numbers = read::number::Numbers::default();
    for table in [None, Some(2)] {
        read::latex::read_table(&text, 7, table, &numbers).map_err(|flaw| flaw.located_in(&text)).ok();
    }
    numbers.point(&text).ok();
}
