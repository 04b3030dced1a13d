//! `chowcert solve`.

use crate::context::{Common, Context};
use crate::failure::Outcome;
use crate::json::Json;
use chowcert::export::{self, Entry, Syntax};
use chowcert_formats::roots::{Claim, Gaussian, Part, Root};
use chowcert_formats::{Input, Int, Polynomial, Term};
use rug::{Complete, Integer, Rational};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Isolate the complex roots of an affine system, with their multiplicities
#[derive(clap::Args)]
#[command(after_help = "Example:
  printf 'affine variables x | y\\nx*y - 1\\nx + y - 3\\n' > golden.txt
  chowcert solve golden.txt --precision 30 --exact")]
pub struct Args {
    /// Decimal places of the boxes; more are taken if the roots are closer than that
    #[arg(long, value_name = "DIGITS", default_value_t = 16, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    precision: u32,
    /// Also print the rational univariate representation (--json and --to always do)
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "solve")?;
    let certificate = match &context.input {
        Input::Image(image) => chowcert::solve::solve_with_inequations(image, args.precision, &context.options)?,
        _ => chowcert::solve::solve(&context.problem, args.precision, &context.options)?,
    };
    context.save(&certificate)?;
    let claim = certificate.statement.roots().expect("solve proves roots");
    let answer = Answer::new(claim, context.problem.blocks.concat());
    context.print(|out| match context.output.syntax() {
        _ if context.output.json => answer.write_json(out),
        Syntax::Plain => answer.write_report(out, args.exact),
        syntax => answer.write_for_system(out, syntax),
    })
}

struct Answer<'a> {
    claim: &'a Claim,
    variables: Vec<String>,
    /// The name of t, which is none of the variables'.
    parameter: [String; 1],
    /// The number of units in 1.
    scale: Integer,
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The polynomial w of a part, and then the numerators of its coordinates.
fn polynomials(part: &Part) -> Vec<Polynomial> {
    let term = |(c, power): (&Int, u32)| Term { coefficient: c.clone(), exponents: vec![power] };
    let lists = [&part.polynomial].into_iter().chain(part.coordinates.iter().map(|x| &x.numerator));
    lists.map(|list| Polynomial::new(list.iter().zip(0..).map(term).collect())).collect()
}

impl<'a> Answer<'a> {
    fn new(claim: &'a Claim, variables: Vec<String>) -> Self {
        let parameter = (1..).map(|length| "t".repeat(length)).find(|name| !variables.contains(name));
        let scale = Integer::u_pow_u(10, claim.digits).complete();
        Answer { claim, variables, parameter: [parameter.expect("the variables are finitely many")], scale }
    }

    /// Each root with its multiplicity.
    fn roots(&self) -> impl Iterator<Item = (&'a Root, u32)> {
        self.claim.parts.iter().flat_map(|part| part.roots.iter().map(|root| (root, part.multiplicity)))
    }

    fn fraction(&self, units: Integer) -> String {
        Rational::from((units, &self.scale)).to_string()
    }

    /// The bounds of the real and the imaginary part of each variable. A real root is proved to have no imaginary part.
    fn sides(&self, root: &Root) -> Value {
        let bound = |centre: &Int, offset: i32| self.fraction((&centre.0 + offset).complete());
        let height = i32::from(!root.real);
        let side =
            |x: &Gaussian| json!([bound(&x.re, -1), bound(&x.re, 1), bound(&x.im, -height), bound(&x.im, height)]);
        root.centre.iter().map(side).collect()
    }

    fn decimal(&self, units: &Integer) -> String {
        let (whole, rest) = units.as_abs().div_rem_ref(&self.scale).complete();
        let (sign, rest) = (if units.is_negative() { "-" } else { " " }, rest.to_string());
        format!("{sign}{whole}.{}{rest}", "0".repeat(self.claim.digits as usize - rest.len()))
    }

    fn number(&self, x: &Gaussian, real: bool) -> String {
        let sign = if x.im.is_negative() { '-' } else { '+' };
        let imaginary = if real { String::new() } else { format!(" {sign}{}*i", self.decimal(&x.im.as_abs())) };
        self.decimal(&x.re) + &imaginary
    }

    fn separator(&self) -> String {
        let n = self.variables.len();
        let term = |(v, c): (usize, &Int)| Term {
            coefficient: c.clone(),
            exponents: (0..n).map(|i| u32::from(i == v)).collect(),
        };
        export::polynomial_text(
            &Polynomial::new(self.claim.separator.iter().enumerate().map(term).collect()),
            &self.variables,
        )
    }

