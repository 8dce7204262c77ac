//! What rests on something unknowable is undecided, and only that.

use express_runtime::validate::Severity::{Undecided, Violation};

use crate::{listed, network_findings};

#[test]
fn a_foreign_user_may_be_the_missing_one() {
    let findings = network_findings("#1=NODE(0,());#2=NODE(0,());#3=ATLAS((#1));");
    assert_eq!(listed(&findings, Undecided), ["#1:node.mapped"]);
    assert_eq!(listed(&findings, Violation), ["#2:node.mapped"]);
}

#[test]
fn a_rule_that_holds_is_not_put_in_doubt() {
    let findings = network_findings("#1=NODE(0,());#2=ZONE(0);#3=MAP(#2,(#1));#4=ATLAS((#1));");
    assert_eq!(listed(&findings, Undecided), [""; 0]);
    assert_eq!(listed(&findings, Violation), [""; 0]);
}

#[test]
fn a_broken_value_is_one_violation() {
    let findings = network_findings("#1=NODE('high',());#2=ZONE(0);#3=MAP(#2,(#1));");
    assert_eq!(listed(&findings, Violation).len(), 1);
}

#[test]
fn what_a_missing_instance_may_have_used_is_undecided() {
    let findings = network_findings("#1=NODE(0,());#2=NODE(0,(#1));#3=ZONE(0);#4=MAP(#3,(#9));");
    assert_eq!(listed(&findings, Violation).len(), 1);
    assert_eq!(listed(&findings, Undecided)[..2], ["#1:node.mapped", "#2:node.mapped"]);
}

#[test]
fn type_rules_and_computed_bounds_reach_any_depth() {
    let findings = network_findings(
        "#1=ZONE(0);#2=MAP(#1,());
         #3=LABEL(#2,1,((POSITIVE(1),CODE('ab'))));
         #4=LABEL(#2,1,((POSITIVE(0),POSITIVE(-1)),(CODE('abc'))));",
    );
    let mut violations = listed(&findings, Violation);
    violations.sort();
    assert_eq!(violations, ["#4:code.wr1", "#4:label.notes", "#4:positive.wr1"]);
}
