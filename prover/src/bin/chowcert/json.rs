//! JSON whose long strings are streamed.

use chowcert::export::{Sum, Syntax, bracket_names};
use chowcert_formats::{AnyForm, Int};
use std::io::{self, Write};

/// A JSON value. An object keeps the order of its fields.
pub enum Json<'a> {
    /// Any small value, such as one from `serde_json::json!`.
    Value(serde_json::Value),
    /// A string that holds a sum, with the names of its variables and what stands before and after it. None needs an escape.
    Sum { sum: &'a dyn Sum, names: Vec<String>, around: (&'static str, String) },
    /// An array.
    List(Vec<Json<'a>>),
    /// An object.
    Object(Vec<(&'static str, Json<'a>)>),
}

impl<'a> Json<'a> {
    /// A number, a string, a Boolean or a vector of them.
    pub fn value(value: impl Into<serde_json::Value>) -> Self {
        Json::Value(value.into())
    }

    /// A polynomial, with one name for each variable.
    pub fn polynomial(sum: &'a dyn Sum, names: &[String]) -> Self {
        Json::Sum { sum, names: names.to_vec(), around: ("", String::new()) }
    }

    /// A polynomial of so many terms over a positive integer.
    pub fn fraction(sum: &'a dyn Sum, terms: u64, denominator: &Int, names: &[String]) -> Self {
        let around = match terms {
            _ if denominator.0 == 1 => ("", String::new()),
            1 => ("", format!("/{denominator}")),
            _ => ("(", format!(")/{denominator}")),
        };
        Json::Sum { sum, names: names.to_vec(), around }
    }

    /// A form whose brackets have this letter, in a problem with this many blocks.
    pub fn form(form: &'a (impl AnyForm + Sum), letter: &str, blocks: usize) -> Self {
        Json::polynomial(form, &bracket_names(Syntax::Plain, letter, form.brackets(), blocks))
    }

    /// Writes the value and a line end.
    pub fn write_line(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write(out)?;
        writeln!(out)
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let comma = |position: usize| if position == 0 { "" } else { ", " };
        let close = match self {
            Json::Value(value) => return write!(out, "{value}"),
            Json::Sum { sum, names, around: (before, after) } => {
                write!(out, "\"{before}")?;
                sum.write(out, Syntax::Plain, names)?;
                out.write_all(after.as_bytes())?;
                b"\""
            }
            Json::List(items) => {
                out.write_all(b"[")?;
                for (position, item) in items.iter().enumerate() {
                    out.write_all(comma(position).as_bytes())?;
                    item.write(out)?;
                }
                b"]"
            }
            Json::Object(fields) => {
                out.write_all(b"{")?;
                for (position, (key, value)) in fields.iter().enumerate() {
                    write!(out, "{}\"{key}\": ", comma(position))?;
                    value.write(out)?;
                }
                b"}"
            }
        };
        out.write_all(close)
    }
}