    fn summary(&self) -> Vec<String> {
        let (count, real) = (self.roots().count(), self.roots().filter(|(root, _)| root.real).count());
        let total: usize = self.roots().map(|(_, multiplicity)| multiplicity as usize).sum();
        let mut first = counted(count, "isolated root");
        if total > count {
            first += &format!(" ({total} with multiplicity)");
        }
        let at_infinity = self.claim.at_infinity.map_or("infinitely many".into(), |count| count.to_string());
        let mut lines = vec![format!("{first}, {real} real; {at_infinity} at infinity")];
        if self.claim.larger_components {
            lines.push("The system also has components of positive dimension. Points on them are not listed.".into());
        }
        lines
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let solution = |(root, multiplicity): (&Root, u32)| json!({"box": self.sides(root), "real": root.real, "multiplicity": multiplicity});
        let lists: Vec<Vec<Polynomial>> = self.claim.parts.iter().map(polynomials).collect();
        let parts = self.claim.parts.iter().zip(&lists).map(|(part, list)| {
            let mut texts = list.iter().map(|f| Json::polynomial(f, &self.parameter));
            let w = texts.next().expect("w comes first");
            let coordinates = texts.zip(&part.coordinates).map(|(numerator, x)| {
                Json::Object(vec![("numerator", numerator), ("denominator", Json::value(x.denominator.to_string()))])
            });
            Json::Object(vec![
                ("multiplicity", Json::value(part.multiplicity)),
                ("polynomial", w),
                ("coordinates", Json::List(coordinates.collect())),
            ])
        });
        let representation = vec![
            ("parameter", Json::value(self.parameter[0].as_str())),
            ("separator", Json::value(self.separator())),
            ("parts", Json::List(parts.collect())),
        ];
        let fields = vec![
            ("variables", Json::value(self.variables.clone())),
            ("solutions", Json::Value(self.roots().map(solution).collect())),
            ("at_infinity", self.claim.at_infinity.map_or(Json::value("infinite"), Json::value)),
            ("larger_components", Json::value(self.claim.larger_components)),
            ("digits", Json::value(self.claim.digits)),
            ("representation", Json::Object(representation)),
        ];
        Json::Object(fields).write_line(out)
    }

    fn write_report(&self, out: &mut dyn Write, exact: bool) -> io::Result<()> {
        self.summary().iter().try_for_each(|line| writeln!(out, "{line}"))?;
        let width = self.variables.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        for ((root, multiplicity), number) in self.roots().zip(1..) {
            let multiple = if multiplicity > 1 { format!(", multiplicity {multiplicity}") } else { String::new() };
            writeln!(out, "\nroot {number}: {}{multiple}", if root.real { "real" } else { "not real" })?;
            for (name, x) in self.variables.iter().zip(&root.centre) {
                writeln!(out, "  {name:width$} = {}", self.number(x, root.real))?;
            }
        }
        if exact && !self.claim.parts.is_empty() {
            writeln!(out)?;
            self.write_representation(out, Syntax::Plain)?;
        }
        Ok(())
    }

    fn write_representation(&self, out: &mut dyn Write, syntax: Syntax) -> io::Result<()> {
        let ([t], mut entries) = (&self.parameter, Vec::new());
        let lists: Vec<Vec<Polynomial>> = self.claim.parts.iter().map(polynomials).collect();
        for (part, list) in self.claim.parts.iter().zip(&lists) {
            let note = format!("w({t}), for multiplicity {}, where {t} = {}", part.multiplicity, self.separator());
            entries.push(Entry::new(&list[0], note));
            for ((value, x), name) in list[1..].iter().zip(&part.coordinates).zip(&self.variables) {
                entries.push(Entry { value, denominator: Some(&x.denominator), note: format!("{name} times w'({t})") });
            }
        }
        export::write_polynomials(out, syntax, "rootRepresentation", &self.parameter, &entries)
    }

    fn write_for_system(&self, out: &mut dyn Write, syntax: Syntax) -> io::Result<()> {
        self.summary().iter().try_for_each(|line| export::write_note(out, syntax, line))?;
        self.write_representation(out, syntax)?;
        if syntax == Syntax::Latex {
            return self.write_table(out);
        }
        // The bounds are too long for JSON numbers, so they pass as strings and then lose their quotes.
        let mut boxes = Vec::new();
        export::write_numbers(
            &mut boxes,
            syntax,
            "rootBoxes",
            &self.roots().map(|(root, _)| self.sides(root)).collect(),
        )?;
        boxes.retain(|&byte| byte != b'"');
        out.write_all(&boxes)?;
        export::write_numbers(out, syntax, "rootMultiplicities", &self.roots().map(|(_, count)| count).collect())
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let names = export::variable_names(Syntax::Latex, &self.variables);
        for ((root, multiplicity), number) in self.roots().zip(1..) {
            writeln!(out, "Root {number}, of multiplicity {multiplicity}:\n\\[\\begin{{array}}{{rl}}")?;
            for (name, x) in names.iter().zip(&root.centre) {
                writeln!(out, "{name} & \\approx {} \\\\", self.number(x, root.real).trim().replace("*i", "\\,i"))?;
            }
            writeln!(out, "\\end{{array}}\\]")?;
        }
        Ok(())
    }
}
