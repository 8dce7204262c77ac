//! One static and one function for each rule.

use express_plan::{Bounded, Rule, RuleOwner, RuleSource, Unit};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Program, print};

pub(super) fn code(program: &Program, rule: Rule) -> TokenStream {
    let ident = program.names.rule(rule.source);
    let check =
        format_ident!("check_{}", ident.to_string().to_ascii_lowercase().trim_start_matches('_'));
    let (name, owner, text) = (rule.name(), owner(program, rule), rule.text());
    let remark = rule.remark().into_iter();
    let (_, block) = print::unit(program, Unit::Rule(rule.source));
    quote! {
        ::express_runtime::__rule!(#ident, #name, #owner, #check, #text #(, #remark)*);

        fn #check(cx: &Context, this: Operand) -> Logical { #block }
    }
}

fn owner(program: &Program, rule: Rule) -> TokenStream {
    let names = program.names;
    match rule.source {
        RuleSource::Where(RuleOwner::Entity(id), _) => {
            let entity = names.entity(id);
            quote!(Entity(entity::#entity))
        }
        RuleSource::Where(RuleOwner::Defined(id), _) | RuleSource::Bounds(Bounded::Defined(id)) => {
            let defined = names.defined(id);
            quote!(Type(defined::#defined))
        }
        RuleSource::Where(RuleOwner::Global(_), _) => {
            let entities = rule.populations().iter().map(|&id| names.entity(id));
            quote!(Global([#(&entity::#entities),*]))
        }
        RuleSource::Bounds(Bounded::Attribute(id)) => {
            let attribute = names.attribute(id);
            quote!(Bounds(attribute::#attribute))
        }
    }
}
