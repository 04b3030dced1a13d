//! Generators of the ideal of an image's components of top dimension.
//!
//! They are found degree by degree, as the relations among the monomials that the earlier ones leave standard.

use super::Source;
use super::grading::random_grading;
use super::relations::{Piece, Sampler};
use super::{Hypersurface, Slice, Slices};
use crate::Error;
use crate::arith::polynomial::{dehomogenised, monomial, primitive, renamed};
use crate::arith::{Field, Rng};
use crate::blackbox::interpolate;
use crate::budget;
use crate::geometry::closure::{Variety, prove};
use crate::geometry::slice::{Survey, ceiling, complement};
use crate::groebner::basis::Basis;
use crate::groebner::{Ideal, Terms};
use chowcert_formats::closure::{self, Closure};
use chowcert_formats::cone::reduced_system;
use chowcert_formats::image::{self, Reduction, with_equations};
use chowcert_formats::{Polynomial, Problem, System};
use std::collections::{BTreeMap, BTreeSet};

/// With more affine generators, nobody tries whether some are redundant.
const MOST_PRUNED: usize = 48;

/// How many generators are wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// Enough to have the right components of top dimension.
    Cycle,
    /// All, as homogeneous polynomials need them.
    Projective,
    /// All, and for an affine variety none that the others make redundant there.
    Fewest,
}

/// Polynomials whose top-dimensional cycle is an image's.
pub struct Generators {
    /// In the declared variables.
    pub polynomials: Vec<Polynomial>,
    /// The homogeneous equations on which the checker will work.
    pub system: System,
    pub proof: image::Ideal,
}

fn basis(field: Field, variables: usize, polynomials: &[Polynomial], rng: &mut Rng) -> Basis {
    let terms = |f: &Polynomial| -> Terms {
        f.terms.iter().map(|term| (term.exponents.clone(), field.of_integer(&term.coefficient))).collect()
    };
    Basis::affine(field, variables, &polynomials.iter().map(terms).collect::<Vec<_>>(), rng)
}

/// Whether a system has the dimension and the multidegrees of the slices.
fn agrees(survey: &Survey, slices: &Slices) -> bool {
    let sizes = &survey.system.sizes;
    let found: BTreeSet<_> = survey.lengths().map(|(cut, length)| (complement(sizes, cut), length)).collect();
    found == slices.met().map(|slice| (slice.shape.index.clone(), slice.points())).collect()
}

fn is_complete_intersection(survey: &Survey) -> bool {
    survey
        .dimension
        .is_none_or(|dimension| survey.system.equations.len() + dimension == survey.system.ambient_dimension())
}

/// Whether the ideal of a complete intersection has no component on which a whole block is zero. The equations that have
/// the block vanish there, so the block and the others must have a higher codimension than there are equations.
fn is_saturated(system: &System, field: Field) -> bool {
    let count = system.equations.len();
    system.ranges().iter().filter(|block| block.len() <= count).all(|block| {
        let others = system.equations.iter().filter(|f| f.terms[0].degree(block) == 0);
        let others: Vec<Polynomial> = others.map(|f| dehomogenised(f, |variable| !block.contains(&variable))).collect();
        let size = Ideal::complete(field, system.variables() - block.len(), &others).size();
        size.is_none_or(|(dimension, _)| dimension + count < system.variables())
    })
}

/// Shows that the graded ring of a system in one block is Cohen-Macaulay, if it is.
fn reduction(survey: &Survey, rng: &mut Rng) -> Result<Option<Reduction>, Error> {
    let (&[size], Some(dimension)) = (&survey.system.sizes[..], survey.dimension) else { return Ok(None) };
    let degree = survey.length(&[dimension]);
    let forms: Vec<Vec<u64>> = (0..=dimension).map(|_| (0..size).map(|_| rng.word() >> 16).collect()).collect();
    let system = reduced_system(&survey.system, &forms);
    let equations: Vec<Polynomial> = system.equations.iter().map(|f| dehomogenised(f, |v| v < size)).collect();
    if basis(rng.field(), size, &equations, rng).solve(degree) != Some(degree) {
        return Ok(None);
    }
    Ok(Some(Reduction { ceiling: ceiling(&system, &[0], degree, rng)?, forms }))
}

