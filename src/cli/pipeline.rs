//! `polycheck system` and `polycheck audit`.

use super::args::{AuditArgs, Common, SystemArgs};
use super::output::{Output, Outputs};
use super::target::Target;
use super::{Status, input, print, run_job};
use crate::base::error::{Error, Result};
use crate::base::monitor::Monitor;
use crate::base::words::{counted, grouped};
use crate::report::{self, Table, json, text};
use crate::system::column::Rows;
use crate::system::matrix::{System, maximum};
use crate::system::rank::{Rank, rank};
use crate::system::{audit, export};
use serde_json::json;
use std::path::Path;

pub fn system(args: &SystemArgs, common: &Common) -> Status {
    run_job("system", common, |watch| {
        let mut files = args.output.as_deref().map(open_files).transpose()?;
        let (n, degree, rows) = (args.n.into(), args.k.into(), args.rows);
        let system = System::new(n, degree, rows, watch.monitor)?;
        let rank = args.rank.then(|| rank(&system, watch.monitor)).transpose()?;
        let entries = files.as_mut().map(|files| write_files(&system, files, watch.monitor)).transpose()?;
        watch.end();
        files.into_iter().flatten().try_for_each(Output::commit)?;

        let mut report = json!({ "n": n, "k": degree, "row_kind": rows.to_string(), "orbits": system.orbits.len(), "rows": system.index.count() });
        let kinks = counted(system.index.kinks.len(), if rows == Rows::Pairs { "ambiguous pair" } else { "wall" });
        let mut lines = vec![
            ("columns", format!("{} of atoms", counted(system.orbits.len(), "orbit"))),
            ("rows", format!("{}: {n} linear, and {kinks}", grouped(system.index.count()))),
        ];
        if let Some(Rank { value, modulus }) = rank {
            (report["rank"], report["rank_is_exact"]) = (json!(value), json!(modulus.is_none()));
            let caveat =
                modulus.map(|prime| format!(" modulo the prime {prime}, and so at least that over the rationals"));
            lines.push(("rank", grouped(value) + &caveat.unwrap_or_default()));
        }
        if let Some((entries, path)) = entries.zip(args.output.as_deref()) {
            report["entries"] = json!(entries);
            lines.push((
                "wrote",
                format!(
                    "{} with {} entries, and its right-hand side and labels beside it",
                    path.display(),
                    grouped(entries)
                ),
            ));
        }
        print(|out| {
            if common.json {
                return writeln!(out, "{report}");
            }
            text::heading(out, &format!("The linear system for n = {n}, k = {degree}"), None)?;
            text::lines(out, &lines)?;
            let orbits =
                system.orbits.iter().enumerate().map(|(number, pattern)| vec![number.to_string(), pattern.to_string()]);
            let table =
                Table { title: "Orbits".to_owned(), heads: vec!["number", "least pattern"], rows: Box::new(orbits) };
            if common.verbose { text::table(out, table) } else { Ok(()) }
        })?;
        Ok(Status::Success)
    })
}

fn open_files(matrix: &Path) -> Result<[Output; 4]> {
    if Target::of(matrix).is_ok_and(|target| !matches!(target, Target::File(_))) {
        return Err(Error::input("the system is four files", "give -o a path"));
    }
    let mut outputs = Outputs::beside([]);
    let mut open =
        |ending: &str| outputs.open(&if ending.is_empty() { matrix.to_owned() } else { matrix.with_extension(ending) });
    Ok([open("")?, open("rhs.mtx")?, open("rows.txt")?, open("columns.txt")?])
}

fn write_files(
    system: &System,
    [matrix, right_side, rows, columns]: &mut [Output; 4],
    monitor: &Monitor,
) -> Result<usize> {
    right_side.fill(|out| {
        export::vector(system.index.count(), &maximum(), "the maximum, which is x1 on the sorted chamber", out)
    })?;
    rows.fill(|out| export::row_labels(system, out))?;
    columns.fill(|out| export::column_labels(system, out))?;
    matrix.fill(|out| export::matrix(system, out, monitor))
}

pub fn audit(args: &AuditArgs, common: &Common) -> Status {
    let file = args.file.display().to_string();
    run_job(&file, common, |watch| {
        let claim = input::claim(&args.file, &args.reading, watch.monitor)?;
        let certificate = claim.statement.certificate("an audit")?;
        let audit = audit::audit(certificate, watch.monitor)?;
        watch.end();
        let tables = if common.verbose { report::audit::tables(certificate, &audit) } else { Vec::new() };
        let is_proved = audit.counterexample.is_none();
        print(|out| {
            if common.json {
                return writeln!(out, "{}", json::with_tables(report::audit::as_json(&file, &audit), tables));
            }
            text::heading(out, &file, claim.name.as_deref())?;
            text::lines(out, &report::audit::summary(certificate, &audit))?;
            tables.into_iter().try_for_each(|table| text::table(out, table))?;
            text::verdict(out, is_proved)
        })?;
        Ok(Status::of(is_proved))
    })
}
