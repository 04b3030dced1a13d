//! The same questions put to Macaulay2, with its package Resultants at default options, and to msolve.

use crate::case::Case;
use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

/// Macaulay2's start-up, which its time leaves out, is assumed to take less than this.
const START_UP: Duration = Duration::from_secs(4);

pub struct Time {
    pub seconds: f64,
    /// If not, `seconds` is a lower bound.
    pub finished: bool,
}

/// None if Macaulay2 has no command for the case.
fn macaulay2_script(case: &Case) -> Option<String> {
    let blocks = case.blocks.len();
    let job = match (case.arguments[0].as_str(), blocks) {
        ("chow", 1) => "chowForm(problem, Variable => bracket)",
        ("hurwitz", 1) => "hurwitzForm(problem, Variable => bracket)",
        ("resultant", 1) => "resultant problem_*",
        ("support", _) => "(for block in blocks do problem = saturate(problem, ideal block); multidegree problem)",
        _ => return None,
    };
    let degree = |block: usize| (0..blocks).map(|i| if i == block { "1" } else { "0" }).collect::<Vec<_>>().join(",");
    let degrees: Vec<String> = (0..blocks).map(|i| format!("{}:{{{}}}", case.blocks[i].len(), degree(i))).collect();
    let lists: Vec<String> = case.blocks.iter().map(|block| format!("{{{}}}", block.join(","))).collect();
    Some(format!(
        "needsPackage \"Resultants\";\nQQ[{}, Degrees => {{{}}}];\nblocks = {{{}}};\nproblem = ideal({});\n\
         print first elapsedTiming {job};\n",
        case.blocks.concat().join(","),
        degrees.join(","),
        lists.join(","),
        case.equations.join(",")
    ))
}

/// The peer's time, unless it is not installed or has no command for the case.
pub fn time(case: &Case, scratch: &Path, limit: Duration) -> Result<Option<Time>> {
    let (input, output, solving) =
        (scratch.join("peer-input"), scratch.join("peer-output"), case.arguments[0] == "solve");
    let mut command = Command::new(if solving { "msolve" } else { "M2" });
    if solving {
        fs::write(&input, format!("{}\n0\n{}\n", case.blocks.concat().join(","), case.equations.join(",\n")))?;
        command.args(["-t", "2", "-P", "1", "-f"]);
    } else {
        let Some(script) = macaulay2_script(case) else { return Ok(None) };
        fs::write(&input, script)?;
        command.arg("--script");
    }
    let start = Instant::now();
    let mut child = match command.arg(&input).stdin(Stdio::null()).stdout(File::create(&output)?).spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        started => started?,
    };
    let Some(status) = child.wait_timeout(limit + START_UP)? else {
        child.kill()?;
        child.wait()?;
        return Ok(Some(Time { seconds: limit.as_secs_f64(), finished: false }));
    };
    ensure!(status.success(), "{command:?} failed on {}: {status}", case.name);
    let seconds = match solving {
        true => start.elapsed().as_secs_f64(),
        false => fs::read_to_string(&output)?.trim().parse().context("reading Macaulay2's time")?,
    };
    Ok(Some(Time { seconds, finished: true }))
}
