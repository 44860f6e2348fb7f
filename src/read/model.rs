//! A network as a file gives it, before anything is claimed of it.

use crate::claim::expression::{Expressions, Id};

pub struct Model {
    /// Their entries, in order, are the variables.
    pub inputs: Vec<Input>,
    pub expressions: Expressions,
    /// The entries of all outputs, in order.
    pub outputs: Vec<Id>,
    pub in_words: String,
    /// What is irregular in the file, and what was assumed in reading it.
    pub notes: Vec<String>,
}

pub struct Input {
    pub name: String,
    /// The entries of one sample.
    pub entries: usize,
}
