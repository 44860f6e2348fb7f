//! Walls of the normal fans inside the sorted chamber, and the lengths of their edges.

use super::limbs::{Width, load};
use crate::base::error::Result;
use crate::base::limits::COORDINATES;
use crate::base::monitor::Monitor;
use crate::base::number::Natural;
use crate::claim::Sides;
use itertools::Itertools;
use rayon::prelude::*;

/// `eta_L - eta_R` for one order of the coordinates, padded with zeros.
pub type Word = [i8; COORDINATES];

/// The normal `w` of a hyperplane `w.x = 0` that cuts the sorted chamber. Its entries are coprime
/// and the first that is not zero is positive, so each hyperplane has one name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wall(Word);

impl Wall {
    /// The wall across which an atom with this word changes its vertex, and the edge's lattice length.
    #[inline(always)]
    pub fn of(word: &Word) -> Option<(Self, u8)> {
        let sums = prefix_sums(word);
        let dips = negatives_of(&sums);
        let rises = support_of(&sums) & !dips;
        if rises == 0 || dips == 0 {
            return None;
        }
        let first = word[(rises | dips).trailing_zeros() as usize];
        if first == 1 || (first > 0 && word.iter().fold(false, |found, entry| found | (entry.unsigned_abs() == 1))) {
            return Some((Self(*word), 1));
        }
        let length = (1..=first.abs()).rev().find(|divisor| word.iter().all(|entry| entry % divisor == 0))?;
        Some((Self(word.map(|entry| entry / (length * first.signum()))), length.unsigned_abs()))
    }

    pub fn normal(&self) -> &Word {
        &self.0
    }

    /// The sum of the entries' sizes. An atom of degree `k` has no wall larger than `2 k`.
    pub fn size(&self) -> usize {
        self.0.iter().map(|entry| usize::from(entry.unsigned_abs())).sum()
    }

    /// `w.r_1` to `w.r_n`.
    #[inline]
    pub fn on_rays(&self) -> Word {
        prefix_sums(&self.0)
    }
}

#[inline]
fn prefix_sums(word: &Word) -> Word {
    // As digits in base 256, the sums are the entries times 1 1 .. 1. A prefix sum is a difference
    // of two counts of pairs, so it is at most the degree in size, and fits a digit.
    const ONES: u128 = u128::MAX / 255;
    const SIGNS: u128 = ONES << 7;
    let entries = (u128::from_le_bytes(word.map(i8::cast_unsigned)) ^ SIGNS).wrapping_sub(SIGNS);
    (entries.wrapping_mul(ONES).wrapping_add(SIGNS) ^ SIGNS).to_le_bytes().map(u8::cast_signed)
}

