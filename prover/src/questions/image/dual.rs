//! The dual variety: the image of the combinations of the gradients.

use super::subject::Subject;
use super::{Estimate, as_image};
use crate::arith::Rng;
use crate::geometry::image::{Extent, Generators, Slices};
use crate::questions::{retry, self_checked};
use crate::{Error, Options};
use chowcert_formats::closure::{numerators, total_degree};
use chowcert_formats::{Certificate, Image, Input, Statement, dual, image};

/// Equations of the reduced components of top dimension: the problem's own if they are seen to define no more.
fn reduced(image: &Image, subject: &Subject, rng: &mut Rng) -> Result<(Slices, Generators), Error> {
    if image.problem.blocks.len() > 1 {
        return Err(Error::Usage(
            "only a variety in one projective space has a dual, and this one has several blocks".into(),
        ));
    }
    let slices = Slices::new(&subject.cone, rng)?;
    let are_plain = image.problem.parameters.is_empty() && image.inequations.is_empty();
    let own = are_plain.then(|| Generators::given(&subject.space, numerators(&image.problem), &slices, rng));
    let own = own.transpose()?.flatten().filter(|own| own.are_unmixed(&slices));
    let find = |rng| Generators::find(&subject.space, &subject.cone, &slices, Extent::Projective, rng);
    let size = |generators: &Generators| generators.system.equations.iter().map(total_degree).sum::<u32>();
    let generators = match own {
        Some(own) if own.proof.reduction.is_none() => own,
        // They are no complete intersection, so some may be redundant, and each would cost the dual an unknown.
        Some(own) => std::cmp::min_by_key(own, find(rng)?, size),
        None => find(rng)?,
    };
    Ok((slices, generators))
}

/// Computes the dual variety: the closure of the set of hyperplanes that are tangent, at a smooth point, to a reduced
/// component of top dimension. An affine variety means its closure. The answer has the form of
/// [`eliminate`](super::eliminate)'s. The certificate has passed the checker, and holds a [`Statement::Dual`].
pub fn dual(input: &Input, options: &Options) -> Result<Certificate, Error> {
    let image = as_image(input)?;
    retry(&image.problem, options, |rng| {
        let subject = Subject::of_image(&image, rng);
        let (slices, generators) = reduced(&image, &subject, rng)?;
        let gradients = Subject::of_gradients(&image.problem, &generators.system, slices.dimension);
        let (description, variety) = subject.prove_generators(&slices, generators)?;
        let (dual, witness) = gradients.describe(rng)?;
        let claim = dual::Claim { variety: image::Claim { inequations: image.inequations.clone(), description }, dual };
        let statement = Statement::Dual(Box::new(claim), Box::new(dual::Witness { variety, dual: witness }));
        self_checked(Certificate { problem: image.problem.clone(), closure: None, statement })
    })
}

/// Finds the dimension, the degree and the size of what [`dual`] would give. Nothing is certified.
pub fn estimate_dual(input: &Input, options: &Options) -> Result<Estimate, Error> {
    let image = as_image(input)?;
    retry(&image.problem, options, |rng| {
        let (slices, generators) = reduced(&image, &Subject::of_image(&image, rng), rng)?;
        Subject::of_gradients(&image.problem, &generators.system, slices.dimension).estimate(rng)
    })
}
