//! Proves an explicit claim by its parts, and not by the product of their fans.
//!
//! The rules are the normal form, cancelling, flattening, symmetry and lemmas. `docs/mathematics.md`
//! explains them, and `docs/proof-format.md` says why each is sound.

mod atoms;
mod cases;
mod choice;
mod classes;
mod combination;
mod domain;
mod flatten;
mod goal;
mod normal_form;
mod observer;
mod outcome;
mod prover;
mod rebuild;
mod simplify;
mod step;
mod symmetry;
mod walls;

pub use domain::point_inside;
pub use normal_form::NormalForm;
pub use outcome::Tally;
pub use step::Step;

use crate::base::error::{Error, Result};
use crate::base::int::Int;
use crate::base::monitor::Monitor;
use crate::claim::equation::Equation;
use crate::claim::relation::Relation;
use domain::Region;
use normal_form::Scaled;
use observer::Observer;
use outcome::{Halt, Outcome};
use prover::{Aim, Place, Prover, SHARES};

/// A refutation does not wait long for the largest difference: the search for it may split goals and
/// cones of so many terms in all, and enters no domain with more than so many variables and conditions.
const MOST_WORK_FOR_A_PEAK: usize = 30_000_000;
const LARGEST_DOMAIN_FOR_A_PEAK: (usize, usize) = (12, 24);

pub enum Found {
    Holds(Tally),
    /// Points of the domain at which the claim fails.
    Fails(Vec<Vec<Int>>),
}

pub fn decide(equation: &Equation, normal: &NormalForm, monitor: &Monitor) -> Result<Found> {
    let mut tally = Tally::default();
    for goal in &normal.goals {
        monitor.begin("proving the parts", SHARES)?;
        match tree(equation, normal, goal, aim(equation), &mut Observer::default(), monitor) {
            Ok(more) => tally.add(more),
            Err(Halt::Fails(points)) => return Ok(Found::Fails(points)),
            Err(other) => return Err(other.into_error()),
        }
    }
    Ok(Found::Holds(tally))
}

/// Proves a true claim once more, on one thread, and gives each step.
pub fn explain(
    equation: &Equation,
    normal: &NormalForm,
    monitor: &Monitor,
    emit: &mut dyn FnMut(Step) -> Result<()>,
) -> Result<()> {
    for goal in &normal.goals {
        monitor.begin("writing the proof", SHARES)?;
        let mut observer = Observer::new(normal.inputs(), emit);
        tree(equation, normal, goal, aim(equation), &mut observer, monitor).map_err(Halt::into_error)?;
    }
    Ok(())
}

/// A point at which an inequality comes closest to failing, or fails most, if its domain is bounded.
pub fn peak(equation: &Equation, normal: &NormalForm, monitor: &Monitor) -> Result<Option<Vec<Int>>> {
    let (variables, conditions) = LARGEST_DOMAIN_FOR_A_PEAK;
    if equation.variables.len() > variables && normal.conditions.len() > conditions {
        return Ok(None);
    }
    monitor.begin("finding the largest difference", SHARES)?;
    let found = tree(equation, normal, &normal.goals[0], Aim::Peak, &mut Observer::default(), monitor);
    match found.map_err(Halt::into_error) {
        Err(Error::Stopped(_)) => Ok(None),
        found => Ok(found?.peak.map(|(_, point)| point)),
    }
}

fn aim(equation: &Equation) -> Aim {
    if equation.relation == Relation::Equal { Aim::Zero } else { Aim::AtMostZero }
}

/// Enters the domain, and proves one goal there. The points that come back lie in the domain.
fn tree(
    equation: &Equation,
    normal: &NormalForm,
    scaled: &Scaled,
    aim: Aim,
    observer: &mut Observer,
    monitor: &Monitor,
) -> Outcome {
    // A box in many variables has too many corners to be entered without need.
    if scaled.is_constant_that(|value| !aim.is_missed_by(value)) {
        observer.step(Step::Leaf)?;
        return Ok(Tally { cones: 1, ..Tally::default() });
    }
    let with_constant = |images: &Vec<usize>| std::iter::once(0).chain(images.iter().map(|image| image + 1)).collect();
    let hints: Vec<_> = equation.group.iter().flat_map(|group| &group.chain).map(with_constant).collect();
    let prover = Prover { monitor, hints: &hints, work_left: MOST_WORK_FOR_A_PEAK.into() };
    let mut conditions = normal.conditions.clone();
    conditions.iter().for_each(|condition| observer.assume(condition));
    // Later there are more constraints, which a symmetry of the domain need not keep.
    if !conditions.is_empty() {
        conditions.extend(prover.symmetric_cuts(&scaled.goal, &normal.conditions, observer)?);
    }
    let region = Region::of(normal.inputs(), &conditions, observer, monitor)?;
    let is_bounded = region.is_bounded();
    if aim == Aim::Peak && !is_bounded {
        return Ok(Tally::default());
    }
    let Scaled { goal, scale } = region.restrict(scaled.clone(), monitor)?;
    observer.set_scale(&scale);
    match prover.prove(&goal, &region.cone, Place::root(aim, conditions.is_empty()), observer) {
        Ok(tally) => Ok(Tally {
            symmetries: tally.symmetries + (conditions.len() - normal.conditions.len()) as u64,
            peak: tally.peak.filter(|_| is_bounded).map(|(value, point)| (value, region.lift(point))),
            ..tally
        }),
        Err(Halt::Fails(points)) => Err(Halt::Fails(points.into_iter().map(|point| region.lift(point)).collect())),
        other => other,
    }
}
