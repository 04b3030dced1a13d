//! The search for lines on which a form shows that it is square-free or irreducible.

use super::{BlackBox, Explicit, Shape};
use crate::arith::factor::{self, Outcome, PossibleDegrees};
use crate::arith::univariate::{self, DistinctDegrees, Poly};
use crate::arith::{Field, Rng, in_parallel};
use crate::blackbox::factor::exact_parts;
use crate::{Error, Options, blackbox, budget};
use chowcert_formats::Form;
use chowcert_formats::chow::{FactorLines, Irreducibility, Line};
use chowcert_formats::irreducibility::{Lift, Proof};

/// A random line. On it, a square-free form stays so, except with negligible probability.
pub fn random_line(shape: &Shape, field: Field, rng: &mut Rng) -> Line {
    let base =
        shape.0.iter().map(|block| (0..block.rows).map(|_| rng.residues(field, block.columns)).collect()).collect();
    let direction = shape.0.iter().map(|block| rng.residues(field, block.columns * block.rows.min(1))).collect();
    Line { prime: field.p(), base, direction }
}

/// The form on a line, up to a factor.
pub fn restriction(form: &dyn BlackBox, line: &Line) -> Result<Poly, Error> {
    let (field, shape) = (Field::new(line.prime), form.shape());
    let (mut point, mut points) = (line.base.concat().concat(), Vec::new());
    for _ in 0..=shape.total_degree() {
        points.extend(&point);
        for (block, direction) in line.direction.iter().enumerate() {
            shape.row(block, 0).zip(direction).for_each(|(entry, &step)| point[entry] = field.add(point[entry], step));
        }
    }
    Ok(univariate::interpolate(field, 0, &form.values(field, &points)?))
}

/// The power of each factor in a form, and the degree of what is left, as a random line shows them. None for the form 0.
pub fn exponents(form: &dyn BlackBox, factors: &[Explicit], rng: &mut Rng) -> Result<Option<(Vec<u32>, usize)>, Error> {
    let field = rng.field();
    let line = random_line(form.shape(), field, rng);
    let mut rest = restriction(form, &line)?;
    if rest.is_empty() {
        return Ok(None);
    }
    let mut exponents = Vec::new();
    for factor in factors {
        let divisor = restriction(factor, &line)?;
        let mut exponent = 0;
        while divisor.len() > 1
            && let (quotient, remainder) = univariate::div_rem(field, &rest, &divisor)
            && remainder.is_empty()
        {
            rest = quotient;
            exponent += 1;
        }
        exponents.push(exponent);
    }
    Ok(Some((exponents, rest.len() - 1)))
}

/// Draws lines on which a form keeps its degree and is square-free.
struct Lines<'a> {
    form: &'a dyn BlackBox,
    /// Only so many first columns of each block move. Terms are sorted by those, so the fewer they are, the more of Horner's
    /// rule is the same at all points of a line. But the restrictions are then less generic.
    moving: usize,
}

impl<'a> Lines<'a> {
    fn narrow(form: &'a dyn BlackBox) -> Self {
        Lines { form, moving: 1 }
    }

    fn generic(form: &'a dyn BlackBox) -> Self {
        Lines { form, moving: usize::MAX }
    }

    fn is_generic(&self) -> bool {
        self.form.shape().0.iter().all(|block| block.columns <= self.moving)
    }

    /// A line and the restriction to it. None if even a generic one fails.
    fn next(&mut self, field: Field, rng: &mut Rng) -> Result<Option<(Line, Poly)>, Error> {
        let shape = self.form.shape();
        loop {
            let mut line = random_line(shape, field, rng);
            line.direction.iter_mut().flat_map(|row| row.iter_mut().skip(self.moving)).for_each(|step| *step = 0);
            let f = restriction(self.form, &line)?;
            let keeps_degree = f.len() == shape.total_degree() + 1;
            if keeps_degree && univariate::is_square_free(field, &f) {
                return Ok(Some((line, f)));
            }
            if self.is_generic() {
                return Ok(None);
            }
            self.moving = if keeps_degree { usize::MAX } else { self.moving + 1 + self.moving / 8 };
        }
    }
}

