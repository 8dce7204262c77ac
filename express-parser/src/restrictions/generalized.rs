//! Where `GENERIC`, `AGGREGATE` and an array without bounds may stand, and their labels (9.5.3).

use std::sync::Arc;

use super::{Checker, levels};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AggregateKind, Algorithm, AlgorithmKind, Attribute, AttributeId, EntityId, Name, Type,
    Underlying,
};

/// What a type label stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Labelled {
    Value,
    Aggregation,
}

impl<'a> Checker<'a> {
    pub(super) fn generalized_types(&mut self) {
        let model = self.types.model;
        for defined in model.types.values() {
            if let Underlying::Type(ty) = &defined.underlying {
                self.instantiable(&defined.name, ty, "a defined type");
            }
        }
        model.constants.values().for_each(|it| self.instantiable(&it.name, &it.ty, "a constant"));
        for (id, attribute) in model.attributes.iter() {
            if self.general(&attribute.ty).is_some() && self.is_abstract(attribute.entity) {
                self.redeclared_below(attribute, model.first_declaration(id));
            } else {
                let place = "an attribute of an entity that is not abstract";
                self.instantiable(&attribute.name, &attribute.ty, place);
            }
        }
        model.algorithms.values().for_each(|algorithm| self.type_labels(algorithm));
    }

    /// The words for the first part of a type that is generalized.
    fn general(&self, ty: &Type) -> Option<&'static str> {
        levels(ty).find_map(|level| match level {
            // A name that could not be resolved has left `GENERIC` too.
            Type::Generic(_) if self.types.typing.has_unresolved_types => None,
            Type::Generic(_) => Some("`GENERIC`"),
            Type::GenericEntity(_) => Some("`GENERIC_ENTITY`"),
            Type::Aggregate(it) if it.kind == AggregateKind::Any => Some("`AGGREGATE`"),
            Type::Aggregate(it) if it.kind == AggregateKind::Array && it.bounds.is_none() => {
                Some("an `ARRAY` without bounds")
            }
            _ => None,
        })
    }

    fn instantiable(&mut self, name: &Name, ty: &Type, place: &str) {
        if let Some(general) = self.general(ty) {
            let message = format!("{general} cannot be the type of {place}");
            let warning = Diagnostic::warning(Code::GeneralizedType, name.span, message);
            self.found.push(warning.with_note(
                "it is for parameters, variables, results and the attributes of abstract entities",
            ));
        }
    }

    fn is_abstract(&self, entity: EntityId) -> bool {
        let model = self.types.model;
        model[entity].is_abstract
            || model.constraints.values().any(|it| it.entity == entity && it.is_abstract)
    }

    /// The first subtype on each line that can have instances must give the attribute a type.
    fn redeclared_below(&mut self, attribute: &Attribute, first: AttributeId) {
        let (model, hierarchy) = (self.types.model, &self.types.typing.hierarchy);
        let redeclares = |&entity: &EntityId| {
            entity != attribute.entity
                && hierarchy.is_a(entity, attribute.entity)
                && model[entity].attributes.iter().any(|&id| model[id].redeclares == Some(first))
        };
        let mut open = model[attribute.entity].subtypes.clone();
        let mut seen = open.clone();
        while let Some(subtype) = open.pop() {
            if hierarchy.lineage(subtype).iter().any(redeclares) {
                continue;
            }
            if self.is_abstract(subtype) {
                let below = model[subtype].subtypes.iter().filter(|it| !seen.contains(it));
                open.extend(below);
                seen.extend(&model[subtype].subtypes);
                continue;
            }
            let (name, inherited) = (&model[subtype].name, &attribute.name);
            let message = format!(
                "`{}` is not abstract, so it must redeclare `{}`",
                name.text, inherited.text
            );
            let warning = Diagnostic::warning(Code::GeneralizedType, name.span, message);
            self.found.push(warning.with_related(inherited.span, "this has a generalized type"));
        }
    }

    fn type_labels(&mut self, algorithm: &'a Algorithm) {
        let model = self.types.model;
        let enclosing = std::iter::successors(Some(algorithm), |it| Some(&model[it.parent?]));
        let parameters = enclosing.flat_map(|it| &it.parameters).map(|&id| &model[id].ty);
        let declared: Vec<_> = parameters.flat_map(levels).filter_map(label).collect();

        let locals = algorithm.locals.iter().map(|it| &model[it.variable]);
        let mut users = Vec::from_iter(locals.map(|it| (&it.name, &it.ty)));
        if let AlgorithmKind::Function(result) = &algorithm.kind {
            users.push((&algorithm.name, result));
        }
        for (name, ty) in users {
            for (kind, used) in levels(ty).filter_map(label) {
                let mut namesakes = declared.iter().filter(|(_, it)| it.eq_ignore_ascii_case(used));
                let fault = match namesakes.clone().next() {
                    None => "no parameter declares it",
                    Some(_) if namesakes.any(|(it, _)| *it == kind) => continue,
                    Some((Labelled::Value, _)) => "that is the label of a `GENERIC`",
                    Some((Labelled::Aggregation, _)) => "that is the label of an `AGGREGATE`",
                };
                let message =
                    format!("the type of `{}` has the label `{used}`, but {fault}", name.text);
                self.warn(Code::TypeLabel, name.span, message);
            }
        }
    }
}

fn label(ty: &Type) -> Option<(Labelled, &Arc<str>)> {
    match ty {
        Type::Generic(label) | Type::GenericEntity(label) => {
            Some((Labelled::Value, label.as_ref()?))
        }
        Type::Aggregate(aggregate) => Some((Labelled::Aggregation, aggregate.label.as_ref()?)),
        _ => None,
    }
}
