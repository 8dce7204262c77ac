//! The Markdown that makes rustdoc a reference of the schema.

use express_parser::model::{
    AlgorithmId, AttributeId, AttributeKind, DefinedTypeId, EntityId, ItemId, Name, NamedType,
    Provenance, SchemaId, Type, Underlying, WhereRule,
};
use express_parser::print;
use express_plan::rule_label;
use proc_macro2::Ident;

use super::Views;
use super::layout::Accessor;
use crate::docs::{linked_prose, listing, prose};
use crate::render::Rules;

/// A link to a type of one of these names could also mean the derive macro.
const DERIVES: &[&str] =
    &["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

const DEPENDENT: &str = "The root schema only references it or imports it implicitly, so an \
                         instance is not meant to stand alone in a file.";

impl Views<'_> {
    pub(super) fn schema_docs(&self, id: SchemaId) -> String {
        let name = &self.form[id].name;
        paragraphs([Some(format!("The schema `{}`.", name.text)), self.remark(name)])
    }

    pub(super) fn entity_docs(&self, id: EntityId) -> String {
        let entity = &self.form[id];
        let kind = if self.abstract_entities.contains(&id) { "abstract entity" } else { "entity" };
        let links = |title: &str, ids: &[EntityId]| {
            let mut links: Vec<_> =
                ids.iter().map(|&id| self.link(NamedType::Entity(id))).collect();
            links.sort();
            (!links.is_empty()).then(|| format!("{title}:\n{}", links.join(",\n")))
        };
        let unique = entity.unique_rules.iter().map(|rule| {
            let label = rule.label.as_ref().map(|it| format!("{it} : ")).unwrap_or_default();
            let names: Vec<_> =
                rule.attributes.iter().map(|&id| &*self.form[id].name.text).collect();
            let text = format!("`UNIQUE {label}{}`", names.join(", "));
            Some(paragraphs([Some(text), rule.remark.as_deref().map(|it| self.prose(it))]))
        });
        let is_dependent =
            matches!(entity.provenance, Provenance::Referenced | Provenance::Implicit);
        let head = [
            self.remark(&entity.name),
            Some(format!("The {kind} `{}`.", entity.name.text)),
            self.attribute_table(id),
            self.used_by(id),
            is_dependent.then(|| DEPENDENT.to_owned()),
            links("Supertypes", &entity.supertypes),
            links("Subtypes", &entity.subtypes),
        ];
        paragraphs(
            head.into_iter().chain(unique).chain(self.rules_in_place(&entity.where_rules, false)),
        )
    }

    /// As the view of `entity` has it.
    pub(super) fn attribute_docs(&self, entity: EntityId, id: AttributeId) -> String {
        let attribute = &self.form[id];
        let head = format!("{} : ", attribute.name.text);
        let ty = print::ty(self.form, &attribute.ty);
        let text = match &attribute.kind {
            AttributeKind::Explicit { optional: true } => format!("{head}OPTIONAL {ty}"),
            AttributeKind::Explicit { optional: false } => format!("{head}{ty}"),
            AttributeKind::Derived(value) => {
                format!("DERIVE {head}{ty} := {}", print::expression(self.form, value))
            }
            AttributeKind::Inverse(forward) => {
                format!("INVERSE {head}{ty} FOR {}", self.form[*forward].name.text)
            }
        };
        let origin = (attribute.entity != entity)
            .then(|| format!("From {}.", self.link(NamedType::Entity(attribute.entity))));
        paragraphs([self.remark(&attribute.name), Some(code(&text)), origin])
    }

    pub(super) fn constructor_docs(&self, summary: &str, explicit: &[&Accessor]) -> String {
        let optional = explicit.iter().filter_map(|accessor| {
            let attribute = &self.form[accessor.declaration];
            let AttributeKind::Explicit { optional: true } = attribute.kind else { return None };
            let entity = self.names.rust_type(NamedType::Entity(attribute.entity)).as_str();
            let mut fields = self.field_names(attribute.entity);
            let (_, field) = fields.find(|&(id, _)| id == accessor.declaration)?;
            Some(format!("[`{entity}::{}`]", field.as_str()))
        });
        match optional.collect::<Vec<_>>().join(",\n") {
            none if none.is_empty() => summary.to_owned(),
            links => format!("{summary}\n\nOptional, by [`with`](view::New::with):\n{links}"),
        }
    }

    /// An alias has no constants, so the text of its rules stands here.
    pub(super) fn type_docs(&self, id: DefinedTypeId, is_alias: bool) -> String {
        let defined = &self.form[id];
        let name = &defined.name.text;
        let summary = match &defined.underlying {
            Underlying::Enumeration(_) => format!("The enumeration `{name}`."),
            Underlying::Select(_) => format!("The select `{name}`."),
            Underlying::Type(Type::Defined(inner)) => {
                format!("The type `{name}`, a kind of {}.", self.link(NamedType::Defined(*inner)))
            }
            Underlying::Type(ty) => code(&format!("TYPE {name} = {}", print::ty(self.form, ty))),
        };
        let head = [self.remark(&defined.name), Some(summary)];
        paragraphs(head.into_iter().chain(self.rules_in_place(&defined.where_rules, is_alias)))
    }

    pub(super) fn item_docs(&self, id: ItemId) -> String {
        let name = &self.form[id].name;
        paragraphs([self.remark(name), Some(format!("`.{}.`", name.text.to_ascii_uppercase()))])
    }

    /// The text of a rule stands once, with `table`.
    pub(super) fn rule_constant_docs(
        &self,
        rule: &WhereRule,
        position: usize,
        table: &Ident,
    ) -> String {
        let link = format!("The rule [`{}`](rules::rule::{table}).", rule_label(rule, position));
        paragraphs([rule.remark.as_deref().map(|it| self.prose(it)), Some(link)])
    }

    fn rule_docs(&self, rule: &WhereRule, position: usize) -> String {
        let remark = rule.remark.as_deref().map(|it| self.prose(it));
        let summary =
            remark.unwrap_or_else(|| format!("The rule `{}`.", rule_label(rule, position)));
        format!("{summary}\n\n{}", listing(&print::expression(self.form, &rule.condition)))
    }

    pub(super) fn function_docs(&self, id: AlgorithmId) -> String {
        let name = &self.form[id].name;
        let summary = self.remark(name).unwrap_or_else(|| format!("The function `{}`.", name.text));
        format!("{summary}\n\n{}", listing(&print::function(self.form, id)))
    }

    /// The rules that no constant documents.
    fn rules_in_place(
        &self,
        rules: &[WhereRule],
        is_alias: bool,
    ) -> impl Iterator<Item = Option<String>> {
        let rules = if is_alias || self.rules == Rules::Never { rules } else { &[] };
        rules.iter().enumerate().map(|(position, rule)| {
            Some(format!(
                "# {}\n\n{}",
                prose(&rule_label(rule, position)),
                self.rule_docs(rule, position)
            ))
        })
    }

    fn remark(&self, name: &Name) -> Option<String> {
        name.remark.as_deref().map(|it| self.prose(it))
    }

    /// A link to an attribute or a rule leads to the type that has it.
    fn prose(&self, remark: &str) -> String {
        linked_prose(remark, &|path| {
            let root = &self.form[self.form.root].name.text;
            let name = format!("{root}.{}", path.split('.').nth(1)?).to_ascii_uppercase();
            let named = self.form.type_named(&name).filter(|&it| self.selection.has(it))?;
            Some(self.names.rust_type(named).as_str().to_owned())
        })
    }

    /// What has no Rust type goes by its name in the schema.
    pub(super) fn link(&self, named: NamedType) -> String {
        if !self.selection.has(named) {
            return format!("`{}`", self.form.name_of(named).text);
        }
        let name = self.names.rust_type(named).as_str();
        if DERIVES.contains(&name) { format!("[`type@{name}`]") } else { format!("[`{name}`]") }
    }
}

/// In the line if it can be, else as a block.
fn code(express: &str) -> String {
    let is_plain = express.chars().all(|c| c != '`' && (c == ' ' || c.is_ascii_graphic()));
    if is_plain && express.len() <= 80 { format!("`{express}`") } else { listing(express) }
}

fn paragraphs(all: impl IntoIterator<Item = Option<String>>) -> String {
    all.into_iter().flatten().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n\n")
}
