//! With the feature `source`, lists this crate's own files for `SOURCE`.
//!
//! It is done here because no other package can name these files once this one is published.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_SOURCE").is_none() {
        return Ok(());
    }
    println!("cargo::rerun-if-changed=Cargo.toml");
    println!("cargo::rerun-if-changed=src");

    let mut files = vec![("Cargo.toml".to_owned(), manifest(&fs::read_to_string("Cargo.toml")?))];
    add_folder("src", &mut files)?;
    files.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    fs::write(out.join("source.rs"), format!("&{files:?}"))
}

fn add_folder(folder: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = format!("{folder}/{}", entry?.file_name().to_string_lossy());
        if Path::new(&path).is_dir() {
            add_folder(&path, files)?;
        } else if Path::new(&path).extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path)?;
            files.push((path, text));
        }
    }
    Ok(())
}

/// A manifest that needs no workspace and no build script. `original` is as we wrote it, or as
/// `cargo package` rewrote it.
fn manifest(original: &str) -> String {
    let mut manifest = format!(
        "[package]\nname = {:?}\nversion = {:?}\nedition = \"2024\"\nrust-version = {:?}\n\
         license = {:?}\n\n[lib]\ntest = false\ndoctest = false\n\n",
        env!("CARGO_PKG_NAME"),
        env!("CARGO_PKG_VERSION"),
        env!("CARGO_PKG_RUST_VERSION"),
        env!("CARGO_PKG_LICENSE"),
    );
    let mut is_kept = false;
    for line in original.lines() {
        if let Some(table) = line.strip_prefix('[') {
            is_kept = ["dependencies", "features", "target"].iter().any(|it| table.starts_with(it));
        }
        if is_kept {
            manifest.extend([line, "\n"]);
        }
    }
    manifest
}
