//! The roots on each face of the flags that the checker draws.

use super::poisson::{Choices, Poisson, Table};
use crate::arith::{Field, Rng, matrix};
use crate::groebner::basis::Basis;
use crate::groebner::{Algebra, Terms};
use crate::tape::ZeroPivot;
use crate::{Error, budget};
use chowcert_formats::closure::Derivation;
use chowcert_formats::resultant::{Evidence, Face, Witness};
use chowcert_formats::slice::Sample;
use chowcert_formats::{Int, Problem};
use chowcheck::internals::resultant::{Claimed, Round, rounds};
use rayon::prelude::*;
use rug::Integer;
use std::cmp::Ordering;

/// The matrix of each homogeneous coordinate on the algebra of the roots. Row j is its product with basis vector j.
fn coordinates(
    field: Field,
    face: &Face,
    sizes: &[usize],
    flag: &Table<u64>,
    algebra: &Algebra<Field>,
) -> Vec<Table<u64>> {
    let length = algebra.length();
    let mut variable = 0;
    let mut matrices: Vec<Table<u64>> = Vec::new();
    for (&size, &dimension) in sizes.iter().zip(&face.dimensions) {
        for t in 0..size {
            let mut matrix = vec![vec![0; length]; length];
            for (index, row) in matrix.iter_mut().enumerate() {
                match t.cmp(&dimension) {
                    Ordering::Less => algebra.product(variable, index).for_each(|(k, value)| row[k] = value),
                    Ordering::Equal => row[index] = 1,
                    Ordering::Greater => {}
                }
            }
            variable += usize::from(t < dimension);
            // Back from the flag's coordinates to the problem's.
            for (earlier, &c) in matrices[matrices.len() - t..].iter().zip(&flag[matrices.len()]) {
                add_multiple(field, &mut matrix, field.neg(c), earlier);
            }
            matrices.push(matrix);
        }
    }
    matrices
}

fn add_multiple(field: Field, sum: &mut Table<u64>, factor: u64, matrix: &Table<u64>) {
    for (entry, &other) in sum.iter_mut().flatten().zip(matrix.iter().flatten()) {
        *entry = field.add(*entry, field.mul(factor, other));
    }
}

/// Adds the last coordinate of a sample, at which the linear form `chart` is 1.
fn complete(field: Field, matrices: &mut Vec<Table<u64>>, chart: &[u64]) {
    let (length, inverse) = (matrices[0].len(), field.inv(chart[matrices.len()]));
    let mut spare: Table<u64> =
        (0..length).map(|j| (0..length).map(|k| if j == k { inverse } else { 0 }).collect()).collect();
    for (matrix, &c) in matrices.iter().zip(chart) {
        add_multiple(field, &mut spare, field.neg(field.mul(c, inverse)), matrix);
    }
    matrices.push(spare);
}

/// The univariate sample if the separating form generates the algebra, which fails only at fat points.
fn sample(field: Field, matrices: &[Table<u64>], separator: &[u64]) -> Sample {
    let length = matrices[0].len();
    let mut form = vec![vec![0; length]; length];
    matrices.iter().zip(separator).for_each(|(matrix, &c)| add_multiple(field, &mut form, c, matrix));
    let times_form =
        |power: &Vec<u64>| Some((0..length).map(|k| field.dot(power, form.iter().map(|row| &row[k]))).collect());
    let powers = std::iter::successors(Some((0..length).map(|k| u64::from(k == 0)).collect()), times_form);
    let columns: Table<u64> = powers.take(length + 1).chain(matrices.iter().map(|matrix| matrix[0].clone())).collect();
    let mut rows: Table<u64> = (0..length).map(|k| columns.iter().map(|column| column[k]).collect()).collect();
    if !matrix::echelon(field, &mut rows).0.into_iter().eq(0..length) {
        let integers = |row: &Vec<u64>| row.iter().map(|&entry| Int::new(entry)).collect();
        return Sample::Matrices {
            coordinates: matrices.iter().map(|matrix| matrix.iter().map(integers).collect()).collect(),
        };
    }
    Sample::Univariate {
        modulus: rows.iter().map(|row| Int::new(field.neg(row[length]))).collect(),
        coordinates: (length + 1..columns.len()).map(|v| rows.iter().map(|row| Int::new(row[v])).collect()).collect(),
    }
}