/// The monomials outside the leading ones of a homogeneous ideal, one degree after the other.
struct Staircase {
    /// The variables from the greatest to the least.
    order: Vec<usize>,
    degree: u32,
    monomials: Vec<Vec<u32>>,
    leads: Vec<Vec<u32>>,
}

impl Staircase {
    /// A homogenising coordinate is the least of its block, so that no affine generator is solved for it.
    fn new(system: &System, affine: bool) -> Staircase {
        let mut order: Vec<usize> = (0..system.variables()).collect();
        system.ranges().into_iter().for_each(|block| order[block].rotate_left(usize::from(affine)));
        Staircase { degree: 0, monomials: vec![vec![0; order.len()]], leads: Vec::new(), order }
    }

    /// Goes up one degree. The monomials come in increasing graded reverse lexicographic order.
    fn climb(&mut self) {
        let mut next = Vec::new();
        for monomial in &self.monomials {
            budget::checkpoint();
            let last = monomial.iter().rposition(|&exponent| exponent > 0).unwrap_or(0);
            for variable in last..monomial.len() {
                let mut product = monomial.clone();
                product[variable] += 1;
                if !self.leads.iter().any(|lead| lead.iter().zip(&product).all(|(a, b)| a <= b)) {
                    next.push(product);
                }
            }
        }
        let from_least = || self.order.iter().rev();
        next.sort_by(|a, b| from_least().map(|&v| b[v]).cmp(from_least().map(|&v| a[v])));
        self.degree += 1;
        self.monomials = next;
    }

    fn pieces(&self, field: Field, weights: &[u64]) -> Vec<Piece> {
        let mut numbers = BTreeMap::new();
        let mut pieces: Vec<Piece> = Vec::new();
        for monomial in &self.monomials {
            let weight = field.reduce(monomial.iter().zip(weights).map(|(&e, &w)| u128::from(e) * u128::from(w)).sum());
            let number = *numbers.entry(weight).or_insert(pieces.len());
            pieces.resize(pieces.len().max(number + 1), Vec::new());
            pieces[number].push(monomial.clone());
        }
        pieces
    }

    /// Takes the leading monomials of the ideal of these polynomials.
    fn follow(&mut self, field: Field, generators: &[Polynomial], rng: &mut Rng) {
        let reordered = |f| renamed(f, |exponents| self.order.iter().map(|&variable| exponents[variable]).collect());
        let mut basis = basis(field, self.order.len(), &generators.iter().map(reordered).collect::<Vec<_>>(), rng);
        basis.complete();
        let restored = |lead: &&[u16]| {
            let mut exponents = vec![0; lead.len()];
            self.order.iter().zip(*lead).for_each(|(&variable, &exponent)| exponents[variable] = exponent.into());
            exponents
        };
        self.leads = basis.leads().iter().map(restored).collect();
    }

    /// The highest degree in the Groebner basis, which stands in for the regularity.
    fn highest_lead(&self) -> u32 {
        self.leads.iter().map(|lead| lead.iter().sum()).max().unwrap_or(0)
    }
}

/// A grading of the homogeneous coordinates that is as fine as the cone's equations show.
fn homogeneous_grading(cone: &Source, field: Field, rng: &mut Rng) -> Vec<u64> {
    let mut declared = random_grading(cone, field, rng).into_iter();
    let mut weights = Vec::new();
    for &size in &cone.sizes {
        let own = rng.residue(field);
        let block = cone.affine.then_some(0).into_iter().chain(declared.by_ref().take(size));
        weights.extend(block.map(|weight| field.add(weight, own)));
    }
    weights
}

