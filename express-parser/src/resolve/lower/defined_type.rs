//! `TYPE` declarations, and the families that `BASED_ON` makes of them.

use std::hash::Hash;
use std::mem::discriminant;

use rustc_hash::FxHashSet;

use super::declare::name_of;
use super::lookup::{Site, Wanted};
use super::{Lowerer, Target};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{DefinedTypeId, Item, ItemId, NamedType, Type, Underlying, index};
use crate::resolve::typing::ANY;
use crate::syntax::ast::{self, Ident};

impl Lowerer<'_> {
    pub(super) fn outline_types(&mut self) {
        let types = self.types.clone();
        let mut bases = Vec::new();
        let mut graph = Vec::new();
        for &(declaration, id, syntax) in &types {
            self.enter(declaration);
            let underlying = self.underlying(id, &syntax.underlying);
            let base = self.base(&syntax.underlying);
            let defined_by = match &underlying {
                Underlying::Type(ty) => innermost(ty),
                _ => base,
            };
            graph.push(defined_by.map(index).into_iter().collect());
            bases.push(base);
            self.model.types[id].underlying = underlying;
        }
        let declarations: Vec<_> = types.iter().map(|ty| ty.0).collect();
        for cut in self.cut(&graph, &declarations, "defined by") {
            self.model.types[types[cut.from].1].underlying = Underlying::Type(ANY);
            self.typing.has_unresolved_types = true;
            bases[cut.from] = None;
        }
        self.merge_families(&bases);
        self.add_bequests();
        self.bases = bases;
    }

    /// These come after the families are merged, since no other extension inherits them.
    fn add_bequests(&mut self) {
        for &(select, member) in &self.selection.bequests {
            if let Target::Type(select) = self.targets[select.0]
                && let Some(member) = self.targets[member.0].named_type()
                && let Underlying::Select(members) = &mut self.model.types[select].underlying
                && !members.contains(&member)
            {
                members.push(member);
            }
        }
    }

    fn underlying(&mut self, id: DefinedTypeId, syntax: &ast::Underlying) -> Underlying {
        match syntax {
            ast::Underlying::Type(syntax) => match self.outline_type(syntax) {
                Type::Entity(entity) => {
                    let name = &self.model[entity].name.text;
                    let message = format!("a type cannot be defined as the entity `{name}`");
                    let warning = Diagnostic::warning(Code::Nonstandard, syntax.span, message);
                    self.report(warning.with_label(format!("this is read as `SELECT ({name})`")));
                    Underlying::Select(vec![NamedType::Entity(entity)])
                }
                ty => Underlying::Type(ty),
            },
            ast::Underlying::Enumeration(enumeration) => {
                self.check_repeats(enumeration.items.iter().map(|item| &item.name));
                if enumeration.extensible || enumeration.based_on.is_some() {
                    self.typing.unordered.insert(id);
                } else if enumeration.items.is_empty() {
                    self.report_empty(id);
                }
                Underlying::Enumeration(distinct(
                    enumeration.items.iter().map(|item| self.item(id, item)),
                ))
            }
            ast::Underlying::Select(select) => {
                self.check_repeats(&select.members);
                if select.members.is_empty() && !select.extensible && select.based_on.is_none() {
                    self.report_empty(id);
                }
                if select.generic_entity {
                    let name = self.model[id].name.text.clone();
                    select.members.iter().for_each(|it| self.check_entity_member(&name, it));
                }
                let members =
                    select.members.iter().filter_map(|name| self.type_named(name, Site::Prunable));
                let members: Vec<_> = members.collect();
                if select.extensible || members.len() < select.members.len() {
                    self.open_selects.insert(id);
                }
                Underlying::Select(distinct(members))
            }
        }
    }

    fn report_empty(&mut self, id: DefinedTypeId) {
        let name = &self.model[id].name;
        let message =
            format!("`{}` lists nothing and is not `EXTENSIBLE`, so it has no value", name.text);
        self.warn(Code::Nonstandard, name.span, message);
    }

    fn item(&mut self, enumeration: DefinedTypeId, syntax: &ast::EnumerationItem) -> ItemId {
        let (item, enumerations) =
            self.items.entry(syntax.name.name.clone()).or_insert_with(|| {
                let name = name_of(&syntax.name, syntax.remark.as_ref());
                (self.model.items.alloc(Item { name }), Vec::new())
            });
        enumerations.push(enumeration);
        *item
    }

    fn base(&mut self, extension: &ast::Underlying) -> Option<DefinedTypeId> {
        let (name, noun) = match extension {
            ast::Underlying::Enumeration(enumeration) => {
                (enumeration.based_on.as_ref()?, "an enumeration")
            }
            ast::Underlying::Select(select) => (select.based_on.as_ref()?, "a select"),
            ast::Underlying::Type(_) => return None,
        };
        let Target::Type(base) = self.resolve(name, Wanted::DefinedType, Site::Outline) else {
            return None;
        };
        let declared = &self.types[index(base)].2.underlying;
        let related = self.model[base].name.span;
        if discriminant(declared) != discriminant(extension) {
            let message = format!("`{name}` is not {noun}, so {noun} cannot be based on it");
            let error = Diagnostic::error(Code::WrongKind, name.span, message);
            self.report(error.with_related(related, "declared here"));
            return None;
        }
        if let ast::Underlying::Enumeration(ast::Enumeration { extensible: false, .. })
        | ast::Underlying::Select(ast::Select { extensible: false, .. }) = declared
        {
            let message = format!("`{name}` is extended, but is not `EXTENSIBLE`");
            let warning = Diagnostic::warning(Code::NotExtensible, name.span, message);
            self.report(warning.with_related(related, "declared here"));
        }
        if let (ast::Underlying::Select(base), ast::Underlying::Select(extension)) =
            (declared, extension)
            && base.generic_entity
        {
            extension.members.iter().for_each(|it| self.check_entity_member(name.as_str(), it));
        }
        Some(base)
    }

    fn check_entity_member(&mut self, select: &str, member: &Ident) {
        let found = self.symbols.lookup(self.current, &member.name);
        if let Some(Target::Type(ty)) = found.map(|found| self.targets[found.0])
            && is_plainly_not_entity(&self.types[index(ty)].2.underlying)
        {
            let message = format!("`{select}` may hold only entities, and `{member}` is not one");
            self.warn(Code::NotExtensible, member.span, message);
        }
    }

    /// Gives each type what its bases list and what its extensions list, but not what the other
    /// extensions of its bases list.
    fn merge_families(&mut self, bases: &[Option<DefinedTypeId>]) {
        let ancestors =
            |ty: DefinedTypeId| std::iter::successors(bases[index(ty)], |&base| bases[index(base)]);
        let mut kin = vec![Vec::new(); bases.len()];
        for (ty, _) in self.model.types.iter() {
            let inherited: Vec<_> = ancestors(ty).collect();
            kin[index(ty)].splice(0..0, inherited.iter().rev().copied().chain([ty]));
            inherited.iter().for_each(|&base| kin[index(base)].push(ty));
        }
        let merged = self.model.types.iter().zip(&kin).filter(|(_, kin)| kin.len() > 1);
        let merged = merged.map(|((id, ty), kin)| {
            let (mut items, mut members) = (Vec::new(), Vec::new());
            for relative in kin {
                match &self.model[*relative].underlying {
                    Underlying::Enumeration(listed) => items.extend(listed),
                    Underlying::Select(listed) => members.extend(listed),
                    Underlying::Type(_) => {}
                }
            }
            match ty.underlying {
                Underlying::Enumeration(_) => (id, Underlying::Enumeration(distinct(items))),
                Underlying::Select(_) => (id, Underlying::Select(distinct(members))),
                Underlying::Type(_) => (id, ty.underlying.clone()),
            }
        });
        for (id, underlying) in merged.collect::<Vec<_>>() {
            if let Underlying::Select(_) = underlying {
                self.open_selects.insert(id);
            }
            self.model.types[id].underlying = underlying;
        }
    }

    pub(super) fn type_body(&mut self, id: DefinedTypeId, syntax: &ast::DefinedType) {
        self.context.subject = Some(Type::Defined(id));
        if let (ast::Underlying::Type(syntax), Underlying::Type(outline)) = (&syntax.underlying, &self.model[id].underlying)
            // The rest are as outlined, or were cut from a cycle.
            && !matches!(outline, Type::Generic(_))
        {
            self.model.types[id].underlying =
                Underlying::Type(self.completed_type(syntax, outline.clone()));
        }
        self.model.types[id].where_rules = self.where_rules(&syntax.rules);
    }
}

/// The defined type that a type is, or is an aggregation of.
fn innermost(ty: &Type) -> Option<DefinedTypeId> {
    match ty {
        Type::Defined(id) => Some(*id),
        Type::Aggregate(aggregate) => innermost(&aggregate.element),
        _ => None,
    }
}

/// A select, or a new name for one, may still hold nothing but entities.
fn is_plainly_not_entity(underlying: &ast::Underlying) -> bool {
    match underlying {
        ast::Underlying::Type(ty) => !matches!(ty.kind, ast::TypeKind::Named(_)),
        ast::Underlying::Enumeration(_) => true,
        ast::Underlying::Select(_) => false,
    }
}

fn distinct<T: Copy + Eq + Hash>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    values.into_iter().filter(|&value| seen.insert(value)).collect()
}
