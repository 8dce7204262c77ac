//! Seeded property tests.

use express_runtime::{Binary, Logical, Population, Value};
use proptest::collection::vec;
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::forms::clean;
use crate::{contents, garden, literal, read_sound, reader};

fn value() -> impl Strategy<Value = Value> {
    let pieces = ["'", "\\", "\\S\\", "\\X2\\", "00E9", "\\X0\\", ";\n", "/*", "\u{FFFD}"];
    let piece = prop_oneof![
        any::<char>().prop_map(String::from),
        select(pieces.to_vec()).prop_map(String::from)
    ];
    let leaf = prop_oneof![
        select(vec![
            Value::Absent,
            Value::Derived,
            Logical::Unknown.into(),
            (&garden::ROUND).into()
        ]),
        any::<i64>().prop_map(Value::from),
        (POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO).prop_map(Value::from),
        (-1e6..1e6).prop_map(Value::Real),
        vec(piece, 0..8).prop_map(|pieces| pieces.concat().into()),
        vec(any::<bool>(), 0..20).prop_map(|bits| Binary::from_iter(bits).into()),
        (1 << 40..1u64 << 60).prop_map(Value::Dangling),
    ];
    leaf.prop_recursive(4, 32, 5, |inner| {
        let typed = |value| Value::ForeignTyped("!MINE".into(), Box::new(value));
        prop_oneof![vec(inner.clone(), 0..5).prop_map(Value::List), inner.prop_map(typed)]
    })
}

/// The clean file with some runs of bytes replaced.
fn mutated_file() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), select(b"#=();,'\"\\/*.$@<>!\n\r 09E".to_vec())];
    vec((any::<Index>(), 0..6usize, vec(byte, 0..4)), 1..5).prop_map(|edits| {
        let mut bytes = clean().into_bytes();
        for (place, len, new) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + len), new);
        }
        bytes
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_is_read_back(names in vec(value(), 1..4)) {
        let mut population = Population::new(&garden::SCHEMA);
        let mut support = Value::Absent;
        for name in &names {
            let values = [(&garden::NAME, name.clone()), (&garden::SUPPORT, support)];
            support = population.create(&[&garden::CLIMBER], values).unwrap().into();
        }
        let again = read_sound(population.to_bytes().unwrap());
        prop_assert_eq!(again.len(), names.len());
        for (index, name) in population.indices().zip(&names) {
            // `Debug` tells the two zeros apart.
            prop_assert_eq!(format!("{:?}", again.values(index).next().unwrap()), format!("{name:?}"));
            prop_assert!(again.values(index).eq(population.values(index)));
        }
    }

    #[test]
    fn reals_are_rounded_correctly(digits in any::<u64>(), shift in 0..64u32, point in any::<Index>(), exponent in -30..30) {
        let mut text = format!("{}E{exponent}", digits >> shift);
        text.insert(1 + point.index(text.find('E').unwrap()), '.');
        prop_assert_eq!(literal(&text), Value::Real(text.parse().unwrap()));
    }

    #[test]
    fn a_mutated_file_is_refused_or_read_and_written_stably(bytes in mutated_file(), size in 1..200usize) {
        let in_blocks = |jobs| reader().jobs(jobs).block_size(size).read_bytes(&bytes);
        match (in_blocks(1), in_blocks(3)) {
            (Ok(mut one), Ok(three)) => {
                prop_assert_eq!((contents(&one), one.faults()), (contents(&three), three.faults()));
                one.discard_faults();
                let first = one.to_bytes().unwrap();
                prop_assert_eq!(reader().read_bytes(&first).unwrap().to_bytes().unwrap(), first);
            }
            (one, three) => prop_assert_eq!(one.unwrap_err().to_string(), three.unwrap_err().to_string()),
        }
    }
}
