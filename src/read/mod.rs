//! Reads files: one module for each format, and the recognition of a format by its content.

pub mod atom;
pub mod certificate;
pub mod comparison;
pub mod document;
mod explicit;
mod expression;
pub mod flaw;
mod inputs;
mod json;
pub mod latex;
pub mod model;
pub mod network;
pub mod number;
pub mod onnx;
mod reading;
mod scope;
pub mod text;
mod tokens;
mod yaml;
mod yaml_pieces;

pub use reading::{Context, Overrides};

use crate::base::error::{Error, Result};
use crate::base::limits::{FILE_BYTES, TERMS};
use crate::claim::Claim;
use comparison::Content;
use document::{Node, OtherKeys};
use flaw::Read;
use inputs::Network;
use number::Numbers;
use reading::Reading;
use std::path::Path;
use std::sync::Mutex;

/// The folder in which the files that this one names are looked for. A pipe or a descriptor has none.
pub fn folder_of(path: &Path) -> Option<&Path> {
    let folder = path.parent().filter(|_| path.is_file())?;
    let holds_descriptors = ["/dev", "/dev/fd", "/proc/self/fd"].iter().any(|known| folder == Path::new(known));
    (!holds_descriptors).then_some(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })
}

/// Reads a file, or refuses it unread if it is too large.
pub fn load(path: &Path) -> Result<Vec<u8>> {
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

pub fn read_claim(bytes: &[u8], context: Context) -> Result<Claim> {
    Ok(comparison::alone(read_content(bytes, context)?, context.overrides)?)
}

pub fn read_content(bytes: &[u8], context: Context) -> Result<Claim<Content>> {
    if onnx::is_onnx(bytes) {
        let options = onnx::Options { folder: context.folder, has_batch: context.overrides.has_batch };
        let mut model = onnx::read(bytes, &options)?;
        let notes = std::mem::take(&mut model.notes);
        return Ok(Claim { notes, ..Content::Network(Network::of_onnx(model)).into() });
    }
    read_document(&text::decode(bytes)?, context)
}

fn read_document(text: &str, context: Context) -> Result<Claim<Content>> {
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
    let attempt = |text: &str| read_text(text, context).map_err(|flaw| flaw.located_in(text));
    if !text.contains('\t') {
        return Ok(attempt(text)?);
    }
    let with_tabs = |width| attempt(&yaml::with_tabs_as_spaces(text, width));
    Ok(with_tabs(2).or_else(|first| with_tabs(4).or_else(|_| with_tabs(8)).map_err(|_| first))?)
}

fn read_text(text: &str, context: Context) -> Read<Claim<Content>> {
    let opening = text.trim_start().strip_prefix('{').map(str::trim_start);
    let (is_like_json, skipped) = (opening.is_some_and(|rest| rest.starts_with(['"', '\''])), Mutex::default());
    // Near-JSON, with a last comma or Python's quotes, is flow-style YAML. No key of it is skipped,
    // since a comment or a decimal comma in it turns into one.
    let (root, other_keys) = match is_like_json.then(|| json::parse(text)) {
        Some(Ok(root)) => (root, OtherKeys::Skip(&skipped)),
        Some(Err(flaw)) => (yaml::parse(text).map_err(|_| flaw)?, OtherKeys::Refuse),
        None => (yaml::parse(text)?, OtherKeys::Refuse),
    };
    let reading = Reading { context, is_like_json, other_keys, numbers: Numbers::default() };
    let claim = read_by_keys(&root, &reading)?;
    let rounded_number = reading.numbers.into_rounded();
    Ok(Claim { rounded_number, skipped_keys: skipped.into_inner().unwrap_or_default().into_iter().collect(), ..claim })
}

/// Tells the kind of claim by its keys.
fn read_by_keys(root: &Node, reading: &Reading) -> Read<Claim<Content>> {
    let certificate = || Ok(certificate::read(root, reading)?.map(Content::Statement));
    let explicit = || Ok(explicit::read(root, reading)?.map(Content::Statement));
    let network = || Ok(network::read(root, reading)?.map(Content::Network));
    root.map("a claim, with `terms`, `claim` or `layers`")?;
    let has_any = |keys: &[&str]| keys.iter().any(|key| root.has_key(key));
    match [has_any(&["terms", "sum_over"]), has_any(&["claim", "define"]), has_any(&["layers", "first_layer"])] {
        [true, false, false] => certificate(),
        [false, true, false] => explicit(),
        [false, false, true] => network(),
        [false, true, true] => Err(root.flaw(
            "a network takes no `claim` or `define`",
            "say what it computes in one expression, as in `equals: \"max(x1, x2)\"`",
        )),
        // A key is missing or misspelt: the likeliest reader says which.
        [false, false, false] if has_any(&["variables", "dimension"]) => explicit(),
        [false, false, false] if has_any(&["second_layer", "output", "equals", "layer"]) => network(),
        [false, false, false] if has_any(&["n", "multiple"]) => certificate(),
        _ => Err(root.flaw(
            "the keys do not tell one kind of claim",
            "give `terms` for an orbit certificate, `claim` for an explicit one, or `layers` for a network",
        )),
    }
}
