//! `chowcert support`.

use crate::context::{Common, Context};
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::json::Json;
use crate::output::{commas, space};
use chowcert::export::{self, Entry, Syntax};
use chowcert::polymatroid::{Formats, Irreducible, Polymatroid, picture};
use chowcert_formats::image::Description;
use chowcert_formats::{Input, Statement};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::PathBuf;

/// The sets of blocks double with each block, so they are listed only up to these numbers of blocks.
const MAX_TABLE_BLOCKS: usize = 6;
const MAX_JSON_BLOCKS: usize = 12;

/// Compute the dimension, the support and the multidegrees of a variety
#[derive(clap::Args)]
#[command(after_help = "Example:
  printf 'variables x0 x1 x2 | y0 y1 y2\\nx0*y0 - x1*y1\\nx1*y1 - x2*y2\\n' > cremona.txt
  chowcert support cremona.txt --svg cremona.svg")]
pub struct Args {
    /// Draw the lattice of formats, for two or three blocks
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Outcome {
    let context = Context::open(&args.common, "support")?;
    let sizes = context.sizes();
    if let Some(path) = &args.svg {
        if !(2..=3).contains(&sizes.len()) {
            return Err(Failure::usage(format!(
                "--svg draws two or three blocks, and the problem has {}",
                sizes.len()
            )));
        }
        files::check_destination(path, &args.common.file)?;
    }
    let certificate = match &context.input {
        Input::Equations(problem) => chowcert::support(problem, &context.options)?,
        image => chowcert::image::support(image, &context.options)?,
    };
    context.save(&certificate)?;
    let claim = match (&certificate.statement, certificate.statement.image().map(|claim| &claim.description)) {
        (Statement::Support(claim, _), _) | (_, Some(Description::Support(claim))) => claim,
        _ => unreachable!("support proves a support"),
    };
    let formats = Formats::new(claim, &sizes);
    if let Some(path) = &args.svg {
        files::write(path, picture(&formats).as_bytes())?;
    }
    context.print(|out| match context.output.syntax() {
        _ if context.output.json => json(&formats).write_line(out),
        Syntax::Plain => write_report(out, &formats, &sizes),
        syntax => write_for_system(out, syntax, &formats, &sizes),
    })
}

fn hyperplanes(formats: &Formats) -> Vec<String> {
    (1..=formats.n.len()).map(|block| format!("H{block}")).collect()
}

/// The non-empty sets of blocks, smallest first, if the variety is not empty and the blocks are few enough.
fn block_sets(formats: &Formats, max_blocks: usize) -> Option<Vec<Vec<usize>>> {
    let blocks = formats.n.len();
    (blocks <= max_blocks && formats.claim.dimension >= 0).then(|| {
        let members = |set: usize| (0..blocks).filter(|block| set >> block & 1 == 1).collect();
        let mut sets: Vec<Vec<usize>> = (1..1 << blocks).map(members).collect();
        sets.sort_by_key(|set| (set.len(), set.clone()));
        sets
    })
}

/// Blocks are shown counted from 1, like the brackets.
fn shown(set: &[usize]) -> Vec<usize> {
    set.iter().map(|block| block + 1).collect()
}

/// The dual, the truncation and the elongation.
fn relatives(polymatroid: &Polymatroid, n: &[usize]) -> [(&'static str, Vec<Vec<usize>>); 3] {
    [("dual", polymatroid.dual(n)), ("truncation", polymatroid.truncation()), ("elongation", polymatroid.elongation(n))]
        .map(|(name, relative)| (name, relative.map_or(vec![], |relative| relative.bases().to_vec())))
}

fn json<'a>(formats: &Formats) -> Json<'a> {
    let sets = block_sets(formats, MAX_JSON_BLOCKS);
    let by_set = |key: &str, value: &dyn Fn(&[usize]) -> usize| -> Option<Value> {
        Some(sets.as_ref()?.iter().map(|set| json!({"blocks": shown(set), key: value(set)})).collect())
    };
    let polymatroid = formats.polymatroid.as_ref().map(|polymatroid| {
        let mut fields = json!({"rank": by_set("rank", &|set| polymatroid.rank(set))});
        relatives(polymatroid, &formats.n).into_iter().for_each(|(name, bases)| fields[name] = json!(bases));
        fields
    });
    let irreducible = match formats.irreducible() {
        Irreducible::Proved => "proved",
        Irreducible::Assumed => "assumed",
        Irreducible::Refuted => "refuted",
    };
    let chow = formats.chow().into_iter().map(|format| json!({"alpha": format.alpha, "degrees": format.degrees}));
    let hurwitz = formats.hurwitz().into_iter().map(|f| json!({"alpha": f.alpha, "in_support": f.in_support}));
    Json::Object(vec![
        ("dimension", Json::value(formats.claim.dimension)),
        ("support", Json::value(json!(formats.claim.support))),
        ("class", Json::value(export::polynomial_text(&formats.class(), &hyperplanes(formats)))),
        ("projections", Json::value(by_set("dimension", &|set| formats.projection(set)))),
        ("polymatroid", Json::value(polymatroid)),
        ("chow_formats", Json::Value(chow.collect())),
        ("hurwitz_formats", Json::Value(hurwitz.collect())),
        ("absolutely_irreducible", Json::value(irreducible)),
    ])
}

/// Writes a title and aligned columns under their headings.
fn write_table(out: &mut dyn Write, title: &str, headings: &[&str], rows: Vec<Vec<String>>) -> io::Result<()> {
    if rows.is_empty() {
        return writeln!(out, "\n{title}: none");
    }
    writeln!(out, "\n{title}")?;
    let rows = [vec![headings.iter().map(|heading| heading.to_string()).collect()], rows].concat();
    let widths: Vec<usize> =
        (0..headings.len()).map(|i| rows.iter().map(|row| row[i].len()).max().unwrap_or(0)).collect();
    for row in &rows {
        let line: String = row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn summary(formats: &Formats, sizes: &[usize]) -> String {
    let empty = if formats.claim.dimension < 0 { ": the variety is empty" } else { "" };
    format!("dimension {} in {}{empty}", formats.claim.dimension, space(sizes))
}

fn hurwitz_caveat(formats: &Formats) -> Option<&'static str> {
    match formats.irreducible() {
        Irreducible::Assumed => Some(
            "Which formats in the support are Hurwitz formats depends on absolute irreducibility. That is assumed, not proved.",
        ),
        Irreducible::Refuted if formats.claim.dimension >= 0 => Some(
            "The variety is reducible over C, so the support does not decide which of its formats are Hurwitz formats.",
        ),
        _ => None,
    }
}

fn write_report(out: &mut dyn Write, formats: &Formats, sizes: &[usize]) -> io::Result<()> {
    writeln!(out, "{}", summary(formats, sizes))?;
    if formats.claim.dimension < 0 {
        return Ok(());
    }
    writeln!(out, "class {}", export::polynomial_text(&formats.class(), &hyperplanes(formats)))?;
    let support =
        formats.claim.support.iter().map(|r| vec![commas(&r.alpha), r.degree.to_string(), r.points.to_string()]);
    write_table(out, "Support", &["alpha", "degree", "points"], support.collect())?;
    let chow = formats.chow().into_iter().map(|format| vec![commas(&format.alpha), commas(&format.degrees)]);
    write_table(out, "Chow formats", &["alpha", "degree in each block"], chow.collect())?;
    let side = |in_support| if in_support { "yes" } else { "no" }.to_string();
    let hurwitz = formats.hurwitz().into_iter().map(|format| vec![commas(&format.alpha), side(format.in_support)]);
    write_table(out, "Hurwitz formats", &["alpha", "in the support"], hurwitz.collect())?;
    if let Some(caveat) = hurwitz_caveat(formats) {
        writeln!(out, "{caveat}")?;
    }
    if sizes.len() > 1 { write_combinatorics(out, formats) } else { Ok(()) }
}

fn write_combinatorics(out: &mut dyn Write, formats: &Formats) -> io::Result<()> {
    if let Some(sets) = block_sets(formats, MAX_TABLE_BLOCKS) {
        let row = |set: &Vec<usize>| {
            let rank = formats.polymatroid.iter().map(|polymatroid| polymatroid.rank(set).to_string());
            [commas(&shown(set)), formats.projection(set).to_string()].into_iter().chain(rank).collect()
        };
        let headings = &["blocks", "dimension of the projection", "rank"][..2 + formats.polymatroid.iter().count()];
        write_table(out, "Sets of blocks", headings, sets.iter().map(row).collect())?;
    } else {
        writeln!(
            out,
            "\nThe sets of blocks are too many for a table: --json lists them for up to {MAX_JSON_BLOCKS} blocks."
        )?;
    }
    let Some(polymatroid) = &formats.polymatroid else { return writeln!(out, "\nThe support is not a polymatroid.") };
    writeln!(out, "\nThe support is a polymatroid. The bases of its")?;
    for (name, bases) in relatives(polymatroid, &formats.n) {
        let listed: Vec<String> = bases.iter().map(|basis| format!("({})", commas(basis))).collect();
        writeln!(out, "  {name:10}  {}", if listed.is_empty() { "none".into() } else { listed.join(" ") })?;
    }
    Ok(())
}

fn write_for_system(out: &mut dyn Write, syntax: Syntax, formats: &Formats, sizes: &[usize]) -> io::Result<()> {
    export::write_note(out, syntax, &summary(formats, sizes))?;
    let (class, support) = (formats.class(), &formats.claim.support);
    let entries = [Entry::new(&class, "the class in the Chow ring")];
    export::write_polynomials(out, syntax, "chowClass", &hyperplanes(formats), &entries)?;
    if syntax == Syntax::Latex {
        writeln!(out, "\\begin{{tabular}}{{lrr}}\n$\\alpha$ & degree & points \\\\ \\hline")?;
        for row in support {
            writeln!(out, "$({})$ & {} & {} \\\\", commas(&row.alpha), row.degree, row.points)?;
        }
        return writeln!(out, "\\end{{tabular}}");
    }
    let lists: [(&str, Value); 5] = [
        ("supportFormats", support.iter().map(|row| row.alpha.clone()).collect()),
        ("supportDegrees", support.iter().map(|row| row.degree).collect()),
        ("supportPoints", support.iter().map(|row| row.points).collect()),
        ("chowFormats", formats.chow().into_iter().map(|format| format.alpha).collect()),
        ("hurwitzFormats", formats.hurwitz().into_iter().map(|format| format.alpha).collect()),
    ];
    lists.iter().try_for_each(|(label, value)| export::write_numbers(out, syntax, label, value))?;
    hurwitz_caveat(formats).map_or(Ok(()), |caveat| export::write_note(out, syntax, caveat))
}