/// Minimal homogeneous generators of a variety that is not empty. If its ring is not Cohen-Macaulay, nothing shows that
/// all have been found, and the search ends once it has passed the degrees of their Groebner basis.
fn search(
    sizes: Vec<usize>,
    cone: &Source,
    slices: &Slices,
    extent: Extent,
    rng: &mut Rng,
) -> Result<(Survey, Option<Reduction>), Error> {
    let field = rng.field();
    let weights = homogeneous_grading(cone, field, rng);
    let mut sampler = Sampler::new(cone, slices, field);
    let mut system = System { sizes, equations: Vec::new() };
    let codimension = system.ambient_dimension() - slices.dimension.unwrap_or(0);
    let mut staircase = Staircase::new(&system, cone.affine);
    let mut is_new = true;
    let mut agreeing = None;
    loop {
        if is_new && system.equations.len() >= codimension {
            agreeing = Some(Survey::new(system.clone(), rng)?).filter(|survey| agrees(survey, slices));
        }
        if let Some(survey) = agreeing.take() {
            if extent == Extent::Cycle || is_complete_intersection(&survey) && is_saturated(&survey.system, field) {
                return Ok((survey, None));
            }
            let reduction = if is_new { reduction(&survey, rng)? } else { None };
            if reduction.is_some() || !is_new && staircase.degree > staircase.highest_lead() {
                return Ok((survey, reduction));
            }
            agreeing = Some(survey);
        }
        if is_new {
            staircase.follow(field, &system.equations, rng);
        }
        if staircase.degree == 1 && system.sizes.len() == 1 && system.equations.len() + 1 == codimension {
            system.equations.push(equation_in_span(cone, &staircase.leads, rng)?);
            let survey = Survey::new(system, rng)?;
            return agrees(&survey, slices).then_some((survey, None)).ok_or_else(wrong_degrees);
        }
        staircase.climb();
        budget::stage(&format!("finding the equations of degree {}", staircase.degree));
        let found = sampler.lift(staircase.pieces(field, &weights), rng)?;
        is_new = !found.is_empty();
        system.equations.extend(found);
    }
}

/// The one generator of a hypersurface, which interpolation finds much faster than a search.
fn equation(cone: &Source, rng: &mut Rng) -> Result<Polynomial, Error> {
    let degree = Slice::new(cone, cone.line(), rng)?.points();
    let packed = interpolate(&Hypersurface::new(cone, degree, rng)?.tuned(cone, rng)?, rng)?;
    packed.to_polynomial(cone.declared()).map_err(Error::unlucky)
}

/// The homogeneous equation of an image that is a hypersurface of a linear space, whose equations have these leads.
fn equation_in_span(cone: &Source, leads: &[Vec<u32>], rng: &mut Rng) -> Result<Polynomial, Error> {
    let declared = cone.declared();
    let is_free = |&variable: &usize| leads.iter().all(|lead| lead[variable + usize::from(cone.affine)] == 0);
    let kept: Vec<usize> = (0..declared).filter(is_free).collect();
    let spread = |own: &[u32]| (0..declared).map(|v| kept.binary_search(&v).map_or(0, |at| own[at])).collect();
    let f = renamed(&equation(&cone.projected(&kept), rng)?, spread);
    Ok(if cone.affine { f.homogenised(std::slice::from_ref(&(0..declared))) } else { f })
}

fn wrong_degrees() -> Error {
    Error::unlucky("the generators do not have the image's degrees")
}

/// Splits affine generators into those that are kept and those that lie in the ideal of these.
fn pruned(mut kept: Vec<Polynomial>, variables: usize, least: usize, field: Field) -> [Vec<Polynomial>; 2] {
    let mut dropped = Vec::new();
    for index in (0..kept.len()).rev() {
        if kept.len() <= least || kept.len() > MOST_PRUNED {
            break;
        }
        let others = kept[..index].iter().chain(&kept[index + 1..]);
        if Ideal::complete(field, variables, others).contains(&kept[index]) {
            dropped.push(kept.remove(index));
        }
    }
    [kept, dropped]
}

