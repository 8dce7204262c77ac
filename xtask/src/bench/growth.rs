//! How time and memory grow when the input is ten times as large.

use std::path::PathBuf;

use super::measure::Job;
use super::table::{Table, duration, verdict};
use super::{Result, Run, release_binary};

pub(super) const COLUMNS: &[&str] =
    &["Input", "Work", "Time", "Growth", "Peak memory", "Growth", "Target"];
const FACTOR: u64 = 10;
const MOST_GROWTH: f64 = 12.0;
/// The size of the smaller of the inputs that stress one instance.
const COUNT: u64 = 10_000;
/// Growth needs less precision than a comparison does.
const RUNS: u32 = 3;

type Make = fn(&Run, u64) -> Result<PathBuf>;

impl Run {
    pub(super) fn growth(&self, table: &mut Table) -> Result<()> {
        let validate = self.expressc("validate");
        let mut works = vec![
            ("bundled rules", validate.clone()),
            ("`--informal` alone", validate.args(["--informal", "--kind", "informal"])),
        ];
        if let Some(schema) = self.long_form("ap214e3", "growth under AP214", table) {
            works.push(("AP214, compiled", self.validate_under(&schema, "compiled")));
            works.push(("AP214, run directly", self.validate_under(&schema, "dynamic")));
        }
        let copies = self.copies()?.div_ceil(FACTOR);
        self.grow(("copies of the part", copies, Run::repeated_part), &works, table)?;
        self.grow(
            ("placements that share a direction", COUNT, Run::shared_direction),
            &works,
            table,
        )?;
        self.grow(("faces in one shell", COUNT, Run::long_shell), &works, table)
    }

    pub(super) fn edits(&self, table: &mut Table) -> Result<()> {
        let (workspace, name) = (crate::workspace(), "rename_faces");
        let target = workspace.join("target");
        let build = ["build", "--release", "--package", "expressc", "--example", name];
        self.cargo(&build, workspace, &target)?;
        let job = Job::new(release_binary(&target, &format!("examples/{name}")));
        self.grow(
            ("faces in one shell", COUNT, Run::long_shell),
            &[("reading between edits", job)],
            table,
        )
    }

    fn grow(
        &self,
        (what, count, make): (&str, u64, Make),
        works: &[(&str, Job)],
        table: &mut Table,
    ) -> Result<()> {
        let input = format!("{count} to {} {what}", FACTOR * count);
        let files = [make(self, count)?, make(self, FACTOR * count)?];
        for (work, job) in works {
            let jobs = files.each_ref().map(|file| job.clone().arg(file));
            let [small, large] =
                self.medians_of(RUNS.min(self.options.runs), jobs.each_ref(), || Ok(()))?;
            let (time, memory) = (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
            table.row(&[
                &input,
                work,
                &format!("{} to {}", duration(small.seconds), duration(large.seconds)),
                &format!("{time:.1}×"),
                &format!("{:.0} to {:.0} MiB", small.mebibytes, large.mebibytes),
                &format!("{memory:.1}×"),
                &verdict(&format!("{MOST_GROWTH}×"), time.max(memory) <= MOST_GROWTH),
            ]);
            table.quote(&format!("{} {what}, {work}", FACTOR * count), &large);
        }
        Ok(())
    }
}
