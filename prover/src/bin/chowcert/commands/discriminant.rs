//! `chowcert discriminant`.

use crate::context::{Common, Context};
use crate::failure::Outcome;
use crate::fraction::Fraction;
use crate::json::Json;
use chowcert::DiscriminantEstimate;
use serde_json::json;

/// Compute the discriminant of one polynomial, as a number or in its parameters
#[derive(clap::Args)]
#[command(after_help = "Example:
  printf 'affine variables x\\nparameters p q\\nx^3 + p*x + q\\n' > cubic.txt
  chowcert discriminant cubic.txt")]
pub struct Args {
    /// Print the degree and the estimated size, and certify nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "discriminant")?;
    if args.dry_run {
        return dry_run(&context);
    }
    let certificate = chowcert::discriminant(&context.problem, &context.options)?;
    context.save(&certificate)?;
    let value = Fraction::of(&certificate.statement).expect("a discriminant is expanded");
    let parameters = &context.problem.parameters;
    context.print(|out| {
        if context.output.json {
            let fields = vec![("terms", Json::value(value.terms)), ("discriminant", value.json(parameters))];
            return Json::Object(fields).write_line(out);
        }
        value.write(out, context.output.syntax(), "discriminantValue", parameters)
    })
}

fn dry_run(context: &Context) -> Outcome {
    let DiscriminantEstimate { degree, effort, .. } =
        chowcert::estimate_discriminant(&context.problem, &context.options)?;
    let summary = format!("degree {degree} in the coefficients, about {} terms", effort.terms);
    crate::dry_run::print(context, json!({"degree": degree}), &summary, Some(effort))
}
