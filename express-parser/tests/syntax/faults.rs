//! Each file in `faults/` has its diagnostics beside it. `INSTA_UPDATE=always` refreshes them.

use std::fs;
use std::path::Path;

use express_parser::diagnostic::Code;
use express_parser::syntax::ast::{DeclarationKind, ExprKind};

use crate::parsed::{Parsed, schema};

#[test]
fn each_fault_has_its_diagnostics() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/syntax/faults");
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(&folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();

    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let fixtures: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "exp")).collect();
    assert!(!fixtures.is_empty());
    for path in fixtures {
        let report = Parsed::new(fs::read(&path).unwrap()).report();
        assert!(!report.is_empty(), "{} has no fault", path.display());
        insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), report);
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
