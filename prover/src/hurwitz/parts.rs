//! The tangent, singular and incidence parts of a Hurwitz form, as black boxes.
//!
//! On the pencil from a row to a fixed *anchor* each part is, up to its value at the anchor, a monic polynomial with known
//! roots. Exchanging the rows one by one for anchors gives it at any matrix.

use super::pencil::{Pencil, Rows, swept_degrees};
use crate::Error;
use crate::arith::{Field, Rng};
use crate::forms::{BlackBox, Shape};
use crate::slice::Survey;
use crate::tape::{Node, Recorder, Tape};
use chowcert_formats::hurwitz::Kind;

/// The product of the factors of one kind.
pub struct Part {
    pub kind: Kind,
    shape: Shape,
    tape: Tape,
    /// About the number of products in one value.
    pub cost: f64,
}

/// The parts of a Hurwitz form that are not constant.
pub struct Parts {
    /// The number of distinct points in a generic slice.
    pub points: usize,
    pub parts: Vec<Part>,
}

impl BlackBox for Part {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        Ok(self.tape.run(field, &[], points)?)
    }
}

/// About the number of products in one value, if the discriminants of the plane models dominate.
pub fn cost(survey: &Survey, cut: &[usize]) -> f64 {
    let pencils = |block: usize| {
        let degree = 2 * survey.length(cut).max(1) * swept_degrees(survey, cut, block).iter().sum::<usize>();
        (8 * cut[block]) as f64 * (degree as f64 + 20.0).powi(2)
    };
    (0..cut.len()).filter(|&block| cut[block] > 0).map(pencils).sum()
}

/// Adds multiples of each row to the later ones. That changes no bracket, and makes every pencil on the way generic.
fn mix(recorder: &mut Recorder, rows: &mut Rows, rng: &mut Rng) {
    for rows in rows {
        for (earlier, later) in (1..rows.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later))) {
            let weight = recorder.constant(rng.word());
            let entries = rows[later].iter().zip(&rows[earlier]);
            rows[later] = entries.map(|(&own, &other)| recorder.sum([(own, Node::ONE), (weight, other)], [])).collect();
        }
    }
}

impl Parts {
    pub fn record(survey: &Survey, cut: &[usize], max_terms: u64, rng: &mut Rng) -> Result<Self, Error> {
        let (sizes, cost) = (&survey.system.sizes, cost(survey, cut));
        Error::within(cost, max_terms, || format!("one value of the form takes an estimated {cost:.3e} products"))?;
        let recorder = &mut Recorder::new(rng.field());
        let matrix = |(&size, &rows): (&usize, &usize)| (0..rows).map(|_| recorder.random_inputs(size, rng)).collect();
        let mut rows: Rows = sizes.iter().zip(cut).map(matrix).collect();
        mix(recorder, &mut rows, rng);
        let (mut points, mut values, mut degrees) = (0, [Node::ONE; 3], [(); 3].map(|()| vec![0; cut.len()]));
        for (block, row) in (0..cut.len()).flat_map(|block| (0..cut[block]).map(move |row| (block, row))) {
            let mut fixed = rows.clone();
            let start = fixed[block].remove(row);
            rows[block][row] = recorder.random_constants(sizes[block], rng);
            let chart = sizes.iter().map(|&size| recorder.random_constants(size, rng)).collect();
            let functions = [(); 2].map(|()| recorder.random_constants(survey.system.variables(), rng));
            let pencil = Pencil { survey, block, fixed, start, direction: rows[block][row].clone(), chart, functions };
            let special;
            (points, special) = pencil.special(recorder, rng)?;
            for ((value, degrees), special) in values.iter_mut().zip(&mut degrees).zip(special) {
                (*value, degrees[block]) = (recorder.mul(*value, special[0]), special.len() - 1);
            }
        }
        let part = |index: usize| {
            let (shape, tape) = (Shape::new(sizes, cut, &degrees[index]), recorder.tape(&[values[index]]));
            Part { kind: Kind::ALL[index], shape, tape, cost }
        };
        Ok(Parts { points, parts: (0..3).map(part).filter(|part| part.shape.total_degree() > 0).collect() })
    }
}
