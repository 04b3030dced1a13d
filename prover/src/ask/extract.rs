//! The typed answer inside a verified certificate, whichever statement holds it.

use super::answers::unused_name;
use super::{Answer, Expression, Factor, FactoredForm, Program, Roots, Support, Variety};
use chowcert_formats::chow::Irreducibility;
use chowcert_formats::image::{self, Description};
use chowcert_formats::{
    Certificate, Form, PackedForm, Polynomial, Problem, Statement, chow, dual, generators, resultant,
};

pub fn any(certificate: &Certificate) -> Option<Answer> {
    form(certificate)
        .map(Answer::Form)
        .or_else(|| value(certificate).map(Answer::Value))
        .or_else(|| support(certificate).map(Answer::Support))
        .or_else(|| variety(certificate).map(Answer::Variety))
        .or_else(|| Program::of(certificate).map(Answer::Program))
        .or_else(|| roots(certificate).map(Answer::Roots))
}

/// The number of homogeneous coordinates in each block.
pub fn sizes(problem: &Problem) -> Vec<usize> {
    problem.blocks.iter().map(|block| block.len() + usize::from(problem.affine)).collect()
}

fn factor(form: Form, irreducibility: Irreducibility, sizes: &[usize]) -> Factor {
    let degrees = form.degrees(sizes.len());
    Factor { polynomial: Expression::of_form(form, "p", sizes), multiplicity: 1, degrees, irreducibility, kind: None }
}

fn chow_claim(statement: &Statement) -> Option<chow::Claim> {
    match statement.answer() {
        Statement::ChowProgram(claim, _) => claim.expansion.clone(),
        Statement::PackedChow(claim, _) => claim.try_map(PackedForm::unpack).ok(),
        _ => statement.chow_claim().cloned(),
    }
}

pub fn form(certificate: &Certificate) -> Option<FactoredForm> {
    let sizes = sizes(&certificate.problem);
    let mut factors = Vec::new();
    if let Some(claim) = chow_claim(&certificate.statement) {
        for chow::Factor { form, multiplicity, irreducibility } in claim.factors {
            factors.push(Factor { multiplicity, ..factor(form, irreducibility, &sizes) });
        }
        return Some(FactoredForm { dimension: claim.dimension, sizes, cut: claim.cut, factors });
    }
    let claim = match certificate.statement.answer() {
        Statement::PackedHurwitz(claim, _) => claim.try_map(PackedForm::unpack).ok()?,
        other => other.hurwitz_claim()?.clone(),
    };
    for found in claim.factors {
        factors.push(Factor { kind: Some(found.kind), ..factor(found.form, found.irreducibility, &sizes) });
    }
    Some(FactoredForm { dimension: claim.dimension as i32, sizes, cut: claim.cut, factors })
}

pub fn resultant_claim(statement: &Statement) -> Option<&resultant::Claim> {
    match statement {
        Statement::Resultant(claim, _) | Statement::Resultant2(claim, _) => Some(claim),
        _ => None,
    }
}

pub fn value(certificate: &Certificate) -> Option<Expression> {
    let fraction = match &certificate.statement {
        Statement::PackedResultant(claim, _) | Statement::PackedDiscriminant(claim, _) => {
            let numerator = Expression::of_packed(claim.numerator.clone(), &certificate.problem.parameters);
            return Some(numerator.over(&claim.denominator));
        }
        Statement::Discriminant(claim, _) => &claim.discriminant,
        other => resultant_claim(other)?.expansion.as_ref()?,
    };
    let numerator = Expression::of_polynomial(fraction.numerator.clone(), &certificate.problem.parameters);
    Some(numerator.over(&fraction.denominator))
}

pub fn support(certificate: &Certificate) -> Option<Support> {
    let claim = match certificate.statement.answer() {
        Statement::Support(claim, _) => claim,
        Statement::Image(claim, _) => match &claim.description {
            Description::Support(claim) => claim,
            _ => return None,
        },
        _ => return None,
    };
    Some(Support { sizes: sizes(&certificate.problem), claim: claim.clone() })
}

pub fn roots(certificate: &Certificate) -> Option<Roots> {
    Some(Roots { variables: certificate.problem.blocks.concat(), claim: certificate.statement.roots()?.clone() })
}

pub fn variety(certificate: &Certificate) -> Option<Variety> {
    let problem = &certificate.problem;
    let mut variables = problem.blocks.concat();
    let smooth = |ideal: &generators::SmoothIdeal| {
        Some(by_equations(ideal.dimension, ideal.degree, problem.blocks.concat(), &ideal.generators))
    };
    match &certificate.statement {
        Statement::Image(claim, witness) => described(problem, &claim.description, witness),
        Statement::Dual(claim, witness) => described(&dual::space(problem), &claim.dual, &witness.dual),
        Statement::SmoothIdeal(claim, _) => smooth(claim),
        Statement::GeneratorProgram(claim, _) => smooth(&claim.ideal),
        Statement::Generators(claim, _) => Some(match &**claim {
            generators::Claim::Radical(claim) => {
                by_equations(claim.variety.dimension, claim.degree() as u64, variables, &claim.generators)
            }
            generators::Claim::Equations(claim) => {
                if problem.affine {
                    variables.insert(0, unused_name(&variables, "h", '0'));
                }
                by_equations(claim.variety.dimension, claim.degree() as u64, variables, &claim.equations)
            }
        }),
        _ => None,
    }
}

fn by_equations(dimension: i32, degree: u64, variables: Vec<String>, equations: &[Polynomial]) -> Variety {
    let polynomials = equations.iter().map(|f| Expression::of_polynomial(f.clone(), &variables)).collect();
    Variety { dimension, degree, variables, is_factored: false, polynomials }
}

fn described(space: &Problem, description: &Description, witness: &image::Witness) -> Option<Variety> {
    let variables = space.blocks.concat();
    match description {
        Description::Hypersurface(factors) => {
            let ambient: usize = sizes(space).iter().map(|size| size - 1).sum();
            let degree = witness.plan.sections.first()?.points.into();
            let polynomials = factors.iter().map(|f| Expression::of_packed(f.clone(), &variables)).collect();
            Some(Variety { dimension: ambient as i32 - 1, degree, variables, is_factored: true, polynomials })
        }
        Description::Generators(claim, generators) => {
            let degree = claim.support.iter().map(|row| row.degree as u64).sum();
            Some(by_equations(claim.dimension, degree, variables, generators))
        }
        _ => None,
    }
}
