//! Work and its answers as bytes that can travel. Each says which release, job and part it belongs to.

use super::error::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::ops::ControlFlow;

/// The version, and a digest of the source.
const RELEASE: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("POLYCHECK_SOURCE"));

type Checksum = [u8; 32];

/// Takes the answer of one part, and breaks off once no other is needed.
pub type Accept<'a> = &'a mut dyn FnMut(&[u8]) -> Result<ControlFlow<()>>;

/// Has the parts of a job done elsewhere. Give it to [`Monitor::with_workers`](crate::Monitor::with_workers).
///
/// Whoever does a part is trusted to answer honestly. A part that is missing, doubled, damaged, or
/// of another job or release is an error.
pub trait Workers: Send + Sync {
    /// Into how many parts a check is cut. A search has as many as it has chains or subgroups.
    fn parts(&self) -> usize;

    /// Gets each part's answer from a [`Worker`](crate::Worker), and gives it to `accept`, in any
    /// order, until that fails or breaks off.
    fn run(&self, job: &Job, accept: Accept) -> Result<()>;
}

/// Work that falls into parts which need nothing of each other.
#[derive(Debug, Clone)]
pub struct Job {
    bytes: Vec<u8>,
    parts: usize,
}

/// What stands before the content of a job.
#[derive(Serialize, Deserialize)]
struct Order<'a> {
    kind: &'a str,
    parts: usize,
}

/// What stands before the content of an answer.
#[derive(Serialize, Deserialize)]
struct Receipt {
    job: Checksum,
    part: usize,
}

impl Job {
    pub(crate) fn new(kind: &str, parts: usize, task: &impl Serialize) -> Result<Self> {
        Ok(Self { bytes: sealed(&(Order { kind, parts }, task))?, parts })
    }

    /// Checks bytes that have travelled. Also gives the kind of the job.
    pub(crate) fn open(bytes: &[u8]) -> Result<(Self, &str)> {
        let (Order { kind, parts }, _) = decoded(unsealed(bytes, "job")?)?;
        Ok((Self { bytes: bytes.to_vec(), parts }, kind))
    }

    /// What [`Worker::open`](crate::Worker::open) takes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Their number. They count from 0.
    pub fn parts(&self) -> usize {
        self.parts
    }

    /// Hexadecimal digits that stand for the work, its parts and the release: a name to keep answers under.
    pub fn name(&self) -> String {
        self.checksum()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }

    pub(crate) fn task<T: DeserializeOwned>(&self) -> Result<T> {
        let ((_, _, task), _): ((&str, Order, T), _) = decoded(&self.bytes)?;
        Ok(task)
    }

    pub(crate) fn answer(&self, part: usize, answer: &impl Serialize) -> Result<Vec<u8>> {
        sealed(&(Receipt { job: self.checksum(), part }, answer))
    }

    /// The number of the part, and its answer.
    pub(crate) fn read_answer<A: DeserializeOwned>(&self, bytes: &[u8]) -> Result<(usize, A)> {
        let (Receipt { job, part }, content) = decoded(unsealed(bytes, "part")?)?;
        if job != self.checksum() || part >= self.parts {
            return Err(Error::input(
                "a part belongs to another job",
                "take only the parts of this claim and this run",
            ));
        }
        Ok((part, decoded(content)?.0))
    }

    fn checksum(&self) -> Checksum {
        *self.bytes.last_chunk().expect("a job is sealed")
    }
}

/// The release, the content, and a checksum of both. Every release must keep this frame, to know the others.
fn sealed(content: &impl Serialize) -> Result<Vec<u8>> {
    let mut bytes = postcard::to_stdvec(&(RELEASE, content)).map_err(|cause| Error::Internal(cause.to_string()))?;
    bytes.extend(Sha256::digest(&bytes));
    Ok(bytes)
}

fn unsealed<'a>(bytes: &'a [u8], what: &str) -> Result<&'a [u8]> {
    let whole = bytes.split_last_chunk::<32>().filter(|(body, checksum)| Sha256::digest(body)[..] == checksum[..]);
    let Some((body, _)) = whole else {
        return Err(Error::input(format!("a {what} is damaged"), "discard it, and have it made again"));
    };
    match decoded::<&str>(body)? {
        (RELEASE, content) => Ok(content),
        (other, _) => Err(Error::input(
            format!("a {what} comes from polycheck {other}, and this is {RELEASE}"),
            "install the same release everywhere",
        )),
    }
}

/// The value at the start, and the bytes after it.
fn decoded<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<(T, &'a [u8])> {
    postcard::take_from_bytes(bytes)
        .map_err(|cause| Error::input(format!("a job or a part cannot be read: {cause}"), "have it made again"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_from_another_release_is_refused() {
        let job = Job::new("test", 1, &7u8).unwrap();
        let frame = |release: &str| {
            let mut bytes = postcard::to_stdvec(&(release, Receipt { job: job.checksum(), part: 0 }, 5u8)).unwrap();
            bytes.extend(Sha256::digest(&bytes));
            job.read_answer::<u8>(&bytes)
        };
        assert_eq!(frame(RELEASE).unwrap(), (0, 5));
        assert!(frame("0.0.1+0").unwrap_err().to_string().contains("comes from polycheck 0.0.1+0"));
    }
}
