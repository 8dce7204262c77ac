//! The rules of any schema that compiles can be planned, run and explained, and no optimisation
//! changes a verdict.

#![no_main]

use std::collections::BTreeSet;

use express_dynamic::{Compiler, LoadedSchema};
use express_random::{Mentions, around};
use express_runtime::validate::{Severity, Validator};
use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|text: &str| -> Corpus {
    let compiler = Compiler::new().lints(false).text("a.exp", text);
    let Some(form) = compiler.compile().long_form else { return Corpus::Reject };
    let load = |optimise| LoadedSchema::of_compilation(compiler.compile(), optimise).unwrap();
    let schemas = [load(true), load(false)];

    let tables = schemas[0].tables();
    let all = Mentions::of_rules(&form, tables).into_iter().collect::<Vec<_>>();
    let Some(mentions) = all.get(text.len() % all.len().max(1)) else { return Corpus::Reject };
    let file = around(tables, mentions, text.len() as u64);

    let [optimised, literal] = schemas.map(|schema| {
        let population = schema.reader().jobs(1).read_bytes(&file).unwrap();
        let mut report = Validator::new().jobs(1).validate(&population);
        schema.explain(&population, &mut report);
        let is_decided = report.findings().iter().all(|it| it.severity != Severity::Undecided);
        let violations = report.violations().map(|it| (it.check().to_owned(), it.instance));
        is_decided.then(|| violations.collect::<BTreeSet<_>>())
    });
    if optimised.is_some() && literal.is_some() {
        assert_eq!(optimised, literal, "{}", String::from_utf8_lossy(&file));
    }
    Corpus::Keep
});
