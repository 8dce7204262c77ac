//! The files that make generated modules a Cargo package.

use std::path::{Path, PathBuf};

use crate::Error;
use crate::render::NOTICE;

/// Where a generated crate gets `express-runtime` from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum RuntimeSource {
    /// The package registry.
    #[default]
    Registry,
    /// A folder: absolute, or relative to the generated crate.
    Path(PathBuf),
    /// The URL of a git repository.
    Git(String),
    /// A copy in the crate's own `runtime` folder. These are its files, `Cargo.toml` included.
    Vendored(Vec<(PathBuf, String)>),
}

/// What the manifest says.
pub(crate) struct Package<'a> {
    pub(crate) name: &'a str,
    pub(crate) schema: &'a str,
    pub(crate) runtime: &'a RuntimeSource,
    pub(crate) has_rules: bool,
    pub(crate) standalone: bool,
    pub(crate) license: Option<&'a str>,
}

impl Package<'_> {
    pub(crate) fn files(&self) -> Result<Vec<(PathBuf, String)>, Error> {
        let is_legal = self.name.starts_with(|c: char| c.is_ascii_alphabetic())
            && self.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
        if !is_legal {
            return Err(Error::Input(format!(
                "{:?} cannot name a crate: use letters, digits, `-` and `_`, with a letter first",
                self.name
            )));
        }
        let mut files = vec![
            marked("Cargo.toml".into(), &self.manifest()),
            marked("rustfmt.toml".into(), "disable_all_formatting = true\n"),
        ];
        if let RuntimeSource::Vendored(runtime) = self.runtime {
            let copy =
                |(path, text): &(PathBuf, String)| marked(Path::new("runtime").join(path), text);
            files.extend(runtime.iter().map(copy));
        }
        Ok(files)
    }

    fn manifest(&self) -> String {
        let Self { name, schema, .. } = self;
        let (version, rust) = (env!("CARGO_PKG_VERSION"), env!("CARGO_PKG_RUST_VERSION"));
        let source = match self.runtime {
            RuntimeSource::Registry => String::new(),
            RuntimeSource::Path(path) => format!(", path = {}", quoted(&path.to_string_lossy())),
            RuntimeSource::Git(url) => format!(", git = {}", quoted(url)),
            RuntimeSource::Vendored(_) => ", path = \"runtime\"".to_owned(),
        };
        let license =
            self.license.map(|it| format!("license = {}\n", quoted(it))).unwrap_or_default();
        let features = match self.has_rules {
            true => "\n[features]\ndefault = [\"rules\"]\nrules = []\n",
            false => "",
        };
        let workspace = if self.standalone { "\n[workspace]\n" } else { "" };
        format!(
            r#"[package]
name = "{name}"
description = "Rust bindings for the EXPRESS schema {schema}"
version = "{version}"
edition = "2024"
rust-version = "{rust}"
{license}
[lib]
test = false
doctest = false

[dependencies]
express-runtime = {{ version = "{version}"{source} }}
{features}{workspace}"#
        )
    }
}

/// Puts the notice first, where the file's language has line comments.
fn marked(path: PathBuf, text: &str) -> (PathBuf, String) {
    let text = match path.extension().and_then(|it| it.to_str()) {
        Some("rs") => format!("// {NOTICE}\n\n{text}"),
        Some("toml") => format!("# {NOTICE}\n\n{text}"),
        _ => text.to_owned(),
    };
    (path, text)
}

/// A TOML string.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
