//! Finding imported schemas in files and folders.

use std::fs;

use express_parser::diagnostic::{Code, Severity};
use express_parser::model::Provenance;
use express_parser::{Compilation, Compiler};
use tempfile::TempDir;

use crate::compiled::{codes, compiler, names, report};

fn folder(files: impl IntoIterator<Item = (&'static str, String)>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn parts(entity: &str) -> String {
    format!("SCHEMA Parts; ENTITY {entity}; END_ENTITY; END_SCHEMA;")
}

/// Compiles a user of `parts`. Each of `files` declares that schema, with one entity, and a file
/// called `all.exp` declares another schema too.
fn compile(files: &[(&'static str, &str)], includes: &[&str]) -> Compilation {
    let other =
        |name: &str| if name.ends_with("all.exp") { "SCHEMA more; END_SCHEMA;" } else { "" };
    let folder = folder(files.iter().map(|&(name, entity)| (name, parts(entity) + other(name))));
    let places = includes.iter().map(|place| folder.path().join(place));
    places.fold(compiler("SCHEMA root; USE FROM parts; END_SCHEMA;"), Compiler::include).compile()
}

#[track_caller]
fn found(files: &[(&'static str, &str)], includes: &[&str]) -> String {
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
    let compilation = compile(&[("vendor/.hidden/x.exp", "bolt")], &["vendor"]);
    assert_eq!(codes(&compilation), [(Severity::Error, Code::MissingSchema)]);
    assert!(compilation.diagnostics[0].notes[0].ends_with("vendor"), "{}", report(&compilation));
}

#[test]
fn a_place_that_is_not_there_stops_the_job() {
    let compilation = compile(&[], &["nowhere"]);
    assert_eq!(codes(&compilation), [(Severity::Error, Code::Unreadable)]);
    assert!(compilation.could_not_start());
}

#[test]
fn the_folders_below_are_searched_last() {
    assert_eq!(found(&[("a/b/c/x.exp", "bolt")], &["a"]), "bolt");
    assert_eq!(found(&[("a/b/x.exp", "nut"), ("a/all.exp", "bolt")], &["a"]), "bolt");
    assert_eq!(found(&[("a/b/x.exp", "nut"), ("c/x.exp", "bolt")], &["a", "c"]), "bolt");
    assert_eq!(found(&[("a/b/x.exp", "bolt"), ("c/d/x.exp", "nut")], &["a", "c"]), "bolt");
    let rivals = compile(&[("a/b/x.exp", "bolt"), ("a/c/d/x.exp", "nut")], &["a"]);
    assert_eq!(codes(&rivals), [(Severity::Error, Code::AmbiguousSchema)]);
}

#[test]
fn a_file_that_holds_only_the_schema_wins_over_a_concatenation() {
    assert_eq!(found(&[("a/all.exp", "nut"), ("a/x.exp", "bolt")], &["a"]), "bolt");
    assert_eq!(found(&[("a/b/all.exp", "nut"), ("a/c/d/x.exp", "bolt")], &["a"]), "bolt");
}

#[cfg(unix)]
#[test]
fn a_circle_of_links_is_searched_once() {
    let folder = folder([("a/b/x.exp", parts("bolt"))]);
    std::os::unix::fs::symlink(folder.path(), folder.path().join("a/b/up")).unwrap();
    let user = compiler("SCHEMA root; USE FROM parts; END_SCHEMA;").include(folder.path());
    assert_eq!(report(&user.compile()), "");
    assert_eq!(user.inputs().len(), 1);
}

#[test]
fn a_named_folder_stands_for_every_schema_in_it() {
    let faulty = |name| format!("SCHEMA {name}; ENTITY e; x : gone; END_ENTITY; END_SCHEMA;");
    let folder = folder([
        ("kit/mim.exp", "SCHEMA kit; USE FROM parts; USE FROM spare (fine); END_SCHEMA;".into()),
        ("parts/x.exp", parts("bolt")),
        (
            "all.exp",
            faulty("parts")
                + &faulty("spare").replace("ENTITY e", "ENTITY fine; END_ENTITY; ENTITY e"),
        ),
        ("notes.txt", "-- Not a schema.".into()),
    ]);
    let whole = Compiler::new().file(folder.path());
    let checked = whole.clone().check_only(true).compile();
    assert_eq!(codes(&checked), [(Severity::Error, Code::UnknownName)], "{}", report(&checked));
    assert_eq!(names(&whole.compile().long_form.unwrap(), Provenance::Used), ["bolt", "fine"]);
    assert!(Compiler::new().file(tempfile::tempdir().unwrap().path()).compile().could_not_start());
}

#[test]
fn a_string_may_name_what_is_only_on_the_path() {
    let folder = folder([("a/x.exp", parts("bolt"))]);
    let testing = |name| {
        compiler(&format!(
            "SCHEMA s; ENTITY e; WHERE '{name}' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;"
        ))
    };
    let unknown = [(Severity::Warning, Code::UnknownTypeName)];
    assert_eq!(codes(&testing("PARTS.BOLT").compile()), unknown);
    assert_eq!(codes(&testing("PARTS.BOLT").include(folder.path()).compile()), []);
    assert_eq!(codes(&testing("PARTS.NUT").include(folder.path()).compile()), unknown);
}
