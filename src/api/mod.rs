//! The public face of the library. It hides the engines and the number crate, so both can change.

mod worker;

pub use worker::Worker;

use crate::base::error::{Error, Result};
use crate::base::limits::{COORDINATES, DEGREE};
use crate::base::monitor::Monitor;
use crate::base::number::Rational;
use crate::claim::{self, Sides};
use crate::decision::{Decision, Wanted};
use crate::read::{self, Context, Overrides, number::Numbers};
use crate::solver::{self, Outcome};
use crate::system::{self, column::Rows};
use crate::write::{self, Format};
use std::fmt;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::str::FromStr;

/// An exact rational number. It parses as numbers in files do, and prints as `-3` or `1/3`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(Rational);

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self(Numbers::default().rational(text)?))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Both sides of a claim at one point.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The point. For a claim about polytopes it is a direction.
    pub point: Vec<Number>,
    /// The left side. In an orbit certificate it is the multiple of the maximum.
    pub left: Number,
    /// The right side.
    pub right: Number,
}

impl Evaluation {
    fn new(point: Vec<Rational>, values: Sides<Rational>) -> Self {
        Self { point: point.into_iter().map(Number).collect(), left: Number(values.left), right: Number(values.right) }
    }
}

/// Whether a claim is true. Work that ends undecided gives an [`Error`] instead.
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// The claim holds everywhere in its domain.
    Proved,
    /// The claim fails at this point of its domain.
    Refuted(Evaluation),
}

impl Verdict {
    fn of(counterexample: Option<&claim::Counterexample>) -> Self {
        counterexample.cloned().map_or(Self::Proved, |at| Self::Refuted(Evaluation::new(at.point, at.values)))
    }
}

/// An identity, in any of the formats that the `polycheck` command reads.
#[derive(Debug, Clone)]
pub struct Claim(claim::Claim);

impl Claim {
    /// Reads a claim from a file. The content tells the format. The files that it names,
    /// such as an ONNX model's weights, are looked for beside it.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::in_folder(&read::load(path.as_ref())?, read::folder_of(path.as_ref()))
    }

    /// Reads a claim from the content of a file. It can name no other file.
    pub fn parse(content: impl AsRef<[u8]>) -> Result<Self> {
        Self::in_folder(content.as_ref(), None)
    }

    fn in_folder(content: &[u8], folder: Option<&Path>) -> Result<Self> {
        read::read_claim(content, Context { folder, overrides: &Overrides::default(), monitor: &Monitor::new() })
            .map(Self)
    }

    /// The number of coordinates of a point.
    pub fn dimension(&self) -> usize {
        self.0.statement.dimension()
    }

    /// Proves or refutes the claim, on the threads of the current `rayon` pool.
    ///
    /// ```
    /// use polycheck::{Claim, Monitor, Verdict};
    ///
    /// let claim = Claim::read("certificates/max6-alt-as-printed.yaml")?;
    /// let Verdict::Refuted(at) = claim.check(&Monitor::new())? else { panic!("it has a misprint") };
    /// assert_eq!((at.left, at.right), (2.into(), 4.into()));
    /// # Ok::<(), polycheck::Error>(())
    /// ```
    pub fn check(&self, monitor: &Monitor) -> Result<Verdict> {
        Ok(Verdict::of(Decision::of(&self.0.statement, Wanted::default(), monitor)?.counterexample()))
    }

    /// Decides the claim as [`Claim::check`] does, and writes a log that `polycheck-replay` checks.
    ///
    /// ```
    /// use polycheck::{Claim, Monitor, Verdict};
    ///
    /// let mut log = Vec::new();
    /// let verdict = Claim::read("certificates/max5.yaml")?.write_proof(&mut log, &Monitor::new())?;
    /// assert!(verdict == Verdict::Proved && log.ends_with(b"\nproved\n"));
    /// # Ok::<(), polycheck::Error>(())
    /// ```
    pub fn write_proof(&self, log: impl Write, monitor: &Monitor) -> Result<Verdict> {
        let decision = Decision::of(&self.0.statement, Wanted { proof: true, ..Wanted::default() }, monitor)?;
        let mut log = BufWriter::new(log);
        crate::proof::write(&decision, None, &mut log, monitor)?;
        log.flush()?;
        Ok(Verdict::of(decision.counterexample()))
    }

    /// Decides the claim as [`Claim::check`] does, and writes the verdict as a theorem that `coqc` proves.
    ///
    /// ```
    /// use polycheck::{Claim, Monitor, Verdict};
    ///
    /// let mut file = Vec::new();
    /// let verdict = Claim::read("certificates/max5.yaml")?.write_coq(&mut file, &Monitor::new())?;
    /// assert!(verdict == Verdict::Proved && file.ends_with(b"Print Assumptions claim.\n"));
    /// # Ok::<(), polycheck::Error>(())
    /// ```
    pub fn write_coq(&self, file: impl Write, monitor: &Monitor) -> Result<Verdict> {
        let decision = Decision::of(&self.0.statement, Wanted { proof: true, ..Wanted::default() }, monitor)?;
        let mut file = BufWriter::new(file);
        crate::proof::coq::write(&self.0, &decision, &mut file, monitor)?;
        file.flush()?;
        Ok(Verdict::of(decision.counterexample()))
    }

    /// Computes both sides at a point, from the definition.
    ///
    /// ```
    /// use polycheck::{Claim, Monitor};
    ///
    /// let claim = Claim::parse("{n: 2, sum_over: injections, terms: [{coefficient: 1/2, atom: aa|bb}]}")?;
    /// let at = claim.evaluate(&["1/3".parse()?, (-4).into()], &Monitor::new())?;
    /// assert_eq!(at.right.to_string(), "1/3");
    /// # Ok::<(), polycheck::Error>(())
    /// ```
    pub fn evaluate(&self, point: &[Number], monitor: &Monitor) -> Result<Evaluation> {
        let point: Vec<Rational> = point.iter().map(|number| number.0.clone()).collect();
        let values = self.0.statement.evaluate(&point, monitor)?;
        Ok(Evaluation::new(point, values))
    }

    /// Takes an orbit certificate through the linear algebra, and holds the result against the checker.
    ///
    /// ```
    /// use polycheck::{Claim, Monitor};
    ///
    /// let audit = Claim::read("certificates/max7.yaml")?.audit(&Monitor::new())?;
    /// assert!(audit.paper_condition);
    /// assert_eq!((audit.rank, audit.wall_rank), (109, 101));
    /// # Ok::<(), polycheck::Error>(())
    /// ```
    pub fn audit(&self, monitor: &Monitor) -> Result<Audit> {
        let audit = system::audit::audit(self.0.statement.certificate("an audit")?, monitor)?;
        Ok(Audit {
            verdict: Verdict::of(audit.counterexample.as_ref()),
            paper_condition: audit.pairs.holds(),
            ambiguous_pairs: audit.pairs.index.kinks.len(),
            rank: audit.pairs.rank,
            wall_rank: audit.walls.rank,
        })
    }

    /// Writes the claim in another format, without deciding it.
    ///
    /// ```
    /// use polycheck::{Claim, Format, Monitor, Verdict};
    ///
    /// let (monitor, mut network) = (Monitor::new(), Vec::new());
    /// Claim::read("certificates/max5.yaml")?.convert(Format::Onnx(None), &mut network, &monitor)?;
    /// assert_eq!(Claim::parse(network)?.check(&monitor)?, Verdict::Proved);
    /// # Ok::<(), polycheck::Error>(())
    /// ```
    pub fn convert(&self, format: Format, out: impl Write, monitor: &Monitor) -> Result<()> {
        let mut out = BufWriter::new(out);
        write::claim(&self.0, format, &mut out, monitor)?;
        Ok(out.flush()?)
    }
}

