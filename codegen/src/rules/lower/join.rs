//! A `QUERY` over a whole population that ties its elements to a given instance looks only at the
//! instances that are linked with that one. Its condition is still tested on each of them.

use express_parser::model::{
    AttributeId, EntityId, Expression, ExpressionKind, Operator, Query, VariableId,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use crate::rules::analysis::walk;

impl<'p> Body<'p> {
    /// The elements that may be selected, and the conditions that they must all meet.
    pub(super) fn joined(&mut self, query: &'p Query) -> (TokenStream, Vec<&'p Expression>) {
        let mut conjuncts = Vec::new();
        split(&query.condition, &mut conjuncts);
        if let ExpressionKind::Population(entity) = query.source.kind
            && self.optimise
            && !self.has_effects(&query.condition)
        {
            for (position, &conjunct) in conjuncts.iter().enumerate() {
                let linked = self.by_reference(conjunct, query.variable, entity);
                if let Some(source) =
                    linked.or_else(|| self.by_probe(conjunct, query.variable, entity))
                {
                    // It holds for most of the candidates, so the others settle more.
                    conjuncts[position..].rotate_left(1);
                    return (source, conjuncts);
                }
            }
        }
        (self.operand(&query.source), conjuncts)
    }

    /// `x :=: element.a.b` or `x IN element.a.b`
    fn by_reference(
        &mut self,
        conjunct: &'p Expression,
        element: VariableId,
        entity: EntityId,
    ) -> Option<TokenStream> {
        let ExpressionKind::Infix(operator, left, right) = &conjunct.kind else { return None };
        let (target, path) = match operator {
            Operator::Same if is_fixed(right, element) => (right, left),
            Operator::Same | Operator::In if is_fixed(left, element) => (left, right),
            _ => return None,
        };
        let attributes = self.stored_path(path, element).filter(|path| !path.is_empty())?;
        let attributes: Vec<_> =
            attributes.into_iter().map(|id| self.names.attribute(id)).collect();
        let (entity, target) = (self.names.entity(entity), self.operand(target));
        Some(quote!(cx.referring(&entity::#entity, &[#(&attribute::#attributes),*], #target)))
    }

    /// The attributes that lead from the element, if the file holds them all.
    fn stored_path(&self, path: &Expression, element: VariableId) -> Option<Vec<AttributeId>> {
        match &path.kind {
            ExpressionKind::Variable(id) if *id == element => Some(Vec::new()),
            ExpressionKind::Group(base, _) | ExpressionKind::Index(base, _) => {
                self.stored_path(base, element)
            }
            ExpressionKind::Attribute(base, attributes) => {
                let [only] = attributes[..] else { return None };
                let mut path = self.stored_path(base, element)?;
                path.push(only);
                self.facts.is_always_stored(self.form, only).then_some(path)
            }
            _ => None,
        }
    }

    /// `f(x, element)`, where `f` can be probed for that parameter.
    fn by_probe(
        &mut self,
        conjunct: &'p Expression,
        element: VariableId,
        entity: EntityId,
    ) -> Option<TokenStream> {
        let ExpressionKind::Call(id, arguments) = &conjunct.kind else { return None };
        let mut varying = arguments.iter().enumerate().filter(|(_, it)| !is_fixed(it, element));
        let (position, argument) = varying.next().filter(|_| varying.next().is_none())?;
        let probed = self.facts.probed_entity(self.form[*id].parameters[position])?;
        if !matches!(argument.kind, ExpressionKind::Variable(_))
            || !self.form.lineage(entity).contains(&probed)
        {
            return None;
        }
        let entity = self.names.entity(entity);
        let call = self.closure_body(|body| body.call(*id, arguments, Some(position)));
        Some(quote!(cx.probe(&entity::#entity, &|| #call)))
    }
}

fn split<'e>(condition: &'e Expression, conjuncts: &mut Vec<&'e Expression>) {
    match &condition.kind {
        ExpressionKind::Infix(Operator::And, left, right) => {
            split(left, conjuncts);
            split(right, conjuncts);
        }
        _ => conjuncts.push(condition),
    }
}

fn is_fixed(expression: &Expression, element: VariableId) -> bool {
    !walk::free_variables(expression).contains(&element)
}
