//! Keeps the versions that expressc is built with, so that checkers are built with the same.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    // A package has the lock file beside its manifest, and a checkout has it in the workspace.
    let found = ["Cargo.lock", "../Cargo.lock"]
        .into_iter()
        .find_map(|path| Some((path, fs::read(path).ok()?)));
    if let Some((path, _)) = &found {
        println!("cargo::rerun-if-changed={path}");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    fs::write(out.join("Cargo.lock"), found.map(|(_, lock)| lock).unwrap_or_default())
}
