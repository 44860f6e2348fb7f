//! Shares out a tree that nobody has seen yet, for progress and for work in parts.
//!
//! The root has a span of shares, and each node divides its span among its children. A part owns some
//! shares, and walks down to them alone. A node is *led* by the owner of its first share, who answers for it.
//!
//! That covers the tree only if all parts build the same tree. So whoever leads a node books a checksum for
//! each child, and whoever leads the child takes back the one that it computes itself. The books must balance.

use crate::base::number::scattered;
use crate::base::spread::Part;
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The shares of a tree that is not done in parts.
pub const SHARES: usize = 1 << 12;
/// Subtrees differ in size, so a part gets several that lie far apart. Each costs it a path from the root.
const SHARES_OF_A_PART: usize = 4;

/// The shares of one part.
pub struct Portion {
    total: usize,
    /// In rising order.
    shares: Vec<usize>,
    balance: AtomicU64,
}

/// The shares of a node. A node without any goes with the share `first`.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    first: usize,
    pub count: usize,
    /// `None` if no other part comes here.
    stake: Option<Stake<'a>>,
}

#[derive(Clone, Copy)]
struct Stake<'a> {
    /// Those of the part that lie in the span.
    shares: &'a [usize],
    balance: &'a AtomicU64,
}

impl Portion {
    pub fn of(Part { index, count }: Part) -> Self {
        let share = |block: usize| block * count + (index + (scattered(block as u64) % count as u64) as usize) % count;
        let each = std::env::var("EACH").map_or(SHARES_OF_A_PART, |e| e.parse().unwrap());
        Self { total: each * count, shares: (0..each).map(share).collect(), balance: 0.into() }
    }

    pub fn root(&self) -> Span<'_> {
        Span { first: 0, count: self.total, stake: Some(Stake { shares: &self.shares, balance: &self.balance }) }
    }

    /// Those of all parts add up to zero, modulo 2^64.
    pub fn balance(self) -> u64 {
        self.balance.into_inner()
    }
}

impl Span<'_> {
    pub const WHOLE: Self = Self { first: 0, count: SHARES, stake: None };
    /// For work beside the tree, which counts for no progress.
    pub const ASIDE: Self = Self { count: 0, ..Self::WHOLE };

    pub fn is_shared(self) -> bool {
        self.stake.is_some()
    }

    /// Whether this part has anything to do here.
    pub fn is_ours(self) -> bool {
        self.stake.is_none_or(|stake| !stake.shares.is_empty())
    }

    pub fn is_led_by_us(self) -> bool {
        self.stake.is_none_or(|stake| stake.shares.first() == Some(&self.first))
    }

    /// A span for each child, in proportion to its positive weight. The description must fix what the children are.
    pub fn divided<D: Serialize>(self, weights: &[usize], description: impl FnOnce() -> D) -> Vec<Self> {
        let (total, mut before) = (weights.iter().map(|&weight| weight as u128).sum::<u128>(), 0);
        let boundary = |weight: u128| self.first + (self.count as u128 * weight / total) as usize;
        let mut children = Vec::with_capacity(weights.len());
        for &weight in weights {
            children.push(self.between(boundary(before), boundary(before + weight as u128)));
            before += weight as u128;
        }
        if let Some(Stake { balance, .. }) = self.stake {
            let node = checksum(&(self.first, self.count, weights, description()));
            for (index, child) in (0..).zip(&children) {
                let (booked, taken) = (u64::from(self.is_led_by_us()), u64::from(child.is_led_by_us()));
                balance.fetch_add(booked.wrapping_sub(taken).wrapping_mul(scattered(node ^ scattered(index))), Relaxed);
            }
        }
        children
    }

    fn between(self, first: usize, end: usize) -> Self {
        let width = (end - first).max(1);
        let narrowed = self.stake.map(|stake| {
            let place = |bound: usize| stake.shares.partition_point(|&share| share < bound);
            Stake { shares: &stake.shares[place(first)..place(first + width)], ..stake }
        });
        Self { first, count: end - first, stake: narrowed.filter(|stake| stake.shares.len() < width) }
    }
}

fn checksum(description: &impl Serialize) -> u64 {
    let bytes = postcard::to_stdvec(description).expect("numbers and lists can be written to memory");
    u64::from_le_bytes(*Sha256::digest(bytes).first_chunk().expect("a digest has 32 bytes"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Appends the leaves that the part answers for, in a lopsided tree that depends on the seed.
    fn walk(span: Span, node: u64, depth: u32, leaves: &mut Vec<u64>) {
        let weights: Vec<usize> = (0..scattered(node) % 4 + u64::from(depth > 3)).map(|i| 1 + 9 * i as usize).collect();
        if depth == 0 || weights.is_empty() {
            return leaves.extend(span.is_led_by_us().then_some(node));
        }
        for (child, span) in (0..).zip(span.divided(&weights, || node)).filter(|(_, span)| span.is_ours()) {
            walk(span, scattered(node).wrapping_add(child), depth - 1, leaves);
        }
    }

    fn in_parts(count: usize, seed_of: impl Fn(usize) -> u64) -> (Vec<u64>, u64) {
        let (mut leaves, mut balance) = (Vec::new(), 0u64);
        for index in 0..count {
            let portion = Portion::of(Part { index, count });
            walk(portion.root(), seed_of(index), 7, &mut leaves);
            balance = balance.wrapping_add(portion.balance());
        }
        leaves.sort_unstable();
        (leaves, balance)
    }

    #[test]
    fn each_leaf_is_in_exactly_one_part() {
        for seed in 0..20 {
            let mut all = Vec::new();
            walk(Span::WHOLE, seed, 7, &mut all);
            all.sort_unstable();
            for count in [1, 2, 3, 16, 257] {
                assert_eq!(in_parts(count, |_| seed), (all.clone(), 0));
            }
        }
    }

    #[test]
    fn parts_of_different_trees_do_not_balance() {
        for odd_one in 0..5 {
            assert_ne!(in_parts(5, |index| u64::from(index == odd_one)).1, 0);
        }
    }
}
