//! A generic slice of an image: its points, solutions over each of them, and the proof that it has no others.
//!
//! The fibres over the points may differ in dimension. Random hyperplanes cut the largest down to finite sets, which
//! gives a first *layer* of points. Those are then excluded, and so on until nothing is left.

use super::Source;
use super::fibre::{Fibre, Outcome, Powers};
use super::frame::Frame;
use super::recorded::{Recorded, lifted};
use crate::Error;
use crate::arith::polynomial::{combination, monomial};
use crate::arith::univariate::{self, Poly};
use crate::arith::{Field, Rng};
use crate::groebner::Ideal;
use crate::tape::linear::Matrix;
use crate::tape::{Node, Recorder, Tape};
use chowcert_formats::cone::Shape;
use chowcert_formats::image::{Section, Solutions};
use chowcert_formats::{Int, Polynomial};
use rug::Integer;
use std::ops::Range;

/// No power of a slice's polynomial is tried beyond this degree, at which the basis's exponents would overflow.
const HIGHEST_DEGREE: usize = 1 << 15;

/// The solutions over the points whose fibres have one dimension.
pub struct Layer {
    pub fibre: Box<Fibre>,
    /// Multiplication by the separator.
    pub operator: Matrix,
    pub points: Powers,
}

/// All layers of a frame whose separator takes finitely many values.
pub fn layers(recorder: &mut Recorder, frame: &Frame, rng: &mut Rng) -> Result<Vec<Layer>, Error> {
    let mut layers: Vec<Layer> = Vec::new();
    let mut remaining = frame.clone();
    loop {
        let mut cut = remaining.clone();
        let fibre = loop {
            let is_whole = cut.equations.len() == remaining.equations.len();
            match Outcome::of(recorder, &cut, layers.is_empty(), rng)? {
                Outcome::Finite(fibre) => break fibre,
                Outcome::Empty if is_whole => return Ok(layers),
                Outcome::Empty => return Err(Error::unlucky("a random hyperplane missed a fibre")),
                Outcome::Infinite => cut.cut(&recorder.random_constants(frame.unknowns + 1, rng)),
            }
        };
        let operator = fibre.operator(recorder, &cut.separator());
        let points = fibre.powers(recorder, &operator);
        let is_last = cut.equations.len() == remaining.equations.len() || frame.separator.is_empty();
        remaining.exclude(recorder, &points.polynomial);
        layers.push(Layer { fibre, operator, points });
        if is_last {
            return Ok(layers);
        }
    }
}

impl Layer {
    /// The modulus below its leading term, and then the first `unknowns` unknowns, all of one length.
    fn sample(&self, recorder: &mut Recorder, unknowns: usize, width: usize, rng: &mut Rng) -> Vec<Vec<Node>> {
        let generic;
        let mut powers = &self.points;
        if powers.degree() < self.fibre.length() {
            let operator = self.fibre.generic_operator(recorder, rng);
            generic = self.fibre.powers(recorder, &operator);
            powers = &generic;
        }
        let mut vectors = vec![powers.polynomial[..powers.degree()].to_vec()];
        for unknown in 0..unknowns {
            let element = self.fibre.element(recorder, &Recorded::linear(width, Node::ZERO, [(unknown, Node::ONE)]));
            vectors.push(powers.express(recorder, &element));
        }
        vectors
    }
}

/// The slices of one shape.
pub struct Slice {
    pub shape: Shape,
    /// The number of hyperplanes that cut all fibres, as the checker will draw them.
    pub hyperplanes: usize,
    field: Field,
    unknowns: usize,
    /// The equations and the separator of one random slice, and the polynomial of its points.
    equations: Vec<Polynomial>,
    separator: Polynomial,
    polynomial: Poly,
    /// The unknowns of a dual that has spare multipliers.
    multipliers: Option<Range<usize>>,
    /// From the residues of any slice to the vectors of each layer's sample.
    tape: Tape,
    /// The length of those vectors in each layer.
    lengths: Vec<usize>,
}

impl Slice {
    /// Solves a random slice, which must meet the image in finitely many points.
    pub fn new(cone: &Source, shape: Shape, rng: &mut Rng) -> Result<Slice, Error> {
        let field = rng.field();
        let recorder = &mut Recorder::new(field);
        let hyperplanes = cone.hyperplanes(&shape);
        let residues = recorder.random_inputs(cone.residues(&shape, hyperplanes), rng);
        let frame = Frame::new(recorder, cone, &shape, &residues);
        let narrowed = cone.narrowed(recorder, &frame, &shape, rng);
        let mut polynomial = vec![1];
        let mut outputs = Vec::new();
        let mut lengths = Vec::new();
        for (earlier, layer) in layers(recorder, &narrowed, rng)?.iter().enumerate() {
            let own: Poly = layer.points.polynomial.iter().map(|&node| recorder.value(node)).collect();
            polynomial = univariate::mul(field, &polynomial, &own);
            let vectors = layer.sample(recorder, frame.unknowns, frame.unknowns + earlier, rng);
            lengths.push(vectors[0].len());
            outputs.extend(vectors.concat());
        }
        Ok(Slice {
            shape,
            hyperplanes,
            field,
            unknowns: frame.unknowns,
            equations: frame.equations.iter().map(|f| lifted(f.values(recorder))).collect(),
            separator: lifted(frame.separator().values(recorder)),
            polynomial,
            multipliers: (cone.spare > 0).then(|| cone.multipliers()),
            tape: recorder.tape(&outputs),
            lengths,
        })
    }

