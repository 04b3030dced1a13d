//! The equation F of an image of codimension 1, as a black box.
//!
//! On the line a + t b the image has the points at which F(a + t b) = 0. With a generic b fixed, their product is F(a) up
//! to a constant. A line along an axis is far cheaper to solve, but gives F only over its leading coefficient in that
//! variable. Where that coefficient vanishes, a solution escapes to infinity, and so a pivot of the solving vanishes too.
//! Often it is just a product of powers of those pivots. The values on the generic line tell whether it is, and which.

use super::Source;
use super::frame::Frame;
use super::powers::{Logarithms, SPARE_POINTS, exponents};
use super::slice::{Layer, layers};
use crate::Error;
use crate::arith::{Arithmetic, Field, Rng, binomial, in_parallel};
use crate::blackbox::{Axis, BlackBox};
use crate::budget;
use crate::tape::{Node, Recorder, Tape};

/// No more axes are tried.
const MOST_AXES: usize = 24;
/// Trying an axis costs about as much as interpolating so many terms.
const TERMS_FOR_AN_AXIS: f64 = 1000.0;
/// No product of more pivots is sought.
const MOST_PIVOTS: usize = 400;
/// In more variables, an equation is too seldom dense for whole lines to pay.
const MOST_DENSE_VARIABLES: usize = 6;

pub struct Hypersurface {
    variables: usize,
    degree: usize,
    tape: Tape,
    axis: Option<Axis>,
}

/// The recorded points of a line through the tape's inputs.
struct Line {
    recorder: Recorder,
    point: Vec<Node>,
    layers: Vec<Layer>,
}

impl Line {
    /// Its direction is generic, or an axis. On an axis the separator is the variable itself if `is_absolute`.
    fn new(cone: &Source, axis: Option<usize>, is_absolute: bool, rng: &mut Rng) -> Result<Line, Error> {
        let shape = cone.line();
        let variables = cone.declared();
        let mut recorder = Recorder::new(rng.field());
        let point = recorder.random_inputs(variables, rng);
        let mut residues = point.clone();
        residues.extend(recorder.random_constants(cone.residues(&shape, cone.hyperplanes(&shape)) - variables, rng));
        if let Some(axis) = axis {
            residues[variables..2 * variables].fill(Node::ZERO);
            residues[variables + axis] = Node::ONE;
            if is_absolute {
                residues[axis] = Node::ZERO;
            }
        }
        let frame = Frame::new(&mut recorder, cone, &shape, &residues);
        let frame = cone.narrowed(&mut recorder, &frame, &shape, rng);
        let layers = layers(&mut recorder, &frame, rng)?;
        Ok(Line { recorder, point, layers })
    }

    fn points(&self) -> usize {
        self.layers.iter().map(|layer| layer.points.degree()).sum()
    }

    /// The product of the distinct values of the separator, up to sign.
    fn product(&mut self) -> Node {
        let mut product = Node::ONE;
        for Layer { fibre, operator, points } in &self.layers {
            let is_simple = points.degree() == fibre.length();
            let own = if is_simple { fibre.norm(&mut self.recorder, operator) } else { points.polynomial[0] };
            product = self.recorder.mul(product, own);
        }
        product
    }

