//! A trail leads from the failed rule to the instance at fault.

use crate::network_findings;

fn trail(data: &str, rule: &str) -> Vec<u64> {
    let findings = network_findings(data);
    let finding = findings.iter().find(|finding| finding.check() == rule).unwrap();
    finding.trail.iter().map(|place| place.id).collect()
}

#[test]
fn it_follows_queries_and_calls_past_sound_instances() {
    let data = "#1=NODE(-1,());#2=NODE(0,());#3=NODE(0,(#2,#1));#4=NODE(0,(#2,#3));
                #5=ZONE(0);#6=MAP(#5,(#2,#4));";
    assert_eq!(trail(data, "map.level"), [4, 3, 1]);
}

#[test]
fn of_too_many_it_names_the_first_that_is_too_many() {
    let data = "#1=NODE(0,());#2=NODE(9,());#3=NODE(0,());#5=ZONE(9);#6=MAP(#5,(#1,#2,#3));";
    assert_eq!(trail(data, "map.lowest"), [3]);
}

#[test]
fn that_of_a_global_rule_starts_at_the_element_at_fault() {
    let data = "#1=NODE(0,());#2=NODE(1,());#3=NODE(0,(#1,#2));#5=ZONE(0);#6=MAP(#5,(#3));";
    assert_eq!(trail(data, "within_zone.wr1"), [2, 5]);
}
