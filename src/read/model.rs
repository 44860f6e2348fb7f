//! A network as a file gives it, before anything is claimed of it.

use super::flaw::{Flaw, Read};
use crate::base::number::Rational;
use crate::base::words::counted;
use crate::claim::equation::{Equation, numbered_variables};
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

impl Model {
    pub fn claiming_the_maximum(self, multiple: &Rational) -> Read<Equation> {
        let [output] = self.outputs[..] else {
            let cause = format!("the network has {}", counted(self.outputs.len(), "output"));
            return Err(Flaw::new(cause, "it must give one number for each sample"));
        };
        let variables = numbered_variables(self.expressions.dimension());
        Ok(Equation::of_network(variables, self.expressions, output, self.in_words, multiple))
    }
}