/// The main findings of [`Claim::audit`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// What the linear algebra and the geometric checker both say.
    pub verdict: Verdict,
    /// Whether every ambiguous pair cancels and the linear part is right.
    pub paper_condition: bool,
    /// The ambiguous pairs that the terms meet.
    pub ambiguous_pairs: usize,
    /// The rank of the terms' columns on the paper's rows.
    pub rank: usize,
    /// Their rank on wall rows.
    pub wall_rank: usize,
}

/// The result of [`solve`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Solution {
    /// A certificate for the maximum, which the checker has proved.
    Found(Box<Claim>),
    /// There is none among these atoms. This vector, by row from 0, is orthogonal to every column
    /// of the system and not to its right-hand side.
    Impossible(Vec<(usize, Number)>),
}

/// Looks for a short certificate for the maximum of `n` numbers, among the atoms of one degree.
///
/// ```
/// use polycheck::{Monitor, Rows, Solution, solve};
///
/// assert!(matches!(solve(6, 2, Rows::Walls, &Monitor::new())?, Solution::Found(_)));
/// assert!(matches!(solve(7, 2, Rows::Walls, &Monitor::new())?, Solution::Impossible(_)));
/// # Ok::<(), polycheck::Error>(())
/// ```
pub fn solve(n: usize, degree: usize, rows: Rows, monitor: &Monitor) -> Result<Solution> {
    if !(1..=COORDINATES).contains(&n) || !(1..=DEGREE).contains(&degree) {
        return Err(Error::input(
            "n or the degree is out of range",
            format!("they go from 1 to {COORDINATES} and to {DEGREE}"),
        ));
    }
    Ok(match solver::solve(n, Some(degree), rows, solver::DEFAULT_EFFORT, monitor)?.outcome {
        Outcome::Found(solver::Found { stopped: Some(reason), .. }) => return Err(Error::Stopped(reason)),
        Outcome::Found(found) => {
            Solution::Found(Box::new(Claim(claim::Statement::Orbit(found.certificate.into()).into())))
        }
        Outcome::NoSolution(dual) => {
            Solution::Impossible(dual.into_iter().map(|(row, entry)| (row as usize, Number(entry.into()))).collect())
        }
    })
}
