//! Signs of life on standard error during long work.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::output;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);
const STEPS_PER_FILE: u64 = 1000;

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}

/// For work of unknown length. Where there is no terminal, each step is a line.
pub(crate) struct Spinner(Option<ProgressBar>);

impl Spinner {
    pub(crate) fn start(title: &str) -> Self {
        output::note(title);
        Self(io::stderr().is_terminal().then(|| {
            let bar = ProgressBar::new_spinner().with_style(style("{spinner} {msg} ({elapsed})"));
            bar.enable_steady_tick(Duration::from_millis(200));
            bar
        }))
    }

    pub(crate) fn step(&self, step: &'static str) {
        match &self.0 {
            Some(bar) => bar.set_message(step),
            None => output::note(format_args!("  {step}")),
        }
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// A bar over the files of one run, on a terminal only.
pub(crate) struct Bar {
    bar: ProgressBar,
    started: Instant,
}

impl Bar {
    pub(crate) fn new(files: usize) -> Self {
        let bar = ProgressBar::new(files as u64 * STEPS_PER_FILE);
        let bar = bar.with_style(style("[{bar:30}] {percent:>3}% {elapsed} {wide_msg}"));
        Self { bar, started: Instant::now() }
    }

    /// `fraction` of the file at `position` is done.
    pub(crate) fn show(&self, position: usize, name: &str, fraction: f64) {
        if self.started.elapsed() > PATIENCE {
            self.bar.set_message(name.replace(char::is_control, "?"));
            self.bar.set_position(((position as f64 + fraction) * STEPS_PER_FILE as f64) as u64);
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub(crate) fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        if self.started.elapsed() > PATIENCE { self.bar.suspend(print) } else { print() }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
