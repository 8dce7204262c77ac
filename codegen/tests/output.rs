//! The whole output for a few small schemas, so that a review shows what a change does to it.
//! `INSTA_UPDATE=always` refreshes the snapshots.

use express_codegen::{Builder, Package};

fn schema(name: &str) -> Builder {
    Builder::new().file(format!("tests/schemas/{name}.exp"))
}

fn text(builder: Builder) -> String {
    let generated = builder.package(&Package::new()).unwrap();
    let file = |(path, text): (&std::path::Path, &str)| {
        format!("==> {} <==\n{text}\n", path.to_string_lossy().replace('\\', "/"))
    };
    generated.files().map(file).collect()
}

#[test]
fn entities() {
    insta::assert_snapshot!(text(schema("entities").subtypes("vessel").rules(false)));
}

#[test]
fn types() {
    insta::assert_snapshot!(text(schema("types").rules(false)));
}

#[test]
fn rules() {
    insta::assert_snapshot!(text(schema("rules")));
}

#[test]
fn a_long_module_is_split_into_files_that_it_includes() {
    let entity = |n: usize| format!("ENTITY {}{n}; x : REAL; END_ENTITY;", ["a", "b"][n % 2]);
    let text = format!("SCHEMA big; {} END_SCHEMA;", (0..1000).map(entity).collect::<String>());
    let generated = Builder::new().text("big.exp", text).rules(false).module().unwrap();
    let file = |name: &str| generated.files().find(|(path, _)| path.ends_with(name)).unwrap().1;
    assert!(file("big.rs").ends_with("include!(\"big-a.rs\");\n::core::include!(\"big-b.rs\");\n"));
    assert_eq!(file("big-b.rs").matches("pub struct B").count(), 500);
    assert!(generated.files().all(|(_, text)| text.lines().count() <= 20_000));
}
