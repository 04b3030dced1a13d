//! `chowcert resultant` and `chowcert eval` as a user meets them.

use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

/// The exit code, and standard output or else the error. Arguments are separated by two spaces.
fn run(folder: &Path, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chowcert"));
    let output = command.args(arguments.split("  ")).current_dir(folder).output().unwrap();
    let text = if output.status.success() { output.stdout } else { output.stderr };
    (output.status.code().unwrap(), String::from_utf8(text).unwrap().trim().into())
}

fn folder_with(problem: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("p.txt"), problem).unwrap();
    folder
}

fn assert_fails(folder: &Path, arguments: &str, code: i32, cause: &str) {
    let found = run(folder, arguments);
    assert!(found.0 == code && found.1.contains(cause), "{arguments}: {found:?}");
}

#[test]
fn a_program_and_its_certificate_have_the_same_values() {
    let folder = folder_with("variables x y\nparameters a b c\na*x^2 + b*x*y + c*y^2\na*x + b*y/2");
    let folder = folder.path();
    let answer: Value = serde_json::from_str(&run(folder, "resultant  p.txt  --slp  p.slp  --json").1).unwrap();
    let resultant = "(4*a^2*c - a*b^2)/4";
    let expected = json!({"resultant": resultant, "terms": 2, "degree": 3, "degrees": [1, 2], "coefficients": 5, "program_length": 7});
    assert_eq!(answer, expected);
    assert_eq!(run(folder, "resultant  p.txt  -o  expanded.cert"), (0, resultant.into()));
    for file in ["p.slp", "p.resultant.cert", "expanded.cert"] {
        assert_eq!(run(folder, &format!("eval  {file}  c=0.5  a=1,b=-3")), (0, "-7/4".into()));
    }
    assert_fails(folder, "eval  p.slp  a=1", 2, "each of: b c");
    assert_fails(folder, "eval  p.slp  a=1  a=2", 2, "two values");
    assert_fails(folder, "eval  p.slp  d=1", 2, "not a parameter");
    assert_fails(folder, "eval  p.slp  a=one", 2, "not a number");
    assert_fails(folder, "eval  p.slp  --rows  1", 2, "NAME=VALUE");
    assert_fails(folder, "resultant  p.txt  --slp  same  -o  same", 2, "holds a certificate");
    assert_fails(folder, "resultant  p.txt  --matrix", 3, "multilinear");

    let mut bytes = std::fs::read(folder.join("expanded.cert")).unwrap();
    let near_the_end = bytes.len() - 3;
    bytes[near_the_end] ^= 1;
    std::fs::write(folder.join("changed.cert"), bytes).unwrap();
    assert_fails(folder, "eval  changed.cert  a=1,b=1,c=1", 1, "rejected");
}

#[test]
fn matrices_are_printed_in_the_chosen_order() {
    let folder = folder_with("variables x y | u v\nx*u\nx*v + 2*y*u\ny*v");
    let first_rows = |order: &str| {
        let answer =
            run(folder.path(), &format!("resultant  p.txt  --matrix  --no-expand  --json  --order  {order}")).1;
        serde_json::from_str::<Value>(&answer).unwrap()["matrices"][0]["rows"][2].clone()
    };
    assert_eq!(first_rows("1,2"), json!(["0", "1", "0", "2", "0", "0"]));
    assert_eq!(first_rows("2,1"), json!(["0", "1", "2", "0", "0", "0"]));
    assert_fails(folder.path(), "resultant  p.txt  --matrix  --order  0,1", 2, "blocks 1 to 2");
}

#[test]
fn forms_vanish_on_special_subspaces() {
    let folder = folder_with("variables x y z\nx*z - y^2");
    let folder = folder.path();
    assert_fails(folder, "resultant  p.txt", 2, "needs 3 equations");
    assert_eq!((run(folder, "chow  p.txt").0, run(folder, "hurwitz  p.txt").0), (0, 0));
    let value = |arguments: &str| run(folder, arguments).1.trim_start_matches('-').to_string();
    assert_eq!(value("eval  p.chow.cert  --rows  -1 1 0; 0 1 -1"), "0");
    assert_eq!(value("eval  p.chow.cert  --rows  1, 0, 0; 0, 0, 1/2"), "1/4");
    assert_eq!(value("eval  p.hurwitz.cert  --rows  1 -2 1"), "0");
    assert_eq!(value("eval  p.hurwitz.cert  --rows  1 1 1"), "3");
    assert_fails(folder, "eval  p.chow.cert  --rows  1 0 0", 2, "shape 2 x 3");
}
