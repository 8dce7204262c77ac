//! `USE FROM`, `REFERENCE FROM`, and what comes along with them.

use express_parser::diagnostic::{Code, Severity};
use express_parser::model::Provenance::{Declared, Implicit, Referenced, Used};

use crate::compiled::{codes, compiler, flat, long_form, names};

const PARTS: &str = "
    SCHEMA parts;
      CONSTANT limit : REAL := 9.0; spare : REAL := 1.0; END_CONSTANT;
      TYPE mass = REAL; END_TYPE;
      TYPE stock = SELECT (bolt, nut, tool); END_TYPE;
      ENTITY part SUPERTYPE OF (ONEOF(bolt, nut, pin) ANDOR gift); weight : mass; END_ENTITY;
      ENTITY bolt SUBTYPE OF (part); WHERE wr1 : is_light(weight); END_ENTITY;
      ENTITY nut SUBTYPE OF (part); END_ENTITY;
      ENTITY pin SUBTYPE OF (part); END_ENTITY;
      ENTITY gift SUBTYPE OF (part); END_ENTITY;
      ENTITY tool; END_ENTITY;
      ENTITY shelf; holds : stock; END_ENTITY;
      FUNCTION is_light(x : mass) : LOGICAL; RETURN (x < limit); END_FUNCTION;
      FUNCTION unused : REAL; RETURN (spare); END_FUNCTION;
      RULE pairs FOR (bolt, nut); WHERE SIZEOF(bolt) = SIZEOF(nut); END_RULE;
      SUBTYPE_CONSTRAINT total FOR part; TOTAL_OVER (bolt, nut); END_SUBTYPE_CONSTRAINT;
    END_SCHEMA;";

fn root(body: &str) -> String {
    format!("SCHEMA root; {body} END_SCHEMA; {PARTS}")
}

fn algorithms(text: &str) -> Vec<String> {
    let mut names: Vec<_> =
        long_form(text).algorithms.values().map(|it| it.name.text.clone()).collect();
    names.sort();
    names
}

#[test]
fn supertypes_attribute_types_functions_and_constants_come_implicitly() {
    let text = root("USE FROM parts (bolt); REFERENCE FROM parts (tool); ENTITY own; END_ENTITY;");
    let form = long_form(&text);
    assert_eq!(names(&form, Declared), ["own"]);
    assert_eq!(names(&form, Used), ["bolt"]);
    assert_eq!(names(&form, Referenced), ["tool"]);
    assert_eq!(names(&form, Implicit), ["mass", "part"]);
    assert_eq!(algorithms(&text), ["is_light"]);
    assert_eq!(Vec::from_iter(form.constants.values().map(|it| &it.name.text)), ["limit"]);
}

#[test]
fn a_whole_schema_is_used_without_its_functions_and_referenced_with_them() {
    assert_eq!(algorithms(&root("USE FROM parts;")), ["is_light", "pairs"]);
    assert_eq!(algorithms(&root("REFERENCE FROM parts;")), ["is_light", "pairs", "unused"]);
    assert_eq!(names(&long_form(&root("USE FROM parts;")), Used).len(), 9);
}

#[test]
fn what_is_both_used_and_referenced_is_used() {
    for body in [
        "USE FROM parts (tool); REFERENCE FROM parts;",
        "REFERENCE FROM parts; USE FROM parts (tool);",
    ] {
        assert_eq!(names(&long_form(&root(body)), Used), ["tool"]);
    }
}

#[test]
fn a_rule_comes_with_all_its_entities_and_a_constraint_with_its_supertype() {
    for (items, is_there) in [("bolt", false), ("bolt, nut", true)] {
        let text = root(&format!("USE FROM parts ({items});"));
        assert_eq!(algorithms(&text).contains(&"pairs".into()), is_there);
        assert_eq!(long_form(&text).constraints.len(), 1);
    }
}

#[test]
fn selects_and_supertype_expressions_are_pruned() {
    for (items, expected) in [
        ("shelf, nut, tool", "TYPE stock = SELECT (nut, tool);"),
        ("bolt, pin", "ENTITY part SUPERTYPE OF (ONEOF(bolt, pin));"),
        ("bolt, gift", "ENTITY part SUPERTYPE OF (bolt ANDOR gift);"),
        ("part", "ENTITY part; weight"),
    ] {
        let printed = flat(&long_form(&root(&format!("USE FROM parts ({items});"))));
        assert!(printed.contains(expected), "{items}: {printed}");
    }
    assert_eq!(names(&long_form(&root("USE FROM parts (shelf);")), Implicit), ["stock"]);
}

