//! What sets a generated crate apart from a module.

use express_codegen::{Builder, Package};

#[test]
fn no_public_module_has_the_name_of_its_crate() {
    let text = "SCHEMA flower_pots; ENTITY pot; END_ENTITY; END_SCHEMA;";
    for (package, declaration) in [
        (Package::new(), "mod flower_pots;"),
        (Package::new().name("garden"), "pub mod flower_pots;"),
    ] {
        let generated = Builder::new().text("a.exp", text).package(&package).unwrap();
        let (_, root) = generated.files().find(|(path, _)| path.ends_with("lib.rs")).unwrap();
        assert!(root.lines().any(|line| line == declaration), "{root}");
    }
}
