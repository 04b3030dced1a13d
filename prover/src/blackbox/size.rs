//! The size of a polynomial: estimating it, and holding it against the budget before the terms are sought.

use super::census::census;
use super::coefficients::least_images;
use super::discovery::{Found, Search, terms_if_few};
use super::profile::Profile;
use super::scale::Scale;
use super::{BlackBox, dense};
use crate::arith::{Rng, binomial};
use crate::budget::{self, Cost};
use crate::{Effort, Error};
use std::time::{Duration, Instant};

/// So many values are spent on a polynomial before it can be refused for its size.
const VALUES_BEFORE_A_REFUSAL: usize = 1 << 10;
/// The number of sets of variables whose degrees a careful census takes.
const CENSUS_SETS: usize = 250;
/// A careful census is seldom too high by more than this factor, and a quick one by more than its fourth power.
const CENSUS_EXCESS: f64 = 8.0;
/// So many values are spent on counting the terms for an estimate.
const VALUES_FOR_AN_ESTIMATE: usize = 1 << 17;
/// So many products take about a second.
const QUICK_PRODUCTS: f64 = 3e10;
/// A guess at the cost of a value that no tape gives.
const PRODUCTS_WITHOUT_A_TAPE: usize = 1 << 20;
/// What any run takes.
const SECONDS_TO_START: f64 = 0.02;
const BYTES_TO_START: f64 = 1.2e7;
/// The printed answer and the certificate together, over the packed terms.
const BYTES_A_PACKED_BYTE: f64 = 5.0;
/// What a term costs beside the values, in transforms, peeling and packing.
const SECONDS_A_TERM: f64 = 1.2e-6;

/// Refuses a polynomial that plainly has too many terms. Returns a number that is far more than it can have.
fn admit(f: &dyn BlackBox, search: &mut Search, rng: &mut Rng) -> Result<f64, Error> {
    let limit = budget::with_options(|options| options.max_terms) as f64;
    let most = search.profile().most_terms();
    // The limit must not change the choices that follow.
    let rng = &mut rng.fork();
    if most <= limit || search.terms_within(VALUES_BEFORE_A_REFUSAL)?.is_some() {
        return Ok(most);
    }
    let mut terms = census(f, search.profile(), 0, rng)?;
    if terms > limit * CENSUS_EXCESS && terms < limit * CENSUS_EXCESS.powi(4) {
        terms = census(f, search.profile(), CENSUS_SETS, rng)?;
    }
    if terms > limit * CENSUS_EXCESS {
        budget::admit(Cost::Terms(terms), || format!("the polynomial has up to an estimated {terms:.3e} terms"))?;
    }
    Ok(most)
}

/// Refuses a polynomial whose profile alone would take long, if its degree allows too many terms and it has more than a few.
fn admit_profile(f: &dyn BlackBox, rng: &mut Rng) -> Result<(), Error> {
    let rng = &mut rng.fork();
    let variables = f.variables() as f64;
    let values = variables * (variables + 2.0) * f.degree() as f64;
    let products = f.tape(rng.field())?.map_or(PRODUCTS_WITHOUT_A_TAPE, |(tape, _)| tape.products());
    let terms = binomial(f.degree() + f.variables(), f.variables());
    let limit = budget::with_options(|options| options.max_terms) as f64;
    let is_doubtful = values * products as f64 > QUICK_PRODUCTS && terms > limit * CENSUS_EXCESS.powi(4);
    if is_doubtful && terms_if_few(f, 64, rng)?.is_none() {
        let what = || format!("the polynomial has up to {terms:.3e} terms");
        budget::admit(Cost::Terms(terms / CENSUS_EXCESS.powi(4)), what)?;
    }
    Ok(())
}

/// All terms modulo one prime. None if the polynomial is zero.
pub fn discover(f: &dyn BlackBox, rng: &mut Rng) -> Result<Option<Found>, Error> {
    admit_profile(f, rng)?;
    budget::stage("finding degrees and gradings");
    let Some(profile) = Profile::find(f, rng)? else { return Ok(None) };
    let mut search = Search::new(f, profile, rng)?;
    let most = admit(f, &mut search, rng)?;
    search.finish(most, rng).map(Some)
}

