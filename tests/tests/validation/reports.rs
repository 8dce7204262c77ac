//! Reports as text and as JSON.

use express_runtime::validate::Validator;

use crate::{report, strict};

fn doors(count: u32) -> String {
    (1..=count).map(|id| format!("#{id}=DOOR();\n")).collect()
}

#[test]
fn text_gives_a_few_examples_and_names_the_rest() {
    let report = report(&strict(), &doors(5));
    let expected = "\
violation [door.frame], 5 times: it must be in the attribute doors of exactly 1 wall, but is in that of 0
  a.stp:8: #1 door
  a.stp:9: #2 door
  a.stp:10: #3 door
  and #4 (line 11), #5 (line 12)

a.stp: 5 instances, 1 rule check: 5 violations, 0 undecided";
    assert_eq!(report.text().path("a.stp").to_string(), expected);
}

#[test]
fn text_is_short_unless_all_is_asked_for() {
    let report = report(&strict(), &doors(100));
    assert!(report.to_string().contains("73 more"), "{report}");
    assert_eq!(report.text().all(true).to_string().matches(" door\n").count(), 100);
}

#[test]
fn a_finding_about_the_whole_file_has_no_place() {
    let text = report(&Validator::new(), "#1=FENCE();").text().path("a.stp").to_string();
    assert_eq!(text.matches("a.stp").count(), 1, "{text}");
}

#[test]
fn a_file_cannot_steer_the_terminal() {
    let report = report(&strict(), r"#1=POINT('\X\1B[2J\X2\202E\X0\');");
    let path = "\x1b.stp";
    let (text, json) = (report.text().path(path).to_string(), report.json(path).to_string());
    for shown in [text, json, report.findings()[0].to_string()] {
        assert!(shown.contains("[2J") && !shown.contains(['\x1b', '\u{202e}']), "{shown:?}");
    }
    assert!(report.text().colour(true).to_string().contains("\x1b[1;31mviolation"));
}

#[test]
fn json_has_every_field() {
    let report = report(&strict(), "#1=PART('a',$,$);\n#2=PART('a',$,$);");
    let expected = r#"{"path": "a.stp", "instances": 2, "evaluations": 1, "findings": [
  {"severity": "violation", "kind": "unique", "instance": 2, "entity": "part", "line": 9, "rule": "part.ur1", "attribute": null, "message": "no two instances of part may have the same code", "trail": [1], "places": [{"instance": 1, "entity": "part", "line": 8, "spelling": "part", "name": null, "global_id": null}], "spelling": "part", "name": null, "global_id": null, "facts": [{"depth": 0, "expression": "code", "value": "'a'", "remark": "as in #1"}]}]}"#;
    assert_eq!(report.json("a.stp").to_string(), expected);
}
