//! `polycheck solve`.

use super::args::{Common, ReadingArgs, SolveArgs};
use super::output::{Output, Outputs, ending};
use super::supervisor::Watch;
use super::{Status, input, print_beside, run_job};
use crate::base::error::{Error, Result, cross_check};
use crate::base::monitor::Monitor;
use crate::base::number::{Integer, Natural, common_denominator};
use crate::base::words::{counted, grouped};
use crate::claim::{Claim, Statement};
use crate::decision::{Decision, Wanted};
use crate::proof;
use crate::report::{self, Line, text};
use crate::solver::{self, Found, Outcome, Solved};
use crate::system::column::Rows;
use crate::system::export;
use crate::write::{self, Format};
use serde_json::{Value, json};

/// What the command has to say and to put in place.
struct Job<'a> {
    args: &'a SolveArgs,
    lines: Vec<Line>,
    report: Value,
    certificate: Option<Output>,
    log: Option<Output>,
}

pub fn solve(args: &SolveArgs, common: &Common) -> Status {
    let subject = args.from.as_ref().map_or_else(|| "solve".to_owned(), |path| path.display().to_string());
    run_job(&subject, common, |watch| {
        let mut outputs = Outputs::beside(args.from.as_deref());
        if args.output.as_deref().is_some_and(|path| ["onnx", "smt2", "ext"].contains(&&*ending(path))) {
            return Err(Error::input(
                "solve writes certificates only",
                "end the name in .yaml, then use `polycheck convert`",
            ));
        }
        let certificate = args.output.as_deref().map(|path| outputs.open(path)).transpose()?;
        let log = outputs.open_sparing_claims(args.proof.as_deref())?;
        let mut job = Job {
            args,
            lines: Vec::new(),
            report: json!({ "verdict": null, "row_kind": args.rows.to_string() }),
            certificate,
            log,
        };
        let is_found = job.run(watch)?;
        watch.end();
        job.certificate.into_iter().filter(|_| is_found).chain(job.log).try_for_each(Output::commit)?;
        job.report["verdict"] = report::json::verdict(is_found).into();
        print_beside(&[args.output.as_deref(), args.proof.as_deref()], |out| {
            if common.json {
                return writeln!(out, "{}", job.report);
            }
            text::lines(out, &job.lines)?;
            if is_found {
                text::conclusion(out, "FOUND AND PROVED", text::GOOD)
            } else {
                text::conclusion(out, "NO SOLUTION", text::BAD)
            }
        })?;
        Ok(Status::of(is_found))
    })
}

impl Job<'_> {
    fn run(&mut self, watch: &mut Watch) -> Result<bool> {
        let monitor = watch.monitor;
        let SolveArgs { n, k, rows, effort, from, .. } = self.args;
        if let Some(path) = from {
            let given = input::claim(path, &ReadingArgs::default(), monitor)?;
            let long = given.statement.certificate("--from")?;
            self.lines.push(("from", counted(long.terms.len(), "term")));
            let source = format!(
                "{}shortened by polycheck solve --from",
                given.source.as_ref().map(|source| format!("{source}; ")).unwrap_or_default()
            );
            return self
                .found(solver::shorten(long, *rows, *effort, monitor)?, given.name, source, watch)
                .map(|()| true);
        }
        let n = n.expect("the command line asks for -n or --from").into();
        let Solved { degree, orbits, rows: count, outcome } =
            solver::solve(n, k.map(usize::from), *rows, *effort, monitor)?;
        let size = format!("{} and {}", counted_exactly(&orbits, "orbit"), counted_exactly(&count, "row"));
        self.lines.push(("system", format!("n = {n}, k = {degree}: {size}, on {rows}")));
        (self.report["n"], self.report["k"]) = (n.into(), degree.into());
        (self.report["orbits"], self.report["rows"]) = (number_or_text(&orbits), number_or_text(&count));
        match outcome {
            Outcome::Found(found) => {
                let source = format!("polycheck solve -n {n} -k {degree} --rows {rows} --effort {effort}");
                self.found(found, Some(format!("MAX{n}")), source, watch).map(|()| true)
            }
            Outcome::NoSolution(dual) => {
                let count = count.try_into().expect("a dual vector's rows have been listed");
                self.none(&dual, count, &format!("n = {n}, k = {degree}, rows: {rows}")).map(|()| false)
            }
        }
    }

    fn found(&mut self, found: Found, name: Option<String>, mut source: String, watch: &mut Watch) -> Result<()> {
        let (Found { certificate, stopped }, unlimited) = (found, Monitor::new());
        let monitor = if stopped.is_some() { &unlimited } else { watch.monitor };
        if let Some(reason) = stopped {
            // The limit that ended the search must not end the writing too.
            watch.end();
            self.lines.push(("stopped", format!("{reason}; this is the best certificate so far")));
            self.report["stopped"] = reason.into();
            source += ", stopped early";
        }
        let denominator = common_denominator(certificate.terms.iter().map(|term| &term.coefficient));
        (self.report["terms"], self.report["denominator"]) =
            (certificate.terms.len().into(), denominator.to_string().into());
        self.lines.push(("claim", report::orbit::claim(&certificate)));
        self.lines
            .push(("checked", format!("by the geometric checker; denominator {}", report::orbit::brief(&denominator))));
        let claim = Claim { name, source: Some(source), ..Statement::Orbit(certificate.into()).into() };
        match (&mut self.certificate, &self.args.output) {
            (Some(file), Some(path)) => {
                let format = match &*ending(path) {
                    "json" => Format::Json,
                    "txt" => Format::WangBasu,
                    _ => Format::Yaml,
                };
                let description = file.fill(|out| write::claim(&claim, format, out, monitor))?;
                let remark = if format == Format::WangBasu { format!(": {description}") } else { String::new() };
                self.lines.push(("wrote", format!("{}{remark}", path.display())));
            }
            _ => self.lines.push(("wrote", "nothing: give -o FILE to keep the certificate".to_owned())),
        }
        if let Some(log) = &mut self.log {
            let decision = Decision::of(&claim.statement, Wanted { proof: true, ..Wanted::default() }, monitor)?;
            cross_check(decision.counterexample().is_none(), || "two checks of one certificate disagree".into())?;
            log.fill(|out| proof::write(&decision, None, out, monitor))?;
        }
        Ok(())
    }

    fn none(&mut self, dual: &[(u32, Integer)], rows: usize, system: &str) -> Result<()> {
        self.report["dual"] =
            dual.iter().map(|(row, entry)| json!({ "row": row + 1, "value": entry.to_string() })).collect();
        let checked = format!(
            "a vector on {} rows is orthogonal to every column and not to the maximum, checked exactly",
            grouped(dual.len())
        );
        let scope = match self.args.rows {
            Rows::Walls => "this rules out these atoms only, not every network with two hidden layers",
            Rows::Pairs => {
                "this rules out these atoms under the paper's condition only, not every network with two hidden layers"
            }
        };
        self.lines.extend([("dual", checked), ("scope", scope.to_owned())]);
        self.log
            .iter_mut()
            .try_for_each(|log| log.fill(|out| export::vector(rows, dual, &format!("a dual vector for {system}"), out)))
    }
}

fn counted_exactly(count: &Natural, noun: &str) -> String {
    usize::try_from(count).map_or_else(|_| format!("{} {noun}s", grouped(count)), |count| counted(count, noun))
}

/// JSON's numbers are not read reliably past 64 bits.
fn number_or_text(count: &Natural) -> Value {
    u64::try_from(count).map_or_else(|_| count.to_string().into(), Value::from)
}
