//! One function for each function, procedure and constant, and for the statements of a global rule.

use express_parser::model::{AlgorithmId, AlgorithmKind, ConstantId, LongForm};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Program;
use super::analysis::Unit;
use super::lower::Body;
use crate::docs;
use crate::names::Names;

/// The algorithms that have code of their own, by name.
pub(super) fn all(form: &LongForm, names: &Names) -> Vec<AlgorithmId> {
    let with_code = form.algorithms.iter().filter(|(_, algorithm)| {
        !matches!(algorithm.kind, AlgorithmKind::Rule { .. }) || !algorithm.locals.is_empty()
    });
    let mut ids: Vec<_> = with_code.map(|(id, _)| id).collect();
    ids.sort_by_cached_key(|&id| names.algorithm(id).to_string());
    ids
}

/// The outermost functions, by name.
pub(super) fn functions(form: &LongForm, names: &Names) -> Vec<AlgorithmId> {
    let mut ids = all(form, names);
    ids.retain(|&id| {
        form[id].parent.is_none() && matches!(form[id].kind, AlgorithmKind::Function(_))
    });
    ids
}

pub(super) fn constants(form: &LongForm, names: &Names) -> Vec<ConstantId> {
    let mut ids: Vec<_> = form.constants.iter().map(|(id, _)| id).collect();
    ids.sort_by_cached_key(|&id| names.constant(id).to_string());
    ids
}

pub(super) fn code(program: &Program, id: AlgorithmId) -> TokenStream {
    let algorithm = &program.form[id];
    let name = program.names.algorithm(id);
    let doc = algorithm.name.remark.as_deref().map(|remark| docs::markdown(&docs::prose(remark)));
    let mut body = Body::new(program);
    let parameters = body.parameters(Unit::Algorithm(id));
    let (result, block) = match &algorithm.kind {
        AlgorithmKind::Function(ty) => (quote!(-> Operand), body.function(id, ty)),
        AlgorithmKind::Procedure => (quote!(), body.procedure(id)),
        AlgorithmKind::Rule { .. } => {
            let count = Literal::usize_unsuffixed(algorithm.locals.len());
            (quote!(-> [Operand; #count]), body.rule_statements(id))
        }
    };
    quote! {
        #doc
        pub(super) fn #name(cx: &Context, #(#parameters),*) #result { #block }
    }
}

/// The static through which a function is called from outside.
pub(super) fn entry(program: &Program, id: AlgorithmId) -> TokenStream {
    let function = &program.form[id];
    let (ident, code) = (program.names.function(id), program.names.algorithm(id));
    let name = &function.name.text;
    let summary = function.name.remark.as_deref().map(docs::prose);
    let doc = docs::markdown(&summary.unwrap_or_else(|| format!("The function `{name}`.")));
    let arity = Literal::usize_unsuffixed(function.parameters.len());
    let mut body = Body::new(program);
    let arguments = function.parameters.iter().enumerate().map(|(position, &parameter)| {
        let position = Literal::usize_unsuffixed(position);
        body.conform_argument(quote!(arguments[#position]), &program.form[parameter].ty)
    });
    quote! {
        #doc
        pub static #ident: Function = Function::new(
            Index::#ident as u32,
            #name,
            #arity,
            |cx, arguments| algorithm::#code(cx, #(#arguments),*),
        );
    }
}

pub(super) fn constant(program: &Program, id: ConstantId) -> TokenStream {
    let constant = &program.form[id];
    let name = program.names.constant(id);
    let mut body = Body::new(program);
    let parameters = body.parameters(Unit::Constant(id));
    let value = body.value(&constant.value, &constant.ty);
    // One that reads the variables around it is constant only within a call.
    let key = name.to_string();
    let value = match parameters.is_empty() {
        true => quote!(cx.constant(#key, &|| { #value })),
        false => quote!(cx.call(&[], &|| { #value })),
    };
    quote!(pub(super) fn #name(cx: &Context, #(#parameters),*) -> Operand { #value })
}
