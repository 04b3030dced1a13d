//! Images of varieties: the closure of the set of points over which some equations have a solution.
//!
//! A generic slice of an image consists of points that the solutions really reach. Base points, excess fibres over small
//! sets and roots at infinity all miss it, so nothing is saturated. The checker's [`Cone`] holds the equations.

mod fibre;
mod frame;
mod grading;
mod hypersurface;
mod ideal;
mod powers;
mod presolve;
mod recorded;
mod relations;
mod slice;

pub use grading::weights;
pub use hypersurface::Hypersurface;
pub use ideal::{Extent, Generators, first_not_vanishing};
pub use recorded::value_at;
pub use slice::Slice;

use crate::Error;
use crate::arith::polynomial::renamed;
use crate::arith::{Rng, in_parallel};
use crate::budget::{self, Cost};
use crate::tape::{Node, Recorder};
use chowcert_formats::cone::{Cone, Shape};
use chowcert_formats::support::{Claim, Multidegree};
use frame::Frame;
use recorded::Recorded;
use std::ops::{Deref, Range};

/// The prover's monomials hold their exponents in 16 bits.
const HIGHEST_DEGREE: u32 = 10_000;
/// About the least memory that the recorded slice of one format takes.
const BYTES_A_FORMAT: f64 = 1e5;

/// A cone, with what only the prover knows of it.
#[derive(Clone)]
pub struct Source {
    pub cone: Cone,
    /// For a dual, the number of equations beyond the codimension. Their multipliers add so many dimensions to every fibre.
    pub spare: usize,
}

impl Deref for Source {
    type Target = Cone;

    fn deref(&self) -> &Cone {
        &self.cone
    }
}

impl From<Cone> for Source {
    fn from(cone: Cone) -> Source {
        Source { cone, spare: 0 }
    }
}

impl Source {
    /// The unknowns of a dual that multiply the gradients.
    fn multipliers(&self) -> Range<usize> {
        self.chart..self.unknowns
    }

    /// The number of hyperplanes in all unknowns that cut a slice. A dual has better ones, in [`narrowed`](Self::narrowed).
    fn hyperplanes(&self, shape: &Shape) -> usize {
        if self.chart > 0 { 0 } else { self.excess(shape) }
    }

    /// A dual's frame with one solution in each fibre. A fibre is a linear space of points of tangency, with a linear space
    /// of multipliers over each, so each is cut by hyperplanes of its own.
    fn narrowed(&self, recorder: &mut Recorder, frame: &Frame, shape: &Shape, rng: &mut Rng) -> Frame {
        let mut narrowed = frame.clone();
        for _ in 0..self.spare {
            let slopes = self.multipliers().zip(recorder.random_constants(self.multipliers().len(), rng));
            narrowed.equations.push(Recorded::linear(frame.unknowns, Node::ZERO, slopes));
        }
        for _ in self.hyperplanes(shape)..self.excess(shape) {
            narrowed.cut(&recorder.random_constants(self.chart + 1, rng));
        }
        narrowed
    }

    /// The projection of a cone in one block to some of its declared variables. The others become its last unknowns.
    fn projected(&self, kept: &[usize]) -> Source {
        let declared = self.declared();
        let dropped = (0..declared).filter(|variable| !kept.contains(variable));
        let order: Vec<usize> = kept.iter().copied().chain(declared..declared + self.unknowns).chain(dropped).collect();
        let reordered = |f| renamed(f, |exponents| order.iter().map(|&variable| exponents[variable]).collect());
        let cone = Cone {
            sizes: vec![kept.len()],
            unknowns: order.len() - kept.len(),
            equations: self.equations.iter().map(reordered).collect(),
            ..self.cone
        };
        Source { cone, spare: self.spare }
    }
}

/// The slices of an image that have the complementary dimension.
pub struct Slices {
    /// None for the empty set.
    pub dimension: Option<usize>,
    /// By increasing format.
    pub slices: Vec<Slice>,
}

/// What random slices show of an image.
pub enum Found {
    /// It has codimension 1, and this is its slice by a line in all variables.
    Hypersurface(Box<Slice>),
    Other(Slices),
}

impl Found {
    /// Small slices come first. They are empty until their dimension is the codimension. A line is tried only if a
    /// hypersurface `is_wanted`.
    pub fn new(cone: &Source, is_wanted: bool, rng: &mut Rng) -> Result<Found, Error> {
        budget::stage("finding the dimension");
        let degree = cone.equations.iter().map(chowcert_formats::closure::total_degree).max().unwrap_or(0);
        if degree > HIGHEST_DEGREE {
            return Err(Error::Limit(format!(
                "an equation has degree {degree}, but at most {HIGHEST_DEGREE} is supported"
            )));
        }
        let count: f64 = cone.dimensions().iter().map(|&dimension| dimension as f64 + 1.0).product();
        budget::admit(Cost::Bytes(count * BYTES_A_FORMAT), || format!("there are {count:.3e} formats to examine"))?;
        let ambient: usize = cone.dimensions().iter().sum();
        let mut slices = Vec::new();
        for codimension in 0..=ambient {
            if codimension == 1 && is_wanted && cone.has_lines() {
                let line = Slice::new(cone, cone.line(), rng)?;
                if line.points() > 0 {
                    return Ok(Found::Hypersurface(Box::new(line)));
                }
                if ambient > 1 {
                    continue;
                }
            }
            let formats: Vec<Vec<usize>> = cone.formats(codimension).collect();
            slices = in_parallel(&formats, rng, |format, rng| Slice::new(cone, cone.shape(format), rng))?;
            if slices.iter().any(|slice| slice.points() > 0) {
                return Ok(Found::Other(Slices { dimension: Some(ambient - codimension), slices }));
            }
        }
        Ok(Found::Other(Slices { dimension: None, slices }))
    }
}

impl Slices {
    /// The slices of all formats, also for a hypersurface.
    pub fn new(cone: &Source, rng: &mut Rng) -> Result<Slices, Error> {
        match Found::new(cone, false, rng)? {
            Found::Other(slices) => Ok(slices),
            Found::Hypersurface(_) => unreachable!("no line is tried"),
        }
    }

    /// Those that meet the image.
    pub fn met(&self) -> impl Iterator<Item = &Slice> {
        self.slices.iter().filter(|slice| slice.points() > 0)
    }

    /// The dimension and the multidegrees.
    pub fn support(&self) -> Claim {
        let row = |slice: &Slice| Multidegree {
            alpha: slice.shape.index.clone(),
            degree: slice.points(),
            points: slice.points(),
        };
        Claim { dimension: self.dimension.map_or(-1, |r| r as i32), support: self.met().map(row).collect() }
    }
}
