//! `chowcert equations`.

use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};

/// Compute set-theoretic equations of a variety from its Chow form
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert equations problem.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let _context = Context::open(&args.common, "equations")?;
    Err(Failure::usage("not written yet"))
}
