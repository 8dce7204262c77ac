//! `expressc fmt`

use std::fs;
use std::path::Path;

use crate::scratch::Scratch;

const UNTIDY: &str = "SCHEMA s;\n\n-- A mass.\ntype t=real;end_type;end_schema;";
const TIDY: &str = "SCHEMA s;\n\n-- A mass.\nTYPE t = REAL;\nEND_TYPE;\n\nEND_SCHEMA;\n";

#[test]
fn check_names_the_line_and_changes_nothing() {
    let scratch = Scratch::new();
    scratch.write("a.exp", UNTIDY).write("b.exp", TIDY);
    assert_eq!(scratch.run("fmt --check a.exp b.exp").exits(1).stdout, "a.exp:4: not formatted\n");
    assert_eq!(scratch.read("a.exp"), UNTIDY);
    scratch.run("fmt a.exp").exits(0);
    assert_eq!(scratch.read("a.exp"), TIDY);
    assert_eq!(scratch.run("fmt --check .").exits(0).stdout, "");
}

#[test]
fn a_bad_file_is_left_alone_and_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    scratch.write("a.exp", "SCHEMA s; type t=;").write("b.exp", UNTIDY).write("c.exp", UNTIDY);
    scratch.run("fmt a.exp b.exp").exits(1).notes("a.exp:1:18");
    scratch.run("fmt none.exp c.exp").exits(2).notes("none.exp");
    let texts = ["a.exp", "b.exp", "c.exp"].map(|name| scratch.read(name));
    assert_eq!(texts, ["SCHEMA s; type t=;", TIDY, TIDY]);
}

#[test]
fn the_encoding_and_the_line_ends_of_a_file_are_kept() {
    let legacy = |text: &str| -> Vec<u8> {
        text.replace('\n', "\r\n").replace("mass", "Ma\u{DF}").chars().map(|c| c as u8).collect()
    };
    let scratch = Scratch::new();
    scratch.write("a.exp", legacy(UNTIDY)).run("fmt a.exp").exits(0);
    assert_eq!(fs::read(scratch.path("a.exp")).unwrap(), legacy(TIDY));
}

#[test]
#[cfg(unix)]
fn a_dash_is_standard_input() {
    let scratch = Scratch::new();
    assert_eq!(
        scratch.write("a.exp", UNTIDY).shell("expressc fmt - < a.exp").exits(0).stdout,
        TIDY
    );
}

#[test]
fn the_bundled_schemas_are_formatted() {
    let scratch = Scratch::new();
    let mut command = scratch.command("fmt --check");
    let output = command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("../schemas")).output();
    crate::scratch::Run::from(output.unwrap()).exits(0);
}

#[test]
fn a_file_that_is_read_only_is_left_alone() {
    let scratch = Scratch::new();
    let path = scratch.write("a.exp", UNTIDY).path("a.exp");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
    scratch.run("fmt a.exp").exits(2).notes("read-only");
    assert_eq!(scratch.read("a.exp"), UNTIDY);
}
