//! Long chains and cycles of declarations end in one error, not in a stack overflow.

use express_parser::diagnostic::{Code, Severity};

use crate::compiled::{codes, compiler};

/// `length` declarations, each defined by the next, for each way in which that can be written.
fn chains(length: usize, is_closed: bool) -> Vec<String> {
    let kinds = [
        ("ENTITY x# SUBTYPE OF (x@); END_ENTITY;", "ENTITY x#; END_ENTITY;"),
        ("TYPE x# = x@; END_TYPE;", "TYPE x# = REAL; END_TYPE;"),
        (
            "TYPE x# = EXTENSIBLE SELECT BASED_ON x@; END_TYPE;",
            "TYPE x# = EXTENSIBLE SELECT; END_TYPE;",
        ),
    ];
    let chain = |(link, end): (&str, &str)| {
        let declaration = |at: usize| {
            let form = if at + 1 < length || is_closed { link } else { end };
            form.replace('#', &at.to_string()).replace('@', &((at + 1) % length).to_string())
        };
        format!("SCHEMA s; {} END_SCHEMA;", (0..length).map(declaration).collect::<String>())
    };
    kinds.map(chain).into()
}

#[test]
fn a_cycle_is_one_error() {
    for text in [1, 2, 200].into_iter().flat_map(|length| chains(length, true)) {
        let found = codes(&compiler(&text).compile());
        assert_eq!(found, [(Severity::Error, Code::Cycle)], "{}", &text[..60]);
    }
}

#[test]
fn a_chain_past_the_limit_is_an_error() {
    for text in chains(100, false) {
        assert_eq!(codes(&compiler(&text).compile()), [], "{}", &text[..60]);
    }
    for text in chains(1000, false) {
        let mut found = codes(&compiler(&text).compile());
        found.dedup();
        assert_eq!(found, [(Severity::Error, Code::TooDeep)], "{}", &text[..60]);
    }
}

#[test]
fn a_ladder_of_diamonds_is_not_walked_path_by_path() {
    let rung = |n: usize| {
        let above = format!("SUBTYPE OF (l{n}, r{n})");
        format!(
            "ENTITY l{0} {above}; END_ENTITY; ENTITY r{0} {above}; WHERE x > 0; END_ENTITY;",
            n + 1
        )
    };
    let rungs: String = (0..60).map(rung).collect();
    let text = format!(
        "SCHEMA s; ENTITY l0; x : REAL; END_ENTITY; ENTITY r0; END_ENTITY; {rungs} END_SCHEMA;"
    );
    assert_eq!(compiler(&text).compile().long_form.unwrap().entities.len(), 122);
}
