//! A changed certificate is checked with the draws of the original. If it passes, its claim must still be true.
//! With its own draws, the old samples must not fit a changed problem or claim.
//!
//! An input is a valid certificate, followed by a changed one. The second may be left out, as it is in a seed.
#![no_main]

use chowcert_formats::{Statement, image};
use chowcert_fuzz::{agree, check, mutate};
use chowcheck::Certificate;
use chowcheck::internals::digest;
use sha2::Draws;
use std::cell::RefCell;
use std::collections::HashMap;

/// Each original by its bytes, with its draws, or `None` if it is not valid.
type Originals = HashMap<Vec<u8>, Option<(Certificate, Draws)>>;

thread_local!(static ORIGINALS: RefCell<Originals> = RefCell::default());

fn second_start(bytes: &[u8]) -> Option<usize> {
    (1..bytes.len()).find(|&at| bytes[at..].starts_with(Certificate::MAGIC))
}

fn verified(bytes: &[u8]) -> Option<(Certificate, Draws)> {
    let certificate = Certificate::from_bytes(bytes).ok()?;
    let (verdict, draws) = sha2::record(|| check(&certificate));
    verdict.ok()?;
    assert!(!draws.is_empty(), "the pinned hash no longer recognises a statement");
    Some((certificate, draws))
}

/// The digest of a claim whose witness has samples, and so fits no other draw.
fn sampled_claim(certificate: &Certificate) -> Option<[u8; 32]> {
    match &certificate.statement {
        Statement::Chow(claim, witness) if !witness.samples.is_empty() => Some(digest(claim)),
        Statement::Support(claim, witness) if !witness.samples.is_empty() => Some(digest(claim)),
        Statement::Hurwitz(claim, witness) if !witness.sweeps.is_empty() => Some(digest(claim)),
        Statement::Resultant(claim, witness) if !witness.samples.is_empty() => Some(digest(claim)),
        Statement::Chow2(claim, all) if !all.witness.samples.is_empty() => Some(digest(claim)),
        Statement::Hurwitz2(claim, all) if !all.witness.sweeps.is_empty() => Some(digest(claim)),
        Statement::PackedChow(claim, witness) if !witness.samples.is_empty() => Some(digest(claim)),
        Statement::PackedHurwitz(claim, witness) if !witness.sweeps.is_empty() => Some(digest(claim)),
        Statement::ChowProgram(claim, witness) if !witness.samples.is_empty() => Some(digest(claim)),
        Statement::Image(claim, witness) | Statement::OfImage(claim, witness, _) if has_drawn_points(witness) => {
            Some(digest(&claim.description))
        }
        Statement::Dual(claim, witness) if has_drawn_points(&witness.dual) => Some(digest(&claim.dual)),
        _ => None,
    }
}

/// Whether some sample of an image holds a long residue, which only its own draw gives.
fn has_drawn_points(witness: &image::Witness) -> bool {
    let residues = witness.samples.iter().flatten().flat_map(|sample| sample.unknowns.iter().flatten());
    residues.map(|residue| residue.significant_bits()).any(|bits| bits > 100)
}

libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, limit: usize, seed: u32| {
    let start = second_start(&buffer[..size]).unwrap_or(size);
    if start == 0 || 2 * start > limit {
        return size.min(limit);
    }
    // Most saved inputs are already refused. A forgery that passes is far more likely one step from the original.
    let mut length = size - start;
    if length == 0 || seed.is_multiple_of(3) {
        buffer.copy_within(..start, start);
        length = start;
    }
    start + mutate(&mut buffer[start..], length, limit - start, seed)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let start = second_start(bytes);
    let Ok(changed) = Certificate::from_bytes(&bytes[start.unwrap_or(0)..]) else { return };
    let first = &bytes[..start.unwrap_or(bytes.len())];
    ORIGINALS.with_borrow_mut(|originals| {
        let Some((original, draws)) = originals.entry(first.to_vec()).or_insert_with(|| verified(first)) else {
            return;
        };
        let Ok(verdict) = sha2::replay(draws, || check(&changed)) else { return };
        let same_problem = changed.problem == original.problem;
        assert!(!same_problem || agree(original, &changed.statement), "a false claim has passed: {}", verdict.theorem);
        if sampled_claim(&changed).is_some_and(|claim| !same_problem || sampled_claim(original) != Some(claim)) {
            assert!(check(&changed).is_err(), "the hash has missed a change");
        }
    });
});
