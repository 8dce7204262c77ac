//! All that the tag of a remark can name.

use crate::source::Span;
use crate::syntax::ast::{Declaration, DeclarationKind, Ident, Schema, Underlying};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    WhereRule,
    UniqueRule,
    /// An informal proposition, which stands only in remarks.
    Proposition,
    /// A parameter or a local variable.
    Variable,
    Other,
}

pub struct Target<'a> {
    /// The names of its scopes and its own, in lower case, each after a dot.
    pub path: &'a str,
    pub kind: Kind,
    /// Its text, if it is a scope.
    pub scope: Option<Span>,
    /// `None` if it has no remark of its own.
    pub remark: Option<&'a mut Option<String>>,
}

type Visitor<'v> = &'v mut dyn FnMut(Target);

/// Visits every target; scopes come in the order in which they open.
pub fn visit(schemas: &mut [Schema], visitor: Visitor) {
    for Schema { name, interfaces, declarations, unparsed, remark, span, .. } in schemas {
        let path = within("", name);
        visitor(Target {
            path: &path,
            kind: Kind::Other,
            scope: Some(*span),
            remark: Some(remark),
        });
        let items = interfaces.iter().flat_map(|interface| interface.items.iter().flatten());
        let imported = items.map(|item| item.alias.as_ref().unwrap_or(&item.name));
        for name in imported.chain(&*unparsed) {
            let path = within(&path, name);
            visitor(Target { path: &path, kind: Kind::Other, scope: None, remark: None });
        }
        visit_declarations(&path, declarations, visitor);
    }
}

fn visit_declarations(scope: &str, all: &mut [Declaration], visitor: Visitor) {
    for Declaration { name, kind, remark, span } in all {
        let path = within(scope, name);
        visitor(Target {
            path: &path,
            kind: Kind::Other,
            scope: Some(*span),
            remark: Some(remark),
        });
        let mut member = |kind, name: Option<&Ident>, remark: Option<&mut Option<String>>| {
            if let Some(name) = name {
                visitor(Target { path: &within(&path, name), kind, scope: None, remark });
            }
        };
        for variable in variables(kind) {
            member(Kind::Variable, Some(variable), None);
        }
        let rules = match kind {
            DeclarationKind::Entity(entity) => {
                for it in &mut entity.attributes {
                    member(Kind::Other, Some(&it.name), Some(&mut it.remark));
                }
                for it in &mut entity.unique {
                    member(Kind::UniqueRule, it.label.as_ref(), Some(&mut it.remark));
                }
                entity.rules.as_mut_slice()
            }
            DeclarationKind::Type(defined) => {
                if let Underlying::Enumeration(list) = &mut defined.underlying {
                    for it in &mut list.items {
                        member(Kind::Other, Some(&it.name), Some(&mut it.remark));
                    }
                }
                &mut defined.rules
            }
            DeclarationKind::Rule(rule) => &mut rule.rules,
            _ => &mut [],
        };
        for it in rules {
            member(Kind::WhereRule, it.label.as_ref(), Some(&mut it.remark));
        }
        if let Some(body) = kind.body_mut() {
            visit_declarations(&path, &mut body.declarations, visitor);
        }
    }
}

fn variables(kind: &DeclarationKind) -> impl Iterator<Item = &Ident> {
    let parameters = match kind {
        DeclarationKind::Function(function) => &function.parameters[..],
        DeclarationKind::Procedure(procedure) => &procedure.parameters,
        _ => &[],
    };
    let locals = kind.body().into_iter().flat_map(|body| &body.locals);
    parameters.iter().map(|it| &it.name).chain(locals.map(|it| &it.name))
}

fn within(scope: &str, name: &Ident) -> String {
    format!("{scope}.{}", name.name.to_lowercase())
}
