//! A file of `tests/rules`, and what its comments claim.
//!
//! `/* fails NAME... */` after a record names all the rules, or kinds of check, that the instance
//! violates; on a line of its own it names global rules. `/* at fault */` marks the instance at
//! which the trail of the file's own rule ends.

use std::collections::BTreeSet;
use std::fs;

use express_runtime::Population;
use express_runtime::part21::Reader;
use express_runtime::schema::Schema;
use express_runtime::validate::{Report, Validator};

use crate::project;

pub(crate) struct Case {
    /// The number of an ISO part, or `resources`.
    pub(crate) folder: String,
    /// Such as `wr3-bare-edge.stp`.
    pub(crate) name: String,
    text: String,
    pub(crate) failures: BTreeSet<(Option<u64>, String)>,
    pub(crate) at_fault: Option<u64>,
}

impl Case {
    pub(crate) fn all() -> Vec<Self> {
        let names = |folder: &str| {
            let entries = fs::read_dir(project("tests/rules").join(folder)).unwrap();
            let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
            names.collect::<BTreeSet<_>>()
        };
        let mut cases = Vec::new();
        for folder in names("") {
            cases.extend(names(&folder).into_iter().map(|name| Self::load(folder.clone(), name)));
        }
        cases
    }

    fn load(folder: String, name: String) -> Self {
        let text = fs::read_to_string(project("tests/rules").join(&folder).join(&name)).unwrap();
        let (mut failures, mut at_fault, mut id) = (BTreeSet::new(), None, None);
        for line in text.lines() {
            if let Some((number, _)) = line.strip_prefix('#').and_then(|it| it.split_once('=')) {
                id = Some(number.parse().unwrap());
            } else if line.starts_with("/*") {
                id = None;
            }
            for comment in line.split("/* ").skip(1).map(|it| it.split(" */").next().unwrap()) {
                match comment.strip_prefix("fails ") {
                    Some(checks) => failures.extend(checks.split(' ').map(|it| (id, it.into()))),
                    None if comment == "at fault" => at_fault = id,
                    None => panic!("{folder}/{name}: `{comment}` claims nothing"),
                }
            }
        }
        Self { folder, name, text, failures, at_fault }
    }

    /// The label of the rule that the file was made to break.
    pub(crate) fn label(&self) -> Option<&str> {
        self.name.split('-').next().filter(|it| it.starts_with("wr"))
    }

    pub(crate) fn read(&self, schema: &'static Schema) -> Population {
        Reader::new(schema).read_bytes(self.text.as_bytes()).unwrap()
    }

    /// With the rules that come out UNKNOWN.
    pub(crate) fn report(&self, schema: &'static Schema) -> Report {
        Validator::new().strict(true).list_unknown(true).jobs(1).validate(&self.read(schema))
    }
}
