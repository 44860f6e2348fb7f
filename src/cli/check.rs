//! `polycheck FILE...` and `polycheck eval`.

use super::args::{CheckArgs, Common, EvalArgs};
use super::output::{Output, Outputs};
use super::{Status, input, print, print_beside, run_job, supervisor};
use crate::base::error::{Error, Result};
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::claim::Claim;
use crate::decision::{Decision, Wanted};
use crate::read::number::Numbers;
use crate::report::evaluation::Evaluation;
use crate::report::{self, Line, html, json, text};
use crate::{fan, proof};
use itertools::Itertools;
use std::io::{self, Write};
use std::path::Path;

pub fn check_files(args: &CheckArgs, common: &Common) -> Status {
    if args.files.len() > 1 && args.outputs().iter().any(Option::is_some) {
        return super::fail(
            "usage",
            common,
            &Error::input("one output file cannot hold several claims", "give one FILE at a time"),
        );
    }
    let files = args.files.iter().enumerate().take_while(|&(index, _)| index == 0 || !supervisor::was_interrupted());
    let statuses: Vec<Status> = files.map(|(_, file)| check_file(file, args, common)).collect();
    let unchecked = (statuses.len() < args.files.len()).then_some(Status::Undecided);
    statuses.into_iter().chain(unchecked).max().unwrap_or(Status::Invalid)
}

fn check_file(path: &Path, args: &CheckArgs, common: &Common) -> Status {
    let file = path.display().to_string();
    run_job(&file, common, |watch| {
        let claim = input::claim(path, &args.reading, watch.monitor)?;
        let mut outputs = Outputs::beside(input::paths(path, &claim));
        let mut log = outputs.open_sparing_claims(args.proof.as_deref())?;
        let mut coq = outputs.open_sparing_claims(args.coq.as_deref())?;
        let mut list = outputs.open_sparing_claims(args.vertices.as_deref())?;
        let mut page = outputs.open_sparing_claims(args.report.as_deref())?;
        let wanted = Wanted {
            proof: log.is_some() || coq.is_some(),
            repair: true,
            all_vertices: args.all_vertices || list.is_some(),
            plain: args.plain || args.proof_version == Some(proof::Version::One),
            listing: None,
        };
        if wanted.all_vertices && common.verbose && !common.json && list.is_none() {
            list = Some(outputs.open(Path::new("-"))?);
        }
        let decision = match &mut list {
            Some(list) => list.fill(|out| decide_listing(&claim, wanted, out, watch.monitor))?,
            None => Decision::of(&claim.statement, wanted, watch.monitor)?,
        };
        log.iter_mut()
            .try_for_each(|log| log.fill(|out| proof::write(&decision, args.proof_version, out, watch.monitor)))?;
        coq.iter_mut().try_for_each(|coq| coq.fill(|out| proof::coq::write(&claim, &decision, out, watch.monitor)))?;
        page.iter_mut()
            .try_for_each(|page| page.fill(|out| html::write(&file, &claim, &decision, out, watch.monitor)))?;
        let tables = if common.verbose { report::tables(&decision, watch.monitor)? } else { Vec::new() };
        watch.end();
        let is_proved = decision.counterexample().is_none();
        let kept = log.into_iter().chain(coq).chain(page).chain(list.filter(|_| is_proved)).collect_vec();
        let mut written: Vec<Line> = kept.iter().filter_map(Output::name).map(|name| ("wrote", name)).collect();
        if args.vertices.is_some() && !is_proved {
            written.push(("wrote", "no vertices, since the claim is false".to_owned()));
        }
        kept.into_iter().try_for_each(Output::commit)?;
        print_beside(&args.outputs(), |out| write_report(out, &file, &claim, &decision, written, tables, common))?;
        Ok(Status::of(is_proved))
    })
}

fn decide_listing<'a>(
    claim: &'a Claim,
    wanted: Wanted,
    out: &mut dyn Write,
    monitor: &Monitor,
) -> Result<Decision<'a>> {
    let Wanted { proof, repair, all_vertices, plain, .. } = wanted;
    let mut listing = |vertex: &[Rational]| Ok(writeln!(out, "{}", vertex.iter().format(" "))?);
    Decision::of(&claim.statement, Wanted { proof, repair, all_vertices, plain, listing: Some(&mut listing) }, monitor)
}

fn write_report(
    out: &mut dyn Write,
    file: &str,
    claim: &Claim,
    decision: &Decision,
    written: Vec<Line>,
    tables: Vec<report::Table>,
    common: &Common,
) -> io::Result<()> {
    if common.json {
        return writeln!(out, "{}", json::with_tables(json::decision(file, claim, decision), tables));
    }
    text::heading(out, file, claim.name.as_deref())?;
    text::lines(out, &[report::summary(claim, decision), written].concat())?;
    tables.into_iter().try_for_each(|table| text::table(out, table))?;
    text::verdict(out, decision.counterexample().is_none())
}

pub fn evaluate(args: &EvalArgs, common: &Common) -> Status {
    let point = match input::option_text(&args.at, |text| Numbers::default().point(text)) {
        Ok(point) => point,
        Err(error) => return super::fail("--at", common, &error),
    };
    run_job(&args.file.display().to_string(), common, |watch| {
        let claim = input::claim(&args.file, &args.reading, watch.monitor)?;
        fan::refuse_empty_domain(&claim.statement, watch.monitor)?;
        let evaluation = Evaluation::of(&claim, &point, watch.monitor)?;
        watch.end();
        print(|out| {
            if common.json {
                return writeln!(out, "{}", evaluation.as_json());
            }
            text::lines(out, &evaluation.lines())?;
            writeln!(out, "{}", evaluation.conclusion())
        })?;
        Ok(Status::Success)
    })
}
