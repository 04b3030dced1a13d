//! From a form's images on its chart to its integer coefficients in standard monomials.

use super::Block;
use super::chart::Chart;
use super::packed::{PRIMES, Residues, Ring, ZERO};
use super::sorter::{Monomial, Name, Sorter};
use super::straighten::Straightener;
use crate::Error;
use crate::arith::Field;
use crate::blackbox::coefficients::{Candidate, Image, Lifted};
use crate::modular::Tally;
use chowcert_formats::PackedForm;
use rayon::prelude::*;
use rug::Integer;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A term of which some blocks are straightened: their brackets, the exponents of the others, and the coefficient.
type Partial<'a> = (Monomial, &'a [u16], Residues);

/// Straightens terms of one weight in all blocks, modulo a few primes.
struct Worker<'a> {
    /// The number of each block, the number of its variables, and its straightener.
    blocks: Vec<(usize, usize, Straightener<'a>)>,
}

impl<'a> Worker<'a> {
    fn new(chart: &Chart, ring: &'a Ring) -> Self {
        let block = |(index, block): (usize, Block)| {
            (index, block.rows * (block.columns - block.rows), Straightener::new(ring, block))
        };
        Worker { blocks: chart.shape().active().map(block).collect() }
    }

    /// One block after the other: the terms that agree in all other blocks are a form in this one.
    fn straighten<'e>(&mut self, mut terms: Vec<Partial<'e>>) -> Result<Vec<Partial<'e>>, Error> {
        let has_several = self.blocks.len() > 1;
        for (block, width, straightener) in &mut self.blocks {
            let order = |a: &Partial, b: &Partial| (&a.1[*width..], &a.0).cmp(&(&b.1[*width..], &b.0));
            if has_several {
                terms.sort_unstable_by(order);
            }
            let mut next = Vec::new();
            for group in terms.chunk_by(|a, b| !has_several || order(a, b).is_eq()) {
                let (done, exponents, _) = &group[0];
                let own: Vec<(&[u16], Residues)> = group.iter().map(|term| (&term.1[..*width], term.2)).collect();
                for (powers, value) in straightener.straighten(&own)? {
                    let named = powers.into_iter().map(|(columns, exponent)| (Name::new(*block, columns), exponent));
                    let mut monomial: Monomial = done.iter().copied().chain(named).collect();
                    monomial[done.len()..].sort_unstable();
                    next.push((monomial, &exponents[*width..], value));
                }
            }
            terms = next;
        }
        Ok(terms)
    }
}

/// Some images, with the factors that bring them to the common scale.
struct Group<'a> {
    images: Vec<(&'a Image, u64)>,
    ring: Ring,
}

impl Group<'_> {
    fn residues(&self, share: usize, term: usize) -> Residues {
        let mut residues = ZERO;
        for (residue, &(image, factor)) in residues.iter_mut().zip(&self.images) {
            *residue = image.field.mul(image.coefficients[share][term], factor) as i64;
        }
        residues
    }
}

/// The standard monomials of one share of the weights, with their coefficients lifted.
fn lift_share(
    chart: &Chart,
    groups: &[Group],
    candidate: &Candidate,
    workers: &mut [Worker],
    share: usize,
) -> Result<Vec<(Monomial, Integer)>, Error> {
    let places = &chart.by_weight.shares[share];
    let width = chart.variables.len();
    let mut lifted = Vec::new();
    let mut exponents = Vec::new();
    let present = chart.by_weight.present(share, &candidate.images[0].coefficients[share]);
    for weight in present.chunk_by(|a, b| a.0 == b.0) {
        exponents.clear();
        weight.iter().for_each(|&(_, term)| chart.push_monomial(places[term], &mut exponents));
        let mut by_group = Vec::new();
        for (worker, group) in workers.iter_mut().zip(groups) {
            let partial = |(i, &(_, term))| (Vec::new(), &exponents[i * width..][..width], group.residues(share, term));
            by_group.push(worker.straighten(weight.iter().enumerate().map(partial).collect())?);
        }
        if by_group.iter().any(|terms| terms.len() != by_group[0].len()) {
            return Err(Error::unlucky("a prime divides a coefficient"));
        }
        for term in 0..by_group[0].len() {
            let coefficient = candidate.crt.lift_signed(by_group.iter().flat_map(|terms| terms[term].2));
            lifted.push((std::mem::take(&mut by_group[0][term].0), coefficient));
        }
    }
    Ok(lifted)
}

/// Straightens the images, and lifts the result.
pub fn lift(chart: &Chart, candidate: &Candidate) -> Result<Lifted<PackedForm>, Error> {
    let scaled: Vec<(&Image, u64)> = candidate.images.iter().zip(candidate.factors.iter().copied()).collect();
    let mut groups = Vec::new();
    for images in scaled.chunks(PRIMES) {
        let fields: Vec<Field> = images.iter().map(|(image, _)| image.field).collect();
        let ring = Ring::new(&fields, chart.shape().total_degree().min(255) as u8);
        groups.push(Group { images: images.to_vec(), ring });
    }
    let shares = chart.by_weight.shares.len();
    let tally = Tally::new("straightening");
    tally.expect(shares);
    let sorter = Mutex::new(Sorter::new(chart.by_weight.shares.iter().map(Vec::len).sum()));
    // What ends the work early, if anything does.
    let take_share = |workers: &mut [Worker], share: usize| {
        let terms = match lift_share(chart, &groups, candidate, workers, share) {
            Ok(terms) => terms,
            Err(error) => return Some(Err(error)),
        };
        if let Some((_, long)) = terms.iter().find(|(_, coefficient)| !candidate.is_short(coefficient)) {
            return Some(Ok(Lifted::Long(long.clone())));
        }
        sorter.lock().expect("no holder panics").extend(&terms);
        tally.add(1);
        None
    };
    // A thread keeps its workers, which learn the minors. Shares are begun in order, so the first early end is always met.
    let next = AtomicUsize::new(0);
    let take_shares = |_| {
        let mut workers: Vec<Worker> = groups.iter().map(|group| Worker::new(chart, &group.ring)).collect();
        let mut own =
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&share| share < shares);
        let early = own.find_map(|share| Some((share, take_share(&mut workers, share)?)));
        next.store(shares, Ordering::Relaxed);
        early
    };
    let threads = (0..rayon::current_num_threads().min(shares)).into_par_iter().with_max_len(1);
    let early = threads.filter_map(take_shares).min_by_key(|&(share, _)| share).map(|(_, outcome)| outcome);
    early.unwrap_or_else(|| sorter.into_inner().expect("no holder panics").finish().map(Lifted::Exact))
}
