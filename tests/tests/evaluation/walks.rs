//! Functions that the compiler replaces by a walk of the runtime yield what their bodies do.

use std::fmt::Write;

use express_runtime::part21::Reader;
use express_runtime::schema::{Function, Schema};
use express_runtime::validate::Severity::{Undecided, Violation};
use express_runtime::{Value, eval};
use express_tests::{literal, walks};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use crate::{exchange_file, findings, listed, references, seeded};

const PARTS: usize = 9;

/// The ids in each set that `all_walks` yields.
fn walked(schema: &'static Schema, all_walks: &'static Function, file: &str) -> Vec<Vec<u64>> {
    let population = Reader::new(schema).read_bytes(file.as_bytes()).unwrap();
    let parts = Value::List(population.indices().take(PARTS).map(Value::Instance).collect());
    let elements = |value| match value {
        Value::List(elements) => elements.into_iter(),
        other => panic!("{other:?} is no aggregate"),
    };
    let id = |value| match value {
        Value::Instance(index) => population.id(index),
        other => panic!("{other:?} is no instance"),
    };
    let sets = eval::call(&population, all_walks, &[parts]).unwrap();
    elements(sets).map(|set| elements(set).map(id).collect()).collect()
}

fn both_ways(file: &str) -> [Vec<Vec<u64>>; 2] {
    [
        walked(&walks::schema::SCHEMA, &walks::rules::function::ALL_WALKS, file),
        walked(&literal::walks::schema::SCHEMA, &literal::walks::rules::function::ALL_WALKS, file),
    ]
}

fn graphs(may_link: fn(usize, usize) -> bool) -> impl Strategy<Value = String> {
    let links = |count| vec(btree_set(1..=PARTS, 0..4), count);
    (links(PARTS), links(4)).prop_map(move |(parts, owners)| {
        let parts = (1..).zip(parts).map(|(id, mut pieces)| {
            pieces.retain(|&piece| may_link(id, piece));
            format!("#{id}=PART({});", references(pieces))
        });
        let owners =
            (101..).zip(owners).map(|(id, it)| format!("#{id}=OWNER({});", references(it)));
        exchange_file(&parts.chain(owners).collect::<String>())
    })
}

#[test]
fn without_cycles_even_the_order_is_the_same() {
    let outcome = seeded().run(&graphs(|whole, piece| whole * 4 % 11 < piece * 4 % 11), |file| {
        let [optimised, literal] = both_ways(&file);
        prop_assert_eq!(optimised, literal);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn with_cycles_the_sets_are_the_same() {
    let outcome = seeded().run(&graphs(|_, _| true), |file| {
        let mut results = both_ways(&file);
        results.iter_mut().flatten().for_each(|set| set.sort_unstable());
        prop_assert_eq!(&results[0], &results[1]);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_long_cycle_with_countless_paths_is_decided() {
    const LENGTH: usize = 5000;
    let mut data = String::from("#9000=OWNER((#1));#9001=PART(());");
    for id in 0..LENGTH {
        write!(data, "#{id}=PART((#{},#{}));", (id + 1) % LENGTH, (id + 2) % LENGTH).unwrap();
    }
    let findings = findings(&walks::schema::SCHEMA, exchange_file(&data).as_bytes());
    assert_eq!(listed(&findings, Undecided), [""; 0]);
    assert_eq!(listed(&findings, Violation), ["#9001:part.owned"]);
}

#[test]
fn a_foreign_user_puts_all_below_it_in_doubt() {
    let data = "#1=PART(());#2=PART((#1));#3=CRATE((#2));#4=PART((#1));";
    for schema in [&walks::schema::SCHEMA, &literal::walks::schema::SCHEMA] {
        let findings = findings(schema, exchange_file(data).as_bytes());
        assert_eq!(listed(&findings, Undecided), ["#1:part.owned", "#2:part.owned"]);
        assert_eq!(listed(&findings, Violation), ["#4:part.owned"]);
    }
}
