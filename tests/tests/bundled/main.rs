//! The bundled schemas: their rules on the files of `tests/rules`, and their declarations against
//! the published ones.

mod case;
mod published;
mod rules;

use std::path::{Path, PathBuf};

/// A path from the root of the workspace.
fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}
