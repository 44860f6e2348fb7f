//! Small points at which the two sides of an equation differ. Each is evaluated from the definition.

use super::int::{Int, MINUS_ONE, ONE, ZERO, add_multiple, dot};
use super::traversal::Discrepancy;
use crate::base::error::{Error, Result};
use crate::base::monitor::Monitor;
use crate::base::number::{Integer, Rational};
use crate::claim::Counterexample;
use crate::claim::equation::{Equation, Subject};
use dashu_base::{Abs, BitTest};

type Point = Vec<Rational>;

/// Most false claims fail at one of a few points of `{-1, 0, 1}^d`, however large their fan is.
/// For a network the largest error is kept, so that a wrong one does not pass for a rounded one.
pub fn probe(equation: &Equation, monitor: &Monitor) -> Result<Option<Counterexample>> {
    monitor.begin("trying small points", 0)?;
    let dimension = equation.variables.len();
    let axes = [1, -1].into_iter().flat_map(|sign| {
        (0..dimension.min(6))
            .map(move |axis| (0..dimension).map(|i| Rational::from(sign * i64::from(i == axis))).collect())
    });
    let mut seed = 1u64;
    let mut draw = move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        Rational::from((seed >> 33) as i64 % 3 - 1)
    };
    let scattered = std::iter::repeat_with(|| (0..dimension).map(|_| draw()).collect()).take(4 * dimension.min(8));
    let mut worst: Option<Counterexample> = None;
    let error = |at: &Counterexample| (&at.values.left - &at.values.right).abs();
    for point in axes.chain(scattered) {
        match confirmed(equation, point, monitor)? {
            Some(at) if equation.subject != Subject::Network => return Ok(Some(at)),
            Some(at) if worst.as_ref().is_none_or(|worst| error(&at) > error(worst)) => worst = Some(at),
            _ => {}
        }
    }
    Ok(worst)
}

pub fn inside(
    equation: &Equation,
    discrepancy: &Discrepancy,
    is_affine: bool,
    monitor: &Monitor,
) -> Result<Counterexample> {
    monitor.begin("looking for a small counterexample", 0)?;
    let mut points = candidates(discrepancy, is_affine);
    points.sort_by_cached_key(size);
    let mut simpler: Vec<Point> =
        points.iter().take(4).flat_map(|point| roundings(point, is_affine)).chain(points.first().cloned()).collect();
    simpler.sort_by_cached_key(size);
    simpler.dedup();
    for point in simpler {
        if let Some(at) = confirmed(equation, point, monitor)? {
            return Ok(at);
        }
    }
    Err(Error::Internal("the two sides differ on a cone, but not at its points".to_owned()))
}

fn confirmed(equation: &Equation, point: Point, monitor: &Monitor) -> Result<Option<Counterexample>> {
    let (output, values) = equation.evaluate(&point, monitor)?;
    Ok((!values.agree()).then_some(Counterexample { point, values, output }))
}

/// Points of the cone at which the difference is not zero. There is one, as the generators span
/// the space. With constants, a generator is added to a ray that has `z > 0`.
fn candidates(Discrepancy { cone, difference }: &Discrepancy, is_affine: bool) -> Vec<Point> {
    let origin = vec![ZERO; difference.len()];
    let base = cone.rays().find(|ray| is_affine && ray[0] != ZERO).unwrap_or(&origin);
    let generators =
        cone.rays().map(|ray| (ONE, ray)).chain(cone.lines().flat_map(|line| [(ONE, line), (MINUS_ONE, line)]));
    let shifted = generators.map(|(sign, generator)| {
        let mut vector = base.to_vec();
        add_multiple(&mut vector, &sign, generator);
        vector
    });
    let vectors = cone.rays().map(<[Int]>::to_vec).chain(shifted).chain([cone.centre()]);
    let point = |vector: Vec<Int>| {
        let (z, rest) = if is_affine { (vector[0].big(), &vector[1..]) } else { (Integer::ONE, &vector[..]) };
        (!z.is_zero()).then(|| rest.iter().map(|entry| Rational::from_parts_signed(entry.big(), z.clone())).collect())
    };
    vectors.filter(|vector| dot(difference, vector) != ZERO).filter_map(point).collect()
}

/// Nearby points with small denominators, or without constants, nearby directions with small entries.
fn roundings(point: &Point, is_affine: bool) -> Vec<Point> {
    let largest = point.iter().map(|entry| entry.clone().abs()).fold(Rational::ONE, Rational::max);
    let rounded = |steps: u32| {
        let (before, after) = if is_affine {
            (Rational::from(steps), Rational::from(steps))
        } else {
            (Rational::from(steps) / &largest, Rational::ONE)
        };
        point.iter().map(|entry| Rational::from((entry * &before).round()) / &after).collect()
    };
    (1..=12).chain([20, 50, 100, 1000, 1_000_000]).map(rounded).collect()
}

fn size(point: &Point) -> usize {
    point.iter().map(|entry| entry.numerator().clone().abs().bit_len() + 2 * entry.denominator().bit_len()).sum()
}
