//! A pattern matches what a function means, however it is worded.

use express_parser::Compiler;
use express_plan::Planner;

use crate::{function, long_form, schema_text};

const WALKS: [&str; 3] = ["wholes", "owners", "owners_of_pieces"];

/// The functions of `walks.exp` that become a walk after an edit of its text.
#[track_caller]
fn walks_after(old: &str, new: &str) -> Vec<&'static str> {
    let text = schema_text("walks");
    assert!(text.contains(old), "{old}");
    let form = long_form(Compiler::new().text("walks.exp", text.replace(old, new)));
    let planner = Planner::new(&form, true);
    let all = WALKS.into_iter().chain(["later_wholes", "shared_owners"]);
    all.filter(|name| function(&planner, name).unwrap().walk.is_some()).collect()
}

#[test]
fn rewordings_keep_each_walk() {
    for (old, new) in [
        ("barred + piece", "piece + barred"),
        ("barred + piece", "barred + [piece]"),
        ("SIZEOF(pending) > 0", "SIZEOF(pending) >= 1"),
        ("SIZEOF(pending) > 0", "0 < SIZEOF(pending)"),
        ("SIZEOF(pending) > 0", "SIZEOF(pending) <> 0"),
        ("SIZEOF(pending) > 0", "NOT (SIZEOF(pending) = 0)"),
        ("k := 1 TO SIZEOF(above)", "k := LOINDEX(above) TO HIINDEX(above)"),
        ("k := 1 TO SIZEOF(above)", "k := 1 TO SIZEOF(above) BY 1"),
        ("pending[1]", "pending[LOINDEX(pending)]"),
        ("seen + current", "current + seen"),
        ("found + direct[k]", "direct[k] + found"),
        ("current.pieces + pending", "pending + current.pieces"),
    ] {
        assert_eq!(walks_after(old, new), WALKS, "{new}");
    }
}

#[test]
fn another_meaning_is_no_walk() {
    assert_eq!(walks_after("SIZEOF(pending) > 0", "SIZEOF(pending) > 1"), WALKS[..2]);
    assert_eq!(walks_after("pending[1]", "pending[2]"), WALKS[..2]);
    assert_eq!(walks_after("barred + piece", "barred"), WALKS[2..]);
    assert_eq!(walks_after("wholes(above[k], behind)", "wholes(above[k], [])"), WALKS[2..]);
}

#[test]
fn a_derived_value_is_promised_only_by_returns_that_all_fit() {
    let is_promised = |declared: &str, result: &str| {
        let text = format!(
            "SCHEMA s; ENTITY curve; END_ENTITY; ENTITY line SUBTYPE OF (curve); END_ENTITY;
             ENTITY frame; c : curve; l : line; DERIVE d : {declared} := f(c, l); END_ENTITY;
             FUNCTION f (c : curve; l : line) : {declared};
               IF NOT EXISTS(c) THEN RETURN (?); END_IF; RETURN ({result});
             END_FUNCTION; END_SCHEMA;"
        );
        let form = long_form(Compiler::new().text("s.exp", text));
        let planner = Planner::new(&form, true);
        planner.derivations().all(|(id, _)| planner.is_promised(id))
    };
    assert!(is_promised("curve", "l") && is_promised("LIST [2:2] OF curve", "[c, l]"));
    for (declared, result) in [
        ("line", "c"),
        ("LIST [2:2] OF line", "[c, l]"),
        ("LIST [2:2] OF curve", "[c]"),
        ("LIST [2:2] OF curve", "[c, l : 2]"),
        ("LIST [2:2] OF UNIQUE curve", "[c, l]"),
        ("SET [2:2] OF curve", "[c, l]"),
        ("STRING(1)", "'ab'"),
    ] {
        assert!(!is_promised(declared, result), "{declared} := {result}");
    }
}
