//! Rule 3: the norm identity.
//!
//! **Lemma 7.** Let L be the drawn slice with one row less in block i, and let its sample be the whole slice. If
//! F(u, L) Norm(v) = F(v, L) Norm(u) for drawn rows u and v, then, unless one fixed non-zero polynomial vanishes at the
//! draw, the quotient of F by the Chow form does not depend on the rows of block i.

use crate::challenge::Challenge;
use crate::floor::Points;
use crate::limits::Meter;
use crate::{Rejection, Rule, form};
use chowcert_formats::System;
use chowcert_formats::chow::Factor;
use rug::Integer;

/// Tests the identity for the product of well-formed factors, on the sample that lacks one row in this block.
pub fn check(
    system: &System,
    challenge: &Challenge,
    factors: &[Factor],
    block: usize,
    points: &Points<'_>,
    meter: &Meter,
) -> Result<(), Rejection> {
    let (field, variables) = (points.field(), system.ranges().swap_remove(block));
    let [u, v] = ["u", "v"].map(|label| challenge.residues(label, &[block], variables.len()));
    let (forms, norms) = (&points.draw().forms, [points.norm(variables.start, &v)?, points.norm(variables.start, &u)?]);
    let sides = meter.map(&[(u, &norms[0]), (v, &norms[1])], |(row, norm), meter| {
        let mut rows = forms.clone();
        rows[block].insert(0, row.clone());
        factors.iter().try_fold(Integer::clone(norm), |product, factor| {
            let value = form::evaluate(&factor.form, field, &rows, meter)?;
            Ok(field.reduce(product * field.power(&value, factor.multiplicity as usize)))
        })
    })?;
    ensure!(sides[0] == sides[1], Rule::Norm, "the form is not the norm of a slice in block {}", block + 1);
    Ok(())
}
