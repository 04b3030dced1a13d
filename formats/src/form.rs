//! Polynomials in brackets, and their printed form.

use crate::packed::{Chunk, Packer, Power};
use crate::{DecodeError, Int, Packed};
use rug::Integer;
use serde::{Deserialize, Serialize};
use std::cmp::{Ordering, Reverse};
use std::fmt;

/// A maximal minor of the matrix whose rows cut one block's subspace.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Bracket {
    /// The block, counted from 0.
    pub block: usize,
    /// Strictly increasing, one for each row of the block.
    pub columns: Vec<usize>,
}

/// A coefficient times a standard monomial.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FormTerm {
    /// Not zero.
    pub coefficient: Int,
    /// Pairs of an index into the form's brackets, strictly increasing, and a positive exponent.
    pub powers: Vec<(u32, u32)>,
}

/// A form in standard bracket monomials, homogeneous in each block, with coprime coefficients of which the first is
/// positive.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Form {
    /// The brackets that occur, strictly increasing.
    pub brackets: Vec<Bracket>,
    /// Strictly increasing under [`FormTerm::order`].
    pub terms: Vec<FormTerm>,
}

/// A [`Form`] whose terms are packed. Their variables are indices into `brackets`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PackedForm {
    /// The brackets that occur, strictly increasing.
    pub brackets: Vec<Bracket>,
    /// Strictly increasing under [`FormTerm::order`].
    pub terms: Packed,
}

/// A [`Form`] or a [`PackedForm`] that is well formed.
pub trait AnyForm: Sync {
    /// The brackets that occur.
    fn brackets(&self) -> &[Bracket];

    /// The degree in each block's brackets.
    fn block_degrees(&self, blocks: usize) -> Vec<usize>;

    /// The number of *pieces* of consecutive terms, which can be read side by side.
    #[doc(hidden)]
    fn pieces(&self) -> usize;

    /// Visits the coefficient and the powers of each term of a piece.
    #[doc(hidden)]
    fn visit(&self, piece: usize, visit: impl FnMut(&Integer, &[Power])) -> Result<(), DecodeError>;
}

fn degrees_of(brackets: &[Bracket], powers: &[(u32, u32)], blocks: usize) -> Vec<usize> {
    let mut degrees = vec![0; blocks];
    for &(bracket, exponent) in powers {
        degrees[brackets[bracket as usize].block] += exponent as usize;
    }
    degrees
}

impl AnyForm for Form {
    fn brackets(&self) -> &[Bracket] {
        &self.brackets
    }

    fn block_degrees(&self, blocks: usize) -> Vec<usize> {
        self.degrees(blocks)
    }

    fn pieces(&self) -> usize {
        self.terms.len().div_ceil(Chunk::USUAL_TERMS)
    }

    fn visit(&self, piece: usize, mut visit: impl FnMut(&Integer, &[Power])) -> Result<(), DecodeError> {
        let terms = self.terms[piece * Chunk::USUAL_TERMS..].iter().take(Chunk::USUAL_TERMS);
        terms.for_each(|term| visit(&term.coefficient, &term.powers));
        Ok(())
    }
}

impl AnyForm for PackedForm {
    fn brackets(&self) -> &[Bracket] {
        &self.brackets
    }

    fn block_degrees(&self, blocks: usize) -> Vec<usize> {
        let mut reader = self.terms.chunks.first().and_then(|chunk| chunk.read().ok());
        let first = reader.as_mut().and_then(|reader| reader.next_term().ok()?);
        degrees_of(&self.brackets, first.map_or(&[], |term| term.powers), blocks)
    }

    fn pieces(&self) -> usize {
        self.terms.chunks.len()
    }

    fn visit(&self, piece: usize, mut visit: impl FnMut(&Integer, &[Power])) -> Result<(), DecodeError> {
        let mut reader = self.terms.chunks[piece].read()?;
        while let Some(term) = reader.next_term()? {
            visit(term.coefficient, term.powers);
        }
        Ok(())
    }
}

impl PackedForm {
    /// The form of a verified certificate, with its terms written out.
    pub fn unpack(&self) -> Result<Form, DecodeError> {
        let mut terms = Vec::new();
        self.terms.for_each(|term| {
            terms.push(FormTerm { coefficient: Int(term.coefficient.clone()), powers: term.powers.to_vec() });
        })?;
        Ok(Form { brackets: self.brackets.clone(), terms })
    }
}

impl From<&Form> for PackedForm {
    fn from(form: &Form) -> PackedForm {
        let mut packer = Packer::default();
        form.terms.iter().for_each(|term| packer.push(&term.coefficient, &term.powers));
        PackedForm { brackets: form.brackets.clone(), terms: packer.finish() }
    }
}

impl FormTerm {
    /// The lexicographic order of monomials of one degree, written out as words in their brackets.
    #[inline]
    pub fn order(&self, other: &FormTerm) -> Ordering {
        let key = |&(bracket, exponent): &(u32, u32)| (bracket, Reverse(exponent));
        self.powers.iter().map(key).cmp(other.powers.iter().map(key))
    }
}

impl Bracket {
    /// The printed name in a problem with this many blocks: `p[0,3]`, or `p2[0,3]` among several.
    pub fn name(&self, blocks: usize) -> String {
        let block = if blocks > 1 { self.block.saturating_add(1).to_string() } else { String::new() };
        let columns: Vec<String> = self.columns.iter().map(usize::to_string).collect();
        format!("p{block}[{}]", columns.join(","))
    }
}

impl Form {
    /// The degree in each block's brackets, read from the first term of a well-formed form.
    pub fn degrees(&self, blocks: usize) -> Vec<usize> {
        degrees_of(&self.brackets, self.terms.first().map_or(&[], |term| &term.powers), blocks)
    }

    /// The printed form, in a problem with this many blocks.
    pub fn display(&self, blocks: usize) -> impl fmt::Display {
        Printed { form: self, names: self.brackets.iter().map(|bracket| bracket.name(blocks)).collect() }
    }
}

struct Printed<'a> {
    form: &'a Form,
    names: Vec<String>,
}

impl fmt::Display for Printed<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, term) in self.form.terms.iter().enumerate() {
            out.write_str(match (position, term.coefficient.is_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            let mut joint = "";
            if *term.coefficient.as_abs() != 1 || term.powers.is_empty() {
                write!(out, "{}", *term.coefficient.as_abs())?;
                joint = "*";
            }
            for &(bracket, exponent) in &term.powers {
                out.write_str(std::mem::replace(&mut joint, "*"))?;
                out.write_str(self.names.get(bracket as usize).map_or("?", String::as_str))?;
                if exponent != 1 {
                    write!(out, "^{exponent}")?;
                }
            }
        }
        Ok(())
    }
}
