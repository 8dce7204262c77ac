//! Functions, procedures, global rules and their statements.

use super::Raiser;
use crate::model::{AlgorithmId, AlgorithmKind, Expression, Procedure, Repeat, Statement};
use crate::syntax::ast::{self, DeclarationKind, StmtKind};

impl Raiser<'_> {
    pub(super) fn algorithm(self, id: AlgorithmId) -> ast::Declaration {
        let model = self.model;
        let algorithm = &model[id];
        let parameters = algorithm.parameters.iter().map(|&each| ast::Parameter {
            name: self.ident(&model[each].name),
            ty: self.ty(&model[each].ty),
            is_var: model[each].is_var,
        });
        let locals = algorithm.locals.iter().map(|local| ast::Local {
            name: self.ident(&model[local.variable].name),
            ty: self.ty(&model[local.variable].ty),
            value: self.optional(&local.initializer),
        });
        let nested = model.algorithms.iter().filter(|(_, each)| each.parent == Some(id));
        let body = ast::Algorithm {
            declarations: nested
                .map(|(each, _)| self.algorithm(each))
                .chain(self.constants(Some(id)))
                .collect(),
            locals: locals.collect(),
            statements: self.statements(&algorithm.body),
        };
        let kind = match &algorithm.kind {
            AlgorithmKind::Function(result) => DeclarationKind::Function(ast::Function {
                parameters: parameters.collect(),
                result: self.ty(result),
                body,
            }),
            AlgorithmKind::Procedure => DeclarationKind::Procedure(ast::Procedure {
                parameters: parameters.collect(),
                body,
            }),
            AlgorithmKind::Rule { populations, where_rules } => DeclarationKind::Rule(ast::Rule {
                entities: self.entity_names(populations),
                body,
                rules: self.where_rules(where_rules),
            }),
        };
        self.declaration(&algorithm.name, kind)
    }

    fn optional(self, expression: &Option<Expression>) -> Option<ast::Expr> {
        expression.as_ref().map(|each| self.expression(each))
    }

    fn statements(self, statements: &[Statement]) -> Vec<ast::Stmt> {
        statements.iter().map(|each| self.statement(each)).collect()
    }

    /// A block as the one statement that a `CASE` takes.
    fn block(self, statements: &[Statement]) -> ast::Stmt {
        let kind = match statements {
            [] => StmtKind::Null,
            [only] => return self.statement(only),
            _ => StmtKind::Compound(self.statements(statements)),
        };
        ast::Stmt { kind, span: self.span() }
    }

    fn statement(self, statement: &Statement) -> ast::Stmt {
        let kind = match statement {
            Statement::Alias { variable, target, body } => StmtKind::Alias {
                name: self.ident(&self.model[*variable].name),
                target: self.expression(target),
                body: self.statements(body),
            },
            Statement::Assign { target, value } => {
                StmtKind::Assign { target: self.expression(target), value: self.expression(value) }
            }
            Statement::Case { selector, actions, otherwise } => {
                let actions = actions.iter().map(|action| ast::CaseAction {
                    labels: self.expressions(&action.labels),
                    statement: self.block(&action.body),
                });
                StmtKind::Case {
                    selector: self.expression(selector),
                    actions: actions.collect(),
                    otherwise: (!otherwise.is_empty()).then(|| Box::new(self.block(otherwise))),
                }
            }
            Statement::Compound(body) if body.is_empty() => StmtKind::Null,
            Statement::Compound(body) => StmtKind::Compound(self.statements(body)),
            Statement::Escape => StmtKind::Escape,
            Statement::If { condition, then, otherwise } => StmtKind::If {
                condition: self.expression(condition),
                then: self.statements(then),
                otherwise: self.statements(otherwise),
            },
            Statement::Call(procedure, arguments) => {
                let procedure = self.word(match *procedure {
                    Procedure::Insert => "INSERT",
                    Procedure::Remove => "REMOVE",
                    Procedure::Declared(id) => &self.model[id].name.text,
                });
                StmtKind::Call { procedure, arguments: self.expressions(arguments) }
            }
            Statement::Repeat(repeat) => StmtKind::Repeat(Box::new(self.repeat(repeat))),
            Statement::Return(value) => StmtKind::Return(self.optional(value)),
            Statement::Skip => StmtKind::Skip,
        };
        ast::Stmt { kind, span: self.span() }
    }

    fn repeat(self, repeat: &Repeat) -> ast::Repeat {
        ast::Repeat {
            increment: repeat.increment.as_ref().map(|increment| ast::Increment {
                variable: self.ident(&self.model[increment.variable].name),
                from: self.expression(&increment.from),
                to: self.expression(&increment.to),
                step: self.optional(&increment.step),
            }),
            while_condition: self.optional(&repeat.while_condition),
            until_condition: self.optional(&repeat.until_condition),
            body: self.statements(&repeat.body),
        }
    }
}
