//! Why a schema could not be loaded.

use std::fmt;

use express_parser::Compilation;
use express_parser::diagnostic::Style;

/// Why a schema could not be loaded. `Display` and `Debug` both show each error with its place.
pub struct LoadError(Box<Compilation>);

impl LoadError {
    pub(crate) fn new(compilation: Compilation) -> Self {
        Self(Box::new(compilation))
    }

    /// The diagnostics, and the files that they point into.
    pub fn compilation(&self) -> &Compilation {
        &self.0
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the schema could not be loaded")?;
        if !self.0.has_errors() {
            return f.write_str(", since the compiler was told to build no long form");
        }
        let mut errors = self.0.diagnostics.iter().filter(|it| it.is_error());
        errors.try_for_each(|it| write!(f, "\n\n{}", it.render(&self.0.sources, Style::Plain)))
    }
}

impl fmt::Debug for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for LoadError {}
