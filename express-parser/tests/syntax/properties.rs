//! Properties of random schemas. Each failure names its seed.

use express_parser::{Compiler, diff};

use crate::generator;
use crate::parsed::{Parsed, assert_same};

const SEEDS: std::ops::Range<u64> = 0..40;

#[test]
fn printing_then_parsing_gives_the_same_tree() {
    for seed in SEEDS {
        let parsed = Parsed::valid(generator::schema(seed));
        let reread = Parsed::valid(parsed.file.schemas[0].to_string());
        assert_same(&parsed.tree(), &reread.tree(), &format!("the tree of seed {seed}"));
    }
}

#[test]
fn formatting_keeps_tree_and_remarks_and_is_idempotent() {
    for seed in SEEDS {
        Parsed::valid(generator::schema(seed)).assert_formats_faithfully(&format!("seed {seed}"));
    }
}

#[test]
fn formatting_is_no_change_of_meaning() {
    for seed in SEEDS.step_by(2) {
        let text = generator::schema(seed);
        let formatted = Parsed::valid(&text).format();
        let [old, new] = [text, formatted].map(|text| Compiler::new().text("a.exp", text));
        assert_eq!(diff::compare(&old, &new).unwrap().changes, [], "seed {seed}");
    }
}

#[test]
fn a_mutated_schema_gives_a_tree_or_errors_that_say_what_was_expected() {
    for seed in SEEDS.flat_map(|seed| [seed, seed + 1000]) {
        let parsed = Parsed::new(generator::mutated(seed));
        if parsed.errors().is_empty() {
            parsed.assert_formats_faithfully(&format!("seed {seed}"));
        }
        let report = parsed.report();
        assert!(!report.contains("something else"), "seed {seed}:\n{report}");
    }
}
