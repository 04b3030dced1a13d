//! The equations of a cone on a slice.

use super::recorded::{Recorded, Sum};
use crate::tape::{Node, Recorder};
use chowcert_formats::Term;
use chowcert_formats::cone::{Cone, Shape};

/// Equations in the unknowns of a slice, listed as the checker lists them.
#[derive(Clone, Debug)]
pub struct Frame {
    pub unknowns: usize,
    pub equations: Vec<Recorded>,
    /// The unknowns whose sum tells the points apart.
    pub separator: Vec<usize>,
}

/// Substitutes for the declared variables by Horner's rule. The terms agree in those before `first`.
fn substituted(recorder: &mut Recorder, terms: &[Term], coordinates: &[Recorded], first: usize, width: usize) -> Sum {
    let mut sum = Sum::default();
    let Some(variable) = (first..coordinates.len()).find(|&v| terms[0].exponents[v] > 0) else {
        for term in terms {
            let mut exponents = term.exponents[coordinates.len()..].to_vec();
            exponents.resize(width, 0);
            sum.add_term(exponents, (recorder.constant(&term.coefficient.0), Node::ONE));
        }
        return sum;
    };
    let mut groups = terms.chunk_by(|a, b| a.exponents[variable] == b.exponents[variable]).peekable();
    for exponent in (0..=terms[0].exponents[variable]).rev() {
        let higher = sum.record(recorder);
        sum = match groups.next_if(|group| group[0].exponents[variable] == exponent) {
            Some(group) => substituted(recorder, group, coordinates, variable + 1, width),
            None => Sum::default(),
        };
        sum.add_product(&higher, &coordinates[variable]);
    }
    sum
}

impl Frame {
    /// The slice of some residues, in the order of [`Cone::residues`]. All that follow the chart are hyperplanes.
    pub fn new(recorder: &mut Recorder, cone: &Cone, shape: &Shape, residues: &[Node]) -> Frame {
        let unknowns = cone.unknowns_on(shape);
        let (base, mut rest) = residues.split_at(cone.declared());
        let mut slopes = vec![Vec::new(); base.len()];
        for (moved, unknown) in shape.directions.iter().zip(cone.unknowns..) {
            let direction;
            (direction, rest) = rest.split_at(moved.len());
            moved.clone().zip(direction).for_each(|(variable, &slope)| slopes[variable].push((unknown, slope)));
        }
        let coordinates: Vec<Recorded> =
            base.iter().zip(slopes).map(|(&at, slopes)| Recorded::linear(unknowns, at, slopes)).collect();
        let mut equations = Vec::new();
        for f in &cone.equations {
            equations.push(substituted(recorder, &f.terms, &coordinates, 0, unknowns).record(recorder));
        }
        let (chart, hyperplanes) = rest.split_at(cone.chart);
        if cone.chart > 0 {
            equations.push(Recorded::linear(unknowns, recorder.constant(-1), chart.iter().copied().enumerate()));
        }
        let mut frame = Frame { unknowns, equations, separator: cone.separator(shape) };
        hyperplanes.chunks(unknowns + 1).for_each(|hyperplane| frame.cut(hyperplane));
        frame
    }

    /// Adds a linear equation in the first unknowns, given with its constant term first.
    pub fn cut(&mut self, hyperplane: &[Node]) {
        let slopes = hyperplane[1..].iter().copied().enumerate();
        self.equations.push(Recorded::linear(self.unknowns, hyperplane[0], slopes));
    }

    pub fn separator(&self) -> Recorded {
        Recorded::linear(self.unknowns, Node::ZERO, self.separator.iter().map(|&unknown| (unknown, Node::ONE)))
    }

    /// Removes the solutions at which the separator is a root of g, by one more unknown and one more equation.
    pub fn exclude(&mut self, recorder: &mut Recorder, g: &[Node]) {
        self.unknowns += 1;
        self.equations.iter_mut().flat_map(|f| &mut f.0).for_each(|term| term.0.push(0));
        let separator = self.separator();
        let inverse = Recorded::linear(self.unknowns, Node::ZERO, [(self.unknowns - 1, Node::ONE)]);
        let mut sum = Sum::default();
        for &coefficient in g.iter().rev() {
            let higher = std::mem::take(&mut sum).record(recorder);
            sum.add_product(&higher, &separator);
            sum.add(coefficient, &inverse);
        }
        sum.add_term(vec![0; self.unknowns], (recorder.constant(-1), Node::ONE));
        self.equations.push(sum.record(recorder));
    }
}
