//! Lists of forms or polynomials, with their ring declared.

use super::names::fresh;
use super::{Sum, Syntax, bracket_names, variable_names};
use chowcert_formats::{AnyForm, Bracket};
use rug::Integer;
use serde_json::Value;
use std::collections::BTreeSet;
use std::io::{self, Write};

/// A block with more brackets than this declares only those that occur.
const MAX_DECLARED: u32 = 1000;

/// One member of a list.
pub struct Entry<'a, T: ?Sized> {
    /// The form or the polynomial.
    pub value: &'a T,
    /// What it is divided by, if anything.
    pub denominator: Option<&'a Integer>,
    /// A remark on one line, such as `multiplicity 2`, written above it. It may be empty.
    pub note: String,
}

impl<'a, T: ?Sized> Entry<'a, T> {
    /// A member with no denominator.
    pub fn new(value: &'a T, note: impl Into<String>) -> Self {
        Entry { value, denominator: None, note: note.into() }
    }
}

/// Writes a remark of one line: a comment, or in LaTeX a paragraph.
pub fn write_note(out: &mut dyn Write, syntax: Syntax, note: &str) -> io::Result<()> {
    if syntax != Syntax::Latex {
        return writeln!(out, "{} {note}", syntax.comment());
    }
    let escaped = |c: char| match c {
        '_' | '%' | '#' | '&' | '$' | '{' | '}' => format!("\\{c}"),
        '^' | '~' => format!("\\{c}{{}}"),
        '<' | '>' | '|' => format!("${c}$"),
        '\\' => "\\textbackslash{}".into(),
        _ => c.to_string(),
    };
    let typeset = |word: &str| {
        let bare = word.trim_end_matches([',', ':']);
        match bare.strip_prefix("P^").and_then(|n| n.parse::<u32>().ok()) {
            Some(n) => format!("$\\mathbf{{P}}^{{{n}}}${}", &word[bare.len()..]),
            None => word.chars().map(escaped).collect(),
        }
    };
    writeln!(out, "{}\n", note.split(' ').map(typeset).collect::<Vec<_>>().join(" ").replace("$ x $", " \\times "))
}

/// Assigns a number or nested lists of numbers to `label`. Plain text and LaTeX get nothing: give them a note.
pub fn write_numbers(out: &mut dyn Write, syntax: Syntax, label: &str, value: &Value) -> io::Result<()> {
    let (label, text) = (fresh(syntax, label, |_| false), value.to_string());
    match syntax {
        Syntax::Plain | Syntax::Latex => Ok(()),
        Syntax::Macaulay2 => writeln!(out, "{label} = {};", text.replace('[', "{").replace(']', "}")),
        Syntax::Singular => writeln!(out, "def {label} = {};", text.replace('[', "list(").replace(']', ")")),
        Syntax::Sage => writeln!(out, "{label} = {text}"),
    }
}

/// Writes the ring of the variables, and then the polynomials as a list called `label`. Plain text has one a line.
pub fn write_polynomials(
    out: &mut dyn Write,
    syntax: Syntax,
    label: &str,
    variables: &[String],
    entries: &[Entry<impl Sum + ?Sized>],
) -> io::Result<()> {
    let names = variable_names(syntax, variables);
    let spelling = |name: &str| name.replace(['(', ')'], "").replace(',', "_");
    for (old, new) in
        variables.iter().zip(&names).filter(|(old, new)| **old != spelling(new) && syntax != Syntax::Latex)
    {
        write_note(out, syntax, &format!("{old} is written {new}"))?;
    }
    write_list(out, syntax, label, &names, entries, |_| names.clone())
}

/// Writes the ring of the brackets, and then the forms as a list called `label`. Plain text has one a line.
/// `letter` names the brackets, and `sizes` has the number of homogeneous coordinates in each block.
pub fn write_forms(
    out: &mut dyn Write,
    syntax: Syntax,
    label: &str,
    letter: &str,
    sizes: &[usize],
    entries: &[Entry<impl AnyForm + Sum>],
) -> io::Result<()> {
    let mut brackets: BTreeSet<Bracket> = entries.iter().flat_map(|entry| entry.value.brackets().to_vec()).collect();
    let shapes: BTreeSet<(usize, usize)> = brackets.iter().map(|b| (b.block, b.columns.len())).collect();
    for (block, rows) in shapes {
        if Integer::from(sizes[block]).binomial(rows as u32) <= MAX_DECLARED {
            brackets.extend(subsets(sizes[block], rows).into_iter().map(|columns| Bracket { block, columns }));
        }
    }
    let ring = bracket_names(syntax, letter, &Vec::from_iter(brackets), sizes.len());
    write_list(out, syntax, label, &ring, entries, |form| bracket_names(syntax, letter, form.brackets(), sizes.len()))
}

