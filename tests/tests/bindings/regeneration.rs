//! What generating again changes: in the text, in the folder and in the summary.

use std::collections::BTreeMap;
use std::fs;

use express_codegen::{Builder, Error, Generated, Package};

const WORKSHOP: &str = include_str!("../../schemas/workshop.exp");

fn generate(text: &str) -> Generated {
    Builder::new().text("schema.exp", text).package(&Package::new()).unwrap()
}

/// The lines that one has more often than the other.
fn changed_lines(old: &Generated, new: &Generated) -> Vec<String> {
    let mut counts = BTreeMap::<_, i32>::new();
    for (generated, step) in [(old, -1), (new, 1)] {
        for line in generated.files().flat_map(|(_, text)| text.lines()) {
            *counts.entry(line.trim()).or_default() += step;
        }
    }
    counts.into_iter().filter(|&(_, count)| count < 0).map(|(line, _)| line.to_owned()).collect()
}

#[test]
fn the_place_of_a_declaration_does_not_matter() {
    let offer = "ENTITY offer;\n    name : label;\n    price : REAL;\n  END_ENTITY;";
    assert!(WORKSHOP.contains(offer));
    let moved = WORKSHOP.replace(offer, "").replace("END_SCHEMA", &format!("{offer} END_SCHEMA"));
    assert!(generate(WORKSHOP).files().eq(generate(&moved).files()));
}

#[test]
fn a_new_entity_changes_only_the_lists_that_it_joins() {
    let anvil = "ENTITY anvil; mass : REAL; WHERE wr1 : mass > 0; END_ENTITY; ENTITY offer;";
    let (old, new) = (generate(WORKSHOP), generate(&WORKSHOP.replace("ENTITY offer;", anvil)));
    // A list that is short enough stands on one line.
    let rules = "&[&rule::BOLT_SHORT, &rule::FEW_KITS_WR1, &rule::POSITIVE_DISTANCE_POSITIVE],";
    assert_eq!(changed_lines(&old, &new), [rules]);
}

#[test]
fn a_new_attribute_changes_only_the_lines_of_its_entity() {
    let text =
        WORKSHOP.replace("    bore : distance;", "    bore : distance; alloy : OPTIONAL label;");
    let changed = changed_lines(
        &generate(WORKSHOP),
        &generate(&text.replace("washer(size)", "washer(size, ?)")),
    );
    let others: Vec<_> =
        changed.iter().filter(|it| !it.to_lowercase().contains("washer")).collect();
    // The docs of `Washer::new` list its optional attributes, and this one gains a comma.
    assert_eq!(others, ["/// [`Item::FINISH`]"]);
}

#[test]
fn the_summary_names_what_went_changed_and_came() {
    let folder = tempfile::tempdir().unwrap();
    generate(WORKSHOP).write(&folder).unwrap();
    let text = WORKSHOP
        .replace("layers : count;", "layers : INTEGER;")
        .replace("(raw, painted)", "(raw, oiled)")
        .replace("ENTITY offer;", "ENTITY anvil; mass : REAL; END_ENTITY; ENTITY offer;");
    let summary = generate(&text).write(&folder).unwrap().to_string();
    let expected = [
        "API removed: FineFinish::Painted, Finish::Painted",
        "API changed: Coated::LAYERS, Coated::layers, Coated::new, Coated::part",
        "API added: Anvil, FineFinish::Oiled, Finish::Oiled",
    ];
    assert_eq!(Vec::from_iter(summary.lines().skip(1)), expected);
}

#[test]
fn only_changed_files_are_written_and_only_our_own_are_removed() {
    let folder = tempfile::tempdir().unwrap();
    let at = |path: &str| folder.path().join(path);
    generate(WORKSHOP).write(&folder).unwrap();
    fs::write(at("src/mine.rs"), "mine").unwrap();
    let modified = || fs::metadata(at("rustfmt.toml")).unwrap().modified().unwrap();
    let before = modified();

    assert!(generate(WORKSHOP).write(&folder).unwrap().written().is_empty());
    let summary = generate("SCHEMA a; ENTITY b; END_ENTITY; END_SCHEMA;").write(&folder).unwrap();
    assert!(
        summary.removed().contains(&"src/workshop.rs".into()) && !at("src/workshop.rs").exists()
    );
    assert_eq!(fs::read_to_string(at("src/mine.rs")).unwrap(), "mine");
    assert_eq!(modified(), before);
}

#[test]
fn the_files_of_another_crate_are_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Cargo.toml"), "[package]").unwrap();
    assert!(matches!(generate(WORKSHOP).write(&folder), Err(Error::ForeignFile(_))));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_table_of_short_names_is_checked_line_by_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("short.csv");
    let generate = |table: &str| {
        fs::write(&path, table).unwrap();
        Builder::new().text("schema.exp", WORKSHOP).short_names(&path).module()
    };
    let module = generate("\u{FEFF}\"bolt\",\"blt\",part 1\r\nspring,SPR\n").unwrap();
    assert!(module.files().any(|(_, text)| text.contains(r#"("BLT", &entity::BOLT)"#)));
    for (table, cause) in [
        ("bolt,B\nwasher\n", ":2: expected a long name, a comma and a short name"),
        ("bolt,B\nwasher,B\n", ":2: B already names bolt"),
        ("bolt,KIT\n", ":1: KIT already names kit"),
    ] {
        assert!(generate(table).unwrap_err().to_string().ends_with(cause), "{table}");
    }
}
