//! The exports of real CAD systems.

use std::fs;
use std::path::Path;

use express_runtime::part21::Reader;
use express_runtime::schema::Schema;

#[test]
#[ignore = "needs exports of CAD systems, with their counts of instances, in ../shared/real-files"]
fn real_files_are_counted_right_and_survive_rewriting() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/real-files");
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let reader = Reader::new(Schema::none());
    let rows = table.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>());
    let readable: Vec<_> =
        rows.filter_map(|row| Some((row[0], row[1].parse::<usize>().ok()?))).collect();
    assert!(!readable.is_empty());
    for (name, instances) in readable {
        let original = reader.read_path(folder.join(name)).unwrap();
        assert_eq!(original.len(), instances, "{name}");
        assert!(original.faults().iter().all(|fault| fault.cause.is_warning()), "{name}");

        let bytes = original.to_bytes().unwrap();
        let again = reader.read_bytes(&bytes).unwrap();
        assert_eq!((again.header(), again.len()), (original.header(), instances), "{name}");
        for index in original.indices() {
            let is_same = again.id(index) == original.id(index)
                && again.keywords(index).eq(original.keywords(index))
                && again.values(index).eq(original.values(index));
            assert!(is_same, "{name}: #{}", original.id(index));
        }
        assert!(again.to_bytes().unwrap() == bytes, "{name}");
    }
}
