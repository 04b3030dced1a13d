//! The benchmark. It prints the tables of docs/performance.md.

mod case;
mod measure;
mod peers;
mod programs;

use anyhow::Result;
use case::{Case, Target};
use clap::Parser;
use measure::{Tools, count_terms};
use std::path::Path;
use std::time::Duration;

/// Times chowcert and chowcheck on the cases in bench/cases, beside M2 and msolve where those are on the PATH.
#[derive(Parser)]
struct Args {
    /// Run only the cases whose name contains one of these words; `programs` is the table of program lengths
    words: Vec<String>,
    /// Do not run the peers
    #[arg(long)]
    no_peers: bool,
    /// Stop a peer after this many seconds where the target is a ratio to its time
    #[arg(long, default_value_t = 150)]
    patience: u64,
    /// Stop a peer after this many seconds on the other cases
    #[arg(long, default_value_t = 10)]
    glance: u64,
}

/// Three significant digits.
fn short(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize)
}

fn row(case: &Case, tools: &Tools, args: &Args) -> Result<String> {
    let prover = tools.prove(&case.path, &case.arguments, 2)?;
    let (checker, terms) = (tools.check()?, count_terms(&tools.answer)?);
    let megabytes = |path: &Path| path.metadata().map(|file| short(file.len() as f64 / 1e6));
    let (certificate, answer) = (megabytes(&tools.certificate)?, megabytes(&tools.answer)?);
    let one_thread = (prover.seconds > 1.0).then(|| tools.prove(&case.path, &case.arguments, 1)).transpose()?;
    let limit = if matches!(case.target, Target::Ratio(_)) { args.patience } else { args.glance };
    let peer = if args.no_peers { None } else { peers::time(case, tools.scratch(), Duration::from_secs(limit))? };
    let met = match (&case.target, &peer) {
        (Target::Seconds(most), _) => Some(prover.seconds <= *most),
        (Target::Ratio(least), Some(peer)) => Some(peer.seconds / prover.seconds >= *least),
        _ => None,
    };
    let over = |peer: &peers::Time| if peer.finished { "" } else { "> " };
    let cells = [
        case.name.clone(),
        terms.map_or(String::new(), |terms| terms.to_string()),
        short(prover.seconds),
        terms.map_or(String::new(), |terms| short(1e6 * prover.seconds / terms as f64)),
        one_thread.map_or(String::new(), |one| format!("{:.2}", one.seconds / prover.seconds)),
        short(checker.seconds),
        format!("{:.0}", prover.peak_bytes.max(checker.peak_bytes) as f64 / 1e6),
        certificate,
        answer,
        peer.as_ref().map_or(String::new(), |peer| format!("{}{}", over(peer), short(peer.seconds))),
        peer.as_ref().map_or(String::new(), |peer| format!("{}{}", over(peer), short(peer.seconds / prover.seconds))),
        case.stated_target.clone() + met.map_or("", |met| if met { ", met" } else { ", **missed**" }),
    ];
    Ok(format!("| {} |", cells.join(" | ")))
}

fn main() -> Result<()> {
    let (args, tools) = (Args::parse(), Tools::new()?);
    let chosen = |name: &str| args.words.is_empty() || args.words.iter().any(|word| name.contains(word));
    let mut cases = Case::all(&Path::new(env!("CARGO_MANIFEST_DIR")).join("cases"))?;
    cases.retain(|case| chosen(&case.name));
    if !cases.is_empty() {
        println!(
            "| Case | Terms | Prover, s | µs a term | 2 threads over 1 | Checker, s | Peak, MB | Certificate, MB \
             | Answer, MB | Peer, s | Ratio | Target |\n| --- |{} --- |",
            " ---: |".repeat(10)
        );
    }
    for case in &cases {
        println!("{}", row(case, &tools, &args)?);
    }
    if chosen("programs") {
        programs::report(&tools)?;
    }
    Ok(())
}
