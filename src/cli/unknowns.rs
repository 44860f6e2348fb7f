//! `polycheck solve FILE`.

use super::args::{Common, SolveArgs};
use super::output::{Output, Outputs, ending};
use super::{Status, input, print_beside, run_job};
use crate::answer::Answer;
use crate::base::error::{Error, Result};
use crate::base::monitor::Monitor;
use crate::read::{self, Overrides};
use crate::report::{Line, json, text, unknowns};
use crate::write::document::Syntax;
use std::io::{self, Write};
use std::path::Path;

pub fn solve(path: &Path, args: &SolveArgs, common: &Common) -> Status {
    let file = path.display().to_string();
    run_job(&file, common, |watch| {
        let syntax = syntax(args.output.as_deref())?;
        let domain = args.domain.as_ref().map(|text| read::text::decode(text.as_bytes())).transpose()?;
        let overrides = Overrides { domain: domain.map(Into::into), bounds: args.bounds.clone(), ..Default::default() };
        let content = input::content(&input::bytes(path)?, path, &overrides, watch.monitor)?;
        let question = read::ansatz_of(content, &overrides)?;
        let mut outputs = Outputs::beside(input::paths(path, &question));
        let mut solved = args.output.as_deref().map(|path| outputs.open(path)).transpose()?;
        let mut log = outputs.open_sparing_claims(args.proof.as_deref())?;

        let (answer, unlimited) = (Answer::of(question, args.effort, syntax, watch.monitor)?, Monitor::new());
        // The limit that ended the search must not end the writing too.
        let monitor = if answer.stopped.is_some() { &unlimited } else { watch.monitor };
        if answer.stopped.is_some() {
            watch.end();
        }
        log.iter_mut().try_for_each(|log| log.fill(|out| answer.write_proof(out, monitor)))?;
        watch.end();
        match (answer.solution(), &mut solved) {
            (Some(solution), Some(file)) => file.fill(|out| Ok(out.write_all(solution.text.as_bytes())?))?,
            _ => solved = None,
        }
        let kept: Vec<Output> = solved.into_iter().chain(log).collect();
        let written = kept.iter().filter_map(Output::name).map(|name| ("wrote", name)).collect();
        kept.into_iter().try_for_each(Output::commit)?;
        let outputs = [args.output.as_deref(), args.proof.as_deref()];
        print_beside(&outputs, |out| write_report(out, &file, &answer, written, common))?;
        Ok(Status::of(answer.solution().is_some()))
    })
}

fn syntax(output: Option<&Path>) -> Result<Syntax> {
    match output.map(ending).as_deref() {
        Some("json") => Ok(Syntax::Json),
        Some("onnx" | "smt2" | "ext") => Err(Error::input(
            "the solved claim is written as YAML or JSON only",
            "end the name in .yaml, then use `polycheck convert`",
        )),
        _ => Ok(Syntax::Yaml),
    }
}

fn write_report(
    out: &mut dyn Write,
    file: &str,
    answer: &Answer,
    written: Vec<Line>,
    common: &Common,
) -> io::Result<()> {
    let tables = if common.verbose { vec![unknowns::table(answer)] } else { Vec::new() };
    if common.json {
        return writeln!(out, "{}", json::with_tables(unknowns::as_json(file, answer), tables));
    }
    text::heading(out, file, answer.question.name.as_deref())?;
    text::lines(out, &[unknowns::summary(answer), written].concat())?;
    tables.into_iter().try_for_each(|table| text::table(out, table))?;
    match answer.solution() {
        Some(_) => text::conclusion(out, "FOUND AND PROVED", text::GOOD),
        None => text::conclusion(out, "NO SOLUTION", text::BAD),
    }
}
