//! Random choices that are the same on every run.

use itertools::Itertools;

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    /// The first so many items become a random choice of them all.
    pub fn shuffle<T>(&mut self, items: &mut [T], count: usize) {
        (0..count).for_each(|i| items.swap(i, i + self.below(items.len() - i)));
    }

    pub fn letters<const COUNT: usize>(&mut self, n: usize) -> [char; COUNT] {
        let mut letters = ('a'..).take(n).collect_vec();
        self.shuffle(&mut letters, COUNT);
        std::array::from_fn(|i| letters[i])
    }

    pub fn digits(&mut self, count: usize) -> String {
        (0..count).map(|i| if i == 0 { 1 + self.below(9) } else { self.below(10) }).join("")
    }
}
