//! How time and memory grow when the input is ten times as large.

use std::path::PathBuf;

use super::table::{Table, duration, verdict};
use super::{Result, Run};

const COLUMNS: &[&str] = &["Input", "Work", "Time", "Growth", "Peak memory", "Growth", "Target"];
const FACTOR: u64 = 10;
const MOST_GROWTH: f64 = 12.0;
/// The size of the smaller of the inputs that stress one instance.
const COUNT: u64 = 10_000;

impl Run {
    pub(super) fn growth(&self) -> Result<()> {
        type Make = fn(&Run, u64) -> Result<PathBuf>;
        let cases: [(&str, u64, Make); 3] = [
            ("copies of the part", self.copies()?, Run::repeated_part),
            ("placements that share a direction", COUNT, Run::shared_direction),
            ("faces in one shell", COUNT, Run::long_shell),
        ];
        let mut table = Table::new(COLUMNS);
        let validate = self.expressc("validate");
        let mut works =
            vec![("no rules", validate.clone().arg("--no-rules")), ("bundled rules", validate)];
        let ap214 = self.long_form("ap214e3", "growth under AP214", &mut table);
        works.extend(ap214.map(|schema| ("AP214", self.validate_under(&schema))));

        for (what, count, make) in cases {
            let input = format!("{count} to {} {what}", FACTOR * count);
            let files = [make(self, count)?, make(self, FACTOR * count)?];
            for (work, job) in &works {
                let [small, large] =
                    self.medians(files.each_ref().map(|f| job.clone().arg(f)).each_ref())?;
                let (time, memory) =
                    (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
                table.row(&[
                    &input,
                    work,
                    &format!("{} to {}", duration(small.seconds), duration(large.seconds)),
                    &format!("{time:.1}×"),
                    &format!("{:.0} to {:.0} MiB", small.mebibytes, large.mebibytes),
                    &format!("{memory:.1}×"),
                    &verdict(&format!("at most {MOST_GROWTH}×"), time.max(memory) <= MOST_GROWTH),
                ]);
                table.quote(&format!("{} {what}, {work}", FACTOR * count), &large);
            }
        }
        table.finish();
        Ok(())
    }
}
