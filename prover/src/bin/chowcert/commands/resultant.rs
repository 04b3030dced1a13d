//! `chowcert resultant`.

use crate::context::{Common, Context};
use crate::failure::Outcome;
use crate::files;
use crate::fraction::Fraction;
use crate::json::Json;
use crate::output::remark;
use chowcert::ask::Program;
use chowcert::export::polynomial_text;
use chowcert::resultant::{Degrees, Encoding, Matrix, degrees, matrices, remarks, resultant};
use chowcert_formats::Equation;
use std::io::{self, Write};
use std::path::PathBuf;

/// Compute the resultant of n+1 equations on a space of dimension n
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  printf 'variables x y\\nparameters a b c\\na*x^2 + b*x*y + c*y^2\\n2*a*x + b*y\\n' > quadratic.txt
  chowcert resultant quadratic.txt --slp quadratic.slp")]
#[command(group = clap::ArgGroup::new("instead").multiple(true))]
pub struct Args {
    /// Also write the resultant as a division-free straight-line program, which the certificate covers
    #[arg(long, value_name = "FILE", group = "instead")]
    slp: Option<PathBuf>,
    /// Also print the Sylvester and Koszul matrices of a multilinear system
    #[arg(long, group = "instead", conflicts_with = "to")]
    matrix: bool,
    /// The order of the blocks for --matrix, as in 2,1 [default: that of the file]
    #[arg(long, value_name = "B1,B2,...", value_delimiter = ',', requires = "matrix")]
    order: Option<Vec<usize>>,
    /// Leave out the expanded resultant, which grows much faster than a program or a matrix
    #[arg(long, requires = "instead")]
    no_expand: bool,
    /// Print the estimated size of the expanded resultant, and certify nothing
    #[arg(long, conflicts_with = "instead")]
    dry_run: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "resultant")?;
    let (problem, options) = (&context.problem, &context.options);
    if args.dry_run {
        let effort = chowcert::resultant::effort(problem, options)?;
        return crate::dry_run::print(
            &context,
            serde_json::json!({}),
            &format!("about {} terms", effort.terms),
            Some(effort),
        );
    }
    if let Some(path) = &args.slp {
        files::check_destination(path, &args.common.file)?;
    }
    let order: Vec<usize> = match args.order {
        Some(order) => order.iter().map(|block| block.wrapping_sub(1)).collect(),
        None => (0..problem.blocks.len()).collect(),
    };
    let matrices = if args.matrix { matrices(problem, &order, options)? } else { Vec::new() };
    let encoding = match (&args.slp, args.no_expand) {
        (Some(_), true) => Some(Encoding::Program),
        (Some(_), false) => Some(Encoding::Both),
        (None, false) => Some(Encoding::Expanded),
        (None, true) => None,
    };
    let certificate = encoding.map(|encoding| resultant(problem, encoding, options)).transpose()?;
    certificate.iter().try_for_each(|certificate| context.save(certificate))?;
    let value = certificate.as_ref().and_then(|certificate| Fraction::of(&certificate.statement));
    let program = certificate.as_ref().and_then(Program::of);
    if let (Some(path), Some(program)) = (&args.slp, &program) {
        super::programs::write(path, program)?;
    }
    if encoding.is_some() && !context.output.quiet {
        remarks(problem, value.as_ref().is_some_and(|value| value.terms == 0)).into_iter().for_each(remark);
    }
    if args.matrix && !context.output.quiet {
        remark("No certificate covers the matrices.");
    }
    let parameters = &problem.parameters;
    if context.output.json {
        let answer = json(parameters, degrees(problem)?, value, program.as_ref(), &matrices);
        return context.print(|out| answer.write_line(out));
    }
    let syntax = context.output.syntax();
    context.print(|out| {
        match (&value, &program) {
            (Some(value), _) => value.write(out, syntax, "resultantValue", parameters)?,
            (None, Some(program)) => writeln!(out, "{} a program of length {}", syntax.comment(), program.length())?,
            (None, None) => {}
        }
        matrices.iter().try_for_each(|matrix| write_matrix(out, matrix, parameters))
    })
}

fn fraction(Equation { numerator, denominator }: &Equation, parameters: &[String]) -> String {
    let text = polynomial_text(numerator, parameters);
    match numerator.terms.len() {
        _ if denominator.0 == 1 => text,
        1 => format!("{text}/{denominator}"),
        _ => format!("({text})/{denominator}"),
    }
}

fn kind(matrix: &Matrix) -> &'static str {
    if matrix.duals == 0 { "Sylvester" } else { "Koszul" }
}

fn entries(matrix: &Matrix, parameters: &[String]) -> Vec<Vec<String>> {
    matrix.rows.iter().map(|row| row.iter().map(|entry| fraction(entry, parameters)).collect()).collect()
}

fn json<'a>(
    parameters: &[String],
    degrees: Degrees,
    value: Option<Fraction<'a>>,
    program: Option<&Program>,
    matrices: &[Matrix],
) -> Json<'a> {
    let mut fields = Vec::new();
    if let Some(value) = value {
        fields.push(("resultant", value.json(parameters)));
        fields.push(("terms", Json::value(value.terms)));
    }
    fields.push(("degree", Json::value(degrees.by_equation.iter().sum::<u64>())));
    fields.push(("degrees", Json::value(degrees.by_equation)));
    fields.push(("coefficients", Json::value(degrees.coefficients)));
    fields.extend(program.map(|program| ("program_length", Json::value(program.length()))));
    let describe = |matrix: &Matrix| {
        Json::Object(vec![
            ("kind", Json::value(kind(matrix).to_lowercase())),
            ("certified", Json::value(false)),
            ("dual_blocks", Json::value(matrix.duals)),
            ("rows", Json::value(entries(matrix, parameters))),
        ])
    };
    fields.extend((!matrices.is_empty()).then(|| ("matrices", Json::List(matrices.iter().map(describe).collect()))));
    Json::Object(fields)
}

fn write_matrix(out: &mut dyn Write, matrix: &Matrix, parameters: &[String]) -> io::Result<()> {
    let (rows, size) = (entries(matrix, parameters), matrix.rows.len());
    let widths: Vec<usize> =
        (0..size).map(|k| rows.iter().map(|row| row[k].chars().count()).max().unwrap_or(0)).collect();
    writeln!(out, "# {} matrix, {size} x {size}, q = {}", kind(matrix), matrix.duals)?;
    rows.iter().try_for_each(|row| {
        let pad = |(entry, &width): (&String, &usize)| " ".repeat(width - entry.chars().count()) + entry;
        writeln!(out, "[{}]", row.iter().zip(&widths).map(pad).collect::<Vec<_>>().join(", "))
    })
}
