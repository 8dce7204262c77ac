//! Whole plans, so that a review shows what a change to a pass does.

use express_parser::Compiler;
use express_plan::{Planner, Unit};

use crate::{long_form, rules, schema_text};

fn plans(name: &str, optimise: bool) -> String {
    let form = long_form(Compiler::new().text(name, schema_text(name)));
    let planner = Planner::new(&form, optimise);
    let algorithms = planner.algorithms().map(|id| {
        (form[id].name.text.clone(), planner.plan(Unit::Algorithm(id)).display(&form).to_string())
    });
    let all = rules(&planner).into_iter().chain(algorithms);
    all.map(|(name, plan)| format!("{name} {plan}\n")).collect()
}

#[test]
fn walks() {
    insta::assert_snapshot!(plans("walks", true));
}

#[test]
fn network() {
    insta::assert_snapshot!(plans("network", true));
}

#[test]
fn network_as_written() {
    insta::assert_snapshot!(plans("network", false));
}

#[test]
fn effects() {
    insta::assert_snapshot!(plans("optimised", true));
}
