//! The options that choose which parts of the typed API there are.

use express_codegen::Builder;
use express_tests::{workshop_read_only, workshop_views};

use crate::model;

fn workshop() -> Builder {
    Builder::new().text("workshop.exp", include_str!("../../schemas/workshop.exp"))
}

fn views(builder: Builder) -> Vec<String> {
    let text: String = builder.module().unwrap().files().map(|(_, text)| text).collect();
    let names = text.lines().filter_map(|it| it.strip_prefix("view::entity_value!("));
    names.map(|it| it.split([',', ')']).next().unwrap().to_owned()).collect()
}

#[test]
fn an_instance_without_a_view_is_typed_and_validated() {
    use workshop_views::*;
    let model: Model = model("#1=COATED('c',$,2,$);#2=BOLT_KIT((#1));#3=CRATE(#2);");
    let kit = model.by_id::<Crate>(3).unwrap().kit().unwrap();
    assert_eq!(kit.items().unwrap()[0].name().unwrap(), "c");
    let report = validate(&model);
    assert_eq!(report.violations().map(|it| it.instance).collect::<Vec<_>>(), [Some(2)]);
}

#[test]
fn views_go_to_what_attributes_need() {
    assert_eq!(views(workshop().view("CRATE")), ["Crate", "Item", "Kit"]);
    let text = "SCHEMA s; TYPE near = SELECT (b); END_TYPE; TYPE far = SELECT (d); END_TYPE;
                ENTITY a; x : near; END_ENTITY; ENTITY b; y : far; z : c; END_ENTITY;
                ENTITY c; END_ENTITY; ENTITY d; END_ENTITY; END_SCHEMA;";
    let builder = Builder::new().text("s.exp", text).view("a");
    assert_eq!(views(builder.clone()), ["A", "B", "C"]);
    assert_eq!(views(builder.view("b")), ["A", "B", "C", "D"]);
    let error = workshop().view("nut").module().unwrap_err();
    assert_eq!(error.to_string(), "workshop has no entity or type `nut`");
}

#[test]
fn sample_files_name_the_views() {
    let folder = tempfile::tempdir().unwrap();
    let sample = |name: &str, data: &str| {
        let path = folder.path().join(name);
        model::<workshop_views::schema::Root>(data).write_path(&path).unwrap();
        workshop().views_from(path)
    };
    assert_eq!(views(sample("a.stp", "#1=OFFER('o',1.);#2=NUT();")), ["Offer"]);
    let error = sample("b.stp", "#2=NUT();").module().unwrap_err().to_string();
    assert!(error.ends_with("b.stp: no instance is of an entity of workshop"), "{error}");
}

#[test]
fn a_read_only_module_finds_users_and_has_no_constructor() {
    use workshop_read_only::*;
    let model: Model = model("#1=BOLT('a',$,1.);#2=KIT((#1));");
    assert_eq!(model.by_id::<Bolt>(1).unwrap().users_by(Kit::ITEMS).count(), 1);
    let generated = workshop().read_only(true).module().unwrap();
    for (_, text) in generated.files() {
        assert!(["fn new", "fn part", "const SIZE"].iter().all(|it| !text.contains(it)));
    }
}

#[test]
fn the_most_specific_subtype_is_matched() {
    use workshop_views::*;
    let model: Model = model(
        "#1=BOLT('a',$,1.);#2=STANDARD_BOLT('b',$,*);#3=RIVET();#4=NOTE(#1);
         #5=(BOLT(*)COATED(3,$)ITEM('b',$)STANDARD_BOLT());#6=OFFERED_BOLT('c',$,1.,'d',2.);",
    );
    let kinds = model.all::<Bolt>().map(|bolt| match BoltSubtype::of(bolt) {
        BoltSubtype::OfferedBolt(_) => "offered",
        BoltSubtype::StandardBolt(_) => "standard",
        BoltSubtype::Bolt(_) => "plain",
    });
    assert_eq!(kinds.collect::<Vec<_>>(), ["plain", "standard", "standard", "offered"]);
}

#[test]
fn a_subset_warns_of_what_it_cannot_read() {
    let warnings = |entity| workshop().entity(entity).module().unwrap().warnings().concat();
    let warning = warnings("kit");
    assert!(warning.contains("- kit lacks its subtype bolt_kit\n"), "{warning}");
    assert!(warning.contains("`--views kit`"), "{warning}");
    let text = "SCHEMA s; TYPE unit = SELECT (b); END_TYPE; ENTITY a; x : unit; END_ENTITY;
                ENTITY b; END_ENTITY; END_SCHEMA;";
    let warnings = |entity| {
        Builder::new().text("s.exp", text).entity(entity).module().unwrap().warnings().concat()
    };
    assert!(warnings("a").contains("the select unit is empty, as it lacks its member b"));
    assert_eq!(warnings("b"), "");
}