impl Generators {
    fn new(
        space: &Problem,
        polynomials: Vec<Polynomial>,
        survey: &Survey,
        closure: Option<Closure>,
        reduction: Option<Reduction>,
        rng: &mut Rng,
    ) -> Result<Generators, Error> {
        let further = closure.as_ref().map_or(&[][..], |closure| &closure.equations);
        let system = closure::system(&with_equations(space, &polynomials), further);
        let proof = image::Ideal { closure, ceilings: survey.ceilings(rng)?, reduction };
        Ok(Generators { polynomials, system, proof })
    }

    /// These polynomials, which vanish on the image, if their top-dimensional cycle is the image's.
    pub fn given(
        space: &Problem,
        polynomials: Vec<Polynomial>,
        slices: &Slices,
        rng: &mut Rng,
    ) -> Result<Option<Generators>, Error> {
        let Variety { survey, closure } = Variety::new(&with_equations(space, &polynomials), rng)?;
        if !agrees(&survey, slices) {
            return Ok(None);
        }
        let reduction = if is_complete_intersection(&survey) { None } else { reduction(&survey, rng)? };
        Generators::new(space, polynomials, &survey, closure, reduction, rng).map(Some)
    }

    /// Generators for the image of a cone whose variables `space` declares.
    pub fn find(
        space: &Problem,
        cone: &Source,
        slices: &Slices,
        extent: Extent,
        rng: &mut Rng,
    ) -> Result<Generators, Error> {
        let Some(dimension) = slices.dimension else {
            return Generators::given(space, vec![monomial(cone.declared(), &[])], slices, rng)?
                .ok_or_else(wrong_degrees);
        };
        if cone.has_lines() && dimension + 1 == cone.dimensions().iter().sum::<usize>() {
            return Generators::given(space, vec![equation(cone, rng)?], slices, rng)?.ok_or_else(wrong_degrees);
        }
        let (survey, reduction) = search(with_equations(space, &[]).system().sizes, cone, slices, extent, rng)?;
        let starts: Vec<usize> = survey.system.ranges().iter().map(|block| block.start).collect();
        let is_declared = |variable: usize| !(space.affine && starts.contains(&variable));
        let polynomials = survey.system.equations.iter().map(|f| dehomogenised(f, is_declared));
        let polynomials: Vec<Polynomial> = polynomials.map(primitive).collect();
        if !space.affine || extent != Extent::Fewest {
            return Generators::new(space, polynomials, &survey, None, reduction, rng);
        }
        let [kept, dropped] = pruned(polynomials, cone.declared(), cone.declared() - dimension, rng.field());
        if dropped.is_empty() {
            return Generators::new(space, kept, &survey, None, reduction, rng);
        }
        let problem = with_equations(space, &kept);
        let survey = Survey::new(closure::system(&problem, &dropped), rng)?;
        let reduction = if reduction.is_some() { self::reduction(&survey, rng)? } else { None };
        let closure = prove(&problem, dropped, rng)?;
        Generators::new(space, kept, &survey, Some(closure), reduction, rng)
    }

    /// Whether they are known to have no components of lower dimension, also at infinity.
    pub fn are_unmixed(&self, slices: &Slices) -> bool {
        let is_few = |dimension: usize| self.system.equations.len() + dimension == self.system.ambient_dimension();
        self.proof.reduction.is_some() || slices.dimension.is_none_or(is_few)
    }
}

/// The first of some polynomials in the declared variables that does not vanish on the components of top dimension.
pub fn first_not_vanishing(
    space: &Problem,
    polynomials: &[Polynomial],
    cone: &Source,
    slices: &Slices,
    rng: &mut Rng,
) -> Result<Option<usize>, Error> {
    let mut sampler = Sampler::new(cone, slices, rng.field());
    for (index, f) in with_equations(space, polynomials).system().equations.iter().enumerate() {
        if !sampler.vanishes(f)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}