/// Lines whose degree patterns prove that the form is irreducible over Q, if a few tries find them.
pub fn rational_witness(form: &dyn BlackBox, rng: &mut Rng) -> Result<Option<Vec<Line>>, Error> {
    Ok(patterns(form, rng)?.0)
}

/// The same, with a bound on the number of the form's factors.
pub fn patterns(form: &dyn BlackBox, rng: &mut Rng) -> Result<(Option<Vec<Line>>, usize), Error> {
    const TRIES: usize = 26;
    const NARROW_TRIES: usize = 8;
    let mut possible = PossibleDegrees::new(form.shape().total_degree());
    let mut source = Lines::narrow(form);
    let mut lines = Vec::new();
    let mut most_factors = form.shape().total_degree();
    for tries in 0..TRIES {
        if possible.is_empty() {
            break;
        }
        if tries == NARROW_TRIES {
            source = Lines::generic(form);
        }
        let field = if form.takes_any_prime() { rng.any_field() } else { rng.field() };
        let Some((line, f)) = source.next(field, rng)? else { return Ok((None, most_factors)) };
        let pattern = univariate::degree_pattern(field, &f);
        most_factors = most_factors.min(pattern.len());
        if pattern.len() == 1 {
            lines.clear();
        }
        let rules_out_more = possible.narrow(&pattern);
        lines.extend(rules_out_more.then_some(line));
    }
    Ok((possible.is_empty().then_some(lines), most_factors))
}

/// An irreducible restriction and one with a root, modulo one prime. For an absolutely irreducible form of degree d, about
/// one generic line in d gives the first.
fn absolute_witness(mut source: Lines, tries_a_degree: usize, rng: &mut Rng) -> Result<Option<Vec<Line>>, Error> {
    const TRIES_FOR_A_ROOT: usize = 30;
    let field = rng.field();
    let degree = source.form.shape().total_degree();
    let mut irreducible = None;
    let mut with_root = None;
    let mut rooted = 0;
    for tries in 1..=TRIES_FOR_A_ROOT + tries_a_degree * degree {
        let Some((line, f)) = source.next(field, rng)? else { break };
        match DistinctDegrees::new(field, &f).next() {
            Some((1, _)) => {
                with_root = Some(line);
                rooted += 1;
            }
            Some((least, _)) if least == degree => irreducible = Some(line),
            _ => {}
        }
        // A form that splits over C tends to have a root on every line or on none.
        let splits = tries == TRIES_FOR_A_ROOT && (rooted == 0 || rooted == tries);
        if with_root.is_some() && irreducible.is_some() || splits {
            break;
        }
    }
    Ok(irreducible.zip(with_root).map(|(first, second)| vec![first, second]))
}

/// The most that lines prove of a form's irreducibility, given the outcome of [`rational_witness`]. `may_be_absolute` is
/// false if the form is known to split over C.
pub fn best_witness(
    form: &dyn BlackBox,
    rational: Option<Vec<Line>>,
    may_be_absolute: bool,
    rng: &mut Rng,
) -> Result<(Irreducibility, Vec<Line>), Error> {
    let Some(rational) = rational else { return Ok((Irreducibility::NotCertified, Vec::new())) };
    if form.shape().total_degree() == 1 {
        return Ok((Irreducibility::Absolute, Vec::new()));
    }
    if !may_be_absolute {
        return Ok((Irreducibility::Rational, rational));
    }
    let absolute = match absolute_witness(Lines::narrow(form), 2, rng)? {
        None => absolute_witness(Lines::generic(form), 8, rng)?,
        found => found,
    };
    Ok(absolute.map_or((Irreducibility::Rational, rational), |lines| (Irreducibility::Absolute, lines)))
}

