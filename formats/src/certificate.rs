//! The certificate and its bytes.

use crate::closure::Closure;
use crate::irreducibility::WithLifts;
use crate::packed::{Chunk, Place};
use crate::{
    Image, Input, Packed, PackedForm, Polynomial, Problem, chow, discriminant, dual, generators, hurwitz, image,
    program, refusal, resultant, roots, solutions, specialised, support,
};
use bincode::Options;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};
use std::sync::{Arc, Mutex};

/// The newest format version. Each version only adds statements to the one before.
const VERSION: u32 = 2;
/// The magic number and the version.
const HEADER_BYTES: usize = 12;

/// A problem, a claim about it, and all that the checker needs to verify the claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    /// The equations.
    pub problem: Problem,
    /// For a statement about the closure of an affine variety: how the components at infinity are removed.
    pub closure: Option<Closure>,
    /// The claim and its witness.
    pub statement: Statement,
}

/// A claim with its witness.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Statement {
    /// A factored Chow form.
    Chow(chow::Claim, chow::Witness),
    /// The support and the multidegrees.
    Support(support::Claim, support::Witness),
    /// A Hurwitz form.
    Hurwitz(Box<hurwitz::Claim>, Box<hurwitz::Witness>),
    /// Generators of the ideal of a smooth affine variety.
    Generators(Box<generators::Claim>, Box<generators::Witness>),
    /// A resultant.
    Resultant(Box<resultant::Claim>, Box<resultant::Witness>),
    /// The isolated roots of an affine system.
    Roots(Box<roots::Claim>, Box<roots::Witness>),
    /// The equations or the multidegrees of an image.
    Image(Box<image::Claim>, Box<image::Witness>),
    /// Generators of an image, and a certificate whose equations they are.
    OfImage(Box<image::Claim>, Box<image::Witness>, image::Nested),
    /// The dual variety.
    Dual(Box<dual::Claim>, Box<dual::Witness>),
    /// A discriminant, with the witness for the resultant of the partial derivatives.
    Discriminant(Box<discriminant::Claim>, Box<resultant::Evidence>),
    /// A Chow form as a straight-line program.
    ChowProgram(Box<program::Claim>, Box<program::Witness>),
    /// Generators of the ideal of a smooth affine variety, with a Groebner basis in the place of a slice.
    SmoothIdeal(Box<generators::SmoothIdeal>, Box<generators::SmoothIdealWitness>),
    /// A factored Chow form in format version 2.
    Chow2(Box<chow::Claim>, Box<WithLifts<chow::Witness>>),
    /// A Hurwitz form in format version 2.
    Hurwitz2(Box<hurwitz::Claim>, Box<WithLifts<hurwitz::Witness>>),
    /// That a form does not exist, or that a variety is not smooth.
    Refusal(Box<refusal::Claim>, Box<refusal::Witness>),
    /// The isolated roots of an affine system with inequations.
    Solutions(Box<solutions::Claim>, Box<solutions::Witness>),
    /// A resultant, with either kind of witness.
    Resultant2(Box<resultant::Claim>, Box<resultant::Evidence>),
    /// A factored Chow form that is too long to hold written out.
    PackedChow(Box<chow::Claim<PackedForm>>, Box<chow::Witness>),
    /// Generators of the ideal of a smooth affine variety, as a straight-line program.
    GeneratorProgram(Box<specialised::Claim>, Box<specialised::Witness>),
    /// A Hurwitz form that is too long to hold written out.
    PackedHurwitz(Box<hurwitz::Claim<PackedForm>>, Box<hurwitz::Witness>),
    /// The same for a resultant.
    PackedResultant(Box<resultant::PackedFraction>, Box<resultant::Evidence>),
    /// The same for a discriminant.
    PackedDiscriminant(Box<resultant::PackedFraction>, Box<resultant::Evidence>),
}

impl Statement {
    /// The first format version that has this statement. A certificate is written in that version.
    pub fn version(&self) -> u32 {
        use Statement::{Chow, Generators, Hurwitz, Resultant, Roots, Support};
        let is_first =
            matches!(self, Chow(..) | Support(..) | Hurwitz(..) | Generators(..) | Resultant(..) | Roots(..));
        if is_first { 1 } else { 2 }
    }

    /// The claim by which the statement takes its problem as an image, if it does.
    pub fn image(&self) -> Option<&image::Claim> {
        match self {
            Statement::Image(claim, _) | Statement::OfImage(claim, ..) => Some(claim),
            Statement::Dual(claim, _) => Some(&claim.variety),
            _ => None,
        }
    }

