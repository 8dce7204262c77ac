//! `validate --baseline` and `--write-baseline`.

use crate::scratch::{Scratch, part21};

const VALIDATE: &str = "validate a.stp --express s.exp";
const DATA: &str = "#1=BOLT('short',0);#2=KIT(#1,-1.);";

/// Of `DATA`. Users have committed such files, so this text never changes.
const VERSION_1: &str = include_str!("baseline-1.json");

fn with_data(data: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.stp", part21(data)).write(
        "s.exp",
        "SCHEMA s;
           ENTITY bolt; name : STRING; size : INTEGER; WHERE wr1: size > 0; END_ENTITY;
           ENTITY kit; content : bolt; price : REAL; WHERE wr1: price > 0; END_ENTITY;
         END_SCHEMA;",
    );
    scratch
}

#[test]
fn known_findings_pass_under_new_numbers_and_new_ones_fail() {
    let scratch = with_data(DATA);
    scratch.run(&format!("{VALIDATE} --write-baseline known.json")).exits(0);
    assert_eq!(scratch.read("known.json"), VERSION_1.replace('\r', ""));

    let check = |data: &str| {
        scratch.write("a.stp", part21(data));
        scratch.run(&format!("{VALIDATE} --baseline known.json --format json"))
    };
    let renumbered = "#70=KIT(#80,-1.);#80=BOLT('short',0);";
    assert_eq!(check(renumbered).exits(0).json()["files"][0]["known"], 2);
    for more in ["#90=BOLT('other',0);", "#90=BOLT('short',0);"] {
        assert_eq!(
            check(&format!("{renumbered}{more}")).exits(1).checks("violation"),
            ["bolt.wr1"]
        );
    }
}

#[test]
fn a_baseline_of_version_1_opens_and_a_later_one_is_refused() {
    let (scratch, command) = (with_data(DATA), format!("{VALIDATE} --baseline known.json"));
    scratch.write("known.json", VERSION_1).run(&command).exits(0);
    let later = VERSION_1.replace("baseline\": 1", "baseline\": 2");
    scratch.write("known.json", later).run(&command).exits(2).notes("later expressc");
}

#[test]
fn a_baseline_replaces_no_other_kind_of_file() {
    let scratch = with_data(DATA);
    scratch.run(&format!("{VALIDATE} --write-baseline a.stp")).exits(2).notes("not replaced");
    assert_eq!(scratch.read("a.stp"), part21(DATA));
}
