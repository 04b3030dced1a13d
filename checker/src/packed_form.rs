//! Forms whose terms are packed. They obey the rules of any form, and are read a chunk at a time.

use crate::Rejection;
use crate::arithmetic::Horner;
use crate::arithmetic::{Field, Poly, WordPrime};
use crate::factors::OnLines;
use crate::form::{self, Fault, Rows, WellFormed};
use crate::limits::Meter;
use crate::packed::{self, Bounds, Point};
use crate::verdict::{by_digest, counted};
use chowcert_formats::PackedForm;
use chowcert_formats::packed::Chunk;
use rug::Integer;
use std::sync::atomic::{AtomicBool, Ordering};

/// A packed form that is well formed.
pub(crate) struct Valid<'a> {
    form: &'a PackedForm,
    /// In each block.
    degrees: Vec<usize>,
    height: u32,
}

/// Demands standard monomials, and returns their degree in each block, which must be the same for all. The chunk has a term.
fn chunk_degrees(
    form: &PackedForm,
    chunk: &Chunk,
    cut: &[usize],
    is_used: &[AtomicBool],
    meter: &Meter,
) -> Result<Vec<u64>, Rejection> {
    let rows = cut.iter().copied().max().unwrap_or(0);
    meter.work(&[8, chunk.length()])?;
    let mut reader = chunk.read()?;
    let mut degrees = vec![0; cut.len()];
    let mut first_degrees = None;
    while let Some(term) = reader.next_term()? {
        meter.work(&[cut.len() + term.powers.len() * rows])?;
        form::validate_monomial(&form.brackets, term.powers, &mut degrees)?;
        let unseen = term.powers.iter().map(|&(index, _)| &is_used[index as usize]);
        unseen.filter(|flag| !flag.load(Ordering::Relaxed)).for_each(|flag| flag.store(true, Ordering::Relaxed));
        let expected = first_degrees.get_or_insert_with(|| degrees.clone());
        ensure!(degrees == *expected, Fault::Inhomogeneous);
    }
    Ok(degrees)
}

/// Tests all that [`form::validate`] does.
pub(crate) fn validate<'a>(
    form: &'a PackedForm,
    sizes: &[usize],
    cut: &[usize],
    meter: &Meter,
) -> Result<Valid<'a>, Rejection> {
    form::validate_brackets(&form.brackets, sizes, cut)?;
    let bounds = Bounds { variables: form.brackets.len(), degree: i32::MAX as usize };
    let (measure, _) = packed::scan::<Field>(&form.terms, bounds, &[], meter)?;
    let degree = meter.degree(measure.degree as u64)?;
    ensure!(degree > 0, Fault::Constant);
    ensure!(*measure.content.as_abs() == 1, Fault::CommonFactor);
    ensure!(measure.content.is_positive(), Fault::Sign);
    meter.memory(&[8, form.terms.chunks.len(), cut.len() + 4])?;
    let is_used: Vec<AtomicBool> = form.brackets.iter().map(|_| AtomicBool::new(false)).collect();
    let by_chunk = meter.map(&form.terms.chunks, |chunk| chunk_degrees(form, chunk, cut, &is_used, meter))?;
    ensure!(by_chunk.iter().all(|degrees| *degrees == by_chunk[0]), Fault::Inhomogeneous);
    ensure!(is_used.into_iter().all(AtomicBool::into_inner), Fault::UnusedBracket);
    let degrees = by_chunk[0].iter().map(|&degree| degree as usize).collect();
    Ok(Valid { form, degrees, height: measure.height })
}

impl Valid<'_> {
    /// The value at values of the brackets.
    fn at<R>(&self, ring: &R, one: R::Value, brackets: &[R::Value], meter: &Meter) -> Result<R::Sum, Rejection>
    where
        R: Horner<Value: Sync, Sum: Send + Sync> + Sync,
    {
        let bounds = Bounds { variables: brackets.len(), degree: self.degree() };
        let point = Point::new(ring, one, brackets, bounds.degree)?;
        let (_, mut values) = packed::scan(&self.form.terms, bounds, &[point], meter)?;
        Ok(values.swap_remove(0))
    }
}

impl OnLines for Valid<'_> {
    fn degree(&self) -> usize {
        self.degrees.iter().sum()
    }

    fn norm_bits(&self) -> usize {
        self.height as usize + self.terms().ilog2() as usize + 1
    }

    fn restrict(&self, prime: WordPrime, ends: [&Rows; 2], meter: &Meter) -> Result<Poly, Rejection> {
        form::along_line(&self.form.brackets, self.degree(), prime, ends, meter, |lanes, brackets| {
            self.at(lanes, vec![1], &brackets, meter)
        })
    }
}

impl WellFormed for Valid<'_> {
    fn block_degrees(&self, _: usize) -> Vec<usize> {
        self.degrees.clone()
    }

    fn terms(&self) -> u64 {
        self.form.terms.terms()
    }

    fn height(&self) -> u32 {
        self.height
    }

    fn value(&self, field: &Field, rows: &Rows) -> Result<Integer, Rejection> {
        let brackets = form::minors(&self.form.brackets, field, rows)?;
        field.reduce(self.at(field, 1.into(), &brackets, field.meter())?)
    }

    /// Only long forms are packed, so it is always named by its digest.
    fn quote(&self, _: usize) -> String {
        by_digest(format_args!("the form of {}", counted(self.terms() as usize, "term")), self.form)
    }
}
