//! Allowing and denying warnings, and those about included files.

use std::fs;

use express_parser::LintLevel;
use express_parser::diagnostic::Code::{EmptyBounds, MissingReturn, UnknownName};
use express_parser::diagnostic::Severity::{Error, Warning};

use crate::compiled::{codes, compiler};

const TWO_WARNINGS: &str = "SCHEMA s; TYPE t = SET [2:1] OF REAL; END_TYPE;
    FUNCTION f : REAL; ; END_FUNCTION; END_SCHEMA;";

#[test]
fn a_level_applies_to_its_code_alone() {
    let at = |level| compiler(TWO_WARNINGS).lint(MissingReturn, level).compile();
    assert_eq!(codes(&at(LintLevel::Allow)), [(Warning, EmptyBounds)]);
    assert_eq!(codes(&at(LintLevel::Warn)), [(Warning, EmptyBounds), (Warning, MissingReturn)]);
    assert_eq!(codes(&at(LintLevel::Deny)), [(Warning, EmptyBounds), (Error, MissingReturn)]);
    assert!(at(LintLevel::Warn).long_form.is_some() && at(LintLevel::Deny).long_form.is_none());
}

#[test]
fn a_level_of_its_own_wins_over_denying_all() {
    let denying = compiler(TWO_WARNINGS).lint(MissingReturn, LintLevel::Warn).deny_warnings(true);
    assert_eq!(codes(&denying.compile()), [(Error, EmptyBounds), (Warning, MissingReturn)]);
}

#[test]
fn an_error_cannot_be_allowed() {
    let faulty = compiler("SCHEMA s; TYPE t = reel; END_TYPE; END_SCHEMA;");
    assert_eq!(
        codes(&faulty.lint(UnknownName, LintLevel::Allow).compile()),
        [(Error, UnknownName)]
    );
}

#[test]
fn warnings_about_included_files_come_last_are_few_and_are_never_denied() {
    let folder = tempfile::tempdir().unwrap();
    let types: String =
        (0..20).map(|n| format!("TYPE t{n} = SET [2:1] OF REAL; END_TYPE;")).collect();
    fs::write(folder.path().join("parts.exp"), format!("SCHEMA parts; {types} END_SCHEMA;"))
        .unwrap();
    let root = compiler("SCHEMA s; USE FROM parts; FUNCTION f : REAL; ; END_FUNCTION; END_SCHEMA;")
        .include(folder.path())
        .deny_warnings(true);

    let few = root.compile();
    assert_eq!(codes(&few)[0], (Error, MissingReturn));
    assert_eq!(codes(&few)[1..], [(Warning, EmptyBounds); 5]);
    assert_eq!(few.hidden_warnings, 15);

    let all = root.imported_warnings(true).compile();
    assert_eq!((all.diagnostics.len(), all.hidden_warnings), (21, 0));
}
