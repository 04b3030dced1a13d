//! `chowcert eval`.

use super::programs;
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::json::Json;
use crate::output::Output;
use chowcert::Error;
use chowcert::ask::{Answer, Program, read_number};
use chowcert::export::Syntax;
use chowcert_formats::{Certificate, DecodeError};
use chowcheck::Rule;
use rug::Rational;
use std::path::PathBuf;

/// Evaluate a straight-line program, or a certified hypersurface, resultant, discriminant or form, exactly
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chowcert eval quadratic.slp a=1 b=-3 c=1/2
  chowcert eval twisted-cubic.slp --rows '1 0 0 1; 0 1 2 0'
  chowcert eval twisted-cubic.chow.cert --rows '1 0 0 1; 0 1 2 0'")]
pub struct Args {
    /// A program, or a certificate, which is verified first; - is standard input
    file: PathBuf,
    /// A value for each parameter or variable: an integer, a fraction or a decimal
    #[arg(value_name = "NAME=VALUE")]
    values: Vec<String>,
    /// For a form: the linear forms that cut the subspace, with ; between rows and | between blocks
    #[arg(long, value_name = "MATRIX", allow_hyphen_values = true, conflicts_with = "values")]
    rows: Option<String>,
    #[command(flatten)]
    output: Output,
}

/// A value, with those of its factors and their multiplicities if it is that of a form.
type Values = (Rational, Vec<(Rational, u32)>);

pub fn run(args: Args) -> Outcome {
    let name = files::display_name(&args.file);
    let bytes = files::read(&args.file)?;
    let answer = match Certificate::from_bytes(&bytes) {
        Ok(certificate) => {
            verify(&name, &certificate)?;
            Program::of(&certificate).map(Answer::Program).or_else(|| Answer::of(&certificate))
        }
        Err(DecodeError::NotACertificate) => {
            Some(Answer::Program(Program::read(&name, &String::from_utf8_lossy(&bytes))?))
        }
        Err(error) => return Err(Error::WrongClaim(format!("{name}: {error}")).into()),
    };
    let has_factors = matches!(answer, Some(Answer::Form(_) | Answer::Variety(_)));
    let (value, factors): Values = match answer {
        Some(Answer::Program(program)) => {
            match <[Rational; 1]>::try_from(program.evaluate_all(&args.inputs(program.inputs())?)?) {
                Ok([value]) => (value, Vec::new()),
                Err(values) => return programs::print_values(args.output, &values),
            }
        }
        Some(Answer::Value(value)) => (value.evaluate(&args.point(value.variables())?)?, Vec::new()),
        Some(Answer::Form(form)) => {
            let matrices = args.matrices(&form.sizes, &form.cut)?;
            let multiplicities = form.factors.iter().map(|factor| factor.multiplicity);
            let factors: Vec<_> = form.evaluate_factors(&matrices)?.into_iter().zip(multiplicities).collect();
            let value = if let [(value, 1)] = &factors[..] { value.clone() } else { form.evaluate(&matrices)? };
            (value, factors)
        }
        Some(Answer::Variety(variety)) if variety.is_factored => {
            let point = args.point(&variety.variables)?;
            let values: Vec<Rational> =
                variety.polynomials.iter().map(|f| f.evaluate(&point)).collect::<Result<_, _>>()?;
            (values.iter().product(), values.into_iter().map(|value| (value, 1)).collect())
        }
        Some(Answer::Variety(_)) => {
            return Err(Failure::usage(format!("{name} certifies no hypersurface, so there is no one value")));
        }
        _ => return Err(Failure::usage(format!("{name} certifies no polynomial that could be evaluated"))),
    };
    args.output.print(|out| {
        if args.output.json {
            let factor = |(value, multiplicity): &(Rational, u32)| {
                Json::value(serde_json::json!({"value": value.to_string(), "multiplicity": multiplicity}))
            };
            let mut fields = vec![("value", Json::value(value.to_string()))];
            fields.extend(has_factors.then(|| ("factors", Json::List(factors.iter().map(factor).collect()))));
            return Json::Object(fields).write_line(out);
        }
        let syntax = args.output.syntax();
        if !matches!(factors[..], [] | [(_, 1)]) {
            for ((value, multiplicity), number) in factors.iter().zip(1..) {
                writeln!(out, "{} factor {number}, of multiplicity {multiplicity}, is {value}", syntax.comment())?;
            }
        }
        match syntax {
            // Singular has no fractions outside a ring, and no ring without a variable.
            Syntax::Singular => writeln!(out, "ring R = 0, (t), dp;\nnumber value = {value};\nvalue;"),
            Syntax::Latex if !value.is_integer() => writeln!(out, "\\frac{{{}}}{{{}}}", value.numer(), value.denom()),
            _ => writeln!(out, "{value}"),
        }
    })
}

