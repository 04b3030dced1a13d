//! Quotients of polynomials. A denominator stays a product of powers of the polynomials that must not vanish, so that
//! sums get their least common denominator without any gcd.

use crate::Accepts;
use crate::error::{Fault, Read};
use crate::expansion::{self, Budget, Expansion};
use rug::Rational;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The exponent of each factor, by its position in [`Arithmetic::nonzero`].
type Denominator = BTreeMap<usize, u32>;

/// A rational function.
#[derive(Clone, Debug, Default)]
pub struct Fraction {
    /// Expanded.
    pub numerator: Expansion,
    denominator: Denominator,
    /// If the numerator was written as a product: its factors of several terms, with their exponents.
    evident: Vec<(Rc<Expansion>, u32)>,
}

impl From<Expansion> for Fraction {
    fn from(numerator: Expansion) -> Fraction {
        Fraction { numerator, ..Fraction::default() }
    }
}

impl Fraction {
    /// A number.
    pub fn constant(value: impl Into<Rational>) -> Fraction {
        Expansion::constant(value).into()
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<Rational> {
        self.numerator.as_constant().filter(|_| self.is_polynomial())
    }

    /// Whether the denominator is 1.
    pub fn is_polynomial(&self) -> bool {
        self.denominator.is_empty()
    }

    /// Whether it is identically 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.terms.is_empty()
    }

    /// The cost of writing it once.
    pub fn size(&self) -> u64 {
        self.numerator.size() + 2 * (self.denominator.len() + self.evident.len()) as u64
    }

    /// The negative.
    pub fn negated(self) -> Fraction {
        Fraction { numerator: self.numerator.negated(), ..self }
    }

    /// The same value, which no longer keeps the factors that it was written with.
    pub fn unfactored(self) -> Fraction {
        Fraction { evident: Vec::new(), ..self }
    }

    /// Polynomials whose product, times one term, is the numerator.
    fn factors(&self) -> Vec<(Rc<Expansion>, u32)> {
        if self.evident.is_empty() && self.numerator.terms.len() > 1 {
            return vec![(Rc::new(self.numerator.clone()), 1)];
        }
        self.evident.clone()
    }
}

/// The budget of a file, and what the file has divided by so far.
pub struct Arithmetic {
    /// Pays for every operation.
    pub budget: Budget,
    /// Distinct polynomials that must not vanish, in the order of the file. Each is primitive, with a positive leading
    /// coefficient, and is a variable or has no variable as a factor.
    pub nonzero: Vec<Expansion>,
    /// What the reader's caller can take.
    pub accepts: Accepts,
    /// Whether the file has divided by a polynomial or stated an inequation.
    pub restricted: bool,
}

fn raise(denominator: &mut Denominator, factor: usize, by: u32, at: usize) -> Read<()> {
    let exponent = denominator.entry(factor).or_default();
    *exponent = expansion::exponent(u64::from(*exponent) + u64::from(by), at)?;
    Ok(())
}

impl Arithmetic {
    /// The arithmetic of one file.
    pub fn new(budget: Budget, accepts: Accepts) -> Arithmetic {
        Arithmetic { budget, nonzero: Vec::new(), accepts, restricted: false }
    }

    /// The sum, over the least common denominator.
    pub fn sum(&mut self, mut summands: Vec<Fraction>, at: usize) -> Read<Fraction> {
        summands.retain(|summand| !summand.is_zero());
        if summands.len() <= 1 {
            return Ok(summands.pop().unwrap_or_default());
        }
        let mut common = Denominator::new();
        for (&factor, &exponent) in summands.iter().flat_map(|summand| &summand.denominator) {
            let largest = common.entry(factor).or_default();
            *largest = exponent.max(*largest);
        }
        let mut terms = Vec::with_capacity(summands.len());
        for Fraction { mut numerator, denominator, .. } in summands {
            self.budget.spend(common.len() as u64, at)?;
            for (&factor, &exponent) in &common {
                let missing = exponent - denominator.get(&factor).unwrap_or(&0);
                numerator = self.times_factor(numerator, factor, missing, at)?;
            }
            terms.append(&mut numerator.terms);
        }
        let numerator = Expansion::sum(terms, &mut self.budget, at)?;
        self.cancelled(Fraction { numerator, denominator: common, evident: Vec::new() }, at)
    }

    fn times_factor(&mut self, f: Expansion, factor: usize, power: u32, at: usize) -> Read<Expansion> {
        if power == 0 {
            return Ok(f);
        }
        let power = self.nonzero[factor].clone().power(power, &mut self.budget, at)?;
        f.times(&power, &mut self.budget, at)
    }

    /// Cancels the factors of the denominator that divide the numerator. They still must not vanish.
    fn cancelled(&mut self, mut value: Fraction, at: usize) -> Read<Fraction> {
        if value.is_zero() {
            return Ok(Fraction::default());
        }
        for (&factor, exponent) in &mut value.denominator {
            let divisor = &self.nonzero[factor];
            while *exponent > 0 {
                let Some(quotient) = value.numerator.evident_quotient(divisor, &mut self.budget, at)? else { break };
                value.numerator = quotient;
                value.evident.clear();
                *exponent -= 1;
            }
        }
        value.denominator.retain(|_, exponent| *exponent > 0);
        Ok(value)
    }

