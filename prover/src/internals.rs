//! What the tests need, above all witnesses for false claims, with which they forge certificates. It may change in any release.

pub use crate::arith::Rng;
pub use crate::geometry::slice::{Survey, complement};
pub use crate::groebner::Ideal;

use crate::geometry::forms::{Explicit, Shape, lines};
use crate::geometry::slice::{Generic, ceiling, cuts};
use chowcert_formats::chow::{FactorLines, Irreducibility};
use chowcert_formats::slice::{Ceiling, Sample};
use chowcert_formats::{Problem, System, chow, support};
use chowcheck::internals::{self, Challenge};
use std::sync::Arc;

/// The sharpest ceilings for all cuts of one size.
pub fn ceilings(system: &System, dimension: i32, rng: &mut Rng) -> Vec<Ceiling> {
    let cuts = cuts(&system.sizes, dimension.max(0) as usize);
    cuts.iter().filter_map(|cut| ceiling(system, cut, 0, rng).ok()).collect()
}

/// The whole slice of a cut if it is finite and not empty, and otherwise no points.
pub fn sample(system: &System, cut: &[usize], challenge: &Challenge, rng: &mut Rng) -> Sample {
    let none = || Sample::Univariate { modulus: Vec::new(), coordinates: vec![Vec::new(); system.variables()] };
    match Generic::learn(&Arc::new(system.clone()), cut, None, rng) {
        Ok(Generic::Finite(solver)) => solver.sample(challenge, rng).unwrap_or_else(|_| none()),
        _ => none(),
    }
}

/// The best witness for a well-formed claim about a projective problem. Without `prime_bits`, q is as short as allowed.
pub fn chow_witness(problem: &Problem, claim: &chow::Claim, prime_bits: Option<u32>) -> chow::Witness {
    let (system, rng) = (&problem.system(), &mut Rng::for_problem(problem, 0));
    let least = || internals::chow::challenge(problem, system, claim).expect("a well-formed claim").1;
    let prime_bits = prime_bits.unwrap_or_else(least);
    let challenge = internals::chow::challenge_at(problem, system, claim, prime_bits).expect("an allowed length");
    let samples =
        crate::questions::chow::sampled_cuts(claim).iter().map(|cut| sample(system, cut, &challenge, rng)).collect();
    let shape = Shape::new(&system.sizes, &claim.cut, &claim.cut);
    let pattern = |factor: &chow::Factor| {
        let shape = Shape::new(&system.sizes, &claim.cut, &factor.form.degrees(claim.cut.len()));
        let form = Explicit { form: &factor.form, shape };
        let rational = lines::rational_witness(&form, rng).expect("a form has values");
        let absolute = factor.irreducibility == Irreducibility::Absolute;
        let (proved, lines) = lines::best_witness(&form, rational, absolute, rng).expect("a form has values");
        let field = rng.field();
        match factor.irreducibility {
            Irreducibility::NotCertified => Vec::new(),
            claimed if proved >= claimed => lines,
            _ => (0..2).map(|_| lines::random_line(&form.shape, field, rng)).collect(),
        }
    };
    let patterns = claim.factors.iter().map(pattern).collect();
    let square_free = (!claim.factors.is_empty()).then(|| lines::random_line(&shape, rng.field(), rng));
    let lines = FactorLines { square_free, patterns };
    chow::Witness { prime_bits, ceilings: ceilings(system, claim.dimension, rng), samples, lines }
}

/// The same for a claim about the support.
pub fn support_witness(problem: &Problem, claim: &support::Claim, prime_bits: Option<u32>) -> support::Witness {
    let (system, rng) = (&problem.system(), &mut Rng::for_problem(problem, 0));
    let least = || internals::support::challenge(problem, system, claim).expect("a well-formed claim").1;
    let prime_bits = prime_bits.unwrap_or_else(least);
    let challenge = internals::support::challenge_at(problem, system, claim, prime_bits).expect("an allowed length");
    let cuts = claim.support.iter().map(|row| complement(&system.sizes, &row.alpha));
    let samples = cuts.map(|cut| sample(system, &cut, &challenge, rng)).collect();
    support::Witness { prime_bits, ceilings: ceilings(system, claim.dimension, rng), samples }
}