#[test]
fn a_select_between_two_that_are_there_stays() {
    let form = long_form(
        "SCHEMA root; USE FROM s (outer, leaf); END_SCHEMA;
         SCHEMA s; TYPE outer = SELECT (inner, bare); END_TYPE; TYPE inner = SELECT (leaf); END_TYPE;
         TYPE bare = SELECT (other); END_TYPE; ENTITY leaf; END_ENTITY; ENTITY other; END_ENTITY;
         END_SCHEMA;",
    );
    assert_eq!(names(&form, Implicit), ["inner"]);
}

#[test]
fn use_chains_and_renames_on_the_way() {
    let form = long_form(&format!(
        "SCHEMA root; USE FROM middle (spanner AS wrench); ENTITY kit; it : wrench; END_ENTITY;
         END_SCHEMA;
         SCHEMA middle; USE FROM parts (tool AS spanner); END_SCHEMA; {PARTS}"
    ));
    assert_eq!(names(&form, Used), ["wrench"]);
    assert!(flat(&form).contains("ENTITY kit; it : wrench;"));
}

#[test]
fn a_renamed_item_is_not_there_by_its_old_name() {
    let text = root("USE FROM parts (tool AS spanner); ENTITY kit; it : tool; END_ENTITY;");
    assert_eq!(codes(&compiler(&text).compile()), [(Severity::Error, Code::NotImported)]);
}

#[test]
fn what_is_referenced_does_not_pass_on() {
    let middle = format!("SCHEMA middle; REFERENCE FROM parts (tool); END_SCHEMA; {PARTS}");
    let whole = long_form(&format!("SCHEMA root; USE FROM middle; END_SCHEMA; {middle}"));
    assert!(whole.entities.is_empty());
    let listed = compiler(&format!("SCHEMA root; USE FROM middle (tool); END_SCHEMA; {middle}"));
    assert_eq!(codes(&listed.compile()), [(Severity::Error, Code::UnknownImport)]);
}

#[test]
fn interfaces_may_form_a_cycle() {
    let form = long_form(
        "SCHEMA root; USE FROM b; ENTITY x; next : z; END_ENTITY; END_SCHEMA;
         SCHEMA b; USE FROM c; ENTITY y; next : x; END_ENTITY; END_SCHEMA;
         SCHEMA c; USE FROM root; ENTITY z; next : y; END_ENTITY; END_SCHEMA;",
    );
    assert_eq!((names(&form, Declared), names(&form, Used)), (vec!["x"], vec!["y", "z"]));
}

#[test]
fn a_name_that_only_goes_round_a_cycle_is_one_error() {
    let text = "SCHEMA root; USE FROM b (x); END_SCHEMA; SCHEMA b; USE FROM root (x); END_SCHEMA;";
    let compilation = compiler(text).schema("root").compile();
    assert_eq!(codes(&compilation), [(Severity::Error, Code::UnknownImport)]);
}

#[test]
fn a_fault_is_an_error_only_where_the_root_reaches_it() {
    let parts = "SCHEMA parts; REFERENCE FROM absent (alloy);
        ENTITY bolt; END_ENTITY; ENTITY nut; metal : alloy; END_ENTITY;
        ENTITY pin; size : reel; END_ENTITY; END_SCHEMA;";
    let (error, warning) = (Severity::Error, Severity::Warning);
    for (item, schema, name) in
        [("bolt", warning, warning), ("nut", error, warning), ("pin", warning, error)]
    {
        let text = format!("SCHEMA root; USE FROM parts ({item}); END_SCHEMA; {parts}");
        let expected = [(schema, Code::MissingSchema), (name, Code::UnknownName)];
        assert_eq!(codes(&compiler(&text).compile()), expected, "{item}");
    }
}

#[test]
fn a_long_form_can_be_narrowed_to_some_entities() {
    let text = root("USE FROM parts;");
    let form = compiler(&text).entity("NUT").entity("tool").compile().long_form.unwrap();
    assert_eq!(names(&form, Used), ["mass", "nut", "part", "tool"]);

    let compilation = compiler(&text).entity("shelff").compile();
    assert_eq!(codes(&compilation), [(Severity::Error, Code::NoEntity)]);
    assert_eq!(compilation.diagnostics[0].help.as_deref(), Some("did you mean `shelf`?"));
    assert!(compilation.could_not_start());
}
