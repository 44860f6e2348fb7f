//! One round of the search: descents under several groups, which need nothing of each other.

use super::descent::Descent;
use super::hinge::{Hinge, Permutation};
use super::knob;
use super::solution::Solution;
use super::symmetry::Symmetry;
use crate::base::error::Result;
use crate::base::monitor::Monitor;
use crate::base::spread::{Part, Task};
use crate::system::field::Dice;
use crate::system::orbits::enumerate;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

/// Where a descent under one group stands.
#[derive(Clone, Serialize, Deserialize)]
pub struct Attempt {
    pub generators: Vec<Permutation>,
    pub solution: Solution,
    pub spares: Vec<Hinge>,
}

/// An attempt, and its own group or a subgroup under which to go on.
#[derive(Serialize, Deserialize)]
pub struct Start {
    pub from: Attempt,
    pub generators: Vec<Permutation>,
    pub seed: u64,
}

/// It has a part for each start.
#[derive(Serialize, Deserialize)]
pub struct Narrowing {
    pub n: usize,
    pub starts: Vec<Start>,
    pub patience: usize,
}

impl Task for Narrowing {
    const STAGE: &'static str = "narrowing the network";
    /// The hinges up to degree 2, by their orbits under all permutations.
    type Prepared = Vec<Hinge>;
    type Answer = Attempt;

    fn prepare(&self, monitor: &Monitor) -> Result<Vec<Hinge>> {
        let simple = enumerate(self.n, 2, monitor)?.iter().filter_map(Hinge::of).collect_vec();
        let all = Symmetry::symmetric(self.n);
        monitor.begin(Self::STAGE, 0)?;
        Ok(simple.into_iter().unique_by(|hinge| all.mark(hinge)).collect())
    }

    fn perform(&self, simple: &Vec<Hinge>, part: Part, monitor: &Monitor) -> Result<Attempt> {
        let Start { from, generators, seed } = &self.starts[part.index];
        let [larger, symmetry] = [&from.generators, generators].map(|all| Symmetry::generated_by(self.n, all.clone()));
        let solution = from.solution.split(&larger, &symmetry);
        let inherited = from.spares.iter().flat_map(|hinge| symmetry.split(hinge, &larger));
        let mut spares = inherited.take(knob("KEEP", 2.0) as usize * solution.hinges().len() + 200).collect_vec();
        let all = Symmetry::symmetric(self.n);
        let simple = simple.iter().flat_map(|hinge| symmetry.split(hinge, &all));
        spares.extend(simple.sorted_by_cached_key(|hinge| symmetry.neurons(hinge)).take(knob("LOW", 600.0) as usize));
        let mut descent = Descent { symmetry: &symmetry, solution, spares, dice: Dice(*seed) };
        let t = std::time::Instant::now();
        let orbits = descent.solution.hinges().len();
        descent.run(self.patience, monitor)?;
        if knob("V", 0.0) > 0.0 { eprintln!("  {} -> {} {:?}: {} ({orbits}) -> {} ({}) {:.1?}", larger.order(), symmetry.order(), symmetry.in_cycles().join(","), from.solution.neurons, descent.solution.neurons, descent.solution.hinges().len(), t.elapsed()); }
        Ok(Attempt { generators: generators.clone(), solution: descent.solution, spares: descent.spares })
    }
}
