//! How the verdicts of compiled rules become findings.

use crate::{HEADER, expect, file, message, read, report, strict, verdicts};

const POINTS: &str = "#1=POINT((0.,0.));\n#2=POINT((-1.,0.));\n#3=POINT((0.,0.,0.));\n";

#[test]
fn each_owner_of_a_rule_has_its_kind() {
    let data = format!(
        "{POINTS}#4=SEGMENT((#1,#3),1.);#5=CHOICE(RADIUS(-1.));#6=TABLE(2,(1));\
         #7=DRAWING(());#8=DRAWING(());"
    );
    let report = report(&strict(), &data);
    let kinds: Vec<_> = report.findings().iter().map(|finding| finding.kind.name()).collect();
    assert_eq!(kinds, ["where", "where", "bounds", "global"]);
    assert_eq!(
        verdicts(&report),
        "violation segment.flat #4, violation distance.wr1 #5, violation table.entries #6, \
         violation few_drawings.wr1"
    );
}

#[test]
fn the_rules_of_a_type_hold_at_any_depth() {
    expect(&[("#1=AGGREGATES($,$,$,((1.),(2.,-1.)));", "violation distance.wr1 #1")]);
}

#[test]
fn the_message_is_the_remark_or_else_the_text() {
    assert_eq!(message(&format!("{POINTS}#4=SEGMENT((#1,#3),1.);")), "Both ends lie in the plane.");
    assert_eq!(message(&format!("{POINTS}#4=SEGMENT((#1,#2),0.);")), "must satisfy weight > 0.0");
    assert_eq!(
        message("#1=CHOICE(DISTANCE(-1.));"),
        "item is DISTANCE(-1.0): A distance is not negative."
    );
}

#[test]
fn a_trail_has_every_step_though_a_function_skipped_some() {
    let data =
        format!("{POINTS}#4=SEGMENT((#1,#1),1.);#5=SEGMENT((#1,#2),1.);#6=DRAWING((#4,#5));");
    let report = report(&strict(), &data);
    let trail: Vec<_> = report.findings()[0].trail.iter().map(ToString::to_string).collect();
    assert_eq!(trail, ["#5 segment (line 11)", "#2 point (line 9)"]);
}

#[test]
fn unknown_passes_and_is_listed_on_request() {
    let data = format!("{POINTS}#4=SEGMENT((#1,#2),$);");
    expect(&[(&data, "")]);
    let report = report(&strict().list_unknown(true), &data);
    assert_eq!(verdicts(&report), "unknown segment.2 #4");
    assert!(report.is_valid());
}

#[test]
fn findings_do_not_depend_on_the_number_of_threads() {
    let instance = |id: u32| match id % 1000 {
        0 => format!("#{id}=SEGMENT((#{},#1),-1.);\n", id + 1),
        500 => format!("#{id}=PART('{}',$,'x');\n", id % 3),
        700 => format!("#{id}=DOOR();\n"),
        _ => format!("#{id}=POINT((0.,0.));\n"),
    };
    let population = read(&file(HEADER, &(1..=20_000).map(instance).collect::<String>()));
    let with = |jobs| strict().jobs(jobs).validate(&population);
    let alone = with(1);
    // Weights, types, duplicates, doors, and the reference past the end.
    assert_eq!(alone.violations().count(), 20 + 20 + 17 + 20 + 1);
    assert_eq!(with(2), alone);
    assert_eq!(with(7), alone);
}
