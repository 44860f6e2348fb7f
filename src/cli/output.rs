//! Output files. Each appears whole or not at all, and none replaces an input.

use super::args::ReadingArgs;
use super::input::is_standard_stream;
use crate::base::error::{Error, Result};
use atomic_write_file::AtomicWriteFile;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub struct Output {
    path: PathBuf,
    sink: BufWriter<Sink>,
}

enum Sink {
    File(AtomicWriteFile),
    /// Standard output, a pipe or a device, which must not be replaced by a file.
    Stream(Box<dyn Write>),
}

/// Opens the outputs of one command, before its work begins, so that a bad path costs no time.
pub struct Outputs {
    taken: Vec<PathBuf>,
}

impl Outputs {
    pub fn beside<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        let named = |path: &Path| if is_standard_stream(path) { PathBuf::from("/dev/stdin") } else { resolved(path) };
        Self { taken: inputs.into_iter().map(named).collect() }
    }

    /// For a log, page or list. Taken for a switch, as in `--proof a.yaml b.yaml`, its option would destroy a claim.
    pub fn open_sparing_claims(&mut self, path: Option<&Path>) -> Result<Option<Output>> {
        let Some(path) = path else { return Ok(None) };
        let output = self.open(path)?;
        if holds_a_claim(path) {
            let cause = format!("cannot write {}: it seems to hold a claim", path.display());
            return Err(Error::input(cause, "the option takes the name of a file to write; give another"));
        }
        Ok(Some(output))
    }

    pub fn open(&mut self, path: &Path) -> Result<Output> {
        let target = if is_standard_stream(path) { PathBuf::from("/dev/stdout") } else { resolved(path) };
        let is_same = |other: &PathBuf| other.is_file() && same_file::is_same_file(other, &target).unwrap_or(false);
        if self.taken.contains(&target) || (target.is_file() && self.taken.iter().any(is_same)) {
            let cause = format!("cannot write {}: this command already reads or writes that file", path.display());
            return Err(Error::input(cause, "choose another path"));
        }
        self.taken.push(target.clone());
        let sink = if is_standard_stream(path) {
            Ok(Sink::Stream(Box::new(io::stdout())))
        } else if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            std::fs::OpenOptions::new().write(true).open(path).map(|device| Sink::Stream(Box::new(device)))
        } else {
            AtomicWriteFile::open(target).map(Sink::File)
        };
        let sink = sink.map_err(|cause| failure(path, &cause))?;
        Ok(Output { path: path.to_owned(), sink: BufWriter::with_capacity(1 << 16, sink) })
    }
}

/// By its ending, or if it is small enough to have been typed, by its content.
fn holds_a_claim(path: &Path) -> bool {
    let Some(length) = path.metadata().ok().filter(|found| found.is_file()).map(|file| file.len()) else {
        return false;
    };
    let is_read = || super::input::claim(path, &ReadingArgs::default(), &crate::base::monitor::Monitor::new()).is_ok();
    length > 0
        && !is_standard_stream(path)
        && (["yaml", "yml", "json", "onnx", "tex"].contains(&&*ending(path)) || (length < 1 << 16 && is_read()))
}

/// In small letters, and empty if there is none.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The path without links, so that a link to a file is written through and not replaced.
fn resolved(path: &Path) -> PathBuf {
    let in_real_folder =
        || Some(std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

fn failure(path: &Path, cause: &io::Error) -> Error {
    Error::input(
        format!("cannot write {}: {cause}", path.display()),
        "nothing was changed there; choose another path, or make room",
    )
}

impl Output {
    /// Standard output has none.
    pub fn name(&self) -> Option<String> {
        (!is_standard_stream(&self.path)).then(|| self.path.display().to_string())
    }

    /// Writes the content. A file is put in place only by [`Output::commit`].
    pub fn fill<T>(&mut self, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        let written = write(&mut self.sink).and_then(|value| Ok(self.sink.flush().map(|()| value)?));
        written.map_err(|error| if let Error::Io(cause) = error { failure(&self.path, &cause) } else { error })
    }

    pub fn commit(self) -> Result<()> {
        match self.sink.into_parts().0 {
            Sink::File(file) => file.commit().map_err(|cause| failure(&self.path, &cause)),
            Sink::Stream(_) => Ok(()),
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.write(bytes),
            Self::Stream(stream) => unless_reader_left(stream.write(bytes), bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::File(file) => file.flush(),
            Self::Stream(stream) => unless_reader_left(stream.flush(), ()),
        }
    }
}

/// A reader that has closed its pipe is no error, and changes no status.
pub fn unless_reader_left<T>(result: io::Result<T>, instead: T) -> io::Result<T> {
    result.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(instead) } else { Err(error) })
}
