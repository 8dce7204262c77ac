//! What rustc takes for a generated crate. Its dependencies are built first and do not count.

use std::path::Path;

use super::measure::{Job, Sample};
use super::rows::remove_folder;
use super::table::{Table, duration, verdict};
use super::{Result, Run, cargo};

const PACKAGE: &str = "bench-schema";

impl Run {
    pub(super) fn build(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "Release build of the AP214 crate, CPU time";
        let Some(schema) = self.long_form("ap214e3", WORK, table) else { return Ok(()) };
        let sample = self.compile(&schema, &["build", "--release"], table)?;
        table.within(WORK, sample.cpu_seconds, &sample, 95.0);
        Ok(())
    }

    pub(super) fn cargo_check(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "`cargo check` of the AP242 edition 2 crate";
        let Some(schema) = self.long_form("ap242e2", WORK, table) else { return Ok(()) };
        let with = self.compile(&schema, &["check"], table)?;
        table.within(WORK, with.seconds, &with, 45.0);
        let without = self.compile(&schema, &["check", "--no-default-features"], table)?;
        table.within("The same without rules", without.seconds, &without, 20.0);
        Ok(())
    }

    /// Generates the crate afresh, and times a cargo command on it.
    fn compile(&self, schema: &Path, command: &[&str], table: &mut Table) -> Result<Sample> {
        let (scratch, folder) = (&self.options.scratch, self.scratch("crate"));
        remove_folder(&folder)?;
        let generate = self.expressc("gen").arg(schema).args(["--name", PACKAGE, "--out"]);
        generate.arg(&folder).may_exit_with(0).run(scratch)?;

        let cargo = |words: &[&str]| {
            let job =
                Job::new(cargo()).args(words).arg("--manifest-path").arg(folder.join("Cargo.toml"));
            job.arg("--target-dir").arg(self.scratch("crate-target"))
        };
        let profile: Vec<_> = command.iter().filter(|&&word| word == "--release").collect();
        cargo(&[command[0], "--package", "express-runtime"]).args(&profile).run(scratch)?;
        cargo(&["clean", "--package", PACKAGE]).args(profile).run(scratch)?;
        table.note(
            "A build is timed once, with the runtime and its dependencies already built.".into(),
        );
        cargo(command).run(scratch)
    }
}

impl Table {
    fn within(&mut self, work: &str, seconds: f64, sample: &Sample, most: f64) {
        let target = verdict(&format!("under {most} s"), seconds < most);
        self.row(&[
            work,
            &duration(seconds),
            &format!("{:.0} MiB", sample.mebibytes),
            "",
            "",
            &target,
        ]);
    }
}
