//! A packed Hurwitz form is the written one, and obeys the same rules.

use chowcert::hurwitz::{Sweeper, hurwitz};
use chowcert::internals::{Rng, Survey};
use chowcert_formats::hurwitz::{Claim, Kind, Witness};
use chowcert_formats::{Certificate, Form, PackedForm, Statement};
use chowcert_tests::{accepted, changed, packing, problem, refused_for};
use chowcheck::Limits;
use chowcheck::internals::hurwitz::{Fault, packed_challenge};
use chowcheck::internals::{Meter, faults};

const NODAL: &str = "variables x y z; x*z^2 - y^2*(x + y)";

fn packed(text: &str) -> Certificate {
    Certificate::from_bytes(&hurwitz(&problem(text), &packing()).unwrap().to_bytes()).unwrap()
}

fn parts(certificate: &mut Certificate) -> (&mut Claim<PackedForm>, &mut Witness) {
    let Statement::PackedHurwitz(claim, witness) = &mut certificate.statement else { panic!("it is not packed") };
    (claim, witness)
}

fn change_form(claim: &mut Claim<PackedForm>, change: impl FnOnce(&mut Form)) {
    let mut form = claim.factors[0].form.unpack().unwrap();
    change(&mut form);
    claim.factors[0].form = PackedForm::from(&form);
}

/// With the sweeps that the new hash asks for.
fn claiming(change: impl FnOnce(&mut Claim<PackedForm>)) -> Certificate {
    changed(&packed(NODAL), |certificate| {
        let problem = certificate.problem.clone();
        let rng = &mut Rng::new(1);
        let survey = &Survey::new(problem.system(), rng).unwrap();
        let (claim, witness) = parts(certificate);
        change(claim);
        let (challenge, bits) = packed_challenge(&problem, &survey.system, claim, &Meter::new(Limits::NONE)).unwrap();
        witness.prime_bits = bits;
        witness.sweeps = Sweeper { survey, challenge: &challenge }.sweeps(&claim.cut, rng).unwrap();
    })
}

#[test]
fn a_packed_form_is_the_written_one() {
    for text in [NODAL, "variables x y z w; x*z - y^2", "affine variables x y z; y - x^2; z - x^3"] {
        let mut certificate = packed(text);
        accepted(&certificate);
        let written = hurwitz(&problem(text), &Default::default()).unwrap();
        let unpacked = parts(&mut certificate).0.try_map(PackedForm::unpack).unwrap();
        assert_eq!(Some(&unpacked), written.statement.hurwitz_claim());
    }
}

#[test]
fn a_wrong_form_is_refused_with_its_own_sweeps() {
    accepted(&claiming(|_| {}));
    let tangent = || Fault::Ratio { kind: "tangent", block: 1 };
    refused_for(&claiming(|claim| change_form(claim, |form| form.terms[1].coefficient.0 += 1)), tangent());
    refused_for(&claiming(|claim| claim.factors[1].kind = Kind::Tangent), tangent());
    refused_for(&claiming(|claim| drop(claim.factors.pop())), Fault::Ratio { kind: "singular", block: 1 });
}

#[test]
fn a_malformed_claim_is_refused() {
    let honest = packed(NODAL);
    refused_for(&changed(&honest, |c| parts(c).0.factors.clear()), Fault::NoFactors);
    refused_for(&changed(&honest, |c| parts(c).0.dimension = 2), Fault::CutSize);
    refused_for(&changed(&honest, |c| change_form(parts(c).0, |form| form.terms.swap(1, 2))), faults::Packed::Order);
}
