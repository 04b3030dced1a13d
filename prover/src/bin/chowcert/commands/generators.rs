//! `chowcert generators`.

use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};

/// Compute generators of the radical ideal of a smooth affine variety
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert generators problem.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let _context = Context::open(&args.common, "generators")?;
    Err(Failure::usage("not written yet"))
}
