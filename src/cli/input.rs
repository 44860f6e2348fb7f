//! Claims from files and from standard input.

use super::args::ReadingArgs;
use crate::base::error::{Error, InputError, Result};
use crate::base::words::quoted;
use crate::claim::equation::{Equation, Subject};
use crate::claim::{Claim, Statement};
use crate::read::{self, Overrides, flaw::Read, network, number::Numbers};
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

/// The files that a claim is read from.
pub fn paths<'a>(path: &'a Path, reading: &'a ReadingArgs) -> impl Iterator<Item = &'a Path> {
    std::iter::once(path).chain(reading.equals.as_deref().map(Path::new).filter(|other| other.exists()))
}

pub fn claim(path: &Path, reading: &ReadingArgs) -> Result<Claim> {
    claim_in(&bytes(path)?, reading)
}

pub fn claim_in(bytes: &[u8], reading: &ReadingArgs) -> Result<Claim> {
    let claim = read::read_claim(bytes, &reading.overrides())?;
    let Some(equals) = &reading.equals else { return Ok(claim) };
    let left = network_of(claim.statement).ok_or_else(misplaced_equals)?;
    let equation = compared(left, equals).map_err(|error| match error {
        Error::Input(input) => {
            Error::Input(InputError { cause: format!("in --equals {}: {}", quoted(equals), input.cause), ..input })
        }
        other => other,
    })?;
    Ok(Claim { statement: Statement::Explicit(equation), ..claim })
}

pub fn misplaced_equals() -> Error {
    Error::input("--equals applies to networks only", "leave it out")
}

fn network_of(statement: Statement) -> Option<Equation> {
    match statement {
        Statement::Explicit(equation) if equation.subject == Subject::Network => Some(equation),
        _ => None,
    }
}

fn compared(left: Equation, equals: &str) -> Result<Equation> {
    let path = Path::new(equals);
    let as_expression =
        option_text(equals, |text| network::equal_to_expression(left.clone(), text, &Numbers::default()));
    let looks_like_a_file =
        path.extension().is_some_and(|end| end.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic));
    match as_expression {
        Ok(_) if path.is_file() => Err(Error::input(
            "it is both an expression and a file",
            "put ./ before a file, or brackets around an expression",
        )),
        Err(_) if path.is_file() || looks_like_a_file => {
            let other = network_of(read::read_claim(&bytes(path)?, &Overrides::default())?.statement);
            Ok(network::equal_to_network(
                left,
                &other.ok_or_else(|| Error::input("the file is not a network", "give a network or an expression"))?,
            )?)
        }
        result => result,
    }
}

/// Reads the value of an option with the same tolerance as a file.
pub fn option_text<T>(text: &str, read: impl FnOnce(&str) -> Read<T>) -> Result<T> {
    let text = read::text::decode(text.as_bytes())?;
    Ok(read(&text).map_err(|flaw| flaw.at(0).located_in(&text))?)
}
