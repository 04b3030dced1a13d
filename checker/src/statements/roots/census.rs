//! No root is missing, by Groebner bases of the affine system and of its strata at infinity.
//!
//! **Lemma Z5.** The norm of a drawn affine form on the algebra of the isolated roots determines them, with their
//! multiplicities.
//!
//! **Lemma Z6.** In the coordinate ring A, the functions of finite support are the largest subspace, among those of low
//! degree, that a drawn linear form maps into itself. For a drawn one, u, the algebra of the isolated roots is A\[1/u\].

use super::Extent;
use super::groebner::{Basis, Monomial, Sum, degree, divides, monomial, product};
use super::representation::Points;
use crate::arithmetic::{Field, Poly};
use crate::challenge::Challenge;
use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::roots::Claim;
use chowcert_formats::{Polynomial, Problem, System, Term};
use rug::Integer;
use std::collections::BTreeMap;

const COMPLETE: Rule = Rule::Statement("roots (completeness)");
const INFINITY: Rule = Rule::Statement("roots (at infinity)");

/// The coordinate ring of an affine scheme modulo q. Its monomials have room for one more variable, the inverse of u.
struct Ring<'a> {
    field: &'a Field,
    challenge: &'a Challenge,
    meter: &'a Meter,
    extent: &'a mut Extent,
    basis: Basis<'a>,
    /// The variables in use, and the length of a list of exponents.
    variables: usize,
    width: usize,
}

impl<'a> Ring<'a> {
    fn new(
        variables: usize,
        field: &'a Field,
        challenge: &'a Challenge,
        meter: &'a Meter,
        extent: &'a mut Extent,
    ) -> Self {
        Ring { field, challenge, meter, extent, basis: Basis::new(field, meter), variables, width: variables + 1 }
    }

    /// A variable, or 1 for `None`.
    fn variable(&self, index: Option<usize>) -> Monomial {
        monomial((0..self.width).map(|v| i64::from(Some(v) == index)))
    }

    /// The affine form with these coefficients: the constant, and then one for each variable from `first` on.
    fn form(&self, first: usize, coefficients: &[Integer]) -> Sum {
        let term = |(i, c): (usize, &Integer)| (self.variable(i.checked_sub(1).map(|i| first + i)), c.clone());
        coefficients.iter().enumerate().map(term).collect()
    }

    fn sum(&self, f: &Polynomial) -> Sum {
        let exponents = |term: &Term| monomial(term.exponents.iter().map(|&e| e.into()).chain([0]));
        f.terms.iter().map(|term| (exponents(term), term.coefficient.0.clone())).collect()
    }

    fn divide_by(&mut self, generators: Vec<Sum>, label: &str) -> Result<(), Rejection> {
        self.basis.extend(generators, self.challenge, label)?;
        self.extent.degree = self.extent.degree.max(self.basis.sugar);
        Ok(())
    }

    /// Whether a large power of each variable takes the monomial into the ideal of these leading monomials.
    fn is_enclosed(&self, leads: &[&Monomial], monomial: &Monomial) -> bool {
        let places = || self.width + 1 - self.variables..=self.width;
        places().all(|free| leads.iter().any(|lead| places().all(|i| i == free || lead[i] <= monomial[i])))
    }

    fn is_finite(&self) -> bool {
        self.is_enclosed(&self.basis.leads(), &self.variable(None))
    }

    /// The standard monomials that meet a condition, which their divisors must meet too.
    fn standard(&self, condition: impl Fn(&Monomial) -> bool) -> Result<Vec<Monomial>, Rejection> {
        let leads = self.basis.leads();
        let (mut found, mut pending) = (Vec::new(), vec![(self.variable(None), 0)]);
        while let Some((monomial, last)) = pending.pop() {
            self.meter.work(&[leads.len() + 16, self.width, self.width])?;
            self.meter.memory(&[found.len() + pending.len(), 64 + 8 * self.width])?;
            if condition(&monomial) && !leads.iter().any(|lead| divides(lead, &monomial)) {
                pending.extend((last..self.variables).map(|v| (product(&monomial, &self.variable(Some(v))), v)));
                found.push(monomial);
            }
        }
        Ok(found)
    }

    /// The products of a form and some standard monomials, on those monomials and then on any others that occur.
    fn products(&mut self, form: &Sum, monomials: &[Monomial]) -> Result<Vec<Poly>, Rejection> {
        let size = monomials.len();
        self.extent.size = self.extent.size.max(size);
        self.extent.degree = monomials.iter().map(|m| degree(m) + 1).fold(self.extent.degree, u64::max);
        let mut positions: BTreeMap<Monomial, usize> = monomials.iter().cloned().zip(0..).collect();
        let mut rows = Vec::new();
        for monomial in monomials {
            self.meter.work(&[positions.len(), self.field.cost()])?;
            self.meter.memory(&[4, size, positions.len(), self.field.bytes()])?;
            let mut row = vec![Integer::new(); size];
            for (term, c) in self.basis.reduce(form.iter().map(|(m, c)| (product(m, monomial), c.clone())).collect())? {
                let next = positions.len();
                let position = *positions.entry(term).or_insert(next);
                row.resize(row.len().max(position + 1), Integer::new());
                row[position] = c;
            }
            rows.push(row);
        }
        Ok(rows)
    }

    /// The matrix of multiplication by an affine form, if the scheme is finite.
    fn matrix(&mut self, form: &[Integer]) -> Result<Vec<Vec<Integer>>, Rejection> {
        let monomials = self.standard(|_| true)?;
        self.meter.work(&[2, monomials.len(), monomials.len(), monomials.len(), self.field.cost()])?;
        self.products(&self.form(0, form), &monomials)
    }

