//! The programs for AP214 and IFC4.

mod program;

use std::fs;

use express_examples::ifc4;
use express_runtime::part21::Reader;
use express_runtime::schema::Schema;
use program::{assert_the_cookbook_shows, run, scratch};

#[test]
fn the_ap214_programs_print_what_the_cookbook_shows() {
    for program in [
        env!("CARGO_BIN_EXE_product_names"),
        env!("CARGO_BIN_EXE_assembly_tree"),
        env!("CARGO_BIN_EXE_colours"),
    ] {
        assert_the_cookbook_shows(&run(program, &["samples/table.stp"]));
    }
}

#[test]
fn each_property_set_gains_a_property() {
    let (_folder, out) = scratch("out.ifc");
    let program = env!("CARGO_BIN_EXE_property_sets");
    assert_the_cookbook_shows(&run(program, &["samples/hut.ifc", &out]));
    assert_eq!(ifc4::validate(&ifc4::read(&out).unwrap()).findings(), []);
    assert_eq!(run(program, &[&out, &out]).matches("Checked = true").count(), 2);
}

#[test]
fn a_deleted_wall_takes_along_what_was_only_its_own() {
    let (_folder, out) = scratch("out.ifc");
    let printed = run(env!("CARGO_BIN_EXE_delete_wall"), &["samples/hut.ifc", "North", &out]);
    assert!(printed.starts_with("removed 8 instances\n") && printed.contains(" 0 violations"));
    let ids: Vec<_> = ifc4::read(out).unwrap().instances().map(|it| it.id()).collect();
    assert_eq!(ids, [1, 2, 3, 4, 5, 6, 20, 21, 22, 23, 24, 25, 26]);
}

#[test]
#[ignore = "needs the AP214 exports of CAD systems in ../shared/real-files"]
fn four_views_read_the_product_names_of_every_real_file() {
    let mut files = 0;
    for path in fs::read_dir("../../shared/real-files").unwrap().map(|it| it.unwrap().path()) {
        let Ok(bare) = Reader::new(Schema::none()).read_path(&path) else { continue };
        if !bare.header().schemas().any(|it| it.to_uppercase().starts_with("AUTOMOTIVE_DESIGN")) {
            continue;
        }
        let kinds = ["PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"];
        let definitions =
            bare.indices().filter(|&it| bare.keywords(it).any(|it| kinds.contains(&it)));
        let names = run(env!("CARGO_BIN_EXE_product_names"), &[path.to_str().unwrap()]);
        assert_eq!(names.lines().count(), definitions.count(), "{}", path.display());
        files += 1;
    }
    assert!(files >= 36, "{files}");
}
