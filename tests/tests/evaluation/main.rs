//! Compiled rules give the verdicts that EXPRESS asks for, optimised or not.

mod claims;
mod declarations;
mod doubt;
mod engines;
mod limits;
mod optimisation;
mod trails;
mod walks;

use express_runtime::part21::Reader;
use express_runtime::schema::Schema;
use express_runtime::validate::{Finding, Severity, Validator};
use express_tests::network;
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn seeded() -> TestRunner {
    let (cases, rng_seed) = (200, RngSeed::Fixed(1));
    TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

/// `(#1,#2)`
fn references(ids: impl IntoIterator<Item = usize>) -> String {
    format!("({})", ids.into_iter().map(|id| format!("#{id}")).collect::<Vec<_>>().join(","))
}

fn findings(schema: &'static Schema, file: &[u8]) -> Vec<Finding> {
    let population = Reader::new(schema).read_bytes(file).unwrap();
    Validator::new().validate(&population).findings().to_vec()
}

fn exchange_file(data: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('NETWORK'));ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;"
    )
}

/// The findings on some records of the schema `network`.
fn network_findings(data: &str) -> Vec<Finding> {
    findings(&network::schema::SCHEMA, exchange_file(data).as_bytes())
}

/// Each finding of that severity, as `#instance:check`.
fn listed(findings: &[Finding], severity: Severity) -> Vec<String> {
    let name = |finding: &Finding| match finding.instance {
        Some(id) => format!("#{id}:{}", finding.check()),
        None => finding.check().to_owned(),
    };
    findings.iter().filter(|finding| finding.severity == severity).map(name).collect()
}
