//! Runs the sample.

use std::process::Command;

#[test]
fn both_schemas_work_in_one_program() {
    let output = Command::new(env!("CARGO_BIN_EXE_sample-build-script")).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<_> = text.lines().collect();
    assert!(lines[0].contains("book.has_pages"), "{text}");
    assert_eq!(lines[1..], ["#3 bicycle { wheels: [#1, #2] }", "[Entity(bicycle), Entity(wheel)]"]);
}
