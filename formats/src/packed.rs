//! Lists of terms that may be too long to hold in memory.
//!
//! The terms are packed into chunks. A certificate's record holds only the digest of each chunk, and the chunks' bytes
//! follow the record, so that a reader can leave them in the file and fetch one at a time.

use crate::{DecodeError, Int, Polynomial, Term};
use rug::Integer;
use rug::integer::Order;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex};

/// A variable, or a bracket, and its positive exponent.
pub type Power = (u32, u32);

/// A polynomial, as its terms in strictly decreasing lexicographic order of the exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Packed {
    /// The terms, in order.
    pub chunks: Vec<Chunk>,
}

/// Consecutive terms of a [`Packed`] polynomial. Two chunks are equal if their records are.
#[derive(Clone, Serialize, Deserialize)]
pub struct Chunk {
    terms: u32,
    length: u32,
    digest: [u8; 32],
    #[serde(skip)]
    place: Place,
}

/// Where the bytes of a chunk are.
#[derive(Clone, Default)]
pub(crate) enum Place {
    #[default]
    Nowhere,
    Memory(Arc<Vec<u8>>),
    File(Arc<Mutex<File>>, u64),
}

impl PartialEq for Chunk {
    fn eq(&self, other: &Chunk) -> bool {
        (self.terms, self.length, self.digest) == (other.terms, other.length, other.digest)
    }
}

impl Eq for Chunk {}

impl fmt::Debug for Chunk {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Chunk({} terms in {} bytes)", self.terms, self.length)
    }
}

fn damaged(cause: impl fmt::Display) -> DecodeError {
    DecodeError::Damaged(cause.to_string())
}

impl Chunk {
    /// The number of terms that a writer puts in one chunk.
    pub const USUAL_TERMS: usize = 1 << 14;
    /// No chunk has more bytes.
    pub const MOST_BYTES: usize = 1 << 27;

    /// The number of terms that it announces. Reading it gives that many, or fails.
    pub fn terms(&self) -> usize {
        self.terms as usize
    }

    /// The number of its bytes.
    pub fn length(&self) -> usize {
        self.length as usize
    }

    pub(crate) fn put(&mut self, place: Place) {
        self.place = place;
    }

    /// Its bytes, which are not held against the digest.
    pub(crate) fn bytes(&self) -> io::Result<Arc<Vec<u8>>> {
        match &self.place {
            Place::Nowhere => Err(io::Error::other("the bytes of a chunk are missing")),
            Place::Memory(bytes) => Ok(bytes.clone()),
            Place::File(file, offset) => {
                let mut file = file.lock().map_err(|_| io::Error::other("another reader has failed"))?;
                let mut bytes = vec![0; self.length()];
                file.seek(SeekFrom::Start(*offset))?;
                file.read_exact(&mut bytes)?;
                Ok(Arc::new(bytes))
            }
        }
    }

    /// Fetches its bytes and holds them against the digest. That is done on every call, since a file can change.
    pub fn read(&self) -> Result<Reader, DecodeError> {
        let bytes = self.bytes().map_err(damaged)?;
        if Sha256::digest(&*bytes)[..] != self.digest {
            return Err(damaged("a chunk of terms does not have its digest"));
        }
        Ok(Reader { bytes, position: 0, left: self.terms, coefficient: Integer::new(), powers: Vec::new() })
    }
}

/// One term of a chunk. The order of its powers and the order of the terms are not checked.
#[derive(Clone, Copy, Debug)]
pub struct PackedTerm<'a> {
    /// Its coefficient.
    pub coefficient: &'a Integer,
    /// Its monomial, by strictly increasing variable.
    pub powers: &'a [Power],
    /// So many first powers are those of the chunk's previous term.
    pub shared: usize,
}

/// Reads the terms of one chunk.
pub struct Reader {
    bytes: Arc<Vec<u8>>,
    position: usize,
    left: u32,
    coefficient: Integer,
    powers: Vec<Power>,
}

impl Reader {
    /// Seven bits a byte, least significant first. The high bit says that more follow.
    #[inline(always)]
    fn number(&mut self) -> Result<u32, DecodeError> {
        match self.bytes.get(self.position) {
            Some(&byte) if byte < 128 => {
                self.position += 1;
                Ok(byte.into())
            }
            _ => self.long_number(),
        }
    }

