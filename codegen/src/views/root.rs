//! The root of the typed API: the model, and all names in one place.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Views;
use crate::module::Module;
use crate::render::Root;

const GUIDE: &str = "\
Start with [`read`] or [`Model`]. Each entity is a `Copy` view into a model, with a method for each
attribute; selects and enumerations are enums, and other defined types are newtypes. Each stands in
the module of the schema that declares it, and can also be imported from here.";

impl<'a> Views<'a> {
    pub(crate) fn root(&'a self, root: Root) -> Module<'a> {
        let modules = self.modules();
        let names: Vec<_> = modules.iter().map(|module| module.name.clone()).collect();
        let head = [self.schema_docs(self.form.root), GUIDE.to_owned()];
        let doc = head.into_iter().chain(self.entity_index()).collect::<Vec<_>>().join("\n\n");
        let module = Module::new("", doc).section(TokenStream::new).section(move || {
            // An included module may be private, and a module of functions may be empty.
            let unused =
                (root == Root::Included).then(|| quote!(#[allow(dead_code, unused_imports)]));
            let names = names.iter().map(|name| format_ident!("{name}"));
            quote! {
                #unused
                pub use ::express_runtime as runtime;
                #(#[allow(unused_imports)] pub use self::#names::*;)*

                /// The instances of one file.
                #unused
                pub type Model = ::express_runtime::view::Model<schema::Root>;

                /// Reads a Part 21 file. [`Model`] can also be read from bytes or from a reader.
                #unused
                pub fn read(
                    path: impl ::core::convert::AsRef<::std::path::Path>,
                ) -> ::core::result::Result<Model, ::express_runtime::part21::ReadError> {
                    Model::read(path)
                }

                /// Checks a model against all that the schema says.
                #unused
                pub fn validate(model: &Model) -> ::express_runtime::validate::Report {
                    ::express_runtime::validate::validate(model)
                }
            }
        });
        modules.into_iter().fold(module, Module::child)
    }
}
