//! `chowcert eval`.

use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};

/// Evaluate a straight-line program or a certified form
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert eval problem.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let _context = Context::open(&args.common, "eval")?;
    Err(Failure::usage("not written yet"))
}