    #[cold]
    fn long_number(&mut self) -> Result<u32, DecodeError> {
        let mut value = 0u64;
        for shift in (0..35).step_by(7) {
            let byte = *self.bytes.get(self.position).ok_or_else(|| damaged("a chunk ends inside a term"))?;
            self.position += 1;
            value |= u64::from(byte & 127) << shift;
            if byte < 128 {
                return u32::try_from(value).map_err(|_| damaged("a number in a chunk has over 32 bits"));
            }
        }
        Err(damaged("a number in a chunk has over 5 bytes"))
    }

    fn read_coefficient(&mut self) -> Result<(), DecodeError> {
        let header = self.number()? as usize;
        let length = header / 2;
        if length >= Int::MOST_BYTES {
            return Err(damaged(format_args!("an integer has more than {} bytes", Int::MOST_BYTES)));
        }
        let magnitude =
            self.bytes[self.position..].get(..length).ok_or_else(|| damaged("a chunk ends inside a term"))?;
        self.position += length;
        if length <= 32 {
            // GMP imports whole words much faster than single bytes.
            let mut padded = [0; 32];
            padded[..length].copy_from_slice(magnitude);
            let words: [u64; 4] = std::array::from_fn(|i| u64::from_le_bytes(padded.as_chunks().0[i]));
            self.coefficient.assign_digits(&words[..length.div_ceil(8)], Order::Lsf);
        } else {
            self.coefficient.assign_digits(magnitude, Order::Lsf);
        }
        if header % 2 == 1 {
            rug::ops::NegAssign::neg_assign(&mut self.coefficient);
        }
        Ok(())
    }

    /// The next term, or none after the last.
    pub fn next_term(&mut self) -> Result<Option<PackedTerm<'_>>, DecodeError> {
        if self.left == 0 {
            let is_at_end = self.position == self.bytes.len();
            return if is_at_end { Ok(None) } else { Err(damaged("bytes follow the last term of a chunk")) };
        }
        self.left -= 1;
        let shared = self.number()? as usize;
        if shared > self.powers.len() {
            return Err(damaged("a term shares more powers than the one before it has"));
        }
        self.powers.truncate(shared);
        for _ in 0..self.number()? {
            let variable = self.number()?;
            let exponent = self.number()?;
            self.powers.push((variable, exponent));
        }
        self.read_coefficient()?;
        Ok(Some(PackedTerm { coefficient: &self.coefficient, powers: &self.powers, shared }))
    }
}

/// Packs terms into chunks.
#[derive(Default)]
pub struct Packer {
    chunks: Vec<Chunk>,
    bytes: Vec<u8>,
    terms: usize,
    previous: Vec<Power>,
}

impl Packer {
    #[inline]
    fn number(&mut self, mut value: usize) {
        while value >= 128 {
            self.bytes.push(value as u8 | 128);
            value >>= 7;
        }
        self.bytes.push(value as u8);
    }

    /// Adds a term.
    pub fn push(&mut self, coefficient: &Integer, powers: &[Power]) {
        let shared = self.previous.iter().zip(powers).take_while(|(old, new)| old == new).count();
        self.number(shared);
        self.number(powers.len() - shared);
        for &(variable, exponent) in &powers[shared..] {
            self.number(variable as usize);
            self.number(exponent as usize);
        }
        self.previous.truncate(shared);
        self.previous.extend(&powers[shared..]);
        let length = coefficient.significant_digits::<u8>();
        self.number(2 * length + usize::from(coefficient.is_negative()));
        let end = self.bytes.len() + length;
        for limb in coefficient.as_limbs() {
            self.bytes.extend(limb.to_le_bytes());
        }
        self.bytes.truncate(end);
        self.terms += 1;
        if self.terms == Chunk::USUAL_TERMS || self.bytes.len() > Chunk::MOST_BYTES / 32 {
            self.close_chunk();
        }
    }

    fn close_chunk(&mut self) {
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.shrink_to_fit();
        self.chunks.push(Chunk {
            terms: std::mem::take(&mut self.terms) as u32,
            length: bytes.len() as u32,
            digest: Sha256::digest(&bytes).into(),
            place: Place::Memory(Arc::new(bytes)),
        });
        self.previous.clear();
    }

    /// The polynomial of all terms that were added.
    pub fn finish(mut self) -> Packed {
        if self.terms > 0 {
            self.close_chunk();
        }
        Packed { chunks: self.chunks }
    }
}

impl Packed {
    /// The number of terms that the chunks announce.
    pub fn terms(&self) -> u64 {
        self.chunks.iter().map(|chunk| u64::from(chunk.terms)).sum()
    }

