//! The tables and lists by which a reader of rustdoc finds the way through a schema.

use express_parser::model::{
    AttributeId, AttributeKind, EntityId, LongForm, NamedType, Type, Underlying,
};
use express_parser::print;
use rustc_hash::FxHashMap;

use super::Views;
use crate::selection::named_in;

/// What mentions an entity.
#[derive(Clone, Copy)]
pub(super) enum Mention {
    Attribute(AttributeId),
    Type(NamedType),
}

/// The explicit attributes and the defined types that name each entity.
pub(super) fn mentions(form: &LongForm) -> FxHashMap<NamedType, Vec<Mention>> {
    let mut all = FxHashMap::<_, Vec<_>>::default();
    let mut note = |named, mention| all.entry(named).or_default().push(mention);
    for (id, attribute) in form.attributes.iter() {
        if let (AttributeKind::Explicit { .. }, Some(named)) =
            (&attribute.kind, named_in(&attribute.ty))
        {
            note(named, Mention::Attribute(id));
        }
    }
    for (id, defined) in form.types.iter() {
        let mention = Mention::Type(NamedType::Defined(id));
        match &defined.underlying {
            Underlying::Select(members) => members.iter().for_each(|&it| note(it, mention)),
            Underlying::Type(ty) => named_in(ty).into_iter().for_each(|it| note(it, mention)),
            Underlying::Enumeration(_) => {}
        }
    }
    all
}

impl Views<'_> {
    /// The entities that have a view.
    pub(super) fn entity_index(&self) -> Option<String> {
        let entities = self.typed().filter(|it| matches!(it, NamedType::Entity(_)));
        let mut entities: Vec<_> = entities.collect();
        entities.sort_by_key(|&it| self.names.rust_type(it));
        let links: Vec<_> = entities.into_iter().map(|it| self.link(it)).collect();
        (!links.is_empty()).then(|| format!("# Entities\n\n{}", links.join(",\n")))
    }

    /// Each accessor, inherited ones too. The explicit attributes come first, in the order of
    /// Part 21.
    pub(super) fn attribute_table(&self, id: EntityId) -> Option<String> {
        let mut accessors: Vec<_> = self.layouts[&id].accessors.iter().collect();
        accessors.sort_by_key(|it| {
            !matches!(self.form[it.original].kind, AttributeKind::Explicit { .. })
        });
        let rows = accessors.iter().map(|accessor| {
            let attribute = &self.form[accessor.declaration];
            let kind = match attribute.kind {
                AttributeKind::Explicit { optional: false } => "",
                AttributeKind::Explicit { optional: true } => "optional ",
                AttributeKind::Derived(_) => "derived ",
                AttributeKind::Inverse(_) => "inverse ",
            };
            let from = match self.form[accessor.original].entity {
                own if own == id => String::new(),
                other => self.link(NamedType::Entity(other)),
            };
            format!(
                "\n| `{}` | {kind}{} | {from} |",
                accessor.name.as_str(),
                self.type_cell(&attribute.ty)
            )
        });
        let rows: String = rows.collect();
        (!rows.is_empty()).then(|| format!("| Attribute | Type | From |\n|---|---|---|{rows}"))
    }

    /// Those that name a supertype are on the page of that.
    pub(super) fn used_by(&self, id: EntityId) -> Option<String> {
        let mentions = self.mentions.get(&NamedType::Entity(id))?.iter().map(|it| match *it {
            Mention::Attribute(id) => {
                let attribute = &self.form[id];
                format!(
                    "{}`.{}`",
                    self.link(NamedType::Entity(attribute.entity)),
                    attribute.name.text
                )
            }
            Mention::Type(named) => self.link(named),
        });
        let mut mentions: Vec<_> = mentions.collect();
        mentions.sort();
        Some(format!("Used by:\n{}", mentions.join(",\n")))
    }

    fn type_cell(&self, ty: &Type) -> String {
        match (ty, named_in(ty)) {
            (Type::Aggregate(aggregate), _) => {
                let whole = print::ty(self.form, ty);
                let kind =
                    whole.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
                format!("{} of {}", kind.to_ascii_lowercase(), self.type_cell(&aggregate.element))
            }
            (_, Some(named)) => self.link(named),
            // A width may be any expression, which a table cannot hold.
            _ => format!("`{}`", print::ty(self.form, ty).split('(').next().unwrap_or_default()),
        }
    }
}
