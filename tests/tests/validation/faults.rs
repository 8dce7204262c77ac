//! One fault, one finding: what depends on a fault is at most undecided.

use express_runtime::validate::Validator;

use crate::{HEADER, expect, file, message, read, report, strict, verdicts};

#[test]
fn a_missing_instance_is_reported_once() {
    let data = "#1=PARCEL(#9);#2=PARCEL(#9);#3=CHOICE(#9);";
    expect(&[(data, "violation dangling-reference #1")]);
    assert_eq!(
        message(data),
        "tag refers to #9, which is not in the file; so do 2 other instances"
    );
}

#[test]
fn users_of_a_faulty_instance_are_not_blamed() {
    expect(&[
        ("#1=PARCEL(#2);#2=STICKER();", "violation unknown-entity #2"),
        ("#1=PARCEL(#2);#2=LABEL('a' 'b');", "violation syntax #2"),
        ("#1=PARCEL(#2);#2=LABEL(1,2);", "violation attribute-count #2"),
        ("#1=PART('a',$,$);\n#1=PART('a',$,$);", "violation duplicate-id #1"),
    ]);
}

#[test]
fn too_few_users_is_undecided_if_a_faulty_instance_may_be_one() {
    expect(&[
        ("#1=DOOR();#2=WALL((#1));", "undecided door.frame #1, violation attribute-count #2"),
        ("#1=DOOR();#2=WALL((#1),,);", "undecided door.frame #1, violation syntax #2"),
        ("#1=DOOR();#2=FENCE(#1);", "undecided door.frame #1, violation unknown-entity #2"),
        ("#1=DOOR();#2=FENCE();", "violation door.frame #1, violation unknown-entity #2"),
        ("#1=DOOR();#2=PARCEL(#9);", "violation door.frame #1, violation dangling-reference #2"),
    ]);
}

#[test]
fn a_rule_on_a_broken_value_is_not_violated() {
    for second in ["#2=POINT('x');", "#2=POINT($);", "#2=POINT();", "#2=BLOB();", "#2=POINT(;", ""]
    {
        let data = format!("#1=POINT((0.,0.));\n{second}\n#3=SEGMENT((#1,#2),1.);");
        let report = report(&strict(), &data);
        assert_eq!(report.violations().count(), 1, "{data}\n{report}");
        assert_eq!(report.violations().find_map(|it| it.rule.clone()), None, "{data}\n{report}");
    }
}

#[test]
fn a_truncated_file_has_one_violation() {
    let text = file(HEADER, "#1=PARCEL(#8);\n#2=PARCEL(#9);\n#3=DOOR();\nCUT");
    let report = strict().validate(&read(&text[..text.find("CUT").unwrap()]));
    assert_eq!(
        verdicts(&report),
        "undecided dangling-reference, violation syntax, undecided door.frame #3"
    );
}

#[test]
fn what_the_schema_lacks_is_no_violation_unless_strict() {
    let data = "#1=FENCE(#3);#2=FENCE(#3);#3=(CAR()TRAILER()VEHICLE(4));#4=CHOICE(VOLUME(1.));\
                #5=PARCEL(#1);#6=LABEL('');";
    let report = report(&Validator::new(), data);
    assert_eq!(verdicts(&report), "warning unknown-entity, undecided select #4");
    assert_eq!(
        report.findings()[0].message,
        "3 instances not checked, of 2 entities outside the schema: fence and trailer"
    );
}

#[test]
fn a_foreign_instance_may_dangle_too() {
    let report = report(&Validator::new(), "#1=FENCE((#9));");
    assert_eq!(verdicts(&report), "warning unknown-entity, violation dangling-reference #1");
}
