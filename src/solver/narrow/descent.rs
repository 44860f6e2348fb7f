//! Looks for few neurons under one group, by reweighted l1 minimisation over a pool that follows the solution.

use super::chambers::Chambers;
use super::equations::Equations;
use super::hinge::Hinge;
use super::knob;
use super::neighbours::neighbours;
use super::simplex::{Tableau, uniform};
use super::solution::Solution;
use super::symmetry::Symmetry;
use crate::base::error::Result;
use crate::base::monitor::Monitor;
use crate::base::number::scattered;
use crate::system::field::Dice;
use crate::system::matrix::Sparse;
use hashbrown::HashSet;
use itertools::Itertools;

pub struct Descent<'a> {
    pub symmetry: &'a Symmetry,
    pub solution: Solution,
    /// Hinges of other good solutions, the best first.
    pub spares: Vec<Hinge>,
    pub dice: Dice,
}

impl Descent<'_> {
    /// Goes on until so many pools in a row have brought no gain.
    pub fn run(&mut self, patience: usize, monitor: &Monitor) -> Result<()> {
        let mut failures = 0;
        while failures < patience {
            let before = self.solution.neurons;
            self.try_a_pool(monitor)?;
            failures = if 50 * self.solution.neurons < 49 * before { 0 } else { failures + 1 };
        }
        Ok(())
    }

    fn try_a_pool(&mut self, monitor: &Monitor) -> Result<()> {
        let t0 = std::time::Instant::now();
        let mut pool = self.pool(monitor)?;
        let t1 = t0.elapsed();
        pool.columns.push(pool.chambers.maximum());
        let Some(equations) = Equations::of(&pool.columns, pool.chambers.rows(), monitor)? else { return Ok(()) };
        let t2 = t0.elapsed();
        let hinge = |column: usize| pool.hinges[equations.columns[column]].clone();
        let price = |&column: &usize| Price {
            neurons: pool.neurons[column],
            length: pool.columns[column].iter().map(|(_, entry)| entry.abs()).sum::<i64>() as f64,
        };
        let prices = equations.columns.iter().map(price).collect_vec();
        let (best, records) = minimise(&equations, &prices, &mut self.dice, monitor)?;
        let t3 = t0.elapsed();
        let hinges = best.iter().map(|&(column, _)| hinge(column)).collect_vec();
        if neurons(&best, &prices) <= self.solution.neurons
            && !hinges.iter().sorted().eq(self.solution.hinges().sorted())
            && let Some(solution) = Solution::of(&hinges, self.symmetry, monitor)?
        {
            if solution.fits_in_doubles() { self.solution = solution; } else { eprintln!("too large"); }
        }
        let used = (0..prices.len()).filter_map(|column| Some((records[column]?, column))).sorted();
        self.spares = used.map(|(_, column)| hinge(column)).take(knob("SPARE", 4.0) as usize * hinges.len() + 100).collect();
        if knob("V", 0.0) > 1.0 {
            eprintln!("    |G|={} pool {} kept {} rank {} rows {} -> {} in {} orbits, spares {} | {t1:.1?} {t2:.1?} {t3:.1?} {:.1?}", self.symmetry.order(), pool.hinges.len(), prices.len(), equations.rows.len(), pool.chambers.rows(), self.solution.neurons, hinges.len(), self.spares.len(), t0.elapsed());
        }
        Ok(())
    }

    /// The solution comes first, so it is the first basis.
    fn pool(&mut self, monitor: &Monitor) -> Result<Pool> {
        let mut pool = Pool::new(self.symmetry);
        for hinge in self.solution.hinges().chain(&self.spares) {
            pool.add(hinge, self.symmetry);
            monitor.checkpoint()?;
        }
        let good = self.solution.hinges().chain(self.spares.iter().take(self.solution.hinges().len())).collect_vec();
        let fresh = knob("FRESH", 300.0) as usize;
        let wanted = pool.hinges.len() + fresh;
        for hinge in neighbours(&good, self.symmetry, &pool.chambers, fresh * knob("CAND", 100.0) as usize, &mut self.dice, monitor)? {
            if pool.hinges.len() < wanted {
                pool.add(&hinge, self.symmetry);
                monitor.checkpoint()?;
            }
        }
        Ok(pool)
    }
}

