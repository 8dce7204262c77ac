//! Each check of the validator, on small files under `schemas/checks.exp`.

mod combinations;
mod constraints;
mod faults;
mod header;
mod reports;
mod rules;
mod selection;
mod values;

use express_runtime::Population;
use express_runtime::part21::Reader;
use express_runtime::validate::{Finding, Report, Validator};
use express_tests::checks::schema::SCHEMA;

const HEADER: &str = "FILE_DESCRIPTION((''),'2;1');\n\
                      FILE_NAME('','',(''),(''),'','','');\n\
                      FILE_SCHEMA(('CHECKS'));";

/// The data starts on line 8.
fn file(header: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn read(text: &str) -> Population {
    Reader::new(&SCHEMA).read_bytes(text.as_bytes()).unwrap()
}

fn strict() -> Validator {
    Validator::new().strict(true)
}

fn report(validator: &Validator, data: &str) -> Report {
    validator.validate(&read(&file(HEADER, data)))
}

/// Such as `violation type #1, undecided segment.flat #2`.
fn verdicts(report: &Report) -> String {
    let verdict = |finding: &Finding| {
        let instance = finding.instance.map(|id| format!(" #{id}")).unwrap_or_default();
        format!("{} {}{instance}", finding.severity, finding.check())
    };
    report.findings().iter().map(verdict).collect::<Vec<_>>().join(", ")
}

/// Each case is the data of a file, and all that strict validation finds in it.
#[track_caller]
fn expect(cases: &[(&str, &str)]) {
    for (data, expected) in cases {
        let report = report(&strict(), data);
        assert_eq!(verdicts(&report), *expected, "\n{data}\n{report}");
    }
}

/// The message of the only finding.
#[track_caller]
fn message(data: &str) -> String {
    let report = report(&strict(), data);
    let [finding] = report.findings() else { panic!("not one finding:\n{report}") };
    finding.message.clone()
}