    /// The number of points in which it meets the image.
    pub fn points(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// The tape's outputs, by layer and vector.
    fn vectors<'a, T>(&self, mut outputs: &'a [T]) -> Vec<Vec<&'a [T]>> {
        let mut layers = Vec::new();
        for &length in &self.lengths {
            let own;
            (own, outputs) = outputs.split_at(length * (self.unknowns + 1));
            layers.push(own.chunks(length).collect());
        }
        layers
    }

    /// The samples that the checker demands at the residues that it draws.
    pub fn samples(&self, prime: &Integer, residues: &[Integer]) -> Result<Vec<Solutions>, Error> {
        let second_set = self.hyperplanes * (self.unknowns + 1);
        let outputs = self.tape.run_big(prime, &residues[..residues.len() - second_set])?;
        let solutions = |vectors: Vec<&[Integer]>| {
            let mut unknowns: Vec<Vec<Int>> = vectors.iter().map(|v| v.iter().map(Int::new).collect()).collect();
            Solutions { modulus: unknowns.remove(0), unknowns }
        };
        Ok(self.vectors(&outputs).into_iter().map(solutions).collect())
    }

    /// Points of the image on a random slice: for each layer, a monic modulus and the declared variables modulo it.
    pub fn random_points(&self, cone: &Source, field: Field, rng: &mut Rng) -> Result<Vec<(Poly, Vec<Poly>)>, Error> {
        let residues = rng.residues(field, cone.residues(&self.shape, self.hyperplanes));
        let outputs = self.tape.run(field, &[], &residues)?;
        let on_layer = |vectors: Vec<&[u64]>| {
            let (base, directions) = residues.split_at(cone.declared());
            let mut slopes = directions.iter();
            let mut coordinates: Vec<Poly> = base.iter().map(|&at| vec![at]).collect();
            for (moved, unknown) in self.shape.directions.iter().zip(&vectors[1 + cone.unknowns..]) {
                for (coordinate, &slope) in coordinates[moved.clone()].iter_mut().zip(&mut slopes) {
                    *coordinate = univariate::add(field, coordinate, &univariate::scaled(field, unknown, slope));
                }
            }
            ([vectors[0], &[1]].concat(), coordinates)
        };
        Ok(self.vectors(&outputs).into_iter().map(on_layer).collect())
    }

    /// Whether this polynomial in the separator divides to zero, by the checker's steps.
    fn is_member(&self, ideal: &mut Ideal, g: &[u64]) -> bool {
        let one = monomial(self.unknowns, &[]);
        let mut remainder = Polynomial::default();
        for &coefficient in g.iter().rev() {
            let product = ideal.product(&self.separator, &remainder);
            remainder = ideal.remainder(&combination([(1.into(), &product), (coefficient.into(), &one)]));
        }
        remainder.terms.is_empty()
    }

    fn section_of(&self, ideal: &Ideal, power: u32) -> Section {
        Section { points: self.points() as u32, hyperplanes: self.hyperplanes, power, derivation: ideal.derivation() }
    }

    /// Shows that it has no further points. The equations of a dual are linear in the multipliers, and the multiples that
    /// stay so are far fewer. They are enough unless the variety is singular.
    pub fn section(&self) -> Result<Section, Error> {
        if let Some(multipliers) = &self.multipliers {
            let mut module = Ideal::new(self.field, self.unknowns, &self.equations).linear_in(multipliers.clone());
            while module.advance() {}
            let is_bounded = module.leads().iter().any(|lead| lead[..self.unknowns - 1].iter().all(|&e| e == 0));
            if is_bounded && self.is_member(&mut module, &self.polynomial) {
                return Ok(self.section_of(&module, 1));
            }
        }
        let mut ideal = Ideal::complete(self.field, self.unknowns, &self.equations);
        let mut power = 1;
        let mut g = self.polynomial.clone();
        while !self.is_member(&mut ideal, &g) {
            if 2 * g.len() > HIGHEST_DEGREE || self.points() == 0 {
                return Err(Error::unlucky("a slice has points that were not found"));
            }
            power *= 2;
            g = univariate::mul(self.field, &g, &g);
        }
        Ok(self.section_of(&ideal, power))
    }
}
