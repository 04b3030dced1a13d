//! `chowcert support`.

use crate::context::{Common, Context};
use crate::failure::Outcome;
use chowcert_formats::Statement;
use serde_json::json;

/// Compute the dimension, the support and the multidegrees of a variety
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert support multiview.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "support")?;
    let certificate = chowcert::support(&context.problem, &context.options)?;
    context.save(&certificate)?;
    let Statement::Support(claim, _) = &certificate.statement else { unreachable!("support proves a support") };
    context.print(|out| writeln!(out, "{}", json!(claim)))
}
