//! `chowcert chow`.

use crate::context::{Common, Context};
use crate::failure::Outcome;
use chowcert::export::{Entry, Json, write_forms};
use chowcert_formats::Statement;

/// Compute the Chow form of a variety, factored over Q
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert chow twisted-cubic.txt")]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "chow")?;
    let certificate = chowcert::chow(&context.problem, &context.options)?;
    context.save(&certificate)?;
    let Statement::Chow(claim, _) = &certificate.statement else { unreachable!("chow proves a Chow form") };
    let sizes = context.problem.system().sizes;
    context.print(|out| {
        if context.output.json {
            let factors = claim.factors.iter().map(|f| {
                Json::Object(vec![
                    ("form", Json::form(&f.form, sizes.len())),
                    ("multiplicity", Json::value(f.multiplicity)),
                ])
            });
            let fields = vec![("dimension", Json::value(claim.dimension)), ("factors", Json::List(factors.collect()))];
            return Json::Object(fields).write_line(out);
        }
        let entries: Vec<_> =
            claim.factors.iter().map(|f| Entry::new(&f.form, format!("multiplicity {}", f.multiplicity))).collect();
        write_forms(out, context.output.syntax(), "chowFactors", &sizes, &entries)
    })
}
