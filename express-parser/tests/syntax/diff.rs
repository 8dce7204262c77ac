//! What counts as a change, and whom each kind touches.

use express_parser::Compiler;
use express_parser::diff::{self, Comparison, Touches};

use crate::parsed::schema;

const TYPES: &str = "
    ENTITY curve; END_ENTITY; ENTITY line SUBTYPE OF (curve); END_ENTITY; ENTITY point; END_ENTITY;
    TYPE span = REAL; END_TYPE; TYPE positive = span; WHERE SELF > 0; END_TYPE;
    TYPE shape = SELECT (curve, point); END_TYPE; TYPE any = SELECT (shape, span); END_TYPE;";

fn compare(old: String, new: String) -> Comparison {
    let [old, new] = [old, new].map(|text| Compiler::new().text("a.exp", text));
    diff::compare(&old, &new).unwrap()
}

fn whom(touches: Touches) -> String {
    let all = [(touches.code, "code"), (touches.files, "files"), (touches.verdicts, "verdicts")];
    all.iter().filter(|it| it.0).map(|it| it.1).collect::<Vec<_>>().join(" ")
}

/// A line for each detail, and for each change that has none.
fn lines(comparison: &Comparison) -> Vec<String> {
    let mut lines = Vec::new();
    for change in &comparison.changes {
        if change.details.is_empty() {
            let (action, kind) = (change.action.name(), change.kind.name());
            lines.push(format!("{action} {kind} {} [{}]", change.name, whom(change.touches)));
        }
        let details = change.details.iter();
        lines.extend(
            details.map(|it| format!("{}: {} [{}]", change.name, it.text, whom(it.touches))),
        );
    }
    lines
}

fn changes(old: &str, new: &str) -> Vec<String> {
    lines(&compare(schema(&format!("{TYPES} {old}")), schema(&format!("{new} {TYPES}"))))
}

fn entity_changes(old: &str, new: &str) -> Vec<String> {
    changes(&format!("ENTITY e {old} END_ENTITY;"), &format!("ENTITY e {new} END_ENTITY;"))
}

#[test]
fn spelling_is_no_change() {
    let old = "SCHEMA one; ENTITY a SUPERTYPE OF (ONEOF(b, c)); x, y : SET OF REAL;
        WHERE wr1 : ('ONE.B' IN TYPEOF(SELF)) AND (f(x) AND f(y)); SIZEOF(x) > 1; SIZEOF(y) > 2; END_ENTITY;
        ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;
        TYPE s = SELECT (b, c); END_TYPE;
        FUNCTION f(x : SET OF REAL) : BOOLEAN; LOCAL m, n : REAL := 1.0; END_LOCAL;
        REPEAT i := 1 TO 2; m := (m * n) + 1; END_REPEAT; RETURN (m > 0); END_FUNCTION; END_SCHEMA;";
    let new = "schema two; (* New. *) type S = select (C, B); end_type;
        function F(X : set of real) : boolean; local n : real := 1.; m : real := 10.0e-1; end_local;
        repeat i := 1 to 2 by 1; m := m * n + 1; end_repeat; return ((m > 0)); end_function;
        entity C subtype of (A); end_entity; entity B subtype of (A); end_entity;
        entity A supertype of ((oneof(c, b))); X : set [0:?] of real; y : set of real;
        where sizeof(y) > 2; sizeof(x) > 1; WR1 : (('TWO.' + 'B') in typeof(self)) and f(x) and f(y);
        end_entity; end_schema;";
    assert_eq!(lines(&compare(old.into(), new.into())), [""; 0]);
}

#[test]
fn strings_and_needed_parentheses_count() {
    for (old, new) in [
        ("x = 'ISO.A'", "x = 'DIN.A'"),
        ("x = 'a'", "x = 'A'"),
        ("'S.LINE' IN TYPEOF(x)", "'S.CURVE' IN TYPEOF(x)"),
        ("x - (x - 1) > 0", "x - x - 1 > 0"),
        ("x OR ((x XOR x) OR x)", "x OR x XOR x OR x"),
    ] {
        let [old, new] = [old, new].map(|rule| format!("; x : any; WHERE wr1 : {rule};"));
        assert_eq!(entity_changes(&old, &new), ["e: rule wr1 changed [verdicts]"], "{old}");
    }
}

