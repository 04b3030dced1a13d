//! Any bytes give a located error or a problem. A problem is well formed, and comes back unchanged when printed and read.
#![no_main]

use chowcert_formats::{Equation, Problem, Statement, Term, resultant};
use chowcert_fuzz::{assert_located, read_options};
use chowcert_readers::read_problem_with;
use chowcheck::{Certificate, Rule};

fn printed(problem: &Problem) -> String {
    let blocks: Vec<String> = problem.blocks.iter().map(|block| block.join(" ")).collect();
    let mut text = format!("{}variables {}\n", if problem.affine { "affine " } else { "" }, blocks.join(" | "));
    if !problem.parameters.is_empty() {
        text += &format!("parameters {}\n", problem.parameters.join(" "));
    }
    let term = |Term { coefficient, exponents }: &Term| {
        let powers = problem.blocks.iter().flatten().chain(&problem.parameters).zip(exponents).filter(|(_, e)| **e > 0);
        powers.fold(format!(" + ({coefficient})"), |term, (name, exponent)| format!("{term}*{name}^{exponent}"))
    };
    for Equation { numerator, denominator } in &problem.equations {
        text += &format!("(0{})/{denominator}\n", numerator.terms.iter().map(term).collect::<String>());
    }
    text
}

/// The checker tests the problem before all else, and a resultant is the statement that allows every problem.
fn assert_well_formed(problem: Problem) {
    let claim = resultant::Claim { expansion: None, program: None };
    let witness = resultant::Witness { nonce: 0, deformed: false, samples: Vec::new() };
    let certificate =
        Certificate { problem, closure: None, statement: Statement::Resultant(claim.into(), witness.into()) };
    let rejection = chowcert_fuzz::check(&certificate).expect_err("nothing is claimed");
    assert!(rejection.rule != Rule::Problem || rejection.detail.starts_with("a resultant in dimension"), "{rejection}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = read_options();
    options.affine = [None, Some(false), Some(true)][bytes.len() % 3];
    match read_problem_with("input", bytes, options) {
        Err(error) => assert_located(&error, bytes),
        Ok(problem) => {
            let text = printed(&problem);
            match read_problem_with("printed", text.as_bytes(), options) {
                Ok(again) => assert_eq!(again, problem),
                Err(error) => assert_eq!(error.exit_code(), 4, "{error}\n{text}"),
            }
            assert_well_formed(problem);
        }
    }
});
