//! The rows in which the command runs beside a peer.

use std::path::Path;

use super::measure::Job;
use super::table::{Table, verdict};
use super::{Result, Run, peers, remove_folder};

const FINDING: &str = "ifc-lite finding the records";
const DECODING: &str = "ifc-lite decoding them";
const IFC_COPIES: u64 = 25;

impl Run {
    pub(super) fn structure(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "`--no-rules`, large STEP file";
        let large = self.large_input(table)?;
        let job = self.expressc("validate").arg("--no-rules").arg(&large);
        let [all, one, scan, parse] = self.medians([
            &job,
            &job.clone().args(["--jobs", "1"]),
            &self.peer(&peers::IFC_LITE)?.arg("scan").arg(&large),
            &self.peer(&peers::OPENBIM)?.arg(&large),
        ])?;
        table.compare(WORK, &all, (FINDING, &scan), Some(1.1));
        table.compare("The same on one core", &one, (peers::OPENBIM.label, &parse), None);
        table.quote(WORK, &all);
        Ok(())
    }

    pub(super) fn rules(&self, table: &mut Table) -> Result<()> {
        let large = self.large_input(table)?;
        self.against_decoding("Bundled rules", self.expressc("validate"), &large, 0.45, table)
    }

    pub(super) fn ap214(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "All of AP214, compiled";
        let Some(schema) = self.long_form("ap214e3", WORK, table) else { return Ok(()) };
        let large = self.large_input(table)?;
        self.against_decoding(WORK, self.validate_under(&schema, "compiled"), &large, 1.0, table)?;

        let jobs = ["dynamic", "compiled"].map(|it| self.validate_under(&schema, it).arg(&large));
        let [dynamic, compiled] = self.medians(jobs.each_ref())?;
        table.compare("All of AP214, run directly", &dynamic, ("compiled", &compiled), Some(2.0));
        let memory = dynamic.mebibytes / compiled.mebibytes;
        let words = format!("Run directly, AP214 takes {memory:.2}× the memory; at most 1.3×");
        table.note(verdict(&words, memory <= 1.3));
        Ok(())
    }

    pub(super) fn ifc(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "All of IFC4, compiled, large IFC file";
        let Some(schema) = self.long_form("ifc4", WORK, table) else { return Ok(()) };
        let Some(file) = table.given(self.options.ifc.as_ref(), "--ifc", WORK) else {
            return Ok(());
        };
        let job = self.validate_under(&schema, "compiled").args(["--skip-kind", "unique"]);
        self.against_decoding(WORK, job, &self.repeated_ifc(file, IFC_COPIES)?, 0.45, table)
    }

    pub(super) fn first_verdict(&self, table: &mut Table) -> Result<()> {
        const IFC: &str = "First verdict on the IFC file";
        const AP242: &str = "First verdict under AP242 edition 2";
        let first = |schema: &Path, file: &Path| {
            let job =
                self.validate_under(schema, "auto").arg(file).env("PATH", "").env("CARGO", "");
            job.env("EXPRESSC_CACHE_DIR", self.scratch("empty-cache"))
        };
        let prepare = || remove_folder(&self.scratch("empty-cache"));
        if let Some(schema) = self.long_form("ifc4", IFC, table)
            && let Some(file) = table.given(self.options.ifc.as_ref(), "--ifc", IFC)
        {
            let peer = self.peer(&peers::IFC_VALIDATE)?.args([&schema, file]);
            let [ours, theirs] = self.medians_with([&first(&schema, file), &peer], prepare)?;
            table.compare(IFC, &ours, (peers::IFC_VALIDATE.label, &theirs), Some(0.3));
            table.quote(IFC, &ours);
        }
        if let Some(schema) = self.long_form("ap242e2", AP242, table)
            && let Some(file) = table.given(self.options.ap242.as_ref(), "--ap242", AP242)
        {
            let [ours, theirs] =
                self.medians_with([&first(&schema, file), &gzip(&schema)], prepare)?;
            table.compare(AP242, &ours, ("`gzip -9` of the schema", &theirs), Some(3.0));
            table.quote(AP242, &ours);
        }
        Ok(())
    }

    /// The text report explains the few findings that it shows, and JSON has them all.
    pub(super) fn explanations(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "100,000 violations, explained";
        let Some(released) = self.released_command(WORK, table)? else { return Ok(()) };
        let file = self.null_directions(100_000)?;
        for format in ["text", "json"] {
            let jobs =
                [self.expressc("validate"), released.clone().arg("validate").may_exit_with(1)];
            let jobs = jobs.map(|job| job.arg(&file).args(["--format", format]));
            let [ours, theirs] = self.medians(jobs.each_ref())?;
            let against = ("the first release, which explains none", &theirs);
            table.compare(&format!("{WORK}, as {format}"), &ours, against, Some(2.0));
        }
        Ok(())
    }

    pub(super) fn informal(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "Bundled rules and `--informal`";
        let python = table.given(self.options.python.as_ref(), "--python", WORK);
        let Some(python) = python else { return Ok(()) };
        let large = self.large_input(table)?;
        let [ours] = self.medians([&self.expressc("validate").arg("--informal").arg(&large)])?;
        let script = crate::workspace().join("xtask/src/bench/open_cascade.py");
        let theirs = Job::new(python).arg(script).arg(large).run(&self.options.scratch)?;
        let peer = ("OpenCASCADE's read, transfer and `BRepCheck`, once", &theirs);
        table.compare(WORK, &ours, peer, Some(0.2));
        table.quote(WORK, &ours);
        table.quote("OpenCASCADE", &theirs);
        Ok(())
    }

    pub(super) fn check(&self, table: &mut Table) -> Result<()> {
        self.against_gzip("`check` of AP242 edition 1", self.expressc("check"), 0.9, table)
    }

    pub(super) fn generate(&self, table: &mut Table) -> Result<()> {
        let job = self.expressc("gen").arg("--out").arg(self.scratch("generated"));
        self.against_gzip("`gen` of AP242 edition 1", job, 6.0, table)
    }

    pub(super) fn validate_under(&self, schema: &Path, engine: &str) -> Job {
        self.expressc("validate").args(["--engine", engine, "--express"]).arg(schema)
    }

    fn against_decoding(
        &self,
        work: &str,
        job: Job,
        file: &Path,
        most: f64,
        table: &mut Table,
    ) -> Result<()> {
        let peer = self.peer(&peers::IFC_LITE)?.arg("decode").arg(file);
        let [ours, theirs] = self.medians([&job.arg(file), &peer])?;
        table.compare(work, &ours, (DECODING, &theirs), Some(most));
        table.quote(work, &ours);
        table.quote(peers::IFC_LITE.label, &theirs);
        Ok(())
    }

    fn against_gzip(&self, work: &str, job: Job, most: f64, table: &mut Table) -> Result<()> {
        let Some(schema) = self.long_form("ap242e1", work, table) else { return Ok(()) };
        let jobs = [&job.arg(&schema).may_exit_with(0), &gzip(&schema)];
        // `gen` would not write files that are already there.
        let [ours, theirs] =
            self.medians_with(jobs, || remove_folder(&self.scratch("generated")))?;
        table.compare(work, &ours, ("`gzip -9` of the schema", &theirs), Some(most));
        Ok(())
    }
}

fn gzip(file: &Path) -> Job {
    Job::new("gzip").args(["-9", "-c"]).arg(file)
}
