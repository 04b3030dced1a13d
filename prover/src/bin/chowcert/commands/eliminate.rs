//! `chowcert eliminate`.

use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::json::Json;
use crate::output::{commas, space};
use chowcert::export::{self, Entry, Syntax, write_note};
use chowcert::image::Estimate;
use chowcert_formats::image::{Description, Details, Witness};
use chowcert_formats::{Packed, Polynomial, Problem, Statement, support};
use serde_json::json;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Eliminate unknowns: compute the equations of a parametrised variety, or of a projection
#[derive(clap::Args)]
#[command(after_help = "Examples:
  printf 'affine variables x y\\neliminate t\\nx = (1 - t^2)/(1 + t^2)\\ny = 2*t/(1 + t^2)\\n' > circle.txt
  chowcert eliminate circle.txt
  chowcert eliminate circle.txt --claim 'x^2 + y^2 - 1'")]
pub struct Args {
    /// Certify these polynomials, computed elsewhere: a file, or the text itself
    #[arg(long, value_name = "POLYNOMIALS", allow_hyphen_values = true)]
    claim: Option<PathBuf>,
    /// Print the dimension, the degree and the estimated size, and certify nothing
    #[arg(long, conflicts_with = "claim")]
    dry_run: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "eliminate")?;
    let Context { input, problem, options, .. } = &context;
    if args.dry_run {
        return print_estimate(&context, problem, chowcert::image::estimate(input, options)?);
    }
    let certificate = match &args.claim {
        Some(source) => chowcert::image::certify(input, &claimed(&args.common, source, problem)?, options)?,
        None => chowcert::image::eliminate(input, options)?,
    };
    context.save(&certificate)?;
    let Statement::Image(claim, witness) = &certificate.statement else { unreachable!("eliminate describes an image") };
    let preface = args.claim.is_some().then_some("the claim is correct");
    Answer { space: problem, description: &claim.description, witness, label: "image", preface }.print(&context)
}

fn claimed(common: &Common, source: &Path, problem: &Problem) -> Outcome<Vec<Polynomial>> {
    if files::is_standard_input(source) && files::is_standard_input(&common.file) {
        return Err(Failure::usage("the problem and the claim cannot both be standard input"));
    }
    let variables = problem.blocks.concat();
    let is_polynomial = |text: &str| {
        text.contains(['(', '*', '^', '+', '=', ' ', ','])
            || text
                .split('-')
                .all(|word| word.bytes().all(|b| b.is_ascii_digit()) || variables.iter().any(|x| x == word))
    };
    let is_text = |text: &&str| *text != "-" && !source.exists() && is_polynomial(text);
    let (name, bytes) = match source.to_str().filter(is_text) {
        Some(text) => ("--claim".into(), text.into()),
        None => (files::display_name(source), files::read(source)?),
    };
    Ok(chowcert_readers::read_polynomials(&name, &bytes, &variables, common.read_options())?)
}

/// The space that a problem declares, with all its affine blocks as one.
fn ambient(problem: &Problem) -> String {
    let sizes: Vec<usize> = problem.blocks.iter().map(Vec::len).collect();
    if problem.affine { format!("A^{}", sizes.iter().sum::<usize>()) } else { space(&sizes) }
}

pub(super) fn print_estimate(context: &Context, space: &Problem, estimate: Estimate) -> Outcome {
    let Estimate { dimension, degree, effort, .. } = estimate;
    let mut summary = format!("dimension {dimension} in {}", ambient(space));
    if dimension >= 0 {
        summary += &format!(", degree {degree}");
    }
    if let Some(effort) = effort {
        summary += &format!(", about {} terms", effort.terms);
    }
    crate::dry_run::print(context, json!({"dimension": dimension, "degree": degree}), &summary, effort)
}

/// The certified equations of an image.
pub(super) struct Answer<'a> {
    /// Declares their variables.
    pub space: &'a Problem,
    pub description: &'a Description,
    pub witness: &'a Witness,
    /// Begins the name of the list in another system.
    pub label: &'static str,
    pub preface: Option<&'static str>,
}

