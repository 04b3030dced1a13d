//! A packed Chow form obeys every rule of a written one, also across its chunks.

use chowcert::Options;
use chowcert::internals::{Rng, sample};
use chowcert_formats::chow::{Claim, Witness};
use chowcert_formats::{Certificate, Form, FormTerm, Int, PackedForm, Statement};
use chowcert_tests::{accepted, packing, problem, refused, refused_for};
use chowcheck::internals::chow::packed_challenge;
use chowcheck::internals::{Meter, faults};
use chowcheck::{Limits, Rule};
use sha2::{Digest, Sha256};
use std::io::Write;

const CUBIC: &str = "variables x y z w; x*z - y^2; x*w - y*z; y*w - z^2";

fn packed(text: &str, alpha: Option<Vec<usize>>) -> Certificate {
    let mut options = packing();
    options.alpha = alpha;
    chowcert::chow(&problem(text), &options).unwrap()
}

fn parts(certificate: &mut Certificate) -> (&mut Claim<PackedForm>, &mut Witness) {
    let Statement::PackedChow(claim, witness) = &mut certificate.statement else { panic!("it is not packed") };
    (claim, witness)
}

/// The twisted cubic's certificate with a changed form, which is packed in chunks of so many terms.
fn with_form(terms_a_chunk: usize, change: impl FnOnce(&mut Form)) -> Certificate {
    let mut certificate = packed(CUBIC, None);
    let stored = &mut parts(&mut certificate).0.factors[0].form;
    let mut form = stored.unpack().unwrap();
    change(&mut form);
    let chunks_of = |terms: &[_]| PackedForm::from(&Form { brackets: Vec::new(), terms: terms.to_vec() }).terms.chunks;
    stored.terms.chunks = form.terms.chunks(terms_a_chunk).flat_map(chunks_of).collect();
    stored.brackets = form.brackets;
    certificate
}

/// With the sample that the new hash asks for.
fn recomputed(mut certificate: Certificate) -> Certificate {
    let problem = certificate.problem.clone();
    let system = problem.system();
    let (claim, witness) = parts(&mut certificate);
    let (challenge, bits) = packed_challenge(&problem, &system, claim, &Meter::new(Limits::NONE)).unwrap();
    witness.prime_bits = bits;
    witness.samples = vec![sample(&system, &[1], &challenge, &mut Rng::new(1))];
    certificate
}

#[test]
fn a_packed_form_is_the_written_one() {
    let cases = [
        (CUBIC, None),
        ("variables x y z w; x*z - y^2; (y*w - z^2)^2", None),
        ("variables a b c | x y z; a*x - b*y; b*y - c*z", Some(vec![1, 0])),
        ("affine variables x y z; y - x^2; z - x^3", None),
    ];
    for (text, alpha) in cases {
        let mut options = Options::default();
        options.alpha = alpha.clone();
        let written = chowcert::chow(&problem(text), &options).unwrap();
        let certificate = packed(text, alpha);
        accepted(&certificate);
        let bytes = certificate.to_bytes();
        assert_eq!(bytes[8], 2);
        let mut decoded = Certificate::from_bytes(&bytes).unwrap();
        let claim = parts(&mut decoded).0.try_map(PackedForm::unpack).unwrap();
        assert_eq!(Some(&claim), written.statement.chow_claim());
    }
}

#[test]
fn the_chunks_may_have_any_size() {
    for terms_a_chunk in [1, 4] {
        accepted(&recomputed(with_form(terms_a_chunk, |_| {})));
    }
}

#[test]
fn a_changed_coefficient_fails_the_norm_identity() {
    for term in [1, 5] {
        let forged = with_form(2, |form| form.terms[term].coefficient.0 *= 3);
        refused(&forged, Rule::Floor, "");
        refused(&recomputed(forged), Rule::Norm, "not the norm");
    }
}

#[test]
fn a_malformed_form_is_refused_within_a_chunk_and_across_two() {
    type Change = fn(&mut Form);
    let changes: [(Change, &str); 9] = [
        (|form| form.terms.swap(2, 3), "out of order"),
        (|form| form.terms[5].powers[0].1 -= 1, "not homogeneous"),
        (|form| form.terms[5].powers = vec![(2, 2), (3, 1)], "not standard"),
        (|form| form.terms.iter_mut().for_each(|term| term.coefficient.0 *= 2), "common factor"),
        (|form| form.terms.iter_mut().for_each(|term| term.coefficient.0 *= -1), "negative"),
        (|form| form.terms = vec![FormTerm { coefficient: Int::new(1), powers: vec![(0, 3)] }], "does not occur"),
        (|form| form.terms.clear(), "constant"),
        (|form| form.brackets.swap(0, 1), "brackets are out of order"),
        (|form| form.brackets.truncate(5), "invalid power"),
    ];
    for (change, words) in changes {
        for terms_a_chunk in [1, 6] {
            refused(&with_form(terms_a_chunk, change), Rule::Claim, words);
        }
    }
}

#[test]
fn the_cut_must_fit() {
    let mut forged = packed(CUBIC, None);
    parts(&mut forged).0.dimension = 2;
    refused(&forged, Rule::Claim, "does not have 3 forms");
}

#[test]
fn the_bytes_of_the_chunks_are_covered() {
    let bytes = packed(CUBIC, None).to_bytes();
    let outcome = |bytes: &[u8]| chowcheck::decode(bytes, Limits::default()).and_then(|read| chowcheck::check(&read));
    assert!(outcome(&bytes).is_ok());
    let mut changed = bytes.clone();
    *changed.last_mut().unwrap() ^= 2;
    for damaged in [&changed[..], &bytes[..bytes.len() - 1], &[&bytes[..], &[0]].concat()] {
        assert_eq!(outcome(damaged).unwrap_err().rule, Rule::Encoding);
    }
}

#[test]
fn a_chunk_must_have_a_term() {
    let mut forged = packed(CUBIC, None);
    let digest: [u8; 32] = Sha256::digest([]).into();
    let empty = serde_json::from_value(serde_json::json!({"terms": 0, "length": 0, "digest": digest})).unwrap();
    parts(&mut forged).0.factors[0].form.terms.chunks.push(empty);
    // The new chunk has no bytes to write, and it is the last.
    let mut bytes = Vec::new();
    forged.write_to(&mut bytes).unwrap_err();
    refused_for(&Certificate::from_bytes(&bytes).unwrap(), faults::Packed::EmptyChunk);
}

#[test]
fn a_statement_has_one_format_version() {
    let written = chowcert::chow(&problem(CUBIC), &Options::default()).unwrap();
    let mut bytes = written.to_bytes();
    bytes[8] = 2;
    let error = Certificate::from_bytes(&bytes).unwrap_err();
    assert!(error.to_string().contains("does not belong to format version 2"), "{error}");
}

#[test]
fn only_the_record_of_a_file_counts_towards_the_limit_on_size() {
    let mut certificate = packed(CUBIC, None);
    let bytes = certificate.to_bytes();
    let record = bytes.len() - parts(&mut certificate).0.factors[0].form.terms.chunks[0].length();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&bytes).unwrap();
    let decoded = |size: usize| {
        let mut limits = Limits::default();
        limits.size = size as u64;
        chowcheck::decode_file(file.reopen().unwrap(), limits)
    };
    accepted(&decoded(record).unwrap());
    assert_eq!(decoded(record / 2).unwrap_err().rule, Rule::Limit);
}
