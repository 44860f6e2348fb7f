//! Tensors whose entries are expressions in the inputs, and the arithmetic of ONNX on them.
//!
//! One sample stands for a whole batch. That is sound because every operation that could mix the
//! samples of a batch, or treat them differently, is refused.

use super::proto::{DOUBLE, Data, FLOAT};
use crate::base::limits::{COEFFICIENTS, DIGITS};
use crate::base::number::Rational;
use crate::base::words::{grouped, quoted};
use crate::claim::expression::{Expressions, Id, ONE};
use crate::read::flaw::{Flaw, Read};
use dashu_base::BitTest;
use itertools::{Itertools, iproduct};

const MOST_AXES: usize = 8;

/// A multiple of a node. A constant is a multiple of [`ONE`].
pub type Entry = (Rational, Id);

#[derive(Clone)]
pub struct Tensor {
    pub shape: Vec<usize>,
    pub entries: Vec<Entry>,
    /// Whether the first axis, of size 1 here, is a batch.
    pub is_batched: bool,
}

pub fn unsupported(cause: impl Into<String>) -> Flaw {
    Flaw::new(cause, "export a feed-forward ReLU network in float or double, as one file")
}

fn mixes_samples() -> Flaw {
    Flaw::new("it mixes the samples of a batch", "keep the batch on the first axis, or export with a batch of 1")
}

pub fn exact(value: f64) -> Read<Rational> {
    Rational::try_from(value).map_err(|_| unsupported(format!("a weight is {value}")))
}

impl Tensor {
    pub fn constant(shape: Vec<usize>, values: impl IntoIterator<Item = f64>) -> Read<Self> {
        let entries: Vec<Entry> = values.into_iter().map(|value| Ok((exact(value)?, ONE))).collect::<Read<_>>()?;
        let size = shape.iter().try_fold(1usize, |size, &length| size.checked_mul(length));
        if entries.is_empty() || shape.len() > MOST_AXES || size != Some(entries.len()) {
            return Err(unsupported("a tensor is empty, or its data do not fit its shape"));
        }
        Ok(Self { shape, entries, is_batched: false })
    }

    pub fn of(data: &Data) -> Read<Self> {
        let (raw, name) = (&data.raw_data, quoted(&data.name));
        let shape = data.dims.iter().map(|&length| length.try_into().unwrap_or(0)).collect();
        let sources =
            [raw.len(), data.float_data.len(), data.double_data.len()].iter().filter(|&&length| length > 0).count();
        match data.data_type {
            _ if data.data_location != 0 => Err(unsupported(format!("the tensor {name} is stored in another file"))),
            FLOAT if sources <= 1 && raw.len().is_multiple_of(4) => {
                let floats = raw.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
                Self::constant(shape, floats.chain(data.float_data.iter().copied()).map(f64::from))
            }
            DOUBLE if sources <= 1 && raw.len().is_multiple_of(8) => {
                let doubles = raw.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes));
                Self::constant(shape, doubles.chain(data.double_data.iter().copied()))
            }
            _ => Err(unsupported(format!("the tensor {name} does not hold floats or doubles"))),
        }
    }

    pub fn transposed(&self) -> Read<Self> {
        let (&[rows, columns], false) = (&self.shape[..], self.is_batched) else { return Err(mixes_samples()) };
        let entries =
            iproduct!(0..columns, 0..rows).map(|(column, row)| self.entries[row * columns + column].clone()).collect();
        Ok(Self { shape: vec![columns, rows], entries, is_batched: false })
    }

    pub fn flattened(&self, axis: i64) -> Read<Self> {
        let axis = usize::try_from(if axis < 0 { axis + self.shape.len() as i64 } else { axis }).ok();
        let (outer, inner) = axis
            .and_then(|axis| self.shape.split_at_checked(axis))
            .ok_or_else(|| unsupported("the axis is out of range"))?;
        let shape = vec![outer.iter().product(), inner.iter().product()];
        if self.is_batched && (outer.is_empty() || shape[0] != 1) {
            Err(mixes_samples())
        } else {
            Ok(Self { shape, ..self.clone() })
        }
    }
}

pub struct Arithmetic {
    pub expressions: Expressions,
    work: usize,
}

impl Arithmetic {
    pub fn new(inputs: usize) -> Self {
        Self { expressions: Expressions::new(inputs), work: 0 }
    }

