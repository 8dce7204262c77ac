//! Why nothing was generated.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Why nothing was generated.
///
/// `Debug` prints what `Display` does, so that a build script's `main` can return it.
#[non_exhaustive]
pub enum Error {
    /// The schemas have errors. This is the text of all diagnostics.
    Schema(String),
    /// A file is missing, or no schema or entity has a name that was given. This is the text of
    /// all diagnostics.
    Request(String),
    /// An option or a table of short names is at fault.
    Input(String),
    /// A file could not be read or written.
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The output would replace a file that is someone else's.
    ForeignFile(PathBuf),
    /// The compiler produced tokens that are not Rust.
    #[non_exhaustive]
    InvalidRust {
        /// The file that the code was for.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { path: path.to_owned(), cause }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Schema(text) => write!(f, "the schemas have errors\n\n{text}"),
            Self::Request(text) => write!(f, "the schemas could not be loaded\n\n{text}"),
            Self::Input(text) => f.write_str(text),
            Self::Io { path, cause } => write!(f, "{}: {cause}", path.display()),
            Self::ForeignFile(path) => write!(
                f,
                "{}: expressc did not write this file and will not replace it; choose another folder",
                path.display()
            ),
            Self::InvalidRust { path, cause } => write!(
                f,
                "a fault in expressc: the code for {} is not valid Rust: {cause}",
                path.display()
            ),
        }
    }
}

impl std::error::Error for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
