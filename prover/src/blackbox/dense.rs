//! Interpolation of a dense polynomial in few variables, from whole lines.
//!
//! Where a black box gets a value from the points of a line, it can give the polynomial on that line for little more. On
//! lines along one axis, each power of that variable has a coefficient in the others, and they all share their points.

use super::coefficients::{Candidate, Image, Interpolation, Lifted, Residues, reconstruct};
use super::discovery::terms_if_few;
use super::plan::Plan;
use super::polynomial::Listing;
use super::profile::Profile;
use super::scale::Scale;
use super::{BlackBox, Monomials, Support};
use crate::Error;
use crate::arith::{Field, Rng, univariate};
use crate::budget::{self, Cost};
use crate::modular::{Source, Tally, evaluate};
use crate::tape::Tape;
use chowcert_formats::Packed;

/// With more possible terms, they are not listed.
pub(super) const MOST_TERMS: f64 = 4e6;
/// A polynomial whose terms show in a table of this size is too small to gain anything.
const SMALL_TABLE: usize = 64;
/// A table shows the number of terms if it has a cell for every eight. Finding a term takes about three values.
const VALUES_A_CELL: f64 = 24.0;

/// A polynomial on lines along one axis.
pub struct Axis {
    pub variable: usize,
    /// From a point to the monic polynomial in that variable of which the polynomial is a multiple there, without its
    /// leading term. The point's own entry for the variable is not read.
    pub tape: Tape,
}

/// Adds the monomials that a profile allows and that begin with `start`, by decreasing exponents.
fn list(profile: &Profile, start: &mut Vec<u16>, left: usize, monomials: &mut Support) {
    let variable = start.len();
    let Some(&degrees) = profile.degrees.get(variable) else { return monomials.push(start) };
    budget::checkpoint();
    let range = profile.fixed_exponent(variable, start).map_or(0..=u64::from(degrees.high), |fixed| fixed..=fixed);
    for exponent in range.rev().filter(|&exponent| exponent <= left as u64 && degrees.contains(exponent)) {
        start.push(exponent as u16);
        list(profile, start, left - exponent as usize, monomials);
        start.pop();
    }
}

struct Dense<'a> {
    f: &'a dyn BlackBox,
    axis: &'a Axis,
    scale: &'a Scale<'a>,
    /// Its support number k is that of the coefficient of the k-th power.
    plan: Plan<Support>,
    monomials: Support,
    /// The position of each monomial in the support of its power.
    places: Vec<usize>,
}

impl Dense<'_> {
    /// The leading coefficient on the line through each of some points.
    fn leads(&self, field: Field, points: &[u64], monic: &[u64]) -> Result<Vec<u64>, Error> {
        let lines = points.chunks(self.f.variables()).zip(monic.chunks(self.axis.tape.outputs()));
        let at_point = |(point, lower): (&[u64], &[u64])| {
            univariate::evaluate(field, &[lower, &[1]].concat(), point[self.axis.variable])
        };
        let mut leads = self.f.values(field, points)?;
        super::factor::divide_values(field, &mut leads, lines.map(at_point).collect(), 1)?;
        Ok(leads)
    }

    /// Forgets the monomials whose coefficients are zero.
    fn prune(&mut self, coefficients: &mut Vec<u64>) {
        let mut monomials = Support::new(self.f.variables());
        let occurring = || (0..coefficients.len()).filter(|&index| coefficients[index] != 0);
        occurring().for_each(|index| monomials.push(self.monomials.get(index)));
        self.places = occurring().map(|index| self.places[index]).collect();
        self.monomials = monomials;
        coefficients.retain(|&coefficient| coefficient != 0);
    }
}

