//! `chowcert prove-all`.

use crate::context::Common;
use crate::failure::{Failure, Outcome};
use crate::output::{Output, remark};
use crate::{Cli, files};
use chowcert_formats::image::Description;
use chowcert_formats::{Certificate, Input, Statement, generators};
use clap::{CommandFactory, FromArgMatches};
use serde_json::json;
use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

const EXTENSIONS: [&str; 5] = ["txt", "m2", "sing", "sage", "ms"];
const COMMANDS: [&str; 10] = [
    "eliminate",
    "dual",
    "discriminant",
    "chow",
    "support",
    "hurwitz",
    "generators",
    "equations",
    "resultant",
    "solve",
];
/// The flags that write a file, with what that file is and how it starts.
const FILES: [(&str, files::Kind); 2] = [("svg", ("a picture", b"<svg")), ("slp", ("a program", b"program"))];

/// Certify every problem in a folder, skipping those that are up to date
///
/// A problem is a file that ends in .txt, .m2, .sing, .sage or .ms, in the folder or below it. Each comment line such as
/// `# chowcert: chow --alpha 1,0` asks one question, whose certificate goes beside the problem. With no such line the
/// question is `eliminate` for an image, `resultant` if there are parameters, `support` if there are several blocks, and otherwise `chow`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert prove-all corpus")]
pub struct Args {
    /// The folder of problems
    folder: PathBuf,
    /// Prove again what is up to date
    #[arg(long)]
    force: bool,
    /// Print one JSON object for each question, on a line of its own
    #[arg(long)]
    json: bool,
    /// Number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Default)]
struct Tally {
    proved: usize,
    current: usize,
    codes: Vec<u8>,
}

pub fn run(args: Args) -> Outcome {
    crate::context::set_threads(args.threads);
    let mut problems = Vec::new();
    collect(&args.folder, &mut problems)?;
    if problems.is_empty() {
        return Err(Failure::usage(format!("{} holds no problem files", args.folder.display())));
    }
    let (mut tally, mut written) = (Tally::default(), HashSet::new());
    for problem in &problems {
        match questions(problem) {
            Err(failure) => report(&args, problem, Err(failure), &mut tally)?,
            Ok(questions) => {
                for words in questions {
                    let certificate = certificate_path(problem, &words);
                    let outcome = if written.insert(certificate.clone()) {
                        within_folder_of(problem, || prove(problem, &words, &certificate, args.force))
                    } else {
                        Err(Failure::usage("another question has a certificate of the same name"))
                    };
                    report(&args, &certificate, outcome, &mut tally)?;
                }
            }
        }
    }
    let summary = format!("{} proved, {} up to date, {} failed", tally.proved, tally.current, tally.codes.len());
    match tally.codes.iter().min() {
        Some(&code) => Err(Failure { code, message: summary }),
        None => {
            remark(summary);
            Ok(())
        }
    }
}

/// Lists the problems in a fixed order. Hidden files and links to folders are passed over.
fn collect(folder: &Path, problems: &mut Vec<PathBuf>) -> Outcome {
    let listing = fs::read_dir(folder).and_then(Iterator::collect);
    let mut entries: Vec<fs::DirEntry> = listing.map_err(|error| Failure::file("read", folder, error))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            collect(&path, problems)?;
        } else if path.is_file() && path.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found == *known))
        {
            problems.push(path);
        }
    }
    Ok(())
}

/// The words of each question: a command and its flags.
fn questions(problem: &Path) -> Outcome<Vec<Vec<String>>> {
    let bytes = files::read(problem)?;
    let question = |line: &str| {
        let comment = ["#", "--", "//"].iter().find_map(|mark| line.trim_start().strip_prefix(mark))?;
        Some(comment.trim_start().strip_prefix("chowcert:")?.split_whitespace().map(String::from).collect())
    };
    let asked: Vec<Vec<String>> = chowcert_readers::decode(&bytes).lines().filter_map(question).collect();
    if !asked.is_empty() {
        return Ok(asked);
    }
    let command = match chowcert_readers::read_input(&files::display_name(problem), &bytes, Default::default())?.input {
        Input::Equations(problem) if !problem.parameters.is_empty() => "resultant",
        Input::Equations(problem) if problem.blocks.len() > 1 => "support",
        Input::Equations(_) => "chow",
        _ => "eliminate",
    };
    Ok(vec![vec![command.into()]])
}

/// The name spells the question, so a changed question is never up to date: `cremona.chow.alpha-1-0.cert`.
fn certificate_path(problem: &Path, words: &[String]) -> PathBuf {
    let parts: Vec<&str> = words.iter().flat_map(|word| word.split(|c: char| !c.is_alphanumeric())).collect();
    let parts: Vec<&str> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    problem.with_extension(parts.join("-").replacen('-', ".", 1) + ".cert")
}

/// Files that a question names lie beside its problem.
fn within_folder_of<T>(problem: &Path, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let enter = |folder: &Path| env::set_current_dir(folder).map_err(|error| Failure::file("enter", folder, error));
    let home = env::current_dir().map_err(|error| Failure::file("read", Path::new("."), error))?;
    enter(files::folder_of(problem))?;
    let outcome = work();
    enter(&home).and(outcome)
}

