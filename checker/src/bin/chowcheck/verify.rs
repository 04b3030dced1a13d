//! Reads one file and has the library verify it.

use crate::report::{Proved, Report, Status};
use crate::{Failure, manifest};
use chowcert_formats::{Certificate, Int, Polynomial, Problem, Statement, Term};
use chowcert_readers::{ReadOptions, read_problem_with};
use chowcheck::Limits;
use rug::Integer;
use sha2::{Digest, Sha256};
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The bytes of a problem file, unless the limits are lifted.
const PROBLEM_SIZE: u64 = 1 << 28;

/// A file to verify.
pub struct Job {
    pub path: PathBuf,
    pub listing: Listing,
}

/// How a file came to be checked.
pub enum Listing {
    /// It was named on the command line.
    Argument,
    /// It lies in a folder that is checked without a manifest.
    Found,
    /// A manifest gives it this digest.
    Listed(String),
    /// It lies in a folder whose manifest leaves it out.
    Unlisted,
}

/// Reads a file, or standard input for `-`. It stops early if the bytes do not begin with `magic`.
pub fn read(path: &Path, magic: &[u8], limit: u64) -> Result<Vec<u8>, Report> {
    let unreadable = |error: io::Error| Report::failed(path, Status::Unreadable, error.to_string());
    let too_large =
        |size: u64| Report::past_limit(path, &format!("the file has at least {size} bytes, and the limit is {limit}"));
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        match file.metadata().map_err(unreadable)?.len() {
            size if size > limit => return Err(too_large(size)),
            _ => Box::new(file),
        }
    };
    let (mut source, mut bytes) = (source.take(limit.saturating_add(1)), Vec::new());
    source.by_ref().take(magic.len() as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes == magic {
        source.read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if bytes.len() as u64 > limit { Err(too_large(bytes.len() as u64)) } else { Ok(bytes) }
}

/// Reads the bytes of what should be a certificate.
pub fn read_certificate(path: &Path, limits: Limits) -> Result<Vec<u8>, Report> {
    read(path, Certificate::MAGIC, limits.size)
}

/// Verifies one file.
pub fn run(job: &Job, expected: Option<&Expected>, limits: Limits) -> Report {
    let Job { path, listing } = job;
    let verify = || {
        // A pipe or a device in somebody else's archive could block for ever.
        if !matches!(listing, Listing::Argument) && !path.is_file() {
            return Err(Report::failed(path, Status::Missing, "there is no regular file of this name".into()));
        }
        let compare = |digest: String| match listing {
            Listing::Listed(listed) if *listed != digest => {
                Err(Report::failed(path, Status::Changed, "its SHA-256 digest is not the one in the manifest".into()))
            }
            _ => Ok(()),
        };
        let bytes = match listing {
            Listing::Listed(_) if !manifest::is_certificate(path) => {
                compare(manifest::digest(path).map_err(|e| Report::failed(path, Status::Unreadable, e.to_string()))?)?;
                return Ok(Report::passed(path, None));
            }
            Listing::Listed(_) => {
                let bytes = read(path, &[], limits.size)?;
                compare(format!("{:x}", Sha256::digest(&bytes)))?;
                bytes
            }
            _ => read_certificate(path, limits)?,
        };
        let refused = |rejection| Report::refused(path, &rejection, limits);
        let certificate = chowcheck::decode(&bytes, limits).map_err(refused)?;
        drop(bytes);
        if let Some(difference) = expected.and_then(|expected| expected.difference(&certificate)) {
            return Err(Report::other_problem(path, difference));
        }
        let verdict = chowcheck::check_with(&certificate, limits).map_err(refused)?;
        if let Listing::Unlisted = listing {
            return Err(Report::failed(path, Status::Unlisted, "it is valid, but the manifest leaves it out".into()));
        }
        Ok(Report::passed(path, Some(Proved::new(&certificate.problem, verdict))))
    };
    verify().unwrap_or_else(|report| report)
}

/// The problem of `--problem`.
pub struct Expected {
    name: String,
    /// Another system's file does not say whether its ring is affine, and then it has two readings.
    readings: Vec<Problem>,
}

impl Expected {
    pub fn read(path: &Path, no_limits: bool) -> Result<Self, Failure> {
        let (name, mut options) = (path.display().to_string(), ReadOptions::default());
        let bytes = read(path, &[], if no_limits { u64::MAX } else { PROBLEM_SIZE })?;
        if no_limits {
            options.max_expansion = u64::MAX;
        }
        let first = read_problem_with(&name, &bytes, options).map_err(|error| {
            let hint = if error.exit_code() == 4 { " (chowcheck lifts its limits with --no-limits)" } else { "" };
            Failure { code: error.exit_code(), message: format!("{error}{hint}") }
        })?;
        options.affine = Some(!first.affine);
        let second = read_problem_with(&name, &bytes, options).ok().filter(|second| *second != first);
        Ok(Expected { name, readings: [first].into_iter().chain(second).collect() })
    }

    /// How a certificate's problem differs, if it does. Only a resultant depends on the equations' order and scale.
    fn difference(&self, certificate: &Certificate) -> Option<String> {
        let (theirs, name) = (&certificate.problem, &self.name);
        let Some(ours) = self.readings.iter().find(|reading| reading.affine == theirs.affine) else {
            return Some(format!("only one of the certificate and {name} is affine"));
        };
        if (&ours.blocks, &ours.parameters) != (&theirs.blocks, &theirs.parameters) {
            return Some(format!("the certificate does not declare the variables of {name}"));
        }
        let is_resultant = matches!(certificate.statement, Statement::Resultant(..));
        let same = ours.equations == theirs.equations || !is_resultant && same_up_to_scale(ours, theirs);
        (!same).then(|| format!("the certificate's equations are not those of {name}"))
    }
}

/// Whether two problems have the same set of non-zero equations, up to constant factors.
fn same_up_to_scale(ours: &Problem, theirs: &Problem) -> bool {
    let primitive = |f: &Polynomial| {
        let content = f.terms.iter().fold(Integer::new(), |content, term| content.gcd(&term.coefficient));
        let unit = content * f.terms.iter().find(|term| !term.coefficient.is_zero())?.coefficient.cmp0() as i32;
        let divide = |term: &Term| Term { coefficient: Int::new(&*term.coefficient / &unit), ..term.clone() };
        Some(Polynomial { terms: f.terms.iter().map(divide).collect() })
    };
    let set = |problem: &Problem| -> HashSet<Polynomial> {
        problem.equations.iter().filter_map(|equation| primitive(&equation.numerator)).collect()
    };
    set(ours) == set(theirs)
}
