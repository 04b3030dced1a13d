//! The resultant at one point of the parameters, by the Poisson formula on the faces of a generic flag.
//!
//! On each face it is the norm of the face's last equation over the roots of the others, times powers of the resultants
//! on the facets. docs/soundness/resultant.md shows what follows when one of those vanishes.

use super::equations::{Equations, position};
use crate::Error;
use crate::arith::{Arithmetic, Field, Rng};
use crate::groebner::{Algebra, Lanes, Quotient, Terms, Zeros};
use chowcert_formats::resultant::Face;
use chowcert_formats::{Polynomial, Term};
use rug::Integer;

/// A list of values for each equation, or the rows of a matrix.
pub(super) type Table<V> = Vec<Vec<V>>;

/// The choices that the resultant does not depend on.
pub(super) struct Choices<V> {
    /// For each variable x_t, the c_u of the new coordinate x_t + sum c_u x_u, over the earlier variables of its block.
    pub flag: Table<V>,
    /// The dense equations G of the deformation F + sG. Empty if there is none.
    pub direction: Table<V>,
}

/// Where the substitution of x_t + c x_u for x_t carries the coefficients of one equation.
struct Shear {
    variable: usize,
    entry: usize,
    /// A monomial's exponent of x_t, its position, and that of the monomial times x_u / x_t. High exponents are first.
    moves: Vec<(u32, usize, usize)>,
}

/// The roots of a face's equations.
pub(super) struct Roots {
    /// The positions of the coefficients that are not zero on the face.
    terms: Table<usize>,
    /// The exponents of the last equation's terms, in the face's chart.
    last: Table<u32>,
    /// The algebra of the other equations.
    quotient: Quotient,
}

enum Role {
    /// A facet with a positive exponent has resultant 0.
    Vanishes,
    /// The formula says nothing: some facet is open, or the roots may not be isolated.
    Open,
    /// The Bezout number is 0, and so the norm is 1.
    Rootless,
    Solved(Roots),
}

pub(super) struct Poisson<'a> {
    pub equations: &'a Equations,
    /// Whether the resultant is extrapolated from generic equations.
    pub deformed: bool,
    shears: Table<Shear>,
    roles: Vec<Role>,
}

fn shears(equations: &Equations, monomials: &[Vec<u32>]) -> Vec<Shear> {
    let mut shears = Vec::new();
    for block in equations.eliminand.system.ranges() {
        for (variable, earlier) in block.clone().rev().flat_map(|t| (block.start..t).map(move |u| (t, u))) {
            let lowered = |(from, monomial): (usize, &Vec<u32>)| {
                let mut image = monomial.clone();
                (image[variable], image[earlier]) = (image[variable] - 1, image[earlier] + 1);
                (monomial[variable], from, position(monomials, &image))
            };
            let mut moves: Vec<_> =
                monomials.iter().enumerate().filter(|(_, m)| m[variable] > 0).map(lowered).collect();
            moves.sort_unstable_by(|a, b| b.cmp(a));
            shears.push(Shear { variable, entry: earlier - block.start, moves });
        }
    }
    shears
}

/// A polynomial in the parameters at a point.
fn evaluate<A: Arithmetic>(ring: &mut A, f: &Polynomial, point: &[A::Value]) -> A::Value {
    let factors = |Term { coefficient, exponents }: &Term| {
        let monomial = point.iter().zip(exponents).filter(|&(_, &e)| e > 0).fold(A::ONE, |product, (&x, &e)| {
            let power = ring.power(x, e);
            ring.product(product, power)
        });
        (ring.integer(coefficient), monomial)
    };
    let products: Vec<_> = f.terms.iter().map(factors).collect();
    ring.sum_of_products(products)
}

