//! Finding imported schemas in files and folders.

use std::fs;

use express_parser::diagnostic::{Code, Severity};
use express_parser::model::Provenance;
use express_parser::{Compilation, Compiler};

use crate::compiled::{codes, compiler, names, report};

/// Compiles a user of `parts`. Each of `files` declares that schema, with one entity.
fn compile(files: &[(&str, &str)], includes: &[&str]) -> Compilation {
    let folder = tempfile::tempdir().unwrap();
    for (name, entity) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, format!("SCHEMA Parts; ENTITY {entity}; END_ENTITY; END_SCHEMA;")).unwrap();
    }
    let places = includes.iter().map(|place| folder.path().join(place));
    places.fold(compiler("SCHEMA root; USE FROM parts; END_SCHEMA;"), Compiler::include).compile()
}

#[track_caller]
fn found(files: &[(&str, &str)], includes: &[&str]) -> String {
    names(&compile(files, includes).long_form.unwrap(), Provenance::Used).concat()
}

#[test]
fn a_schema_is_found_by_its_name_whatever_its_file_is_called() {
    assert_eq!(found(&[("a/10303-041.EXP", "bolt")], &["a"]), "bolt");
    assert_eq!(found(&[("a/listing.txt", "bolt")], &["a"]), "bolt");
    assert_eq!(found(&[("a/parts.exp", "bolt"), ("a/parts.exp~", "nut")], &["a"]), "bolt");
}

#[test]
fn the_earlier_place_wins() {
    let files = [("a/x.exp", "bolt"), ("b/x.exp", "nut"), ("b/y.exp", "pin")];
    assert_eq!(found(&files, &["a", "b"]), "bolt");
    assert_eq!(found(&files, &["b/y.exp", "a", "b"]), "pin");
}

#[test]
fn two_files_of_one_folder_are_an_error_that_names_both() {
    let compilation = compile(&[("a/x.exp", "bolt"), ("a/y.exp", "nut")], &["a"]);
    assert_eq!(codes(&compilation), [(Severity::Error, Code::AmbiguousSchema)]);
    let message = &compilation.diagnostics[0].message;
    assert!(message.contains("x.exp") && message.contains("y.exp"), "{message}");
}

#[test]
fn a_missing_schema_lists_the_places_searched() {
    let compilation = compile(&[("vendor/deeper/x.exp", "bolt")], &["vendor"]);
    assert_eq!(codes(&compilation), [(Severity::Error, Code::MissingSchema)]);
    assert!(compilation.diagnostics[0].notes[0].ends_with("vendor"), "{}", report(&compilation));
}

#[test]
fn a_place_that_is_not_there_stops_the_job() {
    let compilation = compile(&[], &["nowhere"]);
    assert_eq!(codes(&compilation), [(Severity::Error, Code::Unreadable)]);
    assert!(compilation.could_not_start());
}
