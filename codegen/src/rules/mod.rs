//! The plans of rules, derivations, constants and algorithms, as Rust.

mod algorithm;
mod derivation;
mod print;
mod rule;
mod shape;

use std::sync::Arc;

use express_parser::model::LongForm;
use express_plan::{Planner, ShapeId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::module::Module;
use crate::names::{Names, Word};

/// What every part of the printing reads.
struct Program<'a> {
    form: &'a LongForm,
    names: &'a Names,
    planner: &'a Planner<&'a LongForm>,
    /// By the id of each shape.
    shape_names: Vec<Word>,
}

/// The module `rules`.
pub(crate) fn generate<'a>(planner: &'a Planner<&'a LongForm>, names: &'a Names) -> Module<'a> {
    let form = planner.form();
    let shape_names = Names::of_shapes(planner.shapes().map(|(_, it)| shape::name(form, it)));
    let program = Arc::new(Program { form, names, planner, shape_names });
    let rules = planner.rules();
    let functions = planner.functions();
    let algorithms = by_name(planner.algorithms(), |&id| names.algorithm(id));
    let constants = by_name(form.constants.iter().map(|(id, _)| id), |&id| names.constant(id));
    let derivations = by_name(planner.derivations().map(|(id, _)| id), |&id| names.attribute(id));
    let shapes = by_name(planner.shapes(), |(id, _)| program.shape_names[id.0 as usize].ident());

    let rule_names: Vec<_> = rules.iter().map(|it| names.rule(it.source).to_string()).collect();
    let function_names: Vec<_> =
        functions.iter().map(|&id| names.function(id).to_string()).collect();
    let shape_names: Vec<_> = shapes
        .iter()
        .map(|(id, _)| program.shape_names[id.0 as usize].as_str().to_owned())
        .collect();
    let rule_module = code_module("rule", "Every rule, by its owner and its label.")
        .section(indices(rule_names.clone()));
    let function_module = code_module("function", "Every function, for calls by name.")
        .section(indices(function_names.clone()));
    let shape_module = Module::new("shape", "The types that values are converted to.")
        .private()
        .section(shape_imports)
        .section(indices(shape_names.clone()));
    let algorithm_module = code_module("algorithm", "Functions and procedures.").private();
    let derivation_module = code_module("derivation", "Derived attributes.").private();
    let constant_module = code_module("constant", "Constants.").private();

    let table = {
        let (program, derivations) = (program.clone(), derivations.clone());
        move || {
            let [rules, functions, shapes] =
                [&rule_names, &function_names, &shape_names].map(|it| idents(it));
            let derivations = derivations.iter().map(|&id| derivation::entry(&program, id));
            quote! {
                /// All the compiled code of the schema.
                #[doc(hidden)]
                pub static RULES: ::express_runtime::schema::Rules =
                    ::express_runtime::schema::Rules::new(
                        &[#(&rule::#rules),*],
                        &[#(&function::#functions),*],
                        &[#(#derivations),*],
                    )
                    .with_shapes(&[#(&shape::#shapes),*]);
            }
        }
    };
    let shape_name = |(id, _): (ShapeId, _)| program.shape_names[id.0 as usize].ident();
    Module::new("rules", "The rules and functions of the schema, compiled.")
        .with_rules_only()
        .section(mirrored_lints)
        .section(table)
        .child(fill(
            algorithm_module,
            &program,
            algorithms,
            |id| names.algorithm(id),
            algorithm::code,
        ))
        .child(fill(
            constant_module,
            &program,
            constants,
            |id| names.constant(id),
            algorithm::constant,
        ))
        .child(fill(
            derivation_module,
            &program,
            derivations,
            |id| names.attribute(id),
            derivation::code,
        ))
        .child(fill(
            function_module,
            &program,
            functions,
            |id| names.function(id),
            algorithm::entry,
        ))
        .child(fill(rule_module, &program, rules, |it| names.rule(it.source), rule::code))
        .child(fill(shape_module, &program, shapes, shape_name, shape::code))
}

fn by_name<T>(all: impl Iterator<Item = T>, name: impl Fn(&T) -> Ident) -> Vec<T> {
    let mut all: Vec<_> = all.collect();
    all.sort_by_cached_key(|it| name(it).to_string());
    all
}

fn fill<'a, T: Copy + Send + Sync + 'a>(
    module: Module<'a>,
    program: &Arc<Program<'a>>,
    subjects: Vec<T>,
    name: impl Fn(T) -> Ident,
    items: fn(&Program<'a>, T) -> TokenStream,
) -> Module<'a> {
    let program = program.clone();
    module.sections(subjects, name, move |subject| items(&program, subject))
}

fn shape_imports() -> TokenStream {
    quote! {
        #![allow(unused_imports)]

        use ::express_runtime::schema::*;
        use super::super::schema::defined;
    }
}

fn code_module<'a>(name: &str, doc: &str) -> Module<'a> {
    Module::new(name, doc).section(|| {
        quote! {
            #![allow(dead_code, unused_imports)]

            use ::express_runtime::eval::prelude::*;
            use super::super::schema::{attribute, defined, entity, item};
            use super::{algorithm, constant, function, shape};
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
            clippy::blocks_in_conditions,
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
