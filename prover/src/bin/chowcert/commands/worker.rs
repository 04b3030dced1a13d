//! `chowcert worker`.

use crate::context::set_threads;
use crate::failure::{Failure, Outcome};
use crate::output::remark;
use chowcert::work::Folder;
use std::path::PathBuf;

/// Do some of the jobs that wait in a work folder
///
/// A run with --slurm starts its workers itself. With --external it waits for those that you start, on any machines that
/// share the folder. Task I of N does the jobs number I, I + N, I + 2N and so on, and ends when they are done.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chowcert worker big.work --task 3 --tasks 100")]
pub struct Args {
    /// The folder that the run was given as --work
    folder: PathBuf,
    /// Which task this is, counted from 0
    #[arg(long, value_name = "I", default_value_t = 0)]
    task: usize,
    /// How many tasks share the jobs
    #[arg(long, value_name = "N", default_value_t = 1)]
    tasks: usize,
    /// The name of a file in the folder's batches/ [default: all of them]
    #[arg(long, value_name = "NAME")]
    batch: Option<String>,
    /// Number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

pub fn run(args: Args) -> Outcome {
    let Args { folder, task, tasks, batch, threads } = args;
    if task >= tasks {
        return Err(Failure::usage(format!("--task {task} is not below --tasks {tasks}: tasks are counted from 0")));
    }
    if let Some(name) = batch.as_ref().filter(|name| !name.chars().all(|c| c.is_ascii_hexdigit())) {
        return Err(Failure::usage(format!("--batch {name} is not the name of a batch")));
    }
    set_threads(threads);
    let finished = |job: &str| remark(format_args!("job {job} is done"));
    Ok(chowcert::do_jobs(&Folder::join(&folder)?, batch.as_deref(), task, tasks, finished)?)
}
