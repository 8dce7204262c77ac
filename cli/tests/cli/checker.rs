//! `validate --engine`, and the cache of checkers.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::scratch::{Run, Scratch, part21, quick_cache};

const VALIDATE: &str = "validate a.stp --express s.exp --format json --engine compiled";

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
fn the_default_engine_needs_no_cargo_and_builds_nothing() {
    let scratch = Scratch::new();
    scratch.write("s.exp", schema(5)).write("a.stp", part21("#1=BOLT(3);"));
    let mut command = scratch.command("validate a.stp --express s.exp");
    command.env("EXPRESSC_CACHE_DIR", scratch.path("cache")).env_remove("CARGO").env("PATH", "");
    Run::from(command.output().unwrap()).exits(1).prints("bolt.wr1");
    assert!(!scratch.path("cache/checkers").exists());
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
    let config = quick_cache(scratch.path("cache")).join(".cargo/config.toml");
    // A checker runs here, whatever the user builds for.
    let elsewhere = "[build]\ntarget = 'thumbv6m-none-eabi'\n";
    fs::write(&config, fs::read_to_string(&config).unwrap() + elsewhere).unwrap();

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

    damage(&scratch.path("cache/checkers"));
    Run::from(command(&scratch).output().unwrap()).exits(1).notes("building");

    // The same meaning needs no new checker, and another meaning does.
    scratch.write("s.exp", schema(5).replace("; ", ";\n"));
    without_cargo(&scratch).exits(1);
    scratch.write("s.exp", schema(2));
    without_cargo(&scratch).exits(2);
    let run = Run::from(command(&scratch).output().unwrap());
    assert_eq!(run.exits(1).checks("violation"), ["unknown-entity"]);
}

/// Cuts each program below a folder short.
fn damage(folder: &Path) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            damage(&entry.path());
        } else if entry.metadata().unwrap().len() > 100_000 {
            fs::File::options().write(true).open(entry.path()).unwrap().set_len(5000).unwrap();
        }
    }
}
