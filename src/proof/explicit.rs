//! The claim and the steps of an explicit claim's log.

use crate::base::error::Result;
use crate::base::monitor::Monitor;
use crate::claim::equation::{Equation, Subject, numbered_variables};
use crate::claim::expression::Node;
use crate::fan::{self, trace::Multipliers, trace::Step};
use itertools::Itertools;
use std::fmt::Display;
use std::io::Write;

pub fn write_claim(equation: &Equation, out: &mut dyn Write) -> Result<()> {
    let (names, kind) =
        (&equation.variables, if equation.subject == Subject::Polytopes { "polytopes" } else { "functions" });
    writeln!(out, "claim {kind}\nvariables {}", names.len())?;
    // A log is plain ASCII, so variables with other names go by their positions.
    let is_plain = |name: &String| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if names.iter().all(is_plain) && *names != numbered_variables(names.len()) {
        writeln!(out, "names {}", names.join(" "))?;
    }
    for (id, node) in equation.expressions.nodes().iter().enumerate() {
        match node {
            Node::Input => {}
            Node::Sum(summands) => {
                writeln!(
                    out,
                    "node {id} sum{}",
                    summands.iter().format_with("", |(factor, part), f| f(&format_args!(" {factor}*{part}")))
                )?;
            }
            Node::Max(arguments) => writeln!(out, "node {id} max {}", arguments.iter().format(" "))?,
            Node::Min(arguments) => writeln!(out, "node {id} min {}", arguments.iter().format(" "))?,
        }
    }
    Ok(writeln!(out, "equation {} {}", equation.sides().left, equation.sides().right)?)
}

pub fn write_steps(equation: &Equation, out: &mut dyn Write, monitor: &Monitor) -> Result<()> {
    fan::explain(equation, monitor, &mut |step| {
        Ok(match step {
            Step::Wins { node, winner, margins } => {
                writeln!(
                    out,
                    "wins {node} {winner}{}",
                    margins.iter().format_with("", |margin, f| f(&format_args!(" ;{}", spelt(margin))))
                )
            }
            Step::Split { node } => writeln!(out, "split {node}"),
            Step::Case { winner } => writeln!(out, "case {winner}"),
            Step::Empty { winner, multipliers } => writeln!(out, "empty {winner}{}", spelt(&multipliers)),
            Step::Leaf => writeln!(out, "leaf"),
        }?)
    })
}

fn spelt(multipliers: &Multipliers) -> impl Display + '_ {
    multipliers.iter().format_with("", |(constraint, factor), f| f(&format_args!(" {factor}*{constraint}")))
}
