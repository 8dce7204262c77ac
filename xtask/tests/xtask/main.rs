//! `cargo xtask gen`, as a script calls it.

use std::fs;
use std::path::Path;
use std::process::Command;

const SCHEMA: &str = "SCHEMA pots; ENTITY pot; size : REAL; END_ENTITY; END_SCHEMA;";

/// The exit status, and all that was printed.
fn generate(folder: &Path, options: &str) -> (i32, String) {
    let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let output = xtask.current_dir(folder).arg("gen").args(options.split(' ')).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text.replace('\\', "/"))
}

fn project() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("pots.exp"), SCHEMA).unwrap();
    assert_eq!(generate(folder.path(), "pots.exp --out out").0, 0);
    folder
}

#[test]
fn the_committed_crate_is_current_from_any_folder() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    assert_eq!(generate(&folder, "--check"), (0, String::new()));
}

#[test]
fn check_fails_on_a_file_changed_missing_or_too_many() {
    type Damage = fn(&Path) -> std::io::Result<()>;
    let cases: [(Damage, &str); 4] = [
        (|out| fs::write(out.join("src/pots.rs"), ""), "stale or missing: src/pots.rs"),
        (|out| fs::remove_file(out.join("Cargo.toml")), "stale or missing: Cargo.toml"),
        (|out| fs::remove_file(out.join(".expressc-files")), "stale or missing: .expressc-files"),
        (|out| fs::write(out.join("src/more.rs"), ""), "not generated: src/more.rs"),
    ];
    for (damage, complaint) in cases {
        let folder = project();
        assert_eq!(generate(folder.path(), "pots.exp --out out --check").0, 0);
        damage(&folder.path().join("out")).unwrap();
        let (status, text) = generate(folder.path(), "pots.exp --out out --check");
        assert!(status == 1 && text.contains(complaint), "{text}");
    }
}

#[test]
fn a_faulty_schema_leaves_the_output_whole() {
    let folder = project();
    fs::write(folder.path().join("bad.exp"), SCHEMA.replace("REAL", "reel")).unwrap();
    let (status, text) = generate(folder.path(), "bad.exp --out out");
    assert!(status == 1 && text.contains("bad.exp:1:"), "{text}");
    assert_eq!(generate(folder.path(), "pots.exp --out out --check").0, 0);
}

#[test]
fn a_job_that_cannot_be_done_has_status_2_and_names_the_cause() {
    let folder = project();
    for (options, cause) in [
        ("none.exp --out out", "none.exp"),
        ("pots.exp --out out --entity pan", "pan"),
        ("pots.exp --out out --name 9", "cannot name a crate"),
        ("pots.exp --out out --runtime nowhere", "nowhere/Cargo.toml"),
        ("pots.exp --out pots.exp", "pots.exp"),
    ] {
        let (status, text) = generate(folder.path(), options);
        assert!(status == 2 && text.contains(cause), "{options}: {text}");
    }
}

#[test]
fn the_runtime_of_the_same_project_is_named_by_a_relative_path() {
    let folder = project();
    fs::create_dir(folder.path().join("rt")).unwrap();
    for manifest in ["Cargo.toml", "rt/Cargo.toml"] {
        fs::write(folder.path().join(manifest), "").unwrap();
    }
    assert_eq!(generate(folder.path(), "pots.exp --out a/b --runtime rt").0, 0);
    let manifest = fs::read_to_string(folder.path().join("a/b/Cargo.toml")).unwrap();
    assert!(manifest.contains(r#"path = "../../rt""#), "{manifest}");
}
