//! Lists of SHA-256 digests, in the format of `sha256sum`.

use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Component, Path, PathBuf};

/// The name of a folder's manifest.
pub const NAME: &str = "SHA256SUMS";

/// Digests in lower-case hexadecimal, by path within the folder.
pub type Manifest = BTreeMap<PathBuf, String>;

pub fn is_certificate(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cert"))
}

pub fn digest(path: &Path) -> io::Result<String> {
    let mut hasher = Sha256::new();
    io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}

/// Reads a manifest. An error is `line: cause`.
pub fn parse(text: &str) -> Result<Manifest, String> {
    let mut manifest = Manifest::new();
    for (line, number) in text.trim_start_matches('\u{FEFF}').lines().zip(1..) {
        if line.trim().is_empty() || line.starts_with('#') {
            continue;
        }
        let (path, digest) = parse_line(line).map_err(|cause| format!("{number}: {cause}"))?;
        if manifest.insert(path, digest).is_some() {
            return Err(format!("{number}: the file is listed twice"));
        }
    }
    Ok(manifest)
}

fn parse_line(line: &str) -> Result<(PathBuf, String), &'static str> {
    const SHAPE: &str = "expected 64 hexadecimal digits, two spaces and a path";
    // A leading backslash says that the path has escapes.
    let (digest, rest) = line.strip_prefix('\\').unwrap_or(line).split_at_checked(64).ok_or(SHAPE)?;
    let name = rest.strip_prefix("  ").or_else(|| rest.strip_prefix(" *"));
    let name = name.filter(|name| !name.is_empty() && digest.chars().all(|c| c.is_ascii_hexdigit())).ok_or(SHAPE)?;
    let unescape = |part: &str| part.replace("\\n", "\n").replace("\\r", "\r");
    let name = if line.starts_with('\\') {
        name.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\")
    } else {
        name.into()
    };
    let parts = Path::new(&name).components().filter(|part| *part != Component::CurDir);
    if !parts.clone().all(|part| matches!(part, Component::Normal(_))) {
        return Err("the path leaves the folder");
    }
    Ok((parts.collect(), digest.to_ascii_lowercase()))
}

/// One line of a manifest, if the path is valid Unicode.
pub fn line(path: &Path, digest: &str) -> Option<String> {
    let name = path.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?.join("/");
    let escaped = name.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r");
    Some(format!("{}{digest}  {escaped}\n", if escaped == name { "" } else { "\\" }))
}
