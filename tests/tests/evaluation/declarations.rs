//! Effects, declared types and interfaces, where a shortcut would give a wrong verdict.

use express_runtime::validate::Severity::{Undecided, Violation};
use express_runtime::view::Given;
use express_tests::{bars, redeclared};

use crate::engines::agreed;
use crate::listed;

#[track_caller]
fn assert_violations(schema: &str, data: &str, expected: &[&str]) {
    let findings = agreed(schema, data);
    assert_eq!(listed(&findings, Violation), expected, "{findings:#?}");
    assert_eq!(listed(&findings, Undecided), [""; 0]);
}

#[test]
fn what_a_nested_function_assigns_from_within_a_query_stays_alive() {
    assert_violations("freed", "#1=WRONG();#2=CRASH();", &[]);
}

#[test]
fn optimisations_heed_effects_and_declared_types() {
    let data = "#1=NODE((),(#2,#3));#2=NODE((),());#3=NODE((),());#4=WALK(#1);#5=TAG();#6=TAG();
                #7=TAGGED((#5));#8=EFFECTS();";
    assert_violations("optimised", data, &[]);
}

#[test]
fn a_value_keeps_its_declaration_at_any_depth() {
    assert_violations("values", "#1=CLAIMS();#2=CORNER(2);#3=OUTLINE((#2,#2));", &[]);
}

#[test]
fn derived_values_and_earlier_redeclarations_are_checked() {
    let data =
        "#1=GAP(5,3);#2=PAIR((7,7));#3=SHRUNK(*);#4=SAW();#5=SAFE_BOX(#4);#6=SAFE_TOOL_BOX(#4);
                #7=GAP(3,5);#8=PAIR((7,8));";
    let expected = [
        "#1:positive.wr1",
        "#2:bounds",
        "#3:positive.wr1",
        "#5:safe_thing.wr1",
        "#6:safe_thing.wr1",
    ];
    assert_violations("unchecked", data, &expected);
}

#[test]
fn a_derived_value_that_cannot_be_worked_out_is_no_finding() {
    assert_violations("unchecked", "#1=GAP($,3);", &["#1:required"]);
}

#[test]
fn an_importing_root_prunes_constraints_and_keeps_prefixes() {
    let data = "#1=(BOLT()FASTENER()NUT());#2=FASTENER();#3=COVER();#4=LEFT_HALF();
                #5=PART();#6=KEEPER(#5);#7=SHELF(#5);#8=LID();#9=BOLT();";
    assert_violations(
        "pruned",
        data,
        &["#1:supertype", "#2:supertype", "#3:supertype", "#4:supertype"],
    );
}

#[test]
fn a_redeclared_attribute_is_spelt_as_its_first_declaration_says() {
    assert_violations(
        "redeclared",
        "#1=TALLY(3.);#2=RULER(SPAN(1.));#3=TALLY(4.);",
        &["#3:tally.wr1"],
    );
    assert_eq!(listed(&agreed("redeclared", "#1=TALLY(3.5);"), Violation), ["#1:type"]);

    let mut model = redeclared::Model::new();
    model.add(redeclared::Tally::new(3)).unwrap();
    model.add(redeclared::Ruler::new(1.0)).unwrap();
    let written = String::from_utf8(model.to_bytes().unwrap()).unwrap();
    assert!(written.contains("#1=TALLY(3.);\n#2=RULER(SPAN(1.));"), "{written}");
}

#[test]
fn a_type_that_is_defined_as_a_select_keeps_its_name() {
    let data =
        "#1=BAR(COMPUTED_MASS(FLOATINGNUMBER(14.5)));#2=BAR(GUESSED_MASS(FLOATINGNUMBER(1.)));";
    assert_violations("bars", data, &["#2:bar.wr1"]);

    let mut model = bars::Model::from_bytes(crate::exchange_file(data)).unwrap();
    let first = model.by_id::<bars::Bar>(1).unwrap().handle();
    let mass = model.by_id::<bars::Bar>(2).unwrap().m().unwrap();
    model.set(first, bars::Bar::M, mass).unwrap();
    let guess = Given::<bars::Mass>::new(mass).of_type(&bars::schema::defined::GUESSED_MASS);
    model.add(bars::Bar::new(guess)).unwrap();
    let written = String::from_utf8(model.to_bytes().unwrap()).unwrap();
    assert!(written.contains("#1=BAR(COMPUTED_MASS(FLOATINGNUMBER(1.)));"), "{written}");
    assert!(written.contains("#3=BAR(GUESSED_MASS(FLOATINGNUMBER(1.)));"), "{written}");
}

#[test]
fn the_order_of_the_records_changes_no_verdict() {
    let mut records: Vec<_> =
        (2..=1500).map(|id| format!("#{id}=NODE(0,(#{}));", id - 1)).collect();
    records.push("#1=NODE(0,());#2000=ZONE(0);#2001=MAP(#2000,(#1500));#2002=NODE(0,());".into());
    let verdicts = |records: &[String]| {
        let findings = crate::network_findings(&records.concat());
        [Violation, Undecided].map(|it| listed(&findings, it))
    };
    let forwards = verdicts(&records);
    records.reverse();
    assert_eq!(verdicts(&records), forwards);
    assert_eq!(forwards[0], ["#2002:node.mapped"]);
}

#[test]
fn a_cycle_puts_in_doubt_only_what_leads_to_it() {
    let findings = agreed("endless", "#1=PAIR(#2,#3);#2=LINK(#2);#3=LINK(#4);#4=LINK($);");
    assert_eq!(listed(&findings, Undecided), ["#1:pair.some", "#2:link.short"]);
    assert_eq!(listed(&findings, Violation), ["#3:link.short"]);
}

#[test]
fn what_an_endless_recursion_asks_on_its_way_is_still_decided() {
    let findings = agreed("endless", "#1=BEAD(#1,7);");
    assert_eq!(listed(&findings, Undecided), ["#1:bead.whole"]);
    assert_eq!(listed(&findings, Violation), ["#1:bead.light"]);
}