#[test]
fn a_type_touches_files_only_if_it_is_narrower() {
    for (old, new, touched) in [
        ("line", "curve", "code"),
        ("curve", "line", "code files"),
        ("line", "shape", "code"),
        ("shape", "any", "code"),
        ("any", "shape", "code files"),
        ("span", "any", "code files"),
        ("positive", "span", "code verdicts"),
        ("span", "positive", "code files"),
        ("REAL", "span", "code"),
        ("INTEGER", "REAL", "code"),
        ("LOGICAL", "BOOLEAN", "code files"),
        ("STRING(5)", "STRING(9)", ""),
        ("STRING", "STRING(9)", "files"),
        ("SET [1:3] OF line", "BAG OF line", ""),
        ("LIST [1:?] OF line", "LIST [2:?] OF line", "files"),
        ("LIST OF line", "SET OF line", "files"),
        ("LIST OF curve", "LIST OF line", "code files"),
    ] {
        assert_eq!(
            entity_changes(&format!("; x : {old};"), &format!("; x : {new};")),
            [format!("e: attribute x was {old}, and is now {new} [{touched}]")]
        );
    }
}

#[test]
fn changes_to_an_entity_say_whom_they_touch() {
    for (old, new, expected) in [
        (";", "; x : REAL;", "attribute x added: REAL [code files]"),
        (";", "; x : OPTIONAL REAL;", "attribute x added: OPTIONAL REAL [files]"),
        (";", "; DERIVE x : REAL := 1.0;", "derived attribute x added: REAL []"),
        ("; x : REAL;", ";", "attribute x removed [code files]"),
        ("; x : REAL;", "; y : REAL;", "attribute x renamed to y [code]"),
        ("; x : REAL;", "; x : OPTIONAL REAL;", "attribute x is now OPTIONAL [code]"),
        ("; x : OPTIONAL REAL;", "; x : REAL;", "attribute x is now required [code files]"),
        (
            "; x, y : REAL;",
            "; y, x : REAL;",
            "the values of an instance were (x, y), and are now (y, x) [code files]",
        ),
        (
            "; x : REAL;",
            "; DERIVE x : REAL := 1.0;",
            "attribute x was explicit, and is now derived [code files verdicts]",
        ),
        (
            "; DERIVE x : REAL := 1.0;",
            "; DERIVE x : REAL := 2.0;",
            "attribute x is derived differently [verdicts]",
        ),
        (";", "ABSTRACT;", "is now ABSTRACT [code files]"),
        (";", "SUBTYPE OF (curve);", "supertype curve added [verdicts]"),
        ("SUBTYPE OF (curve);", ";", "supertype curve removed [code files verdicts]"),
        ("; x : REAL;", "; x : REAL; UNIQUE ur1 : x;", "UNIQUE rule ur1 added [verdicts]"),
        ("; WHERE wr1 : TRUE;", ";", "rule wr1 removed [code verdicts]"),
        ("; WHERE TRUE;", "; WHERE FALSE;", "rule 1 changed [verdicts]"),
    ] {
        assert_eq!(entity_changes(old, new), [format!("e: {expected}")]);
    }
}

#[test]
fn inherited_attributes_are_taken_into_account() {
    let base = "ENTITY base; x : curve; END_ENTITY;";
    let [plain, narrowed, derived, moved] = [
        "SUBTYPE OF (base);",
        "SUBTYPE OF (base); SELF\\base.x : line;",
        "SUBTYPE OF (base); DERIVE SELF\\base.x : curve := ?;",
        "; x : curve;",
    ]
    .map(|rest| format!("{base} ENTITY e {rest} END_ENTITY;"));
    assert_eq!(
        changes(&plain, &narrowed)[1],
        "e: attribute x was curve, and is now line [code files]"
    );
    assert_eq!(
        changes(&plain, &derived)[1],
        "e: attribute x was explicit, and is now derived [code files verdicts]"
    );
    assert_eq!(
        changes(&moved, &plain),
        ["e: supertype base added [verdicts]", "e: attribute x is now inherited []"]
    );
}

