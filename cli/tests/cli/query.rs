//! `expressc query`

use serde_json::json;

use crate::scratch::{Run, Scratch, part21};

fn query(expression: &str, options: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write(
        "s.exp",
        "SCHEMA s; ENTITY bolt; name : STRING; size : REAL; END_ENTITY; END_SCHEMA;",
    );
    scratch.write("a.stp", part21("#1=BOLT('m6',6.);\n#12=BOLT('it''s',8.);"));
    let mut command = scratch.command(&format!("query a.stp --express s.exp {options}"));
    command.arg(expression).output().unwrap().into()
}

#[test]
fn a_value_is_printed_as_express_or_as_json() {
    for (expression, text, value) in [
        ("SIZEOF(bolt)", "2", json!(2)),
        ("#12.size / 2", "4.0", json!(4.0)),
        ("#12.name", "'it''s'", json!("it's")),
        ("#1.size > #12.size", "FALSE", json!(false)),
        ("['#1', 'b']", "['#1', 'b']", json!(["#1", "b"])),
        ("1 / 0", "?", json!(null)),
    ] {
        assert_eq!(query(expression, "").exits(0).stdout.trim_end(), text);
        assert_eq!(query(expression, "--format json").exits(0).json()["value"], value);
    }
}

#[test]
fn instances_are_listed_with_their_names() {
    let run = query("QUERY(b <* bolt | b.size < 7)", "").exits(0).prints("#1 bolt 'm6'");
    assert_eq!(run.stdout.lines().count(), 1);
}

#[test]
fn a_question_that_has_no_answer_is_a_failure() {
    query("#7.size", "").exits(2).notes("there is no #7");
    query("SIZEOF(bolts)", "").exits(2).notes("bolts");
    query("1 +", "").exits(2).notes("could not be compiled");
}
