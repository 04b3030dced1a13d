//! The roots at infinity.
//!
//! **Lemma Z12.** Each root lies in one cell, which is an affine space, and every cell but the first lies at infinity.
//! If drawn charts in the later blocks miss all roots whose cells begin alike, there are none.

use super::super::validate_parts;
use super::basis::{Basis, pay_for_generators};
use super::{Setting, census};
use crate::{Rejection, Rule};
use chowcert_formats::closure::Derivation;
use chowcert_formats::solutions::{Infinity, Locus, Piece};

faults! {
    /// Why the number of roots at infinity is not proved. Pieces count from 1.
    pub enum Fault {
        Rule::Statement("roots (at infinity)") => {
            Kind: "the claim and the witness differ on whether there are infinitely many",
            NotAtInfinity: "the witness does not name a cell at infinity and coordinates of the problem",
            Finite: "the witness for infinitely many has finitely many points",
            Order { number: usize }: "piece {number} does not begin with the next cell",
            Uncovered: "the pieces leave a cell out",
            Chart { number: usize }: "piece {number} has points, but does not name one whole cell",
            Count { found: usize }: "the number of roots at infinity is {found}",
        }
    }
}

/// The shortest beginning of a cell that follows all cells that begin like this one.
fn after(cell: &[u32], sizes: &[usize]) -> Option<Vec<u32>> {
    let block = (0..cell.len()).rfind(|&block| cell[block] as usize + 1 < sizes[block])?;
    Some([&cell[..block], &[cell[block] + 1]].concat())
}

/// The roots whose cells begin like this one, which must fit the problem.
fn locus(setting: &Setting, number: usize, cell: &[u32], variables: usize) -> Result<Locus, Rejection> {
    let Setting { problem, inequations, challenge, field } = setting;
    field.admit_draw(variables)?;
    field.meter().work(&[16, variables, variables])?;
    // Equations that are zero are passed over, and so they are not among the generators that are paid for below.
    field.meter().work(&[16, problem.equations.len()])?;
    let chart = |block: usize, size: usize| challenge.residues("chart", &[number, block], size);
    let locus = Locus::in_cell(problem, inequations, cell, chart);
    pay_for_generators(&locus, field)?;
    Ok(locus)
}

fn check_infinite(
    setting: &Setting,
    sizes: &[usize],
    cell: &[u32],
    zeros: &[u32],
    derivation: &Derivation,
) -> Result<(), Rejection> {
    let variables = sizes.iter().sum::<usize>();
    let fits = cell.len() == sizes.len() && cell.iter().zip(sizes).all(|(&first, &size)| (first as usize) < size);
    let are_coordinates = zeros.len() < variables && zeros.iter().all(|&zero| (zero as usize) < variables);
    ensure!(fits && are_coordinates && cell.iter().any(|&first| first > 0), Fault::NotAtInfinity);
    let mut locus = locus(setting, 1, cell, variables)?;
    zeros.iter().for_each(|&zero| locus.push_zero(zero as usize));
    let mut basis = Basis::follow(&setting.field, &locus, None, derivation)?;
    basis.confirm(setting, 1)?;
    ensure!(!basis.is_finite()?, Fault::Finite);
    Ok(())
}

/// The number of distinct roots in pieces that cover all cells at infinity.
fn count(setting: &Setting, sizes: &[usize], pieces: &[Piece]) -> Result<usize, Rejection> {
    let field = &setting.field;
    let variables = sizes.iter().sum::<usize>();
    let mut next = after(&vec![0; sizes.len()], sizes);
    let mut total = 0;
    for (Piece { cell, separator, parts, census }, number) in pieces.iter().zip(1..) {
        let rest = next.and_then(|start| cell.strip_prefix(&start[..]));
        let is_next = cell.len() <= sizes.len() && rest.is_some_and(|rest| rest.iter().all(|&first| first == 0));
        ensure!(is_next, Fault::Order { number });
        ensure!(parts.is_empty() || cell.len() == sizes.len(), Fault::Chart { number });
        validate_parts(variables, separator, parts, false, field.meter())?;
        let locus = locus(setting, number, cell, variables)?;
        let points = census::points(field, std::slice::from_ref(&(0..variables)), &locus, separator, parts)?;
        census::check_distinct(field, &points)?;
        census::check(setting, number, &locus, parts, &points, census)?;
        total += parts.iter().map(|part| part.polynomial.len() - 1).sum::<usize>();
        next = after(cell, sizes);
    }
    ensure!(next.is_none(), Fault::Uncovered);
    Ok(total)
}

pub(super) fn check(setting: &Setting, claimed: Option<usize>, witness: &Infinity) -> Result<(), Rejection> {
    let sizes: Vec<usize> = setting.problem.blocks.iter().map(|block| block.len() + 1).collect();
    match (claimed, witness) {
        (None, Infinity::Infinite { cell, zeros, derivation }) => {
            check_infinite(setting, &sizes, cell, zeros, derivation)
        }
        (Some(claimed), Infinity::Finite(pieces)) => {
            let found = count(setting, &sizes, pieces)?;
            ensure!(found == claimed, Fault::Count { found });
            Ok(())
        }
        _ => Err(Fault::Kind.into()),
    }
}
