//! One static for each type that variables and results are converted to.

use express_parser::model::LongForm;
use express_plan::ShapeId;
use express_plan::tables::{Bound, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::Program;
use crate::tables;

/// A name that says all that the shape does, such as `list_2_3_of_length_measure`.
pub(super) fn name(form: &LongForm, shape: &Type) -> String {
    let bound = |bound| match bound {
        Bound::Fixed(value) => format!("_{value}").replace('-', "minus_"),
        Bound::Open => "_up".to_owned(),
        Bound::Computed => "_n".to_owned(),
    };
    match shape {
        Type::Defined(id) => form[*id].name.text.clone(),
        Type::Aggregate(it) => {
            let bounds = it.bounds.map(|(lower, upper)| bound(lower) + &bound(upper));
            let element =
                (it.element != Type::Generic).then(|| format!("_of_{}", name(form, &it.element)));
            format!("{:?}{}{}", it.kind, bounds.unwrap_or_default(), element.unwrap_or_default())
        }
        _ => String::new(),
    }
}

pub(super) fn code(program: &Program, (id, shape): (ShapeId, &Type)) -> TokenStream {
    let (ident, ty) =
        (program.shape_names[id.0 as usize].ident(), tables::ty(program.names, shape));
    quote!(pub(super) static #ident: Shape = Shape::new(Index::#ident as u32, #ty);)
}
