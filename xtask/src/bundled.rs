//! The options that make `generated/` from `schemas/`.

use std::ffi::OsString;
use std::path::PathBuf;

/// Adds them to a command line that is `gen` or `gen --check`.
pub(crate) fn complete(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let Some([task, options @ ..]) = arguments.get(1..) else { return arguments };
    if task == "gen" && options.iter().all(|option| option == "--check") {
        arguments.extend([
            path("schemas/aic_shapes.exp"),
            "--include".into(),
            path("schemas"),
            "--out".into(),
            path("generated"),
            "--short-names".into(),
            path("schemas/short_names.csv"),
            "--name=step-aic".into(),
            concat!("--license=", env!("CARGO_PKG_LICENSE")).into(),
        ]);
    }
    arguments
}

/// Relative where that is short, as it shows in messages.
fn path(in_workspace: &str) -> OsString {
    let is_at_root = std::env::current_dir().is_ok_and(|folder| folder == crate::workspace());
    if is_at_root { PathBuf::from(in_workspace) } else { crate::workspace().join(in_workspace) }
        .into()
}
