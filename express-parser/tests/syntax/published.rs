//! The published schemas, which cannot be shipped. These tests look for them beside the project.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use express_parser::Compiler;
use express_parser::diff::{self, Action, Change, Kind};

use crate::parsed::{Parsed, assert_same};

/// The files that are not EXPRESS, with the line of the first error.
const FAULTY: [(&str, usize); 5] = [
    ("10303-0439-mim-ap239_product_life_cycle_support.exp", 21),
    ("10303-204-aim-long.exp", 2355),
    ("10303-214e2-aim-short.exp", 590),
    ("10303-232-aim-short.exp", 140),
    ("N589_IS_13584_28_2003_MASTER.exp", 1168),
];

fn folder() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/iso-schemas");
    if !folder.is_dir() {
        // Not `eprintln!`, which the test harness would swallow.
        _ = writeln!(std::io::stderr(), "skipped: ../shared/iso-schemas is not there");
        return None;
    }
    Some(folder)
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|it| it == "exp").then_some(path)),
    }
}

fn changes(old: &str, new: &str, schema: Option<&str>) -> Option<Vec<Change>> {
    let folder = folder()?;
    let [old, new] = [old, new].map(|file| {
        schema.into_iter().fold(Compiler::new().file(folder.join(file)), Compiler::schema)
    });
    Some(diff::compare(&old, &new).unwrap().changes)
}

fn entities(changes: &[Change], action: Action) -> Vec<&str> {
    let chosen = changes.iter().filter(|it| it.kind == Kind::Entity && it.action == action);
    chosen.map(|change| change.name.as_str()).collect()
}

#[test]
#[ignore = "slow: every 25th of the files, or all 31 MB with --release"]
fn every_valid_file_is_formatted_and_printed_faithfully() {
    let Some(folder) = folder() else { return };
    let mut files = files(folder);
    files.sort();
    assert!(files.len() > 600);
    for path in files.into_iter().step_by(if cfg!(debug_assertions) { 25 } else { 1 }) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let parsed = Parsed::new(fs::read(&path).unwrap());
        let fault = FAULTY.iter().find(|(faulty, _)| *faulty == name).map(|(_, line)| *line);
        assert_eq!(parsed.errors().first().map(|(_, line)| *line), fault, "{name}");
        if fault.is_none() {
            parsed.assert_formats_faithfully(name);
            let print =
                |it: &Parsed| it.file.schemas.iter().map(|it| it.to_string()).collect::<String>();
            let printed = print(&parsed);
            assert_same(&printed, &print(&Parsed::valid(&printed)), name);
        }
    }
}

#[test]
fn the_corrigendum_of_521_changes_three_rules() {
    let Some(changes) = changes("AICs/10303-521.exp", "AICs/10303-521TC1.exp", None) else {
        return;
    };
    let [change] = changes.as_slice() else { panic!("{changes:?}") };
    assert_eq!(change.name, "manifold_subsurface_shape_representation");
    let details: Vec<_> = change.details.iter().map(|detail| detail.text.as_str()).collect();
    assert_eq!(details, ["rule WR8 changed", "rule WR11 changed", "rule WR12 changed"]);
    assert!(!change.touches.is_breaking());
}

#[test]
fn the_second_edition_of_topology_adds_three_entities() {
    let schema = Some("topology_schema");
    let Some(changes) = changes("IRs/10303-042.exp", "IRs/10303-042e2.exp", schema) else { return };
    assert_eq!(
        entities(&changes, Action::Added),
        ["connected_face_sub_set", "seam_edge", "subedge"]
    );
}

#[test]
#[ignore = "slow: compiles four long forms"]
fn editions_of_long_forms_add_and_remove_entities() {
    for (old, new, added, removed) in [("ifc4", "ifc4x3", 116, 16), ("ap242e1", "ap242e2", 396, 0)]
    {
        let [old, new] = [old, new].map(|name| format!("long-forms/{name}.exp"));
        let Some(changes) = changes(&old, &new, None) else { return };
        assert_eq!(entities(&changes, Action::Added).len(), added, "{new}");
        assert_eq!(entities(&changes, Action::Removed).len(), removed, "{new}");
    }
}