    /// A tape for the equation, if that is a product of powers of the point's coordinates and the pivots.
    fn through_pivots(
        &mut self,
        product: Node,
        reference: &Tape,
        logarithms: &Logarithms,
        rng: &mut Rng,
    ) -> Option<Tape> {
        let factors = [self.point.clone(), self.recorder.divisors(product)].concat();
        if factors.len() > MOST_PIVOTS {
            return None;
        }
        let field = logarithms.field;
        let points = rng.residues(field, (factors.len() + SPARE_POINTS) * self.point.len());
        let logarithms_of = |tape: &Tape| -> Option<Vec<u64>> {
            tape.run(field, &[], &points).ok()?.into_iter().map(|value| logarithms.of(value)).collect()
        };
        let table = logarithms_of(&self.recorder.tape(&factors))?;
        let column = |first: usize| table[first..].iter().step_by(factors.len()).copied().collect();
        let exponents = exponents(&(0..factors.len()).map(column).collect::<Vec<_>>(), &logarithms_of(reference)?)?;
        let recorder = &mut self.recorder;
        let [mut above, mut below] = [Node::ONE; 2];
        for (&factor, exponent) in factors.iter().zip(exponents) {
            let side = if exponent > 0 { &mut above } else { &mut below };
            let power = recorder.power(factor, exponent.unsigned_abs() as u32);
            *side = recorder.mul(*side, power);
        }
        let inverse = recorder.inv(below).ok()?;
        let value = recorder.mul(above, inverse);
        Some(recorder.tape(&[value]))
    }
}

impl Hypersurface {
    /// The image must have codimension 1 and this degree.
    pub fn new(cone: &Source, degree: usize, rng: &mut Rng) -> Result<Hypersurface, Error> {
        let mut line = Line::new(cone, None, false, rng)?;
        if line.points() != degree {
            return Err(Error::unlucky("two random lines meet the image in different numbers of points"));
        }
        let value = line.product();
        Ok(Hypersurface { variables: cone.declared(), degree, tape: line.recorder.tape(&[value]), axis: None })
    }

    /// The number of points on a line along an axis, and the tape for the equation that it may give.
    fn along(&self, cone: &Source, axis: usize, logarithms: &Logarithms, rng: &mut Rng) -> (usize, Option<Tape>) {
        let Ok(mut line) = Line::new(cone, Some(axis), false, rng) else { return (0, None) };
        let product = line.product();
        let plain = line.recorder.tape(&[product]);
        let tape = match line.points() {
            0 => None,
            points if points == self.degree => Some(plain),
            _ if plain.products() >= self.tape.products() => None,
            _ => line.through_pivots(product, &self.tape, logarithms, rng),
        };
        (line.points(), tape)
    }

    /// The same equation with the shortest tape that any axis gives, for the sake of many values.
    pub fn tuned(mut self, cone: &Source, rng: &mut Rng) -> Result<Hypersurface, Error> {
        budget::stage("shortening the computation of a value");
        let logarithms = Logarithms::new(rng);
        let most_terms = binomial(self.degree + self.variables, self.variables);
        let stride = self.variables.div_ceil(((most_terms / TERMS_FOR_AN_AXIS) as usize).clamp(2, MOST_AXES));
        let axes: Vec<usize> = (0..self.variables).step_by(stride).collect();
        let found = in_parallel(&axes, rng, |&axis, rng| Ok(self.along(cone, axis, &logarithms, rng)))?;
        let fullest = axes.iter().zip(&found).max_by_key(|(_, (points, _))| *points).map(|(&axis, _)| axis);
        let tapes = found.into_iter().filter_map(|(_, tape)| tape);
        self.tape = tapes.fold(self.tape, |best, tape| if tape.products() < best.products() { tape } else { best });
        if let Some(variable) = fullest.filter(|_| self.variables <= MOST_DENSE_VARIABLES) {
            let line = Line::new(cone, Some(variable), true, rng)?;
            if let [Layer { points, .. }] = &line.layers[..] {
                self.axis = Some(Axis { variable, tape: line.recorder.tape(&points.polynomial[..points.degree()]) });
            }
        }
        Ok(self)
    }
}

impl BlackBox for Hypersurface {
    fn variables(&self) -> usize {
        self.variables
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        Ok(self.tape.run(field, &[], points)?)
    }

    fn tape(&self, _: Field) -> Result<Option<(&Tape, Vec<u64>)>, Error> {
        Ok(Some((&self.tape, Vec::new())))
    }

    fn axis(&self) -> Option<&Axis> {
        self.axis.as_ref()
    }
}