/// Tells whether there was anything to prove.
fn prove(problem: &Path, words: &[String], certificate: &Path, force: bool) -> Outcome<bool> {
    let Some(command) = words.first().filter(|command| COMMANDS.contains(&command.as_str())) else {
        return Err(Failure::usage(format!("a question starts with one of {}", COMMANDS.join(", "))));
    };
    if words.iter().any(|word| word.contains(['/', '\\'])) {
        return Err(Failure::usage("a question may name only files beside its problem"));
    }
    // The other flags of large runs need this one. A file from a stranger must not reach sbatch.
    if words.iter().any(|word| word.starts_with("--work")) {
        return Err(Failure::usage("a question may not use --work"));
    }
    let beside = |path: &Path| Path::new(".").join(path.file_name().unwrap_or_default());
    let (problem, certificate) = (beside(problem), beside(certificate));
    let mut line: Vec<OsString> =
        vec!["chowcert".into(), command.into(), problem.into(), "--quiet".into(), "-o".into()];
    line.push(certificate.clone().into());
    line.extend(words[1..].iter().map(OsString::from));
    let malformed = |error: clap::Error| {
        Failure::usage(error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: "))
    };
    let matches = Cli::command().try_get_matches_from(line).map_err(malformed)?;
    let arguments = matches.subcommand_matches(command).expect("the line has this command");
    let common = Common::from_arg_matches(arguments).map_err(malformed)?;
    // A claim lives in a file of its own, which may have changed.
    let claims = words.iter().any(|word| word.starts_with("--claim"));
    let mut lacks_file = false;
    for (flag, kind) in FILES {
        if let Ok(Some(path)) = arguments.try_get_one::<PathBuf>(flag) {
            files::check_kind(path, kind)?;
            lacks_file |= !path.exists();
        }
    }
    // A damaged certificate is still known by its name, but the target of a link has another.
    if certificate.is_symlink() {
        files::check_kind(&certificate, ("a certificate", Certificate::MAGIC))?;
    }
    if !force && !claims && !lacks_file && is_current(&certificate, command, &common)? {
        return Ok(false);
    }
    Cli::from_arg_matches(&matches).map_err(malformed)?.command.run()?;
    if certificate.exists() { Ok(true) } else { Err(Failure::usage("this question certifies nothing")) }
}

/// Whether the certificate verifies, and answers this question about this problem.
fn is_current(path: &Path, command: &str, common: &Common) -> Outcome<bool> {
    let Some(certificate) = files::read(path).ok().and_then(|bytes| Certificate::from_bytes(&bytes).ok()) else {
        return Ok(false);
    };
    let input = common.read(command)?;
    let alpha = common.alpha()?;
    let sizes = input.problem().system().sizes;
    let has_format = |cut: &[usize]| {
        let format =
            sizes.iter().zip(cut).map(|(size, rows)| (size - 1).checked_sub(*rows)).collect::<Option<Vec<_>>>();
        if alpha.is_some() { format == alpha } else { sizes.len() == 1 }
    };
    let same_question = match (certificate.statement.answer(), command) {
        (Statement::ChowProgram(claim, _), "chow") => claim.dimension < 0 || has_format(&claim.cut),
        (Statement::PackedChow(claim, _), "chow") => has_format(&claim.cut),
        (statement, "chow") => {
            statement.chow_claim().is_some_and(|claim| claim.dimension < 0 || has_format(&claim.cut))
        }
        (Statement::PackedHurwitz(claim, _), "hurwitz") => has_format(&claim.cut),
        (statement, "hurwitz") => statement.hurwitz_claim().is_some_and(|claim| has_format(&claim.cut)),
        (Statement::Generators(claim, _), "generators") => matches!(**claim, generators::Claim::Radical(_)),
        (Statement::Generators(claim, _), "equations") => matches!(**claim, generators::Claim::Equations(_)),
        (Statement::Image(claim, _), "support") => matches!(claim.description, Description::Support(_)),
        (Statement::Image(claim, _), "eliminate") => !matches!(claim.description, Description::Support(_)),
        (Statement::Support(..), "support")
        | (Statement::Dual(..), "dual")
        | (Statement::Discriminant(..) | Statement::PackedDiscriminant(..), "discriminant")
        | (Statement::SmoothIdeal(..) | Statement::GeneratorProgram(..), "generators")
        | (Statement::Resultant(..) | Statement::Resultant2(..) | Statement::PackedResultant(..), "resultant")
        | (Statement::Roots(..) | Statement::Solutions(..), "solve") => true,
        _ => false,
    };
    Ok(same_question && certificate.input() == input && chowcheck::check(&certificate).is_ok())
}

fn report(args: &Args, file: &Path, outcome: Outcome<bool>, tally: &mut Tally) -> Outcome {
    let (status, message) = match outcome {
        Ok(true) => {
            tally.proved += 1;
            ("proved", None)
        }
        Ok(false) => {
            tally.current += 1;
            ("up to date", None)
        }
        Err(failure) => {
            tally.codes.push(failure.code);
            ("failed", Some(failure.message))
        }
    };
    let file = file.display().to_string();
    Output::default().print(|out| match message {
        _ if args.json => writeln!(out, "{}", json!({"file": file, "status": status, "message": message})),
        Some(message) => writeln!(out, "{status:10}  {file}: {message}"),
        None => writeln!(out, "{status:10}  {file}"),
    })
}