impl Interpolation for Dense<'_> {
    type Exact = Packed;

    fn residues(&self) -> usize {
        self.places.len()
    }

    fn points(&self) -> usize {
        self.plan.points()
    }

    fn image(&self, field: Field, tally: &Tally, rng: &mut Rng) -> Result<Residues, Error> {
        let Axis { variable, tape } = self.axis;
        let degree = tape.outputs();
        let grid = self.plan.grid(field, rng);
        let run = |field, points: &[u64]| Ok(tape.run(field, &[], points)?);
        let source = Source { outputs: degree, values: &run, tape: Some((tape, Vec::new())) };
        let monic = evaluate(&source, &grid.orbits(), tally)?;
        // In the variable of full degree, all lines have one leading coefficient.
        let distinct = if degree == self.f.degree() { 1 } else { self.plan.points() };
        let leads = self.leads(field, &grid.points().take(distinct).collect::<Vec<_>>().concat(), &monic)?;
        let of_power = |power: usize| {
            let value = |(lower, &lead): (&[u64], &u64)| lower.get(power).map_or(lead, |&own| field.mul(own, lead));
            grid.coefficients(power, monic.chunks(degree).zip(leads.iter().cycle()).map(value).collect())
        };
        let by_power: Vec<Vec<u64>> = (0..=degree).map(of_power).collect();
        let listed = self.monomials.iter().zip(&self.places);
        Ok(vec![listed.map(|(monomial, &place)| by_power[usize::from(monomial[*variable])][place]).collect()])
    }

    fn assemble(&self, candidate: &Candidate, rng: &mut Rng) -> Result<Lifted<Packed>, Error> {
        let write = |term: usize, exponents: &mut [u16]| exponents.copy_from_slice(self.monomials.get(term));
        let listing =
            Listing { f: self.f, scale: self.scale, terms: self.places.len(), highest: self.f.degree(), write };
        listing.assemble(candidate, rng)
    }
}

/// The polynomial as [`interpolate`](super::interpolate) gives it, unless seeking its terms one by one is cheaper.
pub fn interpolate(f: &dyn BlackBox, axis: &Axis, rng: &mut Rng) -> Result<Option<Packed>, Error> {
    if terms_if_few(f, SMALL_TABLE, rng)?.is_some() {
        return Ok(None);
    }
    budget::stage("finding degrees and gradings");
    let profile = Profile::find(f, rng)?.filter(|profile| profile.most_terms() <= MOST_TERMS);
    let Some(profile) = profile else { return Ok(None) };
    let mut monomials = Support::new(f.variables());
    list(&profile, &mut Vec::new(), profile.total_degree, &mut monomials);
    let mut supports = vec![Support::new(f.variables()); axis.tape.outputs() + 1];
    let mut places = Vec::new();
    for monomial in monomials.iter() {
        let mut rest = monomial.to_vec();
        let power = usize::from(std::mem::take(&mut rest[axis.variable]));
        let support = supports.get_mut(power).ok_or_else(|| Error::unlucky("a line lost some of its points"))?;
        places.push(support.len());
        support.push(&rest);
    }
    let lines = supports.iter().map(Support::len).max().unwrap_or(0);
    let price = f.tape(rng.field())?.map_or(1.0, |(tape, _)| axis.tape.products() as f64 / tape.products() as f64);
    let table = ((lines as f64 * (price + 1.0) / VALUES_A_CELL) as usize).next_power_of_two();
    if table > SMALL_TABLE && terms_if_few(f, table, rng)?.is_some() {
        return Ok(None);
    }
    let terms = places.len();
    budget::admit(Cost::Terms(terms as f64), || format!("the polynomial has up to {terms} terms"))?;

    budget::stage("finding the scale");
    let scale = &Scale::find(f, rng)?;
    let mut dense = Dense { f, axis, scale, plan: Plan::new(supports, rng), monomials, places };
    let field = rng.field();
    let tally = Tally::new("interpolating");
    tally.expect(dense.points());
    let mut first = dense.image(field, &tally, rng)?;
    dense.prune(&mut first[0]);
    reconstruct(&dense, scale, Some(Image::new(field, first, scale)?), rng).map(Some)
}
