//! All that a file can depend on is as ISO published it.

use std::collections::BTreeSet;

use express_parser::model::{
    AlgorithmKind, Attribute, AttributeKind, Entity, LongForm, SupertypeExpression, Underlying,
    WhereRule,
};
use express_parser::{Compiler, print};

use crate::project;

const RESOURCES: [&str; 3] = ["041e2", "042e2", "043e2"];
const AICS: [&str; 6] = ["501", "508", "509", "511", "514", "521"];

#[test]
#[ignore = "needs ISO 10303-41, -42, -43 and the AICs as published, in ../shared/iso-schemas"]
fn the_bundled_declarations_are_the_published_ones() {
    let archive = project("../shared/iso-schemas");
    let root = || Compiler::new().lints(false).file(project("schemas/aic_shapes.exp"));
    let resources = RESOURCES.map(|part| archive.join(format!("IRs/10303-{part}.exp")));
    let aics = AICS.map(|part| archive.join(format!("AICs/10303-{part}.exp")));
    let published = resources.into_iter().chain(aics).fold(root(), Compiler::include);
    let [published, bundled] = [published, root().include(project("schemas"))]
        .map(|compiler| compiler.compile().long_form.unwrap());

    let (theirs, ours) = (facts(&published), facts(&bundled));
    assert!(theirs.contains("face.bounds: attribute 1, SET [1:?] OF face_bound"), "{theirs:#?}");
    let (lacking, added): (Vec<_>, Vec<_>) =
        (theirs.difference(&ours).collect(), ours.difference(&theirs).collect());
    assert!(lacking.is_empty() && added.is_empty(), "we lack {lacking:#?}\nand add {added:#?}");

    let (theirs, ours) = (aic_functions(&published), aic_functions(&bundled));
    assert!(!theirs.is_empty() && theirs.is_subset(&ours), "{theirs:#?}");
}

/// One line for each thing that is declared, in lower case but for keywords.
fn facts(form: &LongForm) -> BTreeSet<String> {
    let mut facts = BTreeSet::new();
    for entity in form.entities.values() {
        facts.extend(entity_facts(form, entity));
    }
    for defined in form.types.values() {
        let underlying = match &defined.underlying {
            Underlying::Type(ty) => print::ty(form, ty),
            Underlying::Enumeration(items) => list(items.iter().map(|&it| &form[it].name.text)),
            Underlying::Select(members) => set(members.iter().map(|&it| &form.name_of(it).text)),
        };
        let (name, schema) = (&defined.name.text, &form[defined.schema].name.text);
        let rules = labels(&defined.where_rules);
        facts.insert(format!("{name}: type of {schema}, {underlying}, rules {rules}"));
    }
    for algorithm in form.algorithms.values() {
        if let AlgorithmKind::Rule { where_rules, .. } = &algorithm.kind {
            facts.insert(format!("{}: global rules {}", algorithm.name.text, labels(where_rules)));
        }
    }
    facts
}

fn entity_facts(form: &LongForm, entity: &Entity) -> Vec<String> {
    let supertypes = list(entity.supertypes.iter().map(|&it| &form[it].name.text));
    // What pruning has left of an expression may be one entity, which constrains nothing.
    let subtypes = entity.supertype_of.as_ref();
    let subtypes = subtypes.filter(|it| !matches!(it, SupertypeExpression::Entity(_)));
    let subtypes = subtypes.map(|it| constraint(form, it));
    let mut facts = vec![
        format!(": entity of {}, {:?}", form[entity.schema].name.text, entity.provenance),
        format!(": subtype of {supertypes}"),
        format!(": abstract {}, supertype of {subtypes:?}", entity.is_abstract),
        format!(": rules {}", labels(&entity.where_rules)),
    ];
    for rule in &entity.unique_rules {
        let attributes = list(rule.attributes.iter().map(|&it| &form[it].name.text));
        facts.push(format!(": unique {} {attributes}", list(&rule.label)));
    }
    for (position, &attribute) in (1..).zip(&entity.attributes) {
        let Attribute { name, ty, kind, .. } = &form[attribute];
        let kind = match kind {
            AttributeKind::Explicit { optional: false } => format!("attribute {position}"),
            AttributeKind::Explicit { optional: true } => format!("optional {position}"),
            AttributeKind::Derived(_) => "derived".into(),
            AttributeKind::Inverse(forward) => format!("inverse of {}", form[*forward].name.text),
        };
        facts.push(format!(".{}: {kind}, {}", name.text, print::ty(form, ty)));
    }
    facts.iter().map(|fact| format!("{}{fact}", entity.name.text)).collect()
}

fn constraint(form: &LongForm, expression: &SupertypeExpression) -> String {
    let (operator, operands) = match expression {
        SupertypeExpression::Entity(entity) => return form[*entity].name.text.clone(),
        SupertypeExpression::OneOf(operands) => ("oneof", operands),
        SupertypeExpression::And(operands) => ("and", operands),
        SupertypeExpression::AndOr(operands) => ("andor", operands),
    };
    format!("{operator}{}", set(operands.iter().map(|it| constraint(form, it))))
}

fn aic_functions(form: &LongForm) -> BTreeSet<String> {
    let of_aics =
        form.algorithms.values().filter(|it| form[it.schema].name.text.starts_with("aic"));
    of_aics.map(|it| format!("{}.{}", form[it.schema].name.text, it.name.text)).collect()
}

fn labels(rules: &[WhereRule]) -> String {
    list(rules.iter().map(|rule| rule.label.as_deref().unwrap_or("?")))
}

fn list(names: impl IntoIterator<Item: AsRef<str>>) -> String {
    let names: Vec<_> = names.into_iter().map(|it| it.as_ref().to_lowercase()).collect();
    format!("({})", names.join(", "))
}

/// For names whose order means nothing.
fn set(names: impl Iterator<Item: AsRef<str> + Ord>) -> String {
    list(names.collect::<BTreeSet<_>>())
}
