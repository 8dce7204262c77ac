//! Generation from a `build.rs`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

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
        let compilation = self.compile();
        let read =
            compilation.paths_read.iter().chain(&self.short_names).chain(&self.wishes.samples);
        for path in watched(read, Path::new(&out)) {
            println!("cargo::rerun-if-changed={path}");
        }
        let generated = self.finish(compilation, |form| self.module_of(form))?;
        for line in generated.first_warnings().lines() {
            println!("cargo::warning={line}");
        }
        generated.write(Path::new(&out).join(name.unwrap_or(&generated.schema))).map(drop)
    }
}

/// What Cargo is to watch. It takes a folder for all that is below it, so one that holds the build's
/// own output, or version control, would seem to change with every build: that stands for the
/// other folders in it. A name with a line break cannot be told to Cargo, so its folder is.
fn watched<'a>(paths: impl Iterator<Item = &'a PathBuf>, out: &Path) -> BTreeSet<String> {
    let out = out.canonicalize().unwrap_or_else(|_| out.to_owned());
    let holds_output = |path: &Path| path.canonicalize().is_ok_and(|it| out.starts_with(it));
    let (mut open, mut watched) = (paths.cloned().collect::<Vec<_>>(), BTreeSet::new());
    let mut seen = BTreeSet::new();
    while let Some(path) = open.pop() {
        let sayable =
            path.ancestors().find_map(|it| it.to_str().filter(|it| !it.contains(['\n', '\r'])));
        let name = sayable.filter(|it| !it.is_empty()).unwrap_or(".");
        if !holds_output(Path::new(name)) {
            watched.insert(name.to_owned());
        } else if seen.insert(name.to_owned()) && !Path::new(name).join("CACHEDIR.TAG").exists() {
            let entries = fs::read_dir(name).into_iter().flatten().flatten();
            let shown = entries.filter(|it| !it.file_name().to_string_lossy().starts_with('.'));
            open.extend(shown.map(|it| it.path()).filter(|it| it.is_dir()));
        }
    }
    watched
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neither_the_output_nor_a_line_break_reaches_cargo() {
        let root = tempfile::tempdir().unwrap();
        let path = |name: &str| root.path().join(name);
        for folder in ["target/debug/out", "schemas", ".git"] {
            fs::create_dir_all(path(folder)).unwrap();
        }
        fs::write(path("target/CACHEDIR.TAG"), "").unwrap();
        let read =
            [root.path().to_owned(), path("a.exp"), path("schemas/b\ncargo::rustc-cfg=x.exp")];
        let watched = watched(read.iter(), &path("target/debug/out"));
        let expected = ["a.exp", "schemas"].map(|it| path(it).to_str().unwrap().to_owned());
        assert_eq!(Vec::from_iter(watched), expected);
    }
}
