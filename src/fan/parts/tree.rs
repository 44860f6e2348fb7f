//! The start of a goal's proof: the symmetries of its domain, and the domain as the first cone.

use super::domain::{Region, has_many_corners, loosened};
use super::normal_form::{NormalForm, Scaled};
use super::observer::Observer;
use super::outcome::{Halt, Outcome, Tally};
use super::prover::{Aim, Place, Prover};
use super::step::Step;
use crate::base::int::Int;
use crate::base::monitor::Monitor;
use crate::claim::equation::Equation;

/// A refutation does not wait long for the largest difference: the search for it may split goals and
/// cones of so many terms in all.
const MOST_WORK_FOR_A_PEAK: usize = 30_000_000;

pub struct Tree<'a> {
    pub equation: &'a Equation,
    pub normal: &'a NormalForm,
    pub scaled: &'a Scaled,
    pub aim: Aim,
    pub monitor: &'a Monitor,
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Domain,
    /// A larger region with fewer corners.
    Loosened,
}

impl Tree<'_> {
    /// The points that come back lie in the domain.
    pub fn prove(&self, observer: &mut Observer) -> Outcome {
        if self.scaled.is_constant_that(|value| !self.aim.is_missed_by(value)) {
            observer.step(Step::Leaf)?;
            return Ok(Tally { cones: 1, ..Tally::default() });
        }
        if has_many_corners(&self.normal.conditions) {
            match self.prove_on(Extent::Loosened, &mut Observer::default()) {
                Ok(_) if observer.is_listening() => return self.prove_on(Extent::Loosened, observer),
                Err(Halt::Fails(mut points)) => {
                    points.retain(|point| self.normal.has_in_domain(point));
                    if !points.is_empty() {
                        return Err(Halt::Fails(points));
                    }
                }
                outcome => return outcome,
            }
        }
        self.prove_on(Extent::Domain, observer)
    }

    fn prove_on(&self, extent: Extent, observer: &mut Observer) -> Outcome {
        let Self { equation, normal, scaled, aim, monitor } = *self;
        let with_constant = |images: &Vec<usize>| std::iter::once(0).chain(images.iter().map(|i| i + 1)).collect();
        let hints: Vec<_> = equation.group.iter().flat_map(|group| &group.chain).map(with_constant).collect();
        let prover = Prover { monitor, hints: &hints, work_left: MOST_WORK_FOR_A_PEAK.into() };

        let (mut conditions, mut cuts) = (normal.conditions.clone(), Vec::<Vec<Int>>::new());
        conditions.iter().for_each(|condition| observer.assume(condition));
        // Later there are more constraints, which a symmetry of the domain need not keep.
        if !conditions.is_empty() {
            cuts = prover.symmetric_cuts(&scaled.goal, &conditions, observer)?;
        }
        if extent == Extent::Loosened {
            conditions = loosened(conditions, observer)?;
        }
        // The symmetric cuts come first, since they spare most of a box's corners.
        let symmetries = cuts.len() as u64;
        let conditions = [cuts, conditions].concat();
        let region = Region::of(normal.inputs(), &conditions, observer, monitor)?;
        let has_peak = extent == Extent::Domain && region.is_bounded();
        if aim == Aim::Peak && !has_peak {
            return Ok(Tally::default());
        }

        let Scaled { goal, scale } = region.restrict(scaled.clone(), monitor)?;
        observer.set_scale(&scale);
        match prover.prove(&goal, &region.cone, Place::root(aim, conditions.is_empty()), observer) {
            Ok(tally) => Ok(Tally {
                symmetries: tally.symmetries + symmetries,
                peak: tally.peak.filter(|_| has_peak).map(|(value, point)| (value, region.lift(point))),
                ..tally
            }),
            Err(Halt::Fails(points)) => Err(Halt::Fails(points.into_iter().map(|point| region.lift(point)).collect())),
            other => other,
        }
    }
}
