//! Cycles, long chains and endless loops end in an undecided verdict.

use std::fmt::Write;

use express_runtime::part21::Reader;
use express_runtime::validate::Severity::{Undecided, Violation};
use express_runtime::{Value, eval};
use express_tests::network;

use crate::{exchange_file, listed, network_findings};

/// Nodes that each link to the one before, the last on a map.
fn chain(length: usize) -> String {
    let mut data = format!("#1=NODE(0,());#0=ZONE(0);#{}=MAP(#0,(#{length}));", length + 1);
    (2..=length).for_each(|id| write!(data, "#{id}=NODE(0,(#{}));", id - 1).unwrap());
    data
}

#[test]
fn a_cycle_through_a_recursive_function_is_undecided() {
    let findings = network_findings("#1=NODE(0,(#2));#2=NODE(0,(#1));#3=NODE(0,());");
    assert_eq!(listed(&findings, Undecided)[..2], ["#1:node.mapped", "#2:node.mapped"]);
    assert!(findings.iter().any(|finding| finding.message.contains("nest too deeply")));
    assert_eq!(listed(&findings, Violation), ["#3:node.mapped"]);
}

#[test]
fn a_chain_within_the_limit_is_decided() {
    assert_eq!(network_findings(&chain(900)), []);
}

#[test]
fn a_chain_beyond_the_limit_is_decided_too() {
    let findings = network_findings(&(chain(1500) + "#9999=NODE(0,());"));
    assert!(!listed(&findings, Undecided).iter().any(|it| it.ends_with("node.mapped")));
    assert_eq!(listed(&findings, Violation), ["#9999:node.mapped"]);
}

#[test]
fn an_endless_loop_is_undecided() {
    let findings = network_findings("#1=TASK(-1);#2=TASK(1000);");
    assert_eq!(listed(&findings, Undecided), ["#1:task.ends"]);
    assert!(findings[0].message.contains("budget of steps"), "{}", findings[0].message);
}

#[test]
fn a_deep_call_needs_little_of_the_callers_stack() {
    let file = exchange_file(&chain(900));
    let population = Reader::new(&network::schema::SCHEMA).read_bytes(file.as_bytes()).unwrap();
    let instance = |id| Value::Instance(population.find(id).unwrap());
    let call = || eval::call(&population, &network::rules::function::MAPS_OF, &[instance(1)]);
    let maps = std::thread::scope(|scope| {
        let small = std::thread::Builder::new().stack_size(256 << 10);
        small.spawn_scoped(scope, call).unwrap().join().unwrap()
    });
    assert_eq!(maps, Ok(Value::List(vec![instance(901)])));
}
