//! `chowcert chow`.

use super::programs;
use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::json::Json;
use crate::output::{commas, space};
use chowcert::export::{self, Entry, Sum, Syntax, write_note};
use chowcert_formats::chow::{Claim, Factor, Irreducibility};
use chowcert_formats::{AnyForm, Form, Polynomial, Statement};
use serde_json::json;
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

/// Compute the Chow form of a variety, factored over Q
#[derive(clap::Args)]
#[command(after_help = "Examples:
  printf 'variables a b c d\\na*c - b^2\\na*d - b*c\\nb*d - c^2\\n' > cubic.txt
  chowcert chow cubic.txt
  chowcert chow cubic.txt --dual --to macaulay2
  chowcert chow cubic.txt --slp cubic.slp --no-expand
  chowcert chow cubic.txt > form.txt && chowcert chow cubic.txt --claim form.txt")]
pub struct Args {
    /// Certify this form, computed elsewhere: a file, or the text itself
    #[arg(long, value_name = "FORM", allow_hyphen_values = true)]
    claim: Option<PathBuf>,
    /// The coordinates of the claimed form [default: primal for the letter p, and dual for any other]
    #[arg(long, value_name = "KIND", requires = "claim")]
    claim_in: Option<Coordinates>,
    /// Print the dimension, the degree and the estimated size, and certify nothing
    #[arg(long, conflicts_with_all = ["claim", "dual", "entries"])]
    dry_run: bool,
    /// Print the form in the dual Pluecker coordinates q[...], the minors of the spanning points
    #[arg(long, conflicts_with = "entries")]
    dual: bool,
    /// Print the form in the entries u_i_j of the matrix that cuts the subspace
    #[arg(long)]
    entries: bool,
    /// Also write the form as a division-free straight-line program in the entries u_i_j, which the certificate covers
    #[arg(long, value_name = "FILE", conflicts_with_all = ["claim", "dry_run"])]
    slp: Option<PathBuf>,
    /// Leave out the expanded form, which grows much faster than a program
    #[arg(long, requires = "slp", conflicts_with_all = ["dual", "entries"])]
    no_expand: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Coordinates {
    Primal,
    Dual,
}

/// The factors in the coordinates that were asked for.
enum Printed {
    Brackets,
    Dual(Vec<Form>),
    Entries(Vec<String>, Vec<Polynomial>),
}

pub fn run(args: Args) -> Outcome {
    let mut context = Context::open(&args.common, "chow")?.implicit()?;
    if args.dual || args.entries {
        context.options.pack_past = u64::MAX;
    }
    let sizes = context.sizes();
    if args.dry_run {
        return dry_run(&context, &sizes);
    }
    if let Some(path) = &args.slp {
        let claim = programs::chow(&context, path, &args.common.file, !args.no_expand)?;
        return match &claim.expansion {
            Some(form) => print(&args, &context, form, Some(claim.program.steps.len())),
            None => programs::print_chow(&context, &claim),
        };
    }
    let outcome = match &args.claim {
        Some(source) => chowcert::certify_chow(&context.problem, &claimed(&args, source, &sizes)?, &context.options),
        None => chowcert::chow(&context.problem, &context.options).map_err(programs::suggest),
    };
    let certificate = outcome.map_err(|error| context.refuse(error, chowcert::refusal::chow))?;
    // The process is about to end, and freeing millions of terms would take a noticeable part of the run.
    let certificate = ManuallyDrop::new(context.about_input(certificate)?);
    context.save(&certificate)?;
    if let Statement::PackedChow(claim, _) = certificate.statement.answer() {
        return Answer { claim, sizes: &sizes, printed: Printed::Brackets, claimed: false, program_length: None }
            .print(&context);
    }
    let claim = certificate.statement.chow_claim().expect("chow proves a Chow form");
    print(&args, &context, claim, None)
}

/// `program_length` is that of the program that was written as well.
fn print(args: &Args, context: &Context, claim: &Claim, program_length: Option<usize>) -> Outcome {
    let sizes = context.sizes();
    let forms = claim.factors.iter().map(|factor| &factor.form);
    let printed = if args.dual {
        Printed::Dual(forms.map(|form| export::dual_form(form, &sizes)).collect())
    } else if args.entries && !claim.factors.is_empty() {
        let expanded = forms.map(|form| export::entry_polynomial(form, &sizes, &claim.cut, context.options.max_terms));
        Printed::Entries(export::entry_names(&sizes, &claim.cut), expanded.collect::<Result<_, _>>()?)
    } else {
        Printed::Brackets
    };
    Answer { claim, sizes: &sizes, printed, claimed: args.claim.is_some(), program_length }.print(context)
}

fn claimed(args: &Args, source: &Path, sizes: &[usize]) -> Outcome<Form> {
    if files::is_standard_input(source) && files::is_standard_input(&args.common.file) {
        return Err(Failure::usage("the problem and the claim cannot both be standard input"));
    }
    let is_text = |text: &&str| !source.exists() && (text.contains(['[', '(', '*', '^', '+']) || *text == "1");
    let (name, bytes) = match source.to_str().filter(is_text) {
        Some(text) => ("--claim".into(), text.into()),
        None => (files::display_name(source), files::read(source)?),
    };
    let dual = args.claim_in.map(|kind| kind == Coordinates::Dual);
    Ok(chowcert::read_claimed_form(&name, &bytes, sizes, dual, args.common.read_options())?)
}

fn dry_run(context: &Context, sizes: &[usize]) -> Outcome {
    let chowcert::Estimate { dimension, degrees, terms, effort, .. } =
        chowcert::estimate_chow(&context.problem, &context.options)?;
    let mut summary = format!("dimension {dimension} in {}", space(sizes));
    if dimension >= 0 {
        summary += &format!(", degree {}, at most {terms} terms", commas(&degrees));
    }
    crate::dry_run::print(context, json!({"dimension": dimension, "degrees": degrees}), &summary, Some(effort))
}

struct Answer<'a, F> {
    claim: &'a Claim<F>,
    sizes: &'a [usize],
    printed: Printed,
    claimed: bool,
    program_length: Option<usize>,
}

