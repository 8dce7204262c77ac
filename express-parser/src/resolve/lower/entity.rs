//! Entities: their supertypes, the constraints on their subtypes, and their rules.

use super::lookup::Site;
use super::{Lowerer, Target};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::model::{
    EntityId, SubtypeConstraint, SupertypeExpression, Type, UniqueRule, WhereRule, index,
};
use crate::resolve::typing::Hierarchy;
use crate::syntax::ast::{self, DeclarationKind, SupertypeExpr};

impl<'a> Lowerer<'a> {
    pub(super) fn outline_hierarchy(&mut self) {
        let entities = self.entities.clone();
        let mut graph = Vec::new();
        for &(declaration, entity, syntax) in &entities {
            self.enter(declaration);
            if syntax.supertypes.len() > 1 {
                self.check_repeats(&syntax.supertypes);
            }
            let mut supertypes = Vec::new();
            for name in &syntax.supertypes {
                match self.entity_named(name, Site::Outline).map(index) {
                    Some(supertype) if supertypes.contains(&supertype) => {}
                    Some(supertype) => supertypes.push(supertype),
                    None => drop(self.typing.incomplete.insert(entity)),
                }
            }
            graph.push(supertypes);
        }
        let declarations: Vec<_> = entities.iter().map(|entity| entity.0).collect();
        for cut in self.cut(&graph, &declarations, "a subtype of") {
            graph[cut.from].retain(|&supertype| supertype != cut.to);
            self.typing.incomplete.insert(entities[cut.from].1);
        }
        for (&(_, entity, _), supertypes) in entities.iter().zip(graph) {
            for supertype in supertypes.into_iter().map(|position| entities[position].1) {
                self.model.entities[entity].supertypes.push(supertype);
                self.model.entities[supertype].subtypes.push(entity);
            }
        }

        self.typing.hierarchy = Hierarchy::new(&self.model);
        self.for_each(Self::constraints);
        self.typing.hierarchy.constrain(&self.model);
    }

    fn constraints(&mut self, target: Target, kind: &'a DeclarationKind) {
        match (target, kind) {
            (
                Target::Entity(id),
                DeclarationKind::Entity(ast::Entity { subtypes: Some(subtypes), .. }),
            ) => {
                self.model.entities[id].supertype_of = self.supertype_expression(id, subtypes);
            }
            (Target::Constraint, DeclarationKind::SubtypeConstraint(syntax)) => {
                if let Some(constraint) = self.subtype_constraint(syntax) {
                    self.model.constraints.alloc(constraint);
                }
            }
            _ => {}
        }
    }

    fn subtype_constraint(&mut self, syntax: &ast::SubtypeConstraint) -> Option<SubtypeConstraint> {
        let entity = self.entity_named(&syntax.entity, Site::Outline)?;
        let total_over: Vec<_> =
            syntax.total_over.iter().filter_map(|name| self.subtype(entity, name)).collect();
        let mut expression =
            syntax.subtypes.as_ref().and_then(|it| self.supertype_expression(entity, it));
        // With none of the subtypes that it must be one of, there is no instance at all.
        let is_void =
            !syntax.total_over.is_empty() && syntax.total_over.iter().all(|it| self.is_pruned(it));
        if is_void {
            let subtypes = self.model[entity].subtypes.iter();
            let subtypes = subtypes.map(|&it| impossible(SupertypeExpression::Entity(it)));
            expression = joined(SupertypeExpression::AndOr, subtypes.collect());
        }
        Some(SubtypeConstraint {
            name: self.declared_name(self.current)?,
            schema: self.schemas[self.symbols[self.current].schema.0]?,
            entity,
            is_abstract: syntax.is_abstract || is_void,
            total_over,
            expression,
        })
    }

    /// Whether a name is that of an entity which the long form leaves out.
    fn is_pruned(&self, name: &ast::Ident) -> bool {
        let found = self.symbols.lookup(self.current, &name.name);
        found.is_some_and(|id| self.symbols[id].is_entity() && self.targets[id.0] == Target::Absent)
    }

    fn is_wholly_pruned(&self, syntax: &SupertypeExpr) -> bool {
        match syntax {
            SupertypeExpr::Entity(name) => self.is_pruned(name),
            SupertypeExpr::OneOf(all) | SupertypeExpr::And(all) | SupertypeExpr::AndOr(all) => {
                all.iter().all(|operand| self.is_wholly_pruned(operand))
            }
        }
    }

