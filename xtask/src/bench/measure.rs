//! Timing whole processes.
//!
//! Linux counts the peak memory of a parent in that of its child, so the benchmark keeps no large
//! input in its own memory.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use super::{Result, Run};

/// A command that can be run again and again.
#[derive(Clone)]
pub(super) struct Job {
    words: Vec<OsString>,
    variables: Vec<(&'static str, OsString)>,
    /// The status besides 0 with which it has done its work.
    other_status: i32,
}

/// What one run of a process took, or the medians of several.
#[derive(Clone, Default)]
pub(super) struct Sample {
    pub(super) seconds: f64,
    /// With those of its children.
    pub(super) cpu_seconds: f64,
    pub(super) mebibytes: f64,
    /// The last line of its output, to show that it did the work.
    pub(super) summary: String,
}

impl Job {
    pub(super) fn new(program: impl AsRef<OsStr>) -> Self {
        Self { words: vec![program.as_ref().into()], variables: Vec::new(), other_status: 0 }
    }

    pub(super) fn env(mut self, name: &'static str, value: impl AsRef<OsStr>) -> Self {
        self.variables.push((name, value.as_ref().into()));
        self
    }

    pub(super) fn arg(self, argument: impl AsRef<OsStr>) -> Self {
        self.args([argument])
    }

    pub(super) fn args(mut self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.words.extend(arguments.into_iter().map(|argument| argument.as_ref().into()));
        self
    }

    pub(super) fn may_exit_with(self, other_status: i32) -> Self {
        Self { other_status, ..self }
    }

    /// Its output goes to files in `folder`.
    pub(super) fn run(&self, folder: &Path) -> Result<Sample> {
        let (out, errors) = (folder.join("stdout"), folder.join("stderr"));
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).envs(self.variables.clone()).stdin(Stdio::null());
        command.stdout(File::create(&out)?).stderr(File::create(&errors)?);
        let start = Instant::now();
        let ended = command.spawn().map_err(|error| format!("{command:?}: {error}"))?.wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        if !ended.status.success() && ended.status.code() != Some(self.other_status) {
            let errors = fs::read_to_string(errors)?;
            return Err(format!("{command:?} ended with {}\n{errors}", ended.status).into());
        }

        Ok(Sample {
            seconds,
            cpu_seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
            mebibytes: ended.rusage.maxrss as f64 / f64::from(1 << 20),
            summary: last_line(&out)?,
        })
    }
}

fn last_line(path: &Path) -> Result<String> {
    const LONGEST: u64 = 400;
    let (mut file, mut tail) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(LONGEST)))?;
    file.read_to_end(&mut tail)?;
    Ok(String::from_utf8_lossy(&tail).trim_end().lines().next_back().unwrap_or_default().to_owned())
}

impl Run {
    /// Runs the jobs in rotation, so that a change in the machine's pace slows all alike. `prepare`
    /// comes before each round.
    pub(super) fn medians_of<const N: usize>(
        &self,
        runs: u32,
        jobs: [&Job; N],
        prepare: impl Fn() -> Result<()>,
    ) -> Result<[Sample; N]> {
        let mut samples = [const { Vec::new() }; N];
        for _ in 0..=runs {
            prepare()?;
            for (job, samples) in jobs.iter().zip(&mut samples) {
                samples.push(job.run(&self.options.scratch)?);
            }
        }
        // The first round fills the caches, that of built checkers among them.
        Ok(samples.map(|samples| medians(&samples[1..])))
    }

    pub(super) fn medians_with<const N: usize>(
        &self,
        jobs: [&Job; N],
        prepare: impl Fn() -> Result<()>,
    ) -> Result<[Sample; N]> {
        self.medians_of(self.options.runs, jobs, prepare)
    }

    pub(super) fn medians<const N: usize>(&self, jobs: [&Job; N]) -> Result<[Sample; N]> {
        self.medians_with(jobs, || Ok(()))
    }
}

fn medians(samples: &[Sample]) -> Sample {
    let median = |figure: fn(&Sample) -> f64| {
        let mut figures: Vec<_> = samples.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        f64::midpoint(figures[(figures.len() - 1) / 2], figures[figures.len() / 2])
    };
    Sample {
        seconds: median(|sample| sample.seconds),
        cpu_seconds: median(|sample| sample.cpu_seconds),
        mebibytes: median(|sample| sample.mebibytes),
        summary: samples[0].summary.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_of_an_odd_and_an_even_count() {
        let samples = [9.0, 1.0, 2.0, 4.0].map(|seconds| Sample { seconds, ..Sample::default() });
        assert_eq!([medians(&samples[..3]).seconds, medians(&samples).seconds], [2.0, 3.0]);
    }
}
