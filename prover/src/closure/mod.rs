//! The projective variety that a problem defines.

use crate::arith::Rng;
use crate::slice::Survey;
use crate::{Error, Options};
use chowcert_formats::Problem;
use chowcert_formats::closure::Closure;

pub(crate) struct Variety {
    /// Of the system on which the checker will work.
    pub survey: Survey,
    pub closure: Option<Closure>,
}

impl Variety {
    pub fn new(problem: &Problem, options: &Options, rng: &mut Rng) -> Result<Self, Error> {
        if !problem.parameters.is_empty() {
            return Err(Error::Usage("only a resultant can have parameters".into()));
        }
        if problem.affine {
            return Err(Error::Usage("the closure of an affine variety is not supported yet".into()));
        }
        options.report("finding the dimension", 0, 0);
        Ok(Variety { survey: Survey::new(problem.system(), options.max_terms, rng)?, closure: None })
    }
}
