//! What rules and functions are planned as.

mod patterns;
mod published;
mod snapshots;

use express_parser::Compiler;
use express_parser::model::{AlgorithmId, LongForm};
use express_plan::{Planner, Routine, Unit};

fn schema_text(name: &str) -> String {
    let path = format!("{}/../tests/schemas/{name}.exp", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().replace('\r', "")
}

fn long_form(compiler: Compiler) -> LongForm {
    let compilation = compiler.lints(false).compile();
    compilation.long_form.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics))
}

fn function(planner: &Planner<&LongForm>, name: &str) -> Option<Routine> {
    let is_meant = |&id: &AlgorithmId| planner.form()[id].name.text.eq_ignore_ascii_case(name);
    planner.algorithms().find(is_meant).map(|id| planner.plan(Unit::Algorithm(id)))
}

/// The plan of each rule as text, with its name.
fn rules(planner: &Planner<&LongForm>) -> Vec<(String, String)> {
    let plan = |rule: express_plan::Rule| {
        let text = planner.plan(Unit::Rule(rule.source)).display(planner.form()).to_string();
        (rule.name(), text)
    };
    planner.rules().into_iter().map(plan).collect()
}
