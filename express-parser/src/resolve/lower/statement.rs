//! Statements.

use std::mem;

use super::lookup::{Site, Wanted};
use super::{Lowerer, Target};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AlgorithmKind, CaseAction, Expression, ExpressionKind, Increment, Procedure, Repeat, Statement,
    Type,
};
use crate::resolve::typing::{ANY, Shapes};
use crate::source::Span;
use crate::syntax::ast::{self, StmtKind};

const NOTHING: Statement = Statement::Compound(Vec::new());

impl Lowerer<'_> {
    pub(super) fn statements(&mut self, syntax: &[ast::Stmt]) -> Vec<Statement> {
        syntax.iter().map(|statement| self.statement(statement)).collect()
    }

    /// One statement as a block, without its own `BEGIN` and `END`.
    fn block(&mut self, syntax: &ast::Stmt) -> Vec<Statement> {
        match self.statement(syntax) {
            Statement::Compound(statements) => statements,
            statement => vec![statement],
        }
    }

    fn statement(&mut self, syntax: &ast::Stmt) -> Statement {
        match &syntax.kind {
            StmtKind::Null => NOTHING,
            StmtKind::Compound(body) => Statement::Compound(self.statements(body)),
            StmtKind::Assign { target, value } => self.assignment(target, value),
            StmtKind::Call { procedure, arguments } => {
                self.procedure_call(procedure, arguments).unwrap_or(NOTHING)
            }
            StmtKind::If { condition, then, otherwise } => Statement::If {
                condition: self.condition(condition, "IF"),
                then: self.statements(then),
                otherwise: self.statements(otherwise),
            },
            StmtKind::Case { selector, actions, otherwise } => {
                self.case(selector, actions, otherwise.as_deref())
            }
            StmtKind::Repeat(repeat) => self.repeat(repeat),
            StmtKind::Alias { name, target, body } => {
                let target = self.expression(target);
                let (variable, body) =
                    self.with_variable(name, target.ty.clone(), |this| this.statements(body));
                Statement::Alias { variable, target, body }
            }
            StmtKind::Return(value) => self.return_statement(value.as_ref(), syntax.span),
            StmtKind::Escape if self.context.in_loop => Statement::Escape,
            StmtKind::Skip if self.context.in_loop => Statement::Skip,
            StmtKind::Escape => self.misplaced(syntax.span, "`ESCAPE` is outside any `REPEAT`"),
            StmtKind::Skip => self.misplaced(syntax.span, "`SKIP` is outside any `REPEAT`"),
        }
    }

    fn misplaced(&mut self, span: Span, message: &str) -> Statement {
        self.report(
            Diagnostic::warning(Code::Misplaced, span, message).with_label("this does nothing"),
        );
        NOTHING
    }

    fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> Statement {
        let target = self.expression(target);
        self.check_place(&target);
        Statement::Assign { value: self.value_of(value, &target.ty), target }
    }

    fn check_place(&mut self, place: &Expression) {
        match &place.kind {
            ExpressionKind::Variable(_) | ExpressionKind::Indeterminate => {}
            ExpressionKind::Attribute(base, _)
            | ExpressionKind::Group(base, _)
            | ExpressionKind::Index(base, _)
            | ExpressionKind::Slice(base, ..) => self.check_place(base),
            _ => self.report(
                Diagnostic::warning(Code::Misplaced, place.span, "only a variable can be changed")
                    .with_label("this is not a variable, so the change is lost"),
            ),
        }
    }

    fn procedure_call(&mut self, name: &ast::Ident, syntax: &[ast::Expr]) -> Option<Statement> {
        let is_declared = self.symbols.lookup(self.current, &name.name).is_some();
        let (procedure, count) = match name.as_str().to_ascii_uppercase().as_str() {
            "INSERT" if !is_declared => (Procedure::Insert, 3),
            "REMOVE" if !is_declared => (Procedure::Remove, 2),
            _ => return self.declared_procedure_call(name, syntax),
        };
        let arguments = self.arguments(name, syntax, &[ANY; 3][..count], None)?;
        self.check_place(&arguments[0]);
        self.require(&arguments[0], Shapes::AGGREGATE, name.as_str())?;
        self.require(&arguments[count - 1], Shapes::NUMBER, name.as_str())?;
        Some(Statement::Call(procedure, arguments))
    }

    fn declared_procedure_call(
        &mut self,
        name: &ast::Ident,
        syntax: &[ast::Expr],
    ) -> Option<Statement> {
        let Target::Algorithm(procedure) = self.resolve(name, Wanted::Procedure, Site::Body) else {
            self.expressions(syntax);
            return None;
        };
        let arguments = self.algorithm_arguments(name, procedure, syntax)?;
        for (parameter, argument) in
            self.model[procedure].parameters.clone().into_iter().zip(&arguments)
        {
            if self.model[parameter].is_var {
                self.check_place(argument);
            }
        }
        Some(Statement::Call(Procedure::Declared(procedure), arguments))
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        actions: &[ast::CaseAction],
        otherwise: Option<&ast::Stmt>,
    ) -> Statement {
        let selector = self.expression(selector);
        let actions = actions.iter().map(|action| CaseAction {
            labels: action.labels.iter().map(|label| self.value_of(label, &selector.ty)).collect(),
            body: self.block(&action.statement),
        });
        let actions = actions.collect();
        let otherwise = otherwise.map_or_else(Vec::new, |statement| self.block(statement));
        Statement::Case { selector, actions, otherwise }
    }

    fn repeat(&mut self, syntax: &ast::Repeat) -> Statement {
        let Some(increment) = &syntax.increment else {
            return Statement::Repeat(self.loop_body(syntax));
        };
        let mut limit = |syntax| self.operand(syntax, Shapes::NUMBER, "REPEAT");
        let (from, to, step) =
            (limit(&increment.from), limit(&increment.to), increment.step.as_ref().map(limit));
        let is_integer =
            |limit: &Expression| matches!(self.types().underlying(&limit.ty), Type::Integer);
        let ty = if is_integer(&from) && step.iter().all(is_integer) {
            Type::Integer
        } else {
            Type::Number
        };
        let (variable, mut repeat) =
            self.with_variable(&increment.variable, ty, |this| this.loop_body(syntax));
        repeat.increment = Some(Increment { variable, from, to, step });
        Statement::Repeat(repeat)
    }

    fn loop_body(&mut self, syntax: &ast::Repeat) -> Box<Repeat> {
        let while_condition =
            syntax.while_condition.as_ref().map(|each| self.condition(each, "WHILE"));
        let until_condition =
            syntax.until_condition.as_ref().map(|each| self.condition(each, "UNTIL"));
        let outer = mem::replace(&mut self.context.in_loop, true);
        let body = self.statements(&syntax.body);
        self.context.in_loop = outer;
        Box::new(Repeat { increment: None, while_condition, until_condition, body })
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Statement {
        match (self.context.algorithm.map(|id| &self.model[id].kind), value) {
            (Some(AlgorithmKind::Function(result)), Some(value)) => {
                let result = result.clone();
                Statement::Return(Some(self.value_of(value, &result)))
            }
            (Some(AlgorithmKind::Function(_)), None) => {
                let warning = Diagnostic::warning(
                    Code::MissingReturn,
                    span,
                    "a function must return a value",
                );
                self.report(warning.with_label("this returns `?`"));
                Statement::Return(Some(Expression::indeterminate(span)))
            }
            (Some(AlgorithmKind::Procedure), value) => {
                if let Some(value) = value {
                    self.warn(Code::Misplaced, value.span, "a procedure returns no value");
                }
                Statement::Return(None)
            }
            _ => self.misplaced(span, "`RETURN` is outside any function or procedure"),
        }
    }
}
