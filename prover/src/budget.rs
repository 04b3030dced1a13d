//! The one budget of a question: its time, its memory and the size of its answer.
//!
//! A question runs on a thread pool of its own, whose threads all know its budget, while the calling thread watches the
//! clock and the memory. Estimates are held against the budget by [`admit`], before the work begins. Work that cannot be
//! estimated calls [`checkpoint`], which unwinds the whole question once the budget is spent.

use crate::{Error, Options};
use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock, Mutex, OnceLock};
use std::time::{Duration, Instant};

/// How often the clock and the memory are read.
const TICK: Duration = Duration::from_millis(20);
/// How long a question may take to reach a checkpoint before [`Options::overrun`] is told.
const GRACE: Duration = Duration::from_millis(200);
/// `--max-terms` bounds all estimated work at this rate, which is about what a term of a dense form costs.
const PRODUCTS_FOR_A_TERM: f64 = 20_000.0;
const ANY_MACHINE_BYTES: u64 = 32 << 20;
const STACK_BYTES: usize = 64 << 20;

/// The estimated price of a step.
#[derive(Clone, Copy, Debug)]
pub enum Cost {
    /// Terms of an answer.
    Terms(f64),
    /// Multiplications of residues.
    Products(f64),
    /// Memory that is held at one time.
    Bytes(f64),
}

struct Budget {
    options: Options,
    stage: Mutex<String>,
    /// Why the question must end, once it must.
    spent: OnceLock<Error>,
}

/// What a [`checkpoint`] unwinds with.
struct Spent(Error);

thread_local! {
    static CURRENT: OnceCell<Arc<Budget>> = const { OnceCell::new() };
}

fn current() -> Option<Arc<Budget>> {
    CURRENT.with(|current| current.get().cloned())
}

/// The options of the question that this thread serves, or the default ones outside any question.
pub fn with_options<T>(read: impl FnOnce(&Options) -> T) -> T {
    match current() {
        Some(budget) => read(&budget.options),
        None => read(&Options::default()),
    }
}

/// Ends the question if its budget is spent. It costs a few nanoseconds, so any loop that can run long should call it.
#[inline]
pub fn checkpoint() {
    let spent = CURRENT.with(|current| current.get().and_then(|budget| budget.spent.get().cloned()));
    if let Some(error) = spent {
        resume_unwind(Box::new(Spent(error)));
    }
}

/// Ends the question at a limit that no flag lifts, from code that returns no errors.
#[cold]
pub fn refuse(cause: &str) -> ! {
    resume_unwind(Box::new(Spent(Error::Limit(cause.into()))))
}

/// Names the work that begins now, as in "finding the dimension".
pub fn stage(name: &str) {
    progress(name, 0, 0);
}

/// Reports the steps that are done in a stage, and its steps in all (0 if unknown).
pub fn progress(name: &str, done: u64, total: u64) {
    checkpoint();
    let Some(budget) = current() else { return };
    name.clone_into(&mut budget.stage.lock().expect("no holder panics"));
    if let Some(receiver) = &budget.options.progress {
        receiver(name, done, total);
    }
}

/// Refuses a step that would pass the budget. `what` states its size, as in "the form has an estimated 1e9 terms".
pub fn admit(cost: Cost, what: impl FnOnce() -> String) -> Result<(), Error> {
    checkpoint();
    let terms = match cost {
        Cost::Terms(terms) => terms,
        Cost::Products(products) => products / PRODUCTS_FOR_A_TERM,
        Cost::Bytes(bytes) => return admit_bytes(bytes, what),
    };
    if terms <= with_options(|options| options.max_terms) as f64 {
        return Ok(());
    }
    let flag = format!("--max-terms {:.0}", terms.ceil());
    Err(Error::Limit(format!("{}, which is past the limit; {flag} lifts it", what())))
}

fn admit_bytes(bytes: f64, what: impl FnOnce() -> String) -> Result<(), Error> {
    let Some(limit) = with_options(|options| passed_limit(options, bytes as u64)) else { return Ok(()) };
    let needed = megabytes(bytes);
    let allowed = megabytes(limit as f64);
    Err(Error::Limit(format!("{}, which takes {needed}, past the limit of {allowed}; --max-memory lifts it", what())))
}

fn megabytes(bytes: f64) -> String {
    match bytes / 1e6 {
        few if few < 1e7 => format!("{:.0} MB", few.ceil()),
        many => format!("{many:.1e} MB"),
    }
}

/// The limit on memory, if so many bytes are past it. A small question does not ask what the machine has, which takes a while.
fn passed_limit(options: &Options, bytes: u64) -> Option<u64> {
    let is_small = options.max_memory.is_none() && bytes < ANY_MACHINE_BYTES;
    (!is_small).then(|| memory_limit(options)).filter(|&limit| bytes > limit)
}

