//! Decides explicit claims, by an exact traversal of a fan on whose cones both sides are linear.

mod program;
pub mod trace;
mod traversal;
mod witness;

pub use crate::base::{cone, int};

use crate::base::error::{Result, cross_check};
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::claim::Counterexample;
use crate::claim::equation::Equation;
use program::Program;
use std::sync::{Mutex, PoisonError};
use trace::{Step, Trace};
use traversal::{Form, Found, SHARES, Traversal};

#[derive(Debug)]
pub enum Check {
    Proved {
        cones: u64,
        /// The different linear forms that the sides take, in order, if they were asked for: the
        /// vertices of a polytope. The constant term is last, if the claim has constants.
        pieces: Option<Vec<Vec<Rational>>>,
    },
    Refuted(Counterexample),
}

pub fn check(equation: &Equation, with_pieces: bool, monitor: &Monitor) -> Result<Check> {
    if let Some(at) = witness::probe(equation, monitor)? {
        return Ok(Check::Refuted(at));
    }
    if let [first @ .., last] = &equation.comparisons[..]
        && !first.is_empty()
    {
        for comparisons in [first, std::slice::from_ref(last)] {
            let part = Equation { comparisons: comparisons.to_vec(), ..equation.clone() };
            if let Check::Refuted(at) = check(&part, false, monitor)? {
                let (output, values) = equation.evaluate(&at.point, monitor)?;
                return Ok(Check::Refuted(Counterexample { point: at.point, values, output }));
            }
        }
    }
    let program = Program::of(equation, with_pieces, monitor)?;
    monitor.begin("traversing the fan", SHARES)?;
    let traversal = Traversal { program: &program, monitor, pieces: with_pieces.then(Mutex::default) };
    match traversal.run(None)? {
        Found::Discrepancy(found) => witness::inside(equation, &found, program.is_affine, monitor).map(Check::Refuted),
        Found::Agreement { leaves } => {
            let stated = |mut form: Form| {
                form.rotate_left(program.is_affine.into());
                form.iter().map(|entry| Rational::from(entry.big()) / &program.left.scale).collect()
            };
            let pieces = traversal.pieces.map(|pieces| pieces.into_inner().unwrap_or_else(PoisonError::into_inner));
            let pieces = pieces.map(|pieces| itertools::sorted(pieces.into_iter().map(stated)).collect());
            Ok(Check::Proved { cones: leaves, pieces })
        }
    }
}

/// Traverses the fan of a proved equation once more, and gives the reason for each step.
pub fn explain(equation: &Equation, monitor: &Monitor, emit: &mut dyn FnMut(Step) -> Result<()>) -> Result<()> {
    let program = Program::of(equation, false, monitor)?;
    monitor.begin("writing the proof", SHARES)?;
    let found = Traversal { program: &program, monitor, pieces: None }.run(Some(&mut Trace::new(&program, emit)))?;
    cross_check(matches!(found, Found::Agreement { .. }), || {
        "the second traversal refutes what the first proved".into()
    })
}
