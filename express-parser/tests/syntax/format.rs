//! The style, by example: `format.exp` is formatted, and has every construct.

use crate::parsed::{Parsed, assert_same, schema};

const EXAMPLE: &str = include_str!("format.exp");

#[test]
fn the_example_is_formatted() {
    let parsed = Parsed::valid(EXAMPLE);
    assert_same(parsed.sources[parsed.file.id].text(), &parsed.format(), "the example");
}

#[test]
fn indentation_and_the_case_of_keywords_do_not_matter() {
    let flat: Vec<_> = EXAMPLE.lines().map(str::trim).collect();
    let mangled = flat.join("\n").replace("SIZEOF", "sizeof").replace("BASED_ON", "Based_On");
    assert_same(&Parsed::valid(EXAMPLE).format(), &Parsed::valid(mangled).format(), "the example");
}

#[test]
fn tokens_are_never_joined_into_others() {
    for value in ["- -1", "1 - -1", "1 .e5", "'a\nb' .c"] {
        let text = schema(&format!("CONSTANT c : REAL := {value}; END_CONSTANT;"));
        Parsed::valid(text).assert_formats_faithfully(value);
    }
}

#[test]
fn a_file_with_a_syntax_error_is_refused() {
    let parsed = Parsed::new("SCHEMA s; ENTITY");
    let errors = express_parser::syntax::format(&parsed.sources[parsed.file.id]).unwrap_err();
    assert_eq!(errors, parsed.diagnostics);
}
