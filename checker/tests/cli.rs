//! The `chowcheck` command, as a referee and an archive's CI job use it.

use chowcert_formats::chow::Irreducibility;
use chowcert_formats::{Certificate, Statement};
use serde_json::{Value, json};
use std::fs;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const CONIC: &[u8] = include_bytes!("data/conic.chow.cert");

struct Folder(TempDir);

struct Run {
    code: i32,
    out: String,
    errors: String,
}

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_chowcheck"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), out, errors }
    }

    #[track_caller]
    fn fails(&self, arguments: &str, code: i32, message: &str) {
        let run = self.run(arguments);
        assert!(run.code == code && run.errors.contains(message), "exit {}: {}", run.code, run.errors);
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(arguments).out).unwrap()
    }
}

fn changed(change: impl FnOnce(&mut Certificate)) -> Vec<u8> {
    let mut certificate = Certificate::from_bytes(CONIC).unwrap();
    change(&mut certificate);
    certificate.to_bytes()
}

fn forged() -> Vec<u8> {
    changed(|certificate| {
        let Statement::Chow(_, witness) = &mut certificate.statement else { unreachable!() };
        witness.ceilings.clear();
    })
}

#[test]
fn the_manual_shows_the_real_output() {
    let folder = Folder::with(&[("conic.chow.cert", CONIC), ("conic.txt", b"variables x y z\nx*z = y^2")]);
    let run = folder.run("conic.chow.cert --problem conic.txt");
    let expected = "\
conic.chow.cert: verified
Problem:
  variables x y z
  x*z - y^2
Theorem:
  The subscheme V of P^2 that the equations define has dimension 1 and degree 2.
  Up to a constant, the Chow form of its top-dimensional cycle is F1.
  F1, of degree 2 and irreducible over C, is p[0,1]*p[1,2] - p[0,2]^2.

With SHA-256 as a random oracle, a false claim passes with probability below 2^-128 a try.
";
    assert_eq!((run.code, &run.out[..], &run.errors[..]), (0, expected, ""));
    assert_eq!(folder.run("--quiet conic.chow.cert").out, "");
}

#[test]
fn the_problem_must_have_the_same_equations() {
    let folder = Folder::with(&[("c.cert", CONIC)]);
    let with = |text: &str| folder.write("p.txt", text.replace(';', "\n"));
    with("variables x y z; 0; (y^2 - x*z)*2/3; x*z - y^2");
    assert_eq!(folder.run("c.cert --problem p.txt").code, 0);
    for (text, code, message) in [
        ("variables x y z; x*z + y^2", 1, "equations are not those of p.txt"),
        ("variables x y z; x*z - y^2; x", 1, "equations are not those"),
        ("variables x y z; 0", 1, "equations are not those"),
        ("variables z y x; x*z - y^2", 1, "variables of p.txt"),
        ("affine variables x y z; x*z - y^2", 1, "affine"),
        ("variables x y z; x*w", 2, "p.txt:2:4"),
        ("variables x y z; (x + y + z)^5000", 4, "--no-limits"),
    ] {
        with(text);
        folder.fails("c.cert --problem p.txt", code, message);
    }
    folder.fails("c.cert --problem absent.txt", 2, "absent.txt");
}

#[test]
fn exit_codes() {
    let folder = Folder::with(&[("c.cert", CONIC), ("forged.cert", &forged()), ("text.cert", b"hello")]);
    folder.fails("forged.cert", 1, "forged.cert: rejected: Rule 1 (ceiling): no ceiling bounds the cut [1]");
    folder.fails("text.cert", 1, "not a certificate");
    folder.fails("c.cert absent.cert", 2, "absent.cert: unreadable");
    folder.fails("absent.cert forged.cert c.cert", 1, "rejected");
    folder.fails("c.cert --max-work 1000", 4, "the limit is 1000; --no-limits lifts it");
    folder.write("high.cert", changed(|c| c.problem.equations[0].numerator.terms[0].exponents[0] = u32::MAX));
    folder.fails("high.cert --no-limits", 4, "the limit is 2147483647\n");
    folder.fails("", 2, "Usage");
    folder.fails("c.cert --manifest c.cert", 2, "needs a folder");
    fs::File::create(folder.0.path().join("huge.cert")).unwrap().set_len(3 << 30).unwrap();
    folder.fails("huge.cert", 4, "3221225472 bytes");
    folder.fails("huge.cert --no-limits", 1, "not a certificate");

    let report = folder.json("c.cert forged.cert --json");
    assert_eq!((&report["verified"], &report["summary"]), (&json!(false), &json!({"verified": 1, "rejected": 1})));
    assert_eq!(report["files"][0]["problem"], "variables x y z\nx*z - y^2");
    assert_eq!(report["files"][0]["unproved"], json!([]));
    assert_eq!(report["files"][1]["rule"], "Rule 1 (ceiling)");
    assert!(report["assumption"].as_str().unwrap().contains("random oracle"));
}

