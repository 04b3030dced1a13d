//! The archived certificates, with the checker alone. They pin the byte format and the hash's draw: a change that would
//! orphan an archive fails here.

use chowcert_formats::{Certificate, Statement};
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

fn files(extension: &str) -> Vec<PathBuf> {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    let folders =
        entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../corpus")).into_iter().filter(|path| path.is_dir());
    folders.flat_map(|folder| entries(&folder)).filter(|path| path.extension().unwrap() == extension).collect()
}

/// `a/b.chow.cert` is about `a/b.txt`.
fn problem_of(certificate: &Path) -> PathBuf {
    let name = certificate.file_name().unwrap().to_str().unwrap();
    certificate.with_file_name(name.split('.').next().unwrap()).with_extension("txt")
}

#[test]
fn every_certificate_verifies_and_is_about_its_problem() {
    let mut kinds: HashSet<std::mem::Discriminant<Statement>> = HashSet::new();
    for path in files("cert") {
        let bytes = fs::read(&path).unwrap();
        let certificate = Certificate::from_bytes(&bytes).unwrap();
        chowcheck::check(&certificate).unwrap_or_else(|rejection| panic!("{}: {rejection}", path.display()));
        assert!(certificate.to_bytes() == bytes, "{} is encoded differently now", path.display());
        let file = fs::read(problem_of(&path)).unwrap();
        let input = chowcert_readers::read_input("corpus", &file, Default::default()).unwrap().input;
        assert_eq!(certificate.input(), input, "{}", path.display());
        kinds.insert(std::mem::discriminant(&certificate.statement));
    }
    assert_eq!(kinds.len(), 22, "every kind of statement is archived");
}

#[test]
fn every_problem_has_a_certificate() {
    let (problems, certified) =
        (files("txt"), files("cert").iter().map(|path| problem_of(path)).collect::<HashSet<_>>());
    assert!(problems.len() >= 40);
    assert_eq!(problems.into_iter().collect::<HashSet<_>>(), certified);
}
