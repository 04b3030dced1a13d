//! Singular: `ring r = 0,(x(0..3)),dp; ideal i = ...;`.

use super::session::{Session, Space};
use super::{characteristic_zero, unsupported_statement};
use crate::error::{Fault, Read};
use crate::names;
use crate::scanner::Scanner;

/// Takes one statement, and tells whether the session goes on.
pub fn statement(scanner: &mut Scanner, session: &mut Session) -> Read<bool> {
    let (at, start) = (scanner.position(), *scanner);
    if scanner.eat('$') {
        return Ok(false);
    }
    let keyword = names::word(scanner)?;
    match keyword.as_str() {
        "quit" | "exit" => return Ok(false),
        "LIB" => drop(scanner.string()?),
        "option" => {
            scanner.expect('(')?;
            scanner.list(')', names::word)?;
        }
        "short" => {
            scanner.expect('=')?;
            scanner.index()?;
        }
        "ring" | "poly" | "number" | "ideal" => {
            let name = names::name(scanner)?;
            scanner.expect('=')?;
            match keyword.as_str() {
                "ring" => session.declare(name, ring(scanner)?, at)?,
                "ideal" => ideal(name, scanner, session, at)?,
                _ => session.define_polynomial(name, scanner, at)?,
            }
        }
        name if session.is_ideal(name) && scanner.eat('=') => ideal(keyword, scanner, session, at)?,
        name if (session.is_ideal(name) || session.is_space(name)) && scanner.peek() == Some(';') => {}
        _ => return Err(unsupported_statement(&mut { start })),
    }
    Ok(true)
}

fn ideal(name: String, scanner: &mut Scanner, session: &mut Session, at: usize) -> Read<()> {
    let mut generators = session.generators(scanner, 0)?;
    while scanner.eat(',') {
        generators.extend(session.generators(scanner, 0)?);
    }
    session.define_ideal(name, generators, at)
}

fn ring(scanner: &mut Scanner) -> Read<Space> {
    let mut parameters = Vec::new();
    let parenthesised = scanner.eat('(');
    if !["QQ", "ZZ", "integer"].iter().any(|field| scanner.eat_word(field)) {
        characteristic_zero(scanner)?;
    }
    if parenthesised {
        scanner.eat(',');
        parameters = variable_list(scanner, ')')?;
    }
    if scanner.eat('[') {
        return Ok(Space { parameters, ..Space::new(variable_list(scanner, ']')?) });
    }
    scanner.expect(',')?;
    let variables = if scanner.eat('(') { variable_list(scanner, ')')? } else { variables(scanner)? };
    scanner.expect(',')?;
    if scanner.eat('(') {
        scanner.list(')', ordering).map(drop)?
    } else {
        ordering(scanner)?
    }
    Ok(Space { parameters, ..Space::new(variables) })
}

fn variable_list(scanner: &mut Scanner, close: char) -> Read<Vec<String>> {
    let mut all = Vec::new();
    scanner.list(close, |scanner| {
        all.extend(variables(scanner)?);
        names::check_count(all.len(), scanner.position())
    })?;
    Ok(all)
}

/// Takes `x`, `x(0..3)`, `x(1..2)(1..3)` or `x(1..2,1..3)`.
fn variables(scanner: &mut Scanner) -> Read<Vec<String>> {
    let at = scanner.position();
    let (word, mut sides) = (names::word(scanner)?, Vec::new());
    while scanner.eat('(') {
        sides.extend(scanner.list(')', |scanner| {
            let low = scanner.index()?;
            Ok((low, if scanner.eat_str("..") { scanner.index()? } else { low }))
        })?);
    }
    Ok(names::index_box(&sides, at)?.iter().map(|indices| names::indexed(&word, indices)).collect())
}

/// A local ordering changes the ring, and weights change the grading.
fn ordering(scanner: &mut Scanner) -> Read<()> {
    let at = scanner.position();
    let name = names::word(scanner)?;
    if !["dp", "Dp", "lp", "rp", "ip", "c", "C"].contains(&name.as_str()) {
        return Err(Fault::new(
            at,
            format!("the ordering `{name}` is not supported: use a global one without weights"),
        ));
    }
    if scanner.eat('(') {
        scanner.list(')', Scanner::index)?;
    }
    Ok(())
}
