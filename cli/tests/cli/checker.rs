//! `validate --express`, and its cache.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::scratch::{Run, Scratch, part21, quick_cache};

const VALIDATE: &str = "validate a.stp --express s.exp --format json";

fn schema(least: u32) -> String {
    format!(
        "SCHEMA s; ENTITY bolt; size : INTEGER; WHERE wr1: size > {least}; END_ENTITY; END_SCHEMA;"
    )
}

/// With a cache of its own.
fn command(scratch: &Scratch) -> Command {
    let mut command = scratch.command(VALIDATE);
    command.env("EXPRESSC_CACHE_DIR", scratch.path("cache"));
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn without_cargo(scratch: &Scratch) -> Run {
    command(scratch).env_remove("CARGO").env("PATH", "").output().unwrap().into()
}

#[test]
fn a_missing_cargo_is_named() {
    let scratch = Scratch::new();
    scratch.write("s.exp", schema(0));
    without_cargo(&scratch).exits(2).notes("cargo was not found").json();
}

#[test]
fn errors_in_the_schema_stop_the_job() {
    let scratch = Scratch::new();
    scratch.write("s.exp", schema(0).replace("INTEGER", "whole"));
    let run = scratch.run(VALIDATE).exits(2).notes("s.exp:1:");
    assert_eq!(run.json()["diagnostics"][0]["severity"], "error");
}

#[test]
#[ignore = "builds checkers"]
fn the_cache_outlives_a_killed_run_and_a_race_and_follows_the_schema() {
    let scratch = Scratch::new();
    scratch.write("s.exp", schema(5)).write("a.stp", part21("#1=BOLT(3);#2=NUT();"));
    quick_cache(scratch.path("cache"));

    let mut killed = command(&scratch).spawn().unwrap();
    let mut notes = BufReader::new(killed.stderr.take().unwrap()).lines();
    assert!(notes.any(|line| line.unwrap().contains("compiling")));
    std::thread::sleep(std::time::Duration::from_secs(1));
    killed.kill().and_then(|()| killed.wait()).unwrap();

    for racer in [(); 2].map(|()| command(&scratch).spawn().unwrap()) {
        let run = Run::from(racer.wait_with_output().unwrap()).exits(1).notes("building");
        assert_eq!(run.checks("violation"), ["bolt.wr1", "unknown-entity"]);
    }
    assert_eq!(without_cargo(&scratch).exits(1).stderr, "");

    // The same meaning needs no new checker, and another meaning does.
    scratch.write("s.exp", schema(5).replace("; ", ";\n"));
    without_cargo(&scratch).exits(1);
    scratch.write("s.exp", schema(2));
    without_cargo(&scratch).exits(2);
    let run = Run::from(command(&scratch).output().unwrap());
    assert_eq!(run.exits(1).checks("violation"), ["unknown-entity"]);
}
