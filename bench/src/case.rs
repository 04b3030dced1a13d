//! A case is a problem file with two comments: `# chowcert: COMMAND FLAGS` and `# target: 2 s` or `# target: 100x`.

use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

pub enum Target {
    /// The most that the prover may take.
    Seconds(f64),
    /// The least by which it must beat the peer.
    Ratio(f64),
    /// One that the benchmark cannot judge.
    Other,
}

pub struct Case {
    pub name: String,
    pub path: PathBuf,
    /// The command and its flags.
    pub arguments: Vec<String>,
    pub stated_target: String,
    pub target: Target,
    /// The variables of each block.
    pub blocks: Vec<Vec<String>>,
    pub equations: Vec<String>,
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

impl Case {
    /// The cases in the subfolders of a folder, by name.
    pub fn all(folder: &Path) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for group in fs::read_dir(folder)? {
            for file in fs::read_dir(group?.path())? {
                let path = file?.path();
                let name = path.strip_prefix(folder)?.with_extension("").display().to_string();
                cases.push(Case::read(name, &path).with_context(|| format!("reading {}", path.display()))?);
            }
        }
        cases.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(cases)
    }

    fn read(name: String, path: &Path) -> Result<Case> {
        let text = fs::read_to_string(path)?;
        let comment = |key: &str| text.lines().find_map(|line| line.strip_prefix(key)).context(format!("no {key:?}"));
        let mut lines = text.lines().filter(|line| !line.starts_with('#'));
        let (_, variables) = lines.next().and_then(|line| line.split_once("variables")).context("no variables")?;
        let stated = comment("# target: ")?;
        let number = |unit: &str| stated.strip_suffix(unit)?.parse().ok();
        Ok(Case {
            name,
            path: path.into(),
            arguments: words(comment("# chowcert: ")?),
            stated_target: stated.into(),
            target: number(" s").map(Target::Seconds).or(number("x").map(Target::Ratio)).unwrap_or(Target::Other),
            blocks: variables.split('|').map(words).collect(),
            equations: lines.map(String::from).collect(),
        })
    }
}
