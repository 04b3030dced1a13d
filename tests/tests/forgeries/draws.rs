//! The size of the hash-drawn prime, and what the hash binds.

use crate::factors::absolute_conic;
use crate::workshop::{CURVE, Draft, PAIR, PLANE, accepted, challenge, changed, chow_parts, conic, curve, plain};
use crate::workshop::{problem, refused, support_parts};
use chowcert_formats::Certificate;
use chowcheck::internals::Challenge;
use chowcheck::{Limits, Rule};
use rug::Integer;
use rug::integer::IsPrime;
use std::collections::BTreeSet;

#[test]
fn too_small_a_prime() {
    let draft = |text, extra_bits| {
        let mut draft = Draft::new(text);
        draft.extra_bits = extra_bits;
        draft
    };
    let conic = |extra| draft("variables x y z; x*z - y^2", extra).chow(&[2], vec![plain(PLANE, "a*c - b^2", 1)]);
    let curve = |extra| draft(CURVE, extra).support(1, &[(&[0, 1], 1, 1), (&[1, 0], 2, 2)]);
    for extra in [-1, -80] {
        refused(&conic(extra), Rule::Prime, "this claim needs");
        refused(&curve(extra), Rule::Prime, "this claim needs");
    }
    accepted(&conic(200));
    accepted(&curve(1));
}

#[test]
fn too_large_a_prime() {
    let forged = changed(&conic(), |certificate| chow_parts(certificate).1.prime_bits = 16385);
    refused(&forged, Rule::Limit, "steps");
    assert_eq!(chowcheck::check_with(&forged, Limits::NONE).unwrap_err().rule, Rule::Prime);
}

/// The budgets of docs/soundness.md, worked out from its formulas.
#[test]
fn the_required_bits_are_those_of_the_proof() {
    let bits = |weight: u64| weight.ilog2() + 1 + 131;
    // n = 2, d = 2, t = 6, N = 28, h = 2, v = 3 and m = 2. The form has weight 2 + 1 + 2 * 4.
    assert_eq!(chow_parts(&mut conic()).1.prime_bits, bits(11 + 11 * 28 * 8));
    // Two samples, with t = 6, N = 49, h = 3 and v = 4.
    assert_eq!(support_parts(&mut curve()).1.prime_bits, bits(2 * 11 * 49 * 11));
    // A tall equation, a long sample and a tall form each decide the size.
    let mut tall = Draft::new("variables x y; 2^5000*x - y").support(0, &[(&[1], 1, 1)]);
    assert_eq!(support_parts(&mut tall).1.prime_bits, bits(7 * 3 * (5001 + 4)));
    let mut long = Draft::new("variables x y; x").support(0, &[(&[1], 900, 1)]);
    assert_eq!(support_parts(&mut long).1.prime_bits, bits(3603 * 901 * 5));
    let mut forged = Draft::new("variables x y | u v; x").chow(&[1, 1], vec![plain(PAIR, "2^100000*a + b", 3)]);
    assert_eq!(chow_parts(&mut forged).1.prime_bits, bits(2 * (3 * (2 + 100_001 + 1) + 15 * 16 * 9)));
}

#[test]
fn the_hash_binds_every_part_of_a_statement() {
    let [first, renamed, other] = ["variables x y; x", "variables u v; u", "variables x y; y"].map(problem);
    let (system, other_system) = (first.system(), other.system());
    let challenges = [
        Challenge::new(&first, &system, &1, "chow", 200),
        Challenge::new(&renamed, &system, &1, "chow", 200),
        Challenge::new(&first, &other_system, &1, "chow", 200),
        Challenge::new(&first, &system, &2, "chow", 200),
        Challenge::new(&first, &system, &1, "support", 200),
        Challenge::new(&first, &system, &1, "chow", 201),
    ];
    let (mut drawn, mut count) = (BTreeSet::new(), 0);
    for challenge in challenges.map(Result::unwrap) {
        let q = challenge.prime();
        assert!(q.is_probably_prime(30) != IsPrime::No && q.significant_bits() >= 200);
        drawn.insert(q.clone().keep_bits(190));
        for (label, index) in [("u", &[0][..]), ("v", &[0]), ("u", &[1]), ("u", &[0, 0])] {
            let residues = challenge.residues(label, index, 20);
            assert!(residues.iter().all(|residue| residue < q));
            drawn.extend(residues);
        }
        count += 81;
    }
    assert_eq!(drawn.len(), count);
}

/// The numbers come from a separate program that follows docs/certificate-format.md.
#[test]
fn the_draw_is_that_of_the_format() {
    let challenge = challenge(&absolute_conic([3, 2]));
    let number = |digits: &str| digits.parse::<Integer>().unwrap();
    assert_eq!(*challenge.prime(), number("7613068543163940920690975212996254117543331"));
    assert_eq!(challenge.slice(&[1]).separator[2], number("6480386500888001666802876428595579251503522"));
}

#[test]
fn the_bytes_of_the_format_do_not_change() {
    let golden = include_bytes!("../../../checker/tests/data/conic.chow.cert");
    assert_eq!(absolute_conic([3, 2]).to_bytes(), golden);
    assert_eq!(Certificate::from_bytes(golden).unwrap(), absolute_conic([3, 2]));
}
