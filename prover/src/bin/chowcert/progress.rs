//! A progress line, for a terminal only.

use chowcert::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::Arc;
use std::time::Duration;

/// A run shorter than this draws nothing.
const DELAY: Duration = Duration::from_millis(300);

pub struct ProgressLine(Option<ProgressBar>);

impl ProgressLine {
    pub fn start() -> ProgressLine {
        ProgressLine(std::io::stderr().is_terminal().then(spinner))
    }

    /// What the prover reports to.
    pub fn receiver(&self) -> Option<Progress> {
        let bar = self.0.clone()?;
        Some(Arc::new(move |stage: &str, done: u64, total: u64| {
            bar.set_message(if total > 0 { format!("{stage}: {done} of {total}") } else { stage.into() });
        }))
    }

    pub fn clear(&self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}

fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").expect("the template is valid");
    let bar = ProgressBar::hidden().with_style(style);
    let later = bar.clone();
    std::thread::spawn(move || {
        std::thread::sleep(DELAY);
        if !later.is_finished() {
            later.set_draw_target(ProgressDrawTarget::stderr());
            later.enable_steady_tick(Duration::from_millis(120));
        }
    });
    bar
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.clear();
    }
}
