//! The flags that say what a run may spend, and where it keeps and sends its work.

use crate::failure::{Failure, Outcome};
use crate::output::remark;
use crate::slurm::{self, Slurm};
use chowcert::work::{Folder, Workers};
use chowcert::{Error, Options};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Resources {
    /// The largest estimated number of terms to take on
    #[arg(long, value_name = "N", default_value_t = Options::default().max_terms)]
    max_terms: u64,
    /// The most memory to take, as in 500M or 8G [default: three quarters of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<u64>,
    /// The most time to take, in seconds or as in 90m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    timeout: Option<Duration>,
    /// Keep a form, resultant or discriminant of more terms than this packed, in certificate format version 2
    #[arg(long, value_name = "N", default_value_t = 1 << 17)]
    pack_past: u64,
    /// Keep finished jobs in this folder, and go on from those that are there
    #[arg(long, value_name = "DIR")]
    work: Option<PathBuf>,
    /// The points in a job [default: as many as take a few seconds]
    #[arg(long, value_name = "N", requires = "work", value_parser = clap::value_parser!(u32).range(1..))]
    job_points: Option<u32>,
    /// Submit the jobs to Slurm. The work folder and this program must have the same paths on all nodes
    #[arg(long, requires = "work")]
    slurm: bool,
    /// An option for sbatch, as in --sbatch=--partition=long; may be repeated
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<OsString>,
    /// The most array tasks to submit at a time [default: the cluster's limit]
    #[arg(long, value_name = "N", requires = "slurm", value_parser = clap::value_parser!(u32).range(1..))]
    tasks: Option<u32>,
    /// Leave the jobs to `chowcert worker` processes that you start, and wait for them
    #[arg(long, requires = "work", conflicts_with = "slurm")]
    external: bool,
}

/// A positive number with one of some units, in the unit that has no name.
fn quantity(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (_, factor) = units.iter().find(|(name, _)| *name == &text[number.len()..])?;
    let value = number.trim().parse::<f64>().ok()? * factor;
    (value > 0.0 && value < 1e18).then_some(value)
}

fn bytes(text: &str) -> Result<u64, String> {
    let mut units = vec![(String::new(), 1.0), ("b".into(), 1.0)];
    for (power, letter) in (1..).zip(["k", "m", "g", "t"]) {
        units.extend(["", "b"].map(|end| (format!("{letter}{end}"), 1000f64.powi(power))));
        units.push((format!("{letter}ib"), 1024f64.powi(power)));
    }
    let units: Vec<(&str, f64)> = units.iter().map(|(name, factor)| (name.as_str(), *factor)).collect();
    quantity(text, &units).map(|bytes| bytes as u64).ok_or("give a positive size, as in 500M or 8G".into())
}

fn duration(text: &str) -> Result<Duration, String> {
    let units = [("", 1.0), ("ms", 0.001), ("s", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0), ("d", 86400.0)];
    quantity(text, &units).map(Duration::from_secs_f64).ok_or("give a positive time, as in 30, 90m or 2h".into())
}

/// Workers that the user starts.
struct External;

impl Workers for External {
    fn run(&self, folder: &Path, _: &str, jobs: usize, poll: &dyn Fn() -> usize) -> Result<(), Error> {
        remark(format_args!("{jobs} jobs wait for: chowcert worker {} --task I --tasks N", folder.display()));
        while poll() < jobs {
            std::thread::sleep(Duration::from_millis(50));
        }
        Ok(())
    }
}

impl Resources {
    fn workers(&self) -> Outcome<Option<Box<dyn Workers>>> {
        if !self.slurm {
            return Ok(self.external.then(|| Box::new(External) as _));
        }
        let tasks = self.tasks.map(|tasks| tasks as usize);
        let cluster = Slurm::connect(self.sbatch.clone(), tasks).map_err(Failure::usage)?;
        Ok(Some(Box::new(cluster)))
    }

    /// Sets the limits, and opens the work folder for a problem.
    pub fn apply(&self, options: &mut Options, problem: &impl serde::Serialize) -> Outcome {
        options.max_terms = self.max_terms;
        options.pack_past = self.pack_past;
        options.max_memory = self.max_memory;
        options.timeout = self.timeout;
        // Some steps, such as one huge multiplication, cannot stop. Files are written atomically, so leaving loses nothing.
        options.overrun = Some(Arc::new(|error: &Error| {
            remark(format_args!("chowcert: {error}"));
            slurm::cancel_all_and_exit(error.exit_code())
        }));
        let Some(path) = &self.work else { return Ok(()) };
        let workers = self.workers()?;
        let mut folder = Folder::open(path, problem)?;
        folder.workers = workers;
        folder.job_points = self.job_points.map(|points| points as usize);
        folder.remark = Box::new(|text| remark(format_args!("chowcert: {text}")));
        options.work = Some(Arc::new(folder));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times_take_units() {
        assert_eq!(
            ["500M", "1.5 GB", "2KiB", "77"].map(|text| bytes(text).unwrap()),
            [500_000_000, 1_500_000_000, 2048, 77]
        );
        assert_eq!(["30", "90m", "2h"].map(|text| duration(text).unwrap().as_secs()), [30, 5400, 7200]);
        for bad in ["", "0", "-1", "G", "5 parsecs", "nan", "1e99"] {
            assert!(bytes(bad).is_err() && duration(bad).is_err(), "{bad}");
        }
    }
}