impl Roots {
    /// Solves all equations but the last. None unless they have this many roots.
    fn learn(
        field: Field,
        terms: Table<usize>,
        mut equations: Vec<Terms>,
        count: usize,
        rng: &mut Rng,
    ) -> Option<Self> {
        let last = equations.pop()?.into_iter().map(|(exponents, _)| exponents).collect();
        match Quotient::learn(field, equations.len(), &equations, Some(count), rng) {
            Zeros::Finite(quotient) if quotient.length() == count => Some(Roots { terms, last, quotient }),
            _ => None,
        }
    }

    /// The algebra of the roots, and the face's last equation in it.
    pub fn solve<A: Lanes>(&self, ring: &mut A, dense: &Table<A::Value>) -> Option<(Algebra<A>, Vec<A::Value>)> {
        let on_face = |(terms, f): (&Vec<usize>, &Vec<A::Value>)| terms.iter().map(|&k| f[k]).collect();
        let mut inputs: Table<A::Value> = self.terms.iter().zip(dense).map(on_face).collect();
        let last = inputs.pop()?;
        let algebra = self.quotient.replay(ring, &inputs).ok()?;
        let element = algebra.element(ring, self.last.iter().map(Vec::as_slice).zip(last));
        Some((algebra, element))
    }
}

impl<'a> Poisson<'a> {
    /// Finds out at a random point how the formula applies, and deforms the equations only if it must.
    pub fn new(equations: &'a Equations, rng: &mut Rng) -> Result<Self, Error> {
        let plain = Self::with(equations, false, rng)?;
        if matches!(plain.roles.last(), Some(Role::Open)) { Self::with(equations, true, rng) } else { Ok(plain) }
    }

    pub fn with(equations: &'a Equations, deformed: bool, rng: &mut Rng) -> Result<Self, Error> {
        let shears = equations.monomials.iter().map(|monomials| shears(equations, monomials)).collect();
        let mut poisson = Poisson { equations, deformed, shears, roles: Vec::new() };
        poisson.learn(rng).ok_or_else(|| Error::unlucky("a random flag was not generic"))?;
        Ok(poisson)
    }

    fn learn(&mut self, rng: &mut Rng) -> Option<()> {
        let (mut field, eliminand) = (rng.field(), &self.equations.eliminand);
        let (point, choices) = (rng.residues(field, self.equations.parameters), self.choices(|| rng.residue(field)));
        let dense = self.dense(&mut field, &point, &choices, 1);
        let mut values: Vec<u64> = Vec::new();
        for face in &eliminand.faces {
            let matters = |block: usize| eliminand.multidegrees[face.dimension()][block] > 0;
            let is_open = |facet: usize| matches!(self.roles[facet], Role::Open);
            let role = if face.facets.iter().any(|&(j, facet)| matters(j) && !is_open(facet) && values[facet] == 0) {
                Role::Vanishes
            } else if face.facets.iter().any(|&(j, facet)| (matters(j) || face.roots() > 0) && values[facet] == 0) {
                Role::Open
            } else if face.roots() == 0 {
                Role::Rootless
            } else {
                let (mut terms, mut affine) = (Vec::new(), Vec::new());
                for (i, f) in dense[..=face.dimension()].iter().enumerate() {
                    let present = self.equations.restricted(i, face).into_iter().filter(|&(k, _)| f[k] != 0);
                    let (positions, equation) = present.map(|(k, monomial)| (k, (monomial, f[k]))).unzip();
                    terms.push(positions);
                    affine.push(equation);
                }
                Role::Solved(Roots::learn(field, terms, affine, face.roots() as usize, rng)?)
            };
            values.push(self.on_face(&mut field, face, &role, &dense, &values)?);
            self.roles.push(role);
        }
        Some(())
    }

    pub fn choices<V>(&self, mut draw: impl FnMut() -> V) -> Choices<V> {
        let mut list = |length: usize| (0..length).map(|_| draw()).collect();
        let flag = self.equations.eliminand.system.sizes.iter().flat_map(|&size| 0..size).map(&mut list).collect();
        Choices {
            flag,
            direction: self.equations.monomials.iter().filter(|_| self.deformed).map(|m| list(m.len())).collect(),
        }
    }

