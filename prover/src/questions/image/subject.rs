//! From a cone to a description of its image, and to the witness for that.

use super::Estimate;
use super::factors::Factors;
use crate::Error;
use crate::arith::Rng;
use crate::blackbox;
use crate::budget;
use crate::geometry::image::{Extent, Found, Generators, Hypersurface, Slice, Slices, Source, weights};
use chowcert_formats::cone::Cone;
use chowcert_formats::generators::flattened;
use chowcert_formats::image::{Description, Details, Plan, Section, Witness};
use chowcert_formats::{Image, Problem, System, dual};
use chowcheck::internals::image;
use rayon::prelude::*;

/// A cone, with the problem that declares its variables.
#[derive(Clone)]
pub struct Subject {
    pub space: Problem,
    pub cone: Source,
    weights: Vec<Vec<i64>>,
}

pub type Proved = (Description, Witness);

impl Subject {
    pub fn of_image(image: &Image, rng: &mut Rng) -> Subject {
        let weights = weights(image, rng);
        let cone = Cone::of_image(&image.problem, &image.inequations, &weights).into();
        Subject { space: image.problem.clone(), cone, weights }
    }

    /// The tangent hyperplanes of a system, which has the variables of `problem` and no components but of this dimension.
    pub fn of_gradients(problem: &Problem, system: &System, dimension: Option<usize>) -> Subject {
        let codimension = dimension.map_or(usize::MAX, |dimension| system.ambient_dimension() - dimension);
        let cone =
            Source { cone: Cone::of_gradients(system), spare: system.equations.len().saturating_sub(codimension) };
        Subject { space: dual::space(problem), cone, weights: Vec::new() }
    }

    /// The same with all affine blocks as one, as the generators of an answer take them.
    pub fn flattened(&self) -> Subject {
        let mut flat = self.clone();
        if self.space.affine {
            flat.space = flattened(&self.space);
            flat.cone.cone.sizes = vec![self.cone.declared()];
        }
        flat
    }

    fn prove(
        &self,
        description: Description,
        slices: &[Slice],
        sections: Vec<Section>,
        details: Details,
    ) -> Result<Proved, Error> {
        budget::stage("writing the certificate");
        let plan = Plan { weights: self.weights.clone(), sections };
        let (challenge, prime_bits) = image::challenge(&self.space, &self.cone, &description, &plan)?;
        let samples = |slice: &Slice| {
            slice.samples(challenge.prime(), &image::residues(&challenge, &self.cone, &slice.shape, slice.hyperplanes))
        };
        let samples: Vec<_> = slices.par_iter().map(samples).collect();
        Ok((
            description,
            Witness { prime_bits, plan, samples: samples.into_iter().collect::<Result<_, _>>()?, details },
        ))
    }

    fn prove_slices(&self, description: Description, slices: &Slices, details: Details) -> Result<Proved, Error> {
        budget::stage("bounding the slices");
        let sections: Vec<_> = slices.slices.par_iter().map(Slice::section).collect();
        self.prove(description, &slices.slices, sections.into_iter().collect::<Result<_, _>>()?, details)
    }

    pub fn prove_support(&self, slices: &Slices) -> Result<Proved, Error> {
        self.prove_slices(Description::Support(slices.support()), slices, Details::Support)
    }

    pub fn prove_generators(&self, slices: &Slices, generators: Generators) -> Result<Proved, Error> {
        let description = Description::Generators(slices.support(), generators.polynomials);
        self.prove_slices(description, slices, Details::Generators(Box::new(generators.proof)))
    }

    /// Proves the factors that `find` gives. Meanwhile the line is bounded.
    pub fn prove_hypersurface(
        &self,
        line: Slice,
        find: impl FnOnce() -> Result<Factors, Error> + Send,
    ) -> Result<Proved, Error> {
        let (factors, section) = rayon::join(find, || line.section());
        let Factors { polynomials, proofs } = factors?;
        self.prove(Description::Hypersurface(polynomials), &[line], vec![section?], Details::Hypersurface(proofs))
    }

    /// The equation of a hypersurface, and otherwise generators.
    pub fn describe(&self, rng: &mut Rng) -> Result<Proved, Error> {
        let flat = self.flattened();
        match Found::new(&flat.cone, true, rng)? {
            Found::Hypersurface(line) => {
                let degree = line.points();
                self.prove_hypersurface(*line, || {
                    Factors::find(&Hypersurface::new(&self.cone, degree, rng)?.tuned(&self.cone, rng)?, rng)
                })
            }
            Found::Other(slices) => {
                let generators = Generators::find(&flat.space, &flat.cone, &slices, Extent::Fewest, rng)?;
                flat.prove_generators(&slices, generators)
            }
        }
    }

    pub fn estimate(&self, rng: &mut Rng) -> Result<Estimate, Error> {
        let degree = match Found::new(&self.flattened().cone, true, rng)? {
            Found::Hypersurface(line) => line.points(),
            Found::Other(slices) => {
                let dimension = slices.support().dimension;
                let degree = slices.met().map(Slice::points).sum();
                return Ok(Estimate { dimension, degree, effort: None });
            }
        };
        let size = blackbox::estimate(&Hypersurface::new(&self.cone, degree, rng)?.tuned(&self.cone, rng)?, rng)?;
        Ok(Estimate {
            dimension: self.cone.dimensions().iter().sum::<usize>() as i32 - 1,
            degree,
            effort: Some(size.into()),
        })
    }
}
