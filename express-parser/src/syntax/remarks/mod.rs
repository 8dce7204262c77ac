//! Gives declarations, attributes, enumeration items and rules the remarks that document them.

mod placement;
mod tags;
mod targets;
mod text;

pub use placement::{Remark, Remarks};

use super::ast::{Declaration, DeclarationKind, DomainRule, EnumerationItem, Schema, Underlying};
use super::outline::Outline;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Gives a warning for each tag that names nothing.
pub fn attach(outline: &Outline, schemas: &mut [Schema]) -> Vec<Diagnostic> {
    let remarks = Remarks::new(outline);
    for schema in &mut *schemas {
        schema.remark = remarks.of_head(schema.span, schema.name.span);
        attach_to_declarations(&remarks, &mut schema.declarations);
    }
    tags::attach(&remarks, schemas)
}

fn attach_to_declarations(remarks: &Remarks, declarations: &mut [Declaration]) {
    for declaration in declarations {
        declaration.remark = remarks.of_head(declaration.span, declaration.name.span);
        match &mut declaration.kind {
            DeclarationKind::Entity(entity) => {
                for attribute in &mut entity.attributes {
                    attribute.remark = remarks.of_member(attribute.span, Some(&attribute.name));
                }
                for rule in &mut entity.unique {
                    rule.remark = remarks.of_member(rule.span, rule.label.as_ref());
                }
                attach_to_rules(remarks, &mut entity.rules);
            }
            DeclarationKind::Type(defined) => {
                attach_to_rules(remarks, &mut defined.rules);
                if let Underlying::Enumeration(enumeration) = &mut defined.underlying
                    && attach_to_items(remarks, &mut enumeration.items)
                {
                    declaration.remark =
                        remarks.of_item(declaration.span, declaration.name.span, 0);
                }
            }
            DeclarationKind::Rule(rule) => attach_to_rules(remarks, &mut rule.rules),
            _ => {}
        }
        if let Some(body) = declaration.kind.body_mut() {
            attach_to_declarations(remarks, &mut body.declarations);
        }
    }
}

fn attach_to_rules(remarks: &Remarks, rules: &mut [DomainRule]) {
    for rule in rules {
        rule.remark = remarks.of_member(rule.span, rule.label.as_ref());
    }
}

/// Whether the remark after the closing `);` went to the last item, as it does if others have one.
fn attach_to_items(remarks: &Remarks, items: &mut [EnumerationItem]) -> bool {
    let Some((last, others)) = items.split_last_mut() else { return false };
    let of_item = |name: Span, marks| remarks.of_item(name, name, marks);
    for item in &mut *others {
        item.remark = of_item(item.name.span, 1);
    }
    last.remark = of_item(last.name.span, 0);
    let takes_closing = last.remark.is_none() && others.iter().any(|item| item.remark.is_some());
    if takes_closing {
        last.remark = of_item(last.name.span, 2);
    }
    takes_closing
}
