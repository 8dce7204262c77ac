//! Each restriction of the standard, on a schema that breaks it and on one that nearly does.

use express_parser::diagnostic::Code::{self, *};

use crate::compiled::{compiler, report};

const COMMON: &str = "
    TYPE colour = ENUMERATION OF (red, green); END_TYPE;
    TYPE size = ENUMERATION OF (small, large); END_TYPE;
    TYPE growing = EXTENSIBLE ENUMERATION OF (first, second); END_TYPE;
    TYPE span = REAL; END_TYPE;
    TYPE gap = span; WHERE SELF > 0; END_TYPE;
    TYPE either = SELECT (left, right, span); END_TYPE;
    TYPE narrow = SELECT (left, gap); END_TYPE;
    ENTITY top; n : INTEGER; DERIVE twice : INTEGER := 2 * n; END_ENTITY;
    ENTITY left SUBTYPE OF (top); END_ENTITY;
    ENTITY right SUBTYPE OF (top); END_ENTITY;
    ENTITY other; END_ENTITY;";

#[track_caller]
fn assert_draws(declarations: &str, expected: &[Code]) {
    let compilation = compiler(&format!("SCHEMA s; {COMMON} {declarations} END_SCHEMA;")).compile();
    let codes: Vec<_> = compilation.diagnostics.iter().map(|it| it.code).collect();
    assert_eq!(codes, expected, "{declarations}\n{}", report(&compilation));
    assert!(compilation.long_form.is_some(), "{declarations}");
}

fn redeclared(old: &str, new: &str) -> String {
    format!(
        "ENTITY a; x : {old}; END_ENTITY; ENTITY b SUBTYPE OF (a); SELF\\a.x : {new}; END_ENTITY;"
    )
}

fn function(body: &str) -> String {
    format!(
        "PROCEDURE bump (VAR n : INTEGER); n := n + 1; END_PROCEDURE;
         FUNCTION f (c : colour; g : growing; t : top; o : other; r : REAL; b : BOOLEAN) : LOGICAL;
           LOCAL n : INTEGER; s : SET OF INTEGER := []; l : LIST OF INTEGER := []; END_LOCAL;
           {body}; RETURN (TRUE);
         END_FUNCTION;"
    )
}

#[test]
fn a_redeclaration_may_narrow_and_not_widen() {
    for (wide, narrow) in [
        ("NUMBER", "REAL"),
        ("REAL", "INTEGER"),
        ("LOGICAL", "BOOLEAN"),
        ("top", "left"),
        ("span", "gap"),
        ("either", "narrow"),
        ("either", "left"),
        ("STRING", "STRING (9)"),
        ("STRING (9)", "STRING (8) FIXED"),
        ("BAG OF top", "SET OF top"),
        ("LIST [0:9] OF top", "LIST [1:2] OF top"),
        ("LIST OF top", "LIST OF UNIQUE top"),
        ("LIST OF SET OF top", "LIST OF SET OF left"),
        ("ARRAY [1:2] OF OPTIONAL top", "ARRAY [1:2] OF top"),
    ] {
        assert_draws(&redeclared(wide, narrow), &[]);
        assert_draws(&redeclared(narrow, wide), &[InvalidRedeclaration]);
    }
    for (old, new) in [
        ("left", "right"),
        ("ARRAY [1:3] OF top", "ARRAY [1:2] OF top"),
        ("LIST OF top", "SET OF top"),
    ] {
        assert_draws(&redeclared(old, new), &[InvalidRedeclaration]);
    }
}

#[test]
fn a_redeclaration_is_held_to_each_earlier_one() {
    let third = "ENTITY c SUBTYPE OF (b); SELF\\a.x : REAL; END_ENTITY;";
    assert_draws(&(redeclared("NUMBER", "INTEGER") + third), &[InvalidRedeclaration]);
}

