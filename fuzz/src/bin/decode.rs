//! Any bytes give a certificate or an error. A certificate comes back unchanged from its shortest encoding.
#![no_main]

use chowcheck::{Limits, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(certificate) = decode(bytes, Limits::default()) {
        let shortest = certificate.to_bytes();
        assert!(shortest.len() < bytes.len() || shortest == bytes);
        assert_eq!(decode(&shortest, Limits::default()), Ok(certificate));
    }
});
