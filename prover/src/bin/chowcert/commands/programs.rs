//! What `--slp` does for the commands that have it, and what `eval` needs of a program.

use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::json::Json;
use crate::output::{Output, commas, space};
use chowcert::Error;
use chowcert::ask::Program;
use chowcert::export::{entry_names, write_note};
use chowcert_formats::generators::SmoothIdeal;
use chowcert_formats::program::Claim;
use chowcert_formats::{Certificate, Statement};
use rug::Rational;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Writes a program's file, unless that would replace a certificate.
pub fn write(path: &Path, program: &Program) -> Outcome {
    let mut start = [0; Certificate::MAGIC.len()];
    let is_read = path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    if is_read && start == *Certificate::MAGIC {
        return Err(Failure::file("write", path, io::Error::other("it holds a certificate")));
    }
    files::write(path, program.to_string().as_bytes())
}

/// The refusal of a Chow form for its size, with the way around it.
pub fn suggest(error: Error) -> Error {
    match error {
        Error::Limit(cause) if cause.starts_with("the form") => Error::Limit(format!(
            "{cause}. With --slp FILE --no-expand the form is written as a program, which can be far shorter"
        )),
        other => other,
    }
}

/// Proves a program for the Chow form, and writes it and its certificate.
pub fn chow(context: &Context, path: &Path, input: &Path, expands: bool) -> Outcome<Claim> {
    files::check_destination(path, input)?;
    let outcome = match expands {
        true => chowcert::slp::chow_with_expansion(&context.problem, &context.options).map_err(suggest),
        false => chowcert::slp::chow(&context.problem, &context.options),
    };
    let certificate = context.about_input(outcome.map_err(|error| context.refuse(error, chowcert::refusal::chow))?)?;
    context.save(&certificate)?;
    let Statement::ChowProgram(claim, _) = certificate.statement.answer() else { unreachable!("this is a program") };
    write(path, &Program::of(&certificate).expect("this is a program"))?;
    Ok(Claim::clone(claim))
}

/// The answer of `chow --no-expand`.
pub fn print_chow(context: &Context, claim: &Claim) -> Outcome {
    let Claim { dimension, cut, degrees, program, .. } = claim;
    let sizes = context.problem.system().sizes;
    let alpha: Option<Vec<usize>> = sizes.iter().zip(cut).map(|(size, rows)| (size - 1).checked_sub(*rows)).collect();
    let length = program.steps.len();
    context.print(|out| {
        if context.output.json {
            let fields = vec![
                ("dimension", Json::value(*dimension)),
                ("alpha", Json::value(alpha.filter(|_| *dimension >= 0))),
                ("degrees", Json::value(degrees.clone())),
                ("program_length", Json::value(length)),
            ];
            return Json::Object(fields).write_line(out);
        }
        let space = space(&sizes);
        let format = alpha.filter(|_| sizes.len() > 1).map(|alpha| format!(", format {}", commas(&alpha)));
        let summary = match dimension {
            -1 => format!("dimension -1: the variety in {space} is empty, and the program gives 1"),
            _ => format!(
                "dimension {dimension} in {space}{}, degree {}, a program of length {length}",
                format.unwrap_or_default(),
                commas(degrees)
            ),
        };
        write_note(out, context.output.syntax(), &summary)
    })
}

/// Proves a program for generators, writes it and its certificate, and prints the answer.
pub fn generators(context: &Context, path: &Path, input: &Path, expands: bool) -> Outcome {
    files::check_destination(path, input)?;
    let outcome = chowcert::slp::generators(&context.problem, &context.options);
    let certificate = outcome.map_err(|error| context.refuse(error, chowcert::refusal::generators))?;
    context.save(&certificate)?;
    let Statement::GeneratorProgram(claim, _) = &certificate.statement else { unreachable!("this is a program") };
    let program = Program::of(&certificate).expect("this is a program");
    let variables = context.problem.blocks.concat();
    write(path, &program)?;
    let length = program.length();
    let results = program.results();
    let sizes = [("program_length", length), ("program_results", results)];
    if expands {
        return super::generators::print(context, &claim.ideal, &sizes);
    }
    let SmoothIdeal { dimension, degree, .. } = claim.ideal;
    context.print(|out| {
        if context.output.json {
            let mut fields = vec![
                ("dimension", Json::value(dimension)),
                ("degree", Json::value(degree)),
                ("variables", Json::value(variables)),
            ];
            fields.extend(sizes.map(|(name, number)| (name, Json::value(number))));
            return Json::Object(fields).write_line(out);
        }
        let noun = if results == 1 { "generator" } else { "generators" };
        let summary = format!(
            "dimension {dimension} in A^{}, degree {degree}, {results} {noun} in a program of length {length}",
            variables.len()
        );
        write_note(out, context.output.syntax(), &summary)
    })
}

/// The sizes and the cut whose entries have these names, if there are such. Blocks without rows leave no names, so the
/// number of blocks that the user gives counts too.
pub fn shape(names: &[String], given: usize) -> Option<(Vec<usize>, Vec<usize>)> {
    let is_numbered = names.first().is_some_and(|name| !name.starts_with("u_"));
    let blocks = if is_numbered {
        given.max(2)
    } else if names.is_empty() {
        given
    } else {
        1
    };
    let mut sizes = vec![0; blocks];
    let mut cut = vec![0; blocks];
    for name in names {
        let [block, row, column] = name.strip_prefix('u')?.split('_').collect::<Vec<_>>()[..] else { return None };
        let block = if is_numbered { usize::from(block.parse::<u8>().ok()?.checked_sub(1)?) } else { 0 };
        sizes.resize(sizes.len().max(block + 1), 0);
        cut.resize(sizes.len(), 0);
        sizes[block] = usize::from(column.parse::<u16>().ok()?) + 1;
        cut[block] = usize::from(row.parse::<u16>().ok()?) + 1;
    }
    let entries: usize = sizes.iter().zip(&cut).map(|(size, rows)| size * rows).sum();
    (entries == names.len() && entry_names(&sizes, &cut) == names).then_some((sizes, cut))
}

/// The results of a program that has several, one to a line.
pub fn print_values(output: Output, values: &[Rational]) -> Outcome {
    output.print(|out| {
        if output.json {
            let texts: Vec<String> = values.iter().map(Rational::to_string).collect();
            return Json::Object(vec![("values", Json::value(texts))]).write_line(out);
        }
        values.iter().try_for_each(|value| writeln!(out, "{value}"))
    })
}
