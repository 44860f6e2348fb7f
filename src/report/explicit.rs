//! The words and tables for an explicit claim.

use super::{Line, Table};
use crate::base::number::{Natural, Rational};
use crate::base::words::{counted, shortened, tuple};
use crate::claim::Counterexample;
use crate::claim::equation::{Equation, Subject};
use crate::claim::expression::Node;
use crate::decision::ExplicitDecision;
use crate::fan::Check;
use dashu_base::Abs;

pub fn summary(decision: &ExplicitDecision) -> Vec<Line> {
    let equation = decision.equation;
    let maxima = equation.expressions.nodes().iter().filter(|node| matches!(node, Node::Max(_) | Node::Min(_))).count();
    let about = match equation.subject {
        Subject::Polytopes => {
            format!("polytopes in dimension {}, from {}", equation.variables.len(), counted(maxima, "hull"))
        }
        _ => format!(
            "functions of {}, with {} of max or min",
            shortened(&equation.variables.join(", "), 60),
            counted(maxima, "use")
        ),
    };
    let mut lines = vec![("claim", claim(equation, 100)), ("about", about)];
    if let Check::Proved { cones, pieces } = &decision.check {
        let outcome =
            if equation.subject == Subject::Polytopes { "have the same vertex" } else { "are the same linear form" };
        lines.push(("fan", format!("{}: in each, the two sides {outcome}", counted(cones, "cone"))));
        let noun = if equation.subject == Subject::Polytopes { "vertex" } else { "linear piece" };
        lines.extend(pieces.iter().map(|pieces| ("vertices", format!("{} on each side", counted(pieces.len(), noun)))));
    }
    lines
}

pub fn claim(equation: &Equation, longest_side: usize) -> String {
    format!(
        "{} = {}",
        shortened(&equation.written.left, longest_side),
        shortened(&equation.written.right, longest_side)
    )
}

/// What the counterexample shows, beyond its two values.
pub fn consequence(decision: &ExplicitDecision, at: &Counterexample) -> Option<Line> {
    if let Some((side, vertex)) = &decision.lone_vertex {
        let (has, lacks) = (["left", "right"][*side], ["right", "left"][*side]);
        return Some((
            "vertex",
            format!("{} is a vertex of the {has} side, and lies outside the {lacks}", tuple(vertex)),
        ));
    }
    (decision.equation.subject == Subject::Network).then(|| {
        let error = (&at.values.left - &at.values.right).abs();
        let size = at.point.iter().chain(at.values.both()).map(|x| x.clone().abs()).fold(Rational::ONE, Rational::max);
        let cause = match &error * Rational::from(100_000) < size {
            true => "small enough to come from rounded weights, though other points may be worse",
            false => "too large to come from rounded weights",
        };
        ("error size", format!("about {} at this point: {cause}", scientific(&error)))
    })
}

/// A positive number to three digits, whatever its size.
fn scientific(number: &Rational) -> String {
    let digits = |text: String| text.len() as isize;
    let estimate = digits(number.numerator().to_string()) - digits(number.denominator().to_string());
    let power = Rational::from(Natural::from(10u8).pow((3 - estimate).unsigned_abs()));
    let leading = if estimate <= 3 { number * power } else { number / power }.trunc().to_string();
    format!("{}.{}e{}", &leading[..1], &leading[1..3], estimate + leading.len() as isize - 4)
}

pub fn tables<'a>(decision: &'a ExplicitDecision) -> Vec<Table<'a>> {
    let rows = decision.equation.expressions.nodes().iter().enumerate().filter_map(|(id, node)| {
        let name = |id: usize| match id.checked_sub(1) {
            None => "1".to_owned(),
            Some(index) => decision.equation.variables.get(index).cloned().unwrap_or_else(|| format!("@{id}")),
        };
        let text = match node {
            Node::Input => return None,
            Node::Sum(summands) if summands.is_empty() => "0".to_owned(),
            Node::Sum(summands) => {
                itertools::join(summands.iter().map(|(factor, part)| format!("{factor}*{}", name(*part))), " + ")
            }
            Node::Max(_) => format!("max{}", tuple(node.parts().map(name))),
            Node::Min(_) => format!("min{}", tuple(node.parts().map(name))),
        };
        let sides =
            decision.equation.sides().both().into_iter().zip([" (left)", " (right)"]).filter(|(side, _)| **side == id);
        Some(vec![name(id) + &sides.map(|(_, mark)| mark).collect::<String>(), text.replace("+ -", "- ")])
    });
    vec![Table { title: "The claim as it was read".to_owned(), heads: vec!["node", "meaning"], rows: Box::new(rows) }]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_of_any_size_get_three_digits() {
        for (top, bottom, expected) in [
            (1u64, 3u64, "3.33e-1"),
            (1, 1, "1.00e0"),
            (1, 33_554_432, "2.98e-8"),
            (987_654, 1, "9.87e5"),
            (10, 99, "1.01e-1"),
        ] {
            assert_eq!(scientific(&Rational::from_parts(top.into(), bottom.into())), expected);
        }
    }
}
