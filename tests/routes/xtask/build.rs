use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=schemas");
    let here = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let status = Command::new(env::var("CARGO")?)
        .current_dir(here.join("../../..")) // The workspace that has the xtask.
        .args(["xtask", "gen", "--module"])
        .arg(here.join("schemas/garden.exp"))
        .arg("--out")
        .arg(Path::new(&env::var("OUT_DIR")?).join("garden"))
        .status()?;
    if status.success() { Ok(()) } else { Err("cargo xtask gen failed".into()) }
}
