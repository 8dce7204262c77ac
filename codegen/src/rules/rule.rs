//! One static and one function for each rule.

use express_plan::{Bounded, Rule, RuleOwner, RuleSource, Unit};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Program, print};
use crate::docs;

pub(super) fn code(program: &Program, rule: Rule) -> TokenStream {
    let ident = program.names.rule(rule.source);
    let check =
        format_ident!("check_{}", ident.to_string().to_ascii_lowercase().trim_start_matches('_'));
    let (name, owner, text) = (rule.name(), owner(program, rule), rule.text());
    let doc = docs::markdown(&format!("The rule `{name}`."));
    let remark = rule.remark().map(|remark| quote!(.with_remark(#remark)));
    let (_, block) = print::unit(program, Unit::Rule(rule.source));
    quote! {
        #doc
        pub static #ident: Rule =
            Rule::new(Index::#ident as u32, #name, #owner, #check) #remark .with_text(#text);

        fn #check(cx: &Context, this: Operand) -> Logical { #block }
    }
}

fn owner(program: &Program, rule: Rule) -> TokenStream {
    let names = program.names;
    match rule.source {
        RuleSource::Where(RuleOwner::Entity(id), _) => {
            let entity = names.entity(id);
            quote!(RuleOwner::Entity(&entity::#entity))
        }
        RuleSource::Where(RuleOwner::Defined(id), _) | RuleSource::Bounds(Bounded::Defined(id)) => {
            let defined = names.defined(id);
            quote!(RuleOwner::Type(&defined::#defined))
        }
        RuleSource::Where(RuleOwner::Global(_), _) => {
            let entities = rule.populations().iter().map(|&id| names.entity(id));
            quote!(RuleOwner::Global(&[#(&entity::#entities),*]))
        }
        RuleSource::Bounds(Bounded::Attribute(id)) => {
            let attribute = names.attribute(id);
            quote!(RuleOwner::Bounds(&attribute::#attribute))
        }
    }
}
