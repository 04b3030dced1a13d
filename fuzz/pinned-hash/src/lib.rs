//! SHA-256, with a way to give a changed statement the draws of the original.
//!
//! Any change to a problem or a claim draws another prime, so that the old samples fail at once and a fuzzer learns
//! nothing of the later checks. With the draws pinned, the samples stay valid, as if a forger had recomputed them.

pub use digest::Digest;
use digest::{FixedOutput, HashMarker, Output, OutputSizeUser, Update};
use genuine::Digest as _;
use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::io;

/// How the hash of a statement begins. Its label follows, after one byte for the label's length.
const STATEMENT: &[u8] = b"\x0achowcert 1";
const HEAD: usize = 64;

/// The digests of the statements that one check hashed, by label and in order.
#[derive(Clone, Default)]
pub struct Draws(HashMap<Vec<u8>, VecDeque<[u8; 32]>>);

impl Draws {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

enum Mode {
    Genuine,
    Record(Draws),
    Replay(Draws),
}

thread_local!(static MODE: RefCell<Mode> = const { RefCell::new(Mode::Genuine) });

/// Runs a check with the genuine hash, and records its draws.
pub fn record<T>(check: impl FnOnce() -> T) -> (T, Draws) {
    MODE.set(Mode::Record(Draws::default()));
    let outcome = check();
    let Mode::Record(draws) = MODE.replace(Mode::Genuine) else { panic!("checks do not nest") };
    (outcome, draws)
}

/// Runs a check with these draws, for as long as they last.
pub fn replay<T>(draws: &Draws, check: impl FnOnce() -> T) -> T {
    MODE.set(Mode::Replay(draws.clone()));
    let outcome = check();
    MODE.set(Mode::Genuine);
    outcome
}

#[derive(Clone, Default)]
pub struct Sha256 {
    hasher: genuine::Sha256,
    head: Vec<u8>,
}

impl HashMarker for Sha256 {}

impl OutputSizeUser for Sha256 {
    type OutputSize = digest::consts::U32;
}

impl Update for Sha256 {
    fn update(&mut self, bytes: &[u8]) {
        self.head.extend_from_slice(&bytes[..bytes.len().min(HEAD - self.head.len())]);
        self.hasher.update(bytes);
    }
}

impl FixedOutput for Sha256 {
    fn finalize_into(self, out: &mut Output<Self>) {
        let mut digest: [u8; 32] = self.hasher.finalize().into();
        if let Some([length, rest @ ..]) = self.head.strip_prefix(STATEMENT) {
            let label = &rest[..rest.len().min(usize::from(*length))];
            MODE.with_borrow_mut(|mode| match mode {
                Mode::Genuine => {}
                Mode::Record(draws) => draws.0.entry(label.to_vec()).or_default().push_back(digest),
                Mode::Replay(draws) => digest = draws.0.get_mut(label).and_then(VecDeque::pop_front).unwrap_or(digest),
            });
        }
        out.copy_from_slice(&digest);
    }
}

impl io::Write for Sha256 {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Update::update(self, bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
