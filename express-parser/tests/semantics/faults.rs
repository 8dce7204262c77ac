//! Each file in `faults/` is named after a code, and has its diagnostics beside it.
//! `INSTA_UPDATE=always` refreshes them.

use std::fs;
use std::path::Path;

use express_parser::diagnostic::Code;

use crate::compiled::{compiler, report};

/// The codes that the tests of syntax cover, and those that take files or options to provoke.
const TESTED_ELSEWHERE: [Code; 9] = [
    Code::UnknownTag,
    Code::Syntax,
    Code::Unbalanced,
    Code::InvalidLiteral,
    Code::ReservedWord,
    Code::TooDeep,
    Code::Unreadable,
    Code::NoEntity,
    Code::AmbiguousSchema,
];

/// A test for each code, and the list of those codes.
macro_rules! fixtures {
    ($($test:ident: $code:ident,)*) => {
        const TESTED_HERE: &[Code] = &[$(Code::$code),*];
        $(#[test]
        fn $test() {
            assert_provoked_alone(Code::$code);
        })*
    };
}

fixtures! {
    ambiguous_attribute: AmbiguousAttribute,
    ambiguous_item: AmbiguousItem,
    argument_count: ArgumentCount,
    cycle: Cycle,
    duplicate: Duplicate,
    empty_bounds: EmptyBounds,
    generalized_type: GeneralizedType,
    impossible_group: ImpossibleGroup,
    invalid_bounds: InvalidBounds,
    invalid_redeclaration: InvalidRedeclaration,
    misplaced: Misplaced,
    missing_return: MissingReturn,
    missing_schema: MissingSchema,
    name_clash: NameClash,
    no_root: NoRoot,
    nonstandard: Nonstandard,
    not_a_subtype: NotASubtype,
    not_extensible: NotExtensible,
    not_imported: NotImported,
    overlapping_types: OverlappingTypes,
    shadowed_attribute: ShadowedAttribute,
    type_label: TypeLabel,
    type_mismatch: TypeMismatch,
    type_name_case: TypeNameCase,
    unknown_attribute: UnknownAttribute,
    unknown_import: UnknownImport,
    unknown_item: UnknownItem,
    unknown_name: UnknownName,
    unknown_type_name: UnknownTypeName,
    wrong_kind: WrongKind,
}

fn assert_provoked_alone(code: Code) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/semantics/faults");
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(&folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();

    let compilation =
        compiler(&fs::read_to_string(folder.join(format!("{code}.exp"))).unwrap()).compile();
    insta::assert_snapshot!(code.name(), report(&compilation));
    let found = &compilation.diagnostics;
    assert!(
        !found.is_empty() && found.iter().all(|it| it.code == code),
        "{}",
        report(&compilation)
    );
    assert_eq!(compilation.long_form.is_none(), compilation.has_errors());
}

#[test]
fn each_code_has_a_test() {
    let is_untested =
        |code: &&Code| !TESTED_HERE.contains(code) && !TESTED_ELSEWHERE.contains(code);
    assert_eq!(Code::ALL.iter().find(is_untested), None);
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

#[test]
fn any_missing_semicolon_is_one_error() {
    let text = "SCHEMA s; USE FROM t; REFERENCE FROM t (f);
        CONSTANT c : INTEGER := 1; d : size := big; END_CONSTANT;
        TYPE size = ENUMERATION OF (big, small); END_TYPE;
        ENTITY e SUBTYPE OF (base); x : size; y, z : REAL; DERIVE w : REAL := y + z;
        UNIQUE ur1 : x; ur2 : y; WHERE
          wr1 : x <> small;
          wr2 : g(c, y) > f;
        END_ENTITY;
        FUNCTION g(a : INTEGER; b : REAL) : REAL; PROCEDURE p(VAR n : REAL); n := 1; END_PROCEDURE;
        LOCAL m : REAL := 0; k : REAL; END_LOCAL;
        REPEAT i := 1 TO a; m := m + b; p(m); END_REPEAT;
        IF m > 0 THEN k := 1; ELSE k := 2; END_IF; RETURN (k); END_FUNCTION; END_SCHEMA;
        SCHEMA t; ENTITY base; END_ENTITY; FUNCTION f : REAL; RETURN (1); END_FUNCTION; END_SCHEMA;";
    assert_eq!(report(&compiler(text).compile()), "");
    for (at, _) in text.match_indices(';') {
        let compilation = compiler(&format!("{}{}", &text[..at], &text[at + 1..])).compile();
        assert_eq!(compilation.diagnostics.len(), 1, "{}", report(&compilation));
    }
}

#[test]
fn a_missing_schema_is_one_error() {
    let text = "SCHEMA s; USE FROM gone (part); REFERENCE FROM Gone (f); USE FROM t;
        ENTITY bolt SUBTYPE OF (part); SELF\\part.size : INTEGER;
        WHERE 'S.NUT' IN TYPEOF(bolt(1) || part(3)); 'BELOW.PART' IN TYPEOF(SELF); END_ENTITY;
        END_SCHEMA; SCHEMA t; USE FROM gone; END_SCHEMA;";
    let compilation = compiler(text).compile();
    let [error] = &compilation.diagnostics[..] else { panic!("{}", report(&compilation)) };
    assert_eq!((error.code, error.repeats.len()), (Code::MissingSchema, 2));
}

#[test]
fn a_stale_prefix_is_one_warning_and_can_be_made_an_alias() {
    let text = "SCHEMA s; ENTITY a; x : a; WHERE 'OLD.A' IN TYPEOF(x); 'old.' + 'A' IN TYPEOF(x);
        SIZEOF(USEDIN(SELF, 'OLD.A.X')) > 0; END_ENTITY; END_SCHEMA;";
    let compilation = compiler(text).compile();
    let [warning] = &compilation.diagnostics[..] else { panic!("{}", report(&compilation)) };
    assert_eq!(warning.message, "3 strings start with 'OLD.', which names no schema");
    assert_eq!(warning.repeats.len(), 2);

    let compilation = compiler(&text.replace("old.", "OLD.")).schema_alias("old").compile();
    assert_eq!(report(&compilation), "");
    let form = compilation.long_form.unwrap();
    assert!(form.type_named("OLD.A").is_some() && !form.to_express().contains("OLD"));
}
