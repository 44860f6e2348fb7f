//! `polycheck FILE...` and `polycheck eval`.

use super::args::{CheckArgs, Common, EvalArgs};
use super::output::{Output, Outputs};
use super::{Status, input, print_report, run_job, supervisor};
use crate::{Checking, Error, LogVersion, Number, Verdict};
use itertools::Itertools;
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
        let monitor = watch.monitor;
        let claim = input::claim(path, &args.reading, monitor)?;
        let mut outputs = Outputs::beside(input::paths(path, claim.other_files()));
        let mut log = outputs.open_sparing_claims(args.proof.as_deref())?;
        let mut coq = outputs.open_sparing_claims(args.coq.as_deref())?;
        let mut list = outputs.open_sparing_claims(args.vertices.as_deref())?;
        let mut page = outputs.open_sparing_claims(args.report.as_deref())?;
        let checking = Checking {
            for_proof: log.is_some(),
            diagnose: true,
            all_vertices: args.all_vertices,
            plain: args.plain || args.proof_version == Some(LogVersion::One),
        };
        if args.all_vertices && common.verbose && !common.json && list.is_none() {
            list = Some(outputs.open(Path::new("-"))?);
        }
        let decision = match &mut list {
            Some(list) => list.fill(|out| {
                claim.decide_listing(checking, |vertex| Ok(writeln!(out, "{}", vertex.iter().format(" "))?), monitor)
            })?,
            None => claim.decide(checking, monitor)?,
        };
        log.iter_mut().try_for_each(|log| log.fill(|out| decision.write_proof(out, args.proof_version, monitor)))?;
        coq.iter_mut().try_for_each(|coq| coq.fill(|out| decision.write_coq(out, monitor)))?;
        page.iter_mut().try_for_each(|page| page.fill(|out| decision.write_page(&file, out, monitor)))?;
        let mut report = decision.report(&file, common.verbose, monitor)?;
        watch.end();

        let is_proved = decision.verdict() == Verdict::Proved;
        let kept = log.into_iter().chain(coq).chain(page).chain(list.filter(|_| is_proved)).collect_vec();
        kept.iter().filter_map(Output::name).for_each(|name| report.add_line("wrote", name));
        if args.vertices.is_some() && !is_proved {
            report.add_line("wrote", "no vertices, since the claim is false");
        }
        kept.into_iter().try_for_each(Output::commit)?;
        print_report(report, &args.outputs(), common)?;
        Ok(Status::of(is_proved))
    })
}

pub fn evaluate(args: &EvalArgs, common: &Common) -> Status {
    let point = match Number::parse_list(&args.at) {
        Ok(point) => point,
        Err(error) => return super::fail("--at", common, &error),
    };
    run_job(&args.file.display().to_string(), common, |watch| {
        let report = input::claim(&args.file, &args.reading, watch.monitor)?.report_at(&point, watch.monitor)?;
        watch.end();
        print_report(report, &[], common).map(|()| Status::Success)
    })
}