/// Hinges from different orbits, with their orbits' sizes and their columns.
struct Pool {
    chambers: Chambers,
    hinges: Vec<Hinge>,
    neurons: Vec<usize>,
    columns: Vec<Sparse>,
    seen: HashSet<u64>,
}

impl Pool {
    fn new(symmetry: &Symmetry) -> Self {
        let chambers = Chambers::new(symmetry);
        Self { chambers, hinges: Vec::new(), neurons: Vec::new(), columns: Vec::new(), seen: HashSet::new() }
    }

    /// A hinge is passed over if another does the same at the same price.
    fn add(&mut self, hinge: &Hinge, symmetry: &Symmetry) {
        if !self.seen.insert(symmetry.mark(hinge)) {
            return;
        }
        let mut column = self.chambers.column(hinge);
        column.retain(|&(row, _)| !self.chambers.is_free(row));
        let Some(&(_, first)) = column.first() else { return };
        let common = first.signum() * column.iter().fold(0, |common, &(_, entry)| num_integer::gcd(common, entry));
        column.iter_mut().for_each(|(_, entry)| *entry /= common);
        let neurons = symmetry.neurons(hinge);
        let mixed = |mark: u64, &(row, entry): &(u32, i64)| scattered(mark ^ u64::from(row) << 32 ^ entry as u64);
        if self.seen.insert(column.iter().fold(scattered(neurons as u64), mixed)) {
            self.hinges.push(hinge.clone());
            self.neurons.push(neurons);
            self.columns.push(column);
        }
    }
}

struct Price {
    neurons: usize,
    /// The column's l1 norm.
    length: f64,
}

/// Columns with the sizes of their values.
type Support = Vec<(usize, f64)>;

fn neurons(support: &Support, prices: &[Price]) -> usize {
    support.iter().map(|&(column, _)| prices[column].neurons).sum()
}

/// The best support, and for each column the fewest neurons of a support that had it.
fn minimise(
    equations: &Equations,
    prices: &[Price],
    dice: &mut Dice,
    monitor: &Monitor,
) -> Result<(Support, Vec<Option<usize>>)> {
    let mut tableau = Tableau::new(equations, monitor)?;
    let (mut best, mut records) = (tableau.solution(), vec![None; prices.len()]);
    for _ in 0..knob("ROUNDS", 4.0) as usize {
        let spread = uniform(dice);
        let mut softness = knob("E0", 0.3) + knob("E1", 1.5) * spread * spread;
        let mut noise = knob("NOISE", 1.0);
        let roots = dice.below(knob("AL", 2.0) as usize);
        let scales = prices.iter().map(|price| price.length * [1.0, (price.neurons as f64).sqrt(), price.neurons as f64][roots]).collect_vec();
        let (mut support, mut last) = (best.clone(), usize::MAX);
        for _ in 0..knob("CYC", 6.0) as usize {
            let mass: f64 = support.iter().map(|&(column, value)| value * scales[column]).sum();
            let floor = softness * mass / neurons(&support, prices) as f64;
            let mut weights = scales.iter().map(|scale| scale * (1.0 + noise * uniform(dice))).collect_vec();
            for &(column, value) in &support {
                weights[column] *= floor / (floor + value * scales[column] / prices[column].neurons as f64);
            }
            tableau.minimise(&weights, (knob("STEPS", 2.0) * equations.rows.len() as f64) as usize + 10, dice, monitor)?;
            support = tableau.solution();
            let count = neurons(&support, prices);
            for &(column, _) in &support {
                records[column] = Some(records[column].map_or(count, |record: usize| record.min(count)));
            }
            if count <= neurons(&best, prices) && !support.is_empty() {
                best = support.clone();
            }
            if std::mem::replace(&mut last, count) == count {
                break;
            }
            (softness, noise) = (softness * knob("FALL", 0.4), knob("NOISE2", 0.1));
        }
    }
    Ok((best, records))
}
