//! Proves a goal on a cone by its parts.
//!
//! In each cone the goal is simplified. Classes of terms that cannot cancel each other are proved
//! linear by themselves, as lemmas. What is left is split by one flat maximum, until it is linear.
//! The invariant: the goal has the claim's values on the cone, or in a lemma those of its class.

use super::cases::Cases;
use super::choice::forms_to_split_by;
use super::classes::Links;
use super::combination::Slot;
use super::domain::Region;
use super::flatten::flattened;
use super::goal::Goal;
use super::lemma::{Lemma, Rest};
use super::observer::Observer;
use super::outcome::{Halt, Lineage, Outcome};
use super::simplify::simplified;
use super::step::Step;
use super::symmetry::{self, Permutation};
use crate::base::cone::{Cone, Sign};
use crate::base::error::{Error, Result};
use crate::base::int::{self, Int};
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::fan::finding::Tally;
use crate::fan::leaf;
use crate::fan::shares::Span;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Below this many splits the cases go to one thread.
const PARALLEL_DEPTH: usize = 24;
/// With fewer atoms, looking for classes costs more than it can save.
const FEW_ATOMS: usize = 5;
/// Failed lemmas whose points are tried on the whole goal, of each batch.
const MOST_SUSPECTS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Zero,
    AtMostZero,
    /// Nothing is claimed: every cone is visited for the peak.
    Peak,
}

impl Aim {
    pub fn is_missed_by(self, value: &Int) -> bool {
        match self {
            Self::Zero => !value.is_zero(),
            Self::AtMostZero => value.sign().is_gt(),
            Self::Peak => false,
        }
    }
}

pub struct Prover<'a> {
    pub monitor: &'a Monitor,
    pub hints: &'a [Permutation],
    /// Whether parts that meet in a cone share out its lemmas, or each proves them all.
    pub shares_lemmas: bool,
    /// Conditions of the domain that the cones were not cut by.
    pub left_out: Vec<Vec<Int>>,
    /// The terms that a search for the peak may still split.
    pub work_left: AtomicUsize,
}

/// What a cone knows of its place in the tree.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    aim: Aim,
    /// No split has been made since the goal was set or lost a lemma.
    is_fresh: bool,
    /// The last split cut a chain in the middle.
    is_in_chain: bool,
    /// There is no constraint, so any symmetry of the goal will do.
    is_everywhere: bool,
    depth: usize,
    span: Span<'a>,
    lineage: Option<&'a Lineage<'a>>,
}

impl<'a> Place<'a> {
    pub fn root(aim: Aim, is_everywhere: bool, span: Span<'a>) -> Self {
        Self { aim, is_fresh: true, is_in_chain: false, is_everywhere, depth: 0, span, lineage: None }
    }

    fn of_lemma(self, span: Span<'a>) -> Self {
        Self { aim: Aim::Zero, is_fresh: true, is_in_chain: false, span, ..self }
    }

    /// What several parts do, only one of them counts.
    fn counted(self, steps: usize) -> u64 {
        if self.span.is_led_by_us() { steps as u64 } else { 0 }
    }
}

