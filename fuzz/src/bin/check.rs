//! Any certificate gives a verdict or a rejection that has a cause.
#![no_main]

use chowcheck::Certificate;

libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, limit: usize, seed: u32| {
    chowcert_fuzz::mutate(buffer, size, limit, seed)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(certificate) = Certificate::from_bytes(bytes) {
        let text = chowcert_fuzz::check(&certificate).map_or_else(|why| why.detail, |verdict| verdict.theorem);
        assert!(!text.is_empty());
    }
});
