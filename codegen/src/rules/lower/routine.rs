//! The parameters, locals and frame of an algorithm.

use express_parser::model::{AlgorithmId, AlgorithmKind, Local, Type, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Body, Place};
use crate::rules::analysis::{Unit, types};

/// The runtime remembers results by at most this many arguments.
const REMEMBERED_ARGUMENTS: usize = 2;

/// What `RETURN` yields.
#[derive(Clone, Copy)]
pub(super) enum Exit<'p> {
    Function(&'p Type),
    Procedure,
    /// The values of a global rule's locals, for its WHERE clause.
    Rule(&'p [Local]),
}

impl<'p> Body<'p> {
    /// Declares a unit's parameters and then what it captures.
    pub(in crate::rules) fn parameters(&mut self, unit: Unit) -> Vec<TokenStream> {
        let own = match unit {
            Unit::Algorithm(id) => self.form[id].parameters.as_slice(),
            Unit::Constant(_) => &[],
        };
        let facts = self.facts;
        let declare = |&id: &VariableId| {
            let ident = self.declare(id);
            let is_cell = match unit {
                Unit::Algorithm(owner) if own.contains(&id) => self.is_by_reference(owner, id),
                _ => facts.is_shared(id),
            };
            if is_cell { quote!(#ident: &Cell<Operand>) } else { quote!(#ident: Operand) }
        };
        own.iter().chain(facts.captures(unit)).map(declare).collect()
    }

    pub(super) fn is_by_reference(&self, owner: AlgorithmId, parameter: VariableId) -> bool {
        self.form[parameter].is_var && matches!(self.form[owner].kind, AlgorithmKind::Procedure)
    }

    pub(in crate::rules) fn function(&mut self, id: AlgorithmId, result: &'p Type) -> TokenStream {
        let walk = self.graph_walk(id);
        let call = self.function_as_written(id, result);
        walk.map_or_else(|| call.clone(), |walk| quote!(#walk.unwrap_or_else(|| #call)))
    }

    fn function_as_written(&mut self, id: AlgorithmId, result: &'p Type) -> TokenStream {
        self.exit = Exit::Function(result);
        let parameters = &self.form[id].parameters;
        let arguments = parameters.iter().filter_map(|id| match &self.places[id] {
            Place::Plain(ident) | Place::Shared(ident) => Some(ident.clone()),
            Place::Alias(_) => None,
        });
        let arguments = quote!(&[#(#arguments),*]);
        let block = self.routine(id);
        let captures = self.facts.captures(Unit::Algorithm(id));
        if captures.iter().any(|&id| self.facts.is_shared(id)) {
            quote!(cx.call_with_effects(&|| { #block }))
        } else if self.is_remembered(id) {
            let function = self.names.function(id);
            quote!(cx.remember(&function::#function, #arguments, &|| { #block }))
        } else {
            quote!(cx.call(#arguments, &|| { #block }))
        }
    }

    fn is_remembered(&self, id: AlgorithmId) -> bool {
        let function = &self.form[id];
        let is_key = |&id: &VariableId| types::aggregate(self.form, &self.form[id].ty).is_none();
        self.optimise
            && function.parent.is_none()
            && function.parameters.len() <= REMEMBERED_ARGUMENTS
            && function.parameters.iter().all(is_key)
            && self.facts.is_costly(id)
    }

    pub(in crate::rules) fn procedure(&mut self, id: AlgorithmId) -> TokenStream {
        let block = self.routine(id);
        quote!(cx.call_with_effects(&|| { #block });)
    }

    pub(in crate::rules) fn rule_statements(&mut self, id: AlgorithmId) -> TokenStream {
        self.exit = Exit::Rule(&self.form[id].locals);
        self.routine(id)
    }

    /// Runs a global rule's statements and declares its locals.
    pub(in crate::rules) fn rule_locals(&mut self, id: AlgorithmId) -> TokenStream {
        let locals = &self.form[id].locals;
        if locals.is_empty() {
            return TokenStream::new();
        }
        let idents: Vec<_> = locals.iter().map(|local| self.declare(local.variable)).collect();
        let cells = locals.iter().zip(&idents).filter(|(it, _)| self.facts.is_shared(it.variable));
        let cells = cells.map(|(it, ident)| self.initialize(it.variable, ident, quote!(#ident)));
        let statements = self.names.algorithm(id);
        quote! {
            let [#(#idents),*] = algorithm::#statements(cx);
            #(#cells)*
        }
    }

    fn routine(&mut self, id: AlgorithmId) -> TokenStream {
        let algorithm = &self.form[id];
        let mut block = TokenStream::new();
        for &parameter in &algorithm.parameters {
            if let Place::Plain(ident) | Place::Shared(ident) = &self.places[&parameter]
                && self.facts.is_assigned(parameter)
                && !self.is_by_reference(id, parameter)
            {
                block.extend(self.initialize(parameter, ident, quote!(#ident)));
            }
        }
        for local in &algorithm.locals {
            block.extend(self.with_invariants(|body| body.local(local)));
        }
        block.extend(self.tail(&algorithm.body));
        block
    }

    fn local(&mut self, local: &'p Local) -> TokenStream {
        let ty = &self.form[local.variable].ty;
        let value = match &local.initializer {
            Some(value) => self.converted(value, ty),
            None => self.unset(ty),
        };
        let ident = self.declare(local.variable);
        self.initialize(local.variable, &ident, value)
    }

    /// What an algorithm yields where it ends without a value.
    pub(super) fn default_result(&mut self) -> TokenStream {
        match self.exit {
            Exit::Function(_) | Exit::Procedure => quote!(Operand::INDETERMINATE),
            Exit::Rule(locals) => {
                let values = locals.iter().map(|local| self.read(local.variable));
                quote!([#(#values),*])
            }
        }
    }
}
