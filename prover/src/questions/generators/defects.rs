//! Seeing that a variety is singular or not equidimensional, without knowing its radical ideal.

use super::points::Points;
use crate::Error;
use crate::arith::Rng;
use crate::arith::polynomial::with_exponents;
use crate::geometry::structure::{branches, echelon_forms, is_cohen_macaulay};
use crate::groebner::Ideal;
use chowcert_formats::Polynomial;
use chowcert_formats::closure::total_degree;

/// Only so many branches are held against each other.
const MOST_BRANCHES: usize = 40;

/// Why a variety has no generators.
#[derive(Clone, Copy, Debug)]
pub(super) enum Defect {
    /// It has components of several dimensions.
    Mixed,
    /// Its components of top dimension have a singular point.
    Singular,
}

/// A scheme of positive dimension that is not smooth of pure dimension, though its reduced variety may be.
pub(super) struct Scheme<'a> {
    pub ideal: &'a mut Ideal,
    pub generators: &'a [Polynomial],
    pub dimension: usize,
    pub degree: usize,
}

fn top_form(f: &Polynomial) -> Polynomial {
    let degree = total_degree(f);
    Polynomial { terms: f.terms.iter().filter(|term| term.exponents.iter().sum::<u32>() == degree).cloned().collect() }
}

impl Scheme<'_> {
    /// The initial ideal of an equidimensional variety is equidimensional (Kalkbrener and Sturmfels). If it is also
    /// square-free, the scheme is reduced.
    fn by_leading_monomials(&self, rng: &mut Rng) -> Result<Option<Defect>, Error> {
        let variables = self.ideal.variables();
        let leads = self.ideal.leads();
        let is_square_free = leads.iter().flatten().all(|&exponent| exponent <= 1);
        let monomials: Vec<Polynomial> = leads.into_iter().map(with_exponents).collect();
        let Some(subspaces) = branches(variables, &monomials, variables, rng)? else { return Ok(None) };
        if subspaces.iter().any(|subspace| subspace.len() + self.dimension > variables) {
            return Ok(Some(Defect::Mixed));
        }
        Ok(is_square_free.then_some(Defect::Singular))
    }

    /// A smaller branch that misses all large ones is a component. Two large ones that are complete intersections, and so
    /// have no smaller component, are singular where they cross.
    fn by_branches(&self, found: &[Vec<Polynomial>]) -> Option<Defect> {
        let variables = self.ideal.variables();
        let dimension = |first: &[Polynomial], second: &[Polynomial]| {
            Ideal::complete(self.ideal.field(), variables, first.iter().chain(second)).size().map(|size| size.0)
        };
        let (large, small): (Vec<_>, Vec<_>) =
            found.iter().partition(|own| dimension(own, &[]) == Some(self.dimension));
        let is_apart = |own: &&Vec<Polynomial>| {
            dimension(own, &[]).is_some() && large.iter().all(|other| dimension(own, other).is_none())
        };
        if small.iter().take(MOST_BRANCHES).any(is_apart) {
            return Some(Defect::Mixed);
        }
        let pure = large.iter().filter(|own| own.len() + self.dimension == variables);
        let pure: Vec<_> = pure.take(MOST_BRANCHES).collect();
        let mut pairs =
            pure.iter().enumerate().flat_map(|(later, own)| pure[..later].iter().map(move |other| (own, other)));
        let do_cross = pairs.any(|(own, other)| dimension(own, other).is_some_and(|common| common < self.dimension));
        do_cross.then_some(Defect::Singular)
    }

    /// The number of distinct points on a random slice, which may be made to pass through the origin.
    fn points(&self, through_origin: bool, rng: &mut Rng) -> Result<usize, Error> {
        let field = self.ideal.field();
        let variables = self.ideal.variables();
        let forms = echelon_forms(field, variables, self.dimension, !through_origin, rng);
        Ok(Points::new(Ideal::complete(field, variables, forms.iter().chain(self.generators)))?.count(rng))
    }

    /// A slice through a singular point has fewer points than others, and one through a point off the components of top
    /// dimension has more. And a scheme without smaller or embedded components is reduced if its slices are.
    fn by_slices(&mut self, rng: &mut Rng) -> Result<Option<Defect>, Error> {
        let variables = self.ideal.variables();
        let points = self.points(false, rng)?;
        let has_origin =
            self.generators.iter().flat_map(|g| &g.terms).all(|term| term.exponents.iter().any(|&e| e > 0));
        let through_origin = if has_origin { self.points(true, rng)? } else { points };
        if through_origin != points {
            return Ok(Some(if through_origin < points { Defect::Singular } else { Defect::Mixed }));
        }
        if points < self.degree {
            return Ok(None);
        }
        let at_infinity: Vec<Polynomial> = self.ideal.reduced_basis().iter().map(top_form).collect();
        let is_unmixed = self.generators.len() + self.dimension == variables
            || is_cohen_macaulay(self.ideal.field(), variables, &at_infinity, self.dimension, self.degree, rng);
        Ok(is_unmixed.then_some(Defect::Singular))
    }

    /// A defect of the reduced variety, if one shows. `found` are its branches, or none if they are not known.
    pub fn defect(&mut self, found: &[Vec<Polynomial>], rng: &mut Rng) -> Result<Option<Defect>, Error> {
        match self.by_leading_monomials(rng)?.or_else(|| self.by_branches(found)) {
            None => self.by_slices(rng),
            defect => Ok(defect),
        }
    }
}