    /// The polynomials that must not vanish, if the statement is one that can have any.
    pub fn inequations(&self) -> Option<&[Polynomial]> {
        match self {
            Statement::Solutions(claim, _) => Some(&claim.inequations),
            _ => self.image().map(|claim| &claim.inequations[..]),
        }
    }

    /// Whether it gives a resultant or a discriminant. Only those have parameters, and depend on the equations' order and scale.
    #[doc(hidden)]
    pub fn is_resultant(&self) -> bool {
        use Statement::{Discriminant, PackedDiscriminant, PackedResultant, Resultant, Resultant2};
        matches!(self, Resultant(..) | Resultant2(..) | Discriminant(..) | PackedResultant(..) | PackedDiscriminant(..))
    }

    /// The answer, if the statement is one about isolated roots.
    pub fn roots(&self) -> Option<&roots::Claim> {
        match self {
            Statement::Roots(claim, _) => Some(claim),
            Statement::Solutions(claim, _) => Some(&claim.roots),
            _ => None,
        }
    }

    /// The statement that holds the answer: the nested one if there is one, and otherwise this.
    pub fn answer(&self) -> &Statement {
        if let Statement::OfImage(.., nested) = self { &nested.0.statement } else { self }
    }

    /// The claim of a Chow form that is written out, in either format version, and also if it is nested.
    pub fn chow_claim(&self) -> Option<&chow::Claim> {
        match self.answer() {
            Statement::Chow(claim, _) => Some(claim),
            Statement::Chow2(claim, _) => Some(claim),
            _ => None,
        }
    }

    /// The same for a Hurwitz form.
    pub fn hurwitz_claim(&self) -> Option<&hurwitz::Claim> {
        match self.answer() {
            Statement::Hurwitz(claim, _) | Statement::Hurwitz2(claim, _) => Some(claim),
            _ => None,
        }
    }

    /// Every packed polynomial in the statement, in the order of its record. Their chunks follow the record in a file.
    #[doc(hidden)]
    pub fn packed(&self) -> Vec<&Packed> {
        match self {
            Statement::PackedChow(claim, _) => claim.factors.iter().map(|factor| &factor.form.terms).collect(),
            Statement::PackedHurwitz(claim, _) => claim.factors.iter().map(|factor| &factor.form.terms).collect(),
            Statement::PackedResultant(claim, _) | Statement::PackedDiscriminant(claim, _) => vec![&claim.numerator],
            Statement::Image(claim, _) => claim.description.packed().iter().collect(),
            Statement::OfImage(claim, _, nested) => {
                claim.description.packed().iter().chain(nested.0.statement.packed()).collect()
            }
            Statement::Dual(claim, _) => claim.variety.description.packed().iter().chain(claim.dual.packed()).collect(),
            _ => Vec::new(),
        }
    }

    /// The same polynomials, in the same order.
    #[doc(hidden)]
    pub fn packed_mut(&mut self) -> Vec<&mut Packed> {
        match self {
            Statement::PackedChow(claim, _) => claim.factors.iter_mut().map(|factor| &mut factor.form.terms).collect(),
            Statement::PackedHurwitz(claim, _) => {
                claim.factors.iter_mut().map(|factor| &mut factor.form.terms).collect()
            }
            Statement::PackedResultant(claim, _) | Statement::PackedDiscriminant(claim, _) => {
                vec![&mut claim.numerator]
            }
            Statement::Image(claim, _) => claim.description.packed_mut().iter_mut().collect(),
            Statement::OfImage(claim, _, nested) => {
                claim.description.packed_mut().iter_mut().chain(nested.0.statement.packed_mut()).collect()
            }
            Statement::Dual(claim, _) => {
                claim.variety.description.packed_mut().iter_mut().chain(claim.dual.packed_mut()).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Why some bytes are not a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    /// The magic number is missing.
    NotACertificate,
    /// The format version is not one that this release reads.
    Version(u32),
    /// The bytes after the header do not follow the format.
    Damaged(String),
}

impl fmt::Display for DecodeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotACertificate => write!(out, "not a certificate: it does not begin with CHOWCERT"),
            Self::Version(found) => {
                write!(out, "format version {found}, but this release reads versions 1 to {VERSION}")
            }
            Self::Damaged(cause) => write!(out, "damaged certificate: {cause}"),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Writes a value in the encoding that certificates and their hashes use.
#[doc(hidden)]
pub fn write_canonical(out: impl io::Write, value: &impl Serialize) -> io::Result<()> {
    bincode::options().serialize_into(out, value).map_err(io::Error::other)
}

impl Certificate {
    /// The first bytes of every certificate.
    pub const MAGIC: &[u8; 8] = b"CHOWCERT";

    /// All that the certificate's problem file states. Plain equations are never given as an image.
    pub fn input(&self) -> Input {
        let problem = self.problem.clone();
        match self.statement.inequations() {
            Some(inequations) if !(problem.parameters.is_empty() && inequations.is_empty()) => {
                Input::Image(Image { problem, inequations: inequations.to_vec() })
            }
            _ => Input::Equations(problem),
        }
    }

    /// Writes the certificate's file, with one chunk of terms in memory at a time.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(Self::MAGIC)?;
        out.write_all(&self.statement.version().to_le_bytes())?;
        bincode::options().serialize_into(&mut out, self).map_err(|error| match *error {
            bincode::ErrorKind::Io(cause) => cause,
            other => io::Error::other(other),
        })?;
        for chunk in self.statement.packed().into_iter().flat_map(|packed| &packed.chunks) {
            out.write_all(&chunk.bytes()?)?;
        }
        Ok(())
    }

    /// The bytes of the certificate's file.
    ///
    /// # Panics
    /// If its terms lie in a file that can no longer be read. [`write_to`](Self::write_to) reports that instead.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes).expect("the terms can be read");
        bytes
    }

    /// Decodes a file. Nothing is verified. Time and memory are linear in the number of bytes, whatever lengths they
    /// announce: certificates nest only once, and every element of a list takes at least one byte.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DecodeError> {
        let version = version_in_header(bytes)?;
        let body = &bytes[HEADER_BYTES..];
        if version == 1 {
            return of_version(bincode::options().deserialize(body), version);
        }
        let mut rest = body;
        let decoder = bincode::options().with_limit(body.len() as u64);
        let mut certificate = of_version(decoder.deserialize_from(&mut rest), version)?;
        certificate.place_chunks(rest.len() as u64, |offset, length| {
            Place::Memory(Arc::new(rest[offset as usize..][..length].to_vec()))
        })?;
        Ok(certificate)
    }

