//! Each file in `faults/` is named after a code, and has its diagnostics beside it.
//! `INSTA_UPDATE=always` refreshes them.

use std::fs;
use std::path::Path;

use express_parser::diagnostic::Code;

use crate::compiled::{compiler, report};

/// The codes that the tests of syntax cover, and those that take files or options to provoke.
const TESTED_ELSEWHERE: [Code; 8] = [
    Code::Syntax,
    Code::Unbalanced,
    Code::InvalidLiteral,
    Code::ReservedWord,
    Code::TooDeep,
    Code::Unreadable,
    Code::NoEntity,
    Code::AmbiguousSchema,
];

#[test]
fn each_code_has_a_schema_that_provokes_it_alone() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/semantics/faults");
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(&folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();

    let mut impure = Vec::new();
    for &code in Code::ALL.iter().filter(|code| !TESTED_ELSEWHERE.contains(code)) {
        let text = fs::read_to_string(folder.join(format!("{code}.exp")))
            .unwrap_or_else(|error| panic!("{code}.exp: {error}"));
        let compilation = compiler(&text).compile();
        insta::assert_snapshot!(code.name(), report(&compilation));
        let found = &compilation.diagnostics;
        impure.extend((found.is_empty() || found.iter().any(|it| it.code != code)).then_some(code));
        assert_eq!(compilation.long_form.is_none(), compilation.has_errors(), "{code}");
    }
    assert_eq!(impure, []);
}

#[test]
fn the_manual_lists_every_code() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/diagnostics.md");
    let manual = fs::read_to_string(path).unwrap();
    for code in Code::ALL {
        assert!(manual.contains(&format!("\n| `{code}` |")), "{code}");
    }
}

#[test]
fn a_syntax_error_hides_no_other_fault_and_causes_none() {
    let text = "SCHEMA s; ENTITY a; x REAL; END_ENTITY;
        ENTITY b SUBTYPE OF (a); y : reel; WHERE x > 0; END_ENTITY; END_SCHEMA;";
    let compilation = compiler(text).compile();
    let codes: Vec<_> = compilation.diagnostics.iter().map(|it| it.code).collect();
    assert_eq!(codes, [Code::Syntax, Code::UnknownName], "{}", report(&compilation));
}
