//! The header, and the sections of later editions.

use express_runtime::Value;
use express_runtime::part21::HeaderEntity;

use crate::forms::{assert_clean, clean};
use crate::{file, read_sound, values, written};

#[test]
fn header_entities_out_of_order() {
    let schema = "FILE_SCHEMA(('GARDEN'));\n";
    assert_clean(clean().replace(schema, "").replace("HEADER;", &format!("HEADER;{schema}")));
}

#[test]
fn further_header_entities_are_kept() {
    let text =
        clean().replace("ENDSEC;\nDATA", "SECTION_LANGUAGE($,'fr');\n!MINE(1);\nENDSEC;\nDATA");
    let population = read_sound(&text);
    let language = population.header().entity("section_language").unwrap();
    assert_eq!((language.line(), language.values()), (Some(6), &[Value::Absent, "fr".into()][..]));
    assert_eq!(written(&population), text);
}

#[test]
fn a_schema_name_with_an_object_identifier() {
    let text = clean().replace("'GARDEN'", "'GARDEN { 1 0 10303 214 }','YARD{1}'");
    let population = read_sound(&text);
    assert!(population.header().schemas().eq(["GARDEN", "YARD"]));
    assert_eq!(written(&population), text);
}

#[test]
fn the_header_can_be_changed() {
    let mut population = read_sound(clean());
    population.header_mut().set(HeaderEntity::new("file_schema", vec![Value::from_iter(["É"])]));
    assert_eq!(written(&population), clean().replace("GARDEN", r"\X2\00C9\X0\"));

    population.header_mut().push(HeaderEntity::new("a b", vec![]));
    let error = population.to_bytes().unwrap_err().to_string();
    assert_eq!(error, "the header cannot be written: Part 21 cannot hold the name \"A B\"");
}

#[test]
fn several_data_sections_share_their_ids() {
    let text = file(
        "#1=CLIMBER('',#2);\nENDSEC;\nDATA('empty',('GARDEN'));\nENDSEC;\nDATA('b',('GARDEN'));\n#2=PLANT('');",
    );
    let population = read_sound(&text);
    assert_eq!(values(&population, 1)[1], population.find(2).unwrap().into());
    assert_eq!(written(&population), text);
}

#[test]
fn anchors_references_and_signatures_are_kept() {
    let sections = "ANCHOR;\n<oak> = #1 {kind:'tree; old'};\n<all>=(#1,<other.stp#a>,2.5);\nENDSEC;\n\
        REFERENCE;\n#20=<other.stp;v=2#elm>;\n@21=<#value>;\nENDSEC;\nDATA;";
    let signature = "SIGNATURE\nQUJD+/8=\nENDSEC;\n";
    let text = file("#1=NOTE(#20,@21,#ORIGIN,@PI,#22);").replace("DATA;", sections) + signature;
    let population = read_sound(&text);
    let external = ["#20", "@21", "#ORIGIN", "@PI"].map(|name| Value::External(name.into()));
    assert_eq!(values(&population, 1), [&external[..], &[Value::Dangling(22)]].concat());
    assert_eq!(population.len(), 1);
    assert_eq!(written(&population), text);
    assert_eq!(written(&read_sound(text.replace("SIGNATURE", "SIGNATURE;"))), text);
}
