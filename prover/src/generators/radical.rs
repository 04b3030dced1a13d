//! The radical ideal of a smooth affine variety.
//!
//! The cones over a smooth equidimensional variety generate its ideal (Blanco, Jeronimo and Solerno). They are dense and of
//! its full degree, so the answer is chosen from the problem's equations and the reduced Groebner basis of that ideal.

use super::cones::Cones;
use super::memberships::{Smoothness, power, vanish_on};
use super::{choice, points, statement};
use crate::arith::{Field, Rng};
use crate::closure::polynomials::{dehomogenised, lift, monomial, primitive};
use crate::slice::{Ideal, Survey};
use crate::{Error, Options};
use chowcert_formats::chow::Factor;
use chowcert_formats::closure::{self, Closure, numerators, total_degree};
use chowcert_formats::generators::{Claim, Memberships, Radical, RadicalWitness, Witness, flattened};
use chowcert_formats::{Certificate, Polynomial, Problem, Statement, support};
use chowcheck::internals::generators::radical::required_bits;

/// Higher powers are tried only once the generators are known to vanish on the whole variety.
const LIKELY_POWER: usize = 8;

/// An affine problem, with its certified dimension and degree.
pub(super) struct Input<'a> {
    problem: &'a Problem,
    flat: Problem,
    variables: usize,
    equations: Vec<Polynomial>,
    closure: Option<Closure>,
    variety: (support::Claim, support::Witness),
}

/// The sources of the cones that are added to the equations.
#[derive(Default)]
struct Projections<'a> {
    /// To spaces of coordinates. For points these give the radical already (Seidenberg).
    coordinate: Vec<Cones<'a>>,
    general: Option<Cones<'a>>,
}

fn refusal(cause: String) -> Error {
    Error::DoesNotExist(format!("the variety is {cause}; generators needs one that is smooth and equidimensional"))
}

impl<'a> Input<'a> {
    pub fn new(problem: &'a Problem, options: &Options) -> Result<Self, Error> {
        let flat = flattened(problem);
        let Certificate { closure, statement, .. } = crate::support(&flat, options)?;
        let Statement::Support(claim, witness) = statement else { unreachable!("support proves a support") };
        let (variables, equations) = (flat.blocks[0].len(), numerators(problem));
        Ok(Input { problem, flat, variables, equations, closure, variety: (claim, witness) })
    }

    fn dimension(&self) -> usize {
        self.variety.0.dimension.max(0) as usize
    }

    fn most_generators(&self) -> usize {
        (self.variables - self.dimension()) * (self.dimension() + 1)
    }

    fn is_smooth(&self, field: Field, generators: &[Polynomial], rng: &mut Rng) -> Result<bool, Error> {
        Ok(Smoothness::new(field, self.variables, self.dimension(), generators, rng)?.holds)
    }

    fn chow_form(&self, options: &Options, rng: &mut Rng) -> Result<Vec<Factor>, Error> {
        let system = closure::system(&self.flat, self.closure.as_ref().map_or(&[], |found| &found.equations));
        let survey = Survey::new(system, options.max_terms, rng)?;
        if survey.dimension != Some(self.dimension()) {
            return Err(Error::unlucky("two surveys differ in dimension"));
        }
        Ok(crate::chow::factors(&survey, &[self.dimension() + 1], options, rng)?.0)
    }

