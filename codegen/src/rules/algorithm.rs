//! One function for each function, procedure and constant, and for the statements of a global rule.

use express_parser::model::{AlgorithmId, ConstantId};
use express_plan::Unit;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Program, print};
use crate::docs;

pub(super) fn code(program: &Program, id: AlgorithmId) -> TokenStream {
    let name = program.names.algorithm(id);
    let remark = program.form[id].name.remark.as_deref();
    let doc = remark.map(|remark| docs::markdown(&docs::prose(remark)));
    let (parameters, block) = print::unit(program, Unit::Algorithm(id));
    quote! {
        #doc
        pub(super) fn #name(cx: &Context, #(#parameters),*) -> Operand { #block }
    }
}

/// The static through which a function is called from outside.
pub(super) fn entry(program: &Program, id: AlgorithmId) -> TokenStream {
    let function = &program.form[id];
    let (ident, code) = (program.names.function(id), program.names.algorithm(id));
    let name = &function.name.text;
    let doc = docs::markdown(&format!("The function `{name}`."));
    let arity = Literal::usize_unsuffixed(function.parameters.len());
    let positions = (0..function.parameters.len()).map(Literal::usize_unsuffixed);
    let hidden = crate::views::hidden(function);
    quote! {
        #doc
        #hidden
        pub static #ident: Function = Function::new(
            Index::#ident as u32,
            #name,
            #arity,
            |cx, arguments| algorithm::#code(cx, #(arguments[#positions]),*),
        );
    }
}

pub(super) fn constant(program: &Program, id: ConstantId) -> TokenStream {
    let name = program.names.constant(id);
    let (parameters, block) = print::unit(program, Unit::Constant(id));
    quote!(pub(super) fn #name(cx: &Context, #(#parameters),*) -> Operand { #block })
}
