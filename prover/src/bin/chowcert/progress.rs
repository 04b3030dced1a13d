//! A progress line, for a terminal only.

use chowcert::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// A run shorter than this draws nothing.
const DELAY: Duration = Duration::from_millis(300);

#[derive(Default)]
pub struct ProgressLine(Arc<OnceLock<ProgressBar>>);

impl ProgressLine {
    /// What the prover reports to, if standard error is a terminal.
    pub fn receiver(&self) -> Option<Progress> {
        let (bar, start) = (self.0.clone(), Instant::now());
        let report = move |stage: &str, done: u64, total: u64| {
            if start.elapsed() >= DELAY {
                let count = if total > 0 { format!(": {done} of {total}") } else { String::new() };
                bar.get_or_init(spinner).set_message(format!("{stage}{count}"));
            }
        };
        std::io::stderr().is_terminal().then(|| Arc::new(report) as Progress)
    }

    pub fn clear(&self) {
        if let Some(bar) = self.0.get() {
            bar.finish_and_clear();
        }
    }
}

fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").expect("the template is valid");
    let bar = ProgressBar::new_spinner().with_style(style).with_elapsed(DELAY);
    bar.enable_steady_tick(Duration::from_millis(120));
    bar
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.clear();
    }
}
