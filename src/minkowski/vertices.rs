//! Every vertex of LEFT and RIGHT in the sorted chamber: one for each cell that the walls cut it into.
//!
//! The chamber is the orthant of the gaps `x_i - x_(i+1)`. A cell's vertex is the first vertex of
//! the walk, less the edge of each wall that has the cell on its negative side.

use super::NormalFan;
use super::sums::Equality;
use crate::base::cone::{Cone, Sign};
use crate::base::error::{Result, cross_check};
use crate::base::int::{Int, add_multiple};
use crate::base::monitor::Monitor;
use crate::base::number::Integer;
use itertools::Itertools;
use rayon::prelude::*;

/// The chamber is first cut into about this many parts, which are dealt out in a scattered order so
/// that the time for the first ones predicts the whole.
const PARTS: usize = 4096;

/// Takes each vertex as it is found.
pub type Listing<'a> = &'a mut dyn FnMut(&[Integer]) -> Result<()>;

struct Crossing {
    on_rays: Vec<Int>,
    normal: Vec<Int>,
    /// Minus the edge's length in LEFT and in RIGHT.
    steps: [Int; 2],
}

struct Region {
    cone: Cone,
    /// The walls that cut it.
    walls: Vec<u32>,
    /// The vertex of LEFT, then that of RIGHT, if all those walls were on the positive side.
    vertices: Vec<Int>,
}

struct Enumeration<'a> {
    n: usize,
    crossings: Vec<Crossing>,
    monitor: &'a Monitor,
}

/// Counts the vertices of two sums that were proved equal, and compares each pair once more. With a
/// listing it works on one thread.
pub fn enumerate(equality: &Equality, fan: &NormalFan, mut listing: Option<Listing>, monitor: &Monitor) -> Result<u64> {
    let (n, walls) = (equality.n, &fan.table.walls);
    monitor.begin("cutting up the chamber", 0)?;
    monitor.reserve(walls.len() * (2 * n + 8) * size_of::<Int>())?;
    let ints = |entries: &[i8]| entries.iter().map(|&entry| Int::Small(entry.into())).collect();
    let crossing = |index: usize| {
        let steps = fan.table.lengths(index).both().map(|length| (-equality.as_reported(length.clone())).into());
        Crossing { on_rays: ints(&walls[index].on_rays()[..n - 1]), normal: ints(&walls[index].normal()[..n]), steps }
    };
    let enumeration = Enumeration { n, crossings: scattered(walls.len()).map(crossing).collect(), monitor };
    let vertices =
        fan.walk.corners[0].both().into_iter().flatten().map(|x| equality.as_reported(x.clone()).into()).collect();
    let mut parts =
        vec![Region { cone: Cone::orthant(n - 1, n - 1), walls: (0..walls.len() as u32).collect(), vertices }];
    while parts.len() < PARTS.min((1 << 25) / walls.len().max(1)) {
        let Some(largest) =
            parts.iter().position_max_by_key(|part| part.walls.len()).filter(|&i| !parts[i].walls.is_empty())
        else {
            break;
        };
        let halves = enumeration.halves(&parts.swap_remove(largest))?;
        parts.extend(halves);
    }
    monitor.begin("enumerating the vertices", parts.len())?;
    let mut parts: Vec<Option<Region>> = parts.into_iter().map(Some).collect();
    let parts = scattered(parts.len()).filter_map(move |index| parts[index].take());
    match &mut listing {
        Some(listing) => parts.map(|part| enumeration.cells(part, Some(*listing))).sum(),
        None => parts.par_bridge().map(|part| enumeration.cells(part, None)).sum(),
    }
}

fn scattered(count: usize) -> impl Iterator<Item = usize> {
    (0..count).sorted_by_key(|&index| (index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl Enumeration<'_> {
    fn cells(&self, part: Region, mut listing: Option<Listing>) -> Result<u64> {
        let (mut waiting, mut cells) = (vec![part], 0);
        while let Some(region) = waiting.pop() {
            if !region.walls.is_empty() {
                waiting.extend(self.halves(&region)?);
                continue;
            }
            let (left, right) = region.vertices.split_at(self.n);
            cross_check(left == right, || "a vertex differs, though all rays and walls agree".into())?;
            listing.iter_mut().try_for_each(|listing| listing(&left.iter().map(Int::big).collect_vec()))?;
            cells += 1;
            if cells % 256 == 0 {
                self.monitor.checkpoint()?;
            }
        }
        self.monitor.advance(1).map(|()| cells)
    }

    fn halves(&self, region: &Region) -> Result<[Region; 2]> {
        let (first, others) = (&self.crossings[region.walls[0] as usize], &region.walls[1..]);
        let mut halves = region.cone.split(&first.on_rays, self.monitor)?.map(|cone| {
            let (mut walls, mut vertices) = (Vec::new(), region.vertices.clone());
            for &wall in others {
                let crossing = &self.crossings[wall as usize];
                match cone.sign(&crossing.on_rays) {
                    Sign::Both => walls.push(wall),
                    Sign::Negative => self.cross(crossing, &mut vertices),
                    Sign::Positive | Sign::Zero => {}
                }
            }
            Region { cone, walls, vertices }
        });
        self.cross(first, &mut halves[1].vertices);
        Ok(halves)
    }

    fn cross(&self, crossing: &Crossing, vertices: &mut [Int]) {
        vertices
            .chunks_mut(self.n)
            .zip(&crossing.steps)
            .for_each(|(vertex, step)| add_multiple(vertex, step, &crossing.normal));
    }
}
