//! `chowcert hurwitz`.

use crate::context::{Common, Context};
use crate::failure::Outcome;
use crate::json::Json;
use crate::output::{commas, space};
use chowcert::export::{self, Entry, Sum, Syntax, write_note};
use chowcert_formats::chow::Irreducibility;
use chowcert_formats::hurwitz::{Claim, Factor};
use chowcert_formats::{AnyForm, Form, Statement};
use serde_json::json;
use std::io::{self, Write};

/// Compute the Hurwitz form of a variety: its tangent subspaces, dual curve or discriminant
#[derive(clap::Args)]
#[command(after_help = "Examples:
  printf 'variables x y z\\nx*z^2 - y^2*(x + y)\\n' > nodal.txt
  chowcert hurwitz nodal.txt
  printf 'variables a b | x y\\na*y^2 - b*x^2\\n' > cover.txt
  chowcert hurwitz cover.txt --alpha 0,1")]
pub struct Args {
    /// Print the dimension, the form's degree and its estimated size, and certify nothing
    #[arg(long, conflicts_with = "dual")]
    dry_run: bool,
    /// Print the form in the dual Pluecker coordinates q[...], the minors of the spanning points
    #[arg(long)]
    dual: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let mut context = Context::open(&args.common, "hurwitz")?.implicit()?;
    if args.dual {
        context.options.pack_past = u64::MAX;
    }
    let sizes = &context.sizes();
    if args.dry_run {
        return dry_run(&context, sizes);
    }
    let outcome = chowcert::hurwitz::hurwitz(&context.problem, &context.options);
    let certificate =
        context.about_input(outcome.map_err(|error| context.refuse(error, chowcert::refusal::hurwitz))?)?;
    context.save(&certificate)?;
    if let Statement::PackedHurwitz(claim, _) = certificate.statement.answer() {
        let forms = claim.factors.iter().map(|factor| &factor.form).collect();
        return Answer { claim, sizes, letter: "p", forms }.print(&context);
    }
    let claim = certificate.statement.hurwitz_claim().expect("hurwitz proves a Hurwitz form");
    let primal = claim.factors.iter().map(|factor| &factor.form);
    let dual: Vec<Form> = primal.clone().filter(|_| args.dual).map(|form| export::dual_form(form, sizes)).collect();
    let (letter, forms) = if args.dual { ("q", dual.iter().collect()) } else { ("p", primal.collect()) };
    Answer { claim, sizes, letter, forms }.print(&context)
}

fn dry_run(context: &Context, sizes: &[usize]) -> Outcome {
    let found = chowcert::hurwitz::estimate(&context.problem, &context.options)?;
    let (dimension, degrees, terms) = (found.dimension, &found.degrees, found.terms);
    let summary = format!(
        "dimension {dimension} in {}, Hurwitz form of degree {}, about {terms} terms",
        space(sizes),
        commas(degrees)
    );
    crate::dry_run::print(context, json!({"dimension": dimension, "degrees": degrees}), &summary, Some(found.effort))
}

struct Answer<'a, F> {
    claim: &'a Claim<F>,
    sizes: &'a [usize],
    /// The name of the brackets, and the factors in them.
    letter: &'static str,
    forms: Vec<&'a F>,
}

/// The field over which a factor is proved irreducible.
fn field<F>(factor: &Factor<F>) -> Option<&'static str> {
    match factor.irreducibility {
        Irreducibility::NotCertified => None,
        Irreducibility::Rational => Some("Q"),
        Irreducibility::Absolute => Some("C"),
    }
}

impl<F: AnyForm + Sum> Answer<'_, F> {
    fn print(&self, context: &Context) -> Outcome {
        context.print(|out| {
            if context.output.json { self.json().write_line(out) } else { self.write(out, context.output.syntax()) }
        })
    }

    fn alpha(&self) -> Vec<usize> {
        self.sizes.iter().zip(&self.claim.cut).map(|(size, rows)| size - 1 - rows).collect()
    }

    fn degrees(&self) -> Vec<usize> {
        let blocks = self.sizes.len();
        (0..blocks).map(|block| self.forms.iter().map(|form| form.block_degrees(blocks)[block]).sum()).collect()
    }

    fn json(&self) -> Json<'_> {
        let (blocks, mut factors) = (self.sizes.len(), Vec::new());
        for (factor, form) in self.claim.factors.iter().zip(&self.forms) {
            factors.push(Json::Object(vec![
                ("kind", Json::value(factor.kind.name())),
                ("degrees", Json::value(form.block_degrees(blocks))),
                ("irreducible_over", Json::value(field(factor))),
                ("form", Json::form(*form, self.letter, blocks)),
            ]));
        }
        Json::Object(vec![
            ("dimension", Json::value(self.claim.dimension)),
            ("alpha", Json::value(self.alpha())),
            ("points", Json::value(self.claim.points)),
            ("degrees", Json::value(self.degrees())),
            ("coordinates", Json::value(if self.letter == "p" { "primal" } else { "dual" })),
            ("factors", Json::List(factors)),
        ])
    }

    fn write(&self, out: &mut dyn Write, syntax: Syntax) -> io::Result<()> {
        let (Claim { dimension, points, factors, .. }, blocks) = (self.claim, self.sizes.len());
        let format = if blocks > 1 { format!(", format {}", commas(&self.alpha())) } else { String::new() };
        let (space, degrees) = (space(self.sizes), commas(&self.degrees()));
        let summary =
            format!("dimension {dimension} in {space}{format}, degree {points}, Hurwitz form of degree {degrees}");
        write_note(out, syntax, &summary)?;
        let mut entries = Vec::new();
        for ((factor, &form), number) in factors.iter().zip(&self.forms).zip(1..) {
            let proved =
                field(factor).map_or("irreducibility not certified".into(), |k| format!("irreducible over {k}"));
            let (kind, degrees) = (factor.kind.name(), commas(&form.block_degrees(blocks)));
            entries.push(Entry::new(form, format!("factor {number}: {kind}, degree {degrees}, {proved}")));
        }
        export::write_forms(out, syntax, "hurwitzFactors", self.letter, self.sizes, &entries)?;
        export::write_numbers(out, syntax, "hurwitzKinds", &factors.iter().map(|factor| factor.kind.name()).collect())
    }
}
