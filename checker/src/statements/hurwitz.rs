//! Hurwitz forms.

use crate::limits::Meter;
use crate::{Rejection, Rule, Verdict};
use chowcert_formats::Certificate;
use chowcert_formats::hurwitz::{Claim, Witness};

const RULE: Rule = Rule::Statement("hurwitz");

pub(crate) fn check(_: &Certificate, _: &Claim, _: &Witness, _: &Meter) -> Result<Verdict, Rejection> {
    Err(Rejection::new(RULE, "this statement cannot be checked yet"))
}