impl Answer<'_> {
    pub fn print(&self, context: &Context) -> Outcome {
        let variables = self.space.blocks.concat();
        context.print(|out| {
            let syntax = (!context.output.json).then(|| context.output.syntax());
            if let (Some(syntax), Some(preface)) = (syntax, self.preface) {
                write_note(out, syntax, preface)?;
            }
            match self.description {
                Description::Hypersurface(factors) => self.hypersurface(out, syntax, &variables, factors),
                Description::Generators(claim, list) => self.generators(out, syntax, &variables, claim, list),
                _ => unreachable!("the answer has equations"),
            }
        })
    }

    /// No syntax means JSON.
    fn hypersurface(
        &self,
        out: &mut dyn Write,
        syntax: Option<Syntax>,
        variables: &[String],
        factors: &[Packed],
    ) -> io::Result<()> {
        let dimension = variables.len() - 1 - if self.space.affine { 0 } else { self.space.blocks.len() };
        let degree = self.witness.plan.sections[0].points;
        let Details::Hypersurface(proofs) = &self.witness.details else { unreachable!("the witness has been checked") };
        let Some(syntax) = syntax else {
            let factor = |(index, factor): (usize, _)| {
                Json::Object(vec![
                    ("terms", Json::value(Packed::terms(factor))),
                    ("irreducible_over", Json::value(proofs[index].is_some().then_some("Q"))),
                    ("form", Json::polynomial(factor, variables)),
                ])
            };
            let fields = vec![
                ("dimension", Json::value(dimension)),
                ("degree", Json::value(degree)),
                ("variables", Json::value(variables)),
                ("factors", Json::List(factors.iter().enumerate().map(factor).collect())),
            ];
            return Json::Object(fields).write_line(out);
        };
        let summary = format!("dimension {dimension} in {}: a hypersurface of degree {degree}", ambient(self.space));
        write_note(out, syntax, &summary)?;
        let entry = |(factor, number): (_, usize)| {
            let terms = Packed::terms(factor);
            let plural = if terms == 1 { "" } else { "s" };
            let proved =
                if proofs[number - 1].is_some() { "irreducible over Q" } else { "irreducibility not certified" };
            Entry::new(factor, format!("factor {number}: {terms} term{plural}, {proved}"))
        };
        let entries: Vec<_> = factors.iter().zip(1..).map(entry).collect();
        export::write_polynomials(out, syntax, &format!("{}Factors", self.label), variables, &entries)
    }

    /// Whether so many generators are a complete intersection or have a Cohen-Macaulay ring, in one space.
    fn are_known_to_generate(&self, count: usize, dimension: usize) -> bool {
        let Problem { blocks, affine, .. } = self.space;
        let ambient = blocks.concat().len() - usize::from(!affine);
        let is_cohen_macaulay =
            matches!(&self.witness.details, Details::Generators(ideal) if ideal.reduction.is_some());
        (*affine || blocks.len() == 1) && (count + dimension == ambient || is_cohen_macaulay)
    }

    fn generators(
        &self,
        out: &mut dyn Write,
        syntax: Option<Syntax>,
        variables: &[String],
        claim: &support::Claim,
        generators: &[Polynomial],
    ) -> io::Result<()> {
        let dimension = claim.dimension;
        let degrees: Vec<usize> = claim.support.iter().map(|row| row.degree).collect();
        let Some(syntax) = syntax else {
            let fields = vec![
                ("dimension", Json::value(dimension)),
                ("degree", Json::value(degrees.iter().sum::<usize>())),
                ("variables", Json::value(variables)),
                ("generators", Json::List(generators.iter().map(|f| Json::polynomial(f, variables)).collect())),
            ];
            return Json::Object(fields).write_line(out);
        };
        let space = ambient(self.space);
        let noun = if degrees.len() > 1 { "multidegrees" } else { "degree" };
        let summary = match (dimension, generators.len()) {
            (-1, _) => format!("dimension -1: the variety in {space} is empty"),
            (_, 0) => format!("dimension {dimension}: the variety is all of {space}, so there is no condition"),
            (_, count) => {
                let role = match self.are_known_to_generate(count, dimension as usize) {
                    true => "generators of its ideal",
                    false => "equations, which are not proved to generate its whole ideal",
                };
                format!("dimension {dimension} in {space}, {noun} {}; {role}", commas(&degrees))
            }
        };
        write_note(out, syntax, &summary)?;
        let entries: Vec<_> = generators.iter().map(|f| Entry::new(f, "")).collect();
        export::write_polynomials(out, syntax, &format!("{}Generators", self.label), variables, &entries)
    }
}