    fn projections<'f>(&self, factors: &'f [Factor], options: &Options) -> Result<Projections<'f>, Error> {
        let (n, k) = (self.variables, self.dimension());
        let cones = |start: usize, count: usize| {
            let coordinates = [0].into_iter().chain((start..start + count).map(|variable| 1 + variable % n));
            Cones::new(factors, n + 1, coordinates.collect(), options.max_terms)
        };
        let starts = if k + 1 < n { 0..n } else { 0..1 };
        Ok(Projections {
            coordinate: starts.map(|start| cones(start, n.min(k + 1))).collect::<Result<_, _>>()?,
            general: (0 < k && k + 1 < n).then(|| cones(0, n)).transpose()?,
        })
    }

    /// The ideal of the equations and the cones. It defines the top-dimensional part as a set, and is its radical ideal if
    /// that is smooth.
    fn with_cones(&self, projections: &Projections, field: Field) -> Ideal {
        let rng = &mut Rng::new(field.p());
        let mut cone = |cones: &Cones| dehomogenised(&cones.polynomial(&cones.random(field, true, rng)), |v| v > 0);
        let first: Vec<Polynomial> = projections.coordinate.iter().map(&mut cone).collect();
        let mut ideal = Ideal::complete(field, self.variables, self.equations.iter().chain(&first));
        for cones in projections.general.iter().cycle().take(self.most_generators()) {
            let new = ideal.remainder(&cone(cones));
            if new.terms.is_empty() {
                break;
            }
            ideal = Ideal::complete(field, self.variables, ideal.reduced_basis().iter().chain([&new]));
        }
        ideal
    }

    /// The answer, or the reason why there is none.
    pub fn generators(&self, options: &Options, rng: &mut Rng) -> Result<Vec<Polynomial>, Error> {
        let (n, k, field) = (self.variables, self.dimension(), rng.field());
        let Some(slice) = self.variety.0.support.first() else { return Ok(vec![monomial(n, &[])]) };
        options.report("testing for smoothness", 0, 0);
        let is_radical = slice.degree == slice.points && self.is_smooth(field, &self.equations, rng)?;
        let factors = if is_radical { Vec::new() } else { self.chow_form(options, rng)? };
        let projections = if is_radical { Projections::default() } else { self.projections(&factors, options)? };
        let radical = |field: Field| self.with_cones(&projections, field);

        options.report("choosing generators", 0, 0);
        let basis = radical(field).reduced_basis();
        let mut candidates: Vec<(&Polynomial, Option<usize>)> = self.equations.iter().map(|f| (f, None)).collect();
        candidates.extend(basis.iter().zip((0..).map(Some)));
        candidates.sort_by_key(|&(f, in_basis)| (total_degree(f), in_basis.is_some(), f.terms.len()));
        let kept = choice::irredundant(field, n, &candidates.iter().map(|&(f, _)| f).collect::<Vec<_>>());
        let mut kept: Vec<_> = kept.into_iter().map(|index| candidates[index]).collect();
        if !is_radical {
            let residues: Vec<Polynomial> = kept.iter().map(|&(f, _)| f.clone()).collect();
            let likely = (slice.degree - slice.points + 1).min(LIKELY_POWER) as u32;
            let has_power = power(&mut Ideal::complete(field, n, &self.equations), n, &residues, likely).is_some();
            if !has_power && !vanish_on(field, n, &self.equations, &residues, rng) {
                return Err(refusal(format!(
                    "not equidimensional: it has components of dimension {k} and smaller ones"
                )));
            }
            if !self.is_smooth(field, &residues, rng)? {
                let rank = n - k;
                return Err(refusal(format!("not smooth: its Jacobian matrix has rank below {rank} at some point")));
            }
        }

        let mut generators = Vec::new();
        if k == 0 && kept.len() > n {
            kept.retain(|&(f, _)| total_degree(f) == 1);
            generators = points::generators(n, slice.points, radical, rng)?;
        }
        let select = |basis: &[Polynomial]| kept.iter().filter_map(|&(_, index)| basis.get(index?).cloned()).collect();
        generators.extend(lift(select(&basis), rng, |field| Ok(select(&radical(field).reduced_basis())))?);
        generators.extend(kept.iter().filter(|(_, in_basis)| in_basis.is_none()).map(|&(f, _)| f.clone()));
        generators.sort_by_key(|g| (total_degree(g), g.terms.len()));
        if generators.len() > self.most_generators() {
            generators = choice::combined(field, n, &generators, self.most_generators(), rng)?;
        }
        Ok(generators.into_iter().map(primitive).collect())
    }

    /// The certificate for these generators, with no higher powers of them than `most`.
    pub fn certificate(
        &self,
        generators: Vec<Polynomial>,
        most: Option<u32>,
        rng: &mut Rng,
    ) -> Result<Certificate, Error> {
        let claim = Radical { variety: self.variety.0.clone(), generators };
        let (n, field, mut memberships) = (self.variables, rng.field(), Memberships::default());
        if claim.variety.dimension >= 0 {
            let mut ideal = Ideal::complete(field, n, &self.equations);
            let power = power(&mut ideal, n, &claim.generators, most.unwrap_or(u32::MAX)).or(most);
            let power = power.ok_or_else(|| Error::unlucky("no power of a generator lies in the ideal"))?;
            let Smoothness { of_generators, of_minors, .. } =
                Smoothness::new(field, n, self.dimension(), &claim.generators, rng)?;
            memberships = Memberships { power, of_equations: ideal.derivation(), of_generators, of_minors };
        }
        let prime_bits = required_bits(&self.flat, &claim, &memberships);
        let witness = RadicalWitness { variety: self.variety.1.clone(), prime_bits, memberships };
        let statement = statement(Claim::Radical(claim), Witness::Radical(witness));
        Ok(Certificate { problem: self.problem.clone(), closure: self.closure.clone(), statement })
    }
}
