//! Lists of forms or polynomials, with their ring declared.

use super::{Syntax, Terms, bracket_names, variable_names, write_sum};
use chowcert_formats::{Bracket, Form, Polynomial};
use rug::Integer;
use std::io::{self, Write};

/// One member of a list.
pub struct Entry<'a, T> {
    /// The form or the polynomial.
    pub value: &'a T,
    /// What it is divided by, if anything.
    pub denominator: Option<&'a Integer>,
    /// A remark on one line, such as `multiplicity 2`, written as a comment above it. It may be empty.
    pub note: String,
}

impl<'a, T> Entry<'a, T> {
    /// A member with no denominator.
    pub fn new(value: &'a T, note: impl Into<String>) -> Self {
        Entry { value, denominator: None, note: note.into() }
    }
}

/// Writes the ring of the variables, and then the polynomials as a list called `label`. Plain text has one a line.
pub fn write_polynomials(
    out: &mut dyn Write,
    syntax: Syntax,
    label: &str,
    variables: &[String],
    entries: &[Entry<Polynomial>],
) -> io::Result<()> {
    let names = variable_names(syntax, variables);
    for (old, new) in variables.iter().zip(&names).filter(|(old, new)| old != new && syntax != Syntax::Latex) {
        writeln!(out, "{} {old} is written {new}", syntax.comment())?;
    }
    write_list(out, syntax, label, &names, entries, |_| names.clone())
}

/// Writes the ring of all brackets, and then the forms as a list called `label`. Plain text has one a line.
/// `sizes` has the number of homogeneous coordinates in each block.
pub fn write_forms(
    out: &mut dyn Write,
    syntax: Syntax,
    label: &str,
    sizes: &[usize],
    entries: &[Entry<Form>],
) -> io::Result<()> {
    let mut used: Vec<Bracket> = entries.iter().flat_map(|entry| entry.value.brackets.clone()).collect();
    used.sort();
    used.dedup();
    let ring = bracket_names(syntax, "p", &used, sizes.len());
    write_list(out, syntax, label, &ring, entries, |form| bracket_names(syntax, "p", &form.brackets, sizes.len()))
}

fn write_list<T: Terms>(
    out: &mut dyn Write,
    syntax: Syntax,
    _label: &str,
    _ring: &[String],
    entries: &[Entry<T>],
    names: impl Fn(&T) -> Vec<String>,
) -> io::Result<()> {
    for entry in entries {
        if !entry.note.is_empty() {
            writeln!(out, "{} {}", syntax.comment(), entry.note)?;
        }
        write_sum(out, syntax, entry.value, &names(entry.value))?;
        writeln!(out)?;
    }
    Ok(())
}