#[test]
fn standard_input_and_a_closed_pipe() {
    let folder = Folder::with(&[("c.cert", CONIC), ("forged.cert", &forged())]);
    let input = fs::File::open(folder.0.path().join("c.cert")).unwrap();
    assert!(folder.command("-").stdin(input).output().unwrap().status.success());
    for (arguments, code) in [("c.cert", 0), ("show c.cert", 0), ("completions bash", 0), ("forged.cert --json", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(code), &[][..]), "{arguments}");
    }
}

#[test]
fn an_archive_reports_each_kind_of_fault() {
    let names = ["a/changed.cert", "a/deep/good one.cert", "a/missing.cert"];
    let folder = Folder::with(&names.map(|name| (name, CONIC)));
    folder.fails("a", 2, "chowcheck manifest");
    assert_eq!(folder.run("a --no-manifest").code, 0);
    assert_eq!(folder.run("manifest a").code, 0);
    let run = folder.run("a --threads 2");
    assert!(run.code == 0 && run.out.ends_with("Summary: 3 verified.\n"), "{}", run.out);

    folder.write("a/rejected.cert", forged());
    folder.run("manifest a");
    folder.write("a/changed.cert", forged());
    folder.write("a/unlisted.cert", CONIC);
    folder.write("a/notes.txt", "Not a certificate, and not listed.");
    fs::remove_file(folder.0.path().join("a/missing.cert")).unwrap();
    for status in ["changed", "missing", "rejected", "unlisted"] {
        folder.fails("a", 1, &format!("{status}.cert: {status}: "));
    }
    let summary = json!({"verified": 1, "rejected": 1, "missing": 1, "changed": 1, "unlisted": 1});
    assert_eq!(folder.json("a --json")["summary"], summary);
    assert_eq!(fs::read_dir(folder.0.path().join("a")).unwrap().count(), 6, "no draft of the manifest is left");
}

