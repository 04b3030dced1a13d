//! The certificate and its bytes.

use crate::closure::Closure;
use crate::{Problem, chow, generators, hurwitz, resultant, roots, support};
use bincode::Options;
use serde::{Deserialize, Serialize};
use std::{fmt, io};

const VERSION: u32 = 1;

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
            Self::Version(found) => write!(out, "format version {found}, but this release reads version {VERSION}"),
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

    /// The bytes of the certificate's file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [&Self::MAGIC[..], &VERSION.to_le_bytes()].concat();
        write_canonical(&mut bytes, self).expect("writing to memory cannot fail");
        bytes
    }

    /// Decodes a file. Nothing is verified. Time and memory are linear in the number of bytes, whatever lengths they
    /// announce: no type is recursive, and every element of a list takes at least one byte.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DecodeError> {
        let rest = bytes.strip_prefix(Self::MAGIC).ok_or(DecodeError::NotACertificate)?;
        let (version, body) = rest.split_first_chunk().ok_or(DecodeError::Damaged("it ends in the header".into()))?;
        match u32::from_le_bytes(*version) {
            VERSION => bincode::options().deserialize(body).map_err(|error| DecodeError::Damaged(error.to_string())),
            other => Err(DecodeError::Version(other)),
        }
    }
}
