//! Claims from files and from standard input.

use super::args::ReadingArgs;
use crate::base::error::{Error, InputError, Result};
use crate::base::monitor::Monitor;
use crate::base::words::quoted;
use crate::claim::{Claim, Statement};
use crate::read::comparison::{self, Content, Other};
use crate::read::{self, Context, Overrides, flaw::Read};
use std::path::Path;

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn bytes(path: &Path) -> Result<Vec<u8>> {
    let loaded = if is_standard_stream(path) { read::load_from(std::io::stdin().lock(), 0) } else { read::load(path) };
    loaded.map_err(|error| match error {
        Error::Io(cause) => {
            Error::input(format!("cannot read it: {cause}"), "give the path of a file, or `-` for standard input")
        }
        other => other,
    })
}

/// The files that a claim was read from.
pub fn paths<'a, S>(path: &'a Path, claim: &'a Claim<S>) -> impl Iterator<Item = &'a Path> {
    std::iter::once(path).chain(claim.other_files.iter().map(|other| &**other))
}

pub fn claim(path: &Path, reading: &ReadingArgs, monitor: &Monitor) -> Result<Claim> {
    claim_of(content(&bytes(path)?, path, &reading.overrides(), monitor)?, reading, monitor)
}

pub fn content(bytes: &[u8], path: &Path, overrides: &Overrides, monitor: &Monitor) -> Result<Claim<Content>> {
    let folder = read::folder_of(path).filter(|_| !is_standard_stream(path));
    read::read_content(bytes, Context { folder, overrides, monitor })
}

pub fn claim_of(file: Claim<Content>, reading: &ReadingArgs, monitor: &Monitor) -> Result<Claim> {
    let (mut overrides, restriction) = (reading.overrides(), file.statement.restriction());
    if let Some(domain) = &mut overrides.domain {
        *domain = read::text::decode(domain.as_bytes())?.into_owned();
    }
    let claim = unrestricted(file, reading, &overrides, monitor)?;
    Ok(restriction.apply(claim, &overrides)?)
}

fn unrestricted(
    file: Claim<Content>,
    reading: &ReadingArgs,
    overrides: &Overrides,
    monitor: &Monitor,
) -> Result<Claim> {
    let Some((option, relation, right)) = reading.comparison() else { return Ok(comparison::alone(file, overrides)?) };
    match file.statement {
        Content::Statement(_) => return Err(comparison::misplaced(option).into()),
        Content::Ansatz(_) => return Err(comparison::has_unknowns().into()),
        Content::Network(_) | Content::Polytope(_) => {}
    }
    let mut claim = compared(file, right, overrides, monitor).map_err(|error| match error {
        Error::Input(input) => {
            Error::Input(InputError { cause: format!("in {option} {}: {}", quoted(right), input.cause), ..input })
        }
        other => other,
    })?;
    if let Statement::Explicit(equation) = &mut claim.statement {
        std::sync::Arc::make_mut(equation).relation = relation;
    }
    Ok(claim)
}

fn compared(mut file: Claim<Content>, equals: &str, overrides: &Overrides, monitor: &Monitor) -> Result<Claim> {
    let path = Path::new(equals);
    let looks_like_a_file =
        path.extension().is_some_and(|end| end.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic));
    let is_file = path.metadata().is_ok_and(|found| !found.is_dir());
    match option_text(equals, |text| comparison::expression(&mut file.statement, text)) {
        Ok(_) if is_file => Err(Error::input(
            "it is both an expression and a file",
            "put ./ before a file, or brackets around an expression",
        )),
        Ok(expression) => Ok(comparison::with(file, expression, overrides)?),
        Err(_) if is_file || looks_like_a_file => {
            let of_other = Overrides { has_batch: overrides.has_batch, ..Overrides::default() };
            let other = content(&bytes(path)?, path, &of_other, monitor)?;
            file.other_files.push(path.to_owned());
            Ok(comparison::with(file, Other::File(Box::new(other)), overrides)?)
        }
        Err(error) => Err(error),
    }
}

/// Reads the value of an option with the same tolerance as a file.
pub fn option_text<T>(text: &str, read: impl FnOnce(&str) -> Read<T>) -> Result<T> {
    let text = read::text::decode(text.as_bytes())?;
    Ok(read(&text).map_err(|flaw| flaw.at(0).located_in(&text))?)
}
