//! The irreducible factors of a Chow form.

use super::branches;
use super::poisson::{ChowForm, Cycle, degrees, without_row};
use super::projection::Projection;
use super::size::{admit_plainly, largest_component};
use crate::Error;
use crate::arith::{Rng, in_parallel, univariate};
use crate::blackbox::Size;
use crate::budget::{self, Cost};
use crate::geometry::forms::{self, BlackBox, Explicit, Layout, Shape, lines, reconstruct_packed};
use crate::geometry::slice::Survey;
use chowcert_formats::chow::{Factor, FactorLines, Irreducibility, Line};
use chowcert_formats::{AnyForm, Form, Int, PackedForm, System};
use std::cmp::Ordering;

/// The black box of one irreducible factor.
pub struct Component<'a> {
    pub form: ChowForm<'a>,
    pub layout: Layout,
    /// The lines that prove it irreducible over Q, if they are known already.
    rational: Option<Vec<Line>>,
}

/// Splits the Chow form of a cut into its factors over Q, and hands them to `then`.
pub fn with_components<T>(
    survey: &Survey,
    cut: &[usize],

    rng: &mut Rng,
    then: impl FnOnce(&[Component], &mut Rng) -> Result<T, Error>,
) -> Result<T, Error> {
    budget::stage("finding the components");
    let mut whole = Cycle::new(survey, cut, None, 1, rng)?.black_box(rng)?;
    let field = rng.field();
    let on_line = lines::restriction(&whole, &lines::random_line(whole.shape(), field, rng))?;
    if on_line.len() < 2 {
        return Err(Error::unlucky("the form is constant on a random line"));
    }
    let parts = univariate::square_free_parts(field, &on_line);
    let mut power = 1;
    if let [(_, multiplicity)] = parts[..] {
        if multiplicity > 1 {
            (whole, power) = (Cycle::new(survey, cut, None, multiplicity, rng)?.black_box(rng)?, multiplicity);
        }
        if let Some(lines) = lines::rational_witness(&whole, rng)? {
            let layout = Layout::new(&whole, rng)?;
            return then(&[Component { form: whole, layout, rational: Some(lines) }], rng);
        }
    }
    let projection = Projection::new(&whole, rng);
    let factors = projection.factors(rng)?;
    let components = in_parallel(&Vec::from_iter(&factors), rng, |&factor, rng| {
        let separator = (factors.len() > 1).then(|| projection.separator(factor)).transpose()?;
        let form = Cycle::new(survey, cut, separator, power * factor.multiplicity, rng)?.black_box(rng)?;
        if form.shape().total_degree() != crate::blackbox::BlackBox::degree(factor) {
            return Err(Error::unlucky("a component has the wrong degree"));
        }
        Ok(Component { layout: Layout::new(&form, rng)?, rational: None, form })
    })?;
    then(&components, rng)
}

/// An upper bound on the number of terms in all factors together.
fn terms(components: &[Component]) -> f64 {
    components.iter().map(|component| component.layout.terms).sum()
}

/// What reconstructing all factors would take.
pub fn size(components: &[Component], rng: &mut Rng) -> Result<Size, Error> {
    components.iter().map(|component| forms::estimate(&component.form, &component.layout, rng)).sum()
}

/// Refuses a form that is plainly astronomical, before its components are sought.
pub fn admit_whole(survey: &Survey, cut: &[usize], rng: &mut Rng) -> Result<(), Error> {
    admit_plainly(survey, cut, &degrees(survey, cut), rng, |rng| {
        let degree = |block| without_row(cut, block).map_or(Ok(0), |smaller| largest_component(survey, &smaller, rng));
        (0..cut.len()).map(degree).collect()
    })
}

/// Refuses components whose forms are too large.
pub fn admit(components: &[Component]) -> Result<(), Error> {
    let terms = terms(components);
    budget::admit(Cost::Terms(terms), || format!("the form has an estimated {terms:.3e} terms"))
}

