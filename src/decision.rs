//! Hands a statement to the engine that decides it.

use crate::base::error::{Error, Result};
use crate::base::monitor::Monitor;
use crate::base::number::{Integer, Rational};
use crate::claim::certificate::Certificate;
use crate::claim::equation::{Equation, Subject};
use crate::claim::{Counterexample, Statement};
use crate::fan::{self, Method};
use crate::minkowski::{self, diagnosis::Repair};

/// Takes each vertex of a proved claim.
pub type Listing<'a> = &'a mut dyn FnMut(&[Rational]) -> Result<()>;

/// What is wanted beside the verdict.
#[derive(Default)]
pub struct Wanted<'a> {
    pub proof: bool,
    /// A repair of a certificate, or the largest difference under a tolerance.
    pub repair: bool,
    pub all_vertices: bool,
    /// Decide an explicit claim by the plain traversal alone.
    pub plain: bool,
    pub listing: Option<Listing<'a>>,
}

/// A statement with everything that was found out about it.
#[derive(Debug)]
pub enum Decision<'a> {
    Orbit(Box<OrbitDecision<'a>>),
    Explicit(Box<ExplicitDecision<'a>>),
}

#[derive(Debug)]
pub struct OrbitDecision<'a> {
    pub certificate: &'a Certificate,
    pub check: minkowski::Check,
    pub repair: Option<Repair>,
    /// All the vertices in the sorted chamber.
    pub vertices: Option<u64>,
}

#[derive(Debug)]
pub struct ExplicitDecision<'a> {
    pub equation: &'a Equation,
    pub check: fan::Check,
    /// A point of the domain.
    pub inside: Vec<Rational>,
    /// For a tolerance: where the sides differ most, if that was computed.
    pub largest_difference: Option<Counterexample>,
    /// For unequal polytopes: a side, 0 or 1, and a vertex of it that is outside the other.
    pub lone_vertex: Option<(usize, Vec<Rational>)>,
}

impl<'a> Decision<'a> {
    pub fn of(statement: &'a Statement, wanted: Wanted, monitor: &Monitor) -> Result<Self> {
        Ok(match statement {
            Statement::Orbit(certificate) => Self::Orbit(Box::new(OrbitDecision::of(certificate, wanted, monitor)?)),
            Statement::Explicit(equation) => Self::Explicit(Box::new(ExplicitDecision::of(equation, wanted, monitor)?)),
        })
    }

    /// `None` if the statement is proved.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        match self {
            Self::Orbit(orbit) => orbit.check.counterexample.as_ref(),
            Self::Explicit(explicit) => match &explicit.check {
                fan::Check::Refuted(at) => Some(at),
                fan::Check::Proved { .. } => None,
            },
        }
    }
}

impl<'a> OrbitDecision<'a> {
    fn of(certificate: &'a Certificate, wanted: Wanted, monitor: &Monitor) -> Result<Self> {
        let check = minkowski::check(certificate, wanted.proof, monitor)?;
        let (mut repair, mut vertices) = (None, None);
        match (&check.counterexample, &check.fan) {
            (Some(at), _) if wanted.repair => match minkowski::diagnosis::diagnose(certificate, &check, at, monitor) {
                // A limit that ends the search for a repair leaves the refutation standing.
                Err(Error::Stopped(_)) => {}
                found => repair = found?,
            },
            (None, Some(fan)) if wanted.all_vertices => {
                let mut listing = wanted.listing.map(|take| {
                    |vertex: &[Integer]| take(&vertex.iter().cloned().map(Rational::from).collect::<Vec<_>>())
                });
                let listing = listing.as_mut().map(|listing| listing as minkowski::vertices::Listing);
                vertices = Some(minkowski::vertices::enumerate(fan, &check.rays, listing, monitor)?);
            }
            _ => {}
        }
        Ok(Self { certificate, check, repair, vertices })
    }
}

impl<'a> ExplicitDecision<'a> {
    fn of(equation: &'a Equation, wanted: Wanted, monitor: &Monitor) -> Result<Self> {
        let method = match wanted {
            Wanted { all_vertices: true, .. } => Method::AllPieces,
            Wanted { plain: true, .. } => Method::Plain,
            _ => Method::ByParts,
        };
        let problem = fan::Problem::of(equation, monitor)?;
        let check = problem.check(method, monitor)?;
        let mut lone_vertex = None;
        match (&check, wanted.listing) {
            (fan::Check::Proved { pieces: Some(pieces), .. }, Some(take)) => {
                pieces.iter().try_for_each(|piece| take(piece))?
            }
            (fan::Check::Refuted(at), _) if equation.subject == Subject::Polytopes => {
                let vertices = equation.vertices(&at.point, monitor)?;
                lone_vertex =
                    Some(if at.values.left > at.values.right { (0, vertices.left) } else { (1, vertices.right) });
            }
            _ => {}
        }
        let largest_difference = if wanted.repair { problem.largest_difference(&check, monitor)? } else { None };
        Ok(Self { equation, check, inside: problem.point_inside(), largest_difference, lone_vertex })
    }
}
