//! The points of a slice, from those of the pieces into which the variety's equations factor.
//!
//! Solving a slice is cubic in its length, while joining disjoint parts is quadratic.

use super::Survey;
use super::sample::Basis;
use crate::Error;
use crate::arith::{Rng, in_parallel, univariate};
use crate::geometry::structure::{Factored, is_linear};
use crate::tape::linear::Lu;
use crate::tape::polynomials::{self as poly, Poly};
use crate::tape::{Node, Recorder, ZeroPivot};
use chowcert_formats::slice::Sample;
use chowcert_formats::{Int, System};
use chowcheck::internals::{Challenge, Draw};
use rug::Integer;

/// A shorter slice is solved as a whole.
const WORTH_SPLITTING: usize = 40;

impl Survey {
    /// Subschemes of the same dimension whose multidegrees add up to the variety's, or none if its equations show none.
    /// Unless two of them share a component, their generic slices make up the variety's.
    pub fn pieces(&self) -> Result<&[Survey], Error> {
        if let Some(pieces) = self.pieces.get() {
            return Ok(pieces);
        }
        let pieces = self.find_pieces(&mut Rng::new(self.seed))?;
        Ok(self.pieces.get_or_init(|| pieces))
    }

    fn find_pieces(&self, rng: &mut Rng) -> Result<Vec<Survey>, Error> {
        let Some(dimension) = self.dimension else { return Ok(Vec::new()) };
        let system = &self.system;
        let factored = Factored::new(system.variables(), &system.equations, &[], rng)?;
        let covers = factored.covers(system.ambient_dimension() - dimension, rng.field()).unwrap_or_default();
        if covers.len() < 2 {
            return Ok(Vec::new());
        }
        let mut pieces = in_parallel(&covers, rng, |cover, rng| {
            let local = System { sizes: system.sizes.clone(), equations: factored.localised(cover) };
            Survey::down_to(local, dimension, rng)
        })?;
        pieces.retain(|piece| piece.dimension.is_some());
        let total = |cut: &[usize]| pieces.iter().map(|piece| piece.length(cut)).sum::<usize>();
        let adds_up = self.lengths().all(|(cut, length)| total(cut) == length);
        Ok(if adds_up { pieces } else { Vec::new() })
    }

    /// The pieces that the slices of a cut meet, if it pays to solve those one by one.
    fn pieces_at(&self, cut: &[usize]) -> Result<Vec<&Survey>, Error> {
        let curved = self.system.equations.iter().filter(|f| !is_linear(f)).count();
        if self.length(cut) < WORTH_SPLITTING || curved < 2 {
            return Ok(Vec::new());
        }
        Ok(self.pieces()?.iter().filter(|piece| piece.length(cut) > 0).collect())
    }

    /// The number of distinct points of a generic slice.
    pub fn points(&self, cut: &[usize], rng: &mut Rng) -> Result<usize, Error> {
        if self.length(cut) <= 1 {
            return Ok(self.length(cut));
        }
        let pieces = self.pieces_at(cut)?;
        if pieces.len() <= 1 {
            return Ok(pieces.first().unwrap_or(&self).solver(cut)?.points(rng)?);
        }
        let shared = rng.fork();
        let found =
            in_parallel(&pieces, rng, |piece, _| Ok(piece.solver(cut)?.values_on_slice(&mut shared.clone())?))?;
        let field = found[0].0;
        let all = found.iter().fold(vec![1], |product, (_, values)| univariate::mul(field, &product, values));
        Ok(all.len() - univariate::gcd(field, &all, &univariate::derivative(field, &all)).len())
    }

    /// The sample that the checker demands of a cut whose multidegree is not zero.
    pub fn sample(&self, cut: &[usize], challenge: &Challenge, rng: &mut Rng) -> Result<Sample, Error> {
        self.sample_at(cut, challenge.prime(), &challenge.slice(cut), rng)
    }

    /// The points of any generic slice of such a cut, modulo a prime of any size.
    pub fn sample_at(&self, cut: &[usize], prime: &Integer, draw: &Draw, rng: &mut Rng) -> Result<Sample, Error> {
        let pieces = self.pieces_at(cut)?;
        let in_basis = |basis: Basis, rng: &mut Rng| {
            in_parallel(&pieces, rng, |piece, rng| Ok(piece.solver(cut)?.sample_at(prime, draw, basis, rng)?))
        };
        let samples = in_basis(Basis::Best, rng)?;
        if let Some(joined) = joined_univariate(&samples, prime, rng) {
            return Ok(joined);
        }
        let has_fat_point = samples.iter().any(|sample| matches!(sample, Sample::Matrices { .. }));
        if has_fat_point && self.are_disjoint(&pieces, cut, rng)? {
            return Ok(joined_matrices(in_basis(Basis::Monomials, rng)?, prime));
        }
        Ok(self.solver(cut)?.sample_at(prime, draw, Basis::Best, rng)?)
    }

