//! Optimised and literal code find the same.

use std::collections::BTreeSet;

use express_runtime::schema::Schema;
use express_runtime::validate::Severity;
use express_tests::{literal, network};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use crate::{exchange_file, findings, listed, references, seeded};

/// Literal code leaves shorter trails, so those are not compared.
fn verdicts(schema: &'static Schema, file: &[u8]) -> [Vec<String>; 2] {
    let findings = findings(schema, file);
    [Severity::Violation, Severity::Undecided].map(|severity| listed(&findings, severity))
}

/// Zones from #1, nodes from #101, which link only to earlier ones, maps from #201, labels from #301.
fn networks() -> impl Strategy<Value = String> {
    let zones = vec(1..5, 4);
    let nodes = vec((prop_oneof![30 => 0..2, 1 => -1..4], btree_set(101..141usize, 0..3)), 40);
    let maps = vec((1..5, btree_set(101..141usize, 0..30)), 3);
    let labels = vec((201..204, 1..3), 0..4);
    (zones, nodes, maps, labels).prop_map(|(zones, nodes, maps, labels)| {
        let zones = (1..).zip(zones).map(|(id, level)| format!("#{id}=ZONE({level});"));
        let nodes = (101..).zip(nodes).map(|(id, (level, mut links))| {
            links.retain(|&link| link < id);
            format!("#{id}=NODE({level},{});", references(links))
        });
        let maps = (201..)
            .zip(maps)
            .map(|(id, (zone, roots))| format!("#{id}=MAP(#{zone},{});", references(roots)));
        let labels = (301..)
            .zip(labels)
            .map(|(id, (map, count))| format!("#{id}=LABEL(#{map},{count},(()));"));
        exchange_file(&zones.chain(nodes).chain(maps).chain(labels).collect::<String>())
    })
}

#[test]
fn on_random_networks() {
    let failed = std::cell::RefCell::new(BTreeSet::new());
    let outcome = seeded().run(&networks(), |file| {
        let optimised = verdicts(&network::schema::SCHEMA, file.as_bytes());
        prop_assert_eq!(&optimised, &verdicts(&literal::network::schema::SCHEMA, file.as_bytes()));
        let rules = optimised[0].iter().filter_map(|name| name.rsplit(':').next());
        failed.borrow_mut().extend(rules.map(str::to_owned));
        Ok(())
    });
    outcome.unwrap();
    let expected = [
        "labelled.wr1",
        "labelled.wr2",
        "map.level",
        "map.lowest",
        "node.mapped",
        "within_zone.wr1",
    ];
    assert_eq!(Vec::from_iter(failed.into_inner()), expected);
}
