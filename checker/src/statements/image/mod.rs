//! Images of varieties. docs/soundness/image.md has the proofs.
//!
//! **Theorem I5.** One section on a line gives the equation of a hypersurface, up to a constant. The sections of all
//! formats give the dimension and the multidegrees. Generators that vanish on their samples, and whose own slices are no
//! longer, have the image's components of top dimension as their cycle.

mod cone;
mod description;
mod hypersurface;
mod section;
mod values;
mod verdict;

pub use description::challenge;
pub use section::residues;

use crate::limits::Meter;
use crate::{Rejection, Rule, Verdict};
use chowcert_formats::image::{Claim, Description, Nested, Witness, with_equations};
use chowcert_formats::refusal::Reason;
use chowcert_formats::{Problem, Statement, dual};
use description::Proved;
use std::borrow::Cow;

faults! {
    /// Why a claim about an image is refused. Factors and generators count from 1.
    pub enum Fault {
        Rule::Problem => {
            ZeroInequation: "an inequation is zero",
            Large: "the format allows no image with so many variables or equations",
            Blocks: "only a variety in one block has a dual",
        }
        Rule::Claim => {
            Kind: "the description is not of the kind that the statement and the witness need",
            NoLine: "a block is a single point, so a line shows no hypersurface",
            NoFactor: "a hypersurface has no factors",
            Factor { number: usize }: "factor {number} is constant, or not primitive with a positive first coefficient",
            Mixed { number: usize }: "generator {number} is not homogeneous",
            Dimension: "the dimension is larger than that of the space",
            Unreduced: "a multidegree of an image is not its number of points",
            Formats: "the formats are not complementary and in increasing order, with positive degrees",
            Nested: "the nested statement is about more than the components of top dimension",
            OtherEquations: "the nested certificate is not about the generators",
        }
        Rule::Factors => {
            Proofs: "there is not one place for a proof of irreducibility for each factor",
        }
        Rule::Statement("image (cone)") => {
            Weights: "the weights do not fit the blocks and the eliminated unknowns",
            Inhomogeneous: "an equation or inequation is not homogeneous under the weights",
        }
        Rule::Statement("image (nothing is extraneous)") => {
            Sample: "a sample does not list residues for each unknown",
            OffSlice: "a sample is not on the drawn chart and hyperplanes",
            NoSolution: "a sample does not solve the equations",
            Repeated: "two samples reach the same point",
            Reached { found: usize, claimed: usize }: "the samples reach {found} points of a slice, not {claimed}",
        }
        Rule::Statement("image (nothing is missing)") => {
            Sections: "there is not one section, with its samples, for each slice",
            Points { section: u32, claimed: usize }: "a section has {section} points, and the claim has {claimed}",
            Hyperplanes { excess: usize }: "more than {excess} hyperplanes could miss a fibre",
            NoPower: "the power of a section is 0",
            Missing: "a slice is not shown to have no further points",
        }
        Rule::Statement("image (equations)") => {
            Product: "the product of the factors does not vanish just at the points of the drawn line",
            Generator { number: usize }: "generator {number} does not vanish on a sample",
            Excess { cut: Vec<usize>, bound: u64, degree: usize }:
                "the generators' ceiling at {cut:?} is {bound}, but the image has degree {degree}",
            Reduction: "the linear forms do not show that the generators' ring is Cohen-Macaulay",
        }
    }
}

/// The space in which an image's own statement is made: its generators take all affine blocks as one.
pub fn space<'a>(problem: &'a Problem, description: &Description) -> Cow<'a, Problem> {
    if problem.affine && matches!(description, Description::Generators(..)) {
        return Cow::Owned(chowcert_formats::generators::flattened(problem));
    }
    Cow::Borrowed(problem)
}

fn verify(problem: &Problem, claim: &Claim, witness: &Witness, meter: &Meter) -> Result<Proved, Rejection> {
    let cone = cone::of_image(problem, &claim.inequations, &witness.plan.weights, meter)?;
    description::verify(problem, &cone, &claim.description, witness, meter)
}

pub(crate) fn check(problem: &Problem, claim: &Claim, witness: &Witness, meter: &Meter) -> Result<Verdict, Rejection> {
    let space = space(problem, &claim.description);
    let proved = verify(&space, claim, witness, meter)?;
    verdict::of_image(&space, claim, &proved)
}

/// Whether a statement depends only on the top-dimensional cycle of its equations.
fn is_about_the_cycle(statement: &Statement) -> bool {
    match statement {
        Statement::OfImage(..) => false,
        Statement::Support(..)
        | Statement::ChowProgram(..)
        | Statement::PackedChow(..)
        | Statement::PackedHurwitz(..) => true,
        Statement::Refusal(claim, _) => !matches!(claim.reason, Reason::NotSmooth(_)),
        other => other.chow_claim().is_some() || other.hurwitz_claim().is_some(),
    }
}

/// The generators have the image's cycle, so a statement about their components of top dimension is one about the image.
pub(crate) fn check_nested(
    problem: &Problem,
    claim: &Claim,
    witness: &Witness,
    Nested(nested): &Nested,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let Description::Generators(_, generators) = &claim.description else { return Err(Fault::Kind.into()) };
    ensure!(is_about_the_cycle(&nested.statement), Fault::Nested);
    ensure!(nested.problem == with_equations(problem, generators), Fault::OtherEquations);
    let proved = verify(problem, claim, witness, meter)?;
    verdict::of_nested(problem, claim, &proved, crate::verify(nested, meter)?)
}

/// **Theorem I6.** The combinations of the gradients of generically reduced equations make up the dual variety.
pub(crate) fn check_dual(
    problem: &Problem,
    claim: &dual::Claim,
    witness: &dual::Witness,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    ensure!(problem.blocks.len() == 1, Fault::Blocks);
    let variety = verify(problem, &claim.variety, &witness.variety, meter)?;
    let Proved::Generators { system, .. } = &variety else { return Err(Fault::Kind.into()) };
    ensure!(witness.dual.plan.weights.is_empty(), Fault::Weights);
    let cone = cone::of_gradients(system, meter)?;
    let dual = description::verify(&dual::space(problem), &cone, &claim.dual, &witness.dual, meter)?;
    verdict::of_dual(problem, claim, &variety, &dual)
}
