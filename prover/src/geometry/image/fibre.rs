//! The recorded algebra of a frame's solutions, when they are finite in number.

use super::frame::Frame;
use super::presolve::{Presolved, Solved};
use super::recorded::Recorded;
use crate::Error;
use crate::arith::matrix::Lu;
use crate::arith::{Arithmetic, Rng, univariate};
use crate::budget::{self, Cost};
use crate::groebner::{Algebra, Quotient, Zeros};
use crate::tape::linear::Matrix;
use crate::tape::{Node, Recorder, ZeroPivot};
use std::collections::BTreeMap;

/// A recording holds about so many bytes for each product.
const BYTES_A_PRODUCT: f64 = 12.0;
/// With more solutions, a further Groebner basis costs less than recording a division that then fails.
const MANY_SOLUTIONS: usize = 100;

pub enum Outcome {
    Empty,
    Finite(Box<Fibre>),
    Infinite,
}

/// Multiplication by an unknown that was solved for.
struct Fraction {
    numerator: Vec<Node>,
    /// None if it is 1.
    denominator: Option<Lu<Node>>,
}

pub struct Fibre {
    algebra: Algebra<Recorder>,
    /// The unknown of each of the algebra's variables.
    kept: Vec<usize>,
    solved: BTreeMap<usize, Fraction>,
}

impl Outcome {
    /// Solves a frame, by dividing where that `may_divide` and does no harm.
    pub fn of(recorder: &mut Recorder, frame: &Frame, may_divide: bool, rng: &mut Rng) -> Result<Outcome, Error> {
        let presolved = Presolved::new(recorder, frame, may_divide);
        let is_kept = |unknown: &usize| presolved.solved.iter().all(|solved| solved.unknown != *unknown);
        let kept: Vec<usize> = (0..frame.unknowns).filter(is_kept).collect();
        let in_kept = |f: &Recorded| f.renamed(|exponents| kept.iter().map(|&unknown| exponents[unknown]).collect());
        let equations: Vec<Recorded> = presolved.equations.iter().map(in_kept).collect();
        let values: Vec<_> = equations.iter().map(|f| f.values(recorder)).collect();
        let quotient = match Quotient::learn(recorder.field(), kept.len(), &values, None, rng) {
            Zeros::Empty => return Ok(Outcome::Empty),
            Zeros::Infinite if presolved.divides() => return Outcome::of(recorder, frame, false, rng),
            Zeros::Infinite => return Ok(Outcome::Infinite),
            Zeros::Finite(quotient) => quotient,
        };
        let length = quotient.length();
        if length > MANY_SOLUTIONS {
            let is_in_kept = |f: &&Recorded| presolved.solved.iter().all(|solved| f.degree_in(solved.unknown) == 0);
            let denominators = presolved.solved.iter().map(|solved| &solved.denominator);
            for denominator in denominators.filter(|f| f.constant().is_none()).filter(is_in_kept) {
                let with_zero = [&values[..], &[in_kept(denominator).values(recorder)]].concat();
                if !matches!(Quotient::learn(recorder.field(), kept.len(), &with_zero, None, rng), Zeros::Empty) {
                    return Outcome::of(recorder, frame, false, rng);
                }
            }
        }
        let products = quotient.cost() as f64 + 2.0 * (length as f64).powi(3);
        budget::admit(Cost::Bytes(products * BYTES_A_PRODUCT), || format!("a slice has {length} solutions"))?;
        let coefficients: Vec<Vec<Node>> = equations.iter().map(|f| f.0.iter().map(|term| term.1).collect()).collect();
        let mut fibre = Fibre { algebra: quotient.replay(recorder, &coefficients)?, kept, solved: BTreeMap::new() };
        let divided = presolved.solved.iter().rev().try_for_each(|solved| fibre.adjoin(recorder, solved));
        match divided {
            Ok(()) => Ok(Outcome::Finite(Box::new(fibre))),
            Err(ZeroPivot) => Outcome::of(recorder, frame, false, rng),
        }
    }
}

impl Fibre {
    /// The number of solutions, with multiplicity.
    pub fn length(&self) -> usize {
        self.algebra.length()
    }

    /// Fails if the denominator is not a unit.
    fn adjoin(&mut self, recorder: &mut Recorder, solved: &Solved) -> Result<(), ZeroPivot> {
        let mut scale = recorder.constant(-1);
        let mut denominator = None;
        if let Some(constant) = solved.denominator.constant() {
            let inverse = recorder.inv(constant)?;
            scale = recorder.mul(scale, inverse);
        } else {
            let element = self.element(recorder, &solved.denominator);
            let columns = self.algebra.multiples(recorder, element);
            denominator = Some(Lu::new(recorder, &columns)?);
        }
        let numerator = self.element(recorder, &solved.numerator);
        self.solved.insert(solved.unknown, Fraction { numerator: recorder.scaled(&numerator, scale), denominator });
        Ok(())
    }

    fn product(&self, recorder: &mut Recorder, a: &[Node], b: &[Node]) -> Vec<Node> {
        let is_scalar = |element: &[Node]| element[1..].iter().all(|entry| entry.is_zero());
        if is_scalar(b) {
            return recorder.scaled(a, b[0]);
        }
        self.algebra.multiplication(recorder, a.to_vec()).apply(recorder, b)
    }

