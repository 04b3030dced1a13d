//! The Hurwitz form of a union, from those of its members.
//!
//! A slice of a union is special if that of a member is, or if it passes through a point that two members share. So the
//! factors are those of the members, and those of the Chow forms of their intersections, which are singular.

use super::discriminant::Discriminant;
use super::factors::{Found, forms};
use super::parts::{Part, Parts};
use crate::Error;
use crate::arith::{Rng, in_parallel};
use crate::geometry::slice::Survey;
use crate::geometry::structure::{Frame, is_cohen_macaulay, is_linear};
use crate::questions::chow::{branches, order, packed_order};
use chowcert_formats::hurwitz::Kind;
use chowcert_formats::{Form, System};

/// One of the varieties into which the reduced top-dimensional part falls.
struct Member {
    /// In the space of the whole variety.
    survey: Survey,
    frame: Frame,
    /// In the frame's space, if that is smaller.
    framed: Option<Survey>,
}

/// Members without a common component, and the branches of their intersections.
pub struct Union {
    members: Vec<Member>,
    crossings: Vec<System>,
    cut: Vec<usize>,
}

/// What is known of a form before it is interpolated.
#[derive(Default)]
pub struct Outline<'a> {
    /// The singular factors that are written out already.
    pub singular: Vec<Form>,
    /// The other factors, each part in the frame of its member.
    pub parts: Vec<(Part<'a>, &'a Frame)>,
}

impl Member {
    fn new(survey: Survey, cut: &[usize], rng: &mut Rng) -> Result<Self, Error> {
        let frame = Frame::new(&survey.system, cut);
        let is_smaller = frame.system.variables() < survey.system.variables();
        let framed = is_smaller.then(|| Survey::down_to(frame.system.clone(), frame.cut.iter().sum(), rng));
        Ok(Member { framed: framed.transpose()?, survey, frame })
    }

    fn outline(&self, rng: &mut Rng) -> Result<Outline<'_>, Error> {
        let survey = self.framed.as_ref().unwrap_or(&self.survey);
        let cut = &self.frame.cut;
        if cut.len() == 1 && survey.system.equations.iter().all(is_linear) {
            return Ok(Outline::default());
        }
        let (singular, parts) = match Discriminant::new(survey, cut, rng)? {
            Some(Discriminant { singular, tangent }) => (singular, Vec::from_iter(tangent)),
            None => {
                let mut parts = Parts::record(survey, cut, rng)?;
                parts.shorten(survey, rng)?;
                (Vec::new(), parts.parts)
            }
        };
        let singular = singular.into_iter().map(|form| self.frame.extend(form)).collect();
        Ok(Outline { singular, parts: parts.into_iter().map(|part| (part, &self.frame)).collect() })
    }
}

/// Whether a variety is seen to have no smaller component, which could pass for an intersection with another.
fn is_pure(survey: &Survey, dimension: usize, rng: &mut Rng) -> bool {
    let system = &survey.system;
    let is_complete = system.equations.len() + dimension == system.ambient_dimension();
    let degree = survey.length(&[dimension]);
    is_complete
        || system.sizes.len() == 1
            && is_cohen_macaulay(rng.field(), system.variables(), &system.equations, dimension + 1, degree, rng)
}

/// The branches of the intersections of each two varieties, unless two share a component.
fn crossings(surveys: &[Survey], dimension: usize, rng: &mut Rng) -> Result<Option<Vec<System>>, Error> {
    let pairs = (0..surveys.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    let found = in_parallel(&Vec::from_iter(pairs), rng, |pair, rng| {
        let equations = pair.iter().flat_map(|&member| surveys[member].system.equations.clone()).collect();
        let both = System { sizes: surveys[0].system.sizes.clone(), equations };
        if Survey::down_to(both.clone(), dimension, rng)?.dimension.is_some() {
            return Ok(None);
        }
        branches::split(&both, dimension - 1, rng)
    })?;
    Ok(found.into_iter().collect::<Option<Vec<_>>>().map(|found| found.concat()))
}

/// The varieties of the branches that have components of top dimension.
fn top_branches(survey: &Survey, dimension: usize, rng: &mut Rng) -> Result<Vec<Survey>, Error> {
    let found = branches::split(&survey.system, dimension, rng)?.unwrap_or_default();
    let mut surveys = in_parallel(&found, rng, |branch, rng| {
        let is_whole = branch.equations.len() == survey.system.equations.len()
            && survey.system.equations.iter().all(|f| branch.equations.contains(f));
        if is_whole { Ok(survey.clone()) } else { Survey::down_to(branch.clone(), dimension, rng) }
    })?;
    surveys.retain(|branch| branch.dimension.is_some());
    Ok(surveys)
}

impl Union {
    /// The variety, of positive dimension, as a union of its branches if they will do, and otherwise as its one member.
    pub fn new(survey: &Survey, cut: &[usize], rng: &mut Rng) -> Result<Self, Error> {
        let dimension = cut.iter().sum();
        let surveys = top_branches(survey, dimension, rng)?;
        let found = match surveys.len() {
            0 => None,
            1 => Some(Vec::new()),
            _ if surveys.iter().all(|branch| is_pure(branch, dimension, rng)) => {
                super::witness::admit(&surveys.iter().collect::<Vec<_>>(), cut)?;
                crossings(&surveys, dimension, rng)?
            }
            _ => None,
        };
        let (surveys, crossings) = found.map_or_else(|| (vec![survey.clone()], Vec::new()), |found| (surveys, found));
        let members = surveys.into_iter().map(|survey| Member::new(survey, cut, rng)).collect::<Result<_, _>>()?;
        Ok(Union { members, crossings, cut: cut.to_vec() })
    }

    /// The members, in the space of the whole variety.
    pub fn surveys(&self) -> Vec<&Survey> {
        self.members.iter().map(|member| &member.survey).collect()
    }

    /// The number of distinct points of a generic slice.
    pub fn points(&self, rng: &mut Rng) -> Result<usize, Error> {
        self.members.iter().map(|member| member.survey.points(&self.cut, rng)).sum()
    }

    pub fn outline(&self, rng: &mut Rng) -> Result<Outline<'_>, Error> {
        let crossings = branches::distinct(&self.crossings, &self.cut, rng)?;
        let mut outline =
            Outline { singular: crossings.into_iter().map(|(form, _)| form).collect(), parts: Vec::new() };
        for member in &self.members {
            let own = member.outline(rng)?;
            outline.singular.extend(own.singular);
            outline.parts.extend(own.parts);
        }
        outline.singular.sort_by(|a, b| order(a, b, self.cut.len()));
        outline.singular.dedup();
        Ok(outline)
    }
}

impl Outline<'_> {
    /// Whether the form is constant.
    pub fn is_empty(&self) -> bool {
        self.singular.is_empty() && self.parts.is_empty()
    }

    /// The distinct factors by kind, smallest first. Of the kinds that the members give a factor, the last one counts.
    pub fn factors(self, blocks: usize, rng: &mut Rng) -> Result<Vec<Found>, Error> {
        let mut factors: Vec<Found> = self.singular.iter().map(|form| Found::new(Kind::Singular, form)).collect();
        for (part, frame) in &self.parts {
            factors.extend(forms(part, frame, rng)?);
        }
        factors.sort_by(|a, b| packed_order(&a.form, &b.form, blocks).then(b.kind.cmp(&a.kind)));
        factors.dedup_by(|next, kept| packed_order(&next.form, &kept.form, blocks).is_eq());
        factors.sort_by_key(|factor| factor.kind);
        Ok(factors)
    }
}
