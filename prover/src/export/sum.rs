//! Sums of terms, formatted in parallel.

use super::Syntax;
use chowcert_formats::{Form, Polynomial};
use rayon::prelude::*;
use rug::Integer;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::Range;

/// Terms that one thread formats at a time. Other systems get a long sum in groups of this size, since their parsers
/// recurse once for each term.
const GROUP: usize = 256;
/// Groups that are held in memory at once.
const BATCH: usize = 256;

/// A sum of terms in numbered variables.
pub trait Terms: Sync {
    /// The number of terms.
    fn count(&self) -> usize;
    /// A term's coefficient, and its variables with their positive exponents.
    fn term(&self, index: usize) -> (&Integer, impl Iterator<Item = (usize, u32)>);
}

impl Terms for Form {
    fn count(&self) -> usize {
        self.terms.len()
    }

    fn term(&self, index: usize) -> (&Integer, impl Iterator<Item = (usize, u32)>) {
        let term = &self.terms[index];
        (&term.coefficient.0, term.powers.iter().map(|&(bracket, exponent)| (bracket as usize, exponent)))
    }
}

impl Terms for Polynomial {
    fn count(&self) -> usize {
        self.terms.len()
    }

    fn term(&self, index: usize) -> (&Integer, impl Iterator<Item = (usize, u32)>) {
        let term = &self.terms[index];
        (&term.coefficient.0, term.exponents.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0))
    }
}

fn group(sum: &impl Terms, range: Range<usize>, names: &[String], syntax: Syntax, leading: bool) -> String {
    let mut text = String::with_capacity(64 * range.len());
    let (times, raise, lower) = if syntax == Syntax::Latex { (" ", "^{", "}") } else { ("*", "^", "") };
    for index in range.clone() {
        let (coefficient, powers) = sum.term(index);
        let mut powers = powers.peekable();
        text.push_str(match (leading && index == range.start, coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        });
        let (magnitude, mut joint) = (coefficient.as_abs(), "");
        if *magnitude != 1 || powers.peek().is_none() {
            let _ = match magnitude.to_u64() {
                Some(small) => write!(text, "{small}"),
                None => write!(text, "{}", *magnitude),
            };
            joint = times;
        }
        for (variable, exponent) in powers {
            text.push_str(std::mem::replace(&mut joint, times));
            text.push_str(&names[variable]);
            if exponent != 1 {
                text.push_str(raise);
                let _ = write!(text, "{exponent}");
                text.push_str(lower);
            }
        }
    }
    text
}

/// Writes a sum, given the names that [`super::variable_names`] or [`super::bracket_names`] made for the syntax.
pub fn write_sum(out: &mut dyn Write, syntax: Syntax, sum: &impl Terms, names: &[String]) -> io::Result<()> {
    let count = sum.count();
    if count <= GROUP {
        return out
            .write_all(if count == 0 { "0".into() } else { group(sum, 0..count, names, syntax, true) }.as_bytes());
    }
    let (open, between, close) = match syntax {
        Syntax::Plain => ("", "", ""),
        Syntax::Latex => ("", "\n", ""),
        Syntax::Macaulay2 => ("sum({", ",\n", "})"),
        Syntax::Singular => ("(", ")\n+(", ")"),
        Syntax::Sage => ("sum([", ",\n", "])"),
    };
    let starts: Vec<usize> = (0..count).step_by(GROUP).collect();
    for batch in starts.chunks(BATCH) {
        let format =
            |&start: &usize| group(sum, start..count.min(start + GROUP), names, syntax, start == 0 || !open.is_empty());
        for (&start, text) in batch.iter().zip(batch.par_iter().map(format).collect::<Vec<_>>()) {
            out.write_all(if start == 0 { open } else { between }.as_bytes())?;
            out.write_all(text.as_bytes())?;
        }
    }
    out.write_all(close.as_bytes())
}

/// Writes a form as plain text, in a problem with this many blocks.
pub fn write_form(out: &mut dyn Write, form: &Form, blocks: usize) -> io::Result<()> {
    write_sum(out, Syntax::Plain, form, &super::bracket_names(Syntax::Plain, "p", &form.brackets, blocks))
}

/// A polynomial as plain text, with one name for each exponent.
pub fn polynomial_text(polynomial: &Polynomial, names: &[String]) -> String {
    let mut text = Vec::new();
    write_sum(&mut text, Syntax::Plain, polynomial, names).expect("writing to memory cannot fail");
    String::from_utf8(text).expect("names and digits are UTF-8")
}