/// What interpolating a polynomial would take.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub terms: f64,
    /// On the threads at hand.
    pub seconds: f64,
    /// Of memory.
    pub bytes: f64,
    /// The bytes of the packed polynomial.
    pub packed_bytes: f64,
    /// The bytes of all jobs' results.
    pub job_bytes: f64,
}

impl Size {
    /// That of so many terms that need no interpolation.
    pub fn written(terms: f64) -> Size {
        Size {
            terms,
            seconds: terms * SECONDS_A_TERM,
            bytes: 200.0 * terms,
            packed_bytes: 12.0 * terms,
            job_bytes: 0.0,
        }
    }
}

impl std::iter::Sum for Size {
    fn sum<I: Iterator<Item = Size>>(sizes: I) -> Size {
        sizes.fold(Size::default(), |a, b| Size {
            terms: a.terms + b.terms,
            seconds: a.seconds + b.seconds,
            bytes: a.bytes + b.bytes,
            packed_bytes: a.packed_bytes + b.packed_bytes,
            job_bytes: a.job_bytes + b.job_bytes,
        })
    }
}

impl From<Size> for Effort {
    fn from(size: Size) -> Effort {
        Effort {
            terms: size.terms as u64,
            time: Duration::try_from_secs_f64(SECONDS_TO_START + size.seconds).unwrap_or(Duration::MAX),
            memory: (BYTES_TO_START + size.bytes) as u64,
            disk: (BYTES_A_PACKED_BYTE * size.packed_bytes) as u64,
            work_disk: size.job_bytes as u64,
        }
    }
}

/// The time of one value on one thread.
pub fn seconds_a_value(f: &dyn BlackBox, rng: &mut Rng) -> Result<f64, Error> {
    const POINTS: usize = 64;
    let field = rng.field();
    let points = rng.residues(field, POINTS * f.variables());
    let mut best = f64::INFINITY;
    for _ in 0..3 {
        let start = Instant::now();
        f.values(field, &points)?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(best / POINTS as f64)
}

/// Estimates what [`interpolate`](super::interpolate) would take.
pub fn estimate(f: &dyn BlackBox, rng: &mut Rng) -> Result<Size, Error> {
    budget::stage("estimating the size");
    let Some(profile) = Profile::find(f, rng)? else { return Ok(Size::default()) };
    let seconds_a_value = seconds_a_value(f, rng)?;
    let mut search = Search::new(f, profile, rng)?;
    let counted = match search.terms_within(VALUES_BEFORE_A_REFUSAL)? {
        None if census(f, search.profile(), 0, rng)? > CENSUS_EXCESS.powi(5) * VALUES_FOR_AN_ESTIMATE as f64 => None,
        _ => search.count_within(VALUES_FOR_AN_ESTIMATE)?,
    };
    let terms = match counted {
        Some(terms) => terms.min(search.profile().most_terms()).ceil(),
        None => census(f, search.profile(), CENSUS_SETS, rng)?.ceil(),
    };
    let images = least_images(&Scale::find(f, rng)?, terms) as f64 + 0.5;
    let mut values = terms * (search.values_a_term() + 1.4 * (images - 1.0));
    let most = search.profile().most_terms();
    if f.axis().is_some() && most <= dense::MOST_TERMS {
        // A line takes two values, and gives a coefficient for each power of its variable.
        let free = (0..f.variables()).filter(|&variable| search.profile().is_free(variable)).count() as f64;
        values = values.min(2.0 * 1.4 * images * most * free / (f.degree() as f64 + free));
    }
    let packed_bytes = terms * (8.0 + 4.0 * images);
    Ok(Size {
        terms,
        seconds: (values * seconds_a_value + terms * SECONDS_A_TERM) / rayon::current_num_threads() as f64,
        bytes: terms * (50.0 + 8.0 * images) + packed_bytes,
        packed_bytes,
        job_bytes: 8.0 * values,
    })
}
