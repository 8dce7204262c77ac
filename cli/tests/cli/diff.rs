//! `expressc diff`

use serde_json::json;

use crate::scratch::Scratch;

const OLD: &str = "SCHEMA s; ENTITY hex_bolt; type_ : STRING; id : REAL;
    WHERE wr1 : is_sound(id); END_ENTITY;
    FUNCTION is_sound(x : REAL) : LOGICAL; RETURN (x > 0); END_FUNCTION; END_SCHEMA;";

fn editions(new: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("old.exp", OLD).write("new.exp", new);
    scratch
}

#[test]
fn the_status_says_whether_anything_changed_or_broke() {
    for (new, any, breaking) in [
        (OLD.to_lowercase(), 0, 0),
        (OLD.replace("x > 0", "x > 1"), 1, 0),
        (OLD.replace("END_SCHEMA", "ENTITY nut; END_ENTITY; END_SCHEMA"), 1, 0),
        (OLD.replace("id : REAL", "id : INTEGER"), 1, 1),
        (OLD.replace("END_ENTITY", "END"), 2, 2),
    ] {
        let scratch = editions(&new);
        scratch.run("diff old.exp new.exp").exits(any);
        scratch.run("diff old.exp new.exp --fail-on breaking").exits(breaking);
    }
}

#[test]
fn json_names_the_rust_items_and_the_dependent_rules() {
    let scratch = editions(&OLD.replace("id : REAL", "id : INTEGER").replace("x > 0", "x > 1"));
    let changes = &scratch.run("diff old.exp new.exp --format json").exits(1).json()["changes"];
    let expected = json!([
        {
            "change": "changed", "kind": "entity", "name": "hex_bolt", "breaking": true,
            "details": ["attribute id was REAL, and is now INTEGER"],
            "touches": ["code", "files"], "dependents": [],
            "rust_items": ["HexBolt", "HexBolt::ID", "HexBolt::id_", "HexBolt::new"],
            "broken_items": ["HexBolt::ID", "HexBolt::id_", "HexBolt::new"],
        },
        {
            "change": "changed", "kind": "function", "name": "is_sound", "breaking": false,
            "details": ["body changed"],
            "touches": ["verdicts"], "rust_items": ["is_sound"], "dependents": ["hex_bolt.wr1"],
            "broken_items": [],
        },
    ]);
    assert_eq!(*changes, expected);
}

#[test]
fn a_job_that_cannot_be_done_still_prints_a_document() {
    let run = editions("").run("diff old.exp none.exp --format json").exits(2).notes("none.exp");
    assert_eq!(run.json()["changes"], json!([]));
}

#[test]
fn each_side_has_its_own_search_path() {
    let scratch = Scratch::new();
    scratch.write("root.exp", "SCHEMA root; USE FROM s (hex_bolt); END_SCHEMA;");
    scratch.write("e1/s.exp", OLD).write("e2/s.exp", OLD.replace("type_ : STRING;", ""));
    scratch.run("diff root.exp root.exp").exits(0).prints("was not compared");
    scratch.run("diff root.exp root.exp --old-include e1 --new-include e2").exits(1).prints(
        "attribute type_ removed  [code: HexBolt::TYPE, HexBolt::new, HexBolt::type_, files]",
    );
}

#[test]
fn one_schema_of_several_is_chosen_by_name() {
    let scratch = editions(&format!("SCHEMA other; END_SCHEMA; {OLD}"));
    scratch.run("diff old.exp new.exp").exits(2).notes("--schema");
    scratch.run("diff old.exp new.exp --schema s").exits(0);
}

#[test]
fn code_is_what_the_bindings_lose() {
    let entities = |all: &[&str]| {
        let all: String = all.iter().map(|it| format!("ENTITY {it}; END_ENTITY; ")).collect();
        format!("SCHEMA s; {all} END_SCHEMA;")
    };
    for (old, new, broken) in [
        (&["IfcWall"][..], &["IFCWALL"][..], &["IfcWall"][..]),
        (&["point_2d"], &["point_2d", "point2d"], &["Point2d"]),
        (&["point_2d"], &["point2d"], &[]),
        (&["a", "b SUBTYPE OF (a)"], &["a", "b"], &["B as A", "B::part"]),
        (&["a; x, y : REAL"], &["a; y, x : REAL"], &["A::new"]),
        (&["a; x : REAL"], &["a; y : REAL"], &["A::X", "A::x"]),
        (
            &["a ABSTRACT", "b SUBTYPE OF (a); DERIVE x : REAL := 1.0"],
            &["a ABSTRACT; DERIVE x : REAL := 1.0", "b SUBTYPE OF (a)"],
            &[],
        ),
        (
            &["a; x : REAL", "b SUBTYPE OF (a)"],
            &["a; x : OPTIONAL REAL", "b SUBTYPE OF (a)"],
            &["A::X", "A::new", "A::x", "B::X", "B::new"],
        ),
    ] {
        let scratch = Scratch::new();
        scratch.write("old.exp", entities(old)).write("new.exp", entities(new));
        let report = scratch.run("diff old.exp new.exp --format json").exits(1).json();
        let changes = report["changes"].as_array().unwrap().iter();
        let items: Vec<_> = changes.flat_map(|it| it["broken_items"].as_array().unwrap()).collect();
        assert_eq!(items, broken, "{new:?}");
    }
}

#[test]
fn a_respelled_accessor_is_told_with_its_new_name() {
    let scratch = editions(&OLD.replace("type_ :", "HeadorTail :"));
    scratch.write("newer.exp", OLD.replace("type_ :", "HeadOrTail :"));
    scratch
        .run("diff new.exp newer.exp")
        .exits(1)
        .prints("now spelled HexBolt::head_or_tail in Rust  [code: HexBolt::heador_tail]");
}
