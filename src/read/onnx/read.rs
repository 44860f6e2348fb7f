//! An ONNX model as a network claim. Its floats count as the exact rationals that they are.

use super::proto::{self, Attribute, DOUBLE, FLOAT, Graph, Model, Operation, ValueInfo};
use super::tensor::{Arithmetic, Tensor, exact, unsupported};
use crate::base::limits::DIMENSION;
use crate::base::number::Rational;
use crate::base::words::{counted, quoted};
use crate::claim::expression::ONE;
use crate::read::flaw::{Flaw, Read};
use crate::read::model;
use hashbrown::HashMap;
use itertools::Itertools;
use prost::Message;

const OPERATORS: [&str; 12] =
    ["Gemm", "MatMul", "Add", "Sub", "Mul", "Div", "Relu", "Max", "Min", "Identity", "Flatten", "Constant"];

/// A model starts with the field of its version, and no text starts with that byte.
pub fn is_onnx(bytes: &[u8]) -> bool {
    bytes.first() == Some(&8)
}

#[derive(Debug, Clone, Default)]
pub struct Options<'a> {
    /// Where the model lies, and so its external data. A model from a pipe has no folder.
    pub folder: Option<&'a std::path::Path>,
    /// Whether the first axis of the inputs is a batch, if the user has said so.
    pub has_batch: Option<bool>,
}

pub fn read(bytes: &[u8], _: &Options) -> Read<model::Model> {
    let model = Model::decode(bytes)
        .map_err(|error| Flaw::new(format!("this is not a valid ONNX model: {error}"), "export it again"))?;
    let graph = model.graph.ok_or_else(|| unsupported("the model has no graph"))?;
    let is_known = |operation: &&Operation| {
        matches!(&*operation.domain, "" | "ai.onnx") && OPERATORS.contains(&&*operation.op_type)
    };
    if let Some(Operation { op_type, domain, .. }) = graph.node.iter().find(|operation| !is_known(operation)) {
        let name = if domain.is_empty() { op_type.clone() } else { format!("{domain}.{op_type}") };
        return Err(Flaw::new(
            format!("the operator {} is not supported", quoted(&name)),
            format!("use only {}", OPERATORS.join(", ")),
        ));
    }
    if !model.functions.is_empty() || !graph.sparse_initializer.is_empty() {
        return Err(unsupported("the model has functions or sparse tensors of its own"));
    }
    let (mut tensors, inputs) = given_tensors(&graph)?;
    let mut arithmetic = Arithmetic::new(inputs);
    for operation in &graph.node {
        let result = apply(operation, &tensors, &mut arithmetic);
        let (Ok(result), [output]) = (&result, &operation.output[..]) else {
            let flaw = result.err().unwrap_or_else(|| unsupported("it does not have one output"));
            return Err(flaw.within(&format!(
                "the {} that gives {}",
                operation.op_type,
                quoted(&operation.output.join(", "))
            )));
        };
        define(&mut tensors, output, result.clone())?;
    }
    let outputs = graph.output.iter().map(|output| named(&tensors, &output.name)).collect::<Read<Vec<_>>>()?;
    let outputs = outputs.iter().flat_map(|tensor| &tensor.entries).map(|entry| arithmetic.node(entry)).collect();
    let samples = if tensors.values().any(|tensor| tensor.is_batched) { ", on each sample of a batch," } else { "" };
    let in_words = format!("an ONNX network of {}{samples}", counted(graph.node.len(), "operator"));
    let is_free = |input: &&ValueInfo| graph.initializer.iter().all(|data| data.name != input.name);
    let described =
        |input: &ValueInfo| model::Input { name: input.name.clone(), entries: tensors[&*input.name].entries.len() };
    let inputs = graph.input.iter().filter(is_free).map(described).collect();
    Ok(model::Model { inputs, expressions: arithmetic.expressions, outputs, in_words, notes: Vec::new() })
}

type Tensors<'a> = HashMap<&'a str, Tensor>;

