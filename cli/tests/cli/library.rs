//! `expressc schemas`, and how a file gets its schema.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use crate::scratch::{LIBRARY, Scratch, part21};

fn schema(name: &str, least: u32) -> String {
    format!(
        "SCHEMA {name}; ENTITY bolt; size : INTEGER; WHERE wr1: size > {least}; END_ENTITY; END_SCHEMA;"
    )
}

fn with_files() -> Scratch {
    let (scratch, file) = (Scratch::new(), part21("#1=BOLT(3);"));
    scratch.write("s.exp", schema("s", 0)).write("t.exp", schema("t", 5));
    scratch.write("s.stp", &file).write("t.stp", file.replace("'S'", "'T'"));
    scratch
}

#[test]
fn a_file_of_which_nothing_is_checked_fails_and_says_what_to_do() {
    let scratch = Scratch::new();
    scratch.write("a.ifc", part21("#1=IFCWALL();").replace("'S'", "'IFC4'"));
    let run = scratch.run("validate a.ifc").exits(2).notes("expressc schemas fetch ifc4");
    assert!(!run.stdout.contains("0 violations"), "{run:?}");
}

#[test]
fn each_file_gets_the_schema_that_it_names() {
    let scratch = with_files();
    let verdicts = |options: &str| {
        scratch.run(&format!("validate s.stp {options}")).exits(0);
        scratch.run(&format!("validate t.stp {options}")).exits(1).prints("bolt.wr1")
    };
    verdicts("--express s.exp --express t.exp").prints("t.exp");
    scratch.run("schemas add s.exp t.exp").exits(0);
    verdicts("").prints("t in the library");
    scratch.run("validate t.stp --bundled").exits(2);

    scratch.run("schemas remove t").exits(0);
    scratch.run("validate t.stp").exits(2).notes("schemas add");
    scratch.run("schemas remove t").exits(2).notes("the library has no `t`");
    let list = scratch.run("schemas list --format json").exits(0).json();
    assert_eq!(list["schemas"].as_array().unwrap().len(), 1);
}

#[test]
fn a_wrong_schema_is_the_first_line_of_the_report() {
    let run = with_files().run("validate s.stp --express t.exp").exits(1);
    assert!(run.stdout.starts_with("warning [header]"), "{run:?}");
}

#[test]
fn a_schema_with_errors_is_not_added() {
    let scratch = Scratch::new();
    scratch.write("s.exp", schema("s", 0).replace("INTEGER", "whole"));
    scratch.run("schemas add s.exp").exits(1).notes("whole");
    scratch.run("schemas list").exits(0).prints("0 schemas");
}

#[test]
fn a_library_of_version_1_opens_and_a_later_one_is_refused() {
    let scratch = with_files();
    let marker = format!("{LIBRARY}/expressc-library");
    scratch.write(&format!("{LIBRARY}/mine.exp"), schema("t", 5)).write(&marker, "version 1\n");
    scratch.run("validate t.stp").exits(1);
    scratch.write(&marker, "version 2\n").run("validate t.stp").exits(2).notes("later expressc");
}

#[test]
fn what_a_mirror_sends_is_kept_only_if_it_is_the_listed_file() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mirror = format!("http://{}", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        let mut stream = listener.accept().unwrap().0;
        let head = BufReader::new(&stream).lines().map(Result::unwrap);
        let head: Vec<_> = head.take_while(|line| !line.is_empty()).collect();
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 12\r\n\r\nSCHEMA IFC4;").unwrap();
        head
    });
    let scratch = Scratch::new();
    scratch.run(&format!("schemas fetch ifc4 --mirror {mirror}")).exits(2).notes("cut off");
    assert!(server.join().unwrap()[0].ends_with(".exp HTTP/1.1"));
    scratch.run("schemas list").exits(0).prints("0 schemas");
    scratch.run(&format!("schemas fetch ifc9 --mirror {mirror}")).exits(2).notes("ifc4x3");
}
