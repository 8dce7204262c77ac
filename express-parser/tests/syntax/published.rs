//! The published schemas, which cannot be shipped. These tests look for them beside the project.

use std::fs;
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

fn shared(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(name);
    assert!(folder.is_dir(), "{} is not there", folder.display());
    folder
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|it| it == "exp").then_some(path)),
    }
}

fn changes(old: &str, new: &str, schema: Option<&str>) -> Vec<Change> {
    let folder = shared("iso-schemas");
    let [old, new] = [old, new].map(|file| {
        schema.into_iter().fold(Compiler::new().file(folder.join(file)), Compiler::schema)
    });
    diff::compare(&old, &new).unwrap().changes
}

fn entities(changes: &[Change], action: Action) -> Vec<&str> {
    let chosen = changes.iter().filter(|it| it.kind == Kind::Entity && it.action == action);
    chosen.map(|change| change.name.as_str()).collect()
}

#[test]
#[ignore = "needs STEP Tools' archive of EXPRESS schemas, as in ricosjp/ruststep"]
fn every_valid_file_is_formatted_and_printed_faithfully() {
    let mut files = files(shared("iso-schemas"));
    files.sort();
    assert!(files.len() > 600);
    // All 31 MB would be slow without optimisation.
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
#[ignore = "needs the EXPRESS listings of ISO 10303-521 and its corrigendum"]
fn the_corrigendum_of_521_changes_three_rules() {
    let changes = changes("AICs/10303-521.exp", "AICs/10303-521TC1.exp", None);
    let [change] = changes.as_slice() else { panic!("{changes:?}") };
    assert_eq!(change.name, "manifold_subsurface_shape_representation");
    let details: Vec<_> = change.details.iter().map(|detail| detail.text.as_str()).collect();
    assert_eq!(details, ["rule WR8 changed", "rule WR11 changed", "rule WR12 changed"]);
    assert!(!change.touches.is_breaking());
}

#[test]
#[ignore = "needs the EXPRESS listings of ISO 10303-42, editions 1 and 2"]
fn the_second_edition_of_topology_adds_three_entities() {
    let schema = Some("topology_schema");
    let changes = changes("IRs/10303-042.exp", "IRs/10303-042e2.exp", schema);
    assert_eq!(
        entities(&changes, Action::Added),
        ["connected_face_sub_set", "seam_edge", "subedge"]
    );
}

#[test]
#[ignore = "needs the long forms of IFC4, IFC4X3 and AP242 editions 1 and 2"]
fn editions_of_long_forms_add_and_remove_entities() {
    for (old, new, added, removed) in [("ifc4", "ifc4x3", 116, 16), ("ap242e1", "ap242e2", 396, 0)]
    {
        let [old, new] = [old, new].map(|name| format!("long-forms/{name}.exp"));
        let changes = changes(&old, &new, None);
        assert_eq!(entities(&changes, Action::Added).len(), added, "{new}");
        assert_eq!(entities(&changes, Action::Removed).len(), removed, "{new}");
    }
}

#[test]
#[ignore = "needs the STEP module library of AP203 edition 2, as in expresslang/ap210.org"]
fn the_modules_of_ap203_give_the_published_long_form() {
    let library = shared("module-library");
    let module = library.join(
        "modules/ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies",
    );
    let published = Compiler::new().file(module.join("mim_lf.exp"));
    let ours = Compiler::new().file(module.join("mim.exp")).include(&library);
    let changes = diff::compare(&published, &ours).unwrap().changes;
    assert_eq!(changes.iter().find(|it| it.touches.files), None);
    assert_eq!(entities(&changes, Action::Added), [""; 0]);
    assert!(!Compiler::new().file(library).check_only(true).compile().has_errors());
}