fn define<'a>(tensors: &mut Tensors<'a>, name: &'a str, tensor: Tensor) -> Read<()> {
    tensors
        .insert(name, tensor)
        .map_or(Ok(()), |_| Err(unsupported(format!("the value {} is defined twice", quoted(name)))))
}

fn named<'t>(tensors: &'t Tensors, name: &str) -> Read<&'t Tensor> {
    tensors.get(name).ok_or_else(|| unsupported(format!("the value {} is used before it is defined", quoted(name))))
}

/// The weights and the inputs, and the number of variables: the entries of the inputs, in order.
fn given_tensors(graph: &Graph) -> Read<(Tensors<'_>, usize)> {
    let (mut tensors, mut variables, mut first_batch) = (Tensors::new(), 0, None);
    graph.initializer.iter().try_for_each(|data| define(&mut tensors, &data.name, Tensor::of(data)?))?;
    // Older exporters list the weights among the inputs too.
    for input in graph.input.iter().filter(|input| !tensors.contains_key(&*input.name)).collect_vec() {
        let (shape, batch) = sample_shape(input).ok_or_else(|| {
            unsupported(format!("the input {} is not a float or double tensor of known shape", quoted(&input.name)))
        })?;
        if batch.is_some_and(|size| *first_batch.get_or_insert(size) != size) {
            return Err(unsupported("the inputs have batches of different sizes"));
        }
        let is_batched = batch.is_some();
        let size = shape
            .iter()
            .try_fold(1, |size: usize, &length| size.checked_mul(length))
            .filter(|&size| size <= DIMENSION - variables);
        let size =
            size.ok_or_else(|| Flaw::new("the network has too many inputs", format!("the limit is {DIMENSION}")))?;
        define(
            &mut tensors,
            &input.name,
            Tensor { shape, entries: (1..=size).map(|i| (Rational::ONE, variables + i)).collect(), is_batched },
        )?;
        variables += size;
    }
    if variables == 0 { Err(unsupported("the network has no input")) } else { Ok((tensors, variables)) }
}

/// The first axis is a batch if its size is open, or if it is above 1 and a sample has several entries.
/// The second result is the batch's size, with 0 for an open one.
fn sample_shape(input: &ValueInfo) -> Option<(Vec<usize>, Option<usize>)> {
    let tensor =
        input.kind.as_ref()?.tensor_type.as_ref().filter(|tensor| matches!(tensor.elem_type, FLOAT | DOUBLE))?;
    let size = |axis: &proto::Dimension| usize::try_from(axis.dim_value?).ok().filter(|&size| size > 0);
    let mut sizes: Vec<Option<usize>> =
        tensor.shape.as_ref().filter(|shape| shape.dim.len() <= 8)?.dim.iter().map(size).collect();
    let batch = match &sizes[..] {
        [None, _, ..] => Some(0),
        [Some(size @ 2..), sample @ ..] if sample.iter().any(|&length| length != Some(1)) => Some(*size),
        _ => None,
    };
    if batch.is_some() {
        sizes[0] = Some(1);
    }
    Some((sizes.into_iter().collect::<Option<_>>()?, batch))
}