/// The order in which the factors of an answer are listed, smallest first.
pub fn order(a: &Form, b: &Form, blocks: usize) -> Ordering {
    fn terms(form: &Form) -> impl Iterator<Item = (&[(u32, u32)], &Int)> {
        form.terms.iter().map(|term| (&term.powers[..], &term.coefficient))
    }
    let size = |form: &Form| (form.degrees(blocks), form.terms.len());
    size(a).cmp(&size(b)).then_with(|| a.brackets.cmp(&b.brackets)).then_with(|| terms(a).cmp(terms(b)))
}

/// The same order. Only forms of one size are unpacked for it.
pub fn packed_order(a: &PackedForm, b: &PackedForm, blocks: usize) -> Ordering {
    let size = |form: &PackedForm| (form.block_degrees(blocks), form.terms.terms());
    let written = |form: &PackedForm| form.unpack().unwrap_or_default();
    size(a).cmp(&size(b)).then_with(|| order(&written(a), &written(b), blocks))
}

/// A factor, with the lines that prove it as irreducible as it says.
type Proved = (Factor<PackedForm>, Vec<Line>);

/// The factors that the branches of the equations give.
fn from_branches(survey: &Survey, found: &[System], cut: &[usize], rng: &mut Rng) -> Result<Vec<Proved>, Error> {
    let powers = branches::powers(survey, found, cut, rng)?;
    let proofs = in_parallel(&powers, rng, |(form, _), rng| {
        let written = Explicit { form, shape: Shape::new(&survey.system.sizes, cut, &form.degrees(cut.len())) };
        lines::best_witness(&written, lines::rational_witness(&written, rng)?, survey.dimension > Some(0), rng)
    })?;
    let proved = |((form, multiplicity), (irreducibility, lines))| {
        (Factor { form: PackedForm::from(&form), multiplicity, irreducibility }, lines)
    };
    Ok(powers.into_iter().zip(proofs).map(proved).collect())
}

/// The factors that the slices of the whole variety give.
fn from_slices(survey: &Survey, cut: &[usize], rng: &mut Rng) -> Result<Vec<Proved>, Error> {
    admit_whole(survey, cut, rng)?;
    with_components(survey, cut, rng, |components, rng| {
        admit(components)?;
        in_parallel(components, rng, |Component { form, layout, rational }, rng| {
            // The Chow form of points is a product of linear forms.
            let (mut other, may_be_absolute) = (rng.fork(), survey.dimension > Some(0));
            let (exact, early) = rayon::join(
                || reconstruct_packed(form, layout, rng),
                || rational.is_some().then(|| lines::best_witness(form, rational.clone(), may_be_absolute, &mut other)),
            );
            // With a separator, each new prime costs a factorisation, and the written form is the cheaper black box.
            let exact = exact?;
            let written = Explicit { form: &exact, shape: form.shape().clone() };
            let late = || lines::best_witness(&written, lines::rational_witness(&written, rng)?, may_be_absolute, rng);
            let (irreducibility, lines) = early.unwrap_or_else(late)?;
            Ok((Factor { form: exact, multiplicity: form.cycle.multiplicity, irreducibility }, lines))
        })
    })
}

/// The factored Chow form of a cut that has a hypersurface, smallest factor first, with the lines for its factor checks.
pub fn factors(survey: &Survey, cut: &[usize], rng: &mut Rng) -> Result<(Vec<Factor<PackedForm>>, FactorLines), Error> {
    budget::stage("factoring the equations");
    let mut found = match branches::in_plain_sight(survey, cut, rng)? {
        Some(found) => from_branches(survey, &found, cut, rng)?,
        None => from_slices(survey, cut, rng)?,
    };
    found.sort_by(|(a, _), (b, _)| packed_order(&a.form, &b.form, cut.len()));
    let (factors, patterns): (Vec<Factor<_>>, _) = found.into_iter().unzip();
    let evident = matches!(&factors[..], [only] if only.irreducibility != Irreducibility::NotCertified);
    let shape = Shape::new(&survey.system.sizes, cut, cut);
    let square_free = (!evident).then(|| lines::random_line(&shape, rng.field(), rng));
    Ok((factors, FactorLines { square_free, patterns }))
}
