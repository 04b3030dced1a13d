//! The leading monomials of an ideal over Q, from a derivation modulo the drawn prime.
//!
//! **Lemma Z8.** Unless one minor of a Macaulay matrix vanishes at the draw, each entry of a derivation leads with a
//! monomial that also leads a member of the ideal over Q.
//!
//! **Lemma Z9.** Let one drawn combination of the generators and the S-polynomials divide to zero by the entries. Unless
//! one more minor vanishes, their leading monomials and normal forms are those of the ideal over Q.

use super::super::groebner::needed_pairs;
use super::Setting;
use crate::arithmetic::staircase::{Monomial, is_enclosed};
use crate::arithmetic::{Divisors, Element, Field, Ring};
use crate::statements::closure::replay;
use crate::{Rejection, Rule};
use chowcert_formats::closure::Derivation;
use chowcert_formats::solutions::Locus;
use rug::Integer;

faults! {
    /// Why a derivation does not give a Groebner basis.
    pub enum Fault {
        Rule::Statement("roots (Groebner basis)") => {
            Incomplete: "a generator or an S-polynomial does not divide to zero",
        }
    }
}

/// Members of the ideal of a locus, modulo q.
pub(super) struct Basis {
    pub ring: Ring,
    generators: Vec<Element>,
    divisors: Divisors,
    pub leads: Vec<Monomial>,
}

/// Pays for building the generators of a locus once.
pub(super) fn pay_for_generators(locus: &Locus, field: &Field) -> Result<(), Rejection> {
    let polynomials = locus.equations.iter().chain(&locus.inequations);
    let terms = polynomials.map(|f| f.terms.len() + 1).sum::<usize>() + locus.width(true);
    field.meter().work(&[4, terms, 16 + locus.width(true)])?;
    field.meter().memory(&[4, terms, 16 + locus.width(true)])
}

impl Basis {
    /// With a last variable for the `adjoined` affine form, if there is one.
    pub fn follow(
        field: &Field,
        locus: &Locus,
        adjoined: Option<&[Integer]>,
        derivation: &Derivation,
    ) -> Result<Self, Rejection> {
        pay_for_generators(locus, field)?;
        let mut ring = Ring::new(field, locus.width(adjoined.is_some()));
        let generators = ring.elements(&locus.generators(adjoined))?;
        let divisors = replay(&mut ring, &generators, derivation)?;
        field.meter().work(&[derivation.basis.len(), 16 + ring.variables()])?;
        field.meter().memory(&[4, derivation.basis.len(), 8 + ring.variables()])?;
        let leads = divisors.elements().map(|f| ring.lead(f)).collect();
        Ok(Basis { ring, generators, divisors, leads })
    }

    /// Whether the standard monomials are finite in number.
    pub fn is_finite(&self) -> Result<bool, Rejection> {
        let variables = self.ring.variables();
        self.ring.field().meter().work(&[self.leads.len(), variables, variables])?;
        Ok(is_enclosed(&self.leads, variables, &vec![0; variables]))
    }

    /// Verifies that it is a Groebner basis of the generators. Each call needs a number of its own.
    pub fn confirm(&mut self, setting: &Setting, number: usize) -> Result<(), Rejection> {
        let Setting { challenge, field, .. } = setting;
        let scalars = field.draw(challenge, "generators", &[number], self.generators.len())?;
        for (generator, scalar) in self.generators.iter().zip(&scalars) {
            self.ring.add(scalar, generator)?;
        }
        let elements: Vec<&Element> = self.divisors.elements().collect();
        for (later, lead) in self.leads.iter().enumerate() {
            let (pairs, _) = needed_pairs(self.leads[..later].iter(), lead, field.meter())?;
            let scalars = field.draw(challenge, "pairs", &[number, later], pairs.len())?;
            for ((_, earlier), scalar) in pairs.into_iter().zip(&scalars) {
                self.ring.add_pair(scalar, elements[earlier], elements[later])?;
            }
        }
        let remainder = self.ring.divide(&mut self.divisors)?;
        ensure!(remainder.is_zero(), Fault::Incomplete);
        Ok(())
    }

    /// The normal form of the product of an element and a monomial.
    pub fn product(&mut self, f: &Element, monomial: &Monomial) -> Result<Element, Rejection> {
        self.ring.add_term(Integer::ONE, monomial)?;
        let monomial = self.ring.take()?;
        self.ring.add_product(&monomial, f)?;
        self.ring.divide(&mut self.divisors)
    }
}
