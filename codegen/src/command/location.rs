//! Where a generated crate stands: towards the runtime, and towards the workspace around it.

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::Error;

/// The way from the folder `out` to the crate `runtime`: relative if one project holds both, so
/// that the project can move.
pub(super) fn route(out: &Path, runtime: &Path) -> Result<PathBuf, Error> {
    let manifest = runtime.join("Cargo.toml");
    manifest.metadata().map_err(Error::io(&manifest))?;
    let runtime = resolved(runtime)?;
    let Some(shared) = out.ancestors().find(|folder| runtime.starts_with(folder)) else {
        return Ok(runtime);
    };
    let is_project =
        |folder: &Path| ["Cargo.toml", ".git"].iter().any(|it| folder.join(it).exists());
    if !shared.ancestors().any(is_project) {
        return Ok(runtime);
    }
    let depth = shared.components().count();
    let up = out.components().skip(depth).map(|_| Component::ParentDir);
    Ok(up.chain(runtime.components().skip(depth)).collect())
}

/// Absolute and without links, though its last components may not exist yet.
pub(super) fn resolved(path: &Path) -> Result<PathBuf, Error> {
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(path).map_err(Error::io(path))?.components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(component),
        }
        if resolved.is_symlink() {
            resolved = resolved.canonicalize().map_err(Error::io(path))?;
        }
    }
    Ok(resolved)
}

/// The manifest of the nearest workspace above `out`, unless it mentions that folder. Cargo refuses
/// to build a crate there.
pub(super) fn unaware_workspace(out: &Path) -> Option<PathBuf> {
    let name = out.file_name()?.to_str()?;
    let manifests = out.ancestors().map(|folder| folder.join("Cargo.toml"));
    let (manifest, text) = manifests
        .filter_map(|path| fs::read_to_string(&path).ok().map(|text| (path, text)))
        .find(|(_, text)| text.lines().any(|line| line.starts_with("[workspace")))?;
    let is_mentioned = [name, "*"].iter().any(|last| text.contains(&format!("{last}\"")));
    (!is_mentioned && manifest.parent() != Some(out)).then_some(manifest)
}