    fn are_disjoint(&self, pieces: &[&Survey], cut: &[usize], rng: &mut Rng) -> Result<bool, Error> {
        let apart = in_parallel(pieces, rng, |piece, rng| piece.points(cut, rng))?;
        Ok(apart.iter().sum::<usize>() == self.points(cut, rng)?)
    }
}

/// A recorded univariate sample: its monic modulus, and the coordinates.
struct Recorded {
    modulus: Poly,
    coordinates: Vec<Poly>,
}

/// The product of the moduli, by halves.
fn common_modulus(recorder: &mut Recorder, parts: &[Recorded]) -> Poly {
    if let [only] = parts {
        return only.modulus.clone();
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    let left = common_modulus(recorder, left);
    let right = common_modulus(recorder, right);
    poly::product(recorder, &left, &right)
}

/// Divides a part's coordinates by the product of all other moduli, modulo its own.
fn weigh(recorder: &mut Recorder, part: &mut Recorded, common: &[Node]) -> Result<(), ZeroPivot> {
    let length = part.modulus.len() - 1;
    let mut multiple = poly::divide(recorder, common, &part.modulus).0;
    let mut columns = Vec::new();
    for _ in 0..length {
        multiple = poly::divide(recorder, &multiple, &part.modulus).1;
        multiple.resize(length, Node::ZERO);
        columns.push(multiple.clone());
        multiple.insert(0, Node::ZERO);
    }
    let lu = Lu::new(recorder, &columns)?;
    part.coordinates.iter_mut().for_each(|coordinate| *coordinate = lu.solve(recorder, coordinate));
    Ok(())
}

/// The sum of the fractions coordinate / modulus.
fn summed(recorder: &mut Recorder, mut parts: Vec<Recorded>) -> Recorded {
    if parts.len() == 1 {
        return parts.swap_remove(0);
    }
    let right = summed(recorder, parts.split_off(parts.len() / 2));
    let left = summed(recorder, parts);
    let modulus = poly::product(recorder, &left.modulus, &right.modulus);
    let numerator = |(f, g): (&Poly, &Poly)| {
        let products = |k| poly::convolution(f, &right.modulus, k).chain(poly::convolution(g, &left.modulus, k));
        (0..modulus.len() - 1).map(|k| recorder.sum(products(k), [])).collect()
    };
    let coordinates = left.coordinates.iter().zip(&right.coordinates).map(numerator).collect();
    Recorded { modulus, coordinates }
}

/// The union of some samples by Chinese remainders, if there are any and they are univariate and disjoint.
fn joined_univariate(samples: &[Sample], prime: &Integer, rng: &mut Rng) -> Option<Sample> {
    let recorder = &mut Recorder::new(rng.field());
    let mut inputs: Vec<&Integer> = Vec::new();
    let mut parts = Vec::new();
    for sample in samples {
        let Sample::Univariate { modulus, coordinates } = sample else { return None };
        inputs.extend(modulus.iter().chain(coordinates.iter().flatten()).map(|residue| &residue.0));
        let monic = [recorder.random_inputs(modulus.len(), rng), vec![Node::ONE]].concat();
        let coordinates = coordinates.iter().map(|_| recorder.random_inputs(modulus.len(), rng)).collect();
        parts.push(Recorded { modulus: monic, coordinates });
    }
    if parts.is_empty() {
        return None;
    }
    let common = common_modulus(recorder, &parts);
    parts.iter_mut().try_for_each(|part| weigh(recorder, part, &common)).ok()?;
    let length = common.len() - 1;
    let outputs = [&common[..length], &summed(recorder, parts).coordinates.concat()].concat();
    let values = recorder.tape(&outputs).run_big(prime, inputs).ok()?;
    let mut vectors: Vec<Vec<Int>> = values.chunks(length).map(|v| v.iter().cloned().map(Int).collect()).collect();
    Some(Sample::Univariate { modulus: vectors.remove(0), coordinates: vectors })
}

/// The union of disjoint samples of matrices. Its basis is theirs, one after the other, but begins with the sum of their 1s.
fn joined_matrices(samples: Vec<Sample>, prime: &Integer) -> Sample {
    let mut parts = Vec::new();
    let mut starts = Vec::new();
    let mut length = 0;
    for sample in samples {
        let Sample::Matrices { coordinates } = sample else { unreachable!("matrices were asked for") };
        starts.push(length);
        length += coordinates[0].len();
        parts.push(coordinates);
    }
    let matrix = |variable: usize| {
        let mut columns = vec![vec![Int::default(); length]; length];
        for (part, &start) in parts.iter().zip(&starts) {
            for (column, own) in columns[start..].iter_mut().zip(&part[variable]) {
                column[start..][..own.len()].clone_from_slice(own);
            }
            columns[0][start..][..part[variable].len()].clone_from_slice(&part[variable][0]);
        }
        for column in &mut columns {
            for &start in &starts[1..] {
                column[start] = Int(Integer::from(&column[start].0 - &column[0].0).modulo(prime));
            }
        }
        columns
    };
    Sample::Matrices { coordinates: (0..parts[0].len()).map(matrix).collect() }
}
