//! `polycheck convert`.

use super::args::{Common, ConvertArgs};
use super::output::{Output, Outputs, ending};
use super::target::is_standard_output;
use super::{Status, input, print_beside, run_job};
use crate::base::error::{Error, Result};
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::claim::certificate::{Certificate, SumOver};
use crate::claim::{Claim, Statement};
use crate::read::comparison::{self, Content, Other};
use crate::read::{self, TextFormat, latex, number::Numbers};
use crate::report::{Line, text};
use crate::write::{self, Format, Side};
use std::path::PathBuf;

pub fn convert(args: &ConvertArgs, common: &Common) -> Status {
    let file = args.file.display().to_string();
    run_job(&file, common, |watch| {
        let mut targets = targets(args)?;
        let (mut content, mut lines) = read(args, watch.monitor)?;
        let mut claim = match (&mut content.statement, &targets[0]) {
            // The vertices of a polytope by itself are those of one side of P = P.
            (Content::Polytope(polytope), (_, Format::Vertices(_))) if args.reading.comparison().is_none() => {
                targets.truncate(1);
                let itself = Other::Expression(polytope.node, polytope.in_words.clone());
                comparison::with(content, itself, &args.reading.overrides())?
            }
            _ => input::claim_of(content, &args.reading, watch.monitor)?,
        };
        lines.extend(crate::report::remarks(&claim));
        if let Some(sum_over) = args.restate {
            claim.statement = Statement::Orbit(claim.statement.certificate("--restate")?.restated(sum_over).into());
        }
        let (mut outputs, mut files) = (Outputs::beside(input::paths(&args.file, &claim)), Vec::new());
        for (path, format) in &targets {
            let mut output = outputs.open(path)?;
            lines.push((
                "wrote",
                format!(
                    "{}: {}",
                    path.display(),
                    output.fill(|out| write::claim(&claim, *format, out, watch.monitor))?
                ),
            ));
            files.push(output);
        }
        watch.end();
        files.into_iter().try_for_each(Output::commit)?;
        print_beside(&[Some(&args.output)], |out| {
            if common.json {
                let written: Vec<_> = targets.iter().map(|(path, _)| path.display().to_string()).collect();
                let notes: Vec<_> = lines.iter().map(|(label, text)| format!("{label} {text}")).collect();
                return writeln!(out, "{}", serde_json::json!({ "file": file, "written": written, "notes": notes }));
            }
            text::heading(out, &file, claim.name.as_deref())?;
            text::lines(out, &lines)
        })?;
        Ok(Status::Success)
    })
}

fn targets(args: &ConvertArgs) -> Result<Vec<(PathBuf, Format)>> {
    let path = args.output.clone();
    let ending = match ending(&path) {
        none if none.is_empty() && is_standard_output(&path) => "yaml".to_owned(),
        ending => ending,
    };
    let format = match (ending.as_str(), args.side) {
        ("yaml" | "yml", None) => Format::Yaml,
        ("json", None) => Format::Json,
        ("txt", None) => Format::WangBasu,
        ("smt2", None) => Format::SmtLib,
        ("onnx", side) => Format::Onnx(side),
        ("ext", Some(side)) => Format::Vertices(side),
        ("ext", None) => {
            return Ok(vec![
                (path.clone(), Format::Vertices(Side::Left)),
                (path.with_extension("right.ext"), Format::Vertices(Side::Right)),
            ]);
        }
        ("yaml" | "yml" | "json" | "txt" | "smt2", Some(_)) => {
            return Err(Error::input("--side applies to .onnx and .ext only", "leave it out"));
        }
        _ => {
            return Err(Error::input(
                "the output's ending names no format",
                "end it in .yaml, .json, .txt, .onnx, .smt2 or .ext",
            ));
        }
    };
    if args.restate.is_some() && format == Format::Json {
        return Err(Error::input("JSON is always summed over permutations", "leave --restate out"));
    }
    if args.restate.is_some_and(|sum_over| sum_over != SumOver::Injections) && format == Format::WangBasu {
        return Err(Error::input("Wang and Basu's text is always summed over injections", "leave --restate out"));
    }
    Ok(vec![(path, format)])
}

/// What the file holds, and for LaTeX what was found and assumed.
fn read(args: &ConvertArgs, monitor: &Monitor) -> Result<(Claim<Content>, Vec<Line>)> {
    let bytes = input::bytes(&args.file)?;
    let is_tex = ending(&args.file) == "tex";
    let Some(source) =
        read::text::decode(&bytes).ok().filter(|text| is_tex || matches!(read::format_of(text), TextFormat::Latex))
    else {
        if args.n.is_some() || args.table.is_some() {
            return Err(Error::input("-n and --table apply to LaTeX with \\coeffentry tables only", "leave them out"));
        }
        let file = input::content(&bytes, &args.file, &args.reading.overrides(), monitor)?;
        return Ok((file, Vec::new()));
    };
    let Some(n) = args.n.map(usize::from) else {
        return Err(Error::input(
            "a LaTeX table needs the number of coordinates",
            "give -n, and --multiple unless it is 1",
        ));
    };
    let numbers = Numbers::default();
    let (terms, found) =
        latex::read_table(&source, n, args.table, &numbers).map_err(|flaw| flaw.located_in(&source))?;
    let (sum_over, multiple) = (args.reading.sum_over, args.reading.multiple.clone());
    let mut lines = vec![("found", found)];
    lines
        .extend(sum_over.is_none().then(|| ("assumed", "sum_over: injections (change it with --sum-over)".to_owned())));
    lines.extend(multiple.is_none().then(|| ("assumed", "multiple: 1 (change it with --multiple)".to_owned())));
    let certificate = Certificate {
        n,
        multiple: multiple.unwrap_or(Rational::ONE),
        sum_over: sum_over.unwrap_or(SumOver::Injections),
        terms,
    };
    let source =
        format!("table {} of {}", args.table.unwrap_or(1), args.file.file_name().unwrap_or_default().display());
    let content = Content::Statement(Statement::Orbit(certificate.into()));
    let file = Claim { source: Some(source), rounded_number: numbers.into_rounded(), ..content.into() };
    Ok((file, lines))
}
