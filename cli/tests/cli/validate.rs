//! `validate` under the bundled schemas.

use std::process::Stdio;

use crate::scratch::{Scratch, part21};

const SOUND: &str = "#1=DIRECTION('',(0.,0.,1.));\n\
                     #2=GEOMETRIC_REPRESENTATION_CONTEXT('','',3);\n\
                     #3=SHAPE_REPRESENTATION('',(#1),#2);";

fn faulty() -> String {
    part21(&SOUND.replace("1.)", "0.)"))
}

#[test]
fn the_status_tells_sound_from_faulty_from_absent() {
    let scratch = Scratch::new();
    scratch.write("sound.stp", part21(SOUND)).write("faulty.stp", faulty());
    scratch.write("page.stp", "<?xml version='1.0'?>");
    scratch.run("validate sound.stp").exits(0).prints("sound.stp: 3 instances");
    scratch.run("validate faulty.stp").exits(1).prints("faulty.stp:8: #1 direction");
    scratch.run("validate page.stp").exits(1).prints("XML");

    let run = scratch.run("validate absent.stp page.stp faulty.stp --format json").exits(2);
    assert_eq!(run.checks("violation"), ["syntax", "direction.wr1"]);
    assert!(run.json()["files"][0]["error"].is_string());
    assert_eq!(run.json()["files"][0]["instances"], 0);
}

#[test]
fn colour_and_progress_stay_out_of_pipes() {
    let scratch = Scratch::new();
    let run = scratch.write("a.stp", faulty()).run("validate a.stp a.stp").exits(1);
    assert!(!run.stdout.contains('\x1b') && run.stderr.is_empty(), "{run:?}");
}

#[test]
fn a_folder_gives_its_exchange_files_in_order() {
    let scratch = Scratch::new();
    for name in ["in/b.STEP", "in/a/z.ifc", "in/c.stp.gz", "in/notes.txt", "none/._a.stp"] {
        scratch.write(name, part21(SOUND));
    }
    let document = scratch.run("validate in --format json").exits(0).json();
    let files = document["files"].as_array().unwrap().iter();
    let paths: Vec<_> = files.map(|it| it["path"].as_str().unwrap().replace('\\', "/")).collect();
    assert_eq!(paths, ["in/a/z.ifc", "in/b.STEP", "in/c.stp.gz"]);
    scratch.run("validate in").exits(0).prints("3 files, 0 with violations; 9 instances");
    scratch.run("validate none").exits(2).notes("the folder has no file");
}

#[test]
fn options_choose_the_checks() {
    let scratch = Scratch::new();
    scratch.write("a.stp", faulty());
    for (options, status) in [
        ("--no-rules", 0),
        ("--skip-kind where", 0),
        ("--kind type,where --jobs 1", 1),
        ("--kind type", 0),
        ("--entity representation", 0),
        ("--entity representation_item", 1),
        ("--rule direction", 1),
        ("--skip-rule direction.wr1", 0),
        ("--entity bogus", 2),
        ("--kind bogus", 2),
        ("--jobs 0", 2),
        ("--schema s", 2),
    ] {
        let run = scratch.run(&format!("validate a.stp {options}"));
        assert_eq!(run.status, Some(status), "{options}: {run:?}");
    }
}

#[test]
fn a_converted_unit_may_give_its_dimensions_or_not() {
    let scratch = Scratch::new();
    for dimensions in ["*", "#1"] {
        let data = format!(
            "#1=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n\
             #2=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));\n\
             #3=MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#2);\n\
             #4=(CONVERSION_BASED_UNIT('inch',#3)LENGTH_UNIT()NAMED_UNIT({dimensions}));"
        );
        scratch.write("a.stp", part21(&data)).run("validate a.stp").exits(0);
    }
}

#[test]
fn an_encoding_and_short_names_reach_the_reader() {
    let scratch = Scratch::new();
    let text = part21(&SOUND.replace("DIRECTION(''", "DRCTN('?'"));
    scratch
        .write("a.stp", text.bytes().map(|b| if b == b'?' { 0xC4 } else { b }).collect::<Vec<_>>());
    scratch.write("names.csv", "DIRECTION,DRCTN\n");
    let warnings =
        |options| scratch.run(&format!("validate a.stp --format json {options}")).checks("warning");
    assert!(warnings("").contains(&"encoding".into()));
    let left = warnings("--encoding windows-1251 --short-names names.csv");
    assert!(!left.iter().any(|it| it == "encoding" || it == "unknown-entity"), "{left:?}");
    scratch.run("validate a.stp --encoding bogus").exits(2).notes("bogus");
    scratch.run("validate a.stp --short-names absent.csv").exits(2).notes("absent.csv");
}

#[test]
fn standard_input_is_a_file() {
    let scratch = Scratch::new();
    let input = std::fs::File::open(scratch.write("a.stp", faulty()).path("a.stp")).unwrap();
    let output = scratch.command("validate -").stdin(input).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("-:8: #1 direction"));
}

#[test]
fn a_closed_pipe_changes_neither_status_nor_standard_error() {
    let scratch = Scratch::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = scratch.write("a.stp", faulty()).command("validate a.stp a.stp");
    let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}

#[test]
#[cfg(unix)]
fn control_codes_in_the_name_of_a_file_are_escaped() {
    let scratch = Scratch::new();
    let run = scratch.write("in/a\x1b[2J.stp", faulty()).run("validate in").exits(1);
    assert!(!run.stdout.contains('\x1b') && run.stdout.contains("[2J.stp:8"), "{run:?}");
}

#[test]
fn a_page_keeps_the_strings_of_a_file_as_text_and_needs_no_network() {
    let scratch = Scratch::new();
    scratch.write("a.stp", faulty().replace("DIRECTION(''", "DIRECTION('</script><img src=x>'"));
    let page = scratch.run("validate a.stp --format html").exits(1).prints("direction.wr1").stdout;
    assert!(page.contains("&lt;/script&gt;&lt;img") && !page.contains("<img"), "{page}");
    assert!(!page.contains("://"), "{page}");
}
