//! Where variables live.

use express_parser::model::{Expression, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Body;
use crate::rules::analysis::{Unit, walk};

#[derive(Clone)]
pub(super) enum Place<'p> {
    Plain(Ident),
    /// A `&Cell`, since a callee assigns to it.
    Shared(Ident),
    /// Another name for a variable with any qualifiers.
    Alias(&'p Expression),
}

impl<'p> Body<'p> {
    /// Brings a variable into scope.
    pub(super) fn declare(&mut self, id: VariableId) -> Ident {
        let ident = self.fresh(&self.form[id].name.text);
        let place = if self.facts.is_shared(id) { Place::Shared } else { Place::Plain };
        self.places.insert(id, place(ident.clone()));
        ident
    }

    /// Ends the scope of a variable, so that the next of its name is called the same.
    pub(super) fn retire(&mut self, id: VariableId) {
        if let Some(Place::Plain(ident) | Place::Shared(ident)) = self.places.remove(&id) {
            self.retired.entry(self.form[id].name.text.clone()).or_default().push(ident);
        }
    }

    pub(super) fn fresh(&mut self, name: &str) -> Ident {
        self.retired.get_mut(name).and_then(Vec::pop).unwrap_or_else(|| self.scope.fresh(name))
    }

    /// The `let` that gives a declared variable its first value.
    pub(super) fn initialize(
        &self,
        id: VariableId,
        ident: &Ident,
        value: TokenStream,
    ) -> TokenStream {
        if self.facts.is_shared(id) {
            quote!(let #ident = &Cell::new(#value);)
        } else if self.facts.is_assigned(id) {
            quote!(let mut #ident = #value;)
        } else {
            quote!(let #ident = #value;)
        }
    }

    pub(super) fn read(&mut self, id: VariableId) -> TokenStream {
        match self.places.get(&id).cloned() {
            Some(Place::Plain(ident)) => quote!(#ident),
            Some(Place::Shared(ident)) => quote!(#ident.get()),
            Some(Place::Alias(target)) => self.operand(target),
            // An initializer that names a later local.
            None => quote!(Operand::INDETERMINATE),
        }
    }

    /// The arguments that a call passes after its own.
    pub(super) fn captures(&mut self, unit: Unit) -> Vec<TokenStream> {
        let facts = self.facts;
        let pass = |&id| match self.places.get(&id) {
            Some(Place::Shared(ident)) => quote!(#ident),
            None if facts.is_shared(id) => quote!(&Cell::new(Operand::INDETERMINATE)),
            _ => self.read(id),
        };
        facts.captures(unit).iter().map(pass).collect()
    }

    /// Whether all that an expression from a declaration names is in scope here.
    pub(super) fn can_evaluate(&self, expression: &Expression) -> bool {
        use express_parser::model::ExpressionKind::SelfValue;
        (self.has_self || !walk::any(expression, |kind| matches!(kind, SelfValue)))
            && walk::free_variables(expression).iter().all(|id| self.places.contains_key(id))
    }
}
