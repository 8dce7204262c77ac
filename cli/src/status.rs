//! How a run ends.

use std::fmt::{self, Display};
use std::path::Path;
use std::process::ExitCode;

use express_runtime::validate::Printable;
use serde_json::Value;

pub(crate) const HELP: &str = "Exit status: 0 fine, 1 errors in the schema or violations in the \
                               data, 2 the job could not be done.";

pub(crate) const PLEASE_REPORT: &str = "this is an internal error, and no fault of your files. \
    Please report it to the maintainers of expressc, with the command and, if you can, the files";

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
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    message: String,
    pub(crate) diagnostics: Vec<Value>,
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), diagnostics: Vec::new() }
    }

    /// For `map_err`: puts the path before the cause.
    pub(crate) fn at<E: Display>(path: &Path) -> impl FnOnce(E) -> Self {
        move |cause| Self::new(format_args!("{}: {cause}", Printable(&path.to_string_lossy())))
    }

    /// Adds the diagnostics that the JSON document is to hold.
    pub(crate) fn with_diagnostics(self, diagnostics: Vec<Value>) -> Self {
        Self { diagnostics, ..self }
    }

    /// Runs something, and makes a failure of a panic. That has been described already.
    pub(crate) fn catch<T>(job: impl FnOnce() -> Result<T, Self>) -> Result<T, Self> {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(job));
        outcome.unwrap_or_else(|_| Err(Self::new(PLEASE_REPORT)))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

#[test]
fn a_panic_is_a_failure_that_asks_for_a_report() {
    let failure = Failure::catch::<()>(|| panic!("on purpose")).unwrap_err().to_string();
    assert!(failure.contains("internal error") && failure.contains("Please report"), "{failure}");
}
