//! The files that make generated modules a Cargo package.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use crate::Error;
use crate::names::crate_name;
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

/// What the manifest of a generated crate says.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Package {
    name: Option<String>,
    runtime: RuntimeSource,
    standalone: bool,
    license: Option<String>,
}

impl Package {
    /// A crate that is named after its root schema and has the runtime from the registry.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets its name.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets where it gets the runtime from.
    pub fn runtime(self, runtime: RuntimeSource) -> Self {
        Self { runtime, ..self }
    }

    /// Whether it is a workspace of its own, so that it builds below a workspace that does not
    /// list it. Off by default.
    pub fn standalone(self, standalone: bool) -> Self {
        Self { standalone, ..self }
    }

    /// Sets its licence, as an SPDX expression.
    pub fn license(self, license: impl Into<String>) -> Self {
        Self { license: Some(license.into()), ..self }
    }

    pub(crate) fn name_for(&self, schema: &str) -> String {
        self.name.clone().unwrap_or_else(|| crate_name(schema))
    }

    pub(crate) fn files(
        &self,
        schema: &str,
        has_rules: bool,
    ) -> Result<Vec<(PathBuf, String)>, Error> {
        let name = self.name_for(schema);
        let is_legal = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
        if !is_legal {
            return Err(Error::Input(format!(
                "{name:?} cannot name a crate: use letters, digits, `-` and `_`, with a letter first"
            )));
        }
        let mut files = vec![
            marked("Cargo.toml".into(), &self.manifest(&name, schema, has_rules)),
            marked("rustfmt.toml".into(), "disable_all_formatting = true\n"),
        ];
        if let RuntimeSource::Vendored(runtime) = &self.runtime {
            let copy =
                |(path, text): &(PathBuf, String)| marked(Path::new("runtime").join(path), text);
            files.extend(runtime.iter().map(copy));
        }
        Ok(files)
    }

    fn manifest(&self, name: &str, schema: &str, has_rules: bool) -> String {
        let (version, rust) = (env!("CARGO_PKG_VERSION"), env!("CARGO_PKG_RUST_VERSION"));
        let source = match &self.runtime {
            RuntimeSource::Registry => String::new(),
            RuntimeSource::Path(path) => {
                format!(", path = {}", quoted(&path.to_string_lossy().replace(MAIN_SEPARATOR, "/")))
            }
            RuntimeSource::Git(url) => format!(", git = {}", quoted(url)),
            RuntimeSource::Vendored(_) => ", path = \"runtime\"".to_owned(),
        };
        let license = self
            .license
            .as_ref()
            .map(|it| format!("license = {}\n", quoted(it)))
            .unwrap_or_default();
        let rules = if has_rules { "default = [\"rules\"]\nrules = []\n" } else { "" };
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

[features]
{rules}serde = ["express-runtime/serde"]
{workspace}"#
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
