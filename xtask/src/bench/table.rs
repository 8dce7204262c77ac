//! A Markdown table that is printed as it is measured.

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

    /// Adds a line to those that follow the table.
    pub(super) fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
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
