//! What a case should reach, as in `# target: 6 s, 300 MB` or `# target: 100x`.

use crate::measure::Cost;
use crate::peers::Time;

/// One demand. One that the benchmark cannot read is shown and not judged.
enum Demand {
    /// `2 s`: the most that the prover may take.
    Seconds(f64),
    /// `500 MB`: the most memory that it may take.
    Megabytes(f64),
    /// `5x`: the least by which it must beat the peer.
    Ratio(f64),
    /// `check 500 MB`
    CheckMegabytes(f64),
    /// `check 2x`: the least by which the checker must beat the peer.
    CheckRatio(f64),
    /// `check 25%`: the most that the checker may take of the prover's time, where that is over 10 s.
    CheckShare(f64),
    Other,
}

pub struct Target(Vec<(String, Demand)>);

fn demand(text: &str) -> Demand {
    let (is_check, rest) = text.strip_prefix("check ").map_or((false, text), |rest| (true, rest));
    let unit = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let Ok(number) = rest[..rest.len() - unit.len()].parse() else { return Demand::Other };
    match (is_check, unit.trim()) {
        (false, "s") => Demand::Seconds(number),
        (false, "MB") => Demand::Megabytes(number),
        (false, "x") => Demand::Ratio(number),
        (true, "MB") => Demand::CheckMegabytes(number),
        (true, "x") => Demand::CheckRatio(number),
        (true, "%") => Demand::CheckShare(number / 100.0),
        _ => Demand::Other,
    }
}

impl Target {
    pub fn read(text: &str) -> Target {
        Target(text.split(", ").map(|part| (part.to_owned(), demand(part))).collect())
    }

    /// How long the peer must run to settle every ratio, if there is one.
    pub fn peer_seconds(&self, prover: &Cost, checker: &Cost) -> Option<f64> {
        let needed = |(_, demand): &(String, Demand)| match demand {
            Demand::Ratio(least) => Some(least * prover.seconds),
            Demand::CheckRatio(least) => Some(least * checker.seconds),
            _ => None,
        };
        self.0.iter().filter_map(needed).reduce(f64::max)
    }

    /// Each demand, and whether it is met.
    pub fn judge(&self, prover: &Cost, checker: &Cost, peer: Option<&Time>) -> String {
        // A peer that was stopped too early settles nothing.
        let beats = |seconds: f64| {
            peer.filter(|peer| peer.finished || peer.seconds >= seconds).map(|peer| peer.seconds >= seconds)
        };
        let judged = |(text, demand): &(String, Demand)| {
            let is_met = match *demand {
                Demand::Seconds(most) => Some(prover.seconds <= most),
                Demand::Megabytes(most) => Some(prover.megabytes() <= most),
                Demand::Ratio(least) => beats(least * prover.seconds),
                Demand::CheckMegabytes(most) => Some(checker.megabytes() <= most),
                Demand::CheckRatio(least) => beats(least * checker.seconds),
                Demand::CheckShare(most) => (prover.seconds > 10.0).then_some(checker.seconds <= most * prover.seconds),
                Demand::Other => None,
            };
            text.clone() + is_met.map_or("", |is_met| if is_met { " met" } else { " **missed**" })
        };
        self.0.iter().map(judged).collect::<Vec<_>>().join(", ")
    }
}
