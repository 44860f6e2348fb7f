//! What a search for a certificate has found, a few lines and keys at a time.

use super::{Line, orbit};
use crate::base::number::{Integer, Natural, common_denominator};
use crate::base::words::{counted, grouped};
use crate::solver::{Found, Solved};
use crate::system::column::Rows;
use serde_json::{Value, json};

#[derive(Debug, Clone)]
pub struct Account {
    pub lines: Vec<Line>,
    pub json: Value,
    rows: Rows,
}

impl Account {
    pub fn new(rows: Rows) -> Self {
        Self { lines: Vec::new(), json: json!({ "verdict": null, "row_kind": rows.to_string() }), rows }
    }

    pub fn add_system(&mut self, n: usize, Solved { degree, orbits, rows, .. }: &Solved) {
        let size = format!("{} and {}", counted_exactly(orbits, "orbit"), counted_exactly(rows, "row"));
        self.lines.push(("system", format!("n = {n}, k = {degree}: {size}, on {}", self.rows)));
        (self.json["n"], self.json["k"]) = (n.into(), (*degree).into());
        (self.json["orbits"], self.json["rows"]) = (number_or_text(orbits), number_or_text(rows));
    }

    pub fn add_certificate(&mut self, Found { certificate, stopped }: &Found) {
        self.json["verdict"] = super::json::verdict(true).into();
        if let Some(reason) = stopped {
            self.lines.push(("stopped", format!("{reason}; this is the best certificate so far")));
            self.json["stopped"] = json!(reason);
        }
        let denominator = common_denominator(certificate.terms.iter().map(|term| &term.coefficient));
        (self.json["terms"], self.json["denominator"]) =
            (json!(certificate.terms.len()), json!(denominator.to_string()));
        self.lines.push(("claim", orbit::claim(certificate)));
        self.lines.push(("checked", format!("by the geometric checker; denominator {}", orbit::brief(&denominator))));
    }

    pub fn add_dual(&mut self, dual: &[(u32, Integer)]) {
        self.json["verdict"] = super::json::verdict(false).into();
        self.json["dual"] =
            dual.iter().map(|(row, entry)| json!({ "row": row + 1, "value": entry.to_string() })).collect();
        let checked = format!(
            "a vector on {} rows is orthogonal to every column and not to the maximum, checked exactly",
            grouped(dual.len())
        );
        let condition = if self.rows == Rows::Pairs { " under the paper's condition" } else { "" };
        let scope = format!("this rules out these atoms{condition} only, not every network with two hidden layers");
        self.lines.extend([("dual", checked), ("scope", scope)]);
    }
}

fn counted_exactly(count: &Natural, noun: &str) -> String {
    usize::try_from(count).map_or_else(|_| format!("{} {noun}s", grouped(count)), |count| counted(count, noun))
}

/// JSON's numbers are not read reliably past 64 bits.
fn number_or_text(count: &Natural) -> Value {
    u64::try_from(count).map_or_else(|_| count.to_string().into(), Value::from)
}
