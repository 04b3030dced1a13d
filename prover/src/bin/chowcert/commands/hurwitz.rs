//! `chowcert hurwitz`.

use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};

/// Compute the Hurwitz form of a variety
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert hurwitz problem.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let _context = Context::open(&args.common, "hurwitz")?;
    Err(Failure::usage("not written yet"))
}
