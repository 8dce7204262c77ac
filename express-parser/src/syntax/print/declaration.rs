use super::Writer;
use crate::syntax::ast::{
    Algorithm, Attribute, AttributeKind, AttributeRef, Declaration, DeclarationKind, DomainRule,
    Entity, Ident, Interface, InterfaceKind, Parameter, Schema, SubtypeConstraint, SupertypeExpr,
};

impl Writer {
    pub fn schema(&mut self, schema: &Schema) {
        self.remark(schema.remark.as_deref());
        self.named("SCHEMA ", &schema.name, "");
        if let Some(version) = &schema.version {
            self.put(" ");
            self.string(version);
        }
        self.put("; ");
        schema.interfaces.iter().for_each(|interface| self.interface(interface));
        let (constants, others) = constants_and_others(&schema.declarations);
        self.declarations(&constants);
        self.declarations(&others);
        self.put("END_SCHEMA;");
    }

    fn interface(&mut self, interface: &Interface) {
        let keyword = match interface.kind {
            InterfaceKind::Use => "USE FROM ",
            InterfaceKind::Reference => "REFERENCE FROM ",
        };
        self.named(keyword, &interface.schema, "");
        self.list(" ", interface.items.as_deref().unwrap_or_default(), |writer, item| {
            writer.name(&item.name.name);
            item.alias.iter().for_each(|alias| writer.named(" AS ", alias, ""));
        });
        self.put("; ");
    }

    /// Declarations that are all constants, or of which none is.
    pub fn declarations(&mut self, declarations: &[&Declaration]) {
        let are_constants = declarations.first().is_some_and(|first| is_constant(first));
        self.put_if(are_constants, "CONSTANT ");
        declarations.iter().for_each(|declaration| self.declaration(declaration));
        self.put_if(are_constants, "END_CONSTANT; ");
    }

    fn declaration(&mut self, Declaration { name, kind, remark, .. }: &Declaration) {
        self.remark(remark.as_deref());
        match kind {
            DeclarationKind::Constant(constant) => {
                self.named("", name, " : ");
                self.ty(&constant.ty);
                self.clause(" := ", &constant.value, "; ");
            }
            DeclarationKind::Type(defined) => {
                self.named("TYPE ", name, " = ");
                self.underlying(&defined.underlying);
                self.put("; ");
                self.where_clause(&defined.rules, "END_TYPE; ");
            }
            DeclarationKind::Entity(entity) => self.entity(name, entity),
            DeclarationKind::SubtypeConstraint(constraint) => self.constraint(name, constraint),
            DeclarationKind::Function(function) => {
                self.named("FUNCTION ", name, "");
                self.parameters(&function.parameters);
                self.put(" : ");
                self.ty(&function.result);
                self.put("; ");
                self.algorithm(&function.body);
                self.put_if(function.body.statements.is_empty(), "; ");
                self.put("END_FUNCTION; ");
            }
            DeclarationKind::Procedure(procedure) => {
                self.named("PROCEDURE ", name, "");
                self.parameters(&procedure.parameters);
                self.put("; ");
                self.algorithm(&procedure.body);
                self.put("END_PROCEDURE; ");
            }
            DeclarationKind::Rule(rule) => {
                self.named("RULE ", name, "");
                self.names(" FOR ", &rule.entities);
                self.put("; ");
                self.algorithm(&rule.body);
                self.where_clause(&rule.rules, "END_RULE; ");
            }
        }
    }

    fn entity(&mut self, name: &Ident, entity: &Entity) {
        self.named("ENTITY ", name, "");
        self.put_if(entity.is_abstract, " ABSTRACT");
        self.put_if(entity.is_abstract || entity.subtypes.is_some(), " SUPERTYPE");
        self.list(" OF ", entity.subtypes.as_slice(), Self::subtypes);
        self.names(" SUBTYPE OF ", &entity.supertypes);
        self.put("; ");
        let keyword = |attribute: &Attribute| match attribute.kind {
            AttributeKind::Explicit { .. } => "",
            AttributeKind::Derived(_) => "DERIVE ",
            AttributeKind::Inverse(_) => "INVERSE ",
        };
        for clause in ["", "DERIVE ", "INVERSE "] {
            let members = entity.attributes.iter().filter(|member| keyword(member) == clause);
            for (index, attribute) in members.enumerate() {
                self.put_if(index == 0, clause);
                self.attribute(attribute);
            }
        }
        self.put_if(!entity.unique.is_empty(), "UNIQUE ");
        for rule in &entity.unique {
            self.label(rule.remark.as_deref(), rule.label.as_ref());
            self.separated(&rule.attributes, ", ", |writer, unique| {
                writer.reference("SELF\\", unique)
            });
            self.put("; ");
        }
        self.where_clause(&entity.rules, "END_ENTITY; ");
    }

