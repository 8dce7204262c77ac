//! The rows in which expressc runs beside a peer.

use std::fs;
use std::path::Path;

use super::measure::{Job, Sample};
use super::table::{Table, duration, verdict};
use super::{Result, Run, peers};

pub(super) const COLUMNS: &[&str] = &["Work", "Time", "Peak memory", "Peer", "Ratio", "Target"];

/// How our time is to compare with the peer's.
#[derive(Clone, Copy)]
enum Target {
    TimesAsFast(f64),
    AtMostTimes(f64),
}

impl Table {
    fn compare(
        &mut self,
        work: &str,
        ours: &Sample,
        (peer, theirs): (&str, &Sample),
        target: Target,
    ) {
        let ratio = ours.seconds / theirs.seconds;
        let target = match target {
            Target::TimesAsFast(least) => {
                verdict(&format!("{least}× as fast"), ratio * least <= 1.0)
            }
            Target::AtMostTimes(most) => {
                verdict(&format!("at most {most}× the time"), ratio <= most)
            }
        };
        let ratio = if ratio < 1.0 {
            format!("{:.2}× as fast", ratio.recip())
        } else {
            format!("{ratio:.2}× the time")
        };
        let peer = format!("{peer}: {}, {:.0} MiB", duration(theirs.seconds), theirs.mebibytes);
        let memory = format!("{:.0} MiB", ours.mebibytes);
        self.row(&[work, &duration(ours.seconds), &memory, &peer, &ratio, &target]);
    }

    /// Shows what a process said at its end.
    pub(super) fn quote(&mut self, work: &str, sample: &Sample) {
        self.note(format!("{work}: {}", sample.summary));
    }
}

impl Run {
    pub(super) fn structure(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "`validate --no-rules`";
        const MOST_MEBIBYTES: f64 = 130.0;
        let large = self.large_input(table)?;
        let job = self.expressc("validate").arg("--no-rules").arg(&large);
        let (alone, peer) =
            (job.clone().args(["--jobs", "1"]), self.peer(&peers::OPENBIM)?.arg(&large));
        let [all, one, theirs] = self.medians([&job, &alone, &peer])?;
        let peer = (peers::OPENBIM.label, &theirs);
        table.compare(WORK, &all, peer, Target::TimesAsFast(3.0));
        table.compare("`validate --no-rules --jobs 1`", &one, peer, Target::TimesAsFast(1.8));
        table.quote(WORK, &all);
        table.quote(peer.0, &theirs);
        table.note(verdict(
            &format!("{WORK} in {MOST_MEBIBYTES} MiB"),
            all.mebibytes <= MOST_MEBIBYTES,
        ));
        Ok(())
    }

    pub(super) fn rules(&self, table: &mut Table) -> Result<()> {
        let ours = self.against_parsing("`validate`", self.expressc("validate"), 3.0, table)?;
        if let Some(python) = &self.options.python {
            let large = self.large_input(table)?;
            let [theirs] =
                self.medians([&Job::new(python).args(["-c", peers::OPEN_CASCADE]).arg(large)])?;
            let seconds: f64 = theirs.summary.parse()?;
            let (time, ratio) = (duration(seconds), seconds / ours.seconds);
            table.note(format!(
                "OpenCASCADE's `ReadFile` alone: {time}, {ratio:.1}× the time of `validate`"
            ));
        }
        Ok(())
    }

    pub(super) fn ap214(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "`validate` under AP214";
        let Some(schema) = self.long_form("ap214e3", WORK, table) else { return Ok(()) };
        self.against_parsing(WORK, self.validate_under(&schema), 10.0, table).map(drop)
    }

    pub(super) fn ifc(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "`validate` under IFC4";
        let Some(schema) = self.long_form("ifc4", WORK, table) else { return Ok(()) };
        let Some(file) = &self.options.ifc else {
            table.note(format!("Skipped for want of --ifc: {WORK}."));
            return Ok(());
        };
        let peer = self.peer(&peers::IFC_VALIDATE)?.args([&schema, file]);
        let [ours, theirs] = self.medians([&self.validate_under(&schema).arg(file), &peer])?;
        table.compare(WORK, &ours, (peers::IFC_VALIDATE.label, &theirs), Target::TimesAsFast(10.0));
        table.quote(WORK, &ours);
        table.quote(peers::IFC_VALIDATE.label, &theirs);
        Ok(())
    }

    pub(super) fn check(&self, table: &mut Table) -> Result<()> {
        self.against_gzip("`check` of AP242 edition 1", self.expressc("check"), 1.6, table)
    }

    pub(super) fn generate(&self, table: &mut Table) -> Result<()> {
        let job = self.expressc("gen").arg("--out").arg(self.scratch("generated"));
        self.against_gzip("`gen` of AP242 edition 1", job, 13.0, table)
    }

    pub(super) fn validate_under(&self, schema: &Path) -> Job {
        self.expressc("validate").arg("--express").arg(schema)
    }

    fn against_parsing(
        &self,
        work: &str,
        job: Job,
        most: f64,
        table: &mut Table,
    ) -> Result<Sample> {
        let large = self.large_input(table)?;
        let [ours, theirs] =
            self.medians([&job.arg(&large), &self.peer(&peers::OPENBIM)?.arg(&large)])?;
        table.compare(work, &ours, (peers::OPENBIM.label, &theirs), Target::AtMostTimes(most));
        table.quote(work, &ours);
        Ok(ours)
    }

    fn against_gzip(&self, work: &str, job: Job, most: f64, table: &mut Table) -> Result<()> {
        let Some(schema) = self.long_form("ap242e1", work, table) else { return Ok(()) };
        let jobs =
            [&job.arg(&schema).may_exit_with(0), &Job::new("gzip").args(["-9", "-c"]).arg(&schema)];
        // `gen` would not write files that are already there.
        let [ours, theirs] =
            self.medians_with(jobs, || remove_folder(&self.scratch("generated")))?;
        table.compare(work, &ours, ("`gzip -9`", &theirs), Target::AtMostTimes(most));
        Ok(())
    }
}

pub(super) fn remove_folder(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}
