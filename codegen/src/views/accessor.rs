//! The methods that read attributes, and the constants that name attributes and rules.

use express_parser::model::{AttributeId, AttributeKind, EntityId, Type, WhereRule};
use express_plan::{RuleOwner, RuleSource, rule_label};
use proc_macro2::TokenStream;
use quote::quote;

use super::Views;
use super::layout::Accessor;
use crate::docs;
use crate::names::{Scope, Word};

impl Views<'_> {
    pub(super) fn accessor(&self, entity: EntityId, accessor: &Accessor) -> Option<TokenStream> {
        let attribute = &self.form[accessor.declaration];
        let gate = match self.form[accessor.original].kind {
            AttributeKind::Derived(_) => self.rules.gate()?,
            _ => quote!(),
        };
        let docs = docs::markdown(&self.attribute_docs(entity, accessor.declaration));
        let (name, table) = (accessor.name.ident(), self.names.attribute(accessor.declaration));
        let optional = matches!(attribute.kind, AttributeKind::Explicit { optional: true });
        let ty = self.optional_if(optional, &attribute.ty);
        let read = match (&attribute.kind, &attribute.ty) {
            (AttributeKind::Inverse(_), Type::Aggregate(_)) => quote!(inverse),
            _ => quote!(read),
        };
        Some(quote! {
            #docs
            #gate
            #[inline]
            pub fn #name(&self) -> view::Result<#ty> {
                view::#read(self, &schema::attribute::#table)
            }
        })
    }

    /// A constant for each explicit attribute that the entity declares.
    pub(super) fn fields(&self, id: EntityId) -> TokenStream {
        let field = |(id, name): (AttributeId, Word)| {
            let attribute = &self.form[id];
            let optional = matches!(attribute.kind, AttributeKind::Explicit { optional: true });
            let docs = docs::markdown(&format!("Names `{}` in an edit.", attribute.name.text));
            let (name, table) = (name.ident(), self.names.attribute(id));
            let (ty, optional) = (self.rust_type(&attribute.ty), optional.then(|| quote!(, true)));
            quote! {
                #docs
                pub const #name: view::Field<Self, #ty #optional> =
                    view::Field::new(&schema::attribute::#table);
            }
        };
        self.field_names(id).map(field).collect()
    }

    pub(super) fn field_names(&self, id: EntityId) -> impl Iterator<Item = (AttributeId, Word)> {
        let mut scope = Scope::of_constants([]);
        let attributes = self.form[id].attributes.iter().map(|&id| (id, &self.form[id]));
        attributes
            .filter(|(_, it)| matches!(it.kind, AttributeKind::Explicit { .. }))
            .map(move |(id, it)| (id, scope.claim(&it.name.text)))
    }

    /// `scope` holds the other constants and the variants of the type.
    pub(super) fn rule_constants(
        &self,
        owner: RuleOwner,
        rules: &[WhereRule],
        mut scope: Scope,
    ) -> TokenStream {
        let Some(gate) = self.rules.gate() else { return quote!() };
        let constant = |(position, rule): (usize, &WhereRule)| {
            let docs = docs::markdown(&self.rule_docs(rule, position));
            let prefix = if rule.label.is_some() { "" } else { "rule_" };
            let name = scope.claim(&format!("{prefix}{}", rule_label(rule, position)));
            let (name, table) = (name.ident(), self.names.rule(RuleSource::Where(owner, position)));
            quote! {
                #docs
                #gate
                pub const #name: view::WhereRule<Self> = view::WhereRule::new(&rules::rule::#table);
            }
        };
        rules.iter().enumerate().map(constant).collect()
    }
}
