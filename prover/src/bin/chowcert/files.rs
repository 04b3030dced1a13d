//! Reading a file or standard input, and writing a file atomically.

use crate::failure::{Failure, Outcome};
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::Path;

/// The largest input, in bytes. It stops a device or a pipe that never ends.
const MAX_INPUT: u64 = 1 << 30;

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call this input.
pub fn display_name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".into() } else { path.display().to_string() }
}

/// The bytes of a file, or of standard input for `-`.
pub fn read(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut take = |source: &mut dyn Read| source.take(MAX_INPUT + 1).read_to_end(&mut bytes);
    let length =
        if is_standard_input(path) { take(&mut io::stdin()) } else { File::open(path).and_then(|mut f| take(&mut f)) };
    if length.map_err(|error| Failure::file("read", path, error))? as u64 > MAX_INPUT {
        return Err(chowcert::Error::Limit(format!("{} is past the limit of 1 GiB", display_name(path))).into());
    }
    Ok(bytes)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses, before any long work, a destination that is plainly wrong or that would replace the input.
pub fn check_destination(path: &Path, input: &Path) -> Outcome {
    let cause = if is_standard_input(path) {
        "standard output is for the answer"
    } else if path.is_dir() {
        "it is a folder"
    } else if !folder_of(path).is_dir() {
        "its folder does not exist"
    } else if path.is_file() && fs::canonicalize(path).ok() == fs::canonicalize(input).ok() {
        "it is the input"
    } else {
        return Ok(());
    };
    Err(Failure::file("write", path, io::Error::other(cause)))
}

/// Writes a file whole or not at all. A device or a pipe, such as /dev/null, is written in place.
pub fn write(path: &Path, bytes: &[u8]) -> Outcome {
    replace(path, bytes).map_err(|error| Failure::file("write", path, error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        return OpenOptions::new().write(true).open(path)?.write_all(bytes);
    }
    // A symbolic link stays a link: its target is what gets replaced.
    let target = if existing.is_some() { fs::canonicalize(path)? } else { path.to_path_buf() };
    let create = |name: &Path| File::create_new(name);
    let mut temporary =
        tempfile::Builder::new().prefix(".chowcert-").suffix(".tmp").make_in(folder_of(&target), create)?;
    temporary.as_file_mut().write_all(bytes)?;
    if let Some(file) = existing {
        temporary.as_file().set_permissions(file.permissions())?;
        // The old contents may go only when the new ones are on the disk.
        temporary.as_file().sync_data()?;
    }
    temporary.persist(target).map(drop).map_err(|failed| failed.error)
}
