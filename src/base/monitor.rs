//! Progress and limits of one job, shared by its threads.

use super::error::{Error, Result};
use super::job::Workers;
use super::words::grouped;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Asking the system for the memory in use takes microseconds, so it is done only this often.
const MEMORY_POLL_MS: u64 = 2;

/// Watches one job: it ends the work with [`Error::Stopped`] at a limit, or when told to.
#[derive(Debug)]
pub struct Monitor {
    started: Instant,
    time_limit: Option<Duration>,
    memory_limit: Option<u64>,
    last_poll_ms: AtomicU64,
    stopped: OnceLock<String>,
    stage: Mutex<&'static str>,
    done: AtomicU64,
    total: AtomicU64,
    workers: Option<Elsewhere>,
}

/// A monitor can be printed, and shared across a caught panic, whatever its workers are.
struct Elsewhere(AssertUnwindSafe<Arc<dyn Workers>>);

impl std::fmt::Debug for Elsewhere {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} parts", self.0.parts())
    }
}

/// How far the current stage is. A total of 0 is unknown.
pub struct Progress {
    pub stage: &'static str,
    pub done: u64,
    pub total: u64,
}

impl Default for Monitor {
    fn default() -> Self {
        Self::new()
    }
}

impl Monitor {
    /// A monitor without limits. Its clock starts now.
    pub fn new() -> Self {
        Self {
            started: Instant::now(),
            time_limit: None,
            memory_limit: None,
            last_poll_ms: AtomicU64::new(0),
            stopped: OnceLock::new(),
            stage: Mutex::new("reading the input"),
            done: AtomicU64::new(0),
            total: AtomicU64::new(0),
            workers: None,
        }
    }

    /// Ends the work once this much time has passed since [`Monitor::new`].
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Ends the work once the whole process holds, or is about to hold, this many bytes.
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Has long checks and searches done in parts, by these workers.
    #[must_use]
    pub fn with_workers(self, workers: Arc<dyn Workers>) -> Self {
        Self { workers: Some(Elsewhere(AssertUnwindSafe(workers))), ..self }
    }

    pub(crate) fn workers(&self) -> Option<&dyn Workers> {
        self.workers.as_ref().map(|workers| &**workers.0)
    }

    /// Ends the work soon. Any thread may call this.
    pub fn interrupt(&self) {
        self.stop("interrupted");
    }

    pub(crate) fn begin(&self, stage: &'static str, total: usize) -> Result<()> {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        self.done.store(0, Relaxed);
        self.set_total(total);
        self.checkpoint()
    }

    pub(crate) fn set_total(&self, total: usize) {
        self.total.store(total as u64, Relaxed);
    }

    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        self.done.fetch_add(steps as u64, Relaxed);
        self.checkpoint()
    }

    pub(crate) fn progress(&self) -> Progress {
        let stage = *self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        Progress { stage, done: self.done.load(Relaxed), total: self.total.load(Relaxed) }
    }

    /// Fails once a limit has been reached.
    pub(crate) fn checkpoint(&self) -> Result<()> {
        let elapsed = self.started.elapsed();
        if let Some(limit) = self.time_limit.filter(|&limit| elapsed >= limit) {
            self.stop(&format!("reached the time limit of {} s", limit.as_secs_f64()));
        }
        let now_ms = elapsed.as_millis() as u64;
        if now_ms >= self.last_poll_ms.load(Relaxed) + MEMORY_POLL_MS {
            self.last_poll_ms.store(now_ms, Relaxed);
            return self.reserve(0);
        }
        self.status()
    }

    /// Fails if this many more bytes would pass the memory limit. Call it before a large allocation.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<()> {
        if let Some(limit) = self.memory_limit.filter(|&limit| resident().saturating_add(bytes) as u64 > limit) {
            self.stop(&format!("reached the memory limit of {} MB", grouped(limit / 1_000_000)));
        }
        self.status()
    }

    /// The bytes that are left below the memory limit.
    pub(crate) fn room(&self) -> usize {
        let limit = self.memory_limit.and_then(|limit| usize::try_from(limit).ok());
        limit.map_or(usize::MAX, |limit| limit.saturating_sub(resident()))
    }

    /// Fails if the work has been stopped already.
    pub(crate) fn status(&self) -> Result<()> {
        self.stopped.get().map_or(Ok(()), |why| Err(Error::Stopped(why.clone())))
    }

    fn stop(&self, reason: &str) {
        self.stopped.get_or_init(|| match self.progress() {
            Progress { stage, done: 0, .. } => format!("{reason} while {stage}"),
            Progress { stage, done, total: 0 } => format!("{reason} while {stage} ({} done)", grouped(done)),
            Progress { stage, done, total } => {
                format!("{reason} while {stage} ({} of {} parts done)", grouped(done), grouped(total))
            }
        });
    }
}

fn resident() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}
