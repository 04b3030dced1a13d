//! Chow claims that are not well formed.

use crate::workshop::{CURVE, Draft, PAIR, changed, chow_parts, conic, form, plain, refused};
use chowcert_formats::chow::Claim;
use chowcert_formats::{Bracket, Form, FormTerm, Int};
use chowcheck::Rule;

#[track_caller]
fn malformed(cause: &str, change: impl FnOnce(&mut Claim)) {
    refused(&changed(&conic(), |certificate| change(chow_parts(certificate).0)), Rule::Claim, cause);
}

/// The conic's form has the terms `[(0, 1), (2, 1)]` and `[(1, 2)]`.
#[track_caller]
fn malformed_form(cause: &str, change: impl FnOnce(&mut Form)) {
    malformed(cause, |claim| change(&mut claim.factors[0].form));
}

#[test]
fn dimensions_and_cuts() {
    malformed("below -1", |claim| claim.dimension = -2);
    malformed("exactly when", |claim| claim.dimension = -1);
    malformed("exactly when", |claim| claim.factors.clear());
    malformed("does not fit", |claim| claim.cut.push(0));
    malformed("does not fit", |claim| (claim.dimension, claim.cut) = (3, vec![4]));
    malformed("does not have 1 forms", |claim| claim.dimension = 0);
    malformed("does not have 2147483648 forms", |claim| claim.dimension = i32::MAX);
    malformed("multiplicity 0", |claim| claim.factors[0].multiplicity = 0);
}

#[test]
fn a_dimension_above_that_of_the_space() {
    let forged = Draft::new(CURVE).chow(&[2, 2], vec![plain(&[(0, &[0, 1])], "a", 1)]);
    refused(&forged, Rule::Claim, "larger than");
}

#[test]
fn brackets() {
    malformed_form("not a minor", |form| form.brackets[2].block = 1);
    for columns in [&[1, 3][..], &[2], &[0, 1, 2], &[2, 1], &[2, 2]] {
        malformed_form("not a minor", |form| form.brackets[2].columns = columns.to_vec());
    }
    malformed_form("form's brackets are out of order", |form| form.brackets.swap(0, 1));
    malformed_form("form's brackets are out of order", |form| form.brackets[1] = form.brackets[0].clone());
    malformed_form("does not occur", |form| form.terms.truncate(1));
}

#[test]
fn a_constant_disguised_as_a_bracket_without_rows() {
    let mut forged = Draft::new(CURVE).chow(&[1, 1], vec![plain(PAIR, "a", 1)]);
    let claim = chow_parts(&mut forged).0;
    (claim.cut, claim.factors[0].form.brackets) = (vec![2, 0], vec![Bracket { block: 1, columns: vec![] }]);
    refused(&forged, Rule::Claim, "not a minor");
}

#[test]
fn terms() {
    malformed_form("zero coefficient", |form| form.terms[1].coefficient = Int::new(0));
    malformed_form("invalid power", |form| form.terms[1].powers[0].0 = 3);
    malformed_form("invalid power", |form| form.terms[1].powers.push((2, 0)));
    malformed_form("term's brackets are out of order", |form| form.terms[1].powers = vec![(1, 1), (1, 1)]);
    malformed_form("not homogeneous", |form| form.terms[1].powers[0].1 = 3);
    malformed_form("terms are out of order", |form| form.terms.reverse());
    malformed_form("terms are out of order", |form| form.terms.push(form.terms[1].clone()));
    malformed_form("common factor", |form| form.terms.iter_mut().for_each(|term| term.coefficient.0 *= 2));
    malformed_form("negative", |form| form.terms.iter_mut().for_each(|term| term.coefficient.0 *= -1));
}

#[test]
fn constants() {
    let one = FormTerm { coefficient: Int::new(1), powers: vec![] };
    malformed_form("constant", |form| *form = Form { brackets: vec![], terms: vec![one] });
    malformed_form("constant", |form| *form = Form::default());
}

#[test]
fn a_form_that_is_homogeneous_only_in_total() {
    refused(&Draft::new(CURVE).chow(&[1, 1], vec![plain(PAIR, "a + c", 1)]), Rule::Claim, "not homogeneous");
}

/// It is zero as a function, and so it satisfies every norm identity.
#[test]
fn the_pluecker_relation() {
    let lines: [(usize, &[usize]); 6] = [&[0, 1], &[0, 2], &[0, 3], &[1, 2], &[1, 3], &[2, 3]].map(|c| (0, &c[..]));
    let mut forged = Draft::new("variables x y z w; x*z - y^2; w").chow(&[2], vec![plain(&lines, "a*f", 1)]);
    chow_parts(&mut forged).0.factors[0].form = form(&lines, "a*f - b*e + c*d");
    refused(&forged, Rule::Claim, "not standard");
}
