//! Each file in `faults/` has its diagnostics beside it. `INSTA_UPDATE=always` refreshes them.

use std::fs;
use std::path::{Path, PathBuf};

use express_parser::diagnostic::Code;
use express_parser::syntax::ast::{DeclarationKind, ExprKind};

use crate::parsed::{Parsed, schema};

/// A test for each file, and the list of those files.
macro_rules! fixtures {
    ($($name:ident)*) => {
        const FIXTURES: &[&str] = &[$(stringify!($name)),*];
        $(#[test]
        fn $name() {
            assert_diagnostics(stringify!($name));
        })*
    };
}

fixtures! {
    clause_order
    cut_short
    data_file
    empty
    foreign_space
    invalid_literal
    keyword_as_name
    missing_comma
    missing_semicolon
    misspelt_keyword
    nonstandard_declaration
    nonstandard_expression
    other_languages
    pasted_text
    reserved_name
    scanned_listing
    stray_text
    too_deep
    unclosed_bracket
    unclosed_remark
    unclosed_string
    unended_block
    unended_schema
    unknown_tag
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/syntax/faults")
}

fn assert_diagnostics(name: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(folder());
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();

    let report = Parsed::new(fs::read(folder().join(format!("{name}.exp"))).unwrap()).report();
    assert!(!report.is_empty(), "it has no fault");
    insta::assert_snapshot!(name, report);
}

#[test]
fn each_file_has_a_test() {
    let paths = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.filter(|path| path.extension().is_some_and(|it| it == "exp"));
    let mut names: Vec<_> = files.map(|path| path.file_stem().unwrap().to_owned()).collect();
    names.sort();
    assert_eq!(names, FIXTURES);
}

#[test]
fn an_unclosed_remark_hides_no_error_and_causes_none() {
    for (text, expected) in [
        ("(* Open\nENTITY a; x REAL; END_ENTITY;", &[(Code::Unbalanced, 2), (Code::Syntax, 3)][..]),
        (
            "ENTITY a; (* Open, if\nthe end; of it\n  x : REAL;\nEND_ENTITY;",
            &[(Code::Unbalanced, 2)],
        ),
        ("(* Open\nentity a; (* Shut. *)\nend_entity;", &[(Code::Unbalanced, 2)]),
        ("(* Open\nIF it is so; then\nENTITY a; END_ENTITY;", &[(Code::Unbalanced, 2)]),
    ] {
        assert_eq!(Parsed::new(schema(text)).errors(), expected, "{text}");
    }
}

#[test]
fn a_broken_rule_leaves_its_entity_and_the_other_rules() {
    let parsed =
        Parsed::new(schema("ENTITY e; x : REAL;\nWHERE a : x > ;\nb : x < 1; END_ENTITY;"));
    assert_eq!(parsed.errors(), [(Code::Syntax, 3)]);
    let DeclarationKind::Entity(entity) = &parsed.file.schemas[0].declarations[0].kind else {
        panic!("not an entity");
    };
    assert_eq!(entity.rules[0].label.as_ref().unwrap().as_str(), "a");
    assert!(matches!(entity.rules[0].condition.kind, ExprKind::Error));
    assert!(matches!(entity.rules[1].condition.kind, ExprKind::Operation { .. }));
}

#[test]
fn what_a_broken_part_declares_is_remembered() {
    let parsed = Parsed::new(schema(
        "USE FROM t (a b);\nCONSTANT c : := 1; END_CONSTANT;\nENTITY d; x REAL; END_ENTITY;\n\
         ENTTY e; END_ENTITY;\nENTITY sound; END_ENTITY;",
    ));
    let schema = &parsed.file.schemas[0];
    let unparsed: Vec<_> = schema.unparsed.iter().map(|name| name.as_str()).collect();
    assert_eq!(unparsed, ["a", "b", "c", "d", "e"]);
    assert_eq!(schema.declarations[0].name.as_str(), "sound");
    assert_eq!(parsed.errors().len(), 4);
}
