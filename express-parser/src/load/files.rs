//! All that this crate asks of the file system.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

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

/// The files of a search place that may declare schemas, in order of name.
///
/// A file that is not called `.exp` counts if it begins as EXPRESS does. Folders within a folder
/// are not searched.
pub(super) fn candidates(place: &Path) -> io::Result<Vec<PathBuf>> {
    if !fs::metadata(place)?.is_dir() {
        return Ok(vec![place.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(place)? {
        let entry = entry?;
        let path = entry.path();
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if !is_hidden && path.is_file() && (is_named_express(&path) || begins_as_express(&path)) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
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