    /// Visits the terms in order, with one chunk in memory at a time.
    pub fn for_each(&self, mut visit: impl FnMut(PackedTerm<'_>)) -> Result<(), DecodeError> {
        for chunk in &self.chunks {
            let mut reader = chunk.read()?;
            while let Some(term) = reader.next_term()? {
                visit(term);
            }
        }
        Ok(())
    }

    /// The polynomial of a verified certificate, written out in this many variables.
    pub fn to_polynomial(&self, variables: usize) -> Result<Polynomial, DecodeError> {
        let mut terms = Vec::new();
        let mut fits = true;
        self.for_each(|term| {
            let mut exponents = vec![0; variables];
            for &(variable, exponent) in term.powers {
                match exponents.get_mut(variable as usize) {
                    Some(place) => *place = exponent,
                    None => fits = false,
                }
            }
            terms.push(Term { coefficient: Int(term.coefficient.clone()), exponents });
        })?;
        if fits { Ok(Polynomial { terms }) } else { Err(damaged("a term has a variable that does not exist")) }
    }
}

impl From<&Polynomial> for Packed {
    fn from(polynomial: &Polynomial) -> Packed {
        let mut packer = Packer::default();
        for term in &polynomial.terms {
            let powers: Vec<Power> = (0..).zip(term.exponents.iter().copied()).filter(|power| power.1 > 0).collect();
            packer.push(&term.coefficient, &powers);
        }
        packer.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(count: u32) -> Polynomial {
        let term = |i: u32| Term {
            coefficient: Int((Integer::from(i + 1) << (i % 400)) * if i.is_multiple_of(3) { -1 } else { 1 }),
            exponents: vec![i / 1000, 0, i % 1000],
        };
        Polynomial::new((0..count).map(term).collect())
    }

    #[test]
    fn terms_come_back_across_chunks() {
        for count in [0, 1, Chunk::USUAL_TERMS as u32 + 5] {
            let packed = Packed::from(&sample(count));
            assert_eq!(packed.terms(), u64::from(count));
            assert_eq!(packed.to_polynomial(3), Ok(sample(count)));
        }
    }

    #[test]
    fn the_example_of_the_manual_has_its_bytes() {
        let mut packer = Packer::default();
        packer.push(&1.into(), &[(0, 2), (1, 1)]);
        packer.push(&(-300).into(), &[(0, 2), (2, 3)]);
        packer.push(&7.into(), &[]);
        let bytes = packer.finish().chunks[0].bytes().unwrap();
        assert_eq!(*bytes, [0, 2, 0, 2, 1, 1, 2, 1, 1, 1, 2, 3, 5, 0x2c, 1, 0, 0, 2, 7]);
    }

    #[test]
    fn malformed_bytes_are_refused_with_their_cause() {
        let cases: [(&[u8], &str); 6] = [
            (&[0, 0, 4, 1], "ends inside"),
            (&[1, 0, 2, 1], "shares more"),
            (&[0, 0, 0x80, 0x80, 0x80, 0x80, 0x80, 0], "over 5 bytes"),
            (&[0, 0, 0x80, 0x80, 0x80, 0x80, 0x10], "over 32 bits"),
            (&[0, 0, 0x80, 0x80, 0x80, 0x40], "an integer has more than"),
            (&[0, 1, 3, 1, 2, 1], "does not exist"),
        ];
        for (bytes, cause) in cases {
            let place = Place::Memory(Arc::new(bytes.to_vec()));
            let chunk = Chunk { terms: 1, length: bytes.len() as u32, digest: Sha256::digest(bytes).into(), place };
            let error = Packed { chunks: vec![chunk] }.to_polynomial(3).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
    }

    #[test]
    fn a_chunk_must_match_its_record() {
        let chunk = Packed::from(&sample(9)).chunks.remove(0);
        let mut changed = chunk.bytes().unwrap().to_vec();
        *changed.last_mut().unwrap() ^= 2;
        let forgeries = [
            (Chunk { place: Place::Memory(Arc::new(changed)), ..chunk.clone() }, "digest"),
            (Chunk { place: Place::Nowhere, ..chunk.clone() }, "missing"),
            (Chunk { terms: 8, ..chunk.clone() }, "bytes follow"),
            (Chunk { terms: 10, ..chunk.clone() }, "ends inside"),
        ];
        for (forged, cause) in forgeries {
            let error = Packed { chunks: vec![forged] }.for_each(|_| {}).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}
