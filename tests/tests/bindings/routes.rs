//! The sample crates that must be built outside this workspace.

use std::fs;
use std::path::Path;
use std::process::Command;

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Standard output, if it succeeds.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// It has the target folder of the workspace, as does the `cargo xtask` of a build script.
fn cargo(folder: &Path) -> Command {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", target);
    cargo
}

#[test]
#[ignore = "builds the xtask and a crate"]
fn a_build_script_calls_cargo_xtask_while_cargo_holds_its_lock() {
    let sample = workspace().join("tests/routes/xtask");
    run(cargo(&sample).args(["clean", "--package=sample-xtask"]));
    assert_eq!(run(cargo(&sample).arg("run")), "area 7\n");
}

#[test]
#[ignore = "builds the runtime and step-aic"]
fn step_aic_is_used_by_a_git_url_and_without_its_rules() {
    let folder = tempfile::tempdir().unwrap();
    let sample = workspace().join("tests/routes/dependency");
    let source = format!("git = \"file://{}\", default-features = false", workspace().display());
    let manifest = fs::read_to_string(sample.join("Cargo.toml")).unwrap();
    let manifest = manifest.replace(r#"path = "../../../generated""#, &source);
    assert!(manifest.contains("git ="));
    fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    fs::create_dir(folder.path().join("src")).unwrap();
    fs::copy(sample.join("src/bin/wireframe.rs"), folder.path().join("src/main.rs")).unwrap();
    assert_eq!(run(cargo(folder.path()).args(["run", "triangle.stp"])), "wrote 23 instances\n");
}
