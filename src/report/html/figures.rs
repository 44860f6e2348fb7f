//! The shadow of the two sides, and their values along a line through a counterexample.

use super::drawing::{Curve, Point, chart};
use super::shadow::polygon;
use crate::base::error::Result;
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::base::words::{counted, shortened, tuple};
use crate::claim::equation::Subject;
use crate::claim::{Counterexample, Sides};
use crate::decision::Decision;
use crate::minkowski::support::Support;

/// Samples on either side of the counterexample.
const SAMPLES: i64 = 24;

type Vector = Vec<Rational>;
type AtPoint<'a, T> = &'a dyn Fn(&[Rational]) -> Result<Sides<T>>;

pub fn all(decision: &Decision, monitor: &Monitor) -> Result<String> {
    let at = decision.counterexample();
    match decision {
        Decision::Orbit(orbit) => {
            let support = Support::of(&orbit.check, monitor)?;
            monitor.begin("drawing the figures", 0)?;
            let vertices = |direction: &[Rational]| monitor.advance(1).map(|()| support.vertices(direction));
            let values = |x: &[Rational]| {
                let heights = vertices(x)?.map(|vertex| dot(vertex, x));
                let left = &orbit.certificate.multiple * x.iter().max().expect("n is at least 1");
                Ok(Sides { right: &left + (heights.right - heights.left) / &orbit.check.equality.factor, left })
            };
            Ok(shadow(&vertices, orbit.certificate.n, at, ["LEFT", "RIGHT"])? + &plots(&values, at)?)
        }
        Decision::Explicit(explicit) => {
            let equation = explicit.equation;
            monitor.begin("drawing the figures", 0)?;
            let vertices = |direction: &[Rational]| equation.vertices(direction, monitor);
            let shadow = (equation.subject == Subject::Polytopes)
                .then(|| shadow(&vertices, equation.variables.len(), at, ["left side", "right side"]));
            Ok(shadow.transpose()?.unwrap_or_default()
                + &plots(&|x| Ok(equation.values(x, monitor)?.swap_remove(at.map_or(0, |at| at.output))), at)?)
        }
    }
}

fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).fold(Rational::ZERO, |sum, (a, b)| sum + a * b)
}

fn axis(index: usize, dimension: usize) -> Vector {
    (0..dimension).map(|coordinate| u8::from(coordinate == index).into()).collect()
}

/// The first axis that is not parallel to the point, if there is one.
fn across(point: &[Rational]) -> Vector {
    axis(usize::from(point.len() > 1 && point[1..].iter().all(Rational::is_zero)), point.len())
}

fn spelt(vector: &[Rational]) -> String {
    shortened(&tuple(vector), 120)
}

fn keyed([first, second]: [&str; 2]) -> String {
    format!("<span class=\"first\">{first}</span> (solid) and <span class=\"second\">{second}</span> (dashed)")
}

/// In more than two dimensions a refuted claim is seen along its counterexample, so that it shows.
fn shadow(
    vertices: AtPoint<Vector>,
    dimension: usize,
    at: Option<&Counterexample>,
    names: [&str; 2],
) -> Result<String> {
    let (plane, view) = match at.filter(|_| dimension > 2) {
        Some(at) => (
            [at.point.clone(), across(&at.point)],
            format!("with {} across and {} up", spelt(&at.point), spelt(&across(&at.point))),
        ),
        None => ([0, 1].map(|index| axis(index, dimension)), "on the first two coordinates".to_owned()),
    };
    let of_side = |side: usize| {
        polygon(|[a, b]| {
            let vertices = vertices(&plane[0].iter().zip(&plane[1]).map(|(u, v)| &a * u + &b * v).collect::<Vector>())?;
            Ok(plane.each_ref().map(|normal| dot(normal, vertices.both()[side])))
        })
    };
    let (left, right) = (of_side(0)?, of_side(1)?);
    let outcome = match itertools::sorted(&left).eq(itertools::sorted(&right)) {
        true => format!("They coincide, with {}.", counted(left.len(), "vertex")),
        false => format!("They differ, with {} and {}.", left.len(), counted(right.len(), "vertex")),
    };
    let picture = chart(
        &[Curve { class: "first", points: &left }, Curve { class: "second", points: &right }],
        true,
        "The two shadows",
    );
    Ok(format!(
        "<figure>{picture}<figcaption>The exact shadows of {}, {view}. {outcome}</figcaption></figure>\n",
        keyed(names)
    ))
}

fn plots(values: AtPoint<Rational>, at: Option<&Counterexample>) -> Result<String> {
    let Some(Counterexample { point, .. }) = at else { return Ok(String::new()) };
    let (step, mut curves) = (across(point), <[Vec<Point>; 3]>::default());
    for t in (-SAMPLES..=SAMPLES).map(|sample| Rational::from(2 * sample) / Rational::from(SAMPLES)) {
        let Sides { left, right } =
            values(&point.iter().zip(&step).map(|(x, step)| x + &t * step).collect::<Vector>())?;
        curves
            .iter_mut()
            .zip([left.clone(), right.clone(), left - right])
            .for_each(|(curve, value)| curve.push([t.clone(), value]));
    }
    let [left, right, gap] = &curves;
    let mark = |curves: &[Point]| {
        let heights = itertools::Itertools::minmax(curves.iter().map(|[_, value]| value)).into_option();
        heights.map_or_else(Vec::new, |(low, high)| vec![[Rational::ZERO, low.clone()], [Rational::ZERO, high.clone()]])
    };
    let (guide, zero) = (|points| Curve { class: "guide", points }, [-2, 2].map(|t| [t.into(), Rational::ZERO]));
    let marks = [mark(&[&left[..], right].concat()), mark(&[&gap[..], &zero].concat())];
    let sides = chart(
        &[guide(&marks[0]), Curve { class: "first", points: left }, Curve { class: "second", points: right }],
        false,
        "Both sides",
    );
    let difference =
        chart(&[guide(&marks[1]), guide(&zero), Curve { class: "gap", points: gap }], false, "Their difference");
    Ok(format!(
        "<figure>{sides}<figcaption>The claim's {} at {} + t&#8239;{}, for {} values of t from &minus;2 to 2. The grey line is the counterexample.\
         </figcaption></figure>\n<figure>{difference}<figcaption>Left less right along the same line, on a scale of its own. \
         The grey lines mark zero and the counterexample.</figcaption></figure>\n",
        keyed(["left side", "right side"]),
        spelt(point),
        spelt(&step),
        2 * SAMPLES + 1
    ))
}