#[test]
fn members_and_items_are_named() {
    let ty = |underlying| format!("TYPE t = {underlying}; END_TYPE;");
    assert_eq!(
        changes(&ty("SELECT (line, point)"), &ty("SELECT (curve)")),
        [
            "t: member line removed [code]",
            "t: member point removed [code files]",
            "t: member curve added [code]"
        ]
    );
    assert_eq!(
        changes(&ty("ENUMERATION OF (a, b, c)"), &ty("ENUMERATION OF (c, b, d)")),
        [
            "t: item a removed [code files]",
            "t: item d added [code]",
            "t: its items compare in another order [verdicts]"
        ]
    );
}

#[test]
fn breaking_changes_come_first() {
    assert_eq!(
        changes(
            "ENTITY z; END_ENTITY;",
            "ENTITY a; END_ENTITY; RULE r FOR (a); WHERE TRUE; END_RULE;"
        ),
        ["removed entity z [code files]", "added rule r [verdicts]", "added entity a []"]
    );
}

#[test]
fn a_changed_function_lists_the_rules_that_depend_on_it() {
    let edition = |value| {
        schema(&format!(
            "FUNCTION inner : REAL; RETURN ({value}); END_FUNCTION;
             FUNCTION outer(x : REAL) : REAL; RETURN (outer(x) + inner); END_FUNCTION;
             ENTITY e; x : REAL; DERIVE d : REAL := inner; WHERE direct : outer(x) > 0; free : x > 0; END_ENTITY;
             ENTITY user; it : e; WHERE it.d > 0; END_ENTITY;
             RULE r FOR (e); LOCAL n : REAL := inner; END_LOCAL; WHERE wr1 : n > 0; END_RULE;"
        ))
    };
    let comparison = compare(edition("1.0"), edition("2.0"));
    assert_eq!(lines(&comparison), ["inner: body changed [verdicts]"]);
    assert_eq!(comparison.changes[0].dependents, ["e.d", "e.direct", "r.wr1", "user.1"]);
}

#[test]
fn imports_are_compared_if_they_are_at_hand_and_else_the_interfaces() {
    let root = |items| format!("SCHEMA root; USE FROM parts ({items}); END_SCHEMA;");
    let parts = |ty| {
        format!("SCHEMA parts; ENTITY a; x : {ty}; END_ENTITY; ENTITY b; END_ENTITY; END_SCHEMA;")
    };

    let whole = compare(root("a") + &parts("REAL"), root("a, b") + &parts("INTEGER"));
    assert!(!whole.is_partial);
    assert_eq!(
        lines(&whole),
        ["a: attribute x was REAL, and is now INTEGER [code files]", "added entity b []"]
    );

    let partial = compare(root("a"), root("a, b"));
    assert!(partial.is_partial);
    assert_eq!(lines(&partial), ["parts: USE of b added []"]);
}

#[test]
fn cycles_are_survived() {
    let edition = |ty| {
        format!(
            "ENTITY a SUBTYPE OF (b); x : {ty}; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
             TYPE t = u; END_TYPE; TYPE u = t; END_TYPE;"
        )
    };
    assert_eq!(
        changes(&edition("REAL"), &edition("t")),
        ["a: attribute x was REAL, and is now t [code files]"]
    );
}

#[test]
fn an_extension_changes_its_base() {
    let edition = |items| {
        format!(
            "TYPE base = EXTENSIBLE ENUMERATION OF (a); END_TYPE;
             TYPE more = ENUMERATION BASED_ON base WITH ({items}); END_TYPE;"
        )
    };
    assert_eq!(
        changes(&edition("b"), &edition("b, c")),
        ["base: item c added [code]", "more: item c added [code]"]
    );
}

#[test]
fn only_a_block_that_groups_statements_counts() {
    let function = |body| {
        format!(
            "FUNCTION f(x : REAL) : REAL; CASE x OF 1 : {body} END_CASE; RETURN (x); END_FUNCTION;"
        )
    };
    let plain = function("x := 2; 2 : x := 3;");
    assert_eq!(changes(&plain, &function("BEGIN ; BEGIN x := 2; END; END; 2 : x := 3;")), [""; 0]);
    assert_eq!(
        changes(&plain, &function("BEGIN x := 2; x := 3; END; 2 : ;")),
        ["f: body changed [verdicts]"]
    );
}

