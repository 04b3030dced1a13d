//! Solving one random slice properly, so as to record the solution of any other.

use super::algebra::Algebra;
use super::restrict::{Slice, Substitution, parametrise};
use crate::arith::{Field, Rng};
use crate::groebner::basis::{Basis, Sparse};
use crate::groebner::monomials::{Monomial, Monomials};
use crate::groebner::{Quotient, Zeros};
use crate::tape::{Node, Recorder, ZeroPivot};
use chowcert_formats::System;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The generic slice of one cut.
pub enum Generic {
    Empty,
    Finite(Box<Solver>),
    Infinite,
}

/// The steps that lead from a slice's forms to the algebra of its points.
pub struct Solver {
    system: Arc<System>,
    cut: Vec<usize>,
    table: Monomials,
    /// The monomials of each equation on a generic slice, or none if the quotient does not depend on it.
    supports: Vec<Vec<Monomial>>,
    quotient: Quotient,
    /// The prime and the coefficients of the slice from which it was learnt.
    field: Field,
    coefficients: Vec<Vec<u64>>,
}

impl Generic {
    /// Solves a random slice. If its length is `known`, the work stops as soon as that is reached.
    pub fn learn(system: &Arc<System>, cut: &[usize], known: Option<usize>, rng: &mut Rng) -> Result<Self, ZeroPivot> {
        let field = rng.field();
        let mut recorder = Recorder::new(field);
        let slice = Slice::random(&mut recorder, &system.sizes, cut, rng);
        let Some(coordinates) = parametrise(&mut recorder, system, &slice, rng)? else { return Ok(Generic::Empty) };
        let variables = coordinates.last().map_or(0, |coordinate| coordinate.variables.end);
        let mut table = Monomials::affine(variables, rng);
        let mut substitution = Substitution::new(system, &coordinates, &mut table);
        let restrict = |index: usize| {
            let terms =
                substitution.equation(&mut recorder, &mut table, index).into_iter().filter(|term| !term.1.is_zero());
            let (monomials, coefficients) = terms.map(|(monomial, node)| (monomial, recorder.value(node))).unzip();
            Sparse { monomials, coefficients }
        };
        let inputs = (0..system.equations.len()).map(restrict).collect();
        let mut basis = Basis::new(field, table, inputs, rng);
        let quotient = match basis.zeros(known) {
            Zeros::Infinite => return Ok(Generic::Infinite),
            Zeros::Empty => return Ok(Generic::Empty),
            Zeros::Finite(quotient) => quotient,
        };
        let if_read = |(index, input): (usize, Sparse)| match quotient.reads(index) {
            true => (input.monomials, input.coefficients),
            false => (Vec::new(), Vec::new()),
        };
        let (supports, coefficients) = basis.inputs.into_iter().enumerate().map(if_read).unzip();
        let table = basis.table;
        let solver =
            Solver { system: system.clone(), cut: cut.to_vec(), table, supports, quotient, field, coefficients };
        Ok(Generic::Finite(Box::new(solver)))
    }
}

impl Solver {
    /// The number of points of a generic slice, with multiplicity.
    pub fn length(&self) -> usize {
        self.quotient.length()
    }

    /// The number of distinct points. The traces of the powers of a random form obey a recurrence of that order.
    pub fn points(&self, rng: &mut Rng) -> Result<usize, ZeroPivot> {
        let mut field = self.field;
        let algebra = self.quotient.replay(&mut field, &self.coefficients)?;
        let traces = algebra.traces(&mut field);
        Ok(algebra.recurrence_order(field, &traces, rng))
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    pub fn cut(&self) -> &[usize] {
        &self.cut
    }

    /// Records the solution of a slice, whose forms must have generic values.
    pub fn record(&self, recorder: &mut Recorder, slice: &Slice, rng: &mut Rng) -> Result<Algebra, ZeroPivot> {
        let coordinates = parametrise(recorder, &self.system, slice, rng)?.ok_or(ZeroPivot)?;
        let mut table = self.table.clone();
        let mut substitution = Substitution::new(&self.system, &coordinates, &mut table);
        let mut coefficients = vec![Vec::new(); self.supports.len()];
        for (index, support) in self.supports.iter().enumerate().filter(|(_, support)| !support.is_empty()) {
            let terms: FxHashMap<Monomial, Node> =
                substitution.equation(recorder, &mut table, index).into_iter().collect();
            coefficients[index] = support.iter().map(|m| terms.get(m).copied().unwrap_or(Node::ZERO)).collect();
        }
        let quotient = self.quotient.replay(recorder, &coefficients)?;
        Ok(Algebra::new(self.system.ranges(), coordinates, quotient))
    }
}
