//! A schema that is mutated at random gives diagnostics or Rust that parses, and never a panic.

use std::fs;
use std::ops::Range;
use std::panic;
use std::path::Path;

use express_codegen::{Builder, Error};
use fastrand::Rng;

/// Words that may replace each other. Most such mutants get past the parser, to names and types.
const KINDS: &[&[&str]] = &[
    &["INTEGER", "REAL", "NUMBER", "STRING", "BOOLEAN", "LOGICAL", "BINARY", "GENERIC"],
    &["SET", "BAG", "LIST", "ARRAY"],
    &["+", "-", "*", "/", "AND", "OR", "XOR", "DIV", "MOD", "||", "**"],
    &["=", "<>", "<", ">", "<=", ">=", "IN", "LIKE", ":=:"],
    &[".", "\\"],
    &["SIZEOF", "TYPEOF", "EXISTS", "HIINDEX", "LOBOUND", "ABS", "LENGTH", "VALUE", "ROLESOF"],
    &[
        "0",
        "1",
        "2",
        "1.0",
        "9223372036854775807",
        "?",
        "TRUE",
        "UNKNOWN",
        "''",
        "[]",
        "SELF",
        "%1",
    ],
];

/// Words, numbers, runs of operator characters, and single characters, which add up to the text.
fn tokens(text: &str) -> Vec<&str> {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    let is_operator = |byte: u8| b"<>=:|*".contains(&byte);
    let runs = text
        .as_bytes()
        .chunk_by(|&a, &b| is_word(a) && is_word(b) || is_operator(a) && is_operator(b));
    runs.map(|run| str::from_utf8(run).unwrap()).collect()
}

fn mutant(text: &str, rng: &mut Rng) -> String {
    let mut tokens = tokens(text);
    let is_name = |token: &str| token.starts_with(|c: char| c.is_ascii_lowercase());
    let names: Vec<_> = tokens.iter().copied().filter(|token| is_name(token)).collect();
    let mut left = rng.usize(1..5);
    while left > 0 {
        let at = rng.usize(..tokens.len());
        let kind = KINDS.iter().find(|kind| kind.contains(&tokens[at]));
        tokens[at] = match kind {
            Some(kind) => kind[rng.usize(..kind.len())],
            None if is_name(tokens[at]) && rng.u8(..3) == 0 => names[rng.usize(..names.len())],
            None if rng.u8(..100) == 0 => "",
            None => continue,
        };
        left -= 1;
    }
    tokens.concat()
}

fn schemas() -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/schemas");
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "exp"));
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn compile_mutants(seeds: Range<u64>) {
    let (schemas, total) = (schemas(), seeds.end - seeds.start);
    let mut generated = 0;
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let text = mutant(&schemas[rng.usize(..schemas.len())], &mut rng);
        // What is generated has been through `syn`, or the error would be `InvalidRust`.
        match panic::catch_unwind(|| Builder::new().text("a.exp", &text).module()) {
            Ok(Ok(_)) => generated += 1,
            Ok(Err(Error::Schema(shown) | Error::Request(shown))) if shown.contains("error[") => {}
            Ok(Err(error)) => panic!("seed {seed}: {error}\n{text}"),
            Err(_) => panic!("seed {seed} panics:\n{text}"),
        }
    }
    assert!(generated > total / 5 && generated < total, "{generated} of {total} were generated");
}

#[test]
fn mutants_give_diagnostics_or_rust() {
    compile_mutants(0..100);
}

#[test]
#[ignore = "slow: 500 mutants, or 9,900 with --release"]
fn many_more_mutants_do() {
    compile_mutants(100..if cfg!(debug_assertions) { 600 } else { 10_000 });
}