    /// The product.
    pub fn product(&mut self, left: Fraction, right: &Fraction, at: usize) -> Read<Fraction> {
        let mut evident = left.factors();
        evident.extend(right.factors());
        let mut denominator = left.denominator;
        for (&factor, &exponent) in &right.denominator {
            raise(&mut denominator, factor, exponent, at)?;
        }
        let numerator = left.numerator.times(&right.numerator, &mut self.budget, at)?;
        self.cancelled(Fraction { numerator, denominator, evident }, at)
    }

    /// A power.
    pub fn power(&mut self, base: Fraction, power: u32, at: usize) -> Read<Fraction> {
        if power == 0 {
            return Ok(Fraction::constant(1));
        }
        let mut evident = base.factors();
        let mut denominator = base.denominator;
        let numerator = base.numerator.power(power, &mut self.budget, at)?;
        for exponent in evident.iter_mut().map(|(_, exponent)| exponent).chain(denominator.values_mut()) {
            *exponent = expansion::exponent(u64::from(*exponent) * u64::from(power), at)?;
        }
        Ok(Fraction { numerator, denominator, evident })
    }

    /// The reciprocal. From here on the divisor must not vanish.
    pub fn reciprocal(&mut self, divisor: Fraction, at: usize) -> Read<Fraction> {
        if divisor.is_zero() {
            return Err(Fault::new(at, "division by zero: this denominator is identically 0"));
        }
        if let Some(number) = divisor.as_constant() {
            return Ok(Fraction::constant(number.recip()));
        }
        self.restrict("only division by a number is supported here: a fraction", at)?;
        let (number, denominator) = self.factored(&divisor, at)?;
        let mut numerator = Fraction::constant(number.recip());
        for (factor, exponent) in divisor.denominator {
            let factor = Fraction::from(self.nonzero[factor].clone());
            let power = self.power(factor, exponent, at)?;
            numerator = self.product(numerator, &power, at)?;
        }
        Ok(Fraction { denominator, ..numerator })
    }

    /// Records the inequation `value != 0`.
    pub fn exclude(&mut self, value: &Fraction, at: usize) -> Read<()> {
        self.restrict("this command takes equations alone: an inequation", at)?;
        if value.is_zero() {
            return Err(Fault::new(at, "this inequation never holds: its two sides are identically equal"));
        }
        self.factored(value, at).map(drop)
    }

    fn restrict(&mut self, what: &str, at: usize) -> Read<()> {
        self.restricted = true;
        if self.accepts == Accepts::Equations {
            let cause = format!("{what} is for the commands solve, eliminate, dual, chow, support and hurwitz");
            return Err(Fault::new(at, cause));
        }
        Ok(())
    }

    /// A non-zero numerator as a number times powers of polynomials, which are recorded as not vanishing.
    fn factored(&mut self, value: &Fraction, at: usize) -> Read<(Rational, Denominator)> {
        let mut powers = Denominator::new();
        for (variable, exponent) in value.numerator.monomial_content() {
            let factor = self.position(Expansion::variable(variable as usize), at)?;
            raise(&mut powers, factor, exponent, at)?;
        }
        for (factor, exponent) in value.factors() {
            let mut rest = factor.primitive(&mut self.budget, at)?;
            for (index, known) in self.nonzero.iter().enumerate() {
                while let Some(quotient) = rest.evident_quotient(known, &mut self.budget, at)? {
                    rest = quotient;
                    raise(&mut powers, index, exponent, at)?;
                }
            }
            if rest.terms.len() > 1 {
                let factor = self.position(rest, at)?;
                raise(&mut powers, factor, exponent, at)?;
            }
        }
        // Leading coefficients multiply.
        let mut number = Expansion::constant(value.numerator.leading_coefficient());
        for (&factor, &exponent) in &powers {
            let inverse = Expansion::constant(self.nonzero[factor].leading_coefficient().recip());
            let power = inverse.power(exponent, &mut self.budget, at)?;
            number = number.times(&power, &mut self.budget, at)?;
        }
        Ok((number.leading_coefficient(), powers))
    }

    fn position(&mut self, factor: Expansion, at: usize) -> Read<usize> {
        self.budget.spend(self.nonzero.len() as u64, at)?;
        if let Some(known) = self.nonzero.iter().position(|known| *known == factor) {
            return Ok(known);
        }
        self.nonzero.push(factor);
        Ok(self.nonzero.len() - 1)
    }

    /// The partial derivative.
    pub fn derivative(&mut self, value: &Fraction, variable: u32, at: usize) -> Read<Fraction> {
        let numerator = value.numerator.derivative(variable, &mut self.budget, at)?;
        let denominator = value.denominator.clone();
        let first = self.cancelled(Fraction { numerator, denominator, evident: Vec::new() }, at)?;
        let mut summands = vec![first];
        for (&factor, &exponent) in &value.denominator {
            let numerator = self.nonzero[factor].derivative(variable, &mut self.budget, at)?;
            let logarithmic = Fraction { numerator, denominator: [(factor, 1)].into(), evident: Vec::new() };
            let weighted = self.product(logarithmic, &Fraction::constant(exponent), at)?;
            summands.push(self.product(weighted, value, at)?.negated());
        }
        self.sum(summands, at)
    }
}
