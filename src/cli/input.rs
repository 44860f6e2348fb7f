//! Claims from files and from standard input.

use super::args::ReadingArgs;
use crate::{Claim, Error, Monitor, Source};
use std::path::{Path, PathBuf};

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn source(path: &Path) -> Result<Source, Error> {
    let loaded =
        if is_standard_stream(path) { Source::from_stream(std::io::stdin().lock()) } else { Source::read(path) };
    loaded.map_err(|error| match error {
        Error::Io(cause) => {
            Error::input(format!("cannot read it: {cause}"), "give the path of a file, or `-` for standard input")
        }
        other => other,
    })
}

pub fn claim(path: &Path, args: &ReadingArgs, monitor: &Monitor) -> Result<Claim, Error> {
    source(path)?.claim(&args.reading(), monitor)
}

/// The files that a claim was read from.
pub fn paths<'a>(path: &'a Path, others: &'a [PathBuf]) -> impl Iterator<Item = &'a Path> {
    std::iter::once(path).chain(others.iter().map(PathBuf::as_path))
}
