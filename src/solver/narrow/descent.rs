//! Looks for few neurons under one group, by reweighted l1 minimisation over a pool that follows the solution.

use super::chambers::Chambers;
use super::equations::Equations;
use super::hinge::Hinge;
use super::knob;
use super::pool::neighbours;
use super::simplex::{Tableau, uniform};
use super::symmetry::Symmetry;
use crate::base::error::Result;
use crate::base::monitor::Monitor;
use crate::base::number::scattered;
use crate::system::field::Dice;
use crate::system::matrix::Sparse;
use hashbrown::HashSet;
use itertools::Itertools;

pub struct Descent<'a> {
    symmetry: &'a Symmetry,
    /// A hinge from each orbit of the best solution so far.
    pub solution: Vec<Hinge>,
    pub neurons: usize,
    /// Hinges of other good solutions.
    pub spares: Vec<Hinge>,
    pub work: usize,
    dice: Dice,
}

/// Hinges from different orbits, with their columns.
struct Pool {
    chambers: Chambers,
    hinges: Vec<Hinge>,
    columns: Vec<Sparse>,
    seen: HashSet<u64>,
}

impl Pool {
    fn add(&mut self, hinge: &Hinge, symmetry: &Symmetry) {
        if !self.seen.insert(symmetry.mark(hinge)) { return; }
        let mut column = self.chambers.column(hinge);
        column.retain(|&(row, _)| !self.chambers.is_free(row));
        let mark = column.iter().fold(0, |mark, &(row, entry)| scattered(mark ^ u64::from(row) << 32 ^ entry.cast_unsigned()));
        if !column.is_empty() && self.seen.insert(mark) {
            self.hinges.push(hinge.clone());
            self.columns.push(column);
        }
    }
}

impl<'a> Descent<'a> {
    pub fn new(symmetry: &'a Symmetry, solution: Vec<Hinge>, spares: Vec<Hinge>, dice: Dice) -> Self {
        let neurons = solution.iter().map(|hinge| symmetry.neurons(hinge)).sum();
        Self { symmetry, solution, neurons, spares, work: 0, dice }
    }

    pub fn improve(&mut self, fresh: usize, rounds: usize, monitor: &Monitor) -> Result<()> {
        let t0 = std::time::Instant::now();
        let chambers = Chambers::new(self.symmetry);
        let mut pool = Pool { chambers, hinges: Vec::new(), columns: Vec::new(), seen: HashSet::new() };
        for hinge in &self.solution {
            pool.add(hinge, self.symmetry);
            monitor.checkpoint()?;
        }
        for hinge in &self.spares {
            pool.add(hinge, self.symmetry);
            monitor.checkpoint()?;
        }
        let t1 = t0.elapsed();
        let from = self.solution.iter().chain(self.spares.iter().take(self.solution.len())).cloned().collect_vec();
        let near = neighbours(&from, self.symmetry, &pool.chambers, fresh * knob("CAND", 60.0) as usize, &mut self.dice, monitor)?;
        let wanted = pool.hinges.len() + fresh;
        for hinge in near.iter() {
            if pool.hinges.len() < wanted {
                pool.add(hinge, self.symmetry);
                monitor.checkpoint()?;
            }
        }
        pool.columns.push(pool.chambers.maximum());
        let t2 = t0.elapsed();
        let Some(equations) = Equations::of(&pool.columns, pool.chambers.rows(), monitor)? else { eprintln!("infeasible"); return Ok(()) };
        let t3 = t0.elapsed();
        let sizes = equations.columns.iter().map(|&column| self.symmetry.neurons(&pool.hinges[column])).collect_vec();
        let scales = equations.columns.iter().map(|&column| f64::from(pool.hinges[column].degree()).powf(knob("SC", 0.5))).collect_vec();
        let mut tableau = Tableau::new(&equations, monitor)?;
        let t4 = t0.elapsed();
        let cost = |solution: &[(usize, f64)]| solution.iter().map(|&(column, _)| sizes[column]).sum::<usize>();
        let mut best = tableau.solution();
        let mut used = vec![usize::MAX; sizes.len()];
        let mut log = Vec::new();
        let cycle = knob("CYC", 4.0) as usize;
        for round in 0..rounds * cycle {
            let current = if round % cycle == 0 { best.clone() } else { tableau.solution() };
            let typical = current.iter().map(|&(column, value)| value * scales[column]).sum::<f64>() / cost(&current) as f64;
            let mut floor = typical * knob("EPS", 4.0);
            for _ in 0..round % cycle { floor *= knob("FALL", 0.3); }
            let mut weights = scales.clone();
            for &(column, value) in &current {
                weights[column] *= floor / (floor + value * scales[column] / sizes[column] as f64);
            }
            let noise = if round % cycle == 0 { knob("NOISE", 1.0) } else { knob("NOISE2", 0.1) };
            weights.iter_mut().for_each(|weight| *weight *= 1.0 + noise * uniform(&mut self.dice));
            tableau.minimise(&weights, (knob("STEPS", 2.0) * equations.rows.len() as f64) as usize + 10, &mut self.dice, monitor)?;
            let found = tableau.solution();
            let neurons = cost(&found);
            log.push(neurons);
            found.iter().for_each(|&(column, _)| used[column] = used[column].min(neurons));
            if neurons <= cost(&best) {
                best = found;
            }
        }
        self.work += tableau.work;
        let hinge = |column: usize| pool.hinges[equations.columns[column]].clone();
        let columns = best.iter().map(|&(column, _)| pool.columns[equations.columns[column]].clone()).chain([pool.chambers.maximum()]).collect_vec();
        let ok = Equations::of(&columns, pool.chambers.rows(), monitor)?.is_some();
        if ok && cost(&best) <= self.neurons {
            self.neurons = cost(&best);
            self.solution = best.iter().map(|&(column, _)| hinge(column)).collect();
        }
        self.spares = (0..sizes.len()).filter(|&column| used[column] < usize::MAX).sorted_by_key(|&column| used[column]).map(hinge).collect();
        self.spares.truncate(knob("SPARE", 4.0) as usize * self.solution.len() + 100);
        if knob("V", 0.0) > 0.0 {
            log.truncate(12);
            eprintln!("  |G|={} pool {} kept {} rank {} rows {} -> {} in {} orbits ok {ok} spares {} | {t1:.1?} {t2:.1?} {t3:.1?} {t4:.1?} {:.1?} work {}M {log:?}", self.symmetry.order(), pool.hinges.len(), sizes.len(), equations.rows.len(), pool.chambers.rows(), self.neurons, self.solution.len(), self.spares.len(), t0.elapsed(), tableau.work / 1000000);
        }
        Ok(())
    }
}
