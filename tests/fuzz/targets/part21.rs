//! Any bytes are refused, or are read, validated and written so that they read the same again.

#![no_main]

use express_runtime::part21::Reader;
use express_runtime::validate::Validator;
use step_aic::schema::SCHEMA;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = Reader::new(&SCHEMA).jobs(1).max_unpacked_size(1 << 20);
    let Ok(mut population) = reader.read_bytes(bytes) else { return };

    if population.faults().is_empty() {
        let in_blocks = reader.clone().block_size(1 + bytes.len() % 97).read_bytes(bytes).unwrap();
        assert_eq!(in_blocks.to_bytes().unwrap(), population.to_bytes().unwrap());
    }

    // Validation takes far longer than reading.
    if bytes.len() % 16 < 2 {
        let report = Validator::new().strict(bytes.len() % 16 == 0).jobs(1).validate(&population);
        let shown = format!("{report}{}", report.json("a.stp"));
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
    }

    population.discard_faults();
    let written = population.to_bytes().unwrap();
    let again = reader.read_bytes(&written).unwrap();
    assert!(!again.faults().iter().any(|fault| fault.cause.loses_data()), "{:?}", again.faults());
    assert_eq!(again.to_bytes().unwrap(), written);
});
