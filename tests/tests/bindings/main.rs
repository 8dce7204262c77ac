//! The generated API, and the ways to get it.

mod editing;
mod graph;
mod names;
mod reading;
mod regeneration;
mod routes;
mod rules;
mod selection;
mod values;

use express_runtime::schema::Bindings;
use express_runtime::view::Model;

/// The model of a file with this `DATA` section, whose first line is line 2.
fn model<S: Bindings>(data: &str) -> Model<S> {
    let header =
        "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('S'));";
    let text =
        format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;");
    Model::from_bytes(text).unwrap()
}

/// The lines of the `DATA` section that a model writes.
fn records<S>(model: &Model<S>) -> Vec<String> {
    let text = String::from_utf8(model.to_bytes().unwrap()).unwrap();
    text.lines().filter(|line| line.starts_with('#')).map(str::to_owned).collect()
}
