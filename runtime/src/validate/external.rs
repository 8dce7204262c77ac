//! Values that a file only names: constants of the schema, and entries of its `REFERENCE` section.

use super::Kind;
use super::subject::Subject;
use crate::part21::Outside;
use crate::schema::{Type, Underlying};

/// What is wrong with a name such as `#ORIGIN` or `@12` as a value of a type. The text is to follow
/// "attribute is NAME".
pub(super) fn fault(subject: &Subject, name: &str, declared: Type) -> Option<(Kind, String)> {
    let population = subject.population;
    let is_instance = name.starts_with('#');
    if let Some(outside) = Outside::named(name) {
        if !population.envelope.outside.contains_key(&outside) {
            return Some((Kind::DanglingReference, ", which no REFERENCE section defines".into()));
        }
        let what = if is_instance { "an instance" } else { "a value that is no instance" };
        let fits = if is_instance { takes_instances } else { takes_other_values };
        return (!fits(subject, declared))
            .then(|| (Kind::Type, format!(", {what}, but must be of type {declared}")));
    }
    let mut constants = population.schema().constants?.iter();
    let Some(&(_, ty)) = constants.find(|(it, _)| it.eq_ignore_ascii_case(&name[1..])) else {
        let lacks = ", but the schema has no such constant";
        return subject.is_strict.then(|| (Kind::DanglingReference, lacks.into()));
    };
    if !if is_instance { takes_instances(subject, ty) } else { takes_other_values(subject, ty) } {
        let sigil = if is_instance { '@' } else { '#' };
        return Some((Kind::Type, format!(", but a constant of type {ty} is named with {sigil}")));
    }
    (!may_be(subject, ty, declared))
        .then(|| (Kind::Type, format!(", a constant of type {ty}, but must be of type {declared}")))
}

fn takes_instances(subject: &Subject, ty: Type) -> bool {
    match ty.resolved() {
        Type::Defined(select) => {
            let schema = subject.population.schema();
            let members = &schema.members(select).entities;
            !subject.is_strict && select.is_select()
                || schema.entities().iter().any(|it| members.contains(it.index()))
        }
        ty => matches!(ty, Type::Entity(_) | Type::Generic | Type::GenericEntity),
    }
}

fn takes_other_values(subject: &Subject, ty: Type) -> bool {
    match ty.resolved() {
        Type::Defined(select) if select.is_select() && subject.is_strict => {
            let schema = subject.population.schema();
            let members = &schema.members(select).types;
            schema.types().iter().any(|it| members.contains(it.index()) && !it.is_select())
        }
        ty => !matches!(ty, Type::Entity(_) | Type::GenericEntity),
    }
}

/// Whether a value of type `given` may be one of type `declared`.
fn may_be(subject: &Subject, given: Type, declared: Type) -> bool {
    let schema = subject.population.schema();
    match (given.resolved(), declared.resolved()) {
        (Type::Generic, _) | (_, Type::Generic) => true,
        // Only its value would tell.
        (ty, _) if ty.is_select() => true,
        (Type::Entity(own), Type::Entity(wanted)) => own.is_a(wanted) || wanted.is_a(own),
        (Type::Entity(_), Type::GenericEntity) => true,
        (ty, Type::Defined(select)) if matches!(select.underlying(), Underlying::Select(_)) => {
            let members = schema.members(select);
            match (ty, given) {
                (Type::Entity(own), _) => schema.entities().iter().any(|it| {
                    members.entities.contains(it.index()) && (own.is_a(it) || it.is_a(own))
                }),
                (_, Type::Defined(own)) => {
                    own.lineage().any(|it| members.types.contains(it.index()))
                }
                _ => takes_other_values(subject, declared),
            }
        }
        (Type::Aggregate(own), Type::Aggregate(wanted)) => {
            may_be(subject, own.element(), wanted.element())
        }
        (Type::Integer | Type::Real | Type::Number, Type::Real | Type::Number)
        | (Type::Number, Type::Integer)
        | (Type::Boolean | Type::Logical, Type::Boolean | Type::Logical)
        | (Type::String(_), Type::String(_))
        | (Type::Binary(_), Type::Binary(_)) => true,
        (own, wanted) => own == wanted,
    }
}