    fn attribute(&mut self, attribute: &Attribute) {
        self.remark(attribute.remark.as_deref());
        match &attribute.redeclares {
            Some(original) => {
                self.named("SELF\\", &original.entity, ".");
                self.name(&original.attribute.name);
                if original.attribute.name != attribute.name.name {
                    self.named(" RENAMED ", &attribute.name, "");
                }
            }
            None => self.name(&attribute.name.name),
        }
        self.put(" : ");
        self.put_if(
            matches!(attribute.kind, AttributeKind::Explicit { optional: true }),
            "OPTIONAL ",
        );
        self.ty(&attribute.ty);
        match &attribute.kind {
            AttributeKind::Explicit { .. } => {}
            AttributeKind::Derived(value) => self.clause(" := ", value, ""),
            AttributeKind::Inverse(inverted) => {
                self.put(" FOR ");
                self.reference("", inverted);
            }
        }
        self.put("; ");
    }

    fn reference(&mut self, before_entity: &str, reference: &AttributeRef) {
        reference.entity.iter().for_each(|entity| self.named(before_entity, entity, "."));
        self.name(&reference.attribute.name);
    }

    fn label(&mut self, remark: Option<&str>, label: Option<&Ident>) {
        self.remark(remark);
        label.into_iter().for_each(|label| self.named("", label, " : "));
    }

    fn where_clause(&mut self, rules: &[DomainRule], end: &str) {
        self.put_if(!rules.is_empty(), "WHERE ");
        for rule in rules {
            self.label(rule.remark.as_deref(), rule.label.as_ref());
            self.clause("", &rule.condition, "; ");
        }
        self.put(end);
    }

    fn constraint(&mut self, name: &Ident, constraint: &SubtypeConstraint) {
        self.named("SUBTYPE_CONSTRAINT ", name, " FOR ");
        self.named("", &constraint.entity, "; ");
        self.put_if(constraint.is_abstract, "ABSTRACT SUPERTYPE; ");
        self.names("TOTAL_OVER ", &constraint.total_over);
        self.put_if(!constraint.total_over.is_empty(), "; ");
        if let Some(subtypes) = &constraint.subtypes {
            self.subtypes(subtypes);
            self.put("; ");
        }
        self.put("END_SUBTYPE_CONSTRAINT; ");
    }

    fn subtypes(&mut self, subtypes: &SupertypeExpr) {
        let operand = |writer: &mut Self, operand: &SupertypeExpr| match operand {
            SupertypeExpr::And(_) | SupertypeExpr::AndOr(_) => {
                writer.list("", std::slice::from_ref(operand), Self::subtypes);
            }
            _ => writer.subtypes(operand),
        };
        match subtypes {
            SupertypeExpr::Entity(name) => self.name(&name.name),
            SupertypeExpr::OneOf(choices) => self.list("ONEOF", choices, Self::subtypes),
            SupertypeExpr::And(operands) => self.separated(operands, " AND ", operand),
            SupertypeExpr::AndOr(operands) => self.separated(operands, " ANDOR ", operand),
        }
    }

    pub fn parameters(&mut self, parameters: &[Parameter]) {
        self.put_if(!parameters.is_empty(), "(");
        self.separated(parameters, "; ", |writer, parameter| {
            writer.named(if parameter.is_var { "VAR " } else { "" }, &parameter.name, " : ");
            writer.ty(&parameter.ty);
        });
        self.put_if(!parameters.is_empty(), ")");
    }

    pub fn algorithm(&mut self, body: &Algorithm) {
        let (constants, others) = constants_and_others(&body.declarations);
        self.declarations(&others);
        self.declarations(&constants);
        self.put_if(!body.locals.is_empty(), "LOCAL ");
        for local in &body.locals {
            self.named("", &local.name, " : ");
            self.ty(&local.ty);
            local.value.iter().for_each(|value| self.clause(" := ", value, ""));
            self.put("; ");
        }
        self.put_if(!body.locals.is_empty(), "END_LOCAL; ");
        self.statements(&body.statements);
    }
}

fn is_constant(declaration: &Declaration) -> bool {
    matches!(declaration.kind, DeclarationKind::Constant(_))
}

fn constants_and_others(all: &[Declaration]) -> (Vec<&Declaration>, Vec<&Declaration>) {
    all.iter().partition(|declaration| is_constant(declaration))
}
