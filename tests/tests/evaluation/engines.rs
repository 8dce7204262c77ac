//! Compiled and dynamic rules, optimised and literal, find the same.

use express_dynamic::{Compiler, LoadedSchema};
use express_runtime::schema::Schema;
use express_runtime::validate::{Finding, Severity};

use crate::{exchange_file, findings, listed};

fn compiler(name: &str) -> Compiler {
    Compiler::new().file(format!("{}/schemas/{name}.exp", env!("CARGO_MANIFEST_DIR")))
}

fn compiled(name: &str) -> [&'static Schema; 2] {
    express_tests::ALL.iter().find(|(own, _)| *own == name).unwrap().1
}

/// The findings on some records of a test schema, on whose verdicts all four ways must agree.
#[track_caller]
pub(crate) fn agreed(name: &str, data: &str) -> Vec<Finding> {
    let load = |optimise| LoadedSchema::of_compilation(compiler(name).compile(), optimise).unwrap();
    let (file, dynamic) = (exchange_file(data), [load(true), load(false)]);
    let all = compiled(name).into_iter().chain(dynamic.iter().map(LoadedSchema::tables));
    let mut all: Vec<_> = all.map(|schema| findings(schema, file.as_bytes())).collect();
    let verdicts = |it: &[Finding]| {
        [Severity::Violation, Severity::Undecided].map(|severity| listed(it, severity))
    };
    all.iter().for_each(|other| assert_eq!(verdicts(other), verdicts(&all[0])));
    all.swap_remove(0)
}

#[track_caller]
fn assert_agree(
    compiler: &Compiler,
    compiled: [&'static Schema; 2],
    tries: (u64, u64),
    least_failed: usize,
) {
    let tally = express_random::compare(compiler, compiled, tries);
    assert!(tally.differences.is_empty() && tally.failed.len() >= least_failed, "{tally}");
}

macro_rules! on_random_populations {
    ($($name:ident: $least_failed:literal,)*) => {$(
        #[test]
        fn $name() {
            let name = stringify!($name);
            assert_agree(&compiler(name), compiled(name), (4, 8), $least_failed);
        }
    )*};
}

// Each with how many of its rules must fail somewhere. `network` has a rule that never ends, and
// random populations of its own.
on_random_populations! {
    bars: 1,
    checks: 5,
    claims: 40,
    corners: 40,
    near_misses: 10,
    oddities: 10,
    optimised: 2,
    pruned: 2,
    redeclared: 1,
    unchecked: 2,
    values: 1,
    walks: 1,
    workshop: 2,
}

#[test]
fn the_bundled_schemas() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas");
    let compiler = Compiler::new().file(format!("{folder}/aic_shapes.exp")).include(folder);
    let compiled = [&step_aic::schema::SCHEMA, &express_tests::literal::aic_shapes::schema::SCHEMA];
    assert_agree(&compiler, compiled, (1, 3), 80);
}
