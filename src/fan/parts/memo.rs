//! The moves near the root, which every part would make again, kept for the next part of the same worker.

use super::place::{Move, Place};
use crate::base::monitor::Monitor;
use hashbrown::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const MOST_BYTES: usize = 1 << 30;

/// It serves one job.
#[derive(Default)]
pub struct Memo(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    moves: HashMap<([usize; 2], usize), Arc<Move>>,
    bytes: usize,
}

impl Memo {
    pub fn get(&self, place: Place) -> Option<Arc<Move>> {
        self.kept().moves.get(&key(place)).cloned()
    }

    pub fn offer(&self, place: Place, next: &Arc<Move>, monitor: &Monitor) {
        let (mut kept, bytes) = (self.kept(), next.bytes());
        if kept.bytes + bytes <= MOST_BYTES.min(monitor.room() / 2) {
            kept.bytes += bytes;
            kept.moves.insert(key(place), next.clone());
        }
    }

    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Only a place with shares is shared. Two with the same shares lie on one path, and so at different depths.
fn key(place: Place) -> ([usize; 2], usize) {
    (place.span.name(), place.depth)
}
