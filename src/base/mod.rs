//! What every other folder needs: numbers, cones, errors, limits and the monitor of long work.

pub mod cone;
pub mod error;
pub mod int;
pub mod limits;
pub mod monitor;
pub mod number;
pub mod words;
