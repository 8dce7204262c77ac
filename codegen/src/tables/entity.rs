//! The tables of entities and attributes.

use express_parser::model::{AttributeId, AttributeKind, EntityId, NamedType, SupertypeExpression};
use express_plan::tables::{Entity, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Tables, call_with_list};

impl Tables<'_> {
    pub(super) fn entity(self, id: EntityId, facts: &Entity) -> TokenStream {
        let (entity, name) = (&self.form[id], self.names.entity(id));
        let text = &entity.name.text;
        let origin = self.origin(NamedType::Entity(id));
        let is_abstract = facts.is_abstract.then(|| quote!(.abstract_supertype()));
        let dependent = facts.is_dependent.then(|| quote!(.dependent()));
        let supertypes = call_with_list(quote!(subtype_of), self.entities(&entity.supertypes));
        let attributes =
            call_with_list(quote!(with_attributes), self.attributes(&entity.attributes));
        let expressions = call_with_list(
            quote!(supertype_of),
            facts.constraints.iter().map(|it| self.supertypes(it)),
        );
        let total_over = facts.total_over.iter().map(|list| {
            let entities = self.entities(list);
            quote!(&[#(#entities),*])
        });
        let total_over = call_with_list(quote!(with_total_over), total_over);
        let unique = facts.unique_rules.iter().map(|(label, attributes, remark)| {
            let (rule, remark) = (self.unique(label, attributes), remark.iter());
            quote!(#rule #(.with_remark(#remark))*)
        });
        let unique = call_with_list(quote!(with_unique_rules), unique);
        quote! {
            pub static #name: Entity = Entity::new(Index::#name as u32, #text)
                #origin #is_abstract #dependent #supertypes #attributes
                #expressions #total_over #unique;
        }
    }

    pub(super) fn attribute(self, id: AttributeId) -> TokenStream {
        let (attribute, name) = (&self.form[id], self.names.attribute(id));
        let (text, entity) = (&attribute.name.text, self.names.entity(attribute.entity));
        let ty = super::ty(self.names, &Type::of(&attribute.ty));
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

    fn unique(self, label: &str, attributes: &[AttributeId]) -> TokenStream {
        let attributes = self.attributes(attributes);
        quote!(UniqueRule::new(#label, &[#(#attributes),*]))
    }
}
