//! No layer of the prover imports one above it, and its callers use only what is documented, as docs/architecture.md says.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 10] =
    ["arith", "tape", "groebner", "modular", "blackbox", "program", "geometry", "questions", "export", "import"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let below = |path: PathBuf| if path.is_dir() { sources(&path) } else { vec![path] };
    entries.flat_map(below).filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn no_layer_imports_one_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../prover/src");
    for (height, layer) in LAYERS.iter().enumerate() {
        let files = sources(&root.join(layer));
        assert!(!files.is_empty(), "{layer}");
        for file in files {
            let text = fs::read_to_string(&file).unwrap();
            for above in &LAYERS[height + 1..] {
                assert!(!text.contains(&format!("crate::{above}")), "{} imports {above}", file.display());
            }
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The name of each item that the documentation of a crate leaves out.
fn hidden_names(folder: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for file in sources(folder) {
        for after in fs::read_to_string(file).unwrap().split("#[doc(hidden)]").skip(1) {
            let item = after.lines().skip(1).find(|line| !line.trim_start().starts_with('#')).unwrap();
            let heading = item.split(['(', '<', ';']).next().unwrap();
            names.extend(words(heading).last().map(String::from));
        }
    }
    names
}

#[test]
fn the_command_and_the_bindings_use_only_documented_items() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let crates = ["formats", "readers", "checker", "prover"];
    let hidden: Vec<String> = crates.iter().flat_map(|name| hidden_names(&root.join(name).join("src"))).collect();
    assert!(hidden.iter().any(|name| name == "internals") && hidden.iter().any(|name| name == "Eliminand"));
    for file in ["prover/src/bin", "bindings/python/src"].iter().flat_map(|folder| sources(&root.join(folder))) {
        let text = fs::read_to_string(&file).unwrap();
        for start in ["chowcert::", "chowcert_formats::", "chowcert_readers::", "chowcheck::"] {
            let paths = text.split(start).skip(1).filter_map(|after| after.split(['(', ';']).next());
            let used = paths.flat_map(words).find(|word| hidden.iter().any(|name| name == word));
            assert_eq!(used, None, "{}", file.display());
        }
    }
}