/// The increasing lists of `length` numbers below `size`.
fn subsets(size: usize, length: usize) -> Vec<Vec<usize>> {
    (0..length).fold(vec![vec![]], |lists, place| {
        let extend = |list: &Vec<usize>| {
            let next = list.last().map_or(0, |last| last + 1)..=size - length + place;
            next.map(|column| [&list[..], &[column]].concat()).collect::<Vec<_>>()
        };
        lists.iter().flat_map(extend).collect()
    })
}

/// The symbol of a name that Macaulay2 indexes, or else the name.
fn symbol(syntax: Syntax, name: &str) -> &str {
    name.split('_').next().filter(|_| syntax == Syntax::Macaulay2).unwrap_or(name)
}

fn write_ring(out: &mut dyn Write, syntax: Syntax, ring: &str, names: &[String]) -> io::Result<()> {
    let list = names.join(", ");
    match syntax {
        Syntax::Plain => Ok(()),
        Syntax::Macaulay2 => {
            let stems: BTreeSet<&str> = names.iter().filter(|x| x.contains('_')).map(|x| symbol(syntax, x)).collect();
            stems.into_iter().try_for_each(|stem| writeln!(out, "{stem} = symbol {stem};"))?;
            writeln!(out, "{ring} = QQ{};", if names.is_empty() { list } else { format!("[{list}]") })
        }
        // Singular has no fractions outside a ring, and no ring without a variable.
        Syntax::Singular => writeln!(out, "ring {ring} = 0, ({}), dp;", if names.is_empty() { "t" } else { &list }),
        Syntax::Sage if names.is_empty() => writeln!(out, "{ring} = QQ"),
        Syntax::Sage => writeln!(out, "{ring}.<{list}> = PolynomialRing(QQ, {})", names.len()),
        Syntax::Latex if names.is_empty() => Ok(()),
        Syntax::Latex => writeln!(out, "In $\\mathbf{{Q}}[{}]$:\n", names.join(",\\allowbreak ")),
    }
}

fn write_list<T: Sum + ?Sized>(
    out: &mut dyn Write,
    syntax: Syntax,
    label: &str,
    variables: &[String],
    entries: &[Entry<T>],
    names: impl Fn(&T) -> Vec<String>,
) -> io::Result<()> {
    let unused = |word| fresh(syntax, word, |word| variables.iter().any(|name| symbol(syntax, name) == word));
    let (ring, label) = (unused("R"), unused(label));
    write_ring(out, syntax, &ring, variables)?;
    let (open, close) = match syntax {
        Syntax::Plain | Syntax::Latex => (String::new(), ""),
        Syntax::Macaulay2 => (format!("{label} = {{\n"), "};\n"),
        Syntax::Singular => (format!("list {label} = list(\n"), ");\n"),
        Syntax::Sage => (format!("{label} = [\n"), "]\n"),
    };
    out.write_all(open.as_bytes())?;
    for (position, entry) in entries.iter().enumerate() {
        if !entry.note.is_empty() {
            write_note(out, syntax, &entry.note)?;
        }
        let (before, after) = wrapping(syntax, &ring, entry);
        out.write_all(before.as_bytes())?;
        entry.value.write(out, syntax, &names(entry.value))?;
        writeln!(out, "{after}{}", if !open.is_empty() && position + 1 < entries.len() { "," } else { "" })?;
    }
    out.write_all(close.as_bytes())
}

/// What stands before and after a member: its denominator, and for a constant the ring that it belongs to.
fn wrapping<T: Sum + ?Sized>(syntax: Syntax, ring: &str, entry: &Entry<T>) -> (String, String) {
    let constant = entry.value.is_constant();
    let (before, after) = match syntax {
        // In running text a long formula breaks over lines.
        Syntax::Latex => ("$".into(), "$\n".into()),
        Syntax::Macaulay2 if constant => ("promote(".into(), format!(", {ring})")),
        Syntax::Singular if constant => ("poly(".into(), ")".into()),
        Syntax::Sage if constant => (format!("{ring}("), ")".into()),
        _ => (String::new(), String::new()),
    };
    match entry.denominator.filter(|&denominator| *denominator != 1) {
        None => (before, after),
        Some(denominator) if constant => (before, format!("/{denominator}{after}")),
        Some(denominator) => (before + "(", format!(")/{denominator}{after}")),
    }
}
