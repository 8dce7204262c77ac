//! Why a file could not be read at all.

use std::collections::TryReserveError;
use std::path::{Path, PathBuf};
use std::{error, fmt, io};

use crate::part21::limits::MAX_RECORD_BYTES;

/// Why a file could not be read at all. `Display` gives the path, the line and the cause.
#[derive(Debug)]
pub struct ReadError {
    kind: ReadErrorKind,
    message: String,
    path: Option<PathBuf>,
    line: Option<u32>,
    io: Option<io::Error>,
}

/// The kinds of [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The system could not open or read the file, or has no memory for it.
    Io,
    /// The file is empty or in another format.
    NotPart21,
    /// The file holds the markers of a merge conflict, and so two versions.
    MergeConflict,
    /// Its compression or its UTF-16 cannot be undone.
    Damaged,
    /// It is past one of the reader's limits.
    Limit,
}

impl ReadError {
    /// What kind of error it is.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The cause, without the path and the line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, if it was read by its path.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line, from 1, if the cause lies on one.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// Whether the system failed, rather than the file being at fault.
    pub fn is_io(&self) -> bool {
        self.kind == ReadErrorKind::Io
    }

    /// The system's own error, if it gave one.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.io.as_ref()
    }

    pub(in crate::part21) fn new(kind: ReadErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), path: None, line: None, io: None }
    }

    pub(in crate::part21) fn limit(excess: fmt::Arguments<'_>) -> Self {
        Self::new(ReadErrorKind::Limit, format!("{excess}, which is the limit"))
    }

    pub(in crate::part21) fn record_too_long() -> Self {
        let mebibytes = MAX_RECORD_BYTES >> 20;
        Self::limit(format_args!("a record or comment is longer than {mebibytes} MiB"))
    }

    pub(super) fn on_line(self, line: u32) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(super) fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        // The streams that unpack and transcode wrap errors of this type.
        error.downcast().unwrap_or_else(|error| {
            let plain = Self::new(ReadErrorKind::Io, error.to_string());
            Self { io: Some(error), ..plain }
        })
    }
}

impl From<TryReserveError> for ReadError {
    fn from(_: TryReserveError) -> Self {
        Self::new(ReadErrorKind::Io, "there is not enough memory to hold the file")
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.line) {
            (Some(path), Some(line)) => write!(f, "{}:{line}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}

impl error::Error for ReadError {}