/// The bytes that a question may take: by default, three quarters of what the machine or its container has.
pub fn memory_limit(options: &Options) -> u64 {
    static MACHINE: LazyLock<u64> = LazyLock::new(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let container = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory);
        match system.total_memory().min(container) {
            0 => u64::MAX,
            known => known,
        }
    });
    options.max_memory.unwrap_or_else(|| *MACHINE / 4 * 3)
}

fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64)
}

impl Budget {
    /// Why the question must end after this much time and with this much memory, if it must.
    fn excess(&self, elapsed: Duration, bytes: u64) -> Option<Error> {
        let stage = self.stage.lock().expect("no holder panics").clone();
        if self.options.interrupt.as_ref().is_some_and(|is_requested| is_requested()) {
            return Some(Error::Interrupted(stage));
        }
        if let Some(timeout) = self.options.timeout.filter(|&timeout| elapsed > timeout) {
            let seconds = timeout.as_secs_f64();
            return Some(Error::Limit(format!("the limit of {seconds} s passed while {stage}; --timeout lifts it")));
        }
        passed_limit(&self.options, bytes).map(|limit| {
            let allowed = megabytes(limit as f64);
            Error::Limit(format!("memory passed the limit of {allowed} while {stage}; --max-memory lifts it"))
        })
    }

    /// Returns when `is_running`, which waits for a tick, says that the question has ended.
    fn watch(&self, is_running: impl Fn() -> bool) {
        let start = Instant::now();
        let bytes_before = resident_bytes();
        let mut spent_at = None;
        while is_running() {
            let bytes = resident_bytes().saturating_sub(bytes_before);
            if spent_at.is_none()
                && let Some(error) = self.excess(start.elapsed(), bytes)
            {
                self.spent.get_or_init(|| error);
                spent_at = Some(Instant::now());
            }
            if spent_at.is_some_and(|moment| moment.elapsed() > GRACE)
                && let (Some(overrun), Some(error)) = (&self.options.overrun, self.spent.get())
            {
                overrun(error);
            }
        }
    }
}

/// Runs a question under the budget of its options. A question that another one asks shares the other's budget.
pub fn within<T: Send>(options: &Options, question: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    if current().is_some() {
        return question();
    }
    let stage = Mutex::new("starting".into());
    let budget = Arc::new(Budget { options: options.clone(), stage, spent: OnceLock::new() });
    let shared = budget.clone();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(rayon::current_num_threads())
        .stack_size(STACK_BYTES)
        .start_handler(move |_| CURRENT.with(|current| drop(current.set(shared.clone()))))
        .build()
        .map_err(|error| Error::Limit(format!("no thread can be started: {error}")))?;
    let mut outcome = None;
    pool.in_place_scope(|scope| {
        let (running, ended) = channel::<()>();
        scope.spawn(|_| {
            outcome = Some(catch_unwind(AssertUnwindSafe(question)));
            drop(running);
        });
        budget.watch(|| ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout));
    });
    match outcome.expect("the scope waits for the question") {
        Ok(answer) => answer,
        Err(payload) => match payload.downcast::<Spent>() {
            Ok(spent) => Err(spent.0),
            Err(panic) => resume_unwind(panic),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rayon::prelude::*;

    fn for_ever() -> Result<(), Error> {
        stage("counting sheep");
        (0..4).into_par_iter().for_each(|_| {
            loop {
                checkpoint();
                std::thread::yield_now();
            }
        });
        Ok(())
    }

    #[test]
    fn a_timeout_ends_every_thread_and_names_the_stage() {
        let options = Options { timeout: Some(Duration::from_millis(300)), ..Options::default() };
        let error = within(&options, for_ever).unwrap_err();
        assert_eq!(error.exit_code(), 4);
        assert!(error.to_string().contains("while counting sheep; --timeout"), "{error}");
    }

    #[test]
    fn an_interrupt_ends_the_question() {
        let options = Options { interrupt: Some(Arc::new(|| true)), ..Options::default() };
        assert!(matches!(within(&options, for_ever), Err(Error::Interrupted(_))));
    }

    #[test]
    fn estimates_are_held_against_their_own_limits() {
        let options = Options { max_terms: 10, max_memory: Some(1 << 40), ..Options::default() };
        let outcome = |cost| within(&options, || admit(cost, || "it is large".into())).map_err(|e| e.to_string());
        assert_eq!(outcome(Cost::Terms(10.0)), Ok(()));
        assert!(outcome(Cost::Terms(11.0)).unwrap_err().contains("--max-terms 11 lifts it"));
        assert!(outcome(Cost::Products(1e9)).unwrap_err().contains("--max-terms"));
        assert!(outcome(Cost::Bytes(1e13)).unwrap_err().contains("--max-memory"));
    }
}
