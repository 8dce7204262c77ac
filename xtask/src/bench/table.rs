//! A Markdown table that is printed as it is measured.

use super::measure::Sample;

pub(super) const COLUMNS: &[&str] = &["Work", "Time", "Peak memory", "Against", "Ratio", "Target"];

pub(super) struct Table {
    /// Taken when the first row is printed.
    columns: Option<&'static [&'static str]>,
    notes: Vec<String>,
}

impl Table {
    pub(super) fn new(columns: &'static [&'static str]) -> Self {
        Self { columns: Some(columns), notes: Vec::new() }
    }

    pub(super) fn row(&mut self, cells: &[&str]) {
        if let Some(columns) = self.columns.take() {
            println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
        }
        println!("| {} |", cells.join(" | "));
    }

    /// A row of [`COLUMNS`]. `most` is the target for the ratio of our time to theirs.
    pub(super) fn compare(
        &mut self,
        work: &str,
        ours: &Sample,
        (peer, theirs): (&str, &Sample),
        most: Option<f64>,
    ) {
        let ratio = ours.seconds / theirs.seconds;
        let target = most.map(|most| verdict(&format!("{most}×"), ratio <= most));
        let against = format!("{peer}: {}, {:.0} MiB", duration(theirs.seconds), theirs.mebibytes);
        let (memory, ratio) = (format!("{:.0} MiB", ours.mebibytes), format!("{ratio:.2}×"));
        self.row(&[
            work,
            &duration(ours.seconds),
            &memory,
            &against,
            &ratio,
            &target.unwrap_or_default(),
        ]);
    }

    /// Adds a line to those that follow the table.
    pub(super) fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Shows what a process said at its end.
    pub(super) fn quote(&mut self, work: &str, sample: &Sample) {
        self.note(format!("{work}: {}", sample.summary));
    }

    /// Passes on the value of an option. Without one, says that `work` was skipped.
    pub(super) fn given<T>(&mut self, value: Option<T>, option: &str, work: &str) -> Option<T> {
        if value.is_none() {
            self.note(format!("Skipped for want of {option}: {work}."));
        }
        value
    }

    pub(super) fn finish(self) {
        if !self.notes.is_empty() {
            println!("\n- {}", self.notes.join("\n- "));
        }
    }
}

pub(super) fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.0} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}

pub(super) fn verdict(target: &str, is_met: bool) -> String {
    format!("{target}: {}", if is_met { "met" } else { "**missed**" })
}
