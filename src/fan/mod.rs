//! Decides explicit claims, on exact cones: by their parts, or by a plain traversal of their fan.

mod leaf;
mod parts;
pub mod plain;
mod witness;

pub use parts::{Step, Tally};

use crate::base::error::{Error, Result};
use crate::base::int::Int;
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::claim::equation::Equation;
use crate::claim::relation::Relation;
use crate::claim::{Counterexample, Statement};
use parts::NormalForm;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    ByParts,
    Plain,
    /// The plain traversal, which also collects the linear pieces.
    AllPieces,
}

#[derive(Debug)]
pub enum Check {
    Proved {
        tally: Tally,
        /// The different linear forms that the sides take, in order, if they were asked for: the
        /// vertices of a polytope. The constant term is last, if the claim has constants.
        pieces: Option<Vec<Vec<Rational>>>,
    },
    Refuted(Counterexample),
}

/// A claim in normal form, whose domain is not empty.
pub struct Problem<'a> {
    equation: &'a Equation,
    normal: NormalForm,
    inside: Vec<Int>,
}

impl<'a> Problem<'a> {
    pub fn of(equation: &'a Equation, monitor: &Monitor) -> Result<Self> {
        let normal = NormalForm::of(equation, monitor)?;
        let middle: Vec<Rational> = witness::levels(&normal).into_iter().map(|[_, middle, _]| middle).collect();
        let inside = parts::point_inside(&normal.conditions, witness::homogeneous(&middle), monitor)?;
        Ok(Self { equation, normal, inside })
    }

    pub fn point_inside(&self) -> Vec<Rational> {
        witness::coordinates(&self.inside)
    }

    pub fn check(&self, method: Method, monitor: &Monitor) -> Result<Check> {
        let Self { equation, normal, inside } = self;
        if method != Method::ByParts && !equation.is_one_identity() {
            return Err(Error::input(
                "the plain traversal takes one equation on all of space",
                "leave out --all-vertices, --vertices, --plain and --proof-version 1",
            ));
        }
        if let Some(at) = witness::probe(equation, normal, inside, monitor)? {
            return Ok(Check::Refuted(at));
        }
        let points = match method {
            Method::ByParts => match parts::decide(equation, normal, monitor)? {
                parts::Found::Holds(tally) => return Ok(Check::Proved { tally, pieces: None }),
                parts::Found::Fails(points) => points,
            },
            _ => match plain::decide(equation, method == Method::AllPieces, monitor)? {
                plain::Found::Holds { cones, pieces } => {
                    return Ok(Check::Proved { tally: Tally { cones, ..Tally::default() }, pieces });
                }
                plain::Found::Fails(points) => points,
            },
        };
        witness::simplest(equation, normal, points, monitor).map(Check::Refuted)
    }

    /// For a tolerance: where the sides differ most. `None` if the domain is not bounded, or if
    /// the claim is refuted and has too many cones.
    pub fn largest_difference(&self, check: &Check, monitor: &Monitor) -> Result<Option<Counterexample>> {
        if !matches!(self.equation.relation, Relation::Within(_)) || self.equation.domain.is_empty() {
            return Ok(None);
        }
        let point = match check {
            _ if self.normal.goals[0].is_constant_that(|_| true) => Some(self.inside.clone()),
            Check::Proved { tally, .. } => tally.peak.clone().map(|(_, point)| point),
            Check::Refuted(_) => parts::peak(self.equation, &self.normal, monitor)?,
        };
        point.map(|point| witness::evaluated(self.equation, &point, monitor)).transpose()
    }
}

/// For a job that does not decide the claim.
pub fn refuse_empty_domain(statement: &Statement, monitor: &Monitor) -> Result<()> {
    match statement {
        Statement::Explicit(equation) if !equation.domain.is_empty() => Problem::of(equation, monitor).map(drop),
        _ => Ok(()),
    }
}

/// Proves a true claim once more, and gives the steps of a log of version 2.
pub fn explain(equation: &Equation, monitor: &Monitor, emit: &mut dyn FnMut(Step) -> Result<()>) -> Result<()> {
    parts::explain(equation, &NormalForm::of(equation, monitor)?, monitor, emit)
}
