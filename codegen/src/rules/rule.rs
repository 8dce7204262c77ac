//! One static and one function for each rule.

use express_parser::model::{AlgorithmKind, AttributeId, DefinedTypeId, LongForm, Type, WhereRule};
use express_parser::print;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Program;
use super::lower::Body;
use crate::bounded::Bounded;
use crate::docs;
use crate::names::{Names, RuleOwner, rule_label};

/// A rule to compile.
pub(super) struct Rule<'a> {
    /// The identifier of its static.
    pub(super) name: String,
    source: Source<'a>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Where(RuleOwner, usize, &'a WhereRule),
    Bounds(Bounded, &'a Type),
}

/// Every rule: by the name of its owner, then as the owner lists them.
pub(super) fn all<'a>(form: &'a LongForm, names: &Names) -> Vec<Rule<'a>> {
    let mut rules = Vec::new();
    let mut add = |owner_name: &str, name: proc_macro2::Ident, source| {
        rules.push((owner_name.to_ascii_lowercase(), Rule { name: name.to_string(), source }));
    };
    for (owner, owner_name, clause) in RuleOwner::all(form) {
        for (position, rule) in clause.iter().enumerate() {
            add(owner_name, names.rule(owner, position), Source::Where(owner, position, rule));
        }
    }
    for (bounded, ty) in Bounded::all(form) {
        let owner = match bounded {
            Bounded::Attribute(id) => &form[form[id].entity].name,
            Bounded::Defined(id) => &form[id].name,
        };
        add(&owner.text, names.bounds_rule(bounded), Source::Bounds(bounded, ty));
    }
    rules.sort_by(|(left, _), (right, _)| left.cmp(right));
    rules.into_iter().map(|(_, rule)| rule).collect()
}

struct Parts {
    name: String,
    owner: TokenStream,
    remark: Option<String>,
    text: String,
    body: TokenStream,
}

pub(super) fn code(program: &Program, rule: &Rule) -> TokenStream {
    let Parts { name, owner, remark, text, body } = match rule.source {
        Source::Where(owner, position, rule) => where_rule(program, owner, position, rule),
        Source::Bounds(Bounded::Attribute(id), _) => attribute_bounds(program, id),
        Source::Bounds(Bounded::Defined(id), ty) => type_bounds(program, id, ty),
    };
    let name = name.to_ascii_lowercase();
    let ident = format_ident!("{}", rule.name);
    let check = format_ident!("check_{}", rule.name.to_ascii_lowercase().trim_start_matches('_'));
    let summary = remark.as_deref().map_or_else(|| format!("The rule `{name}`."), docs::prose);
    let doc = docs::markdown(&format!("{summary}\n\n{}", docs::listing(&text)));
    let remark = remark.as_deref().map(one_line).map(|remark| quote!(.with_remark(#remark)));
    let text = one_line(&text);
    quote! {
        #doc
        pub static #ident: Rule =
            Rule::new(Index::#ident as u32, #name, #owner, #check) #remark .with_text(#text);

        fn #check(cx: &Context, this: Operand) -> Logical { #body }
    }
}

fn where_rule(program: &Program, owner: RuleOwner, position: usize, rule: &WhereRule) -> Parts {
    let Program { form, names, .. } = program;
    let mut body = Body::with_self(program);
    let mut remark = rule.remark.clone();
    let mut locals = TokenStream::new();
    let (owner_name, owner) = match owner {
        RuleOwner::Entity(id) => {
            let entity = names.entity(id);
            (&form[id].name, quote!(RuleOwner::Entity(&entity::#entity)))
        }
        RuleOwner::Defined(id) => {
            let defined = names.defined(id);
            (&form[id].name, quote!(RuleOwner::Type(&defined::#defined)))
        }
        RuleOwner::Global(id) => {
            let populations = match &form[id].kind {
                AlgorithmKind::Rule { populations, .. } => populations.as_slice(),
                _ => &[],
            };
            let entities = populations.iter().map(|&entity| names.entity(entity));
            remark = remark.or_else(|| form[id].name.remark.clone());
            locals = body.rule_locals(id);
            (&form[id].name, quote!(RuleOwner::Global(&[#(&entity::#entities),*])))
        }
    };
    let condition = body.rule(&rule.condition);
    Parts {
        name: format!("{}.{}", owner_name.text, rule_label(rule, position)),
        owner,
        remark,
        text: print::expression(form, &rule.condition),
        body: quote!(#locals #condition),
    }
}

fn attribute_bounds(program: &Program, id: AttributeId) -> Parts {
    let Program { form, names, .. } = program;
    let (attribute, ident) = (&form[id], names.attribute(id));
    let value = quote!(cx.get(this, &attribute::#ident));
    Parts {
        name: format!("{}.{}", form[attribute.entity].name.text, attribute.name.text),
        owner: quote!(RuleOwner::Bounds(&attribute::#ident)),
        remark: None,
        text: format!("{} : {}", attribute.name.text, print::ty(form, &attribute.ty)),
        body: Body::with_self(program).bounds_rule(value, &attribute.ty),
    }
}

fn type_bounds(program: &Program, id: DefinedTypeId, ty: &Type) -> Parts {
    let Program { form, names, .. } = program;
    let defined = names.defined(id);
    Parts {
        name: format!("{}.bounds", form[id].name.text),
        owner: quote!(RuleOwner::Type(&defined::#defined)),
        remark: Some("The size of a value is within the bounds of its type.".to_owned()),
        text: print::ty(form, ty),
        body: Body::with_self(program).bounds_rule(quote!(this), ty),
    }
}

fn one_line(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if !joined.is_empty() && !joined.ends_with(['(', '[']) && !line.starts_with([')', ']']) {
            joined.push(' ');
        }
        joined += line;
    }
    joined
}
