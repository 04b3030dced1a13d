//! What every command on a problem file does: read it, set up the prover, save the certificate and print.

use crate::failure::{Failure, Outcome};
use crate::files;
use crate::output::{Output, remark};
use crate::progress::ProgressLine;
use crate::resources::Resources;
use chowcert::image::Equations;
use chowcert::{Error, Options};
use chowcert_formats::{Certificate, Input, Problem};
use chowcert_readers::{Accepts, ReadOptions, read_input};
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

/// The arguments that all commands on a problem file share.
#[derive(clap::Args)]
pub struct Common {
    /// The problem, in our format or that of Macaulay2, Singular, Sage or msolve; - is standard input
    pub file: PathBuf,
    /// The format: the dimension of the linear subspace in each block, as in 1,2 (for chow and hurwitz)
    #[arg(long, value_name = "A1,A2,...", allow_hyphen_values = true)]
    alpha: Option<String>,
    /// Take the ring of another system's file as affine space (solve and generators always do)
    #[arg(long)]
    affine: bool,
    /// Read another system's file over a finite field as if its integer coefficients were rational
    #[arg(long)]
    over_q: bool,
    /// Where the certificate goes [default: <file's stem>.<command>.cert in the current folder]
    #[arg(short = 'o', long = "output", value_name = "CERTIFICATE")]
    certificate: Option<PathBuf>,
    /// Seed of the random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The most steps to spend on expanding the input's products and powers
    #[arg(long, value_name = "N", default_value_t = ReadOptions::default().max_expansion)]
    max_expansion: u64,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    resources: Resources,
}

/// A problem that has been read, with the settings for its answer.
pub struct Context {
    /// All that the file states.
    pub input: Input,
    /// Its names and equations, or those that [`implicit`](Self::implicit) has found for an image.
    pub problem: Problem,
    pub options: Options,
    pub output: Output,
    equations: Option<Equations>,
    certificate: PathBuf,
    /// Whether the user named that file.
    is_asked_for: bool,
    progress: ProgressLine,
}

impl Common {
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.max_expansion = self.max_expansion;
        options.over_q = self.over_q;
        options
    }

    /// The problem, as the command with this name understands it.
    pub fn read(&self, command: &str) -> Outcome<Input> {
        let name = files::display_name(&self.file);
        let mut options = self.read_options();
        options.affine = match command {
            "solve" | "generators" => Some(true),
            "eliminate" | "discriminant" if !self.affine => None,
            _ => Some(self.affine),
        };
        options.accepts = match command {
            "eliminate" | "dual" | "chow" | "support" | "hurwitz" => Accepts::Images,
            "solve" => Accepts::Fractions,
            _ => Accepts::Equations,
        };
        let reading = read_input(&name, &files::read(&self.file)?, options)?;
        reading.remarks.iter().for_each(remark);
        if self.affine && !reading.input.problem().affine {
            return Err(Failure::usage(format!("--affine is given, but {name} declares a projective space")));
        }
        Ok(reading.input)
    }

    pub fn alpha(&self) -> Outcome<Option<Vec<usize>>> {
        let Some(text) = &self.alpha else { return Ok(None) };
        let entries = text.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']).split(',');
        let malformed = format!(
            "--alpha {text} is not a format: give one whole number for each block, as in 1,2. The entries must sum to \
             the codimension of the variety minus 1 for chow, and to the codimension for hurwitz"
        );
        entries
            .map(|entry| entry.trim().parse())
            .collect::<Result<_, _>>()
            .map(Some)
            .map_err(|_| Failure::usage(malformed))
    }

    fn certificate(&self, command: &str) -> PathBuf {
        self.certificate.clone().unwrap_or_else(|| {
            let stem = self.file.file_stem().filter(|_| !files::is_standard_input(&self.file));
            let mut name = stem.unwrap_or("stdin".as_ref()).to_os_string();
            name.push(format!(".{command}.cert"));
            name.into()
        })
    }
}

impl Context {
    /// Reads the problem for the command with this name.
    pub fn open(common: &Common, command: &str) -> Outcome<Context> {
        let mut options = Options::default();
        options.alpha = common.alpha()?;
        options.seed = common.seed;
        options.newest_format = true;
        if options.alpha.is_some() && !matches!(command, "chow" | "hurwitz" | "equations") {
            return Err(Failure::usage(format!("{command} takes no --alpha")));
        }
        let input = common.read(command)?;
        let problem = input.problem().clone();
        let certificate = common.certificate(command);
        files::check_destination(&certificate, &common.file)?;
        match &input {
            Input::Image(image) => common.resources.apply(&mut options, image)?,
            _ => common.resources.apply(&mut options, &problem)?,
        }
        set_threads(common.threads);
        let progress = ProgressLine::start();
        options.progress = progress.receiver();
        let is_asked_for = common.certificate.is_some();
        Ok(Context {
            input,
            problem,
            options,
            output: common.output,
            equations: None,
            certificate,
            is_asked_for,
            progress,
        })
    }

    /// The number of homogeneous coordinates in each block.
    pub fn sizes(&self) -> Vec<usize> {
        self.problem.blocks.iter().map(|block| block.len() + usize::from(self.problem.affine)).collect()
    }

    /// If the file states an image, makes equations of its components of top dimension the problem.
    pub fn implicit(mut self) -> Outcome<Context> {
        if let Input::Image(_) = &self.input {
            let equations = Equations::new(&self.input, &self.options)?;
            self.problem = equations.problem().clone();
            self.equations = Some(equations);
        }
        Ok(self)
    }

    /// Turns a certificate about the problem into one about all that the file states.
    pub fn about_input(&self, certificate: Certificate) -> Outcome<Certificate> {
        match &self.equations {
            Some(equations) => Ok(equations.certify(certificate, &self.options)?),
            None => Ok(certificate),
        }
    }

    /// Writes the certificate. Call it before printing the answer.
    pub fn save(&self, certificate: &Certificate) -> Outcome {
        self.progress.clear();
        files::write_with(&self.certificate, |out| certificate.write_to(out))?;
        if !self.output.quiet && io::stderr().is_terminal() {
            remark(format_args!("The certificate is in {}.", self.certificate.display()));
        }
        Ok(())
    }

    /// The failure of a question. If the object does not exist and `-o` asks for a certificate, `prove` makes one of that.
    pub fn refuse(&self, error: Error, prove: fn(&Problem, &Options) -> Result<Certificate, Error>) -> Failure {
        let is_wanted = self.is_asked_for && matches!(error, Error::DoesNotExist(_));
        let mut failure = Failure::from(error);
        if is_wanted {
            let proof = prove(&self.problem, &self.options).map_err(Failure::from);
            let saved = proof.and_then(|proof| self.save(&self.about_input(proof)?));
            failure.message += &match saved {
                Ok(()) => format!(". {} certifies this", self.certificate.display()),
                Err(cause) => format!(". No certificate of this is written: {}", cause.message),
            };
        }
        failure
    }

    /// Prints the answer.
    pub fn print(&self, answer: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        self.progress.clear();
        self.output.print(answer)
    }
}

/// Sizes the thread pool. Only the first call of a run can, and no answer depends on it.
pub fn set_threads(threads: Option<u16>) {
    if let Some(threads) = threads {
        let _ = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
    }
}
