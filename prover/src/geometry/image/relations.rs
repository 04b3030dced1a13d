//! The linear relations among monomials on an image's components of top dimension, from the points of random slices.

use super::Slices;
use super::Source;
use crate::Error;
use crate::arith::matrix::kernel;
use crate::arith::polynomial::primitive;
use crate::arith::univariate::{Modulus, Poly};
use crate::arith::{Field, Rng};
use crate::budget::{self, Cost};
use crate::modular::crt::lift_fractions;
use chowcert_formats::{Int, Polynomial, Term};
use rustc_hash::FxHashMap;

/// Monomials of one weight in the homogeneous coordinates. A relation is solved for its latest.
pub type Piece = Vec<Vec<u32>>;

/// Conjugate points of the image, with the values of the monomials that have been asked for.
struct Points {
    modulus: Modulus,
    /// The number of solutions over the points.
    length: usize,
    /// At least the number of points.
    count: usize,
    /// Any `length` of these in a row are a random linear function on the solutions.
    functions: Vec<u64>,
    coordinates: Vec<Poly>,
    values: FxHashMap<Vec<u32>, Poly>,
}

impl Points {
    fn value(&mut self, monomial: &[u32]) -> &Poly {
        let mut missing = Vec::new();
        let mut known = monomial.to_vec();
        while !self.values.contains_key(&known) {
            let variable = known.iter().rposition(|&exponent| exponent > 0).expect("the value of 1 is known");
            known[variable] -= 1;
            missing.push(variable);
        }
        for variable in missing.into_iter().rev() {
            let product = self.modulus.mul(&self.values[&known], &self.coordinates[variable]);
            known[variable] += 1;
            self.values.insert(known.clone(), product);
        }
        &self.values[monomial]
    }

    /// All conditions that the points put on the coefficients of a relation.
    fn rows(&mut self, piece: &Piece) -> Vec<Vec<u64>> {
        budget::checkpoint();
        let mut rows = vec![vec![0; piece.len()]; self.length];
        for (column, monomial) in piece.iter().enumerate() {
            rows.iter_mut().zip(self.value(monomial)).for_each(|(row, &entry)| row[column] = entry);
        }
        rows
    }

    /// The same, with no more conditions than points. Under a map such as t^2, the first few alone would not do.
    fn few_rows(&mut self, field: Field, piece: &Piece) -> Vec<Vec<u64>> {
        if self.count == self.length {
            return self.rows(piece);
        }
        budget::checkpoint();
        let values: Vec<Poly> = piece.iter().map(|monomial| self.value(monomial).clone()).collect();
        let row = |function: &[u64]| values.iter().map(|value| field.dot(value, &function[..value.len()])).collect();
        self.functions.windows(self.length).take(self.count).map(row).collect()
    }
}

/// Rounds of points modulo one prime. Each round meets every component.
pub struct Sampler<'a> {
    cone: &'a Source,
    slices: &'a Slices,
    field: Field,
    rng: Rng,
    rounds: Vec<Vec<Points>>,
}

impl<'a> Sampler<'a> {
    pub fn new(cone: &'a Source, slices: &'a Slices, field: Field) -> Self {
        Sampler { cone, slices, field, rng: Rng::new(field.p()), rounds: Vec::new() }
    }

    fn homogeneous(&self, mut coordinates: Vec<Poly>) -> Vec<Poly> {
        let mut start = 0;
        for &size in self.cone.sizes.iter().filter(|_| self.cone.affine) {
            coordinates.insert(start, vec![1]);
            start += size + 1;
        }
        coordinates
    }

    fn round(&mut self, number: usize) -> Result<&mut [Points], Error> {
        while self.rounds.len() <= number {
            let mut round = Vec::new();
            for slice in self.slices.met() {
                for (modulus, coordinates) in slice.random_points(self.cone, self.field, &mut self.rng)? {
                    let coordinates = self.homogeneous(coordinates);
                    let length = modulus.len() - 1;
                    round.push(Points {
                        modulus: Modulus::new(self.field, &modulus),
                        length,
                        count: length.min(slice.points()),
                        functions: self.rng.residues(self.field, 2 * length),
                        values: [(vec![0; coordinates.len()], vec![1])].into_iter().collect(),
                        coordinates,
                    });
                }
            }
            self.rounds.push(round);
        }
        Ok(&mut self.rounds[number])
    }

