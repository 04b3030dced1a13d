//! `chowcheck show`: any statement as a tree of its fields, with forms and polynomials written out.

use crate::report::Report;
use crate::{Failure, notation, print, verify};
use chowcert_formats::{Bracket, Certificate, Form, FormTerm, Int, Polynomial, Problem, Statement, Term};
use chowcheck::Limits;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use std::io::{self, Write};
use std::path::Path;

pub fn run(path: &Path, json: bool, limits: Limits) -> Result<(), Failure> {
    let bytes = verify::read_certificate(path, limits)?;
    let certificate = chowcheck::decode(&bytes, limits).map_err(|why| Report::refused(path, &why, limits))?;
    let room = bytes.len().saturating_mul(64).saturating_add(1 << 20);
    drop(bytes);
    let sections = sections(certificate, room);
    print(|out| {
        if json {
            serde_json::to_writer(&mut *out, &sections.into_iter().map(|(k, v)| (k.into(), v)).collect::<Map<_, _>>())?;
            return writeln!(out);
        }
        writeln!(out, "# The contents of {}, not verified", notation::visible(&path.display().to_string()))?;
        sections.iter().try_for_each(|(name, value)| write_tree(out, name, value, 0))
    })
}

fn sections(certificate: Certificate, room: usize) -> Vec<(&'static str, Value)> {
    let Certificate { problem, closure, mut statement } = certificate;
    let mut writer = Writer::new(&problem, room);
    let text = notation::bounded(notation::problem(&problem), &mut writer.room);
    let problem = text.map_or_else(|| json!(problem), |text| text.lines().collect());
    // A Chow form can be too large to hold as a tree, so it is written out first.
    let mut forms = Vec::new();
    if let Statement::Chow(claim, _) = &mut statement {
        let taken = claim.factors.iter_mut().map(|factor| std::mem::take(&mut factor.form));
        forms.extend(taken.map(|form| writer.form(&form).unwrap_or_else(|| json!(form))));
    }
    let mut tree = json!(statement);
    writer.rewrite(&mut tree);
    let (kind, parts) = tree.as_object_mut().and_then(|tree| tree.iter_mut().next()).expect("a statement is a variant");
    for (position, form) in forms.into_iter().enumerate() {
        parts[0]["factors"][position]["form"] = form;
    }
    let mut sections = vec![("problem", problem), ("statement", kind.to_lowercase().into())];
    sections.extend([("claim", parts[0].take()), ("witness", parts[1].take())]);
    if let Some(closure) = closure {
        let mut tree = json!(closure);
        writer.rewrite(&mut tree);
        sections.push(("closure", tree));
    }
    sections
}

/// Writes out forms and polynomials while there is room.
struct Writer {
    blocks: usize,
    /// The lists of names that a polynomial's exponents can refer to. Their lengths differ.
    alphabets: [Vec<String>; 3],
    room: usize,
}

impl Writer {
    fn new(problem: &Problem, room: usize) -> Self {
        let parameters = problem.parameters.iter().map(|name| notation::legible(name)).collect();
        let alphabets = [notation::names(problem, false), notation::names(problem, problem.affine), parameters];
        Writer { blocks: problem.blocks.len(), alphabets, room }
    }

    fn form(&mut self, form: &Form) -> Option<Value> {
        notation::bounded(form.display(self.blocks), &mut self.room).map(Value::from)
    }

    /// The text of a tree that has the fields of a form or of a polynomial.
    fn text(&mut self, tree: &Value) -> Option<Value> {
        let (fields, terms) = (tree.as_object()?.len(), tree.get("terms")?.as_array()?);
        if let (2, Some(brackets)) = (fields, tree.get("brackets")) {
            let terms = parse_terms(terms, "powers", |coefficient, powers| FormTerm { coefficient, powers })?;
            return self.form(&Form { brackets: parse::<Vec<Bracket>>(brackets)?, terms });
        }
        let terms = parse_terms(terms, "exponents", |coefficient, exponents| Term { coefficient, exponents })?;
        let fits = |names: &&Vec<String>| fields == 1 && terms.iter().all(|term| term.exponents.len() == names.len());
        let names = self.alphabets.iter().find(fits)?;
        notation::bounded(notation::polynomial(&Polynomial { terms }, names), &mut self.room).map(Value::from)
    }

    fn rewrite(&mut self, tree: &mut Value) {
        match (self.text(tree), tree) {
            (Some(text), tree) => *tree = text,
            (None, Value::Array(items)) => items.iter_mut().for_each(|item| self.rewrite(item)),
            (None, Value::Object(fields)) => fields.values_mut().for_each(|field| self.rewrite(field)),
            (None, _) => {}
        }
    }
}

fn parse<T: DeserializeOwned>(tree: &Value) -> Option<T> {
    T::deserialize(tree).ok()
}

fn parse_terms<M: DeserializeOwned, T>(terms: &[Value], monomial: &str, term: impl Fn(Int, M) -> T) -> Option<Vec<T>> {
    let parse_term =
        |tree: &Value| Some(term(Int(tree.get("coefficient")?.as_str()?.parse().ok()?), parse(tree.get(monomial)?)?));
    terms.iter().map(parse_term).collect()
}

/// A tree on one line, if it is a scalar, a row of numbers, or a variant that holds one of these.
fn flat(tree: &Value) -> Option<String> {
    let is_number = |item: &Value| {
        item.is_number() || item.as_str().is_some_and(|s| s.bytes().all(|b| b"-0123456789".contains(&b)))
    };
    match tree {
        Value::String(text) if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) => Some(text.clone()),
        Value::String(text) => Some(notation::visible(text)),
        Value::Null => Some("none".into()),
        Value::Array(items) if items.iter().all(is_number) => {
            Some(format!("[{}]", items.iter().filter_map(flat).collect::<Vec<_>>().join(", ")))
        }
        Value::Object(fields) if fields.len() == 1 => {
            fields.iter().find_map(|(k, v)| Some(format!("{k} {}", flat(v)?)))
        }
        Value::Array(_) | Value::Object(_) => None,
        scalar => Some(scalar.to_string()),
    }
}

fn write_tree(out: &mut dyn Write, label: &str, tree: &Value, indent: usize) -> io::Result<()> {
    if let Some(text) = flat(tree) {
        return writeln!(out, "{:indent$}{label}: {text}", "");
    }
    writeln!(out, "{:indent$}{label}:", "")?;
    for (index, item) in tree.as_array().into_iter().flatten().enumerate() {
        match item {
            Value::String(line) if indent == 0 => writeln!(out, "  {line}")?,
            _ => write_tree(out, &index.to_string(), item, indent + 2)?,
        }
    }
    tree.as_object().into_iter().flatten().try_for_each(|(name, field)| write_tree(out, name, field, indent + 2))
}
