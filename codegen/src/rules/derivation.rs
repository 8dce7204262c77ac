//! One function for each derived attribute.

use express_parser::model::AttributeId;
use express_plan::Unit;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Program, print};

fn function_name(program: &Program, id: AttributeId) -> Ident {
    let name = program.names.attribute(id).to_string().to_ascii_lowercase();
    format_ident!("derive_{}", name.trim_start_matches('_'))
}

/// Its row in the table of derivations.
pub(super) fn entry(program: &Program, id: AttributeId) -> TokenStream {
    let (attribute, function) = (program.names.attribute(id), function_name(program, id));
    let promise = program.planner.is_promised(id).then(|| quote!(.promised()));
    quote! {
        ::express_runtime::schema::Derivation::new(
            &super::schema::attribute::#attribute,
            derivation::#function,
        )
        #promise
    }
}

pub(super) fn code(program: &Program, id: AttributeId) -> TokenStream {
    let (function, (_, block)) =
        (function_name(program, id), print::unit(program, Unit::Derivation(id)));
    quote!(pub(super) fn #function(cx: &Context, this: Operand) -> Operand { #block })
}
