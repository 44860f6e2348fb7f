//! Python's numbers as exact ones.

use crate::errors::at_once;
use polycheck::Number;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyType};

/// The common kinds are taken here, for speed. The package spells all others.
pub fn exact(value: &Bound<PyAny>) -> PyResult<Number> {
    static SPELT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Some(number) = common(value) {
        return Ok(number);
    }
    let text: String = SPELT.import(value.py(), "polycheck._numbers", "spelt")?.call1((value,))?.extract()?;
    at_once(|| text.parse())
}

fn common(value: &Bound<PyAny>) -> Option<Number> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let py = value.py();
    if value.is_exact_instance_of::<PyInt>() {
        return value.extract::<i64>().ok().map(Number::from);
    }
    if let Ok(float) = value.cast::<PyFloat>() {
        return Number::from_float(float.value());
    }
    if !value.is_exact_instance(FRACTION.import(py, "fractions", "Fraction").ok()?) {
        return None;
    }
    let part = |name| value.getattr(name).ok()?.extract().ok();
    Number::ratio(part(intern!(py, "numerator"))?, part(intern!(py, "denominator"))?)
}

pub fn all_exact(values: &Bound<PyAny>) -> PyResult<Vec<Number>> {
    values.try_iter()?.map(|value| exact(&value?)).collect()
}

pub fn spelt(numbers: &[Number]) -> Vec<String> {
    numbers.iter().map(Number::to_string).collect()
}

/// A number as files may write it, in lowest terms.
#[pyfunction]
pub fn number(text: &str) -> PyResult<String> {
    at_once(|| Ok(text.parse::<Number>()?.to_string()))
}
