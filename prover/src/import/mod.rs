//! Forms that were computed elsewhere.

use crate::Error;
use crate::export::dual_form;
use chowcert_formats::{Form, FormTerm};

/// Turns a form as it was read into one in our brackets. `dual` tells whether it is in the dual Pluecker coordinates.
///
/// What could be the Chow form of nothing is refused here: zero, or a sum of terms of different degrees.
pub fn claimed_form(form: Form, dual: bool, sizes: &[usize]) -> Result<Form, Error> {
    if form.terms.is_empty() {
        return Err(Error::WrongClaim("the claimed form is zero".into()));
    }
    let degrees = |term: &FormTerm| {
        let mut degrees = vec![0; sizes.len()];
        term.powers.iter().for_each(|&(bracket, e)| degrees[form.brackets[bracket as usize].block] += e as usize);
        degrees
    };
    let first = degrees(&form.terms[0]);
    if let Some(other) = form.terms.iter().map(degrees).find(|other| *other != first) {
        let cause = format!("the claimed form is not homogeneous: it has terms of degrees {first:?} and {other:?}");
        return Err(Error::WrongClaim(cause));
    }
    if dual && form.brackets.iter().any(|bracket| bracket.columns.len() == sizes[bracket.block]) {
        return Err(Error::WrongClaim("a dual bracket of the claimed form spans the whole space".into()));
    }
    Ok(if dual { dual_form(&form, sizes) } else { form })
}
