//! What the tests need. It may change in any release.

use super::as_image;
use crate::Error;
use crate::arith::Rng;
use crate::geometry::image::Slice;
use chowcert_formats::cone::Cone;
use chowcert_formats::image::Description;
use chowcert_formats::{Certificate, Input, Statement};
use chowcheck::internals::image;

/// A changed certificate of an image, with samples for its new draw. They solve the equations of `source`, which must
/// have the same unknowns. If the certificate has no sections, it gets those of `source`. Nothing is checked.
pub fn resampled(mut certificate: Certificate, source: &Input) -> Result<Certificate, Error> {
    let Statement::Image(claim, witness) = &mut certificate.statement else {
        return Err(Error::Usage("the certificate is not about an image".into()));
    };
    let space = image::space(&certificate.problem, &claim.description);
    let cone = Cone::of_image(&space, &claim.inequations, &witness.plan.weights);
    let source = as_image(source)?;
    let source = Cone::of_image(&source.problem, &source.inequations, &witness.plan.weights);
    let source = Cone { sizes: cone.sizes.clone(), ..source }.into();
    let shapes = match &claim.description {
        Description::Generators(support, _) | Description::Support(support) => {
            let codimension = cone.dimensions().iter().sum::<usize>() - support.dimension.max(0) as usize;
            cone.formats(codimension).map(|format| cone.shape(&format)).collect()
        }
        _ => vec![cone.line()],
    };
    let slices = shapes.into_iter().map(|shape| Slice::new(&source, shape, &mut Rng::new(0)));
    let slices: Vec<Slice> = slices.collect::<Result<_, _>>()?;
    if witness.plan.sections.is_empty() {
        witness.plan.sections = slices.iter().map(Slice::section).collect::<Result<_, _>>()?;
    }
    let (challenge, bits) = image::challenge(&space, &cone, &claim.description, &witness.plan)?;
    witness.prime_bits = bits;
    witness.samples.clear();
    for slice in slices {
        let residues = image::residues(&challenge, &cone, &slice.shape, slice.hyperplanes);
        witness.samples.push(slice.samples(challenge.prime(), &residues)?);
    }
    Ok(certificate)
}
