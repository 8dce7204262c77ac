//! `diff` on random edits of a schema, against what `gen` reports and what the validator finds.
//!
//! In `editions.txt`, `<<a ~ b>>` is a place where editions differ.

use std::collections::BTreeSet;

use express_codegen::{Builder, Package};
use express_dynamic::LoadedSchema;
use express_parser::Compiler;
use express_parser::diff::Comparison;
use express_random::{Mentions, around};
use express_runtime::validate::{Kind, Severity, Validator};
use fastrand::Rng;

const TEMPLATE: &str = include_str!("editions.txt");
const SEEDS: u64 = 200;

/// An edition and its successor, which differs in one or two places. `None` if one has an error.
fn editions(seed: u64) -> Option<([String; 2], Comparison)> {
    let mut rng = Rng::with_seed(seed);
    let mut pieces = TEMPLATE.split("<<");
    let head = pieces.next()?;
    let places: Vec<(Vec<&str>, &str)> = pieces
        .map(|piece| piece.split_once(">>").unwrap())
        .map(|(options, rest)| (options.split('~').collect(), rest))
        .collect();
    let old: Vec<_> = places.iter().map(|(options, _)| rng.usize(..options.len())).collect();
    let mut new = old.clone();
    for _ in 0..if rng.u8(..4) == 0 { 2 } else { 1 } {
        let at = rng.usize(..places.len());
        let count = places[at].0.len();
        new[at] = (old[at] + rng.usize(1..count)) % count;
    }
    let texts = [old, new].map(|choices| {
        let chosen =
            places.iter().zip(choices).flat_map(|((options, rest), at)| [options[at], rest]);
        [head].into_iter().chain(chosen).collect::<String>()
    });
    let [old, new] = texts.each_ref().map(|text| Compiler::new().text("yard.exp", text));
    let comparison = express_codegen::compare(&old, &new).unwrap();
    let compile = comparison.old.long_form.is_some() && comparison.new.long_form.is_some();
    compile.then_some((texts, comparison))
}

/// The lines that differ, and what `diff` makes of them.
fn shown(seed: u64, [old, new]: &[String; 2], comparison: &Comparison) -> String {
    let only = |sign: &str, these: &str, those: &str| -> String {
        let lines = these.lines().filter(|line| !those.lines().any(|it| it == *line));
        lines.map(|line| format!("{sign} {line}\n")).collect()
    };
    format!("seed {seed}\n{}{}{:?}", only("-", old, new), only("+", new, old), comparison.changes)
}

#[test]
fn code_names_exactly_the_items_that_gen_reports() {
    let (mut breaking, mut harmless) = (0, 0);
    for seed in 0..60 {
        let Some((texts, comparison)) = editions(seed) else { continue };
        let [old, new] = texts
            .each_ref()
            .map(|it| Builder::new().text("yard.exp", it).package(&Package::new()).unwrap());
        let folder = tempfile::tempdir().unwrap();
        old.write(folder.path()).unwrap();
        let summary = new.compare(folder.path()).unwrap();

        let breaks_code = comparison.changes.iter().filter(|it| it.touches.code);
        let mut named: Vec<_> = breaks_code.flat_map(|it| &it.broken_items).collect();
        named.sort();
        let context = shown(seed, &texts, &comparison);
        assert_eq!(named, summary.broken_items(), "{context}");
        let is_named =
            |it: &express_parser::diff::Change| it.touches.code != it.broken_items.is_empty();
        assert!(comparison.changes.iter().all(is_named), "{context}");
        *if named.is_empty() { &mut harmless } else { &mut breaking } += 1;
    }
    assert!(breaking >= 12 && harmless >= 12, "{breaking} and {harmless}");
}

/// The violations and undecided rules of a file, and whether it has the structure of the schema.
fn findings(schema: &LoadedSchema, file: &[u8]) -> (BTreeSet<String>, bool) {
    let population = schema.reader().jobs(1).read_bytes(file).unwrap();
    let report = Validator::new().jobs(1).validate(&population);
    let all = || report.findings().iter().filter(|it| it.severity != Severity::Warning);
    let is_of_rule =
        |kind| matches!(kind, Kind::Where | Kind::Global | Kind::Unique | Kind::Inverse);
    let named = all().map(|it| format!("{:?} {} {:?}", it.instance, it.check(), it.severity));
    // In 1994, this rule is how a select says that it lacks a member.
    (named.collect(), all().all(|it| is_of_rule(it.kind) && it.check() != "guard.wr1"))
}

#[test]
fn what_touches_neither_files_nor_verdicts_changes_no_finding() {
    let (mut quiet_edits, mut populations, mut with_findings) = (0, 0, 0);
    for seed in 0..SEEDS {
        let Some((texts, comparison)) = editions(seed) else { continue };
        if comparison.changes.iter().any(|it| it.touches.files || it.touches.verdicts) {
            continue;
        }
        quiet_edits += 1;
        let [old, new] =
            texts.each_ref().map(|it| LoadedSchema::from_text("yard.exp", it).unwrap());
        let mut subjects =
            Mentions::of_rules(comparison.old.long_form.as_ref().unwrap(), old.tables());
        subjects.extend(old.tables().entities().iter().map(|&it| Mentions::of_entity(it)));
        for (round, mentions) in subjects.iter().enumerate() {
            let file = around(old.tables(), mentions, seed << 16 | round as u64);
            // A wider type admits files that were not of the old edition.
            let (before, true) = findings(&old, &file) else { continue };
            let after = findings(&new, &file).0;
            let text = String::from_utf8_lossy(&file);
            assert_eq!(before, after, "{}\n{text}", shown(seed, &texts, &comparison));
            populations += 1;
            with_findings += usize::from(!before.is_empty());
        }
    }
    let counts =
        format!("{quiet_edits} edits, {populations} populations, {with_findings} with findings");
    assert!(quiet_edits >= 35 && with_findings >= 300, "{counts}");
}