impl<F: AnyForm + Sum> Answer<'_, F> {
    fn print(&self, context: &Context) -> Outcome {
        let output = context.output;
        context.print(|out| if output.json { self.json().write_line(out) } else { self.write(out, output.syntax()) })
    }

    /// The degree of the cycle's form in each block, or that of the variety's.
    fn degrees(&self, with_multiplicities: bool) -> Vec<usize> {
        let mut total = vec![0; self.sizes.len()];
        for factor in &self.claim.factors {
            let weight = if with_multiplicities { factor.multiplicity as usize } else { 1 };
            total
                .iter_mut()
                .zip(factor.form.block_degrees(self.sizes.len()))
                .for_each(|(sum, degree)| *sum += weight * degree);
        }
        total
    }

    fn alpha(&self) -> Option<Vec<usize>> {
        self.sizes.iter().zip(&self.claim.cut).map(|(size, rows)| (size - 1).checked_sub(*rows)).collect()
    }

    fn json(&self) -> Json<'_> {
        let blocks = self.sizes.len();
        let mut factors = Vec::new();
        for (index, factor) in self.claim.factors.iter().enumerate() {
            let form = match &self.printed {
                Printed::Brackets => Json::form(&factor.form, "p", blocks),
                Printed::Dual(forms) => Json::form(&forms[index], "q", blocks),
                Printed::Entries(names, polynomials) => Json::polynomial(&polynomials[index], names),
            };
            let field = match factor.irreducibility {
                Irreducibility::NotCertified => None,
                Irreducibility::Rational => Some("Q"),
                Irreducibility::Absolute => Some("C"),
            };
            factors.push(Json::Object(vec![
                ("multiplicity", Json::value(factor.multiplicity)),
                ("degrees", Json::value(factor.form.block_degrees(blocks))),
                ("irreducible_over", Json::value(field)),
                ("form", form),
            ]));
        }
        let coordinates = match self.printed {
            Printed::Brackets => "primal",
            Printed::Dual(_) => "dual",
            Printed::Entries(..) => "entries",
        };
        let mut fields = vec![
            ("dimension", Json::value(self.claim.dimension)),
            ("alpha", Json::value(self.alpha().filter(|_| self.claim.dimension >= 0))),
            ("degrees", Json::value(self.degrees(true))),
            ("coordinates", Json::value(coordinates)),
            ("factors", Json::List(factors)),
        ];
        fields.extend(self.program_length.map(|length| ("program_length", Json::value(length))));
        Json::Object(fields)
    }

    fn summary(&self) -> String {
        let (space, dimension) = (space(self.sizes), self.claim.dimension);
        if dimension < 0 {
            return format!("dimension -1: the variety in {space} is empty, and its Chow form has no factors");
        }
        let (cycle, reduced) = (commas(&self.degrees(true)), commas(&self.degrees(false)));
        let degree =
            if cycle == reduced { cycle } else { format!("{cycle} with multiplicities and {reduced} without") };
        match self.alpha().filter(|_| self.sizes.len() > 1) {
            Some(alpha) => format!("dimension {dimension} in {space}, format {}, degree {degree}", commas(&alpha)),
            None => format!("dimension {dimension} in {space}, degree {degree}"),
        }
    }

    fn entries<'a, T>(&self, values: impl IntoIterator<Item = &'a T>) -> Vec<Entry<'a, T>> {
        let note = |(factor, number): (&Factor<F>, usize)| {
            let irreducibility = match factor.irreducibility {
                Irreducibility::NotCertified => "irreducibility not certified",
                Irreducibility::Rational => "irreducible over Q",
                Irreducibility::Absolute => "irreducible over C",
            };
            let degrees = commas(&factor.form.block_degrees(self.sizes.len()));
            format!("factor {number}: degree {degrees}, multiplicity {}, {irreducibility}", factor.multiplicity)
        };
        let notes = self.claim.factors.iter().zip(1..).map(note);
        values.into_iter().zip(notes).map(|(value, note)| Entry::new(value, note)).collect()
    }

    fn write(&self, out: &mut dyn Write, syntax: Syntax) -> io::Result<()> {
        if self.claimed {
            write_note(out, syntax, "the claimed form is correct")?;
        }
        write_note(out, syntax, &self.summary())?;
        let (label, factors) = ("chowFactors", &self.claim.factors);
        match &self.printed {
            Printed::Brackets => {
                export::write_forms(
                    out,
                    syntax,
                    label,
                    "p",
                    self.sizes,
                    &self.entries(factors.iter().map(|f| &f.form)),
                )?;
            }
            Printed::Dual(forms) => export::write_forms(out, syntax, label, "q", self.sizes, &self.entries(forms))?,
            Printed::Entries(names, polynomials) => {
                export::write_polynomials(out, syntax, label, names, &self.entries(polynomials))?;
            }
        }
        export::write_numbers(out, syntax, "chowMultiplicities", &factors.iter().map(|f| f.multiplicity).collect())
    }
}
