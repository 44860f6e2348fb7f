//! What every other folder needs: numbers, cones, errors, limits, and the monitor and the parts of long work.

pub mod cone;
pub mod error;
pub mod int;
pub mod job;
pub mod limits;
mod memory;
pub mod monitor;
pub mod mounts;
pub mod number;
pub mod seal;
pub mod spread;
pub mod words;