    /// Whether all these combinations of a piece vanish on one round.
    fn vanish(&mut self, piece: &Piece, relations: &[Vec<u64>], round: usize) -> Result<bool, Error> {
        let field = self.field;
        let rows: Vec<Vec<u64>> = self.round(round)?.iter_mut().flat_map(|own| own.rows(piece)).collect();
        Ok(rows.iter().all(|row| relations.iter().all(|relation| field.dot(row, relation) == 0)))
    }

    /// Whether a polynomial in the homogeneous coordinates vanishes on the components.
    pub fn vanishes(&mut self, f: &Polynomial) -> Result<bool, Error> {
        let piece = f.terms.iter().map(|term| term.exponents.clone()).collect();
        let coefficients = f.terms.iter().map(|term| self.field.of_integer(&term.coefficient)).collect();
        self.vanish(&piece, &[coefficients], 0)
    }

    /// The echelon basis of the relations in a piece. Rounds are added until a new one satisfies them all.
    fn relations(&mut self, piece: &Piece) -> Result<Vec<Vec<u64>>, Error> {
        let field = self.field;
        let mut rows = Vec::new();
        let mut rounds = 0;
        let mut wanted = piece.len() + 1;
        loop {
            while rows.len() < wanted {
                rows.extend(self.round(rounds)?.iter_mut().flat_map(|own| own.few_rows(field, piece)));
                rounds += 1;
            }
            let relations = kernel(field, rows.clone(), piece.len());
            if relations.is_empty() || self.vanish(piece, &relations, rounds)? {
                return Ok(relations);
            }
            if rounds > 4 * piece.len() + 8 {
                return Err(Error::unlucky("random points do not fix the relations"));
            }
            wanted = rows.len() + rows.len().div_ceil(2);
        }
    }

    /// Coprime integer polynomials that span the relations in all these pieces.
    pub fn lift(&mut self, pieces: Vec<Piece>, rng: &mut Rng) -> Result<Vec<Polynomial>, Error> {
        let largest = pieces.iter().map(Vec::len).max().unwrap_or(0);
        let products: f64 = pieces.iter().map(|piece| (piece.len() as f64).powi(3)).sum();
        let monomials: usize = pieces.iter().map(Vec::len).sum();
        let what = || format!("equations are sought among {monomials} monomials, {largest} of them at once");
        budget::admit(Cost::Products(products), what)?;
        budget::admit(Cost::Bytes(48.0 * monomials as f64 * (largest as f64 + 16.0)), what)?;
        let mut supports: Vec<(Piece, usize)> = Vec::new();
        for piece in pieces {
            let relations = self.relations(&piece)?;
            let occurs = |&(column, _): &(usize, Vec<u32>)| relations.iter().any(|relation| relation[column] != 0);
            let support: Piece = piece.into_iter().enumerate().filter(occurs).map(|(_, monomial)| monomial).collect();
            supports.extend((!relations.is_empty()).then_some((support, relations.len())));
        }
        if supports.is_empty() {
            return Ok(Vec::new());
        }
        let image = |field: Field| {
            let mut sampler = Sampler::new(self.cone, self.slices, field);
            let mut entries = Vec::new();
            for (support, count) in &supports {
                let relations = sampler.relations(support)?;
                if relations.len() != *count {
                    return Err(Error::unlucky("a prime changes the number of equations"));
                }
                entries.extend(relations.concat());
            }
            Ok(entries)
        };
        let (numerators, _) = lift_fractions(20, rng, image)?;
        let mut numerators = numerators.into_iter();
        let mut polynomials = Vec::new();
        for (support, count) in &supports {
            let term = |(exponents, c): (&Vec<u32>, _)| Term { coefficient: Int(c), exponents: exponents.clone() };
            for _ in 0..*count {
                polynomials.push(primitive(Polynomial::new(support.iter().zip(&mut numerators).map(term).collect())));
            }
        }
        Ok(polynomials)
    }
}
