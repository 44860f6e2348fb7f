//! What is asserted. Nothing here reads, writes or decides a claim.

mod automorphisms;
pub mod certificate;
pub mod equation;
mod expansion;
pub mod expression;
pub mod flattened;
pub mod network;
mod orbit_value;
pub mod pattern;
pub mod relation;

use crate::base::error::{Error, Result};
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::base::words::counted;
use certificate::Certificate;
use equation::Equation;

/// A statement, with the words that its author attached.
#[derive(Debug, Clone)]
pub struct Claim {
    pub name: Option<String>,
    pub source: Option<String>,
    pub statement: Statement,
    /// A number in the file that looks like a rounded decimal.
    pub rounded_number: Option<String>,
    /// Keys of a JSON file that mean nothing here.
    pub skipped_keys: Vec<String>,
}

impl From<Statement> for Claim {
    fn from(statement: Statement) -> Self {
        Self { name: None, source: None, statement, rounded_number: None, skipped_keys: Vec::new() }
    }
}

impl Claim {
    pub fn words(&self) -> [(&'static str, Option<&str>); 2] {
        [("name", self.name.as_deref()), ("source", self.source.as_deref())]
    }
}

#[derive(Debug, Clone)]
pub enum Statement {
    Orbit(Certificate),
    Explicit(Equation),
}

impl Statement {
    pub fn dimension(&self) -> usize {
        match self {
            Self::Orbit(certificate) => certificate.n,
            Self::Explicit(equation) => equation.variables.len(),
        }
    }

    /// The orbit certificate that this job needs.
    pub fn certificate(&self, job: &str) -> Result<&Certificate> {
        match self {
            Self::Orbit(certificate) => Ok(certificate),
            Self::Explicit(_) => {
                Err(Error::input(format!("{job} needs an orbit certificate"), "give a file with `terms`"))
            }
        }
    }

    pub fn evaluate(&self, point: &[Rational], monitor: &Monitor) -> Result<Sides<Rational>> {
        if point.len() != self.dimension() {
            let cause = format!("the point has {}", counted(point.len(), "coordinate"));
            return Err(Error::input(cause, format!("this claim needs {}", self.dimension())));
        }
        match self {
            Self::Orbit(certificate) => certificate.evaluate(point, monitor),
            Self::Explicit(equation) => Ok(equation.evaluate(point, monitor)?.1),
        }
    }
}

/// "2 * max(x1..x7)".
pub fn maximum_in_words(multiple: &Rational, variables: &[String]) -> String {
    let factor = if multiple.is_one() { String::new() } else { format!("{multiple} * ") };
    match variables {
        [first, _, .., last] => format!("{factor}max({first}..{last})"),
        _ => format!("{factor}max({})", variables.join(", ")),
    }
}

/// One thing for each side of an equation.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Sides<T> {
    pub left: T,
    pub right: T,
}

impl<T> Sides<T> {
    pub fn from_fn(mut side: impl FnMut(usize) -> T) -> Self {
        Self { left: side(0), right: side(1) }
    }

    pub fn both(&self) -> [&T; 2] {
        [&self.left, &self.right]
    }

    pub fn map<U>(&self, mut f: impl FnMut(&T) -> U) -> Sides<U> {
        Sides { left: f(&self.left), right: f(&self.right) }
    }

    pub fn into_map<U>(self, mut f: impl FnMut(T) -> U) -> Sides<U> {
        Sides { left: f(self.left), right: f(self.right) }
    }

    pub fn agree(&self) -> bool
    where
        T: PartialEq,
    {
        self.left == self.right
    }
}

/// A point at which the claim fails.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Counterexample {
    pub point: Vec<Rational>,
    pub values: Sides<Rational>,
    /// Which pair of sides has these values, from 0.
    pub output: usize,
}