    /// Removes the components of positive dimension, by Lemma Z6.
    fn keep_isolated_points(&mut self) -> Result<(), Rejection> {
        // The leading monomial of a function of finite support is enclosed, and so lies under the leads' corner.
        let (field, leads) = (self.field, self.basis.leads());
        let under = |m: &Monomial| (2..=self.width).all(|i| leads.iter().any(|lead| m[i] < lead[i]));
        let top = self.standard(under)?.iter().filter(|m| self.is_enclosed(&leads, m)).map(degree).max();
        let monomials = self.standard(|m| Some(degree(m)) <= top)?;
        let form = self.form(0, &self.challenge.residues("stable", &[], self.variables + 1));
        let (size, products) = (monomials.len(), self.products(&form, &monomials)?);
        let padded = |vector: &[Integer]| [vector, &vec![Integer::new(); size - vector.len()]].concat();
        let mut space: Vec<Poly> = (0..size).map(|k| [vec![Integer::new(); k], vec![1.into()]].concat()).collect();
        loop {
            // In an echelon form of the pairs (0, b) and (b, form * b), those (b, 0) have form * b in the space.
            let image = |b: &Poly| [padded(b), field.combine(b.iter().zip(&products))].concat();
            let (mut echelon, longest) = (BTreeMap::<usize, Poly>::new(), products.iter().map(Vec::len).max());
            let scalars = space.iter().flatten().filter(|scalar| !scalar.is_zero()).count();
            self.meter.work(&[scalars + 16 * size, size + longest.unwrap_or(0), field.cost()])?;
            for pair in space.iter().map(|b| [padded(&[]), b.clone()].concat()).chain(space.iter().map(image)) {
                let mut pair = field.polynomial(pair);
                while let Some(known) = echelon.get(&pair.len()) {
                    self.meter.work(&[3, pair.len(), field.cost()])?;
                    pair = field.combine([(Integer::ONE, &pair), (&*pair[pair.len() - 1].as_neg(), known)]);
                }
                echelon.insert(pair.len(), field.monic(&pair));
            }
            let smaller: Vec<Poly> = echelon.into_values().filter(|pair| pair.len() <= size).collect();
            if std::mem::replace(&mut space, smaller).len() == space.len() {
                break;
            }
        }
        // The zeros of u stay, so that the sugar degree does not depend on the draw.
        let u = padded(&field.combine(self.challenge.residues("isolated", &[], space.len()).iter().zip(&space)));
        let inverse = self.variable(Some(self.variables));
        let terms = monomials.iter().map(|m| product(m, &inverse)).zip(u).chain([(self.variable(None), (-1).into())]);
        self.variables += 1;
        self.divide_by(vec![terms.collect()], "inverse")
    }
}

/// Verifies the isolated roots, their multiplicities, the larger components and the roots at infinity.
pub(super) fn check(
    problem: &Problem,
    claim: &Claim,
    parts: &[Points],
    challenge: &Challenge,
    meter: &Meter,
) -> Result<Extent, Rejection> {
    let (field, n, mut extent) = (&Field::new(challenge.prime()), claim.separator.len(), Extent::default());
    let mut ring = Ring::new(n, field, challenge, meter, &mut extent);
    ring.divide_by(problem.equations.iter().map(|equation| ring.sum(&equation.numerator)).collect(), "affine")?;
    let (infinite, claimed) = (!ring.is_finite(), claim.larger_components);
    ensure!(
        infinite == claimed,
        COMPLETE,
        "the affine solution set is {}",
        if infinite { "infinite" } else { "finite" }
    );
    if infinite {
        ring.keep_isolated_points()?;
        ensure!(ring.is_finite(), COMPLETE, "the draw does not separate the isolated roots");
    }
    let form = challenge.residues("norm", &[], n + 1);
    let mut sides = [field.determinant(ring.matrix(&form)?), Integer::from(1)];
    for (points, part) in parts.iter().zip(&claim.parts) {
        for (side, factor) in sides.iter_mut().rev().zip(points.norm_of_form(&form)?) {
            *side = field.reduce(field.power(&factor, part.multiplicity as usize) * &*side);
        }
    }
    ensure!(sides[0] == sides[1], COMPLETE, "the isolated roots or their multiplicities are not the claimed ones");

    let found = count_at_infinity(&problem.system(), challenge, meter, &mut extent)?;
    let count = found.map_or("infinite".into(), |count| count.to_string());
    ensure!(found == claim.at_infinity, INFINITY, "the number of roots at infinity is {count}");
    Ok(extent)
}

/// Sorts the roots at infinity by the first block in which they are so. From there on the charts are drawn.
fn count_at_infinity(
    system: &System,
    challenge: &Challenge,
    meter: &Meter,
    extent: &mut Extent,
) -> Result<Option<usize>, Rejection> {
    let (field, blocks, mut total) = (&Field::new(challenge.prime()), system.ranges(), 0);
    for first in 0..blocks.len() {
        meter.work(&[32, system.variables(), system.variables() + field.cost()])?;
        let mut ring = Ring::new(system.variables(), field, challenge, meter, extent);
        let mut generators = vec![ring.form(blocks[first].start, &[0.into(), 1.into()])];
        for (index, block) in blocks.iter().enumerate() {
            let chart = if index < first { vec![1.into()] } else { challenge.residues("chart", &[index], block.len()) };
            generators.push(ring.form(block.start, &[vec![(-1).into()], chart].concat()));
        }
        generators.extend(system.equations.iter().map(|f| ring.sum(f)));
        ring.divide_by(generators, &format!("stratum {first}"))?;
        if !ring.is_finite() {
            return Ok(None);
        }
        let matrix = ring.matrix(&challenge.residues("points", &[], system.variables() + 1))?;
        total += field.distinct_roots(&field.characteristic_polynomial(matrix));
    }
    Ok(Some(total))
}