fn samples(poisson: &Poisson, round: &Round) -> Result<Vec<Sample>, ZeroPivot> {
    let (mut field, sizes) = (Field::new(round.prime), &poisson.equations.eliminand.system.sizes);
    let (choices, mut samples) = (Choices { flag: round.flag.clone(), direction: round.direction.clone() }, Vec::new());
    let words = |form: &[Integer]| form.iter().map(Integer::to_u64_wrapping).collect::<Vec<_>>();
    let draw = round.challenge.slice(&[0]);
    for s in poisson.deformations() {
        let dense = poisson.dense(&mut field, &round.point, &choices, s);
        for (face, roots) in poisson.solved() {
            let (algebra, last) = roots.solve(&mut field, &dense).ok_or(ZeroPivot)?;
            let mut matrices = coordinates(field, face, sizes, &round.flag, &algebra);
            matrices.push(algebra.multiples(&mut field, last));
            complete(field, &mut matrices, &words(&draw.chart[0]));
            samples.push(sample(field, &matrices, &words(&draw.separator)));
        }
    }
    Ok(samples)
}

pub(super) fn witness(
    problem: &Problem,
    poisson: &Poisson,
    claim: &impl Claimed,
    nonce: u64,
) -> Result<Witness, Error> {
    let mut witness = Witness { nonce, deformed: poisson.deformed, samples: Vec::new() };
    let meter = crate::questions::parallel_meter();
    let rounds = rounds(problem, &poisson.equations.eliminand, claim, (nonce, poisson.deformed), &meter);
    let rounds = rounds.map_err(super::refusal)?;
    let by_round: Result<Vec<_>, _> = rounds.par_iter().map(|round| samples(poisson, round)).collect();
    witness.samples = by_round?.into_iter().flatten().collect();
    Ok(witness)
}

/// The derivations if there are any, and otherwise samples.
pub(super) fn evidence(
    problem: &Problem,
    poisson: &Poisson,
    claim: &impl Claimed,
    derivations: Option<Vec<Derivation>>,
    rng: &mut Rng,
) -> Result<Evidence, Error> {
    budget::stage("certifying");
    let nonce = rng.word();
    match derivations {
        Some(derivations) => Ok(Evidence::Derivations { nonce, derivations }),
        None => Ok(Evidence::Samples(witness(problem, poisson, claim, nonce)?)),
    }
}

/// Below this many roots, the matrices of a fat point are small enough for a sample.
const FEW_ROOTS: usize = 24;

/// A Groebner basis of the roots on a face, in the problem's own coordinates, where the equations are `dense`.
fn derivation(field: Field, poisson: &Poisson, face: &Face, dense: &Table<u64>, rng: &mut Rng) -> Derivation {
    let system = &poisson.equations.eliminand.system;
    let terms = |(monomials, f): (&Table<u32>, &Vec<u64>)| monomials.iter().cloned().zip(f.iter().copied()).collect();
    let equations = poisson.equations.monomials.iter().zip(dense).take(face.dimension());
    let mut generators: Vec<Terms> = equations.map(terms).collect();
    let monomial = |variable: Option<usize>| (0..system.variables()).map(|v| u32::from(Some(v) == variable)).collect();
    for (block, &dimension) in system.ranges().into_iter().zip(&face.dimensions) {
        for t in block.start + dimension..block.end {
            let mut form: Terms = (block.start..=t).map(|u| (monomial(Some(u)), rng.residue(field))).collect();
            form.extend((t == block.start + dimension).then(|| (monomial(None), 1)));
            generators.push(form);
        }
    }
    let mut basis = Basis::affine(field, system.variables(), &generators, rng);
    basis.solve(face.roots() as usize);
    basis.whole_derivation()
}

/// A derivation for each face, if one has many roots that no univariate sample describes, or many on a line.
pub(super) fn derivations(poisson: &Poisson, rng: &mut Rng) -> Result<Option<Vec<Derivation>>, Error> {
    if poisson.deformed {
        return Ok(None);
    }
    let mut field = rng.field();
    let point = rng.residues(field, poisson.equations.parameters);
    let choices = poisson.choices(|| rng.residue(field));
    let dense = poisson.dense(&mut field, &point, &choices, 0);
    let mut is_fat = false;
    for (_, roots) in poisson.solved().filter(|(face, _)| face.dimension() > 1 && face.roots() as usize >= FEW_ROOTS) {
        let (algebra, _) = roots.solve(&mut field, &dense).ok_or(ZeroPivot)?;
        let function = rng.residues(field, algebra.length());
        is_fat = is_fat || algebra.recurrence_order(field, &function, rng) < algebra.length();
    }
    // To evaluate binary forms of high degree on a sample takes the checker longer than to divide them.
    let whole = poisson.equations.eliminand.whole();
    let is_long_line = whole.dimension() == 1 && whole.roots() as usize >= FEW_ROOTS;
    if !is_fat && !is_long_line {
        return Ok(None);
    }
    let dense = poisson.dense(&mut field, &point, &poisson.choices(|| 0), 0);
    Ok(Some(poisson.solved().map(|(face, _)| derivation(field, poisson, face, &dense, rng)).collect()))
}
