//! `chowcert resultant`.

use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};

/// Compute the resultant of n+1 equations on a space of dimension n
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert resultant problem.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let _context = Context::open(&args.common, "resultant")?;
    Err(Failure::usage("not written yet"))
}
