//! Settings that all questions share.

use crate::Error;
use crate::work::Folder;
use std::sync::Arc;
use std::time::Duration;

/// Receives the name of the current stage, the steps done in it, and its steps in all (0 if unknown).
pub type Progress = Arc<dyn Fn(&str, u64, u64) + Send + Sync>;

/// Says whether the caller wants the work to end.
pub type Interrupt = Arc<dyn Fn() -> bool + Send + Sync>;

type Overrun = Arc<dyn Fn(&Error) + Send + Sync>;

/// Settings of the prover. Work runs on as many threads as the current rayon thread pool has.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The dimension of the subspace in each block. Not needed with one block.
    pub alpha: Option<Vec<usize>>,
    /// Seeds every random choice: the same problem, options and seed give the same certificate.
    pub seed: u64,
    /// The largest estimated number of terms that the prover takes on (`--max-terms`).
    pub max_terms: u64,
    /// The bytes by which the process may grow (`--max-memory`). By default, three quarters of the machine's memory.
    pub max_memory: Option<u64>,
    /// The time that a question may take (`--timeout`).
    pub timeout: Option<Duration>,
    /// Whether the certificate may use format version 2, whose witnesses prove more and are checked faster. It may then
    /// hold a [`Statement`](crate::formats::Statement) that version 1 lacks.
    pub newest_format: bool,
    /// With `newest_format`, a form, a resultant or a discriminant of more terms than this stays packed (`--pack-past`).
    /// That takes a tenth of the memory, and the checker reads it from the disk. By default none is packed.
    pub pack_past: u64,
    /// Called from any thread while the work goes on.
    pub progress: Option<Progress>,
    /// Asked many times a second, on the calling thread. Once it says yes, the question ends with [`Error::Interrupted`].
    pub interrupt: Option<Interrupt>,
    /// Where finished jobs are kept (`--work`).
    pub work: Option<Arc<Folder>>,
    /// Called when the budget is spent and the work has not stopped soon after, so that a command can exit.
    pub overrun: Option<Overrun>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            alpha: None,
            seed: 0,
            max_terms: 50_000_000,
            max_memory: None,
            timeout: None,
            newest_format: false,
            pack_past: u64::MAX,
            progress: None,
            interrupt: None,
            work: None,
            overrun: None,
        }
    }
}

impl Options {
    /// Whether an answer of so many terms stays packed.
    pub(crate) fn packs(&self, terms: u64) -> bool {
        self.newest_format && terms > self.pack_past
    }
}
