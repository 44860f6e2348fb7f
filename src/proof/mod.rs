//! Writes proof logs, in the format of `docs/proof-format.md`.

pub mod coq;
mod explicit_claim;
mod explicit_steps;
mod names;
mod orbit;
pub mod unsolvable;

use crate::base::error::Result;
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::claim::Sides;
use crate::decision::{Decision, ExplicitDecision};
use crate::fan::Check;
use explicit_claim::each;
use std::io::Write;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Version {
    One = 1,
    Two = 2,
}

/// The decision must have been made with [`Wanted::proof`](crate::decision::Wanted). A version may be
/// asked for an explicit claim: the first only if it is one equation on all of space.
pub fn write(decision: &Decision, version: Option<Version>, out: &mut dyn Write, monitor: &Monitor) -> Result<()> {
    match decision {
        Decision::Explicit(explicit) => write_explicit(explicit, version, out, monitor),
        Decision::Orbit(orbit) => {
            writeln!(out, "polycheck-proof 1")?;
            orbit::write_claim(&orbit.certificate, out, monitor)?;
            if let Some(at) = &orbit.check.counterexample {
                return write_refutation(&at.point, std::slice::from_ref(&at.values), out);
            }
            orbit::write_steps(&orbit.check, out, monitor)?;
            Ok(writeln!(out, "proved")?)
        }
    }
}

fn write_explicit(
    decision: &ExplicitDecision,
    version: Option<Version>,
    out: &mut dyn Write,
    monitor: &Monitor,
) -> Result<()> {
    let ExplicitDecision { equation, check, inside, .. } = decision;
    // Older replayers can read the refutation of one equation.
    let is_old_kind = matches!(check, Check::Refuted(_)) && equation.is_one_identity();
    let version = version.unwrap_or(if is_old_kind { Version::One } else { Version::Two });
    writeln!(out, "polycheck-proof {}", version as u8)?;
    match version {
        Version::One => explicit_claim::write_first_version(equation, out)?,
        Version::Two => explicit_claim::write_second_version(equation, inside, out)?,
    }
    match (check, version) {
        (Check::Refuted(at), _) => return write_refutation(&at.point, &equation.values(&at.point, monitor)?, out),
        (_, Version::One) => explicit_steps::write_first_version(equation, out, monitor)?,
        (_, Version::Two) => explicit_steps::write_second_version(equation, out, monitor)?,
    }
    Ok(writeln!(out, "proved")?)
}

fn write_refutation(point: &[Rational], values: &[Sides<Rational>], out: &mut dyn Write) -> Result<()> {
    writeln!(out, "point{}", each(point))?;
    values.iter().try_for_each(|Sides { left, right }| writeln!(out, "values {left} {right}"))?;
    Ok(writeln!(out, "refuted")?)
}
