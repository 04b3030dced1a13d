//! Straight-line programs as answers.

use super::expression::check_point;
use super::extract::{resultant_claim, sizes};
use crate::Error;
use crate::export::entry_names;
use crate::program::{read_programs, run_programs};
use crate::slp::internals::generator_programs;
use chowcert_formats::program::{Code, Programs};
use chowcert_formats::{Certificate, Statement, resultant};
use rug::Rational;
use std::fmt;

/// A division-free straight-line program. It prints as the file that `--slp` writes.
#[derive(Clone, Debug)]
pub struct Program {
    inputs: Vec<String>,
    code: Programs,
}

fn with_one_result(program: &resultant::Program) -> Programs {
    Programs { constants: program.constants.clone(), steps: program.steps.clone(), results: vec![program.result] }
}

impl Program {
    /// The program in a certificate that has passed the checker, if it has one: for a Chow form, a resultant or generators.
    pub fn of(certificate: &Certificate) -> Option<Program> {
        let Certificate { problem, statement, .. } = certificate;
        let (inputs, code) = match statement.answer() {
            Statement::ChowProgram(claim, _) => {
                (entry_names(&sizes(problem), &claim.cut), with_one_result(&claim.program))
            }
            Statement::GeneratorProgram(..) => (problem.blocks.concat(), generator_programs(certificate).ok()?),
            other => (problem.parameters.clone(), with_one_result(resultant_claim(other)?.program.as_ref()?)),
        };
        Some(Program { inputs, code })
    }

    /// Reads a program's file. `name` is what an error calls it.
    pub fn read(name: &str, text: &str) -> Result<Program, Error> {
        let (inputs, code) = read_programs(name, text)?;
        Ok(Program { inputs, code })
    }

    /// The names of its inputs.
    pub fn inputs(&self) -> &[String] {
        &self.inputs
    }

    /// The number of its steps.
    pub fn length(&self) -> usize {
        self.code.steps.len()
    }

    /// The number of its results. Only a program for generators has more or fewer than one.
    pub fn results(&self) -> usize {
        self.code.results.len()
    }

    /// Its exact results, given a value for each input.
    pub fn evaluate_all(&self, point: &[Rational]) -> Result<Vec<Rational>, Error> {
        check_point(&self.inputs, point)?;
        run_programs(&self.code, point)
    }

    /// The same, for a program with one result.
    pub fn evaluate(&self, point: &[Rational]) -> Result<Rational, Error> {
        if self.results() != 1 {
            return Err(Error::Usage(format!("the program returns {} values, not one", self.results())));
        }
        Ok(self.evaluate_all(point)?.swap_remove(0))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", Code::from(&self.code).display(&self.inputs))
    }
}
