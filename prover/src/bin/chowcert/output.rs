//! Standard output for answers, and standard error for remarks.

use crate::failure::{Failure, Outcome};
use chowcert::export::Syntax;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

/// The flags that choose how an answer is printed.
#[derive(clap::Args, Clone, Copy, Default)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print the answer as JSON
    #[arg(long)]
    pub json: bool,
    /// Print the answer for another system, with the ring declared
    #[arg(long, value_name = "SYSTEM", conflicts_with = "json", ignore_case = true)]
    to: Option<Syntax>,
    /// Print no answer
    #[arg(short, long)]
    pub quiet: bool,
}

impl Output {
    /// The syntax of an answer that is not JSON.
    pub fn syntax(&self) -> Syntax {
        self.to.unwrap_or(Syntax::Plain)
    }

    /// Prints the answer through a buffer. A reader that has closed the pipe wants no more, so that is no error.
    pub fn print(&self, answer: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        if self.quiet {
            return Ok(());
        }
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match answer(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::usage(format!("cannot write the answer: {error}")))
            }
            _ => Ok(()),
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic on a closed pipe.
pub fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Numbers separated by commas, as `--alpha` takes them.
pub fn commas(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
}

/// A product of projective spaces, from the number of homogeneous coordinates in each block.
pub fn space(sizes: &[usize]) -> String {
    sizes.iter().map(|size| format!("P^{}", size - 1)).collect::<Vec<_>>().join(" x ")
}
