//! The `chowcert` command line.

mod commands;
mod context;
mod dry_run;
mod failure;
mod files;
mod fraction;
mod json;
mod output;
mod progress;
mod resources;
mod slurm;

use clap::Parser;
use std::process::ExitCode;

/// Certified elimination theory: every answer comes with a certificate that chowcheck verifies.
#[derive(Parser)]
#[command(name = "chowcert", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str = "\
Example:
  printf 'variables x y z\\nx*z - y^2\\n' > conic.txt
  chowcert chow conic.txt
  chowcheck conic.chow.cert

Exit codes:
  0  done
  1  a claim is wrong, or no answer could be certified
  2  bad usage, an unreadable problem, or a file that cannot be written
  3  the object asked for does not exist
  4  past a stated limit";

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            output::remark(format_args!("chowcert: {}", failure.message));
            ExitCode::from(failure.code)
        }
    }
}
