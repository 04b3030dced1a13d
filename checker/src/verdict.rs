//! What an accepted certificate proves, and the phrases that all statements share.

use crate::Rejection;
use crate::challenge::digest;
use crate::limits::Meter;
use crate::notation::{self, bounded};
use chowcert_formats::closure::total_degree;
use chowcert_formats::program::Code;
use chowcert_formats::{Form, Packed, Polynomial, Problem};
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::fmt::Display;
use std::io::{BufWriter, Write};

/// What a certificate proves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The theorem, in complete sentences, with the definitions of its notation. V is the scheme that the certificate's
    /// problem defines.
    pub theorem: String,
    /// One sentence for each part of the answer that the certificate does not prove.
    pub unproved: Vec<String>,
}

impl Verdict {
    /// A theorem of one line so far, which leaves nothing unproved.
    pub(crate) fn new(theorem: impl Into<String>) -> Self {
        Verdict { theorem: theorem.into(), unproved: Vec::new() }
    }

    /// Adds a line to the theorem.
    pub(crate) fn say(&mut self, line: impl Display) {
        self.theorem += &format!("\n{line}");
    }
}

/// An answer whose text has more bytes than this is named by its size and its digest.
pub(crate) const SHORT: usize = 1000;

/// Says where to find an answer that is too long for a verdict.
pub(crate) const SHOWN: &str = "that `chowcheck show` prints";

/// One number for each block, as a verdict prints them.
pub(crate) fn tuple(entries: &[impl ToString]) -> String {
    let list = entries.iter().map(ToString::to_string).collect::<Vec<_>>().join(",");
    if entries.len() == 1 { list } else { format!("({list})") }
}

/// A number with its noun, as in "2 terms".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The SHA-256 digest of a value's canonical bytes, in hexadecimal.
pub fn hex_digest(value: &impl Serialize) -> String {
    digest(value).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Names an answer that is too long to print.
pub(crate) fn by_digest(description: impl Display, answer: &impl Serialize) -> String {
    format!("{description} {SHOWN}, with SHA-256 digest {}", hex_digest(answer))
}

/// A well-formed form: in full if it is short, and otherwise by its size and its digest.
pub(crate) fn quote_form(form: &Form, blocks: usize) -> String {
    let may_fit = form.terms.len() <= SHORT && notation::may_fit(form.terms.iter().map(|t| &t.coefficient), SHORT);
    let text = may_fit.then(|| bounded(form.display(blocks), &mut { SHORT })).flatten();
    text.unwrap_or_else(|| by_digest(format_args!("the form of {}", counted(form.terms.len(), "term")), form))
}

fn polynomial_of(terms: usize) -> String {
    format!("the polynomial of {}", counted(terms, "term"))
}

/// The same for a polynomial in these variables.
pub(crate) fn quote_polynomial(f: &Polynomial, names: &[String]) -> String {
    let text = notation::short_polynomial(f, names, &mut { SHORT });
    text.unwrap_or_else(|| {
        let is_number = total_degree(f) == 0;
        by_digest(if is_number { "the non-zero number".into() } else { polynomial_of(f.terms.len()) }, f)
    })
}

/// The same for a list of polynomials, as in "the 2 polynomials x, y".
pub(crate) fn quote_polynomials(list: &[Polynomial], names: &[String]) -> String {
    let mut room = SHORT;
    let texts: Option<Vec<String>> = list.iter().map(|f| notation::short_polynomial(f, names, &mut room)).collect();
    let description = match list.len() {
        0 => return "the zero polynomial".into(),
        1 => "the one polynomial".into(),
        count => format!("the {count} polynomials"),
    };
    match texts {
        Some(texts) => format!("{description} {}", texts.join(", ")),
        None => by_digest(description, &list),
    }
}

/// The same for a well-formed packed polynomial. Its digest is that of its chunks' records, and so of their digests.
pub(crate) fn quote_packed(f: &Packed, names: &[String]) -> Result<String, Rejection> {
    let bytes: usize = f.chunks.iter().map(|chunk| chunk.length()).sum();
    let unpacked = (bytes <= 4 * SHORT).then(|| f.to_polynomial(names.len())).transpose()?;
    let text = unpacked.and_then(|f| notation::short_polynomial(&f, names, &mut { SHORT }));
    Ok(text.unwrap_or_else(|| by_digest(polynomial_of(f.terms() as usize), f)))
}

/// The homogeneous coordinates of a block, in the order of the columns. The homogenising one is written as 1.
pub(crate) fn coordinates(problem: &Problem, block: usize) -> String {
    let one = if problem.affine { "1, " } else { "" };
    let names = &problem.blocks[block];
    let length: usize = names.iter().map(String::len).sum();
    let list = if length <= SHORT { notation::legible(&names.join(", ")) } else { "the declared variables".into() };
    format!("({one}{list})")
}

/// Defines the brackets of a well-formed cut.
pub(crate) fn define_brackets(verdict: &mut Verdict, problem: &Problem, cut: &[usize]) {
    for (block, &rows) in cut.iter().enumerate().filter(|&(_, &rows)| rows > 0) {
        let forms = counted(rows, "linear form");
        let coordinates = coordinates(problem, block);
        let (subspace, letter) = match cut.len() {
            1 => ("a subspace".into(), "p".into()),
            _ => (format!("the subspace of block {}", block + 1), format!("p{}", block + 1)),
        };
        verdict.say(format_args!(
            "Here {subspace} is cut out by {forms} in {coordinates}, and {letter}[...] is the minor of their matrix \
             on the listed columns, counted from 0."
        ));
    }
    if problem.affine {
        verdict.say("Column 0 belongs to the homogenising coordinate, which is 1 in affine space.");
    }
}

/// Defines a format.
pub(crate) fn define_format(verdict: &mut Verdict) {
    verdict.say("Here a format lists the dimensions of linear subspaces, one for each block.");
}

/// Names a well-formed program by its length and the digest of its file.
pub(crate) fn quote_program(code: Code<'_>, inputs: &[String], meter: &Meter) -> Result<String, Rejection> {
    // Each short step may name two long inputs.
    let longest = inputs.iter().map(String::len).max().unwrap_or(0);
    meter.work(&[code.steps.len() + code.results.len(), 2, 32 + longest])?;
    for (numerator, denominator) in code.constants {
        meter.work(&[32, numerator.significant_bits() as usize + denominator.significant_bits() as usize])?;
    }
    let mut hasher = Sha256::new();
    write!(BufWriter::new(&mut hasher), "{}", code.display(inputs)).expect("hashing cannot fail");
    let length = code.steps.len();
    let digest = hasher.finalize();
    Ok(format!("the straight-line program of length {length} whose text has SHA-256 digest {digest:x}"))
}
