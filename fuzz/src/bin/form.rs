//! Any bytes give a located error or a form. A form's brackets fit the blocks, and it can be printed and read again.
#![no_main]

use chowcert_fuzz::{assert_located, read_options};
use chowcert_readers::read_form;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for sizes in [&[4][..], &[3, 12]] {
        match read_form("input", bytes, sizes, read_options()) {
            Err(error) => assert_located(&error, bytes),
            Ok((form, _)) if form.terms.is_empty() => {}
            Ok((form, _)) => {
                for bracket in &form.brackets {
                    assert!(bracket.columns.is_sorted_by(|a, b| a < b));
                    assert!(bracket.columns.iter().all(|&column| column < sizes[bracket.block]));
                }
                let text = form.display(sizes.len()).to_string();
                match read_form("printed", text.as_bytes(), sizes, read_options()) {
                    Ok((again, _)) => assert_eq!(again.display(sizes.len()).to_string(), text),
                    Err(error) => assert_eq!(error.exit_code(), 4, "{error}\n{text}"),
                }
            }
        }
    }
});
