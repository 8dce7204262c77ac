//! What the tests ask of a compilation.

use express_parser::diagnostic::{Code, Severity, Style};
use express_parser::model::{LongForm, Provenance};
use express_parser::{Compilation, Compiler};

pub fn compiler(text: &str) -> Compiler {
    Compiler::new().text("a.exp", text)
}

/// The long form of the schema `root`, about which there must be nothing to say.
#[track_caller]
pub fn long_form(text: &str) -> LongForm {
    let compilation = compiler(text).schema("root").compile();
    assert_eq!(report(&compilation), "");
    compilation.long_form.unwrap()
}

pub fn report(compilation: &Compilation) -> String {
    let all = compilation.diagnostics.iter();
    all.map(|it| it.render(&compilation.sources, Style::Plain) + "\n\n").collect()
}

pub fn codes(compilation: &Compilation) -> Vec<(Severity, Code)> {
    compilation.diagnostics.iter().map(|it| (it.severity, it.code)).collect()
}

/// The names of the entities and types that the root has in that way, in order.
pub fn names(form: &LongForm, provenance: Provenance) -> Vec<&str> {
    let entities = form.entities.values().map(|it| (it.provenance, it.name.text.as_str()));
    let types = form.types.values().map(|it| (it.provenance, it.name.text.as_str()));
    let mut names: Vec<_> =
        entities.chain(types).filter(|it| it.0 == provenance).map(|it| it.1).collect();
    names.sort();
    names
}

/// The printed long form on one line.
pub fn flat(form: &LongForm) -> String {
    form.to_express().split_whitespace().collect::<Vec<_>>().join(" ")
}