    /// `None` where pruning leaves nothing.
    fn supertype_expression(
        &mut self,
        of: EntityId,
        syntax: &SupertypeExpr,
    ) -> Option<SupertypeExpression> {
        let (operator, operands): (fn(_) -> _, _) = match syntax {
            SupertypeExpr::Entity(name) => {
                return self.subtype(of, name).map(SupertypeExpression::Entity);
            }
            SupertypeExpr::OneOf(operands) => (SupertypeExpression::OneOf, operands),
            SupertypeExpr::And(operands) => (SupertypeExpression::And, operands),
            SupertypeExpr::AndOr(operands) => (SupertypeExpression::AndOr, operands),
        };
        let is_broken = matches!(syntax, SupertypeExpr::And(_))
            && operands.iter().any(|it| self.is_wholly_pruned(it));
        let operands = operands.iter().filter_map(|operand| self.supertype_expression(of, operand));
        let expression = joined(operator, operands.collect())?;
        Some(if is_broken { impossible(expression) } else { expression })
    }

    fn subtype(&mut self, of: EntityId, name: &ast::Ident) -> Option<EntityId> {
        let entity = self.entity_named(name, Site::Prunable)?;
        if entity != of && self.typing.hierarchy.is_a(entity, of) {
            return Some(entity);
        }
        if !self.types().is_incomplete(entity) {
            let message = format!("`{name}` is not a subtype of `{}`", self.model[of].name.text);
            self.report(
                Diagnostic::warning(Code::NotASubtype, name.span, message)
                    .with_label("this is left out")
                    .with_related(self.model[entity].name.span, "declared here"),
            );
        }
        None
    }

    pub(super) fn entity_body(&mut self, id: EntityId, syntax: &ast::Entity) {
        self.context.subject = Some(Type::Entity(id));
        for (attribute, syntax) in
            self.model[id].attributes.clone().into_iter().zip(&syntax.attributes)
        {
            self.attribute_body(attribute, syntax);
        }
        let unique_labels = syntax.unique.iter().map(|rule| &rule.label);
        self.check_labels(unique_labels.chain(syntax.rules.iter().map(|rule| &rule.label)));
        let unique_rules = syntax.unique.iter().map(|rule| self.unique_rule(id, rule));
        self.model.entities[id].unique_rules = unique_rules.collect();
        self.model.entities[id].where_rules = self.conditions(&syntax.rules);
    }

    fn unique_rule(&mut self, entity: EntityId, syntax: &ast::UniqueRule) -> UniqueRule {
        let attributes = syntax.attributes.iter().filter_map(|name| {
            let attribute =
                self.declared_attribute(entity, name.entity.as_ref(), &name.attribute)?;
            Some(self.model.first_declaration(attribute))
        });
        UniqueRule {
            attributes: attributes.collect(),
            label: syntax.label.as_ref().map(ToString::to_string),
            remark: syntax.remark.clone(),
        }
    }

    pub(super) fn where_rules(&mut self, rules: &[ast::DomainRule]) -> Vec<WhereRule> {
        self.check_labels(rules.iter().map(|rule| &rule.label));
        self.conditions(rules)
    }

    fn conditions(&mut self, rules: &[ast::DomainRule]) -> Vec<WhereRule> {
        let rules = rules.iter().map(|rule| WhereRule {
            label: rule.label.as_ref().map(ToString::to_string),
            remark: rule.remark.clone(),
            condition: self.condition(&rule.condition, "WHERE"),
        });
        rules.collect()
    }

    fn check_labels<'n>(&mut self, labels: impl Iterator<Item = &'n Option<ast::Ident>>) {
        for repeat in Self::duplicates("label ", labels.flatten()) {
            let warning = Diagnostic { severity: Severity::Warning, ..repeat };
            self.report(warning.with_note("both rules are checked"));
        }
    }
}

fn joined(
    operator: fn(Vec<SupertypeExpression>) -> SupertypeExpression,
    mut operands: Vec<SupertypeExpression>,
) -> Option<SupertypeExpression> {
    if operands.len() > 1 { Some(operator(operands)) } else { operands.pop() }
}

/// `ONEOF (a, a)`: how annexes C and G say that no instance can be what `a` names.
fn impossible(expression: SupertypeExpression) -> SupertypeExpression {
    let entities = expression.entities().into_iter().map(SupertypeExpression::Entity);
    let any = joined(SupertypeExpression::AndOr, entities.collect()).unwrap_or(expression);
    SupertypeExpression::OneOf(vec![any.clone(), any])
}
