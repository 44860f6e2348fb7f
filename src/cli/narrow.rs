//! `polycheck solve --minimize neurons`.

use super::args::{Common, SolveArgs};
use super::output::{Outputs, ending};
use super::target::is_standard_output;
use super::{Status, input, print_beside, run_job};
use crate::base::error::{Error, Result};
use crate::base::monitor::Monitor;
use crate::claim::Claim;
use crate::claim::group::Group;
use crate::read::document::{Node, Value};
use crate::read::{self, network::in_words};
use crate::report::{self, text};
use crate::solver::{Narrow, narrowest, read_and_prove};
use crate::write::{self, Format};
use std::path::Path;

pub fn solve(args: &SolveArgs, common: &Common) -> Status {
    run_job("solve", common, |watch| {
        let n = args.n.expect("--minimize excludes --from, so there is an -n").into();
        let group = group(&args.narrow.group, n)?;
        let open = |path| Ok::<_, Error>((path, format(path, args)?, Outputs::beside([]).open(path)?));
        let target = args.output.as_deref().map(open).transpose()?;
        let narrow = narrowest(n, group.as_ref(), args.effort, watch.monitor)?;
        let mut report = serde_json::json!({
            "verdict": report::json::verdict(true), "n": n, "widths": narrow.widths, "group": narrow.group
        });
        let mut lines = vec![("network", in_words(&narrow.widths)), ("group", narrow.group.join(", "))];
        let (unlimited, mut monitor) = (Monitor::new(), watch.monitor);
        if let Some(reason) = &narrow.stopped {
            // The limit that ended the search must not end the writing too.
            watch.end();
            monitor = &unlimited;
            lines.push(("stopped", format!("{reason}; this is the narrowest network so far")));
            report["stopped"] = reason.as_str().into();
        }
        let mut wrote = "nothing: give -o NET to keep the network".to_owned();
        if let Some((path, format, mut file)) = target {
            let bytes = content(narrow, format, args, monitor)?;
            read_and_prove(&bytes, monitor)?;
            watch.end();
            file.fill(|out| Ok(out.write_all(&bytes)?))?;
            file.commit()?;
            wrote = path.display().to_string();
        }
        watch.end();
        lines.push(("wrote", wrote));
        print_beside(&[args.output.as_deref()], |out| {
            if common.json {
                return writeln!(out, "{report}");
            }
            text::lines(out, &lines)?;
            text::conclusion(out, "FOUND AND PROVED", text::GOOD)
        })?;
        Ok(Status::Success)
    })
}

fn group(texts: &[String], n: usize) -> Result<Option<Group>> {
    let mut generators = Vec::new();
    for text in texts {
        let read = |text: &str| read::group::read(&Node { offset: 0, value: Value::Text(text.into()) }, n);
        generators.extend(input::option_text(text, read)?.generators);
    }
    Ok((!texts.is_empty()).then(|| Group::generated_by(n, generators)))
}

fn format(path: &Path, args: &SolveArgs) -> Result<Format> {
    match (&*ending(path), args.narrow.group_sum) {
        ("yaml" | "yml", _) => Ok(Format::Yaml),
        ("", _) if is_standard_output(path) => Ok(Format::Yaml),
        (_, true) => Err(Error::input("--group-sum writes YAML only", "end the name in .yaml")),
        ("json", _) => Ok(Format::Json),
        ("onnx", _) => Ok(Format::Onnx(None)),
        _ => Err(Error::input("the output's ending names no format of networks", "end it in .yaml, .json or .onnx")),
    }
}

fn content(narrow: Narrow, format: Format, args: &SolveArgs, monitor: &Monitor) -> Result<Vec<u8>> {
    let n = narrow.claim.statement.dimension();
    let mut source = format!("polycheck solve -n {n} --minimize neurons --effort {}", args.effort);
    source.extend(args.narrow.group.iter().map(|cycles| format!(" --group '{cycles}'")));
    source.extend(args.narrow.group_sum.then_some(" --group-sum"));
    source.extend(narrow.stopped.map(|_| ", stopped early"));
    let name = format!("MAX{n} as {}", in_words(&narrow.widths));
    let (claim, mut bytes) = (Claim { name: Some(name), source: Some(source), ..narrow.claim }, Vec::new());
    if args.narrow.group_sum {
        write::yaml_heading(claim.words(), &mut bytes)?;
        bytes.extend(narrow.yaml.bytes());
    } else {
        write::claim(&claim, format, &mut bytes, monitor)?;
    }
    Ok(bytes)
}
