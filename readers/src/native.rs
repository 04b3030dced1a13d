//! Our own format: declarations, and then one equation or definition a line.

use crate::error::Read;
use crate::expansion::{Budget, Expansion};
use crate::expression::expression;
use crate::names;
use crate::ring::Ring;
use crate::scanner::Scanner;
use chowcert_formats::Problem;

pub fn read(mut scanner: Scanner, budget: &mut Budget) -> Read<Problem> {
    let (mut ring, affine) = declarations(&mut scanner)?;
    let mut equations = Vec::new();
    let mut after_separator = false;
    while scanner.peek().is_some() {
        let at = scanner.position();
        if declaration_keyword(&mut { scanner }).is_some() {
            return Err(scanner.fault("declarations come once, before the equations"));
        }
        let defined = definition(&mut scanner)?;
        let value = equation(&mut scanner, &mut ring, budget, defined.is_none(), after_separator)?;
        match defined {
            Some(name) => ring.define(name, value, at)?,
            None => equations.push((at, value)),
        }
        if matches!(scanner.rest().as_bytes(), [b',', b'0'..=b'9', ..]) {
            return Err(scanner.fault("this could be a decimal comma: write a point, or start a new line"));
        }
        after_separator = scanner.eat(',') || scanner.eat(';');
        if !after_separator {
            // The full stop of a displayed formula.
            scanner.eat('.');
        }
        if !after_separator && !matches!(scanner.peek(), None | Some('\n')) {
            return Err(scanner.expected("an operator or the end of the equation"));
        }
        scanner.skip_lines();
    }
    ring.problem(equations, Some(affine), "declare `affine variables`", budget)
}

enum Declaration {
    Variables { affine: bool },
    Parameters,
}

/// Whether the file starts as one of ours does.
pub fn recognises(mut scanner: Scanner) -> bool {
    scanner.skip_lines();
    declaration_keyword(&mut scanner).is_some()
}

fn declaration_keyword(scanner: &mut Scanner) -> Option<Declaration> {
    let affine = scanner.eat_word("affine");
    let qualified = affine || scanner.eat_word("projective");
    if scanner.eat_word("variables") || scanner.eat_word("variable") {
        return Some(Declaration::Variables { affine });
    }
    (!qualified && (scanner.eat_word("parameters") || scanner.eat_word("parameter"))).then_some(Declaration::Parameters)
}

fn declarations(scanner: &mut Scanner) -> Read<(Ring, bool)> {
    let (mut variables, mut parameters) = (None, None);
    loop {
        scanner.skip_lines();
        let (at, mut ahead) = (scanner.position(), *scanner);
        match declaration_keyword(&mut ahead) {
            Some(Declaration::Variables { affine }) if variables.is_none() => {
                variables = Some((blocks(&mut ahead, true)?, affine, at));
            }
            Some(Declaration::Parameters) if parameters.is_none() => parameters = blocks(&mut ahead, false)?.pop(),
            _ => break,
        }
        *scanner = ahead;
    }
    let (blocks, affine, at) = variables.ok_or_else(|| scanner.expected("a line such as `variables x0 x1 x2`"))?;
    Ok((Ring::new(blocks, parameters.unwrap_or_default(), at)?, affine))
}

fn blocks(scanner: &mut Scanner, bars: bool) -> Read<Vec<Vec<String>>> {
    let _ = scanner.eat(':') || scanner.eat('=');
    let (mut blocks, mut block, mut count) = (vec![], vec![], 0);
    while !matches!(scanner.peek(), None | Some('\n')) && !scanner.eat(';') {
        if bars && (scanner.eat('|') || scanner.eat('∣')) {
            blocks.push(std::mem::take(&mut block));
            continue;
        }
        let names = names::name_or_range(scanner)?;
        count += names.len();
        names::check_count(count, scanner.position())?;
        block.extend(names);
        scanner.eat(',');
    }
    blocks.push(block);
    Ok(blocks)
}

/// Takes `f :=` or `let f =`, and gives the name.
fn definition(scanner: &mut Scanner) -> Read<Option<String>> {
    let mut ahead = *scanner;
    let keyword = ahead.eat_word("let") && !ahead.peek_word().is_empty();
    match names::name(&mut ahead) {
        Ok(name) if ahead.eat_str(":=") || ahead.eat('≔') || keyword && ahead.eat('=') => {
            *scanner = ahead;
            Ok(Some(name))
        }
        _ => Ok(None),
    }
}

/// The left side minus the right side, over all the lines that the equation takes.
fn equation(
    scanner: &mut Scanner,
    ring: &mut Ring,
    budget: &mut Budget,
    mut may_have_sides: bool,
    after_separator: bool,
) -> Read<Expansion> {
    let (at, start) = (scanner.position(), *scanner);
    let (mut terms, mut right, mut indent) = (Vec::new(), false, None);
    loop {
        let part = expression(scanner, ring, budget)?;
        terms.extend(if right { part.negated() } else { part }.terms);
        let mut ahead = *scanner;
        ahead.skip_lines();
        if may_have_sides && (ahead.eat_str("==") || ahead.eat('=')) {
            (may_have_sides, right) = (false, true);
        } else if !continues(ahead, || *indent.get_or_insert_with(|| start.indent()), after_separator)? {
            return Expansion::sum(terms, budget, at);
        }
        *scanner = ahead;
    }
}

/// Whether a line that starts with a sign goes on with the equation above. It does if it is indented further and the
/// sign is `+` or stands apart. It is a new equation if it is indented no further and starts like `-x`.
fn continues(mut line: Scanner, indent: impl FnOnce() -> usize, after_separator: bool) -> Read<bool> {
    let Some(sign @ ('+' | '-')) = line.peek() else { return Ok(false) };
    let binary = sign == '+' || line.rest().chars().nth(1).is_some_and(char::is_whitespace);
    match (line.indent() > indent(), binary) {
        (true, true) => Ok(true),
        (false, false) if !after_separator => Ok(false),
        _ => Err(line.fault(
            "this line could continue the equation above or start a new one: \
             end the line above with `\\` to continue it, or with a comma to end it",
        )),
    }
}
