//! Forms that were computed elsewhere.

use crate::export::dual_form;
use crate::{Error, ReadOptions};
use chowcert_formats::{Form, FormTerm};

/// Reads a polynomial in brackets on blocks of these sizes, for [`certify_chow`](crate::certify_chow). `name` is what an
/// error calls the file. `dual` tells whether it is in the dual Pluecker coordinates: by default it is unless its letter is `p`.
///
/// What could be the Chow form of nothing is refused here: zero, or a sum of terms of different degrees.
pub fn read_claimed_form(
    name: &str,
    bytes: &[u8],
    sizes: &[usize],
    dual: Option<bool>,
    options: ReadOptions,
) -> Result<Form, Error> {
    let (form, has_other_letter) = chowcert_readers::read_form(name, bytes, sizes, options)?;
    let dual = dual.unwrap_or(has_other_letter);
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
