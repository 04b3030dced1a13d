//! `chowcert solve`.

use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};

/// Isolate the roots of a system
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert solve problem.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let _context = Context::open(&args.common, "solve")?;
    Err(Failure::usage("not written yet"))
}
