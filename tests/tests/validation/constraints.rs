//! UNIQUE rules and INVERSE attributes.

use crate::{expect, report, strict};

#[test]
fn unique_rules_span_subtypes_and_pass_over_absent_values() {
    expect(&[
        ("#1=PART('a','m',$);#2=PART('A','m',$);#3=PART('b','m',1.);#4=PART('c','n',1.);", ""),
        ("#1=PART('a',$,$);#2=SPARE('a',$,$);", "violation part.ur1 #2"),
        (
            "#1=PART('a','m',1);#2=PART('b','m',1.);",
            "warning spelling.integer-for-real, violation part.2 #2",
        ),
        ("#1=PART(1,$,$);#2=PART(1,$,$);", "violation type #1, violation type #2"),
    ]);
}

#[test]
fn a_unique_attribute_may_be_derived() {
    expect(&[
        ("#1=CELL(1,2);#2=CELL(2,1);", ""),
        ("#1=CELL(1,2);#2=CELL(0,12);", "violation cell.ur1 #2"),
    ]);
}

#[test]
fn a_duplicate_shows_the_values_that_clash() {
    let facts = |data| {
        let report = report(&strict(), data);
        Vec::from_iter(report.findings()[0].facts.iter().map(ToString::to_string))
    };
    assert_eq!(facts("#1=CELL(1,2);#2=CELL(0,12);"), ["position is 12, as in #1"]);
    assert_eq!(facts("#1=PART('a','m',1.);#2=PART('b','m',1.);").len(), 2);
}

#[test]
fn a_duplicate_leads_to_the_first() {
    let report = report(&strict(), "#7=PART('a',$,$);\n#8=PART('a',$,$);");
    let first = &report.findings()[0].trail[0];
    assert_eq!((first.id, first.line), (7, Some(8)));
}

#[test]
fn a_single_inverse_has_exactly_one_user() {
    expect(&[
        ("#1=DOOR();#2=WALL((#1,#1),());", ""),
        ("#1=DOOR();", "violation door.frame #1"),
        ("#1=DOOR();#2=WALL((#1),());#3=WALL((#1),());", "violation door.frame #1"),
    ]);
}

#[test]
fn an_inverse_bag_counts_each_reference() {
    expect(&[
        ("#1=PANE();#2=WALL((),(#1,#1));", ""),
        ("#1=PANE();#2=WALL((),(#1,#1,#1));", "violation pane.fittings #1"),
    ]);
}
