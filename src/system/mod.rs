//! The linear system of Wang and Basu: its orbits and matrix, exact linear algebra on it, and an audit.

pub mod audit;
pub mod candidates;
pub mod column;
pub mod export;
pub mod field;
pub mod lift;
pub mod matrix;
pub mod orbits;
pub mod rank;
pub mod size;
pub mod span;
pub mod spanning;
