//! The grammar of polynomial expressions, which all dialects share.

use crate::error::{Fault, Read};
use crate::expansion::{Budget, Expansion};
use crate::scanner::{Dialect, Scanner, is_letter};
use rug::{Integer, Rational};

const MAX_NESTING: usize = 200;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Gives names their meaning.
pub trait Scope {
    /// Takes the name that comes next, and gives its value.
    fn value(&mut self, scanner: &mut Scanner, budget: &mut Budget) -> Read<Expansion>;

    /// Whether this word has a meaning.
    fn knows(&self, word: &str) -> bool;
}

/// Reads and expands one expression. It stops before a line end that could end it.
pub fn expression(scanner: &mut Scanner, scope: &mut dyn Scope, budget: &mut Budget) -> Read<Expansion> {
    Parser { scanner, scope, budget, depth: 0 }.sum()
}

struct Parser<'a, 'b> {
    scanner: &'a mut Scanner<'b>,
    scope: &'a mut dyn Scope,
    budget: &'a mut Budget,
    depth: usize,
}

fn superscript(c: char) -> Option<char> {
    char::from_digit(SUPERSCRIPTS.chars().position(|s| s == c)? as u32, 10)
}

impl Parser<'_, '_> {
    fn sum(&mut self) -> Read<Expansion> {
        let at = self.scanner.position();
        let mut terms = self.product()?.terms;
        while matches!(self.scanner.peek(), Some('+' | '-')) {
            terms.append(&mut self.product()?.terms);
        }
        Expansion::sum(terms, self.budget, at)
    }

    fn product(&mut self) -> Read<Expansion> {
        let mut product = self.signed()?;
        let mut after_division = false;
        loop {
            let at = self.scanner.position();
            let factor = match self.scanner.peek() {
                Some('*') => {
                    self.scanner.eat('*');
                    after_division = false;
                    self.signed()?
                }
                Some('/') => {
                    after_division = product.as_constant().is_none();
                    self.reciprocal()?
                }
                Some(c) if c == '(' || is_letter(c) => {
                    if after_division {
                        return Err(Fault::new(at, "it is not clear whether this is in the denominator: write `*`"));
                    }
                    if self.scanner.follows_gap() {
                        return Err(self.scanner.expected("an operator or a comma"));
                    }
                    self.power()?
                }
                Some('0'..='9') => return Err(self.scanner.expected("an operator")),
                Some('\n') if self.scanner.dialect == Dialect::Native => {
                    // No equation starts with `*`, so such a line goes on with this one.
                    let mut ahead = *self.scanner;
                    ahead.skip_lines();
                    if ahead.peek() != Some('*') {
                        return Ok(product);
                    }
                    *self.scanner = ahead;
                    continue;
                }
                _ => return Ok(product),
            };
            product = product.times(&factor, self.budget, at)?;
        }
    }

    fn reciprocal(&mut self) -> Read<Expansion> {
        let at = self.scanner.position();
        self.scanner.eat('/');
        match self.signed()?.as_constant() {
            Some(value) if value.is_zero() => Err(Fault::new(at, "division by zero")),
            Some(value) => Ok(Expansion::constant(value.recip())),
            None => Err(Fault::new(at, "only division by a number is supported: clear this denominator")),
        }
    }

    /// An operand is due here, so the expression goes on over line ends.
    fn signed(&mut self) -> Read<Expansion> {
        let mut negative = false;
        loop {
            let mut ahead = *self.scanner;
            ahead.skip_lines();
            if ahead.peek().is_some() {
                *self.scanner = ahead;
            }
            if self.scanner.dialect == Dialect::Native && self.scanner.rest().starts_with("--") {
                return Err(self
                    .scanner
                    .fault("`--` is ambiguous: a comment starts with `#`, and two signs are `- -`"));
            } else if self.scanner.eat('-') {
                negative = !negative;
            } else if !self.scanner.eat('+') {
                return self.power().map(|value| if negative { value.negated() } else { value });
            }
        }
    }