#[test]
fn manifests_are_those_of_sha256sum() {
    const ABC: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    let folder = Folder::with(&[("a/x.cert", b"abc"), ("b/c.cert", CONIC), ("b/abc.txt", b"abc")]);
    folder.run("manifest a");
    let manifest = |name: &str| fs::read_to_string(folder.0.path().join(name).join("SHA256SUMS")).unwrap();
    assert_eq!(manifest("a"), format!("{ABC}  x.cert\n"));

    folder.run("manifest b");
    let with = |line: &str| folder.write("sums", format!("{}{line}\r\n", manifest("b")));
    with(&format!("{} *./abc.txt", ABC.to_uppercase()));
    assert_eq!(folder.json("b --manifest sums --json")["summary"], json!({"verified": 1, "intact": 1}));
    folder.write("b/abc.txt", "abd");
    folder.fails("b --manifest sums", 1, "abc.txt: changed");
    for (line, message) in [("  ../a/x.cert", "leaves the folder"), ("  c.cert", "listed twice"), ("x", "expected 64")]
    {
        with(&format!("{ABC}{line}"));
        folder.fails("b --manifest sums", 2, "sums:2: ");
        folder.fails("b --manifest sums", 2, message);
    }
    folder.write("empty/SHA256SUMS", "");
    folder.fails("empty", 2, "no .cert file");
    folder.fails("manifest empty", 2, "no .cert file");
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_pass_for_a_line_of_the_report() {
    let folder = Folder::with(&[("a/x: verified\ny\\n.cert", CONIC)]);
    folder.run("manifest a");
    let run = folder.run("a");
    assert!(run.code == 0 && run.out.starts_with("a/x: verified\\ny\\n.cert: verified\n"), "{}", run.out);
}

/// A Hangul filler and a Canadian syllabic are letters, and with them one name looks like the sum x + y.
#[test]
fn a_name_cannot_pass_for_an_expression() {
    let disguised = changed(|certificate| {
        certificate.problem.blocks[0] = vec!["x\u{3164}\u{1429}\u{3164}y".into(), "α".into(), "é".into()];
    });
    let text = Folder::with(&[("c.cert", &disguised)]).run("show c.cert").out;
    assert!(text.contains(r"x\u{3164}\u{1429}\u{3164}y*é - α^2") && !text.contains('\u{3164}'), "{text}");
}

#[test]
fn show_prints_without_verifying() {
    let damaged = changed(|certificate| {
        certificate.problem.blocks[0][0] = "\u{1b}[2J".into();
        let Statement::Chow(claim, _) = &mut certificate.statement else { unreachable!() };
        claim.factors[0].form.terms[1].powers[0].0 = 9;
        claim.factors[0].irreducibility = Irreducibility::Rational;
    });
    let folder = Folder::with(&[("c.cert", CONIC), ("damaged.cert", &damaged), ("short.cert", &CONIC[..40])]);
    let text = folder.run("show c.cert").out;
    for line in ["not verified", "\n  x*z - y^2\n", "form: p[0,1]*p[1,2] - p[0,2]^2\n", "0: Equation 0\n", "cut: [2]"] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
    let tree = folder.json("show c.cert --json");
    assert_eq!((&tree["statement"], &tree["witness"]["prime_bits"]), (&json!("chow"), &json!(143)));
    assert_eq!(tree["claim"]["factors"][0]["form"], "p[0,1]*p[1,2] - p[0,2]^2");
    let text = folder.run("show damaged.cert").out;
    assert!(text.contains("?^2") && text.contains("Rational") && !text.contains('\u{1b}'), "{text}");
    folder.fails("show short.cert", 1, "damaged certificate");

    let far = changed(|certificate| {
        certificate.problem.blocks.push(vec!["w".into()]);
        let Statement::Chow(claim, _) = &mut certificate.statement else { unreachable!() };
        claim.factors[0].form.brackets[0].block = usize::MAX;
    });
    folder.write("far.cert", far);
    assert_eq!(folder.run("show far.cert").code, 0);
}

#[test]
fn a_manifest_line_needs_a_whole_digest_and_a_path() {
    let folder = Folder::with(&[("a/c.cert", CONIC)]);
    for line in ["abc  c.cert".into(), format!("{}  c.cert", "g".repeat(64)), format!("{}  ", "0".repeat(64))] {
        folder.write("a/SHA256SUMS", line);
        folder.fails("a", 2, "SHA256SUMS:1: expected 64");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_manifest_that_cannot_be_written() {
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::with(&["link/c.cert", "name/c.cert", "taken/SHA256SUMS/c.cert"].map(|name| (name, CONIC)));
    std::os::unix::fs::symlink("absent", folder.0.path().join("link/d.cert")).unwrap();
    folder.fails("manifest link", 2, "d.cert: not a regular file");
    fs::write(folder.0.path().join(std::ffi::OsStr::from_bytes(b"name/\xFF.cert")), CONIC).unwrap();
    folder.fails("manifest name", 2, "not valid Unicode");
    folder.fails("manifest taken", 2, "SHA256SUMS: ");
    assert_eq!(fs::read_dir(folder.0.path().join("taken")).unwrap().count(), 1, "no draft of the manifest is left");
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_input_and_a_full_disk() {
    let folder = Folder::with(&[("c.cert", CONIC)]);
    folder.fails("c.cert --problem /dev/zero", 4, "the limit is 268435456");
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let output = folder.command("c.cert").stdout(full).output().unwrap();
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("cannot print"));
}

/// The file holds the long name once, and the equations would print it 200 times.
#[test]
fn show_prints_little_more_than_the_file_holds() {
    let long = changed(|certificate| {
        certificate.problem.blocks[0][0] = "x".repeat(20_000);
        certificate.problem.equations = vec![certificate.problem.equations[0].clone(); 200];
    });
    let run = Folder::with(&[("c.cert", &long)]).run("show c.cert");
    assert!(run.code == 0 && run.out.contains("exponents") && run.out.len() < 200_000, "{} bytes", run.out.len());
}
