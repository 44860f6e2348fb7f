//! The values of options.

use crate::{Number, Rows};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::time::Duration;

pub fn up_to(most: usize) -> impl TypedValueParser<Value = u8> {
    clap::value_parser!(u8).range(1..=most as i64)
}

pub fn one_of<T: Copy + Send + Sync + 'static>(
    [first, second]: [(&'static str, T); 2],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new([first.0, second.0]).map(move |name| if name == first.0 { first.1 } else { second.1 })
}

pub fn rows() -> impl TypedValueParser<Value = Rows> {
    one_of([("pairs", Rows::Pairs), ("walls", Rows::Walls)])
}

pub fn bounds(text: &str) -> Result<[Number; 2], String> {
    let bounds = Number::parse_list(text).map_err(|error| error.to_string())?;
    bounds.try_into().map_err(|_| "write two numbers with a comma between them, such as -1,1 or 0,1/2".to_owned())
}

pub fn tolerance(text: &str) -> Result<Number, String> {
    match text.parse::<Number>().map_err(|error| error.to_string())? {
        negative if negative < 0.into() => Err("the tolerance is negative; give 0 or more".to_owned()),
        tolerance => Ok(tolerance),
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).trim().parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "write seconds, such as 60 or 0.5".to_owned())
}

pub fn size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let unit = unit.strip_suffix('B').unwrap_or(&unit);
    let (prefix, base) = unit.strip_suffix('I').map_or((unit, 1000f64), |prefix| (prefix, 1024f64));
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 && (power > 0 || number >= 1e6) => {
            Ok((number * base.powi(power as i32)) as u64)
        }
        _ => Err("write a size such as 500M, 1.5GB or 4GiB".to_owned()),
    }
}