    /// Broadcasting lets a tiny file ask for a huge tensor, so every entry is paid for in advance.
    pub fn afford(&mut self, sizes: &[usize]) -> Read<()> {
        self.work = self.work.saturating_add(sizes.iter().fold(1, |size: usize, &length| size.saturating_mul(length)));
        if self.work > COEFFICIENTS {
            return Err(Flaw::new(
                "the network is too large",
                format!("the limit is {} weights", grouped(COEFFICIENTS)),
            ));
        }
        Ok(())
    }

    pub fn node(&mut self, entry: &Entry) -> Id {
        self.expressions.sum([entry.clone()])
    }

    pub fn sum(&mut self, entries: Vec<Entry>) -> Entry {
        if entries.iter().all(|&(_, node)| node == ONE) {
            return (entries.into_iter().fold(Rational::ZERO, |sum, (value, _)| sum + value), ONE);
        }
        (Rational::ONE, self.expressions.sum(entries))
    }

    pub fn product(&mut self, a: &Entry, b: &Entry) -> Read<Entry> {
        if a.1 != ONE && b.1 != ONE {
            return Err(unsupported("it multiplies two values that depend on the input"));
        }
        let factor = &a.0 * &b.0;
        let bits = factor.numerator().bit_len() + factor.denominator().bit_len();
        self.afford(&[if bits > 3 * DIGITS { usize::MAX } else { bits / 256 }])?;
        Ok((factor, a.1.max(b.1)))
    }

    pub fn extreme(&mut self, entries: &[&Entry], is_max: bool) -> Entry {
        if entries.iter().all(|entry| entry.1 == ONE) {
            let values = entries.iter().copied().cloned();
            return if is_max { values.max() } else { values.min() }.unwrap_or_default();
        }
        let nodes = entries.iter().map(|entry| self.node(entry)).collect();
        (Rational::ONE, if is_max { self.expressions.max(nodes) } else { self.expressions.min(nodes) })
    }

    /// Entry by entry, with the broadcasting of NumPy.
    pub fn zip(
        &mut self,
        tensors: &[&Tensor],
        mut operation: impl FnMut(&mut Self, &[&Entry]) -> Read<Entry>,
    ) -> Read<Tensor> {
        let axes = tensors.iter().map(|tensor| tensor.shape.len()).max().unwrap_or(0);
        let padded: Vec<Vec<usize>> =
            tensors.iter().map(|tensor| [vec![1; axes - tensor.shape.len()], tensor.shape.clone()].concat()).collect();
        let shape: Vec<usize> =
            (0..axes).map(|axis| padded.iter().map(|shape| shape[axis]).max().unwrap_or(1)).collect();
        if padded.iter().any(|own| own.iter().zip(&shape).any(|(&own, &common)| own != 1 && own != common)) {
            return Err(unsupported("the shapes do not fit together"));
        }
        if tensors.iter().any(|tensor| tensor.is_batched && (tensor.shape.len() < axes || shape[0] != 1)) {
            return Err(mixes_samples());
        }
        self.afford(&[&shape[..], &[tensors.len()]].concat())?;
        let entry = |position: Vec<usize>| {
            let index =
                |own: &Vec<usize>| own.iter().zip(&position).fold(0, |index, (length, i)| index * length + i % length);
            operation(self, &tensors.iter().zip(&padded).map(|(tensor, own)| &tensor.entries[index(own)]).collect_vec())
        };
        let entries =
            shape.iter().map(|&length| 0..length).multi_cartesian_product().map(entry).collect::<Read<_>>()?;
        Ok(Tensor { shape, entries, is_batched: tensors.iter().any(|tensor| tensor.is_batched) })
    }

    /// The last axis of `a` against the first of `b`, which is a vector or a matrix.
    pub fn matrix_product(&mut self, a: &Tensor, b: &Tensor) -> Read<Tensor> {
        if b.is_batched || (a.is_batched && a.shape.len() < 2) {
            return Err(mixes_samples());
        }
        let (Some((&inner, outer)), [rows, rest @ ..]) = (a.shape.split_last(), &b.shape[..]) else {
            return Err(unsupported("a factor is a scalar"));
        };
        if inner != *rows || rest.len() > 1 {
            return Err(unsupported("the shapes do not fit together"));
        }
        let (columns, mut entries) = (rest.iter().product(), Vec::new());
        self.afford(&[a.entries.len(), columns])?;
        for (row, column) in iproduct!(a.entries.chunks(inner), 0..columns) {
            let products = row
                .iter()
                .zip(b.entries[column..].iter().step_by(columns))
                .map(|(a, b)| self.product(a, b))
                .collect::<Read<_>>()?;
            entries.push(self.sum(products));
        }
        Ok(Tensor { shape: [outer, rest].concat(), entries, is_batched: a.is_batched })
    }
}
