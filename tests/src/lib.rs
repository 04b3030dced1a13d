//! The set-up that the cross-crate tests share.

use chowcert_formats::closure::numerators;
use chowcert_formats::{Certificate, Polynomial, Problem};
use chowcheck::internals::{Field, Meter};
use chowcheck::{Limits, Rejection, Rule, Verdict};
use rug::Integer;
use std::fmt::Debug;
use std::io::Write;

/// The bytes of a problem file that is written with semicolons for its line ends.
pub fn file(text: &str) -> Vec<u8> {
    text.replace("; ", "\n").replace(';', "\n").into_bytes()
}

/// Reads a problem that is written with semicolons for its line ends.
#[track_caller]
pub fn problem(text: &str) -> Problem {
    chowcert_readers::read_problem("test", &file(text)).unwrap()
}

/// Polynomials in these variables, separated by semicolons.
#[track_caller]
pub fn polynomials(variables: &str, text: &str) -> Vec<Polynomial> {
    numerators(&problem(&format!("affine variables {variables}; {text}")))
}

/// The checker's field of this prime, without limits.
pub fn field(prime: impl Into<Integer>) -> Field {
    Field::new(prime, &Meter::new(Limits::NONE))
}

/// Options under which every answer that can be packed is.
pub fn packing() -> chowcert::Options {
    let mut options = chowcert::Options::default();
    options.newest_format = true;
    options.pack_past = 0;
    options
}

/// A copy with one change.
pub fn changed(certificate: &Certificate, change: impl FnOnce(&mut Certificate)) -> Certificate {
    let mut copy = certificate.clone();
    change(&mut copy);
    copy
}

/// Checks a certificate. If `CHOWCERT_FORGERIES` names a folder, it is saved there for the reference checker.
fn judge(certificate: &Certificate) -> Result<Verdict, Rejection> {
    if let Some(folder) = std::env::var_os("CHOWCERT_FORGERIES") {
        let mut file = tempfile::Builder::new().suffix(".cert").tempfile_in(folder).unwrap();
        file.write_all(&certificate.to_bytes()).unwrap();
        file.keep().unwrap();
    }
    chowcheck::check(certificate)
}

/// The verdict on a certificate that must pass.
#[track_caller]
pub fn accepted(certificate: &Certificate) -> Verdict {
    judge(certificate).unwrap()
}

/// The rejection of a certificate that must not pass.
#[track_caller]
pub fn rejection(certificate: &Certificate) -> Rejection {
    judge(certificate).expect_err("the forgery is accepted")
}

/// Demands a rejection under this rule whose message contains these words.
#[track_caller]
pub fn refused(certificate: &Certificate, rule: Rule, cause: &str) {
    let rejection = rejection(certificate);
    assert!(rejection.rule == rule && rejection.detail.contains(cause), "{rejection}");
}

/// Demands a rejection for exactly this fault.
#[track_caller]
pub fn refused_for<F: Debug + PartialEq + 'static>(certificate: &Certificate, fault: F) {
    let rejection = rejection(certificate);
    assert_eq!(rejection.fault::<F>(), Some(&fault), "{rejection}");
}
