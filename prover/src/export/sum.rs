//! Sums of terms, formatted in parallel.

use super::{Syntax, Terms};
use chowcert_formats::Polynomial;
use rayon::prelude::*;
use rug::Integer;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::Range;

/// Terms that one thread formats at a time. Other systems get a long sum in groups of this size, since their parsers
/// recurse once for each term.
pub(super) const GROUP: usize = 256;
/// Groups that are held in memory at once.
const BATCH: usize = 256;

/// A polynomial or a form, packed or not.
pub trait Sum {
    /// Whether it has no variable.
    fn is_constant(&self) -> bool;
    /// Writes it, given the names that [`super::variable_names`] or [`super::bracket_names`] made for the syntax.
    fn write(&self, out: &mut dyn Write, syntax: Syntax, names: &[String]) -> io::Result<()>;
}

fn times(syntax: Syntax) -> char {
    if syntax == Syntax::Latex { ' ' } else { '*' }
}

/// Appends all of a term that stands before its monomial, which it may lack.
pub(super) fn push_coefficient(text: &mut String, syntax: Syntax, coefficient: &Integer, leading: bool, alone: bool) {
    text.push_str(match (leading, coefficient.is_negative()) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    });
    let magnitude = coefficient.as_abs();
    if *magnitude != 1 || alone {
        let _ = match magnitude.to_u64() {
            Some(small) => write!(text, "{small}"),
            None => write!(text, "{}", *magnitude),
        };
        text.extend((!alone).then(|| times(syntax)));
    }
}

/// Appends a power, which may follow another.
pub(super) fn push_power(text: &mut String, syntax: Syntax, name: &str, exponent: u32, follows: bool) {
    text.extend(follows.then(|| times(syntax)));
    text.push_str(name);
    let _ = match (exponent, syntax) {
        (1, _) => Ok(()),
        (_, Syntax::Latex) => write!(text, "^{{{exponent}}}"),
        _ => write!(text, "^{exponent}"),
    };
}

/// What stands before, between and after the groups of a long sum.
pub(super) fn joints(syntax: Syntax) -> (&'static str, &'static str, &'static str) {
    match syntax {
        Syntax::Plain => ("", "", ""),
        Syntax::Latex => ("", "\n", ""),
        Syntax::Macaulay2 => ("sum({", ",\n", "})"),
        Syntax::Singular => ("(", ")\n+(", ")"),
        Syntax::Sage => ("sum([", ",\n", "])"),
    }
}

fn group(sum: &impl Terms, range: Range<usize>, names: &[String], syntax: Syntax, leading: bool) -> String {
    let mut text = String::with_capacity(64 * range.len());
    for index in range.clone() {
        let (coefficient, powers) = sum.term(index);
        let mut powers = powers.peekable();
        push_coefficient(&mut text, syntax, coefficient, leading && index == range.start, powers.peek().is_none());
        for (position, (variable, exponent)) in powers.enumerate() {
            push_power(&mut text, syntax, &names[variable], exponent, position > 0);
        }
    }
    text
}

impl<T: Terms> Sum for T {
    fn is_constant(&self) -> bool {
        self.count() == 0 || self.count() == 1 && self.term(0).1.next().is_none()
    }

    fn write(&self, out: &mut dyn Write, syntax: Syntax, names: &[String]) -> io::Result<()> {
        let count = self.count();
        if count <= GROUP {
            let text = if count == 0 { "0".into() } else { group(self, 0..count, names, syntax, true) };
            return out.write_all(text.as_bytes());
        }
        let (open, between, close) = joints(syntax);
        let starts: Vec<usize> = (0..count).step_by(GROUP).collect();
        for batch in starts.chunks(BATCH) {
            let format = |&start: &usize| {
                group(self, start..count.min(start + GROUP), names, syntax, start == 0 || !open.is_empty())
            };
            for (&start, text) in batch.iter().zip(batch.par_iter().map(format).collect::<Vec<_>>()) {
                out.write_all(if start == 0 { open } else { between }.as_bytes())?;
                out.write_all(text.as_bytes())?;
            }
        }
        out.write_all(close.as_bytes())
    }
}

/// A polynomial as plain text, with one name for each exponent.
pub fn polynomial_text(polynomial: &Polynomial, names: &[String]) -> String {
    let mut text = Vec::new();
    polynomial.write(&mut text, Syntax::Plain, names).expect("writing to memory cannot fail");
    String::from_utf8(text).expect("names and digits are UTF-8")
}
