//! Settings that all questions share.

use crate::Error;
use crate::arith::Rng;
use chowcert_formats::Problem;
use std::sync::Arc;

/// Receives the name of the current stage, the steps done in it, and its steps in all (0 if unknown).
pub type Progress = Arc<dyn Fn(&str, u64, u64) + Send + Sync>;

/// Settings of the prover. Work runs on the current rayon thread pool.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The dimension of the subspace in each block. Not needed with one block.
    pub alpha: Option<Vec<usize>>,
    /// Seeds every random choice: the same problem, options and seed give the same certificate.
    pub seed: u64,
    /// The largest estimated number of terms that the prover takes on (`--max-terms`).
    pub max_terms: u64,
    /// Called from any thread while the work goes on.
    pub progress: Option<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        Options { alpha: None, seed: 0, max_terms: 50_000_000, progress: None }
    }
}

const ATTEMPTS: u64 = 4;

impl Options {
    pub(crate) fn report(&self, stage: &str, done: u64, total: u64) {
        if let Some(progress) = &self.progress {
            progress(stage, done, total);
        }
    }

    /// Runs `attempt` with fresh random choices until it is not unlucky.
    pub(crate) fn retry<T>(
        &self,
        problem: &Problem,
        mut attempt: impl FnMut(&mut Rng) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut rng = Rng::for_problem(problem, self.seed);
        for _ in 1..ATTEMPTS {
            match attempt(&mut rng.fork()) {
                Err(Error::Unlucky(_)) => {}
                outcome => return outcome,
            }
        }
        attempt(&mut rng)
    }
}
