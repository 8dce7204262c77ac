//! Which remark documents what.

use express_parser::syntax::ast::{DeclarationKind, Underlying};

use crate::parsed::{Parsed, schema};

/// Each documented declaration and member, as `name: remark`.
fn documented(declarations: &str) -> Vec<String> {
    let parsed = Parsed::valid(schema(declarations));
    let mut all = Vec::new();
    for declaration in &parsed.file.schemas[0].declarations {
        all.push((Some(&declaration.name), &declaration.remark));
        match &declaration.kind {
            DeclarationKind::Entity(entity) => {
                all.extend(entity.attributes.iter().map(|it| (Some(&it.name), &it.remark)));
                all.extend(entity.unique.iter().map(|it| (it.label.as_ref(), &it.remark)));
                all.extend(entity.rules.iter().map(|it| (it.label.as_ref(), &it.remark)));
            }
            DeclarationKind::Type(defined) => {
                if let Underlying::Enumeration(enumeration) = &defined.underlying {
                    all.extend(enumeration.items.iter().map(|it| (Some(&it.name), &it.remark)));
                }
            }
            _ => {}
        }
    }
    all.iter()
        .filter_map(|(name, remark)| Some(format!("{}: {}", (*name)?, remark.as_ref()?)))
        .collect()
}

#[test]
fn a_remark_documents_what_it_trails_or_stands_above() {
    let text = "
(* A section. *)

-- A point
-- in space.
ENTITY point;
  x : REAL; -- East,
            -- in metres.
  -- North.
  y : REAL;
  z : REAL;
UNIQUE
  ur1 : x; (* No twins. *)
WHERE
  wr1 : -- Positive.
    x > 0;
END_ENTITY; -- point
ENTITY line; -- Straight.
END_ENTITY;";
    assert_eq!(
        documented(text),
        [
            "point: A point\nin space.",
            "x: East,\nin metres.",
            "y: North.",
            "ur1: No twins.",
            "wr1: Positive.",
            "line: Straight."
        ]
    );
}

#[test]
fn a_remark_after_an_enumeration_goes_with_the_others() {
    let items = "TYPE t = ENUMERATION OF (a, -- First.\n b); -- Last.\nEND_TYPE;";
    assert_eq!(documented(items), ["a: First.", "b: Last."]);
    assert_eq!(documented("TYPE t = ENUMERATION OF (a, b); -- Both.\nEND_TYPE;"), ["t: Both."]);
}

#[test]
fn a_tag_is_looked_up_from_the_scope_that_it_stands_in() {
    let text = r#"
ENTITY a; x : REAL; --"x" Of a.
WHERE wr1 : x > 0; END_ENTITY;
-- Untagged.
ENTITY b; x : REAL; END_ENTITY;
(*"S.B.X" Of b. *) (*"a.wr1" Positive. *) (*"b" One. *) (*"s.b" Two. *) (*"nothing" Lost. *)
ENTITY c; END_ENTITY;"#;
    assert_eq!(documented(text), ["x: Of a.", "wr1: Positive.", "b: One.\n\nTwo.", "x: Of b."]);
}

#[test]
fn margins_and_decoration_are_dropped() {
    let text = "(*********\n * Title\n *   indented\n *********)\nENTITY e; END_ENTITY;";
    assert_eq!(documented(text), ["e: Title\n  indented"]);
}

#[test]
fn the_tags_of_iso_are_understood() {
    let text = r#"
-- Untagged.
ENTITY a; x : REAL; UNIQUE ur1 : x; WHERE wr1 : x > 0; END_ENTITY;
ENTITY b SUBTYPE OF (a); SELF\a.x : INTEGER; END_ENTITY;
FUNCTION f(n : REAL) : REAL; RETURN (n); END_FUNCTION;
(*"s.a.__example" One. *) (*"s.a.ip:IP1" Two. *) (*"s.a.wr:IP2" Three. *) (*"s.a.__figure" a.svg *)
(*"s.a.wr:WR1.__note" Aside. *) (*"s.a.wr:WR1"
**x** is positive.
*) (*"s.a.ur:UR1" Single. *) (*"s.b.SELF\a.x" Whole. *) (*"s.f.n" Any. *)"#;
    assert_eq!(Parsed::new(schema(text)).report(), "");
    assert_eq!(
        documented(text),
        [
            "a: Untagged.\n\nEXAMPLE: One.\n\nInformal proposition IP1: Two.\n\nInformal proposition IP2: Three.",
            "ur1: Single.",
            "wr1: **x** is positive.\n\nNOTE: Aside.",
            "x: Whole.",
            "f: *n*: Any.",
        ]
    );
}
