//! What a neuron of the second layer sees: an integer combination of the `max(x_a, x_b)`.

use crate::claim::pattern::Pattern;
use num_integer::Integer;
use serde::{Deserialize, Serialize};

/// The most variables. A set of them fits in a byte, and a linear form in a word.
pub const MOST_VARIABLES: usize = 8;
/// The most that the positive weights of a hinge add up to. So each entry of a linear form fits in a byte.
const MOST_DEGREE: i32 = 24;

/// The image of each variable. Those from `n` on are fixed.
pub type Permutation = [u8; MOST_VARIABLES];

/// Stands for `|g|`, where `g` is the sum of `weight * max(x_a, x_b)` over the pairs `a <= b`. The weights
/// are coprime, add up to zero, and start with a positive one.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Hinge(Vec<Term>);

/// A pair `a <= b`, and its weight.
pub type Term = ([u8; 2], i8);

impl Hinge {
    /// There is none if the terms cancel, or the weights are too large.
    pub fn new(terms: impl IntoIterator<Item = Term>) -> Option<Self> {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        terms.sort_unstable();
        terms.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 += if is_same { later.1 } else { 0 };
            is_same
        });
        terms.retain(|&(_, weight)| weight != 0);
        let divisor = terms.first()?.1.signum() * terms.iter().fold(0, |common: i8, (_, weight)| common.gcd(weight));
        terms.iter_mut().for_each(|(_, weight)| *weight /= divisor);
        Some(Self(terms)).filter(|hinge| hinge.degree() <= MOST_DEGREE)
    }

    pub fn of(pattern: &Pattern) -> Option<Self> {
        Self::new(pattern.signed_pairs())
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn degree(&self) -> i32 {
        self.0.iter().map(|&(_, weight)| i32::from(weight.max(0))).sum()
    }

    pub fn moved(&self, permutation: &Permutation) -> Self {
        let mut terms: Vec<Term> = self.0.iter().map(|&(pair, weight)| (moved_pair(pair, permutation), weight)).collect();
        terms.sort_unstable();
        let sign = terms[0].1.signum();
        terms.iter_mut().for_each(|(_, weight)| *weight *= sign);
        Self(terms)
    }

    /// `own * self + factor * other`, for factors from -2 to 2.
    pub fn plus(&self, own: i8, factor: i8, other: &Self) -> Option<Self> {
        let first = self.0.iter().map(|&(pair, weight)| (pair, own * weight));
        Self::new(first.chain(other.0.iter().map(|&(pair, weight)| (pair, factor * weight))))
    }

    /// Its value at the point that is 1 on a set of variables, and otherwise 0.
    pub fn on_ray(&self, set: usize) -> i64 {
        let met = self.0.iter().filter(|([a, b], _)| set & (1 << a | 1 << b) != 0);
        met.map(|&(_, weight)| i64::from(weight)).sum::<i64>().abs()
    }
}

pub fn moved_pair(pair: [u8; 2], permutation: &Permutation) -> [u8; 2] {
    let [a, b] = pair.map(|variable| permutation[usize::from(variable)]);
    [a.min(b), a.max(b)]
}