impl Prover<'_> {
    pub fn prove(&self, goal: &Goal, cone: &Cone, place: Place, observer: &mut Observer) -> Outcome {
        if place.lineage.is_some_and(Lineage::is_abandoned) {
            return Err(Halt::Abandoned);
        }
        // On all of space, one argument can dominate another only by a constant.
        let is_simple = place.is_everywhere && goal.uses[0] == 0;
        let goal = match is_simple {
            true => goal.clone(),
            false => simplified(goal, cone, &self.left_out, observer, self.monitor)?.ok_or(Halt::Fails(Vec::new()))?,
        };
        stacker::maybe_grow(128 << 10, 2 << 20, || self.prove_simplified(goal, cone, place, observer))
    }

    fn prove_simplified(&self, goal: Goal, cone: &Cone, place: Place, observer: &mut Observer) -> Outcome {
        if let Some(form) = goal.as_form() {
            return self.leaf(&form, cone, place, observer);
        }
        if place.is_fresh {
            if let Some(flat) = flattened(&goal, self.monitor)? {
                observer.step(Step::Flatten)?;
                let mut tally = self.prove(&flat, cone, place, observer)?;
                tally.flattenings += place.counted(1);
                return Ok(tally);
            }
            if place.is_everywhere {
                let cuts = self.symmetric_cuts(&goal, &[], observer)?;
                if !cuts.is_empty() {
                    let chamber = Region::of(goal.inputs(), &cuts, observer, self.monitor)?.cone;
                    let mut tally = self.prove(&goal, &chamber, Place { is_everywhere: false, ..place }, observer)?;
                    tally.symmetries += place.counted(cuts.len());
                    return Ok(tally);
                }
            }
        }
        let may_fall_apart = match place.aim {
            Aim::Zero => place.is_fresh || place.is_in_chain || goal.is_flat(),
            Aim::AtMostZero => place.is_fresh,
            // A lemma would escape the bound on the work.
            Aim::Peak => false,
        };
        if !may_fall_apart || goal.live.len() < FEW_ATOMS {
            return self.split(&goal, forms_to_split_by(&goal, &goal.live, &[]), cone, place, observer);
        }
        let links = Links::of(&goal);
        let mut classes = links.classes();
        let largest = classes.pop().expect("the goal has atoms");
        if self.shares_lemmas && place.span.is_shared() && place.aim == Aim::Zero && !classes.is_empty() {
            return self.share_out_lemmas(&goal, &classes, largest.len(), cone, place);
        }
        if let Some((rest, tally)) = self.take_off_lemmas(&goal, classes, cone, place, observer)? {
            let mut tally = if place.span.is_led_by_us() { tally } else { Tally::default() };
            tally.add(self.prove(&rest, cone, Place { is_fresh: true, ..place }, observer)?);
            return Ok(tally);
        }
        let middle = if place.aim == Aim::Zero { links.middle(largest[0]) } else { Vec::new() };
        let forms = forms_to_split_by(&goal, if middle.is_empty() { &goal.live } else { &middle }, &links.company);
        self.split(&goal, forms, cone, Place { is_in_chain: !middle.is_empty(), ..place }, observer)
    }

    /// The forms that the symmetries of the goal and the conditions let one assume to be at least zero.
    pub fn symmetric_cuts(
        &self,
        goal: &Goal,
        conditions: &[Vec<Int>],
        observer: &mut Observer,
    ) -> Result<Vec<Vec<Int>>> {
        let found = symmetry::symmetries(goal, conditions, self.hints, self.monitor)?;
        let cuts: Vec<Vec<Int>> = found.iter().map(|permutation| symmetry::cut(permutation)).collect();
        if !found.is_empty() {
            observer.step(Step::Symmetry(found.iter().map(|permutation| permutation[1..].to_vec()).collect()))?;
            cuts.iter().for_each(|cut| observer.assume(cut));
        }
        Ok(cuts)
    }

    /// The goal less each of these classes that is linear, if any is.
    fn take_off_lemmas(
        &self,
        goal: &Goal,
        mut classes: Vec<Vec<Slot>>,
        cone: &Cone,
        place: Place,
        observer: &mut Observer,
    ) -> Result<Option<(Goal, Tally)>, Halt> {
        if place.aim != Aim::Zero {
            // One atom is not linear, and that refutes no inequality.
            classes.retain(|class| class.len() > 1);
        }
        let (inner, mut tally) = (place.of_lemma(Span::ASIDE), Tally::default());
        let mut rest = Rest::of(goal);
        // Small classes go first, so that a false one does not wait for a large true one.
        for batch in classes.chunk_by(|a, b| a.len().ilog2() == b.len().ilog2()) {
            let attempt = |class: Goal| {
                let lemma = Lemma::of(class, cone, self.monitor)?;
                Ok((self.prove_simplified(lemma.goal.clone(), cone, inner, &mut Observer::default())?, lemma))
            };
            let attempts: Vec<Result<_, Halt>> = goal.parts(batch).into_par_iter().map(attempt).collect();
            let mut suspects = Vec::new();
            for (class, attempt) in batch.iter().zip(attempts) {
                match attempt {
                    Ok((more, lemma)) => {
                        self.explain(&lemma.goal, cone, inner, observer)?;
                        rest.replace(class, &lemma);
                        tally.add(Tally { lemmas: more.lemmas + 1, ..more });
                    }
                    Err(Halt::Fails(points)) => suspects.push(points),
                    Err(other) => return Err(other),
                }
            }
            for mut points in suspects.into_iter().take(MOST_SUSPECTS) {
                points.retain(|point| place.aim.is_missed_by(&goal.value(point)));
                if !points.is_empty() {
                    return Err(Halt::Fails(points));
                }
            }
        }
        Ok((tally.lemmas > 0).then(|| (rest.into_goal(), tally)))
    }

    /// In a true equation every class is linear, so each is left to the parts that have its span, as is the rest.
    /// If one fails, the goal need not fail at the same points.
    fn share_out_lemmas(
        &self,
        goal: &Goal,
        classes: &[Vec<Slot>],
        others: usize,
        cone: &Cone,
        place: Place,
    ) -> Outcome {
        let weights: Vec<usize> = classes.iter().map(Vec::len).chain([others]).map(|atoms| atoms * atoms).collect();
        let spans = place.span.divided(&weights, || (goal.description(), cone.generators(), classes));
        let of_rest = spans[classes.len()];
        let settle = |(class, &span): (Goal, &Span)| {
            let lemma =
                (span.is_ours() || of_rest.is_ours()).then(|| Lemma::of(class, cone, self.monitor)).transpose()?;
            let mut tally = Tally::default();
            if let Some(lemma) = lemma.as_ref().filter(|_| span.is_ours()) {
                tally =
                    self.prove_simplified(lemma.goal.clone(), cone, place.of_lemma(span), &mut Observer::default())?;
            }
            Ok((tally, lemma))
        };
        let settled: Vec<_> =
            goal.parts(classes).into_par_iter().zip(&spans).map(settle).collect::<Result<_, Halt>>()?;
        let (mut rest, mut tally) =
            (Rest::of(goal), Tally { lemmas: place.counted(classes.len()), ..Tally::default() });
        for (class, (more, lemma)) in classes.iter().zip(settled) {
            tally.add(more);
            lemma.iter().for_each(|lemma| rest.replace(class, lemma));
        }
        if of_rest.is_ours() {
            let place = Place { is_fresh: true, span: of_rest, ..place };
            tally.add(self.prove(&rest.into_goal(), cone, place, &mut Observer::default())?);
        }
        Ok(tally)
    }

    /// Only a lemma that holds may enter a log, so it is proved a second time for that.
    fn explain(&self, lemma: &Goal, cone: &Cone, place: Place, observer: &mut Observer) -> Result<(), Halt> {
        if observer.is_listening() {
            let mark = observer.mark();
            observer.lemma(lemma)?;
            self.prove_simplified(lemma.clone(), cone, place, observer)?;
            observer.return_to(mark);
        }
        Ok(())
    }

    fn split(&self, goal: &Goal, forms: Vec<Vec<Int>>, cone: &Cone, place: Place, observer: &mut Observer) -> Outcome {
        self.monitor.checkpoint()?;
        if place.aim == Aim::Peak {
            let work = goal.size() + cone.rays().len() * (goal.inputs() + cone.rays().len() / 16);
            let spent = self.work_left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(work));
            spent.map_err(|_| Error::Stopped("there are too many cones".to_owned()))?;
        }
        let spans = place.span.divided(&vec![1; forms.len()], || (goal.description(), cone.generators(), &forms));
        let Cases { forms, parts } = Cases::of(forms, &spans, cone, observer.is_listening(), self.monitor)?;
        self.monitor.advance(place.span.count - parts.iter().map(|part| spans[part.index].count).sum::<usize>())?;
        let place_of = |position: usize| {
            let span = spans[parts[position].index];
            Place { is_fresh: false, is_everywhere: false, depth: place.depth + 1, span, ..place }
        };
        let mut tally = Tally::default();
        if !observer.is_listening() && place.depth < PARALLEL_DEPTH {
            let first_halted = AtomicUsize::new(usize::MAX);
            let prove_case = |position: usize| {
                let lineage = Lineage { position, first_halted: &first_halted, parent: place.lineage };
                let place = Place { lineage: Some(&lineage), ..place_of(position) };
                let outcome = self.prove(goal, &parts[position].cone, place, &mut Observer::default());
                outcome.inspect_err(|_| _ = first_halted.fetch_min(position, Relaxed))
            };
            for outcome in (0..parts.len()).into_par_iter().map(prove_case).collect::<Vec<Outcome>>() {
                tally.add(outcome?);
            }
            return Ok(tally);
        }
        observer.split(&forms)?;
        let mark = observer.mark();
        for (position, part) in parts.iter().enumerate() {
            observer.case(position, &forms, &part.cuts)?;
            tally.add(self.prove(goal, &part.cone, place_of(position), observer)?);
            observer.return_to(mark);
        }
        Ok(tally)
    }

    fn leaf(&self, form: &[Int], cone: &Cone, place: Place, observer: &mut Observer) -> Outcome {
        self.monitor.advance(place.span.count)?;
        let mut tally = Tally { cones: place.counted(1), ..Tally::default() };
        match (place.aim, cone.sign(form)) {
            (Aim::Zero, Sign::Zero) => {}
            (Aim::AtMostZero, Sign::Zero | Sign::Negative) | (Aim::Peak, _) => {
                observer.infer(cone, int::negated(form))?;
                let corners = cone.rays().filter(|ray| !ray[0].is_zero());
                let heights =
                    corners.map(|ray| (Rational::from_parts_signed(int::dot(form, ray).big(), ray[0].big()), ray));
                tally.peak =
                    heights.reduce(|a, b| if b.0 > a.0 { b } else { a }).map(|(value, ray)| (value, ray.to_vec()));
            }
            (aim, _) => return Err(Halt::Fails(leaf::points_where(cone, true, form, |value| aim.is_missed_by(value)))),
        }
        observer.step(Step::Leaf)?;
        Ok(tally)
    }
}
