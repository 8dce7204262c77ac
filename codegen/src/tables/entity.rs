//! The tables of entities and attributes.

use express_parser::model::{
    AttributeId, AttributeKind, EntityId, Provenance, SubtypeConstraintId, SupertypeExpression,
    UniqueRule,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Tables, call_with_list};

impl Tables<'_> {
    pub(super) fn entity(self, id: EntityId, constraints: &[SubtypeConstraintId]) -> TokenStream {
        let (entity, name) = (&self.form[id], self.names.entity(id));
        let text = &entity.name.text;
        let constraints = || constraints.iter().map(|&id| &self.form[id]);

        let is_abstract = entity.is_abstract || constraints().any(|it| it.is_abstract);
        let is_abstract = is_abstract.then(|| quote!(.abstract_supertype()));
        let dependent = matches!(entity.provenance, Provenance::Referenced | Provenance::Implicit)
            .then(|| quote!(.dependent()));
        let supertypes = call_with_list(quote!(subtype_of), self.entities(&entity.supertypes));
        let attributes =
            call_with_list(quote!(with_attributes), self.attributes(&entity.attributes));
        let expressions =
            entity.supertype_of.iter().chain(constraints().flat_map(|it| &it.expression));
        let expressions =
            call_with_list(quote!(supertype_of), expressions.map(|it| self.supertypes(it)));
        let total_over = constraints().filter(|it| !it.total_over.is_empty()).map(|it| {
            let entities = self.entities(&it.total_over);
            quote!(&[#(#entities),*])
        });
        let total_over = call_with_list(quote!(with_total_over), total_over);
        let unique = entity.unique_rules.iter().enumerate().map(|(at, it)| self.unique(at, it));
        let unique = call_with_list(quote!(with_unique_rules), unique);
        quote! {
            pub static #name: Entity = Entity::new(Index::#name as u32, #text)
                #is_abstract #dependent #supertypes #attributes #expressions #total_over #unique;
        }
    }

    pub(super) fn attribute(self, id: AttributeId) -> TokenStream {
        let (attribute, name) = (&self.form[id], self.names.attribute(id));
        let (text, entity) = (&attribute.name.text, self.names.entity(attribute.entity));
        let ty = self.ty(&attribute.ty);
        let kind = match attribute.kind {
            AttributeKind::Explicit { optional } => optional.then(|| quote!(.optional())),
            AttributeKind::Derived(_) => Some(quote!(.derived())),
            AttributeKind::Inverse(forward) => {
                let forward = self.names.attribute(forward);
                Some(quote!(.inverse_of(&#forward)))
            }
        };
        let original = attribute.redeclares.map(|id| self.names.attribute(id)).into_iter();
        quote! {
            pub static #name: Attribute =
                Attribute::new(Index::#name as u32, &entity::#entity, #text, #ty)
                    #kind #(.redeclaring(&#original))*;
        }
    }

    fn entities(self, ids: &[EntityId]) -> impl Iterator<Item = TokenStream> {
        ids.iter().map(move |&id| self.names.entity(id)).map(|name| quote!(&#name))
    }

    fn attributes(self, ids: &[AttributeId]) -> impl Iterator<Item = TokenStream> {
        ids.iter().map(move |&id| self.names.attribute(id)).map(|name| quote!(&attribute::#name))
    }

    fn supertypes(self, expression: &SupertypeExpression) -> TokenStream {
        let (variant, operands) = match expression {
            SupertypeExpression::Entity(id) => {
                let name = self.names.entity(*id);
                return quote!(SupertypeExpression::Entity(&#name));
            }
            SupertypeExpression::OneOf(operands) => (quote!(OneOf), operands),
            SupertypeExpression::And(operands) => (quote!(And), operands),
            SupertypeExpression::AndOr(operands) => (quote!(AndOr), operands),
        };
        let operands = operands.iter().map(|operand| self.supertypes(operand));
        quote!(SupertypeExpression::#variant(&[#(#operands),*]))
    }

    fn unique(self, position: usize, rule: &UniqueRule) -> TokenStream {
        let label = rule.label.as_deref();
        let label = label.map_or_else(|| (position + 1).to_string(), str::to_ascii_lowercase);
        let attributes = self.attributes(&rule.attributes);
        quote!(UniqueRule::new(#label, &[#(#attributes),*]))
    }
}
