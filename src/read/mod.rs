//! Reads files: one module for each format, and the recognition of a format by its content.

pub mod atom;
pub mod certificate;
pub mod document;
mod explicit;
mod expression;
pub mod flaw;
mod json;
pub mod latex;
pub mod model;
pub mod network;
pub mod number;
pub mod onnx;
mod scope;
pub mod text;
mod tokens;
mod yaml;
mod yaml_pieces;

use crate::base::error::{Error, Result};
use crate::base::limits::{FILE_BYTES, TERMS};
use crate::base::number::Rational;
use crate::base::words::quoted;
use crate::claim::certificate::SumOver;
use crate::claim::equation::Subject;
use crate::claim::{Claim, Statement};
use document::{Node, OtherKeys, Value};
use flaw::{Flaw, Read};
use number::Numbers;
use std::sync::Mutex;

/// What the user says in place of what the file says.
#[derive(Debug, Clone, Default)]
pub struct Overrides {
    pub sum_over: Option<SumOver>,
    pub multiple: Option<Rational>,
}

/// Reads a file, or refuses it unread if it is too large.
pub fn load(path: &std::path::Path) -> Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    let length = file.metadata()?.len();
    load_from(file, length)
}

pub fn load_from(input: impl std::io::Read, expected_length: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if expected_length <= FILE_BYTES {
        bytes.reserve(expected_length as usize + 1);
        std::io::Read::read_to_end(&mut input.take(FILE_BYTES + 1), &mut bytes)?;
    }
    if expected_length.max(bytes.len() as u64) > FILE_BYTES {
        return Err(Error::input("the file is too large", format!("the limit is {} MiB", FILE_BYTES >> 20)));
    }
    Ok(bytes)
}

pub fn read_claim(bytes: &[u8], overrides: &Overrides) -> Result<Claim> {
    let claim = if onnx::is_onnx(bytes) {
        let model = onnx::read(bytes, &onnx::Options::default())?;
        Statement::Explicit(model.claiming_the_maximum(overrides.multiple.as_ref().unwrap_or(&Rational::ONE))?).into()
    } else {
        read_document(&text::decode(bytes)?, overrides)?
    };
    check_overrides(&claim, overrides)?;
    Ok(claim)
}

fn read_document(text: &str, overrides: &Overrides) -> Result<Claim> {
    if latex::has_entries(text) {
        return Err(Error::input(
            "this is LaTeX",
            "make a certificate of its table first: `polycheck convert FILE -n N -o OUT.yaml`",
        ));
    }
    if text.starts_with("polycheck-proof ") {
        return Err(Error::input("this is a proof log", "check it with `polycheck-replay LOG`"));
    }
    // Counting a word is far quicker than parsing millions of terms to find that they are too many.
    if text.len() > 20 * TERMS && text.matches("coefficient").count() > TERMS {
        return Err(certificate::too_many_terms().into());
    }
    let attempt = |text: &str| read_text(text, overrides).map_err(|flaw| flaw.located_in(text));
    if !text.contains('\t') {
        return Ok(attempt(text)?);
    }
    let with_tabs = |width| attempt(&yaml::with_tabs_as_spaces(text, width));
    Ok(with_tabs(2).or_else(|first| with_tabs(4).or_else(|_| with_tabs(8)).map_err(|_| first))?)
}

fn read_text(text: &str, overrides: &Overrides) -> Read<Claim> {
    let opening = text.trim_start().strip_prefix('{').map(str::trim_start);
    let (is_like_json, skipped) = (opening.is_some_and(|rest| rest.starts_with(['"', '\''])), Mutex::default());
    // Near-JSON, with a last comma or Python's quotes, is flow-style YAML. No key of it is skipped,
    // since a comment or a decimal comma in it turns into one.
    let (root, other_keys) = match is_like_json.then(|| json::parse(text)) {
        Some(Ok(root)) => (root, OtherKeys::Skip(&skipped)),
        Some(Err(flaw)) => (yaml::parse(text).map_err(|_| flaw)?, OtherKeys::Refuse),
        None => (yaml::parse(text)?, OtherKeys::Refuse),
    };
    let reading = Reading { overrides, is_like_json, other_keys, numbers: Numbers::default() };
    let claim = reader_of(&root)?(&root, &reading)?;
    let rounded_number = reading.numbers.into_rounded();
    Ok(Claim { rounded_number, skipped_keys: skipped.into_inner().unwrap_or_default().into_iter().collect(), ..claim })
}

/// Tells the kind of claim by its keys.
fn reader_of(root: &Node) -> Read<fn(&Node, &Reading) -> Read<Claim>> {
    root.map("a claim, with `terms`, `claim` or `layers`")?;
    let has_any = |keys: &[&str]| keys.iter().any(|key| root.has_key(key));
    match [has_any(&["terms", "sum_over"]), has_any(&["claim", "define"]), has_any(&["layers", "first_layer"])] {
        [true, false, false] => Ok(certificate::read),
        [false, true, false] => Ok(explicit::read),
        [false, false, true] => Ok(network::read),
        [false, true, true] => Err(root.flaw(
            "a network takes no `claim` or `define`",
            "say what it computes in one expression, as in `equals: \"max(x1, x2)\"`",
        )),
        // A key is missing or misspelt: the likeliest reader says which.
        [false, false, false] if has_any(&["variables", "dimension"]) => Ok(explicit::read),
        [false, false, false] if has_any(&["second_layer", "output", "equals", "layer"]) => Ok(network::read),
        [false, false, false] if has_any(&["n", "multiple"]) => Ok(certificate::read),
        _ => Err(root.flaw(
            "the keys do not tell one kind of claim",
            "give `terms` for an orbit certificate, `claim` for an explicit one, or `layers` for a network",
        )),
    }
}

/// An option that did nothing would let the user believe that something else was checked.
fn check_overrides(claim: &Claim, overrides: &Overrides) -> Read<()> {
    match &claim.statement {
        Statement::Explicit(_) if overrides.sum_over.is_some() => {
            Err(Flaw::new("--sum-over applies to orbit certificates only", "leave it out"))
        }
        Statement::Explicit(equation) if overrides.multiple.is_some() && equation.subject != Subject::Network => {
            Err(Flaw::new("--multiple applies to orbit certificates and networks only", "leave it out"))
        }
        _ => Ok(()),
    }
}

/// What the readers of one document share.
pub struct Reading<'a> {
    overrides: &'a Overrides,
    is_like_json: bool,
    other_keys: OtherKeys<'a>,
    numbers: Numbers,
}

impl Reading<'_> {
    fn check_version(&self, version: Option<Node>) -> Read<()> {
        match version {
            Some(node) if node.count("the version", 1..=1).is_err() => {
                let cause = format!("version {} of the format is unknown", quoted(node.text("a version")?));
                Err(node.flaw(cause, "this polycheck reads `version: 1`"))
            }
            _ => Ok(()),
        }
    }

    fn claim(&self, name: Option<Node>, source: Option<Node>, statement: Statement) -> Read<Claim> {
        let words = |node: Option<Node>| match node {
            Some(node) if node.as_text().is_none() && self.is_like_json => Ok(None),
            None | Some(Node { value: Value::Null, .. }) => Ok(None),
            Some(node) => node.text("text").map(|text| Some(text.trim().to_owned())),
        };
        Ok(Claim { name: words(name)?, source: words(source)?, ..statement.into() })
    }
}
