//! One function for each derived attribute.

use express_parser::model::{
    AggregateKind, Attribute, AttributeId, AttributeKind, Expression, LongForm, Type,
};
use express_parser::print;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Program;
use super::lower::Body;
use crate::docs;
use crate::names::Names;

/// The attributes that need code to be read, by name.
pub(super) fn all(form: &LongForm, names: &Names) -> Vec<AttributeId> {
    let computed = form.attributes.iter().filter(|(_, attribute)| computation(attribute).is_some());
    let mut ids: Vec<_> = computed.map(|(id, _)| id).collect();
    ids.sort_by_cached_key(|&id| names.attribute(id).to_string());
    ids
}

/// The value of a derived attribute, or the first index of an explicit array.
fn computation(attribute: &Attribute) -> Option<&Expression> {
    match (&attribute.kind, &attribute.ty) {
        (AttributeKind::Derived(value), _) => Some(value),
        (AttributeKind::Explicit { .. }, Type::Aggregate(array))
            if array.kind == AggregateKind::Array =>
        {
            array.bounds.as_ref().map(|it| &it.lower).filter(|it| it.as_integer().is_none())
        }
        _ => None,
    }
}

fn function_name(program: &Program, id: AttributeId) -> Ident {
    let name = program.names.attribute(id).to_string().to_ascii_lowercase();
    format_ident!("derive_{}", name.trim_start_matches('_'))
}

/// Its row in the table of derivations.
pub(super) fn entry(program: &Program, id: AttributeId) -> TokenStream {
    let (attribute, function) = (program.names.attribute(id), function_name(program, id));
    quote! {
        ::express_runtime::schema::Derivation::new(
            &super::schema::attribute::#attribute,
            derivation::#function,
        )
    }
}

pub(super) fn code(program: &Program, id: AttributeId) -> TokenStream {
    let attribute = &program.form[id];
    let Some(value) = computation(attribute) else { return TokenStream::new() };
    let ty = match attribute.kind {
        AttributeKind::Derived(_) => &attribute.ty,
        _ => &Type::Integer,
    };
    let doc = docs::markdown(&docs::listing(&print::expression(program.form, value)));
    let (function, body) = (function_name(program, id), Body::with_self(program).value(value, ty));
    quote! {
        #doc
        pub(super) fn #function(cx: &Context, this: Operand) -> Operand { #body }
    }
}
