//! Runs the samples.

use std::path::Path;
use std::process::Command;

fn run(program: &str, file: &Path) -> String {
    let output = Command::new(program).arg(file).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn faces_are_listed_by_surface() {
    let washer = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../samples/washer.stp");
    let text = run(env!("CARGO_BIN_EXE_faces"), &washer);
    let headings: Vec<_> = text.lines().filter(|line| !line.starts_with(' ')).collect();
    assert_eq!(headings, ["cylindrical_surface: 2", "plane: 2"]);
}

#[test]
fn the_wireframe_that_is_written_reads_back_valid() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("triangle.stp");
    assert_eq!(run(env!("CARGO_BIN_EXE_wireframe"), &path), "wrote 23 instances\n");
    let model = step_aic::read(path).unwrap();
    assert_eq!(model.all::<step_aic::EdgeCurve>().len(), 3);
    assert_eq!(step_aic::validate(&model).violations().count(), 0);
}
