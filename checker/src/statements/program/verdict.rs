//! What a certificate of a program says.

use crate::limits::Meter;
use crate::verdict::{coordinates, counted, define_format, quote_program, tuple};
use crate::{Rejection, Verdict, problem};
use chowcert_formats::program::{Claim, entry_names};
use chowcert_formats::{Problem, System};

/// `expanded` is the verdict on the expansion, if there is one.
pub(super) fn of_chow_form(
    problem: &Problem,
    system: &System,
    claim: &Claim,
    expanded: Option<Verdict>,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let program = quote_program((&claim.program).into(), &entry_names(&system.sizes, &claim.cut), meter)?;
    if claim.dimension < 0 {
        let subject = problem::subject(problem);
        return Ok(Verdict::new(format!("{subject} is empty.\nA constant that is not 0 is computed by {program}.")));
    }
    let mut verdict = match expanded {
        Some(mut verdict) => {
            verdict.say(format_args!("Up to a constant that is not 0, the same Chow form is computed by {program}."));
            verdict
        }
        None => unexpanded(problem, system, claim, &program),
    };
    for (block, &rows) in claim.cut.iter().enumerate().filter(|&(_, &rows)| rows > 0) {
        let forms = counted(rows, "linear form");
        let coordinates = coordinates(problem, block);
        let (subspace, letter) = match claim.cut.len() {
            1 => ("a subspace".into(), "u".into()),
            _ => (format!("the subspace of block {}", block + 1), format!("u{}", block + 1)),
        };
        verdict.say(format_args!(
            "For the program, {subspace} is cut out by {forms} in {coordinates}, and the input {letter}_i_j is \
             coefficient j of form i, both counted from 0."
        ));
    }
    Ok(verdict)
}

fn unexpanded(problem: &Problem, system: &System, claim: &Claim, program: &str) -> Verdict {
    let subject = problem::subject(problem);
    let dimension = claim.dimension;
    let degrees = tuple(&claim.degrees);
    let mut verdict;
    if claim.cut.len() == 1 {
        verdict = Verdict::new(format!("{subject} has dimension {dimension} and degree {degrees}."));
        verdict.say(format_args!(
            "Up to a constant that is not 0, the Chow form of its top-dimensional cycle is computed by {program}."
        ));
        verdict.say(format_args!(
            "So the program gives 0 exactly on dependent forms and on the subspaces that meet a component of \
             dimension {dimension}."
        ));
    } else {
        let alpha: Vec<i64> =
            system.sizes.iter().zip(&claim.cut).map(|(&size, &rows)| size as i64 - 1 - rows as i64).collect();
        verdict = Verdict::new(format!("{subject} has dimension {dimension}."));
        verdict.say(format_args!(
            "Up to a constant that is not 0, the Chow form of its top-dimensional cycle in the format {} is computed \
             by {program}. It has the degrees {degrees} in the blocks' brackets.",
            tuple(&alpha)
        ));
        verdict.say(
            "A component contributes the equation of the subspaces that meet it, to the power of its multiplicity \
             times the number of points in which a generic one of those meets it, or 1 if they form no hypersurface.",
        );
        define_format(&mut verdict);
    }
    verdict.unproved.push(
        "Nothing is proved about the factors of the Chow form, and so nothing about the components of V or their \
         multiplicities."
            .into(),
    );
    verdict
}