fn apply(operation: &Operation, tensors: &Tensors, arithmetic: &mut Arithmetic) -> Read<Tensor> {
    // An empty name stands for an optional input that is left out.
    let given = operation.input.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
    let inputs = operation.input[..given].iter().map(|name| named(tensors, name)).collect::<Read<Vec<&Tensor>>>()?;
    arithmetic.afford(&[inputs.iter().map(|tensor| tensor.entries.len()).sum()])?;
    let mut attributes = Attributes(operation.attribute.iter().collect());
    let result = match (&*operation.op_type, &inputs[..]) {
        ("Identity", &[x]) => x.clone(),
        ("Flatten", [x]) => x.flattened(attributes.take("axis", proto::ONE_INT).map_or(1, |axis| axis.i))?,
        ("Constant", []) => constant(&mut attributes)?,
        ("MatMul", [a, b]) => arithmetic.matrix_product(a, b)?,
        ("Gemm", [a, b, c @ ..]) if c.len() <= 1 && a.shape.len() == 2 && b.shape.len() == 2 => {
            gemm([a, b], c.first().copied(), &mut attributes, arithmetic)?
        }
        ("Relu", [_]) => arithmetic.zip(&inputs, |on, x| Ok(on.extreme(&[x[0], &(Rational::ZERO, ONE)], true)))?,
        (name @ ("Max" | "Min"), [_, ..]) => arithmetic.zip(&inputs, |on, x| Ok(on.extreme(x, name == "Max")))?,
        ("Add", [_, _]) => arithmetic.zip(&inputs, |on, x| Ok(on.sum(vec![x[0].clone(), x[1].clone()])))?,
        ("Sub", [_, _]) => arithmetic.zip(&inputs, |on, x| Ok(on.sum(vec![x[0].clone(), (-&x[1].0, x[1].1)])))?,
        ("Mul", [_, _]) => arithmetic.zip(&inputs, |on, x| on.product(x[0], x[1]))?,
        ("Div", [_, _]) => arithmetic.zip(&inputs, |on, x| match x[1] {
            (divisor, ONE) if !divisor.is_zero() => on.product(x[0], &(Rational::ONE / divisor, ONE)),
            _ => Err(unsupported("it divides by zero, or by a value that depends on the input")),
        })?,
        _ => return Err(unsupported("its inputs are not as many, or not of the shape, that it takes")),
    };
    match attributes.0.first() {
        Some(other) => Err(unsupported(format!("its attribute {} is not supported", quoted(&other.name)))),
        None => Ok(result),
    }
}

/// Those that have not been understood yet.
struct Attributes<'a>(Vec<&'a Attribute>);

impl<'a> Attributes<'a> {
    fn take(&mut self, name: &str, kind: i32) -> Option<&'a Attribute> {
        Some(self.0.remove(self.0.iter().position(|attribute| attribute.name == name && attribute.kind == kind)?))
    }
}

fn constant(attributes: &mut Attributes) -> Read<Tensor> {
    if let Some(data) = attributes.take("value", proto::ONE_TENSOR).and_then(|value| value.t.as_ref()) {
        Tensor::of(data)
    } else if let Some(value) = attributes.take("value_float", proto::ONE_FLOAT) {
        Tensor::constant(Vec::new(), [value.f.into()])
    } else {
        let values = &attributes
            .take("value_floats", proto::MANY_FLOATS)
            .ok_or_else(|| unsupported("its value is not floats or doubles"))?
            .floats;
        Tensor::constant(vec![values.len()], values.iter().map(|&value| value.into()))
    }
}

/// `alpha * A * B + beta * C`.
fn gemm(
    [a, b]: [&Tensor; 2],
    c: Option<&Tensor>,
    attributes: &mut Attributes,
    arithmetic: &mut Arithmetic,
) -> Read<Tensor> {
    let mut oriented = |tensor: &Tensor, name| match attributes.take(name, proto::ONE_INT).map_or(0, |flag| flag.i) {
        0 => Ok(tensor.clone()),
        _ => tensor.transposed(),
    };
    let product = arithmetic.matrix_product(&oriented(a, "transA")?, &oriented(b, "transB")?)?;
    let mut factor = |name| exact(attributes.take(name, proto::ONE_FLOAT).map_or(1.0, |factor| factor.f.into()));
    let factors = [factor("alpha")?, factor("beta")?];
    let scaled = |((value, node), factor): (&&(Rational, usize), &Rational)| (value * factor, *node);
    let sum = arithmetic.zip(&[&product].into_iter().chain(c).collect_vec(), |on, x| {
        Ok(on.sum(x.iter().zip(&factors).map(scaled).collect()))
    })?;
    if sum.shape == product.shape { Ok(sum) } else { Err(unsupported("the shapes do not fit together")) }
}