#[test]
fn a_redeclaration_keeps_the_kind_and_takes_no_other_name() {
    let base =
        "ENTITY u; t : a; END_ENTITY; ENTITY a; x, y : u; END_ENTITY; ENTITY b SUBTYPE OF (a);";
    assert_draws(
        &format!("{base} INVERSE SELF\\a.x : u FOR t; END_ENTITY;"),
        &[InvalidRedeclaration],
    );
    assert_draws(&format!("{base} SELF\\a.x RENAMED y : u; END_ENTITY;"), &[ShadowedAttribute]);
    assert_draws(&format!("{base} SELF\\a.x RENAMED z : u; END_ENTITY;"), &[]);
}

#[test]
fn a_constructed_type_has_values_of_the_kind_that_it_promises() {
    assert_draws("TYPE t = SELECT; END_TYPE;", &[Nonstandard]);
    assert_draws("TYPE t = EXTENSIBLE SELECT; END_TYPE;", &[]);
    assert_draws("TYPE t = EXTENSIBLE GENERIC_ENTITY SELECT (span); END_TYPE;", &[NotExtensible]);
    assert_draws("TYPE t = EXTENSIBLE GENERIC_ENTITY SELECT (top); END_TYPE;", &[]);
}

#[test]
fn a_domain_rule_reads_its_subject() {
    assert_draws("TYPE t = REAL; WHERE 1 > 0; END_TYPE;", &[Nonstandard]);
    assert_draws("ENTITY e; x : REAL; WHERE x > 0; END_ENTITY;", &[]);
}

#[test]
fn operands_are_of_types_that_go_together() {
    for (faulty, code, sound) in [
        ("s < s", TypeMismatch, "s <= s"),
        ("l <= l", TypeMismatch, "l = l"),
        ("c = size.small", TypeMismatch, "c = colour.red"),
        ("g < second", TypeMismatch, "c < green"),
        ("{first <= g <= g}", TypeMismatch, "{red <= c <= c}"),
        ("t :=: o", TypeMismatch, "t :=: t"),
        ("'a' IN s", TypeMismatch, "r IN s"),
        ("VALUE_IN(s, t)", TypeMismatch, "VALUE_IN(s, n)"),
        ("s + 'a' = s", TypeMismatch, "s + n = s"),
        ("s * ['a'] = s", TypeMismatch, "s * [1] = s"),
        ("l * s = s", Nonstandard, "l + l = l"),
        ("l[1:2] = l", TypeMismatch, "l[1] = n"),
        ("l[1.5] = n", TypeMismatch, "l[n] = n"),
        ("NVL(n, 'a') = n", TypeMismatch, "NVL(n, r) = n"),
        ("SIZEOF(ROLESOF(n)) = 0", TypeMismatch, "SIZEOF(ROLESOF(t)) = 0"),
        ("top(1) || left() || top(2) = t", Duplicate, "top(1) || left() = t"),
    ] {
        let codes = if faulty.starts_with('{') { &[code; 2][..] } else { &[code] };
        assert_draws(&function(&format!("b := {faulty}")), codes);
        assert_draws(&function(&format!("b := {sound}")), &[]);
    }
}

#[test]
fn statements_change_only_what_can_be_changed_and_to_what_fits() {
    for (faulty, code, sound) in [
        (
            "REPEAT i := 1 TO 3; i := 5; END_REPEAT",
            Misplaced,
            "REPEAT i := 1 TO 3; n := i; END_REPEAT",
        ),
        ("REPEAT i := 1 TO 3; bump(i); END_REPEAT", Misplaced, "bump(n)"),
        ("t.twice := 1", Misplaced, "t.n := 1"),
        ("n := 1.5", TypeMismatch, "n := r"),
        ("b := UNKNOWN", TypeMismatch, "b := n > 0"),
        ("c := size.small", TypeMismatch, "c := red"),
        ("s := [1, 'a']", TypeMismatch, "s := [1, n]"),
        ("INSERT(s, 1, 0)", TypeMismatch, "INSERT(l, 1, 0)"),
        ("INSERT(l, 'a', 0)", TypeMismatch, "REMOVE(l, 1)"),
        (
            "CASE c OF size.small : n := 1; END_CASE",
            TypeMismatch,
            "CASE c OF red : n := 1; END_CASE",
        ),
    ] {
        assert_draws(&function(faulty), &[code]);
        assert_draws(&function(sound), &[]);
    }
}