#[test]
fn a_prefix_counts_if_it_decides_whether_a_string_names_anything() {
    let rule = |string| format!("; x : any; WHERE wr1 : '{string}' IN TYPEOF(x);");
    assert_eq!(
        entity_changes(&rule("OLD.LINE"), &rule("S.LINE")),
        ["e: rule wr1 changed [verdicts]"]
    );
    assert_eq!(entity_changes(&rule("s.line"), &rule("S.LINE")), [""; 0]);
    let entity = format!("{TYPES} ENTITY e {} END_ENTITY; END_SCHEMA;", rule("S.LINE"));
    let renamed = compare(format!("SCHEMA s; {entity}"), format!("SCHEMA t; {entity}"));
    assert_eq!(lines(&renamed), ["e: rule wr1 changed [verdicts]"]);
}

#[test]
fn a_constraint_is_compared_by_what_it_rules_out() {
    let edition = |head: &str, rest: &str| {
        let subtypes = ["a", "b", "c"].map(|it| format!("ENTITY {it} SUBTYPE OF (e); END_ENTITY;"));
        format!("ENTITY e {head}; END_ENTITY; {} {rest}", subtypes.concat())
    };
    let constraint =
        |body| edition("", &format!("SUBTYPE_CONSTRAINT k FOR e; {body}; END_SUBTYPE_CONSTRAINT;"));
    let head = |head| edition(head, "");
    let rule = "RULE r FOR (e); WHERE
        SIZEOF(QUERY(p <* e | SIZEOF(['S.B', 'S.A'] * TYPEOF(p)) = 0)) = 0; END_RULE;";
    for (old, new) in [
        (
            head("ABSTRACT SUPERTYPE OF (ONEOF (a, b))"),
            constraint("ABSTRACT SUPERTYPE; ONEOF (b, a)"),
        ),
        (
            head("SUPERTYPE OF (ONEOF (a, b ANDOR c))"),
            constraint("ONEOF (a, b) ANDOR ONEOF (a, c)"),
        ),
        (head("SUPERTYPE OF (a ANDOR b)"), head("")),
        (head("ABSTRACT"), constraint("TOTAL_OVER (a, b, c)")),
        (edition("", rule), constraint("TOTAL_OVER (a, b)")),
    ] {
        assert_eq!(changes(&old, &new), [""; 0], "{new}");
    }
    for (old, new, expected) in [
        (
            "ONEOF (a, b)",
            "ONEOF (a, b, c)",
            "subtype c may no longer be combined with a, b [verdicts]",
        ),
        ("a ANDOR b", "a AND b", "its subtypes may be combined differently [verdicts]"),
        ("a", "TOTAL_OVER (a)", "is now TOTAL_OVER (a) [verdicts]"),
        ("a", "ABSTRACT SUPERTYPE", "is now ABSTRACT [code files]"),
    ] {
        assert_eq!(changes(&constraint(old), &constraint(new)), [format!("e: {expected}")]);
    }
}

#[test]
fn an_extension_and_its_spelling_of_1994_differ_only_in_code() {
    let of_2004 = "TYPE base = EXTENSIBLE SELECT; END_TYPE;
        TYPE one = SELECT BASED_ON base WITH (curve); END_TYPE;
        TYPE two = SELECT BASED_ON base WITH (point); END_TYPE;";
    let of_1994 = |excluded| {
        format!(
            "TYPE base = SELECT (curve, point); END_TYPE;
             TYPE one = base; WHERE wr1 : NOT ('S.{excluded}' IN TYPEOF(SELF)); END_TYPE;"
        )
    };
    assert_eq!(
        changes(of_2004, &of_1994("POINT")),
        ["removed type two [code]", "one: was a SELECT, and is now base [code]"]
    );
    assert_eq!(
        changes(of_2004, &of_1994("LINE"))[2..],
        ["one: no longer admits line [files]", "one: now also admits point [verdicts]"]
    );
}

#[test]
fn renamed_is_a_redeclaration_and_a_derived_attribute() {
    let edition = |rest| {
        format!(
            "ENTITY base; x : curve; END_ENTITY; ENTITY e SUBTYPE OF (base); {rest} WHERE EXISTS(y); END_ENTITY;"
        )
    };
    let of_1994 = edition("SELF\\base.x : line; DERIVE y : line := SELF\\base.x;");
    assert_eq!(changes(&of_1994, &edition("SELF\\base.x RENAMED y : line;")), [""; 0]);
}
