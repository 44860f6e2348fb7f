//! The hinges to choose from: at first all of a low degree, and later the neighbours of a solution.
//!
//! A new hinge is of use only if others cancel its kinks. So of many sums of two hinges, those are taken that
//! least often have a kink where the solution has none.

use super::chambers::{Chambers, cuts, form, wall};
use super::hinge::Hinge;
use super::symmetry::Symmetry;
use crate::base::error::Result;
use crate::base::monitor::Monitor;
use crate::system::field::Dice;
use crate::system::orbits::enumerate;
use itertools::Itertools;
use super::knob;

/// The chambers in which a candidate is looked at.
const SAMPLES: usize = 240;

/// A hinge from each orbit of the symmetric group, up to this degree, the lowest first.
pub fn all_up_to(n: usize, degree: usize, monitor: &Monitor) -> Result<Vec<Hinge>> {
    let mut hinges = Vec::new();
    for degree in 1..=degree {
        let patterns = enumerate(n, degree, monitor)?;
        hinges.extend(patterns.iter().filter_map(Hinge::of).filter(|hinge| hinge.degree() == degree as i32));
    }
    Ok(hinges)
}

/// The best of so many candidates, the best first. The chambers have met the kinks of the solution and no others.
pub fn neighbours(
    solution: &[Hinge],
    symmetry: &Symmetry,
    chambers: &Chambers,
    candidates: usize,
    dice: &mut Dice,
    monitor: &Monitor,
) -> Result<Vec<Hinge>> {
    let mut samples = (0..chambers.places.len()).collect_vec();
    for index in 1..samples.len() {
        samples.swap(index, dice.below(index + 1));
    }
    samples.truncate(SAMPLES);
    let mut rated = Vec::new();
    let mut seen = hashbrown::HashSet::new();
    for _ in 0..candidates {
        let Some(hinge) = candidate(solution, symmetry, dice) else { continue };
        if seen.insert(if symmetry.order() < 200 { symmetry.mark(&hinge) } else { dice.0 })
            && let Some(strangeness) = strangeness(&hinge, chambers, &samples)
        {
            rated.push((strangeness + knob("DEG", 0.02) * f64::from(hinge.degree()) + knob("JIT", 0.05) * super::simplex::uniform(dice), hinge));
            monitor.checkpoint()?;
        }
    }
    rated.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(rated.into_iter().map(|(_, hinge)| hinge).collect())
}

fn candidate(solution: &[Hinge], symmetry: &Symmetry, dice: &mut Dice) -> Option<Hinge> {
    let n = symmetry.n;
    let used = |dice: &mut Dice| {
        solution[dice.below(solution.len())].moved(&symmetry.elements[dice.below(symmetry.order())])
    };
    let sign = [1, -1][dice.below(2)];
    let kind = dice.below(16);
    match kind {
        0 => plain(n, dice),
        1..=2 => plain(n, dice)?.plus(1, sign, &plain(n, dice)?),
        3..=5 => used(dice).plus(1, sign, &plain(n, dice)?),
        6..=7 => used(dice).plus(1, sign, &used(dice)),
        8 => used(dice).plus(2, sign, &used(dice)),
        9..=11 => {
            let mut swap: super::hinge::Permutation = std::array::from_fn(|variable| variable as u8);
            for _ in 0..=dice.below(2) { swap.swap(dice.below(n), dice.below(n)); }
            Some(used(dice).moved(&swap))
        }
        _ => {
            let hinge = used(dice);
            let mut terms = hinge.terms().to_vec();
            for _ in 0..=dice.below(2) {
                let ([a, b], weight) = hinge.terms()[dice.below(hinge.terms().len())];
                let (kept, new) = ([a, b][dice.below(2)], dice.below(n) as u8);
                terms.extend([([a, b], -weight.signum()), ([kept.min(new), kept.max(new)], weight.signum())]);
            }
            Hinge::new(terms)
        }
    }
}

/// A hinge of degree 1.
fn plain(n: usize, dice: &mut Dice) -> Option<Hinge> {
    Hinge::new([1, -1].map(|weight| {
        let (a, b) = (dice.below(n) as u8, dice.below(n) as u8);
        ([a.min(b), a.max(b)], weight)
    }))
}

/// The share of a hinge's kinks that the solution lacks, unless that is clearly too large.
fn strangeness(hinge: &Hinge, chambers: &Chambers, samples: &[usize]) -> Option<f64> {
    let (mut kinks, mut strange) = (0, 0);
    for &chamber in samples {
        let form = form(hinge, &chambers.places[chamber]);
        if cuts(form) {
            kinks += 1;
            strange += i32::from(!chambers.has_met(&(chambers.classes[chamber], wall(form).0)));
            if 3 * strange > 2 * kinks + 6 {
                return None;
            }
        }
    }
    Some(f64::from(strange) / f64::from(kinks.max(1)))
}
