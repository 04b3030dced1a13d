//! The problem of a certificate, as a report prints it and as `--problem` compares it.

use chowcert_formats::{Certificate, Equation, Int, Polynomial, Problem, Term};
use chowcheck::internals::{hex_digest, notation};
use rug::Integer;
use std::collections::HashSet;

/// A problem with its inequations. It need not be well formed.
pub struct Stated<'a> {
    pub problem: &'a Problem,
    /// For an image, whose `parameters` are eliminated: the polynomials that must not vanish.
    pub inequations: Option<&'a [Polynomial]>,
    /// Whether the answer depends on the equations' order and scale.
    pub is_ordered: bool,
}

impl<'a> Stated<'a> {
    pub fn of(certificate: &'a Certificate) -> Self {
        let is_ordered = certificate.statement.is_resultant();
        let problem = &certificate.problem;
        let inequations = certificate.statement.inequations();
        let inequations = inequations.filter(|list| !(list.is_empty() && problem.parameters.is_empty()));
        Stated { problem, inequations, is_ordered }
    }

    /// The digest by which a report names it. That of an image covers its inequations.
    pub fn digest(&self) -> String {
        match self.inequations {
            Some(inequations) => hex_digest(&(self.problem, inequations)),
            None => hex_digest(self.problem),
        }
    }

    /// The lines of a problem file before its equations.
    pub fn declarations(&self) -> Vec<String> {
        let Problem { blocks, affine, parameters, .. } = self.problem;
        let blocks: Vec<String> = blocks.iter().map(|block| notation::legible(&block.join(" "))).collect();
        let mut lines = vec![format!("{}variables {}", if *affine { "affine " } else { "" }, blocks.join(" | "))];
        if !parameters.is_empty() {
            let keyword = if self.inequations.is_some() { "eliminate" } else { "parameters" };
            lines.push(format!("{keyword} {}", notation::legible(&parameters.join(" "))));
        }
        lines
    }

    /// The lines of a problem file with every equation, if they fit in `room` bytes.
    pub fn lines(&self, room: &mut usize) -> Option<Vec<String>> {
        self.lines_of(self.problem.equations.iter().map(Line::Equation), room)
    }

    /// The same without what is repeated. Where the order matters, a comment stands for a repeated equation, and only
    /// if there is no room for it.
    pub fn distinct_lines(&self, mut room: usize) -> Option<Vec<String>> {
        let equations = &self.problem.equations;
        if self.is_ordered {
            let first = |(index, f): (usize, &'a Equation)| match equations[..index].iter().position(|g| g == f) {
                Some(earlier) => Line::Repeated { index, earlier },
                None => Line::Equation(f),
            };
            return self
                .lines(&mut { room })
                .or_else(|| self.lines_of(equations.iter().enumerate().map(first), &mut room));
        }
        let mut seen = HashSet::new();
        let most = room;
        // An equation that is too long ends the list, and its content is not worth finding.
        let is_new = |f: &&Equation| !fits(&f.numerator, most) || seen.insert(primitive(&f.numerator));
        self.lines_of(equations.iter().filter(is_new).map(Line::Equation), &mut room)
    }

    fn lines_of(&self, equations: impl Iterator<Item = Line<'a>>, room: &mut usize) -> Option<Vec<String>> {
        let names = notation::names(self.problem, false);
        let declared = self.declarations().into_iter().map(|line| notation::bounded(line, room));
        let mut lines: Vec<String> = declared.collect::<Option<_>>()?;
        for equation in equations {
            lines.push(match equation {
                Line::Equation(equation) => equation_text(equation, &names, room)?,
                Line::Repeated { index, earlier } => {
                    notation::bounded(format!("# equation {} is equation {} again", index + 1, earlier + 1), room)?
                }
            });
        }
        let mut seen = HashSet::new();
        for f in self.inequations.unwrap_or_default().iter().filter(|&f| seen.insert(f)) {
            lines.push(notation::short_polynomial(f, &names, room)? + " != 0");
        }
        Some(lines)
    }
}

/// An equation, or the comment that stands for it. Equations count from 0.
enum Line<'a> {
    Equation(&'a Equation),
    Repeated { index: usize, earlier: usize },
}

fn fits(f: &Polynomial, room: usize) -> bool {
    notation::may_fit(f.terms.iter().map(|term| &term.coefficient), room)
}

fn equation_text(equation: &Equation, names: &[String], room: &mut usize) -> Option<String> {
    let numerator = notation::short_polynomial(&equation.numerator, names, room)?;
    if *equation.denominator == 1 {
        return Some(numerator);
    }
    let denominator = notation::may_fit([&equation.denominator], *room).then_some(&equation.denominator)?;
    Some(format!("({numerator})/{}", notation::bounded(denominator, room)?))
}

/// The multiple with coprime integer coefficients of which the first is positive, and none for zero.
pub fn primitive(f: &Polynomial) -> Option<Polynomial> {
    let content = f.terms.iter().fold(Integer::new(), |content, term| content.gcd(&term.coefficient));
    let unit = content * f.terms.iter().find(|term| !term.coefficient.is_zero())?.coefficient.cmp0() as i32;
    let divide = |term: &Term| Term { coefficient: Int::new(&*term.coefficient / &unit), ..term.clone() };
    Some(Polynomial { terms: f.terms.iter().map(divide).collect() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_equation_of_a_resultant_gives_way_to_a_comment() {
        let f = "1234567890123456789012345678901234567890*x + 9876543210987654321098765432109876543210*y";
        let problem = &chowcert_readers::read_problem("test", format!("variables x y\n{f}\n{f}").as_bytes()).unwrap();
        let stated = Stated { problem, inequations: None, is_ordered: true };
        assert_eq!(stated.distinct_lines(1000).unwrap(), ["variables x y", f, f]);
        assert_eq!(stated.distinct_lines(160).unwrap(), ["variables x y", f, "# equation 2 is equation 1 again"]);
    }
}
