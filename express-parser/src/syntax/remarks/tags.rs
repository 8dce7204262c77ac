//! Tagged remarks (ISO 10303-11, 7.1.6.3), which name what they document and may stand anywhere.
//! One whose tag names nothing is an ordinary remark, and documents nothing.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Remarks;
use super::text::{Content, content};
use crate::source::Span;
use crate::syntax::ast::{Declaration, DeclarationKind, Ident, Schema, Underlying};

/// Something that can be documented.
struct Target<'a> {
    /// The names of its scopes and its own, in lower case, each after a dot.
    path: &'a str,
    /// Its text, if it is a scope.
    scope: Option<Span>,
    remark: &'a mut Option<String>,
}

pub fn attach(remarks: &Remarks, schemas: &mut [Schema]) {
    let may_be_tagged = remarks.all().iter().filter(|remark| remark.text[2..].starts_with('"'));
    let tagged: Vec<(Span, String, String)> = may_be_tagged
        .filter_map(|remark| {
            let Content { tag, text } = content(remark.text);
            Some((remark.span, tag?.to_ascii_lowercase(), text))
        })
        .collect();
    if tagged.is_empty() {
        return;
    }

    let mut paths = FxHashSet::default();
    let mut scopes = Vec::new();
    visit(schemas, &mut |target| {
        paths.insert(target.path.to_owned());
        scopes.extend(target.scope.map(|span| (span, target.path.to_owned())));
    });

    let mut texts: FxHashMap<String, String> = FxHashMap::default();
    for (span, tag, text) in tagged {
        let opened = scopes.partition_point(|(scope, _)| scope.start() <= span.start());
        let innermost = scopes[..opened].iter().rfind(|(scope, _)| scope.contains(span));
        let scope = innermost.map_or("", |(_, path)| path);
        let outward =
            [scope].into_iter().chain(scope.rmatch_indices('.').map(|(at, _)| &scope[..at]));
        let path = outward.map(|scope| format!("{scope}.{tag}")).find(|path| paths.contains(path));
        match path.map(|path| texts.entry(path)) {
            Some(Entry::Occupied(mut earlier)) => earlier.get_mut().extend(["\n\n", &text]),
            Some(Entry::Vacant(entry)) => drop(entry.insert(text)),
            None => {}
        }
    }

    visit(schemas, &mut |target| {
        if let Some(text) = texts.remove(target.path) {
            *target.remark = Some(text);
        }
    });
}

/// Visits every target; scopes come in the order in which they open.
fn visit(schemas: &mut [Schema], visitor: &mut dyn FnMut(Target)) {
    for schema in schemas {
        let path = within("", &schema.name);
        visitor(Target { path: &path, scope: Some(schema.span), remark: &mut schema.remark });
        visit_declarations(&path, &mut schema.declarations, visitor);
    }
}

fn visit_declarations(scope: &str, all: &mut [Declaration], visitor: &mut dyn FnMut(Target)) {
    for Declaration { name, kind, remark, span } in all {
        let path = within(scope, name);
        visitor(Target { path: &path, scope: Some(*span), remark });
        let mut member = |name: Option<&Ident>, remark: &mut Option<String>| {
            if let Some(name) = name {
                visitor(Target { path: &within(&path, name), scope: None, remark });
            }
        };
        let rules = match kind {
            DeclarationKind::Entity(entity) => {
                entity.attributes.iter_mut().for_each(|a| member(Some(&a.name), &mut a.remark));
                entity.unique.iter_mut().for_each(|r| member(r.label.as_ref(), &mut r.remark));
                entity.rules.as_mut_slice()
            }
            DeclarationKind::Type(defined) => {
                if let Underlying::Enumeration(list) = &mut defined.underlying {
                    list.items.iter_mut().for_each(|i| member(Some(&i.name), &mut i.remark));
                }
                &mut defined.rules
            }
            DeclarationKind::Rule(rule) => &mut rule.rules,
            _ => &mut [],
        };
        rules.iter_mut().for_each(|rule| member(rule.label.as_ref(), &mut rule.remark));
        if let Some(body) = kind.body_mut() {
            visit_declarations(&path, &mut body.declarations, visitor);
        }
    }
}

fn within(scope: &str, name: &Ident) -> String {
    format!("{scope}.{}", name.name.to_lowercase())
}
