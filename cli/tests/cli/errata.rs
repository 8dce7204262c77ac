//! The verdicts that `docs/errata.md` gives, under the bundled schemas and the published ones.

use std::collections::BTreeSet;
use std::fs;

use std::path::PathBuf;

use crate::scratch::{Run, Scratch, root};

const AS_PRINTED: usize = 1;
const BUNDLED: usize = 2;

const PUBLISHED: [&str; 9] = [
    "IRs/10303-041e2.exp",
    "IRs/10303-042e2.exp",
    "IRs/10303-043e2.exp",
    "AICs/10303-501.exp",
    "AICs/10303-508.exp",
    "AICs/10303-509.exp",
    "AICs/10303-511.exp",
    "AICs/10303-514.exp",
    "AICs/10303-521.exp",
];

#[test]
fn the_bundled_schemas_give_the_verdicts_that_the_text_means() {
    compare(BUNDLED, &[]);
}

#[test]
#[ignore = "needs ISO 10303-41, -42, -43 and the AICs as published, in ../shared/iso-schemas"]
fn the_published_schemas_give_the_verdicts_as_printed() {
    let archive = root().join("../shared/iso-schemas");
    let mut options = vec!["--express".into(), root().join("schemas/aic_shapes.exp")];
    options.extend(PUBLISHED.iter().flat_map(|file| ["-I".into(), archive.join(file)]));
    compare(AS_PRINTED, &options);
}

/// Validates each file that a table of the page names, and compares with one column.
fn compare(column: usize, options: &[PathBuf]) {
    let page = fs::read_to_string(root().join("docs/errata.md")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `")?.strip_suffix(" |"));
    let (scratch, mut count, mut faults) = (Scratch::new(), 0, String::new());
    for row in rows {
        let cells: Vec<_> = row.split(" | ").collect();
        let file = root().join("tests/rules").join(cells[0].trim_end_matches('`'));
        let run = Run::from(
            scratch.command("validate --format json").args(options).arg(file).output().unwrap(),
        );
        assert!(matches!(run.status, Some(0 | 1)), "{run:?}");
        let label = |rule: String| rule.rsplit('.').next().unwrap().to_uppercase();
        let found: BTreeSet<_> = run.checks("violation").into_iter().map(label).collect();
        if found != cells[column].split(", ").filter(|&it| it != "none").map(Into::into).collect() {
            faults += &format!("{row}: found {found:?}\n");
        }
        count += 1;
    }
    assert!(count > 0 && faults.is_empty(), "{count} rows\n{faults}");
}
