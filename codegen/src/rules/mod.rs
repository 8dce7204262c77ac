//! WHERE rules, derivations, constants and algorithms, compiled to calls on the runtime's
//! evaluation context.

mod algorithm;
mod analysis;
mod derivation;
mod lower;
mod rule;

use std::sync::Arc;

use express_parser::model::LongForm;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::module::Module;
use crate::names::Names;
use analysis::Facts;

/// What every part of the compilation reads.
struct Program<'a> {
    form: &'a LongForm,
    names: &'a Names,
    facts: Facts,
    /// Without this, each construct is compiled as it is written.
    optimise: bool,
}

/// The module `rules`.
pub(crate) fn generate<'a>(form: &'a LongForm, names: &'a Names, optimise: bool) -> Module<'a> {
    let program = Arc::new(Program { form, names, facts: Facts::new(form), optimise });
    let rules = rule::all(form, names);
    let functions = algorithm::functions(form, names);
    let derivations = derivation::all(form, names);

    let rule_names: Vec<_> = rules.iter().map(|rule| rule.name.clone()).collect();
    let rule_module = code_module("rule", "Every rule, by its owner and its label.")
        .section(indices(rule_names.clone()));
    let function_names: Vec<_> =
        functions.iter().map(|&id| names.function(id).to_string()).collect();
    let function_module = code_module("function", "Every function, for calls by name.")
        .section(indices(function_names.clone()));
    let algorithm_module = code_module("algorithm", "Functions and procedures.").private();
    let derivation_module = code_module("derivation", "Derived attributes.").private();
    let constant_module = code_module("constant", "Constants.").private();

    let table = {
        let (program, derivations) = (program.clone(), derivations.clone());
        move || {
            let (rules, functions) = (idents(&rule_names), idents(&function_names));
            let derivations = derivations.iter().map(|&id| derivation::entry(&program, id));
            quote! {
                /// All the compiled code of the schema.
                #[doc(hidden)]
                pub static RULES: ::express_runtime::schema::Rules =
                    ::express_runtime::schema::Rules::new(
                        &[#(&rule::#rules),*],
                        &[#(&function::#functions),*],
                        &[#(#derivations),*],
                    );
            }
        }
    };
    let algorithms = algorithm::all(form, names);
    let constants = algorithm::constants(form, names);
    Module::new("rules", "The rules and functions of the schema, compiled.")
        .with_rules_only()
        .section(mirrored_lints)
        .section(table)
        .child(fill(algorithm_module, &program, algorithms, |p, &id| algorithm::code(p, id)))
        .child(fill(constant_module, &program, constants, |p, &id| algorithm::constant(p, id)))
        .child(fill(derivation_module, &program, derivations, |p, &id| derivation::code(p, id)))
        .child(fill(function_module, &program, functions, |p, &id| algorithm::entry(p, id)))
        .child(fill(rule_module, &program, rules, rule::code))
}

fn fill<'a, T: Send + Sync + 'a>(
    module: Module<'a>,
    program: &Arc<Program<'a>>,
    subjects: Vec<T>,
    items: fn(&Program<'a>, &T) -> TokenStream,
) -> Module<'a> {
    subjects.into_iter().fold(module, |module, subject| {
        let program = program.clone();
        module.section(move || items(&program, &subject))
    })
}

fn code_module<'a>(name: &str, doc: &str) -> Module<'a> {
    Module::new(name, doc).section(|| {
        quote! {
            #![allow(dead_code, unused_imports)]

            use ::express_runtime::eval::prelude::*;
            use super::super::schema::{attribute, defined, entity, item};
            use super::{algorithm, constant, function};
        }
    })
}

/// Numbers declarations without writing a number, so that a new one changes no other line.
fn indices(names: Vec<String>) -> impl Fn() -> TokenStream {
    move || {
        if names.is_empty() {
            return TokenStream::new();
        }
        let variants = idents(&names);
        quote! {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
            enum Index { #(#variants),* }
        }
    }
}

fn idents(names: &[String]) -> impl Iterator<Item = Ident> {
    names.iter().map(|name| quote::format_ident!("{name}"))
}

fn mirrored_lints() -> TokenStream {
    quote! {
        #![allow(
            unused_assignments,
            unused_mut,
            unused_variables,
            clippy::approx_constant,
            clippy::collapsible_else_if,
            clippy::collapsible_if,
            clippy::collapsible_match,
            clippy::if_same_then_else,
            clippy::ifs_same_cond,
            clippy::let_and_return,
            clippy::manual_swap,
            clippy::almost_swapped,
            clippy::match_single_binding,
            clippy::needless_ifs,
            clippy::never_loop,
            clippy::nonminimal_bool,
            clippy::overly_complex_bool_expr,
            clippy::self_assignment,
            clippy::too_many_arguments,
            reason = "the code follows the schema statement by statement"
        )]
    }
}