/// A bit for each negative entry.
#[inline(always)]
pub(super) fn negatives_of(word: &Word) -> u64 {
    // The product moves the eight sign bits to its top byte, and no two of its terms meet.
    let gather = |half: u64| (half >> 7 & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let bytes = u128::from_le_bytes(word.map(i8::cast_unsigned));
    gather(bytes as u64) | gather((bytes >> 64) as u64) << 8
}

/// A bit for each entry that is not zero.
#[inline(always)]
pub(super) fn support_of(word: &Word) -> u64 {
    // Adding 127 to the low seven bits of a byte sets its top bit unless they are zero.
    const LOW: u128 = u128::MAX / 255 * 127;
    let bytes = u128::from_le_bytes(word.map(i8::cast_unsigned));
    negatives_of(&((bytes & LOW).wrapping_add(LOW) | bytes).to_le_bytes().map(u8::cast_signed))
}

/// Walls, each with the length of its edge in LEFT and in RIGHT.
#[derive(Debug, Clone)]
pub struct WallTable {
    pub walls: Vec<Wall>,
    pub(super) limbs: usize,
    pub(super) lengths: Vec<u64>,
}

impl WallTable {
    pub(super) fn new(limbs: usize) -> Self {
        Self { walls: Vec::new(), limbs, lengths: Vec::new() }
    }

    /// Joins sorted parts that follow one another, and adds in the strays, which are in no order.
    pub(super) fn joined(width: impl Width, mut parts: Vec<Self>, strays: &[Self], monitor: &Monitor) -> Result<Self> {
        let mut strays: Vec<(Wall, &[u64])> = strays.iter().flat_map(|table| table.entries(width)).collect();
        strays.par_sort_unstable_by_key(|&(wall, _)| wall);
        parts.retain(|part| !part.walls.is_empty());
        parts.insert(0, Self::new(width.limbs()));
        let start =
            |part: &Self| part.walls.first().map_or(0, |first| strays.partition_point(|(wall, _)| wall < first));
        let starts: Vec<usize> = parts.iter().map(start).chain([strays.len()]).collect();
        let shares = || starts.par_windows(2).map(|ends| &strays[ends[0]..ends[1]]);
        let size = |(part, share): (&Self, &[(Wall, &[u64])])| {
            part.walls.len()
                + share
                    .iter()
                    .map(|(wall, _)| wall)
                    .dedup()
                    .filter(|wall| part.walls.binary_search(wall).is_err())
                    .count()
        };
        let sizes: Vec<usize> = parts.par_iter().zip(shares()).map(size).collect();
        let count = sizes.iter().sum();
        monitor.reserve(count * (size_of::<Wall>() + 8 * width.both()))?;
        let walls = rayon::iter::repeat_n(Wall(Word::default()), count).collect();
        let mut table = Self { walls, limbs: width.limbs(), lengths: vec![0; count * width.both()] };
        let (mut walls, mut lengths) = (&mut table.walls[..], &mut table.lengths[..]);
        let room = |&size: &usize| walls.split_off_mut(..size).zip(lengths.split_off_mut(..size * width.both()));
        let rooms: Vec<_> = sizes.iter().filter_map(room).collect();
        parts.into_par_iter().zip_eq(shares()).zip_eq(rooms).for_each(|((part, share), (walls, lengths))| {
            let mut filled = 0;
            for (wall, more) in part.entries(width).merge_by(share.iter().copied(), |a, b| a.0 <= b.0) {
                filled += usize::from(filled == 0 || walls[filled - 1] != wall);
                walls[filled - 1] = wall;
                width.add(&mut lengths[(filled - 1) * width.both()..], more, 1);
            }
        });
        Ok(table)
    }

    fn entries(&self, width: impl Width) -> impl Iterator<Item = (Wall, &[u64])> {
        self.walls.iter().copied().zip(self.lengths.chunks_exact(width.both()))
    }

    pub fn lengths(&self, index: usize) -> Sides<Natural> {
        Sides::from_fn(|side| load(&self.raw_lengths(self.limbs, index)[side * self.limbs..][..self.limbs]))
    }

    /// The indices of the walls whose two lengths differ.
    pub fn differing(&self) -> impl ParallelIterator<Item = usize> + '_ {
        (0..self.walls.len())
            .into_par_iter()
            .with_min_len(4096)
            .filter(|&index| !self.limbs.sides_agree(self.raw_lengths(self.limbs, index)))
    }

    #[inline(always)]
    pub(super) fn raw_lengths(&self, width: impl Width, index: usize) -> &[u64] {
        &self.lengths[index * width.both()..][..width.both()]
    }

    /// Appends the wall, with `factor * lengths`.
    #[inline(always)]
    pub(super) fn push(&mut self, width: impl Width, wall: Wall, lengths: &[u64], factor: u8) {
        let start = self.lengths.len();
        self.walls.push(wall);
        self.lengths.extend_from_slice(&lengths[..width.both()]);
        if factor > 1 {
            width.add(&mut self.lengths[start..], lengths, u64::from(factor) - 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn packed_arithmetic_is_that_of_the_entries(sums in prop::array::uniform16(prop_oneof![Just(0), -16i8..=16])) {
            let word: Word = std::array::from_fn(|i| sums[i] - i.checked_sub(1).map_or(0, |before| sums[before]));
            let bits = |holds: fn(i8) -> bool| (0..COORDINATES).map(|i| u64::from(holds(word[i])) << i).sum::<u64>();
            prop_assert_eq!(prefix_sums(&word), sums);
            prop_assert_eq!(negatives_of(&word), bits(|entry| entry < 0));
            prop_assert_eq!(support_of(&word), bits(|entry| entry != 0));
        }
    }
}