    /// Decodes a regular file like [`from_bytes`](Self::from_bytes), but leaves its packed terms there. At most
    /// `most_bytes` are held in memory, and past that the answer is `None`.
    pub fn from_file(file: File, most_bytes: u64) -> Result<Option<Self>, DecodeError> {
        let unreadable = |error: io::Error| DecodeError::Damaged(error.to_string());
        let size = file.metadata().map_err(unreadable)?.len();
        let mut reader = BufReader::new(file);
        let mut header = Vec::new();
        reader.by_ref().take(HEADER_BYTES as u64).read_to_end(&mut header).map_err(unreadable)?;
        let version = version_in_header(&header)?;
        let decoded = bincode::options().with_limit(size.min(most_bytes)).deserialize_from(&mut reader);
        if size > most_bytes && decoded.as_ref().is_err_and(|error| matches!(**error, bincode::ErrorKind::SizeLimit)) {
            return Ok(None);
        }
        let mut certificate = of_version(decoded, version)?;
        let start = reader.stream_position().map_err(unreadable)?;
        let file = Arc::new(Mutex::new(reader.into_inner()));
        certificate.place_chunks(size.saturating_sub(start), |offset, _| Place::File(file.clone(), start + offset))?;
        Ok(Some(certificate))
    }

    /// Tells each chunk where it lies among the `available` bytes after the record, which the chunks must fill.
    fn place_chunks(&mut self, available: u64, place: impl Fn(u64, usize) -> Place) -> Result<(), DecodeError> {
        let mut offset = 0;
        for chunk in self.statement.packed_mut().into_iter().flat_map(|packed| &mut packed.chunks) {
            let length = chunk.length();
            if length > Chunk::MOST_BYTES || length as u64 > available - offset {
                return Err(DecodeError::Damaged("a chunk of terms is too long for the format or the file".into()));
            }
            chunk.put(place(offset, length));
            offset += length as u64;
        }
        if offset < available {
            return Err(DecodeError::Damaged("bytes remain after its end".into()));
        }
        Ok(())
    }
}

fn version_in_header(bytes: &[u8]) -> Result<u32, DecodeError> {
    let rest = bytes.strip_prefix(Certificate::MAGIC).ok_or(DecodeError::NotACertificate)?;
    let version = rest.first_chunk().ok_or(DecodeError::Damaged("it ends in the header".into()))?;
    match u32::from_le_bytes(*version) {
        known @ 1..=VERSION => Ok(known),
        other => Err(DecodeError::Version(other)),
    }
}

/// The decoded certificate, if the header has given the version in which it is written.
fn of_version(decoded: bincode::Result<Certificate>, version: u32) -> Result<Certificate, DecodeError> {
    let certificate = decoded.map_err(|error| DecodeError::Damaged(error.to_string()))?;
    if certificate.statement.version() != version {
        return Err(DecodeError::Damaged(format!("its statement does not belong to format version {version}")));
    }
    Ok(certificate)
}
