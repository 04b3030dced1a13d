//! `chowcert generators`.

use super::programs;
use crate::context::{Common, Context};
use crate::failure::Outcome;
use crate::json::Json;
use chowcert::export::{self, Entry, write_note};
use chowcert_formats::generators::{Claim, SmoothIdeal};
use chowcert_formats::{Certificate, Polynomial, Statement};
use std::path::PathBuf;

/// Compute generators of the radical ideal of a smooth affine variety
#[derive(clap::Args)]
#[command(after_help = "Example:
  printf 'affine variables x y z\\n(y - x^2)^2\\nz - x*y\\n' > cubic.txt
  chowcert generators cubic.txt")]
pub struct Args {
    /// Also write generators as one straight-line program, by specialising that of the Chow form
    #[arg(long, value_name = "FILE")]
    slp: Option<PathBuf>,
    /// Leave the expanded generators out of the answer
    #[arg(long, requires = "slp")]
    no_expand: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "generators")?;
    if let Some(path) = &args.slp {
        return programs::generators(&context, path, &args.common.file, !args.no_expand);
    }
    let outcome = chowcert::generators::generators(&context.problem, &context.options);
    let certificate = outcome.map_err(|error| context.refuse(error, chowcert::refusal::generators))?;
    context.save(&certificate)?;
    let Statement::SmoothIdeal(claim, _) = &certificate.statement else { unreachable!("generators proves an ideal") };
    print(&context, claim, &[])
}

/// `further` are more fields for the JSON answer.
pub(super) fn print(context: &Context, claim: &SmoothIdeal, further: &[(&'static str, usize)]) -> Outcome {
    let variables = context.problem.blocks.concat();
    let dimension = claim.dimension;
    let degree = claim.degree as usize;
    let space = format!("A^{}", variables.len());
    let note = "smooth and equidimensional; generators of its radical ideal";
    Answer { label: "generators", dimension, degree, space, note, variables, polynomials: &claim.generators }
        .print_with(context, further)
}

pub(super) fn claim(certificate: &Certificate) -> &Claim {
    let Statement::Generators(claim, _) = &certificate.statement else { unreachable!("the statement is of this kind") };
    claim
}

/// Polynomials that describe a variety.
pub(super) struct Answer<'a> {
    pub label: &'static str,
    pub dimension: i32,
    pub degree: usize,
    pub space: String,
    /// What the polynomials are.
    pub note: &'static str,
    pub variables: Vec<String>,
    pub polynomials: &'a [Polynomial],
}

impl Answer<'_> {
    pub fn print(&self, context: &Context) -> Outcome {
        self.print_with(context, &[])
    }

    fn print_with(&self, context: &Context, further: &[(&'static str, usize)]) -> Outcome {
        let Answer { label, dimension, degree, space, note, variables, polynomials } = self;
        context.print(|out| {
            if context.output.json {
                let mut fields = vec![
                    ("dimension", Json::value(*dimension)),
                    ("degree", Json::value(*degree)),
                    ("variables", Json::value(variables.clone())),
                    (*label, Json::List(polynomials.iter().map(|f| Json::polynomial(f, variables)).collect())),
                ];
                fields.extend(further.iter().map(|&(name, number)| (name, Json::value(number))));
                return Json::Object(fields).write_line(out);
            }
            let summary = match (dimension, polynomials.len()) {
                (-1, _) => format!("dimension -1: the variety in {space} is empty"),
                (_, 0) => format!("dimension {dimension}: the variety is all of {space}, and needs no {label}"),
                _ => format!("dimension {dimension} in {space}, degree {degree}, {note}"),
            };
            write_note(out, context.output.syntax(), &summary)?;
            let entries: Vec<_> = polynomials.iter().map(|f| Entry::new(f, "")).collect();
            export::write_polynomials(out, context.output.syntax(), label, variables, &entries)
        })
    }
}