/// A lift on a line whose entries have so many bits, if the form stays irreducible there.
fn lift_on_a_line(form: &dyn BlackBox, bits: u32, rng: &mut Rng) -> Result<Option<(Line, Lift)>, Error> {
    let mut line = random_line(form.shape(), rng.field(), rng);
    let entries = line.base.iter_mut().flatten().chain(&mut line.direction).flatten();
    entries.for_each(|entry| *entry %= 1 << bits);
    let parts = exact_parts(rng, |field| restriction(form, &Line { prime: field.p(), ..line.clone() }))?;
    let [(f, 1)] = &parts[..] else { return Ok(None) };
    if f.len() <= form.shape().total_degree() {
        return Ok(None);
    }
    let best = factor::patterns(f, factor::PRIME_BITS, rng).min_by_key(|(_, pattern)| pattern.len());
    let Some((field, _)) = best else { return Ok(None) };
    Ok(match factor::lifted(field, f, rng)? {
        Outcome::Irreducible(lift) => Some((Line { prime: field.p(), ..line }, lift)),
        Outcome::Factors(_) => None,
    })
}

/// A line and a lift that prove a form irreducible over Q, if it is. Short entries give a short lift.
fn lifted_witness(form: &dyn BlackBox, rng: &mut Rng) -> Result<Option<(Line, Lift)>, Error> {
    budget::stage("proving irreducibility");
    for bits in [3, 7, 11, 15] {
        match lift_on_a_line(form, bits, rng) {
            Ok(None) | Err(Error::Unlucky(_)) => {}
            outcome => return outcome,
        }
    }
    Ok(None)
}

/// Proves the factors irreducible that their lines leave open, if the options allow it, and changes their marks and lines.
/// Returns a place for each factor's lift, or none if no factor has one.
pub fn lifts<'a>(
    factors: impl Iterator<Item = (&'a Form, &'a mut Irreducibility)>,
    lines: &mut FactorLines,
    sizes: &[usize],
    cut: &[usize],
    options: &Options,
    rng: &mut Rng,
) -> Result<Option<Vec<Option<Lift>>>, Error> {
    let factors: Vec<_> = factors.collect();
    let is_open = |mark: &Irreducibility| options.newest_format && *mark == Irreducibility::NotCertified;
    if !factors.iter().any(|(_, mark)| is_open(mark)) {
        return Ok(None);
    }
    let found = in_parallel(&factors, rng, |&(form, ref mark), rng| {
        let written = Explicit { form, shape: Shape::new(sizes, cut, &form.degrees(cut.len())) };
        if is_open(mark) { lifted_witness(&written, rng) } else { Ok(None) }
    })?;
    let mut lifts = Vec::new();
    for (((_, mark), own), found) in factors.into_iter().zip(&mut lines.patterns).zip(found) {
        let (line, lift) = found.unzip();
        if let Some(line) = line {
            *mark = Irreducibility::Rational;
            *own = vec![line];
        }
        lifts.push(lift);
    }
    Ok(lifts.iter().any(Option::is_some).then_some(lifts))
}

/// A polynomial in ordinary variables, as if they were the entries of one row.
struct OneRow<'a>(&'a dyn blackbox::BlackBox, Shape);

impl BlackBox for OneRow<'_> {
    fn shape(&self) -> &Shape {
        &self.1
    }

    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        self.0.values(field, points)
    }

    fn takes_any_prime(&self) -> bool {
        true
    }
}

/// What proves a polynomial in ordinary variables irreducible over Q. It must be so, its degree must be exact, and it must
/// have values modulo any prime of 50 bits.
pub fn polynomial_proof(f: &dyn blackbox::BlackBox, rng: &mut Rng) -> Result<Proof, Error> {
    let row = OneRow(f, Shape::new(&[f.variables()], &[1], &[f.degree()]));
    if let Some(lines) = rational_witness(&row, rng)? {
        return Ok(Proof::new(lines, None));
    }
    let (line, lift) = lifted_witness(&row, rng)?.ok_or_else(|| Error::unlucky("a factor is not irreducible"))?;
    Ok(Proof::new(vec![line], Some(lift)))
}
