//! Nesting up to the limit works through the whole front end; past it comes one clear error.

use express_parser::diagnostic::Code;
use express_parser::syntax::MAX_DEPTH;
use express_parser::{Compiler, diff};

use crate::parsed::{Parsed, schema};

/// Every kind of nesting, `depth` levels deep.
fn nested(depth: usize) -> Vec<(&'static str, String)> {
    let around =
        |open: &str, core: &str, close: &str| open.repeat(depth) + core + &close.repeat(depth);
    let body = |statements: String| {
        format!("FUNCTION f(x : GENERIC) : GENERIC; {statements} RETURN (x); END_FUNCTION;")
    };
    let value = |expression: String| body(format!("x := {expression};"));
    let subtypes = around("ONEOF(", "b", ")");
    let declarations = [
        ("parentheses", value(around("(", "x", ")"))),
        ("aggregates", value(around("[", "x", "]"))),
        ("calls", value(around("f(", "x", ")"))),
        ("indices", value(around("x[", "1", "]"))),
        ("intervals", value(around("{1 < ", "x", " < 2}"))),
        ("queries", value(around("QUERY(y <* ", "x", " | TRUE)"))),
        ("operators", value(around("", "x", " + x"))),
        ("strings", value(around("", "'a'", " + 'a'"))),
        ("qualifiers", value(around("", "x", "[1]"))),
        ("negations", value(around("NOT ", "x", ""))),
        ("conditions", body(around("IF TRUE THEN ", ";", " END_IF;"))),
        ("cases", body(around("CASE x OF 1 : ", ";", " END_CASE;"))),
        ("loops", body(around("REPEAT; ", "ESCAPE;", " END_REPEAT;"))),
        ("blocks", body(around("BEGIN ", ";", " END;"))),
        ("procedures", around("PROCEDURE p; ", "", " END_PROCEDURE;")),
        ("types", format!("TYPE t = {}; END_TYPE;", around("LIST OF ", "REAL", ""))),
        (
            "subtypes",
            format!(
                "ENTITY a SUPERTYPE OF ({subtypes}); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;"
            ),
        ),
    ];
    declarations.map(|(kind, text)| (kind, schema(&text))).into()
}

#[test]
fn nesting_near_the_limit_is_compiled_formatted_and_compared() {
    for (kind, text) in nested(MAX_DEPTH - 4) {
        assert!(Parsed::valid(Parsed::valid(&text).format()).file.schemas.len() == 1, "{kind}");
        let compiler = Compiler::new().text("a.exp", text);
        let long_form = compiler.compile().long_form.expect(kind);
        // `NOT NOT x` is printed as the standard wants it, `NOT (NOT x)`, which is twice as deep.
        assert_eq!(Parsed::new(long_form.to_express()).errors().is_empty(), kind != "negations");
        assert_eq!(diff::compare(&compiler, &compiler).unwrap().changes, [], "{kind}");
    }
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    for (kind, text) in nested(MAX_DEPTH + 1).into_iter().chain(nested(5_000)) {
        assert_eq!(Parsed::new(text).errors(), [(Code::TooDeep, 2)], "{kind}");
    }
}

#[test]
fn chains_within_brackets_add_up() {
    let level = format!("{}(", "NOT ".repeat(200));
    let chains =
        (0..200).fold("x".to_owned(), |inner, _| format!("({inner}{})", " + 1".repeat(200)));
    for value in [level.repeat(200) + "x" + &")".repeat(200), chains] {
        let text = schema(&format!("CONSTANT c : REAL := {value}; END_CONSTANT;"));
        assert_eq!(Parsed::new(text).errors(), [(Code::TooDeep, 2)]);
    }
}

#[test]
fn a_flood_of_openers_is_one_error() {
    for (opener, code) in [("( ", Code::TooDeep), ("(*", Code::Unbalanced)] {
        let text = format!("SCHEMA s; CONSTANT c : REAL := {}", opener.repeat(100_000));
        let parsed = Parsed::new(text);
        assert_eq!(parsed.errors(), [(code, 1)]);
        assert!(parsed.report().len() < 2000);
    }
}

#[test]
fn a_declaration_reports_only_so_many_errors() {
    let parsed =
        Parsed::new(schema(&format!("ENTITY e; WHERE\n{}END_ENTITY;", "a : 1 +;\n".repeat(500))));
    assert_eq!(parsed.errors().len(), 32);
    assert!(parsed.report().contains("too many errors"));
}
