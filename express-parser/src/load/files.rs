//! All that this crate asks of the file system.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::source;

/// Far above any published schema, and below what a span can address.
const MAX_FILE_SIZE: u64 = 256 << 20;

pub(super) fn read(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    let mut bytes = Vec::new();
    if size <= MAX_FILE_SIZE {
        bytes.reserve_exact(size as usize);
        file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len() as u64) > MAX_FILE_SIZE {
        return Err(io::Error::other(format!("it is larger than {} MiB", MAX_FILE_SIZE >> 20)));
    }
    Ok(bytes)
}

/// The same for any two paths to one file.
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// What a file or folder holds that may declare schemas, each list in order of name.
#[derive(Default)]
pub(super) struct Listing {
    pub(super) files: Vec<PathBuf>,
    pub(super) folders: Vec<PathBuf>,
}

/// A file that is not called `.exp` counts if it begins as EXPRESS does. What is hidden does not.
pub(super) fn list(place: &Path) -> io::Result<Listing> {
    if !fs::metadata(place)?.is_dir() {
        return Ok(Listing { files: vec![place.to_owned()], folders: Vec::new() });
    }
    let mut listing = Listing::default();
    for entry in fs::read_dir(place)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if path.is_dir() {
            listing.folders.push(path);
        } else if path.is_file() && (is_named_express(&path) || begins_as_express(&path)) {
            listing.files.push(path);
        }
    }
    listing.files.sort();
    listing.folders.sort();
    Ok(listing)
}

/// The files in some folders at any depth, and the folders that cannot be listed.
///
/// A folder that links lead to twice is listed once. Caches, such as Cargo's `target`, hold copies
/// and are left out.
pub(super) fn below(folders: &[PathBuf]) -> (Vec<PathBuf>, Vec<(PathBuf, io::Error)>) {
    let (mut files, mut failures) = (Vec::new(), Vec::new());
    let mut seen: FxHashSet<_> =
        folders.iter().filter_map(|it| it.parent()).map(identity).collect();
    let mut open: Vec<_> = folders.iter().rev().cloned().collect();
    while let Some(folder) = open.pop() {
        if !seen.insert(identity(&folder)) || folder.join("CACHEDIR.TAG").exists() {
            continue;
        }
        match list(&folder) {
            Ok(listing) => {
                files.extend(listing.files);
                open.extend(listing.folders.into_iter().rev());
            }
            Err(cause) => failures.push((folder, cause)),
        }
    }
    (files, failures)
}

/// The files of a place at any depth. One that cannot be listed stands for itself.
pub(super) fn all_in(place: &Path) -> Vec<PathBuf> {
    match list(place) {
        Ok(Listing { files, folders }) => [files, below(&folders).0].concat(),
        Err(_) => vec![place.to_owned()],
    }
}

pub(super) fn is_named_express(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("exp"))
}

fn begins_as_express(path: &Path) -> bool {
    let mut start = Vec::new();
    if File::open(path).and_then(|file| file.take(1024).read_to_end(&mut start)).is_err() {
        return false;
    }
    let start = source::decode(&start).to_ascii_uppercase();
    ["SCHEMA", "(*", "--"].iter().any(|opening| start.trim_start().starts_with(opening))
}
