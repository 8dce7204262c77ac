//! The store, the reader and the writer, through the public API.

mod editing;
mod faults;
mod forms;
mod garden;
mod limits;
mod packing;
mod properties;
mod real_files;
mod sections;
mod strings;
mod writing;

use express_runtime::part21::{ReadError, Reader};
use express_runtime::{Population, Value};

/// Seven lines, so that data starts on line 8.
const HEAD: &str = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
    FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('GARDEN'));\nENDSEC;\nDATA;\n";
const TAIL: &str = "ENDSEC;\nEND-ISO-10303-21;\n";

/// A whole file around the lines of a data section.
fn file(data: &str) -> String {
    format!("{HEAD}{data}\n{TAIL}")
}

fn reader() -> Reader {
    Reader::new(&garden::SCHEMA)
}

/// Reads a file, and checks that other threads and other seams between blocks give the same.
fn read(bytes: impl AsRef<[u8]>) -> Population {
    let bytes = bytes.as_ref();
    let whole = reader().jobs(1).read_bytes(bytes).unwrap();
    for size in [1, 23].map(|size: usize| size.max(bytes.len() / 500)) {
        let cut = reader().jobs(3).block_size(size).read_bytes(bytes).unwrap();
        assert_eq!(contents(&cut), contents(&whole), "in blocks of {size}");
        assert_eq!(cut.faults(), whole.faults(), "in blocks of {size}");
    }
    whole
}

/// Reads a file that must have no fault.
fn read_sound(bytes: impl AsRef<[u8]>) -> Population {
    let population = read(bytes);
    assert_eq!(population.faults(), []);
    population
}

fn refusal(bytes: impl AsRef<[u8]>) -> ReadError {
    reader().read_bytes(bytes.as_ref()).unwrap_err()
}

/// The id, line, keywords and values of an instance.
type Record<'a> = (u64, Option<u32>, Vec<&'a str>, Vec<Value>);

fn contents(population: &Population) -> Vec<Record<'_>> {
    let p = population;
    p.indices()
        .map(|i| (p.id(i), p.line(i), p.keywords(i).collect(), p.values(i).collect()))
        .collect()
}

fn values(population: &Population, id: u64) -> Vec<Value> {
    population.values(population.find(id).unwrap()).collect()
}

/// The value that a literal stands for.
fn literal(text: &str) -> Value {
    values(&read_sound(file(&format!("#1=NOTE({text});"))), 1).remove(0)
}

fn written(population: &Population) -> String {
    String::from_utf8(population.to_bytes().unwrap()).unwrap()
}

fn fault_lines(population: &Population) -> Vec<String> {
    population.faults().iter().map(ToString::to_string).collect()
}
