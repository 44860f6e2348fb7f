//! Integers that are machine words while they fit, and vectors of them.

use crate::base::number::Integer;
use dashu_base::Gcd;
use std::cmp::Ordering;

/// A value is `Big` only if it does not fit `Small`, so equal values are equal here.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    Big(Box<Integer>),
}

pub const ZERO: Int = Int::Small(0);
pub const ONE: Int = Int::Small(1);
pub const MINUS_ONE: Int = Int::Small(-1);

impl From<Integer> for Int {
    fn from(value: Integer) -> Self {
        i64::try_from(&value).map_or_else(|_| Self::Big(Box::new(value)), Self::Small)
    }
}

impl Int {
    pub fn big(&self) -> Integer {
        match self {
            Self::Small(value) => (*value).into(),
            Self::Big(value) => (**value).clone(),
        }
    }

    #[inline]
    pub fn sign(&self) -> Ordering {
        match self {
            Self::Small(value) => value.cmp(&0),
            Self::Big(value) => (**value).cmp(&Integer::ZERO),
        }
    }

    /// `self += a * b`.
    #[inline(always)]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Self::Small(sum), Self::Small(a), Self::Small(b)) = (&mut *self, a, b)
            && let Some(result) = a.checked_mul(*b).and_then(|product| product.checked_add(*sum))
        {
            *sum = result;
        } else {
            self.add_big_product(a, b);
        }
    }

    #[cold]
    #[inline(never)]
    fn add_big_product(&mut self, a: &Self, b: &Self) {
        *self = (self.big() + a.big() * b.big()).into();
    }

    #[inline]
    pub fn negated(&self) -> Self {
        let mut result = ZERO;
        result.add_product(self, &MINUS_ONE);
        result
    }
}

#[inline(always)]
pub fn dot(a: &[Int], b: &[Int]) -> Int {
    let small = |sum: i64, pair| match pair {
        (&Int::Small(a), &Int::Small(b)) => a.checked_mul(b)?.checked_add(sum),
        _ => None,
    };
    a.iter().zip(b).try_fold(0, small).map_or_else(|| big_dot(a, b), Int::Small)
}

#[cold]
fn big_dot(a: &[Int], b: &[Int]) -> Int {
    a.iter().zip(b).map(|(a, b)| a.big() * b.big()).sum::<Integer>().into()
}

/// `sum += factor * vector`.
#[inline]
pub fn add_multiple(sum: &mut [Int], factor: &Int, vector: &[Int]) {
    sum.iter_mut().zip(vector).for_each(|(sum, entry)| sum.add_product(factor, entry));
}

pub fn difference(a: &[Int], b: &[Int]) -> Vec<Int> {
    let mut result = a.to_vec();
    add_multiple(&mut result, &MINUS_ONE, b);
    result
}

/// Divides the entries by their greatest common divisor.
pub fn make_primitive(vector: &mut [Int]) {
    let small = |common: u64, entry: &Int| match entry {
        _ if common == 1 => Some(1),
        Int::Small(0) => Some(common),
        Int::Small(value) => Some(common.gcd(value.unsigned_abs())),
        Int::Big(_) => None,
    };
    match vector.iter().try_fold(0, small).and_then(|common| i64::try_from(common).ok()) {
        Some(0 | 1) => {}
        // A divisor above 1 was found without meeting a big entry.
        Some(common) => vector.iter_mut().for_each(|entry| {
            if let Int::Small(value) = entry {
                *value /= common;
            }
        }),
        None => {
            let entries = vector.iter().filter(|entry| **entry != ZERO);
            let common = entries.fold(Integer::ZERO, |common, entry| common.gcd(entry.big()).into());
            vector.iter_mut().for_each(|entry| *entry = (entry.big() / &common).into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::iproduct;

    #[test]
    fn words_and_big_integers_give_the_same_results_at_every_boundary() {
        let near = |bits: usize| [-1, 0, 1].map(|nudge| (Integer::ONE << bits) + nudge);
        let sizes = [0, 1, 31, 32, 62, 63, 64, 127].into_iter().flat_map(near);
        let values: Vec<Integer> = sizes.flat_map(|size| [-&size, size]).collect();
        for (a, b, c) in iproduct!(&values, &values, &values) {
            let [x, y, z] = [a, b, c].map(|value| Int::from(value.clone()));
            let mut sum = x.clone();
            sum.add_product(&y, &z);
            assert_eq!(sum, (a + b * c).into());
            assert_eq!(dot(&[x.clone(), y.clone()], &[z.clone(), z.clone()]), ((a + b) * c).into());
            if !a.is_zero() {
                let (mut vector, common) = ([x, y, z], Integer::from(a.gcd(b)).gcd(c));
                make_primitive(&mut vector);
                assert_eq!(vector, [a, b, c].map(|value| Int::from(value / &common)));
            }
        }
    }
}
