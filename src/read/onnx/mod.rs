//! ONNX models of feed-forward ReLU networks.

pub mod proto;
mod read;
mod tensor;

pub use read::{Options, is_onnx, read};
