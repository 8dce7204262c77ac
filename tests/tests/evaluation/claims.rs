//! Schemas in which each rule denies a true claim, and so must be violated.

use express_runtime::schema::Schema;
use express_runtime::validate::Severity;
use express_tests::{claims, corners, literal, oddities};

use crate::{findings, listed};

fn assert_all_claims_hold(schema: &'static Schema, file: &[u8], count: usize) {
    let findings = findings(schema, file);
    let violated = listed(&findings, Severity::Violation);
    let claims = schema.rules().iter().filter(|rule| rule.text().starts_with("NOT"));
    let claims: Vec<_> = claims.map(|rule| format!("#10:{}", rule.name())).collect();
    let missed: Vec<_> = claims.iter().filter(|claim| !violated.contains(claim)).collect();
    assert!(missed.is_empty(), "{missed:#?}");
    assert_eq!(violated, claims);
    assert_eq!(findings.len(), count);
}

#[test]
fn the_core_of_the_language() {
    for schema in [&claims::schema::SCHEMA, &literal::claims::schema::SCHEMA] {
        assert_all_claims_hold(schema, include_bytes!("../../language/claims.stp"), 52);
    }
}

#[test]
fn the_corners_of_the_language() {
    for schema in [&corners::schema::SCHEMA, &literal::corners::schema::SCHEMA] {
        assert_all_claims_hold(schema, include_bytes!("../../language/corners.stp"), 52);
    }
}

#[test]
fn unusual_and_faulty_bodies() {
    for schema in [&oddities::schema::SCHEMA, &literal::oddities::schema::SCHEMA] {
        assert_all_claims_hold(schema, include_bytes!("../../language/oddities.stp"), 17);
    }
}
