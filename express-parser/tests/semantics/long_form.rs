//! A printed long form stands alone, and means what its schemas did.

use std::fs;
use std::path::Path;

use express_parser::diagnostic::Code;
use express_parser::{Compiler, diff};

use crate::compiled::{compiler, flat, long_form, report};

/// It compiles with no error and no new warning, prints as itself, and differs in nothing.
#[track_caller]
fn assert_stands_alone(original: &Compiler) {
    let first = original.compile();
    let printed =
        first.long_form.as_ref().unwrap_or_else(|| panic!("{}", report(&first))).to_express();
    let again = compiler(&printed);
    let second = again.compile();
    // A string may name a type that was left out.
    let is_old =
        |code| code == Code::UnknownTypeName || first.diagnostics.iter().any(|it| it.code == code);
    assert!(second.diagnostics.iter().all(|it| is_old(it.code)), "{}", report(&second));
    assert_eq!(second.long_form.unwrap().to_express(), printed);
    let changes = diff::compare(original, &again).unwrap().changes;
    // A statement that can have no effect is left out.
    assert!(changes.is_empty() || is_old(Code::Misplaced), "{changes:?}");
}

#[test]
fn each_bundled_schema_stands_alone() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../schemas");
    for root in ["aic_shapes", "aic_edge_based_wireframe", "topology_schema"] {
        assert_stands_alone(
            &Compiler::new().file(folder.join(format!("{root}.exp"))).include(&folder),
        );
    }
}

#[test]
fn each_schema_with_only_warnings_stands_alone() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/semantics/faults");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let fixtures = paths.filter(|path| path.extension().is_some_and(|it| it == "exp"));
    let compilers = fixtures.map(|path| Compiler::new().file(path));
    let sound: Vec<_> = compilers.filter(|it| !it.compile().has_errors()).collect();
    assert!(sound.len() > 10);
    sound.iter().for_each(assert_stands_alone);
}

#[test]
fn strings_take_the_name_of_the_root_and_the_names_that_it_gives() {
    let text = "SCHEMA root; USE FROM parts (bolt AS screw, kit); END_SCHEMA;
        SCHEMA parts; ENTITY bolt; WHERE SIZEOF(USEDIN(SELF, 'PARTS.KIT.' + 'IT')) > 0; END_ENTITY;
        ENTITY kit; it : bolt; tag : STRING; WHERE 'PARTS.BOLT' IN TYPEOF(it); tag <> 'ISO.BOLT';
        END_ENTITY; END_SCHEMA;";
    let printed = flat(&long_form(text));
    for expected in ["'ROOT.SCREW' IN TYPEOF(it)", "'ROOT.KIT.", "'ISO.BOLT'"] {
        assert!(printed.contains(expected), "{expected}: {printed}");
    }
    assert_stands_alone(&compiler(text));
}

#[test]
fn extensions_are_merged_into_their_base() {
    let text = "SCHEMA root; USE FROM base;
        TYPE paint = ENUMERATION BASED_ON colour WITH (blue); END_TYPE;
        TYPE stock = SELECT BASED_ON item WITH (nut); END_TYPE; ENTITY nut; END_ENTITY; END_SCHEMA;
        SCHEMA base; TYPE colour = EXTENSIBLE ENUMERATION OF (red); END_TYPE;
        TYPE item = EXTENSIBLE SELECT (bolt); END_TYPE; ENTITY bolt; END_ENTITY; END_SCHEMA;";
    let printed = flat(&long_form(text));
    for expected in ["colour = ENUMERATION OF (red, blue)", "item = SELECT (bolt, nut)"] {
        assert!(printed.contains(expected), "{expected}: {printed}");
    }
    assert_stands_alone(&compiler(text));
}

#[test]
fn a_select_that_is_pruned_to_nothing_is_still_express() {
    assert_stands_alone(&compiler(
        "SCHEMA root; USE FROM s (shelf); END_SCHEMA;
         SCHEMA s; TYPE stock = SELECT (bolt); END_TYPE; ENTITY bolt; END_ENTITY;
         ENTITY shelf; holds : stock; END_ENTITY; END_SCHEMA;",
    ));
}

#[test]
fn functions_of_one_name_are_merged_only_if_they_are_alike() {
    let schemas = |factor| {
        let schema = |name, factor| {
            format!(
                "SCHEMA {name}; ENTITY {name}_part; x : REAL; WHERE f(x) > 0; END_ENTITY;
                 FUNCTION f(x : REAL) : REAL; RETURN ({factor} * x); END_FUNCTION; END_SCHEMA;"
            )
        };
        format!(
            "SCHEMA root; USE FROM a; USE FROM b; END_SCHEMA; {} {}",
            schema("a", 2),
            schema("b", factor)
        )
    };
    assert_eq!(long_form(&schemas(2)).algorithms.len(), 1);
    assert!(flat(&long_form(&schemas(3))).contains("b_dot_f(x) > 0"));
    assert_stands_alone(&compiler(&schemas(3)));
}

#[test]
fn remarks_are_kept() {
    let form =
        long_form("SCHEMA root;\n-- Holds things together.\nENTITY bolt; END_ENTITY; END_SCHEMA;");
    assert!(form.to_express().contains("Holds things together."));
}

#[test]
fn an_extension_counts_once_its_base_and_its_member_are_there() {
    let text = "SCHEMA root; USE FROM tags (tag); USE FROM more (box, tin, sibling); END_SCHEMA;
        SCHEMA tags; TYPE item = EXTENSIBLE SELECT; END_TYPE; ENTITY tag; on : item; END_ENTITY;
        END_SCHEMA;
        SCHEMA more; REFERENCE FROM tags (item);
        TYPE near = EXTENSIBLE SELECT BASED_ON item WITH (box, sack); END_TYPE;
        TYPE far = SELECT BASED_ON near WITH (metal); END_TYPE;
        TYPE sibling = SELECT BASED_ON item WITH (tin); END_TYPE;
        TYPE metal = SELECT (tin); END_TYPE;
        ENTITY box; END_ENTITY; ENTITY sack; END_ENTITY; ENTITY tin; END_ENTITY; END_SCHEMA;";
    let flat = flat(&long_form(text));
    assert!(flat.contains("TYPE item = SELECT (tin, box, metal);"), "{flat}");
    assert!(flat.contains("TYPE sibling = SELECT (tin);"), "{flat}");
    assert!(!flat.contains("near") && !flat.contains("sack"), "{flat}");
}
