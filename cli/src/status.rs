//! How a run ends.

use std::fmt::{self, Display};
use std::path::Path;
use std::process::ExitCode;

use serde_json::{Value, json};

use crate::output::{self, Format};

pub(crate) const HELP: &str = "Exit status: 0 fine, 1 errors in the schema or violations in the \
                               data, 2 the job could not be done.";

/// What a subcommand returns.
pub(crate) type Outcome = Result<Status, Failure>;

/// The exit statuses, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Fine = 0,
    /// Errors in the schema, violations in the data, or differences.
    Faults = 1,
    /// The job could not be done.
    Failed = 2,
}

impl Status {
    pub(crate) fn faults_if(has_faults: bool) -> Self {
        if has_faults { Self::Faults } else { Self::Fine }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why the job could not be done. A subcommand returns one only before it has printed any JSON.
#[derive(Debug)]
pub(crate) struct Failure {
    message: String,
    diagnostics: Vec<Value>,
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), diagnostics: Vec::new() }
    }

    /// For `map_err`: puts the path before the cause.
    pub(crate) fn at<E: Display>(path: &Path) -> impl FnOnce(E) -> Self {
        move |cause| Self::new(format_args!("{}: {cause}", path.display()))
    }

    /// Adds the diagnostics that the JSON document is to hold.
    pub(crate) fn with_diagnostics(self, diagnostics: Vec<Value>) -> Self {
        Self { diagnostics, ..self }
    }

    /// `list` is the field that readers of the subcommand's JSON count on.
    pub(crate) fn report(self, format: Format, list: &str) {
        output::error(&self.message);
        if format == Format::Json {
            let mut document = json!({ list: [], "error": self.message });
            document["diagnostics"] = self.diagnostics.into();
            // The failure is on standard error already, and there is nowhere else to say more.
            _ = output::print_json(&document);
        }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