    /// The class of a polynomial in the frame's unknowns.
    pub fn element(&self, recorder: &mut Recorder, f: &Recorded) -> Vec<Node> {
        let Some((&unknown, fraction)) = self.solved.iter().find(|&(&unknown, _)| f.degree_in(unknown) > 0) else {
            let in_kept = f.renamed(|exponents| self.kept.iter().map(|&unknown| exponents[unknown]).collect());
            return self.algebra.element(recorder, in_kept.0.iter().map(|term| (&term.0[..], term.1)));
        };
        let degree = f.degree_in(unknown);
        let mut sum = self.element(recorder, &f.coefficient(unknown, degree));
        for exponent in (0..degree).rev() {
            sum = self.product(recorder, &fraction.numerator, &sum);
            if let Some(denominator) = &fraction.denominator {
                sum = denominator.solve(recorder, &sum);
            }
            let lower = self.element(recorder, &f.coefficient(unknown, exponent));
            sum = sum.into_iter().zip(lower).map(|(a, b)| add(recorder, a, b)).collect();
        }
        sum
    }

    /// Multiplication by a linear polynomial.
    pub fn operator(&self, recorder: &mut Recorder, linear: &Recorded) -> Matrix {
        if let [(exponents, Node::ONE)] = &linear.0[..]
            && let Some(variable) = self.kept.iter().position(|&unknown| exponents[unknown] == 1)
        {
            return self.algebra.matrix(variable);
        }
        let element = self.element(recorder, linear);
        self.algebra.multiplication(recorder, element)
    }

    /// Multiplication by a random linear form, which tells all solutions apart.
    pub fn generic_operator(&self, recorder: &mut Recorder, rng: &mut Rng) -> Matrix {
        let matrices: Vec<Matrix> = (0..self.kept.len()).map(|variable| self.algebra.matrix(variable)).collect();
        let terms: Vec<_> = recorder.random_constants(matrices.len(), rng).into_iter().zip(&matrices).collect();
        Matrix::combination(recorder, self.length(), Node::ZERO, &terms)
    }

    /// The determinant of an operator, up to a sign that is the same at every point.
    pub fn norm(&self, recorder: &mut Recorder, operator: &Matrix) -> Node {
        let mut columns: Vec<Vec<Node>> = (0..self.length()).map(|index| operator.column(index)).collect();
        columns.sort_by_cached_key(|column| column.iter().filter(|entry| !entry.is_zero()).count());
        recorder.determinant(columns)
    }

    /// The powers of the element with this operator, as functions on the solutions.
    pub fn powers(&self, recorder: &mut Recorder, operator: &Matrix) -> Powers {
        let in_algebra = Powers::new(recorder, self.algebra.one(), operator, None);
        let minimal: Vec<u64> = in_algebra.polynomial.iter().map(|&node| recorder.value(node)).collect();
        let field = recorder.field();
        let values = minimal.len() - univariate::gcd(field, &minimal, &univariate::derivative(field, &minimal)).len();
        if values + 1 == minimal.len() {
            return in_algebra;
        }
        // Nilpotents have no trace, so the traces of its products with the powers see only an element's values.
        let mut traces = vec![self.algebra.traces(recorder)];
        while traces.len() < values {
            traces.push(operator.apply_transposed(recorder, &traces[traces.len() - 1]));
        }
        Powers::new(recorder, self.algebra.one(), operator, Some(traces))
    }
}

/// A sum that takes no instruction if a term is zero.
fn add(recorder: &mut Recorder, a: Node, b: Node) -> Node {
    if b.is_zero() { a } else { recorder.add(a, b) }
}

/// The independent powers of a function on the solutions.
pub struct Powers {
    /// Monic and square-free, with the function's values as its roots.
    pub polynomial: Vec<Node>,
    lu: Lu<Node>,
    /// Linear functions through which elements are seen, unless they are taken as they are.
    traces: Option<Vec<Vec<Node>>>,
}

impl Powers {
    fn new(recorder: &mut Recorder, one: Vec<Node>, operator: &Matrix, traces: Option<Vec<Vec<Node>>>) -> Powers {
        let lu = Lu::empty(traces.as_ref().map_or(one.len(), Vec::len));
        let mut powers = Powers { polynomial: Vec::new(), lu, traces };
        let mut power = one;
        loop {
            let seen = powers.seen(recorder, &power);
            if let Some(combination) = powers.lu.push(recorder, &seen) {
                powers.polynomial = combination.into_iter().map(|c| recorder.negated(c)).chain([Node::ONE]).collect();
                return powers;
            }
            power = operator.apply(recorder, &power);
        }
    }

    fn seen(&self, recorder: &mut Recorder, element: &[Node]) -> Vec<Node> {
        match &self.traces {
            Some(traces) => traces.iter().map(|trace| recorder.dot(trace, element)).collect(),
            None => element.to_vec(),
        }
    }

    /// The number of distinct values.
    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// An element as a polynomial in the function, which must tell all solutions apart.
    pub fn express(&self, recorder: &mut Recorder, element: &[Node]) -> Vec<Node> {
        let seen = self.seen(recorder, element);
        self.lu.solve(recorder, &seen)
    }
}
