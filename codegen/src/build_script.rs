//! Generation from a `build.rs`.

use std::env;
use std::path::{Path, PathBuf};

use crate::{Builder, Error};

/// Compiles one file from a build script: `Builder::new().file(path).build()`.
///
/// ```no_run
/// fn main() -> Result<(), express_codegen::Error> {
///     express_codegen::compile("schemas/shapes.exp")
/// }
/// ```
pub fn compile(path: impl Into<PathBuf>) -> Result<(), Error> {
    Builder::new().file(path).build()
}

impl Builder {
    /// Writes a module into `OUT_DIR`, where `express_runtime::include_schema!` finds it by the
    /// name of the root schema in lower case.
    ///
    /// It tells Cargo of every file that was read, and of the warnings about the schemas.
    pub fn build(&self) -> Result<(), Error> {
        self.write_to_out_dir(None)
    }

    /// Like [`build`](Self::build) under another name, as for two editions of one schema.
    pub fn build_as(&self, name: &str) -> Result<(), Error> {
        if name.is_empty() || !name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_') {
            let cause = format!("{name:?} cannot name a module: use letters, digits and `_`");
            return Err(Error::Input(cause));
        }
        self.write_to_out_dir(Some(name))
    }

    fn write_to_out_dir(&self, name: Option<&str>) -> Result<(), Error> {
        let out = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::Input(
                "OUT_DIR is not set: outside a build script, use `module` and `write`".into(),
            )
        })?;
        let compilation = self.compiler.compile();
        for path in compilation.paths_read.iter().chain(&self.short_names) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        let generated = self.finish(compilation, |form| self.module_of(form))?;
        for line in generated.first_warnings().lines() {
            println!("cargo::warning={line}");
        }
        generated.write(Path::new(&out).join(name.unwrap_or(&generated.schema))).map(drop)
    }
}