fn verify(name: &str, certificate: &Certificate) -> Outcome {
    chowcheck::check(certificate).map_err(|rejection| match rejection.rule {
        Rule::Limit => Error::Limit(format!("{name}: {rejection}")),
        _ => Error::WrongClaim(format!("{name} is rejected: {rejection}")),
    })?;
    Ok(())
}

impl Args {
    /// The inputs of a program. Those of a Chow form may also be given as rows.
    fn inputs(&self, names: &[String]) -> Outcome<Vec<Rational>> {
        let blocks = self.rows.as_ref().map(|rows| rows.split('|').count());
        match blocks.and_then(|blocks| programs::shape(names, blocks)) {
            Some((sizes, cut)) => Ok(self.matrices(&sizes, &cut)?.into_iter().flatten().flatten().collect()),
            None => self.point(names),
        }
    }

    /// The values of the parameters, in their order.
    fn point(&self, parameters: &[String]) -> Outcome<Vec<Rational>> {
        if self.rows.is_some() {
            return Err(Failure::usage(
                "--rows is for a Chow form or a Hurwitz form; give NAME=VALUE for each parameter",
            ));
        }
        let mut point = vec![None; parameters.len()];
        for mut rest in self.values.iter().map(|argument| argument.trim()) {
            // A name may hold commas, as in a[1,2], but a number does not.
            while !rest.is_empty() {
                let (name, after) =
                    rest.split_once('=').ok_or_else(|| Failure::usage(format!("{rest} is not NAME=VALUE")))?;
                let number;
                (number, rest) = after.split_once(',').unwrap_or((after, ""));
                let Some(slot) = parameters.iter().position(|parameter| parameter == name.trim()) else {
                    let known = if parameters.is_empty() { "none".into() } else { parameters.join(" ") };
                    return Err(Failure::usage(format!("{name} is not a parameter; the parameters are: {known}")));
                };
                if point[slot].replace(read_number(number.trim()).map_err(Failure::usage)?).is_some() {
                    return Err(Failure::usage(format!("{name} has two values")));
                }
            }
        }
        let missing = parameters.iter().zip(&point).filter(|(_, value)| value.is_none());
        let missing = missing.map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(" ");
        let point: Option<Vec<Rational>> = point.into_iter().collect();
        point.ok_or_else(|| Failure::usage(format!("give NAME=VALUE for each of: {missing}")))
    }

    /// The rows of each block.
    fn matrices(&self, sizes: &[usize], cut: &[usize]) -> Outcome<Vec<Vec<Vec<Rational>>>> {
        let shapes: Vec<String> = cut.iter().zip(sizes).map(|(rows, size)| format!("{rows} x {size}")).collect();
        let misfit = || {
            let (shapes, blocks) = (shapes.join(" | "), if sizes.len() > 1 { " and | between blocks" } else { "" });
            Failure::usage(format!("this form needs --rows of shape {shapes}, with ; between rows{blocks}"))
        };
        let row = |text: &str| -> Result<Vec<Rational>, String> {
            text.split(|c: char| c == ',' || c.is_whitespace())
                .filter(|word| !word.is_empty())
                .map(read_number)
                .collect()
        };
        let block = |text: &str| text.split([';', '\n']).filter(|text| !text.trim().is_empty()).map(row).collect();
        let blocks: Result<Vec<Vec<_>>, _> = self.rows.as_ref().ok_or_else(misfit)?.split('|').map(block).collect();
        let blocks = blocks.map_err(Failure::usage)?;
        let fits = |(rows, &size): (&Vec<Vec<Rational>>, &usize)| rows.iter().all(|row| row.len() == size);
        let fit = blocks.iter().map(Vec::len).eq(cut.iter().copied()) && blocks.iter().zip(sizes).all(fits);
        if fit { Ok(blocks) } else { Err(misfit()) }
    }
}
