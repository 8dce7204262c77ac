//! The methods that read attributes, and the constants that name attributes and rules.

use express_parser::model::{AttributeId, AttributeKind, EntityId, Type, WhereRule};
use express_plan::{RuleOwner, RuleSource, rule_label};
use proc_macro2::TokenStream;
use quote::quote;

use super::Views;
use super::layout::Accessor;
use crate::docs;
use crate::names::{Scope, Word};
use crate::selection::can_refer;

impl Views<'_> {
    pub(super) fn accessor(&self, entity: EntityId, accessor: &Accessor) -> Option<TokenStream> {
        let attribute =
            Some(&self.form[accessor.declaration]).filter(|it| self.selection.covers(&it.ty))?;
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
        self.field_names(id).map(|(id, name)| self.field(id, &name)).collect()
    }

    /// A constant for each explicit attribute that the entity inherits. `scope` holds its others.
    pub(super) fn inherited_fields(&self, id: EntityId, scope: &mut Scope) -> TokenStream {
        let inherited = self.layouts[&id].accessors.iter().filter(|accessor| {
            let attribute = &self.form[accessor.declaration];
            attribute.entity != id && matches!(attribute.kind, AttributeKind::Explicit { .. })
        });
        let field = |accessor: &Accessor| {
            // What made the accessor `id_` does not hold for a constant.
            self.field(
                accessor.declaration,
                &scope.claim(accessor.name.as_str().trim_end_matches('_')),
            )
        };
        inherited.map(field).collect()
    }

    /// Where nothing can be set, a constant serves only to find users.
    fn field(&self, id: AttributeId, name: &Word) -> TokenStream {
        let attribute = &self.form[id];
        let is_wanted = match self.selection.is_read_only {
            true => can_refer(self.form, &attribute.ty),
            false => self.selection.covers(&attribute.ty),
        };
        if !is_wanted {
            return quote!();
        }
        let docs = docs::markdown(&format!("Names `{}`.", attribute.name.text));
        let (name, table) = (name.ident(), self.names.attribute(id));
        let optional = matches!(attribute.kind, AttributeKind::Explicit { optional: true });
        let (ty, optional) = match self.selection.is_read_only {
            true => (quote!(view::ReadOnly), None),
            false => (self.rust_type(&attribute.ty), optional.then(|| quote!(, true))),
        };
        quote! {
            #docs
            pub const #name: view::Field<Self, #ty #optional> =
                view::Field::new(&schema::attribute::#table);
        }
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
        scope: &mut Scope,
    ) -> TokenStream {
        let constant = |(position, rule): (usize, &WhereRule)| {
            let prefix = if rule.label.is_some() { "" } else { "rule_" };
            let name = scope.claim(&format!("{prefix}{}", rule_label(rule, position)));
            let (name, table) = (name.ident(), self.names.rule(RuleSource::Where(owner, position)));
            // The name is claimed all the same, so that no other constant's depends on the rules.
            let gate = self.rules.gate()?;
            let docs = docs::markdown(&self.rule_constant_docs(rule, position, &table));
            Some(quote! {
                #docs
                #gate
                pub const #name: view::WhereRule<Self> = view::WhereRule::new(&rules::rule::#table);
            })
        };
        rules.iter().enumerate().filter_map(constant).collect()
    }
}
