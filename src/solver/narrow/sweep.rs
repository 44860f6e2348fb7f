//! Goes from all permutations down through ever smaller groups, and follows the best of each size.

use super::hinge::Permutation;
use super::knob;
use super::round::{Attempt, Narrowing, Start};
use super::solution::Solution;
use super::symmetry::Symmetry;
use crate::base::error::Result;
use crate::base::monitor::Monitor;
use crate::base::spread::spread;
use crate::system::field::Dice;
use hashbrown::HashMap;
use itertools::Itertools;

/// `take` gets ever narrower solutions, each with a group that contains `least`.
pub fn search(
    start: Solution,
    least: &Symmetry,
    effort: u8,
    monitor: &Monitor,
    mut take: impl FnMut(&Solution, &Symmetry) -> Result<()>,
) -> Result<()> {
    let (n, all) = (least.n, Symmetry::symmetric(least.n));
    take(&start, &all)?;
    let mut fewest = start.neurons;
    let top = Attempt { generators: all.generators.clone(), solution: start, spares: Vec::new() };
    let mut sweep = Sweep { least, breadth: knob("B", 4.0) as usize, most_orbits: knob("MO", 200.0) as usize, dice: Dice(0), monitor };
    for _ in 0..=effort {
        sweep.run(top.clone(), |attempt| {
            if attempt.solution.neurons >= fewest {
                return Ok(());
            }
            fewest = attempt.solution.neurons;
            take(&attempt.solution, &Symmetry::generated_by(n, attempt.generators.clone()))
        })?;
    }
    Ok(())
}

pub struct Sweep<'a> {
    /// Every group contains this one.
    pub least: &'a Symmetry,
    /// The groups that are tried in one round.
    pub breadth: usize,
    /// A group is passed over if the solution falls into more orbits under it.
    pub most_orbits: usize,
    pub dice: Dice,
    pub monitor: &'a Monitor,
}

/// A subgroup that is yet to be tried, with the attempt that it would start from.
struct Branch {
    from: usize,
    order: usize,
    class: u64,
    generators: Vec<Permutation>,
}

impl Sweep<'_> {
    /// `offer` gets the best attempt under the groups of each size. Gives all the attempts that were followed.
    pub fn run(&mut self, top: Attempt, mut offer: impl FnMut(&Attempt) -> Result<()>) -> Result<Vec<Attempt>> {
        let mut starts = vec![self.start(&top, &top.generators)];
        let (mut followed, mut branches, mut ceiling) = (Vec::new(), Vec::new(), self.symmetry(&top).order());
        loop {
            let mut best = self.round(starts, 1)?;
            best.truncate(self.breadth.div_ceil(4));
            let again = best.iter().map(|attempt| self.start(attempt, &attempt.generators)).collect();
            let best = self.round(again, knob("PAT", 2.0) as usize)?;
            offer(&best[0])?;
            for attempt in best {
                branches.extend(self.branches(&attempt, followed.len())?);
                followed.push(attempt);
            }
            branches.retain(|branch| branch.order < ceiling);
            let Some(largest) = branches.iter().map(|branch| branch.order).max() else { return Ok(followed) };
            ceiling = largest / 2 + 1;
            let due = branches.iter().filter(|branch| branch.order >= ceiling);
            starts = self.choose(due.collect(), &followed);
        }
    }

    /// The narrowest first.
    fn round(&self, starts: Vec<Start>, patience: usize) -> Result<Vec<Attempt>> {
        let (n, parts) = (self.least.n, starts.len());
        let mut attempts = spread(&Narrowing { n, starts, patience }, parts, self.monitor)?;
        attempts.sort_by_key(|attempt| attempt.solution.neurons);
        Ok(attempts)
    }

    fn branches(&mut self, attempt: &Attempt, from: usize) -> Result<Vec<Branch>> {
        let (larger, mut branches) = (self.symmetry(attempt), Vec::new());
        for group in larger.subgroups(self.least, &mut self.dice) {
            if attempt.solution.neurons <= self.most_orbits * group.order()
                && attempt.solution.split(&larger, &group).hinges().len() <= self.most_orbits
            {
                let class = group.marks(&group.elements);
                branches.push(Branch { from, order: group.order(), class, generators: group.generators });
            }
            self.monitor.checkpoint()?;
        }
        Ok(branches)
    }

    /// Narrow attempts come first, but each kind of group has its turn before any has a second.
    fn choose(&mut self, mut branches: Vec<&Branch>, followed: &[Attempt]) -> Vec<Start> {
        branches.sort_by_cached_key(|branch| (followed[branch.from].solution.neurons, self.dice.below(1 << 16)));
        let mut turns = HashMap::new();
        branches.sort_by_cached_key(|branch| *turns.entry(branch.class).and_modify(|turn| *turn += 1).or_insert(0));
        let chosen = branches.iter().take(self.breadth);
        chosen.map(|branch| self.start(&followed[branch.from], &branch.generators)).collect_vec()
    }

    fn start(&mut self, from: &Attempt, generators: &[Permutation]) -> Start {
        Start { from: from.clone(), generators: generators.to_vec(), seed: self.dice.below(1 << 30) as u64 }
    }

    fn symmetry(&self, attempt: &Attempt) -> Symmetry {
        Symmetry::generated_by(self.least.n, attempt.generators.clone())
    }
}
