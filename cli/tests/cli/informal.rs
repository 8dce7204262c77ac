//! `validate --informal`. The propositions themselves are tested in `step-shapes`.

use std::fs;

use crate::scratch::{Scratch, part21, root};

const WATERTIGHT: [&str; 1] = ["closed_shell.watertight"];
const NONE: [&str; 0] = [];

/// `open.stp` lacks a face, and a face of `gap.stp` is 0.05 mm from its edges.
fn scratch() -> Scratch {
    let case = |name| fs::read(root().join("shapes/tests/cases").join(name)).unwrap();
    let scratch = Scratch::new();
    scratch.write("open.stp", case("cube-open-top.stp"));
    scratch.write("gap.stp", case("cube-lifted-plane.stp"));
    scratch
}

#[test]
fn they_are_checked_when_they_are_asked_for() {
    let scratch = scratch();
    for (options, expected) in [
        ("", &NONE[..]),
        ("--informal", &WATERTIGHT),
        ("--informal --engine dynamic", &WATERTIGHT),
        ("--informal --no-rules", &WATERTIGHT),
        ("--kind informal", &WATERTIGHT),
        ("--rule closed_shell.watertight", &WATERTIGHT),
        ("--rule CLOSED_SHELL,face.wr2", &WATERTIGHT),
        ("--informal --entity connected_face_set", &WATERTIGHT),
        ("--informal --entity face", &NONE),
        ("--informal --kind where", &NONE),
        ("--informal --rule face.wr2", &NONE),
        ("--informal --skip-kind informal", &NONE),
        ("--informal --skip-rule closed_shell.watertight", &NONE),
    ] {
        let run = scratch.run(&format!("validate open.stp --format json {options}"));
        assert_eq!(run.exits(expected.len() as i32).checks("violation"), expected, "{options}");
    }
    let run = scratch.run("validate open.stp --format json --rule closed_shell.watertight");
    assert_eq!(run.json()["files"][0]["evaluations"], 0);
    scratch.run("validate open.stp --rule closed_shell.airtight").exits(2);
}

#[test]
fn the_tolerance_is_a_positive_length() {
    let scratch = scratch();
    let warnings = |options| {
        let run = scratch.run(&format!("validate gap.stp --format json --kind informal {options}"));
        run.exits(0).checks("warning")
    };
    assert_eq!(warnings("--tolerance 0.04"), ["face_surface.bounds_on_surface"]);
    assert_eq!(warnings("--tolerance 0.06"), NONE);
    for bad in ["0", "-1", "nan", "1mm"] {
        scratch.run(&format!("validate gap.stp --tolerance={bad}")).exits(2).notes("millimetres");
    }
}

#[test]
fn they_are_in_baselines_and_in_html() {
    let scratch = scratch();
    scratch.run("validate open.stp --informal --format html").exits(1).prints("bounds only face");
    scratch.run("validate open.stp --informal --write-baseline known.json").exits(0);
    assert!(scratch.read("known.json").contains(WATERTIGHT[0]));
    scratch.run("validate open.stp --informal --baseline known.json").exits(0);
}

#[test]
#[cfg(unix)]
fn a_stream_is_read_again_under_another_schema() {
    let scratch = scratch();
    scratch.write("s.exp", "SCHEMA automotive_design; ENTITY product; END_ENTITY; END_SCHEMA;");
    let script = "cat open.stp | expressc validate - --express s.exp --kind informal --format json";
    assert_eq!(scratch.shell(script).exits(1).checks("violation"), WATERTIGHT);
}

#[test]
fn a_file_without_step_shapes_is_undecided() {
    let scratch = Scratch::new();
    scratch.write("s.exp", "SCHEMA s; ENTITY bolt; END_ENTITY; END_SCHEMA;");
    scratch.write("a.stp", part21("#1=BOLT();"));
    let run = scratch.run("validate a.stp --express s.exp --informal --format json");
    assert_eq!(run.exits(0).checks("undecided"), ["informal"]);
}