    /// The values of s at which the formula is applied to F + sG: one more than the resultant's degree, or just 0.
    pub fn deformations(&self) -> std::ops::RangeInclusive<u64> {
        if self.deformed { 1..=self.equations.eliminand.whole().total_degree() + 1 } else { 0..=0 }
    }

    /// The faces that have a norm.
    pub fn solved(&self) -> impl Iterator<Item = (&Face, &Roots)> {
        self.equations.eliminand.faces.iter().zip(&self.roles).filter_map(|(face, role)| match role {
            Role::Solved(roots) => Some((face, roots)),
            _ => None,
        })
    }

    /// The coefficients of F + sG in the flag's coordinates. Their determinant is 1, so the resultant is the same.
    pub fn dense<A: Arithmetic>(
        &self,
        ring: &mut A,
        point: &[A::Value],
        choices: &Choices<A::Value>,
        s: u64,
    ) -> Table<A::Value> {
        let (s, mut dense) = (ring.integer(&s.into()), Vec::new());
        for (i, coefficients) in self.equations.coefficients.iter().enumerate() {
            let mut f: Vec<A::Value> =
                coefficients.iter().map(|coefficient| evaluate(ring, coefficient, point)).collect();
            for (value, &slope) in f.iter_mut().zip(choices.direction.get(i).into_iter().flatten()) {
                *value = ring.sum_of_products([(*value, A::ONE), (s, slope)]);
            }
            for Shear { variable, entry, moves } in &self.shears[i] {
                let shift = ring.negated(choices.flag[*variable][*entry]);
                // Horner's rule for a Taylor shift.
                for done in 0..moves.first().map_or(0, |highest| highest.0) {
                    for &(_, from, to) in moves.iter().take_while(|next| next.0 > done) {
                        f[to] = ring.sum_of_products([(f[to], A::ONE), (shift, f[from])]);
                    }
                }
            }
            dense.push(f);
        }
        dense
    }

    fn on_face<A: Lanes>(
        &self,
        ring: &mut A,
        face: &Face,
        role: &Role,
        dense: &Table<A::Value>,
        earlier: &[A::Value],
    ) -> Option<A::Value> {
        let norm = match role {
            Role::Vanishes | Role::Open => return Some(A::ZERO),
            Role::Rootless => A::ONE,
            Role::Solved(roots) => {
                let (algebra, last) = roots.solve(ring, dense)?;
                algebra.norm(ring, last)
            }
        };
        Some(face.facets.iter().fold(norm, |product, &(block, facet)| {
            let power = ring.power(earlier[facet], self.equations.eliminand.multidegrees[face.dimension()][block]);
            ring.product(product, power)
        }))
    }

    /// The resultant of the numerators. None if the point or the prime is not generic.
    pub fn resultant<A: Lanes>(&self, ring: &mut A, point: &[A::Value], rng: &mut Rng) -> Option<A::Value> {
        let choices = self.choices(|| ring.integer(&rng.word().into()));
        let mut terms = Vec::new();
        for s in self.deformations() {
            let (dense, mut values) = (self.dense(ring, point, &choices, s), Vec::new());
            for (face, role) in self.equations.eliminand.faces.iter().zip(&self.roles) {
                values.push(self.on_face(ring, face, role, &dense, &values)?);
            }
            // The finite difference whose order is one more than the degree vanishes, which gives the value at s = 0.
            let weight = Integer::from(*self.deformations().end()).binomial(s as u32);
            terms.push((ring.integer(&if s > 0 && s % 2 == 0 { -weight } else { weight }), values.pop()?));
        }
        Some(ring.sum_of_products(terms))
    }

    /// A random field, a random point of the parameters, and the resultant of the numerators there.
    pub fn probe(&self, rng: &mut Rng) -> Result<(Field, Vec<u64>, u64), Error> {
        let mut field = rng.field();
        let point = rng.residues(field, self.equations.parameters);
        let value = self.resultant(&mut field, &point, rng).ok_or(crate::tape::ZeroPivot)?;
        Ok((field, point, value))
    }
}
