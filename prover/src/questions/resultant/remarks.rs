//! What a reader of a resultant could take for something else.

use crate::arith::{Field, Rng};
use crate::groebner::Ideal;
use chowcert_formats::resultant::Eliminand;
use chowcert_formats::{Int, Polynomial, Problem, Term};

/// Remarks on the resultant of a problem that the prover has admitted. No certificate covers them.
pub fn remarks(problem: &Problem, is_zero: bool) -> Vec<&'static str> {
    let Some(eliminand) = Eliminand::new(problem) else { return Vec::new() };
    let mut remarks = Vec::new();
    if eliminand.whole().total_degree() == 0 {
        remarks.push("The resultant is 1 only because all Bezout numbers are 0. It says nothing about common roots.");
    }
    let has_odd_degrees = eliminand.multidegrees.iter().flatten().all(|degree| degree % 2 == 1);
    if problem.affine && problem.equations.len() == 2 && has_odd_degrees && !is_zero {
        remarks.push(
            "This is the negative of Sylvester's determinant: the homogenising coordinate comes first, which changes \
             the sign when both degrees are odd.",
        );
    }
    if problem.affine && is_zero && !has_affine_root(problem) {
        remarks.push(if problem.parameters.is_empty() {
            "The resultant is 0 because the homogenised equations have a common root at infinity. In affine space \
             they have none."
        } else {
            "The resultant is 0 because the homogenised equations have a common root at infinity. In affine space \
             they have none for generic parameters."
        });
    }
    remarks
}

/// Whether the equations have a common root at random parameters, modulo a random prime.
fn has_affine_root(problem: &Problem) -> bool {
    let rng = &mut Rng::for_problem(problem, 0);
    let field = rng.field();
    let point = rng.residues(field, problem.parameters.len());
    let variables = problem.blocks.iter().map(Vec::len).sum();
    let equations = problem.equations.iter().map(|f| specialised(&f.numerator, variables, field, &point));
    let equations: Vec<Polynomial> = equations.filter(|f| !f.terms.is_empty()).collect();
    !Ideal::complete(field, variables, &equations).is_unit()
}

fn specialised(f: &Polynomial, variables: usize, field: Field, point: &[u64]) -> Polynomial {
    let specialise = |term: &Term| {
        let (exponents, powers) = term.exponents.split_at(variables);
        let value =
            point.iter().zip(powers).fold(1, |value, (&x, &power)| field.mul(value, field.pow(x, power.into())));
        Term { coefficient: Int::new(&term.coefficient.0 * value), exponents: exponents.to_vec() }
    };
    Polynomial::new(f.terms.iter().map(specialise).collect())
}
