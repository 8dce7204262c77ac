//! Each rule passes on one file and fails on another.

use std::collections::BTreeSet;

use express_runtime::schema::RuleOwner;
use express_runtime::validate::Finding;
use express_tests::literal;
use step_aic::schema::SCHEMA;

use crate::case::Case;

/// Each part, the entity that has its rules, and how many they are.
const AICS: [(&str, &str, usize); 6] = [
    ("501", "edge_based_wireframe_shape_representation", 9),
    ("508", "non_manifold_surface_shape_representation", 14),
    ("509", "manifold_surface_shape_representation", 14),
    ("511", "advanced_face", 10),
    ("514", "advanced_brep_shape_representation", 6),
    ("521", "manifold_subsurface_shape_representation", 12),
];

/// The rules of the AICs that fail only on an instance that a ONEOF forbids as well.
const IMPLIED_BY_ONEOF: [&str; 2] =
    ["advanced_face.wr5", "manifold_surface_shape_representation.wr4"];

/// The rules that no file can make fail, since what they forbid is outside the bundled schemas:
/// poly loops, oriented surfaces, and shells of wires or vertices. None is a rule of an AIC.
const CANNOT_FAIL: [&str; 4] =
    ["face.wr1", "face_surface.wr1", "shell_based_surface_model.wr1", "subface.wr1"];

/// Fails with all that `fault` finds, so that one run shows every file that is wrong.
fn each_case(fault: impl Fn(&Case) -> Option<String>) {
    let named = |case: &Case| fault(case).map(|it| format!("{}/{}: {it}", case.folder, case.name));
    let faults: Vec<_> = Case::all().iter().filter_map(named).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

#[test]
fn each_file_has_just_the_violations_that_it_claims() {
    each_case(|case| {
        let report = case.report(&SCHEMA);
        let failure = |it: &Finding| (it.instance, it.check().to_owned());
        let found: BTreeSet<_> = report.violations().map(failure).collect();
        let differences: Vec<_> = found.symmetric_difference(&case.failures).collect();
        (!differences.is_empty() || report.undecided().next().is_some())
            .then(|| format!("differs in {differences:?}\n{}", report.text().all(true)))
    });
}

#[test]
fn each_trail_ends_at_the_instance_at_fault() {
    each_case(|case| {
        let (at_fault, label) = case.at_fault.zip(case.label())?;
        let report = case.report(&SCHEMA);
        let finding = report.violations().find(|it| it.check().ends_with(&format!(".{label}")));
        let end = finding.and_then(|it| it.trail.last()).map(|place| place.id);
        (end != Some(at_fault)).then(|| format!("#{at_fault} is at fault\n{report}"))
    });
}

#[test]
fn optimisation_changes_no_verdict() {
    each_case(|case| {
        let [optimised, literal] = [&SCHEMA, &literal::aic_shapes::schema::SCHEMA].map(|schema| {
            let verdict = |it: Finding| (it.instance, it.severity, it.rule);
            case.report(schema).into_iter().map(verdict).collect::<Vec<_>>()
        });
        (optimised != literal).then(|| format!("{optimised:?}, but literally {literal:?}"))
    });
}

#[test]
fn every_rule_of_the_aics_has_a_passing_and_a_failing_file() {
    let (cases, mut implied) = (Case::all(), BTreeSet::new());
    for (part, entity, count) in AICS {
        let entity = SCHEMA.entity(entity).unwrap();
        let cases: Vec<_> = cases.iter().filter(|case| case.folder == part).collect();

        // With no finding at all, every rule was TRUE and not just UNKNOWN.
        let sound = cases.iter().find(|case| case.name == "sound.stp").unwrap();
        assert!(!sound.read(&SCHEMA).extent(entity).is_empty(), "{part}");
        let report = sound.report(&SCHEMA);
        assert!(report.findings().is_empty(), "{part}\n{report}");

        let rules = SCHEMA.rules().iter().filter(|it| it.owner() == RuleOwner::Entity(entity));
        assert_eq!(rules.clone().count(), count, "{part}");
        for rule in rules.map(|rule| rule.name()) {
            let fails = |case: &Case, check: &str| case.failures.iter().any(|it| it.1 == check);
            let mut failing = cases.iter().filter(|case| fails(case, rule)).peekable();
            assert!(failing.peek().is_some(), "no file fails {rule}");
            if failing.all(|case| fails(case, "supertype")) {
                implied.insert(rule);
            }
        }
    }
    assert_eq!(implied, IMPLIED_BY_ONEOF.into());
}

#[test]
fn every_rule_that_can_fail_has_a_failing_file() {
    let failures = Case::all().into_iter().flat_map(|case| case.failures);
    let failed: BTreeSet<_> = failures.map(|(_, check)| check).collect();
    let rules = SCHEMA.rules().iter().filter(|it| !matches!(it.owner(), RuleOwner::Bounds(_)));
    let names = rules.map(|rule| rule.name());
    let others: BTreeSet<_> = names.filter(|&name| !failed.contains(name)).collect();
    assert_eq!(others, CANNOT_FAIL.into());
}

#[test]
fn every_rule_says_in_words_what_it_wants() {
    let rules = SCHEMA.rules().iter().filter(|it| !matches!(it.owner(), RuleOwner::Bounds(_)));
    let silent: Vec<_> = rules.filter(|it| it.remark().is_none()).map(|it| it.name()).collect();
    assert!(silent.is_empty(), "{silent:?}");
}
