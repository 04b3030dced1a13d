//! A small independent checker of chowcert's certificates. docs/soundness.md proves what it relies on.
//!
//! ```
//! use chowcheck::{Limits, Rule};
//!
//! # let bytes = include_bytes!("../tests/data/conic.chow.cert");
//! let mut certificate = chowcheck::decode(bytes, Limits::default())?;
//! let verdict = chowcheck::check(&certificate)?;
//! assert!(verdict.theorem.contains("has dimension 1 and degree 2"));
//! assert!(verdict.unproved.is_empty());
//!
//! // The same witness proves nothing about other equations.
//! certificate.problem.equations[0].numerator.terms[0].coefficient.0 += 1;
//! assert_eq!(chowcheck::check(&certificate).unwrap_err().rule, Rule::Floor);
//! # Ok::<(), chowcheck::Rejection>(())
//! ```
#![forbid(unsafe_code)]

#[macro_use]
mod rejection;
mod arithmetic;
mod budget;
mod ceiling;
mod challenge;
mod encoding;
mod factors;
mod floor;
mod form;
mod lift;
mod limits;
mod norm;
mod notation;
mod packed;
mod packed_form;
mod problem;
mod statements;
mod verdict;

pub use chowcert_formats::Certificate;
pub use encoding::{decode, decode_file};
pub use limits::Limits;
pub use rejection::{Rejection, Rule};
pub use verdict::Verdict;

use chowcert_formats::Statement;
use limits::Meter;
use statements::{chow, discriminant, generators, hurwitz, image, program, refusal, resultant, roots, support};

/// What the prover and the tests need. It may change in any release.
#[doc(hidden)]
pub mod internals {
    pub use crate::arithmetic::{Divisors, Element, Field, Poly, Quotient, Ring};
    pub use crate::challenge::{Challenge, Draw, digest};
    pub use crate::limits::Meter;
    pub use crate::statements::{
        chow, closure, discriminant, generators, hurwitz, image, program, refusal, resultant, roots, support,
    };
    pub use crate::verdict::hex_digest;

    /// Text from certificates.
    pub mod notation {
        pub use crate::notation::*;
    }

    /// The faults of the shared rules, for [`Rejection::fault`](crate::Rejection::fault). Those of a statement are in its
    /// module.
    pub mod faults {
        pub use crate::ceiling::Fault as Ceiling;
        pub use crate::challenge::Fault as Prime;
        pub use crate::encoding::Fault as Encoding;
        pub use crate::factors::Fault as Factors;
        pub use crate::floor::Fault as Floor;
        pub use crate::form::Fault as Form;
        pub use crate::lift::Fault as Lift;
        pub use crate::limits::Fault as Limit;
        pub use crate::norm::Fault as Norm;
        pub use crate::packed::Fault as Packed;
        pub use crate::problem::Fault as Problem;
    }

    /// Verifies a certificate without limits, with independent parts on the scheduler's threads.
    pub fn check_in_parallel(
        certificate: &crate::Certificate,
        scheduler: crate::limits::Scheduler,
    ) -> Result<crate::Verdict, crate::Rejection> {
        crate::verify(certificate, &Meter::parallel(scheduler))
    }
}

/// Verifies a certificate under the default [`Limits`].
pub fn check(certificate: &Certificate) -> Result<Verdict, Rejection> {
    check_with(certificate, Limits::default())
}

/// Verifies a certificate under the given limits.
pub fn check_with(certificate: &Certificate, limits: Limits) -> Result<Verdict, Rejection> {
    verify(certificate, &Meter::new(limits))
}

fn verify(certificate: &Certificate, meter: &Meter) -> Result<Verdict, Rejection> {
    problem::validate(certificate, meter)?;
    match &certificate.statement {
        Statement::Chow(claim, witness) => chow::check(certificate, claim, witness, None, meter),
        Statement::Support(claim, witness) => support::check(certificate, claim, witness, meter),
        Statement::Hurwitz(claim, witness) => hurwitz::check(certificate, claim, witness, None, meter),
        Statement::Generators(claim, witness) => generators::check(certificate, claim, witness, meter),
        Statement::Resultant(claim, witness) => resultant::check(certificate, claim, witness, meter),
        Statement::Roots(claim, witness) => roots::check(certificate, claim, witness, meter),
        Statement::Image(claim, witness) => image::check(&certificate.problem, claim, witness, meter),
        Statement::OfImage(claim, witness, nested) => {
            image::check_nested(&certificate.problem, claim, witness, nested, meter)
        }
        Statement::Dual(claim, witness) => image::check_dual(&certificate.problem, claim, witness, meter),
        Statement::Discriminant(claim, witness) => discriminant::check(&certificate.problem, claim, witness, meter),
        Statement::ChowProgram(claim, witness) => program::check(certificate, claim, witness, meter),
        Statement::SmoothIdeal(claim, witness) => generators::smooth::check(certificate, claim, witness, meter),
        Statement::PackedChow(claim, witness) => chow::check_packed(certificate, claim, witness, meter),
        Statement::Chow2(claim, all) => chow::check(certificate, claim, &all.witness, Some(&all.lifts), meter),
        Statement::Hurwitz2(claim, all) => hurwitz::check(certificate, claim, &all.witness, Some(&all.lifts), meter),
        Statement::Refusal(claim, witness) => refusal::check(certificate, claim, witness, meter),
        Statement::Solutions(claim, witness) => roots::solutions::check(certificate, claim, witness, meter),
        Statement::Resultant2(claim, evidence) => resultant::check_evidence(certificate, claim, evidence, meter),
        Statement::GeneratorProgram(claim, witness) => program::ideal::check(certificate, claim, witness, meter),
        Statement::PackedHurwitz(claim, witness) => hurwitz::check_packed(certificate, claim, witness, meter),
        Statement::PackedResultant(claim, evidence) => {
            resultant::check_packed(&certificate.problem, claim, evidence, meter)
        }
        Statement::PackedDiscriminant(claim, evidence) => {
            discriminant::check_packed(&certificate.problem, claim, evidence, meter)
        }
        _ => Err(encoding::Fault::UnknownStatement.into()),
    }
}
