//! `chowcert equations`.

use super::generators::{Answer, claim};
use crate::context::{Common, Context};
use crate::failure::Outcome;
use crate::output::space;
use chowcert_formats::generators::Claim;

/// Compute set-theoretic equations of a variety's top-dimensional part from its Chow form
#[derive(clap::Args)]
#[command(after_help = "Example:
  printf 'variables a b c d\\na*c - b^2\\na*d^2 - 2*b*c*d + c^3\\n' > double-cubic.txt
  chowcert equations double-cubic.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "equations")?;
    let certificate = chowcert::generators::equations(&context.problem, &context.options)?;
    context.save(&certificate)?;
    let Claim::Equations(claim) = claim(&certificate) else { unreachable!("equations proves equations") };
    let (mut variables, mut note) = (context.problem.blocks.concat(), "equations of its top-dimensional part as a set");
    if context.problem.affine {
        let fresh = (0..).map(|zeros| format!("h{}", "0".repeat(zeros))).find(|name| !variables.contains(name));
        variables.insert(0, fresh.expect("the names are endless"));
        note = "equations of the closure of its top-dimensional part as a set, with a new first coordinate";
    }
    let (dimension, degree, space) = (claim.variety.dimension, claim.degree(), space(&[variables.len()]));
    Answer { label: "equations", dimension, degree, space, note, variables, polynomials: &claim.equations }
        .print(&context)
}