    fn power(&mut self) -> Read<Expansion> {
        let start = *self.scanner;
        let base = self.atom()?;
        let at = self.scanner.position();
        let Some(exponent) = self.exponent()? else { return Ok(base) };
        if start.dialect == Dialect::Singular && !start.rest().starts_with('(') {
            let several =
                base.terms.len() == 1 && base.terms[0].0.len() > 1 && !self.scope.knows({ start }.peek_word());
            if several || start.follows_digit() {
                let cause =
                    "Singular raises all of `2x`, `xy` or `2/3` to a power that follows: write `*` or parentheses";
                return Err(Fault::new(at, cause));
            }
        }
        let next = self.scanner.position();
        if self.exponent()?.is_some() {
            return Err(Fault::new(next, "systems differ on a tower of powers: write parentheses"));
        }
        let base = match base.as_constant() {
            _ if !exponent.is_negative() => base,
            Some(value) if !value.is_zero() => Expansion::constant(value.recip()),
            _ => return Err(Fault::new(at, "only a number other than 0 may have a negative exponent")),
        };
        let too_large = || Fault::limit(at, "the exponent is past the limit: it has more than 32 bits");
        base.power(exponent.abs().to_u32().ok_or_else(too_large)?, self.budget, at)
    }

    fn exponent(&mut self) -> Read<Option<Integer>> {
        let at = self.scanner.position();
        if !self.scanner.eat('^') && !self.scanner.eat_str("**") {
            let rest = self.scanner.rest();
            let raised = &rest[..rest.find(|c: char| c.is_ascii() || superscript(c).is_none()).unwrap_or(rest.len())];
            self.scanner.advance(raised.len());
            return Ok(raised.chars().filter_map(superscript).collect::<String>().parse().ok());
        }
        self.scanner.skip_lines();
        let negative = self.scanner.eat('-');
        let value = if self.scanner.eat('{') { self.group('}')? } else { self.atom()? };
        match value.as_constant().map(Rational::into_numer_denom) {
            Some((value, denominator)) if denominator == 1 => Ok(Some(if negative { -value } else { value })),
            _ => Err(Fault::new(at, "an exponent must be a whole number")),
        }
    }

    fn atom(&mut self) -> Read<Expansion> {
        match self.scanner.peek() {
            Some('(') => {
                self.scanner.eat('(');
                self.group(')')
            }
            Some('0'..='9' | '.') => self.number(),
            Some(c) if is_letter(c) || c == '[' => self.scope.value(self.scanner, self.budget),
            _ => Err(self.scanner.expected("a number, a name or `(`")),
        }
    }

    fn group(&mut self, close: char) -> Read<Expansion> {
        let inside = *self.scanner;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let cause = format!("parentheses are nested past the limit of {MAX_NESTING}");
            return Err(Fault::limit(self.scanner.position(), cause));
        }
        self.scanner.joins_lines = true;
        let value = self.sum()?;
        if self.scanner.peek().is_none() {
            return Err({ inside }.fault("the parenthesis before this is never closed"));
        }
        self.scanner.expect(close)?;
        self.scanner.joins_lines = inside.joins_lines;
        self.depth -= 1;
        Ok(value)
    }

    /// A decimal is taken exactly.
    fn number(&mut self) -> Read<Expansion> {
        let at = self.scanner.position();
        let whole = self.scanner.digits();
        let point = self.scanner.rest().starts_with('.') && self.scanner.eat('.');
        let fraction = if point { self.scanner.digits() } else { "" };
        if self.scanner.rest().starts_with(['.', '…']) {
            return Err(Fault::new(at, "this is not an exact number"));
        }
        let digits: Integer = [whole, fraction].concat().parse().map_err(|_| Fault::new(at, "expected a number"))?;
        let shift = self.decimal_exponent()? - fraction.len() as i64;
        if shift == 0 {
            return Ok(Expansion::constant(digits));
        }
        let ten = Expansion::constant(if shift < 0 { (1, 10) } else { (10, 1) });
        let scale = ten.power(shift.unsigned_abs().try_into().unwrap_or(u32::MAX), self.budget, at)?;
        scale.times(&Expansion::constant(digits), self.budget, at)
    }

    /// The `e-3` of `1.5e-3`.
    fn decimal_exponent(&mut self) -> Read<i64> {
        let (length, sign) = match self.scanner.rest().as_bytes() {
            [b'e' | b'E', b'0'..=b'9', ..] => (1, 1),
            [b'e' | b'E', b'+', b'0'..=b'9', ..] => (2, 1),
            [b'e' | b'E', b'-', b'0'..=b'9', ..] => (2, -1),
            _ => return Ok(0),
        };
        let letter_is_name = self.scope.knows(&self.scanner.rest()[..1]);
        if self.scanner.dialect == Dialect::Singular && letter_is_name {
            return Ok(0);
        }
        let word = self.scanner.peek_word();
        if letter_is_name || self.scope.knows(word) || word.chars().skip(1).any(|c| !c.is_ascii_digit()) {
            return Err(self.scanner.fault("this could be a power of ten or a name: write `*10^` or `*`"));
        }
        self.scanner.advance(length);
        Ok(sign * self.scanner.index()? as i64)
    }
}
