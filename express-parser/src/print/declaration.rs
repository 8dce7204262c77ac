//! The schema, and its constants and types.

use super::Raiser;
use crate::model::{AlgorithmId, Constant, DefinedType, Name, Underlying, WhereRule};
use crate::syntax::ast::{self, DeclarationKind};

impl Raiser<'_> {
    pub(super) fn schema(self) -> ast::Schema {
        let model = self.model;
        let algorithms = model.algorithms.iter().filter(|(_, each)| each.parent.is_none());
        let mut declarations: Vec<_> = (self.constants(None))
            .chain(model.types.values().map(|ty| self.defined_type(ty)))
            .chain(model.entities.iter().map(|(id, entity)| self.entity(id, entity)))
            .chain(model.constraints.values().map(|constraint| self.constraint(constraint)))
            .chain(algorithms.map(|(id, _)| self.algorithm(id)))
            .collect();
        declarations.sort_by_cached_key(|each| (rank(&each.kind), each.name.name.clone()));
        let name = &model[model.root].name;
        ast::Schema {
            name: self.ident(name),
            version: None,
            interfaces: Vec::new(),
            declarations,
            unparsed: Vec::new(),
            remark: self.remark(&name.remark),
            span: self.span(),
        }
    }

    pub(super) fn declaration(self, name: &Name, kind: DeclarationKind) -> ast::Declaration {
        ast::Declaration {
            name: self.ident(name),
            kind,
            remark: self.remark(&name.remark),
            span: self.span(),
        }
    }

    /// The constants of an algorithm, or of the schema.
    pub(super) fn constants(
        self,
        parent: Option<AlgorithmId>,
    ) -> impl Iterator<Item = ast::Declaration> {
        let constants = self.model.constants.values().filter(move |each| each.parent == parent);
        constants.map(move |each| self.constant(each))
    }

    pub(super) fn constant(self, constant: &Constant) -> ast::Declaration {
        let syntax =
            ast::Constant { ty: self.ty(&constant.ty), value: self.expression(&constant.value) };
        self.declaration(&constant.name, DeclarationKind::Constant(syntax))
    }

    /// Only an extensible type may be empty, as pruning can leave one.
    fn defined_type(self, ty: &DefinedType) -> ast::Declaration {
        let model = self.model;
        let underlying = match &ty.underlying {
            Underlying::Type(ty) => ast::Underlying::Type(self.ty(ty)),
            Underlying::Enumeration(items) => {
                let item = |name: &Name| ast::EnumerationItem {
                    name: self.ident(name),
                    remark: self.remark(&name.remark),
                };
                ast::Underlying::Enumeration(ast::Enumeration {
                    extensible: items.is_empty(),
                    based_on: None,
                    items: items.iter().map(|&each| item(&model[each].name)).collect(),
                })
            }
            Underlying::Select(members) => ast::Underlying::Select(ast::Select {
                extensible: members.is_empty(),
                generic_entity: false,
                based_on: None,
                members: members.iter().map(|&member| self.ident(model.name_of(member))).collect(),
            }),
        };
        let rules = self.where_rules(&ty.where_rules);
        self.declaration(&ty.name, DeclarationKind::Type(ast::DefinedType { underlying, rules }))
    }

    pub(super) fn where_rules(self, rules: &[WhereRule]) -> Vec<ast::DomainRule> {
        let rules = rules.iter().map(|rule| ast::DomainRule {
            label: rule.label.as_deref().map(|label| self.word(label)),
            condition: self.expression(&rule.condition),
            remark: self.remark(&rule.remark),
            span: self.span(),
        });
        rules.collect()
    }
}

/// The order of the published long forms.
fn rank(kind: &DeclarationKind) -> u8 {
    match kind {
        DeclarationKind::Constant(_) => 0,
        DeclarationKind::Type(_) => 1,
        DeclarationKind::Entity(_) => 2,
        DeclarationKind::SubtypeConstraint(_) => 3,
        DeclarationKind::Rule(_) => 4,
        DeclarationKind::Function(_) => 5,
        DeclarationKind::Procedure(_) => 6,
    }
}
