//! Folders of certificates.

use crate::verify::{self, Job, Listing};
use crate::{Failure, manifest};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The bytes of a manifest.
const MANIFEST_SIZE: u64 = 1 << 28;

fn failure(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::usage(format!("{}: {cause}", path.display()))
}

/// The certificates under a folder, in order, relative to it. Links to folders are not followed.
fn certificates(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let (mut found, mut pending) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(inner) = pending.pop() {
        let mut visit = || -> io::Result<()> {
            for entry in fs::read_dir(folder.join(&inner))? {
                let entry = entry?;
                let path = inner.join(entry.file_name());
                if entry.file_type()?.is_dir() {
                    pending.push(path);
                } else if manifest::is_certificate(&path) {
                    found.push(path);
                }
            }
            Ok(())
        };
        visit().map_err(|error| failure(&folder.join(&inner), error))?;
    }
    found.sort();
    Ok(found)
}

/// One job for each certificate in a folder and each file in its manifest.
pub fn jobs(folder: &Path, manifest: Option<&PathBuf>) -> Result<Vec<Job>, Failure> {
    let unlisted = |path| (path, if manifest.is_some() { Listing::Unlisted } else { Listing::Found });
    let mut listings: BTreeMap<PathBuf, Listing> = certificates(folder)?.into_iter().map(unlisted).collect();
    if let Some(path) = manifest {
        if !path.is_file() {
            let hint = "write one with `chowcheck manifest FOLDER`, or do without by --no-manifest";
            return Err(failure(path, format!("there is no such manifest; {hint}")));
        }
        let text = String::from_utf8(verify::read(path, &[], MANIFEST_SIZE)?).map_err(|error| failure(path, error))?;
        let listed = manifest::parse(&text).map_err(|cause| Failure::usage(format!("{}:{cause}", path.display())))?;
        listings.extend(listed.into_iter().map(|(path, digest)| (path, Listing::Listed(digest))));
    }
    if !listings.keys().any(|path| manifest::is_certificate(path)) {
        return Err(failure(folder, "the folder holds no .cert file"));
    }
    Ok(listings.into_iter().map(|(path, listing)| Job { path: folder.join(path), listing }).collect())
}

/// Replaces a folder's manifest in one step, and returns the number of files in it.
pub fn write_manifest(folder: &Path) -> Result<usize, Failure> {
    let mut lines = Vec::new();
    for name in certificates(folder)? {
        let path = folder.join(&name);
        if !path.is_file() {
            return Err(failure(&path, "not a regular file"));
        }
        let digest = manifest::digest(&path).map_err(|error| failure(&path, error))?;
        lines.push(manifest::line(&name, &digest).ok_or_else(|| failure(&path, "the name is not valid Unicode"))?);
    }
    if lines.is_empty() {
        return Err(failure(folder, "the folder holds no .cert file"));
    }
    let (target, draft) =
        (folder.join(manifest::NAME), folder.join(format!(".{}.{}", manifest::NAME, std::process::id())));
    let mut file = File::create_new(&draft).map_err(|error| failure(&draft, error))?;
    let written = file.write_all(lines.concat().as_bytes()).and_then(|()| file.sync_all());
    if let Err(error) = written.and_then(|()| fs::rename(&draft, &target)) {
        fs::remove_file(&draft).unwrap_or_default();
        return Err(failure(&target, error));
    }
    Ok(lines.len())
}
